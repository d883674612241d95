//! Whole files in, and whole files out.

mod damage;
mod exports;
mod maps;
mod projects;
mod readers;
mod tables;

use super::import::{self, Imported, Options};
use super::{Result, Warnings};
use crate::model::Project;
use crate::signal::Signal;
use crate::testing::roads;

fn fixture(name: &str) -> (&str, Vec<u8>) {
    (name, std::fs::read(format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap())
}

fn load_onto(
    base: Option<&Project>,
    files: &[(&str, Vec<u8>)],
    options: &Options,
) -> Result<Imported> {
    let read = |(name, bytes): &(&str, Vec<u8>)| {
        import::read_bytes(name, bytes.clone(), options, &Signal::default())
    };
    let sources = files.iter().map(read).collect::<Result<Vec<_>>>()?.concat();
    import::assemble(base, &sources, options, &Signal::default())
}

fn load(files: &[(&str, Vec<u8>)]) -> Imported {
    load_onto(None, files, &Options::default()).unwrap()
}

fn refusal(files: &[(&str, Vec<u8>)]) -> String {
    load_onto(None, files, &Options::default()).unwrap_err().to_string()
}

fn profits(project: &Project) -> Vec<(&str, f64)> {
    project.network.places.values().map(|place| (place.name.as_str(), place.profit)).collect()
}

#[track_caller]
fn assert_warns(imported: &Imported, words: &str) {
    assert!(
        imported.warnings.texts().iter().any(|warning| warning.contains(words)),
        "{:#?}",
        imported.warnings
    );
}
