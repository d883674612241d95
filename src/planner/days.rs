//! What another day would bring, and what one day less would cost.

use super::{Request, sweep};
use crate::model::{Budget, Effort, Plan, Project, Search};
use crate::routing::Problem;
use crate::signal::{Cancelled, Signal};

const DAYS_EITHER_WAY: usize = 4;
const EXTRA_DAYS: usize = 2;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DaysProfit {
    /// Shifts, where the project lists its own.
    pub days: usize,
    /// `None` where the must-visits need more days.
    pub profit: Option<f64>,
}

/// Quick searches that start from `plan`, which is the problem's own, and then from each other.
pub fn profit_by_days(
    problem: &Problem,
    plan: &Plan,
    budget: f64,
    signal: &Signal,
) -> Result<Vec<DaysProfit>, Cancelled> {
    let project = &problem.project;
    let own = project.day_count();
    let mut points = vec![DaysProfit { days: own, profit: Some(plan.profit()) }];
    let fewer: Vec<usize> = (own.saturating_sub(DAYS_EITHER_WAY).max(1)..own).rev().collect();
    let more: Vec<usize> = (own + 1..=own + EXTRA_DAYS).collect();
    for counts in [fewer, more] {
        let mut seed = plan.clone();
        for days in counts {
            let Some(changed) = project.with_days(days) else { break };
            let found = plan_quickly(&changed, problem, &seed, problem.measure.of(budget), signal);
            signal.go_on()?;
            points.push(DaysProfit { days, profit: found.as_ref().map(Plan::profit) });
            seed = found.unwrap_or(seed);
        }
    }
    points.sort_by_key(|point| point.days);
    Ok(points)
}

fn plan_quickly(
    project: &Project,
    like: &Problem,
    seed: &Plan,
    budget: Budget,
    signal: &Signal,
) -> Option<Plan> {
    let problem = Problem::new(project, budget.measure, Some(like), signal).ok()?;
    let search = Search { effort: Effort::Quick, ..Search::default() };
    let request = Request {
        budgets: vec![budget.amount],
        search,
        seeds: vec![seed.clone()],
        ..Request::default()
    };
    let swept = sweep(&problem, &request, signal, &|_| ()).ok()?;
    Some(swept.batches.first()?.plan.clone())
}
