//! A bound for any size: each stop costs at least its stop time and the way to its nearest
//! neighbour.

use crate::routing::{Cost, Problem, Profit};
use crate::signal::Signal;

/// Wide enough for a profit times a cost.
struct Item {
    profit: i128,
    cost: i128,
}

/// Fills the budget with the best places for that cost, and a share of the first that does not fit.
pub fn knapsack(problem: &Problem, places: &[usize], budget: Cost) -> Profit {
    let all: Vec<usize> = places.iter().copied().chain(problem.end).collect();
    let nearest = problem.distances.nearest(&all, 4, &Signal::default());
    let mut items = Vec::new();
    let mut longest_leg = 0;
    for (&place, others) in places.iter().zip(&nearest) {
        let onward = others.iter().map(|&other| problem.cost(place, all[other]));
        let leg = onward.min().unwrap_or(0).min(budget);
        longest_leg = longest_leg.max(leg);
        if problem.profits[place] > 0 {
            let cost = leg + problem.services[place];
            items.push(Item { profit: problem.profits[place].into(), cost: cost.into() });
        }
    }
    items.sort_by(|a, b| (b.profit * a.cost).cmp(&(a.profit * b.cost)));
    // Where the tour may end anywhere, its last stop has no way onward.
    let free_leg = if problem.end.is_none() { longest_leg } else { 0 };
    let mut room = i128::from(budget + free_leg);
    let mut total = 0;
    for Item { profit, cost } in items {
        total += if cost <= room { profit } else { profit * room / cost };
        room = (room - cost).max(0);
    }
    problem.base_profit() + total as Profit
}
