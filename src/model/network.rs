//! Places, junctions and roads.

use std::sync::Arc;

use imbl::{OrdMap, OrdSet};
use serde::{Deserialize, Serialize};

use super::{
    Ban, Delay, IdFloor, MAP_IDS, MapUse, Metric, NodeId, Place, Point, RoadId, Space, Street,
    Unplaced, is_default, units,
};
use crate::streets::StreetMap;

/// The maps are persistent: a copy is free, which is what undo and background jobs rely on.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Network {
    pub space: Space,
    /// Set where travel is direct between all places whatever roads there are.
    pub direct: Option<Metric>,
    pub places: OrdMap<NodeId, Place>,
    pub junctions: OrdMap<NodeId, Junction>,
    pub roads: OrdMap<RoadId, Road>,
    pub bans: OrdSet<Ban>,
    /// The roads, junctions and bans above lie over it.
    pub street_map: Option<Arc<MapUse>>,
    /// The scenery and the addresses of the extract that roads were copied from.
    pub atlas: Option<Arc<StreetMap>>,
    /// Their ids are in the range of the places, which they keep once they are placed.
    pub unplaced: OrdMap<NodeId, Unplaced>,
    /// The headings of the user's own columns, in order.
    pub columns: Arc<Vec<String>>,
    pub node_floor: IdFloor,
    pub road_floor: IdFloor,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Junction {
    pub id: NodeId,
    pub at: Point,
    #[serde(default, skip_serializing_if = "is_default")]
    pub delay: Delay,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Road {
    pub id: RoadId,
    pub from: NodeId,
    pub to: NodeId,
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: Option<Arc<String>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub length: Length,
    /// `None` takes the length at the project's speed.
    #[serde(default, skip_serializing_if = "is_default")]
    pub minutes: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub one_way: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub closed: bool,
    /// No place is snapped to a ferry.
    #[serde(default, skip_serializing_if = "is_default")]
    pub ferry: bool,
    /// `None` for a road that the user drew or listed.
    #[serde(default, skip_serializing_if = "is_default")]
    pub street: Option<Street>,
    /// The straight line from a road to the place that was snapped to it, which is `to`.
    #[serde(default, skip_serializing_if = "is_default")]
    pub link: bool,
    /// The bends between the ends, from `from` to `to`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub shape: Vec<Point>,
}

/// Where a road's length comes from.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
pub enum Length {
    /// Its shape, so it follows its ends.
    #[default]
    Drawn,
    /// Its shape times this detour factor.
    Estimated(f64),
    /// Typed or imported.
    Fixed(f64),
}

impl Junction {
    pub fn new(id: NodeId, at: Point) -> Self {
        Self { id, at, delay: Delay::default() }
    }
}

impl Road {
    pub fn new(id: RoadId, from: NodeId, to: NodeId, length: Length) -> Self {
        let shape = Vec::new();
        Self {
            id,
            from,
            to,
            name: None,
            length,
            minutes: None,
            one_way: false,
            closed: false,
            ferry: false,
            street: None,
            link: false,
            shape,
        }
    }

    pub fn reverse(&mut self) {
        std::mem::swap(&mut self.from, &mut self.to);
        self.shape.reverse();
    }
}

/// Leaving out the ids of a street map.
fn highest_own<Id: Ord, V>(
    items: &OrdMap<Id, V>,
    id: fn(u64) -> Id,
    number: fn(&Id) -> u64,
) -> Option<u64> {
    let highest = number(&items.get_max()?.0);
    if !MAP_IDS.contains(&highest) {
        return Some(highest);
    }
    Some(number(items.get_prev(&id(MAP_IDS.start - 1))?.0))
}

impl Network {
    pub fn is_closed(&self, road: RoadId) -> bool {
        self.roads.get(&road).is_some_and(|road| road.closed)
    }

    pub fn is_roadless(&self) -> bool {
        self.roads.is_empty() && self.street_map.is_none()
    }

    /// How places are travelled between, or `None` along roads.
    pub fn metric(&self) -> Option<&Metric> {
        let roadless = self.is_roadless() && self.space != Space::Schematic;
        self.direct.as_ref().or(roadless.then_some(&Metric::Straight))
    }

    /// The direct distance between two places, in a network that is travelled directly.
    pub fn direct_distance(&self, from: NodeId, to: NodeId) -> Option<f64> {
        let end = |id| Some((id, self.places.get(&id)?.at));
        self.metric()?.distance(self.space, end(from)?, end(to)?)
    }

    pub fn position(&self, node: NodeId) -> Option<Point> {
        let junction = || self.junctions.get(&node).map(|junction| junction.at);
        self.places
            .get(&node)
            .map(|place| place.at)
            .or_else(junction)
            .or_else(|| self.position_on_map(node))
    }

    /// What to call a node in a message.
    pub fn name(&self, node: NodeId) -> String {
        match self.any_place(node) {
            Some(place) if !place.name.trim().is_empty() => place.name.clone(),
            None if self.is_of_map(node) => match self.position(node) {
                Some(at) => format!("the junction at {:.5}, {:.5}", at.y, at.x),
                None => "a junction of the street map".into(),
            },
            None if self.junctions.contains_key(&node) => format!("junction {node}"),
            _ => format!("place {node}"),
        }
    }

    pub fn names(&self, nodes: &[NodeId]) -> String {
        units::list(nodes.iter().map(|&node| self.name(node)))
    }

    pub fn road_name(&self, road: &Road) -> String {
        match &road.name {
            Some(name) => name.to_string(),
            None if self.is_on_map(road) => "Street with no name".into(),
            None => format!("{} – {}", self.name(road.from), self.name(road.to)),
        }
    }

    /// The road's ends with its bends between them.
    pub fn line(&self, road: &Road) -> Vec<Point> {
        let bends = road.shape.iter().copied();
        self.position(road.from).into_iter().chain(bends).chain(self.position(road.to)).collect()
    }

    /// Lengths that come from a shape are whole metres, so that the figures shown add up.
    pub fn length(&self, road: &Road) -> f64 {
        let drawn =
            |factor: f64| units::round(self.space.line_length(&self.line(road)) * factor, 3);
        match road.length {
            Length::Drawn => drawn(1.0),
            Length::Estimated(factor) => drawn(factor),
            Length::Fixed(length) => length,
        }
    }

    pub fn next_node_id(&self) -> NodeId {
        let place = highest_own(&self.places, NodeId, |id| id.0);
        let junction = highest_own(&self.junctions, NodeId, |id| id.0);
        let unplaced = highest_own(&self.unplaced, NodeId, |id| id.0);
        NodeId(self.node_floor.next_after(place.max(junction).max(unplaced)))
    }

    pub fn next_road_id(&self) -> RoadId {
        RoadId(self.road_floor.next_after(highest_own(&self.roads, RoadId, |id| id.0)))
    }

    /// Adds the place, or replaces the one with its id.
    pub fn put_place(&mut self, place: Place) {
        if let Some(Metric::Matrix(matrix)) = &mut self.direct
            && matrix.index(place.id).is_none()
        {
            Arc::make_mut(matrix).cover(place.id);
        }
        self.places.insert(place.id, place);
    }

    /// On the map or not.
    pub fn any_place(&self, id: NodeId) -> Option<&Place> {
        self.places.get(&id).or_else(|| Some(&self.unplaced.get(&id)?.place))
    }

    pub fn any_place_mut(&mut self, id: NodeId) -> Option<&mut Place> {
        self.places.get_mut(&id).or_else(|| Some(&mut self.unplaced.get_mut(&id)?.place))
    }

    pub fn all_places(&self) -> impl Iterator<Item = &Place> {
        self.places.values().chain(self.unplaced.values().map(|row| &row.place))
    }

    pub fn put_junction(&mut self, junction: Junction) {
        self.junctions.insert(junction.id, junction);
    }

    pub fn put_road(&mut self, road: Road) {
        self.roads.insert(road.id, road);
    }

    pub fn move_node(&mut self, node: NodeId, to: Point) {
        if let Some(place) = self.places.get_mut(&node) {
            place.at = to;
        } else if let Some(junction) = self.junctions.get_mut(&node) {
            junction.at = to;
        }
    }

    /// Cuts a road at a point of its line's `segment`, and joins both parts to `node`, which has to
    /// exist. The first part keeps the id. Given lengths and times are shared out.
    pub fn split_road(&mut self, id: RoadId, segment: usize, node: NodeId) {
        let (Some(road), Some(at)) = (self.roads.get(&id).cloned(), self.position(node)) else {
            return;
        };
        let line = self.line(&road);
        let segment = segment.min(road.shape.len());
        let before = self.space.line_length(&[&line[..=segment], &[at]].concat());
        let after = self.space.line_length(&[&[at], &line[segment + 1..]].concat());
        let share = if before > 0.0 { before / (before + after) } else { 0.0 };
        let halve = |whole: f64| {
            let first = units::round(whole * share, 3).min(whole);
            [first, units::tidy(whole - first)]
        };
        let off_node = |bends: &[Point]| bends.iter().copied().filter(|&bend| bend != at).collect();
        let parts = [
            Road { to: node, shape: off_node(&road.shape[..segment]), ..road.clone() },
            Road {
                id: self.next_road_id(),
                from: node,
                shape: off_node(&road.shape[segment..]),
                ..road.clone()
            },
        ];
        self.split_bans(&road, parts[1].id);
        for (index, mut part) in parts.into_iter().enumerate() {
            part.minutes = road.minutes.map(|minutes| halve(minutes)[index]);
            if let Length::Fixed(length) = road.length {
                part.length = Length::Fixed(halve(length)[index]);
            }
            self.put_road(part);
        }
    }
}
