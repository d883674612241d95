//! The rules that hold for the whole tour, and a list of those on single places.

use egui::Ui;

use crate::app::kit::field::Field;
use crate::app::kit::widgets::{note, row, tabs};
use crate::app::state::State;
use crate::app::state::command::{Command, Setting};
use crate::app::state::message::{Message, Outbox};
use crate::model::{Edit, End, Item, Rules, units};

/// Of those that are in force.
pub fn count(state: &State) -> usize {
    let rules = state.project().rules;
    let for_all = usize::from(rules.end != End::Depot) + usize::from(rules.slack_percent > 0.0);
    let survey = state.survey();
    for_all + survey.must_visits.len() + survey.avoided.len() + survey.closed.len()
}

pub fn summary(state: &State) -> String {
    match count(state) {
        0 => "Rules".into(),
        count => format!("Rules: {count} in force"),
    }
}

pub fn show(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let (project, mut rules) = (state.project(), state.project().rules);
    row(ui, "Start", |ui| {
        ui.add(
            egui::Label::new(
                rules.depot.map_or("no depot yet".into(), |depot| project.network.name(depot)),
            )
            .truncate(),
        )
    });
    row(ui, "End", |ui| {
        tabs(ui, &mut rules.end, &[(End::Depot, "Depot"), (End::Anywhere, "Anywhere")]);
        if let End::Place(place) = rules.end {
            ui.add(egui::Label::new(project.network.name(place)).truncate());
        }
    });
    let speed = row(ui, "Speed", |ui| {
        Field::new("Speed", ()).of(Setting::Speed).suffix("km/h").number(
            ui,
            rules.speed_kmh,
            Rules::speed,
        )
    });
    let slack = row(ui, "Slack", |ui| {
        let typed =
            Field::new("Slack", ()).suffix("%").number(ui, rules.slack_percent, Rules::slack);
        ui.weak("on driving");
        typed
    });
    rules.slack_percent = slack.unwrap_or(rules.slack_percent);
    rules.speed_kmh = speed.unwrap_or(rules.speed_kmh);
    if project.network.has_streets() {
        note(
            ui,
            "Streets have their own speeds. This one is for the roads that you draw, and for links.",
        );
    }
    out.send_if(rules != project.rules, Edit::Rules(rules));
    let survey = state.survey();
    marked(ui, state, "Must visit", &survey.must_visits, out);
    marked(ui, state, "Avoided", &survey.avoided, out);
    marked(ui, state, "Closed", &survey.closed, out);
    note(ui, "Right-click a place to start or end there, to insist on it, or to avoid it.");
}

fn marked(ui: &mut Ui, state: &State, label: &str, items: &[Item], out: &mut Outbox) {
    let text = match items {
        [] => return,
        [Item::Node(place)] => state.project().network.name(*place),
        [Item::Road(_), ..] => units::count(items.len(), "road"),
        _ => units::count(items.len(), "place"),
    };
    let button = row(ui, label, |ui| ui.add(egui::Button::new(text).truncate()));
    if button.on_hover_text("Select, to see or switch back").clicked() {
        out.send(Message::Select(items.to_vec()));
        out.send(Command::ShowSelection);
    }
}
