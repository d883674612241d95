use super::*;
use crate::formats::Charset;
use crate::formats::archive::testing::zipped;
use crate::formats::crs::Crs;

const NAMES: [&str; 2] = ["Łódź", "Świdnik"];

fn loose(names: &[&str]) -> Read {
    let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/readers");
    let paths: Vec<_> = names.iter().map(|name| folder.join(name)).collect();
    Read::of(&import::read(&paths, &Options::default(), &Signal::default()).unwrap())
}

/// The shops' shapes, with these other files.
fn shops_with(others: &[(&str, &[u8])]) -> Vec<u8> {
    zipped(&[&[("gis/a.shp", &sample("shops.shp")[..])], others].concat())
}

#[test]
fn a_shapefile_is_read_once_by_any_of_its_files() {
    for names in
        [&["shops.shp"][..], &["shops.prj"], &["shops.dbf", "shops.shp", "shops.shx", "shops.cpg"]]
    {
        let shops = loose(names);
        assert_eq!(shops.texts(Role::Name), NAMES);
        assert_eq!(shops.positions()[0], [21.0099985, 52.2299965]);
        assert_eq!(shops.warnings, "");
    }
    assert_eq!(read_sample("shops.zip").positions().len(), 3);
}

#[test]
fn attributes_keep_their_order_and_their_shape_past_a_deleted_record() {
    let table = &loose(&["shops.shp"]).tables[0];
    assert_eq!(table.header, ["ZONE", "NAME", "PROFIT", "SINCE", "OPEN"]);
    assert_eq!(table.rows[0].texts(), ["007", "Łódź", "1234567.89", "2027-01-11", "true"]);
    assert!(table.records().nth(1).unwrap().positions().unwrap()[0].x > 21.01);
}

#[test]
fn lines_and_multipoints_are_read_without_an_index_or_attributes() {
    let lanes = loose(&["lanes.shp"]);
    assert_eq!(lanes.texts(Role::OneWay), ["F"]);
    assert_eq!(lanes.tables[0].records().next().unwrap().lines(&Crs::Degrees).unwrap().len(), 2);
    let stops = loose(&["stops.shp"]);
    assert_eq!(stops.positions(), [[10.0, 50.0], [10.01, 50.0]]);
    assert_says(&stops.warnings, ".dbf is missing");
    assert_says(
        &refusal("a.zip", shops_with(&[("gis/a.dbf", &sample("lanes.dbf"))])),
        "do not match",
    );
}

#[test]
fn the_encoding_is_the_users_or_the_cpgs_or_the_language_bytes_or_a_guess() {
    let mut dbf = sample("shops.dbf");
    assert_says(&read("a.zip", shops_with(&[("gis/a.dbf", &dbf)])).warnings, "was read as");
    dbf[29] = 0xc8;
    let by_byte = read("a.zip", shops_with(&[("gis/A.DBF", &dbf)]));
    assert_eq!(by_byte.texts(Role::Name), NAMES);
    assert_eq!(by_byte.warnings, "");
    let western = shops_with(&[("gis/a.dbf", &dbf), ("gis/a.cpg", b"ANSI 1252\n")]);
    assert_eq!(read("a.zip", &western).texts(Role::Name)[1], "Œwidnik");
    let options = Options { encoding: Charset::named("cp1250"), ..Options::default() };
    assert_eq!(read_with("a.zip", &western, &options).unwrap().texts(Role::Name), NAMES);
}

#[test]
fn a_prj_in_doubt_is_warned_of() {
    let strange = String::from_utf8(sample("31467.prj")).unwrap().replace("Deutsches", "Altes");
    let warnings = |prj: &str| read("a.zip", shops_with(&[("gis/a.prj", prj.as_bytes())])).warnings;
    assert_says(&warnings(&strange), "no shift from its datum");
    assert_says(&warnings("Projection UTM"), ".prj is not understood");
}
