//! One row, read by role.

use super::{Role, Row, Table};
use crate::formats::number::{self, DecimalMark};
use crate::formats::{Error, Result};
use crate::model::{Point, Space, units};

#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub table: &'a Table,
    pub row: &'a Row,
    /// For profits, stop times, lengths and minutes.
    marks: [Option<DecimalMark>; 4],
}

const AMOUNTS: [Role; 4] = [Role::Profit, Role::StopMinutes, Role::Length, Role::Minutes];

impl Table {
    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        let shown_in = |role| {
            let column = self.column(role)?;
            self.rows
                .iter()
                .take(5000)
                .find_map(|row| DecimalMark::shown_by(row.cells.get(column)?))
        };
        let anywhere = AMOUNTS.into_iter().chain([Role::Lat, Role::Lon]).find_map(shown_in);
        let marks = AMOUNTS
            .map(|role| self.decimal_mark.or(shown_in(role)).or(anywhere).or(self.usual_mark));
        self.rows.iter().map(move |row| Record { table: self, row, marks })
    }
}

impl<'a> Record<'a> {
    /// Empty where the table or the row has no such cell.
    pub fn text(&self, role: Role) -> &'a str {
        self.table
            .column(role)
            .and_then(|column| self.row.cells.get(column))
            .map_or("", String::as_str)
    }

    pub fn spot(&self) -> String {
        format!("{} {}", self.table.row_word, self.row.number)
    }

    pub fn error(&self, problem: impl Into<Error>) -> Error {
        Error::at(self.spot(), problem).in_file(&self.table.name)
    }

    pub fn amount(&self, role: Role) -> Result<Option<f64>> {
        let text = self.text(role);
        if text.is_empty() {
            return Ok(None);
        }
        let mark = AMOUNTS
            .iter()
            .position(|&other| other == role)
            .map_or(Some(DecimalMark::Point), |index| self.marks[index]);
        let value = number::parse(text, mark)
            .map_err(|problem| problem.after(&format!("the {}", role.key())));
        value
            .and_then(|value| Ok(units::amount(role.key(), value)?))
            .map(Some)
            .map_err(|problem| self.error(problem))
    }

    pub fn flag(&self, role: Role) -> Result<bool> {
        const YES: [&str; 11] =
            ["1", "1.0", "true", "yes", "y", "x", "tak", "prawda", "ja", "wahr", "oui"];
        const NO: [&str; 11] =
            ["", "0", "0.0", "false", "no", "n", "nie", "falsz", "nein", "falsch", "non"];
        match units::folded(self.text(role)).as_str() {
            word if YES.contains(&word) => Ok(true),
            word if NO.contains(&word) => Ok(false),
            _ => Err(self.error(format!(
                "{} is \"{}\"; give yes or no",
                role.key(),
                self.text(role)
            ))),
        }
    }

    pub fn position(&self) -> Result<Option<Point>> {
        let (lat, lon) =
            match (self.text(Role::Lat), self.text(Role::Lon), self.text(Role::Position)) {
                ("", "", "") => return Ok(None),
                ("", "", both) => [";", ", ", ",", " "]
                    .iter()
                    .find_map(|between| both.split_once(between))
                    .unwrap_or((both, "")),
                (lat, lon, _) => (lat, lon),
            };
        if lat.is_empty() || lon.is_empty() {
            return Err(self.error("it has half a position; give both latitude and longitude"));
        }
        let degrees = |text: &str, sides| {
            number::parse_degrees(text.trim(), sides).map_err(|problem| self.error(problem))
        };
        let (point, space) =
            (Point::new(degrees(lon, ['E', 'W'])?, degrees(lat, ['N', 'S'])?), self.table.space());
        space.position(point).map(Some).map_err(|problem| {
            let is_projected =
                space == Space::Geographic && point.x.abs().max(point.y.abs()) > 360.0;
            self.error(if is_projected {
                format!("{lat}, {lon} are not degrees; convert the positions to WGS 84 (EPSG:4326)")
            } else {
                problem
            })
        })
    }

    /// A road's line, from its geometry or from well-known text.
    pub fn line(&self, space: Space) -> Result<Vec<Point>> {
        let text = self.text(Role::Shape);
        if text.is_empty() || !self.row.line.is_empty() {
            return Ok(self.row.line.clone());
        }
        let point = |pair: &str| {
            let (x, y) = pair.trim().split_once(' ')?;
            space.position(Point::new(x.parse().ok()?, y.trim().parse().ok()?)).ok()
        };
        let pairs = text
            .strip_prefix("LINESTRING")
            .and_then(|rest| rest.trim().strip_prefix('(')?.strip_suffix(')'));
        let line = pairs.and_then(|pairs| pairs.split(',').map(point).collect::<Option<Vec<_>>>());
        line.filter(|line| line.len() > 1).ok_or_else(|| {
            self.error("its shape is not a line in degrees; write LINESTRING (lon lat, lon lat)")
        })
    }
}
