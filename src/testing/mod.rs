//! Networks for tests: written out by hand, or drawn at random from a seed.

mod brute_force;
pub mod town;
pub mod week;

use std::sync::Arc;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

pub use self::brute_force::brute_force;
use crate::model::{
    Ban, Budget, End, Junction, Length, Matrix, Measure, Metric, NodeId, Place, Point, Project,
    Road, RoadId, Space, VisitRule,
};
use crate::routing::Problem;
use crate::signal::Signal;

pub fn rng(seed: u64) -> Xoshiro256PlusPlus {
    Xoshiro256PlusPlus::seed_from_u64(seed)
}

pub fn ids(numbers: &[u64]) -> Vec<NodeId> {
    numbers.iter().copied().map(NodeId).collect()
}

/// By the numbers of its roads and its node.
pub fn ban(from: u64, at: u64, onto: &[u64]) -> Ban {
    Ban { at: NodeId(at), from: RoadId(from), onto: onto.iter().copied().map(RoadId).collect() }
}

/// Places P1, P2, … with these profits and depot P1, and roads numbered from 1. A road's end
/// beyond the places is a junction.
pub fn project(profits: &[f64], roads: &[(u64, u64, f64)]) -> Project {
    let mut project = Project::default();
    let network = &mut project.network;
    network.space = Space::Schematic;
    let at = |id: u64| Point::new(id as f64, (id * id % 7) as f64);
    for (id, &profit) in (1..).zip(profits) {
        network.put_place(Place::new(NodeId(id), format!("P{id}"), at(id), profit));
    }
    for (id, &(from, to, km)) in (1..).zip(roads) {
        for end in [from, to].into_iter().filter(|&end| end > profits.len() as u64) {
            network.put_junction(Junction::new(NodeId(end), at(end)));
        }
        network.put_road(Road::new(RoadId(id), NodeId(from), NodeId(to), Length::Fixed(km)));
    }
    project.rules.depot = Some(NodeId(1));
    project
}

/// Like [`project`], with a matrix in place of roads.
pub fn matrix_project(profits: &[f64], rows: Vec<Vec<f64>>) -> Project {
    let mut project = project(profits, &[]);
    let ids = project.network.places.keys().copied().collect();
    project.network.direct = Some(Metric::Matrix(Arc::new(Matrix::new(ids, rows))));
    project
}

/// Has zero profits, zero lengths, loops, parallel roads and cut-off places; sometimes junctions,
/// and sometimes no roads at all.
pub fn random_project(rng: &mut Xoshiro256PlusPlus, max_places: u64) -> Project {
    let places = rng.random_range(1..=max_places);
    let nodes = places + if rng.random_bool(0.4) { rng.random_range(1..5) } else { 0 };
    let profits: Vec<f64> = (0..places).map(|_| f64::from(rng.random_range(0..12)) / 2.0).collect();
    let roads: Vec<_> = (0..rng.random_range(nodes..=3 * nodes))
        .map(|_| {
            let km = if rng.random_bool(0.1) { 0 } else { rng.random_range(1..300) };
            (rng.random_range(1..=nodes), rng.random_range(1..=nodes), f64::from(km) / 10.0)
        })
        .collect();
    if rng.random_bool(0.85) {
        return project(&profits, &roads);
    }
    let mut direct = project(&profits, &[]);
    direct.network.space = Space::Planar;
    for id in (1..=places).map(NodeId) {
        let at = Point::new(rng.random_range(0.0..30.0), rng.random_range(0.0..30.0));
        direct.network.places[&id].at = at;
    }
    direct
}

/// Adds the rules that both solvers honour.
pub fn add_road_rules(rng: &mut Xoshiro256PlusPlus, project: &mut Project) {
    let network = &mut project.network;
    let one_way_share = [0.0, 0.3, 0.8][rng.random_range(0..3)];
    for id in network.roads.keys().copied().collect::<Vec<_>>() {
        let road = &mut network.roads[&id];
        road.one_way = rng.random_bool(one_way_share);
        road.closed = rng.random_bool(0.05);
        road.minutes = rng.random_bool(0.3).then(|| f64::from(rng.random_range(0..30)));
    }
    for id in (2..=network.places.len() as u64).map(NodeId) {
        if rng.random_bool(0.07) {
            network.places[&id].visit = VisitRule::Avoid;
        }
    }
}

/// Adds stop times, must-visits and an end.
pub fn add_place_rules(rng: &mut Xoshiro256PlusPlus, project: &mut Project) {
    let places = project.network.places.len() as u64;
    let must_share = [0.0, 0.1, 0.3][rng.random_range(0..3)];
    project.rules.stop_minutes = [0.0, 0.0, 5.0][rng.random_range(0..3)];
    for id in (1..=places).map(NodeId) {
        let place = &mut project.network.places[&id];
        place.stop_minutes = rng.random_bool(0.3).then(|| f64::from(rng.random_range(0..15)));
        if rng.random_bool(must_share) {
            place.visit = VisitRule::Must;
        }
    }
    let end = NodeId(rng.random_range(1..=places));
    project.rules.end = match rng.random_range(0..3) {
        0 if project.network.places[&end].visit != VisitRule::Avoid => End::Place(end),
        1 => End::Anywhere,
        _ => End::Depot,
    };
}

pub fn problem(project: &Project, measure: Measure) -> Problem {
    Problem::new(project, measure, None, &Signal::default()).unwrap()
}

/// A random network with all rules mixed, and a budget from 0 to more than enough.
pub fn random_case(seed: u64, max_places: u64) -> (Project, Budget) {
    let rng = &mut rng(seed);
    let mut project = random_project(rng, max_places);
    if rng.random_bool(0.7) {
        add_road_rules(rng, &mut project);
    }
    if rng.random_bool(0.7) {
        add_place_rules(rng, &mut project);
    }
    let amount = match rng.random_range(0..10) {
        0 => 0.0,
        1 => 10_000.0,
        _ => f64::from(rng.random_range(0..1200)) / 10.0,
    };
    (project, if rng.random() { Measure::Time } else { Measure::Distance }.of(amount))
}

/// Like [`random_case`], with a matrix or rounded lengths, where a detour can be a shortcut.
pub fn random_direct_case(seed: u64, max_places: u64) -> (Project, Budget) {
    let rng = &mut rng(seed);
    let places = rng.random_range(1..=max_places) as usize;
    let profits: Vec<f64> =
        (0..places).map(|_| f64::from(rng.random_range(-2..12).max(0)) / 2.0).collect();
    let has_matrix = rng.random_bool(0.7);
    let mut project = if has_matrix {
        matrix_project(&profits, random_matrix(rng, places))
    } else {
        random_rounded_project(rng, &profits)
    };
    if rng.random_bool(0.7) {
        add_road_rules(rng, &mut project);
    }
    if rng.random_bool(0.7) {
        add_place_rules(rng, &mut project);
    }
    if let Some(Metric::Matrix(matrix)) = &mut project.network.direct
        && seed.is_multiple_of(3)
    {
        add_times_and_gaps(rng, Arc::make_mut(matrix));
    }
    let amount = match rng.random_range(0..10) {
        0 => 0,
        1 => 10_000,
        _ => rng.random_range(0..if has_matrix { 60 } else { 20 }),
    };
    (project, if rng.random() { Measure::Time } else { Measure::Distance }.of(f64::from(amount)))
}

/// Symmetric or not. Short and long entries are mixed, which breaks the triangle inequality.
fn add_times_and_gaps(rng: &mut Xoshiro256PlusPlus, matrix: &mut Matrix) {
    let size = matrix.ids.len();
    matrix.minutes = random_matrix(rng, size);
    let is_mirrored = rng.random();
    for _ in 0..rng.random_range(0..=size * size / 2) {
        let (from, to) = (rng.random_range(0..size), rng.random_range(0..size));
        if from != to {
            matrix.rows[from][to] = f64::INFINITY;
            if is_mirrored {
                matrix.rows[to][from] = f64::INFINITY;
            }
        }
    }
}

fn random_matrix(rng: &mut Xoshiro256PlusPlus, size: usize) -> Vec<Vec<f64>> {
    let is_symmetric = rng.random();
    let short_share = [0.2, 0.4, 0.7][rng.random_range(0..3)];
    let mut rows: Vec<Vec<f64>> = Vec::new();
    for from in 0..size {
        let entry = |to: usize| match rows.get(to) {
            Some(row) if is_symmetric => row[from],
            _ if to == from => 0.0,
            _ if rng.random_bool(short_share) => f64::from(rng.random_range(0..12)) / 2.0,
            _ => f64::from(rng.random_range(10..80)),
        };
        rows.push((0..size).map(entry).collect());
    }
    rows
}

/// The places lie so close that rounding matters.
fn random_rounded_project(rng: &mut Xoshiro256PlusPlus, profits: &[f64]) -> Project {
    let (metric, extent) = match rng.random_range(0..6) {
        0 => (Metric::RoundedUp, 5.0),
        1 => (Metric::Att, 15.0),
        2 => (Metric::Geo, 0.03),
        _ => (Metric::Rounded, 4.0),
    };
    let mut project = project(profits, &[]);
    project.network.space = Space::Planar;
    project.network.direct = Some(metric);
    for id in (1..=profits.len() as u64).map(NodeId) {
        let at = Point::new(rng.random_range(0.0..extent), rng.random_range(0.0..extent));
        project.network.places[&id].at = at;
    }
    project
}

/// A [`random_case`] for an even seed, and a [`random_direct_case`] for an odd one.
pub fn any_random_case(seed: u64, max_places: u64) -> (Project, Budget) {
    let case = if seed.is_multiple_of(2) { random_case } else { random_direct_case };
    case(seed / 2, max_places)
}

/// poland-160, without its saved results.
pub fn example() -> Project {
    Project { series: Vec::new(), ..crate::formats::example("poland-160").unwrap() }
}

/// Each road's ends and length.
pub fn roads(project: &Project) -> Vec<(u64, u64, f64)> {
    project
        .network
        .roads
        .values()
        .map(|road| (road.from.0, road.to.0, project.network.length(road)))
        .collect()
}
