//! The default search: a population of tours is annealed against a priced budget, and its members
//! take over each other's better parts. `docs/anneal.md` gives the reasons.

mod exchange;
mod graft;
mod grow;
mod instance;
mod kick;
mod legs;
mod path;
mod population;
mod price;
mod reorder;
#[cfg(test)]
mod tests;
mod walker;

use self::instance::Instance;
use self::population::Population;
use self::walker::Walker;
use super::exact::Subsets;
use super::trace::Trace;
use super::{Context, Outcome, Report};
use crate::model::Effort;
use crate::routing::{Cost, Problem};
use crate::signal::Signal;

/// An index into an [`Instance`].
type Node = u32;
const START: Node = 0;
const END: Node = 1;

/// What all runs at one budget share.
pub enum Annealer<'a> {
    /// So few places are in reach that every subset was tried.
    Solved {
        problem: &'a Problem,
        route: Vec<usize>,
    },
    Open {
        instance: Instance<'a>,
        skeleton: Vec<usize>,
    },
}

impl<'a> Annealer<'a> {
    /// `skeleton` is a route through the must-visits that fits the budget.
    pub fn new(problem: &'a Problem, budget: Cost, skeleton: &[usize], signal: &Signal) -> Self {
        let candidates = problem.candidates(budget);
        let Some(subsets) = Subsets::new(problem, &candidates) else {
            return Self::over(problem, candidates, budget, skeleton, signal);
        };
        let route = subsets.best_within(budget).unwrap_or_else(|| skeleton.to_vec());
        Self::Solved { problem, route }
    }

    /// Searches among these places only.
    pub fn over(
        problem: &'a Problem,
        places: Vec<usize>,
        budget: Cost,
        skeleton: &[usize],
        signal: &Signal,
    ) -> Self {
        let instance = Instance::new(problem, places, budget, signal);
        Self::Open { instance, skeleton: skeleton.to_vec() }
    }

    /// One run. `seeds` are earlier routes, best first; they need not be feasible.
    pub fn run(&self, effort: Effort, seeds: &[Vec<usize>], context: Context) -> Outcome {
        let Context { rng, signal, report } = context;
        let (instance, skeleton) = match self {
            Self::Open { instance, skeleton } => (instance, skeleton),
            Self::Solved { problem, route } => {
                let tour = problem.tour(route);
                let convergence = tour.iter().map(|tour| (0, tour.profit, tour.profit)).collect();
                return Outcome { tour, convergence };
            }
        };
        let mut population = Population::new(instance, skeleton, seeds, effort, rng, &signal);
        let tour = |population: &Population| {
            instance.problem.tour(&population.best_route().unwrap_or_else(|| skeleton.clone()))
        };
        let mut trace = Trace::default();
        for generation in 0.. {
            let (best, mean) = population.profits();
            trace.record(generation, best, mean);
            let done = population.progress();
            report(Report { done, convergence: &trace.points, best: &|| tour(&population) });
            if done >= 1.0 || signal.is_raised() {
                break;
            }
            population.advance(done);
        }
        population.polish();
        Outcome { tour: tour(&population), convergence: trace.points }
    }
}
