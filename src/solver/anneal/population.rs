//! The schedule: how many walkers there are, how hot they run, and who learns from whom.

use rand::SeedableRng;
use rayon::prelude::*;

use super::graft::Donor;
use super::walker::Record;
use super::{Instance, Node, Walker};
use crate::model::Effort;
use crate::signal::Signal;
use crate::solver::{Rng, below};

/// About what one core manages. It only sizes the population under a time limit.
const KICKS_A_SECOND: f64 = 300_000.0;

/// The population is as large as gives each walker about this many kicks for each of its stops.
const KICKS_A_STOP: f64 = 12.0;
const MAX_WALKERS: f64 = 400.0;
/// The share of the walkers that is left at the end.
const SURVIVORS: f64 = 0.22;
/// The first and the last temperature, in the price of a mean leg.
const HOT: f64 = 0.45;
const COLD: f64 = 0.03;
/// The price curves over about this many mean legs, times the root of the number of stops. A wide
/// curve lets tours trade regions; a narrow one finds the set of places that just fits.
const WIDE: f64 = 1.4;
const NARROW: f64 = 0.115;
/// A first tour grows around up to this many random places.
const MAX_ANCHORS: usize = 11;

/// Walkers meet only between generations, so the threads' timing cannot change a result.
pub struct Population<'a> {
    instance: &'a Instance<'a>,
    signal: &'a Signal,
    walkers: Vec<Walker<'a>>,
    best: Record,
    rng: Rng,
    first_size: usize,
    /// Kicks for each walker in a generation.
    stride: usize,
    kicks_done: f64,
    kicks_planned: f64,
}

impl<'a> Population<'a> {
    pub fn new(
        instance: &'a Instance<'a>,
        skeleton: &[usize],
        seeds: &[Vec<usize>],
        effort: Effort,
        mut rng: Rng,
        signal: &'a Signal,
    ) -> Self {
        let skeleton = instance.nodes(skeleton);
        let start = |index: usize, rng: Rng| {
            // Every other walker at most starts from a seed, so that seeds help and do not trap.
            let seed = if index.is_multiple_of(2) { seeds.get(index / 2) } else { None };
            let seed = seed.map(|seed| instance.nodes(seed));
            first_walker(instance, &skeleton, seed, index, rng, signal)
        };
        let first = start(0, Rng::from_rng(&mut rng));
        let stops = first.path.totals.stops as f64 + 10.0;
        let kicks_planned = match signal.time_left() {
            Some(time) => time.as_secs_f64() * KICKS_A_SECOND * rayon::current_num_threads() as f64,
            None => planned_kicks(effort, stops),
        };
        let affordable = (4e6 / instance.len() as f64).min(MAX_WALKERS);
        let size = (kicks_planned / (KICKS_A_STOP * stops)).min(affordable).max(4.0) as usize;
        let rngs: Vec<_> = (1..size).map(|index| (index, Rng::from_rng(&mut rng))).collect();
        let others = rngs.into_par_iter().filter_map(|(index, rng)| {
            if signal.is_raised() { None } else { Some(start(index, rng)) }
        });
        let mut walkers = vec![first];
        walkers.par_extend(others);
        let stride = (0.27 * stops).max(kicks_planned / size as f64 / 400.0).min(4000.0) as usize;
        let best = Record::default();
        let mut population = Self {
            instance,
            signal,
            first_size: walkers.len(),
            walkers,
            best,
            rng,
            stride,
            kicks_done: 0.0,
            kicks_planned,
        };
        population.collect_records();
        population
    }

    pub fn progress(&self) -> f64 {
        self.signal.spent().unwrap_or(self.kicks_done / self.kicks_planned).min(1.0)
    }

    pub fn advance(&mut self, progress: f64) {
        let temperature = HOT * (COLD / HOT).powf(progress);
        let width = WIDE * (NARROW / WIDE).powf(progress);
        let Self { stride, signal, .. } = *self;
        let size = self.walkers.len();
        let donors: Vec<Donor> = self.walkers.iter().map(Donor::new).collect();
        let offset = 1 + below(&mut self.rng, size.max(2) - 1);
        self.walkers.par_iter_mut().enumerate().for_each(|(index, walker)| {
            walker.begin_generation(temperature, width);
            for kick in 0..stride {
                if kick % 32 == 0 && signal.is_raised() {
                    return;
                }
                walker.kick();
                walker.settle(temperature);
                walker.adjust_price();
            }
            walker.graft(&donors[(index + offset) % size], 14 + stride / 12, || signal.is_raised());
        });
        self.kicks_done += (stride * size) as f64;
        self.collect_records();
        self.walkers.sort_by(|a, b| b.fitness.total_cmp(&a.fitness));
        let survivors = (self.first_size as f64 * SURVIVORS.powf(progress)).ceil() as usize;
        self.walkers.truncate(survivors.max(2));
    }

    /// Gives the best tour the last few places and shortcuts that the price made it pass over.
    pub fn polish(&mut self) {
        if self.best.merit.is_some() && !self.signal.is_cancelled() {
            let mut walker =
                Walker::new(self.instance, &self.best.stops, Rng::from_rng(&mut self.rng));
            walker.repair();
            walker.aim();
            walker.fill(|| self.signal.is_cancelled());
            self.best = walker.best;
        }
    }

    pub fn best_route(&self) -> Option<Vec<usize>> {
        self.best.merit.is_some().then(|| self.instance.route(&self.best.stops))
    }

    /// The best profit so far, and the mean of the walkers' own bests.
    pub fn profits(&self) -> (f64, f64) {
        let problem = self.instance.problem;
        let profit = |record: &Record| {
            (problem.base_profit() + record.merit.map_or(0, |merit| merit.profit)) as f64
        };
        let mean = self.walkers.iter().map(|walker| profit(&walker.best)).sum::<f64>()
            / self.walkers.len() as f64;
        (problem.profit_scale.amount(profit(&self.best)), problem.profit_scale.amount(mean))
    }

    fn collect_records(&mut self) {
        for walker in &self.walkers {
            if walker.best.merit > self.best.merit {
                self.best = walker.best.clone();
            }
        }
    }
}

fn first_walker<'a>(
    instance: &'a Instance<'a>,
    skeleton: &[Node],
    seed: Option<Vec<Node>>,
    index: usize,
    rng: Rng,
    signal: &Signal,
) -> Walker<'a> {
    let mut walker = Walker::new(instance, skeleton, rng);
    if let Some(seed) = &seed {
        walker.path.replace_all(seed);
    }
    walker.repair();
    if walker.excess() > 0 {
        walker.path.replace_all(skeleton);
    }
    if seed.is_none() && index > 0 {
        let anchors = 1 + below(&mut walker.rng, MAX_ANCHORS);
        walker.scatter(anchors);
    }
    // The first tour is finished even when time is up, as there would be nothing to show.
    walker.fill(|| if index == 0 { signal.is_cancelled() } else { signal.is_raised() });
    walker.guess_price();
    walker
}

/// Grows with the tour, and is capped so that the largest problems still answer in seconds.
fn planned_kicks(effort: Effort, stops: f64) -> f64 {
    let normal = (stops * stops.max(60.0) * 6.0).min(2e6);
    match effort {
        Effort::Quick => normal / 5.0,
        Effort::Normal => normal,
        Effort::Thorough => normal * 10.0,
    }
}
