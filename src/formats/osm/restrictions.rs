//! Turn restrictions and barriers, and the bans that they become.

use rustc_hash::{FxHashMap, FxHashSet};

use super::harvest::Harvest;
use super::incidence::{End, opposite};
use super::layout::Layout;
use super::nodes::Nodes;
use super::{Member, Profile, Tags};
use crate::streets::MapBan;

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
    fn manoeuvres(&self, ways: &FxHashMap<i64, &[i64]>) -> Result<Vec<Manoeuvre>, Malformed> {
        let has_one_via = self.via_nodes.len() + usize::from(!self.via_ways.is_empty()) == 1;
        if self.from.is_empty()
            || self.to.is_empty()
            || !has_one_via
            || self.is_only && self.to.len() > 1
        {
            return Err(Malformed);
        }
        let usable = |ids: &[i64]| -> Vec<&[i64]> {
            ids.iter().filter_map(|id| ways.get(id).copied()).collect()
        };
        let via = usable(&self.via_ways);
        let mut manoeuvres = Vec::new();
        if via.len() < self.via_ways.len() {
            return Ok(manoeuvres);
        }
        for from in usable(&self.from) {
            for to in usable(&self.to) {
                let ends = [from[0], from[from.len() - 1]];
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

fn nodes_through(from: &[i64], turn: i64, via: &[&[i64]], to: &[i64]) -> Option<Vec<i64>> {
    let mut nodes = vec![nodes_from(from, turn)?[1], turn];
    let mut left = via.to_vec();
    while !left.is_empty() {
        let at = nodes[nodes.len() - 1];
        let next = left.iter().position(|way| nodes_from(way, at).is_some())?;
        nodes.extend(&nodes_from(left.remove(next), at)?[1..]);
    }
    nodes.push(nodes_from(to, nodes[nodes.len() - 1])?[1]);
    Some(nodes)
}

/// `None` unless the node is one of the way's two ends.
fn nodes_from(way: &[i64], end: i64) -> Option<Vec<i64>> {
    match (way[0] == end, way[way.len() - 1] == end) {
        (true, false) => Some(way.to_vec()),
        (false, true) => Some(way.iter().rev().copied().collect()),
        _ => None,
    }
}

/// With the number of restrictions that make no sense.
pub fn manoeuvres(harvest: &Harvest) -> (Vec<Manoeuvre>, usize) {
    let named: FxHashSet<&i64> = harvest
        .restrictions
        .iter()
        .flat_map(|it| [&it.from, &it.via_ways, &it.to])
        .flatten()
        .collect();
    let mut ways = FxHashMap::default();
    for way in harvest.ways.iter().filter(|way| way.passage.is_some()) {
        if let Some(id) = way.id.filter(|id| named.contains(id)) {
            ways.insert(id, &harvest.refs[way.span()]);
        }
    }
    let mut manoeuvres = Vec::new();
    let mut malformed = 0;
    for restriction in &harvest.restrictions {
        match restriction.manoeuvres(&ways) {
            Ok(found) => manoeuvres.extend(found),
            Err(Malformed) => malformed += 1,
        }
    }
    (manoeuvres, malformed)
}

impl Manoeuvre {
    /// The nodes that have to be junctions.
    pub fn ends(&self) -> [i64; 2] {
        [self.nodes[1], self.nodes[self.nodes.len() - 2]]
    }

    /// `at` is the junction of its first end. `None` where the extract's edge has cut it.
    pub fn bans(&self, at: u32, layout: &Layout, nodes: &Nodes) -> Option<Vec<MapBan>> {
        let toward = |corner: u32, node: i64| -> Option<End> {
            let wanted = nodes.spot(node)?;
            layout.meeting.at(corner).iter().copied().find(|&end| layout.spot_after(end) == wanted)
        };
        let from = toward(at, self.nodes[0])? / 2;
        let mut bans = Vec::new();
        let mut onto = Vec::new();
        let mut here = at;
        let mut index = 1;
        while index + 1 < self.nodes.len() {
            let next = toward(here, self.nodes[index + 1])?;
            for &other in layout.meeting.at(here) {
                if self.is_only && other != next && layout.is_open(other) {
                    bans.push(MapBan { at, from, onto: [&onto[..], &[other / 2]].concat() });
                }
            }
            onto.push(next / 2);
            here = layout.corner_at(opposite(next));
            index += layout.bends(layout.stretch(next)).len() + 1;
        }
        if !self.is_only {
            bans.push(MapBan { at, from, onto });
        }
        Some(bans)
    }
}

/// Nobody gets past, from any side.
pub fn bans_of_barrier(at: u32, layout: &Layout) -> Vec<MapBan> {
    let mut bans = Vec::new();
    for from in layout.meeting.at(at) {
        for onto in layout.meeting.at(at).iter().filter(|&onto| onto != from) {
            bans.push(MapBan { at, from: from / 2, onto: vec![onto / 2] });
        }
    }
    bans
}
