//! Whole files in, and whole files out.

#[cfg(feature = "gui")]
mod addresses;
mod calendars;
mod columns;
mod damage;
mod doubts;
mod exports;
mod frozen;
mod maps;
mod matrices;
mod projects;
mod readers;
mod reimport;
mod results;
mod road_tables;
mod sheets;
#[cfg(feature = "gui")]
mod street_maps;
mod streets;
mod tables;

use super::import::{self, Imported, Options};
use super::{Result, Warnings};
use crate::model::{Place, Project};
use crate::signal::Signal;
use crate::testing::roads;

fn fixture(name: &str) -> (&str, Vec<u8>) {
    (name, std::fs::read(format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap())
}

/// One of the small tables that each stand for a kind of fault.
fn fault(name: &'static str) -> (&'static str, Vec<u8>) {
    (name, fixture(&format!("tables/{name}")).1)
}

fn csv(text: &str) -> (&'static str, Vec<u8>) {
    ("list.csv", text.into())
}

fn place<'a>(project: &'a Project, name: &str) -> &'a Place {
    &project.network.places[&project.network.find_place(name).unwrap()]
}

fn unplaced(project: &Project) -> Vec<&str> {
    project.network.unplaced.values().map(|row| row.place.name.as_str()).collect()
}

fn skipping() -> Options {
    Options { skip_bad_rows: true, ..Options::default() }
}

/// The length and the minutes of the shortest round trip to every place.
fn round_trip(project: &Project) -> (f64, f64) {
    let problem = crate::testing::problem(project, project.settings.measure);
    let request = crate::planner::Request { budgets: vec![9999.0], ..Default::default() };
    let sweep = crate::planner::sweep(&problem, &request, &Signal::default(), &|_| ()).unwrap();
    (sweep.batches[0].plan.length(), sweep.batches[0].plan.minutes())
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
