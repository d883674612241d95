//! Why the selected place is not in the tour, and what it would cost to have it.

use std::collections::HashSet;

use egui::Ui;

use crate::app::document::Version;
use crate::app::jobs::Derived;
use crate::app::message::{Message, Outbox};
use crate::app::state::State;
use crate::app::theme::colours;
use crate::app::widgets::{banner, note, primary, sentence, title};
use crate::model::{NodeId, Plan, units};
use crate::planner::why_not::{WhyNot, why_not};
use crate::signal::Signal;

#[derive(Default)]
pub struct WhyNotPanel(Derived<(Version, NodeId, f64, Vec<NodeId>), WhyNot>);

impl WhyNotPanel {
    pub fn show(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        let ([place], Some(shown)) = (&state.selected_places()[..], &state.tours.current) else {
            return;
        };
        if shown.orders.contains_key(place)
            || shown.fault.is_some()
            || state.jobs.preview().is_some()
            || state.view.selection.len() > 1
        {
            return;
        }
        let (place, key) =
            (*place, (state.document.version(), *place, shown.batch.budget, shown.plan().stops()));
        self.0.update(&state.ctx, key.clone(), || {
            let (problems, project, measure, batch) = (
                state.jobs.problems.clone(),
                state.project().clone(),
                shown.measure,
                shown.batch.clone(),
            );
            move || {
                problems
                    .get(&project, measure, &Signal::default())
                    .map(|problem| why_not(&problem, &batch.plan, batch.budget, place))
                    .unwrap_or_default()
            }
        });
        ui.add_space(2.0);
        banner(ui, colours(ui).weak, |ui| {
            title(ui, "Why not this place?");
            let Some(answer) = self.0.for_key(&key) else { return note(ui, "Looking…") };
            match state.jobs.what_if.as_ref().filter(|what_if| what_if.place == place) {
                None => {
                    note(ui, answer.statements.join(" "));
                    out.send_if(
                        answer.may_fit && ui.button("What if I include it?").clicked(),
                        Message::WhatIf(place),
                    );
                }
                Some(what_if) => match &what_if.answer {
                    None => note(ui, "Solving with it…"),
                    Some(Err(cause)) => note(ui, sentence(cause)),
                    Some(Ok(tour)) => {
                        note(ui, verdict(&what_if.before, tour));
                        out.send_if(
                            ui.add(primary(ui, "Include it")).clicked(),
                            Message::AcceptWhatIf,
                        );
                        let lost = only_in(&what_if.before, tour);
                        if !lost.is_empty() {
                            note(
                                ui,
                                format!("You give up {}.", state.project().network.names(&lost)),
                            );
                        }
                    }
                },
            }
        });
    }
}

fn verdict(before: &Plan, after: &Plan) -> String {
    let (change, profit) =
        (units::tidy(after.profit() - before.profit()), units::short(after.profit()));
    match change {
        0.0 => format!("With it, the profit stays {profit}."),
        ..0.0 => format!("With it, the profit falls by {} to {profit}.", units::short(-change)),
        _ => format!("With it, the profit rises by {} to {profit}.", units::short(change)),
    }
}

/// The stops of the one plan that the other lacks.
pub fn only_in(plan: &Plan, other: &Plan) -> Vec<NodeId> {
    let others: HashSet<NodeId> = other.stops().into_iter().collect();
    plan.stops().into_iter().filter(|stop| !others.contains(stop)).collect()
}
