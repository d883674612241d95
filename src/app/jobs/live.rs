//! Planning again whenever the budget or the network changes.

use super::Solve;
use crate::app::state::State;
use crate::app::tours::TourRef;
use crate::model::{Edit, Project};

/// Beyond these, planning again takes too long to do unasked.
const MAX_PLACES: usize = 1000;
const MAX_ROADS: usize = 20_000;

#[derive(Default)]
pub struct Live {
    /// The user's choice, once they have made one.
    pub switch: Option<bool>,
    pub running: Option<Solve>,
    /// What the last plan was for.
    planned: Project,
}

impl Live {
    pub fn is_on(&self, project: &Project) -> bool {
        self.switch.unwrap_or(
            project.network.places.len() <= MAX_PLACES && project.network.roads.len() <= MAX_ROADS,
        )
    }

    /// Takes the project as planned for, so that only later changes count.
    pub fn settle_on(&mut self, project: &Project) {
        self.planned = project.clone();
    }
}

impl State {
    pub fn replan_if_live(&mut self) {
        let (project, planned) = (self.document.project(), &self.jobs.live.planned);
        let asks = |project: &Project| (project.settings.measure, project.settings.budget);
        let budget_changed = asks(project) != asks(planned);
        if !budget_changed && !project.plans_differently(planned) {
            return;
        }
        self.jobs.live.settle_on(project);
        self.jobs.setback = None;
        let superseded = self.jobs.live.running.take();
        // Drawing a first network is no time for tours to appear.
        let is_wanted = budget_changed || superseded.is_some() || !project.series.is_empty();
        if !self.jobs.live.is_on(project) || !is_wanted || project.rules.depot.is_none() {
            return;
        }
        let (series, preview) = (self.single_series(), superseded.and_then(|solve| solve.preview));
        let seeds = preview
            .iter()
            .map(|batch| batch.plan.clone())
            .chain(self.seeds(series.search))
            .collect();
        let mut solve = Solve::start(self, project.clone(), series, seeds);
        solve.preview = preview;
        self.jobs.live.running = Some(solve);
    }

    /// After undo and redo, which may bring back a tour that needs no planning again.
    pub fn trust_restored_tour(&mut self) {
        let project = self.document.project();
        let mut current = project
            .series
            .iter()
            .filter(|series| !series.outdated && series.measure == project.settings.measure);
        if project.series.is_empty() || current.any(|series| series.batch(self.budget()).is_some())
        {
            self.jobs.live.settle_on(project);
            (self.jobs.live.running, self.jobs.setback, self.view.chosen) = (None, None, None);
        }
    }

    /// A live result joins the step that caused it, and replaces the latest solve.
    pub(super) fn poll_live(&mut self) {
        let Some(mut solve) = self.jobs.live.running.take() else { return };
        let update = solve.poll();
        if update.has_new_batch {
            solve.series.id = self.latest_id();
            self.document.extend(Edit::Solve(solve.series_for(self.project())));
            self.view.chosen =
                solve.series.batches.first().map(|batch| TourRef::new(&solve.series, batch));
            if !solve.is_stopped() {
                self.jobs.proving.add(&solve.series);
            }
        }
        self.jobs.setback = update.setback.or(self.jobs.setback.take());
        self.jobs.live.running = Some(solve).filter(|_| !update.is_done && !update.has_new_batch);
    }
}
