//! One row, read by role.

use super::{Cell, Geometry, Heading, Role, Row, Table, position};
use crate::formats::crs::Crs;
use crate::formats::number::{self, DecimalMark};
use crate::formats::quantity::{self, Quantity, Unit};
use crate::formats::{Error, Result, Setting};
use crate::model::{Measure, Point, Space, units};
use crate::streets::{Part, Query};

#[derive(Clone, Copy)]
pub struct Record<'a> {
    pub table: &'a Table,
    pub row: &'a Row,
    /// For each of [`FIGURES`].
    marks: [Option<DecimalMark>; FIGURES.len()],
    /// For each of [`QUANTITIES`]. A long table has many records, so they hold no more than this.
    units: [Option<Unit>; QUANTITIES.len()],
    is_lon_first: bool,
}

/// How the figures of a column are written.
#[derive(Clone, Copy)]
struct Style {
    mark: Option<DecimalMark>,
    unit: Option<Unit>,
}

const QUANTITIES: [Role; 3] = [Role::StopMinutes, Role::Length, Role::Minutes];
const FIGURES: [Role; 7] = [
    Role::Profit,
    Role::StopMinutes,
    Role::Length,
    Role::Minutes,
    Role::Detour,
    Role::Lat,
    Role::Lon,
];

/// Which way a road may be driven, by the order of its ends.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Direction {
    Both,
    Forward,
    Backward,
}

impl Table {
    pub fn records(&self) -> impl Iterator<Item = Record<'_>> {
        let shown = FIGURES.map(|role| self.mark_shown_in(self.column(role)?));
        let anywhere = shown.iter().flatten().next().copied();
        let marks = shown.map(|own| self.decimal_mark.or(own).or(anywhere).or(self.usual_mark()));
        let units = QUANTITIES.map(|role| self.unit(role));
        let position = self.column(Role::Position).map(|column| Heading::new(&self.header[column]));
        let is_lon_first =
            position.is_some_and(|it| it.starts_with("lon") || it.starts_with("lng"));
        self.rows.iter().map(move |row| Record { table: self, row, marks, units, is_lon_first })
    }

    /// The decimal mark that the column's numbers give away.
    pub fn mark_shown_in(&self, column: usize) -> Option<DecimalMark> {
        let cells = self.rows.iter().take(5000).filter_map(|row| row.cell(column));
        let mut typed = cells.filter(|cell| !cell.is_number);
        typed.find_map(|cell| DecimalMark::shown_by(quantity::without_unit(&cell.text)))
    }

    /// The mark to assume where no number gives it away.
    pub fn usual_mark(&self) -> Option<DecimalMark> {
        matches!(self.separator, None | Some(b',')).then_some(DecimalMark::Point)
    }
}

impl<'a> Record<'a> {
    /// Empty where the table or the row has no such cell.
    pub fn text(&self, role: Role) -> &'a str {
        self.cell(role).map_or("", |cell| &cell.text)
    }

    /// Empty for a row without one.
    pub fn address(&self) -> Query {
        let mut cells: Vec<(Part, String)> = Vec::new();
        for (column, &role) in self.table.roles.iter().enumerate() {
            if role == Some(Role::Address)
                && let Some(cell) = self.row.cell(column)
            {
                cells.push((Part::Any, cell.text.clone()));
            }
        }
        let mut street = self.text(Role::Street);
        let number = without_decimals(self.text(Role::HouseNumber));
        if street.is_empty() && !number.is_empty() {
            match cells.first_mut() {
                Some((_, line)) => *line += &format!(" {number}"),
                // The houses of a village may go by its name.
                None => street = self.text(Role::Town),
            }
        }
        if !street.is_empty() {
            cells.push((Part::Any, format!("{street} {number}").trim().into()));
        }
        cells.push((Part::Postcode, without_decimals(self.text(Role::Postcode)).replace(',', "")));
        cells.push((Part::Town, self.text(Role::Town).into()));
        cells.retain(|(_, text)| !text.is_empty());
        Query(cells)
    }

    fn cell(&self, role: Role) -> Option<&'a Cell> {
        self.row.cell(self.table.column(role)?)
    }

    fn style(&self, role: Role) -> Style {
        let among = |roles: &[Role]| roles.iter().position(|&other| other == role);
        let style = Style {
            mark: among(&FIGURES).and_then(|index| self.marks[index]),
            unit: among(&QUANTITIES).and_then(|index| self.units[index]),
        };
        if self.cell(role).is_some_and(|cell| cell.is_number) {
            return Style { mark: Some(DecimalMark::Point), ..style };
        }
        style
    }

    pub fn spot(&self) -> String {
        format!("{} {}", self.table.row_word, self.row.number)
    }

    pub fn error(&self, problem: impl Into<Error>) -> Error {
        Error::at(self.spot(), problem).in_file(&self.table.name)
    }

    /// Refuses a row whose cells may have slipped into the wrong columns.
    pub fn check_width(&self) -> Result<()> {
        let (values, headings) = (self.row.width(), self.table.header.len());
        if values <= headings {
            return Ok(());
        }
        Err(self.error(format!(
            "it has {values} values under {headings} headings; give each column a heading, \
             and in CSV put quotes round any value that holds the separator"
        )))
    }

    pub fn amount(&self, role: Role) -> Result<Option<f64>> {
        let Some(cell) = self.cell(role) else { return Ok(None) };
        let value = number::parse(&cell.text, self.style(role).mark)
            .map_err(|problem| self.error(problem.after(&format!("the {}", role.key()))))?;
        units::amount(role.key(), value).map(Some).map_err(|problem| self.error(problem))
    }

    pub fn profit(&self) -> Result<Option<f64>> {
        let text = self.text(Role::Profit);
        if let Some(worth) = self.table.worth_of(text) {
            return Ok(Some(worth));
        }
        self.amount(Role::Profit).map_err(|error| {
            if text.starts_with(char::is_alphabetic) {
                error.settled_by(Setting::Grades)
            } else {
                error
            }
        })
    }

    /// A length or a time. It is bare only where the cell, the heading and the user name no unit.
    pub fn quantity(&self, role: Role) -> Result<Option<Quantity>> {
        let (Some(cell), Some(measure)) = (self.cell(role), role.measure()) else {
            return Ok(None);
        };
        let Style { mark, unit } = self.style(role);
        let what = if measure == Measure::Time { "time" } else { "length" };
        let parsed = quantity::parse(&cell.text, mark, measure)
            .map_err(|problem| self.error(problem.after(&format!("the {what}"))))?;
        let quantity = match (parsed, unit) {
            (Quantity::Of(other, _), _) if other != measure => {
                return Err(self.error(format!("\"{}\" is not a {what}; correct it", cell.text)));
            }
            (Quantity::Bare(bare), Some(unit)) => Quantity::Of(measure, unit.convert(bare)),
            _ => parsed,
        };
        units::amount(what, quantity.amount()).map_err(|problem| self.error(problem))?;
        Ok(Some(quantity))
    }

    pub fn flag(&self, role: Role) -> Result<bool> {
        let text = self.text(role);
        units::yes_or_no(text)
            .ok_or_else(|| self.error(format!("{} is \"{text}\"; give yes or no", role.key())))
    }

    /// Geofabrik's shapefiles have F, T and B, ArcGIS has FT and TF, and OpenStreetMap has -1.
    pub fn direction(&self) -> Result<Direction> {
        Ok(match units::folded(self.text(Role::OneWay)).as_str() {
            "f" | "ft" | "forward" => Direction::Forward,
            "t" | "tf" | "-1" | "-1.0" | "reverse" | "backward" => Direction::Backward,
            "b" | "both" | "alternating" => Direction::Both,
            _ if self.flag(Role::OneWay)? => Direction::Forward,
            _ => Direction::Both,
        })
    }

    /// In OpenStreetMap, `ferry` holds the class of road that a ferry stands in for.
    pub fn is_ferry(&self) -> Result<bool> {
        const CLASSES: [&str; 10] = [
            "motorway",
            "trunk",
            "primary",
            "secondary",
            "tertiary",
            "unclassified",
            "residential",
            "service",
            "track",
            "footway",
        ];
        let header = &self.table.header;
        let mut cells = self.row.filled().filter(|(_, text)| *text == "ferry");
        let is_routed = cells.any(|(column, _)| header.get(column).is_some_and(|it| it == "route"));
        Ok(is_routed || CLASSES.contains(&self.text(Role::Ferry)) || self.flag(Role::Ferry)?)
    }

    /// The first, of a feature that has several.
    pub fn position(&self) -> Result<Option<Point>> {
        Ok(self.positions()?.first().copied())
    }

    pub fn positions(&self) -> Result<Vec<Point>> {
        if let Geometry::Lines(_) = self.row.geometry {
            return Ok(Vec::new());
        }
        self.raw_points()?.into_iter().map(|raw| self.converted(raw, self.table.system())).collect()
    }

    /// A road's lines, which are in `crs` unless the table names its own.
    pub fn lines(&self, crs: &Crs) -> Result<Vec<Vec<Point>>> {
        let crs = self.table.crs.as_ref().unwrap_or(crs);
        let convert =
            |line: &Vec<Point>| line.iter().map(|&raw| self.converted(raw, crs)).collect();
        match &self.row.geometry {
            Geometry::Lines(lines) => lines.iter().map(convert).collect(),
            Geometry::Broken(fault) => Err(self.error(fault.as_str())),
            _ => Err(self.error("it has no shape, and the other roads have; give it one")),
        }
    }

    /// As the file has them.
    pub(super) fn raw_points(&self) -> Result<Vec<Point>> {
        match &self.row.geometry {
            Geometry::Points(points) => return Ok(points.clone()),
            Geometry::Lines(lines) => return Ok(lines.concat()),
            Geometry::Broken(fault) => return Err(self.error(fault.as_str())),
            Geometry::None => (),
        }
        let point = match [Role::Lat, Role::Lon, Role::Position].map(|role| self.text(role)) {
            ["", "", ""] => return Ok(Vec::new()),
            ["", "", both] => position::parse(both, self.is_lon_first),
            ["", _, _] | [_, "", _] => {
                Err("it has half a position; give both latitude and longitude".into())
            }
            _ => self.coordinates(),
        };
        Ok(vec![point.map_err(|problem| self.error(problem))?])
    }

    fn coordinates(&self) -> Result<Point> {
        let coordinate = |role: Role, sides: [char; 2]| {
            let text = self.text(role);
            let plain = || number::parse(text, self.style(role).mark);
            if *self.table.system() != Crs::Degrees {
                return plain();
            }
            // Metres in thousands are read too, so that the message can name the cause.
            number::parse_degrees(text, sides).or_else(|fault| match plain() {
                Ok(metres) if metres.abs() > 1000.0 => Ok(metres),
                _ => Err(fault),
            })
        };
        Ok(Point::new(coordinate(Role::Lon, ['E', 'W'])?, coordinate(Role::Lat, ['N', 'S'])?))
    }

    fn converted(&self, raw: Point, crs: &Crs) -> Result<Point> {
        crs.convert(raw).map_err(|problem| {
            let cause = if *crs == Crs::Degrees { why_not_degrees(raw) } else { None };
            self.error(cause.unwrap_or_else(|| Error::new(problem)))
        })
    }
}

/// The likely cause of a position that is off the globe.
fn why_not_degrees(Point { x, y }: Point) -> Option<Error> {
    if Space::Geographic.position(Point::new(y, x)).is_ok() {
        let cause = format!(
            "the latitude is {y} and the longitude {x}, which look swapped; \
             name the columns the other way round"
        );
        let roles = vec![Role::Lat.key(), Role::Lon.key()];
        Some(Error::new(cause).settled_by(Setting::Columns(roles)))
    } else if x.abs().max(y.abs()) > 180.0 {
        let cause = format!(
            "x {x} and y {y} are not degrees; name their system, or say that they are map units"
        );
        Some(Error::new(cause).settled_by(Setting::Crs))
    } else {
        None
    }
}

/// Programs that take a column for numbers write 7.0 for the house number 7.
fn without_decimals(text: &str) -> &str {
    [".0", ",0", ".00", ",00"].iter().find_map(|end| text.strip_suffix(end)).unwrap_or(text)
}
