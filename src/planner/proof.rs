//! Gives a batch its upper bound, and a better tour if the proof comes upon one.

use std::cmp::Ordering;

use super::{Error, checked};
use crate::model::{Batch, Measure, Plan};
use crate::routing::{Cost, Problem, Profit, Schedule};
use crate::signal::Signal;
use crate::solver::bound::{self, MAX_PLACES, Standing};
use crate::solver::shifts::{Scope, Setup};

pub struct Proof {
    pub batch: Batch,
    /// What the user should know about the bound.
    pub note: Option<String>,
}

/// What the search gets of a time limit that the proof has to fit in too. A rough bound is quick.
pub fn search_share(problem: &Problem, budget: f64) -> f64 {
    match &problem.schedule {
        Some(_) => 0.7,
        None if bound::is_too_large(problem, problem.cost_scale.budget(budget)) => 0.9,
        None => 0.1,
    }
}

/// The bound is valid whenever the proof is stopped. `observe` sees each improvement.
pub fn prove(
    problem: &Problem,
    batch: &Batch,
    signal: &Signal,
    observe: &dyn Fn(&Batch),
) -> Result<Proof, Error> {
    if batch.is_optimal() {
        return Ok(Proof { batch: batch.clone(), note: None });
    }
    if let Some(schedule) = &problem.schedule {
        return by_the_clock(problem, schedule, batch, signal, observe);
    }
    let route = route_of(problem, &batch.plan);
    let limit = problem.cost_scale.budget(batch.budget);
    let report = |standing: &Standing| {
        // A fault stays in the last standing, and is reported from there.
        if let Ok(batch) = updated(problem, batch, standing) {
            observe(&batch);
        }
    };
    let standing =
        bound::prove(problem, limit, &route, problem.route_profit(&route), signal, &report);
    let note = standing.is_cheap.then(|| {
        format!("over {MAX_PLACES} places are within reach, so the bound is only a rough one")
    });
    Ok(Proof { batch: updated(problem, batch, &standing)?, note })
}

/// The lower of a bound that knows the hours but little of the ways, and one that knows only the
/// ways.
fn by_the_clock(
    problem: &Problem,
    schedule: &Schedule,
    batch: &Batch,
    signal: &Signal,
    observe: &dyn Fn(&Batch),
) -> Result<Proof, Error> {
    let profit = whole_profit(problem, &batch.plan);
    let rough = if schedule.may_need_other_ways(&problem.project, problem.measure) {
        problem.profits.iter().sum()
    } else {
        Setup::new(problem, &schedule.ways, &schedule.shifts, batch.budget, Scope::All).bound()
    };
    // A route that the other proof comes upon has not kept the clock, so it is not taken.
    let within = |bound: Profit| {
        let standing = Standing { bound: bound.min(rough), profit, route: None, is_cheap: false };
        updated(problem, batch, &standing)
    };
    let mut proven = within(rough)?;
    observe(&proven);
    if let Some(limit) = limit_as_one_tour(problem, schedule, batch.budget)
        && !proven.is_optimal()
    {
        let report = |standing: &Standing| {
            if let Ok(batch) = within(standing.bound) {
                observe(&batch);
            }
        };
        let route = route_of(problem, &batch.plan);
        let standing = bound::prove(problem, limit, &route, profit, signal, &report);
        proven = within(standing.bound)?;
    }
    let note = "the bound leaves out most of what hours and shifts forbid, so the plan may be much nearer the best than it says";
    Ok(Proof { note: (!proven.is_optimal()).then(|| note.into()), batch: proven })
}

/// Tours from one depot and back make one tour, within their limits added up, if no detour is
/// a shortcut.
fn limit_as_one_tour(problem: &Problem, schedule: &Schedule, budget: f64) -> Option<Cost> {
    let rules = &problem.project.rules;
    let can_be_joined = problem.end == Some(problem.depot) && problem.travel().is_metric();
    if schedule.shifts.len() > 1 && !can_be_joined {
        return None;
    }
    let mut total = 0.0;
    for shift in &schedule.shifts {
        if shift.is_locked
            || shift.progress.is_some()
            || Some(shift.start) != rules.depot
            || shift.end != rules.end_place()
        {
            return None;
        }
        let own = if problem.measure == Measure::Time { shift.span() } else { shift.max_km };
        total += own.map_or(budget, |own| own.min(budget));
    }
    // Direct ways are rounded up one by one, which the proof allows for.
    Some(problem.cost_scale.budget(total))
}

fn route_of(problem: &Problem, plan: &Plan) -> Vec<usize> {
    plan.tours.iter().flat_map(|tour| problem.route(tour)).collect()
}

fn whole_profit(problem: &Problem, plan: &Plan) -> Profit {
    plan.stops()
        .into_iter()
        .filter_map(|stop| problem.index(stop))
        .map(|place| problem.profits[place])
        .sum()
}

fn updated(problem: &Problem, batch: &Batch, standing: &Standing) -> Result<Batch, Error> {
    let mut plan = batch.plan.clone();
    if let Some(route) = &standing.route {
        let found = checked(problem, problem.tour(route), batch.budget)?;
        if found.profit() > plan.profit() {
            plan = found;
        }
    }
    let mut bound = amount(problem, standing.bound, &plan);
    if let Some(known) = batch.upper_bound {
        bound = bound.min(known);
    }
    if bound < plan.profit() {
        return Err(Error::FalseBound { bound, profit: plan.profit() });
    }
    Ok(Batch { upper_bound: Some(bound), plan, ..batch.clone() })
}

/// The bound in the project's own profits.
fn amount(problem: &Problem, bound: Profit, plan: &Plan) -> f64 {
    let scale = problem.profit_scale;
    let amount = scale.amount(bound as f64);
    if !scale.exact {
        // Profits with too many digits were rounded up, and the last digit is in doubt.
        return amount * (1.0 + 1e-11) + 1e-9;
    }
    // A sum of decimals can differ in its last digit from the same sum of whole numbers.
    match bound.cmp(&whole_profit(problem, plan)) {
        Ordering::Less => amount,
        Ordering::Equal => plan.profit(),
        Ordering::Greater => amount.max(plan.profit()),
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;
    use crate::model::Measure;
    use crate::planner::skeleton::Skeleton;
    use crate::testing::{any_random_case, brute_force, example, problem, project};

    /// Starts from the poorest tour there is, and stops after so many improvements.
    fn bounds_seen(problem: &Problem, budget: f64, patience: usize) -> Vec<Batch> {
        let signal = Signal::default();
        let tour = problem.tour(&Skeleton::new(problem, budget, &signal).route).unwrap();
        let seen = Cell::new(Vec::new());
        let observe = |batch: &Batch| {
            let all = [seen.take(), vec![batch.clone()]].concat();
            if all.len() >= patience {
                signal.cancel();
            }
            seen.set(all);
        };
        let proof = prove(
            problem,
            &Batch { budget, upper_bound: None, plan: tour.into(), runs: Vec::new() },
            &signal,
            &observe,
        )
        .unwrap();
        [seen.take(), vec![proof.batch]].concat()
    }

    #[test]
    fn a_bound_is_never_below_the_optimum_and_optimal_is_said_only_where_true() {
        let (mut cases, mut proven) = (0, 0);
        for seed in 0..1400 {
            let (project, budget) = any_random_case(seed, 11);
            let Some((best, _)) = brute_force(&project, budget) else { continue };
            let patience = if seed % 8 < 2 { 1 + seed as usize % 3 } else { usize::MAX };
            let seen = bounds_seen(&problem(&project, budget.measure), budget.amount, patience);
            for batch in &seen {
                assert!(batch.upper_bound.unwrap() >= best, "seed {seed}");
                assert!(!batch.is_optimal() || batch.plan.profit() == best, "seed {seed}");
            }
            assert!(seen.is_sorted_by(|a, b| a.upper_bound >= b.upper_bound), "seed {seed}");
            if patience == usize::MAX {
                cases += 1;
                proven += usize::from(seen.last().unwrap().is_optimal());
            }
        }
        assert!(cases > 600 && 100 * proven >= 99 * cases, "{proven} of {cases}");
    }

    #[test]
    fn a_bound_below_a_checked_tour_is_reported() {
        let problem = problem(&project(&[1.0, 2.0], &[(1, 2, 1.0)]), Measure::Distance);
        let plan = problem.tour(&[1]).unwrap().into();
        let batch = Batch { budget: 2.0, upper_bound: None, plan, runs: Vec::new() };
        let standing = |bound| Standing { bound, profit: bound, route: None, is_cheap: false };
        assert_eq!(updated(&problem, &batch, &standing(3)).unwrap().upper_bound, Some(3.0));
        let fault = Error::FalseBound { bound: 2.0, profit: 3.0 };
        assert_eq!(updated(&problem, &batch, &standing(2)).err(), Some(fault));
    }

    #[test]
    fn a_saved_bound_that_the_proof_beats_is_reported() {
        let problem = problem(&project(&[1.0, 2.0], &[(1, 2, 1.0)]), Measure::Distance);
        let plan = problem.tour(&[]).unwrap().into();
        let batch = Batch { budget: 2.0, upper_bound: Some(2.0), plan, runs: Vec::new() };
        assert!(prove(&problem, &batch, &Signal::default(), &|_| ()).is_err());
    }

    #[test]
    fn the_search_gets_most_of_the_time_where_the_bound_will_be_rough() {
        // A star, in which the one place too many is 2 km out and the others 1 km.
        let last = MAX_PLACES as u64 + 2;
        let spokes: Vec<_> =
            (2..=last).map(|place| (1, place, if place == last { 2.0 } else { 1.0 })).collect();
        let problem = problem(&project(&vec![1.0; last as usize], &spokes), Measure::Distance);
        assert_eq!([3.0, 5.0].map(|budget| search_share(&problem, budget)), [0.1, 0.9]);
    }

    #[test]
    fn the_proof_alone_finds_the_optimum_that_integer_programming_found() {
        let batch =
            bounds_seen(&problem(&example(), Measure::Distance), 500.0, usize::MAX).pop().unwrap();
        assert_eq!((batch.plan.profit(), batch.upper_bound), (57.0, Some(57.0)));
    }
}
