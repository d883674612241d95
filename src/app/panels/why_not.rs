//! Why the selected place is not in the tour, and what it would cost to have it.

use egui::Ui;

use crate::app::kit::theme::colours;
use crate::app::kit::widgets::{banner, note, primary, sentence, title};
use crate::app::state::State;
use crate::app::state::command::{Command, Handgrip};
use crate::app::state::document::Version;
use crate::app::state::jobs::WhatIf;
use crate::app::state::message::{Message, Outbox};
use crate::app::state::task::Derived;
use crate::model::{NodeId, Plan, units};
use crate::planner::why_not::{WhyNot, why_not};

#[derive(Default)]
pub struct WhyNotPanel(Derived<Question, WhyNot>);

#[derive(Clone, PartialEq)]
struct Question {
    network: Version,
    place: NodeId,
    budget: f64,
    stops: Vec<NodeId>,
}

impl WhyNotPanel {
    pub fn show(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        let Some(shown) = &state.tours.current else { return };
        if shown.fault.is_some() || state.jobs.preview().is_some() || state.view.selection.len() > 1
        {
            return;
        }
        let [place] = state.selected_places()[..] else { return };
        if shown.orders.contains_key(&place) {
            return;
        }
        let question = Question {
            network: state.document.network_version(),
            place,
            budget: shown.batch.budget,
            stops: shown.plan().stops(),
        };
        self.0.update(&state.workers, question.clone(), || {
            let problems = state.jobs.problems.clone();
            let project = state.project().clone();
            let (measure, batch) = (shown.measure, shown.batch.clone());
            move |signal| match problems.get(&project, measure, signal) {
                Ok(problem) => Ok(why_not(&problem, &batch.plan, batch.budget, place)),
                Err(_) => signal.go_on().map(|()| WhyNot::default()),
            }
        });
        ui.add_space(2.0);
        banner(ui, colours(ui).weak, |ui| {
            title(ui, "Why not this place?");
            let Some(answer) = self.0.for_key(&question) else { return note(ui, "Looking…") };
            if let Some(what_if) = &state.jobs.what_if
                && what_if.place == place
            {
                return show_what_if(ui, state, what_if, out);
            }
            note(ui, answer.statements.join(" "));
            if state.project().network.places[&place].lock.is_some() {
                return Command::ByHand(Handgrip::Unlock).button(ui, "Let it in again", state, out);
            }
            if answer.may_fit && ui.button("What if I include it?").clicked() {
                out.send(Message::WhatIf(place));
            }
        });
    }
}

fn show_what_if(ui: &mut Ui, state: &State, what_if: &WhatIf, out: &mut Outbox) {
    let plan = match &what_if.answer {
        None => return note(ui, "Solving with it…"),
        Some(Err(cause)) => return note(ui, sentence(cause)),
        Some(Ok(plan)) => plan,
    };
    note(ui, verdict(&what_if.before, plan));
    out.send_if(ui.add(primary(ui, "Include it")).clicked(), Message::AcceptWhatIf);
    let lost = what_if.before.stops_not_in(plan);
    if !lost.is_empty() {
        note(ui, format!("You give up {}.", state.project().network.names(&lost)));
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
