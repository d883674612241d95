//! Replays a tour's day: its driving, its waiting, its visits, and its break where it says that is.

use super::{Violation, agree, noise};
use crate::model::{Break, NodeId, Place, Project, Shift, Tour, Visit};

pub struct Replay {
    /// From the departure to the finish.
    pub minutes: f64,
    /// The first visit whose stated times are others.
    pub mistimed: Option<NodeId>,
    pub violations: Vec<Violation>,
}

/// `drives` are the minutes to each visit, and on to the end. All times here are since the
/// departure.
pub fn replay(project: &Project, shift: &Shift, tour: &Tour, drives: &[f64]) -> Replay {
    let mut violations = Vec::new();
    let since_departure = |time: u16| f64::from(time) - shift.origin();
    let mut owed = None;
    if let Some(start) = tour.break_start {
        let is_in_its_period = |rest: Break| {
            since_departure(rest.from) <= start + noise(start)
                && start <= since_departure(rest.to) + noise(start)
        };
        if !shift.rest.is_some_and(is_in_its_period) {
            violations.push(Violation::NoBreak);
        }
        owed = shift.rest.map(|rest| start..start + f64::from(rest.minutes));
    }
    let mut now = 0.0;
    let mut mistimed = None;
    for (index, drive) in drives.iter().enumerate() {
        let visit = tour.visits.get(index);
        let mut arrivals = vec![now + drive];
        let mut ready = now + drive;
        let stated_start = visit.map_or(f64::INFINITY, |visit| visit.start);
        if let Some(rest) = owed.take_if(|rest| rest.end <= stated_start + noise(rest.end)) {
            if rest.start < now - noise(now) {
                violations.push(Violation::NoBreak);
            }
            if rest.start > ready + noise(ready) {
                ready = rest.end;
            } else {
                // A break that starts on arriving may count as being on the way, or as being there.
                if !agree(rest.start, ready) {
                    arrivals.clear();
                }
                ready += rest.end - rest.start;
                arrivals.push(ready);
            }
        }
        now = ready;
        let Some(place) = visit.and_then(|visit| project.network.places.get(&visit.place)) else {
            break;
        };
        let stay = project.rules.stay(place);
        let start = earliest_start(shift, place, stay, ready);
        if start.is_none() {
            violations.push(Violation::Closed(project.network.name(place.id)));
        }
        let start = start.unwrap_or(ready);
        now = start + stay;
        let is_as_stated = |visit: &Visit| {
            arrivals.iter().any(|&arrival| agree(visit.arrival, arrival))
                && agree(visit.start, start)
                && agree(visit.leave, now)
        };
        if !visit.is_some_and(is_as_stated) {
            mistimed = mistimed.or(Some(place.id));
        }
    }
    if tour.break_start.is_none()
        && shift.rest.is_some_and(|rest| now > since_departure(rest.to) + noise(now))
    {
        violations.push(Violation::NoBreak);
    }
    Replay { minutes: now, mistimed, violations }
}

/// `None` where no open period has room for the stay from `ready` on.
fn earliest_start(shift: &Shift, place: &Place, stay: f64, ready: f64) -> Option<f64> {
    for period in shift.open_periods(place, stay) {
        let earliest = ready.max(period.from - shift.origin());
        if earliest + stay <= period.to - shift.origin() + noise(earliest) {
            return Some(earliest);
        }
    }
    None
}
