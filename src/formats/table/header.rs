//! Finds the header among a sheet's first rows, or finds that the sheet is a matrix.

use std::collections::HashSet;

use super::{Row, guess, well_known_text};
use crate::formats::number;

/// A title and notes may stand above the header, but not more rows than this.
pub const MAX_ROWS_ABOVE: usize = 30;

pub enum Layout {
    /// The row with this index has the headings.
    Headed(usize),
    /// That row names the places, as the first column of the rows below does.
    Matrix(usize),
    Bare,
}

pub fn layout(rows: &[Row]) -> Layout {
    let top = &rows[..rows.len().min(MAX_ROWS_ABOVE)];
    for (index, row) in top.iter().enumerate().take_while(|(_, row)| guess::known(row) < 2) {
        if heads_a_matrix(row, &rows[index + 1..]) {
            return Layout::Matrix(index);
        }
    }

    let width = top.iter().map(Row::width).max().unwrap_or(0);
    let mut best = None;
    let mut most_known = 0;
    for (index, row) in top.iter().enumerate() {
        // Further down, one known word is more likely a place's name than a heading.
        let needed = if index == 0 { 1 } else { width.min(2) };
        let known = guess::known(row);
        if known >= needed && known > most_known {
            best = Some(index);
            most_known = known;
        }
    }
    let first_full = top.iter().position(|row| row.width() == width);
    let wordy = first_full.filter(|&index| width > 1 && is_wordy(&top[index]));
    let above_shapes = top.iter().position(has_a_shape).and_then(|index| index.checked_sub(1));
    best.or(above_shapes).or(wordy).map_or(Layout::Bare, Layout::Headed)
}

fn has_a_shape(row: &Row) -> bool {
    row.filled().any(|(_, text)| well_known_text::looks_like(text))
}

fn is_wordy(row: &Row) -> bool {
    !has_a_shape(row)
        && row.filled().all(|(_, text)| !text.starts_with(|c: char| c.is_ascii_digit() || c == '-'))
}

/// Half a matrix may lack the row of its first place, or the column of its last.
fn heads_a_matrix(header: &Row, below: &[Row]) -> bool {
    let count = header.filled().len();
    if count < 2 || below.len() + 2 < count || below.len() > count + 1 {
        return false;
    }
    let labels: HashSet<&str> = header.filled().map(|(_, text)| text).collect();
    let names: HashSet<&str> = below.iter().map(|row| row.text(0)).collect();
    let shared = names.intersection(&labels).count();
    // In a list of roads, names stand in the second column too, and a row of numbers may be anything.
    let is_a_name = |text: &str| labels.contains(text) && number::parse_typed(text).is_err();
    let is_a_list = number::parse_typed(header.text(0)).is_ok()
        || below.iter().any(|row| is_a_name(row.text(1)));
    !is_a_list && shared >= 2 && shared + 1 >= below.len()
}
