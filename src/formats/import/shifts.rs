//! Reads tables of shifts that differ. They replace any that the project had.

use std::borrow::Cow;

use super::assembly::Assembly;
use crate::formats::quantity::{self, Quantity};
use crate::formats::table::{Record, Table};
use crate::formats::{Error, Result};
use crate::model::calendar::{parse_date, parse_finish};
use crate::model::{Break, End, Measure, NodeId, Shift, ShiftRow, units};

const HEADINGS: [&str; 8] =
    ["shift", "date", "departure", "until", "max_km", "start", "end", "break"];

impl Assembly<'_> {
    pub fn add_shifts(&mut self, tables: &[Cow<Table>]) -> Result<()> {
        let mut rows: Vec<ShiftRow> = Vec::new();
        for table in tables {
            let is_unknown =
                |heading: &&String| !HEADINGS.contains(&units::folded(heading).as_str());
            let unknown =
                units::list(table.header.iter().filter(is_unknown).map(|it| format!("\"{it}\"")));
            if !unknown.is_empty() {
                self.warn(
                    table,
                    format!(
                        "read as shifts, without {unknown}; a shift has {}",
                        units::list(HEADINGS)
                    ),
                );
            }
            if table.rows.is_empty() {
                return Err(Error::new("it has a header and no shifts").in_file(&table.name));
            }
            for record in table.records() {
                record.check_width()?;
                let row =
                    self.shift(&record, rows.len() + 1).map_err(|problem| record.error(problem));
                rows.extend(self.unless_bad(row)?);
            }
        }
        if rows.len() > Shift::MAX {
            return Err(Error::new(format!(
                "there are over {} shifts; leave some out",
                Shift::MAX
            )));
        }
        if !tables.is_empty() {
            self.project.own_shifts = rows;
        }
        Ok(())
    }

    fn shift(&self, record: &Record, number: usize) -> Result<ShiftRow, String> {
        let table = record.table;
        let cell =
            |heading: &str| Some(record.row.cell(table.find_column(heading)?)?.text.as_str());
        let length = |text: &str| max_km(table, text);
        let end = |text: &str| match self.place(text) {
            _ if text.eq_ignore_ascii_case("anywhere") => Ok(End::Anywhere),
            Err(_) if text.eq_ignore_ascii_case("depot") => Ok(End::Depot),
            place => place.map(End::Place),
        };
        Ok(ShiftRow {
            name: cell("shift").map_or(number.to_string(), String::from),
            date: cell("date").map(parse_date).transpose()?,
            departure: cell("departure").map(units::parse_clock).transpose()?,
            until: cell("until").map(parse_finish).transpose()?,
            max_km: cell("max_km").map(length).transpose()?,
            start: cell("start").map(|text| self.place(text)).transpose()?,
            end: cell("end").map(end).transpose()?,
            rest: cell("break").map(Break::parse).transpose()?,
        })
    }

    fn place(&self, text: &str) -> Result<NodeId, String> {
        let network = &self.project.network;
        match self.labels.get(text) {
            Some(id) if network.places.contains_key(id) => Ok(*id),
            _ => network.find_place(text),
        }
    }
}

fn max_km(table: &Table, text: &str) -> Result<f64, String> {
    let column = table.find_column("max_km").unwrap_or(0);
    let mark = table.decimal_mark.or(table.mark_shown_in(column)).or(table.usual_mark());
    match quantity::parse(text, mark, Measure::Distance).map_err(|error| error.to_string())? {
        Quantity::Of(Measure::Time, _) => Err(format!("\"{text}\" is not a length; correct it")),
        length => units::amount("max_km", length.amount()),
    }
}
