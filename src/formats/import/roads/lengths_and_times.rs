//! Gives the roads of a table their lengths and times, where those lack a unit or are missing.

use super::Draft;
use crate::formats::import::assembly::Assembly;
use crate::formats::import::figures::{self, Sample};
use crate::formats::quantity::{Quantity, Unit};
use crate::formats::table::{Role, Table};
use crate::model::{Length, Space, units};

impl Assembly<'_> {
    /// Gives each road its length in km and its time in minutes.
    pub(super) fn settle_figures(&mut self, table: &Table, drafts: &mut [Draft]) {
        self.settle_lengths(table, drafts);
        self.settle_times(table, drafts);
    }

    fn settle_lengths(&mut self, table: &Table, drafts: &mut [Draft]) {
        let lengths = samples(drafts, |draft| draft.length);
        let mut unit = Unit::KM;
        if !drafts.iter().any(|draft| is_bare(draft.length)) {
            if let Some(doubt) = figures::doubt_of_lengths(&lengths) {
                self.warn(table, doubt);
            }
        } else if self.project.network.space != Space::Planar {
            let conclusion =
                figures::length_unit(&heading(table, Role::Length), &lengths, table.has_lines());
            unit = conclusion.unit;
            self.warn(table, conclusion.words);
        }
        for draft in drafts {
            draft.road.length =
                draft.length.map_or(Length::Drawn, |length| Length::Fixed(length.in_unit(unit)));
        }
    }

    /// They are held against the lengths, so those come first.
    fn settle_times(&mut self, table: &Table, drafts: &mut [Draft]) {
        let mut unit = Unit::MINUTE;
        if drafts.iter().any(|draft| is_bare(draft.minutes)) {
            let times = samples(drafts, |draft| draft.minutes);
            let conclusion = figures::time_unit(&heading(table, Role::Minutes), &times);
            unit = conclusion.unit;
            self.warn(table, conclusion.words);
        }
        for draft in drafts {
            draft.road.minutes = draft.minutes.map(|minutes| minutes.in_unit(unit));
        }
    }

    pub(super) fn fill_in_lengths(&mut self, table: &Table, drafts: &mut [Draft]) {
        let lacking = drafts.iter().filter(|draft| draft.length.is_none()).count();
        if lacking == 0 {
            return;
        }
        let roads = units::count(lacking, "road");
        if self.project.network.space == Space::Schematic {
            let kmh = self.project.rules.speed_kmh;
            for draft in drafts.iter_mut().filter(|draft| draft.length.is_none()) {
                draft.road.length =
                    Length::Fixed(units::tidy(draft.road.minutes.unwrap_or(0.0) * kmh / 60.0));
            }
            self.warn(
                table,
                format!(
                    "for {roads} without a length, it is estimated from the time, at {kmh} km/h"
                ),
            );
        } else {
            self.warn(table, format!("the straight line is the length of {roads} without one"));
        }
        if lacking == drafts.len() && table.has(Role::Minutes) {
            self.plan_by_time(table);
        }
    }
}

/// In quotes.
fn heading(table: &Table, role: Role) -> String {
    format!("\"{}\"", table.column(role).map_or("", |column| &table.header[column]))
}

fn is_bare(figure: Option<Quantity>) -> bool {
    matches!(figure, Some(Quantity::Bare(_)))
}

/// Each stated figure, beside its road's length where that is known.
fn samples(drafts: &[Draft], stated: fn(&Draft) -> Option<Quantity>) -> Vec<Sample> {
    let sample = |draft: &Draft| {
        let km = match draft.road.length {
            Length::Fixed(km) => km,
            _ => draft.measured_km?,
        };
        Some(Sample { stated: stated(draft)?.amount(), km })
    };
    drafts.iter().filter_map(sample).collect()
}
