//! The rules of turning, as states: a road that has just been driven, with as much of the way
//! before it as the rules can still ask about.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::model::{Ban, Network, NodeId, Road, VisitRule};

/// A road in one direction.
pub struct Lane<'a> {
    pub road: &'a Road,
    pub head: NodeId,
}

/// How far along a way between two stops is. Streets for access may only begin and end it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Stage {
    Leaving,
    Passing,
    Arriving,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct State {
    pub lane: usize,
    /// The lanes before it, as far back as they are the beginning of a ban.
    pub before: Vec<usize>,
    pub stage: Stage,
}

pub struct Lanes<'a> {
    pub all: Vec<Lane<'a>>,
    leaving: FxHashMap<NodeId, Vec<usize>>,
    forbidden: FxHashSet<Vec<usize>>,
    /// What those begin with.
    beginnings: FxHashSet<Vec<usize>>,
}

/// Numbers states as they are met, from `first`.
pub struct States {
    pub first: usize,
    pub met: Vec<State>,
    numbers: FxHashMap<State, usize>,
}

impl Stage {
    /// `None` where the road may not be taken. The user's own roads fit in anywhere.
    pub fn after(self, road: &Road) -> Option<Self> {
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
    pub fn new(network: &'a Network) -> Self {
        let is_avoided =
            |node| network.places.get(&node).is_some_and(|place| place.visit == VisitRule::Avoid);
        let mut lanes = Self {
            all: Vec::new(),
            leaving: FxHashMap::default(),
            forbidden: FxHashSet::default(),
            beginnings: FxHashSet::default(),
        };
        for road in network.roads.values() {
            if road.closed || is_avoided(road.from) || is_avoided(road.to) {
                continue;
            }

            for tail in [road.from, road.to].into_iter().filter(|&end| road.leaves(end)) {
                lanes.leaving.entry(tail).or_default().push(lanes.all.len());
                lanes.all.push(Lane { road, head: road.other_end(tail) });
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

    /// The first states of a way from a stop.
    pub fn setting_out(&self, stop: NodeId) -> impl Iterator<Item = State> {
        self.from(stop).iter().filter_map(|&lane| {
            let stage = Stage::Leaving.after(self.all[lane].road)?;
            Some(State { lane, before: Vec::new(), stage })
        })
    }

    pub fn onward(&self, state: &State) -> Vec<State> {
        let may_turn_round = self.is_dead_end(state);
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
    pub fn new(first: usize) -> Self {
        Self { first, met: Vec::new(), numbers: FxHashMap::default() }
    }

    pub fn number(&mut self, state: State) -> usize {
        *self.numbers.entry(state).or_insert_with_key(|state| {
            self.met.push(state.clone());
            self.first + self.met.len() - 1
        })
    }
}
