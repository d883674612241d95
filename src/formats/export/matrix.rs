//! The times or lengths between all places, as a table that imports again.

use std::collections::HashSet;

use super::{Cell, Dialect, sheet};
use crate::formats::{Error, Result};
use crate::model::{Measure, Network, Project, units};
use crate::routing::{Way, WayTable};
use crate::signal::Signal;

pub fn way_table(project: &Project, measure: Measure, signal: &Signal) -> Result<WayTable> {
    let count = project.network.places.len();
    let limit = WayTable::MAX_PLACES;
    if count == 0 {
        return Err(Error::new("there are no places to make a matrix of; add a file of places"));
    }
    if count > limit {
        return Err(Error::new(format!(
            "a matrix may have at most {limit} places, and there are {count}; leave some out"
        )));
    }
    WayTable::new(project, measure, signal).map_err(Error::new)
}

/// Of minutes or of lengths, as `measure` says.
pub fn matrix(
    network: &Network,
    table: &WayTable,
    measure: Measure,
    dialect: Dialect,
) -> Result<Vec<u8>> {
    let labels = labels(network);
    let corner = if measure == Measure::Time { "minutes" } else { network.space.length_unit() };
    let header = [corner].into_iter().chain(labels.iter().map(String::as_str)).map(Cell::from);
    let cell = |way: &Option<Way>| match way {
        Some(way) if measure == Measure::Time => Cell::Number(units::round(way.minutes, 3)),
        Some(way) => Cell::Number(units::round(way.length, 3)),
        None => "n/a".into(),
    };
    let rows = labels.iter().zip(&table.rows).map(|(label, ways)| {
        [Cell::from(label.as_str())].into_iter().chain(ways.iter().map(cell)).collect()
    });
    sheet([header.collect()].into_iter().chain(rows), dialect)
}

/// The names if they tell all places apart, else the user's ids if those do, else our own.
fn labels(network: &Network) -> Vec<String> {
    let places = || network.places.values();
    let names: Vec<String> = places().map(|place| place.name.clone()).collect();
    let references = places().map(|place| place.reference.clone().unwrap_or_default()).collect();
    for labels in [names, references] {
        let distinct: HashSet<String> = labels.iter().map(|label| units::folded(label)).collect();
        if distinct.len() == labels.len() && !distinct.contains("") {
            return labels;
        }
    }
    places().map(|place| place.id.to_string()).collect()
}
