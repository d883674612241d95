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
use crate::model::{Budget, Itinerary, Plan, Project, Space, Stop, Tour, VisitRule};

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
    /// Only in a plan of several shifts.
    shift_name: Option<String>,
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
        entries.extend(Entry::of_plan(project, budget, plan, plans.len() == 1)?);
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
    fn of_plan(
        project: &Project,
        budget: Budget,
        plan: &'a Plan,
        is_only_plan: bool,
    ) -> Result<Vec<Self>> {
        let shown = budget.measure.show(budget.amount, project.network.space);
        let stale = |cause: String| {
            Error::new(format!("the tour for {shown} is out of date: {cause}; solve again"))
        };
        if let Some(violation) = check::plan_violations(project, plan, budget).first() {
            return Err(stale(violation.to_string()));
        }
        let itineraries = Itinerary::of_plan(project, plan)
            .ok_or_else(|| stale("it cannot be followed".into()))?;
        let mut entries = Vec::new();
        for (tour, itinerary) in plan.tours.iter().zip(itineraries) {
            let shift_name = (plan.tours.len() > 1).then(|| itinerary.shift.name.clone());
            let title = match &shift_name {
                Some(name) if is_only_plan => format!("{} {name}", project.name),
                Some(name) => format!("{} {shown} {name}", project.name),
                None => format!("{} {shown}", project.name),
            };
            entries.push(Self { title: title.trim().into(), shift_name, budget, tour, itinerary });
        }
        Ok(entries)
    }

    /// The rule that applies at a stop, if any does.
    fn rule(&self, project: &Project, stop: &Stop) -> &'static str {
        let place = &project.network.places[&stop.place];
        match stop.place {
            _ if stop.is_return => "return",
            id if id == self.tour.start => "start",
            id if Some(id) == self.tour.end => "end",
            _ if place.appointment.is_some() => "appointment",
            _ if place.visit == VisitRule::Must => "must-visit",
            _ => "",
        }
    }

    fn date(&self) -> Option<String> {
        self.itinerary.shift.date.map(|date| date.to_string())
    }

    /// Such as "12:00-12:30", if it falls between this stop and the one before.
    fn break_before(&self, index: usize) -> Option<String> {
        let rest = self.tour.rest(&self.itinerary.shift)?;
        let first_after = self.itinerary.stops.iter().position(|stop| stop.start > rest.from)?;
        (first_after == index).then(|| {
            format!("{}-{}", self.itinerary.clock(rest.from), self.itinerary.clock(rest.to))
        })
    }
}
