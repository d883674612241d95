//! Turn restrictions and barriers, and the bans that they become.

use std::collections::HashMap;

use super::{Harvest, Member, Profile, Tags, Way};
use crate::model::{Ban, Network, NodeId, Road, RoadId};

/// As the extract has it, with the ids of its ways and nodes.
pub struct Restriction {
    /// Every other way on is forbidden, and not this one.
    is_only: bool,
    from: Vec<i64>,
    via_nodes: Vec<i64>,
    via_ways: Vec<i64>,
    to: Vec<i64>,
}

/// A restriction by its nodes, from the last before the turn to the first after it.
pub struct Manoeuvre {
    is_only: bool,
    nodes: Vec<i64>,
}

struct Malformed;

impl Restriction {
    /// `None` unless the relation is a restriction for this way of travelling. One that holds at
    /// some hours is taken to hold at all.
    pub(super) fn new(profile: Profile, members: &[Member], tags: Tags) -> Option<Self> {
        let vehicles = profile.vehicles();
        let is_meant = |vehicle: &str| vehicles.contains(&vehicle.trim());
        let kind_of_relation = tags.get("type")?.strip_prefix("restriction")?;
        if vehicles.is_empty()
            || kind_of_relation.strip_prefix(':').is_some_and(|vehicle| !is_meant(vehicle))
            || tags.get("except").is_some_and(|list| list.split([';', ',']).any(is_meant))
        {
            return None;
        }
        let own = vehicles.iter().map(|vehicle| format!("restriction:{vehicle}"));
        let kind = own.chain(["restriction".into()]).find_map(|key| {
            let at_times = tags.get(&format!("{key}:conditional"));
            tags.get(&key).or(at_times.filter(|rule| !is_about_size(rule)))
        })?;
        let is_only = kind.starts_with("only_");
        if !(is_only || kind.starts_with("no_")) || kind.contains("on_red") {
            return None;
        }
        let ids = |role: &str, is_way: bool| {
            let found = members.iter().filter(|it| it.role == role && it.is_way == is_way);
            found.map(|member| member.id).collect()
        };
        Some(Self {
            is_only,
            from: ids("from", true),
            via_nodes: ids("via", false),
            via_ways: ids("via", true),
            to: ids("to", true),
        })
    }

    /// None where its ways are not among those that may be used.
    fn manoeuvres(&self, ways: &HashMap<i64, &Way>) -> Result<Vec<Manoeuvre>, Malformed> {
        let has_one_via = self.via_nodes.len() + usize::from(!self.via_ways.is_empty()) == 1;
        if self.from.is_empty()
            || self.to.is_empty()
            || !has_one_via
            || self.is_only && self.to.len() > 1
        {
            return Err(Malformed);
        }
        let usable = |ids: &[i64]| -> Vec<&Way> {
            ids.iter().filter_map(|id| ways.get(id).copied()).collect()
        };
        let via = usable(&self.via_ways);
        let mut manoeuvres = Vec::new();
        if via.len() < self.via_ways.len() {
            return Ok(manoeuvres);
        }
        for from in usable(&self.from) {
            for to in usable(&self.to) {
                let ends = [from.nodes[0], from.nodes[from.nodes.len() - 1]];
                let turns = if via.is_empty() { &self.via_nodes[..] } else { &ends[..] };
                let mut ways_through =
                    turns.iter().filter_map(|&turn| nodes_through(from, turn, &via, to));
                let nodes = ways_through.next().ok_or(Malformed)?;
                manoeuvres.push(Manoeuvre { is_only: self.is_only, nodes });
            }
        }
        Ok(manoeuvres)
    }
}

fn is_about_size(rule: &str) -> bool {
    ["weight", "length", "width", "height"].iter().any(|word| rule.contains(word))
}

fn nodes_through(from: &Way, turn: i64, via: &[&Way], to: &Way) -> Option<Vec<i64>> {
    let mut nodes = vec![from.nodes_from(turn)?[1], turn];
    let mut left = via.to_vec();
    while !left.is_empty() {
        let at = nodes[nodes.len() - 1];
        let next = left.iter().position(|way| way.nodes_from(at).is_some())?;
        nodes.extend(&left.remove(next).nodes_from(at)?[1..]);
    }
    nodes.push(to.nodes_from(nodes[nodes.len() - 1])?[1]);
    Some(nodes)
}

impl Way {
    /// `None` unless the node is one of its two ends.
    fn nodes_from(&self, end: i64) -> Option<Vec<i64>> {
        match (self.nodes[0] == end, self.nodes[self.nodes.len() - 1] == end) {
            (true, false) => Some(self.nodes.clone()),
            (false, true) => Some(self.nodes.iter().rev().copied().collect()),
            _ => None,
        }
    }
}

impl Harvest {
    /// With the number of restrictions that make no sense.
    pub(super) fn manoeuvres(&self) -> (Vec<Manoeuvre>, usize) {
        let ways = self.ways.iter().filter_map(|way| Some((way.id?, way))).collect();
        let (mut manoeuvres, mut malformed) = (Vec::new(), 0);
        for restriction in &self.restrictions {
            match restriction.manoeuvres(&ways) {
                Ok(found) => manoeuvres.extend(found),
                Err(Malformed) => malformed += 1,
            }
        }
        (manoeuvres, malformed)
    }
}

impl Manoeuvre {
    /// The nodes that have to be junctions.
    pub fn ends(&self) -> [i64; 2] {
        [self.nodes[1], self.nodes[self.nodes.len() - 2]]
    }
}

/// The roads that an extract's ways have become.
pub struct Layout<'a> {
    pub harvest: &'a Harvest,
    pub network: &'a Network,
    pub junctions: &'a HashMap<i64, NodeId>,
    pub roads_at: &'a HashMap<NodeId, Vec<RoadId>>,
}

impl Layout<'_> {
    /// Nobody gets past, from any side.
    pub fn bans_of_barrier(&self, node: i64) -> Vec<Ban> {
        let Some(&at) = self.junctions.get(&node) else { return Vec::new() };
        let mut bans = Vec::new();
        for from in self.roads(at) {
            for onto in self.roads(at).filter(|onto| onto.id != from.id) {
                bans.push(Ban { at, from: from.id, onto: vec![onto.id] });
            }
        }
        bans
    }

    /// `None` where the extract's edge has cut it.
    pub fn bans_of(&self, manoeuvre: &Manoeuvre) -> Option<Vec<Ban>> {
        let nodes = &manoeuvre.nodes;
        let at = *self.junctions.get(&nodes[1])?;
        let from = self.toward(at, nodes[0])?.id;
        let (mut bans, mut onto) = (Vec::new(), Vec::new());
        let (mut here, mut index) = (at, 1);
        while index + 1 < nodes.len() {
            let next = self.toward(here, nodes[index + 1])?;
            if manoeuvre.is_only {
                for other in
                    self.roads(here).filter(|other| other.id != next.id && other.leaves(here))
                {
                    bans.push(Ban { at, from, onto: [&onto[..], &[other.id]].concat() });
                }
            }
            onto.push(next.id);
            here = next.other_end(here);
            index += next.shape.len() + 1;
        }
        if !manoeuvre.is_only {
            bans.push(Ban { at, from, onto });
        }
        Some(bans)
    }

    fn roads(&self, at: NodeId) -> impl Iterator<Item = &Road> {
        self.roads_at.get(&at).into_iter().flatten().map(|id| &self.network.roads[id])
    }

    /// The road from the junction whose next point is this node.
    fn toward(&self, at: NodeId, node: i64) -> Option<&Road> {
        let wanted = self.harvest.position(node)?;
        self.roads(at).find(|road| self.network.point_after(road, at) == Some(wanted))
    }
}
