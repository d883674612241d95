//! The rules that hold for the whole tour, and a list of those on single places.

use egui::{Align, Ui};
use lucide_icons::Icon;

use crate::app::kit::field::Field;
use crate::app::kit::widgets::{icon_button, note, row, tabs};
use crate::app::state::State;
use crate::app::state::command::Command;
use crate::app::state::message::{Message, Outbox};
use crate::model::{Edit, End, Item, Measure, Rules, units};

const STOP_TIME_STEP: f64 = 5.0;

/// Says what is in force even while the section is closed.
pub fn summary(state: &State) -> String {
    let rules = state.project().rules;
    let for_all = usize::from(rules.end != End::Depot)
        + usize::from(rules.stop_minutes > 0.0)
        + usize::from(rules.slack_percent > 0.0);
    let survey = state.survey();
    match for_all + survey.must_visits.len() + survey.avoided.len() + survey.closed.len() {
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
    let own_end = rules
        .end_place()
        .filter(|_| rules.end != End::Depot)
        .map(|end| (rules.end, project.network.name(end).chars().take(9).collect::<String>()));
    let ends = [(End::Depot, "Depot"), (End::Anywhere, "Anywhere")]
        .into_iter()
        .chain(own_end.as_ref().map(|(end, name)| (*end, name.as_str())));
    ui.horizontal_wrapped(|ui| {
        row(ui, "End", |ui| tabs(ui, &mut rules.end, &ends.collect::<Vec<_>>()))
    });
    row(ui, "Each stop", |ui| {
        let field = Field::new("Stop time", ()).suffix("min");
        if let Some(typed) = field.optional_minutes(ui, Some(rules.stop_minutes)) {
            rules.stop_minutes = typed.unwrap_or(0.0);
        }
        if icon_button(ui, Icon::Minus, "Shorter stops").clicked() {
            rules.stop_minutes = (rules.stop_minutes - STOP_TIME_STEP).max(0.0);
        }
        if icon_button(ui, Icon::Plus, "Longer stops").clicked() {
            rules.stop_minutes = (rules.stop_minutes + STOP_TIME_STEP).min(units::MAX_AMOUNT);
        }
    });

    if rules.stop_minutes > 0.0 && project.settings.measure == Measure::Distance {
        note(ui, "Stop times use up only a budget in hours.");
    }
    let speed = row(ui, "Speed", |ui| {
        Field::new("Speed", ()).suffix("km/h").number(ui, rules.speed_kmh, Rules::speed)
    });
    let slack = row(ui, "Slack", |ui| {
        let typed =
            Field::new("Slack", ()).suffix("%").number(ui, rules.slack_percent, Rules::slack);
        ui.weak("on driving");
        typed
    });
    rules.slack_percent = slack.unwrap_or(rules.slack_percent);
    let departure = row(ui, "Departure", |ui| {
        let shown = rules.departure.map(|minutes| units::clock(minutes.into())).unwrap_or_default();
        Field::new("Departure", ()).hint("not set").parsed(ui, &shown, Align::Max, |text| {
            (!text.trim().is_empty()).then(|| units::parse_clock(text)).transpose()
        })
    });
    (rules.speed_kmh, rules.departure) =
        (speed.unwrap_or(rules.speed_kmh), departure.unwrap_or(rules.departure));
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
