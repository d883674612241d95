//! Proposes roads between places that lie next to each other.

use std::collections::{BTreeMap, HashSet};

use super::{Network, NodeId, Point, Space};

/// A triangle's side goes where the way round by the other two is at most this much longer.
const NEEDLESS_SHORTCUT: f64 = 1.2;

/// The Delaunay graph, without the long sides of its flat triangles and the roads that exist.
/// Each side that goes has two shorter ones in its place, so the places stay connected.
pub fn propose_roads(network: &Network, places: &[NodeId]) -> Vec<(NodeId, NodeId)> {
    let places: Vec<(NodeId, Point)> =
        places.iter().filter_map(|&id| Some((id, network.position(id)?))).collect();
    let latitude = places.iter().map(|(_, at)| at.y).sum::<f64>() / places.len().max(1) as f64;
    let narrowing =
        if network.space == Space::Geographic { latitude.to_radians().cos() } else { 1.0 };
    let points: Vec<_> =
        places.iter().map(|(_, at)| delaunator::Point { x: at.x * narrowing, y: at.y }).collect();
    let mesh = delaunator::triangulate(&points);
    let apart = |a: usize, b: usize| network.space.distance(places[a].1, places[b].1);
    let mut sides = BTreeMap::new();
    for corners in mesh.triangles.chunks(3) {
        for [a, b, via] in
            [[0, 1, 2], [1, 2, 0], [2, 0, 1]].map(|order| order.map(|corner| corners[corner]))
        {
            let is_longest = apart(a, b) > apart(a, via).max(apart(via, b));
            let is_needless =
                is_longest && apart(a, via) + apart(via, b) <= NEEDLESS_SHORTCUT * apart(a, b);
            *sides.entry((a.min(b), a.max(b))).or_insert(true) &= !is_needless;
        }
    }
    // Places in a row have no triangles, and come in order as the hull.
    if mesh.triangles.is_empty() {
        sides.extend(
            mesh.hull.windows(2).map(|pair| ((pair[0].min(pair[1]), pair[0].max(pair[1])), true)),
        );
    }
    // Of places at one spot, only one is in the mesh.
    let mut first_at = BTreeMap::new();
    for (index, (_, at)) in places.iter().enumerate() {
        let first = *first_at.entry((at.x.to_bits(), at.y.to_bits())).or_insert(index);
        sides.extend((first != index).then_some(((first, index), true)));
    }
    let existing: HashSet<_> = network
        .roads
        .values()
        .flat_map(|road| [(road.from, road.to), (road.to, road.from)])
        .collect();
    let kept =
        sides.into_iter().filter(|(_, kept)| *kept).map(|((a, b), _)| (places[a].0, places[b].0));
    kept.filter(|pair| !existing.contains(pair)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::project;

    fn proposed(points: &[(f64, f64)], roads: &[(u64, u64, f64)]) -> Vec<(u64, u64)> {
        let mut network = project(&vec![1.0; points.len()], roads).network;
        (1..).zip(points).for_each(|(id, &at)| network.move_node(NodeId(id), at.into()));
        let places: Vec<NodeId> = network.places.keys().copied().collect();
        propose_roads(&network, &places).into_iter().map(|(a, b)| (a.0, b.0)).collect()
    }

    #[test]
    fn a_flat_triangle_loses_its_long_side_and_an_existing_road_is_not_doubled() {
        assert_eq!(proposed(&[(0.0, 0.0), (5.0, 1.0), (10.0, 0.0)], &[]), [(1, 2), (2, 3)]);
        assert_eq!(
            proposed(&[(0.0, 0.0), (5.0, 8.0), (10.0, 0.0)], &[(2, 1, 9.0)]),
            [(1, 3), (2, 3)]
        );
    }

    #[test]
    fn places_in_a_row_or_at_one_spot_are_still_joined() {
        assert_eq!(proposed(&[(0.0, 0.0), (9.0, 0.0), (4.0, 0.0)], &[]), [(1, 3), (2, 3)]);
        assert_eq!(proposed(&[(1.0, 1.0), (1.0, 1.0)], &[]), [(1, 2)]);
        assert_eq!(proposed(&[], &[]), []);
    }
}
