//! Makes one project of any mix of files. Reading comes first, so that the user can correct the
//! guesses about a table before the files are put together.

mod addresses;
mod assembly;
mod changes;
mod directions;
mod extracts;
mod figures;
pub mod lines;
mod listing;
mod matching;
mod matrix;
mod memory;
mod options;
mod places;
mod profits;
mod remarks;
mod roads;
mod shifts;
mod snap;
mod source;
mod street_map;
mod totals;
mod towns;
mod update;

use std::path::PathBuf;

pub use self::addresses::needs_a_map;
use self::assembly::Assembly;
pub use self::changes::Changes;
pub use self::extracts::prefer_a_map;
pub use self::matrix::measure_of;
pub use self::memory::recall;
pub use self::options::{Choices, Options};
pub use self::source::{Content, Source, contained, read, read_bytes};
pub use self::street_map::reconnect;
pub use self::towns::open_questions;
use super::{Error, Result, Warnings};
use crate::model::Project;
use crate::signal::Signal;

#[derive(Debug)]
pub struct Imported {
    pub project: Project,
    pub warnings: Warnings,
    /// To the places that the project had before.
    pub changes: Changes,
}

pub fn load(paths: &[PathBuf], options: &Options, signal: &Signal) -> Result<Imported> {
    assemble(None, &read(paths, options, signal)?, options, signal)
}

/// Adds the sources to `base`, or to the project among them, or to an empty one.
pub fn assemble(
    base: Option<&Project>,
    sources: &[Source],
    options: &Options,
    signal: &Signal,
) -> Result<Imported> {
    let mut whole = base.into_iter().chain(sources.iter().filter_map(Source::project));
    let first = whole.next();
    if whole.next().is_some() {
        return Err(Error::new(
            "two whole networks cannot be joined; \
             open one, and add tables, maps or an extract to it",
        ));
    }
    let name = sources.first().map(Source::title).unwrap_or_default();
    let project = first.cloned().unwrap_or(Project { name, ..Project::default() });
    let mut assembly = Assembly::new(project, options, signal);
    for source in sources {
        assembly.warnings.extend(source.warnings());
    }
    if sources.iter().any(|source| source.project().is_none()) {
        assembly.add(sources)?;
    }
    Ok(Imported {
        project: assembly.project,
        warnings: assembly.warnings,
        changes: assembly.changes,
    })
}
