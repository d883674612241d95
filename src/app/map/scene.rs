//! The network projected and indexed for drawing, and kept in step with edits.

use std::collections::BTreeSet;

use imbl::ordmap::DiffItem;
use rstar::{AABB, RTree, RTreeObject};

use super::camera::{Camera, World, project};
use crate::app::document::Version;
use crate::app::jobs::Task;
use crate::app::state::State;
use crate::model::{Length, Network, NodeId, Road, RoadId};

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
    pub places: Vec<(NodeId, World, f64)>,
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
        let (network, version) = (&state.project().network, state.document.version());
        if self.building.is_some()
            || self.version.replace(version) == Some(version)
            || self.scene.follow(network)
        {
            return;
        }
        // Freeing a continent takes a while too, so the old scene goes to the other thread.
        let (old, network) = (std::mem::take(&mut self.scene), network.clone());
        if network.roads.len() < MAX_CHANGES {
            self.scene = Scene::new(network);
            Task::<()>::spawn(&state.ctx, move |_| {
                drop(old);
                Ok(())
            });
        } else {
            self.building = Some(Task::spawn(&state.ctx, move |_| {
                drop(old);
                Ok(Scene::new(network))
            }));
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
            old.roads.get(&id).and_then(|road| self.roads.remove(&RoadShape::new(old, road)));
            network
                .roads
                .get(&id)
                .into_iter()
                .for_each(|road| self.roads.insert(RoadShape::new(network, road)));
        }
        if !places.is_empty() {
            self.places = ranked_places(network);
        }
        self.network = network.clone();
        true
    }
}

fn ranked_places(network: &Network) -> Vec<(NodeId, World, f64)> {
    let mut places: Vec<_> = network
        .places
        .values()
        .map(|place| (place.id, project(network.space, place.at), place.profit))
        .collect();
    places.sort_by(|a, b| b.2.total_cmp(&a.2));
    places
}

impl RoadShape {
    fn new(network: &Network, road: &Road) -> Self {
        let line: Vec<World> =
            network.line(road).into_iter().map(|at| project(network.space, at)).collect();
        Self {
            id: road.id,
            ends: [road.from, road.to],
            one_way: road.one_way,
            closed: road.closed,
            is_notional: road.ferry || matches!(road.length, Length::Estimated(_)),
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
