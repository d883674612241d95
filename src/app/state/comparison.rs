//! The series that can be compared with each other, and their figures as a table.

use super::root::State;
use crate::formats::export::Cell;
use crate::model::{Measure, Plan, Series, units};

/// The series that can share a pair of axes, and how those axes read.
pub struct Comparison<'a> {
    pub state: &'a State,
    pub measure: Measure,
    pub series: Vec<&'a Series>,
}

impl<'a> Comparison<'a> {
    pub fn new(state: &'a State) -> Self {
        let project = state.project();
        let measure =
            state.tours.current.as_ref().map_or(project.settings.measure, |shown| shown.measure);
        let is_shown = |series: &&Series| !series.hidden && series.measure == measure;
        Self { state, measure, series: project.series.iter().filter(is_shown).collect() }
    }

    /// A budget in the unit of the axis.
    pub fn x(&self, budget: f64) -> f64 {
        budget / self.measure.per_shown_unit()
    }

    pub fn unit(&self) -> &'static str {
        self.measure.shown_unit(self.state.project().network.space)
    }

    pub fn show_budget(&self, budget: f64) -> String {
        self.measure.show(budget, self.state.project().network.space)
    }

    /// Every budget that any of the series has a plan for, rising.
    pub fn budgets(&self) -> Vec<f64> {
        let batches = self.series.iter().flat_map(|series| &series.batches);
        let mut budgets: Vec<f64> = batches.map(|batch| batch.budget).collect();
        budgets.sort_by(f64::total_cmp);
        budgets.dedup();
        budgets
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

    /// The names of its first so many stops.
    pub fn route(&self, plan: &Plan, most: usize) -> String {
        let network = &self.state.project().network;
        let names: Vec<String> =
            plan.stops().into_iter().take(most).map(|stop| network.name(stop)).collect();
        names.join(" – ")
    }

    /// With a column for each figure, so that a spreadsheet can compute with them.
    pub fn table(&self) -> Vec<Vec<Cell>> {
        let mut header = vec![format!("budget ({})", self.unit())];
        for series in &self.series {
            for figure in ["mean", "best", "worst"] {
                header.push(format!("{}: {figure}", legend_name(series)));
            }
        }
        let length_unit = self.state.project().network.space.length_unit();
        header.extend([
            "best profit".into(),
            format!("best length ({length_unit})"),
            "best tour".into(),
        ]);
        let mut rows = vec![header.into_iter().map(Cell::Text).collect()];
        rows.extend(self.budgets().into_iter().map(|budget| self.row(budget)));
        rows
    }

    fn row(&self, budget: f64) -> Vec<Cell> {
        let mut row = vec![Cell::Number(self.x(budget))];
        for series in &self.series {
            let spread = series.batch(budget).map(|batch| batch.spread());
            row.push(spread.map(|spread| units::round(spread.mean, 2)).into());
            row.push(spread.map(|spread| spread.best).into());
            row.push(spread.map(|spread| spread.worst).into());
        }
        let best = self.best_plan(budget);
        row.push(best.map(Plan::profit).into());
        row.push(best.map(Plan::length).into());
        row.push(best.map(|plan| self.route(plan, usize::MAX)).as_deref().into());
        row
    }
}

pub fn legend_name(series: &Series) -> String {
    format!("{}{}", series.name, if series.outdated { " (out of date)" } else { "" })
}
