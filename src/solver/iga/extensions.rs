//! What the paper names as future work: elitism, niching and a penalty function.

use std::collections::HashMap;

use super::Individual;
use crate::routing::{Cost, UNREACHABLE};

/// Under a penalty, the operators may pass the budget by a tenth.
pub fn loose_limit(budget: Cost) -> Cost {
    (budget + budget / 10).min(UNREACHABLE - 1)
}

/// The profit, which falls with the square of any excess length, so that excess does not pay.
pub fn penalised(individual: &Individual, budget: Cost) -> f64 {
    let profit = individual.profit as f64;
    if individual.length <= budget {
        return profit;
    }
    profit * (budget as f64 / individual.length as f64).powi(2)
}

/// Fitness sharing. Tours of one length and profit are in practice copies, and form a niche; each
/// further member of a niche costs all of them 1% of their fitness.
pub fn share_niches(population: &[Individual], fitness: &mut [f64]) {
    let mut crowds: HashMap<_, i32> = HashMap::with_capacity(population.len());
    for individual in population {
        *crowds.entry(individual.merit()).or_default() += 1;
    }
    for (individual, fitness) in population.iter().zip(fitness) {
        *fitness *= 0.99f64.powi(crowds[&individual.merit()] - 1);
    }
}

/// The best `count` parents take the places of the worst children.
pub fn keep_elite(parents: &[Individual], children: &mut [Individual], count: usize, budget: Cost) {
    if count == 0 {
        return;
    }
    let ranked = |group: &[Individual]| {
        let mut order: Vec<usize> = (0..group.len()).collect();
        order.sort_by_key(|&index| (group[index].length <= budget, group[index].merit()));
        order
    };
    let worst_children = ranked(children).into_iter();
    let best_parents = ranked(parents).into_iter().rev();
    for (worst, best) in worst_children.zip(best_parents).take(count) {
        children[worst].copy(&parents[best]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tour(profit: i64, length: Cost) -> Individual {
        Individual { places: vec![], legs: vec![], length, profit, is_settled: false }
    }

    #[test]
    fn only_excess_is_penalised() {
        assert_eq!((penalised(&tour(100, 80), 80), penalised(&tour(100, 160), 80)), (100.0, 25.0));
    }

    #[test]
    fn copies_share_their_fitness() {
        let mut fitness = [100.0; 3];
        share_niches(&[tour(100, 7), tour(100, 8), tour(100, 7)], &mut fitness);
        assert_eq!(fitness, [99.0, 100.0, 99.0]);
    }

    #[test]
    fn the_best_feasible_parent_replaces_the_worst_child() {
        let mut children = [tour(5, 1), tour(2, 1), tour(6, 1)];
        keep_elite(&[tour(7, 1), tour(99, 11), tour(8, 1)], &mut children, 1, 10);
        assert_eq!(children.map(|child| child.profit), [5, 8, 6]);
    }
}
