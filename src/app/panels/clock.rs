//! When tours leave and finish, how long they stop, and on how many days.

use egui::{Button, Ui};

use crate::app::kit::field::Field;
use crate::app::kit::widgets::{from_the_right, note, row};
use crate::app::state::State;
use crate::app::state::command::{Command, Setting};
use crate::app::state::message::{Message, Outbox};
use crate::formats::number;
use crate::model::calendar::{self, finish_text};
use crate::model::weekdays::SHORT_NAMES;
use crate::model::{Break, Edit, Measure, Rules, Settings, Shift, units};

/// Lets the working day stand in for a budget.
pub fn whole_day(settings: Settings) -> Edit {
    let sweep = settings.sweep.filter(|_| settings.measure == Measure::Time);
    Edit::Settings(Settings { measure: Measure::Time, budget: None, sweep, ..settings })
}

pub fn basics(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let project = state.project();
    let mut rules = project.rules;
    row(ui, "Leave at", |ui| {
        let shown = rules.departure.map(|minutes| units::clock(minutes.into()));
        let field = Field::new("Departure", ()).of(Setting::Departure).width(58.0).hint("any");
        rules.departure = field.optional(ui, shown, units::parse_clock).unwrap_or(rules.departure);
        from_the_right(ui, |ui| {
            let field = Field::new("Latest finish", ()).of(Setting::Finish).width(58.0).hint("any");
            rules.until = field
                .optional(ui, rules.until.map(finish_text), calendar::parse_finish)
                .unwrap_or(rules.until);
            ui.weak("Back by");
        });
    });
    row(ui, "Each stop", |ui| {
        let field = Field::new("Stop time", ()).of(Setting::StopTime).width(58.0).suffix("min");
        if let Some(typed) = field.optional_minutes(ui, Some(rules.stop_minutes)) {
            rules.stop_minutes = typed.unwrap_or(0.0);
        }
        from_the_right(ui, |ui| {
            if !project.own_shifts.is_empty() {
                return Command::EditShifts.button(
                    ui,
                    &units::count(project.own_shifts.len(), "shift"),
                    state,
                    out,
                );
            }
            let most = Shift::MAX as u16 / rules.vehicles;
            rules.days = Field::new("Days", ())
                .of(Setting::Days)
                .width(58.0)
                .whole(ui, rules.days, 1..=most)
                .unwrap_or(rules.days);
            ui.weak("Days");
        });
    });
    if rules.stop_minutes > 0.0
        && project.settings.measure == Measure::Distance
        && rules.until.is_none()
    {
        note(ui, "Stop times use up only a budget in hours.");
    }
    out.send_if(rules != project.rules, Edit::Rules(rules));
    let has_a_day = |rules: Rules| rules.departure.is_some() && rules.until.is_some();
    if has_a_day(rules) && !has_a_day(project.rules) {
        out.send(Message::Extend(whole_day(project.settings)));
    }
}

/// `None` for a project that has no use for the section.
pub fn summary(state: &State) -> Option<String> {
    let project = state.project();
    let rules = project.rules;
    let mut parts = Vec::from_iter(rules.date.map(|date| date.format("%a %-d %b").to_string()));
    if rules.vehicles > 1 {
        parts.push(units::count(rules.vehicles.into(), "vehicle"));
    }
    parts.extend(rules.rest.map(|rest| format!("{} min break", rest.minutes)));
    parts.extend(rules.max_km.map(|most| Measure::Distance.show(most, project.network.space)));
    if !parts.is_empty() {
        return Some(format!("Days: {}", parts.join(", ")));
    }
    let is_used = state.view.asked_for_the_clock
        || rules.departure.is_some()
        || rules.days > 1
        || !project.own_shifts.is_empty();
    is_used.then(|| "Date, break and vehicles".into())
}

pub fn days(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let project = state.project();
    let mut rules = project.rules;
    row(ui, "First day", |ui| {
        let today = calendar::now().date();
        let field =
            Field::new("First day", ()).of(Setting::FirstDay).width(92.0).hint(today.to_string());
        let typed = field.optional(ui, rules.date.map(|it| it.to_string()), calendar::parse_date);
        out.send_some(typed.map(Message::StartOn));
        if rules.date.is_none() {
            out.send_if(ui.button("Today").clicked(), Message::StartOn(Some(today)));
        } else {
            let name = if project.day_count() > 1 { "Next week" } else { "Next day" };
            Command::MoveOn.show(ui, Button::new(name), state, out);
        }
    });
    if rules.date.is_some() && rules.days > 1 {
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            for (day, name) in SHORT_NAMES.into_iter().enumerate() {
                if ui.add(Button::selectable(rules.workdays.has(day), name)).clicked() {
                    rules.workdays = rules.workdays.toggled(day);
                }
            }
        });
    }
    rest(ui, &mut rules.rest);
    if project.own_shifts.is_empty() {
        let most = Shift::MAX as u16 / rules.days;
        let typed = row(ui, "Vehicles", |ui| {
            Field::new("Vehicles", ()).of(Setting::Vehicles).whole(ui, rules.vehicles, 1..=most)
        });
        rules.vehicles = typed.unwrap_or(rules.vehicles);
    }
    row(ui, "At most", |ui| {
        let field = Field::new("Most distance", ()).suffix(project.network.space.length_unit());
        let parse = |text: &str| units::amount("distance", number::parse_typed(text)?);
        rules.max_km = field
            .optional(ui, rules.max_km.map(|km| km.to_string()), parse)
            .unwrap_or(rules.max_km);
        ui.weak("in a shift");
    });
    Command::EditShifts.button(ui, "Shifts that differ…", state, out);
    out.send_if(rules != project.rules, Edit::Rules(rules));
}

fn rest(ui: &mut Ui, rest: &mut Option<Break>) {
    row(ui, "Break", |ui| {
        let mut is_wanted = rest.is_some();
        if ui.checkbox(&mut is_wanted, "").accessible_name("Take a break").changed() {
            *rest = is_wanted.then_some(Break::LUNCH);
        }
        if let Some(rest) = rest {
            let field = Field::new("Length of the break", ()).width(58.0).suffix("min");
            rest.minutes = field.whole(ui, rest.minutes, 1..=1440).unwrap_or(rest.minutes);
        }
    });
    let Some(rest) = rest else { return };
    row(ui, "It starts", |ui| {
        let time = |ui: &mut Ui, name: &str, minutes: u16| {
            Field::new(name, ())
                .width(52.0)
                .optional(ui, Some(finish_text(minutes.into())), units::parse_clock)
                .flatten()
        };
        if let Some(from) = time(ui, "Earliest break", rest.from) {
            *rest = Break { from, to: rest.to.max(from), ..*rest };
        }
        ui.weak("to");
        if let Some(to) = time(ui, "Latest break", rest.to) {
            *rest = Break { from: rest.from.min(to), to, ..*rest };
        }
    });
}
