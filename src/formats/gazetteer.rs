//! The towns of the world with over 15,000 people, inside the binary.

use std::cmp::Reverse;
use std::sync::LazyLock;

use flate2::read::GzDecoder;
use serde::Deserialize;

use crate::model::{Point, Space, units};

pub const CREDIT: &str = "Towns: GeoNames, CC BY 4.0";

#[derive(Debug, PartialEq)]
pub struct Town {
    pub name: String,
    /// Its ISO code.
    pub country: String,
    pub at: Point,
    pub population: u32,
    folded_name: String,
    /// In other languages and scripts, between bars.
    other_names: String,
}

/// A row of the file.
#[derive(Deserialize)]
struct Entry {
    name: String,
    country: String,
    lat: f64,
    lon: f64,
    population: u32,
    other_names: String,
}

/// Largest first.
pub static TOWNS: LazyLock<Vec<Town>> = LazyLock::new(|| {
    let unpacked = GzDecoder::new(&include_bytes!("../../assets/gazetteer.csv.gz")[..]);
    let town = |entry: Entry| Town {
        folded_name: units::folded(&entry.name),
        name: entry.name,
        country: entry.country,
        at: Point::from_lat_lon(entry.lat, entry.lon),
        population: entry.population,
        other_names: entry.other_names,
    };
    csv::Reader::from_reader(unpacked).into_deserialize().flatten().map(town).collect()
});

/// Folded names in order, each with its town. Of namesakes, the largest is first.
struct Index(Vec<(String, &'static Town)>);

static MAIN_NAMES: LazyLock<Index> =
    LazyLock::new(|| Index::new(|town| vec![town.folded_name.clone()]));

static OTHER_NAMES: LazyLock<Index> = LazyLock::new(|| {
    Index::new(|town| {
        let mut names: Vec<String> = town.other_names.split('|').map(units::folded).collect();
        // Any abbreviation would hit the shortest.
        names.retain(|name| name.len() > 2 && *name != town.folded_name);
        names.sort_unstable();
        names.dedup();
        names
    })
});

impl Index {
    fn new(names: fn(&Town) -> Vec<String>) -> Self {
        let mut entries = Vec::new();
        for town in TOWNS.iter() {
            entries.extend(names(town).into_iter().map(|name| (name, town)));
        }
        entries.sort_by(|a, b| a.0.cmp(&b.0));
        Self(entries)
    }

    fn from(&self, name: &str) -> impl Iterator<Item = &(String, &'static Town)> {
        self.0[self.0.partition_point(|(other, _)| other.as_str() < name)..].iter()
    }

    fn exactly(&self, name: &str) -> Vec<&'static Town> {
        self.from(name).take_while(|(other, _)| other == name).map(|(_, town)| *town).collect()
    }

    fn starting_with(&self, start: &str) -> Vec<&'static Town> {
        let entries = self.from(start).take_while(|(other, _)| other.starts_with(start));
        let mut towns: Vec<&Town> = entries.map(|(_, town)| *town).collect();
        towns.sort_by_key(|town| Reverse(town.population));
        towns
    }
}

/// The towns whose main name this is, whatever its accents and case. The largest is first.
pub fn named(name: &str) -> Vec<&'static Town> {
    MAIN_NAMES.exactly(&units::folded(name))
}

/// The towns that also go by this name.
pub fn nicknamed(name: &str) -> Vec<&'static Town> {
    OTHER_NAMES.exactly(&units::folded(name))
}

/// Whole names before beginnings, and main names before others.
pub fn search(query: &str, most: usize) -> Vec<&'static Town> {
    let query = units::folded(query);
    if query.len() < 2 {
        return Vec::new();
    }
    let tiers = [
        MAIN_NAMES.exactly(&query),
        OTHER_NAMES.exactly(&query),
        MAIN_NAMES.starting_with(&query),
        OTHER_NAMES.starting_with(&query),
    ];
    let mut towns: Vec<&Town> = Vec::new();
    for town in tiers.into_iter().flatten() {
        if towns.len() < most && !towns.contains(&town) {
            towns.push(town);
        }
    }
    towns
}

/// The nearest town, and how many km it is away.
pub fn nearest(at: Point) -> Option<(&'static Town, f64)> {
    let distances = TOWNS.iter().map(|town| (town, Space::Geographic.distance(at, town.at)));
    distances.min_by(|a, b| a.1.total_cmp(&b.1))
}

impl std::fmt::Display for Town {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}, {} ({:.2}, {:.2})", self.name, self.country, self.at.y, self.at.x)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_finds_a_town_under_its_own_name_and_a_main_name_first() {
        let first = |query| search(query, 4)[0].name.as_str();
        assert_eq!(["München", "Warsza", "Москва"].map(first), ["Munich", "Warsaw", "Moscow"]);
        assert!(nicknamed("Paris").iter().any(|town| town.name != "Paris"));
        assert_eq!(first("paris"), "Paris");
    }

    #[test]
    fn every_town_is_read_and_found_without_its_accents() {
        assert_eq!(TOWNS.len(), 34_006);
        assert_eq!(named("LODZ")[0].to_string(), "Łódź, PL (51.77, 19.47)");
    }
}
