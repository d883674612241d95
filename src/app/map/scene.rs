//! The network projected and indexed for drawing, and kept in step with edits.

use std::collections::BTreeSet;

use imbl::ordmap::DiffItem;
use rstar::{AABB, RTree, RTreeObject};

use super::camera::{Camera, World, project};
use crate::app::state::State;
use crate::app::state::document::Version;
use crate::app::state::task::Task;
use crate::model::{Length, Network, NodeId, Road, RoadId};
use crate::streets::Bounds;

/// With more in sight than these, roads are drawn from a picture that is made in the background.
const MAX_ROADS_IN_SIGHT: usize = 6000;
const MAX_POINTS_IN_SIGHT: usize = 50_000;

/// A larger change is indexed afresh, in the background.
const MAX_CHANGES: usize = 5000;

#[derive(Default)]
pub struct Scene {
    network: Network,
    roads: RTree<RoadShape>,
    /// The most profitable first.
    pub places: Vec<PlaceShape>,
}

pub struct PlaceShape {
    pub id: NodeId,
    pub at: World,
    pub profit: f64,
}

#[derive(Clone)]
pub struct RoadShape {
    pub id: RoadId,
    pub ends: [NodeId; 2],
    pub line: Vec<World>,
    pub one_way: bool,
    pub closed: bool,
    /// An estimate or a ferry: no road that the line could be followed along.
    pub is_notional: bool,
    pub is_street: bool,
    envelope: AABB<World>,
}

#[derive(Default)]
pub struct Stage {
    scene: Scene,
    version: Option<Version>,
    building: Option<Task<Scene>>,
}

impl Stage {
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    pub fn sync(&mut self, state: &State) {
        if let Some(Ok(scene)) = Task::finish(&mut self.building) {
            (self.scene, self.version) = (scene, None);
        }
        let version = state.document.network_version();
        if self.building.is_some() || self.version == Some(version) {
            return;
        }
        self.version = Some(version);
        if self.scene.follow(&state.project().network) {
            return;
        }
        state.workers.dispose_of(std::mem::take(&mut self.scene));
        let network = state.project().network.clone();
        if network.roads.len() < MAX_CHANGES {
            self.scene = Scene::new(network);
        } else {
            self.building = Some(state.workers.spawn(move |_| Ok(Scene::new(network))));
        }
    }
}

impl Scene {
    fn new(network: Network) -> Self {
        let roads = RTree::bulk_load(
            network.roads.values().map(|road| RoadShape::new(&network, road)).collect(),
        );
        Self { places: ranked_places(&network), roads, network }
    }

    /// `None` where there are too many to draw one by one.
    pub fn roads_in(&self, camera: &Camera) -> Option<Vec<&RoadShape>> {
        let in_sight = self.roads.locate_in_envelope_intersecting(camera.envelope(camera.rect));
        let roads: Vec<&RoadShape> = in_sight.take(MAX_ROADS_IN_SIGHT).collect();
        let points: usize = roads.iter().map(|road| road.line.len()).sum();
        (roads.len() < MAX_ROADS_IN_SIGHT && points < MAX_POINTS_IN_SIGHT).then_some(roads)
    }

    /// Takes over a small change, and says whether it was small.
    fn follow(&mut self, network: &Network) -> bool {
        fn key<K: Copy, V>(change: DiffItem<K, V>) -> K {
            let (DiffItem::Add(key, _)
            | DiffItem::Remove(key, _)
            | DiffItem::Update { old: (key, _), .. }) = change;
            *key
        }
        let old = &self.network;
        let places: Vec<NodeId> = old.places.diff(&network.places).map(key).collect();
        let junctions = old.junctions.diff(&network.junctions).map(key).take(MAX_CHANGES + 1);
        let has_moved = |node: &NodeId| old.position(*node) != network.position(*node);
        let moved: Vec<NodeId> =
            places.iter().copied().filter(has_moved).chain(junctions).collect();
        let mut stale: BTreeSet<RoadId> =
            old.roads.diff(&network.roads).map(key).take(MAX_CHANGES + 1).collect();
        if old.space != network.space || moved.len() + stale.len() > MAX_CHANGES {
            return false;
        }
        for (node, at) in moved.into_iter().filter_map(|node| Some((node, old.position(node)?))) {
            let there = self
                .roads
                .locate_in_envelope_intersecting(AABB::from_point(project(old.space, at)));
            stale.extend(there.filter(|road| road.ends.contains(&node)).map(|road| road.id));
        }
        for id in stale {
            if let Some(road) = old.roads.get(&id) {
                self.roads.remove(&RoadShape::new(old, road));
            }
            if let Some(road) = network.roads.get(&id) {
                self.roads.insert(RoadShape::new(network, road));
            }
        }

        if !places.is_empty() {
            self.places = ranked_places(network);
        }
        self.network = network.clone();
        true
    }
}

fn ranked_places(network: &Network) -> Vec<PlaceShape> {
    let mut places = Vec::with_capacity(network.places.len());
    for place in network.places.values() {
        let at = project(network.space, place.at);
        places.push(PlaceShape { id: place.id, at, profit: place.profit });
    }
    places.sort_by(|a, b| b.profit.total_cmp(&a.profit));
    places
}

impl RoadShape {
    fn new(network: &Network, road: &Road) -> Self {
        Self::along(
            network.line(road).into_iter().map(|at| project(network.space, at)).collect(),
            road,
        )
    }

    /// The street map's roads in that part of the view, without those that the project holds itself.
    pub fn of_the_map(network: &Network, camera: &Camera, area: egui::Rect) -> Vec<Self> {
        const MAX_BLOCKS: usize = 150;
        let bounds = camera.bounds(area);
        let blocks = network.open_map().and_then(|map| map.blocks_in(bounds, MAX_BLOCKS).ok()?);
        let mut shapes = Vec::new();
        for road in blocks.iter().flatten().flat_map(|block| block.own_roads()) {
            let spots = road.line.0.iter().copied();
            if Bounds::of(spots.clone()).meets(bounds)
                && !network.roads.contains_key(&RoadId::of_map(road.number))
            {
                let line = spots.map(|spot| project(network.space, spot.into())).collect();
                shapes.push(Self::along(line, &road.into()));
            }
        }
        shapes
    }

    fn along(line: Vec<World>, road: &Road) -> Self {
        Self {
            id: road.id,
            ends: [road.from, road.to],
            one_way: road.one_way,
            closed: road.closed,
            is_notional: road.ferry || matches!(road.length, Length::Estimated(_)),
            is_street: road.street.is_some(),
            envelope: AABB::from_points(&line),
            line,
        }
    }
}

impl PartialEq for RoadShape {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl RTreeObject for RoadShape {
    type Envelope = AABB<World>;

    fn envelope(&self) -> AABB<World> {
        self.envelope
    }
}
