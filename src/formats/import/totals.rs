//! Tells a row of totals from a place that happens to be called Total.

use std::collections::HashSet;

use crate::formats::table::{Record, Role, Table};
use crate::model::{Point, units};

const WORDS: [&str; 19] = [
    "total",
    "totals",
    "subtotal",
    "grand total",
    "sum",
    "suma",
    "razem",
    "lacznie",
    "ogolem",
    "summe",
    "gesamt",
    "gesamtsumme",
    "gesamtergebnis",
    "zwischensumme",
    "insgesamt",
    "totaal",
    "totale",
    "total general",
    "celkem",
];

const FIGURES: [Role; 4] = [Role::Profit, Role::Length, Role::Minutes, Role::StopMinutes];

/// Of each of [`FIGURES`].
#[derive(Default, Clone, Copy)]
struct Sums {
    figures: [f64; 4],
    rows: usize,
}

/// The numbers of the rows that add up others: all above them, or those since the last such row.
pub fn totals(table: &Table) -> HashSet<usize> {
    let mut totals = HashSet::new();
    let mut all = Sums::default();
    let mut group = Sums::default();
    let mut area: Option<[Point; 2]> = None;
    for record in table.records() {
        let figures = FIGURES.map(|role| record.amount(role).ok().flatten());
        let adds_up = all.are_stated_by(figures) || group.are_stated_by(figures);
        let position = record.position();
        let is_last = table.rows.last().is_some_and(|last| last.number == record.row.number);
        let is_total = match (is_labelled(&record), &position) {
            // A sum or a mean of positions is no position, but a real one decides the matter.
            (true, Ok(Some(at))) => {
                adds_up && (has_colon(&record) || !area.is_some_and(|area| lies_about(*at, area)))
            }
            (true, _) => {
                let has_no_figure = figures.iter().all(Option::is_none);
                adds_up
                    || has_colon(&record)
                    || lacks_an_end(&record)
                    || table.has_positions() && (has_no_figure || is_last)
            }
            (false, Ok(None)) => adds_up && group.rows > 1 && is_nameless(&record),
            (false, _) => false,
        };
        if is_total {
            totals.insert(record.row.number);
            group = Sums::default();
            continue;
        }
        all.add(figures);
        group.add(figures);
        if let Ok(Some(at)) = position {
            area = Point::bounds(area.into_iter().flatten().chain([at]));
        }
    }
    totals
}

impl Sums {
    fn add(&mut self, figures: [Option<f64>; 4]) {
        for (sum, figure) in self.figures.iter_mut().zip(figures) {
            *sum += figure.unwrap_or(0.0);
        }
        self.rows += 1;
    }

    fn are_stated_by(&self, figures: [Option<f64>; 4]) -> bool {
        let agrees = |(sum, figure): (f64, Option<f64>)| {
            figure.is_some_and(|figure| sum > 0.0 && is_about(figure, sum))
        };
        self.figures.into_iter().zip(figures).any(agrees)
    }
}

/// Each row may have been rounded after the total was taken.
pub fn is_about(figure: f64, sum: f64) -> bool {
    (figure - sum).abs() <= 0.005 * sum
}

/// The first cell, so that a customer with an id, who is named Total, has none of the words.
fn label<'a>(record: &Record<'a>) -> &'a str {
    record.row.filled().next().map_or("", |(_, text)| text)
}

fn is_labelled(record: &Record) -> bool {
    is_a_word_for_total(label(record))
}

pub fn is_a_word_for_total(label: &str) -> bool {
    label.len() < 20 && WORDS.contains(&units::folded(label).trim_end_matches([':', ' ']))
}

fn has_colon(record: &Record) -> bool {
    label(record).ends_with(':')
}

fn lacks_an_end(record: &Record) -> bool {
    record.table.holds_roads()
        && [Role::From, Role::To].iter().any(|&end| record.text(end).is_empty())
}

fn is_nameless(record: &Record) -> bool {
    let names = [Role::Name, Role::Id, Role::Town, Role::From, Role::To];
    names.iter().all(|&role| record.text(role).is_empty()) && !record.table.has_geometry()
}

/// Within the rows' box, widened by its own size and by half a degree.
fn lies_about(at: Point, [low, high]: [Point; 2]) -> bool {
    let margin = (high.x - low.x).max(high.y - low.y) + 0.5;
    (low.x - margin..=high.x + margin).contains(&at.x)
        && (low.y - margin..=high.y + margin).contains(&at.y)
}
