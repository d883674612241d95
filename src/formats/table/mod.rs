//! Rows of text with a role for each column. Spreadsheets, GeoJSON and GPX all become this.

mod delimited;
mod record;
mod roles;
mod workbook;

pub use self::delimited::{guard, read_delimited};
pub use self::record::Record;
pub use self::roles::Role;
pub use self::workbook::read_workbook;
use super::number::DecimalMark;
use super::{Error, Result, Setting};
use crate::model::{Point, Space, units};

/// A title and notes may stand above the header, but not more rows than this.
const MAX_ROWS_ABOVE_HEADER: usize = 30;

#[derive(Debug, Clone)]
pub struct Table {
    /// The file, and the sheet where there are several.
    pub name: String,
    /// What a row is called in messages.
    row_word: &'static str,
    pub header: Vec<String>,
    pub rows: Vec<Row>,
    /// What each column holds. A guess until the user changes it.
    pub roles: Vec<Option<Role>>,
    /// The user's choice, which overrides what the numbers suggest.
    pub decimal_mark: Option<DecimalMark>,
    /// The mark to assume where no number gives it away.
    usual_mark: Option<DecimalMark>,
}

#[derive(Debug, Clone)]
pub struct Row {
    /// As the user's program numbers it.
    pub number: usize,
    pub cells: Vec<String>,
    /// The geometry of a GeoJSON line.
    pub line: Vec<Point>,
}

impl Table {
    pub fn of_features(row_word: &'static str, header: Vec<String>, rows: Vec<Row>) -> Self {
        let has_lines = rows.first().is_some_and(|row| !row.line.is_empty());
        let roles = roles::guess(&header, has_lines);
        Self {
            name: String::new(),
            row_word,
            header,
            rows,
            roles,
            decimal_mark: None,
            usual_mark: Some(DecimalMark::Point),
        }
    }

    /// Finds the header among the first rows. Without one, the columns go by their numbers.
    fn of_rows(mut rows: Vec<Row>, usual_mark: Option<DecimalMark>) -> Result<Self> {
        for row in &mut rows {
            while row.cells.pop_if(|cell| cell.is_empty()).is_some() {}
        }
        rows.retain(|row| !row.cells.is_empty());
        let top = &rows[..rows.len().min(MAX_ROWS_ABOVE_HEADER)];
        let width =
            top.iter().map(|row| row.cells.len()).max().ok_or_else(|| Error::new("it is empty"))?;
        let named = (0..top.len()).rev().max_by_key(|&index| roles::known(&top[index].cells));
        let named = named.filter(|&index| {
            roles::known(&top[index].cells) >= if index == 0 { 1 } else { width.min(2) }
        });
        let first_full = top.iter().position(|row| row.cells.len() == width).unwrap_or(0);
        let is_wordy = |row: &Row| {
            width > 1
                && row
                    .cells
                    .iter()
                    .all(|cell| !cell.starts_with(|c: char| c.is_ascii_digit() || c == '-'))
        };
        let header = match named.or(is_wordy(&top[first_full]).then_some(first_full)) {
            Some(index) => {
                rows.drain(..=index).next_back().map(|row| row.cells).unwrap_or_default()
            }
            None => (1..=width).map(|number| format!("column {number}")).collect(),
        };
        // Files that were joined end to end repeat their header.
        rows.retain(|row| row.cells != header);
        let mut table = Self { usual_mark, ..Self::of_features("row", header, rows) };
        if width == 1 && named.is_none() {
            table.roles = vec![Some(Role::Name)];
        }
        Ok(table)
    }

    pub fn column(&self, role: Role) -> Option<usize> {
        self.roles.iter().position(|&other| other == Some(role))
    }

    pub fn has(&self, role: Role) -> bool {
        self.column(role).is_some()
    }

    /// Takes the role from any column that had it.
    pub fn assign(&mut self, column: usize, role: Option<Role>) {
        self.roles.iter_mut().filter(|other| **other == role).for_each(|other| *other = None);
        self.roles[column] = role;
    }

    /// The column with this heading, or with this number from 1.
    pub fn find_column(&self, wanted: &str) -> Option<usize> {
        let by_heading =
            self.header.iter().position(|heading| units::folded(heading) == units::folded(wanted));
        by_heading.or_else(|| {
            wanted
                .parse::<usize>()
                .ok()?
                .checked_sub(1)
                .filter(|&column| column < self.header.len())
        })
    }

    pub fn holds_roads(&self) -> bool {
        self.has_lines() || self.has(Role::From) && self.has(Role::To) && !self.has(Role::Lat)
    }

    pub fn has_positions(&self) -> bool {
        self.has(Role::Lat) || self.has(Role::Lon) || self.has(Role::Position)
    }

    pub fn has_lines(&self) -> bool {
        self.has(Role::Shape) || self.rows.first().is_some_and(|row| !row.line.is_empty())
    }

    /// Our own exports of networks that are not on the globe say so in their headings.
    pub fn space(&self) -> Space {
        match self.column(Role::Lon).map(|column| self.header[column].as_str()) {
            Some("plane_x") => Space::Planar,
            Some("sketch_x") => Space::Schematic,
            _ => Space::Geographic,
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

    /// Refuses rows and columns whose reading would be a guess.
    pub fn check_shape(&self) -> Result<()> {
        for (column, role) in
            self.roles.iter().enumerate().filter_map(|(column, role)| Some((column, (*role)?)))
        {
            if self.column(role) != Some(column) {
                let heading = &self.header[column];
                let problem = format!(
                    "two columns are headed \"{heading}\"; say by its number which to read"
                );
                return Err(Error::new(problem).settled_by(Setting::Columns(vec![role.key()])));
            }
        }
        match self.records().find(|record| record.row.cells.len() > self.header.len()) {
            Some(record) => Err(record.error(format!(
                "it has {} values under {} headings; put quotes round any value that holds the separator",
                record.row.cells.len(),
                self.header.len()
            ))),
            None => Ok(()),
        }
    }
}
