//! The benchmark files of the team orienteering problem, without time windows and with them.

use super::{Error, Result, number};
use crate::model::{End, Hours, Metric, NodeId, Period, Place, Point, Project, Space, units};

struct Row<'a> {
    line: usize,
    cells: Vec<&'a str>,
}

fn rows(text: &str) -> impl Iterator<Item = Row<'_>> {
    (1..)
        .zip(text.lines())
        .map(|(line, text)| Row {
            line,
            cells: text.split([' ', '\t', ';']).filter(|cell| !cell.is_empty()).collect(),
        })
        .filter(|row| !row.cells.is_empty())
}

pub fn is_top(text: &str) -> bool {
    let keys: Vec<&str> =
        rows(text).take(3).filter(|row| row.cells.len() == 2).map(|row| row.cells[0]).collect();
    keys == ["n", "m", "tmax"]
}

/// Four numbers, then one or two, and then place 0.
pub fn is_toptw(text: &str) -> bool {
    let head: Vec<Row> = rows(text).take(3).collect();
    let is_numeric = head.iter().flat_map(|row| &row.cells).all(|cell| cell.parse::<f64>().is_ok());
    is_numeric
        && matches!(&head[..], [first, second, third] if first.cells.len() == 4 && second.cells.len() <= 2 && third.cells.len() >= 7 && third.cells[0] == "0")
}

impl Row<'_> {
    fn number(&self, column: usize) -> Result<f64> {
        let cell = self.cells.get(column).ok_or_else(|| {
            Error::on_line(self.line, "it has too few numbers; the file may be cut short")
        })?;
        number::parse(cell, Some(number::DecimalMark::Point))
            .map_err(|problem| Error::on_line(self.line, problem))
    }

    fn amount(&self, what: &str, column: usize) -> Result<f64> {
        units::amount(what, self.number(column)?)
            .map_err(|problem| Error::on_line(self.line, problem))
    }

    fn place(&self, id: u64, x_column: usize, profit_column: usize) -> Result<Place> {
        let at =
            Space::Planar.position(Point::new(self.number(x_column)?, self.number(x_column + 1)?));
        let at = at.map_err(|problem| Error::on_line(self.line, problem))?;
        Ok(Place::new(NodeId(id), id.to_string(), at, self.amount("profit", profit_column)?))
    }

    /// The file says how many places it has.
    fn expect(&self, column: usize, count: usize) -> Result<()> {
        if self.number(column)? != count as f64 || count == 0 {
            return Err(Error::on_line(
                self.line,
                format!(
                    "it says {} places, and {count} follow; the file may be cut short",
                    self.cells[column]
                ),
            ));
        }
        Ok(())
    }
}

pub fn read_top(text: &str) -> Result<Project> {
    let rows: Vec<Row> = rows(text).collect();
    let (head, places) = rows.split_at(3);
    head[0].expect(1, places.len())?;
    let mut project = Project::default();
    project.network.space = Space::Planar;
    for (id, row) in (1..).zip(places) {
        project.network.put_place(row.place(id, 0, 2)?);
    }
    project.network.direct = Some(Metric::Straight);
    project.rules.depot = Some(NodeId(1));
    project.rules.end = End::Place(NodeId(places.len() as u64));
    project.rules.vehicles = head[1].cells[1].parse().unwrap_or(0);
    project.rules.check_shift_count().map_err(|problem| Error::on_line(head[1].line, problem))?;
    project.settings.budget = Some(head[2].amount("limit", 1)?);
    Ok(project)
}

/// A window bounds only the start of a visit, and a unit of length takes a minute.
pub fn read_toptw(text: &str) -> Result<Project> {
    let rows: Vec<Row> = rows(text).collect();
    let (head, places) = rows.split_at(2);
    head[0].expect(2, places.len() - 1)?;
    let mut project = Project::default();
    project.network.space = Space::Planar;
    for (id, row) in (0..).zip(places) {
        if row.cells.len() < 7 || row.number(0)? != id as f64 {
            return Err(Error::on_line(
                row.line,
                format!(
                    "this is not place {id} with its position, stop, profit and window; correct it"
                ),
            ));
        }
        let mut place = row.place(id, 1, 4)?;
        let (stay, last) = (row.amount("stop time", 3)?, row.cells.len() - 1);
        let (open, close) = (row.amount("opening", last - 1)?, row.amount("closing", last)?);
        if id == 0 {
            project.rules.until = Some(close);
        } else if close < open {
            return Err(Error::on_line(row.line, "its window closes before it opens; correct it"));
        } else {
            place.stop_minutes = Some(stay);
            place.hours = Some(Hours::once(Period { from: open, to: close + stay }));
        }
        project.network.put_place(place);
    }
    let has_fractions = project
        .network
        .places
        .values()
        .any(|place| place.at.x.fract() != 0.0 || place.at.y.fract() != 0.0);
    project.network.direct = Some(Metric::CutOff(if has_fractions { 2 } else { 1 }));
    project.rules.depot = Some(NodeId(0));
    project.rules.departure = Some(0);
    Ok(project)
}
