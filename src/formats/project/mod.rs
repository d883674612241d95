//! The project file. An older format is read by its own frozen types, and upgraded.

mod file;
mod fingerprint;
mod format1;
mod hash;
mod results;
mod validate;

use ron::value::RawValue;
use serde::de::DeserializeOwned;

pub use self::file::write;
use self::file::{FORMAT, File, options};
use self::fingerprint::fingerprint;
use self::validate::Fault;
use super::{Error, Result, Warnings};
use crate::model::{Project, Series};

/// A fault in the network or the rules refuses the file. One in its results only costs those.
pub fn read(text: &str, warnings: &mut Warnings) -> Result<Project> {
    let format = stated_format(text)?;
    let mut print_of_format_1 = None;
    let mut file: File = if format == 1 {
        let old: format1::File = parse(text)?;
        print_of_format_1 = Some(format1::fingerprint(&old));
        format1::upgrade(old)
    } else {
        parse(text)?
    };
    if file.format != format {
        return Err(Error::new("its format is not clear; state it first, on a line of its own"));
    }
    validate::validate(&file).map_err(|fault| fault.locate(text))?;
    let solved_for = file.solved_for;
    let saved_series = std::mem::take(&mut file.series);
    let mut project = file.into_project();
    for (index, saved) in saved_series.iter().enumerate() {
        match read_series(saved, format, &project) {
            Ok(series) => project.series.push(series),
            Err(problem) => {
                let problem = format!("this series was left out, as {problem}; solve it again");
                warnings.push(Fault::new("series", index, problem).locate(text));
            }
        }
    }
    let is_unchanged = solved_for
        .map(|stated| stated == print_of_format_1.unwrap_or_else(|| fingerprint(&project)));
    results::review(&mut project, is_unchanged, warnings);
    Ok(project)
}

fn parse<T: DeserializeOwned>(text: &str) -> Result<T> {
    options().from_str(text).map_err(|error| {
        let start = error.span.start;
        Error::at(
            format!("line {}, column {}", start.line, start.col),
            format!("{}; correct it there, or open an earlier copy", error.code),
        )
    })
}

fn read_series(saved: &RawValue, format: u32, project: &Project) -> Result<Series, String> {
    let damaged = |error: ron::error::SpannedError| format!("it is damaged ({})", error.code);
    let series = if format == 1 {
        format1::upgrade_series(options().from_str(saved.get_ron()).map_err(damaged)?, project)
    } else {
        options().from_str(saved.get_ron()).map_err(damaged)?
    };
    results::validate(&series, project)?;
    Ok(series)
}

/// Looks at the version alone, as a newer file may not parse at all. Parsing reports a missing one.
fn stated_format(text: &str) -> Result<u32> {
    for (number, line) in (1..).zip(text.lines()) {
        let Some(version) = version_on(line) else { continue };
        if version == 0 {
            return Err(Error::on_line(number, "there is no format 0; the first is 1"));
        }
        if version > FORMAT {
            let problem = format!(
                "it is in format {version}, and this Tourwright reads up to format {FORMAT}; install a newer version"
            );
            return Err(Error::on_line(number, problem));
        }
        return Ok(version);
    }
    Ok(FORMAT)
}

fn version_on(line: &str) -> Option<u32> {
    // Every second piece lies within quotes.
    for piece in line.split('"').step_by(2) {
        let code = piece.split("//").next()?;
        if let Some((_, rest)) = code.split_once("format") {
            let value = rest.trim_start().strip_prefix(':')?.trim_start();
            return value.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok();
        }
        if code.len() < piece.len() {
            break;
        }
    }
    None
}
