//! The rules that hold for the whole tour, and a list of those on single places.

use egui::{Align, Ui};
use lucide_icons::Icon;

use crate::app::commands::Command;
use crate::app::field::Field;
use crate::app::message::{Message, Outbox};
use crate::app::state::State;
use crate::app::widgets::{icon_button, note, row, tabs};
use crate::model::{Edit, End, Item, Measure, Rules, units};

const STOP_TIME_STEP: f64 = 5.0;

/// Says what is in force even while the section is closed.
pub fn summary(state: &State) -> String {
    let rules = state.project().rules;
    let for_all = usize::from(rules.end != End::Depot) + usize::from(rules.stop_minutes > 0.0);
    match for_all + state.marked.iter().map(Vec::len).sum::<usize>() {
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
        let typed = Field::new("Stop time", ()).suffix("min").amount(ui, rules.stop_minutes);
        let steps = [(Icon::Minus, "Shorter stops", -1.0), (Icon::Plus, "Longer stops", 1.0)];
        let step: f64 = steps
            .map(
                |(icon, name, sign)| if icon_button(ui, icon, name).clicked() { sign } else { 0.0 },
            )
            .iter()
            .sum();
        rules.stop_minutes = (typed.unwrap_or(rules.stop_minutes) + step * STOP_TIME_STEP)
            .clamp(0.0, units::MAX_AMOUNT);
    });
    if rules.stop_minutes > 0.0 && project.settings.measure == Measure::Distance {
        note(ui, "Stop times use up only a budget in hours.");
    }
    let speed = row(ui, "Speed", |ui| {
        Field::new("Speed", ()).suffix("km/h").number(ui, rules.speed_kmh, Rules::speed)
    });
    let departure = row(ui, "Departure", |ui| {
        let shown = rules.departure.map(|minutes| units::clock(minutes.into())).unwrap_or_default();
        Field::new("Departure", ()).hint("not set").parsed(ui, &shown, Align::Max, |text| {
            (!text.trim().is_empty()).then(|| units::parse_clock(text)).transpose()
        })
    });
    (rules.speed_kmh, rules.departure) =
        (speed.unwrap_or(rules.speed_kmh), departure.unwrap_or(rules.departure));
    out.send_if(rules != project.rules, Edit::Rules(rules));
    for (label, items) in ["Must visit", "Avoided", "Closed"]
        .into_iter()
        .zip(&state.marked)
        .filter(|(_, items)| !items.is_empty())
    {
        let text = match items[..] {
            [Item::Node(place)] => project.network.name(place),
            [Item::Road(_), ..] => units::count(items.len(), "road"),
            _ => units::count(items.len(), "place"),
        };
        if row(ui, label, |ui| {
            ui.add(egui::Button::new(text).truncate())
                .on_hover_text("Select, to see or switch back")
                .clicked()
        }) {
            out.send(Message::Select(items.clone()));
            out.send(Command::ShowSelection);
        }
    }
    note(ui, "Right-click a place to start or end there, to insist on it, or to avoid it.");
}
