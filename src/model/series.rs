//! Results: the batches of runs that found a plan, and series of batches.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Measure, Plan, Project, Search, SeriesId, is_default, units};

/// What one seeded search reached.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Run {
    pub profit: f64,
    pub length: f64,
    /// Only where it was asked for, as it differs each time.
    #[serde(default, skip_serializing_if = "is_default")]
    pub seconds: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub convergence: Convergence,
}

/// The generation, its best profit and its mean profit. Long runs are thinned.
pub type Convergence = Vec<(u32, f64, f64)>;

/// The runs at one budget, and their best plan.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Batch {
    pub budget: f64,
    /// No tour within the budget earns more. Dropped by any edit that could make it untrue.
    #[serde(default, skip_serializing_if = "is_default")]
    pub upper_bound: Option<f64>,
    pub plan: Plan,
    pub runs: Vec<Run>,
}

/// One sweep's results with the settings that made them.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Series {
    pub id: SeriesId,
    pub name: String,
    #[serde(default, skip_serializing_if = "is_default")]
    pub hidden: bool,
    /// The network or the rules changed after it was solved.
    #[serde(default, skip_serializing_if = "is_default")]
    pub outdated: bool,
    /// Holds the latest single solve, and gives way to the next.
    #[serde(default, skip_serializing_if = "is_default")]
    pub latest: bool,
    pub measure: Measure,
    /// What was asked for. A budget has no batch where it was stopped or has no feasible tour.
    pub budgets: Vec<f64>,
    pub search: Search,
    /// By rising budget.
    pub batches: Vec<Arc<Batch>>,
}

/// The profits of a batch's runs.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Spread {
    pub mean: f64,
    pub best: f64,
    pub worst: f64,
    /// The sample's standard deviation, which one run does not have.
    pub deviation: Option<f64>,
}

impl Batch {
    pub fn is_optimal(&self) -> bool {
        self.upper_bound.is_some_and(|bound| bound <= self.plan.profit())
    }

    /// "Optimal" or "No tour beats 110", where there is a bound.
    pub fn verdict(&self, project: &Project) -> Option<String> {
        let locks = if project.lock_count() > 0 { " under the locks" } else { "" };
        let bound = self.upper_bound?;
        if self.is_optimal() {
            return Some(format!("Optimal{locks}"));
        }
        // Rounded down, it would claim more than is proven.
        let shown = (units::tidy(bound * 1000.0)).ceil() / 1000.0;
        let what = if self.plan.tours.len() == 1 { "tour" } else { "plan" };
        Some(format!("No {what} beats {shown}{locks}"))
    }

    /// The runs' profits, rising. Never empty.
    pub fn profits(&self) -> Vec<f64> {
        if self.runs.is_empty() {
            return vec![self.plan.profit()];
        }
        let mut profits: Vec<f64> = self.runs.iter().map(|run| run.profit).collect();
        profits.sort_by(f64::total_cmp);
        profits
    }

    pub fn spread(&self) -> Spread {
        let profits = self.profits();
        let mean = profits.iter().sum::<f64>() / profits.len() as f64;
        let squares: f64 = profits.iter().map(|profit| (profit - mean).powi(2)).sum();
        let deviation = (profits.len() > 1).then(|| (squares / (profits.len() - 1) as f64).sqrt());
        Spread { mean, best: profits[profits.len() - 1], worst: profits[0], deviation }
    }

    /// From the worst to the best. Each lies between the two nearest runs, as in spreadsheets.
    pub fn quartiles(&self) -> [f64; 5] {
        let profits = self.profits();
        [0.0, 0.25, 0.5, 0.75, 1.0].map(|share: f64| {
            let position = share * (profits.len() - 1) as f64;
            let below = profits[position.floor() as usize];
            let above = profits[position.ceil() as usize];
            below + (above - below) * position.fract()
        })
    }

    /// Of one run.
    pub fn mean_seconds(&self) -> Option<f64> {
        let total: f64 = self.runs.iter().map(|run| run.seconds).sum::<Option<f64>>()?;
        (!self.runs.is_empty()).then(|| total / self.runs.len() as f64)
    }
}

impl Series {
    pub fn new(id: SeriesId, measure: Measure, budgets: Vec<f64>, search: Search) -> Self {
        Self {
            id,
            name: search.describe(),
            hidden: false,
            outdated: false,
            latest: false,
            measure,
            budgets,
            search,
            batches: Vec::new(),
        }
    }

    /// Adds the batch, or replaces the one at its budget. With reuse, its plan also replaces any
    /// poorer one of a larger budget.
    pub fn put_batch(&mut self, batch: Arc<Batch>) {
        self.batches.retain(|other| other.budget != batch.budget);
        let index = self.batches.partition_point(|other| other.budget < batch.budget);
        if self.search.reuse {
            for larger in &mut self.batches[index..] {
                if larger.plan.profit() < batch.plan.profit() {
                    Arc::make_mut(larger).plan = batch.plan.clone();
                }
            }
        }
        self.batches.insert(index, batch);
    }

    /// Marks it as solved for a network or rules that have since changed.
    pub fn outdate(&mut self) {
        self.outdated = true;
        for batch in &mut self.batches {
            if batch.upper_bound.is_some() {
                Arc::make_mut(batch).upper_bound = None;
            }
        }
    }

    pub fn batch(&self, budget: f64) -> Option<&Arc<Batch>> {
        self.batches.iter().find(|batch| batch.budget == budget)
    }
}
