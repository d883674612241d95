//! GeoJSON, with one feature on each line.

use serde_json::{Value, json};

use super::Entry;
use super::own::OwnColumns;
use crate::model::{Point, Project, units};

const STOP_PROPERTIES: [&str; 15] = [
    "order",
    "id",
    "name",
    "profit",
    "total_km",
    "total_profit",
    "arrival_minutes",
    "stop_minutes",
    "arrival",
    "rule",
    "budget",
    "tour",
    "date",
    "start",
    "warning",
];

/// Each tour is a line, followed by a point for each stop.
pub(super) fn write(project: &Project, entries: &[Entry]) -> Vec<u8> {
    let mut features = Vec::new();
    let own = OwnColumns::new(&project.network, &STOP_PROPERTIES);
    let is_by_the_clock = !project.is_one_free_tour();
    for entry in entries {
        let Entry { title, budget, tour, itinerary, .. } = entry;
        let mut figures = json!({
            "name": title,
            "budget": budget.amount,
            "profit": tour.profit,
            "length_km": tour.length,
            "minutes": tour.minutes,
        });
        if is_by_the_clock {
            figures["tour"] = json!(itinerary.shift.name);
            figures["date"] = json!(entry.date());
        }
        if !entry.overruns.is_empty() {
            figures["warning"] = entry.all_overruns(project).join("; ").into();
        }
        if itinerary.line.len() > 1 {
            features.push(feature(&itinerary.line, figures));
        }
        for (order, stop) in (1..).zip(&itinerary.stops).filter(|(_, stop)| !stop.is_return) {
            let mut properties = json!({
                "order": order,
                "id": stop.place,
                "name": stop.name,
                "profit": stop.profit,
                "total_km": units::round(stop.total_length, 3),
                "total_profit": stop.total_profit,
                "arrival_minutes": units::round(stop.arrival, 1),
                "stop_minutes": stop.stop_minutes,
                "arrival": itinerary.time_of_day(stop.arrival),
                "rule": entry.rule(project, stop),
                "budget": budget.amount,
            });
            if is_by_the_clock {
                properties["tour"] = json!(itinerary.shift.name);
                properties["date"] = json!(entry.date());
                properties["start"] = json!(itinerary.time_of_day(stop.start));
            }
            if let Some(warning) = entry.warning(order - 1) {
                properties["warning"] = warning.into();
            }
            for (heading, text) in own.filled(&project.network.places[&stop.place]) {
                properties[heading] = text.into();
            }
            features.push(feature(&[stop.at], properties));
        }
    }
    collection(project, features.into_iter())
}

/// One position makes a point, and more make a line.
pub(super) fn feature(line: &[Point], properties: Value) -> String {
    let geometry = match line {
        [] => Value::Null,
        [point] => json!({"type": "Point", "coordinates": point}),
        _ => json!({"type": "LineString", "coordinates": line}),
    };
    format!(r#"{{"type":"Feature","properties":{properties},"geometry":{geometry}}}"#)
}

pub(super) fn collection(project: &Project, features: impl Iterator<Item = String>) -> Vec<u8> {
    let credits = json!(project.credits.join(". "));
    let features = features.collect::<Vec<_>>().join(",\n");
    let head = format!(r#""type":"FeatureCollection","attribution":{credits}"#);
    format!("{{{head},\"features\":[\n{features}\n]}}\n").into_bytes()
}
