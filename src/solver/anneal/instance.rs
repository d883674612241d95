//! The problem at one budget, cut down and renumbered for the search.

use rayon::prelude::*;

use super::legs::Legs;
use super::{END, Node, START};
use crate::model::Point;
use crate::routing::{Cost, Problem, Profit, UNREACHABLE};
use crate::signal::Signal;

/// The length of each node's list of neighbours.
pub const NEAR: usize = 10;
/// This many of them are simply the nearest.
const ALWAYS_NEAR: usize = 3;
/// How many pairs are looked at in all to choose the rest, so small instances look further.
const POOL_BUDGET: usize = 35_000;

/// A tour is a path from `START` to `END`. In a round trip both are the depot.
pub struct Instance<'a> {
    pub problem: &'a Problem,
    pub legs: Legs<'a>,
    pub sites: Vec<Site>,
    pub symmetric: bool,
    /// The node of each place, or `START` for those that are not candidates.
    nodes: Vec<Node>,
}

/// What the search asks of a node, side by side in memory.
#[derive(Clone)]
pub struct Site {
    pub profit: Profit,
    pub service: i64,
    /// Nearest first. Along one-way roads the cost is that of the cheaper direction.
    pub near: [Near; NEAR],
    pub required: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Near {
    pub cost: u32,
    pub node: Node,
}

impl<'a> Instance<'a> {
    /// Needs at least one candidate.
    pub fn new(
        problem: &'a Problem,
        mut candidates: Vec<usize>,
        budget: Cost,
        signal: &Signal,
    ) -> Self {
        let positions: Vec<Point> =
            problem.project.network.places.values().map(|place| place.at).collect();
        order_by_position(&mut candidates, &positions);
        let budget = budget.min(enough_for_all(problem, &candidates));
        let places =
            [vec![problem.depot, problem.end.unwrap_or(problem.depot)], candidates].concat();
        let mut nodes = vec![START; problem.ids.len()];
        for node in END + 1..places.len() as Node {
            nodes[places[node as usize]] = node;
        }
        let symmetric = problem.travel().is_symmetric();
        let legs = Legs::new(problem, places, budget);
        let mut instance = Self { problem, legs, sites: Vec::new(), symmetric, nodes };
        instance.sites = instance.sites(signal);
        instance
    }

    pub fn len(&self) -> usize {
        self.legs.places.len()
    }

    #[inline(always)]
    pub fn site(&self, node: Node) -> &Site {
        &self.sites[node as usize]
    }

    /// The nodes of those places that are candidates.
    pub fn nodes(&self, route: &[usize]) -> Vec<Node> {
        route.iter().map(|&place| self.nodes[place]).filter(|&node| node != START).collect()
    }

    pub fn route(&self, nodes: &[Node]) -> Vec<usize> {
        nodes.iter().map(|&node| self.legs.places[node as usize]).collect()
    }

    fn sites(&self, signal: &Signal) -> Vec<Site> {
        let problem = self.problem;
        let places = &self.legs.places;
        let pool_size = (POOL_BUDGET / places.len()).clamp(NEAR, 200);
        let pools = problem.distances.nearest(places, pool_size, signal);
        let site = |(node, pool): (usize, Vec<usize>)| {
            let place = places[node];
            let is_terminal = node as Node <= END;
            let pool: &[usize] = if signal.is_cancelled() { &[] } else { &pool };
            Site {
                profit: if is_terminal { 0 } else { problem.profits[place] },
                service: self.legs.scaled(problem.services[place]),
                near: self.choose_near(node as Node, pool),
                required: is_terminal || problem.is_must(place),
            }
        };
        pools.into_par_iter().enumerate().with_min_len(256).map(site).collect()
    }

    /// The nearest few, and then those that lie in a direction of their own, which are what leads
    /// out of a cluster.
    fn choose_near(&self, own: Node, pool: &[usize]) -> [Near; NEAR] {
        let apart = |a, b| {
            let there = self.legs.get(a, b);
            (if self.symmetric { there } else { there.min(self.legs.get(b, a)) }) as u32
        };
        let mut nodes: Vec<Node> = pool.iter().map(|&node| node as Node).collect();
        // Along roads the depot is found once, though it is two nodes; an open end is near all.
        if self.problem.end.is_none() || nodes.iter().any(|&node| node <= END) {
            nodes.extend([START, END]);
        }
        let others = nodes.into_iter().filter(|&node| node != own);
        let mut pool: Vec<Near> =
            others.map(|node| Near { cost: apart(own, node), node }).collect();
        pool.sort_unstable();
        pool.dedup();
        let mut chosen: Vec<Near> = Vec::new();
        let mut passed_over = Vec::new();
        for &near in &pool {
            let is_behind =
                |other: &Near| other.node != END && apart(other.node, near.node) < near.cost;
            let hidden =
                pool.len() > NEAR && chosen.len() >= ALWAYS_NEAR && chosen.iter().any(is_behind);
            if hidden {
                passed_over.push(near);
            } else {
                chosen.push(near);
            }
        }
        chosen.append(&mut passed_over);
        chosen.resize(NEAR, Near { cost: u32::MAX, node: START });
        chosen.sort_unstable();
        std::array::from_fn(|index| chosen[index])
    }
}

/// A budget that is sure to cover all the candidates. Capping an absurd one keeps the unit fine.
fn enough_for_all(problem: &Problem, candidates: &[usize]) -> Cost {
    let can_return = problem.end == Some(problem.depot) || problem.travel().is_symmetric();
    if !can_return || !problem.travel().is_metric() {
        return UNREACHABLE;
    }
    let trips = candidates.iter().map(|&place| problem.least_cost_with(place));
    trips.fold(0, |sum, trip| (sum + 3 * trip).min(UNREACHABLE))
}

/// Halves the places along their wider extent, again and again, so that near ones stay together.
fn order_by_position(places: &mut [usize], positions: &[Point]) {
    if places.len() <= 2 {
        return;
    }
    let extent = |axis: fn(Point) -> f64| {
        let values = places.iter().map(|&place| axis(positions[place]));
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    };
    let is_wide = extent(|at| at.x) > extent(|at| at.y);
    let along = |place: usize| if is_wide { positions[place].x } else { positions[place].y };
    places.sort_by(|&a, &b| along(a).total_cmp(&along(b)));
    let (first, second) = places.split_at_mut(places.len() / 2);
    order_by_position(first, positions);
    order_by_position(second, positions);
}
