//! What is probably wrong with a network, and where.

use std::collections::HashSet;

use crate::model::{Item, Lack, Network, NodeId, Place, Project, Road, Space, VisitRule, units};
use crate::routing::Problem;
use crate::signal::{Cancelled, Signal};

pub const DEPOT_CUT_OFF: &str =
    "The depot is cut off from the roads. Move it, or draw a road to it";

#[derive(Debug, Clone, PartialEq)]
pub struct Flaw {
    pub text: String,
    pub item: Item,
}

/// Two roads between the same nodes are a mistake only where they also run the same way.
#[derive(PartialEq, Eq, Hash)]
struct Footprint {
    ends: [NodeId; 2],
    bends: Vec<[u64; 2]>,
}

pub fn flaws(project: &Project, signal: &Signal) -> Result<Vec<Flaw>, Cancelled> {
    let network = &project.network;
    let mut flaws = flaws_of_ends(project);
    for row in network.unplaced.values() {
        let text = format!("{} is not on the map: {}", network.name(row.place.id), row.reason);
        flaws.push(Flaw { text, item: Item::Node(row.place.id) });
    }
    for doubt in project.doubts() {
        if !matches!(doubt.lack, Lack::ReadableHours | Lack::SuchAShift) {
            continue;
        }
        for &place in &doubt.places {
            let text = format!("{}: {}", network.name(place), doubt.lack.words());
            flaws.push(Flaw { text, item: Item::Node(place) });
        }
    }
    flaws.extend(twins(network, signal)?);
    signal.go_on()?;
    let unreachable = Problem::unreachable(project);
    if let Some(depot) = project.rules.depot
        && Problem::is_depot_cut_off(project, &unreachable)
    {
        flaws.push(Flaw { text: DEPOT_CUT_OFF.into(), item: Item::Node(depot) });
    } else {
        for place in unreachable {
            let text = format!("{} is cut off from the depot", network.name(place));
            flaws.push(Flaw { text, item: Item::Node(place) });
        }
    }
    flaws.extend(flaws_of_roads(network, signal)?);
    Ok(flaws)
}

fn flaws_of_roads(network: &Network, signal: &Signal) -> Result<Vec<Flaw>, Cancelled> {
    let mut flaws = Vec::new();
    let mut seen = HashSet::new();
    // A map's own streets are not the user's to mend.
    for road in network.roads.values().filter(|road| road.street.is_none()) {
        signal.go_on()?;
        let item = Item::Road(road.id);
        if !seen.insert(Footprint::of(road)) {
            let text = format!("{} is a duplicate road", network.road_name(road));
            flaws.push(Flaw { text, item });
        }
        if let Some(text) = too_short(network, road) {
            flaws.push(Flaw { text, item });
        }
    }
    Ok(flaws)
}

fn flaws_of_ends(project: &Project) -> Vec<Flaw> {
    let network = &project.network;
    let rules = &project.rules;
    let mut flaws = Vec::new();
    if rules.depot.is_none()
        && let Some(&first) = network.places.keys().next()
    {
        let text = "There is no depot. Select a place and make it the depot".into();
        flaws.push(Flaw { text, item: Item::Node(first) });
    }
    let mut ends: Vec<NodeId> = rules.depot.into_iter().chain(rules.end_place()).collect();
    ends.dedup();
    for end in ends {
        if network.places.get(&end).is_some_and(|place| place.visit == VisitRule::Avoid) {
            let text =
                format!("{} is avoided, but the tour starts or ends there", network.name(end));
            flaws.push(Flaw { text, item: Item::Node(end) });
        }
    }
    flaws
}

/// Places with one name at one spot: a customer who is listed twice earns twice.
fn twins(network: &Network, signal: &Signal) -> Result<Vec<Flaw>, Cancelled> {
    const SAME_SPOT_KM: f64 = 0.1;
    let mut places: Vec<(String, &Place)> = Vec::new();
    for place in network.places.values() {
        signal.go_on()?;
        places.push((units::folded(&place.name), place));
    }
    places.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.at.y.total_cmp(&b.1.at.y)));
    let reach = if network.space == Space::Geographic { SAME_SPOT_KM } else { 0.0 };
    let mut flaws = Vec::new();
    for namesakes in places.chunk_by(|a, b| a.0 == b.0).filter(|group| !group[0].0.is_empty()) {
        for (index, (_, place)) in namesakes.iter().enumerate() {
            // A degree of latitude is over 100 km, so those further back are further away.
            let mut southward = namesakes[..index]
                .iter()
                .rev()
                .take_while(|(_, other)| place.at.y - other.at.y <= reach / 100.0);
            let is_twin =
                |(_, other): &(String, &Place)| network.space.distance(place.at, other.at) <= reach;
            if southward.any(is_twin) {
                let text = format!("{} is there twice, at one spot", place.name);
                flaws.push(Flaw { text, item: Item::Node(place.id) });
            }
        }
    }
    Ok(flaws)
}

impl Footprint {
    fn of(road: &Road) -> Self {
        let bends = road.shape.iter().map(|at| [at.x.to_bits(), at.y.to_bits()]).collect();
        let mut footprint = Self { ends: [road.from, road.to], bends };
        if !road.one_way && road.to < road.from {
            footprint.ends.reverse();
            footprint.bends.reverse();
        }
        footprint
    }
}

fn too_short(network: &Network, road: &Road) -> Option<String> {
    let straight = network.space.distance(network.position(road.from)?, network.position(road.to)?);
    let length = network.length(road);
    // Lengths and positions are both rounded, so a small shortfall means nothing.
    let slack = 0.02 * straight + if length.fract() == 0.0 { 0.5 } else { 0.15 };
    if network.space == Space::Schematic || length >= straight - slack {
        return None;
    }
    Some(format!(
        "{} is {} {}, shorter than the straight line of {}",
        network.road_name(road),
        units::short(length),
        network.space.length_unit(),
        units::short(straight)
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::project;

    #[test]
    fn the_search_for_flaws_can_be_called_off() {
        let signal = Signal::default();
        signal.cancel();
        assert_eq!(flaws(&project(&[1.0; 2], &[(1, 2, 9.0)]), &signal), Err(Cancelled));
    }

    #[test]
    fn namesakes_at_one_spot_are_twins_and_branches_of_a_chain_are_not() {
        let mut project = Project::default();
        let spots = [
            ("Aldi", 50.0, 10.0),
            ("Aldi", 50.0002, 11.0),
            ("ALDI", 50.0004, 10.0),
            ("Lidl", 50.0, 10.0),
        ];
        for (id, (name, lat, lon)) in (1..).zip(spots) {
            let at = crate::model::Point::from_lat_lon(lat, lon);
            project.network.put_place(Place::new(NodeId(id), name, at, 1.0));
        }
        let twin =
            Flaw { text: "ALDI is there twice, at one spot".into(), item: Item::Node(NodeId(3)) };
        assert_eq!(twins(&project.network, &Signal::default()), Ok(vec![twin]));
    }

    #[test]
    fn each_kind_of_flaw_is_named() {
        // P1 is at (1, 1) and P2 at (2, 4).
        let mut project = project(&[1.0; 3], &[(1, 2, 9.0), (2, 1, 2.0)]);
        project.network.space = Space::Planar;
        let texts = |project: &Project| {
            flaws(project, &Signal::default())
                .unwrap()
                .into_iter()
                .map(|flaw| flaw.text)
                .collect::<Vec<_>>()
        };
        let expected = [
            "P3 is cut off from the depot",
            "P2 – P1 is a duplicate road",
            "P2 – P1 is 2 units, shorter than the straight line of 3.16",
        ];
        assert_eq!(texts(&project), expected);
        project.rules.depot = None;
        assert!(texts(&project)[0].starts_with("There is no depot"));
    }
}
