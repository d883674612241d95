//! Each kind of file, as far as its table.

mod archives;
mod features;
mod kinds;
mod kml;
mod shapefiles;
mod systems;
mod workbooks;

use crate::formats::Result;
use crate::formats::import::{self, Options, Source};
use crate::formats::table::{Role, Table};
use crate::signal::Signal;

struct Read {
    tables: Vec<Table>,
    /// One on each line.
    warnings: String,
}

impl Read {
    fn of(sources: &[Source]) -> Self {
        let warnings = sources.iter().flat_map(Source::warnings).map(|it| format!("{it}\n"));
        let tables = sources.iter().filter_map(Source::table).cloned().collect();
        Self { tables, warnings: warnings.collect() }
    }

    fn texts(&self, role: Role) -> Vec<&str> {
        self.tables.iter().flat_map(Table::records).map(|record| record.text(role)).collect()
    }

    /// Each as longitude and latitude.
    fn positions(&self) -> Vec<[f64; 2]> {
        let records = self.tables.iter().flat_map(Table::records);
        records.flat_map(|record| record.positions().unwrap()).map(|at| [at.x, at.y]).collect()
    }

    /// What is wrong with the position of each row that has a bad one.
    fn faults(&self) -> Vec<String> {
        let records = self.tables.iter().flat_map(Table::records);
        records.filter_map(|record| Some(record.positions().err()?.to_string())).collect()
    }
}

fn sample(name: &str) -> Vec<u8> {
    super::fixture(&format!("readers/{name}")).1
}

fn read_with(name: &str, bytes: impl AsRef<[u8]>, options: &Options) -> Result<Read> {
    let sources = import::read_bytes(name, bytes.as_ref().into(), options, &Signal::default())?;
    Ok(Read::of(&sources))
}

fn read(name: &str, bytes: impl AsRef<[u8]>) -> Read {
    read_with(name, bytes, &Options::default()).unwrap()
}

fn read_sample(name: &str) -> Read {
    read(name, sample(name))
}

fn refusal(name: &str, bytes: impl AsRef<[u8]>) -> String {
    read_with(name, bytes, &Options::default()).err().expect("it was read").to_string()
}

#[track_caller]
fn assert_says(text: &str, words: &str) {
    assert!(text.contains(words), "no \"{words}\" in: {text}");
}
