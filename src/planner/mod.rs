//! Batches and sweeps: runs in parallel, reuse of tours, progress. Every result passes the checker.

mod batch;
pub mod by_hand;
mod clash;
pub mod days;
#[cfg(feature = "gui")]
pub mod flaws;
mod proof;
mod skeleton;
#[cfg(test)]
mod tests;
pub mod why_not;

use std::sync::Arc;
use std::time::Duration;

use self::batch::Runner;
pub use self::proof::prove;
use self::skeleton::Skeleton;
pub use self::skeleton::Unsolved;
use crate::check;
use crate::model::{Batch, Convergence, Plan, Search, Solver, units};
use crate::routing::Problem;
use crate::signal::Signal;
use crate::solver::iga;

/// How many tours of smaller budgets are offered to each run.
const SEEDS: usize = 3;

#[derive(Debug, Clone, Default)]
pub struct Request {
    /// Rising.
    pub budgets: Vec<f64>,
    pub search: Search,
    /// For each budget, in place of a fixed effort.
    pub time_limit: Option<Duration>,
    /// Time that is already gone from the first budget's limit.
    pub time_used: Duration,
    /// Plans to start from. An edit may have broken them.
    pub seeds: Vec<Plan>,
    /// Whether anyone watches [`Event::Improved`] and [`Event::Generation`].
    pub watched: bool,
    /// Follow each search with an upper bound.
    pub prove: bool,
    /// Note how long each run takes.
    pub is_timed: bool,
}

#[derive(Debug, Clone)]
pub enum Event {
    /// The share of the whole sweep that is done.
    Progress(f64),
    Improved {
        budget: f64,
        plan: Plan,
    },
    Generation {
        budget: f64,
        run: usize,
        convergence: Convergence,
    },
    Solved(Arc<Batch>),
    Unsolved(Unsolved),
}

/// Budgets that were never started, because of Stop, are in neither list.
#[derive(Debug, Default)]
pub struct Sweep {
    pub batches: Vec<Arc<Batch>>,
    pub unsolved: Vec<Unsolved>,
    /// What the user should know about the bounds.
    pub notes: Vec<String>,
}

#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("the IGA cannot honour {0}; use the anneal solver, which can")]
    Refused(String),
    #[error("{0}")]
    Settings(String),
    #[error(transparent)]
    Damaged(crate::streets::Damaged),
    #[error("a solver gave a wrong tour ({0}); this is a fault in Tourwright, please report it")]
    Faulty(String),
    #[error(
        "a bound of {bound} is below a tour that earns {profit}; this is a fault in Tourwright, please report it"
    )]
    FalseBound { bound: f64, profit: f64 },
}

/// Solves the budgets in turn. With reuse, profit never falls as the budget rises.
pub fn sweep(
    problem: &Problem,
    request: &Request,
    signal: &Signal,
    observe: &(dyn Fn(Event) + Sync),
) -> Result<Sweep, Error> {
    request.search.validate().map_err(Error::Settings)?;
    let refusals = iga::refusals(problem);
    if request.search.solver == Solver::Iga && !refusals.is_empty() {
        return Err(Error::Refused(units::list(refusals)));
    }
    let runner = Runner::new(problem, request, observe);
    let mut skeleton = None;
    let mut sweep = Sweep::default();
    for (index, &budget) in request.budgets.iter().enumerate() {
        if index > 0 && signal.is_cancelled() {
            break;
        }
        let used = if index == 0 { request.time_used } else { Duration::ZERO };
        let signal = match request.time_limit {
            Some(limit) => signal.within(limit.saturating_sub(used)),
            None => signal.clone(),
        };
        let seeds = seeds(request, &sweep.batches);
        let least = match &problem.schedule {
            Some(schedule) => clash::least_plan(problem, schedule, budget, &seeds, &signal),
            None => {
                let skeleton =
                    skeleton.get_or_insert_with(|| Skeleton::new(problem, budget, &signal));
                skeleton
                    .shortfall(problem, budget)
                    .map_or_else(|| Ok(vec![skeleton.route.clone()]), Err)
            }
        };
        let least = match least {
            Ok(least) => least,
            Err(unsolved) => {
                observe(Event::Unsolved(unsolved.clone()));
                sweep.unsolved.push(unsolved);
                continue;
            }
        };

        let search_signal = if request.prove {
            signal.share(proof::search_share(problem, budget))
        } else {
            signal.clone()
        };
        let mut batch = runner.batch(index, &least, &seeds, &search_signal)?;
        if request.prove {
            let proof = prove(problem, &batch, &signal, &|_| ())?;
            if let Some(note) = proof.note
                && !sweep.notes.contains(&note)
            {
                sweep.notes.push(note);
            }
            batch = proof.batch;
        }
        let batch = Arc::new(batch);
        observe(Event::Solved(batch.clone()));
        sweep.batches.push(batch);
    }
    Ok(sweep)
}

/// The plans of the latest budgets if they are reused, and then those of the request.
fn seeds<'a>(request: &'a Request, earlier: &'a [Arc<Batch>]) -> Vec<&'a Plan> {
    let mut plans = Vec::new();
    if request.search.reuse {
        plans.extend(earlier.iter().rev().take(SEEDS).map(|batch| &batch.plan));
    }
    plans.extend(&request.seeds);
    plans
}

/// The one door through which a solver's tour reaches anyone.
fn checked(problem: &Problem, found: Option<impl Into<Plan>>, budget: f64) -> Result<Plan, Error> {
    let fault = |what: String| match problem.project.network.open_map().map(|map| map.soundness()) {
        Some(Err(damaged)) => Error::Damaged(damaged),
        _ => Error::Faulty(what),
    };
    let mut plan: Plan = found.ok_or_else(|| fault("it cannot be driven".into()))?.into();
    // What a search hands in gets none of the allowance that a hand has.
    for tour in &mut plan.tours {
        tour.by_hand = false;
    }
    match check::plan_violations(&problem.project, &plan, problem.measure.of(budget)).first() {
        Some(violation) => Err(fault(violation.to_string())),
        None => Ok(plan),
    }
}
