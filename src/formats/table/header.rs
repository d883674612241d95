//! Finds the header among a sheet's first rows, or finds that the sheet is a matrix.

use std::collections::HashSet;

use super::{Row, guess, well_known_text};
use crate::formats::number;
use crate::model::units;

/// A title and notes may stand above the header, but not more rows than this.
pub const MAX_ROWS_ABOVE: usize = 30;

pub enum Layout {
    /// The row with this index has the headings.
    Headed(usize),
    /// That row names the places, as one column of the rows below does.
    Matrix {
        index: usize,
        names: usize,
    },
    Bare,
}

pub fn layout(rows: &[Row]) -> Layout {
    let top = &rows[..rows.len().min(MAX_ROWS_ABOVE)];
    for (index, row) in top.iter().enumerate().take_while(|(_, row)| guess::known(row) < 2) {
        if let Some(names) = column_of_names(row, &rows[index + 1..]) {
            return Layout::Matrix { index, names };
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

/// If this is the header of a matrix. The rows' names stand at its left edge, or at its right.
fn column_of_names(header: &Row, below: &[Row]) -> Option<usize> {
    // Half a matrix may lack the row of its first place, or the column of its last.
    let count = header.filled().len();
    if count < 2 || below.len() + 2 < count || below.len() > count + 1 {
        return None;
    }
    let left = left_edge(below);
    let right = below.iter().map(Row::width).max()?.checked_sub(1)?;
    if heads_a_matrix(header, below, left, left + 1) {
        return Some(left);
    }
    heads_a_matrix(header, below, right, left).then_some(right)
}

fn left_edge(rows: &[Row]) -> usize {
    rows.iter().filter_map(|row| Some(row.filled().next()?.0)).min().unwrap_or(0)
}

/// `names` and `figures` are the columns that would hold the rows' names and their first figures.
fn heads_a_matrix(header: &Row, below: &[Row], names: usize, figures: usize) -> bool {
    let labels: HashSet<&str> = header.filled().map(|(_, text)| text).collect();
    let of_columns: HashSet<String> = labels.iter().map(|text| units::folded(text)).collect();
    let of_rows: HashSet<&str> = below.iter().map(|row| row.text(names)).collect();
    let shared = of_rows.iter().filter(|name| of_columns.contains(&units::folded(name))).count();
    // In a list of roads, names stand in the second column too, and a row of numbers may be
    // anything.
    let is_a_name = |text: &str| labels.contains(text) && number::parse_typed(text).is_err();
    let is_a_list = number::parse_typed(header.text(names)).is_ok()
        || below.iter().any(|row| is_a_name(row.text(figures)));
    !is_a_list && shared >= 2 && shared + 1 >= below.len()
}

/// Makes that column the first of a matrix and its header, with no empty margin after it.
pub fn put_names_first(rows: &mut [Row], names: usize) {
    if names == 0 {
        return;
    }
    let width = rows.iter().map(Row::width).max().unwrap_or(0);
    let mut columns = vec![names];
    columns.extend((left_edge(rows)..width).filter(|&column| column != names));
    for row in rows {
        *row = row.with_columns(&columns);
    }
}
