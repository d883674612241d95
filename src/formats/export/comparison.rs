//! The series that can be compared with each other.

use crate::model::{Measure, Plan, Project, Series};

/// The series that can share a pair of axes, and how those axes read.
pub struct Comparison<'a> {
    pub project: &'a Project,
    pub measure: Measure,
    pub series: Vec<&'a Series>,
}

/// What the proofs leave open at one budget.
pub struct Gap {
    pub budget: f64,
    pub found: f64,
    pub bound: f64,
}

impl<'a> Comparison<'a> {
    pub fn new(project: &'a Project, measure: Measure) -> Self {
        let is_shown = |series: &&Series| !series.hidden && series.measure == measure;
        Self { project, measure, series: project.series.iter().filter(is_shown).collect() }
    }

    /// For figures and tables, where a solve that no one has named would be a stray point.
    pub fn of_sweeps(mut self) -> Self {
        if self.series.iter().any(|series| !series.latest) {
            self.series.retain(|series| !series.latest);
        }
        self
    }

    /// A budget in the unit of the axis.
    pub fn x(&self, budget: f64) -> f64 {
        budget / self.measure.per_shown_unit()
    }

    pub fn unit(&self) -> &'static str {
        self.measure.shown_unit(self.project.network.space)
    }

    pub fn show_budget(&self, budget: f64) -> String {
        self.measure.show(budget, self.project.network.space)
    }

    /// Every budget that any of the series has a plan for, rising.
    pub fn budgets(&self) -> Vec<f64> {
        let batches = self.series.iter().flat_map(|series| &series.batches);
        let mut budgets: Vec<f64> = batches.map(|batch| batch.budget).collect();
        budgets.sort_by(f64::total_cmp);
        budgets.dedup();
        budgets
    }

    /// The least distance between two budgets on the axis.
    pub fn step(&self) -> f64 {
        let budgets = self.budgets();
        budgets.windows(2).map(|pair| self.x(pair[1] - pair[0])).reduce(f64::min).unwrap_or(1.0)
    }

    /// How far to move a series along the axis, for all to stand side by side in this width.
    pub fn offset(&self, series: &Series, width: f64) -> f64 {
        let slot = self.series.iter().position(|other| other.id == series.id).unwrap_or(0);
        width * ((slot as f64 + 0.5) / self.series.len() as f64 - 0.5)
    }

    /// Its place among all the project's series, which gives it its colour and its marker.
    pub fn rank(&self, series: &Series) -> usize {
        self.project.series.iter().position(|other| other.id == series.id).unwrap_or(0)
    }

    /// Its name, and what that leaves out and would tell it from the others.
    pub fn label(&self, series: &Series) -> String {
        let mut label = series.name.clone();
        let differs = |other: &&Series| {
            !other.latest
                && other.search.solver == series.search.solver
                && other.search.reuse != series.search.reuse
        };
        if !series.latest && !label.contains("reuse") && self.series.iter().any(differs) {
            label += if series.search.reuse { ", with reuse" } else { ", no reuse" };
        }
        if series.outdated {
            label += " (out of date)";
        }
        label
    }

    /// One that is out of date counts only for lack of any other.
    pub fn best_plan(&self, budget: f64) -> Option<&'a Plan> {
        let best_among = |outdated: bool| {
            let series = self.series.iter().filter(|series| series.outdated == outdated);
            let plans = series.filter_map(|series| Some(&series.batch(budget)?.plan));
            plans.reduce(|best, plan| if plan.beats(best, self.measure) { plan } else { best })
        };
        best_among(false).or_else(|| best_among(true))
    }

    /// One for each budget that has a bound; or none, if every bound is reached.
    pub fn gaps(&self) -> Vec<Gap> {
        let mut gaps = Vec::new();
        for budget in self.budgets() {
            let bounds = self.series.iter().filter_map(|series| series.batch(budget)?.upper_bound);
            if let (Some(bound), Some(plan)) = (bounds.reduce(f64::min), self.best_plan(budget)) {
                gaps.push(Gap { budget, found: plan.profit(), bound });
            }
        }
        if gaps.iter().all(|gap| gap.found == gap.bound) {
            gaps.clear();
        }
        gaps
    }

    /// The names of its first so many stops.
    pub fn route(&self, plan: &Plan, most: usize) -> String {
        let network = &self.project.network;
        let names: Vec<String> =
            plan.stops().into_iter().take(most).map(|stop| network.name(stop)).collect();
        names.join(" – ")
    }

    pub fn key_to_runs(&self) -> Option<&'static str> {
        let mut batches = self.series.iter().flat_map(|series| &series.batches);
        let do_runs_differ = batches.any(|batch| batch.spread().worst < batch.spread().best);
        do_runs_differ
            .then_some("Solid: best tour. Dashed: mean of the runs. Bar: worst to best run.")
    }
}
