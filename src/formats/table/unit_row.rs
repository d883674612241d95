//! The row of units that some tables have under their header.

use super::heading::CURRENCIES;
use super::{Heading, Role, Row, guess};
use crate::formats::quantity::Unit;
use crate::model::{Measure, units};

/// Folded, which makes "deg" of the degree sign.
const DEGREES: [&str; 6] = ["deg", "degrees", "decimal degrees", "dd", "grad", "wgs84"];
const LABELS: [&str; 6] = ["unit", "units", "einheit", "jednostka", "unite", "unidad"];

/// Takes it off the rows. A row with a unit that is unknown, or at odds with its heading, stays
/// and is refused, as the figures below it would be misread.
pub fn take(header: &[String], rows: &mut Vec<Row>) -> Option<Row> {
    let (first, below) = rows.split_first()?;
    if first.filled().any(|(_, text)| text.starts_with(|c: char| c.is_ascii_digit())) {
        return None;
    }
    let roles = guess::roles(header, below);
    let mut has_a_unit = false;
    for (column, text) in first.filled() {
        let Some(role) = *roles.get(column)? else { continue };
        let word = word(text);
        if is_unit_of(role, &header[column], &word) {
            has_a_unit = true;
        } else if !word.is_empty() && !LABELS.contains(&word.as_str()) {
            return None;
        }
    }
    has_a_unit.then(|| rows.remove(0))
}

pub fn unit(text: &str, measure: Measure) -> Option<Unit> {
    Unit::named(&word(text), measure).filter(|unit| unit.measure == measure)
}

/// The "km" of "[km]" and of "in km". A dash leaves nothing.
fn word(text: &str) -> String {
    let folded = units::folded(text);
    let bare = folded.trim_matches(['(', ')', '[', ']', '-', ' ']);
    bare.strip_prefix("in ").unwrap_or(bare).to_owned()
}

fn is_unit_of(role: Role, heading: &str, word: &str) -> bool {
    if let Some(measure) = role.measure() {
        let in_heading = Heading::new(heading).unit(measure);
        return unit(word, measure).is_some_and(|unit| in_heading.is_none_or(|it| it == unit));
    }
    match role {
        Role::Lat | Role::Lon | Role::Position => DEGREES.contains(&word) || word == "m",
        Role::Profit => CURRENCIES.contains(&word) || ["$", "points", "pts"].contains(&word),
        _ => false,
    }
}
