//! Places rows by the name of a town, and holds each find against the other rows.

use std::collections::BTreeMap;

use super::Choices;
use crate::formats::gazetteer::{self, Town};
use crate::formats::table::{Record, Role, Table};
use crate::model::{Point, Project, Space};

/// A town with this many times the people of its namesakes shows where the list lies.
const DOMINANCE: u32 = 20;

pub enum Whereabouts {
    Town(&'static Town),
    /// The user has to choose.
    OneOf(Vec<&'static Town>),
    /// With the reason.
    Unknown(String),
}

pub struct Finder<'a> {
    choices: &'a Choices,
    region: Option<Region>,
}

/// Where the other rows lie. Distances are from its centre, in km.
struct Region {
    centre: Point,
    /// Of several towns, the only one within this is meant.
    near: f64,
    /// A town beyond this is some other thing of that name.
    far: f64,
}

/// The names without a position that the user has to choose a town for.
pub fn open_questions(table: &Table, project: &Project) -> BTreeMap<String, Vec<&'static Town>> {
    if table.has_addresses() {
        return BTreeMap::new();
    }
    let mut given = Vec::new();
    let mut others = Vec::new();
    for record in table.records() {
        match record.position() {
            Ok(Some(at)) => given.push(at),
            Ok(None) => others.push(record),
            Err(_) => (),
        }
    }
    let no_choices = Choices::new();
    let finder = Finder::new(table, project, given, &others, &no_choices);
    let mut questions = BTreeMap::new();
    for record in &others {
        if let Whereabouts::OneOf(towns) = finder.locate(record) {
            questions.insert(town_name(record).to_owned(), towns);
        }
    }
    questions
}

pub fn town_name<'a>(record: &Record<'a>) -> &'a str {
    record.text(if record.table.has(Role::Town) { Role::Town } else { Role::Name })
}

impl<'a> Finder<'a> {
    /// `given` are the table's own positions, and `others` its rows without one.
    pub fn new(
        table: &Table,
        project: &Project,
        mut given: Vec<Point>,
        others: &[Record],
        choices: &'a Choices,
    ) -> Self {
        let mut region = None;
        if !others.is_empty() && table.space() == Space::Geographic {
            if project.network.space == Space::Geographic {
                given.extend(project.network.places.values().map(|place| place.at));
            }
            region = Region::of(
                given,
                others.iter().filter_map(sure_town).map(|town| town.at).collect(),
            );
        }
        Self { choices, region }
    }

    pub fn locate(&self, record: &Record) -> Whereabouts {
        let name = town_name(record);
        if name.is_empty() || record.table.space() != Space::Geographic {
            return Whereabouts::Unknown("it has no position".into());
        }
        match self.choices.get(name) {
            Some(Some(town)) => return Whereabouts::Town(town),
            Some(None) => return Whereabouts::Unknown("several towns have its name".into()),
            None => (),
        }
        let mut too_far = None;
        for look_up in [main_towns, other_towns] {
            let mut towns = look_up(record);
            // A country that is stated leaves no doubt.
            if let Some(region) = &self.region
                && record.text(Role::Country).len() != 2
            {
                too_far = too_far.or(towns.first().copied());
                region.narrow(&mut towns);
            }
            match towns[..] {
                [] => (),
                [town] => return Whereabouts::Town(town),
                _ => return Whereabouts::OneOf(towns),
            }
        }
        Whereabouts::Unknown(match too_far {
            Some(town) => {
                format!("it has no position, and the town {town} is far from the other rows")
            }
            None => "it has no position, and no known town's name".into(),
        })
    }
}

fn main_towns(record: &Record) -> Vec<&'static Town> {
    in_its_country(record, gazetteer::named(town_name(record)))
}

fn other_towns(record: &Record) -> Vec<&'static Town> {
    in_its_country(record, gazetteer::nicknamed(town_name(record)))
}

fn in_its_country(record: &Record, mut towns: Vec<&'static Town>) -> Vec<&'static Town> {
    let country = record.text(Role::Country);
    towns.retain(|town| country.len() != 2 || town.country.eq_ignore_ascii_case(country));
    towns
}

/// The one that the name means without a look at the other rows, if there is one.
fn sure_town(record: &Record) -> Option<&'static Town> {
    let mut towns = main_towns(record);
    if towns.is_empty() {
        towns = other_towns(record);
    }
    match towns[..] {
        [only] => Some(only),
        [first, second, ..] if first.population / DOMINANCE > second.population => Some(first),
        _ => None,
    }
}

impl Region {
    fn of(given: Vec<Point>, found: Vec<Point>) -> Option<Self> {
        // Given positions are beyond doubt, but a list of towns may well be spread wider than
        // they are.
        let is_given = given.len() >= found.len();
        let points = if is_given { given } else { [given, found].concat() };
        let centre = Point::new(
            median(points.iter().map(|at| at.x))?,
            median(points.iter().map(|at| at.y))?,
        );
        let distances = || points.iter().map(|&at| Space::Geographic.distance(centre, at));
        let far = match points.len() {
            _ if is_given && points.len() > 1 => 2.0 * distances().fold(0.0, f64::max) + 100.0,
            1 => f64::INFINITY,
            _ => (5.0 * median(distances())?).max(2500.0),
        };
        let radius = distances().filter(|&distance| distance <= far).fold(0.0, f64::max);
        Some(Self { centre, near: (2.0 * radius + 300.0).min(far), far })
    }

    fn narrow(&self, towns: &mut Vec<&'static Town>) {
        let distance = |town: &Town| Space::Geographic.distance(self.centre, town.at);
        let is_any_near = towns.iter().any(|town| distance(town) <= self.near);
        towns.retain(|town| distance(town) <= if is_any_near { self.near } else { self.far });
    }
}

/// Of an even number, the upper of the middle two.
pub fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
