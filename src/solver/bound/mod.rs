//! Upper bounds by branch and cut. The LP solver only proposes: each bound is computed again here
//! from its multipliers, by weak duality with a margin for rounding, so its errors can make a bound
//! weaker but never wrong. `docs/bounds.md` has the formulation.

mod branch;
mod certificate;
mod cheap;
mod cuts;
mod flow;
mod lp;
mod model;
mod variables;

use std::collections::BinaryHeap;

use rayon::prelude::*;

use self::branch::{Branch, Step};
use self::model::Model;
use crate::routing::{Cost, Problem, Profit};
use crate::signal::Signal;

/// With more places in reach than this, only the cheap bound is computed.
pub const MAX_PLACES: usize = 1200;

/// Without a time limit, proving stops after LPs with this many entries in all.
const DEFAULT_EFFORT: usize = 100_000_000;

/// Fixed, so that the result does not depend on the number of threads.
const BRANCHES_AT_ONCE: usize = 4;

/// How far a proof has come. Profits include those of the start and the end.
#[derive(Debug, Clone)]
pub struct Standing {
    pub bound: Profit,
    pub profit: Profit,
    /// A route with that profit, if it is better than the one given.
    pub route: Option<Vec<usize>>,
    pub is_cheap: bool,
}

/// Whether this budget reaches so many places that it gets only the cheap bound.
pub fn is_too_large(problem: &Problem, budget: Cost) -> bool {
    problem.candidates(budget + slack(problem, budget)).len() > MAX_PLACES
}

/// Legs are rounded up, each road by less than a tick, so the bound has to allow a little more.
fn slack(problem: &Problem, budget: Cost) -> Cost {
    let roads = problem.travel().graph().map_or(problem.ids.len(), |graph| graph.ids.len());
    2 * roads as Cost + problem.travel().coarse_rounding(budget)
}

/// `route` is within the budget, and earns `profit`.
pub fn prove(
    problem: &Problem,
    budget: Cost,
    route: &[usize],
    profit: Profit,
    signal: &Signal,
    report: &dyn Fn(&Standing),
) -> Standing {
    let slack = slack(problem, budget);
    let places = problem.candidates(budget + slack);
    let bound = cheap::knapsack(problem, &places, budget + slack);
    let mut standing = Standing {
        bound,
        profit,
        route: None,
        is_cheap: places.len() > MAX_PLACES && bound > profit,
    };
    report(&standing);
    if standing.is_cheap || bound <= profit || signal.is_raised() {
        return standing;
    }
    let model = Model::new(problem, &places, budget, slack);
    // The most that tours may earn which can be neither excluded nor driven.
    let mut floor = 0;
    // The model's rings have three nodes or more, so shorter tours are tried here.
    for &place in &places {
        floor = floor.max(standing.consider(&model, &[place]));
    }
    floor = floor.max(standing.consider(&model, &[]));

    let mut open = BinaryHeap::from([Branch::root(&model, route, bound)]);
    let mut effort = 0;
    let is_timed = signal.time_left().is_some();
    while !open.is_empty() && !signal.is_raised() && (is_timed || effort < DEFAULT_EFFORT) {
        let to_beat = standing.profit;
        let bound_before = standing.bound;
        let highest: Vec<Branch> =
            std::iter::from_fn(|| open.pop()).take(BRANCHES_AT_ONCE).collect();
        let steps: Vec<Step> =
            highest.into_par_iter().map(|branch| branch.step(&model, to_beat, signal)).collect();
        for step in steps {
            for route in &step.routes {
                floor = floor.max(standing.consider(&model, route));
            }
            floor = floor.max(step.abandoned);
            effort += step.effort;
            open.extend(step.branches);
        }
        // No tour outside the open branches earns more than this.
        let closed = standing.profit.max(floor);
        open.retain(|branch| branch.bound > closed);
        standing.bound = standing.bound.min(open.peek().map_or(closed, |branch| branch.bound));
        if standing.bound != bound_before || standing.profit != to_beat {
            report(&standing);
        }
    }
    standing
}

impl Standing {
    /// Keeps the route if it is feasible and better. Gives its profit if it may be feasible.
    fn consider(&mut self, model: &Model, route: &[usize]) -> Profit {
        let problem = model.problem;
        let backward: Vec<usize> = route.iter().rev().copied().collect();
        let route = std::cmp::min_by_key(route, &backward[..], |route| problem.route_cost(route));
        let cost = problem.route_cost(route);
        let has_musts = problem.musts.iter().all(|must| route.contains(must));
        if cost > model.budget + model.slack || !has_musts {
            return 0;
        }
        let profit = problem.route_profit(route);
        if cost <= model.budget && profit > self.profit {
            self.profit = profit;
            self.route = Some(route.to_vec());
        }
        profit
    }
}
