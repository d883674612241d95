//! Adding, moving and deleting places and roads.

use std::collections::{BTreeSet, HashSet};

use super::anchor::{Anchor, Item};
use crate::model::{
    Ban, Field, Junction, Length, Located, Network, NodeId, Place, Point, Project, Road, RoadId,
    Unplaced,
};
use crate::streets::Found;

pub fn set_turn(network: &mut Network, ban: Ban, is_forbidden: bool) {
    network.adopt_junction(ban.at);
    network.set_turn(ban, is_forbidden);
}

/// The first place becomes the depot, and a junction becomes the place that is put on it.
pub fn add_place(project: &mut Project, anchor: Anchor, name: String, profit: f64) {
    let network = &mut project.network;
    let anchor = anchor.off_the_streets(network);
    if let Some(Junction { id, at, .. }) =
        node_at(network, anchor).and_then(|node| network.junctions.remove(&node))
    {
        network.put_place(Place::new(id, name, at, profit));
        network.join_streets(&[id]);
        project.rules.depot.get_or_insert(id);
    }
}

/// A street map's junctions stay where they are.
pub fn move_by_hand(network: &mut Network, node: NodeId, to: Point) {
    if network.is_of_map(node) {
        return;
    }
    if let Some(place) = network.places.get_mut(&node)
        && place.at != to
    {
        place.note_set_by_hand(Field::Position);
        place.located = Located::Given;
        place.settle_address();
    }
    network.move_node(node, to);
}

/// It joins the road or the junction that it is put on.
pub fn put_on_map(project: &mut Project, id: NodeId, anchor: Anchor) {
    let network = &mut project.network;
    let Some(at) = anchor.position(network) else { return };
    let Some(Unplaced { mut place, .. }) = network.unplaced.remove(&id) else { return };
    place.at = at;
    place.settle_address();
    place.note_set_by_hand(Field::Position);
    network.put_place(place);
    match anchor.off_the_streets(network) {
        Anchor::OnRoad(road, _) => {
            network.split_road(road, nearest_segment(network, &network.roads[&road], at).1, id);
        }
        Anchor::Node(node) if network.metric().is_none() => join(network, node, id, Length::Drawn),
        Anchor::Node(_) | Anchor::Ground(_) => network.join_streets(&[id]),
    }
    project.rules.depot.get_or_insert(id);
}

pub fn locate(project: &mut Project, id: NodeId, found: &Found) {
    let network = &mut project.network;
    let Some(mut place) = network.any_place(id).cloned() else { return };
    place.move_to_address(found);
    place.settle_address();
    place.note_set_by_hand(Field::Position);
    network.unplaced.remove(&id);
    network.put_place(place);
    network.join_streets(&[id]);
    project.rules.depot.get_or_insert(id);
}

pub fn add_road(network: &mut Network, from: Anchor, mut to: Anchor) {
    let exists = |anchor: Anchor| anchor.position(network).is_some();
    if from == to || !exists(from) || !exists(to) {
        return;
    }
    network.adopt([from, to].into_iter().filter_map(Anchor::item));
    let split_off = network.next_road_id();
    let start = node_at(network, from);
    // The first anchor may have cut the road that the second lies on.
    if let Anchor::OnRoad(road, at) = &mut to {
        let distance =
            |id: &RoadId| network.roads.get(id).map(|road| nearest_segment(network, road, *at).0);
        if distance(&split_off).is_some_and(|new| Some(new) < distance(road)) {
            *road = split_off;
        }
    }
    if let Some((start, end)) = start.zip(node_at(network, to)) {
        join(network, start, end, Length::Drawn);
    }
}

pub fn join(network: &mut Network, from: NodeId, to: NodeId, length: Length) {
    if network.position(from).and(network.position(to)).is_some() {
        network.put_road(Road::new(network.next_road_id(), from, to, length));
    }
}

/// Makes a junction where there is no node yet.
fn node_at(network: &mut Network, anchor: Anchor) -> Option<NodeId> {
    let at = anchor.position(network)?;
    if let Anchor::Node(node) = anchor {
        return Some(node);
    }
    let id = network.next_node_id();
    network.put_junction(Junction::new(id, at));
    if let Anchor::OnRoad(road, _) = anchor {
        network.split_road(road, nearest_segment(network, &network.roads[&road], at).1, id);
    }
    Some(id)
}

/// The least detour that passing the point adds to one of the road's segments, and that segment.
fn nearest_segment(network: &Network, road: &Road, at: Point) -> (f64, usize) {
    let detour = |ends: &[Point]| {
        network.space.line_length(&[ends[0], at, ends[1]]) - network.space.line_length(ends)
    };
    network
        .line(road)
        .windows(2)
        .map(detour)
        .zip(0..)
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .unwrap_or_default()
}

/// A node takes its roads with it, and a junction goes with its last road. A street map's roads
/// are closed instead.
pub fn delete(network: &mut Network, items: &[Item]) {
    network.adopt(items.iter().copied());
    let items = HashSet::<&Item>::from_iter(items);
    let is_doomed = |road: &&Road| {
        [Item::Road(road.id), Item::Node(road.from), Item::Node(road.to)]
            .iter()
            .any(|item| items.contains(item))
    };
    let mut bare = BTreeSet::new();
    for road in network.roads.values().filter(is_doomed).cloned().collect::<Vec<Road>>() {
        if network.is_on_map(&road) {
            network.put_road(Road { closed: true, ..road });
        } else {
            network.roads.remove(&road.id);
            bare.extend([road.from, road.to]);
        }
    }
    for item in items {
        if let Item::Node(node) = item {
            network.places.remove(node);
            network.unplaced.remove(node);
            bare.insert(*node);
        }
    }
    for road in network.roads.values() {
        bare.remove(&road.from);
        bare.remove(&road.to);
    }
    for node in bare {
        network.junctions.remove(&node);
    }
    network.prune_bans();
}
