//! Turns ways into roads.

use super::Harvest;
use super::profile::Direction;
use crate::formats::import::lines::{self, Line};
use crate::model::{Length, Network, NodeId, Point, Road, RoadId, Space, units};

/// Gives the number of ways that the extract's edge has cut.
pub fn add_roads(harvest: &Harvest, network: &mut Network) -> usize {
    let (mut lines, mut clipped) = (Vec::new(), 0);
    for (passage, nodes) in &harvest.ways {
        let mut points: Vec<_> =
            nodes.iter().map(|&node| Some((node, harvest.position(node)?))).collect();
        if passage.direction == Direction::Backward {
            points.reverse();
        }
        clipped += usize::from(points.contains(&None));
        // A missing node splits the way: bridging the gap would invent a road.
        for stretch in points.split(Option::is_none).filter(|stretch| stretch.len() > 1) {
            let (keys, points): (Vec<i64>, Vec<Point>) = stretch.iter().flatten().copied().unzip();
            let road = Road {
                minutes: passage.kmh.map(|kmh| Space::Geographic.line_length(&points) * 60.0 / kmh),
                one_way: passage.direction != Direction::Both,
                ferry: passage.ferry,
                ..Road::new(RoadId(0), NodeId(0), NodeId(0), Length::Drawn)
            };
            lines.push(Line { keys, points, road });
        }
    }
    let own_id = |node: i64| u64::try_from(node).ok().filter(|&id| id <= units::MAX_ID);
    lines::add(
        lines::merge_chains(lines::cut_at_shared_points(lines, network.space)),
        own_id,
        network,
    );
    clipped
}
