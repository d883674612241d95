//! The totals and the notes that stand beside a matrix, and are no part of it.

use std::borrow::Cow;
use std::sync::Arc;

use super::{column_names, decimal_mark, figure, lacks_corner, measure_of};
use crate::formats::import::assembly::Assembly;
use crate::formats::import::totals::{is_a_word_for_total, is_about};
use crate::formats::number::DecimalMark;
use crate::formats::table::{Row, Table};
use crate::model::{Measure, units};

/// The indexes of the row and of the column that add up the others.
#[derive(Default)]
struct Totals {
    row: Option<usize>,
    column: Option<usize>,
}

impl Assembly<'_> {
    /// Leaves out the totals and the notes, which would become places.
    pub(super) fn without_margins<'t>(&mut self, table: &'t Table) -> Cow<'t, Table> {
        let totals = totals(table);
        let names = column_names(table);
        let mut left_out = Vec::new();
        for (column, name) in names.iter().enumerate().skip(1) {
            if Some(column) == totals.column {
                self.warn(table, format!("left out, being a total: the column \"{name}\""));
                left_out.push(column);
            } else if holds_notes(table, column, name) {
                self.warn(table, format!("not read: \"{name}\""));
                left_out.push(column);
            }
        }
        if totals.row.is_none() && left_out.is_empty() {
            return Cow::Borrowed(table);
        }
        // Cells beyond the last heading are kept, to be refused.
        let width = table.rows.iter().map(Row::width).fold(names.len(), usize::max);
        let kept: Vec<usize> = (0..width).filter(|column| !left_out.contains(column)).collect();
        let mut rows = Vec::new();
        for (index, row) in table.rows.iter().enumerate() {
            if Some(index) == totals.row {
                let name = row.text(0);
                let number = row.number;
                self.warn(table, format!("left out, being a total: {name} (row {number})"));
            } else {
                rows.push(row.with_columns(&kept));
            }
        }
        let mut inner = table.clone();
        inner.rows = Arc::new(rows);
        inner.header =
            kept.iter().filter_map(|&column| Some(names.get(column)?.to_string())).collect();
        if !lacks_corner(table) {
            inner.header[0].clone_from(&table.header[0]);
        }
        inner.roles.resize(inner.header.len(), None);
        Cow::Owned(inner)
    }
}

/// A place may be called Total too, but it is no distance from itself, and its figures are not the
/// sums of the others.
fn totals(table: &Table) -> Totals {
    let names = column_names(table);
    let row = table.rows.iter().rposition(|row| is_a_word_for_total(row.text(0)));
    let column = names.iter().rposition(|name| is_a_word_for_total(name));
    if row.is_none() && column.is_none() {
        return Totals::default();
    }
    let mark = decimal_mark(table);
    let measure = measure_of(table);
    let amount = |row: usize, column: usize| match figure(&table.rows[row], column, mark, measure) {
        Ok(Some(figure)) => figure.amount(),
        _ => 0.0,
    };
    if let (Some(row), Some(column)) = (row, column)
        && table.rows[row].cell(column).is_some()
    {
        if amount(row, column) > 0.0 {
            return Totals { row: Some(row), column: Some(column) };
        }
        return Totals::default();
    }
    let rows = || (0..table.rows.len()).filter(|&other| Some(other) != row);
    let columns = || (1..names.len()).filter(|&other| Some(other) != column);
    let sums_the_columns = |&total: &usize| {
        columns().all(|it| is_about(amount(total, it), rows().map(|row| amount(row, it)).sum()))
    };
    let sums_the_rows = |&total: &usize| {
        rows()
            .all(|it| is_about(amount(it, total), columns().map(|column| amount(it, column)).sum()))
    };
    Totals { row: row.filter(sums_the_columns), column: column.filter(sums_the_rows) }
}

/// Whether the column is named as no row is, and has words but no figure.
fn holds_notes(table: &Table, column: usize, name: &str) -> bool {
    let is_a_figure = |row: &Row| {
        figure(row, column, Some(DecimalMark::Point), Measure::Time).is_ok()
            || row.text(column).starts_with(|c: char| c.is_numeric())
    };
    let mut filled = table.rows.iter().filter(|row| row.cell(column).is_some()).peekable();
    filled.peek().is_some()
        && !filled.any(is_a_figure)
        && !table.rows.iter().any(|row| units::folded(row.text(0)) == units::folded(name))
}
