//! Guards against a stray cell far out in XLS or ODS, whose readers take memory by a sheet's area.

use crate::formats::xml::{self, Element, Piece};
use crate::formats::{Error, Result};

/// The cells that a file of so many bytes may span. A full sheet has many bytes for each.
pub fn max_area(bytes: usize) -> usize {
    bytes.max(2_000_000)
}

pub fn refusal() -> Error {
    Error::new("a sheet has cells far outside its table; delete those, or save it as XLSX")
}

/// Counts the cells from A1 to the last that is filled.
#[derive(Default)]
struct Extent {
    /// Just past the row and the cell that are open.
    row: usize,
    column: usize,
    height: usize,
    width: usize,
    /// Of the sheets before.
    area: usize,
}

pub fn check_ods(content: &str) -> Result<()> {
    let mut extent = Extent::default();
    // What is wrong with the XML is for the workbook's reader to say.
    let _ = xml::walk(content, |piece| {
        if let Piece::Open(element) = piece {
            extent.open(&element);
        }
        Ok(())
    });
    if extent.total() > max_area(content.len()) { Err(refusal()) } else { Ok(()) }
}

impl Extent {
    fn open(&mut self, element: &Element) {
        let repeats = |key: &str| element.number::<usize>(key).unwrap_or(1);
        match element.name() {
            "table" => *self = Self { area: self.total(), ..Self::default() },
            "table-row" => {
                self.row = self.row.saturating_add(repeats("table:number-rows-repeated"));
                self.column = 0;
            }
            "table-cell" | "covered-table-cell" => {
                self.column = self.column.saturating_add(repeats("table:number-columns-repeated"));
                let marks = ["office:value-type", "office:value", "table:formula"];
                if marks.iter().any(|key| element.get(key).is_ok()) {
                    self.height = self.row;
                    self.width = self.width.max(self.column);
                }
            }
            _ => (),
        }
    }

    fn total(&self) -> usize {
        self.area.saturating_add(self.height.saturating_mul(self.width))
    }
}
