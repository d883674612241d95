//! Tables of places: new places, or new profits for those that there are.

use std::collections::{BTreeMap, HashMap};

use super::Assembly;
use super::lines::Ids;
use crate::formats::gazetteer::{self, Town};
use crate::formats::table::{Record, Role, Table};
use crate::formats::{Error, Result};
use crate::model::{Network, NodeId, Place, Point, Space, VisitRule, units};

/// The town that the user means by each name that several have. `None` leaves the row out.
pub type Choices = BTreeMap<String, Option<&'static Town>>;

/// The names without a position that the user has to choose a town for.
pub fn ambiguities(table: &Table) -> BTreeMap<String, Vec<&'static Town>> {
    let unplaced = table.records().filter(|record| matches!(record.position(), Ok(None)));
    let towns = unplaced.map(|record| (record.text(Role::Name).to_owned(), towns(&record)));
    towns.filter(|(_, towns)| towns.len() > 1).collect()
}

fn towns(record: &Record) -> Vec<&'static Town> {
    let (mut towns, country) =
        (gazetteer::named(record.text(Role::Name)), record.text(Role::Country));
    towns.retain(|town| country.len() != 2 || town.country.eq_ignore_ascii_case(country));
    towns
}

/// A whole number, also as a spreadsheet writes it.
pub fn whole_id(text: &str) -> Option<u64> {
    text.strip_suffix(".0")
        .or(text.strip_suffix(",0"))
        .unwrap_or(text)
        .parse()
        .ok()
        .filter(|&id| id <= units::MAX_ID)
}

/// Finds places by name without a pass over them all. Exact spelling wins over loose.
pub struct Directory(HashMap<String, Vec<(NodeId, String)>>);

impl Directory {
    pub fn new(network: &Network) -> Self {
        let mut by_name = HashMap::<_, Vec<_>>::new();
        for place in network.places.values() {
            by_name
                .entry(units::folded(&place.name))
                .or_default()
                .push((place.id, place.name.clone()));
        }
        Self(by_name)
    }

    pub fn find(&self, name: &str) -> Result<Option<NodeId>, String> {
        let loose = self.0.get(&units::folded(name)).map_or(&[][..], Vec::as_slice);
        let any_exact = loose.iter().any(|(_, own)| own == name);
        let found: Vec<NodeId> =
            loose.iter().filter(|(_, own)| !any_exact || own == name).map(|(id, _)| *id).collect();
        match found[..] {
            [] | [_] => Ok(found.first().copied()),
            _ => Err(format!(
                "\"{name}\" names {} places; give one of the ids {}",
                found.len(),
                units::list(&found)
            )),
        }
    }
}

/// Rows that deserve a word, gathered under what there is to say of them.
#[derive(Default)]
struct Remarks(BTreeMap<&'static str, Vec<String>>);

impl Remarks {
    fn add(&mut self, remark: &'static str, record: &Record) {
        let name = [Role::Name, Role::Id]
            .map(|role| record.text(role))
            .into_iter()
            .find(|text| !text.is_empty());
        self.0
            .entry(remark)
            .or_default()
            .push(name.map_or(record.spot(), |name| format!("{name} ({})", record.spot())));
    }

    fn warnings(self, table: &Table) -> impl Iterator<Item = String> {
        self.0
            .into_iter()
            .map(|(remark, rows)| format!("{}: {remark}: {}", table.name, rows.join(", ")))
    }
}

impl Assembly<'_> {
    pub(super) fn add_places(&mut self, table: &Table, needs_no_positions: bool) -> Result<()> {
        let has_positions = table.has_positions();
        let has_places = !self.project.network.places.is_empty();
        if self.options.update_profits && has_places
            || has_places && !has_positions && table.has(Role::Profit)
        {
            return self.update_profits(table);
        }
        if table.rows.is_empty() {
            return Err(Error::new("it has a header and no rows"));
        }
        if has_positions && !table.has(Role::Position) && !table.has_geometry()
            || !has_positions && !needs_no_positions && may_hold_degrees(table)
        {
            table.require(&[Role::Lat, Role::Lon])?;
        } else if !(has_positions || needs_no_positions && table.has(Role::Id)) {
            table.require(&[Role::Name])?;
        }
        let is_schematic = needs_no_positions
            && !has_places
            && table.records().all(|record| matches!(record.position(), Ok(None)));
        self.enter(if is_schematic { Space::Schematic } else { table.space() })?;
        let mut ids = Ids::new(
            &self.project.network,
            table.records().filter_map(|record| whole_id(record.text(Role::Id))),
        );
        let (mut remarks, mut rows_by_id) = (Remarks::default(), HashMap::new());
        for record in table.records() {
            let figures = record
                .position()
                .and(record.amount(Role::Profit))
                .and(record.amount(Role::StopMinutes));
            if let Some(fault) = figures.err().filter(|_| self.options.skip_bad_rows) {
                self.warnings.push(format!("left out {fault}"));
                continue;
            } else if is_total(&record) {
                remarks.add("left out, being a total", &record);
                continue;
            }
            let found = if is_schematic {
                Some(Point::default())
            } else {
                self.locate(&record, &mut remarks)?
            };
            let Some(at) = found else { continue };
            let (label, wanted) = (record.text(Role::Id), whole_id(record.text(Role::Id)));
            let key = wanted.map_or(label.to_owned(), |id| id.to_string());
            if let Some(other) = rows_by_id.insert(key, record).filter(|_| !label.is_empty()) {
                return Err(record.error(format!(
                    "the id {label} is also that of {}; give each place its own",
                    other.spot()
                )));
            }
            let id = ids.take(wanted, &self.project.network);
            if !label.is_empty() && wanted != Some(id.0) {
                self.labels.insert(label.into(), id);
            }
            self.project.network.put_place(place(&record, id, at, &mut remarks)?);
            self.new_places.push(id);
        }
        self.warnings.extend(remarks.warnings(table).chain(general_warnings(table)));
        if table.records().any(|record| self.labels.contains_key(record.text(Role::Id))) {
            self.warnings.push(format!(
                "{}: ids that are taken, or are not whole numbers, were replaced by new ones",
                table.name
            ));
        }
        Ok(())
    }

    fn locate(&mut self, record: &Record, remarks: &mut Remarks) -> Result<Option<Point>> {
        if let Some(at) = record.position()? {
            if at == Point::default() && record.table.space() == Space::Geographic {
                remarks.add("at 0, 0, which often stands for no position", record);
            }
            return Ok(Some(at));
        }
        let (name, towns) = (record.text(Role::Name), towns(record));
        let town = match (self.options.choices.get(name), &towns[..]) {
            (Some(&chosen), _) => chosen,
            (None, [] | [_]) => towns.first().copied(),
            (None, _) => {
                let towns =
                    towns.iter().take(6).map(ToString::to_string).collect::<Vec<_>>().join(" or ");
                return Err(record.error(format!(
                    "\"{name}\" could be {towns}; give its lat and lon, or a country code"
                )));
            }
        };
        match town {
            Some(_) => {
                remarks.add("given the position of the town of that name", record);
                self.credit(gazetteer::CREDIT);
            }
            None => remarks.add("left out, having no position and no known town's name", record),
        }
        Ok(town.map(|town| town.at))
    }

    fn update_profits(&mut self, table: &Table) -> Result<()> {
        table.require(&[Role::Profit, if table.has(Role::Id) { Role::Id } else { Role::Name }])?;
        let network = &mut self.project.network;
        let (directory, mut remarks, mut updated) =
            (Directory::new(network), Remarks::default(), HashMap::new());
        for record in table.records() {
            let (label, name) = (record.text(Role::Id), record.text(Role::Name));
            let by_id = self
                .labels
                .get(label)
                .copied()
                .or(whole_id(label).map(NodeId))
                .and_then(|id| network.places.get(&id));
            // An id that belongs to a place of another name comes from another numbering.
            let by_id = by_id.filter(|place| {
                name.is_empty() || units::folded(name) == units::folded(&place.name)
            });
            let found = by_id.map_or_else(|| directory.find(name), |place| Ok(Some(place.id)));
            match (found.map_err(|problem| record.error(problem))?, record.amount(Role::Profit)?) {
                (Some(id), Some(profit)) => {
                    if let Some((_, other)) =
                        updated.insert(id, (profit, record)).filter(|(other, _)| *other != profit)
                    {
                        return Err(record.error(format!(
                            "{} has another profit in {}; keep one",
                            network.name(id),
                            other.spot()
                        )));
                    }
                    network.places[&id].profit = profit;
                }
                (None, _) => remarks.add("left out, matching no place", &record),
                (_, None) => remarks.add("left as they were, having no profit", &record),
            }
        }
        self.warnings.push(format!(
            "{}: the profits of {} were updated",
            table.name,
            units::count(updated.len(), "place")
        ));
        self.warnings.extend(remarks.warnings(table));
        Ok(())
    }
}

fn place(record: &Record, id: NodeId, at: Point, remarks: &mut Remarks) -> Result<Place> {
    let profit = record.amount(Role::Profit)?;
    if profit.is_none() && record.table.has(Role::Profit) {
        remarks.add("given a profit of 0, having none", record);
    }
    let visit = match units::folded(record.text(Role::Visit)).as_str() {
        "" | "optional" => VisitRule::Optional,
        "must" | "must-visit" | "must visit" => VisitRule::Must,
        "avoid" | "avoided" => VisitRule::Avoid,
        other => {
            return Err(record.error(format!("visit is \"{other}\"; give optional, must or avoid")));
        }
    };
    let name =
        if record.table.has(Role::Name) { record.text(Role::Name) } else { record.text(Role::Id) };
    let profit = profit.unwrap_or(if record.table.has(Role::Profit) { 0.0 } else { 1.0 });
    Ok(Place {
        stop_minutes: record.amount(Role::StopMinutes)?,
        visit,
        ..Place::new(id, name, at, profit)
    })
}

fn is_total(record: &Record) -> bool {
    const WORDS: [&str; 7] = ["total", "totals", "sum", "suma", "razem", "summe", "gesamt"];
    let is_last = record.table.rows.last().is_some_and(|last| last.number == record.row.number);
    is_last
        && record
            .row
            .filled()
            .next()
            .is_some_and(|(_, cell)| WORDS.contains(&units::folded(cell).trim_end_matches(':')))
}

/// Two unnamed columns of decimals are more likely a position than not, and worth a question.
fn may_hold_degrees(table: &Table) -> bool {
    let is_decimal = |cell: &str| {
        cell.contains(['.', ',', '°']) && cell.starts_with(|c: char| c.is_ascii_digit() || c == '-')
    };
    let holds_decimals =
        |&column: &usize| table.rows.iter().take(20).any(|row| is_decimal(row.text(column)));
    (0..table.header.len())
        .filter(|&column| table.roles[column].is_none())
        .filter(holds_decimals)
        .count()
        >= 2
}

fn general_warnings(table: &Table) -> impl Iterator<Item = String> {
    let unread = table.unread();
    let warnings = [
        (!table.has(Role::Profit))
            .then(|| "it has no profits, so each place is worth 1".to_owned()),
        (!unread.is_empty()).then(|| format!("not read: {}", units::list(unread))),
    ];
    warnings.into_iter().flatten().map(|warning| format!("{}: {warning}", table.name))
}
