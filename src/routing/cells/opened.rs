//! The leaves of a street map where a project has places or changes.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::crossing::{Crossing, Port};
use super::index::Index;
use super::leaf::{Leaf, Patch};
use super::{MapFault, Pace};
use crate::model::{Network, NodeId, Place, Road, RoadId, VisitRule};
use crate::routing::graph::RoadArc;
use crate::routing::{Arcs, Dijkstra, UNREACHABLE};
use crate::signal::Signal;
use crate::streets::{Damaged, Inside, StreetMap};

pub struct Opened {
    pub(super) index: Arc<Index>,
    pub(super) network: Network,
    /// The leaf of each of the project's nodes.
    pub(super) homes: FxHashMap<NodeId, usize>,
    pub(super) leaves: BTreeMap<usize, Arc<OpenLeaf>>,
}

pub(super) struct OpenLeaf {
    patch: Patch,
    /// With its places.
    pub crossing: Arc<Crossing>,
}

impl Opened {
    /// Takes over from `earlier` each leaf that the project has not changed since.
    pub fn new(
        network: &Network,
        pace: Pace,
        earlier: Option<&Self>,
        signal: &Signal,
    ) -> Result<Self, MapFault> {
        let missing =
            || MapFault::Missing(network.street_map.iter().map(|map| map.name.as_str()).collect());
        let map = network.open_map().ok_or_else(missing)?;
        let earlier = earlier
            .filter(|earlier| Arc::ptr_eq(&earlier.index.map, map) && earlier.index.pace == pace);
        let index = match earlier {
            Some(earlier) => earlier.index.clone(),
            None => Arc::new(Index::new(map.clone(), pace, signal)?),
        };
        let homes = homes(network, map)?;
        let open = |(leaf, patch): (usize, Patch)| {
            signal.go_on()?;
            if let Some(earlier) = earlier
                && let Some(known) = earlier.leaves.get(&leaf)
                && known.patch == patch
            {
                return Ok((leaf, known.clone()));
            }
            let crossing =
                Arc::new(Leaf::new(&*map.block(leaf)?, &patch, network, pace).crossing(pace));
            Ok((leaf, Arc::new(OpenLeaf { patch, crossing })))
        };
        let leaves =
            patches(network, &homes)?.into_par_iter().map(open).collect::<Result<_, MapFault>>()?;
        Ok(Self { index, network: network.clone(), homes, leaves })
    }

    pub(super) fn leaf(&self, leaf: usize) -> Result<Leaf, Damaged> {
        let bare = Patch::default();
        let patch = self.leaves.get(&leaf).map_or(&bare, |open| &open.patch);
        Ok(Leaf::new(&*self.index.map.block(leaf)?, patch, &self.network, self.index.pace))
    }

    /// A cell is given by the range of itself and all below it. `None` for a leaf.
    pub(super) fn halves(&self, cell: &Range<usize>) -> Result<Option<[Range<usize>; 2]>, Damaged> {
        Ok(match self.index.map.cells()?[cell.start].inside {
            Inside::Halves { second } => {
                Some([cell.start + 1..second as usize, second as usize..cell.end])
            }
            Inside::Block(_) => None,
        })
    }

    pub(super) fn whole(&self) -> Result<Range<usize>, Damaged> {
        let cells = self.index.map.cells()?;
        if cells.is_empty() { Err(Damaged) } else { Ok(0..cells.len()) }
    }

    /// The fewest cells that make up the map, if those for which `is_open` holds are taken apart.
    pub(super) fn cover(
        &self,
        is_open: impl Fn(&Range<usize>) -> bool,
    ) -> Result<Vec<usize>, Damaged> {
        let mut cells = Vec::new();
        let mut ahead = vec![self.whole()?];
        while let Some(cell) = ahead.pop() {
            match self.halves(&cell)? {
                Some(halves) if is_open(&cell) => ahead.extend(halves),
                _ => cells.push(cell.start),
            }
        }
        Ok(cells)
    }

    /// The places that lie on no way from `start` to `end`, with any stops on it.
    pub fn cut_off(&self, start: NodeId, end: Option<NodeId>) -> Result<Vec<NodeId>, Damaged> {
        let places: Vec<NodeId> = self.network.places.keys().copied().collect();
        let [forward, backward] = self.connections(&places)?;
        let spread = |arcs: &Arcs, from: NodeId| {
            places.binary_search(&from).ok().map(|from| Dijkstra::all(arcs, from))
        };
        let reaches = [spread(&forward, start), end.and_then(|end| spread(&backward, end))];
        let mut cut_off = Vec::new();
        for (place, &id) in places.iter().enumerate() {
            if reaches.iter().flatten().any(|costs| costs[place] == UNREACHABLE) {
                cut_off.push(id);
            }
        }
        Ok(cut_off)
    }

    /// Which ports lead to which, forward and backward, at no cost. The places are the first nodes.
    fn connections(&self, places: &[NodeId]) -> Result<[Arcs; 2], Damaged> {
        let mut numbers: FxHashMap<Port, usize> =
            places.iter().map(|&id| Port::Place(id)).zip(0..).collect();
        let mut arcs = Vec::new();
        for cell in self.cover(|cell| self.leaves.range(cell.clone()).next().is_some())? {
            let crossing = match self.leaves.get(&cell) {
                Some(open) => open.crossing.clone(),
                None => self.index.crossing(cell)?,
            };
            let mut number = |port: &Port| {
                let next = numbers.len();
                *numbers.entry(*port).or_insert(next)
            };
            let heads: Vec<usize> = crossing.exits.iter().map(&mut number).collect();
            for (entry, port) in crossing.entries.iter().enumerate() {
                let tail = number(port);
                for (&head, weight) in heads.iter().zip(crossing.row(entry)) {
                    if weight.is_finite() {
                        arcs.push((tail, RoadArc { head, cost: 0, road: RoadId(0) }));
                    }
                }
            }
        }
        Ok(Arcs::both_ways(numbers.len(), arcs))
    }
}

/// A node of the project's own is in the leaf of a junction that its roads lead to. Streets count
/// first, so that the parts of one stay together.
fn homes(network: &Network, map: &StreetMap) -> Result<FxHashMap<NodeId, usize>, Damaged> {
    let mut homes = FxHashMap::default();
    let mut settled = Vec::new();
    for &id in network.junctions.keys() {
        let Some(number) = id.map_number() else { continue };
        homes.insert(id, map.leaf_of_junction(number)?);
        settled.push(id);
    }
    let mut roads_at = FxHashMap::<NodeId, Vec<&Road>>::default();
    for road in network.roads.values() {
        for end in [road.from, road.to] {
            roads_at.entry(end).or_default().push(road);
        }
    }
    for takes_any_road in [false, true] {
        let mut done = 0;
        while let Some(&node) = settled.get(done) {
            done += 1;
            let Some(roads) = roads_at.get(&node) else { continue };
            for road in roads {
                let beyond = road.other_end(node);
                if (takes_any_road || road.street.is_some()) && !homes.contains_key(&beyond) {
                    homes.insert(beyond, homes[&node]);
                    settled.push(beyond);
                }
            }
        }
    }
    let first_leaf = map.leaf_of_junction(0)?;
    for &node in network.places.keys().chain(network.junctions.keys()) {
        homes.entry(node).or_insert(first_leaf);
    }
    Ok(homes)
}

fn patches(
    network: &Network,
    homes: &FxHashMap<NodeId, usize>,
) -> Result<BTreeMap<usize, Patch>, MapFault> {
    let mut patches = BTreeMap::<usize, Patch>::new();
    let add = |patch: &mut Patch, node: NodeId| {
        patch.junctions.extend(network.junctions.get(&node));
        if let Some(place) = network.places.get(&node) {
            let visit = if place.visit == VisitRule::Avoid {
                VisitRule::Avoid
            } else {
                VisitRule::Optional
            };
            patch.places.push(Place { visit, ..Place::new(node, "", place.at, 0.0) });
        }
    };
    for &node in network.places.keys().chain(network.junctions.keys()) {
        let patch = patches.entry(homes[&node]).or_default();
        patch.inside.push(node);
        add(patch, node);
    }
    for road in network.roads.values() {
        patches.entry(homes[&road.from]).or_default().roads.push(road.clone());
        if homes[&road.from] != homes[&road.to] {
            patches.entry(homes[&road.to]).or_default().roads.push(road.clone());
            for end in [road.from, road.to] {
                add(patches.entry(homes[&end]).or_default(), road.other_end(end));
            }
        }
    }
    for ban in &network.bans {
        let mut within = ban.onto.iter().rev().skip(1).filter_map(|road| network.roads.get(road));
        if within.any(|road| homes[&road.from] != homes[&road.to]) {
            return Err(MapFault::BanTooLong(network.name(ban.at)));
        }
        patches.entry(homes[&ban.at]).or_default().bans.push(ban.clone());
    }
    for patch in patches.values_mut() {
        patch.inside.sort_unstable();
    }
    Ok(patches)
}
