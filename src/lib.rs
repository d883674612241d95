//! Tourwright plans the most profitable tour within a budget of kilometres or hours.
//!
//! It is first of all a program. As a library it offers one call:
//!
//! ```
//! use tourwright::{Planner, Solver};
//!
//! let planner = Planner::open(&["data/poland-160/cities.txt"])?;
//! let tour = planner.solve(500.0, Solver::Anneal)?;
//! assert_eq!((tour.profit, tour.stops[0].as_str()), (57.0, "Warszawa"));
//! # Ok::<(), tourwright::Error>(())
//! ```

// Much of the model serves only the window, and the full build still reports what nothing uses.
#![cfg_attr(not(feature = "gui"), expect(dead_code, unused_imports))]

mod api;
#[cfg(feature = "gui")]
mod app;
mod check;
mod cli;
mod formats;
#[cfg(any(test, fuzzing))]
pub mod fuzzing;
mod model;
mod planner;
mod routing;
mod signal;
mod solver;
mod streets;
#[cfg(test)]
mod testing;

pub use api::{Error, Planner, Solver, Tour};

/// Runs the `tourwright` program on this process's arguments.
pub fn run() -> std::process::ExitCode {
    cli::run()
}
