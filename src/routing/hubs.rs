//! Road distances between any two places without a table of all pairs: each place lists the hubs
//! above it in the hierarchy, and a shortest path passes a hub that both ends list.

use rayon::prelude::*;

use super::hierarchy::{Hierarchy, Links};
use super::travel::Direction;
use super::{Cost, Dijkstra, Graph, UNREACHABLE};
use crate::signal::{Cancelled, Signal};

pub struct Hubs {
    leaving: Vec<Label>,
    /// `None` where it would equal `leaving`.
    arriving: Option<Vec<Label>>,
}

/// Hubs by rising number, and the cost of each.
struct Label {
    hubs: Box<[u32]>,
    costs: Box<[Cost]>,
}

impl Hubs {
    pub fn new(graph: &Graph, signal: &Signal) -> Result<Self, Cancelled> {
        let Hierarchy { outgoing, incoming } = &Hierarchy::new(graph, signal)?;
        let labels = |up: &Links, down: &Links, direction| -> Result<Vec<Label>, Cancelled> {
            let places = (0..graph.place_count).into_par_iter().with_min_len(256);
            let climb = |search: &mut Dijkstra, place| {
                signal.go_on()?;
                Ok(Label::new(search, graph.origin(place, direction), up, down))
            };
            places.map_init(|| Dijkstra::new(up.len()), climb).collect()
        };
        let arriving = if graph.symmetric {
            None
        } else {
            Some(labels(incoming, outgoing, Direction::Inward)?)
        };
        Ok(Self { leaving: labels(outgoing, incoming, Direction::Outward)?, arriving })
    }

    pub fn cost(&self, from: usize, to: usize) -> Cost {
        let out = &self.leaving[from];
        let back = &self.arriving.as_ref().unwrap_or(&self.leaving)[to];
        let mut least = UNREACHABLE;
        let (mut i, mut j) = (0, 0);
        while i < out.hubs.len() && j < back.hubs.len() {
            let (a, b) = (out.hubs[i], back.hubs[j]);
            if a == b {
                least = least.min(out.costs[i] + back.costs[j]);
            }
            i += usize::from(a <= b);
            j += usize::from(b <= a);
        }
        least
    }
}

impl Label {
    fn new(search: &mut Dijkstra, place: usize, up: &Links, down: &Links) -> Self {
        let mut found = Vec::new();
        search.start([place]);
        while let Some((node, cost)) = search.settle() {
            // A node that is cheaper to reach from above lies on no shortest path that only climbs.
            if down[node].iter().any(|&(above, step)| search.cost(above as usize) + step < cost) {
                continue;
            }
            found.push((node as u32, cost));
            for &(above, step) in &up[node] {
                search.offer(above as usize, cost + step, node);
            }
        }
        found.sort_unstable();
        let (hubs, costs): (Vec<_>, Vec<_>) = found.into_iter().unzip();
        Self { hubs: hubs.into(), costs: costs.into() }
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::model::{Measure, Project};
    use crate::routing::scale::CostScale;
    use crate::testing::{add_road_rules, project, random_project, rng};

    fn assert_equals_dijkstra(project: &Project) {
        let graph = Graph::new(project, CostScale::new(project, Measure::Time));
        let hubs = Hubs::new(&graph, &Signal::default()).unwrap();
        for from in 0..graph.place_count {
            let by_hubs: Vec<Cost> = (0..graph.place_count).map(|to| hubs.cost(from, to)).collect();
            assert_eq!(by_hubs, Dijkstra::all(&graph.forward, from)[..graph.place_count]);
        }
    }

    #[test]
    fn hubs_give_the_distances_of_a_plain_search() {
        for seed in 0..200 {
            let rng = &mut rng(seed);
            let mut project = random_project(rng, 60);
            add_road_rules(rng, &mut project);
            assert_equals_dijkstra(&project);
        }
    }

    #[test]
    fn a_core_too_dense_to_contract_is_still_exact() {
        let rng = &mut rng(1);
        let pairs =
            (1..=70).flat_map(|a| (1..a).map(move |b| (a, b))).chain((71..90).map(|a| (a, a - 25)));
        let roads: Vec<_> =
            pairs.map(|(a, b)| (a, b, f64::from(rng.random_range(1..99)))).collect();
        assert_equals_dijkstra(&project(&[1.0; 89], &roads));
    }
}
