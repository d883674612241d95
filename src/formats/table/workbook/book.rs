//! Opens a workbook, and gives a sheet's rows at the cost of their cells and not of their area.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{Data, Ods, OdsError, Reader, Sheets, Xls, XlsError, XlsOptions, Xlsb, Xlsx};

use super::{cells, stray};
use crate::formats::archive::{Allowance, Archive, ZIP_START};
use crate::formats::files::{MAX_FILE_BYTES, too_large};
use crate::formats::table::row::{Cell, Row};
use crate::formats::{Error, Result, foreign, limits};

pub struct Book<'a> {
    pub sheets: Sheets<Cursor<&'a [u8]>>,
    /// So far. A long text is stored once, and may stand in any number of cells.
    bytes_of_text: u64,
    cells: usize,
}

/// The filled cells of each row, with their columns.
#[derive(Default)]
struct Grid(BTreeMap<u32, Vec<(u32, Cell)>>);

impl<'a> Book<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self> {
        let sheets =
            if bytes.starts_with(ZIP_START) { open_zipped(bytes)? } else { open_xls(bytes)? };
        Ok(Self { sheets, bytes_of_text: 0, cells: 0 })
    }

    pub fn rows(&mut self, sheet: &str) -> Result<Vec<Row>> {
        let mut grid = Grid::default();
        let mut put = |(row, column): (u32, u32), value: &Data| {
            let cell = cells::shown(value);
            self.bytes_of_text += cell.text.len() as u64;
            if self.bytes_of_text > MAX_FILE_BYTES {
                return Err(too_large(MAX_FILE_BYTES));
            }
            if !cell.text.is_empty() {
                self.cells += 1;
                limits::within(self.cells, limits::MAX_CELLS, "cells")?;
                grid.0.entry(row).or_default().push((column, cell));
            }
            Ok(())
        };
        match &mut self.sheets {
            Sheets::Xlsx(book) => {
                let mut reader = book.worksheet_cells_reader(sheet).map_err(unreadable)?;
                while let Some(cell) = reader.next_cell().map_err(unreadable)? {
                    put(cell.get_position(), &cell.get_value().clone().into())?;
                }
            }
            Sheets::Xlsb(book) => {
                let mut reader = book.worksheet_cells_reader(sheet).map_err(unreadable)?;
                while let Some(cell) = reader.next_cell().map_err(unreadable)? {
                    put(cell.get_position(), &cell.get_value().clone().into())?;
                }
            }
            dense => {
                let range = dense.worksheet_range(sheet).map_err(unreadable)?;
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, value) in range.used_cells() {
                    put((top + row as u32, left + column as u32), value)?;
                }
            }
        }
        Ok(grid.into_rows())
    }
}

impl Grid {
    /// Columns count from the first that is used.
    fn into_rows(self) -> Vec<Row> {
        let left = self.0.values().flatten().map(|(column, _)| *column).min().unwrap_or(0);
        let mut rows = Vec::new();
        for (index, cells) in self.0 {
            let mut row = Row::new(index as usize + 1, []);
            for (column, cell) in cells {
                row.set((column - left) as usize, cell);
            }
            rows.push(row);
        }
        rows
    }
}

fn open_zipped(bytes: &[u8]) -> Result<Sheets<Cursor<&[u8]>>> {
    let mut archive = Archive::open(bytes, &mut Allowance::default())?;
    let names = archive.names();
    let source = Cursor::new(bytes);
    if names.iter().any(|name| name.ends_with("workbook.bin")) {
        return Xlsb::new(source).map(Sheets::Xlsb).map_err(unreadable);
    }
    if !names.iter().any(|name| name == "content.xml") {
        return Xlsx::new(source).map(Sheets::Xlsx).map_err(unreadable);
    }
    if !String::from_utf8_lossy(&archive.read("mimetype")?).contains("spreadsheet") {
        return Err(foreign::text_document());
    }
    stray::check_ods(&String::from_utf8_lossy(&archive.read("content.xml")?))?;
    match Ods::new(source) {
        Ok(book) => Ok(Sheets::Ods(book)),
        Err(OdsError::Password) => Err(foreign::encrypted_workbook()),
        Err(error) => Err(unreadable(error)),
    }
}

fn open_xls(bytes: &[u8]) -> Result<Sheets<Cursor<&[u8]>>> {
    let mut options = XlsOptions::default();
    options.max_cells = stray::max_area(bytes.len());
    match Xls::new_with_options(Cursor::new(bytes), options) {
        Ok(book) => Ok(Sheets::Xls(book)),
        Err(XlsError::Password) => Err(foreign::encrypted_workbook()),
        Err(XlsError::CellLimitExceeded { .. }) => Err(stray::refusal()),
        Err(error) => Err(unreadable(error)),
    }
}

fn unreadable(error: impl std::fmt::Display) -> Error {
    Error::new(format!("it cannot be read as a workbook ({error}); save it again as XLSX or CSV"))
}
