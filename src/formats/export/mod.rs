//! Tours and networks, written for other programs.

mod calendar;
mod comparison;
mod contact;
mod csv;
mod day_sheet;
pub mod figure;
mod geojson;
mod gpx;
mod matrix;
pub mod navigation;
mod network;
mod own;
pub mod results;
mod sketch;
mod thinning;
mod workbook;

use std::collections::BTreeMap;
use std::path::Path;

pub use self::comparison::Comparison;
pub use self::contact::is_of_the_address;
pub use self::csv::{Cell, Dialect, sheet};
pub use self::matrix::{matrix, way_table};
pub use self::network::{Part, network};
use super::{Error, Result};
use crate::check;
use crate::model::{
    Budget, Itinerary, NodeId, Overrun, Plan, Project, Space, Stop, Tour, VisitRule,
};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Format {
    #[default]
    Gpx,
    Csv,
    GeoJson,
    DaySheet,
    Excel,
    Calendar,
}

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Options {
    /// A GPX route through the stops, in place of waypoints and a track.
    pub route: bool,
    pub dialect: Dialect,
    pub long_tracks: LongTracks,
    /// Those of the user's columns that a day sheet shows. `None` is all.
    pub columns: Option<Vec<String>>,
    /// Why each place is left out, for a workbook.
    pub reasons: BTreeMap<NodeId, String>,
}

/// What to do with a track of more than so many points.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum LongTracks {
    #[default]
    Keep,
    Thin(usize),
    Split(usize),
}

/// Older devices hold no more in one track.
pub const MAX_TRACK_POINTS: usize = 10_000;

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
    overruns: Vec<Overrun>,
}

impl Format {
    pub const ALL: [Self; 6] =
        [Self::Gpx, Self::Csv, Self::GeoJson, Self::DaySheet, Self::Excel, Self::Calendar];

    pub fn extension(self) -> &'static str {
        match self {
            Self::Gpx => "gpx",
            Self::Csv => "csv",
            Self::GeoJson => "geojson",
            Self::DaySheet => "html",
            Self::Excel => "xlsx",
            Self::Calendar => "ics",
        }
    }

    pub fn of(path: &Path) -> Option<Self> {
        let extension = path.extension()?;
        Self::ALL.into_iter().find(|format| extension.eq_ignore_ascii_case(format.extension()))
    }

    pub fn holds_several_plans(self) -> bool {
        matches!(self, Self::Gpx | Self::Csv | Self::GeoJson)
    }

    /// Says what a plan of this project lacks for the format.
    pub fn suits_plans_of(self, project: &Project) -> Result<()> {
        if self == Self::Calendar
            && project
                .shifts()
                .iter()
                .any(|shift| shift.date.is_none() || shift.departure.is_none())
        {
            return Err(Error::new(
                "a calendar needs a date and a departure for each shift; set those, and solve again",
            ));
        }
        self.suits(project.network.space)
    }

    pub fn suits(self, space: Space) -> Result<()> {
        if matches!(self, Self::Gpx | Self::GeoJson) && space != Space::Geographic {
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
    options: &Options,
) -> Result<Exported> {
    format.suits_plans_of(project)?;
    if plans.len() != 1 && !format.holds_several_plans() {
        return Err(Error::new(format!(
            "a .{} file holds one plan; choose one budget",
            format.extension()
        )));
    }
    let mut entries = Vec::new();
    for &(budget, plan) in plans {
        entries.extend(Entry::of_plan(project, budget, plan, plans.len() == 1)?);
    }

    let mut warnings: Vec<String> =
        entries.iter().flat_map(|entry| entry.all_overruns(project)).collect();
    let bytes = match format {
        Format::Gpx => gpx::write(project, &entries, options, &mut warnings).map_err(Error::new)?,
        Format::Csv => csv::write(project, &entries, options.dialect)?,
        Format::GeoJson => geojson::write(project, &entries),
        Format::DaySheet => day_sheet::write(project, &entries, options.columns.as_deref())?,
        Format::Excel => workbook::write(project, &entries, &options.reasons)?,
        Format::Calendar => calendar::write(project, &entries),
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
        let overruns = plan.overruns(project, budget);
        for (index, (tour, itinerary)) in plan.tours.iter().zip(itineraries).enumerate() {
            let overruns =
                overruns.iter().filter(|overrun| overrun.tour == index).cloned().collect();
            let shift_name = (plan.tours.len() > 1).then(|| itinerary.shift.name.clone());
            let title = match &shift_name {
                Some(name) if is_only_plan => format!("{} {name}", project.name),
                Some(name) => format!("{} {shown} {name}", project.name),
                None => format!("{} {shown}", project.name),
            };
            entries.push(Self {
                title: title.trim().into(),
                shift_name,
                budget,
                tour,
                itinerary,
                overruns,
            });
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
            _ if place.next_appointment().is_some() => "appointment",
            _ if place.visit == VisitRule::Must => "must-visit",
            _ => "",
        }
    }

    fn all_overruns(&self, project: &Project) -> Vec<String> {
        self.overruns
            .iter()
            .map(|overrun| overrun.sentence(project, &self.itinerary.shift))
            .collect()
    }

    /// What is wrong at a stop. What is wrong with the whole tour is told at its last.
    fn warning(&self, index: usize) -> Option<String> {
        let stops = &self.itinerary.stops;
        let is_here = |overrun: &&Overrun| {
            overrun.place.map_or(index + 1 == stops.len(), |place| place == stops[index].place)
        };
        let words: Vec<&str> =
            self.overruns.iter().filter(is_here).map(|overrun| overrun.words.as_str()).collect();
        (!words.is_empty()).then(|| words.join(", "))
    }

    /// Each with its index among the stops.
    fn visits(&self) -> impl Iterator<Item = (usize, &Stop)> {
        self.itinerary.stops.iter().enumerate().skip(1).take(self.tour.visits.len())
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
