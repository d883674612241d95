use super::*;
use crate::formats::archive::testing::zipped;

/// Of Microsoft's compound format, with one stream.
fn compound(stream: &str) -> Vec<u8> {
    let mut bytes = b"\xd0\xcf\x11\xe0".to_vec();
    bytes.resize(512, 0);
    bytes.extend(stream.bytes().flat_map(|byte| [byte, 0]));
    bytes.resize(1024, 0);
    bytes
}

#[test]
fn a_format_that_is_not_read_is_named_for_what_it_is() {
    let mut locked = zipped(&[("a.csv", b"name")]);
    let directory = locked.windows(4).position(|it| it == b"PK\x01\x02").unwrap();
    locked[6] |= 1;
    locked[directory + 8] |= 1;
    let odt =
        zipped(&[("mimetype", b"application/vnd.oasis.opendocument.text"), ("content.xml", b"")]);
    let files: [(&[u8], &str); 23] = [
        (b"%PDF-1.7", "PDF"),
        (&zipped(&[("[Content_Types].xml", b""), ("word/document.xml", b"")]), "Word"),
        (&compound("WordDocument"), "Word"),
        (&odt, "OpenDocument text"),
        (&[&b"SQLite format 3\0"[..], &[0; 52], b"GPKG"].concat(), "GeoPackage"),
        (b"SQLite format 3\0", "SQLite"),
        (b"PAR1\x15\0PAR1", "Parquet"),
        (b"7z\xbc\xaf\x27\x1c", "7z"),
        (b"Rar!\x1a\x07", "RAR"),
        (b"BZh91AY&SY", "bzip2"),
        (b"\xff\xe0\x04o5m2", "o5m"),
        (b"\xff\xd8\xff\xe0", "picture"),
        (b"<!DOCTYPE html><html><a href=\"a.gpx\">", "HTML"),
        (&zipped(&[("Index/Document.iwa", b"")]), "Numbers"),
        (b"\x0e\x10\0\0\0\0\0\0.FIT", "FIT"),
        (b"<?xml version=\"1.0\"?><TrainingCenterDatabase/>", "TCX"),
        (b"{\"type\":\"Topology\"}", "TopoJSON"),
        (b"[{\"name\":\"Ash\"}]", "JSON but not GeoJSON"),
        (b"{\"shops\":[]}", "JSON but not GeoJSON"),
        (b"<?mso-application progid=\"Excel.Sheet\"?><ss:Workbook/>", "Excel 2003 XML"),
        (&compound("EncryptedPackage"), "workbook is encrypted"),
        (&locked, "archive is encrypted"),
        (&zipped(&[("a.pdf", b"%PDF-")]), "holds only a.pdf"),
    ];
    for (bytes, what) in files {
        let message = refusal("download", bytes);
        assert_says(&message, what);
        assert!(message.contains("; ") && !message.contains("save it again as XLSX"), "{message}");
    }
}

#[test]
fn a_table_may_begin_like_another_format() {
    for start in ["#", "{3F25}", "PAR1", "BZh", "<id>"] {
        let text = format!("{start},name,lat,lon\n{{3F26}},Ash,50,10\n");
        assert_eq!(read("a.csv", text).texts(Role::Name), ["Ash"]);
    }
}
