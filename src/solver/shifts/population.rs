//! Many walkers start in different regions. As they cool the worse are dropped, and now and then
//! the best plan is packed from the tours that any of them has held.

use rand::SeedableRng;
use rayon::prelude::*;

use super::draft::Found;
use super::instance::Instance;
use super::pool::Pool;
use super::prices::Prices;
use super::route::Route;
use super::walker::{Unit, Walker};
use super::{Node, Rng, below};

/// Steps of each walker in one generation.
const STEPS: usize = 100;
/// The temperature falls from the first to the second, in profits of a usual visit.
const HOT: f64 = 1.5;
const COLD: f64 = 0.05;
const PACKINGS: f64 = 5.0;
/// The pool is packed, and thinned, before it holds more.
const MAX_POOL: usize = 200_000;
/// About how many steps a core takes in a second.
pub const STEPS_A_SECOND: f64 = 130_000.0;
/// There are as many walkers as can each have so many steps for each site.
const STEPS_A_SITE: f64 = 60.0;
/// The first prices, against what a usual visit earns for its load.
const PRICE_OF_LOAD: f64 = 0.07;
const PRICE_OF_EXCESS: f64 = 2.0;

pub struct Population<'a> {
    instance: &'a Instance,
    walkers: Vec<Walker<'a>>,
    first_size: usize,
    pool: Pool,
    packings: usize,
    pub best: Option<Found>,
    pub steps: usize,
}

impl<'a> Population<'a> {
    /// `seeds` are the visits of earlier plans, best first.
    pub fn new(
        instance: &'a Instance,
        seeds: &[Vec<Vec<Node>>],
        size: usize,
        mut rng: Rng,
    ) -> Self {
        let (prices, unit) = first_prices(instance, &mut rng);
        let mut walkers: Vec<Walker> = (0..size)
            .map(|_| Walker::new(instance, prices, unit, Rng::from_rng(&mut rng)))
            .collect();
        walkers.par_iter_mut().enumerate().for_each(|(index, walker)| {
            // Every other walker at most starts from a seed, so that seeds help and do not trap.
            let seed = if index.is_multiple_of(2) { seeds.get(index / 2) } else { None };
            match seed {
                Some(seed) => walker.adopt(seed),
                None => walker.set_out(),
            }
            walker.fill(&prices);
            walker.settle();
        });
        let mut population = Self {
            instance,
            walkers,
            first_size: size,
            pool: Pool::default(),
            packings: 0,
            best: None,
            steps: 0,
        };
        population.collect();
        population
    }

    pub fn size_for(instance: &Instance, steps: f64) -> usize {
        let sites = instance.sites.len().max(1) as f64;
        (steps / STEPS_A_SITE / sites).round().clamp(2.0, 100.0) as usize
    }

    /// One generation. `done` is the share of the whole search that is over.
    pub fn advance(&mut self, done: f64) {
        let temperature = HOT * (COLD / HOT).powf(done);
        self.walkers.par_iter_mut().for_each(|walker| walker.anneal(STEPS, temperature));
        self.steps += STEPS * self.walkers.len();
        self.collect();
        if done * PACKINGS >= (self.packings + 1) as f64 || self.pool.len() > MAX_POOL {
            self.packings += 1;
            self.pack();
        }
        let size = self.first_size as f64 * (1.5 / self.first_size as f64).powf(done);
        if self.walkers.len() > size.ceil() as usize {
            self.sort();
            self.walkers.truncate(size.ceil() as usize);
        }
    }

    fn sort(&mut self) {
        let score = |walker: &Walker| walker.best.as_ref().map(|best| best.score);
        self.walkers
            .sort_by(|a, b| score(b).partial_cmp(&score(a)).unwrap_or(std::cmp::Ordering::Equal));
    }

    fn collect(&mut self) {
        for walker in &mut self.walkers {
            self.pool.take_over(&mut walker.pool);
            if let Some(own) = &walker.best
                && self.best.as_ref().is_none_or(|best| own.score > best.score)
            {
                self.best = Some(own.clone());
            }
        }
    }

    /// The worst walker goes on from the best plan that the pool holds, if that is a new best.
    pub fn pack(&mut self) {
        let Some(best) = &self.best else { return };
        let prices = self.walkers[0].prices;
        let to_beat = best.score.profit + prices.must * best.score.musts as f64;
        if let Some(visits) = self.pool.pack(self.instance, &prices, to_beat) {
            self.sort();
            let last = self.walkers.len() - 1;
            self.walkers[last].adopt(&visits);
            self.collect();
        }
    }

    /// Takes what still fits, and then the least time for that profit.
    pub fn polish(&mut self, steps: usize, is_over: impl Fn() -> bool) {
        const MINUTE: f64 = 1e-5;
        let Some(best) = self.best.clone() else { return };
        let walker = &mut self.walkers[0];
        let rate = walker.unit.profit / walker.unit.load;
        let prices = Prices {
            load: 1e-7 * rate,
            excess: 1e9 * rate,
            minute: MINUTE * walker.unit.profit,
            ..walker.prices
        };
        walker.prices = prices;
        walker.adopt(&best.visits);
        walker.fill(&prices);
        walker.settle();
        let rounds = steps.div_ceil(STEPS);
        for round in 0..rounds {
            if is_over() {
                break;
            }
            // The gap that adds the least load need not be the one that waits least.
            walker.blink_share = if round % 2 == 0 { 0.05 } else { 0.4 };
            walker.anneal(STEPS, 10.0 * MINUTE * (1.0 - round as f64 / rounds as f64).powi(3));
        }
        self.collect();
    }

    /// Of the walkers' best plans.
    pub fn mean_profit(&self) -> f64 {
        let profits = self.walkers.iter().filter_map(|walker| walker.best.as_ref());
        profits.map(|best| best.score.profit).sum::<f64>() / self.walkers.len() as f64
    }
}

/// From a quick plan that is within its limits.
fn first_prices(instance: &Instance, rng: &mut Rng) -> (Prices, Unit) {
    let total: f64 = instance.sites.iter().map(|site| site.profit).sum();
    let must = 100.0 * (total + 1.0);
    let strict = Prices { load: 1e-12, excess: must * 1e9, minute: 0.0, must };
    let guess = Unit { profit: (total / instance.sites.len() as f64).max(1.0), load: 1.0 };
    let mut walker = Walker::new(instance, strict, guess, Rng::from_rng(rng));
    walker.fill(&strict);
    walker.settle();
    walker.anneal(STEPS, 0.0);
    let unit = usual_visit(&walker.draft.routes);
    let rate = unit.profit / unit.load;
    (Prices { load: PRICE_OF_LOAD * rate, excess: PRICE_OF_EXCESS * rate, ..strict }, unit)
}

/// The mean over the feasible tours.
fn usual_visit(routes: &[Route]) -> Unit {
    let mut visits = 0;
    let mut profit = 0.0;
    let mut load = 0.0;
    for route in routes {
        if route.sums.is_feasible() && !route.visits().is_empty() {
            visits += route.visits().len();
            profit += route.sums.profit;
            load += route.sums.load;
        }
    }
    let visits = visits.max(1) as f64;
    Unit { profit: (profit / visits).max(1.0), load: (load / visits).max(1e-6) }
}

impl Walker<'_> {
    /// Sends each tour to a place of its own, drawn at random.
    fn set_out(&mut self) {
        if self.draft.shift_of.is_empty() {
            return;
        }
        for shift in 0..self.draft.routes.len() {
            let site = below(&mut self.rng, self.draft.shift_of.len());
            if self.draft.shift_of[site].is_none() {
                self.draft.assign(shift, &[site]);
            }
        }
    }
}
