//! CSV and its kin, with the separator found from the text.

use super::header::MAX_ROWS_ABOVE;
use super::{Cell, Role, Row, Table, guess};
use crate::formats::limits::{self, MAX_CELLS, MAX_COLUMNS, MAX_PLACES, MAX_ROADS};
use crate::formats::{Error, Result};

const SEPARATORS: [u8; 4] = [b',', b'|', b';', b'\t'];

/// Enough to tell what a table is.
const HEAD_BYTES: usize = 1 << 21;

pub fn read_delimited(text: &str) -> Result<Table> {
    let declared =
        text.trim_start_matches('"').strip_prefix("sep=").and_then(|rest| rest.bytes().next());
    let head = &text[..text.floor_char_boundary(HEAD_BYTES)];
    let separator = declared
        .or(SEPARATORS.into_iter().max_by_key(|&separator| fit(head, separator)))
        .unwrap_or(b',');
    // One endless row would be held whole before it could be counted.
    if head.len() < text.len() {
        check_size(head, head, separator)?;
    }
    check_size(text, head, separator)?;
    let rows: Vec<Row> = rows(text, separator).skip(usize::from(declared.is_some())).collect();
    // A quote that is never closed swallows the rows after it.
    let swallows = |cell: &str| {
        cell.lines().skip(1).any(|line| line.bytes().filter(|&byte| byte == separator).count() >= 2)
    };
    if text.matches('"').count() % 2 == 1
        && let Some(row) = rows.iter().find(|row| row.filled().any(|(_, cell)| swallows(cell)))
    {
        return Err(Error::at(
            format!("row {}", row.number),
            "a quote is opened and never closed; close or remove it",
        ));
    }
    Ok(Table { separator: Some(separator), ..Table::of_rows(rows)? })
}

fn check_size(text: &str, head: &str, separator: u8) -> Result<()> {
    let is_of_places = || {
        let table = Table::of_rows(rows(head, separator).take(100).collect());
        table.is_ok_and(|table| table.has(Role::Lat) && !table.holds_roads())
    };
    let mut reader = reader(text, separator);
    let mut record = csv::ByteRecord::new();
    let mut count: usize = 0;
    let mut cells = 0;
    while let Ok(true) = reader.read_byte_record(&mut record) {
        limits::within(record.len(), MAX_COLUMNS, "columns")?;
        let filled = record.iter().filter(|cell| !cell.is_empty()).count();
        cells += filled;
        count += usize::from(filled > 0);
        limits::within(cells, MAX_CELLS, "cells")?;
        let rows = count.saturating_sub(MAX_ROWS_ABOVE);
        limits::within(rows, MAX_ROADS, "rows")?;
        if rows == MAX_PLACES + 1 && filled > 0 && is_of_places() {
            limits::within(rows, MAX_PLACES, "places")?;
        }
    }
    Ok(())
}

/// Headings that we know count most; then rows that split, and split alike. A single column
/// never splits, but its lines may still end in the separator.
fn fit(text: &str, separator: u8) -> (usize, usize, usize) {
    let top: Vec<Row> = rows(text, separator).take(MAX_ROWS_ABOVE).collect();
    let split = || top.iter().filter(|row| row.width() > 1);
    let alike = |row: &Row| split().filter(|other| other.width() == row.width()).count();
    let ended =
        text.lines().take(MAX_ROWS_ABOVE).filter(|line| line.ends_with(char::from(separator)));
    (
        split().map(guess::known).max().unwrap_or(0),
        split().map(alike).max().unwrap_or(0),
        ended.count(),
    )
}

fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).from_reader(text.as_bytes())
}

fn rows(text: &str, separator: u8) -> impl Iterator<Item = Row> {
    // Text in memory, with rows of any length, leaves the reader nothing to fail on.
    reader(text, separator).into_records().flatten().map(move |record| {
        let (line, byte) =
            record.position().map_or((0, 0), |position| (position.line(), position.byte()));
        let blank_lines =
            text.as_bytes()[byte as usize..].iter().take_while(|&&byte| byte == b'\n').count();
        Row::new(line as usize + blank_lines, record.iter().map(clean).map(Cell::text))
    })
}

fn clean(cell: &str) -> String {
    let trimmed =
        cell.trim_matches(|c: char| c.is_whitespace() || c == '\u{200b}' || c == '\u{feff}');
    // After ", " the reader leaves quotes on, and Excel keeps a value as text with ="…".
    let opened =
        trimmed.strip_prefix("=\"").or(trimmed.strip_prefix('"').filter(|_| cell.starts_with(' ')));
    let cell = opened.and_then(|rest| rest.strip_suffix('"')).unwrap_or(trimmed);
    cell.strip_prefix('\'').filter(|rest| looks_like_formula(rest)).unwrap_or(cell).to_owned()
}

fn looks_like_formula(text: &str) -> bool {
    text.trim_start_matches('\'').starts_with(['\t', '\r'])
        || text.trim_start_matches('\'').trim_start().starts_with(['=', '+', '-', '@'])
}

/// Keeps a spreadsheet from running text as a formula. Reading takes the mark off again.
pub fn guard(text: &str) -> String {
    let is_number = text.strip_prefix('-').is_some_and(|rest| {
        !rest.is_empty() && rest.chars().all(|c| c.is_ascii_digit() || c == '.' || c == ',')
    });
    if looks_like_formula(text) && !is_number { format!("'{text}") } else { text.into() }
}
