//! The roads that may be driven, as arrays.

use std::collections::{HashMap, HashSet};

use super::scale::CostScale;
use super::travel::Direction;
use super::{Cost, turns};
use crate::model::{NodeId, Project, RoadId, VisitRule};

/// Nodes are numbered with the places first, so a place has the same index everywhere.
#[derive(Debug, PartialEq)]
pub struct Graph {
    pub ids: Vec<NodeId>,
    pub place_count: usize,
    pub forward: Arcs,
    /// Each arc of `forward`, turned round.
    pub backward: Arcs,
    /// Every road costs the same both ways.
    pub symmetric: bool,
    /// Its nodes are those of [`turns`]: a place is left at one, and stopped at in another.
    pub has_turns: bool,
}

/// For each node its arcs, by rising head. Of parallel roads only the cheapest is kept.
#[derive(Debug, PartialEq)]
pub struct Arcs {
    starts: Vec<usize>,
    arcs: Vec<RoadArc>,
}

/// A road in one direction.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct RoadArc {
    pub head: usize,
    pub cost: Cost,
    pub road: RoadId,
}

impl Graph {
    pub fn new(project: &Project, scale: CostScale) -> Self {
        if project.network.has_turn_rules() {
            turns::graph(project, scale)
        } else {
            Self::without_turns(project, scale)
        }
    }

    /// With one node for each place and junction.
    pub fn without_turns(project: &Project, scale: CostScale) -> Self {
        let network = &project.network;
        let ids: Vec<NodeId> =
            network.places.keys().chain(network.junctions.keys()).copied().collect();
        let mut open: HashMap<NodeId, usize> = ids.iter().copied().zip(0..).collect();
        for place in network.places.values().filter(|place| place.visit == VisitRule::Avoid) {
            open.remove(&place.id);
        }
        let mut arcs = Vec::with_capacity(2 * network.roads.len());
        for road in network.roads.values().filter(|road| !road.closed && road.from != road.to) {
            let (Some(&from), Some(&to)) = (open.get(&road.from), open.get(&road.to)) else {
                continue;
            };
            let cost = scale.road(project, road);
            arcs.push((from, RoadArc { head: to, cost, road: road.id }));
            if !road.one_way {
                arcs.push((to, RoadArc { head: from, cost, road: road.id }));
            }
        }
        let [forward, backward] = Arcs::both_ways(ids.len(), arcs);
        let place_count = network.places.len();
        let symmetric = forward == backward;
        Self { ids, place_count, forward, backward, symmetric, has_turns: false }
    }

    pub(super) fn of_turns(
        ids: Vec<NodeId>,
        place_count: usize,
        arcs: Vec<(usize, RoadArc)>,
    ) -> Self {
        let [forward, backward] = Arcs::both_ways(ids.len(), arcs);
        Self { ids, place_count, forward, backward, symmetric: false, has_turns: true }
    }

    /// The node at which a way to the place ends.
    pub fn stop(&self, place: usize) -> usize {
        if self.has_turns { self.place_count + place } else { place }
    }

    /// The node at which a search from the place starts.
    pub(super) fn origin(&self, place: usize, direction: Direction) -> usize {
        match direction {
            Direction::Outward => place,
            Direction::Inward => self.stop(place),
        }
    }

    /// The place that a search has found once it is at this node.
    pub(super) fn found_at(&self, node: usize, direction: Direction) -> Option<usize> {
        let first = match direction {
            Direction::Outward => self.stop(0),
            Direction::Inward => 0,
        };
        node.checked_sub(first).filter(|&place| place < self.place_count)
    }

    pub(super) fn arcs(&self, direction: Direction) -> &Arcs {
        match direction {
            Direction::Outward => &self.forward,
            Direction::Inward => &self.backward,
        }
    }

    pub fn has_junctions(&self) -> bool {
        self.ids.len() > self.place_count
    }

    /// The largest set of nodes that can all reach each other.
    pub fn core(&self) -> HashSet<NodeId> {
        let largest = largest_component(&self.forward, &self.backward);
        largest.into_iter().map(|node| self.ids[node]).collect()
    }
}

/// By Kosaraju's two passes.
fn largest_component(forward: &Arcs, backward: &Arcs) -> Vec<usize> {
    let mut seen = vec![false; forward.node_count()];
    let mut finished = Vec::new();
    for root in 0..forward.node_count() {
        forward.explore(root, &mut seen, &mut finished);
    }
    seen.fill(false);
    let mut largest = Vec::new();
    for &root in finished.iter().rev() {
        let mut component = Vec::new();
        backward.explore(root, &mut seen, &mut component);
        if component.len() >= largest.len() {
            largest = component;
        }
    }
    largest
}

impl Arcs {
    /// As they are, each after its tail, and turned round.
    pub(super) fn both_ways(nodes: usize, arcs: Vec<(usize, RoadArc)>) -> [Self; 2] {
        let turned =
            arcs.iter().map(|&(tail, arc)| (arc.head, RoadArc { head: tail, ..arc })).collect();
        [Self::new(nodes, arcs), Self::new(nodes, turned)]
    }

    fn new(nodes: usize, mut arcs: Vec<(usize, RoadArc)>) -> Self {
        arcs.sort_unstable();
        arcs.dedup_by_key(|(tail, arc)| (*tail, arc.head));
        let mut starts = vec![0; nodes + 1];
        for &(tail, _) in &arcs {
            starts[tail + 1] += 1;
        }
        for node in 0..nodes {
            starts[node + 1] += starts[node];
        }
        Self { starts, arcs: arcs.into_iter().map(|(_, arc)| arc).collect() }
    }

    /// Lists the unseen nodes that `root` leads to, each after all that it leads to in turn.
    fn explore(&self, root: usize, seen: &mut [bool], finished: &mut Vec<usize>) {
        if seen[root] {
            return;
        }
        seen[root] = true;
        let mut stack = vec![(root, self.of(root).iter())];
        while let Some((node, arcs)) = stack.last_mut() {
            if let Some(arc) = arcs.find(|arc| !seen[arc.head]) {
                seen[arc.head] = true;
                stack.push((arc.head, self.of(arc.head).iter()));
            } else {
                finished.push(*node);
                stack.pop();
            }
        }
    }

    pub fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn of(&self, node: usize) -> &[RoadArc] {
        &self.arcs[self.starts[node]..self.starts[node + 1]]
    }

    pub fn between(&self, tail: usize, head: usize) -> Option<&RoadArc> {
        let arcs = self.of(tail);
        arcs.binary_search_by_key(&head, |arc| arc.head).ok().map(|index| &arcs[index])
    }
}
