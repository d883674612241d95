//! The insertion mutation.

use super::{Counts, Individual, PlaceGraph};
use crate::routing::Cost;
use crate::solver::{Rng, below};

pub fn insert_random(
    graph: &PlaceGraph,
    individual: &mut Individual,
    counts: &mut Counts,
    limit: Cost,
    rng: &mut Rng,
) {
    let position = 1 + below(rng, individual.places.len() - 1);
    insert(graph, individual, counts, limit, position);
}

/// Puts the most profitable new place that fits before `position`; of equals, the nearest.
fn insert(
    graph: &PlaceGraph,
    individual: &mut Individual,
    counts: &mut Counts,
    limit: Cost,
    position: usize,
) {
    let (from, to) = (individual.places[position - 1], individual.places[position]);
    let room = limit - individual.length + individual.legs[position];
    let detour = |place: u32| graph.cost(from, place) + graph.cost(place, to);
    let mut fitting =
        graph.neighbours(from).iter().copied().filter(|&place| detour(place) <= room).peekable();
    // Mostly nothing fits, and then nothing need be counted.
    if fitting.peek().is_none() {
        return;
    }
    counts.count(graph, individual);
    // Neighbours come by falling profit, so the first new one and its equals earn the most.
    let mut new = fitting.filter(|&place| counts[place] == 0);
    let best = new.next().map(|first| {
        let equals = new.take_while(|&place| graph.profit(place) == graph.profit(first));
        equals.fold(first, |best, place| std::cmp::min_by_key(best, place, |&place| detour(place)))
    });
    counts.clear(individual);
    let Some(place) = best else { return };
    let Individual { places, legs, length, profit, is_settled } = individual;
    let arriving = graph.cost(from, place);
    let leaving = graph.cost(place, to);
    *length += arriving + leaving - legs[position];
    legs[position] = leaving;
    legs.insert(position, arriving);
    places.insert(position, place);
    *is_settled = false;
    *profit += graph.profit(place);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::iga::tests::{KM, individual, with_wheel};

    fn inserted_first(places: &[u32], km: Cost) -> (Vec<u32>, i64, Cost) {
        with_wheel(|graph| {
            let mut tour = individual(graph, places);
            insert(graph, &mut tour, &mut Counts::new(graph), km * KM, 1);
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
