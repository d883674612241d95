//! The insertion mutation.

use super::{Individual, PlaceGraph, Visits};
use crate::routing::Cost;
use crate::solver::{Rng, below};

pub fn insert_random(
    graph: &PlaceGraph,
    individual: &mut Individual,
    visits: &mut Visits,
    limit: Cost,
    rng: &mut Rng,
) {
    let position = 1 + below(rng, individual.places.len() - 1);
    insert(graph, individual, visits, limit, position);
}

/// Puts the most profitable new place that fits before `position`; of equals, the nearest.
fn insert(
    graph: &PlaceGraph,
    individual: &mut Individual,
    visits: &mut Visits,
    limit: Cost,
    position: usize,
) {
    let Individual { places, legs, length, profit } = individual;
    let (from, to) = (places[position - 1], places[position]);
    let room = limit - *length + legs[position];
    let detour = |place: u32| graph.cost(from, place) + graph.cost(place, to);
    let mut fitting = graph
        .neighbours(from)
        .iter()
        .copied()
        .filter(|&place| (detour(place) <= room) & (visits[place] == 0));
    let Some(first) = fitting.next() else { return };
    let equals = fitting.take_while(|&place| graph.profit(place) == graph.profit(first));
    let place =
        equals.fold(first, |best, place| std::cmp::min_by_key(best, place, |&place| detour(place)));
    let (arriving, leaving) = (graph.cost(from, place), graph.cost(place, to));
    *length += arriving + leaving - std::mem::replace(&mut legs[position], leaving);
    legs.insert(position, arriving);
    places.insert(position, place);
    visits[place] = 1;
    *profit += graph.profit(place);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::iga::tests::{KM, individual, with_wheel};

    fn inserted_first(places: &[u32], km: Cost) -> (Vec<u32>, i64, Cost) {
        with_wheel(|graph| {
            let (mut tour, mut visits) = individual(graph, places);
            insert(graph, &mut tour, &mut visits, km * KM, 1);
            (tour.places, tour.profit, tour.length / KM)
        })
    }

    #[test]
    fn the_most_profitable_place_that_fits_is_inserted() {
        assert_eq!(inserted_first(&[2], 25), (vec![0, 3, 2, 0], 9, 25));
        assert_eq!(inserted_first(&[2], 24), (vec![0, 1, 2, 0], 6, 24));
        assert_eq!(inserted_first(&[2], 23), (vec![0, 2, 0], 4, 20));
    }

    #[test]
    fn of_equal_profits_the_smaller_detour_wins() {
        // Places 2 and 4 both earn 3, and lie 4 and 30 km from place 1.
        assert_eq!(inserted_first(&[1], 99).0, [0, 2, 1, 0]);
    }

    #[test]
    fn a_place_already_in_the_tour_is_not_inserted() {
        assert_eq!(inserted_first(&[2, 3], 99).0, [0, 1, 2, 3, 0]);
    }
}
