//! Opening hours that are spread over columns: one for each weekday, one each for opening and
//! closing, or both.

use std::collections::HashSet;

use super::{Heading, Record, Role, Row, Table};
use crate::model::weekdays::{LANGUAGES, SHORT_NAMES, meaning};
use crate::model::{Hours, typed_hours, units};

const OPENS: [&str; 15] = [
    "from",
    "open",
    "opens",
    "opening",
    "start",
    "earliest",
    "von",
    "ab",
    "od",
    "van",
    "de",
    "dalle",
    "desde",
    "ouverture",
    "offnet",
];
const CLOSES: [&str; 16] = [
    "to",
    "until",
    "till",
    "close",
    "closes",
    "closing",
    "end",
    "latest",
    "bis",
    "do",
    "tot",
    "a",
    "alle",
    "hasta",
    "fermeture",
    "schliesst",
];
/// What people put in a weekday's column for "closed".
const DASHES: [&str; 3] = ["-", "--", "/"];

/// A table's columns of hours, under their days as OpenStreetMap writes those.
pub struct HoursColumns(Vec<Days>);

struct Days {
    /// Empty for every day.
    name: String,
    columns: Vec<usize>,
}

/// Gives the role to the columns of weekdays, or else to those of openings and closings.
pub(super) fn mark(headings: &[Heading], rows: &[Row], roles: &mut [Option<Role>]) {
    if roles.contains(&Some(Role::Hours)) {
        return;
    }
    let free: Vec<usize> =
        (0..roles.len().min(200)).filter(|&column| roles[column].is_none()).collect();
    let mut chosen = of_weekdays(headings, rows, &free);
    if chosen.is_empty() {
        chosen = of_openings(headings, rows, &free);
    }
    let has_a_time =
        |row: &Row| chosen.iter().any(|&column| row.text(column).contains(char::is_numeric));
    if rows.iter().any(has_a_time) {
        for column in chosen {
            roles[column] = Some(Role::Hours);
        }
    }
}

/// Once two days hold times, every day counts, as one that was left out would be closed.
fn of_weekdays(headings: &[Heading], rows: &[Row], free: &[usize]) -> Vec<usize> {
    let is_candidate =
        |column: &usize| headings[*column].words().len() == 1 || holds_times(rows, *column);
    let candidates: Vec<usize> = free.iter().copied().filter(is_candidate).collect();
    let days = days_of(&candidates.iter().map(|&column| &headings[column]).collect::<Vec<_>>());
    let mut named = Vec::new();
    let mut with_times = HashSet::new();
    for (column, days) in candidates.into_iter().zip(days) {
        if days.is_empty() {
            continue;
        }
        named.push(column);
        if holds_times(rows, column) {
            with_times.insert(days);
        }
    }
    if with_times.len() < 2 { Vec::new() } else { named }
}

/// Under "from" and "to" there may be anything, but not under "opens" and "closes".
fn of_openings(headings: &[Heading], rows: &[Row], free: &[usize]) -> Vec<usize> {
    let says = |column: usize, words: &[&str]| {
        headings[column].words().iter().any(|word| words.contains(&word.as_str()))
    };
    let is_a_pair = |pair: &&[usize]| {
        let is_plain = headings[pair[0]].is_among(&["open", "opens"])
            && headings[pair[1]].is_among(&["close", "closes"]);
        let has_the_words =
            says(pair[0], &OPENS) && !says(pair[0], &CLOSES) && says(pair[1], &CLOSES);
        is_plain || has_the_words && pair.iter().all(|&column| holds_times(rows, column))
    };
    free.windows(2).filter(is_a_pair).flatten().copied().collect()
}

/// An empty column passes, as Sunday's often is.
fn holds_times(rows: &[Row], column: usize) -> bool {
    let cells: Vec<String> =
        rows.iter().filter_map(|row| Some(part(&row.cell(column)?.text))).take(50).collect();
    // Bare numbers under weekdays are more often amounts than times.
    let is_a_time = |text: &&String| match text.parse::<u32>() {
        Ok(hour) => (5..=24).contains(&hour),
        Err(_) => typed_hours::is_one_time(text) || typed_hours::in_osm_words(text).is_some(),
    };
    cells.is_empty() || 4 * cells.iter().filter(is_a_time).count() >= 3 * cells.len()
}

/// In the language that tells the most days apart.
fn days_of(headings: &[&Heading]) -> Vec<String> {
    let read = |language: &[&str; 8]| -> Vec<String> {
        let of_one = |heading: &&Heading| {
            let days =
                heading.words().iter().filter_map(|word| SHORT_NAMES.get(meaning(language, word)?));
            days.copied().take(2).collect::<Vec<_>>().join("-")
        };
        headings.iter().map(of_one).collect()
    };
    let count = |days: &Vec<String>| days.iter().filter(|days| !days.is_empty()).count();
    let best = LANGUAGES.iter().rev().map(read).max_by_key(count).unwrap_or_default();
    // Beside "od", "do" is Polish for "until", and no Thursday.
    if headings.len() > 1 && best.iter().all(|days| days.is_empty() || days == "Th") {
        return vec![String::new(); headings.len()];
    }
    best
}

/// A time that a spreadsheet has left as a fraction of the day becomes a time again.
fn part(text: &str) -> String {
    match text.replace(',', ".").parse::<f64>() {
        Ok(fraction) if 0.0 < fraction && fraction < 1.0 => units::clock(fraction * 24.0 * 60.0),
        _ if DASHES.contains(&units::folded(text).as_str()) => "closed".into(),
        _ => text.into(),
    }
}

impl Table {
    pub fn hours_columns(&self) -> HoursColumns {
        let columns: Vec<usize> =
            (0..self.roles.len()).filter(|&it| self.roles[it] == Some(Role::Hours)).collect();
        let headings: Vec<Heading> =
            columns.iter().map(|&it| Heading::new(&self.header[it])).collect();
        let mut all: Vec<Days> = Vec::new();
        let names = days_of(&headings.iter().collect::<Vec<_>>());
        for (column, name) in columns.into_iter().zip(names) {
            match all.iter_mut().find(|days| days.name == name) {
                Some(days) => days.columns.push(column),
                None => all.push(Days { name, columns: vec![column] }),
            }
        }
        HoursColumns(all)
    }
}

impl HoursColumns {
    /// `None` for a row that says nothing. A weekday that is empty beside others is closed.
    pub fn read(&self, record: &Record) -> Option<Hours> {
        if let [days] = &self.0[..]
            && days.name.is_empty()
            && let [column] = days.columns[..]
        {
            return Some(record.row.cell(column)?.text.clone().into());
        }
        let mut rules = Vec::new();
        for days in &self.0 {
            let text = days.text_in(record.row);
            if !text.is_empty() {
                let text =
                    typed_hours::in_osm_words(&text).unwrap_or(text).replace("24/7", "00:00-24:00");
                rules.push(format!("{} {text}", days.name).trim().to_owned());
            }
        }
        (!rules.is_empty()).then(|| rules.join("; ").into())
    }
}

impl Days {
    /// Their cells as one text, in which a single time opens a period and the next cell closes it.
    fn text_in(&self, row: &Row) -> String {
        let mut text = String::new();
        let mut is_opened = false;
        for cell in self.columns.iter().filter_map(|&column| row.cell(column)) {
            let part = part(&cell.text);
            if is_opened {
                text += "-";
            } else if !text.is_empty() {
                if part == "closed" {
                    continue;
                }
                text += ", ";
            }
            text += &part;
            is_opened = !is_opened && typed_hours::is_one_time(&part);
        }
        text
    }
}
