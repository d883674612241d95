//! A bound for any size: each stop costs at least its stop time and the way to its nearest neighbour.

use crate::routing::{Cost, Problem, Profit};
use crate::signal::Signal;

/// Fills the budget with the best places for that cost, and a share of the first that does not fit.
pub fn knapsack(problem: &Problem, places: &[usize], budget: Cost) -> Profit {
    let all: Vec<usize> = places.iter().copied().chain(problem.end).collect();
    let nearest = problem.distances.nearest(&all, 4, &Signal::default());
    let onward = |(&place, others): (&usize, &Vec<usize>)| {
        others.iter().map(|&other| problem.cost(place, all[other])).min().unwrap_or(0).min(budget)
    };
    let legs: Vec<Cost> = places.iter().zip(&nearest).map(onward).collect();
    // Where the tour may end anywhere, its last stop has no way onward.
    let free_leg = legs.iter().copied().max().filter(|_| problem.end.is_none()).unwrap_or(0);
    let item = |(&place, leg): (&usize, Cost)| {
        (i128::from(problem.profits[place]), i128::from(leg + problem.services[place]))
    };
    let mut items: Vec<(i128, i128)> =
        places.iter().zip(legs).map(item).filter(|item| item.0 > 0).collect();
    items.sort_by(|a, b| (b.0 * a.1).cmp(&(a.0 * b.1)));
    let (mut room, mut total) = (i128::from(budget + free_leg), 0);
    for (profit, cost) in items {
        total += if cost <= room { profit } else { profit * room / cost };
        room = (room - cost).max(0);
    }
    problem.base_profit() + total as Profit
}
