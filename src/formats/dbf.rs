//! Reads the dBASE table that holds a shapefile's attributes.
//!
//! The `dbase` crate is not used: it cuts floats to 7 digits, and fails on one odd date or memo.

use encoding_rs::UTF_8;
use oem_cp::code_table::{DECODING_TABLE_CP437, DECODING_TABLE_CP865};

use super::table::Cell;
use super::text::{self, Charset};
use super::{Error, Result, Setting, Warnings, limits};

/// The size of the header's fixed part, and of each field's description after it.
const BLOCK: usize = 32;
const END_OF_FIELDS: u8 = 0x0d;
const LANGUAGE_BYTE: usize = 29;
const DELETED: u8 = b'*';
/// Parts the values while they are decoded as one text.
const SEPARATOR: u8 = 0x1f;

/// Each value with its field's name. `None` is a deleted record, which keeps its place in the order.
pub type Record = Option<Vec<(String, Cell)>>;

struct Field<'a> {
    name: &'a [u8],
    kind: u8,
    /// Where it lies in a record.
    span: std::ops::Range<usize>,
}

/// `charset` is what the user or the `.cpg` says.
pub fn read(
    bytes: &[u8],
    charset: Option<Charset>,
    warnings: &mut Warnings,
) -> Result<Vec<Record>> {
    let (fields, records) = layout(bytes)
        .ok_or_else(|| Error::new("the .dbf is cut short or damaged; get the file again"))?;
    limits::within(records.len(), limits::MAX_ROADS, "records")?;
    limits::within(records.len() * fields.len(), limits::MAX_CELLS, "cells")?;
    let mut raw: Vec<&[u8]> = fields.iter().map(|field| field.name).collect();
    for record in records.iter().filter(|record| record[0] != DELETED) {
        for field in fields.iter().filter(|field| field.is_text()) {
            raw.push(before_nul(&record[field.span.clone()]).trim_ascii());
        }
    }
    // Programs that write UTF-8 often leave the language byte as it was.
    let charset = charset.or_else(|| evident_utf8(&raw)).or(of_language(bytes[LANGUAGE_BYTE]));
    let text = decode(&raw, charset, warnings)?;
    let mut texts = text.split(char::from(SEPARATOR)).map(str::trim);
    let names: Vec<&str> = texts.by_ref().take(fields.len()).collect();
    let mut table = Vec::new();
    for record in records {
        if record[0] == DELETED {
            table.push(None);
            continue;
        }
        let mut values = Vec::new();
        for (field, name) in fields.iter().zip(&names) {
            let text = if field.is_text() { texts.next().unwrap_or_default() } else { "" };
            values.push((name.to_string(), cell(field.kind, text, &record[field.span.clone()])));
        }
        table.push(Some(values));
    }
    Ok(table)
}

/// A `.cpg` holds "UTF-8", "1250", "ANSI 1250", "CP852" or "88592".
pub fn charset_named(label: &str) -> Option<Charset> {
    let label = label.trim_start_matches('\u{feff}').trim();
    let number = label.trim_start_matches(|c: char| !c.is_ascii_digit());
    let name = match number {
        "437" => return Some(Charset::Dos("cp437", &DECODING_TABLE_CP437)),
        "865" => return Some(Charset::Dos("cp865", &DECODING_TABLE_CP865)),
        "65001" => "utf-8".into(),
        "874" => "windows-874".into(),
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        _ => match number.strip_prefix("8859") {
            Some(part) => format!("iso-8859-{}", part.trim_start_matches(['-', '_'])),
            None => format!("cp{number}"),
        },
    };
    Charset::named(label).or_else(|| Charset::named(&name))
}

/// 0x57 is missing, as it only says "that of the computer that wrote it".
fn of_language(byte: u8) -> Option<Charset> {
    charset_named(match byte {
        0x01 | 0x09 | 0x0b | 0x0d | 0x0f | 0x11 | 0x15 | 0x18 | 0x19 | 0x1b => "437",
        0x02 | 0x0a | 0x0e | 0x10 | 0x12 | 0x14 | 0x16 | 0x1a | 0x1d | 0x25 | 0x37 => "850",
        0x03 | 0x58 | 0x59 => "1252",
        0x08 | 0x17 | 0x66 => "865",
        0x13 | 0x7b => "932",
        0x1f | 0x22 | 0x23 | 0x40 | 0x64 | 0x87 => "852",
        0x26 | 0x65 => "866",
        0x4d | 0x7a => "936",
        0x4e | 0x79 => "949",
        0x4f | 0x78 => "950",
        0x50 | 0x7c => "874",
        0x7d => "1255",
        0x7e => "1256",
        0xc8 => "1250",
        0xc9 => "1251",
        0xca => "1254",
        0xcb => "1253",
        0xcc => "1257",
        _ => return None,
    })
}

impl Field<'_> {
    /// The others are FoxPro's binary numbers, and references into a file of memos.
    fn is_text(&self) -> bool {
        b"CNFDL".contains(&self.kind)
    }
}

/// The fields, and the bytes of each record. Those begin with the mark of deletion.
fn layout(bytes: &[u8]) -> Option<(Vec<Field<'_>>, Vec<&[u8]>)> {
    let header = bytes.get(..BLOCK)?;
    let count = u32::from_le_bytes(header[4..8].try_into().ok()?) as usize;
    let header_size = usize::from(u16::from_le_bytes([header[8], header[9]]));
    let record_size = usize::from(u16::from_le_bytes([header[10], header[11]]));
    let mut fields = Vec::new();
    let mut end = 1;
    for block in bytes.get(BLOCK..header_size)?.chunks_exact(BLOCK) {
        if block[0] == END_OF_FIELDS {
            break;
        }
        let span = end..end + usize::from(block[16]);
        if span.is_empty() {
            continue;
        }
        end = span.end;
        fields.push(Field { name: before_nul(&block[..11]), kind: block[11], span });
    }
    if end > record_size {
        return None;
    }
    let body = bytes[header_size..].get(..count.checked_mul(record_size)?)?;
    Some((fields, body.chunks_exact(record_size).collect()))
}

fn before_nul(bytes: &[u8]) -> &[u8] {
    bytes.split(|&byte| byte == 0).next().unwrap_or_default()
}

/// A field's width may cut its last letter in half.
fn whole_letters(bytes: &[u8]) -> &[u8] {
    match std::str::from_utf8(bytes) {
        Err(error) if error.error_len().is_none() => &bytes[..error.valid_up_to()],
        _ => bytes,
    }
}

fn evident_utf8(values: &[&[u8]]) -> Option<Charset> {
    let whole = || values.iter().map(|value| whole_letters(value));
    let is_evident = whole().all(|value| std::str::from_utf8(value).is_ok())
        && whole().any(|value| !value.is_ascii());
    is_evident.then_some(Charset::Web(UTF_8))
}

/// All at once, as a guess at the encoding needs all the text there is.
fn decode(values: &[&[u8]], charset: Option<Charset>, warnings: &mut Warnings) -> Result<String> {
    let mut joined = Vec::new();
    for &value in values {
        let value = if charset == Some(Charset::Web(UTF_8)) { whole_letters(value) } else { value };
        joined.extend(value.iter().filter(|&&byte| byte != SEPARATOR));
        joined.extend([b' ', SEPARATOR, b' ']);
    }
    text::decode(&joined, charset, warnings).map_err(|_| {
        let name = charset.map_or("UTF-8", Charset::name);
        Error::new(format!("the .dbf is not {name} text; choose its encoding"))
            .settled_by(Setting::Encoding)
    })
}

fn cell(kind: u8, text: &str, bytes: &[u8]) -> Cell {
    let is_eight_digits = text.len() == 8 && text.bytes().all(|byte| byte.is_ascii_digit());
    match (kind, text) {
        (b'N' | b'F', _) => number(text),
        (b'D', "00000000") | (b'L', "?") => Cell::text(""),
        (b'D', _) if is_eight_digits => {
            Cell::text(format!("{}-{}-{}", &text[..4], &text[4..6], &text[6..]))
        }
        (b'L', "T" | "t" | "Y" | "y") => Cell::text("true"),
        (b'L', "F" | "f" | "N" | "n") => Cell::text("false"),
        (b'I', _) => {
            bytes.try_into().map_or(Cell::text(""), |it| Cell::number(i32::from_le_bytes(it)))
        }
        (b'B', _) => {
            bytes.try_into().map_or(Cell::text(""), |it| Cell::number(f64::from_le_bytes(it)))
        }
        _ => Cell::text(text),
    }
}

fn number(text: &str) -> Cell {
    match text.parse::<f64>() {
        // A long id has more digits than a float.
        Ok(_) if !text.contains(['.', 'e', 'E']) => Cell::number(text),
        Ok(value) => Cell::number(value),
        // Stars stand for no value.
        Err(_) => Cell::text(text.trim_matches('*')),
    }
}
