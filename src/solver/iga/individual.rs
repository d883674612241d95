//! A chromosome: the places of a tour in order, from the depot to the depot.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::PlaceGraph;
use crate::model::Tour;
use crate::routing::{Cost, Leg, Profit, UNREACHABLE};

#[derive(Debug, Clone, PartialEq)]
pub struct Individual {
    /// Staying at home is the depot twice.
    pub places: Vec<u32>,
    /// The cost of arriving at each place from the one before.
    pub legs: Vec<Cost>,
    pub length: Cost,
    /// Set by [`Counts::count`], and kept up to date by the mutations.
    pub profit: Profit,
    /// Its profit is counted, and mutation I, if it is on, has nothing to delete. Most children are
    /// copies of such a parent, and are spared both.
    pub is_settled: bool,
}

impl Individual {
    pub fn at_home(graph: &PlaceGraph) -> Self {
        let places = vec![graph.depot(); 2];
        let profit = graph.profit(graph.depot());
        Self { places, legs: vec![0; 2], length: 0, profit, is_settled: false }
    }

    /// Places that follow each other without being neighbours are joined by the shortest path.
    pub fn through(graph: &PlaceGraph, between: impl IntoIterator<Item = u32>) -> Self {
        let mut individual = Self::at_home(graph);
        individual.places.splice(1..1, between);
        let leg = |pair: &[u32]| match graph.cost(pair[0], pair[1]) {
            UNREACHABLE => graph.problem.cost(pair[0] as usize, pair[1] as usize),
            cost => cost,
        };
        individual.legs.splice(1.., individual.places.windows(2).map(leg));
        individual.length = individual.legs.iter().fold(0, |sum, leg| (sum + leg).min(UNREACHABLE));
        individual
    }

    pub fn from_tour(graph: &PlaceGraph, tour: &Tour) -> Self {
        let between = tour.walk.get(1..tour.walk.len().saturating_sub(1)).unwrap_or_default();
        let places = between.iter().filter_map(|&node| Some(graph.problem.index(node)? as u32));
        let mut individual = Self::through(graph, places);
        if graph.is_direct() {
            individual.drop_repeats(graph, &mut Counts::new(graph));
        }
        individual
    }

    /// Keeps the first occurrence of each place, and joins those directly, which may be longer.
    pub fn drop_repeats(&mut self, graph: &PlaceGraph, counts: &mut Counts) {
        let inner = &self.places[1..self.places.len() - 1];
        let mut kept = Vec::with_capacity(inner.len());
        for &place in inner {
            if place != graph.depot() && counts[place] == 0 {
                counts[place] = 1;
                kept.push(place);
            }
        }
        counts.clear(self);
        if kept.len() < inner.len() {
            *self = Self::through(graph, kept);
        }
    }

    /// More profit; between equal profits, the shorter.
    pub fn merit(&self) -> (Profit, Reverse<Cost>) {
        (self.profit, Reverse(self.length))
    }

    /// Like `clone_from`, which a derived `Clone` would not spare the allocations of.
    pub fn copy(&mut self, other: &Self) {
        self.places.clone_from(&other.places);
        self.legs.clone_from(&other.legs);
        self.length = other.length;
        self.profit = other.profit;
        self.is_settled = other.is_settled;
    }

    /// The walk as it evolved, except that a stretch through places without profit is replaced by
    /// the shortest way to the next new profit.
    pub fn tour(&self, graph: &PlaceGraph) -> Option<Tour> {
        let mut seen = HashSet::from([graph.depot()]);
        let mut legs = Vec::new();
        let mut stretch_start = 0;
        for (index, (&place, &cost)) in self.places.iter().zip(&self.legs).enumerate().skip(1) {
            legs.push(Leg { to: place as usize, cost: Some(cost) });
            let is_last = index + 1 == self.places.len();
            let is_new_profit = graph.profit(place) > 0 && seen.insert(place);
            if !is_last && !is_new_profit {
                continue;
            }
            let passed = &legs[stretch_start..legs.len() - 1];
            let from = legs[..stretch_start].last().map_or(graph.problem.depot, |leg| leg.to);
            let driven: Cost = legs[stretch_start..].iter().filter_map(|leg| leg.cost).sum();
            let is_idle = |leg: &Leg| graph.profit(leg.to as u32) == 0;
            if passed.iter().any(is_idle) && graph.problem.cost(from, place as usize) <= driven {
                legs.splice(stretch_start.., [Leg { to: place as usize, cost: None }]);
            }
            stretch_start = legs.len();
        }
        graph.problem.tour_along(&legs)
    }
}

/// How often each place occurs in an individual. Whoever counts also clears.
pub struct Counts {
    counts: Vec<u32>,
    /// Room for a list of positions.
    pub positions: Vec<usize>,
}

impl Counts {
    pub fn new(graph: &PlaceGraph) -> Self {
        Self { counts: vec![0; graph.len()], positions: Vec::new() }
    }

    pub fn count(&mut self, graph: &PlaceGraph, individual: &mut Individual) {
        let counts = &mut self.counts[..];
        let mut profit = 0;
        let profits = &graph.problem.profits[..counts.len()];
        for &place in &individual.places {
            let count = &mut counts[place as usize];
            profit += std::hint::select_unpredictable(*count == 0, profits[place as usize], 0);
            *count += 1;
        }
        individual.profit = profit;
    }

    /// Only sets the individual's profit.
    pub fn rate(&mut self, graph: &PlaceGraph, individual: &mut Individual) {
        self.count(graph, individual);
        self.clear(individual);
    }

    /// Lists the inner positions whose place occurs more than once, and gives their number. It has
    /// no branch, as one could not be predicted.
    pub fn list_repeats(&mut self, places: &[u32]) -> usize {
        self.positions.resize(self.positions.len().max(places.len()), 0);
        let counts = &self.counts[..];
        let positions = &mut self.positions[..];
        let mut found = 0;
        for (position, &place) in (1..).zip(&places[1..places.len() - 1]) {
            positions[found] = position;
            found += usize::from(counts[place as usize] > 1);
        }
        found
    }

    pub fn clear(&mut self, individual: &Individual) {
        if self.counts.len() < 8 * individual.places.len() {
            self.counts.fill(0);
        } else {
            for &place in &individual.places {
                self.counts[place as usize] = 0;
            }
        }
    }
}

impl std::ops::Index<u32> for Counts {
    type Output = u32;

    fn index(&self, place: u32) -> &u32 {
        &self.counts[place as usize]
    }
}

impl std::ops::IndexMut<u32> for Counts {
    fn index_mut(&mut self, place: u32) -> &mut u32 {
        &mut self.counts[place as usize]
    }
}
