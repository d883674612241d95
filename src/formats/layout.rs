//! Makes up positions for a network that came without any, so that drawn distances resemble real
//! ones: stress minimised by stochastic descent (Zheng, Pawar and Goodman, 2018).

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use crate::model::{Measure, Point, Project, units};
use crate::routing::{CostScale, Dijkstra, Graph, UNREACHABLE};
use crate::solver::Rng;

/// Each node is held against at most this many others, and against its neighbours.
const PIVOTS: usize = 60;
const ROUNDS: i32 = 40;

pub fn arrange(project: &mut Project) {
    let mut open = project.clone();
    for road in project.network.roads.values().filter(|road| road.one_way || road.closed) {
        let road = &mut open.network.roads[&road.id];
        (road.one_way, road.closed) = (false, false);
    }
    let scale = CostScale::new(&open, Measure::Distance);
    let graph = Graph::without_turns(&open, scale);
    let count = graph.ids.len();
    // Each spring is a node, the node that it is held against, and their distance.
    let mut springs = Vec::new();
    for pivot in (0..count).step_by(count.div_ceil(PIVOTS).max(1)) {
        let by_road = Dijkstra::all(&graph.forward, pivot);
        for node in (0..count).filter(|&node| node != pivot) {
            let direct = open
                .network
                .direct
                .as_ref()
                .and_then(|_| open.network.direct_distance(graph.ids[pivot], graph.ids[node]));
            springs.push((
                node,
                pivot,
                direct.or((by_road[node] < UNREACHABLE).then(|| scale.amount(by_road[node]))),
            ));
        }
    }
    for node in 0..count {
        springs.extend(
            graph.forward.of(node).iter().map(|arc| (node, arc.head, Some(scale.amount(arc.cost)))),
        );
    }
    for (&id, at) in graph.ids.iter().zip(relax(count, springs)) {
        project.network.move_node(id, Point::new(units::round(at.x, 3), units::round(at.y, 3)));
    }
}

/// Nodes that no road joins are kept as far apart as the farthest that one does.
fn relax(count: usize, mut springs: Vec<(usize, usize, Option<f64>)>) -> Vec<Point> {
    let widest = springs
        .iter()
        .filter_map(|spring| spring.2)
        .fold(1.0, f64::max)
        .min(units::MAX_AMOUNT / 10.0);
    let rng = &mut Rng::seed_from_u64(1);
    let mut points: Vec<Point> = (0..count)
        .map(|_| Point::new(rng.random::<f64>() * widest, rng.random::<f64>() * widest))
        .collect();
    springs.shuffle(rng);
    for round in 0..ROUNDS {
        let step = widest.powi(2) * 0.77f64.powi(round);
        for &(node, anchor, length) in &springs {
            let wanted = length.unwrap_or(widest).clamp(widest / 200.0, widest);
            let (a, b) = (points[node], points[anchor]);
            let drawn = (a.x - b.x).hypot(a.y - b.y).max(1e-9);
            points[node] = a.toward(b, (step / wanted.powi(2)).min(1.0) * (drawn - wanted) / drawn);
        }
    }
    points
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::project;

    #[test]
    fn a_right_triangle_is_drawn_to_scale() {
        let mut project = project(&[1.0; 3], &[(1, 2, 30.0), (2, 3, 40.0), (1, 3, 50.0)]);
        arrange(&mut project);
        let network = &project.network;
        for road in network.roads.values() {
            assert!(
                (network.space.line_length(&network.line(road)) - network.length(road)).abs() < 1.0
            );
        }
    }
}
