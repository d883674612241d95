//! Anna Piwońska's improved genetic algorithm. `docs/iga.md` settles what her paper leaves open.

mod crossover;
mod deletion;
mod extensions;
mod first_walk;
mod individual;
mod insertion;
mod places;
mod selection;
#[cfg(test)]
mod tests;

use self::crossover::Crossover;
use self::individual::{Counts, Individual};
pub use self::places::PlaceGraph;
use super::trace::Trace;
use super::{Context, Outcome, Report, Rng};
use crate::model::{Deletion, IgaSettings, Tour};
use crate::routing::{Cost, Problem};

/// Seeds take one place in this many of the first population. More would crowd out the fresh
/// walks before those have had time to improve.
const INDIVIDUALS_PER_SEED: usize = 100;

/// The rules of the problem that the algorithm has no way to honour.
pub fn refusals(problem: &Problem) -> Vec<&'static str> {
    let mut refused = Vec::new();
    if let Some(schedule) = &problem.schedule {
        refused.push(if schedule.shifts.len() > 1 {
            "several shifts"
        } else {
            "hours, a finish, a break or a second limit"
        });
    }
    if !problem.musts.is_empty() {
        refused.push("must-visit places");
    }
    if problem.end != Some(problem.depot) {
        refused.push("an end other than the depot");
    }
    if problem.services.iter().any(|&cost| cost > 0) {
        refused.push("stop times within a budget of time");
    }
    refused
}

/// One run. `seeds` are tours of smaller budgets, best first.
pub fn run(
    graph: &PlaceGraph,
    budget: Cost,
    settings: IgaSettings,
    seeds: &[Tour],
    context: Context,
) -> Outcome {
    let Context { rng, signal, report } = context;
    let mut evolution = Evolution::new(graph, budget, settings, rng);
    evolution.populate(seeds, || signal.is_raised());
    let mut trace = Trace::default();
    for generation in 0.. {
        let (best, mean) = evolution.evaluate();
        trace.record(generation, best, mean);
        let done = signal
            .spent()
            .unwrap_or(f64::from(generation + 1) / f64::from(settings.generations + 1));
        report(Report { done, convergence: &trace.points, best: &|| evolution.best.tour(graph) });
        if done >= 1.0 || signal.is_raised() || generation == u32::MAX - 1 {
            break;
        }
        evolution.breed(|| signal.is_raised());
    }
    Outcome { tour: evolution.best.tour(graph), convergence: trace.points }
}

struct Evolution<'a> {
    graph: &'a PlaceGraph<'a>,
    settings: IgaSettings,
    budget: Cost,
    /// What the operators keep to: the budget, or a little more under a penalty.
    limit: Cost,
    rng: Rng,
    population: Vec<Individual>,
    /// Last generation's individuals, kept for their memory.
    children: Vec<Individual>,
    fitness: Vec<f64>,
    best: Individual,
    counts: Counts,
    crossover: Crossover<'a>,
}

impl<'a> Evolution<'a> {
    fn new(graph: &'a PlaceGraph<'a>, budget: Cost, settings: IgaSettings, rng: Rng) -> Self {
        Self {
            graph,
            settings,
            budget,
            limit: if settings.penalty { extensions::loose_limit(budget) } else { budget },
            rng,
            population: Vec::new(),
            children: Vec::new(),
            fitness: Vec::new(),
            best: Individual::at_home(graph),
            counts: Counts::new(graph),
            crossover: Crossover::new(graph),
        }
    }

    fn populate(&mut self, seeds: &[Tour], stopped: impl Fn() -> bool) {
        let size = self.settings.population as usize;
        let seeds = seeds.iter().map(|seed| Individual::from_tour(self.graph, seed));
        let fitting = seeds.filter(|seed| seed.length <= self.budget);
        self.population.extend(fitting.take(size.div_ceil(INDIVIDUALS_PER_SEED)));
        while self.population.is_empty() || self.population.len() < size && !stopped() {
            self.population.push(first_walk::first_walk(self.graph, self.budget, &mut self.rng));
        }
        for individual in &mut self.population {
            self.counts.rate(self.graph, individual);
        }
        self.children = self.population.clone();
    }

    /// Rates the population, and gives its best feasible profit and its mean profit.
    fn evaluate(&mut self) -> (f64, f64) {
        let feasible = self.population.iter().filter(|individual| individual.length <= self.budget);
        let leader = feasible.max_by_key(|individual| individual.merit()).unwrap_or(&self.best);
        let best = leader.profit as f64;
        if leader.merit() > self.best.merit() {
            self.best = leader.clone();
        }
        self.fitness.clear();
        self.fitness
            .extend(self.population.iter().map(|one| extensions::penalised(one, self.budget)));
        if self.settings.niching {
            extensions::share_niches(&self.population, &mut self.fitness);
        }
        let total: f64 = self.population.iter().map(|individual| individual.profit as f64).sum();
        let scale = self.graph.problem.profit_scale;
        (scale.amount(best), scale.amount(total / self.population.len() as f64))
    }

    /// Tournament winners are drawn independently, so neighbours are already random pairs.
    fn breed(&mut self, stopped: impl Fn() -> bool) {
        let mut children = std::mem::take(&mut self.children);
        for (index, pair) in children.chunks_mut(2).enumerate() {
            if index % 32 == 31 && stopped() {
                self.children = self.population.clone();
                return;
            }
            let mut select = || {
                let size = self.settings.tournament;
                let winner = selection::tournament(&self.fitness, size, &mut self.rng);
                &self.population[winner]
            };
            match pair {
                [first, second] => {
                    let parents = [select(), select()];
                    self.crossover.cross(parents, [first, second], self.limit, &mut self.rng);
                }
                _ => pair[0].copy(select()),
            }
            for child in pair {
                self.mutate(child);
            }
        }
        let elite = self.settings.elitism as usize;
        extensions::keep_elite(&self.population, &mut children, elite, self.budget);
        self.children = std::mem::replace(&mut self.population, children);
    }

    fn mutate(&mut self, child: &mut Individual) {
        let Self { graph, counts, rng, limit, .. } = self;
        if self.settings.deletion != Deletion::None {
            deletion::delete_repeats(graph, child, counts, *limit);
        } else if !child.is_settled {
            counts.rate(graph, child);
            child.is_settled = true;
        }
        if self.settings.deletion == Deletion::Both {
            deletion::delete_random(graph, child, *limit, rng);
        }
        insertion::insert_random(graph, child, counts, *limit, rng);
    }
}
