//! Kicks: small random changes that take a tour out of its local optimum.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::exchange::Gap;
use super::instance::NEAR;
use super::{END, Node, START, Walker};
use crate::solver::below;

// These sizes, and the shares of the kicks, were tuned together. `docs/anneal.md` says how.
const MAX_STRING: usize = 15;
const MAX_CLUSTER: f64 = 6.5;
const MAX_SHED: f64 = 10.0;
const SAMPLED_STRINGS: usize = 13;
const MAX_POOR_STRING: usize = 18;
const SHARE_FROM_ANYWHERE: f64 = 0.33;

/// A string of stops, and what dropping it gains.
struct Shedding {
    gain: f64,
    first: Node,
    count: usize,
}

impl Walker<'_> {
    pub fn kick(&mut self) {
        match below(&mut self.rng, 100) {
            0..64 => self.force_in(),
            64..81 => self.rebuild(),
            81..91 => self.shed(),
            _ => self.swap_nearby_spans(),
        }
    }

    /// Takes out a few strings of stops that lie close, and puts them back in random order, along
    /// with some of their unvisited neighbours.
    fn rebuild(&mut self) {
        let mut centre = self.random_stop();
        let mut holes = [START; 3];
        self.pool.clear();
        for hole in 0..1 + below(&mut self.rng, holes.len()) {
            if self.path.has(centre) {
                let length = 1 + below(&mut self.rng, MAX_STRING);
                holes[hole] = self.take_string(centre, length);
            }
            centre = self.random_neighbour(centre);
            centre = self.random_neighbour(centre);
        }
        for index in 0..self.pool.len() {
            let neighbour = self.random_neighbour(self.pool[index]);
            if !self.path.has(neighbour) {
                self.pool.push(neighbour);
            }
        }
        self.pool.shuffle(&mut self.rng);
        let leniency = 1.0 + 1.2 * self.rng.random::<f64>();
        while let Some(node) = self.pool.pop() {
            if self.path.has(node) {
                continue;
            }
            let site = self.instance.site(node);
            let gap = self.gap_nearby_or_in(&holes, node);
            let lenient_profit = (site.profit as f64 * leniency).ceil() as i64;
            if site.required || self.gain(lenient_profit, gap.detour) > 0.0 {
                self.insert(node, gap.after);
            }
        }
    }

    /// The best of the gaps beside the node's neighbours, and of those that strings have left.
    #[inline(always)]
    fn gap_nearby_or_in(&self, holes: &[Node], node: Node) -> Gap {
        let open_holes = holes.iter().filter(|&&hole| self.path.has(hole));
        let gaps = open_holes.map(|&hole| self.gap(node, hole)).chain(self.nearby_gap(node));
        gaps.min().unwrap_or_else(|| self.gap(node, START))
    }

    /// Forces in an unvisited place with some of its neighbours, and sometimes makes room for them.
    fn force_in(&mut self) {
        let Some(first) = self.random_unvisited() else { return self.rebuild() };
        let gap = self.nearby_gap(first).unwrap_or_else(|| self.any_gap(first));
        self.insert(first, gap.after);
        self.lock(first);
        let mut node = first;
        for _ in 0..self.random_size(MAX_CLUSTER) - 1 {
            let neighbour = self.random_neighbour(node);
            if !self.path.has(neighbour) {
                let beside = self.gap(neighbour, if self.path.has(node) { node } else { first });
                let gap = self.nearby_gap(neighbour).map_or(beside, |gap| gap.min(beside));
                self.insert(neighbour, gap.after);
            }
            node = if neighbour > END { neighbour } else { first };
        }
        if self.rng.random_bool(0.6) {
            self.shed_poorest();
        }
    }

    /// Takes out one string, and keeps one of its places from coming back.
    fn shed(&mut self) {
        let stop = self.random_stop();
        let length = self.random_size(MAX_SHED);
        self.drop_string(stop, length);
    }

    /// Drops the best of a few sampled strings to drop.
    fn shed_poorest(&mut self) {
        let mut best = Shedding { gain: f64::MIN, first: START, count: 0 };
        for _ in 0..SAMPLED_STRINGS {
            let first = self.random_stop();
            let before = self.path.prev(first);
            let mut node = first;
            let mut profit = 0;
            let mut length = self.path.leg(before);
            for count in 1..=MAX_POOR_STRING {
                if self.is_locked(node) {
                    break;
                }
                let site = self.instance.site(node);
                profit += site.profit;
                length += site.service + self.path.leg(node);
                node = self.path.next(node);
                let saved = length - self.instance.legs.get(before, node);
                let gain = self.gain(-profit, -saved);
                if gain > best.gain {
                    best = Shedding { gain, first, count };
                }
                if saved > 2 * self.excess() {
                    break;
                }
            }
        }
        let mut node = best.first;
        for _ in 0..best.count {
            let next = self.path.next(node);
            self.remove(node);
            node = next;
        }
    }

    fn drop_string(&mut self, mut node: Node, length: usize) {
        let side = below(&mut self.rng, 2);
        let barred = below(&mut self.rng, length);
        for count in 0..length {
            if self.is_locked(node) {
                break;
            }
            let beyond = self.path.link(node).side[side];
            self.remove(node);
            if count == barred {
                self.lock(node);
            }
            node = beyond;
        }
    }

    /// The double bridge, between legs that lie close.
    fn swap_nearby_spans(&mut self) {
        let mut cuts = [self.random_stop(); 3];
        for index in 1..3 {
            let mut node = cuts[index - 1];
            for _ in 0..2 {
                let neighbour = self.random_neighbour(node);
                node = if self.path.has(neighbour) { neighbour } else { self.path.next(node) };
            }
            cuts[index] = node;
        }
        cuts.sort_unstable_by_key(|&tail| self.path.link(tail).rank);
        if cuts[0] == cuts[1] || cuts[1] == cuts[2] || cuts[2] == END {
            return self.rebuild();
        }
        for tail in cuts {
            self.wake(tail);
            self.wake(self.path.next(tail));
        }
        self.swap_spans(cuts);
    }

    /// Moves up to `length` stops around `centre` into the pool, and gives the node before them.
    fn take_string(&mut self, centre: Node, length: usize) -> Node {
        let mut before = if centre == START { START } else { self.path.prev(centre) };
        for _ in 0..below(&mut self.rng, length) {
            before = if before == START { START } else { self.path.prev(before) };
        }
        for _ in 0..length {
            let node = self.path.next(before);
            if node != END {
                self.remove(node);
                self.pool.push(node);
            }
        }
        before
    }

    /// From 1 to `most`, small sizes far more often.
    fn random_size(&mut self, most: f64) -> usize {
        most.powf(self.rng.random()) as usize
    }

    fn random_neighbour(&mut self, node: Node) -> Node {
        self.instance.site(node).near[below(&mut self.rng, NEAR)].node
    }

    fn random_stop(&mut self) -> Node {
        for _ in 0..8 {
            let target = self.targets[below(&mut self.rng, self.targets.len())];
            let node = if self.path.has(target) { target } else { self.random_neighbour(target) };
            if self.path.has(node) {
                return node;
            }
        }
        self.path.next(START)
    }

    /// Mostly one that is near the tour.
    fn random_unvisited(&mut self) -> Option<Node> {
        let is_far = self.rng.random_bool(SHARE_FROM_ANYWHERE);
        let mut node = self.random_stop();
        for _ in 0..12 {
            node = if is_far {
                below(&mut self.rng, self.instance.len()) as Node
            } else {
                self.random_neighbour(node)
            };
            if !self.path.has(node) {
                return Some(node);
            }
        }
        None
    }
}
