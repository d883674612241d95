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

/// Stands for a neighbour between the loss of one leg and the gain of another.
const LOOSE_END: Node = Node::MAX;

/// A tour as each node's two neighbours.
pub struct Donor {
    sides: Vec<[Node; 2]>,
}

/// Whose leg a cycle takes. The two take turns, and this tour begins.
#[derive(Clone, Copy, PartialEq)]
enum Owner {
    Own,
    Donor,
}

/// Buffers that are left clean between grafts.
#[derive(Default)]
pub struct Scratch {
    departures: Vec<Departures>,
    /// The neighbours after the switch, for the nodes of the cycle.
    switched: Vec<Option<[Node; 2]>>,
    walk: Vec<Node>,
    order: Vec<Node>,
}

/// The steps at which the walk left a node.
#[derive(Clone, Copy, Default)]
struct Departures {
    by_own_leg: Option<u32>,
    by_donor_leg: Option<u32>,
}

/// A way to open a ring and put it into the tour. The least is the cheapest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Splice {
    detour: i64,
    /// The ring loses the leg that leaves this position.
    opened_at: usize,
    after: Node,
    is_backward: bool,
}

impl Donor {
    pub fn new(walker: &Walker) -> Self {
        let nodes = 0..walker.instance.len() as Node;
        Self { sides: nodes.map(|node| sides(&walker.path, node)).collect() }
    }

    fn has_stops(&self) -> bool {
        self.sides[START as usize] != [END; 2]
    }

    fn differs(&self, path: &Path, node: Node) -> bool {
        let [a, b] = sides(path, node);
        let theirs = self.sides[node as usize];
        theirs != [a, b] && theirs != [b, a]
    }
}

impl Owner {
    fn of_step(step: usize) -> Self {
        if step.is_multiple_of(2) { Self::Own } else { Self::Donor }
    }

    fn other(self) -> Self {
        match self {
            Self::Own => Self::Donor,
            Self::Donor => Self::Own,
        }
    }
}

impl Departures {
    fn by(&mut self, owner: Owner) -> &mut Option<u32> {
        match owner {
            Owner::Own => &mut self.by_own_leg,
            Owner::Donor => &mut self.by_donor_leg,
        }
    }
}

impl Scratch {
    /// Gives `node` the neighbour `new` in place of `old`.
    fn relink(&mut self, path: &Path, node: Node, old: Node, new: Node) {
        let [first, second] = self.switched[node as usize].get_or_insert(sides(path, node));
        if *first == old {
            *first = new;
        } else {
            *second = new;
        }
    }

    /// Lists the ring through `first`, going away from `behind`, and clears its switched nodes.
    fn follow(&mut self, path: &Path, first: Node, mut behind: Node, ring: &mut Vec<Node>) {
        let mut node = first;
        loop {
            ring.push(node);
            let [a, b] = self.switched[node as usize].take().unwrap_or(path.link(node).side);
            let ahead = if a == behind { b } else { a };
            if ahead == first {
                return;
            }
            behind = node;
            node = ahead;
        }
    }
}

fn sides(path: &Path, node: Node) -> [Node; 2] {
    if path.has(node) { path.link(node).side } else { [node; 2] }
}

/// The ends of the leg that leaves a position of a cycle or a ring.
fn leg_from(cycle: &[Node], position: usize) -> (Node, Node) {
    (cycle[position], cycle[(position + 1) % cycle.len()])
}

impl Walker<'_> {
    /// Tries up to `tries` of the donor's differences, each on its own.
    pub fn graft(&mut self, donor: &Donor, tries: usize, stopped: impl Fn() -> bool) {
        self.scratch.departures.resize(self.instance.len(), Departures::default());
        self.scratch.switched.resize(self.instance.len(), None);
        let mut starts: Vec<Node> =
            self.path.stops().filter(|&stop| donor.differs(&self.path, stop)).collect();
        starts.shuffle(&mut self.rng);
        let mut is_tried = vec![false; self.instance.len()];
        let mut tries_left = tries;
        for start in starts {
            // A tour without stops has the leg between its ends twice, which no cycle allows for.
            let both_have_stops = self.path.totals.stops > 0 && donor.has_stops();
            if tries_left == 0 || !both_have_stops || stopped() {
                break;
            }
            if is_tried[start as usize] || !donor.differs(&self.path, start) {
                continue;
            }
            let cycle = self.trace_cycle(donor, start);
            for &node in &cycle {
                is_tried[node as usize] = true;
            }
            if self.promise(&cycle) > -MAX_LOSS * self.price.rate * self.mean_leg {
                tries_left -= 1;
                self.switch(&cycle);
                self.settle(self.temperature * COOLING);
            }
        }
    }

    /// Walks from `start` until it closes a cycle. The cycle's first leg is this tour's.
    fn trace_cycle(&mut self, donor: &Donor, start: Node) -> Vec<Node> {
        let Scratch { departures, walk, .. } = &mut self.scratch;
        walk.clear();
        let mut node = start;
        let first_step = loop {
            let owner = Owner::of_step(walk.len());
            let departed = &mut departures[node as usize];
            if let Some(step) = *departed.by(owner) {
                break step as usize;
            }
            *departed.by(owner) = Some(walk.len() as u32);
            // An earlier pass through this node arrived by a leg of the kind that it now leaves by.
            let used = match *departed.by(owner.other()) {
                Some(step) if step > 0 => Some(walk[step as usize - 1]),
                _ => None,
            };
            let own = sides(&self.path, node);
            let donated = donor.sides[node as usize];
            let ([a, b], shared) = match owner {
                Owner::Own => (own, donated),
                Owner::Donor => (donated, own),
            };
            let is_open = |side: Node| !shared.contains(&side) && Some(side) != used;
            walk.push(node);
            node = if is_open(a) && (!is_open(b) || self.rng.random()) { a } else { b };
        };
        for &node in walk.iter() {
            departures[node as usize] = Departures::default();
        }
        let mut cycle = walk[first_step..].to_vec();
        if Owner::of_step(first_step) == Owner::Donor {
            cycle.rotate_left(1);
        }
        cycle
    }

    /// What the switch gains before any rings that it splits off are joined again.
    fn promise(&self, cycle: &[Node]) -> f64 {
        let mut profit = 0;
        let mut length = 0;
        for step in 0..cycle.len() {
            let (from, to) = leg_from(cycle, step);
            let sign = match Owner::of_step(step) {
                Owner::Own => -1,
                Owner::Donor => 1,
            };
            if from == to {
                // To gain a loop is to lose the visit.
                let site = self.instance.site(from);
                profit -= sign * site.profit;
                length -= sign * site.service;
            } else {
                length += sign * self.instance.legs.get(from, to);
            }
        }
        profit as f64 - self.price.rate * length as f64
    }

    /// Gives up the cycle's own legs for the donor's, and makes one tour of the pieces.
    fn switch(&mut self, cycle: &[Node]) {
        for step in (0..cycle.len()).step_by(2) {
            let (a, b) = leg_from(cycle, step);
            self.scratch.relink(&self.path, a, b, LOOSE_END);
            self.scratch.relink(&self.path, b, a, LOOSE_END);
        }
        for step in (1..cycle.len()).step_by(2) {
            let (a, b) = leg_from(cycle, step);
            self.scratch.relink(&self.path, a, LOOSE_END, b);
            self.scratch.relink(&self.path, b, LOOSE_END, a);
        }
        let mut order = std::mem::take(&mut self.scratch.order);
        order.clear();
        self.scratch.follow(&self.path, START, END, &mut order);
        // Nodes that are still switched have left the tour, alone or in a ring.
        let mut rings = Vec::new();
        for &node in cycle {
            match self.scratch.switched[node as usize] {
                Some([side, _]) if side != node => {
                    let mut ring = Vec::new();
                    self.scratch.follow(&self.path, node, side, &mut ring);
                    rings.push(ring);
                }
                _ => self.scratch.switched[node as usize] = None,
            }
            self.wake(node);
        }
        self.path.replace_all(&order[1..order.len() - 1]);
        self.scratch.order = order;
        for ring in rings {
            self.join_ring(ring);
        }
    }

    /// Puts the ring into the tour where that is cheapest, or lets it go if it does not pay.
    fn join_ring(&mut self, mut ring: Vec<Node>) {
        let splice = self.cheapest_splice(&ring);
        let mut profit = 0;
        let mut length = splice.detour;
        let mut is_required = false;
        for position in 0..ring.len() {
            let (node, next) = leg_from(&ring, position);
            let site = self.instance.site(node);
            profit += site.profit;
            length += site.service + self.instance.legs.get(node, next);
            is_required |= site.required;
        }
        if !is_required && self.gain(profit, length) <= 0.0 {
            return;
        }
        ring.rotate_left(splice.opened_at + 1);
        if splice.is_backward {
            ring.reverse();
        }
        for node in [splice.after, self.path.next(splice.after), ring[0], ring[ring.len() - 1]] {
            self.wake(node);
        }
        self.path.insert_all(&ring, splice.after);
    }

    /// Looks beside the neighbours of the ring's nodes, and further only if the tour has none.
    fn cheapest_splice(&self, ring: &[Node]) -> Splice {
        let mut best: Option<Splice> = None;
        for (position, &node) in ring.iter().enumerate() {
            for near in &self.instance.site(node).near {
                if !self.path.has(near.node) {
                    continue;
                }
                for after in [near.node, self.path.prev(near.node)] {
                    if after != END {
                        let splice = self.splice(ring, position, after);
                        best = Some(best.map_or(splice, |best| best.min(splice)));
                    }
                }
            }
        }
        let last = ring.len() - 1;
        best.unwrap_or_else(|| self.splice(ring, last, self.any_gap(ring[last]).after))
    }

    /// In the cheaper of the two directions.
    #[inline(always)]
    fn splice(&self, ring: &[Node], opened_at: usize, after: Node) -> Splice {
        let legs = &self.instance.legs;
        let (last, first) = leg_from(ring, opened_at);
        let before = self.path.next(after);
        let removed = legs.get(last, first) + self.path.leg(after);
        let forward = legs.get(after, first) + legs.get(last, before);
        let backward = legs.get(after, last) + legs.get(first, before);
        let detour = forward.min(backward) - removed;
        Splice { detour, opened_at, after, is_backward: backward < forward }
    }
}
