//! The time and the length of the best way between each two places.

use rayon::prelude::*;

use super::cells::Router;
use super::{CostScale, Dijkstra, Graph, MapFault};
use crate::model::{Measure, NodeId, Project, VisitRule};
use crate::signal::{Cancelled, Signal};

/// `rows[i][j]` leads from `places[i]` to `places[j]`, and is `None` where there is no way.
pub struct WayTable {
    pub places: Vec<NodeId>,
    pub rows: Vec<Vec<Option<Way>>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Way {
    pub minutes: f64,
    pub length: f64,
}

impl WayTable {
    /// Its entries then take 600 MB.
    pub const MAX_PLACES: usize = 5000;

    /// The best way is the one that uses the least of `measure`, with no stop on it.
    pub fn new(project: &Project, measure: Measure, signal: &Signal) -> Result<Self, MapFault> {
        let mut router = None;
        if project.network.street_map.is_some() {
            router = Some(Router::new(project, CostScale::new(project, measure), None, signal)?);
        }
        Self::by(project, measure, router.as_ref(), signal)
    }

    /// With the router, if the project is on a street map.
    pub(super) fn by(
        project: &Project,
        measure: Measure,
        router: Option<&Router>,
        signal: &Signal,
    ) -> Result<Self, MapFault> {
        let places: Vec<NodeId> = project.network.places.keys().copied().collect();
        let rows = if let Some(router) = router {
            rows_on_map(project, router, places.len())
        } else if project.network.metric().is_some() {
            direct_rows(project, &places, signal)?
        } else {
            rows_by_road(project, measure, signal)?
        };
        Ok(Self { rows, places })
    }
}

type Rows = Vec<Vec<Option<Way>>>;

fn rows_on_map(project: &Project, router: &Router, count: usize) -> Rows {
    let with_slack = |way: Way| Way { minutes: project.rules.with_slack(way.minutes), ..way };
    let row = |from| (0..count).map(|to| router.way(from, to).map(with_slack)).collect();
    (0..count).map(row).collect()
}

fn direct_rows(project: &Project, places: &[NodeId], signal: &Signal) -> Result<Rows, Cancelled> {
    let row = |&from: &NodeId| {
        signal.go_on()?;
        Ok(places.iter().map(|&to| direct(project, from, to)).collect())
    };
    places.par_iter().map(row).collect()
}

fn rows_by_road(project: &Project, measure: Measure, signal: &Signal) -> Result<Rows, Cancelled> {
    let graph = Graph::new(project, CostScale::new(project, measure));
    let steps: Vec<_> = (0..graph.ids.len()).map(|node| steps(project, &graph, node)).collect();
    let row = |from| {
        signal.go_on()?;
        Ok(by_road(&graph, &steps, from))
    };
    (0..graph.place_count).into_par_iter().map(row).collect()
}

fn direct(project: &Project, from: NodeId, to: NodeId) -> Option<Way> {
    if from == to {
        return Some(Way::default());
    }
    if [from, to].iter().any(|id| project.network.places[id].visit == VisitRule::Avoid) {
        return None;
    }
    let length = project.network.direct_distance(from, to)?;
    Some(Way { minutes: project.direct_minutes(from, to, length), length })
}

/// What each arc from the node takes.
fn steps(project: &Project, graph: &Graph, node: usize) -> Vec<Way> {
    let network = &project.network;
    // Only in a graph of turns do all arcs into a node come by one road.
    let came_by = if graph.has_turns { graph.backward.of(node).first() } else { None };
    let mut steps = Vec::new();
    for arc in graph.forward.of(node) {
        let mut step = Way::default();
        let is_stopping = graph.has_turns && arc.head < graph.stop(graph.place_count);
        if !is_stopping {
            let road = &network.roads[&arc.road];
            let turn = came_by.map_or(0.0, |before| {
                network.turn_minutes(&network.roads[&before.road], graph.ids[node], road)
            });
            step.minutes = project.minutes(road) + project.rules.with_slack(turn);
            step.length = network.length(road);
        }
        steps.push(step);
    }
    steps
}

fn by_road(graph: &Graph, steps: &[Vec<Way>], from: usize) -> Vec<Option<Way>> {
    let mut search = Dijkstra::new(graph.ids.len());
    let mut ways: Vec<Option<Way>> = vec![None; graph.ids.len()];
    let stops = graph.stop(0)..graph.stop(graph.place_count);
    let mut missing = stops.len();
    search.start([from]);
    ways[from] = Some(Way::default());
    while let Some((node, cost)) = search.settle() {
        missing -= usize::from(stops.contains(&node));
        if missing == 0 {
            break;
        }
        let Some(so_far) = ways[node] else { break };
        for (arc, step) in graph.forward.of(node).iter().zip(&steps[node]) {
            if cost + arc.cost < search.cost(arc.head) {
                search.offer(arc.head, cost + arc.cost, node);
                ways[arc.head] = Some(Way {
                    minutes: so_far.minutes + step.minutes,
                    length: so_far.length + step.length,
                });
            }
        }
    }
    ways[stops].to_vec()
}
