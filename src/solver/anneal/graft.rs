//! Edge-assembly crossover (Nagata and Kobayashi), one cycle at a time: a closed walk over legs
//! that alternately only this tour and only a donor has is switched to the donor's.
//!
//! An unvisited node counts as joined to itself, so a cycle also carries places in and out.

use rand::RngExt;
use rand::seq::SliceRandom;

use super::path::Path;
use super::{END, Node, START, Walker};

/// A cycle that loses more than this, in the price of a mean leg, is not worth repairing.
const MAX_LOSS: f64 = 0.37;
/// Grafts are accepted at this share of the kicks' temperature.
const COOLING: f64 = 0.35;

/// A tour as each node's two neighbours.
pub struct Donor(Vec<[Node; 2]>);

/// Buffers that are left clean between grafts.
#[derive(Default)]
pub struct Scratch {
    /// For each node, one more than its index in `walk` when left by an own leg and by a donor's.
    indices: Vec<[u32; 2]>,
    /// The neighbours after the switch, for the nodes of the cycle.
    switched: Vec<Option<[Node; 2]>>,
    walk: Vec<Node>,
    order: Vec<Node>,
}

impl Donor {
    pub fn new(walker: &Walker) -> Self {
        Self((0..walker.instance.len() as Node).map(|node| sides(&walker.path, node)).collect())
    }

    fn differs(&self, path: &Path, node: Node) -> bool {
        let ([a, b], theirs) = (sides(path, node), self.0[node as usize]);
        theirs != [a, b] && theirs != [b, a]
    }
}

fn sides(path: &Path, node: Node) -> [Node; 2] {
    if path.has(node) { path.link(node).side } else { [node; 2] }
}

impl Walker<'_> {
    /// Tries up to `tries` of the donor's differences, each on its own.
    pub fn graft(&mut self, donor: &Donor, tries: usize, stopped: impl Fn() -> bool) {
        self.scratch.indices.resize(self.instance.len(), [0; 2]);
        self.scratch.switched.resize(self.instance.len(), None);
        let mut starts: Vec<Node> =
            self.path.stops().filter(|&stop| donor.differs(&self.path, stop)).collect();
        starts.shuffle(&mut self.rng);
        let (mut tried, mut left) = (vec![false; self.instance.len()], tries);
        for start in starts {
            // A tour without stops has the leg between its ends twice, which no cycle allows for.
            if left == 0
                || self.path.totals.stops == 0
                || donor.0[START as usize] == [END; 2]
                || stopped()
            {
                break;
            }
            if tried[start as usize] || !donor.differs(&self.path, start) {
                continue;
            }
            let cycle = self.trace_cycle(donor, start);
            cycle.iter().for_each(|&node| tried[node as usize] = true);
            if self.promise(&cycle) > -MAX_LOSS * self.price.rate * self.mean_leg {
                left -= 1;
                self.switch(&cycle);
                self.settle(self.temperature * COOLING);
            }
        }
    }

    /// The nodes of a cycle whose first leg, third leg and so on are this tour's.
    fn trace_cycle(&mut self, donor: &Donor, start: Node) -> Vec<Node> {
        let Scratch { indices, walk, .. } = &mut self.scratch;
        let mut node = start;
        walk.clear();
        while indices[node as usize][walk.len() % 2] == 0 {
            let turn = walk.len() % 2;
            let both = [sides(&self.path, node), donor.0[node as usize]];
            // An earlier pass through this node arrived by a leg of the kind that it now leaves by.
            let used =
                indices[node as usize][1 - turn].checked_sub(2).map(|index| walk[index as usize]);
            let is_open = |other: Node| !both[1 - turn].contains(&other) && Some(other) != used;
            let [a, b] = both[turn];
            walk.push(node);
            indices[node as usize][turn] = walk.len() as u32;
            node = if is_open(a) && (!is_open(b) || self.rng.random()) { a } else { b };
        }
        let first = indices[node as usize][walk.len() % 2] as usize - 1;
        walk.iter().for_each(|&node| indices[node as usize] = [0; 2]);
        let mut cycle = walk[first..].to_vec();
        cycle.rotate_left(first % 2);
        cycle
    }

    /// What the switch gains before any rings that it splits off are joined again.
    fn promise(&self, cycle: &[Node]) -> f64 {
        let (mut profit, mut length) = (0, 0);
        for (index, &node) in cycle.iter().enumerate() {
            let (other, sign) =
                (cycle[(index + 1) % cycle.len()], if index % 2 == 0 { -1 } else { 1 });
            if other == node {
                let site = self.instance.site(node);
                (profit, length) = (profit - sign * site.profit, length - sign * site.service);
            } else {
                length += sign * self.instance.legs.get(node, other);
            }
        }
        profit as f64 - self.price.rate * length as f64
    }

    fn switch(&mut self, cycle: &[Node]) {
        const OPEN: Node = Node::MAX;
        let mut scratch = std::mem::take(&mut self.scratch);
        for turn in 0..2 {
            for index in (turn..cycle.len()).step_by(2) {
                let (a, b) = (cycle[index], cycle[(index + 1) % cycle.len()]);
                for (node, other) in [(a, b), (b, a)] {
                    let ends =
                        scratch.switched[node as usize].get_or_insert(sides(&self.path, node));
                    let (old, new) = if turn == 0 { (other, OPEN) } else { (OPEN, other) };
                    ends[usize::from(ends[0] != old)] = new;
                }
            }
        }
        let mut order = std::mem::take(&mut scratch.order);
        order.clear();
        self.follow(&mut scratch, START, END, &mut order);
        let mut rings = Vec::new();
        for &node in cycle {
            match scratch.switched[node as usize] {
                Some([side, _]) if side != node => {
                    rings.push(Vec::new());
                    rings
                        .last_mut()
                        .into_iter()
                        .for_each(|ring| self.follow(&mut scratch, node, side, ring));
                }
                _ => scratch.switched[node as usize] = None,
            }
            self.wake(node);
        }
        self.path.replace_all(&order[1..order.len() - 1]);
        self.scratch = Scratch { order, ..scratch };
        rings.into_iter().for_each(|ring| self.join_ring(ring));
    }

    /// Lists the ring through `first`, going away from `behind`, and clears its switched nodes.
    fn follow(&self, scratch: &mut Scratch, first: Node, mut behind: Node, ring: &mut Vec<Node>) {
        let mut node = first;
        while ring.is_empty() || node != first {
            ring.push(node);
            let [a, b] =
                scratch.switched[node as usize].take().unwrap_or(self.path.link(node).side);
            (behind, node) = (node, if a == behind { b } else { a });
        }
    }

    /// Opens the ring at the leg that makes the cheapest join, or lets it go if it does not pay.
    fn join_ring(&mut self, mut ring: Vec<Node>) {
        let (instance, legs, size) = (self.instance, &self.instance.legs, ring.len());
        let (mut profit, mut length) = (0, 0);
        let mut best = (i64::MAX, 0, START, false);
        for (index, &last) in ring.iter().enumerate() {
            let (first, site) = (ring[(index + 1) % size], instance.site(last));
            let opened = legs.get(last, first);
            (profit, length) = (profit + site.profit, length + site.service + opened);
            let beside = site.near.iter().filter(|near| self.path.has(near.node));
            let nearby = beside.flat_map(|near| [near.node, self.path.prev(near.node)]);
            let fallback =
                (index + 1 == size && best.0 == i64::MAX).then(|| self.any_gap(last).after);
            for after in nearby.chain(fallback).filter(|&after| after != END) {
                let (before, removed) = (self.path.next(after), opened + self.path.leg(after));
                let forward = legs.get(after, first) + legs.get(last, before) - removed;
                let backward = legs.get(after, last) + legs.get(first, before) - removed;
                best = best.min((forward, index, after, false)).min((backward, index, after, true));
            }
        }
        let (detour, index, after, backward) = best;
        if self.gain(profit, length + detour) > 0.0
            || ring.iter().any(|&node| instance.site(node).required)
        {
            ring.rotate_left((index + 1) % size);
            if backward {
                ring.reverse();
            }
            [after, self.path.next(after), ring[0], ring[size - 1]]
                .into_iter()
                .for_each(|node| self.wake(node));
            self.path.insert_all(&ring, after);
        }
    }
}
