//! Tours and networks, written for other programs.

mod csv;
mod geojson;
mod gpx;
mod matrix;
mod network;
mod own;

use std::path::Path;

pub use self::csv::{Cell, Dialect, sheet};
pub use self::matrix::{matrix, way_table};
pub use self::network::{Part, network};
use super::{Error, Result};
use crate::check;
use crate::model::{Budget, Itinerary, Plan, Project, Space, Stop, Tour, units};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Format {
    #[default]
    Gpx,
    Csv,
    GeoJson,
}

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Options {
    /// A GPX route through the stops, in place of waypoints and a track.
    pub route: bool,
    pub dialect: Dialect,
}

#[derive(Debug)]
pub struct Exported {
    pub bytes: Vec<u8>,
    pub warnings: Vec<String>,
}

/// A tour that has passed the checker, ready to be written.
struct Entry<'a> {
    title: String,
    budget: Budget,
    tour: &'a Tour,
    itinerary: Itinerary,
}

impl Format {
    pub const ALL: [Self; 3] = [Self::Gpx, Self::Csv, Self::GeoJson];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Gpx => "gpx",
            Self::Csv => "csv",
            Self::GeoJson => "geojson",
        }
    }

    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::ALL.into_iter().find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }

    /// Only CSV can hold a network that is not on the globe.
    pub fn suits(self, space: Space) -> Result<()> {
        if self != Self::Csv && space != Space::Geographic {
            return Err(Error::new(
                "this network has no positions on the globe, which GPX and GeoJSON need; export CSV",
            ));
        }
        Ok(())
    }
}

pub fn tours(
    project: &Project,
    plans: &[(Budget, &Plan)],
    format: Format,
    options: Options,
) -> Result<Exported> {
    format.suits(project.network.space)?;
    let mut entries = Vec::new();
    for &(budget, plan) in plans {
        entries.extend(Entry::of_plan(project, budget, plan)?);
    }

    let mut warnings = Vec::new();
    let bytes = match format {
        Format::Gpx => {
            gpx::write(project, &entries, options.route, &mut warnings).map_err(Error::new)?
        }
        Format::Csv => csv::write(project, &entries, options.dialect)?,
        Format::GeoJson => geojson::write(project, &entries),
    };
    Ok(Exported { bytes, warnings })
}

impl<'a> Entry<'a> {
    fn of_plan(project: &Project, budget: Budget, plan: &'a Plan) -> Result<Vec<Self>> {
        let shown = budget.measure.show(budget.amount, project.network.space);
        let stale = |cause: String| {
            Error::new(format!("the tour for {shown} is out of date: {cause}; solve again"))
        };
        if let Some(violation) = check::plan_violations(project, plan, budget).first() {
            return Err(stale(violation.to_string()));
        }
        let mut entries = Vec::new();
        for tour in &plan.tours {
            let itinerary = Itinerary::new(project, tour)
                .ok_or_else(|| stale("it cannot be followed".into()))?;
            let title = format!("{} {shown}", project.name).trim().into();
            entries.push(Self { title, budget, tour, itinerary });
        }
        Ok(entries)
    }
}

/// The time of day at a stop, if the project has a departure time.
fn arrival(project: &Project, stop: &Stop) -> Option<String> {
    project.rules.departure.map(|departure| units::clock(f64::from(departure) + stop.arrival))
}

/// The rule that applies at a stop, if any does.
fn rule(project: &Project, stop: &Stop) -> &'static str {
    match stop.place {
        _ if stop.is_return => "return",
        place if project.rules.depot == Some(place) => "start",
        place if project.rules.end_place() == Some(place) => "end",
        place if project.network.places[&place].visit == crate::model::VisitRule::Must => {
            "must-visit"
        }
        _ => "",
    }
}
