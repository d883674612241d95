//! Excel and OpenDocument workbooks.

use std::io::Cursor;

use calamine::{Data, Reader};

use super::{Cell, Role, Row, Table};
use crate::formats::Warnings;
use crate::formats::{Error, Result, Setting};
use crate::model::units;

/// Gives the sheet that is asked for; otherwise each that holds places or roads, or else the first.
pub fn read_workbook(
    bytes: &[u8],
    wanted: Option<&str>,
    warnings: &mut Warnings,
) -> Result<Vec<Table>> {
    let damaged = |error: calamine::Error| {
        Error::new(format!(
            "it cannot be read as a workbook ({error}); save it again as XLSX or CSV"
        ))
    };
    let mut workbook = calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(damaged)?;
    let (names, mut tables) = (workbook.sheet_names(), Vec::new());
    for name in names
        .iter()
        .filter(|name| wanted.is_none_or(|wanted| units::folded(name) == units::folded(wanted)))
    {
        let range = workbook.worksheet_range(name).map_err(damaged)?;
        let first = range.start().map_or(0, |(row, _)| row as usize) + 1;
        let row = |(number, cells): (usize, &[Data])| Row::new(number, cells.iter().map(cell));

        if let Ok(table) = Table::of_rows((first..).zip(range.rows()).map(row).collect()) {
            tables.push(Table {
                name: if names.len() > 1 { format!("sheet \"{name}\"") } else { String::new() },
                ..table
            });
        }
    }
    let is_clear = |table: &Table| {
        table.holds_roads()
            || table.is_matrix
            || table.has_positions()
            || table.has(Role::Name) && table.has(Role::Profit)
    };
    let any_clear = tables.iter().any(is_clear);
    let (read, left): (Vec<_>, Vec<_>) = tables
        .into_iter()
        .enumerate()
        .partition(|(index, table)| if any_clear { is_clear(table) } else { *index == 0 });
    if !left.is_empty() {
        let names = units::list(left.iter().map(|(_, table)| &table.name));
        let warning = Error::new(format!("{names} was left out; to read it, name it"));
        warnings.push(warning.settled_by(Setting::Sheet));
    }
    if read.is_empty() {
        return Err(Error::new(format!(
            "no such sheet has any rows; its sheets are {}",
            units::list(&names)
        )));
    }
    Ok(read.into_iter().map(|(_, table)| table).collect())
}

fn cell(cell: &Data) -> Cell {
    match cell {
        Data::Float(value) => Cell::number(value),
        // Its serial number would pass for an amount.
        Data::DateTime(_) => Cell::text("a date or a time"),
        other => Cell::text(other.to_string().trim()),
    }
}
