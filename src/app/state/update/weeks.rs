//! Setting a week up, and going on to the next.

use chrono::NaiveDate;

use super::planning::solve;
use crate::app::state::message::Effect;
use crate::app::state::root::State;
use crate::app::state::view::Target;
use crate::model::{
    Break, Edit, Measure, PlaceChange, Project, Rules, Settings, Weekdays, calendar, units,
    weekdays,
};

/// With visits that take no time, a whole list would fit into one day.
const USUAL_STOP_MINUTES: f64 = 30.0;

/// That of the first appointment, or else the next. Hours and a break that the project has already stay.
pub fn plan_a_week(state: &mut State) {
    let Project { rules, settings, .. } = *state.project();
    let appointments =
        state.project().network.places.values().filter_map(|place| place.next_appointment()?.date);
    let is_monday = |date: &NaiveDate| weekdays::weekday(*date) == 0;
    let monday = match appointments.min() {
        Some(first) => first.iter_days().rev().find(is_monday),
        None => calendar::now().date().iter_days().find(is_monday),
    }
    .filter(calendar::is_in_range);
    let departure = rules.departure.unwrap_or(8 * 60);
    let has_stop_times = rules.stop_minutes > 0.0
        || state.project().network.places.values().any(|place| place.stop_minutes.is_some());
    if !has_stop_times {
        state.notify(format!(
            "Each stop takes {USUAL_STOP_MINUTES} min, until you type another time"
        ));
    }
    let week = Rules {
        stop_minutes: if has_stop_times { rules.stop_minutes } else { USUAL_STOP_MINUTES },
        days: 5,
        date: monday,
        workdays: Weekdays::MONDAY_TO_FRIDAY,
        departure: Some(departure),
        until: rules.until.or(Some(f64::from(departure) + 9.0 * 60.0)),
        rest: rules.rest.or(Some(Break::LUNCH).filter(|lunch| departure < lunch.from)),
        vehicles: rules.vehicles.min(80),
        ..rules
    };
    state.document.apply(Edit::Rules(week));
    state.document.extend(Edit::Shifts(Vec::new()));
    state.document.extend(Edit::Settings(Settings {
        measure: Measure::Time,
        budget: None,
        sweep: None,
        ..settings
    }));
    state.effects.push(Effect::Aim(Target::Network));
    solve(state);
}

/// Shifts with dates of their own move along.
pub fn start_on(state: &mut State, date: Option<NaiveDate>) {
    let Project { rules, own_shifts: mut rows, .. } = state.project().clone();
    if let (Some(old), Some(new)) = (rules.date, date) {
        for row in &mut rows {
            row.date = row.date.map(|date| date + (new - old)).filter(calendar::is_in_range);
        }
    }
    if state.document.apply(Edit::Rules(Rules { date, ..rules })) {
        state.document.extend(Edit::Shifts(rows));
    }
}

/// Locks and appointments belong to the days that are left behind.
pub fn move_on(state: &mut State) {
    let project = state.project();
    let days = if project.day_count() > 1 { 7 } else { 1 };
    let next = project.rules.date.and_then(|date| date.iter_days().nth(days));
    let Some(next) = next.filter(calendar::is_in_range) else { return };
    let mut past = Vec::new();
    for place in project.network.places.values() {
        if place.next_appointment().and_then(|it| it.date).is_some_and(|date| date < next) {
            past.push(place.id);
        }
    }
    let mut dropped = Vec::new();
    for (count, noun) in [(past.len(), "past appointment"), (project.lock_count(), "lock")] {
        if count > 0 {
            dropped.push(units::count(count, noun));
        }
    }
    start_on(state, Some(next));
    state.document.extend(Edit::Places(past, PlaceChange::DropAppointment));
    state.document.extend(Edit::ReleaseLocks);
    if !dropped.is_empty() {
        state.notify(format!(
            "Dropped {}. What was not marked as done is planned again",
            units::list(dropped)
        ));
    }
}
