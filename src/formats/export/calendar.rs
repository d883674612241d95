//! An iCalendar file with an event for each visit. Its times have no zone, so they are those on
//! the spot.

use chrono::{NaiveDateTime, TimeDelta, Utc};
use icalendar::{Calendar, Component, Event, EventLike};

use super::own::OwnColumns;
use super::{Entry, contact, navigation};
use crate::model::{Place, Project, Space};

pub(super) fn write(project: &Project, entries: &[Entry]) -> Vec<u8> {
    let own = OwnColumns::new(&project.network, &[]);
    let first_day = entries.iter().filter_map(Entry::date).min().unwrap_or_default();
    let now = Utc::now();
    let mut calendar = Calendar::empty();
    for (key, value) in [("VERSION", "2.0"), ("PRODID", "-//Tourwright//EN")] {
        calendar.append_property((key, value));
    }
    for entry in entries {
        let shift = &entry.itinerary.shift;
        let midnight = NaiveDateTime::from(shift.date.unwrap_or_default());
        let time = |minutes: f64| {
            midnight + TimeDelta::minutes((shift.origin() + minutes).round().min(1e7) as i64)
        };
        for (index, stop) in entry.visits() {
            let place = &project.network.places[&stop.place];
            let mut lines = Vec::new();
            if let Some(words) = entry.warning(index) {
                lines.push(format!("Warning: {words}"));
            }
            if let Some(name) = &entry.shift_name {
                lines.push(format!("{name}, stop {}", index + 1));
            }
            for (heading, text) in own.filled(place) {
                lines.push(format!("{heading}: {}", printable(&text)));
            }
            let mut location = contact::address(project, place);
            if project.network.space == Space::Geographic {
                let door = navigation::door(project, stop);
                lines.push(navigation::directions(project, &[door]));
                if location.is_empty() {
                    location = navigation::degrees(door);
                }
            }
            let lines: Vec<String> = lines.iter().map(|line| printable(line)).collect();
            let mut event = Event::new();
            event
                .uid(&uid(place, &first_day))
                .timestamp(now)
                // A calendar takes an event again only if its number has risen.
                .sequence((now.timestamp() / 60).try_into().unwrap_or(0))
                .summary(&printable(&stop.name))
                .location(&printable(&location))
                .description(&lines.join("\n"))
                .starts(time(stop.start))
                .ends(time(stop.start + stop.stop_minutes.max(1.0)));
            calendar.push(event.done());
        }
    }
    calendar.to_string().into_bytes()
}

/// It stays when the visit moves within its plan, and is another in next week's and in other
/// projects.
fn uid(place: &Place, first_day: &str) -> String {
    let name = place.reference.as_ref().or(place.listed_name.as_ref()).unwrap_or(&place.name);
    format!("{first_day}-{}-{:08x}@tourwright", place.id, crc32fast::hash(name.as_bytes()))
}

fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}
