//! All that a library user sees. Each item here is a promise for every later release.

use std::path::Path;

use crate::formats::import::{self, Imported, Options};
use crate::model::{self, Measure, Search, units};
use crate::planner::{self, Request};
use crate::routing::Problem;
use crate::signal::Signal;

/// A network and its rules, ready to be solved for any number of budgets.
pub struct Planner {
    problem: Problem,
    warnings: Vec<String>,
}

/// Which search to use, each with its default settings.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// The strongest search.
    Anneal,
    /// Piwońska's genetic algorithm, with the best tour of so many runs.
    Iga(u32),
}

/// The best tour that was found. It has passed the checker.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Tour {
    /// The depot's is included.
    pub profit: f64,
    /// In km, or an OPLib file's unit.
    pub length: f64,
    /// The names of the places visited, in order, from the depot.
    pub stops: Vec<String>,
}

/// What went wrong, in words for the user.
#[derive(Debug, Clone, thiserror::Error)]
#[error("{0}")]
pub struct Error(String);

fn error(cause: impl ToString) -> Error {
    Error(cause.to_string())
}

impl Planner {
    /// Reads a project, or any files that together make a network.
    pub fn open(paths: &[impl AsRef<Path>]) -> Result<Self, Error> {
        let (paths, signal) =
            (paths.iter().map(|path| path.as_ref().into()).collect::<Vec<_>>(), Signal::default());
        let Imported { project, warnings, .. } =
            import::load(&paths, &Options::default(), &signal).map_err(error)?;
        Ok(Self {
            problem: Problem::new(&project, Measure::Distance, None, &signal).map_err(error)?,
            warnings: warnings.texts(),
        })
    }

    /// What was guessed or left out in reading the files.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The budget is in km, or an OPLib file's unit. The same call always gives the same tour.
    pub fn solve(&self, budget: f64, solver: Solver) -> Result<Tour, Error> {
        let search = match solver {
            Solver::Anneal => Search::default(),
            Solver::Iga(runs) => {
                Search { solver: model::Solver::Iga, runs: Some(runs), ..Search::default() }
            }
        };
        let request = Request {
            budgets: vec![units::amount("budget", budget).map_err(error)?],
            search,
            ..Request::default()
        };
        let sweep =
            planner::sweep(&self.problem, &request, &Signal::default(), &|_| ()).map_err(error)?;
        let project = &self.problem.project;
        let causes = || {
            Error(
                sweep.unsolved.iter().map(|one| one.explain(project, Measure::Distance)).collect(),
            )
        };
        let plan = &sweep.batches.first().ok_or_else(causes)?.plan;
        Ok(Tour {
            profit: plan.profit(),
            length: plan.length(),
            stops: plan.stops().into_iter().map(|stop| project.network.name(stop)).collect(),
        })
    }
}
