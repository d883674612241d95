//! Turns ways into streets, with their delays and their bans.

use std::collections::{HashMap, HashSet};

use super::profile::{Direction, Obstacle};
use super::restrictions::{Layout, Manoeuvre};
use super::{Harvest, Way};
use crate::formats::import::lines::{self, Line};
use crate::model::{
    Connection, Junction, Length, Network, NodeId, Point, Project, Road, RoadId, Space, Street,
    units,
};
use crate::routing::connected_roads;

/// Gives what the user should know.
pub fn add_roads(harvest: &Harvest, network: &mut Network) -> Vec<String> {
    let (manoeuvres, malformed) = harvest.manoeuvres();
    let obstacles = harvest.obstacles.iter().map(|(node, _)| *node);
    let pins: HashSet<i64> = manoeuvres.iter().flat_map(Manoeuvre::ends).chain(obstacles).collect();
    let mut loose = Vec::new();
    let mut clipped = 0;
    for way in &harvest.ways {
        let points: Vec<_> = way.nodes.iter().map(|&node| harvest.position(node)).collect();
        clipped += usize::from(points.contains(&None));
        loose.extend(stretches(way, &points));
    }
    let first_road = network.next_road_id();
    let pieces =
        lines::merge_chains(lines::cut_at_shared_points(loose, network.space, &pins), &pins);
    let own_id = |node: i64| u64::try_from(node).ok().filter(|&id| id <= units::MAX_ID);
    let junctions = lines::add(pieces, own_id, network);
    open_loops(network, first_road);

    let mut roads_at: HashMap<NodeId, Vec<RoadId>> = HashMap::new();
    for (&id, road) in network.roads.range(first_road..) {
        for end in [road.from, road.to] {
            roads_at.entry(end).or_default().push(id);
        }
    }
    for (node, _) in roads_at.iter().filter(|(_, roads)| roads.len() > 2) {
        network.junctions[node].delay = harvest.profile.delay_at_crossing();
    }
    for (node, obstacle) in &harvest.obstacles {
        if let (Some(junction), Obstacle::Signal) = (junctions.get(node), obstacle) {
            network.junctions[junction].delay.wait_seconds = harvest.profile.seconds_at_signal();
        }
    }
    let layout = Layout { harvest, network, junctions: &junctions, roads_at: &roads_at };
    let mut bans: Vec<_> =
        manoeuvres.iter().filter_map(|it| layout.bans_of(it)).flatten().collect();
    for (node, _) in harvest.obstacles.iter().filter(|(_, kind)| *kind == Obstacle::Barrier) {
        bans.extend(layout.bans_of_barrier(*node));
    }
    network.bans.extend(bans);

    let mut warnings = Vec::new();
    if clipped > 0 {
        warnings.push(format!("{clipped} of the ways run off the extract, and end at its edge"));
    }
    if malformed > 0 {
        warnings.push(format!(
            "left out {malformed} of the turn restrictions, whose ways are missing or do not meet"
        ));
    }
    warnings
}

/// A missing node splits the way: bridging the gap would invent a road.
fn stretches(way: &Way, positions: &[Option<Point>]) -> Vec<Line> {
    let passage = way.passage;
    let mut nodes: Vec<_> =
        way.nodes.iter().zip(positions).map(|(&node, &at)| Some((node, at?))).collect();
    if passage.direction == Direction::Backward {
        nodes.reverse();
    }
    let timetabled = passage.minutes.filter(|_| !positions.contains(&None));
    let mut lines = Vec::new();
    for stretch in nodes.split(Option::is_none).filter(|stretch| stretch.len() > 1) {
        let (keys, points): (Vec<i64>, Vec<Point>) = stretch.iter().flatten().copied().unzip();
        let at_speed = passage.kmh.map(|kmh| Space::Geographic.line_length(&points) * 60.0 / kmh);
        let road = Road {
            minutes: timetabled.or(at_speed),
            one_way: passage.direction != Direction::Both,
            ferry: passage.ferry,
            street: Some(passage.street),
            ..Road::new(RoadId(0), NodeId(0), NodeId(0), Length::Drawn)
        };
        lines.push(Line { keys, points, road });
    }
    lines
}

/// Cuts each road that ends where it starts in two, so that one can drive round it.
fn open_loops(network: &mut Network, first_road: RoadId) {
    let new = network.roads.range(first_road..).map(|(_, road)| road);
    let loops: Vec<Road> =
        new.filter(|road| road.from == road.to && !road.shape.is_empty()).cloned().collect();
    for road in loops {
        let (id, middle) = (network.next_node_id(), road.shape.len() / 2);
        network.put_junction(Junction::new(id, road.shape[middle]));
        network.split_road(road.id, middle, id);
    }
}

/// Finds how each street hangs together with the others.
pub fn connect(project: &mut Project) {
    let mut open = project.clone();
    let mut for_access = Vec::new();
    for road in project.network.roads.values().filter(|road| road.is_local()) {
        open.network.roads[&road.id].street = Some(Street::default());
        if road.street.is_some_and(|street| street.access_only) {
            for_access.push(road.id);
        }
    }
    let mut open_to_all = open.clone();
    for id in &for_access {
        open_to_all.network.roads[id].closed = true;
    }
    let (reached, through) = rayon::join(
        || connected_roads(&open),
        || (!for_access.is_empty()).then(|| connected_roads(&open_to_all)),
    );
    for id in open.network.roads.keys() {
        let Some(street) = &mut project.network.roads[id].street else { continue };
        street.connection = if !reached.contains(id) {
            Connection::Apart
        } else if !street.access_only && through.as_ref().is_some_and(|roads| !roads.contains(id)) {
            Connection::Enclosed
        } else {
            Connection::Open
        };
    }
}
