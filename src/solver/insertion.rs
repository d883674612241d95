//! A first order for any number of must-visits.

use crate::routing::{Cost, Problem};
use crate::signal::Signal;

/// Puts each must-visit where it adds least, at the costs that `leg` gives between two places.
/// Along one-way roads that finds an order if there is one.
pub fn insert_in_turn(
    problem: &Problem,
    leg: impl Fn(usize, usize) -> Cost,
    signal: &Signal,
) -> Vec<usize> {
    let to_end = |from: usize| problem.end.map_or(0, |end| leg(from, end));
    let mut route = Vec::new();
    let mut legs = vec![to_end(problem.depot)];
    for &place in &problem.musts {
        let around = |gap: usize| {
            let before = if gap == 0 { problem.depot } else { route[gap - 1] };
            let leaving = route.get(gap).map_or_else(|| to_end(place), |&to| leg(place, to));
            [leg(before, place), leaving]
        };
        let detour = |&gap: &usize| around(gap).iter().sum::<Cost>() - legs[gap];
        let first_gap = if signal.is_cancelled() { route.len() } else { 0 };
        let gap = (first_gap..legs.len()).min_by_key(detour).unwrap_or(0);
        legs.splice(gap..=gap, around(gap));
        route.insert(gap, place);
    }
    route
}
