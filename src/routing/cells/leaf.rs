//! One leaf of a street map as a graph of turns, with what a project has laid over it.

use super::Pace;
use super::crossing::{Crossing, Port};
use super::pace::Weight;
use crate::model::{Ban, Junction, Network, NodeId, Place, Road, RoadId};
use crate::routing::turns::{Lane, Lanes, Stage, State, States};
use crate::routing::{Cost, Dijkstra, UNREACHABLE, Way};
use crate::streets::Block;

/// A project's part in one leaf: each road that touches it, with both ends.
#[derive(Default, PartialEq)]
pub struct Patch {
    /// Those of the project's own nodes that are in the leaf, by rising id.
    pub inside: Vec<NodeId>,
    /// With no more than routing needs.
    pub places: Vec<Place>,
    pub junctions: Vec<Junction>,
    pub roads: Vec<Road>,
    pub bans: Vec<Ban>,
}

/// Its nodes are each place as it is left, each place as it is stopped at, and then states.
#[derive(Default)]
pub struct Leaf {
    entries: Vec<PortNode>,
    exits: Vec<PortNode>,
    /// Where the moves of each node end.
    ends: Vec<usize>,
    moves: Vec<Move>,
}

/// A port, and the leaf's node for it.
struct PortNode {
    port: Port,
    node: usize,
}

struct Move {
    head: usize,
    /// `None` for stopping.
    step: Option<Step>,
    way: Way,
    turn_minutes: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct Step {
    pub road: RoadId,
    pub to: NodeId,
}

struct Builder<'a> {
    network: &'a Network,
    lanes: Lanes<'a>,
    ways: Vec<Way>,
    states: States,
    leaf: Leaf,
}

impl Leaf {
    /// `project` says which of the block's roads have been adopted.
    pub fn new(block: &Block, patch: &Patch, project: &Network, pace: Pace) -> Self {
        let network = &laid_over(block, patch, project);
        let is_inside = |node: NodeId| match node.map_number() {
            Some(number) => block.own.contains(&number),
            None => patch.inside.binary_search(&node).is_ok(),
        };
        let places: Vec<NodeId> =
            network.places.keys().copied().filter(|&id| is_inside(id)).collect();
        let mut builder = Builder::new(network, 2 * places.len(), pace);
        builder.enter_by_gates(is_inside);
        builder.add_places(&places);
        builder.add_states(&places, is_inside);
        for (place, &id) in places.iter().enumerate() {
            builder.leaf.exits.push(PortNode { port: Port::Place(id), node: places.len() + place });
        }
        builder.leaf
    }

    pub fn crossing(&self, pace: Pace) -> Crossing {
        let costs = self.costs(pace);
        let mut search = Dijkstra::new(self.ends.len());
        let mut weights = Vec::with_capacity(self.entries.len() * self.exits.len());
        for entry in &self.entries {
            self.spread(&mut search, &costs, entry.node);
            for exit in &self.exits {
                let cost = search.cost(exit.node);
                weights.push(if cost < UNREACHABLE { cost as Weight } else { Weight::INFINITY });
            }
        }
        let ports = |ends: &[PortNode]| ends.iter().map(|end| end.port).collect();
        Crossing { entries: ports(&self.entries), exits: ports(&self.exits), weights }
    }

    pub fn path(&self, from: Port, to: Port, pace: Pace) -> Option<Vec<Step>> {
        let entry = self.entries.iter().find(|entry| entry.port == from)?.node;
        let mut at = self.exits.iter().find(|exit| exit.port == to)?.node;
        let mut search = Dijkstra::new(self.ends.len());
        self.spread(&mut search, &self.costs(pace), entry);
        let mut steps = Vec::new();
        while at != entry && search.cost(at) < UNREACHABLE {
            let before = search.parent(at);
            let moves = &self.moves[self.moves_of(before)];
            let taken = moves.iter().find(|onward| onward.head == at)?;
            steps.extend(taken.step);
            at = before;
        }
        steps.reverse();
        (at == entry).then_some(steps)
    }

    fn costs(&self, pace: Pace) -> Vec<Cost> {
        self.moves.iter().map(|onward| onward.cost(pace)).collect()
    }

    fn moves_of(&self, node: usize) -> std::ops::Range<usize> {
        let first = if node == 0 { 0 } else { self.ends[node - 1] };
        first..self.ends[node]
    }

    fn spread(&self, search: &mut Dijkstra, costs: &[Cost], from: usize) {
        search.start([from]);
        while let Some((node, cost)) = search.settle() {
            for index in self.moves_of(node) {
                search.offer(self.moves[index].head, cost + costs[index], node);
            }
        }
    }
}

impl Move {
    fn stop_at(head: usize) -> Self {
        Self { head, step: None, way: Way::default(), turn_minutes: 0.0 }
    }

    fn cost(&self, pace: Pace) -> Cost {
        let turn = Way { minutes: self.turn_minutes, length: 0.0 };
        let weight = pace.weigh(self.way) + pace.weigh(turn);
        (weight as Cost).min(UNREACHABLE)
    }
}

fn laid_over(block: &Block, patch: &Patch, project: &Network) -> Network {
    let is_adopted = |number: u32| {
        !patch.roads.is_empty() && project.roads.contains_key(&RoadId::of_map(number))
    };
    let junctions =
        block.junctions.iter().map(Junction::from).chain(patch.junctions.iter().copied());
    let streets = block.roads.iter().filter(|road| !is_adopted(road.number)).map(Road::from);
    let bans = block.bans.iter().filter(|ban| !ban.roads().any(is_adopted)).map(Ban::from);
    Network {
        places: patch.places.iter().map(|place| (place.id, place.clone())).collect(),
        junctions: junctions.map(|junction| (junction.id, junction)).collect(),
        roads: streets.chain(patch.roads.iter().cloned()).map(|road| (road.id, road)).collect(),
        bans: bans.chain(patch.bans.iter().cloned()).collect(),
        ..Network::default()
    }
}

impl<'a> Builder<'a> {
    fn new(network: &'a Network, first_state: usize, pace: Pace) -> Self {
        let lanes = Lanes::new(network);
        let mut ways = Vec::with_capacity(lanes.all.len());
        for both_ways in lanes.all.chunk_by(|a, b| a.road.id == b.road.id) {
            let road = both_ways[0].road;
            let way = pace.way_along(road, network.length(road));
            ways.extend(std::iter::repeat_n(way, both_ways.len()));
        }
        Self { network, lanes, ways, states: States::new(first_state), leaf: Leaf::default() }
    }

    fn enter_by_gates(&mut self, is_inside: impl Fn(NodeId) -> bool) {
        for (lane, &Lane { road, head }) in self.lanes.all.iter().enumerate() {
            if is_inside(road.other_end(head)) {
                continue;
            }
            let mut stages: Vec<Stage> = [Stage::Leaving, Stage::Passing, Stage::Arriving]
                .iter()
                .filter_map(|stage| stage.after(road))
                .collect();
            stages.dedup();
            for stage in stages {
                let state = State { lane, before: Vec::new(), stage };
                let port = self.gate(&state);
                self.leaf.entries.push(PortNode { port, node: self.states.number(state) });
            }
        }
    }

    /// The nodes at which places are left, and then those at which they are stopped at.
    fn add_places(&mut self, places: &[NodeId]) {
        for (place, &id) in places.iter().enumerate() {
            self.leaf.entries.push(PortNode { port: Port::Place(id), node: place });
            self.leaf.moves.push(Move::stop_at(places.len() + place));
            for first in self.lanes.setting_out(id).collect::<Vec<_>>() {
                self.add_move(None, first);
            }
            self.end_node();
        }
        // No move leads on from a stop.
        for _ in places {
            self.end_node();
        }
    }

    /// A node for each state that has been met, and for those that they lead to in turn.
    fn add_states(&mut self, places: &[NodeId], is_inside: impl Fn(NodeId) -> bool) {
        loop {
            let node = self.leaf.ends.len();
            let Some(state) = self.states.met.get(node - self.states.first).cloned() else {
                return;
            };
            let at = self.lanes.all[state.lane].head;
            if is_inside(at) {
                if let Ok(place) = places.binary_search(&at) {
                    self.leaf.moves.push(Move::stop_at(places.len() + place));
                }
                for next in self.lanes.onward(&state) {
                    self.add_move(Some(state.lane), next);
                }
            } else {
                self.leaf.exits.push(PortNode { port: self.gate(&state), node });
            }
            self.end_node();
        }
    }

    fn gate(&self, state: &State) -> Port {
        let lane = &self.lanes.all[state.lane];
        Port::Gate {
            road: lane.road.id,
            is_against: lane.head == lane.road.from,
            stage: state.stage,
        }
    }

    fn add_move(&mut self, came_by: Option<usize>, next: State) {
        let lane = &self.lanes.all[next.lane];
        let came_by = came_by.map(|lane| &self.lanes.all[lane]);
        self.leaf.moves.push(Move {
            step: Some(Step { road: lane.road.id, to: lane.head }),
            way: self.ways[next.lane],
            turn_minutes: came_by.map_or(0.0, |before| {
                self.network.turn_minutes(before.road, before.head, lane.road)
            }),
            head: self.states.number(next),
        });
    }

    fn end_node(&mut self) {
        self.leaf.ends.push(self.leaf.moves.len());
    }
}
