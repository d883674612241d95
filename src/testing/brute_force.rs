//! The exact optimum of a tiny project, by a method that shares nothing with routing or the solvers:
//! the least cost of every state (where the tour is, where it has stopped), road by road.

use std::collections::{BTreeMap, VecDeque};

use crate::model::{Budget, End, Measure, NodeId, Project, VisitRule};

/// The most profit and its least cost, or `None` where no tour is feasible.
pub fn brute_force(project: &Project, budget: Budget) -> Option<(f64, f64)> {
    let (network, rules) = (&project.network, &project.rules);
    let places: Vec<_> = network.places.values().collect();
    let bit = |id: NodeId| {
        places.iter().position(|place| place.id == id).map_or(0, |index| 1u32 << index)
    };
    let steps = steps(project, budget.measure);
    let start = (rules.depot?, bit(rules.depot?) | rules.end_place().map_or(0, bit));
    let (mut least, mut queue) = (BTreeMap::from([(start, 0.0)]), VecDeque::from([start]));
    while let Some((at, stopped)) = queue.pop_front() {
        let stay = network.places.get(&at).map(|place| {
            (
                (at, stopped | bit(at)),
                if budget.measure == Measure::Time { rules.stop_time(place) } else { 0.0 },
            )
        });
        let drives =
            steps.iter().filter(|step| step.0 == at).map(|&(_, to, cost)| ((to, stopped), cost));
        for (state, cost) in drives.chain(stay) {
            let total = least[&(at, stopped)] + cost;
            if total <= budget.amount + 1e-9
                && least.get(&state).is_none_or(|&known| total < known - 1e-9)
            {
                least.insert(state, total);
                queue.push_back(state);
            }
        }
    }
    let musts: u32 = places
        .iter()
        .filter(|place| place.visit == VisitRule::Must)
        .map(|place| bit(place.id))
        .sum();
    let profit = |stopped: u32| {
        places.iter().filter(|p| stopped & bit(p.id) != 0).map(|p| p.profit).sum::<f64>()
    };
    let complete = least.into_iter().filter(|&((at, stopped), _)| {
        stopped & musts == musts && (rules.end == End::Anywhere || rules.end_place() == Some(at))
    });
    let tours = complete.map(|((_, stopped), cost)| (profit(stopped), cost));
    tours.max_by(|a, b| a.0.total_cmp(&b.0).then(b.1.total_cmp(&a.1)))
}

fn steps(project: &Project, measure: Measure) -> Vec<(NodeId, NodeId, f64)> {
    let network = &project.network;
    let mut steps = Vec::new();
    for (&from, &to) in
        network.places.keys().flat_map(|a| network.places.keys().map(move |b| (a, b)))
    {
        let direct = network.direct_distance(from, to);
        let time = |length| {
            if measure == Measure::Time { project.rules.driving_time(length) } else { length }
        };
        steps.extend(direct.map(|length| (from, to, time(length))));
    }
    for road in network.roads.values().filter(|road| !road.closed) {
        let cost =
            if measure == Measure::Time { project.minutes(road) } else { network.length(road) };
        steps.push((road.from, road.to, cost));
        steps.extend((!road.one_way).then_some((road.to, road.from, cost)));
    }
    steps.retain(|step| {
        network.places.get(&step.1).is_none_or(|place| place.visit != VisitRule::Avoid)
    });
    steps
}
