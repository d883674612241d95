//! The paper's format: `cities.txt` has "id name profit" on each line, and `distances.txt` has
//! "id" followed by pairs of "neighbour km". `coordinates.csv` is our addition.

use std::collections::{BTreeMap, HashMap};

use super::number::{self, DecimalMark};
use super::table::{Role, Table};
use super::{Error, Result, layout};
use crate::formats::Warnings;
use crate::model::{Length, NodeId, Place, Point, Project, Road, Space, units};

pub const CITIES: &str = "cities.txt";
pub const DISTANCES: &str = "distances.txt";
pub const COORDINATES: &str = "coordinates.csv";

pub fn read(
    cities: &str,
    distances: &str,
    coordinates: Option<&Table>,
    warnings: &mut Warnings,
) -> Result<Project> {
    let mut project = Project::default();
    read_cities(cities, &mut project).map_err(|error| error.in_file(CITIES))?;
    read_distances(distances, &mut project).map_err(|error| error.in_file(DISTANCES))?;
    match coordinates {
        Some(table) => {
            read_coordinates(table, &mut project).map_err(|error| error.in_file(COORDINATES))?
        }
        None => {
            warnings.push(format!(
                "there is no {COORDINATES} beside it, so the map is a schematic drawing"
            ));
            project.network.space = Space::Schematic;
            layout::arrange(&mut project);
        }
    }
    Ok(project)
}

/// The numbered lines that have any words.
pub fn rows(text: &str) -> impl Iterator<Item = (usize, Vec<&str>)> {
    let words = text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    (1..).zip(words).filter(|(_, words)| !words.is_empty())
}

pub fn id(word: &str) -> Result<NodeId, String> {
    let number = word.parse().ok().filter(|&number| number <= units::MAX_ID);
    number.map(NodeId).ok_or_else(|| format!("\"{word}\" is not an id; give a whole number"))
}

/// A point is the decimal mark, unless the file shows a comma to be.
fn amounts(text: &str) -> impl Fn(&str, &str) -> Result<f64, String> {
    let shown = text.split_whitespace().find_map(DecimalMark::shown_by);
    move |what, word| {
        let mark = shown.or((!word.contains(',')).then_some(DecimalMark::Point));
        units::amount(
            what,
            number::parse(word, mark).map_err(|problem| format!("the {what} {problem}"))?,
        )
    }
}

fn read_cities(text: &str, project: &mut Project) -> Result<()> {
    let amount = amounts(text);
    for (line, words) in rows(text) {
        let mut add = || {
            let [number, name @ .., profit] = &words[..] else {
                return Err(String::from("give an id, a name and a profit"));
            };
            let place = Place::new(
                id(number)?,
                name.join(" "),
                Point::default(),
                amount("profit", profit)?,
            );
            if project.network.places.contains_key(&place.id) {
                return Err(format!("the id {} is used twice; give each city its own", place.id));
            }
            project.rules.depot.get_or_insert(place.id);
            project.network.put_place(place);
            Ok(())
        };
        add().map_err(|problem| Error::on_line(line, problem))?;
    }
    project.rules.depot.map(drop).ok_or_else(|| Error::new("it lists no cities"))
}

fn read_distances(text: &str, project: &mut Project) -> Result<()> {
    let (amount, network) = (amounts(text), &mut project.network);
    let mut roads = BTreeMap::new();
    for (line, words) in rows(text) {
        let city = |word| match id(word)? {
            id if network.places.contains_key(&id) => Ok(id),
            id => Err(format!("there is no city {id}; add it to {CITIES}, or correct the id")),
        };
        let mut add = || {
            let from = city(words[0])?;
            for pair in words[1..].chunks(2) {
                let [to, km] = pair else {
                    return Err(format!(
                        "neighbour {} has no distance; give pairs of id and km",
                        pair[0]
                    ));
                };
                let (to, km) = (city(to)?, amount("distance", km)?);
                let (other_km, other_line) =
                    *roads.entry((from.min(to), from.max(to))).or_insert((km, line));
                if other_km != km {
                    let (from, to) = (network.name(from), network.name(to));
                    return Err(format!(
                        "{from} to {to} is {km} km here, but {other_km} km on line {other_line}; make them agree"
                    ));
                }
            }
            Ok(())
        };
        add().map_err(|problem| Error::on_line(line, problem))?;
    }
    if roads.is_empty() && network.places.len() > 1 {
        return Err(Error::new("it lists no roads"));
    }
    for ((from, to), (km, _)) in roads {
        network.put_road(Road::new(network.next_road_id(), from, to, Length::Fixed(km)));
    }
    Ok(())
}

fn read_coordinates(table: &Table, project: &mut Project) -> Result<()> {
    table.require(&[Role::Id, Role::Lat, Role::Lon])?;
    let mut positions = HashMap::new();
    for record in table.records() {
        let id = id(record.text(Role::Id)).map_err(|problem| record.error(problem))?;
        if let Some(at) = record.position()?
            && positions.insert(id, at).is_some_and(|other| other != at)
        {
            return Err(record.error(format!("city {id} has two positions; keep one")));
        }
    }
    for id in project.network.places.keys().copied().collect::<Vec<_>>() {
        let missing = || {
            Error::new(format!(
                "{} (id {id}) has no position; add a row for it",
                project.network.name(id)
            ))
        };
        project.network.places[&id].at = *positions.get(&id).ok_or_else(missing)?;
    }
    Ok(())
}
