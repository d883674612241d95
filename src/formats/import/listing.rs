//! Reads a table of places as entries, before any of them meets the project.

use std::collections::HashMap;

use super::assembly::Assembly;
use super::remarks::Remarks;
use super::totals::totals;
use super::towns::{Finder, Whereabouts, town_name};
use crate::formats::gazetteer;
use crate::formats::quantity::Quantity;
use crate::formats::table::{HoursColumns, Record, Role, Table};
use crate::formats::{Result, Setting};
use crate::model::{
    Appointment, Located, NodeId, Place, Point, Space, VisitRule, Visited, calendar, units,
    whole_id,
};

/// What a row says of a place.
pub struct Entry<'a> {
    pub record: Record<'a>,
    /// All but its id, its cells and its list.
    pub place: Place,
    /// Our own id for it, if that is free.
    pub wanted_id: Option<u64>,
    pub has_profit: bool,
    /// Why it has no position, if it has none.
    pub unplaced: Option<String>,
}

impl Assembly<'_> {
    /// Without totals, repeats and, on request, bad rows.
    pub fn entries<'t>(
        &mut self,
        table: &'t Table,
        remarks: &mut Remarks,
    ) -> Result<Vec<Entry<'t>>> {
        let totals = totals(table);
        let hours = table.hours_columns();
        let mut entries: Vec<Entry> = Vec::with_capacity(table.rows.len());
        let mut by_id: HashMap<&str, Record> = HashMap::new();
        let mut by_spot: HashMap<(&str, [u64; 2]), Record> = HashMap::new();
        for record in table.records() {
            self.signal.go_on()?;
            if totals.contains(&record.row.number) {
                remarks.add("left out, being a total", &record);
                continue;
            }
            let Some(parts) = self.unless_bad(parts(record, &hours))? else { continue };
            let id = record.text(Role::Id);
            let at = parts[0].place.at;
            let earlier = if id.is_empty() {
                by_spot.insert((name(&record), [at.x.to_bits(), at.y.to_bits()]), record)
            } else {
                let first = *by_id.entry(id).or_insert(record);
                if first.row.number == record.row.number { None } else { Some(first) }
            };
            match earlier {
                Some(earlier) if earlier.row.repeats(record.row) => {
                    remarks.add("left out, repeating an earlier row", &record);
                }
                Some(earlier) if !id.is_empty() => {
                    let spot = earlier.spot();
                    let clash =
                        format!("the id {id} is also that of {spot}; give each place its own");
                    self.unless_bad::<()>(Err(record.error(clash)))?;
                }
                Some(_) if parts[0].unplaced.is_none() => {
                    remarks.add("kept, although an earlier row has its name and position", &record);
                    entries.extend(parts);
                }
                _ => entries.extend(parts),
            }
        }
        Ok(entries)
    }

    /// Gives the entries without a position that of their town, where that can be trusted.
    pub fn find_towns(
        &mut self,
        table: &Table,
        entries: &mut [Entry],
        remarks: &mut Remarks,
    ) -> Result<()> {
        let (others, given): (Vec<&Entry>, Vec<&Entry>) =
            entries.iter().partition(|entry| entry.unplaced.is_some());
        let given = given.iter().map(|entry| entry.place.at).collect();
        let others: Vec<Record> = others.iter().map(|entry| entry.record).collect();
        let finder = Finder::new(table, &self.project, given, &others, &self.options.choices);
        for entry in entries.iter_mut().filter(|entry| entry.unplaced.is_some()) {
            match finder.locate(&entry.record) {
                Whereabouts::Town(town) => {
                    entry.place.at = town.at;
                    entry.place.located = Located::Town;
                    entry.unplaced = None;
                    remarks.add("given the position of the town of that name", &entry.record);
                    self.credit(gazetteer::CREDIT);
                }
                Whereabouts::OneOf(towns) => {
                    let towns: Vec<String> =
                        towns.iter().take(6).map(ToString::to_string).collect();
                    let doubt =
                        format!("\"{}\" could be {}", town_name(&entry.record), towns.join(" or "));
                    if !self.options.skip_bad_rows && !self.options.is_reviewed {
                        let error = entry.record.error(format!(
                            "{doubt}; give its lat and lon, or a country code, or leave it unplaced"
                        ));
                        return Err(error.settled_by(Setting::SkipBadRows));
                    }
                    entry.unplaced = Some(doubt);
                }
                Whereabouts::Unknown(reason) => entry.unplaced = Some(reason),
            }
        }
        Ok(())
    }
}

/// A list of towns, or of numbers, is named by those.
pub fn name<'a>(record: &Record<'a>) -> &'a str {
    let role = [Role::Name, Role::Town, Role::Id].into_iter().find(|&role| record.table.has(role));
    role.map_or("", |role| record.text(role))
}

/// One entry for each of the row's points, and one for a row with none.
fn parts<'a>(record: Record<'a>, hours: &HoursColumns) -> Result<Vec<Entry<'a>>> {
    record.check_width()?;
    let positions = record.positions()?;
    let profit = record.profit()?;
    let place = place_of(record, hours, profit)?;
    let entry = |place, wanted_id, unplaced| Entry {
        record,
        place,
        wanted_id,
        has_profit: profit.is_some(),
        unplaced,
    };
    let wanted_id = whole_id(record.text(Role::Id));
    let Some((&first, others)) = positions.split_first() else {
        return Ok(vec![entry(place, wanted_id, Some("it has no position".into()))]);
    };
    let mut parts = Vec::with_capacity(positions.len());
    for (number, &at) in (2..).zip(others) {
        let reference = place.reference.as_ref().map(|reference| format!("{reference} ({number})"));
        parts.push(entry(Place { at, reference, ..place.clone() }, None, None));
    }
    parts.insert(0, entry(Place { at: first, ..place }, wanted_id, None));
    Ok(parts)
}

/// All but its position.
fn place_of(record: Record, hours: &HoursColumns, profit: Option<f64>) -> Result<Place> {
    let usual_profit = if record.table.has(Role::Profit) { 0.0 } else { 1.0 };
    let own_id = if record.table.has(Role::Ref) { Role::Ref } else { Role::Id };
    let reference = record.text(own_id);
    let is_named_by_address = record.table.has_addresses() && !record.table.has(Role::Name);
    let name = if is_named_by_address { record.address().text() } else { name(&record).into() };
    let filled = |role| Some(record.text(role)).filter(|text| !text.is_empty());
    Ok(Place {
        stop_minutes: record.quantity(Role::StopMinutes)?.map(Quantity::amount),
        visit: visit_rule(&record)?,
        hours: hours.read(&record),
        appointment: filled(Role::Appointment)
            .map(Appointment::parse)
            .transpose()
            .map_err(|problem| record.error(problem))?,
        visited: Visited::parse(record.text(Role::Visited))
            .map_err(|problem| record.error(problem))?,
        interval_days: filled(Role::Interval)
            .map(calendar::parse_interval)
            .transpose()
            .map_err(|problem| record.error(problem))?,
        shift: filled(Role::Shift).map(String::from),
        reference: (!reference.is_empty()).then(|| reference.to_owned()),
        ..Place::new(NodeId(0), name, Point::default(), profit.unwrap_or(usual_profit))
    })
}

fn visit_rule(record: &Record) -> Result<VisitRule> {
    match units::folded(record.text(Role::Visit)).as_str() {
        "" | "optional" => Ok(VisitRule::Optional),
        "must" | "must-visit" | "must visit" => Ok(VisitRule::Must),
        "avoid" | "avoided" => Ok(VisitRule::Avoid),
        other => Err(record.error(format!("visit is \"{other}\"; give optional, must or avoid"))),
    }
}

/// What is odd about the entries as a whole.
pub fn doubts(table: &Table, entries: &[Entry], remarks: &mut Remarks) {
    for entry in entries {
        if !entry.has_profit && table.has(Role::Profit) {
            remarks.add("with no profit, which counts as 0", &entry.record);
        }
        if entry.place.stop_minutes.is_some_and(|minutes| minutes > 12.0 * 60.0) {
            remarks.add("with a stop time of over 12 hours", &entry.record);
        }
        if entry.place.hours.as_ref().is_some_and(|hours| !hours.is_read()) {
            remarks
                .add("with hours that cannot be read, which count as always open", &entry.record);
        }
        let is_on_the_globe = entry.unplaced.is_none() && table.space() == Space::Geographic;
        if is_on_the_globe && entry.place.at == Point::default() {
            remarks.add("at 0, 0, which often stands for no position", &entry.record);
        }
    }
}

/// Says so where the rows lie far from any town, and would lie among towns the other way round.
pub fn look_swapped(entries: &[Entry]) -> bool {
    const SAMPLE: usize = 5;
    let placed: Vec<Point> = entries
        .iter()
        .filter(|entry| entry.unplaced.is_none())
        .map(|entry| entry.place.at)
        .collect();
    let km_to_a_town = |at: Point| gazetteer::nearest(at).map_or(0.0, |(_, km)| km);
    let is_swapped = |&at: &Point| {
        at.x.abs() <= 90.0
            && km_to_a_town(at) > 150.0
            && km_to_a_town(Point::new(at.y, at.x)) < 30.0
    };
    !placed.is_empty() && placed.iter().step_by(placed.len().div_ceil(SAMPLE)).all(is_swapped)
}
