//! The project file. An older format is read by its own frozen types, and upgraded.

mod atlas;
mod file;
mod fingerprint;
mod format1;
mod hash;
mod results;
mod validate;

use ron::value::RawValue;
use serde::de::DeserializeOwned;

use self::file::{FORMAT, options};
pub use self::file::{File, write};
use self::fingerprint::fingerprint;
use self::validate::Fault;
use super::{Error, Result, Warnings};
use crate::model::{Project, Series};

/// A fault in the network or the rules refuses the file. One in its results only costs those.
pub fn read(text: &str, warnings: &mut Warnings) -> Result<Project> {
    let format = stated_format(text)?;
    let reading = Reading { text, format };
    // Parsing each series by itself takes four times as long, so that is kept for damaged files.
    if format == 1 {
        match parse(text) {
            Ok(file) => reading.upgrade(file, Ok, warnings),
            Err(_) => reading.upgrade(parse(text)?, parse_series, warnings),
        }
    } else {
        match parse(text) {
            Ok(file) => reading.project(file, None, |series, _| Ok(series), warnings),
            Err(_) => reading.project(parse(text)?, None, |raw, _| parse_series(raw), warnings),
        }
    }
}

struct Reading<'a> {
    text: &'a str,
    format: u32,
}

impl Reading<'_> {
    fn upgrade<S>(
        &self,
        file: format1::File<S>,
        parse_series: impl Fn(S) -> Result<format1::Series, String>,
        warnings: &mut Warnings,
    ) -> Result<Project> {
        let print = format1::fingerprint(&file);
        let series =
            |saved, project: &Project| Ok(format1::upgrade_series(parse_series(saved)?, project));
        self.project(format1::upgrade(file), Some(print), series, warnings)
    }

    /// `old_print` is the fingerprint that an older format gives the file's network and rules.
    fn project<S>(
        &self,
        mut file: File<S>,
        old_print: Option<u64>,
        read_series: impl Fn(S, &Project) -> Result<Series, String>,
        warnings: &mut Warnings,
    ) -> Result<Project> {
        if file.format != self.format {
            return Err(Error::new(
                "its format is not clear; state it first, on a line of its own",
            ));
        }
        validate::validate(&file).map_err(|fault| fault.locate(self.text))?;
        let solved_for = file.solved_for;
        let saved_series = std::mem::take(&mut file.series);
        let mut project = file.into_project();
        for (index, saved) in saved_series.into_iter().enumerate() {
            match read_series(saved, &project)
                .and_then(|series| results::validate(series, &project))
            {
                Ok(series) => project.series.push(series),
                Err(problem) => {
                    let problem = format!("this series was left out, as {problem}; solve it again");
                    warnings.push(Fault::new("series", index, problem).locate(self.text));
                }
            }
        }
        let is_unchanged =
            solved_for.map(|stated| stated == old_print.unwrap_or_else(|| fingerprint(&project)));
        results::review(&mut project, is_unchanged, warnings);
        Ok(project)
    }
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

#[expect(clippy::boxed_local, reason = "unparsed text has no size of its own")]
fn parse_series<T: DeserializeOwned>(raw: Box<RawValue>) -> Result<T, String> {
    options().from_str(raw.get_ron()).map_err(|error| format!("it is damaged ({})", error.code))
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
