//! The exact optimum of a tiny project, by a method that shares nothing with routing or the solvers:
//! the least cost of every state (where the tour is, where it has stopped), road by road.

use std::collections::{BTreeMap, VecDeque};

use crate::model::{Budget, Measure, NodeId, Project, VisitRule};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct State {
    at: NodeId,
    /// A bit for each place. The start and the end have theirs from the beginning.
    stopped: u32,
}

struct Step {
    from: NodeId,
    to: NodeId,
    cost: f64,
}

struct Moves<'a> {
    project: &'a Project,
    measure: Measure,
    steps: Vec<Step>,
    start: State,
}

/// The most profit and its least cost, or `None` where no tour is feasible.
pub fn brute_force(project: &Project, budget: Budget) -> Option<(f64, f64)> {
    let rules = &project.rules;
    let depot = rules.depot?;
    let end_bit = rules.end_place().map_or(0, |end| bit(project, end));
    let start = State { at: depot, stopped: bit(project, depot) | end_bit };
    let measure = budget.measure;
    let moves = Moves { project, measure, steps: steps(project, measure), start };
    let mut least = BTreeMap::from([(start, 0.0)]);
    let mut queue = VecDeque::from([start]);
    while let Some(state) = queue.pop_front() {
        for (next, cost) in moves.from(state) {
            let total = least[&state] + cost;
            let is_cheaper = least.get(&next).is_none_or(|&known| total < known - 1e-9);
            if is_cheaper && total <= budget.amount + 1e-9 {
                least.insert(next, total);
                queue.push_back(next);
            }
        }
    }
    let tours = least.into_iter().filter_map(|(state, cost)| Some((profit(project, state)?, cost)));
    tours.max_by(|a, b| a.0.total_cmp(&b.0).then(b.1.total_cmp(&a.1)))
}

/// `None` unless a tour may finish in this state.
fn profit(project: &Project, state: State) -> Option<f64> {
    if project.rules.end_place().is_some_and(|end| end != state.at) {
        return None;
    }
    let mut profit = 0.0;
    for (index, place) in project.network.places.values().enumerate() {
        if state.stopped & 1 << index != 0 {
            profit += place.profit;
        } else if place.visit == VisitRule::Must {
            return None;
        }
    }
    Some(profit)
}

/// 0 for a junction.
fn bit(project: &Project, id: NodeId) -> u32 {
    project.network.places.keys().position(|&place| place == id).map_or(0, |index| 1 << index)
}

impl Moves<'_> {
    fn from(&self, state: State) -> Vec<(State, f64)> {
        if self.project.network.metric().is_some() {
            self.direct(state)
        } else {
            self.by_road(state)
        }
    }

    /// Any node may be passed any number of times, with a stop or without.
    fn by_road(&self, state: State) -> Vec<(State, f64)> {
        let mut moves = vec![self.stop(state)];
        for step in self.steps.iter().filter(|step| step.from == state.at) {
            moves.push((State { at: step.to, ..state }, step.cost));
        }
        moves
    }

    /// Each step leads to a new stop or to the end, where the tour is over.
    fn direct(&self, state: State) -> Vec<(State, f64)> {
        let end = self.project.rules.end_place();
        let mut moves = Vec::new();
        if Some(state.at) == end && state != self.start {
            return moves;
        }
        for step in self.steps.iter().filter(|step| step.from == state.at) {
            let (stopped, stop_cost) = self.stop(State { at: step.to, ..state });
            if stopped.stopped != state.stopped || Some(step.to) == end {
                moves.push((stopped, step.cost + stop_cost));
            }
        }
        moves
    }

    fn stop(&self, state: State) -> (State, f64) {
        let cost = match self.project.network.places.get(&state.at) {
            Some(place) if self.measure == Measure::Time => self.project.rules.stop_time(place),
            _ => 0.0,
        };
        (State { stopped: state.stopped | bit(self.project, state.at), ..state }, cost)
    }
}

fn steps(project: &Project, measure: Measure) -> Vec<Step> {
    let network = &project.network;
    let by_time = measure == Measure::Time;
    let mut steps = Vec::new();
    for &from in network.places.keys() {
        for &to in network.places.keys() {
            if let Some(length) = network.direct_distance(from, to) {
                let cost = if by_time { project.direct_minutes(from, to, length) } else { length };
                steps.push(Step { from, to, cost });
            }
        }
    }
    for road in network.roads.values().filter(|road| !road.closed) {
        let cost = if by_time { project.minutes(road) } else { network.length(road) };
        steps.push(Step { from: road.from, to: road.to, cost });
        if !road.one_way {
            steps.push(Step { from: road.to, to: road.from, cost });
        }
    }
    let is_avoided =
        |id| network.places.get(&id).is_some_and(|place| place.visit == VisitRule::Avoid);
    steps.retain(|step| !is_avoided(step.to));
    steps
}
