//! Tourwright plans the most profitable tour within a budget of kilometres or hours.

#[cfg(feature = "gui")]
mod app;
mod check;
mod cli;
mod formats;
mod model;
mod planner;
mod routing;
mod signal;
mod solver;
#[cfg(test)]
mod testing;

/// Runs the `tourwright` program on this process's arguments.
pub fn run() -> std::process::ExitCode {
    cli::run()
}
