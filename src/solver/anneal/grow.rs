//! First tours: greedy insertion, each toward a region of its own.

use std::collections::BinaryHeap;

use super::{Node, START, Walker};
use crate::solver::below;

/// Growth ends when this many places in a row, drawn from anywhere, do not fit.
const MISSES: usize = 12;

/// A place that could be added. The greatest is the best.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Offer {
    /// Its profit for its detour, as bits that sort the same way.
    worth: u64,
    node: Node,
    after: Node,
}

impl Walker<'_> {
    /// Adds the must-visits that a seed lacks, and drops its poorest stops until it fits.
    pub fn repair(&mut self) {
        for node in 0..self.instance.len() as Node {
            if self.path.has(node) {
                self.wake(node);
            } else if self.instance.site(node).required {
                self.insert(node, self.any_gap(node).after);
            }
        }
        self.shorten();
        while self.excess() > 0 {
            let saving = |stop: Node| {
                let prev = self.path.prev(stop);
                let site = self.instance.site(stop);
                let bypass = self.instance.legs.get(prev, self.path.next(stop));
                let saved = self.path.leg(prev) + self.path.leg(stop) + site.service - bypass;
                saved as f64 / (site.profit as f64 + 0.5)
            };
            let optional = self.path.stops().filter(|&stop| !self.is_locked(stop));
            let Some(poorest) = optional.max_by(|&a, &b| saving(a).total_cmp(&saving(b))) else {
                break;
            };
            self.remove(poorest);
        }
    }

    /// Adds up to `count` random places that fit, for the tour to grow around.
    pub fn scatter(&mut self, count: usize) {
        let mut left = count;
        for _ in 0..8 * count {
            if left > 0 && self.add_from_anywhere().is_some() {
                left -= 1;
            }
        }
    }

    /// Adds the place with the most profit for its detour, until none fits.
    pub fn fill(&mut self, stopped: impl Fn() -> bool) {
        let mut offers = BinaryHeap::new();
        for stop in self.path.stops().chain([START]) {
            self.offer_neighbours(stop, &mut offers);
        }
        let mut misses = 0;
        while misses < MISSES && !(self.path.totals.stops % 64 == 63 && stopped()) {
            let added = match offers.pop() {
                Some(offer) => self.take_up(offer, &mut offers),
                None => {
                    misses += 1;
                    self.add_from_anywhere()
                }
            };
            if let Some(node) = added {
                misses = 0;
                self.shorten();
                self.path.keep();
                self.offer_neighbours(node, &mut offers);
            }
        }
        self.path.keep();
        self.record();
    }

    /// Starts the price near what the tour earns for each tick.
    pub fn guess_price(&mut self) {
        let totals = self.path.totals;
        self.price.rate =
            1.2 * totals.profit.max(1) as f64 / self.instance.legs.budget.max(1) as f64;
    }

    fn add_from_anywhere(&mut self) -> Option<Node> {
        let size = self.instance.len();
        let from = below(&mut self.rng, size);
        let is_wanted = |&node: &Node| !self.path.has(node) && self.instance.site(node).profit > 0;
        let node = (from..size).chain(0..from).map(|node| node as Node).find(is_wanted)?;
        let gap = self.any_gap(node);
        if self.excess() + gap.detour > 0 {
            return None;
        }
        self.insert(node, gap.after);
        Some(node)
    }

    /// Adds the place, unless the tour has changed so that it is worth less. It then waits again.
    fn take_up(&mut self, earlier: Offer, offers: &mut BinaryHeap<Offer>) -> Option<Node> {
        let offer = self.offer(earlier.node)?;
        if offer.worth < earlier.worth {
            offers.push(offer);
            return None;
        }
        self.insert(offer.node, offer.after);
        Some(offer.node)
    }

    fn offer_neighbours(&self, stop: Node, offers: &mut BinaryHeap<Offer>) {
        let near = self.instance.site(stop).near.iter();
        offers.extend(near.filter_map(|near| self.offer(near.node)));
    }

    /// `None` unless the node is new, earns something and fits.
    fn offer(&self, node: Node) -> Option<Offer> {
        let profit = self.instance.site(node).profit;
        if self.path.has(node) || profit == 0 {
            return None;
        }
        let gap = self.nearby_gap(node)?;
        if self.excess() + gap.detour > 0 {
            return None;
        }
        let worth = profit as f64 / (gap.detour.max(0) + 1) as f64;
        Some(Offer { worth: worth.to_bits(), node, after: gap.after })
    }
}
