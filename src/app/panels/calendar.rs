//! A place's hours, its appointment, its shift, and whether it has been visited.

use egui::{ComboBox, Ui};

use crate::app::kit::field::Field;
use crate::app::kit::theme::colours;
use crate::app::kit::widgets::row;
use crate::app::state::State;
use crate::app::state::command::Setting;
use crate::app::state::message::Outbox;
use crate::model::{Appointment, Edit, Hours, Place, PlaceChange, Project, Visited, calendar};

/// Until a project has a clock, they take no room.
pub fn is_used(state: &State, place: &Place) -> bool {
    let project = state.project();
    let rules = project.rules;
    let has_a_clock = rules.departure.is_some()
        || rules.days > 1
        || rules.vehicles > 1
        || !project.own_shifts.is_empty();
    let has_its_own = place.calendar_texts().iter().any(|text| !text.is_empty());
    state.view.asked_for_the_clock || has_its_own || has_a_clock && rules.depot != Some(place.id)
}

pub fn show(ui: &mut Ui, state: &State, place: &Place, out: &mut Outbox) {
    let project = state.project();
    if !is_used(state, place) {
        return;
    }
    let mut change = |change: Option<PlaceChange>| {
        out.send_some(change.map(|it| Edit::Places(vec![place.id], it)))
    };
    let hours = row(ui, "Open", |ui| {
        let field = Field::new("Opening hours", place.id)
            .of(Setting::Hours)
            .width(f32::INFINITY)
            .hint("always, or Mo-Fr 9-17");
        field.optional(ui, place.hours.as_ref().map(|hours| hours.text().into()), read_hours)
    });
    change(hours.map(PlaceChange::Hours));
    if place.hours.as_ref().is_some_and(|hours| !hours.is_read()) {
        ui.colored_label(colours(ui).bad, "Not understood, so taken as always open.");
    }
    let appointment = row(ui, "Booked for", |ui| {
        let field = Field::new("Appointment", place.id)
            .of(Setting::Appointment)
            .width(f32::INFINITY)
            .hint("none, or Tue 10:30");
        field.optional(ui, place.appointment.map(|it| it.to_string()), |text| {
            read_appointment(text, project)
        })
    });
    change(appointment.map(PlaceChange::Appointment));
    change(tie(ui, project, place).map(PlaceChange::Shift));
    row(ui, "Visited", |ui| {
        let mut is_visited = place.visited.is_some();
        let date = if let Some(Visited::On(date)) = place.visited {
            date.to_string()
        } else {
            String::new()
        };
        if ui.checkbox(&mut is_visited, date).accessible_name("Visited").changed() {
            change(Some(PlaceChange::Visited(
                is_visited.then(|| Visited::On(calendar::now().date())),
            )));
        }
    });
    if place.visited.is_some() || place.interval_days.is_some() {
        change(interval(ui, place).map(PlaceChange::Interval));
    }
}

fn interval(ui: &mut Ui, place: &Place) -> Option<Option<u16>> {
    row(ui, "Due again", |ui| {
        let field = Field::new("Interval", place.id).suffix("days").hint("never");
        let typed = field.optional(
            ui,
            place.interval_days.map(|days| days.to_string()),
            calendar::parse_interval,
        );
        ui.weak(place.due().map_or("after a visit".into(), |due| due.to_string()));
        typed
    })
}

fn read_hours(text: &str) -> Result<Hours, String> {
    let hours = Hours::from(text.to_owned());
    if !hours.is_read() {
        return Err(format!(
            "\"{text}\" cannot be read as hours; write them as Mo-Fr 8-12, 14-18; Sa 9-13"
        ));
    }
    Ok(hours)
}

/// The day may be named as the plan names it, as in "Tue 10:30".
fn read_appointment(text: &str, project: &Project) -> Result<Appointment, String> {
    let text = &calendar::on_a_clock_of_24(text);
    if let Some((day, time)) = text.rsplit_once(' ')
        && day.starts_with(char::is_alphabetic)
        && let Some(shift) =
            project.shifts().iter().find(|shift| shift.date.is_some() && shift.goes_by(day))
    {
        return Ok(Appointment { date: shift.date, ..Appointment::parse(time)? });
    }
    Appointment::parse(text)
}

fn tie(ui: &mut Ui, project: &Project, place: &Place) -> Option<Option<String>> {
    let shifts = project.shifts();
    if shifts.len() < 2 && place.shift.is_none() {
        return None;
    }
    let mut chosen = place.shift.clone();
    row(ui, "Only on", |ui| {
        ComboBox::from_id_salt("tie")
            .selected_text(chosen.as_deref().unwrap_or("Any shift"))
            .show_ui(ui, |ui| {
                ui.selectable_value(&mut chosen, None, "Any shift");
                for shift in shifts {
                    ui.selectable_value(&mut chosen, Some(shift.name.clone()), shift.name);
                }
            })
    });
    (chosen != place.shift).then_some(chosen)
}
