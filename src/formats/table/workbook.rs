//! Excel and OpenDocument workbooks: which of their sheets become tables.

mod book;
mod cells;
mod stray;

use calamine::{Reader, SheetType, SheetVisible};

use self::book::Book;
use super::{Role, Table};
use crate::formats::{Error, Result, Setting, Warnings};
use crate::model::units;

/// Gives the sheet that is asked for; otherwise each that is shown and holds places or roads, or
/// else the first.
pub fn read_workbook(
    bytes: &[u8],
    wanted: Option<&str>,
    warnings: &mut Warnings,
) -> Result<Vec<Table>> {
    let mut book = Book::open(bytes)?;
    let sheets = book.sheets.sheets_metadata().to_vec();
    let mut tables = Vec::new();
    let mut hidden = Vec::new();
    let mut failures = Vec::new();
    for sheet in sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet) {
        let label = format!("sheet \"{}\"", sheet.name);
        match wanted {
            Some(wanted) if units::folded(&sheet.name) != units::folded(wanted) => continue,
            None if sheet.visible != SheetVisible::Visible => {
                hidden.push(label);
                continue;
            }
            _ => (),
        }
        let Ok(mut table) = Table::of_rows(book.rows(&sheet.name)?) else { continue };
        if sheets.len() > 1 {
            table.name.clone_from(&label);
        }
        match table.with_geometry(warnings) {
            Ok(parts) => tables.extend(parts),
            Err(error) => failures.push(Error::at(label, error)),
        }
    }
    if tables.is_empty() {
        let names = units::list(sheets.iter().map(|sheet| &sheet.name));
        let none = Error::new(format!("no such sheet has any rows; its sheets are {names}"));
        return Err(failures.into_iter().next().unwrap_or(none.settled_by(Setting::Sheet)));
    }
    warnings.extend(failures.into_iter().map(|error| error.after("left out, as")));
    if !hidden.is_empty() {
        let names = units::list(hidden);
        let warning =
            Error::new(format!("{names} is hidden, and was left out; to read it, name it"));
        warnings.push(warning.settled_by(Setting::Sheet));
    }
    Ok(clear_ones(tables, warnings))
}

fn clear_ones(tables: Vec<Table>, warnings: &mut Warnings) -> Vec<Table> {
    let (mut read, mut left): (Vec<Table>, Vec<Table>) = tables.into_iter().partition(is_clear);
    if read.is_empty() {
        read.push(left.remove(0));
    }
    if !left.is_empty() {
        let names = units::list(left.iter().map(|table| &table.name));
        let warning = Error::new(format!("{names} was left out; to read it, name it"));
        warnings.push(warning.settled_by(Setting::Sheet));
    }
    read
}

fn is_clear(table: &Table) -> bool {
    table.holds_roads()
        || table.is_matrix
        || table.has_positions()
        || table.has(Role::Name) && table.has(Role::Profit)
}
