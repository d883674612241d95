//! A table of distances or times between all places, whole or half.

mod margins;

use std::borrow::Cow;
use std::collections::HashSet;
use std::sync::Arc;

use super::assembly::Assembly;
use super::figures::{self, Sample};
use crate::formats::number::DecimalMark;
use crate::formats::quantity::{self, Quantity, Unit};
use crate::formats::table::{Heading, Row, Table};
use crate::formats::{Error, Result};
use crate::model::{Directory, Matrix, Measure, Metric, NodeId, Space, units};

/// Its entries then take 200 MB.
const MAX_PLACES: usize = 5000;

const NO_WAY: [&str; 10] = ["-", "–", "x", "na", "n/a", "#n/a", "nan", "inf", "infinity", "null"];
const WORDS_OF_TIME: [&str; 9] =
    ["time", "duration", "minute", "zeit", "dauer", "czas", "duree", "tiempo", "tijd"];

/// One cell, by its places' positions in the matrix.
struct Way {
    from: usize,
    to: usize,
    /// `None` where the cell says that there is no way.
    figure: Option<Quantity>,
}

/// By the unit in its corner or its cells, the user's word, or else its name.
pub fn measure_of(table: &Table) -> Measure {
    let measure_in =
        |text: &str| match quantity::parse(text, Some(DecimalMark::Point), Measure::Distance) {
            Ok(Quantity::Of(measure, _)) => Some(measure),
            _ => None,
        };
    let cells = table.rows.iter().flat_map(|row| row.filled().skip(1));
    let first_cell = cells.take(20).find_map(|(_, text)| measure_in(text));
    let stated =
        [Measure::Distance, Measure::Time].into_iter().find(|&it| corner_unit(table, it).is_some());
    let chosen = match (table.length_unit, table.time_unit) {
        (Some(unit), None) | (None, Some(unit)) => Some(unit.measure),
        _ => None,
    };
    let file = table.name.rsplit(['/', '\\']).next().unwrap_or_default();
    let words = units::folded(&format!("{file} {}", table.header[0]));
    let is_of_time = WORDS_OF_TIME.iter().any(|word| words.contains(word));
    let by_name = if is_of_time { Measure::Time } else { Measure::Distance };
    first_cell.or(stated).or(chosen).unwrap_or(by_name)
}

fn corner_unit(table: &Table, measure: Measure) -> Option<Unit> {
    if lacks_corner(table) { None } else { Heading::new(&table.header[0]).unit(measure) }
}

/// R writes the names of the columns from the very first cell.
fn lacks_corner(table: &Table) -> bool {
    let first = units::folded(&table.header[0]);
    // A corner may also be a word such as "km" or "To", which a place's name is like by chance.
    let is_shifted = table.rows.iter().any(|row| row.width() > table.header.len());
    let is_first =
        |name: &str| name == table.header[0] || is_shifted && units::folded(name) == first;
    !first.is_empty() && table.rows.iter().any(|row| is_first(row.text(0)))
}

/// By column; the first is that of the rows' own names.
fn column_names(table: &Table) -> Vec<&str> {
    let skipped = usize::from(!lacks_corner(table));
    [""].into_iter().chain(table.header.iter().skip(skipped).map(String::as_str)).collect()
}

/// In the rows' spelling and order. The first place of half a matrix may have only a column.
fn place_names(table: &Table) -> Vec<&str> {
    let mut names: Vec<&str> = table.rows.iter().map(|row| row.text(0)).collect();
    let known: HashSet<String> = names.iter().map(|name| units::folded(name)).collect();
    for (column, name) in column_names(table).into_iter().enumerate().skip(1) {
        if !known.contains(&units::folded(name)) {
            names.insert(if column == 1 { 0 } else { names.len() }, name);
        }
    }
    names
}

fn decimal_mark(table: &Table) -> Option<DecimalMark> {
    let shown = || (1..=table.header.len()).find_map(|column| table.mark_shown_in(column));
    table.decimal_mark.or_else(shown).or(table.usual_mark())
}

impl Assembly<'_> {
    /// One of distances and one of times make one matrix.
    pub fn add_matrices(&mut self, tables: &[Cow<Table>]) -> Result<()> {
        let tables: Vec<Cow<Table>> =
            tables.iter().map(|table| self.without_margins(table)).collect();
        let Some(first) = tables.first() else { return Ok(()) };
        let refusal = |problem: &str| Err(Error::new(problem).in_file(&first.name));
        if !self.project.network.is_roadless() {
            return refusal("a matrix takes the place of roads; import it without those");
        }
        if self.project.network.places.is_empty() {
            self.add_places_named(first, place_names(first))?;
        }
        if self.project.network.places.len() > MAX_PLACES {
            return refusal(&format!(
                "a matrix may have at most {MAX_PLACES} places; leave some out"
            ));
        }
        let mut matrix =
            Matrix::new(self.project.network.places.keys().copied().collect(), Vec::new());
        for measure in [Measure::Distance, Measure::Time] {
            let mut of_it = tables.iter().filter(|table| measure_of(table) == measure);
            let Some(table) = of_it.next() else { continue };
            if let Some(other) = of_it.next() {
                let problem = format!(
                    "it is of the same kind as {}; write km or minutes in its corner",
                    table.name
                );
                return Err(Error::new(problem).in_file(&other.name));
            }
            let entries = self
                .read_matrix(table, measure, &matrix)
                .map_err(|error| error.in_file(&table.name))?;
            match measure {
                Measure::Distance => matrix.rows = entries,
                Measure::Time => matrix.minutes = entries,
            }
        }
        if matrix.rows.is_empty() {
            let kmh = self.project.rules.speed_kmh;
            let at_speed =
                |row: &Vec<f64>| row.iter().map(|minutes| minutes * (kmh / 60.0)).collect();
            matrix.rows = matrix.minutes.iter().map(at_speed).collect();
            self.warn(first, format!("lengths are estimated from its times, at {kmh} km/h"));
            self.plan_by_time(first);
        }
        self.project.network.direct = Some(Metric::Matrix(Arc::new(matrix)));
        Ok(())
    }

    /// `matrix` has the ids, and any lengths that have been read.
    fn read_matrix(
        &mut self,
        table: &Table,
        measure: Measure,
        matrix: &Matrix,
    ) -> Result<Vec<Vec<f64>>> {
        let ways = self.ways(table, measure, matrix)?;
        let unit = self.matrix_unit(table, measure, matrix, &ways);
        let size = matrix.ids.len();
        let mut entries = vec![vec![f64::INFINITY; size]; size];
        for way in &ways {
            entries[way.from][way.to] =
                way.figure.map_or(f64::INFINITY, |figure| figure.in_unit(unit));
        }
        if mirror_if_half(&mut entries, &ways) {
            self.warn(table, "it is half a matrix, so each figure holds both ways");
        } else {
            self.warn_of_unmatched(table, matrix, &ways);
        }
        let named: HashSet<usize> = ways.iter().flat_map(|way| [way.from, way.to]).collect();
        let mut missing = Vec::new();
        for (index, row) in entries.iter_mut().enumerate() {
            row[index] = 0.0;
            if !named.contains(&index) {
                missing.push(matrix.ids[index]);
            }
        }
        if !missing.is_empty() {
            self.warn(
                table,
                format!("it has no figures for {}", self.project.network.names(&missing)),
            );
        }
        Ok(entries)
    }

    /// A name that is spelt in two ways makes two places: one with the row, one with the column.
    fn warn_of_unmatched(&mut self, table: &Table, matrix: &Matrix, ways: &[Way]) {
        let size = matrix.ids.len();
        let mut has_row = vec![false; size];
        let mut has_column = vec![false; size];
        for way in ways {
            has_row[way.from] = true;
            has_column[way.to] = true;
        }
        let unmatched = (0..size).filter(|&index| has_row[index] != has_column[index]);
        let ids: Vec<NodeId> = unmatched.map(|index| matrix.ids[index]).collect();
        if !ids.is_empty() {
            let names = self.project.network.names(&ids);
            let warning = format!(
                "it has figures only from or only to {names}; \
                 give each place a row and a column of one name"
            );
            self.warn(table, warning);
        }
    }

    fn ways(&self, table: &Table, measure: Measure, matrix: &Matrix) -> Result<Vec<Way>> {
        let directory = Directory::new(&self.project.network);
        let index = |name: &str| -> Result<usize> {
            let found = self.find_node(name, &directory)?.and_then(|id: NodeId| matrix.index(id));
            found.ok_or_else(|| {
                Error::from(format!(
                    "\"{name}\" is no id or name of a place on the map; \
                     correct it, or add the place"
                ))
            })
        };
        let columns: Vec<usize> =
            column_names(table)[1..].iter().map(|name| index(name)).collect::<Result<_>>()?;
        let mark = decimal_mark(table);
        let mut ways = Vec::new();
        let mut seen = HashSet::new();
        for row in table.rows.iter() {
            self.signal.go_on()?;
            let fault = |problem: Error| Error::at(format!("row {}", row.number), problem);
            let from = index(row.text(0)).map_err(fault)?;
            if !seen.insert(from) {
                return Err(fault(
                    format!("\"{}\" has a row already; keep one", row.text(0)).into(),
                ));
            }
            for (column, _) in row.filled().filter(|(column, _)| *column > 0) {
                let Some(&to) = columns.get(column - 1) else {
                    return Err(fault(
                        "it has more figures than there are places; remove the extra ones".into(),
                    ));
                };
                if from != to {
                    let figure = figure(row, column, mark, measure).map_err(fault)?;
                    ways.push(Way { from, to, figure });
                }
            }
        }
        if columns.iter().collect::<HashSet<_>>().len() < columns.len() {
            return Err("one place has two columns; keep one".into());
        }
        Ok(ways)
    }

    fn matrix_unit(
        &mut self,
        table: &Table,
        measure: Measure,
        matrix: &Matrix,
        ways: &[Way],
    ) -> Unit {
        let chosen = if measure == Measure::Time { table.time_unit } else { table.length_unit };
        let network = &self.project.network;
        let has_bare = ways.iter().any(|way| matches!(way.figure, Some(Quantity::Bare(_))));
        if let Some(unit) = corner_unit(table, measure).or(chosen) {
            return unit;
        }
        if !has_bare || network.space == Space::Planar && measure == Measure::Distance {
            return Unit::KM;
        }
        let sample = |way: &Way| {
            let ends = [way.from, way.to].map(|end| network.places[&matrix.ids[end]].at);
            let km = match matrix.rows.get(way.from) {
                Some(lengths) => lengths[way.to],
                None if network.space == Space::Geographic => network.space.line_length(&ends),
                None => return None,
            };
            Some(Sample { stated: way.figure?.amount(), km })
        };
        let samples: Vec<Sample> =
            ways.iter().step_by(ways.len().div_ceil(5000)).filter_map(sample).collect();
        let conclusion = match measure {
            Measure::Distance => figures::length_unit("the matrix", &samples, false),
            Measure::Time => figures::time_unit("the matrix", &samples),
        };
        self.warn(table, conclusion.words);
        conclusion.unit
    }
}

/// The other half of half a matrix is empty, or filled with zeros. Says whether it was one.
fn mirror_if_half(entries: &mut [Vec<f64>], ways: &[Way]) -> bool {
    let is_given = |entry: f64| entry.is_finite() && entry > 0.0;
    let has_both =
        |way: &Way| is_given(entries[way.from][way.to]) && is_given(entries[way.to][way.from]);
    if ways.iter().any(has_both) {
        return false;
    }
    for way in ways {
        if is_given(entries[way.from][way.to]) {
            entries[way.to][way.from] = entries[way.from][way.to];
        }
    }
    true
}

fn figure(
    row: &Row,
    column: usize,
    mark: Option<DecimalMark>,
    measure: Measure,
) -> Result<Option<Quantity>> {
    let text = row.text(column);
    if NO_WAY.iter().any(|word| word.eq_ignore_ascii_case(text)) {
        return Ok(None);
    }
    let is_number = row.cell(column).is_some_and(|cell| cell.is_number);
    let figure =
        quantity::parse(text, if is_number { Some(DecimalMark::Point) } else { mark }, measure)?;
    if matches!(figure, Quantity::Of(other, _) if other != measure) {
        return Err(format!(
            "\"{text}\" is not of the kind of the other figures; give lengths or times"
        )
        .into());
    }
    units::amount("figure", figure.amount())?;
    Ok(Some(figure))
}
