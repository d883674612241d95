//! Joins what is known of two halves into what is known of their cell, by eliminating the gates
//! between them as Floyd and Warshall do. That works on whole rows, which is what makes it quick.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::crossing::{Crossing, Port};
use super::pace::Weight;

/// Less work than this is not worth a thread.
const WEIGHTS_A_TASK: usize = 50_000;

/// The best ways within a cell, but for those from place to place.
pub struct Summary {
    /// From gate to gate.
    pub crossing: Arc<Crossing>,
    places: usize,
    /// A row for each place, over the exits.
    from_places: Vec<Weight>,
    /// A row for each entry, over the places.
    to_places: Vec<Weight>,
}

/// A cell's places in the table of all places: their rows, and the first of their columns.
pub struct Square<'a> {
    pub rows: &'a mut [Weight],
    pub width: usize,
    pub first: usize,
}

/// What an exit of a half is to the whole.
#[derive(Clone, Copy)]
enum Column {
    Inner(usize),
    Exit(usize),
}

/// An entry of one half, by its number there.
#[derive(Clone, Copy)]
struct HalfEntry {
    half: usize,
    entry: usize,
}

struct Merger<'a> {
    halves: &'a [Summary; 2],
    columns: [Vec<Column>; 2],
    exits: Vec<Port>,
    /// The gates from one half into the other.
    inner: Vec<HalfEntry>,
    /// The entries of the whole.
    outer: Vec<HalfEntry>,
    places: usize,
}

/// The best ways from each inner gate: to the inner gates, the exits and the places.
struct Onward {
    rows: Vec<Weight>,
    width: usize,
    first_exit: usize,
    first_place: usize,
    to_nearest_place: Vec<Weight>,
}

impl Square<'_> {
    pub fn empty() -> Self {
        Square { rows: &mut [], width: 1, first: 0 }
    }

    /// After so many of its places.
    pub fn split(&mut self, places: usize) -> [Square<'_>; 2] {
        let (upper, lower) = self.rows.split_at_mut(places * self.width);
        [
            Square { rows: upper, ..*self },
            Square { rows: lower, width: self.width, first: self.first + places },
        ]
    }
}

impl Summary {
    pub fn without_places(crossing: Arc<Crossing>) -> Self {
        Self { crossing, places: 0, from_places: Vec::new(), to_places: Vec::new() }
    }

    /// Enters the ways between its places in the square.
    pub fn of_leaf(whole: &Crossing, square: Square) -> Self {
        let gates = |ports: &[Port]| ports.iter().copied().filter(Port::is_gate).collect();
        let mut crossing = Crossing {
            entries: gates(&whole.entries),
            exits: gates(&whole.exits),
            weights: Vec::new(),
        };
        let places = whole.entries.len() - crossing.entries.len();
        let mut from_places = Vec::new();
        let mut to_places = Vec::new();
        for entry in 0..whole.entries.len() {
            let (exits, stops) = whole.row(entry).split_at(crossing.exits.len());
            if let Some(place) = entry.checked_sub(crossing.entries.len()) {
                from_places.extend(exits);
                square.rows[place * square.width + square.first..][..places].copy_from_slice(stops);
            } else {
                crossing.weights.extend(exits);
                to_places.extend(stops);
            }
        }
        Self { crossing: Arc::new(crossing), places, from_places, to_places }
    }

    /// Improves the square by the ways that cross between the halves.
    pub fn merged(halves: &[Self; 2], square: Square) -> Self {
        let merger = Merger::new(halves);
        let onward = merger.onward();
        let places = merger.places;
        let rows_a_task = WEIGHTS_A_TASK / onward.rows.len().max(1) + 1;
        let from_entry = |&HalfEntry { half, entry }: &HalfEntry| {
            let mut to_places = vec![Weight::INFINITY; places];
            merger.put_places(half, entry, &mut to_places);
            let ways = halves[half].crossing.row(entry);
            let to_exits = merger.go_on(half, ways, &onward, &mut to_places);
            (to_exits, to_places)
        };
        let (weights, to_places): (Vec<_>, Vec<_>) =
            merger.outer.par_iter().with_min_len(rows_a_task).map(from_entry).unzip();
        let from_place = |(place, row): (usize, &mut [Weight])| {
            let half = if place < halves[0].places { 0 } else { 1 };
            let own = place - half * halves[0].places;
            let width = halves[half].crossing.exits.len();
            let ways = &halves[half].from_places[own * width..][..width];
            merger.go_on(half, ways, &onward, &mut row[square.first..][..places])
        };
        let rows = square.rows.par_chunks_mut(square.width).enumerate();
        let from_places: Vec<_> = rows.with_min_len(rows_a_task).map(from_place).collect();

        let port = |outer: &HalfEntry| halves[outer.half].crossing.entries[outer.entry];
        let entries = merger.outer.iter().map(port).collect();
        let crossing =
            Arc::new(Crossing { entries, exits: merger.exits, weights: weights.concat() });
        Self { crossing, places, from_places: from_places.concat(), to_places: to_places.concat() }
    }
}

impl<'a> Merger<'a> {
    fn new(halves: &'a [Summary; 2]) -> Self {
        let mut inner = Vec::new();
        let mut outer = Vec::new();
        let mut inner_numbers = FxHashMap::default();
        for half in 0..2 {
            let others: FxHashSet<&Port> = halves[1 - half].crossing.exits.iter().collect();
            for (entry, port) in halves[half].crossing.entries.iter().enumerate() {
                if others.contains(port) {
                    inner_numbers.insert(port, inner.len());
                    inner.push(HalfEntry { half, entry });
                } else {
                    outer.push(HalfEntry { half, entry });
                }
            }
        }
        let mut exits = Vec::new();
        let mut column = |port: &Port| match inner_numbers.get(port) {
            Some(&gate) => Column::Inner(gate),
            None => {
                exits.push(*port);
                Column::Exit(exits.len() - 1)
            }
        };
        let columns =
            halves.each_ref().map(|half| half.crossing.exits.iter().map(&mut column).collect());
        Self { halves, columns, exits, inner, outer, places: halves[0].places + halves[1].places }
    }

    /// Copies the ways from an entry to the places of its own half into a row over all places.
    fn put_places(&self, half: usize, entry: usize, row: &mut [Weight]) {
        let Summary { places, to_places, .. } = &self.halves[half];
        row[half * self.halves[0].places..][..*places]
            .copy_from_slice(&to_places[entry * places..][..*places]);
    }

    fn onward(&self) -> Onward {
        let first_exit = self.inner.len();
        let first_place = first_exit + self.exits.len();
        let width = (first_place + self.places).max(1);
        let mut rows = vec![Weight::INFINITY; self.inner.len() * width];
        for (row, &HalfEntry { half, entry }) in rows.chunks_mut(width).zip(&self.inner) {
            let ways = self.halves[half].crossing.row(entry);
            for (&column, &weight) in self.columns[half].iter().zip(ways) {
                match column {
                    Column::Inner(gate) => row[gate] = weight,
                    Column::Exit(exit) => row[first_exit + exit] = weight,
                }
            }
            self.put_places(half, entry, &mut row[first_place..]);
        }
        for via in 0..self.inner.len() {
            let from_there = rows[via * width..][..width].to_vec();
            let improve = |row: &mut [Weight]| relax(row, row[via], &from_there);
            if rows.len() > WEIGHTS_A_TASK {
                rows.par_chunks_mut(width).for_each(improve);
            } else {
                for row in rows.chunks_mut(width) {
                    improve(row);
                }
            }
        }
        let least =
            |row: &[Weight]| row[first_place..].iter().copied().fold(Weight::INFINITY, Weight::min);
        Onward {
            to_nearest_place: rows.chunks(width).map(least).collect(),
            rows,
            width,
            first_exit,
            first_place,
        }
    }

    /// From the ways to the exits of a half, gives those to the exits of the whole, and improves
    /// those to its places.
    fn go_on(
        &self,
        half: usize,
        ways: &[Weight],
        onward: &Onward,
        to_places: &mut [Weight],
    ) -> Vec<Weight> {
        let mut to_exits = vec![Weight::INFINITY; self.exits.len()];
        let worst = to_places
            .iter()
            .fold(0.0, |worst, &weight| if weight > worst { weight } else { worst });
        for (&column, &weight) in self.columns[half].iter().zip(ways) {
            match column {
                Column::Exit(exit) => to_exits[exit] = to_exits[exit].min(weight),
                Column::Inner(gate) => {
                    let row = &onward.rows[gate * onward.width..][..onward.width];
                    relax(&mut to_exits, weight, &row[onward.first_exit..]);
                    // Between the places of one town, no way leads by a far border.
                    if weight + onward.to_nearest_place[gate] < worst {
                        relax(to_places, weight, &row[onward.first_place..]);
                    }
                }
            }
        }
        to_exits
    }
}

fn relax(best: &mut [Weight], so_far: Weight, onward: &[Weight]) {
    if so_far.is_finite() {
        for (best, onward) in best.iter_mut().zip(onward) {
            // Unlike `min`, this needs no care for NaN, and so becomes one vector instruction.
            *best = if so_far + onward < *best { so_far + onward } else { *best };
        }
    }
}
