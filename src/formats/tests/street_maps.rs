//! Projects on street maps, held against the same streets as a project's own roads.

use std::path::PathBuf;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::*;
use crate::check;
use crate::formats::export::{self, Format};
use crate::formats::osm::{self, Profile, Recipe};
use crate::formats::project;
use crate::model::{
    Anchor, Ban, Edit, Item, Measure, NodeId, PlaceChange, Plan, Point, RoadChange, RoadId, Search,
    Series, Solver, VisitRule,
};
use crate::planner::{Request, sweep};
use crate::routing::{Problem, WayTable};
use crate::testing::town::{BLOCK, random_places, random_town, tags};
use crate::testing::{problem, rng};

struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn put(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.0.path().join(name);
        std::fs::write(&path, content).unwrap();
        path
    }

    /// With tiny leaves, so that a small town has a deep tree.
    fn map(&self, xml: &str, profile: Profile, junctions_a_leaf: u32) -> PathBuf {
        let (path, recipe) =
            (self.0.path().join("town.streets"), Recipe::new("Town".into(), profile));
        osm::prepare(
            &[self.put("town.osm", xml)],
            &Recipe { junctions_a_leaf, ..recipe },
            &path,
            &Signal::default(),
        )
        .unwrap();
        path
    }

    fn random_project(&self, seed: u64, profile: Profile) -> Project {
        let map = self.map(&random_town(seed, 8), profile, 1 + seed as u32 % 9);
        open(&[map, self.put("places.csv", random_places(seed, 8, 6))]).project
    }

    fn save(&self, project: &Project) -> PathBuf {
        self.put("project.ron", project::write(project).unwrap())
    }
}

fn open(paths: &[PathBuf]) -> Imported {
    import::load(paths, &Options::default(), &Signal::default()).unwrap()
}

/// Each figure, with -1 for no way.
fn figures(project: &Project, measure: Measure) -> Vec<f64> {
    let ways = WayTable::new(project, measure, &Signal::default()).unwrap().rows.concat();
    ways.into_iter()
        .map(|way| {
            way.map_or(-1.0, |way| if measure == Measure::Time { way.minutes } else { way.length })
        })
        .collect()
}

#[track_caller]
fn assert_same_matrix(one: &Project, other: &Project, tolerance: f64, seed: u64) {
    for measure in [Measure::Time, Measure::Distance] {
        let (ours, theirs) = (figures(one, measure), figures(other, measure));
        assert_eq!(ours.len(), theirs.len());
        assert!(
            ours.iter().zip(&theirs).all(|(a, b)| (a - b).abs() <= tolerance),
            "seed {seed}:\n{ours:?}\n{theirs:?}"
        );
    }
}

/// The same network with every street as a road of its own, for the router that has no cells.
fn standing_alone(project: &Project) -> Project {
    let mut alone = project.clone();
    let roads = project.network.open_map().unwrap().about().roads;
    alone.network.adopt((0..roads).map(|road| Item::Road(RoadId::of_map(road))));
    alone.network.street_map = None;
    alone
}

fn edit_at_random(project: &mut Project, seed: u64) {
    let rng = &mut rng(seed);
    for _ in 0..rng.random_range(0..8) {
        let all = standing_alone(project).network;
        let roads: Vec<_> = all.roads.values().collect();
        let [road, other] = [(); 2].map(|()| *roads.choose(rng).unwrap());
        let middle = Anchor::OnRoad(road.id, all.line(road)[0].toward(all.line(road)[1], 0.5));
        let place =
            *project.network.places.keys().collect::<Vec<_>>().choose(rng).copied().unwrap();
        let onto = roads.iter().find(|onto| onto.touches(road.to) && onto.id != road.id);
        match rng.random_range(0..10) {
            0 => Edit::Roads(vec![road.id], RoadChange::Closed(true)),
            1 => Edit::Roads(vec![road.id], RoadChange::OneWay(!road.one_way)),
            2 => Edit::Roads(vec![road.id], RoadChange::Reverse),
            3 => Edit::AddRoad(middle, Anchor::Node(other.to)),
            4 => Edit::AddRoad(Anchor::Node(place), middle),
            5 => Edit::ForbidTurn(Ban {
                at: road.to,
                from: road.id,
                onto: Vec::from_iter(onto.map(|it| it.id)),
            }),
            6 => Edit::AllowTurn(
                all.bans.iter().nth(rng.random_range(0..all.bans.len())).unwrap().clone(),
            ),
            7 => Edit::Places(
                Vec::from_iter(Some(place).filter(|place| place.0 > 1)),
                PlaceChange::Visit(VisitRule::Avoid),
            ),
            8 => Edit::Delete(vec![Item::Road(road.id)]),
            _ => Edit::AddPlace { anchor: middle, name: "New".into(), profit: 3.0 },
        }
        .apply(project);
    }
}

fn solve(project: &Project, measure: Measure, budget: f64, solver: Solver) -> Series {
    let mut search = Search { solver, runs: Some(1), ..Search::default() };
    (search.iga.population, search.iga.generations) = (10, 3);
    let request = Request {
        budgets: vec![budget],
        search,
        prove: solver == Solver::Anneal,
        ..Request::default()
    };
    let batches =
        sweep(&problem(project, measure), &request, &Signal::default(), &|_| ()).unwrap().batches;
    Series { batches, ..Series::new(project.next_series_id(), measure, vec![budget], search) }
}

fn plan(project: &Project) -> &Plan {
    &project.series[0].batches[0].plan
}

#[test]
fn a_street_map_gives_the_matrix_of_copied_roads_at_any_speed() {
    for seed in 0..30 {
        let (folder, profile) = (Folder::new(), Profile::ALL[seed as usize % 3]);
        let mut on_map = folder.random_project(seed, profile);
        let paths = ["town.osm", "places.csv"].map(|name| folder.0.path().join(name));
        let mut copied =
            import::load(&paths, &Options { profile, ..Options::default() }, &Signal::default())
                .unwrap()
                .project;
        assert!(on_map.network.roads.len() < copied.network.roads.len());
        assert_same_matrix(&on_map, &copied, 1e-6, seed);
        for project in [&mut on_map, &mut copied] {
            (project.rules.speed_kmh, project.rules.slack_percent) = (3.7, 10.0);
        }
        assert_same_matrix(&on_map, &copied, 1e-3, seed);
    }
}

#[test]
fn changes_over_a_street_map_route_and_solve_as_on_roads_of_the_projects_own() {
    let (mut changed, mut cut_off) = (0, 0);
    for seed in 0..60 {
        let measure = [Measure::Time, Measure::Distance][seed as usize % 2];
        let mut project = Folder::new().random_project(seed, Profile::Car);
        let (earlier, before) = (problem(&project, measure), figures(&project, measure));
        edit_at_random(&mut project, seed);
        let alone = standing_alone(&project);
        assert_same_matrix(&project, &alone, 1e-6, seed);
        changed += usize::from(before != figures(&project, measure));
        assert_eq!(Problem::unreachable(&project), Problem::unreachable(&alone), "seed {seed}");
        cut_off += Problem::unreachable(&project).len();

        let again = Problem::new(&project, measure, Some(&earlier), &Signal::default()).unwrap();
        let listed = figures(&project, measure);
        for (place, listed) in listed.iter().enumerate().take(again.ids.len()).skip(1) {
            let tour = again.tour_along(&[crate::routing::Leg { to: place, cost: None }]);
            let driven = tour.map_or(-1.0, |tour| tour.cost(measure));
            assert!((driven - listed).abs() < 1e-6, "seed {seed}: {driven} for {listed}");
        }

        let budget = if measure == Measure::Time { 8.0 } else { 4.0 };
        let [ours, theirs] = [&project, &alone]
            .map(|it| solve(it, measure, budget, Solver::Anneal).batches[0].clone());
        assert_eq!(
            (ours.plan.profit(), ours.upper_bound),
            (theirs.plan.profit(), theirs.upper_bound),
            "seed {seed}"
        );
        assert!(
            solve(&project, measure, budget, Solver::Iga).batches[0].plan.profit()
                <= ours.plan.profit()
        );
    }
    assert!(changed > 25 && cut_off > 5, "{changed} {cut_off}");
}

fn solved(folder: &Folder) -> Project {
    let mut project = folder.random_project(3, Profile::Car);
    project.put_series(solve(&project, Measure::Distance, 9.0, Solver::Anneal));
    assert!(plan(&project).stops().len() > 3);
    project
}

#[test]
fn without_its_map_a_project_opens_whole_and_exports_its_tour() {
    let folder = Folder::new();
    let project = solved(&folder);
    let (file, budget) = ([folder.save(&project)], Measure::Distance.of(9.0));
    assert_eq!(open(&file).project, project);
    let gpx = |project: &Project| {
        export::tours(project, &[(budget, plan(project))], Format::Gpx, &Default::default())
    };
    let expected = gpx(&project).unwrap().bytes;

    let elsewhere = Folder::new();
    let moved = elsewhere.0.path().join("town.streets");
    std::fs::rename(&project.network.street_map.as_ref().unwrap().path, &moved).unwrap();
    let mut lacking = open(&file);
    assert_warns(&lacking, "its street map \"Town\" is not at");
    assert_eq!(
        (&lacking.project.series, gpx(&lacking.project).unwrap().bytes),
        (&project.series, expected)
    );
    assert_eq!(project::write(&lacking.project).unwrap(), project::write(&project).unwrap());
    let refusal =
        Problem::new(&lacking.project, Measure::Time, None, &Signal::default()).err().unwrap();
    assert!(refusal.to_string().contains("is missing"));

    for found in [open(&[file[0].clone(), moved]), open(&[elsewhere.save(&project)])] {
        assert_eq!((found.warnings.texts(), &found.project.series), (Vec::new(), &project.series));
        assert!(found.project.network.open_map().is_some());
    }
    Edit::Move(vec![(plan(&project).stops()[1], Point::new(0.5, 0.5))]).apply(&mut lacking.project);
    assert!(gpx(&lacking.project).is_err());
}

#[test]
fn the_checker_holds_a_tours_line_against_its_roads() {
    let project = solved(&Folder::new());
    let mut tour = plan(&project).tours[0].clone();
    tour.line[5].x += 1000;
    assert_eq!(
        check::violations(&project, &tour, Measure::Distance.of(9.0)),
        [check::Violation::LineAstray]
    );
}

#[test]
fn a_damaged_map_gives_an_error_or_the_very_same_tour() {
    let folder = Folder::new();
    let expected = plan(&solved(&folder)).clone();
    let whole = std::fs::read(folder.0.path().join("town.streets")).unwrap();
    let mut refused = 0;
    for index in (30..whole.len()).step_by(whole.len() / 80) {
        let mut bytes = whole.clone();
        bytes[index] ^= 4;
        let paths =
            [folder.put(&format!("{index}.streets"), bytes), folder.0.path().join("places.csv")];
        let attempt = || -> Result<Plan, String> {
            let project = import::load(&paths, &Options::default(), &Signal::default())
                .map_err(|it| it.to_string())?
                .project;
            let problem = Problem::new(&project, Measure::Distance, None, &Signal::default())
                .map_err(|it| it.to_string())?;
            let request = Request { budgets: vec![9.0], ..Request::default() };
            Ok(sweep(&problem, &request, &Signal::default(), &|_| ())
                .map_err(|it| it.to_string())?
                .batches[0]
                .plan
                .clone())
        };
        match attempt() {
            Ok(plan) => assert_eq!(plan, expected),
            Err(message) => {
                assert!(message.contains("the street map is damaged"), "{message}");
                refused += 1;
            }
        }
    }
    assert!(refused > 15, "{refused}");
}

/// Two avenues from west to east, joined by a lane at each of `lanes`. Nodes lie a block apart.
fn ladder(lanes: &[u32], north_by: f64) -> String {
    let node = |id: u32| {
        format!(
            r#"<node id="{id}" lon="{}" lat="{}"/>"#,
            f64::from(id % 10) * BLOCK,
            f64::from(id / 10) * BLOCK + north_by
        )
    };
    let way = |name: &str, nodes: Vec<u32>| {
        let refs: String = nodes.iter().map(|id| format!(r#"<nd ref="{id}"/>"#)).collect();
        format!("<way>{refs}{}</way>", tags(&format!("highway=residential|name={name}")))
    };
    let lanes: String = lanes.iter().map(|&x| way(&format!("Lane {x}"), vec![x, x + 10])).collect();
    let avenues = way("South Avenue", (0..10).collect()) + &way("North Avenue", (10..20).collect());
    format!("<osm>{}{avenues}{lanes}</osm>", (0..20).map(node).collect::<String>())
}

#[test]
fn on_a_newer_map_changes_are_carried_over_and_those_that_fit_no_more_are_named() {
    let folder = Folder::new();
    let places = folder.put("places.csv", "name,lat,lon\nA,-0.0002,0.001\nB,0.0022,0.015");
    let edit = |project: &mut Project| {
        let all = standing_alone(project).network;
        let road_at = |x: f64, y: f64| {
            project.network.streets_near(Point::new(x * BLOCK, y * BLOCK), 0.02).first().copied()
        };
        let lane = &all.roads[&road_at(6.0, 0.5).unwrap()];
        let south = if all.position(lane.from).unwrap().y < 0.001 { lane.from } else { lane.to };
        let edits = [
            Edit::Roads(
                [road_at(2.0, 0.5), road_at(4.0, 0.5)].into_iter().flatten().collect(),
                RoadChange::Closed(true),
            ),
            Edit::Roads(vec![road_at(1.0, 1.0).unwrap()], RoadChange::OneWay(true)),
            Edit::ForbidTurn(Ban {
                at: south,
                from: road_at(5.5, 0.0).unwrap(),
                onto: vec![lane.id],
            }),
            Edit::AddRoad(Anchor::Node(south), Anchor::Ground(Point::new(0.012, -0.002))),
        ];
        edits.into_iter().for_each(|edit| edit.apply(project));
    };
    let mut old =
        open(&[folder.map(&ladder(&[0, 2, 4, 6, 9], 0.0), Profile::Car, 3), places.clone()])
            .project;
    edit(&mut old);
    old.put_series(solve(&old, Measure::Distance, 9.0, Solver::Anneal));
    let file = folder.save(&old);

    // Lane 4 is gone, and all has been redrawn two metres further north.
    let newer = folder.map(&ladder(&[0, 2, 6, 9], 0.00002), Profile::Car, 2);
    let carried = open(&[file]);
    let mut by_hand = open(&[newer, places]).project;
    edit(&mut by_hand);
    assert_same_matrix(&carried.project, &by_hand, 0.01, 0);
    let network = &carried.project.network;
    let closed: Vec<String> = network
        .roads
        .values()
        .filter(|road| road.closed)
        .map(|road| network.road_name(road))
        .collect();
    assert_eq!((closed, network.bans.len()), (vec!["Lane 2".to_owned()], 1));
    let own = network.roads.values().find(|road| road.street.is_none() && !road.link).unwrap();
    assert!(network.is_of_map(own.from) && carried.project.series[0].outdated);
    assert_eq!(
        network.roads.values().filter(|road| road.one_way).count(),
        by_hand.network.roads.values().filter(|road| road.one_way).count()
    );
    assert_warns(&carried, "the closure of Lane 4 near");
    assert_eq!(carried.warnings.iter().count(), 2, "{:?}", carried.warnings);
}

#[test]
fn a_maps_own_towns_are_places_and_its_junctions_cannot_be_moved() {
    let folder = Folder::new();
    let town = format!(
        r#"<osm><node id="77" lat="0.001" lon="0.001">{}</node>"#,
        tags("place=town|name=Null")
    );
    let mut project =
        open(&[folder.map(&ladder(&[0], 0.0).replace("<osm>", &town), Profile::Car, 3)]).project;
    assert_eq!((profits(&project), project.rules.depot), (vec![("Null", 10.0)], Some(NodeId(77))));
    let before = project.clone();
    let junction = *project.network.junctions.keys().next_back().unwrap();
    Edit::Move(vec![(junction, Point::default())]).apply(&mut project);
    assert_eq!(project, before);
}

/// The file was prepared of `town-1.osm`, and is never written again.
#[test]
fn a_map_of_format_1_opens_whole() {
    let folder = Folder::new();
    let map = folder.put("old.streets", fixture("town-1.streets").1);
    let project =
        open(&[map, folder.put("list.csv", "name,address\nA,Null\nB,\"North Lane 7, 12345\"")])
            .project;
    // With no left turn, the way there is four blocks of 222 m, and the way back two. B's link is 11 m.
    let km = figures(&project, Measure::Distance);
    assert!((km[1] - 0.9).abs() < 0.003 && (km[2] - 0.455).abs() < 0.003, "{km:?}");
    let map = project.network.open_map().unwrap();
    let tiles = map.tiles(crate::streets::Detail::Street, map.about().bounds).unwrap();
    assert_eq!(tiles.iter().map(|tile| tile.waters.len()).max(), Some(1));
    assert_eq!(map.address_at(place(&project, "B").at.into()).as_deref(), Some("North Lane 7"));
    assert_eq!(map.sites().unwrap().sights[0].name, "Museum");
}
