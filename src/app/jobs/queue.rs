//! The solves and sweeps that the user asked for, one after another.

use super::Solve;
use crate::app::message::{Message, Outbox};
use crate::app::state::State;
use crate::app::tours::TourRef;
use crate::model::{
    Deletion, Edit, IgaSettings, Plan, Search, Series, SeriesId, Settings, Solver, units,
};

/// A series to fill. It takes the network as it is when its turn comes.
pub struct Order(Series);

/// Stands in until a new series enters the project.
const UNNUMBERED: SeriesId = SeriesId(u64::MAX);

impl State {
    pub fn solve(&mut self) {
        self.jobs.waiting.retain(|order| !order.0.latest);
        self.jobs.live.running = None;
        self.jobs.live.settle_on(self.document.project());
        self.order(self.single_series());
    }

    pub fn sweep(&mut self) {
        self.order_sweep(self.project().settings.search, None);
    }

    pub fn rerun(&mut self, id: SeriesId) {
        self.project().series(id).cloned().into_iter().for_each(|series| self.order(series));
    }

    /// The paper's experiment.
    pub fn compare_deletions(&mut self) {
        let own = self.project().settings.search;
        for deletion in Deletion::ALL {
            let iga = IgaSettings { deletion, ..IgaSettings::default() };
            let search = Search { solver: Solver::Iga, runs: Some(10), reuse: false, iga, ..own };
            self.order_sweep(search, Some(format!("IGA, {}", deletion.name())));
        }
    }

    pub fn compare_reuse(&mut self) {
        let own = self.project().settings.search;
        for (reuse, word) in [(true, "with"), (false, "without")] {
            self.order_sweep(
                Search { reuse, ..own },
                Some(format!("{} {word} reuse", own.solver.name())),
            );
        }
    }

    /// Each single solve takes the place of the one before.
    pub(super) fn latest_id(&self) -> SeriesId {
        let project = self.project();
        project
            .series
            .iter()
            .find(|series| series.latest)
            .map_or_else(|| project.next_series_id(), |series| series.id)
    }

    pub(super) fn single_series(&self) -> Series {
        let Settings { measure, search, .. } = self.project().settings;
        Series {
            name: "Latest solve".into(),
            latest: true,
            ..Series::new(UNNUMBERED, measure, vec![self.budget()], search)
        }
    }

    /// The tour on show, if this solver found it: another's would pass for this one's result.
    pub(super) fn seeds(&self, search: Search) -> Vec<Plan> {
        let chosen = self.tours.chosen.and_then(|chosen| chosen.find(self.project()));
        let own =
            chosen.filter(|(series, _)| search.reuse && series.search.solver == search.solver);
        own.map(|(_, batch)| batch.plan.clone()).into_iter().collect()
    }

    fn order_sweep(&mut self, search: Search, name: Option<String>) {
        if let Ok(budgets) = self.sweep_range().budgets() {
            let series = Series::new(UNNUMBERED, self.project().settings.measure, budgets, search);
            self.show_compare(true);
            self.order(Series { name: name.unwrap_or(series.name.clone()), ..series });
        }
    }

    fn order(&mut self, series: Series) {
        self.jobs.setback = None;
        self.jobs.waiting.push_back(Order(series));
    }

    pub(super) fn poll_queue(&mut self, out: &mut Outbox) {
        if let Some(mut solve) = self.jobs.running.take() {
            let update = solve.poll();
            // Undoing or deleting a series while it fills calls its search off.
            let is_wanted = !solve.is_entered || self.project().series(solve.series.id).is_some();
            if update.has_new_batch && is_wanted {
                self.enter(&mut solve);
            }
            if !update.is_done {
                self.jobs.running = Some(solve).filter(|_| is_wanted);
            } else if is_wanted {
                self.conclude(&solve, out);
            }
            self.jobs.setback = update.setback.or(self.jobs.setback.take());
        }
        if self.jobs.running.is_none()
            && let Some(Order(series)) = self.jobs.waiting.pop_front()
        {
            let seeds = if series.latest { self.seeds(series.search) } else { Vec::new() };
            self.jobs.running = Some(Solve::start(self, self.project().clone(), series, seeds));
        }
    }

    /// The first batch is a step of undo, and the others join it.
    fn enter(&mut self, solve: &mut Solve) {
        if solve.series.latest {
            solve.series.id = self.latest_id();
        } else if solve.series.id == UNNUMBERED {
            solve.series.id = self.project().next_series_id();
        }
        let edit = Edit::Solve(solve.series_for(self.project()));
        if std::mem::replace(&mut solve.is_entered, true) {
            self.document.extend(edit);
        } else {
            self.document.apply(edit);
        }
        let distance = |budget: f64| (budget - self.budget()).abs();
        let nearest = solve
            .series
            .batches
            .iter()
            .min_by(|a, b| distance(a.budget).total_cmp(&distance(b.budget)));
        self.view.chosen = nearest.map(|batch| TourRef::new(&solve.series, batch));
    }

    fn conclude(&mut self, solve: &Solve, out: &mut Outbox) {
        if solve.is_stopped() {
            out.send(Message::Notice(format!(
                "Stopped, and kept {}",
                units::count(solve.series.batches.len(), "tour")
            )));
        } else {
            self.jobs.proving.add(&solve.series);
        }
    }
}
