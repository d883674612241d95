//! The search for several shifts, or for one with a clock to keep: a population of plans is
//! annealed by ruin and recreate, and their tours are packed into new plans. `docs/shifts.md` gives
//! the reasons.

mod bound;
mod clock;
mod draft;
mod instance;
mod packing;
mod pool;
mod population;
mod prices;
mod recreate;
mod reorder;
mod room;
mod route;
mod ruin;
mod setup;
mod walker;

use rand::SeedableRng;

use self::draft::Found;
use self::population::{Population, STEPS_A_SECOND};
pub use self::room::Room;
pub use self::setup::{Scope, Setup, has_pins};
use super::trace::Trace;
use super::{Context, Outcome, Report, Rng, below};
use crate::model::{Effort, Plan};
use crate::signal::Signal;

/// An index into an instance.
type Node = usize;

/// For each shift, the places that it visits, as the problem numbers them.
pub type Visits = Vec<Vec<usize>>;

/// Under a time limit, the search leaves the rest for its last touches.
const SHARE_FOR_COOLING: f64 = 0.97;

/// How far the must-visits could be kept.
pub enum Musts {
    Kept(Visits),
    /// The fewest found that have to be left out.
    Missed(Vec<usize>),
    /// A shift does not even get to its end.
    Stranded,
}

impl Setup<'_> {
    /// One run. `seeds` are earlier plans, best first; they need not be feasible.
    pub fn run(&self, effort: Effort, seeds: &[Visits], context: Context<Plan>) -> Outcome<Plan> {
        let Context { rng, signal, report } = context;
        let steps = self.steps(effort);
        let seeds: Vec<_> = seeds.iter().map(|seed| self.sites_of(seed)).collect();
        let expected =
            signal.time_left().map_or(steps as f64, |time| time.as_secs_f64() * STEPS_A_SECOND);
        let size = Population::size_for(&self.instance, expected);
        let mut population = Population::new(&self.instance, &seeds, size, rng);
        let plan = |population: &Population| self.plan(&self.places_of(population.best.as_ref()?));
        let amount = |profit: f64| self.problem.profit_scale.amount(profit + self.base_profit);
        let mut trace = Trace::default();
        for generation in 0.. {
            let best = population.best.as_ref().map_or(0.0, |best| best.score.profit);
            trace.record(generation, amount(best), amount(population.mean_profit()));
            let done = match signal.spent() {
                _ if self.instance.sites.is_empty() => 1.0,
                Some(spent) => spent / SHARE_FOR_COOLING,
                None => population.steps as f64 / steps as f64,
            };
            let convergence = &trace.points;
            report(Report { done: done.min(1.0), convergence, best: &|| plan(&population) });
            if done >= 1.0 || signal.is_raised() {
                break;
            }
            population.advance(done);
        }
        if !signal.is_raised() {
            population.pack();
        }
        // Steps among few sites are cheap, and there a rare order may be the quickest.
        let small = (expected as usize).min(100_000 / self.instance.sites.len().max(1));
        population.polish(small.max(expected as usize / 40), || signal.is_raised());
        Outcome { tour: plan(&population), convergence: trace.points }
    }

    /// Works no harder than it must to keep them all.
    pub fn keep_musts(&self, signal: &Signal) -> Musts {
        let possible = self.instance.sites.iter().filter(|site| site.is_must).count();
        let steps = if self.instance.sites.is_empty() { 0 } else { self.steps(Effort::Quick) / 2 };
        let mut population = Population::new(&self.instance, &[], 2, Rng::seed_from_u64(0));
        while population.best.as_ref().is_none_or(|best| best.score.musts < possible)
            && population.steps < steps
            && !signal.is_raised()
        {
            population.advance(population.steps as f64 / steps as f64);
        }
        let pinned = self.instance.kinds.iter().flat_map(|kind| &kind.pins);
        if population.best.is_none() && pinned.clone().next().is_some() {
            return Musts::Missed(pinned.map(|pin| self.places[pin.site]).collect());
        }
        let Some(best) = &population.best else { return Musts::Stranded };
        let visits = self.places_of(best);
        let mut missed = Vec::new();
        for &must in &self.problem.musts {
            if self.is_no_end(must) && !visits.iter().any(|tour| tour.contains(&must)) {
                missed.push(must);
            }
        }
        if missed.is_empty() { Musts::Kept(visits) } else { Musts::Missed(missed) }
    }

    fn steps(&self, effort: Effort) -> usize {
        let per_site = match effort {
            Effort::Quick => 100,
            Effort::Normal => 800,
            Effort::Thorough => 8000,
        };
        per_site * self.instance.sites.len().clamp(10, 600)
    }

    fn sites_of(&self, visits: &Visits) -> Vec<Vec<Node>> {
        visits.iter().map(|tour| self.sites_among(tour)).collect()
    }

    /// Leaves out the places that are no sites.
    fn sites_among(&self, places: &[usize]) -> Vec<Node> {
        places.iter().filter_map(|place| self.places.binary_search(place).ok()).collect()
    }

    fn places_of(&self, found: &Found) -> Visits {
        let places = |tour: &Vec<Node>| tour.iter().map(|&site| self.places[site]).collect();
        found.visits.iter().map(places).collect()
    }

    pub fn plan(&self, visits: &Visits) -> Option<Plan> {
        let tours = self.shifts.iter().zip(visits);
        let tours = tours.map(|(shift, visits)| self.problem.tour_of(shift, visits));
        Some(Plan { tours: tours.collect::<Option<_>>()? })
    }
}
