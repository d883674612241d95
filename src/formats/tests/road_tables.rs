//! Tables of roads: their units, their directions, and their lines.

use super::*;
use crate::formats::quantity::Unit;
use crate::model::Measure;

fn total_km(imported: &Imported) -> f64 {
    crate::model::units::round(roads(&imported.project).iter().map(|road| road.2).sum(), 3)
}

fn line(properties: &str) -> (&'static str, Vec<u8>) {
    let geometry = r#"{"type": "LineString", "coordinates": [[20, 50], [20.01, 50]]}"#;
    let feature =
        format!(r#"{{"type": "Feature", "properties": {{{properties}}}, "geometry": {geometry}}}"#);
    ("line.geojson", feature.into())
}

#[test]
fn two_directions_that_differ_are_two_one_way_roads() {
    let imported = load(&[fault("profits.csv"), fault("both-directions.csv")]);
    let one_way: Vec<bool> =
        imported.project.network.roads.values().map(|road| road.one_way).collect();
    assert_eq!(one_way, [true, true, false]);
    assert_eq!(round_trip(&imported.project).0, 40.0 + 50.0);
    assert_warns(&imported, "two one-way roads, as the other direction differs: row 3");
    let uphill = load(&[csv("from,to,km,minutes\nA,B,5,20\nB,A,5,8")]).project;
    assert_eq!(round_trip(&uphill), (10.0, 28.0));
}

#[test]
fn a_length_with_no_unit_is_held_against_the_positions() {
    let osmnx = load(&[fault("ab.csv"), fault("osmnx.geojson")]);
    assert_eq!(total_km(&osmnx), 0.715);
    assert_warns(&osmnx, "\"length\" names no unit; held against the positions, it is in metres");
    assert_eq!(total_km(&load(&[fault("places.csv"), fault("distance-metres.csv")])), 5.5);
    for stated in ["0.444", "2345", "0.715"] {
        assert_eq!(total_km(&load(&[line(&format!(r#""length": {stated}"#))])), 0.715, "{stated}");
    }
    let unsure = [fault("profits.csv"), fault("distance-metres.csv")];
    assert_warns(&load(&unsure), "with no positions to hold it against, it was taken as km");
    let metres = Options { length_unit: Some(Unit::METRE), ..Options::default() };
    assert_eq!(total_km(&load_onto(None, &unsure, &metres).unwrap()), 5.5);
    let mislabelled = load(&[fault("places.csv"), csv("from,to,km\nYard,Ash,1400")]);
    assert_warns(&mislabelled, "taken as stated, although its roads are then 1259 times as long");
}

#[test]
fn units_are_read_in_headings_and_in_cells() {
    assert_eq!(
        roads(&load(&[fault("places.csv"), fault("units-in-cells.csv")]).project),
        [(1, 2, 1.2), (2, 3, 2.0)]
    );
    let cases = [
        ("from,to,length (m),time (h)\nA,B,1500,0.25", 1.5),
        ("from,to,DistanceMiles,duration_s\nA,B,2,900", 3.218_688),
        ("von;nach;Strecke;Fahrzeit\nA;B;1,5 km;0:15", 1.5),
        ("from,to,length_km,travel_time\nA,B,12,900", 12.0),
        ("from,to,length_km,time\nA,B,12,0.25", 12.0),
        ("from,to,length_km,time\nA,B,12,15", 12.0),
    ];
    for (text, km) in cases {
        let project = load(&[csv(text)]).project;
        let minutes = project.network.roads.values().next().unwrap().minutes;
        assert_eq!((roads(&project)[0].2, minutes), (km, Some(15.0)), "{text}");
    }
}

#[test]
fn times_alone_plan_by_time() {
    for places in [fault("profits.csv"), fault("places.csv")] {
        let project = load(&[places, fault("minutes-only.csv")]).project;
        assert_eq!((project.settings.measure, round_trip(&project).1), (Measure::Time, 24.0));
    }
}

#[test]
fn the_codes_for_one_way_roads_and_ferries_are_read() {
    let ways = |file| -> Vec<(bool, f64)> {
        let network = load(&[file]).project.network;
        network.roads.values().map(|road| (road.one_way, network.line(road)[0].x)).collect()
    };
    assert_eq!(ways(fault("oneway-codes.geojson")), [(true, 10.0), (false, 10.0)]);
    assert_eq!(ways(fault("oneway-minus1.geojson")), [(true, 20.01)]);
    for (code, start) in [("FT", 20.0), ("TF", 20.01), ("T", 20.01), ("yes", 20.0)] {
        assert_eq!(ways(line(&format!(r#""ONEWAY": "{code}""#))), [(true, start)], "{code}");
    }
    assert_eq!(roads(&load(&[csv("from,to,km,oneway\nA,B,1,-1")]).project), [(2, 1, 1.0)]);
    for file in [fault("ferry-tag.geojson"), line(r#""route": "ferry""#)] {
        assert!(load(&[file]).project.network.roads.values().all(|road| road.ferry));
    }
}

#[test]
fn lines_come_as_well_known_text_with_or_without_points_among_them() {
    assert_eq!(total_km(&load(&[fault("ab.csv"), fault("qgis-wkt.csv")])), 0.715);
    let mixed = "name;geometry\nA;POINT(20 50)\nway;MultiLineString Z ((20 50 1,20.01 50 1),(20.01 50 1,20.02 50 1))\nB;POINT(20.02 50)";
    assert_eq!(round_trip(&load(&[csv(mixed)]).project).0, 4.0 * 0.715);
}
