//! One leaf of a street map as a graph of turns, with what a project has laid over it.

use super::Pace;
use super::crossing::{Crossing, Port};
use super::pace::Weight;
use crate::model::{Ban, Junction, Network, NodeId, Place, Road, RoadId};
use crate::routing::turns::{Lanes, Stage, State, States};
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
    entries: Vec<(Port, usize)>,
    exits: Vec<(Port, usize)>,
    /// Where the moves of each node end.
    ends: Vec<usize>,
    moves: Vec<Move>,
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
        let stop = |place: usize| Move {
            head: places.len() + place,
            step: None,
            way: Way::default(),
            turn_minutes: 0.0,
        };
        for (place, &id) in places.iter().enumerate() {
            builder.leaf.entries.push((Port::Place(id), place));
            builder.leaf.moves.push(stop(place));
            for first in builder.lanes.setting_out(id).collect::<Vec<_>>() {
                builder.add_move(None, first);
            }
            builder.end_node();
        }
        places.iter().for_each(|_| builder.end_node());
        while let Some(state) =
            builder.states.met.get(builder.leaf.ends.len() - builder.states.first).cloned()
        {
            let at = builder.lanes.all[state.lane].head;
            if is_inside(at) {
                builder.leaf.moves.extend(places.binary_search(&at).map(stop));
                for next in builder.lanes.onward(&state) {
                    builder.add_move(Some(state.lane), next);
                }
            } else {
                builder.leaf.exits.push((builder.gate(&state), builder.leaf.ends.len()));
            }
            builder.end_node();
        }
        let stops = places.iter().map(|&id| Port::Place(id)).zip(places.len()..);
        builder.leaf.exits.extend(stops);
        builder.leaf
    }

    pub fn crossing(&self, pace: Pace) -> Crossing {
        let costs = self.costs(pace);
        let mut search = Dijkstra::new(self.ends.len());
        let mut weights = Vec::with_capacity(self.entries.len() * self.exits.len());
        for &(_, entry) in &self.entries {
            self.spread(&mut search, &costs, entry);
            let found = self.exits.iter().map(|&(_, exit)| search.cost(exit));
            weights.extend(
                found.map(
                    |cost| {
                        if cost < UNREACHABLE { cost as Weight } else { Weight::INFINITY }
                    },
                ),
            );
        }
        let ports = |ports: &[(Port, usize)]| ports.iter().map(|&(port, _)| port).collect();
        Crossing { entries: ports(&self.entries), exits: ports(&self.exits), weights }
    }

    pub fn path(&self, from: Port, to: Port, pace: Pace) -> Option<Vec<Step>> {
        let node = |ports: &[(Port, usize)], wanted: Port| {
            Some(ports.iter().find(|(port, _)| *port == wanted)?.1)
        };
        let (entry, mut at) = (node(&self.entries, from)?, node(&self.exits, to)?);
        let mut search = Dijkstra::new(self.ends.len());
        self.spread(&mut search, &self.costs(pace), entry);
        let mut steps = Vec::new();
        while at != entry && search.cost(at) < UNREACHABLE {
            let before = search.parent(at);
            steps.extend(self.moves[self.moves_of(before)].iter().find(|it| it.head == at)?.step);
            at = before;
        }
        steps.reverse();
        (at == entry).then_some(steps)
    }

    fn costs(&self, pace: Pace) -> Vec<Cost> {
        let weigh = |it: &Move| {
            pace.weigh(it.way) + pace.weigh(Way { minutes: it.turn_minutes, length: 0.0 })
        };
        self.moves.iter().map(|it| (weigh(it) as Cost).min(UNREACHABLE)).collect()
    }

    fn moves_of(&self, node: usize) -> std::ops::Range<usize> {
        node.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[node]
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
            ways.extend(std::iter::repeat_n(
                pace.way_along(road, network.length(road)),
                both_ways.len(),
            ));
        }
        Self { network, lanes, ways, states: States::new(first_state), leaf: Leaf::default() }
    }

    fn enter_by_gates(&mut self, is_inside: impl Fn(NodeId) -> bool) {
        for (lane, it) in self.lanes.all.iter().enumerate() {
            if is_inside(it.road.other_end(it.head)) {
                continue;
            }
            let mut stages: Vec<Stage> = [Stage::Leaving, Stage::Passing, Stage::Arriving]
                .iter()
                .filter_map(|stage| stage.after(it.road))
                .collect();
            stages.dedup();
            for stage in stages {
                let state = State { lane, before: Vec::new(), stage };
                self.leaf.entries.push((self.gate(&state), self.states.number(state)));
            }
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
