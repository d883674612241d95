//! Addresses and the towns of the world.

use std::collections::BTreeMap;

use super::gazetteer::{self, Town};
use super::table::Table;
use super::{Error, Result};
use crate::model::{Point, Space};
use crate::streets::{Finder, Part, Spot, StreetMap};

/// A list's towns lie within this of one of them. Those beyond are namesakes.
const SPREAD_KM: f64 = 500.0;
const MAX_NAMES: usize = 300;

pub fn finder(map: &StreetMap) -> Result<Finder<'_>> {
    Finder::new(map, |name| towns(name).iter().map(|town| Spot::from(town.at)).collect())
        .map_err(Error::new)
}

fn towns(name: &str) -> Vec<&'static Town> {
    let main = gazetteer::named(name);
    if main.is_empty() { gazetteer::nicknamed(name) } else { main }
}

/// Where a list's addresses seem to be, before there is a map to look them up in.
#[derive(Clone, Default)]
pub struct Whereabouts {
    pub points: Vec<Point>,
    /// What over a third of them have as a part, as it may be the name of their region.
    pub names: Vec<String>,
}

pub fn whereabouts(table: &Table) -> Whereabouts {
    let mut names = BTreeMap::<String, usize>::new();
    let mut rows = 0;
    for record in table.records().step_by(table.rows.len() / 2000 + 1) {
        rows += 1;
        let cells = record.address().0;
        let has_town = cells.iter().any(|(part, _)| *part == Part::Town);
        let wanted = cells.iter().filter(|(part, _)| *part == Part::Town || !has_town);
        for segment in wanted.flat_map(|(_, cell)| cell.split(',')).skip(usize::from(!has_town)) {
            let words = segment
                .split_whitespace()
                .filter(|word| !word.contains(|letter: char| letter.is_ascii_digit()));
            *names.entry(words.collect::<Vec<_>>().join(" ")).or_default() += 1;
        }
    }
    let points = towns_together(names.keys());
    names.retain(|name, count| !name.is_empty() && 3 * *count > rows);
    Whereabouts { points, names: names.into_keys().collect() }
}

/// Of the towns with these names, the namesakes that lie together.
fn towns_together<'a>(names: impl Iterator<Item = &'a String>) -> Vec<Point> {
    let namesakes: Vec<Vec<&Town>> =
        names.map(|name| towns(name)).filter(|towns| !towns.is_empty()).take(MAX_NAMES).collect();
    let around = |middle: &Town, reach: f64| {
        let km = |town: &&&Town| Space::Geographic.distance(middle.at, town.at) as u32;
        let nearest = namesakes.iter().filter_map(|towns| towns.iter().min_by_key(km));
        nearest.filter(|town| f64::from(km(town)) <= reach).map(|town| town.at).collect::<Vec<_>>()
    };
    let middle = namesakes
        .iter()
        .flatten()
        .max_by_key(|town| (around(town, SPREAD_KM / 5.0).len(), town.population));
    middle.map_or(Vec::new(), |middle| around(middle, SPREAD_KM))
}
