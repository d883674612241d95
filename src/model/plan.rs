//! What a search gives: a plan of tours, each made of visits.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::saved_tour::SavedTour;
use super::{Measure, NodeId, Period, RoadId, Shift, units};
use crate::streets::Spot;

/// A tour for each shift, in their order.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Plan {
    pub tours: Vec<Tour>,
}

/// The visits of one shift, and the way between them. The start and the end are no visits.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(into = "SavedTour", try_from = "SavedTour")]
pub struct Tour {
    /// Of its visits; and of its start and its end, unless an earlier tour has those.
    pub profit: f64,
    pub length: f64,
    /// From the departure to the finish.
    pub minutes: f64,
    /// In minutes since the departure.
    pub break_start: Option<f64>,
    pub start: NodeId,
    /// `None` where the tour may end anywhere, and so ends with its last visit.
    pub end: Option<NodeId>,
    pub visits: Vec<Visit>,
    /// Every node driven through.
    pub walk: Vec<NodeId>,
    /// The road of each step of the walk, as two nodes may be joined twice. Empty in direct travel.
    pub roads: Vec<RoadId>,
    /// Only on a street map, without which the tour could not otherwise be shown.
    pub line: Vec<Spot>,
    /// The user has arranged it, so it may be late or too long.
    pub by_hand: bool,
}

/// A stop whose profit is collected. Its times are minutes since the tour's departure.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Visit {
    pub place: NodeId,
    /// Where in the walk it is made, as a tour may pass a place more than once.
    pub step: usize,
    /// Driven since the tour's start.
    pub length: f64,
    pub arrival: f64,
    pub start: f64,
    pub leave: f64,
}

impl From<Tour> for Plan {
    fn from(tour: Tour) -> Self {
        Self { tours: vec![tour] }
    }
}

impl Tour {
    /// When its break starts and ends, in minutes since the departure.
    pub fn rest(&self, shift: &Shift) -> Option<Period> {
        let from = self.break_start?;
        Some(Period { from, to: from + f64::from(shift.rest?.minutes) })
    }
}

impl Plan {
    pub fn profit(&self) -> f64 {
        self.total(|tour| tour.profit)
    }

    /// The tour that visits a place, and the index among its visits.
    pub fn find(&self, place: NodeId) -> Option<(usize, usize)> {
        let in_tour = |(tour, own): (usize, &Tour)| {
            Some((tour, own.visits.iter().position(|visit| visit.place == place)?))
        };
        self.tours.iter().enumerate().find_map(in_tour)
    }

    pub fn visit_count(&self) -> usize {
        self.tours.iter().map(|tour| tour.visits.len()).sum()
    }

    pub fn is_by_hand(&self) -> bool {
        self.tours.iter().any(|tour| tour.by_hand)
    }

    pub fn length(&self) -> f64 {
        self.total(|tour| tour.length)
    }

    pub fn minutes(&self) -> f64 {
        self.total(|tour| tour.minutes)
    }

    pub fn cost(&self, measure: Measure) -> f64 {
        self.total(|tour| tour.cost(measure))
    }

    /// More profit; between equal profits, less cost.
    pub fn beats(&self, other: &Self, measure: Measure) -> bool {
        if self.profit() == other.profit() {
            self.cost(measure) < other.cost(measure)
        } else {
            self.profit() > other.profit()
        }
    }

    /// The places whose profit is collected, tour by tour.
    pub fn stops(&self) -> Vec<NodeId> {
        let mut seen = HashSet::new();
        self.tours.iter().flat_map(Tour::stops).filter(|&stop| seen.insert(stop)).collect()
    }

    /// Its stops that the other lacks.
    pub fn stops_not_in(&self, other: &Self) -> Vec<NodeId> {
        let others: HashSet<NodeId> = other.stops().into_iter().collect();
        self.stops().into_iter().filter(|stop| !others.contains(stop)).collect()
    }

    fn total(&self, figure: impl Fn(&Tour) -> f64) -> f64 {
        match &self.tours[..] {
            [only] => figure(only),
            tours => units::tidy(tours.iter().map(figure).sum()),
        }
    }
}

impl Tour {
    pub fn cost(&self, measure: Measure) -> f64 {
        match measure {
            Measure::Distance => self.length,
            Measure::Time => self.minutes,
        }
    }

    /// The places whose profit is collected: the start, the visits, and an end elsewhere.
    pub fn stops(&self) -> Vec<NodeId> {
        let mut stops = vec![self.start];
        stops.extend(self.visits.iter().map(|visit| visit.place));
        if self.end != Some(self.start) {
            stops.extend(self.end);
        }
        stops
    }
}
