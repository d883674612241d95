use std::collections::{HashMap, VecDeque};

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::check::{self, Violation};
use crate::model::{
    Ban, Course, Delay, End, Measure, NodeId, Project, Road, RoadId, Search, Solver, Street,
    VisitRule,
};
use crate::planner::{Request, sweep};
use crate::routing::{UNREACHABLE, WayTable};
use crate::signal::Signal;
use crate::solver::bound;
use crate::testing::{add_road_rules, ban, ids, problem, project, rng};

/// Up to five places and five junctions, with streets of every kind, and bans of up to three roads.
fn random_streets(seed: u64) -> Project {
    let rng = &mut rng(seed);
    let places = rng.random_range(2..=5);
    let nodes = places + rng.random_range(1..=5);
    let profits: Vec<f64> = (0..places).map(|_| f64::from(rng.random_range(0..9))).collect();
    let roads: Vec<_> = (0..rng.random_range(nodes..2 * nodes))
        .map(|_| {
            (
                rng.random_range(1..=nodes),
                rng.random_range(1..=nodes),
                f64::from(rng.random_range(1..20)),
            )
        })
        .collect();
    let mut project = project(&profits, &roads);
    if rng.random_bool(0.5) {
        add_road_rules(rng, &mut project);
    }
    project.rules.slack_percent = [0.0, 25.0][rng.random_range(0..2)];
    project.rules.stop_minutes = [0.0, 3.0][rng.random_range(0..2)];
    let network = &mut project.network;
    for id in (1..=roads.len() as u64).map(RoadId) {
        let street = Street { access_only: rng.random_bool(0.25), ..Street::default() };
        network.roads[&id].street = rng.random_bool(0.8).then_some(street);
        network.roads[&id].link = network.roads[&id].street.is_none() && rng.random_bool(0.5);
    }
    for id in (places + 1..=nodes).map(NodeId) {
        if let Some(junction) = network.junctions.get_mut(&id) {
            junction.delay = Delay { wait_seconds: 30.0, turn_seconds: 120.0 };
        }
    }
    let all: Vec<Road> = network.roads.values().cloned().collect();
    for _ in 0..rng.random_range(1..2 * nodes) {
        let from = all.choose(rng).unwrap();
        let at = if rng.random() { from.from } else { from.to };
        let (mut onto, mut node) = (Vec::new(), at);
        for _ in 0..[1, 1, 2, 3][rng.random_range(0..4)] {
            let here: Vec<&Road> = all.iter().filter(|road| road.touches(node)).collect();
            let road = here.choose(rng).unwrap();
            onto.push(road.id);
            node = road.other_end(node);
        }
        network.bans.insert(Ban { at, from: from.id, onto });
    }
    project
}

/// All that the rules can still ask about a way.
#[derive(PartialEq, Eq, Hash)]
struct Recent {
    at: NodeId,
    roads: Vec<RoadId>,
    has_used_open_street: bool,
    last_street_is_local: bool,
}

/// Grows ways road by road, and asks the checker about each. Gives the least cost to each node.
fn plain_search(project: &Project, from: NodeId, measure: Measure) -> HashMap<NodeId, f64> {
    let mut project = project.clone();
    (project.rules.depot, project.rules.end) = (Some(from), End::Anywhere);
    let network = &project.network;
    let mut least = HashMap::from([(from, 0.0)]);
    let mut seen = HashMap::new();
    let mut queue = VecDeque::from([(vec![from], Vec::new())]);
    while let Some((walk, roads)) = queue.pop_front() {
        let here = walk[walk.len() - 1];
        for road in network.roads.values().filter(|road| road.touches(here) && road.from != road.to)
        {
            let at = road.other_end(here);
            let (walk, roads) = ([&walk[..], &[at]].concat(), [&roads[..], &[road.id]].concat());
            let tour = Course { walk, roads, visited_steps: Vec::new(), end: None }
                .drive(&project)
                .unwrap();
            if !check::violations(&project, &tour, measure.of(1e9)).is_empty() {
                continue;
            }
            let driven = tour.roads.iter().map(|id| &network.roads[id]);
            let streets: Vec<&Road> = driven.filter(|road| road.street.is_some()).collect();
            let recent = Recent {
                at,
                roads: tour.roads.iter().rev().take(3).copied().collect(),
                has_used_open_street: streets.iter().any(|road| !road.is_local()),
                last_street_is_local: streets.last().is_some_and(|road| road.is_local()),
            };
            let cost = if measure == Measure::Time { tour.minutes } else { tour.length };
            if seen.get(&recent).is_none_or(|&old| cost < old) {
                seen.insert(recent, cost);
                least.entry(at).and_modify(|old| *old = cost.min(*old)).or_insert(cost);
                queue.push_back((tour.walk, tour.roads));
            }
        }
    }
    least
}

fn measure_of(seed: u64) -> Measure {
    if seed.is_multiple_of(2) { Measure::Time } else { Measure::Distance }
}

#[test]
fn the_router_and_its_table_equal_a_plain_search_over_turns() {
    let mut detours = 0;
    for seed in 0..400 {
        let (project, measure) = (random_streets(seed), measure_of(seed));
        let mut lawless = project.clone();
        lawless.network.bans.clear();
        let (problem, lawless) = (problem(&project, measure), problem(&lawless, measure));
        let table = WayTable::new(&project, measure, &Signal::default()).unwrap();
        for (from, &id) in problem.ids.iter().enumerate() {
            let least = plain_search(&project, id, measure);
            for (to, id) in problem.ids.iter().enumerate() {
                let cost = problem.cost(from, to);
                let routed = (cost < UNREACHABLE).then(|| problem.cost_scale.amount(cost));
                let listed = table.rows[from][to]
                    .map(|way| if measure == Measure::Time { way.minutes } else { way.length });
                for found in [routed, listed] {
                    let gap = found.unwrap_or(-1.0) - least.get(id).unwrap_or(&-1.0);
                    assert!(gap.abs() < 1e-4, "seed {seed}: {found:?} for {:?}", least.get(id));
                }
                detours += usize::from(cost > lawless.cost(from, to));
            }
        }
    }
    assert!(detours > 50, "{detours}");
}

/// The most profit of any round trip that goes on from `at`, trying every order of stops.
fn best_profit(
    project: &Project,
    costs: &HashMap<NodeId, HashMap<NodeId, f64>>,
    route: &[NodeId],
    left: f64,
) -> f64 {
    let onward = &costs[&route[route.len() - 1]];
    let can_return = onward.get(&route[0]).is_some_and(|&cost| cost <= left + 1e-9);
    let mut best = if can_return { 0.0 } else { f64::NEG_INFINITY };
    for place in project.network.places.values() {
        if let Some(cost) = onward.get(&place.id)
            && !route.contains(&place.id)
            && place.visit != VisitRule::Avoid
        {
            let is_timed = project.settings.measure == Measure::Time;
            let stop = if is_timed { project.rules.stop_time(place) } else { 0.0 };
            let route = [route, &[place.id]].concat();
            best = best.max(place.profit + best_profit(project, costs, &route, left - cost - stop));
        }
    }
    best
}

#[test]
fn both_solvers_keep_the_rules_of_turning_and_the_best_is_found_and_proven() {
    for seed in 0..200 {
        let (mut project, measure) = (random_streets(seed), measure_of(seed));
        project.settings.measure = measure;
        let places = &project.network.places;
        let costs = places.keys().map(|&id| (id, plain_search(&project, id, measure))).collect();
        let budget = 20.5 + (seed % 70) as f64;
        let best = places[&NodeId(1)].profit + best_profit(&project, &costs, &[NodeId(1)], budget);
        let whole = problem(&project, measure);
        let limit = whole.cost_scale.budget(budget);
        let proof =
            bound::prove(&whole, limit, &[], whole.base_profit(), &Signal::default(), &|_| ());
        assert_eq!(proof.bound as f64, best, "seed {seed}");
        for solver in [Solver::Anneal, Solver::Iga] {
            if solver == Solver::Iga && measure == Measure::Time && project.rules.stop_minutes > 0.0
            {
                continue;
            }
            let mut search = Search { solver, runs: Some(1), ..Search::default() };
            (search.iga.population, search.iga.generations) = (20, 5);
            let request = Request { budgets: vec![budget], search, ..Request::default() };
            let found = sweep(&whole, &request, &Signal::default(), &|_| ());
            let plan = &found.unwrap().batches[0].plan;
            assert_eq!(
                check::plan_violations(&project, plan, measure.of(budget)),
                [],
                "seed {seed}"
            );
            assert!(
                plan.profit() == best || solver == Solver::Iga && plan.profit() < best,
                "seed {seed}"
            );
        }
    }
}

/// P1 - 7 - 8 - 9 in a row, with P2 north of 7 and a dead end beyond 9. Each road is 1 long.
fn avenue() -> Project {
    let roads = [(1, 7, 1.0), (7, 2, 1.0), (7, 8, 1.0), (8, 9, 1.0)];
    let mut project = project(&[0.0, 1.0], &roads);
    project.rules.end = End::Anywhere;
    project.network.bans.insert(ban(1, 7, &[2]));
    project
}

fn violations(project: &Project, walk: &[u64], roads: &[u64]) -> Vec<Violation> {
    let roads = roads.iter().copied().map(RoadId).collect();
    let course = Course { walk: ids(walk), roads, visited_steps: Vec::new(), end: None };
    check::violations(project, &course.drive(project).unwrap(), Measure::Distance.of(99.0))
}

#[test]
fn a_ban_is_got_round_only_by_turning_at_a_dead_end() {
    let project = avenue();
    assert_eq!(
        violations(&project, &[1, 7, 2], &[1, 2]),
        [Violation::ForbiddenTurn("junction 7".into())]
    );
    assert_eq!(
        violations(&project, &[1, 7, 8, 7, 2], &[1, 3, 3, 2]),
        [Violation::UTurn("junction 8".into())]
    );
    let tour = problem(&project, Measure::Distance).tour(&[1]).unwrap();
    assert_eq!(tour.walk, ids(&[1, 7, 8, 9, 8, 7, 2]));
    assert_eq!(check::violations(&project, &tour, Measure::Distance.of(6.0)), []);
}

#[test]
fn the_checker_finds_a_ban_of_several_roads_and_a_street_that_is_driven_through() {
    let mut project = avenue();
    project.network.bans.insert(ban(1, 7, &[3, 4]));
    assert_eq!(violations(&project, &[2, 7, 8, 9], &[2, 3, 4]).len(), 1, "only its start is wrong");
    assert_eq!(
        violations(&project, &[1, 7, 8, 9], &[1, 3, 4]),
        [Violation::ForbiddenTurn("junction 8".into())]
    );
    project.network.bans.clear();
    for id in 1..=4 {
        project.network.roads[&RoadId(id)].street =
            Some(Street { access_only: id == 3, ..Street::default() });
    }
    assert_eq!(violations(&project, &[1, 7, 8], &[1, 3]), []);
    let through = Violation::DrivenThrough("junction 7 – junction 8".into());
    assert_eq!(violations(&project, &[1, 7, 8, 9], &[1, 3, 4]), [through]);
}
