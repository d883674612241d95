use super::*;
use crate::formats::archive::testing::zipped;
use crate::formats::crs::Crs;

const LINK: &str = "<kml><NetworkLink><Link><href>files/a.kml</href></Link></NetworkLink></kml>";

#[test]
fn kml_is_read_loose_and_zipped() {
    let icon_first = zipped(&[("icon.png", b"\x89PNG"), ("files/a.kml", &sample("map.kml"))]);
    for map in [read_sample("map.kml"), read_sample("map.kmz"), read("a.kmz", icon_first)] {
        assert_eq!(map.texts(Role::Name), ["Yard", "Ash", "Beech"]);
        assert_eq!(map.positions(), [[10.0, 50.0], [10.0, 50.01], [10.02, 50.0]]);
        assert_eq!(map.warnings, "");
    }
}

#[test]
fn extended_data_and_folders_become_columns() {
    let map = read_sample("layers.kml");
    let [places, roads] = &map.tables[..] else { panic!("not two tables") };
    assert_eq!(places.header, ["name", "description", "address", "zone", "profit", "folder"]);
    assert_eq!(
        places.rows[0].texts(),
        ["Ash & Sons", "Ring <b>twice</b>", "1 High Street", "007", "5", "North / Shops"]
    );
    assert_eq!(places.rows[1].texts(), ["Beech", "", "", "", "7", "North"]);
    assert_eq!(map.positions(), [[10.5, 50.25], [10.6, 50.25]]);
    assert_eq!(roads.records().next().unwrap().lines(&Crs::Degrees).unwrap()[0].len(), 2);
}

#[test]
fn a_placemark_with_bad_or_no_geometry_costs_only_itself() {
    let map = read(
        "a.kml",
        "<kml><Placemark><name>A</name><Point><coordinates>10,5,50,2</coordinates></Point></Placemark>
         <Placemark><name>B</name></Placemark>
         <Placemark><name>C</name><Point><coordinates>10,50</coordinates></Point></Placemark></kml>",
    );
    assert_eq!(map.texts(Role::Name), ["A", "B", "C"]);
    assert_eq!(map.faults().len(), 1);
    assert_says(&map.faults()[0], "placemark 1: its coordinates \"10,5,50,2\"");
}

#[test]
fn a_file_of_network_links_says_so() {
    assert_says(&refusal("a.kml", LINK), "only network links");
    assert_says(&refusal("a.kmz", zipped(&[("doc.kml", LINK.as_bytes())])), "only network links");
}
