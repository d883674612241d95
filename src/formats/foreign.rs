//! Formats that are not read, each named for what it is and with its remedy.

use super::Error;

pub const TO_GEOJSON: &str = "export it as GeoJSON, which QGIS can do";
const TO_TABLE: &str = "copy its table into a spreadsheet, and save that as XLSX or CSV";
const TO_XLSX: &str = "open it, and save it as XLSX or CSV";
const TO_GPX: &str = "convert it to GPX, which GPSBabel can do";
const UNPACK: &str = "unpack it, and give the files in it";
const NO_PICTURES: &str = "give the places as a table, GeoJSON, KML or GPX";

pub fn refusal(what: &str, remedy: &str) -> Error {
    Error::new(format!("this is {what}, which is not read; {remedy}"))
}

pub fn by_signature(bytes: &[u8]) -> Option<Error> {
    let has = |offset: usize, mark: &[u8]| bytes.get(offset..offset + mark.len()) == Some(mark);
    let (what, remedy) = match bytes {
        [b'%', b'P', b'D', b'F', b'-', ..] => ("a PDF document", TO_TABLE),
        _ if has(0, b"{\\rtf") => ("an RTF document", TO_TABLE),
        _ if has(0, b"SQLite format 3\0") && has(68, b"GP") => ("a GeoPackage", TO_GEOJSON),
        _ if has(0, b"SQLite format 3\0") => ("an SQLite database", "export its table as CSV"),
        _ if has(0, b"\0\x01\0\0Standard ") => ("an Access database", "export its table as CSV"),
        _ if has(0, b"PAR1") && bytes.ends_with(b"PAR1") => {
            ("a Parquet file", "export it as CSV or GeoJSON")
        }
        _ if has(0, b"fgb\x03") => ("a FlatGeobuf file", TO_GEOJSON),
        _ if has(0, b"7z\xbc\xaf") => ("a 7z archive", UNPACK),
        _ if has(0, b"Rar!\x1a") => ("a RAR archive", UNPACK),
        _ if has(0, b"BZh") && has(4, b"1AY&SY") => ("a bzip2 archive", UNPACK),
        _ if has(0, b"\xfd7zXZ") => ("an xz archive", UNPACK),
        _ if has(0, b"\x28\xb5\x2f\xfd") => ("a Zstandard archive", UNPACK),
        _ if has(257, b"ustar\0") || has(257, b"ustar  \0") => ("a tar archive", UNPACK),
        _ if has(0, b"\xff\xe0\x04o5") => {
            ("an o5m extract", "convert it to .osm.pbf, which osmconvert can do")
        }
        [12 | 14, ..] if has(8, b".FIT") => ("a Garmin FIT file", TO_GPX),
        _ if is_a_picture(bytes) => ("a picture", NO_PICTURES),
        _ => return None,
    };
    Some(refusal(what, remedy))
}

fn is_a_picture(bytes: &[u8]) -> bool {
    let starts: [&[u8]; 6] =
        [b"\x89PNG", b"\xff\xd8\xff", b"GIF87a", b"GIF89a", b"II*\0", b"MM\0*"];
    let brand = bytes.get(8..12).unwrap_or_default();
    starts.iter().any(|start| bytes.starts_with(start))
        || bytes.starts_with(b"RIFF") && brand == b"WEBP"
        || bytes.starts_with(b"\0\0") && (brand == b"heic" || brand == b"avif")
        || bytes.starts_with(b"BM") && bytes.get(6..10) == Some(&[0; 4])
}

/// Microsoft's compound files name their streams in UTF-16.
pub fn by_streams(bytes: &[u8]) -> Option<Error> {
    let has_stream = |name: &str| {
        let name: Vec<u8> = name.bytes().chain([0]).flat_map(|byte| [byte, 0]).collect();
        // Each entry of the directory is this long, and begins with its name.
        bytes.chunks(128).any(|entry| entry.starts_with(&name))
    };
    if has_stream("EncryptedPackage") {
        Some(encrypted_workbook())
    } else if has_stream("Workbook") || has_stream("Book") {
        None
    } else if has_stream("WordDocument") {
        Some(refusal("a Word document", TO_TABLE))
    } else if has_stream("PowerPoint Document") {
        Some(refusal("a PowerPoint presentation", TO_TABLE))
    } else {
        None
    }
}

pub fn encrypted_workbook() -> Error {
    Error::new("the workbook is encrypted; open it, and save a copy without a password")
}

/// By the names in a zip archive.
pub fn by_members(names: &[String]) -> Option<Error> {
    let has = |start: &str| names.iter().any(|name| name.starts_with(start));
    let (what, remedy) = if has("word/document") {
        ("a Word document", TO_TABLE)
    } else if has("ppt/presentation") {
        ("a PowerPoint presentation", TO_TABLE)
    } else if names.iter().any(|name| name.ends_with(".iwa") || name.ends_with("/Index.zip")) {
        ("an Apple Numbers or Pages document", "export it as Excel or CSV")
    } else if names.iter().any(|name| name.ends_with(".gdbtable")) {
        ("an ArcGIS geodatabase", TO_GEOJSON)
    } else {
        return None;
    };
    Some(refusal(what, remedy))
}

pub fn text_document() -> Error {
    refusal("an OpenDocument text, drawing or presentation", TO_TABLE)
}

/// By the first element of XML or HTML.
pub fn by_root(root: &str) -> Option<Error> {
    let (what, remedy) = match root.to_lowercase().as_str() {
        "html" | "head" | "meta" | "body" | "table" | "div" | "style" => (
            "a web page (HTML)",
            "download the file itself, or open the page in a spreadsheet and save it as XLSX",
        ),
        "workbook" => ("an Excel 2003 XML file", TO_XLSX),
        "document" => ("a flat OpenDocument file", TO_XLSX),
        "trainingcenterdatabase" => ("a Garmin TCX file", TO_GPX),
        "featurecollection" => ("GML", TO_GEOJSON),
        "svg" => ("a picture", NO_PICTURES),
        _ => return None,
    };
    Some(refusal(what, remedy))
}
