//! Held and Karp's dynamic programme: the cheapest order of every subset of a few places.

use std::cmp::Reverse;

use crate::routing::{Cost, Problem, Profit, UNREACHABLE};

/// About 600,000 steps.
pub const MAX_PLACES: usize = 12;

pub struct Subsets<'a> {
    problem: &'a Problem,
    places: &'a [usize],
    /// By subset and last place: the least cost from the depot, and the place before.
    table: Vec<[(Cost, usize); MAX_PLACES]>,
    to_end: Vec<Cost>,
}

impl<'a> Subsets<'a> {
    pub fn new(problem: &'a Problem, places: &'a [usize]) -> Option<Self> {
        let count = Some(places.len()).filter(|&count| count <= MAX_PLACES)?;
        let steps_from = |from: usize| -> Vec<Cost> {
            places.iter().map(|&to| problem.cost(from, to) + problem.services[to]).collect()
        };
        let steps: Vec<Vec<Cost>> = places.iter().map(|&from| steps_from(from)).collect();
        let mut table = vec![[(UNREACHABLE, 0); MAX_PLACES]; 1 << count];
        for (first, cost) in steps_from(problem.depot).into_iter().enumerate() {
            table[1 << first][first].0 = cost.min(UNREACHABLE);
        }
        for set in 1..table.len() {
            for last in members(set) {
                for next in members(!set & (table.len() - 1)) {
                    let way = (table[set][last].0 + steps[last][next], last);
                    let known = &mut table[set | 1 << next][next];
                    *known = way.min(*known);
                }
            }
        }
        let to_end = places.iter().map(|&place| problem.cost_to_end(place)).collect();
        Some(Self { problem, places, table, to_end })
    }

    /// The cheapest route through all the places, unless there is none.
    pub fn through_all(&self) -> Option<Vec<usize>> {
        let all = self.table.len() - 1;
        (self.finish(all).0 < UNREACHABLE).then(|| self.route(all))
    }

    /// The most profitable route within the budget that has every must-visit; then the cheapest.
    pub fn best_within(&self, budget: Cost) -> Option<Vec<usize>> {
        let must_bits =
            self.problem.musts.iter().map(|must| self.places.iter().position(|p| p == must));
        let musts: usize = must_bits.map(|bit| Some(1 << bit?)).sum::<Option<usize>>()?;
        let profit =
            |set| members(set).map(|bit| self.problem.profits[self.places[bit]]).sum::<Profit>();
        let sets = (0..self.table.len()).filter(|set| set & musts == musts);
        let feasible =
            sets.map(|set| (set, self.finish(set).0)).filter(|&(_, cost)| cost <= budget);
        let (best, _) = feasible.min_by_key(|&(set, cost)| (Reverse(profit(set)), cost))?;
        Some(self.route(best))
    }

    /// The cost of a subset's whole tour, and its last place.
    fn finish(&self, set: usize) -> (Cost, usize) {
        let ways = members(set).map(|last| (self.table[set][last].0 + self.to_end[last], last));
        ways.min().unwrap_or_else(|| (self.problem.cost_to_end(self.problem.depot), 0))
    }

    fn route(&self, mut set: usize) -> Vec<usize> {
        let (mut route, mut last) = (Vec::new(), self.finish(set).1);
        while set != 0 {
            route.push(self.places[last]);
            (set, last) = (set & !(1 << last), self.table[set][last].1);
        }
        route.reverse();
        route
    }
}

fn members(set: usize) -> impl Iterator<Item = usize> {
    (0..MAX_PLACES).filter(move |bit| set >> bit & 1 == 1)
}
