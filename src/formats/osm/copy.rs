//! Copies an extract's streets into a project, with their delays and their bans.

use std::sync::Arc;

use super::layout::Layout;
use super::{Harvest, Profile};
use crate::formats::import::lines::Ids;
use crate::model::{Ban, Junction, Length, Network, NodeId, Point, Road, RoadId, units};
use crate::signal::{Cancelled, Meter};

/// Gives what the user should know.
pub fn copy_roads(
    harvest: &Harvest,
    profile: Profile,
    network: &mut Network,
    meter: &Meter,
) -> Result<Vec<String>, Cancelled> {
    let layout = Layout::new(harvest, &harvest.nodes.indexes(&harvest.refs), profile, meter)?;
    let junctions = copy_junctions(harvest, &layout, network);
    let first_road = network.next_road_id().0;
    let road_id = |number: u32| RoadId(first_road + u64::from(number));
    let names: Vec<Arc<String>> = harvest.texts.iter().map(|text| Arc::new(text.into())).collect();
    for (number, stretch) in (0..).zip(&layout.stretches) {
        let [from, to] = stretch.ends.map(|end| junctions[end as usize]);
        network.put_road(Road {
            name: (!stretch.name.is_empty()).then(|| names[stretch.name.0 as usize].clone()),
            minutes: stretch.minutes,
            one_way: stretch.one_way,
            ferry: stretch.ferry,
            street: Some(stretch.street),
            shape: layout.bends(stretch).iter().map(|&bend| bend.into()).collect(),
            ..Road::new(road_id(number), from, to, Length::Drawn)
        });
    }
    for ban in &layout.bans {
        network.bans.insert(Ban {
            at: junctions[ban.at as usize],
            from: road_id(ban.from),
            onto: ban.onto.iter().map(|&road| road_id(road)).collect(),
        });
    }
    Ok(layout.warnings)
}

/// Each has its node's id where that is free. A junction that already has it, there, is that node.
fn copy_junctions(harvest: &Harvest, layout: &Layout, network: &mut Network) -> Vec<NodeId> {
    let own_id = |node: u32| {
        u64::try_from(harvest.nodes.ids[node as usize]).ok().filter(|&id| id <= units::MAX_ID)
    };
    let mut ids = Ids::new(network, layout.corners.iter().filter_map(|corner| own_id(corner.node)));
    let mut junctions = Vec::with_capacity(layout.corners.len());
    for (number, corner) in (0..).zip(&layout.corners) {
        let at = Point::from(corner.at);
        let id = match own_id(corner.node).and_then(|id| network.junctions.get(&NodeId(id))) {
            Some(known) if network.space.distance(known.at, at) < 0.001 => known.id,
            _ => ids.take(own_id(corner.node), network),
        };
        network.put_junction(Junction { id, at, delay: layout.delay(number) });
        junctions.push(id);
    }
    junctions
}
