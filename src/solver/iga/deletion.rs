//! The deletion mutations.

use super::{Counts, Individual, PlaceGraph};
use crate::routing::Cost;
use crate::solver::{Rng, below};

/// Mutation I: tries to delete each place that occurs more than once. Counts the profit too.
pub fn delete_repeats(
    graph: &PlaceGraph,
    individual: &mut Individual,
    counts: &mut Counts,
    limit: Cost,
) {
    if individual.is_settled {
        return;
    }
    counts.count(graph, individual);
    let mut deleted = 0;
    for index in 0..counts.list_repeats(&individual.places) {
        let position = counts.positions[index] - deleted;
        let place = individual.places[position];
        if counts[place] > 1 && delete(graph, individual, limit, position) {
            counts[place] -= 1;
            deleted += 1;
        }
    }
    counts.clear(individual);
    individual.is_settled = deleted == 0;
}

/// Mutation II: tries to delete one place, drawn at random.
pub fn delete_random(graph: &PlaceGraph, individual: &mut Individual, limit: Cost, rng: &mut Rng) {
    let inner = individual.places.len() - 2;
    if inner == 0 {
        return;
    }
    let position = 1 + below(rng, inner);
    let place = individual.places[position];
    if delete(graph, individual, limit, position) && !individual.places.contains(&place) {
        individual.profit -= graph.profit(place);
    }
}

/// Needs a road between the places on either side, and room for it in the budget.
#[inline(always)]
fn delete(graph: &PlaceGraph, individual: &mut Individual, limit: Cost, position: usize) -> bool {
    let Individual { places, legs, length, is_settled, .. } = individual;
    let bypass = graph.cost(places[position - 1], places[position + 1]);
    let changed = *length + bypass - legs[position] - legs[position + 1];
    if changed > limit {
        return false;
    }
    places.remove(position);
    legs.remove(position);
    legs[position] = bypass;
    *length = changed;
    *is_settled = false;
    true
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::iga::tests::{KM, individual, with_wheel};
    use crate::testing::rng;

    fn without_repeats(places: &[u32], km: Cost) -> Vec<u32> {
        with_wheel(|graph| {
            let mut individual = individual(graph, places);
            delete_repeats(graph, &mut individual, &mut Counts::new(graph), km * KM);
            individual.places
        })
    }

    #[test]
    fn one_appearance_of_each_place_stays() {
        assert_eq!(without_repeats(&[1, 2, 1], 99), [0, 2, 1, 0]);
    }

    #[test]
    fn the_depot_in_the_middle_is_a_repeat_that_needs_a_road_round_it() {
        assert_eq!(without_repeats(&[1, 0, 2], 99), [0, 1, 2, 0]);
        assert_eq!(without_repeats(&[1, 0, 3], 99), [0, 1, 0, 3, 0]);
    }

    #[test]
    fn a_longer_bypass_is_taken_only_within_the_budget() {
        // The road from 4 to 1 is 30 km, against 20 through the depot.
        assert_eq!(without_repeats(&[4, 0, 1], 49), [0, 4, 0, 1, 0]);
        assert_eq!(without_repeats(&[4, 0, 1], 50), [0, 4, 1, 0]);
    }

    #[test]
    fn a_random_deletion_loses_the_profit_but_never_the_turning_point() {
        with_wheel(|graph| {
            let mut tour = individual(graph, &[1, 2]);
            let rng = &mut rng(1);
            (0..5).for_each(|_| delete_random(graph, &mut tour, 99 * KM, rng));
            assert_eq!((tour.places.len(), tour.length), (3, 20 * KM));
            assert_eq!(tour.profit, 1 + graph.profit(tour.places[1]));
        });
    }
}
