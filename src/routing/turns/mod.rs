//! The graph of a network where it matters how one comes to a node. Each of its nodes is a road
//! that has just been driven, with as much of the way before it as the rules can still ask about.

use std::collections::{HashMap, HashSet};

use super::graph::{Arcs, RoadArc, largest_component};
use super::{Cost, CostScale, Graph};
use crate::model::{Ban, Measure, NodeId, Project, Road, RoadId, VisitRule};

/// A road in one direction.
struct Lane<'a> {
    road: &'a Road,
    head: NodeId,
    cost: Cost,
}

/// How far along a way between two stops is. Streets for access may only begin and end it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stage {
    Leaving,
    Passing,
    Arriving,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct State {
    lane: usize,
    /// The lanes before it, as far back as they are the beginning of a ban.
    before: Vec<usize>,
    stage: Stage,
}

struct Lanes<'a> {
    all: Vec<Lane<'a>>,
    leaving: HashMap<NodeId, Vec<usize>>,
    forbidden: HashSet<Vec<usize>>,
    /// What those begin with.
    beginnings: HashSet<Vec<usize>>,
}

/// Numbers states as they are met, from `first`.
struct States {
    first: usize,
    met: Vec<State>,
    numbers: HashMap<State, usize>,
}

/// Its nodes are each place as it is left, each place as it is stopped at, and then the states.
pub(super) fn graph(project: &Project, scale: CostScale) -> Graph {
    let network = &project.network;
    let lanes = Lanes::new(project, scale);
    let places: Vec<NodeId> = network.places.keys().copied().collect();
    let stop = |place: usize| RoadArc { head: places.len() + place, cost: 0, road: RoadId(0) };
    let mut states = States::new(2 * places.len());
    let mut arcs = Vec::new();
    for (place, &id) in places.iter().enumerate() {
        arcs.push((place, stop(place)));
        for &lane in lanes.from(id) {
            let Lane { road, cost, .. } = lanes.all[lane];
            if let Some(stage) = Stage::Leaving.after(road) {
                let head = states.number(State { lane, before: Vec::new(), stage });
                arcs.push((place, RoadArc { head, cost, road: road.id }));
            }
        }
    }
    let mut ids = [&places[..], &places[..]].concat();
    while let Some(state) = states.met.get(ids.len() - states.first).cloned() {
        let (tail, came_by) = (ids.len(), &lanes.all[state.lane]);
        ids.push(came_by.head);
        if let Ok(place) = places.binary_search(&came_by.head) {
            arcs.push((tail, stop(place)));
        }
        for next in lanes.onward(&state, lanes.is_dead_end(&state)) {
            let Lane { road, mut cost, .. } = lanes.all[next.lane];
            if scale.measure() == Measure::Time {
                cost += scale.driving(network.turn_minutes(came_by.road, came_by.head, road));
            }
            arcs.push((tail, RoadArc { head: states.number(next), cost, road: road.id }));
        }
    }
    Graph::of_turns(ids, places.len(), arcs)
}

/// The most roads that all lead to each other, for one who may stop and turn round on any of them.
/// The project has to be without streets for access.
pub fn connected_roads(project: &Project) -> HashSet<RoadId> {
    let lanes = Lanes::new(project, CostScale::new(project, Measure::Distance));
    let mut states = States::new(0);
    for lane in 0..lanes.all.len() {
        states.number(State { lane, before: Vec::new(), stage: Stage::Passing });
    }
    let mut arcs = Vec::new();
    let mut tail = 0;
    while let Some(state) = states.met.get(tail).cloned() {
        for next in lanes.onward(&state, true) {
            arcs.push((tail, RoadArc { head: states.number(next), cost: 0, road: RoadId(0) }));
        }
        tail += 1;
    }
    let [forward, backward] = Arcs::both_ways(tail, arcs);
    let component = largest_component(&forward, &backward);
    if component.len() < 2 {
        return HashSet::new();
    }
    component.into_iter().map(|state| lanes.all[states.met[state].lane].road.id).collect()
}

impl Stage {
    /// `None` where the road may not be taken. The user's own roads fit in anywhere.
    fn after(self, road: &Road) -> Option<Self> {
        match self {
            _ if road.street.is_none() => Some(self),
            Self::Leaving if road.is_local() => Some(Self::Leaving),
            _ if road.is_local() => Some(Self::Arriving),
            Self::Arriving => None,
            _ => Some(Self::Passing),
        }
    }
}

impl<'a> Lanes<'a> {
    fn new(project: &'a Project, scale: CostScale) -> Self {
        let network = &project.network;
        let is_avoided =
            |node| network.places.get(&node).is_some_and(|place| place.visit == VisitRule::Avoid);
        let mut lanes = Self {
            all: Vec::new(),
            leaving: HashMap::new(),
            forbidden: HashSet::new(),
            beginnings: HashSet::new(),
        };
        for road in network.roads.values() {
            if road.closed || is_avoided(road.from) || is_avoided(road.to) {
                continue;
            }
            let cost = scale.road(project, road);
            for tail in [road.from, road.to].into_iter().filter(|&end| road.leaves(end)) {
                lanes.leaving.entry(tail).or_default().push(lanes.all.len());
                lanes.all.push(Lane { road, head: road.other_end(tail), cost });
            }
        }
        for ban in &network.bans {
            let start = network.roads.get(&ban.from).map(|road| road.other_end(ban.at));
            if let Some(way) = start.and_then(|start| lanes.way_of(ban, start)) {
                lanes.beginnings.extend((1..way.len()).map(|count| way[..count].to_vec()));
                lanes.forbidden.insert(way);
            }
        }
        lanes
    }

    fn from(&self, node: NodeId) -> &[usize] {
        self.leaving.get(&node).map_or(&[], Vec::as_slice)
    }

    /// `None` where it could not be driven anyway.
    fn way_of(&self, ban: &Ban, mut node: NodeId) -> Option<Vec<usize>> {
        let mut way = Vec::new();
        for road in ban.roads() {
            let &lane = self.from(node).iter().find(|&&lane| self.all[lane].road.id == road)?;
            way.push(lane);
            node = self.all[lane].head;
        }
        Some(way)
    }

    /// What has to be remembered once `next` is taken, or `None` if a ban forbids that.
    fn memory(&self, state: &State, next: usize) -> Option<Vec<usize>> {
        if state.before.is_empty() && !self.beginnings.contains(&[state.lane][..]) {
            return Some(Vec::new());
        }
        let way = [&state.before[..], &[state.lane, next]].concat();
        let mut endings = (0..way.len()).map(|start| &way[start..]);
        if endings.clone().any(|ending| self.forbidden.contains(ending)) {
            return None;
        }
        let begun = endings.find(|&ending| self.beginnings.contains(ending));
        Some(begun.map_or(Vec::new(), |begun| begun[..begun.len() - 1].to_vec()))
    }

    fn is_dead_end(&self, state: &State) -> bool {
        let Lane { road: came_by, head, .. } = self.all[state.lane];
        let is_way_on = |&lane: &usize| {
            let road = self.all[lane].road;
            road.id != came_by.id
                && !road.link
                && (came_by.is_local() || !road.is_local())
                && self.memory(state, lane).is_some()
        };
        !came_by.link && !self.from(head).iter().any(is_way_on)
    }

    fn onward(&self, state: &State, may_turn_round: bool) -> Vec<State> {
        let came_by = &self.all[state.lane];
        let mut onward = Vec::new();
        for &lane in self.from(came_by.head) {
            let road = self.all[lane].road;
            if (may_turn_round || road.id != came_by.road.id)
                && let Some(stage) = state.stage.after(road)
                && let Some(before) = self.memory(state, lane)
            {
                onward.push(State { lane, before, stage });
            }
        }
        onward
    }
}

impl States {
    fn new(first: usize) -> Self {
        Self { first, met: Vec::new(), numbers: HashMap::new() }
    }

    fn number(&mut self, state: State) -> usize {
        *self.numbers.entry(state).or_insert_with_key(|state| {
            self.met.push(state.clone());
            self.first + self.met.len() - 1
        })
    }
}

#[cfg(test)]
mod tests;
