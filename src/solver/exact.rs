//! Held and Karp's dynamic programme: the cheapest order of every subset of a few places.

use std::cmp::Reverse;

use crate::routing::{Cost, Problem, Profit, UNREACHABLE};

/// About 600,000 steps.
pub const MAX_PLACES: usize = 12;

pub struct Subsets<'a> {
    problem: &'a Problem,
    places: &'a [usize],
    /// By subset and last place. A subset has a bit for each position in `places`.
    table: Vec<[Way; MAX_PLACES]>,
    to_end: Vec<Cost>,
    without_stops: Cost,
}

/// The cheapest way from the depot to somewhere.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    cost: Cost,
    /// The position of the place before.
    by: usize,
}

impl<'a> Subsets<'a> {
    /// `None` where there are too many places.
    pub fn new(problem: &'a Problem, places: &'a [usize]) -> Option<Self> {
        Self::with_legs(problem, places, |from, to| problem.cost(from, to))
    }

    /// At the costs that `leg` gives between two places.
    pub fn with_legs(
        problem: &'a Problem,
        places: &'a [usize],
        leg: impl Fn(usize, usize) -> Cost,
    ) -> Option<Self> {
        if places.len() > MAX_PLACES {
            return None;
        }
        let steps_from = |from: usize| -> Vec<Cost> {
            places.iter().map(|&to| leg(from, to) + problem.services[to]).collect()
        };
        let steps: Vec<Vec<Cost>> = places.iter().map(|&from| steps_from(from)).collect();
        let mut table = vec![[Way { cost: UNREACHABLE, by: 0 }; MAX_PLACES]; 1 << places.len()];
        for (first, cost) in steps_from(problem.depot).into_iter().enumerate() {
            table[1 << first][first].cost = cost.min(UNREACHABLE);
        }
        let all = table.len() - 1;
        for set in 1..=all {
            for last in members(set) {
                for next in members(all & !set) {
                    let way = Way { cost: table[set][last].cost + steps[last][next], by: last };
                    let known = &mut table[set | 1 << next][next];
                    *known = way.min(*known);
                }
            }
        }
        let last_leg = |from: usize| problem.end.map_or(0, |end| leg(from, end));
        let to_end = places.iter().map(|&place| last_leg(place)).collect();
        Some(Self { problem, places, table, to_end, without_stops: last_leg(problem.depot) })
    }

    /// About how many steps filling the table took.
    pub fn effort(&self) -> usize {
        self.table.len() * MAX_PLACES * self.places.len()
    }

    /// The cheapest route through all the places, unless there is none.
    pub fn through_all(&self) -> Option<Vec<usize>> {
        let all = self.table.len() - 1;
        (self.finish(all).cost < UNREACHABLE).then(|| self.route(all))
    }

    /// The most profitable route within the budget that has every must-visit; then the cheapest.
    pub fn best_within(&self, budget: Cost) -> Option<Vec<usize>> {
        let mut musts = 0;
        for must in &self.problem.musts {
            musts |= 1 << self.places.iter().position(|place| place == must)?;
        }
        let is_feasible = |&set: &usize| set & musts == musts && self.finish(set).cost <= budget;
        let feasible = (0..self.table.len()).filter(is_feasible);
        let best =
            feasible.min_by_key(|&set| (Reverse(self.profit(set)), self.finish(set).cost))?;
        Some(self.route(best))
    }

    fn profit(&self, set: usize) -> Profit {
        members(set).map(|member| self.problem.profits[self.places[member]]).sum()
    }

    /// The way to the end through the whole subset.
    fn finish(&self, set: usize) -> Way {
        let by =
            |last: usize| Way { cost: self.table[set][last].cost + self.to_end[last], by: last };
        members(set).map(by).min().unwrap_or(Way { cost: self.without_stops, by: 0 })
    }

    fn route(&self, mut set: usize) -> Vec<usize> {
        let mut route = Vec::new();
        let mut last = self.finish(set).by;
        while set != 0 {
            route.push(self.places[last]);
            let before = self.table[set][last].by;
            set &= !(1 << last);
            last = before;
        }
        route.reverse();
        route
    }
}

fn members(set: usize) -> impl Iterator<Item = usize> {
    (0..MAX_PLACES).filter(move |bit| set >> bit & 1 == 1)
}
