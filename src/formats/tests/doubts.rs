//! Lists of places whose guesses have to be held against the rest of their data.

use super::*;
use crate::formats::Setting;
use crate::formats::crs::Crs;
use crate::model::{Located, Point, Space};

fn names(project: &Project) -> Vec<&str> {
    profits(project).into_iter().map(|(name, _)| name).collect()
}

#[test]
fn a_number_that_the_user_wrote_beats_one_that_they_did_not() {
    let controls = load(&[fault("numbered-controls.csv"), fault("legs.csv")]).project;
    assert_eq!(place(&controls, "3").profit, 30.0);
    assert_eq!(roads(&controls), [(1, 2, 1.2), (1, 3, 1.5), (3, 4, 3.5)]);
    // Here the ids are the user's too, and come before the names.
    let gates = load(&[csv("id,name,lat,lon\n2,1,50,10\n1,2,51,10\n007,Gate,52,10")]).project;
    assert_eq!(["1", "007", "7"].map(|id| place(&gates, id).name.as_str()), ["2", "Gate", "Gate"]);
}

#[test]
fn a_position_in_one_cell_is_read_as_it_was_meant() {
    let cases = [
        (fault("position-commas.csv"), (50.12, 10.34)),
        (fault("location-column.csv"), (50.1, 10.1)),
        (fault("geocaching-position.csv"), (50.1, 10.1)),
        (fault("mymaps.csv"), (50.0, 20.0)),
        (csv("name;geom\nA;\"SRID=4326;Point Z (20 50 7)\""), (50.0, 20.0)),
        (csv("Name\tGPS\nA\t33°30'S 70°45'W"), (-33.5, -70.75)),
        (csv("name,lonlat\nA,\"[20.5, 50.5]\""), (50.5, 20.5)),
    ];
    for (file, (lat, lon)) in cases {
        let project = load(std::slice::from_ref(&file)).project;
        let first = project.network.places.values().next().unwrap();
        assert_eq!(first.at, Point::from_lat_lon(lat, lon), "{}", String::from_utf8_lossy(&file.1));
    }
}

#[test]
fn what_stands_twice_counts_once_and_gets_a_word() {
    let sheets = load(&[fault("two-sheets.xlsx")]);
    assert_eq!(profits(&sheets.project), [("Yard", 0.0), ("Ash", 5.0), ("Beech", 7.0)]);
    assert_warns(&sheets, "taken once, repeating a row of another table: Yard (row 2), Ash");
    let rows = load(&[csv("name,lat,lon,profit\nA,50,10,1\nB,51,10,2\nA,50,10,1\nB,51,10,3")]);
    assert_eq!(profits(&rows.project), [("A", 1.0), ("B", 2.0), ("B", 3.0)]);
    assert_warns(&rows, "left out, repeating an earlier row: A (row 4)");
    assert_warns(&rows, "an earlier row has its name and position: B (row 5)");
}

#[test]
fn the_points_of_a_route_are_places_beside_the_waypoints() {
    assert_eq!(names(&load(&[fault("wpt-and-rte.gpx")]).project), ["Hotel", "A", "B"]);
    let through = r#"<gpx><wpt lat="50" lon="20"><name>Inn</name></wpt><rte><name>Day</name>
        <rtept lat="50.000001" lon="20"><name>Inn</name></rtept><rtept lat="51" lon="20"><name>Mill</name></rtept></rte></gpx>"#;
    assert_eq!(names(&load(&[("day.gpx", through.into())]).project), ["Inn", "Mill"]);
}

#[test]
fn towns_are_found_under_their_own_names() {
    let project = load(&[fault("local-town-names.csv")]).project;
    assert_eq!(names(&project), ["Warszawa", "Radom", "Lublin", "München", "Praha"]);
    assert_eq!(project.rules.depot, Some(place(&project, "Warszawa").id));
    assert_eq!(
        (place(&project, "Praha").at.y.round(), place(&project, "Praha").located),
        (50.0, Located::Town)
    );
    // Rome in Georgia is called Roma too, and there is a Verona in New Jersey.
    let italy = load(&[csv("Milano\nTorino\nRoma\nVenezia")]).project;
    assert_eq!(place(&italy, "Roma").at.x.round(), 13.0);
    let shops = load(&[csv("name,town\nParis,Kraków\nBerlin,Radom")]).project;
    assert_eq!(place(&shops, "Paris").at.x.round(), 20.0);
}

#[test]
fn a_town_far_from_every_other_row_is_not_believed() {
    let shop = load(&[fault("shop-named-like-town.csv")]);
    assert_eq!(
        (names(&shop.project), unplaced(&shop.project)),
        (vec!["Yard", "Ash"], vec!["Marina"])
    );
    assert_warns(&shop, "is far from the other rows: Marina (row 4)");
    assert_eq!(unplaced(&load(&[csv("Radom\nLublin\nKielce\nMarina")]).project), ["Marina"]);
    let near = load(&[csv("name,lat,lon\nYard,50,10\nAsh,50.01,10\nSchweinfurt,,")]).project;
    assert_eq!(place(&near, "Schweinfurt").located, Located::Town);
    let stated = load(&[csv("name,country\nRadom,PL\nLublin,PL\nKielce,PL\nMarina,US")]).project;
    assert_eq!(unplaced(&stated), [""; 0]);
}

#[test]
fn a_total_is_told_from_a_place_called_total_by_its_sum() {
    assert_eq!(
        names(&load(&[fault("last-place-total.csv")]).project),
        ["Yard", "Ash Fuel", "Total"]
    );
    let cases = [
        ("name,lat,lon,profit\nA,50,10,2\nB,50.1,10,5\nTotal,50.2,10,7", "A B Total"),
        ("name,lat,lon,profit\nA,50,10,2\nB,50.1,10,5\nTotal,,,7", "A B"),
        ("name,lat,lon,profit\nA,50,10,2\nB,50.1,10,5\nSumme,100.1,20,7", "A B"),
        ("name,lat,lon,profit\nA,50,10,2\nB,50.1,10,5\n,,,7", "A B"),
        (
            "name,lat,lon,profit\nA,50,10,2\nSubtotal,,,2\nB,50.1,10,5\nSubtotal,,,5\nGrand total,,,7",
            "A B",
        ),
        ("name,profit\nRadom,2\nLublin,5\nRazem,7", "Radom Lublin"),
    ];
    for (text, expected) in cases {
        let project = load(&[csv(text)]).project;
        assert_eq!(
            (names(&project).join(" ").as_str(), unplaced(&project).len()),
            (expected, 0),
            "{text}"
        );
    }
    let legs = load(&[fault("places.csv"), csv("from,to,km\nYard,Ash,2\nAsh,Beech,3\nTotal,,5")]);
    assert_eq!(roads(&legs.project).len(), 2);
    let worth = load(&[fault("places.csv"), csv("name,profit\nAsh,2\nBeech,3\nTotal,5")]);
    assert_warns(&worth, "left out, being a total: Total (row 4)");
}

#[test]
fn any_bad_row_is_left_out_on_request_and_listed() {
    let cases = [
        (fault("extra-comma.csv"), 2, "row 3: it has 4 values under 3 headings"),
        (fault("waypoint-without-position.gpx"), 1, "waypoint 2: <wpt> has no \"lat\""),
        (fault("empty-geom.geojson"), 2, "feature 3: its geometry cannot be read"),
        (csv("id,name,lat,lon\n1,A,50,10\n1,B,51,10"), 1, "row 3: the id 1 is also that of row 2"),
        (csv("wkt,name\nPOINT (1 2),A\nPOINT (1),B"), 1, "row 3: its shape cannot be read"),
    ];
    for (file, places, words) in cases {
        let files = [file];
        assert!(refusal(&files).contains(words), "{}", refusal(&files));
        let imported = load_onto(None, &files, &skipping()).unwrap();
        assert_eq!(imported.project.network.places.len(), places, "{words}");
        assert_warns(&imported, words);
    }
    let legs = [fault("places.csv"), csv("from,to,km\nYard,Ash,2\nAsh,Elm,3\nAsh,Beech,far")];
    assert_eq!(roads(&load_onto(None, &legs, &skipping()).unwrap().project), [(1, 2, 2.0)]);
}

#[test]
fn addresses_are_said_to_need_a_street_map() {
    for file in [fault("addresses.csv"), csv("Firma;Straße;PLZ;Ort\nEssen;Markt 1;52062;Aachen")] {
        let (name, message) = (file.0, refusal(&[file]));
        assert!(message.starts_with(name) && message.contains("need a street map"), "{message}");
    }
}

#[test]
fn map_units_are_read_with_the_setting_that_the_message_offers() {
    let plane = Options { crs: Some(Crs::Plane), ..Options::default() };
    let features = r#"{"type": "MultiPoint", "coordinates": [[1200, 3400], [1650, 3900]]}"#;
    for file in [
        fault("map-metres.csv"),
        ("course.geojson", features.into()),
        csv("Name;Easting;Northing\nA;1 200;3 400"),
    ] {
        let files = [file];
        assert_eq!(
            load_onto(None, &files, &Options::default()).unwrap_err().setting,
            Some(Setting::Crs)
        );
        let network = load_onto(None, &files, &plane).unwrap().project.network;
        let first = network.places.values().next().unwrap();
        assert_eq!((network.space, first.at), (Space::Planar, Point::new(1200.0, 3400.0)));
    }
}

#[test]
fn a_features_properties_do_not_clash_with_its_own_id_or_geometry() {
    let cases = [
        ("upper-lat.geojson", [None, None]),
        ("arcgis-id.geojson", [Some("K1"), Some("K2")]),
        ("multipoint-id.geojson", [Some("1"), Some("1 (2)")]),
    ];
    for (name, ids) in cases {
        let network = load(&[fault(name)]).project.network;
        assert_eq!(
            network.places.values().map(|place| place.reference.as_deref()).collect::<Vec<_>>(),
            ids
        );
    }
    let stale = r#"{"type": "Feature", "properties": {"x": 637000, "y": 486000, "latitude": "n/a"},
        "geometry": {"type": "Point", "coordinates": [21, 52]}}"#;
    assert_eq!(
        place(&load(&[("a.geojson", stale.into())]).project, "1").at,
        Point::new(21.0, 52.0)
    );
}

#[test]
fn a_known_word_inside_a_heading_counts_and_is_said_to() {
    let stores = load(&[fault("prefixed-headings.csv")]);
    assert_eq!(place(&stores.project, "Yard").at, Point::from_lat_lon(50.0, 10.0));
    assert_warns(&stores, "took \"Store Name\" as name, \"Store Latitude\" as lat");
    assert_eq!(roads(&load(&[fault("nodes.csv"), fault("edges.csv")]).project), [(1, 2, 1.2)]);
    let depots = load(&[csv("depot_name,pickupLat,pickupLng,Net profit 2026\nA,50,10,12")]).project;
    assert_eq!(profits(&depots), [("A", 12.0)]);
}

#[test]
fn swapped_columns_are_said_to_look_so() {
    assert!(refusal(&[fault("swapped.csv")]).contains("look swapped"));
    // Oslo and Bergen, the wrong way round, are in the Arabian Sea.
    assert_warns(&load(&[csv("name,lat,lon\nA,10.75,59.91\nB,5.32,60.39")]), "look swapped");
    let right = load(&[csv("name,lat,lon\nA,59.91,10.75")]);
    assert!(!right.warnings.texts().concat().contains("swapped"));
}

#[test]
fn stop_times_are_read_in_the_unit_of_their_heading_or_their_cell() {
    let stop_times = |text: &str| -> Vec<_> {
        let network = load(&[csv(text)]).project.network;
        network.places.values().map(|place| place.stop_minutes.unwrap()).collect()
    };
    assert_eq!(
        stop_times("name;Besuchsdauer (h)\nRadom;0,5\nLublin;20 min\nKielce;1:15"),
        [30.0, 20.0, 75.0]
    );
    assert_eq!(stop_times("name,service_time_s\nRadom,600"), [10.0]);
}

#[test]
fn grades_are_worth_what_the_user_says_and_numbers_are_offered() {
    let graded = [csv("name,value\nRadom,A\nLublin,b")];
    assert_eq!(
        load_onto(None, &graded, &Options::default()).unwrap_err().setting,
        Some(Setting::Grades)
    );
    let grades = [("A".into(), 10.0), ("B".into(), 4.0)].into();
    let project =
        load_onto(None, &graded, &Options { grades, ..Options::default() }).unwrap().project;
    assert_eq!(profits(&project), [("Radom", 10.0), ("Lublin", 4.0)]);
    assert_eq!(place(&project, "Lublin").cells.get(0), "b");
    assert_warns(
        &load(&[csv("name,Potenzial,Notiz\nRadom,7,x")]),
        "name one of \"Potenzial\" if that holds them",
    );
}
