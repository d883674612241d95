//! Rows of text with a role for each column. Spreadsheets and maps of features all become this.

mod delimited;
mod features;
mod guess;
mod header;
mod heading;
mod hours;
pub mod position;
mod record;
mod roles;
mod row;
mod unit_row;
mod well_known_text;
mod workbook;

use std::collections::BTreeMap;
use std::sync::Arc;

pub use self::delimited::{guard, read_delimited};
pub use self::features::{Feature, Features, Parts};
use self::header::Layout;
use self::heading::Certainty;
pub use self::heading::Heading;
pub use self::hours::HoursColumns;
pub use self::record::{Direction, Record};
pub use self::roles::Role;
pub use self::row::{Cell, Geometry, Row};
pub use self::workbook::read_workbook;
use super::crs::Crs;
use super::number::DecimalMark;
use super::quantity::Unit;
use super::{Error, Result, Setting, Warnings};
use crate::model::{Measure, Point, Space, units};

#[derive(Debug, Clone)]
pub struct Table {
    /// The file, and the sheet where there are several.
    pub name: String,
    /// What a row is called in messages.
    row_word: &'static str,
    pub header: Vec<String>,
    /// The units that stand under the headings, in a row of their own.
    unit_row: Option<Row>,
    /// Shared between copies, which differ only in how they are read.
    pub rows: Arc<Vec<Row>>,
    /// What each column holds. A guess until the user changes it.
    pub roles: Vec<Option<Role>>,
    /// Its headings name places, as its first column does. It has no roles.
    pub is_matrix: bool,
    /// As the file or the user states it.
    pub crs: Option<Crs>,
    /// The user's choice, which overrides what the numbers suggest.
    pub decimal_mark: Option<DecimalMark>,
    /// The user's choices, for figures that name no unit.
    pub length_unit: Option<Unit>,
    pub time_unit: Option<Unit>,
    /// What words in the column of profits are worth.
    pub grades: BTreeMap<String, f64>,
    /// Between its cells, if it came as text.
    pub separator: Option<u8>,
}

impl Table {
    fn new(row_word: &'static str, header: Vec<String>, rows: Vec<Row>) -> Self {
        Self {
            name: String::new(),
            row_word,
            roles: guess::roles(&header, &rows),
            header,
            unit_row: None,
            rows: Arc::new(rows),
            is_matrix: false,
            crs: None,
            decimal_mark: None,
            length_unit: None,
            time_unit: None,
            grades: BTreeMap::new(),
            separator: None,
        }
    }

    /// Finds the header among the first rows. Without one, the columns go by their numbers.
    fn of_rows(mut rows: Vec<Row>) -> Result<Self> {
        rows.retain(|row| row.width() > 0 && !row.is_ornament());
        let width = rows.iter().take(header::MAX_ROWS_ABOVE).map(Row::width).max();
        let width = width.ok_or_else(|| Error::new("it is empty"))?;
        let layout = header::layout(&rows);
        let (Layout::Headed(index) | Layout::Matrix { index, .. }) = layout else {
            let header = (1..=width).map(|number| format!("column {number}")).collect();
            let mut table = Self::new("row", header, rows);
            if width == 1 {
                table.roles = vec![Some(Role::Name)];
            }
            return Ok(table);
        };
        if let Layout::Matrix { names, .. } = layout {
            header::put_names_first(&mut rows[index..], names);
        }
        let header = rows.drain(..=index).next_back().unwrap_or_default();
        // Files that were joined end to end repeat their header.
        rows.retain(|row| !row.repeats(&header));
        let header = header.texts();
        let unit_row = unit_row::take(&header, &mut rows);
        let mut table = Self { unit_row, ..Self::new("row", header, rows) };
        if let Layout::Matrix { .. } = layout {
            table.is_matrix = true;
            table.roles.fill(None);
        }
        Ok(table)
    }

    fn guess_roles(&mut self) {
        self.roles = guess::roles(&self.header, &self.rows);
    }

    /// Reads any column of well-known text, which may split the table into points and lines.
    pub fn with_geometry(self, warnings: &mut Warnings) -> Result<Vec<Self>> {
        if self.has_geometry() {
            return Ok(vec![self]);
        }
        let has_shapes = |column: usize| {
            self.rows.iter().take(20).any(|row| well_known_text::looks_like(row.text(column)))
        };
        match (0..self.header.len()).find(|&column| has_shapes(column)) {
            Some(column) => well_known_text::expand(self, column, warnings),
            None => Ok(vec![self]),
        }
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.roles.iter().position(|&other| other == Some(role))
    }

    pub fn has(&self, role: Role) -> bool {
        self.column(role).is_some()
    }

    /// Takes the role from any column that had it, unless several may.
    pub fn assign(&mut self, column: usize, role: Option<Role>) {
        for other in &mut self.roles {
            if *other == role && !role.is_some_and(Role::may_repeat) {
                *other = None;
            }
        }
        self.roles[column] = role;
    }

    /// The column with this heading, or with this number from 1.
    pub fn find_column(&self, wanted: &str) -> Option<usize> {
        let folded = units::folded(wanted);
        let by_heading = self.header.iter().position(|heading| units::folded(heading) == folded);
        let by_number = wanted.parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        by_heading.or(by_number.filter(|&column| column < self.header.len()))
    }

    pub fn holds_roads(&self) -> bool {
        let has_ends = self.has(Role::From) && self.has(Role::To) && !self.has(Role::Lat);
        self.has_lines() || has_ends && !self.holds_shifts()
    }

    /// It names shifts, and says nothing that only a place has.
    pub fn holds_shifts(&self) -> bool {
        let is_of_places = |role| self.has(role);
        self.header.iter().any(|heading| heading.trim().eq_ignore_ascii_case("shift"))
            && !self.has_positions()
            && !self.has_addresses()
            && ![Role::Profit, Role::Town].into_iter().any(is_of_places)
    }

    pub fn has_lines(&self) -> bool {
        self.rows.iter().any(|row| matches!(row.geometry, Geometry::Lines(_)))
    }

    pub fn has_geometry(&self) -> bool {
        self.rows.iter().any(|row| row.geometry != Geometry::None)
    }

    pub fn has_positions(&self) -> bool {
        self.has(Role::Lat)
            || self.has(Role::Lon)
            || self.has(Role::Position)
            || self.has_geometry()
    }

    /// A list of towns may well give their postcodes.
    pub fn has_addresses(&self) -> bool {
        self.has_streets()
            || self.has(Role::Postcode) && (self.has(Role::Name) || !self.has(Role::Town))
    }

    pub fn has_streets(&self) -> bool {
        self.has(Role::Street)
            || self.has(Role::Address)
            || self.has(Role::HouseNumber) && self.has(Role::Town)
    }

    /// Our own exports of networks that are not on the globe say so in their headings.
    pub fn system(&self) -> &Crs {
        match (&self.crs, self.column(Role::Lon).map(|column| self.header[column].as_str())) {
            (Some(crs), _) => crs,
            (None, Some("plane_x")) => &Crs::Plane,
            (None, Some("sketch_x")) => &Crs::Sketch,
            (None, _) => &Crs::Degrees,
        }
    }

    pub fn space(&self) -> Space {
        self.system().space()
    }

    /// Takes the system that the user names for x and y, unless this table is plainly in degrees.
    pub fn offer_crs(&mut self, crs: &Crs) {
        let lon = self.column(Role::Lon).map(|column| Heading::new(&self.header[column]));
        let is_lon = lon.is_some_and(|lon| !lon.starts_with("x")) || self.has(Role::Position);
        let may_be_small = *crs == Crs::Plane && !is_lon;
        let fits_degrees = |at: Point| at.x.abs() <= 180.0 && at.y.abs() <= 90.0;
        let is_in_degrees = self.records().take(100).all(|record| {
            record.raw_points().is_ok_and(|points| points.into_iter().all(fits_degrees))
        });
        if self.crs.is_none() && may_be_small || !is_in_degrees {
            self.crs = Some(crs.clone());
        }
    }

    /// That of a column's bare figures, as its heading or the user states it.
    pub fn unit(&self, role: Role) -> Option<Unit> {
        let chosen =
            if role.measure()? == Measure::Time { self.time_unit } else { self.length_unit };
        self.unit_in_heading(role).or(chosen)
    }

    pub fn unit_in_heading(&self, role: Role) -> Option<Unit> {
        let (column, measure) = (self.column(role)?, role.measure()?);
        let below = || unit_row::unit(self.unit_row.as_ref()?.text(column), measure);
        Heading::new(&self.header[column]).unit(measure).or_else(below)
    }

    /// The columns without a role that hold amounts, and so could be the profit.
    pub fn numeric_columns(&self) -> Vec<usize> {
        let is_candidate = |column: usize| {
            self.roles[column].is_none()
                && !Heading::new(&self.header[column]).is_of_an_address()
                && guess::is_numeric(&self.rows, column)
        };
        (0..self.header.len().min(200)).filter(|&column| is_candidate(column)).collect()
    }

    /// Whatever its case.
    pub fn worth_of(&self, grade: &str) -> Option<f64> {
        let mut grades = self.grades.iter();
        grades
            .find(|(other, _)| other.to_lowercase() == grade.to_lowercase())
            .map(|(_, &worth)| worth)
    }

    /// Whether the two read their rows in the same way.
    pub fn reads_like(&self, other: &Self) -> bool {
        self.roles == other.roles
            && self.crs == other.crs
            && self.decimal_mark == other.decimal_mark
            && self.length_unit == other.length_unit
            && self.time_unit == other.time_unit
            && self.grades == other.grades
    }

    /// The different words in a column, if they are few enough to be grades such as A, B and C.
    pub fn grades_in(&self, column: usize) -> Option<Vec<String>> {
        const MAX_GRADES: usize = 9;
        const MAX_LETTERS: usize = 12;
        let mut grades: Vec<String> = Vec::new();
        let mut filled = 0;
        for text in self.rows.iter().filter_map(|row| Some(&row.cell(column)?.text)) {
            filled += 1;
            if grades.iter().any(|grade| grade.to_lowercase() == text.to_lowercase()) {
                continue;
            }
            if grades.len() == MAX_GRADES
                || text.chars().count() > MAX_LETTERS
                || !text.starts_with(char::is_alphabetic)
            {
                return None;
            }
            grades.push(text.clone());
        }
        grades.sort();
        let are_short = grades.iter().all(|grade| grade.chars().count() <= 3);
        let do_repeat = grades.len() > 1 && 2 * grades.len() <= filled;
        let is_the_profit = self.roles[column] == Some(Role::Profit);
        (!grades.is_empty() && (are_short || do_repeat || is_the_profit)).then_some(grades)
    }

    /// Says which columns were taken for a known word inside their headings.
    pub fn bold_guesses(&self) -> Vec<String> {
        let mut guesses = Vec::new();
        for (heading, role) in self.header.iter().zip(&self.roles) {
            if let Some(role) = role
                && !(self.has_positions() && (role.is_of_an_address() || *role == Role::Town))
                && Heading::new(heading)
                    .fit(*role)
                    .is_some_and(|fit| fit.certainty == Certainty::Inner)
            {
                guesses.push(format!("\"{heading}\" as {}", role.key()));
            }
        }
        guesses
    }

    /// The headings that name a part of the calendar, over cells that are not what that takes.
    pub fn passed_over(&self) -> Vec<Role> {
        let is_passed_over = |role: &Role| {
            let column =
                self.find_column(role.key()).filter(|&column| self.roles[column].is_none());
            column.is_some_and(|column| self.rows.iter().any(|row| row.cell(column).is_some()))
        };
        [Role::Hours, Role::Appointment, Role::Visited, Role::Interval]
            .into_iter()
            .filter(is_passed_over)
            .collect()
    }

    /// Whether the column holds something that a place has no field for. Grades and towns are
    /// not kept by the profits and positions that they give.
    pub fn is_the_users_own(&self, column: usize) -> bool {
        match self.roles[column] {
            None if self.header[column].is_empty() => {
                self.rows.iter().any(|row| row.cell(column).is_some())
            }
            None | Some(Role::Country) => true,
            Some(Role::Town) => self.has(Role::Name) || self.has_streets(),
            Some(role) if role.is_of_an_address() => true,
            Some(Role::Profit) => !self.grades.is_empty(),
            Some(_) => false,
        }
    }

    /// The headings of the columns that have no role.
    pub fn unread(&self) -> Vec<String> {
        let columns = self.header.iter().zip(&self.roles);
        columns
            .filter(|(heading, role)| role.is_none() && !heading.is_empty())
            .map(|(heading, _)| format!("\"{heading}\""))
            .collect()
    }

    /// Asks which columns hold these roles, unless that is known.
    pub fn require(&self, roles: &[Role]) -> Result<()> {
        let missing: Vec<&str> =
            roles.iter().filter(|&&role| !self.has(role)).map(|role| role.key()).collect();
        if missing.is_empty() {
            return Ok(());
        }
        let headings = units::list(self.header.iter().map(|heading| format!("\"{heading}\"")));
        let problem = format!(
            "it is not clear which of {headings} holds {}; name the columns",
            units::list(&missing)
        );
        Err(Error::new(problem).settled_by(Setting::Columns(missing)))
    }

    /// Refuses columns between which reading would be a guess.
    pub fn check_columns(&self) -> Result<()> {
        for (column, role) in self.roles.iter().enumerate() {
            if let Some(role) = *role
                && !role.may_repeat()
                && self.column(role) != Some(column)
            {
                let heading = &self.header[column];
                let problem = format!(
                    "two columns are headed \"{heading}\"; say by its number which to read"
                );
                return Err(Error::new(problem).settled_by(Setting::Columns(vec![role.key()])));
            }
        }
        Ok(())
    }
}
