use super::*;
use crate::formats::osm::{PlaceKind, Profile};
use crate::formats::paper;
use crate::model::{Measure, NodeId, Space};
use crate::routing::Problem;
use crate::testing::{ids, problem};

/// Along the equator.
const KM_A_DEGREE: f64 = 111.195;

fn km(project: &Project, from: u64, to: u64) -> f64 {
    let problem = problem(project, Measure::Distance);
    let [from, to] = [from, to].map(|id| problem.index(NodeId(id)).unwrap());
    problem.cost_scale.amount(problem.cost(from, to))
}

#[test]
fn an_extract_gives_its_towns_snapped_to_roads_that_can_be_left_again() {
    let imported = load(&[fixture("streets.osm")]);
    let project = &imported.project;
    assert_eq!(profits(project), [("Lower & Upper", 3.0), ("Hill", 11.0), ("Far", 32.0)]);
    assert_eq!(
        (project.rules.depot, Problem::unreachable(project)),
        (Some(NodeId(102)), ids(&[103]))
    );
    assert_warns(&imported, "connected roads: Far");
    // Hill passes over the stranded road beside it for the one-way road, which it meets 0.00832°
    // away and 0.00555° after node 4. From there it is 0.03051° on to node 1, and 0.006° to the village.
    assert!(
        (km(project, 102, 101) - 0.04483 * KM_A_DEGREE).abs() < 0.005,
        "{}",
        km(project, 102, 101)
    );
    assert!(
        (km(project, 101, 102) - 0.03987 * KM_A_DEGREE).abs() < 0.005,
        "{}",
        km(project, 101, 102)
    );
    assert_eq!(load(&[fixture("streets.osm.pbf")]).project.network, project.network);
}

#[test]
fn chains_are_merged_and_a_missing_node_is_not_bridged() {
    let on = |profile, places| {
        load_onto(
            None,
            &[fixture("streets.osm")],
            &Options { profile, places: Some(places), ..Options::default() },
        )
        .unwrap()
        .project
    };
    assert_eq!(
        roads(&on(Profile::Car, PlaceKind::None)),
        [(1, 4, 3.336), (4, 1, 4.009), (6, 7, 0.112)]
    );
    let walk = on(Profile::Foot, PlaceKind::Sights);
    assert_eq!((profits(&walk), walk.rules.speed_kmh), (vec![("Mill", 3.0)], 5.0));
    assert!(
        walk.network.junctions.contains_key(&NodeId(8))
            && walk.network.roads.values().all(|road| !road.one_way)
    );
}

#[test]
fn lines_join_where_they_share_a_point_and_not_where_they_cross() {
    let imported = load(&[fixture("lines.geojson")]);
    assert_eq!(
        (km(&imported.project, 1, 2), imported.project.network.junctions.len()),
        (2.0 + 1.112, 6)
    );
    assert_warns(
        &imported,
        "lines end within 5 m of another without joining it, at (0.01000, 0.01000)",
    );
    let projected =
        r#"{"type": "LineString", "coordinates": [[637000, 486000], [637100, 486000]]}"#;
    assert!(
        refusal(&[("a.geojson", projected.into())])
            .contains("feature 1: x 637000 and y 486000 are not degrees")
    );
}

#[test]
fn waypoints_become_places() {
    assert_eq!(
        profits(&load(&[fixture("waypoints.gpx")]).project),
        [("A & B <Łódź>", 1.0), ("Zgierz", 1.0)]
    );
}

#[test]
fn an_oplib_matrix_is_mirrored_and_brings_its_budget() {
    let project = load(&[fixture("square.oplib")]).project;
    assert_eq!([km(&project, 3, 1), km(&project, 2, 4), km(&project, 4, 3)], [5.0, 5.0, 3.0]);
    assert_eq!((project.settings.budget, project.network.space), (Some(12.0), Space::Planar));
}

#[test]
fn the_papers_roads_may_be_listed_from_one_end_or_both_but_must_agree() {
    let read = |distances| {
        paper::read(
            "1 Nowy Dwór 5\n2 Płock 3\n3 Ełk 1\n",
            distances,
            None,
            &mut Warnings::default(),
        )
    };
    let project = read("1 2 10 3 7\n2 1 10\n").unwrap();
    assert_eq!(
        (profits(&project)[0], roads(&project)),
        (("Nowy Dwór", 5.0), vec![(1, 2, 10.0), (1, 3, 7.0)])
    );
    let message = "distances.txt, line 2: Płock to Nowy Dwór is 11 km here, but 10 km on line 1; make them agree";
    assert_eq!(read("1 2 10\n2 1 11\n").unwrap_err().to_string(), message);
}

#[test]
fn the_example_is_the_data_that_it_credits() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/data/poland-160/cities.txt");
    let imported = import::load(&[path.into()], &Options::default(), &Signal::default()).unwrap();
    assert_eq!(imported.project.network, crate::testing::example().network);
}

#[test]
fn an_extract_leaves_a_projects_own_speed_alone() {
    let speed_after = |own: f64, profile: Profile| {
        let mut base = load(&[fixture("places.csv")]).project;
        base.rules.speed_kmh = own;
        let options = Options { profile, ..Options::default() };
        load_onto(Some(&base), &[fixture("streets.osm")], &options).unwrap().project.rules.speed_kmh
    };
    assert_eq!(speed_after(30.0, Profile::Car), 30.0);
    assert_eq!(speed_after(3.5, Profile::Foot), 3.5);
    assert_eq!(speed_after(60.0, Profile::Foot), 5.0);
}
