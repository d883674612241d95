//! Minimum cuts in the graph of an LP solution's edges.

use std::collections::VecDeque;

use super::model::Columns;

const DEPOT: usize = 0;
const TRICKLE: f64 = 1e-6;

/// How the search for a path came to a node.
#[derive(Clone, Copy)]
struct Arrival {
    from: usize,
    edge: usize,
}

/// If less than `needed` can flow from `source` to the depot: the smallest set around the source
/// that shows it, sorted.
pub fn bottleneck(
    support: &Columns,
    capacities: &[f64],
    source: usize,
    needed: f64,
) -> Option<Vec<usize>> {
    let mut flows = vec![0.0; capacities.len()];
    let mut total = 0.0;
    while total < needed {
        let room = |from, to, edge: usize| capacities[edge] - sign(from, to) * flows[edge];
        let arrivals = search(support, source, room);
        if arrivals[DEPOT].is_none() {
            return Some((0..arrivals.len()).filter(|&node| arrivals[node].is_some()).collect());
        }
        let mut path = Vec::new();
        let mut added = f64::INFINITY;
        let mut node = DEPOT;
        while node != source
            && let Some(Arrival { from, edge }) = arrivals[node]
        {
            path.push((edge, sign(from, node)));
            added = added.min(room(from, node, edge));
            node = from;
        }
        for (edge, sign) in path {
            flows[edge] += sign * added;
        }
        total += added;
    }
    None
}

/// Flow counts from an edge's smaller end to its larger.
fn sign(from: usize, to: usize) -> f64 {
    if from < to { 1.0 } else { -1.0 }
}

/// Breadth first over the edges with room, until the depot is reached.
fn search(
    support: &Columns,
    source: usize,
    room: impl Fn(usize, usize, usize) -> f64,
) -> Vec<Option<Arrival>> {
    let mut arrivals = vec![None; support.at.len()];
    arrivals[source] = Some(Arrival { from: source, edge: 0 });
    let mut queue = VecDeque::from([source]);
    while arrivals[DEPOT].is_none()
        && let Some(from) = queue.pop_front()
    {
        for &(next, edge) in &support.at[from] {
            if arrivals[next].is_none() && room(from, next, edge) > TRICKLE {
                arrivals[next] = Some(Arrival { from, edge });
                queue.push_back(next);
            }
        }
    }
    arrivals
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_narrowest_place_on_the_way_to_the_depot_is_found() {
        let support = Columns::new(4, vec![(0, 1), (1, 2), (1, 3), (2, 3)]);
        let capacities = [2.0, 0.5, 0.25, 1.0];
        assert_eq!(bottleneck(&support, &capacities, 3, 0.8), Some(vec![2, 3]));
        assert_eq!(bottleneck(&support, &capacities, 3, 0.7), None);
    }
}
