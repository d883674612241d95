//! GeoJSON, with one feature on each line.

use serde_json::{Value, json};

use super::own::OwnColumns;
use super::{Entry, arrival, rule};
use crate::model::{Point, Project, units};

const STOP_PROPERTIES: [&str; 11] = [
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
];

/// Each tour is a line, followed by a point for each stop.
pub(super) fn write(project: &Project, entries: &[Entry]) -> Vec<u8> {
    let mut features = Vec::new();
    let own = OwnColumns::new(&project.network, &STOP_PROPERTIES);
    for Entry { title, budget, tour, itinerary } in entries {
        let figures = json!({"name": title, "budget": budget.amount, "profit": tour.profit, "length_km": tour.length, "minutes": tour.minutes});
        if itinerary.line.len() > 1 {
            features.push(feature(&itinerary.line, figures));
        }
        for (order, stop) in (1..).zip(&itinerary.stops).filter(|(_, stop)| !stop.is_return) {
            let mut properties = json!({
                "order": order, "id": stop.place, "name": stop.name, "profit": stop.profit,
                "total_km": units::round(stop.total_length, 3), "total_profit": stop.total_profit,
                "arrival_minutes": units::round(stop.arrival, 1), "stop_minutes": stop.stop_minutes,
                "arrival": arrival(project, stop), "rule": rule(project, stop), "budget": budget.amount,
            });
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
    let (credits, features) =
        (json!(project.credits.join(". ")), features.collect::<Vec<_>>().join(",\n"));
    format!("{{\"type\":\"FeatureCollection\",\"attribution\":{credits},\"features\":[\n{features}\n]}}\n").into_bytes()
}
