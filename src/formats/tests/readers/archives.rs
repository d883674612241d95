use super::*;
use crate::formats::archive::testing::zipped;
use crate::formats::import::Content;

const ASH: &[u8] = b"name,lat,lon\nAsh,50,10\n";

#[test]
fn an_archive_gives_all_that_we_read_and_names_the_rest() {
    let zip = zipped(&[
        ("week/a.csv", ASH),
        ("__MACOSX/week/._a.csv", b"\0\x05\x16\x07"),
        ("week/b.gpx", &sample("cache.gpx")),
        ("week/c.geojson", b"{\"type\":"),
        ("README.txt", b"Have a good week"),
    ]);
    let week = read("w.zip", &zip);
    assert_eq!(week.texts(Role::Name), ["Ash", "GC0AAA"]);
    assert_eq!(week.tables[0].name, "w.zip, week/a.csv");
    assert_says(&week.warnings, "w.zip, week/c.geojson, line 1: left out");
    assert_says(&week.warnings, "not read: README.txt\n");
    let options = Options { sheet: Some("B".into()), ..Options::default() };
    assert_eq!(read_with("w.zip", &zip, &options).unwrap().texts(Role::Name), ["GC0AAA"]);
}

#[test]
fn nesting_is_bounded() {
    let nested =
        |depth| (1..depth).fold(zipped(&[("a.csv", ASH)]), |zip, _| zipped(&[("a.zip", &zip)]));
    assert_eq!(read("a.zip", nested(3)).texts(Role::Name), ["Ash"]);
    assert_says(&refusal("a.zip", nested(4)), "deep within archives");
}

#[test]
fn a_project_is_never_saved_back_over_its_archive() {
    let zip = zipped(&[("a.ron", &super::super::fixture("format-1/roads.ron").1)]);
    let sources =
        import::read_bytes("a.zip", zip, &Options::default(), &Signal::default()).unwrap();
    assert!(matches!(sources[0].content, Content::Network(_)));
}
