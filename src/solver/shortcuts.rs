//! The cheapest route through the must-visits, where a way through other places can be a shortcut.
//!
//! Each leg takes its own shortest way, which gives a lower bound. A place can be entered only
//! once, so where two legs want the same one, the search branches on which may have it.

use super::exact::Subsets;
use super::insertion::insert_in_turn;
use crate::routing::{Cost, Problem, UNREACHABLE};
use crate::signal::Signal;

/// The search gives up after looking at this many costs, in a second or two.
const MAX_EFFORT: usize = 200_000_000;

pub struct Cheapest {
    pub route: Vec<usize>,
    /// No route costs less. It is the route's own cost if the search was complete.
    pub least: Cost,
}

/// A branch's decision on one place, for the leg that leaves `origin`.
#[derive(Clone, Copy)]
enum Claim {
    Granted { place: usize, origin: usize },
    Denied { place: usize, origin: usize },
}

/// The shortest ways from one origin, by place.
struct Ways {
    /// Up to the arrival.
    costs: Vec<Cost>,
    parents: Vec<usize>,
}

/// A stop of a relaxed route, and the origin of the leg that it lies on.
struct Stop {
    place: usize,
    origin: usize,
}

/// A route that may enter a place more than once.
struct Relaxed {
    stops: Vec<Stop>,
    cost: Cost,
    /// The must-visits are in the best order, so the cost is a lower bound for the branch.
    is_bound: bool,
}

struct Shortcuts<'a> {
    problem: &'a Problem,
    /// The must-visits alone, in the order that was best without shortcuts.
    plain: &'a [usize],
    /// The other places that a cheaper route could stop at.
    passable: Vec<usize>,
    signal: &'a Signal,
    effort: usize,
}

/// Improves on `plain`, a route through the must-visits alone.
pub fn cheapest(problem: &Problem, plain: &[usize], signal: &Signal) -> Cheapest {
    let mut route = plain.to_vec();
    let mut cost = problem.route_cost(plain);
    let mut passable = problem.candidates(cost - 1);
    passable.retain(|&place| !problem.is_must(place));
    let mut search = Shortcuts { problem, plain, passable, signal, effort: 0 };
    let mut root_bound = None;
    let mut open = vec![Vec::new()];
    while let Some(claims) = open.pop() {
        let Some(relaxed) = search.relax(&claims) else {
            return Cheapest { route, least: root_bound.unwrap_or(0) };
        };
        if claims.is_empty() && relaxed.is_bound {
            root_bound = Some(relaxed.cost);
        }
        if relaxed.cost >= cost {
            continue;
        }
        let candidate = relaxed.without_repeats();
        if problem.route_cost(&candidate) < cost {
            cost = problem.route_cost(&candidate);
            route = candidate;
        }
        if let Some(&Stop { place, origin }) = relaxed.first_contested() {
            for claim in [Claim::Denied { place, origin }, Claim::Granted { place, origin }] {
                open.push([&claims[..], &[claim]].concat());
            }
        }
    }
    Cheapest { route, least: if root_bound.is_some() { cost } else { 0 } }
}

impl Shortcuts<'_> {
    /// `None` once effort or time is used up.
    fn relax(&mut self, claims: &[Claim]) -> Option<Relaxed> {
        let problem = self.problem;
        if !claims.is_empty() && self.signal.is_raised() {
            return None;
        }
        let from_depot = self.ways_from(problem.depot, claims)?;
        let mut from_musts = Vec::new();
        for &must in &problem.musts {
            from_musts.push(self.ways_from(must, claims)?);
        }
        let ways = |origin: usize| match problem.musts.binary_search(&origin) {
            Ok(position) => &from_musts[position],
            Err(_) => &from_depot,
        };
        let leg = |from: usize, to: usize| ways(from).costs[to];

        let subsets = Subsets::with_legs(problem, &problem.musts, leg);
        let order = match &subsets {
            Some(subsets) => {
                self.effort += subsets.effort();
                subsets.through_all().unwrap_or_else(|| self.plain.to_vec())
            }
            None => {
                let inserted = insert_in_turn(problem, leg, self.signal);
                let cost = |order: &Vec<usize>| problem.route_cost_by(order, leg);
                std::cmp::min_by_key(self.plain.to_vec(), inserted, cost)
            }
        };

        let mut stops = Vec::new();
        let mut origin = problem.depot;
        for &target in order.iter().chain(&problem.end) {
            let passed = ways(origin).between(origin, target);
            stops.extend(passed.into_iter().map(|place| Stop { place, origin }));
            if Some(target) != problem.end {
                stops.push(Stop { place: target, origin });
            }
            origin = target;
        }
        let cost = problem.route_cost_by(&order, leg);
        Some(Relaxed { stops, cost, is_bound: subsets.is_some() })
    }

    /// Dijkstra's search on the complete graph, as far as the must-visits and the end.
    fn ways_from(&mut self, origin: usize, claims: &[Claim]) -> Option<Ways> {
        let problem = self.problem;
        let targets: Vec<usize> = problem.musts.iter().copied().chain(problem.end).collect();
        let mut open = self.passable.clone();
        open.retain(|&place| !claims.iter().any(|claim| claim.bars(place, origin)));
        let mut costs = vec![UNREACHABLE; problem.ids.len()];
        let mut parents = vec![origin; problem.ids.len()];
        self.effort += problem.ids.len() + claims.len() * self.passable.len();
        let mut via = origin;
        let mut departure = 0;
        while targets.iter().any(|&target| costs[target] > departure) {
            self.effort += open.len() + targets.len();
            if self.effort > MAX_EFFORT || self.signal.is_cancelled() {
                return None;
            }
            for &to in open.iter().chain(&targets) {
                let arrival = departure + problem.cost(via, to);
                if arrival < costs[to] {
                    costs[to] = arrival;
                    parents[to] = via;
                }
            }
            let leaving = |place: usize| costs[place] + problem.services[place];
            let Some(nearest) = (0..open.len()).min_by_key(|&index| leaving(open[index])) else {
                break;
            };
            via = open.swap_remove(nearest);
            departure = leaving(via);
        }
        Some(Ways { costs, parents })
    }
}

impl Claim {
    /// Whether the leg that leaves `from` has to keep out of `stop`.
    fn bars(self, stop: usize, from: usize) -> bool {
        match self {
            Self::Granted { place, origin } => place == stop && origin != from,
            Self::Denied { place, origin } => place == stop && origin == from,
        }
    }
}

impl Ways {
    /// The places passed, in order.
    fn between(&self, origin: usize, target: usize) -> Vec<usize> {
        let mut passed = Vec::new();
        let mut place = self.parents[target];
        while place != origin {
            passed.push(place);
            place = self.parents[place];
        }
        passed.reverse();
        passed
    }
}

impl Relaxed {
    /// The first stop at a place that is entered again.
    fn first_contested(&self) -> Option<&Stop> {
        let count = |place: usize| self.stops.iter().filter(|stop| stop.place == place).count();
        self.stops.iter().find(|stop| count(stop.place) > 1)
    }

    fn without_repeats(&self) -> Vec<usize> {
        let mut route = Vec::new();
        for stop in &self.stops {
            if !route.contains(&stop.place) {
                route.push(stop.place);
            }
        }
        route
    }
}
