//! "What if I include it?": the same budget, solved with one more must-visit.

use super::{Setback, Solve};
use crate::app::state::State;
use crate::app::tours::TourRef;
use crate::model::{
    Edit, NodeId, PlaceChange, Plan, Project, Search, Series, Settings, Solver, VisitRule,
};

pub struct WhatIf {
    pub place: NodeId,
    pub before: Plan,
    solve: Solve,
    /// The project that the question was asked of.
    asked_of: Project,
    /// The tour with the place, or why there is none.
    pub answer: Option<Result<Plan, String>>,
}

impl WhatIf {
    pub fn is_running(&self) -> bool {
        self.answer.is_none()
    }
}

fn must_visit(place: NodeId) -> Edit {
    Edit::Places(vec![place], PlaceChange::Visit(VisitRule::Must))
}

impl State {
    pub fn ask_what_if(&mut self, place: NodeId) {
        let Some(shown) = &self.tours.current else { return };
        let (asked_of, before) = (self.project().clone(), shown.plan().clone());
        let mut project = asked_of.clone();
        must_visit(place).apply(&mut project);
        let search = Search { solver: Solver::Anneal, runs: None, ..project.settings.search };
        let series = Series {
            measure: shown.measure,
            budgets: vec![shown.batch.budget],
            search,
            ..self.single_series()
        };
        let solve = Solve::start(self, project, series, vec![before.clone()]);
        self.jobs.what_if = Some(WhatIf { place, before, solve, asked_of, answer: None });
    }

    /// The rule, the budget and the tour come as one step.
    pub fn accept_what_if(&mut self) {
        let Some(WhatIf { place, mut solve, answer: Some(Ok(_)), .. }) = self.jobs.what_if.take()
        else {
            return;
        };
        solve.series.id = self.latest_id();
        let (series, own) = (&solve.series, self.project().settings);
        let sweep = own.sweep.filter(|_| own.measure == series.measure);
        self.document.apply(must_visit(place));
        self.document.extend(Edit::Settings(Settings {
            measure: series.measure,
            budget: series.budgets.first().copied(),
            sweep,
            ..own
        }));
        self.document.extend(Edit::Solve(solve.series_for(self.project())));
        self.jobs.live.settle_on(self.document.project());
        self.jobs.proving.add(series);
        self.view.chosen = series.batches.first().map(|batch| TourRef::new(series, batch));
    }

    pub(super) fn poll_what_if(&mut self) {
        let (project, shown) =
            (self.document.project(), self.tours.current.as_ref().map(|shown| shown.plan()));
        self.jobs.what_if.take_if(|what_if| {
            what_if.asked_of.plans_differently(project) || Some(&what_if.before) != shown
        });
        let Some(what_if) = self.jobs.what_if.as_mut().filter(|what_if| what_if.is_running())
        else {
            return;
        };
        let update = what_if.solve.poll();
        if update.is_done {
            what_if.answer = Some(
                what_if.solve.series.batches.first().map(|batch| batch.plan.clone()).ok_or_else(
                    || match update.setback {
                        Some(Setback::Unsolved(measure, unsolved)) => {
                            unsolved.iter().map(|one| one.explain(project, measure)).collect()
                        }
                        Some(Setback::Failed(cause) | Setback::Refused(cause)) => cause,
                        None => "no tour was found".into(),
                    },
                ),
            );
        }
    }
}
