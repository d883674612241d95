//! The runs at one budget.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use rand::{Rng as _, SeedableRng};
use rayon::prelude::*;

use super::{Error, Event, Request, checked};
use crate::model::{Batch, Measure, Plan, Run, Solver, Tour, units};
use crate::routing::Problem;
use crate::signal::Signal;
use crate::solver::iga::{self, PlaceGraph};
use crate::solver::shifts::{Scope, Setup, Visits};
use crate::solver::{Context, Outcome, Report, Rng, anneal};

/// Watchers hear of a running batch about this often.
const NEWS_INTERVAL: Duration = Duration::from_millis(40);

pub struct Runner<'a> {
    problem: &'a Problem,
    request: &'a Request,
    observe: &'a (dyn Fn(Event) + Sync),
    /// Only for the IGA, which uses it at every budget.
    places: Option<PlaceGraph<'a>>,
}

struct Timed {
    outcome: Outcome<Plan>,
    took: Duration,
}

/// What watchers have been told of the batch so far.
struct News {
    next: Instant,
    done: Vec<f64>,
    profit: f64,
}

impl<'a> Runner<'a> {
    pub fn new(
        problem: &'a Problem,
        request: &'a Request,
        observe: &'a (dyn Fn(Event) + Sync),
    ) -> Self {
        let places = (request.search.solver == Solver::Iga).then(|| PlaceGraph::new(problem));
        Self { problem, request, observe, places }
    }

    /// `least` keeps the must-visits within the budget.
    pub fn batch(
        &self,
        index: usize,
        least: &Visits,
        seeds: &[&Plan],
        signal: &Signal,
    ) -> Result<Batch, Error> {
        let problem = self.problem;
        let search = self.request.search;
        let budget = self.request.budgets[index];
        let limit = problem.cost_scale.budget(budget);
        let tours: Vec<Tour> = seeds.iter().flat_map(|plan| plan.tours.clone()).collect();
        let outcomes = if let Some(schedule) = &problem.schedule {
            let setup = Setup::new(problem, &schedule.ways, &schedule.shifts, budget, Scope::All);
            let mut starts: Vec<Visits> = seeds.iter().map(|plan| problem.visits(plan)).collect();
            starts.push(least.clone());
            self.runs(index, 1, signal, |context| setup.run(search.effort, &starts, context))
        } else if let Some(places) = &self.places {
            let lanes = rayon::current_num_threads();
            self.runs(index, lanes, signal, |context| {
                iga::run(places, limit, search.iga, &tours, context)
            })
        } else {
            let routes: Vec<_> = tours.iter().map(|seed| problem.route(seed)).collect();
            let annealer = anneal::Annealer::new(problem, limit, &least[0], signal);
            // A run of `anneal` fills all cores, so under a time limit the runs take turns.
            self.runs(index, 1, signal, |context| annealer.run(search.effort, &routes, context))
        };
        let mut best =
            seeds.first().and_then(|&seed| checked(problem, Some(seed.clone()), budget).ok());
        // Plans by the clock are told apart by their time.
        let measure = if problem.schedule.is_some() { Measure::Time } else { problem.measure };
        let mut runs = Vec::new();
        for Timed { outcome: Outcome { tour, convergence }, took } in outcomes {
            let plan = checked(problem, tour, budget)?;
            let seconds = self.request.is_timed.then(|| units::round(took.as_secs_f64(), 4));
            runs.push(Run { profit: plan.profit(), length: plan.length(), seconds, convergence });
            if best.as_ref().is_none_or(|best| !best.beats(&plan, measure)) {
                best = Some(plan);
            }
        }
        let plan = best.ok_or_else(|| Error::Faulty("there is none".into()))?;
        Ok(Batch { budget, upper_bound: None, plan, runs })
    }

    /// The first run always starts, so that even a batch that is stopped at once has a tour.
    fn runs<Found: Into<Plan> + Send>(
        &self,
        index: usize,
        lanes: usize,
        signal: &Signal,
        solve: impl Fn(Context<Found>) -> Outcome<Found> + Sync,
    ) -> Vec<Timed> {
        let count = self.request.search.run_count();
        let budget = self.request.budgets[index];
        let news = Mutex::new(News { next: Instant::now(), done: vec![0.0; count], profit: -1.0 });
        let one = |run: usize, signal: Signal| {
            if run > 0 && signal.is_cancelled() {
                return None;
            }
            let rng = stream(self.request.search.seed, budget, run);
            let report = &|report: Report<Found>| self.pass_on(&news, index, run, report);
            let started = Instant::now();
            // A lone run would stay on this thread, and wait for the pool in every generation.
            let Outcome { tour, convergence } =
                rayon::scope(|_| solve(Context { rng, signal, report }));
            let outcome = Outcome { tour: tour.map(Into::into), convergence };
            Some(Timed { outcome, took: started.elapsed() })
        };
        if signal.time_left().is_none() {
            return (0..count)
                .into_par_iter()
                .with_max_len(1)
                .filter_map(|run| one(run, signal.clone()))
                .collect();
        }
        let mut outcomes = Vec::new();
        for first in (0..count).step_by(lanes) {
            if first > 0 && signal.is_raised() {
                break;
            }
            let waves_left = (count - first).div_ceil(lanes);
            let slice = signal.share(1.0 / waves_left as f64);
            let wave = (first..count.min(first + lanes)).into_par_iter();
            outcomes.par_extend(wave.filter_map(|run| one(run, slice.clone())));
        }
        outcomes
    }

    fn pass_on(
        &self,
        news: &Mutex<News>,
        index: usize,
        run: usize,
        report: Report<impl Into<Plan>>,
    ) {
        let mut news = news.lock().unwrap_or_else(PoisonError::into_inner);
        news.done[run] = report.done;
        let is_due = Instant::now() >= news.next;
        let budget = self.request.budgets[index];
        if self.request.watched && (is_due || report.done >= 1.0) {
            (self.observe)(Event::Generation {
                budget,
                run,
                convergence: report.convergence.clone(),
            });
        }
        if !is_due {
            return;
        }
        let share = news.done.iter().sum::<f64>() / news.done.len() as f64;
        (self.observe)(Event::Progress((index as f64 + share) / self.request.budgets.len() as f64));
        let started = Instant::now();
        let profit = report.convergence.last().map_or(0.0, |&(_, best, _)| best);
        if self.request.watched
            && profit > news.profit
            && let Ok(plan) = checked(self.problem, (report.best)(), budget)
        {
            news.profit = profit;
            (self.observe)(Event::Improved { budget, plan });
        }
        // Expanding a tour across a continent is slow enough to hold up the search.
        news.next = Instant::now() + NEWS_INTERVAL.max(started.elapsed() * 10);
    }
}

/// A run's random numbers depend on the seed, the budget and its number, and on nothing else.
fn stream(seed: u64, budget: f64, run: usize) -> Rng {
    let mix = |state: u64, value: u64| Rng::seed_from_u64(state).next_u64() ^ value;
    Rng::seed_from_u64(mix(mix(seed, budget.to_bits()), run as u64))
}
