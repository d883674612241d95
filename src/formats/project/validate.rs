//! What a well-formed project file can still get wrong, and on which line.

use std::collections::{HashMap, HashSet};

use ron::value::RawValue;
use serde::Deserialize;

use super::file::{File, options};
use crate::formats::Error;
use crate::formats::text::line_at;
use crate::model::calendar::parse_date;
use crate::model::units::{MAX_ID, amount};
use crate::model::{
    Ban, Break, Length, Lock, Metric, NodeId, Place, Road, RoadId, Rules, Settings, Shift, Space,
};

pub struct Fault {
    field: &'static str,
    index: usize,
    problem: String,
}

/// The same file with its parts unparsed, which says where each of them starts.
#[derive(Deserialize, Default)]
#[serde(default, bound(deserialize = "'de: 'a"))]
struct Spots<'a> {
    places: Vec<&'a RawValue>,
    unplaced: Vec<&'a RawValue>,
    lists: Vec<&'a RawValue>,
    shifts: Vec<&'a RawValue>,
    junctions: Vec<&'a RawValue>,
    roads: Vec<&'a RawValue>,
    bans: Vec<&'a RawValue>,
    series: Vec<&'a RawValue>,
    rules: Option<&'a RawValue>,
    settings: Option<&'a RawValue>,
    direct: Option<&'a RawValue>,
    street_map: Option<&'a RawValue>,
}

impl Fault {
    pub fn new(field: &'static str, index: usize, problem: String) -> Self {
        Self { field, index, problem }
    }

    pub fn locate(self, text: &str) -> Error {
        let spots: Spots = options().from_str(text).unwrap_or_default();
        let item = match self.field {
            "places" => spots.places.get(self.index).copied(),
            "unplaced" => spots.unplaced.get(self.index).copied(),
            "lists" => spots.lists.get(self.index).copied(),
            "shifts" => spots.shifts.get(self.index).copied(),
            "junctions" => spots.junctions.get(self.index).copied(),
            "roads" => spots.roads.get(self.index).copied(),
            "bans" => spots.bans.get(self.index).copied(),
            "series" => spots.series.get(self.index).copied(),
            "rules" => spots.rules,
            "settings" => spots.settings,
            "direct" => spots.direct,
            "street_map" => spots.street_map,
            _ => None,
        };
        match item.map(|item| item.get_ron().trim_start().as_ptr().addr() - text.as_ptr().addr()) {
            Some(offset) => Error::on_line(line_at(text, offset), self.problem),
            None => Error::at(self.field, self.problem),
        }
    }
}

fn each<T>(
    field: &'static str,
    items: impl IntoIterator<Item = T>,
    mut test: impl FnMut(T) -> Result<(), String>,
) -> Result<(), Fault> {
    for (index, item) in items.into_iter().enumerate() {
        test(item).map_err(|problem| Fault::new(field, index, problem))?;
    }
    Ok(())
}

pub fn validate<S>(file: &File<S>) -> Result<(), Fault> {
    let mut nodes = HashSet::new();
    let mut roads = HashSet::new();
    each("places", &file.places, |place| {
        claim(&mut nodes, place.id.0)?;
        validate_place(place, file)
    })?;

    each("rules", [&file.rules], |rules| validate_rules(rules, &nodes))?;
    each("shifts", file.shifts.iter().enumerate(), |(index, row)| {
        let own = Rules {
            depot: row.start,
            end: row.end.unwrap_or_default(),
            departure: row.departure,
            until: row.until,
            max_km: row.max_km,
            rest: row.rest,
            date: row.date,
            ..Rules::default()
        };
        if index == Shift::MAX {
            return Err(format!("there are over {} shifts; delete some", Shift::MAX));
        }
        validate_rules(&own, &nodes)
    })?;
    each("marks", file.marks.values().filter_map(|mark| mark.progress), |it| {
        amount("length", it.length).map(drop)
    })?;
    each("places", &file.places, |place| match place.lock {
        Some(Lock::Time { start, .. }) => amount("time of the lock", start).map(drop),
        _ => Ok(()),
    })?;
    each("direct", &file.direct, |metric| validate_metric(metric, &nodes))?;
    each("junctions", &file.junctions, |junction| {
        claim(&mut nodes, junction.id.0)?;
        amount("wait", junction.delay.wait_seconds)?;
        amount("time of a turn", junction.delay.turn_seconds)?;
        file.space.position(junction.at).map(drop)
    })?;
    each("roads", &file.roads, |road| {
        claim(&mut roads, road.id.0)?;
        road.shape.iter().try_for_each(|&bend| file.space.position(bend).map(drop))?;
        validate_road(road, &nodes)
    })?;
    if !file.bans.is_empty() {
        let roads = file.roads.iter().map(|road| (road.id, road)).collect();
        each("bans", &file.bans, |ban| validate_ban(ban, &roads))?;
    }
    each("unplaced", &file.unplaced, |row| {
        claim(&mut nodes, row.place.id.0)?;
        validate_place(&row.place, file)
    })?;
    each("street_map", &file.street_map, |map| {
        if file.space != Space::Geographic || file.direct.is_some() {
            return Err("only a project on the globe that is not travelled directly can have a street map; delete its lines".into());
        }
        if let Some(place) = file.places.iter().find(|place| place.id.map_number().is_some()) {
            return Err(format!(
                "the id {} is kept for the street map; give the place another",
                place.id
            ));
        }
        map.turns.iter().try_for_each(|turn| file.space.position(turn.at).map(drop))
    })?;
    let mut lists = HashSet::new();
    each("lists", &file.lists, |list| {
        claim(&mut lists, list.id.0)?;
        list.grades.values().try_for_each(|&worth| amount("profit of a grade", worth).map(drop))
    })?;
    let next = &file.next_ids;
    each("next_ids", [next.node, next.road, next.series], |id| claim(&mut HashSet::new(), id))?;
    each("settings", [&file.settings], validate_settings)
}

/// Ids made later count up from the highest, so half the range is kept free for them.
fn claim(used: &mut HashSet<u64>, id: u64) -> Result<(), String> {
    if id > 2 * MAX_ID {
        Err(format!("the id {id} is too large; give at most {MAX_ID}"))
    } else if used.insert(id) {
        Ok(())
    } else {
        Err(format!("the id {id} is used twice; give this one another"))
    }
}

fn validate_place<S>(place: &Place, file: &File<S>) -> Result<(), String> {
    file.space.position(place.at)?;
    file.space.position(place.entrance())?;
    amount("profit", place.profit)?;
    amount("stop time", place.stop_minutes.unwrap_or(0.0))?;
    match place.cells.filled().find(|(column, _)| *column >= file.columns.len()) {
        Some((column, _)) => {
            Err(format!("there is no column {column}; add it to the columns, which count from 0"))
        }
        None => Ok(()),
    }
}

fn validate_rules(rules: &Rules, places: &HashSet<u64>) -> Result<(), String> {
    for (what, place) in [("depot", rules.depot), ("end", rules.end_place())] {
        if let Some(id) = place.filter(|id| !places.contains(&id.0)) {
            return Err(format!(
                "the {what} is {id}, which no place has as its id; name one of the places"
            ));
        }
    }
    if rules.departure.is_some_and(|minutes| minutes >= 24 * 60) {
        return Err("the departure is past midnight; give 0 to 1439 minutes".into());
    }
    rules.check_shift_count()?;
    rules.rest.map(Break::checked).transpose()?;
    rules.date.map(|date| parse_date(&date.to_string())).transpose()?;
    amount("finish", rules.until.unwrap_or(0.0))?;
    amount("limit of distance", rules.max_km.unwrap_or(0.0))?;
    Rules::speed(rules.speed_kmh)?;
    Rules::slack(rules.slack_percent)?;
    amount("stop time", rules.stop_minutes).map(drop)
}

fn validate_metric(metric: &Metric, places: &HashSet<u64>) -> Result<(), String> {
    let Metric::Matrix(matrix) = metric else { return Ok(()) };
    let size = matrix.ids.len();
    let is_square =
        |rows: &[Vec<f64>]| rows.len() == size && rows.iter().all(|row| row.len() == size);
    if !is_square(&matrix.rows)
        || !matrix.minutes.is_empty() && !is_square(&matrix.minutes)
        || !matrix.ids.is_sorted_by(|a, b| a < b)
    {
        return Err(
            "the matrix is not square over rising ids; give a row and a column for each id".into(),
        );
    }
    if let Some(id) =
        places.iter().filter(|&&id| matrix.ids.binary_search(&NodeId(id)).is_err()).min()
    {
        return Err(format!("the matrix lacks place {id}; add its row and its column"));
    }
    for &entry in matrix.rows.iter().chain(&matrix.minutes).flatten() {
        if entry != f64::INFINITY {
            amount("entry of the matrix", entry)?;
        }
    }
    Ok(())
}

fn validate_road(road: &Road, nodes: &HashSet<u64>) -> Result<(), String> {
    if let Some(end) = [road.from, road.to].into_iter().find(|end| !nodes.contains(&end.0)) {
        return Err(format!(
            "road {} ends at {end}, which is no place or junction; correct the id, or delete the road",
            road.id
        ));
    }
    if let Length::Estimated(value) | Length::Fixed(value) = road.length {
        amount("length", value)?;
    }
    amount("travel time", road.minutes.unwrap_or(0.0)).map(drop)
}

fn validate_ban(ban: &Ban, roads: &HashMap<RoadId, &Road>) -> Result<(), String> {
    if ban.can_be_followed(|id| roads.get(&id).copied()) {
        return Ok(());
    }
    Err(format!("the ban's roads do not lead through {} and on; correct it, or delete it", ban.at))
}

fn validate_settings(settings: &Settings) -> Result<(), String> {
    amount("budget", settings.budget.unwrap_or(0.0))?;
    settings.sweep.map(|sweep| sweep.budgets()).transpose()?;
    settings.search.validate()
}
