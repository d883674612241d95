//! The project file: versioned RON with one place, junction or road on each line.

mod fingerprint;
mod validate;

use std::sync::Arc;

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;
use serde::{Deserialize, Serialize};

use self::fingerprint::fingerprint;
use super::{Error, Result};
use crate::check;
use crate::model::{
    Junction, Metric, Network, Place, Project, Road, Rules, Series, Settings, Space,
};

const FORMAT: u32 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    format: u32,
    #[serde(default)]
    name: String,
    #[serde(default)]
    credits: Vec<String>,
    #[serde(default)]
    space: Space,
    #[serde(default)]
    rules: Rules,
    #[serde(default)]
    settings: Settings,
    #[serde(default)]
    direct: Option<Metric>,
    places: Vec<Place>,
    #[serde(default)]
    junctions: Vec<Junction>,
    #[serde(default)]
    roads: Vec<Road>,
    /// Shows whether the file was edited by hand after its series were solved.
    #[serde(default)]
    solved_for: Option<u64>,
    #[serde(default)]
    series: Vec<Series>,
}

fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

pub fn read(text: &str, warnings: &mut Vec<String>) -> Result<Project> {
    let file: File = options().from_str(text).map_err(|error| {
        unknown_format(text).unwrap_or_else(|| {
            let (line, column) = (error.span.start.line, error.span.start.col);
            Error::at(
                format!("line {line}, column {column}"),
                format!("{}; correct it there, or open an earlier copy", error.code),
            )
        })
    })?;
    if file.format != FORMAT
        && let Some(error) = unknown_format(text)
    {
        return Err(error);
    }
    validate::validate(&file).map_err(|fault| fault.locate(text))?;
    let network = Network {
        space: file.space,
        direct: file.direct,
        places: file.places.into_iter().map(|place| (place.id, place)).collect(),
        junctions: file.junctions.into_iter().map(|junction| (junction.id, junction)).collect(),
        roads: file.roads.into_iter().map(|road| (road.id, road)).collect(),
    };
    let File { name, credits, rules, settings, series, .. } = file;
    let mut project = Project { name, credits, network, rules, settings, series };
    if is_edited_by_hand(&project, file.solved_for) {
        warnings.push(
            "it was changed after its tours were found, so they are marked out of date".into(),
        );
        project.outdate_series();
    }
    Ok(project)
}

/// Looks at the version alone, as a newer file may not parse at all.
fn unknown_format(text: &str) -> Option<Error> {
    let (line, rest) = (1..).zip(text.lines()).find_map(|(line, text)| {
        Some((
            line,
            text.split("//").next()?.split_once("format")?.1.trim_start().strip_prefix(':')?,
        ))
    })?;
    let version: u64 =
        rest.trim_start().split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()?;
    let problem = match version {
        0 => format!("there is no format 0; this Tourwright reads format {FORMAT}"),
        _ => format!(
            "it is in format {version}, and this Tourwright reads up to format {FORMAT}; install a newer version"
        ),
    };
    (version != u64::from(FORMAT)).then(|| Error::on_line(line, problem))
}

fn is_edited_by_hand(project: &Project, solved_for: Option<u64>) -> bool {
    let mut current = project.series.iter().filter(|series| !series.outdated).peekable();
    let is_broken = |series: &Series| {
        let fails = |batch: &Arc<crate::model::Batch>| {
            !check::violations(project, &batch.tour, series.measure.of(batch.budget)).is_empty()
        };
        series.batches.iter().any(fails)
    };
    current.peek().is_some()
        && (solved_for.is_some_and(|print| print != fingerprint(project)) || current.any(is_broken))
}

pub fn write(project: &Project) -> Result<String> {
    let (network, mut out) = (&project.network, String::from("(\n"));
    field(&mut out, "format", &FORMAT, 0)?;
    field(&mut out, "name", &project.name, 0)?;
    field(&mut out, "credits", &project.credits, 1)?;
    field(&mut out, "space", &network.space, 0)?;
    field(&mut out, "rules", &project.rules, 0)?;
    field(&mut out, "settings", &project.settings, 2)?;
    if let Some(metric) = &network.direct {
        field(&mut out, "direct", metric, 2)?;
    }
    field(&mut out, "places", &network.places.values().collect::<Vec<_>>(), 1)?;
    field(&mut out, "junctions", &network.junctions.values().collect::<Vec<_>>(), 1)?;
    field(&mut out, "roads", &network.roads.values().collect::<Vec<_>>(), 1)?;
    if project.series.iter().any(|series| !series.outdated) {
        field(&mut out, "solved_for", &fingerprint(project), 0)?;
    }
    field(&mut out, "series", &project.series, 5)?;
    Ok(out + ")\n")
}

/// What lies deeper than `depth` stays on one line.
fn field(out: &mut String, name: &str, value: &impl Serialize, depth: usize) -> Result<()> {
    let layout = PrettyConfig::new().depth_limit(depth).indentor("  ").new_line("\n  ");
    out.extend(["  ", name, ": "]);
    options().to_writer_pretty(&mut *out, value, layout).map_err(Error::new)?;
    out.push_str(",\n");
    Ok(())
}
