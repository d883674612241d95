//! What lies under the pointer.

use egui::{Pos2, Rect};
use rstar::{Envelope, RTreeObject};

use super::camera::World;
use super::canvas::Canvas;
use super::places::Mark;
use super::scene::RoadShape;
use super::scenery::STREETS_FROM_ZOOM;
use crate::model::{Anchor, Item, NodeId, Point, Road, RoadId};

/// How far beside a thing a click may land, in points.
pub const REACH: f32 = 6.0;

/// What was drawn, and so can be hit.
pub struct Sight<'a> {
    pub marks: &'a [Mark],
    pub roads: &'a [&'a RoadShape],
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Hit {
    Node(NodeId),
    /// A point of the selected road's shape, by its number.
    Bend(RoadId, usize),
    /// With the segment, and the nearest point on it.
    Road(RoadId, usize, Point),
    Ground(Point),
}

impl Hit {
    pub fn item(self) -> Option<Item> {
        match self {
            Self::Node(node) => Some(Item::Node(node)),
            Self::Bend(road, _) | Self::Road(road, ..) => Some(Item::Road(road)),
            Self::Ground(_) => None,
        }
    }

    pub fn anchor(self) -> Option<Anchor> {
        match self {
            Self::Node(node) => Some(Anchor::Node(node)),
            Self::Road(road, _, at) => Some(Anchor::OnRoad(road, at)),
            Self::Ground(at) => Some(Anchor::Ground(at)),
            Self::Bend(..) => None,
        }
    }
}

pub(super) fn bendable<'a>(canvas: &Canvas<'a>) -> Option<&'a Road> {
    canvas.state.view.bendable(&canvas.state.project().network)
}

fn nearest<T>(candidates: impl Iterator<Item = (f32, T)>) -> Option<T> {
    candidates
        .filter(|(distance, _)| *distance <= REACH)
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, found)| found)
}

impl Sight<'_> {
    /// Places win over bends, those over junctions, and those over roads.
    pub(super) fn at(&self, canvas: &Canvas, pointer: Pos2) -> Hit {
        let camera = &canvas.camera;
        let area = Rect::from_center_size(pointer, egui::Vec2::splat(2.0 * REACH));
        let network = &canvas.state.project().network;
        // From afar, every click would land on some street that cannot be seen.
        let hits_streets = network.scenery().is_none() || camera.zoom_level() >= STREETS_FROM_ZOOM;
        let of_the_map =
            if hits_streets { RoadShape::of_the_map(network, camera, area) } else { Vec::new() };
        let is_close = |road: &&RoadShape| {
            road.envelope().intersects(&camera.envelope(area)) && (hits_streets || !road.is_street)
        };
        let close: Vec<&RoadShape> =
            self.roads.iter().copied().filter(is_close).chain(&of_the_map).collect();
        let places = self
            .marks
            .iter()
            .map(|mark| (mark.at.distance(pointer) - mark.radius + 2.0, Hit::Node(mark.id)));
        let bends = bendable(canvas).into_iter().flat_map(|road| {
            road.shape
                .iter()
                .enumerate()
                .map(|(index, &at)| (camera.show(at).distance(pointer), Hit::Bend(road.id, index)))
        });
        let ends = close.iter().flat_map(|road| {
            road.ends.into_iter().zip(road.line.first().into_iter().chain(road.line.last()))
        });
        let junctions =
            ends.map(|(node, &at)| (camera.screen(at).distance(pointer), Hit::Node(node)));
        let segments = close.iter().flat_map(|road| {
            road.line.windows(2).enumerate().map(|(index, ends)| {
                let foot = camera.screen(foot(camera.world(pointer), ends[0], ends[1]));
                (foot.distance(pointer), Hit::Road(road.id, index, camera.position(foot)))
            })
        });
        let found = nearest(places)
            .or_else(|| nearest(bends))
            .or_else(|| nearest(junctions))
            .or_else(|| nearest(segments));
        found.unwrap_or_else(|| Hit::Ground(camera.position(pointer)))
    }

    /// All the nodes in the box, and the roads with both ends in it.
    pub(super) fn within(&self, canvas: &Canvas, area: Rect) -> Vec<Item> {
        let (network, camera) = (&canvas.state.project().network, &canvas.camera);
        let places = network.places.values().map(|place| (place.id, place.at));
        // A box on a street map is meant for what is the user's own.
        let is_on_a_map = network.street_map.is_some();
        let junctions = network.junctions.values().filter(|_| !is_on_a_map);
        let nodes = places.chain(junctions.map(|junction| (junction.id, junction.at)));
        let roads = self
            .roads
            .iter()
            .filter(|road| !(is_on_a_map && road.is_street))
            .filter(|road| road.line.iter().all(|&at| area.contains(camera.screen(at))));
        nodes
            .filter(|&(_, at)| area.contains(camera.show(at)))
            .map(|(id, _)| Item::Node(id))
            .chain(roads.map(|road| Item::Road(road.id)))
            .collect()
    }
}

/// The point of a segment that is nearest.
pub fn foot(point: World, from: World, to: World) -> World {
    let (dx, dy) = (to[0] - from[0], to[1] - from[1]);
    let share = ((point[0] - from[0]) * dx + (point[1] - from[1]) * dy)
        / (dx * dx + dy * dy).max(f64::MIN_POSITIVE);
    [from[0] + dx * share.clamp(0.0, 1.0), from[1] + dy * share.clamp(0.0, 1.0)]
}
