//! The least that any tour has to do: reach the end by way of the must-visits.

use rand::SeedableRng;

use crate::model::{Effort, Measure, NodeId, Project};
use crate::routing::{Cost, Problem, UNREACHABLE};
use crate::signal::Signal;
use crate::solver::exact::Subsets;
use crate::solver::{Context, Rng, anneal};

pub struct Skeleton {
    pub route: Vec<usize>,
    cost: Cost,
    /// No route is cheaper.
    is_least: bool,
}

/// A budget at which no tour was found.
#[derive(Debug, Clone, PartialEq)]
pub struct Unsolved {
    pub budget: f64,
    /// The must-visits, or the end, that are the cause.
    pub places: Vec<NodeId>,
    /// A budget that would do, if any would.
    pub needed: Option<f64>,
    /// That there is no tour is proven.
    pub impossible: bool,
}

impl Skeleton {
    /// Works no harder than it must to fit `budget`.
    pub fn new(problem: &Problem, budget: f64, signal: &Signal) -> Self {
        if let Some(subsets) = Subsets::new(problem, &problem.musts) {
            let route = subsets.through_all().unwrap_or_else(|| problem.musts.clone());
            return Self {
                cost: problem.route_cost(&route),
                route,
                is_least: problem.travel().is_metric(),
            };
        }
        let mut route = insert_in_turn(problem, signal);
        let cost = problem.route_cost(&route);
        if (problem.cost_scale.budget(budget) + 1..UNREACHABLE).contains(&cost) {
            // The slack covers the search's own rounding.
            let search =
                anneal::Annealer::over(problem, problem.musts.clone(), 2 * cost, &route, signal);
            let context =
                Context { rng: Rng::seed_from_u64(0), signal: signal.share(0.5), report: &|_| () };
            if let Some(tour) = search.run(Effort::Normal, &[], context).tour {
                let mut shorter = problem.route(&tour);
                shorter.retain(|place| problem.musts.binary_search(place).is_ok());
                route = std::cmp::min_by_key(route, shorter, |route| problem.route_cost(route));
            }
        }
        Self { cost: problem.route_cost(&route), route, is_least: false }
    }

    pub fn shortfall(&self, problem: &Problem, budget: f64) -> Option<Unsolved> {
        let limit = problem.cost_scale.budget(budget);
        if self.cost <= limit {
            return None;
        }
        let bar = if self.cost == UNREACHABLE { UNREACHABLE - 1 } else { limit };
        let too_far = |place: &usize| problem.least_cost_with(*place) > bar;
        let alone: Vec<usize> = match problem.end.filter(too_far) {
            Some(end) => vec![end],
            None => problem.musts.iter().copied().filter(too_far).collect(),
        };
        let together =
            problem.musts.iter().copied().chain(problem.end.filter(|_| problem.musts.is_empty()));
        let causes = if alone.is_empty() { together.collect() } else { alone.clone() };
        let steps = if problem.measure == Measure::Time { 1.0 } else { 1000.0 };
        let rounded = (problem.cost_scale.amount(self.cost) * steps).floor();
        let enough = [rounded / steps, (rounded + 1.0) / steps].into_iter();
        Some(Unsolved {
            budget,
            places: causes.into_iter().map(|place| problem.ids[place]).collect(),
            needed: enough
                .filter(|_| self.cost < UNREACHABLE)
                .find(|&b| problem.cost_scale.budget(b) >= self.cost),
            impossible: self.is_least || !alone.is_empty(),
        })
    }
}

/// Puts each must-visit where it adds least. Along one-way roads that finds an order if there is one.
fn insert_in_turn(problem: &Problem, signal: &Signal) -> Vec<usize> {
    let (mut route, mut legs) = (Vec::new(), vec![problem.cost_to_end(problem.depot)]);
    for &place in &problem.musts {
        let around = |gap: usize| {
            let before = if gap == 0 { problem.depot } else { route[gap - 1] };
            let leaving = route
                .get(gap)
                .map_or_else(|| problem.cost_to_end(place), |&to| problem.cost(place, to));
            [problem.cost(before, place), leaving]
        };
        let first_gap = if signal.is_cancelled() { route.len() } else { 0 };
        let gap = (first_gap..legs.len())
            .min_by_key(|&gap| around(gap).iter().sum::<Cost>() - legs[gap])
            .unwrap_or(0);
        legs.splice(gap..=gap, around(gap));
        route.insert(gap, place);
    }
    route
}

impl Unsolved {
    pub fn explain(&self, project: &Project, measure: Measure) -> String {
        let show = |amount| measure.show(amount, project.network.space);
        let (budget, places) = (show(self.budget), project.network.names(&self.places));
        let verdict = if self.impossible {
            format!("a tour within {budget} is impossible")
        } else {
            format!("no tour within {budget} was found")
        };
        match self.needed {
            Some(needed) => format!(
                "{verdict}: it has to take in {places}; a budget of {} would do",
                show(needed)
            ),
            None => format!("{verdict}: no open roads take a tour to its end by way of {places}"),
        }
    }
}
