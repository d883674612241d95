//! What the user's own changes and locks give up, and the way back to a plan that is searched for.

use egui::Ui;

use crate::app::kit::theme::colours;
use crate::app::kit::widgets::{banner, note, primary};
use crate::app::state::State;
use crate::app::state::command::Command;
use crate::app::state::document::Version;
use crate::app::state::message::Outbox;
use crate::app::state::task::Derived;
use crate::app::state::tours::Shown;
use crate::model::{Budget, Project, Search, Solver, units};
use crate::planner::{self, Request};
use crate::routing::Problem;

/// Finds the best plan without the locks, once for each project that they lie over.
#[derive(Default)]
pub struct Locks {
    seen: Option<Version>,
    unlocked: Project,
    /// How many such projects there have been.
    count: usize,
    best: Derived<(usize, Budget), Option<f64>>,
}

impl Locks {
    pub fn show(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        let locks = state.survey().locks;
        let Some(shown) =
            state.tours.current.as_ref().filter(|shown| locks > 0 || shown.plan().is_by_hand())
        else {
            return;
        };
        let is_late = !shown.overruns.is_empty();
        let best = self.best_profit(state, shown);
        banner(ui, if is_late { colours(ui).bad } else { colours(ui).accent }, |ui| {
            let mut text = if locks > 0 {
                format!("{}. ", units::count(locks, "lock"))
            } else {
                String::new()
            };
            text += &match best.map(|best| units::tidy(best - shown.plan().profit())) {
                _ if is_late => {
                    format!("Late or too long in {}.", units::count(shown.overruns.len(), "place"))
                }
                None => "Looking for what the locks cost…".into(),
                Some(..=0.0) => "It gives up nothing against the best plan found.".into(),
                Some(lost) => {
                    format!("It gives up {} against the best plan found.", units::short(lost))
                }
            };
            note(ui, text);
            ui.horizontal(|ui| {
                if shown.plan().is_by_hand() {
                    let button = ui
                        .add(primary(ui, "Improve the rest"))
                        .on_hover_text("Solve again, keeping every lock");
                    out.send_if(button.clicked(), Command::Solve);
                }
                Command::ReleaseLocks.button(ui, "Release all", state, out);
            });
        });
    }

    fn best_profit(&mut self, state: &State, shown: &Shown) -> Option<f64> {
        let version = state.document.network_version();
        if self.seen.replace(version) != Some(version) {
            let mut unlocked = state.project().clone();
            unlocked.release_locks();
            self.count += usize::from(unlocked.plans_differently(&self.unlocked));
            self.unlocked = unlocked;
        }
        let budget = shown.measure.of(shown.batch.budget);
        if !state.jobs.is_searching() {
            self.best.update(&state.workers, (self.count, budget), || {
                let project = self.unlocked.clone();
                let search =
                    Search { solver: Solver::Anneal, runs: None, ..project.settings.search };
                // The plans from before the user's changes are still among the project's series, or are found again.
                let seeds = project
                    .series
                    .iter()
                    .filter_map(|series| series.batch(budget.amount))
                    .map(|it| it.plan.clone());
                let request = Request {
                    budgets: vec![budget.amount],
                    search,
                    seeds: seeds.collect(),
                    ..Request::default()
                };
                move |signal| {
                    let problem = Problem::new(&project, budget.measure, None, signal).ok();
                    let sweep = problem.and_then(|problem| {
                        planner::sweep(&problem, &request, signal, &|_| ()).ok()
                    });
                    signal.go_on()?;
                    Ok(sweep.and_then(|sweep| Some(sweep.batches.first()?.plan.profit())))
                }
            });
        }
        *self.best.for_key(&(self.count, budget))?
    }
}
