//! One plan, annealed by ruin and recreate.

use rand::RngExt;

use super::draft::{Draft, Found};
use super::instance::Instance;
use super::pool::Pool;
use super::prices::Prices;
use super::recreate::Candidate;
use super::route::Route;
use super::{Node, Rng};

/// The price of excess settles where the plan is over a limit for this share of the steps.
const SHARE_OVER_THE_LIMIT: f64 = 0.5;
const PRICE_STEP: f64 = 0.35;
/// Against what a usual visit earns for its load.
const LEAST_PRICE_OF_EXCESS: f64 = 0.3;

/// The profit and the load of a usual visit, by which prices and temperatures are set.
#[derive(Debug, Clone, Copy)]
pub struct Unit {
    pub profit: f64,
    pub load: f64,
}

pub struct Walker<'a> {
    pub draft: Draft<'a>,
    pub prices: Prices,
    pub unit: Unit,
    pub rng: Rng,
    pub best: Option<Found>,
    /// The feasible tours that it has come upon since they were last collected.
    pub pool: Pool,
    pub step: u64,
    /// Taken out in this step.
    pub loose: Vec<Node>,
    pub candidates: Vec<Candidate>,
    /// The step in which each site was last a candidate.
    pub considered: Vec<u64>,
    /// How often each site has found room lately.
    pub promise: Vec<f32>,
    /// Of the gaps that would do, so many are passed over.
    pub blink_share: f64,
    /// Scratch: where each site is in its tour.
    pub indices: Vec<usize>,
}

impl<'a> Walker<'a> {
    pub fn new(instance: &'a Instance, prices: Prices, unit: Unit, rng: Rng) -> Self {
        let count = instance.sites.len();
        let mut walker = Self {
            draft: Draft::new(instance),
            prices,
            unit,
            rng,
            best: None,
            pool: Pool::default(),
            step: 0,
            loose: Vec::new(),
            candidates: Vec::new(),
            considered: vec![0; count],
            promise: vec![1.0; count],
            // With few sites, only this varies their order.
            blink_share: (1.5 / count as f64).clamp(0.015, 0.3),
            indices: vec![0; count],
        };
        walker.draft.offer(&mut walker.best);
        walker
    }

    /// Goes on from these visits, as far as they can be made.
    pub fn adopt(&mut self, visits: &[Vec<Node>]) {
        for shift in 0..self.draft.routes.len() {
            self.draft.remove(shift, |_, _| true);
        }
        for (shift, visits) in visits.iter().enumerate().take(self.draft.routes.len()) {
            self.draft.assign(shift, visits);
            self.trim(shift);
        }
        self.settle();
    }

    /// Keeps the draft as it is.
    pub fn settle(&mut self) {
        self.record();
        self.draft.keep();
    }

    /// Makes the draft the best plan, if it is. Its sums have drifted, so they are redone first.
    fn record(&mut self) {
        for index in 0..self.draft.touched.len() {
            self.draft.refresh(self.draft.touched[index]);
        }
        self.draft.offer(&mut self.best);
    }

    /// The temperature is in units of a usual visit's profit.
    pub fn anneal(&mut self, steps: usize, temperature: f64) {
        if self.draft.instance.sites.is_empty() {
            return;
        }
        let mut over_the_limit = 0;
        for _ in 0..steps {
            self.take_step(temperature * self.unit.profit);
            if self.draft.routes.iter().any(|route| route.sums.excess > 0.0) {
                over_the_limit += 1;
            }
        }

        let surplus = over_the_limit as f64 / steps as f64 - SHARE_OVER_THE_LIMIT;
        let least = LEAST_PRICE_OF_EXCESS * self.unit.profit / self.unit.load;
        self.prices.excess =
            (self.prices.excess * (1.0 + PRICE_STEP * surplus)).clamp(least, least * 1e15);
    }

    fn take_step(&mut self, temperature: f64) {
        let seed = self.ruin();
        self.recreate(seed);
        if !self.draft.touched.iter().any(|&shift| self.draft.is_changed(shift)) {
            return self.draft.undo();
        }
        let threshold = temperature * self.rng.random::<f64>().ln();
        if self.gain() > threshold - self.unit.profit {
            for index in 0..self.draft.touched.len() {
                let shift = self.draft.touched[index];
                if self.draft.is_changed(shift) {
                    self.untangle(shift);
                }
            }
        }
        if self.gain() < threshold {
            // The prices may turn down what is better all the same.
            let earns_more =
                self.best.as_ref().is_none_or(|best| self.profit() > best.score.profit);
            if earns_more && self.draft.is_feasible() {
                self.record();
            }
            return self.draft.undo();
        }
        for index in 0..self.draft.touched.len() {
            let shift = self.draft.touched[index];
            self.draft.refresh(shift);
            self.pool.add(self.draft.instance.shifts[shift], &self.draft.routes[shift]);
        }
        self.draft.offer(&mut self.best);
        self.draft.keep();
    }

    fn profit(&self) -> f64 {
        self.draft.routes.iter().map(|route| route.sums.profit).sum()
    }

    /// Since the draft was last kept.
    fn gain(&self) -> f64 {
        let draft = &self.draft;
        let change = |&shift: &usize| {
            self.value_of(shift, &draft.routes[shift]) - self.value_of(shift, &draft.before[shift])
        };
        draft.touched.iter().map(change).sum()
    }

    fn value_of(&self, shift: usize, route: &Route) -> f64 {
        let instance = self.draft.instance;
        let mut value = self.prices.value(&route.sums);
        if self.prices.minute > 0.0 && !route.sums.is_broken {
            value -= self.prices.minute * route.minutes(instance, instance.kind(shift));
        }
        value
    }
}
