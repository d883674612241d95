//! The command line: arguments in, and text or JSON out.

mod arguments;
mod budgets;
mod change;
mod diagnostics;
mod export;
mod input;
mod json;
mod progress;
mod solve;
mod streets;
mod text;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use self::arguments::{Arguments, Command, Input};
use crate::formats;
use crate::formats::export::Dialect;
use crate::model::{Measure, NodeId, Project};
use crate::routing::Problem;
use crate::signal::Signal;

/// Why a command could not be carried out.
enum Failure {
    /// Bad input, or no feasible tour.
    Input(String),
    Usage(String),
}

impl Failure {
    fn input(cause: impl ToString) -> Self {
        Self::Input(cause.to_string())
    }
}

impl From<formats::Error> for Failure {
    fn from(error: formats::Error) -> Self {
        Self::Input(diagnostics::worded(&error))
    }
}

pub fn run() -> ExitCode {
    let arguments = Arguments::parse();
    let result = match arguments.command {
        None => open_window(arguments.files, arguments.offline),
        Some(Command::Solve(solve)) => solve::run(&solve),
        Some(Command::Info { input, json }) => info(&input, json),
        Some(Command::Import { input, output }) => import(&input, &output),
        Some(Command::Export(export)) => export::run(&export),
        Some(Command::Change(change)) => change::run(&change),
        Some(Command::Matrix { by, json, input }) => matrix(&input, by, json),
        Some(Command::Streets(command)) => streets::run(&command, arguments.offline),
        Some(Command::Completions { shell }) => completions(shell),
    };
    let (status, message) = match result {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Input(message)) => (1, message),
        Err(Failure::Usage(message)) => (2, message),
    };
    tell("error", &message);
    ExitCode::from(status)
}

#[cfg(feature = "gui")]
fn open_window(files: Vec<PathBuf>, offline: bool) -> Result<(), Failure> {
    crate::app::run(files, offline).map_err(Failure::Input)
}

#[cfg(not(feature = "gui"))]
fn open_window(_files: Vec<PathBuf>, _offline: bool) -> Result<(), Failure> {
    Err(Failure::Usage("this build has no window; give a command, as listed by --help".into()))
}

fn info(input: &Input, as_json: bool) -> Result<(), Failure> {
    let loaded = input.load()?;
    let unreachable = unreachable(&loaded.project)?;
    print(&if as_json {
        json::info(&loaded, &unreachable)
    } else {
        text::info(&loaded.project, &unreachable)
    })
}

fn import(input: &Input, output: &Path) -> Result<(), Failure> {
    check_project_path(output)?;
    let project = input.load_to_keep()?.project;
    let unreachable = unreachable(&project)?;
    save(&project, output)?;
    print(&text::info(&project, &unreachable))
}

/// Looking for them may be what shows that a street map is damaged.
fn unreachable(project: &Project) -> Result<Vec<NodeId>, Failure> {
    let places = Problem::unreachable(project);
    if let Some(map) = project.network.open_map() {
        map.soundness().map_err(Failure::input)?;
    }
    Ok(places)
}

fn matrix(input: &Input, by: Measure, as_json: bool) -> Result<(), Failure> {
    let project = input.load()?.project;
    let table = formats::export::way_table(&project, by, &Signal::default())?;
    if as_json {
        return print(&json::matrix(&table));
    }
    let csv = formats::export::matrix(&project.network, &table, by, Dialect::Commas)?;
    // The mark is for Excel, and would trip a program that reads the pipe.
    print(&String::from_utf8_lossy(&csv).trim_start_matches('\u{feff}').replace("\r\n", "\n"))
}

fn completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "tourwright", &mut script);
    print(&String::from_utf8_lossy(&script))
}

/// Keeps a slip of the hand from writing a project over a table or an extract.
fn check_project_path(path: &Path) -> Result<(), Failure> {
    if path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("ron")) {
        return Err(Failure::Usage(format!(
            "{} is not a project's name; end it in .ron, and use `export` for other formats",
            path.display()
        )));
    }
    Ok(())
}

fn save(project: &Project, path: &Path) -> Result<(), Failure> {
    Ok(formats::write_safely(path, formats::project::write(project)?.as_bytes())?)
}

/// A reader that has seen enough, such as `head`, is no failure.
fn print(text: &str) -> Result<(), Failure> {
    match writeln!(io::stdout(), "{}", text.trim_end()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Failure::input(error)),
        _ => Ok(()),
    }
}

/// With standard error closed, there is no one left to tell.
fn tell(kind: &str, message: &str) {
    writeln!(io::stderr(), "{kind}: {}", text::printable(message)).ok();
}

fn warn(warnings: &formats::Warnings) {
    for warning in warnings.iter() {
        tell("warning", &diagnostics::worded(warning));
    }
}
