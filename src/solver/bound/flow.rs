//! Minimum cuts in the graph of an LP solution's edges.

use std::collections::VecDeque;

use super::model::Columns;

const TRICKLE: f64 = 1e-6;

/// If less than `needed` can flow from `source` to the depot: the smallest set around the source
/// that shows it, sorted.
pub fn bottleneck(
    support: &Columns,
    capacities: &[f64],
    source: usize,
    needed: f64,
) -> Option<Vec<usize>> {
    // Flow counts from an edge's smaller end to its larger.
    let (mut flows, mut total) = (vec![0.0; capacities.len()], 0.0);
    let way = |from: usize, to: usize| if from < to { 1.0 } else { -1.0 };
    while total < needed {
        let mut parents = vec![None; support.at.len()];
        parents[source] = Some((source, 0));
        let mut queue = VecDeque::from([source]);
        while let Some(node) = queue.pop_front().filter(|_| parents[0].is_none()) {
            for &(next, edge) in &support.at[node] {
                if parents[next].is_none()
                    && capacities[edge] - way(node, next) * flows[edge] > TRICKLE
                {
                    parents[next] = Some((node, edge));
                    queue.push_back(next);
                }
            }
        }
        if parents[0].is_none() {
            return Some((0..parents.len()).filter(|&node| parents[node].is_some()).collect());
        }
        let (mut path, mut node) = (Vec::new(), 0);
        while let Some((parent, edge)) = parents[node].filter(|_| node != source) {
            path.push((edge, way(parent, node)));
            node = parent;
        }
        let room = path
            .iter()
            .map(|&(edge, way)| capacities[edge] - way * flows[edge])
            .fold(f64::INFINITY, f64::min);
        path.iter().for_each(|&(edge, way)| flows[edge] += way * room);
        total += room;
    }
    None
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
