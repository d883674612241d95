//! What kept the last search from an answer, or from heeding the clock, and what would help.

use egui::Ui;

use crate::app::kit::theme::colours;
use crate::app::kit::widgets::{banner, note, sentence};
use crate::app::state::State;
use crate::app::state::command::Command;
use crate::app::state::jobs::Setback;
use crate::app::state::message::{Message, Outbox};
use crate::model::{
    Edit, Item, Lack, Measure, NodeId, PlaceChange, Rules, Search, Settings, Solver, calendar,
    units,
};
use crate::planner::Unsolved;

pub fn show(ui: &mut Ui, state: &State, out: &mut Outbox) {
    doubts(ui, state, out);
    let Some(setback) = &state.jobs.setback else { return };
    let settings = state.project().settings;
    banner(ui, colours(ui).bad, |ui| match setback {
        Setback::Failed(cause) => drop(ui.label(sentence(cause))),
        Setback::Refused(rules) => {
            ui.label(format!("The IGA cannot honour {rules}."));
            if ui.button("Solve with Anneal").clicked() {
                let search = Search { solver: Solver::Anneal, runs: None, ..settings.search };
                out.send(Edit::Settings(Settings { search, ..settings }));
                out.send(Command::Solve);
            }
        }
        Setback::Unsolved(measure, all) => unsolved(ui, state, *measure, all, out),
    });
}

fn unsolved(ui: &mut Ui, state: &State, measure: Measure, all: &[Unsolved], out: &mut Outbox) {
    let Some(last) = all.last() else { return };
    let project = state.project();
    let show = |amount| measure.show(amount, project.network.space);
    if all.len() > 1 {
        ui.label(format!("No tour at {}.", units::list(all.iter().map(|one| show(one.budget)))));
    }
    ui.label(sentence(&last.explain(project, measure)));
    if let Some(needed) = last.needed
        && needed <= units::MAX_AMOUNT
        && measure == project.settings.measure
        && ui.button(format!("Set the budget to {}", show(needed))).clicked()
    {
        out.send(Edit::Settings(Settings { budget: Some(needed), ..project.settings }));
        out.send(Command::Solve);
    }
    let is_booked = |id: &NodeId| {
        project.network.places.get(id).is_some_and(|place| place.next_appointment().is_some())
    };
    let booked: Vec<NodeId> = last.places.iter().copied().filter(is_booked).collect();
    if !booked.is_empty()
        && ui.button(format!("Drop {}", units::count(booked.len(), "appointment"))).clicked()
    {
        out.send(Edit::Places(booked, PlaceChange::DropAppointment));
        out.send(Command::Solve);
    }
    let Some(remedies) = &last.remedies else { return };
    for remedy in remedies {
        if ui.button(sentence(&remedy.words(project.network.space)).trim_end_matches('.')).clicked()
        {
            let changed = remedy.applied(project);
            out.send(Edit::Rules(changed.rules));
            out.send(Message::Extend(Edit::Shifts(changed.own_shifts)));
            out.send(Command::Solve);
        }
    }
    if !last.places.is_empty() && ui.button("Select what does not fit").clicked() {
        out.send_if(state.review.is_open, Command::ReviewAddresses);
        out.send(Message::Select(last.places.iter().copied().map(Item::Node).collect()));
    }
}

/// One at a time, as each remedy may settle the next.
fn doubts(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let rules = state.project().rules;
    let Some(doubt) = state.survey().doubts.iter().min_by_key(|it| it.lack == Lack::ReadableHours)
    else {
        return;
    };
    banner(ui, colours(ui).second, |ui| {
        note(ui, sentence(doubt.lack.words()));
        ui.horizontal(|ui| match doubt.lack {
            Lack::DepartureForHours | Lack::DepartureForLimits => {
                out.send_if(
                    ui.button("Leave at 08:00").clicked(),
                    Edit::Rules(Rules { departure: Some(480), ..rules }),
                );
                Command::PlanAWeek.button(ui, "Plan a week", state, out);
            }
            Lack::DateForHours | Lack::DateForAppointment => {
                for (name, date) in
                    ["Today", "Tomorrow"].into_iter().zip(calendar::now().date().iter_days())
                {
                    out.send_if(
                        ui.button(name).clicked(),
                        Edit::Rules(Rules { date: Some(date), ..rules }),
                    );
                }
            }
            Lack::ReadableHours | Lack::SuchAShift => {
                let button =
                    ui.button(format!("Select {}", units::count(doubt.places.len(), "place")));
                out.send_if(
                    button.clicked(),
                    Message::Select(doubt.places.iter().copied().map(Item::Node).collect()),
                );
            }
        });
    });
}
