//! The graph of a network where it matters how one comes to a node.

mod lanes;

pub use self::lanes::{Lane, Lanes, Stage, State, States};
use super::graph::RoadArc;
use super::{Cost, CostScale, Graph};
use crate::model::{Measure, NodeId, Project, RoadId};

/// Its nodes are each place as it is left, each place as it is stopped at, and then the states.
pub(super) fn graph(project: &Project, scale: CostScale) -> Graph {
    let network = &project.network;
    let lanes = Lanes::new(network);
    let costs: Vec<Cost> = lanes.all.iter().map(|lane| scale.road(project, lane.road)).collect();
    let places: Vec<NodeId> = network.places.keys().copied().collect();
    let stop = |place: usize| RoadArc { head: places.len() + place, cost: 0, road: RoadId(0) };
    let mut states = States::new(2 * places.len());
    let mut arcs = Vec::new();
    for (place, &id) in places.iter().enumerate() {
        arcs.push((place, stop(place)));
        for first in lanes.setting_out(id) {
            let road = lanes.all[first.lane].road.id;
            let cost = costs[first.lane];
            arcs.push((place, RoadArc { head: states.number(first), cost, road }));
        }
    }
    let mut ids = [&places[..], &places[..]].concat();
    // Each state that is met becomes the next node, and may lead to new ones.
    while let Some(state) = states.met.get(ids.len() - states.first).cloned() {
        let tail = ids.len();
        let came_by = &lanes.all[state.lane];
        ids.push(came_by.head);
        if let Ok(place) = places.binary_search(&came_by.head) {
            arcs.push((tail, stop(place)));
        }
        for next in lanes.onward(&state) {
            let road = lanes.all[next.lane].road;
            let mut cost = costs[next.lane];
            if scale.measure() == Measure::Time {
                cost += scale.driving(network.turn_minutes(came_by.road, came_by.head, road));
            }
            arcs.push((tail, RoadArc { head: states.number(next), cost, road: road.id }));
        }
    }
    Graph::of_turns(ids, places.len(), arcs)
}

#[cfg(test)]
mod tests;
