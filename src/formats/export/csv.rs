//! CSV that Excel opens correctly.

use super::Entry;
use super::own::OwnColumns;
use crate::formats::table::guard;
use crate::formats::{Error, Result, number};
use crate::model::{Project, Space, Stop, units};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Dialect {
    #[default]
    Commas,
    /// With decimal commas, as Excel expects in most of Europe.
    Semicolons,
}

impl Dialect {
    /// That of the list that came in last as text.
    pub fn of(project: &Project) -> Self {
        match project.lists.iter().rev().find_map(|list| list.semicolons) {
            Some(true) => Self::Semicolons,
            _ => Self::Commas,
        }
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Cell {
    Text(String),
    Number(f64),
    Empty,
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl<T: Into<Self>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// Starts with a byte-order mark, without which Excel takes UTF-8 for a code page.
pub fn sheet(rows: impl IntoIterator<Item = Vec<Cell>>, dialect: Dialect) -> Result<Vec<u8>> {
    let separator = if dialect == Dialect::Semicolons { b';' } else { b',' };
    let mut writer = csv::WriterBuilder::new()
        .delimiter(separator)
        .terminator(csv::Terminator::CRLF)
        .from_writer(Vec::from("\u{feff}"));
    for row in rows {
        let cells = row.into_iter().map(|cell| match cell {
            Cell::Text(text) => guard(&text),
            Cell::Number(number) if dialect == Dialect::Semicolons => {
                number::unmistakable(number).replace('.', ",")
            }
            Cell::Number(number) => number.to_string(),
            Cell::Empty => String::new(),
        });
        writer.write_record(cells).map_err(Error::new)?;
    }
    writer.into_inner().map_err(Error::new)
}

/// One row a stop, and a last one for the return. Several tours get a column for their budget.
pub(super) fn write(project: &Project, entries: &[Entry], dialect: Dialect) -> Result<Vec<u8>> {
    let space = project.network.space;
    let unit = space.length_unit();
    let leg = format!("leg_{unit}");
    let total = format!("total_{unit}");
    let [north, east] = if space == Space::Geographic { ["lat", "lon"] } else { ["y", "x"] };
    let mut header = vec![
        "order",
        "name",
        north,
        east,
        &leg,
        &total,
        "profit",
        "total_profit",
        "id",
        "arrival_minutes",
        "stop_minutes",
        "arrival",
        "rule",
    ];
    let has_several = entries.len() > project.shifts().len();
    if has_several {
        header.push("budget");
    }
    let is_by_the_clock = !project.is_one_free_tour();
    if is_by_the_clock {
        header.extend(["tour", "date", "start", "leave", "break_before"]);
    }
    let has_warnings = entries.iter().any(|entry| !entry.overruns.is_empty());
    if has_warnings {
        header.push("warning");
    }
    let own = OwnColumns::new(&project.network, &header);
    header.extend(own.headings.iter().map(String::as_str));
    let mut rows: Vec<Vec<Cell>> = vec![header.into_iter().map(Cell::from).collect()];
    for entry in entries {
        for (index, stop) in entry.itinerary.stops.iter().enumerate() {
            let mut row = stop_cells(project, entry, index, stop);
            if has_several {
                row.push(Cell::Text(entry.budget.measure.show(entry.budget.amount, space)));
            }
            if is_by_the_clock {
                row.extend(clock_cells(entry, index, stop));
            }
            if has_warnings {
                row.push(entry.warning(index).as_deref().into());
            }
            row.extend(own.cells(&project.network.places[&stop.place]));
            rows.push(row);
        }
    }

    sheet(rows, dialect)
}

/// Those that every export has.
fn stop_cells(project: &Project, entry: &Entry, index: usize, stop: &Stop) -> Vec<Cell> {
    let position = (project.network.space != Space::Schematic).then_some(stop.at);
    vec![
        ((index + 1) as f64).into(),
        stop.name.as_str().into(),
        position.map(|at| at.y).into(),
        position.map(|at| at.x).into(),
        units::round(stop.leg, 3).into(),
        units::round(stop.total_length, 3).into(),
        stop.profit.into(),
        stop.total_profit.into(),
        (stop.place.0 as f64).into(),
        units::round(stop.arrival, 1).into(),
        stop.stop_minutes.into(),
        entry.itinerary.time_of_day(stop.arrival).as_deref().into(),
        entry.rule(project, stop).into(),
    ]
}

fn clock_cells(entry: &Entry, index: usize, stop: &Stop) -> [Cell; 5] {
    let itinerary = &entry.itinerary;
    let texts = [
        Some(itinerary.shift.name.clone()),
        entry.date(),
        itinerary.time_of_day(stop.start),
        itinerary.time_of_day(stop.start + stop.stop_minutes),
        entry.break_before(index),
    ];
    texts.map(|text| Cell::from(text.as_deref()))
}
