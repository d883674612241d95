//! First tours: greedy insertion, each toward a region of its own.

use std::collections::BinaryHeap;

use super::{Node, START, Walker};
use crate::solver::below;

/// Growth ends when this many places in a row, drawn from anywhere, do not fit.
const MISSES: usize = 12;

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
                let (prev, site) = (self.path.prev(stop), self.instance.site(stop));
                let bypass = self.instance.legs.get(prev, self.path.next(stop));
                (self.path.leg(prev) + self.path.leg(stop) + site.service - bypass) as f64
                    / (site.profit as f64 + 0.5)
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
                Some((promised, node)) => match self.offer(node) {
                    Some((worth, _)) if worth < promised => {
                        offers.push((worth, node));
                        None
                    }
                    offer => offer.map(|(_, after)| self.insert(node, after)).map(|()| node),
                },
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
        let gap = Some(self.any_gap(node)).filter(|gap| self.excess() + gap.detour <= 0)?;
        self.insert(node, gap.after);
        Some(node)
    }

    fn offer_neighbours(&self, stop: Node, offers: &mut BinaryHeap<(u64, Node)>) {
        let near = self.instance.site(stop).near.iter();
        offers.extend(near.filter_map(|near| Some((self.offer(near.node)?.0, near.node))));
    }

    /// The node's profit for its detour, as bits that sort the same way, and where it would go.
    fn offer(&self, node: Node) -> Option<(u64, Node)> {
        let profit = self.instance.site(node).profit;
        let gap = if self.path.has(node) || profit == 0 { None } else { self.nearby_gap(node) }?;
        let worth = profit as f64 / (gap.detour.max(0) + 1) as f64;
        (self.excess() + gap.detour <= 0).then_some((worth.to_bits(), gap.after))
    }
}
