//! The costs between an instance's nodes, each computed when it is first needed.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicU64};

use super::{END, Node};
use crate::routing::{Cost, Problem};

/// Up to here every pair has a cell of its own, in at most 16 MB.
const MAX_NODES_IN_TABLE: usize = 2048;
/// Beyond it, each node remembers this many others. Near nodes have near numbers, and so seldom
/// share a slot.
const SLOTS: usize = 256;
const UNKNOWN: u32 = u32::MAX;

/// Threads share it without locks: whoever fills a cell writes the same value.
pub struct Legs<'a> {
    problem: &'a Problem,
    /// The place of each node.
    pub places: Vec<usize>,
    /// How many of the problem's ticks make one of ours, so that a leg fits 32 bits.
    pub unit: Cost,
    pub budget: i64,
    table: Vec<AtomicU32>,
    slots: Vec<AtomicU64>,
}

impl<'a> Legs<'a> {
    pub fn new(problem: &'a Problem, places: Vec<usize>, budget: Cost) -> Self {
        let mut unit = 1;
        while budget / unit >= Cost::from(UNKNOWN) - 2 {
            unit *= 10;
        }
        let mut table = Vec::new();
        let mut slots = Vec::new();
        if places.len() <= MAX_NODES_IN_TABLE {
            table.resize_with(places.len().pow(2), || AtomicU32::new(UNKNOWN));
        } else {
            slots.resize_with(places.len() * SLOTS, || AtomicU64::new(u64::MAX));
        }
        Self { problem, places, unit, budget: budget / unit, table, slots }
    }

    /// Rounds up, and gives anything over the budget as just over it.
    pub fn scaled(&self, cost: Cost) -> i64 {
        ((cost + self.unit - 1) / self.unit).min(self.budget + 1)
    }

    #[inline(always)]
    pub fn get(&self, from: Node, to: Node) -> i64 {
        if let Some(cell) = self.table.get(from as usize * self.places.len() + to as usize) {
            let known = cell.load(Relaxed);
            if known != UNKNOWN {
                return known.into();
            }
        } else {
            let known = self.slot(from, to).load(Relaxed);
            if (known >> 32) as Node == to {
                return (known as u32).into();
            }
        }
        self.learn(from, to)
    }

    fn slot(&self, from: Node, to: Node) -> &AtomicU64 {
        &self.slots[from as usize * SLOTS + to as usize % SLOTS]
    }

    #[cold]
    fn learn(&self, from: Node, to: Node) -> i64 {
        let is_free = self.problem.end.is_none() && (from == END || to == END);
        let place = |node: Node| self.places[node as usize];
        let cost = if is_free { 0 } else { self.scaled(self.problem.cost(place(from), place(to))) };
        match self.table.get(from as usize * self.places.len() + to as usize) {
            Some(cell) => cell.store(cost as u32, Relaxed),
            None => self.slot(from, to).store(u64::from(to) << 32 | cost as u64, Relaxed),
        }
        cost
    }
}
