//! Each rule of the streets, on a map of a few nodes.

use super::*;
use crate::formats::export::{self, Dialect};
use crate::formats::osm::{PlaceKind, Profile};
use crate::model::{Measure, units};
use crate::routing::{Way, WayTable};
use crate::testing::town::tags;

type File = (&'static str, Vec<u8>);

fn sample(name: &'static str) -> File {
    (name, fixture(&format!("streets/{name}")).1)
}

fn by(profile: Profile, files: &[File]) -> Project {
    load_onto(None, files, &Options { profile, ..Options::default() }).unwrap().project
}

fn way(project: &Project, from: &str, to: &str) -> Option<Way> {
    let table = WayTable::new(project, Measure::Distance, &Signal::default()).unwrap();
    let index = |name| table.places.binary_search(&place(project, name).id).unwrap();
    table.rows[index(from)][index(to)]
}

fn km(project: &Project) -> f64 {
    units::round(way(project, "A", "B").unwrap().length, 2)
}

/// Each dash and bar is one block. The ways are 1 to 7, and `node` and `way` are the tags of node 6
/// and of way 3.
///
/// ```text
///              B
///              5
///              4 --4-- 5
///              3       |
///          node 6      4
///              7       |
/// A --6-- 1 -1- 2 --2-- 3
/// ```
fn block(node: &str, way: &str, relations: &str) -> [File; 1] {
    let mut text = String::from("<osm>");
    let spots = [
        (1, 0., 0.),
        (2, 1., 0.),
        (3, 2., 0.),
        (4, 1., 1.),
        (5, 2., 1.),
        (6, 1., 0.5),
        (7, -1., 0.),
        (8, 1., 2.),
    ];
    for (id, x, y) in spots {
        let own = match id {
            6 => node,
            7 => "place=village|name=A",
            8 => "place=village|name=B",
            _ => "",
        };
        text += &format!(
            r#"<node id="{id}" lon="{}" lat="{}">{}</node>"#,
            x / 100.0,
            y / 100.0,
            tags(own)
        );
    }
    let ways: [&[u8]; 7] = [&[1, 2], &[2, 3], &[6, 4], &[3, 5, 4], &[4, 8], &[7, 1], &[2, 6]];
    for (id, nodes) in (1..).zip(ways) {
        let nodes: String = nodes.iter().map(|node| format!(r#"<nd ref="{node}"/>"#)).collect();
        let own = tags(if id == 3 { way } else { "" });
        text += &format!(r#"<way id="{id}">{nodes}{own}{}</way>"#, tags("highway=residential"));
    }
    [("block.osm", format!("{text}{relations}</osm>").into_bytes())]
}

/// Members are written as `from w1`.
fn restriction(members: &str, own: &str) -> String {
    let mut text = String::from(r#"<relation id="1">"#);
    for (role, member) in members.split(", ").filter_map(|member| member.split_once(' ')) {
        let kind = if member.starts_with('w') { "way" } else { "node" };
        text += &format!(r#"<member type="{kind}" ref="{}" role="{role}"/>"#, &member[1..]);
    }
    format!("{text}{}{}</relation>", tags(own), tags("type=restriction"))
}

/// From A to B by car, by bike and on foot: 4 the direct way, and 6 round the block.
fn blocks(files: &[File]) -> [f64; 3] {
    [Profile::Car, Profile::Bike, Profile::Foot]
        .map(|profile| (km(&by(profile, files)) / 1.112).round())
}

#[test]
fn a_restriction_binds_the_vehicles_that_it_names_at_all_hours() {
    for (own, expected) in [
        ("restriction=no_left_turn", [6., 6., 4.]),
        ("restriction=no_left_turn|except=psv;bicycle", [6., 4., 4.]),
        ("restriction=no_left_turn|except=motorcar", [4., 6., 4.]),
        ("restriction:bicycle=no_left_turn", [4., 6., 4.]),
        ("restriction:hgv=no_left_turn", [4., 4., 4.]),
        ("restriction=no_left_turn|type=restriction:motorcar", [6., 4., 4.]),
        ("restriction:conditional=no_left_turn @ (Mo-Fr 07:00-09:00)", [6., 6., 4.]),
        ("restriction:conditional=no_left_turn @ (weight>7.5)", [4., 4., 4.]),
        ("restriction=no_left_turn_on_red", [4., 4., 4.]),
    ] {
        let relation = restriction("from w1, via n2, to w7", own);
        assert_eq!(blocks(&block("", "", &relation)), expected, "{own}");
    }
}

#[test]
fn a_restriction_may_command_a_turn_and_may_go_by_way_of_ways() {
    for (members, kind) in [
        ("from w1, via n2, to w2", "only_straight_on"),
        ("from w1, via w3, via w7, to w5", "no_straight_on"),
        ("from w6, via w1, to w2", "only_straight_on"),
    ] {
        let files = block("", "", &restriction(members, &format!("restriction={kind}")));
        assert_eq!(blocks(&files), [6., 6., 4.], "{members}");
        assert_eq!(way(&load(&files).project, "B", "A").unwrap().length.round(), 4.0);
    }
}

#[test]
fn a_malformed_restriction_is_counted_and_left_out() {
    let relations = ["from w1, to w7", "from w1, via n4, to w7"]
        .map(|members| restriction(members, "restriction=no_left_turn"));
    let imported = load(&block("", "", &relations.concat()));
    assert!(imported.project.network.bans.is_empty());
    assert_warns(&imported, "left out 2 of the turn restrictions");
}

#[test]
fn a_barrier_stops_those_whom_its_kind_or_its_tags_stop() {
    for (node, expected) in [
        ("barrier=bollard", [6., 4., 4.]),
        ("barrier=bollard|motor_vehicle=yes", [4., 4., 4.]),
        ("barrier=stile", [6., 6., 4.]),
        ("barrier=gate", [4., 4., 4.]),
        ("barrier=toll_booth", [4., 4., 4.]),
        ("barrier=gate|access=private|foot=yes", [6., 6., 4.]),
        ("barrier=gate|access=no", [6., 6., 6.]),
    ] {
        assert_eq!(blocks(&block(node, "", "")), expected, "{node}");
    }
}

#[test]
fn a_place_at_a_barrier_is_no_way_through_it() {
    let [map] = block("barrier=bollard", "", "");
    let project =
        load(&[map, csv("name,lat,lon\nA,0,-0.01\nB,0.02,0.01\nKiosk,0.005,0.01")]).project;
    let by_kiosk =
        way(&project, "A", "Kiosk").unwrap().length + way(&project, "Kiosk", "B").unwrap().length;
    assert_eq!((by_kiosk / 1.112).round(), 7.0);
}

#[test]
fn a_street_for_access_serves_the_places_on_it_and_those_behind_it() {
    for name in ["destination.osm", "emergency.osm"] {
        assert_eq!(km(&load(&[sample(name)]).project), 4.65, "{name}");
    }
    assert_eq!(blocks(&block("", "motor_vehicle=destination", "")), [6., 4., 4.]);
    let [map] = block("", "access=destination", "");
    let project = load(&[map, csv("name,lat,lon\nA,0,-0.01\nB,0.009,0.01")]).project;
    assert_eq!(units::round(km(&project) / 1.112, 1), 2.9);

    let (name, bytes) = block("", "", "")[0].clone();
    let drive = r#"<way id="1">"#;
    let text = String::from_utf8(bytes)
        .unwrap()
        .replace(drive, &format!("{drive}{}", tags("access=customers")));
    assert_eq!(km(&load(&[(name, text.into_bytes())]).project), 4.45);
}

#[test]
fn cyclists_may_use_a_contraflow_lane_and_keep_off_a_road_with_a_side_path() {
    let back = way(&by(Profile::Bike, &[sample("contraflow.osm")]), "B", "A");
    assert_eq!(units::round(back.unwrap().length, 2), 0.86);
    assert_eq!(blocks(&block("", "bicycle=use_sidepath", "")), [4., 6., 4.]);
}

#[test]
fn turns_junctions_and_signals_take_time() {
    let seconds = |node| {
        let project = load(&block(node, "", "")).project;
        let Way { minutes, length } = way(&project, "A", "B").unwrap();
        minutes * 60.0 - length / 25.0 * 3600.0
    };
    // Two junctions, with a right angle at one of them.
    assert!((seconds("") - (0.2 + 0.2 + 4.0)).abs() < 0.1, "{}", seconds(""));
    assert!((seconds("highway=traffic_signals") - seconds("") - 3.0).abs() < 0.1);
}

#[test]
fn cobbles_slow_a_bike_on_their_own_stretch() {
    let minutes = |own| way(&by(Profile::Bike, &block("", own, "")), "A", "B").unwrap().minutes;
    // Half a block at 10 km/h in place of 15.
    assert_eq!(units::round(minutes("surface=sett") - minutes("surface=asphalt"), 2), 1.11);
}

#[test]
fn limits_and_timetables_give_the_time() {
    let minutes = |name| way(&load(&[sample(name)]).project, "A", "B").unwrap().minutes;
    assert_eq!(units::round(minutes("urban.osm"), 1), 15.4);
    assert_eq!(
        ["ferry-duration.osm", "shuttle.osm"].map(|name| minutes(name).round()),
        [91.0, 36.0]
    );
    let on_foot = by(Profile::Foot, &[sample("pier.osm")]);
    assert!(
        on_foot
            .network
            .roads
            .values()
            .all(|road| !road.link || on_foot.network.length(road) == 0.0)
    );
    assert_eq!(km(&on_foot), 3.57);
}

#[test]
fn extracts_are_joined_as_if_they_were_one() {
    let whole = load(&[sample("whole.osm")]).project.network;
    for parts in [["west.osm", "east.osm"], ["towns-only.osm", "roads-only.osm"]] {
        assert_eq!(load(&parts.map(sample)).project.network, whole, "{parts:?}");
    }
    let [far_away] = block("", "", "");
    let alone = load(std::slice::from_ref(&far_away)).project.network;
    let streets =
        |network: &crate::model::Network| network.roads.values().filter(|road| !road.link).count();
    let both = load(&[sample("roads-only.osm"), far_away]).project.network;
    assert_eq!(streets(&both), streets(&alone) + 1, "each is numbered from 1");
}

#[test]
fn a_way_is_cut_where_it_meets_itself() {
    assert_eq!(km(&load(&[sample("p-way.osm")]).project), 1.43);
    let line = csv(
        "wkt\n\"LINESTRING (20 50, 20.01 50, 20.01 50.02, 20.012 50.02, 20.01 50)\"\n\"LINESTRING (20.01 50, 20.02 50)\"",
    );
    let places = ("places.csv", "name,lat,lon\nA,50,20\nB,50,20.02".into());
    assert_eq!(km(&load(&[line, places]).project), 1.43);
}

#[test]
fn no_place_joins_a_tunnel_or_a_motorway_while_a_street_is_near() {
    assert_eq!(km(&load(&[sample("tunnel.osm")]).project), 4.55);
    let project = load(&[sample("motorway-tunnel.osm"), sample("motorway-places.csv")]).project;
    assert_eq!(units::round(round_trip(&project).0, 1), 1.5);
}

#[test]
fn what_overpass_and_osmium_write_is_read_unless_it_is_incomplete() {
    assert_eq!(km(&load(&[sample("out-geom.osm")]).project), 4.23);
    assert_eq!(km(&load(&[sample("locations-on-ways.osm.pbf")]).project), 3.57);
    assert!(refusal(&[sample("overpass-timeout.osm")]).contains("incomplete"));
    let sights = Options { places: Some(PlaceKind::Sights), ..Options::default() };
    let project = load_onto(None, &[sample("relation-sight.osm")], &sights).unwrap().project;
    assert_eq!(project.network.places.len(), 2);
    assert!((place(&project, "Castle").at.y - 50.0015).abs() < 0.001);
}

#[test]
fn streets_are_saved_whole_and_a_broken_ban_is_refused_with_its_line() {
    let relation = restriction("from w1, via n2, to w7", "restriction=no_left_turn");
    let project = load(&block("highway=traffic_signals", "access=destination", &relation)).project;
    let text = crate::formats::project::write(&project).unwrap();
    assert_eq!(load(&[("p.ron", text.clone().into_bytes())]).project.network, project.network);
    let line = 1 + text.lines().position(|line| line.contains("onto:")).unwrap();
    let message = refusal(&[("p.ron", text.replace("onto: [", "onto: [99, ").into_bytes())]);
    assert!(message.contains(&format!("line {line}")) && message.contains("ban"), "{message}");
}

#[test]
fn a_matrix_imports_again_with_each_direction_and_its_gaps() {
    let roads =
        csv("from,to,km,minutes,one_way\n=Yard,Ash,2,30,yes\nAsh,=Yard,5,6,yes\nAsh,Elm,1,1,yes");
    let places = ("places.csv", "name,profit\n=Yard,0\nAsh,1\nElm,2".into());
    let project = load(&[places, roads]).project;
    let written = [Measure::Time, Measure::Distance].map(|measure| {
        let table = export::way_table(&project, measure, &Signal::default()).unwrap();
        ("m.csv", export::matrix(&project.network, &table, measure, Dialect::Semicolons).unwrap())
    });
    let again = load(&written).project;
    assert_eq!(way(&again, "=Yard", "Elm"), Some(Way { minutes: 31.0, length: 3.0 }));
    assert_eq!(way(&again, "Ash", "=Yard"), Some(Way { minutes: 6.0, length: 5.0 }));
    assert_eq!(way(&again, "Elm", "Ash"), None);
}
