//! One member of the population: a tour that is kicked, repaired, and kept or taken back.

use std::cmp::Reverse;
use std::collections::VecDeque;

use rand::RngExt;

use super::graft::Scratch;
use super::path::{Path, Totals};
use super::price::Price;
use super::{Instance, Node, START};
use crate::routing::Profit;
use crate::solver::Rng;

/// The price moves by this share after each kick, over the root of the number of stops.
const PRICE_STEP: f64 = 0.09;

pub struct Walker<'a> {
    pub instance: &'a Instance<'a>,
    pub path: Path<'a>,
    pub rng: Rng,
    pub price: Price,
    /// In the price of a mean leg.
    pub temperature: f64,
    pub mean_leg: f64,
    pub best: Record,
    /// The highest value of the generation, by which the population is culled.
    pub fitness: f64,
    /// The stops as they lately were: where kicks are aimed.
    pub targets: Vec<Node>,
    pub pool: Vec<Node>,
    pub scratch: Scratch,
    /// The nodes whose surroundings changed, for the local search to look at.
    queue: VecDeque<Node>,
    queued: Vec<bool>,
    /// A node whose entry is `iteration` or more stays in the tour, or out of it.
    locks: Vec<u64>,
    iteration: u64,
}

/// The best tour within the budget.
#[derive(Debug, Clone, Default)]
pub struct Record {
    pub merit: Option<Merit>,
    pub stops: Vec<Node>,
}

/// More profit is better; between equal profits, less length.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Merit {
    pub profit: Profit,
    length: Reverse<i64>,
}

impl<'a> Walker<'a> {
    /// `stops` has to hold every must-visit, as it may become the record.
    pub fn new(instance: &'a Instance<'a>, stops: &[Node], rng: Rng) -> Self {
        let mut path = Path::new(instance);
        path.insert_all(stops, START);
        path.keep();
        let mut walker = Self {
            instance,
            path,
            rng,
            price: Price { rate: 1.0, width: 1.0 },
            temperature: 0.0,
            mean_leg: 1.0,
            best: Record::default(),
            fitness: f64::MIN,
            targets: Vec::new(),
            pool: Vec::new(),
            scratch: Scratch::default(),
            queue: VecDeque::new(),
            queued: vec![false; instance.len()],
            locks: instance
                .sites
                .iter()
                .map(|site| if site.required { u64::MAX } else { 0 })
                .collect(),
            iteration: 1,
        };
        walker.record();
        walker
    }

    /// Fits the price's curve and the kicks' aim to the tour as it is now.
    pub fn begin_generation(&mut self, temperature: f64, width: f64) {
        let Totals { length, stops, .. } = self.path.totals;
        self.mean_leg =
            (length.max(self.instance.legs.budget / 2) as f64 / (stops + 1) as f64).max(1.0);
        let legs = width * ((stops + 1) as f64).sqrt();
        self.price.width = self.mean_leg * legs * self.rng.random_range(-0.6..0.6f64).exp();
        self.temperature = temperature;
        self.fitness = f64::MIN;
        self.aim();
    }

    pub fn aim(&mut self) {
        self.targets.clear();
        self.targets.extend(self.path.stops());
        self.targets.push(START);
    }

    /// Repairs the tour after a kick, and decides whether to go on from it.
    pub fn settle(&mut self, temperature: f64) -> bool {
        self.descend();
        self.record();
        let value = self.value(self.path.totals);
        let before = self.value(self.path.kept);
        let tolerance = temperature * self.price.rate * self.mean_leg;
        let loss = before - value;
        // Metropolis's rule. A loss that is all but sure to be refused is spared the draw.
        let accepted = loss <= 0.0
            || loss < 12.0 * tolerance && loss < -tolerance * self.rng.random::<f64>().ln();
        if accepted {
            self.path.keep()
        } else {
            self.path.undo()
        }
        self.fitness = self.fitness.max(if accepted { value } else { before });
        self.iteration += 1;
        accepted
    }

    /// Raises the price while the tour is too long, and lowers it while it is not.
    pub fn adjust_price(&mut self) {
        let step = 1.0 + PRICE_STEP / (self.targets.len() as f64).sqrt();
        let rate = self.price.rate * if self.excess() > 0 { step } else { 1.0 / step };
        // At the floor, the least profit still pays for any leg.
        self.price.rate = rate.clamp(0.01 / (self.instance.legs.budget + 1) as f64, 1e18);
    }

    /// Local search, only where the tour changed.
    fn descend(&mut self) {
        while let Some(node) = self.next_awake() {
            let moved = if self.path.has(node) {
                self.reorder(node) || self.exchange(node)
            } else {
                self.admit(node)
            };
            if moved {
                self.wake(node);
            }
        }
    }

    /// Local search that only shortens the tour.
    pub fn shorten(&mut self) {
        while let Some(node) = self.next_awake() {
            if self.path.has(node) && self.reorder(node) {
                self.wake(node);
            }
        }
    }

    pub fn record(&mut self) {
        let Totals { profit, length, .. } = self.path.totals;
        let merit = Some(Merit { profit, length: Reverse(length) });
        if self.excess() <= 0 && merit > self.best.merit {
            self.best.merit = merit;
            self.best.stops.clear();
            self.best.stops.extend(self.path.stops());
        }
    }

    #[inline(always)]
    pub fn excess(&self) -> i64 {
        self.path.totals.length - self.instance.legs.budget
    }

    fn value(&self, totals: Totals) -> f64 {
        totals.profit as f64 - self.price.charge(totals.length - self.instance.legs.budget)
    }

    /// What a change of profit and of length is worth.
    #[inline(always)]
    pub fn gain(&self, profit: Profit, length: i64) -> f64 {
        let excess = self.excess();
        profit as f64 - (self.price.charge(excess + length) - self.price.charge(excess))
    }

    #[inline(always)]
    pub fn wake(&mut self, node: Node) {
        if !std::mem::replace(&mut self.queued[node as usize], true) {
            self.queue.push_back(node);
        }
    }

    fn next_awake(&mut self) -> Option<Node> {
        let node = self.queue.pop_front()?;
        self.queued[node as usize] = false;
        Some(node)
    }

    /// Keeps the local search from undoing a kick at this node.
    pub fn lock(&mut self, node: Node) {
        let lock = &mut self.locks[node as usize];
        *lock = self.iteration.max(*lock);
    }

    #[inline(always)]
    pub fn is_locked(&self, node: Node) -> bool {
        self.locks[node as usize] >= self.iteration
    }

    pub fn insert(&mut self, node: Node, after: Node) {
        for changed in [node, after, self.path.next(after)] {
            self.wake(changed);
        }
        self.path.insert(node, after);
    }

    pub fn remove(&mut self, node: Node) {
        for changed in self.path.link(node).side {
            self.wake(changed);
        }
        self.path.remove(node);
    }
}
