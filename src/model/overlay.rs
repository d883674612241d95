//! A project's roads over a street map. Whatever is changed, or has a place on it, is first
//! adopted: copied into the project under the map's own id, where it then stands in for the
//! original.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{
    Ban, Connection, Delay, Junction, Length, Network, NodeId, Point, Project, Road, RoadId,
    Street, is_default,
};
use crate::streets::{About, Block, MapBan, MapJunction, MapRoad, Ruler, Spot, StreetMap, Traits};

/// The street map that a project refers to.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct MapUse {
    pub path: String,
    pub name: String,
    /// Its id in the index of regions, if it can be fetched again.
    #[serde(default, skip_serializing_if = "is_default")]
    pub region: Option<String>,
    pub profile: String,
    pub edition: u64,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub turns: Vec<TurnChange>,
    /// `None` while the file is missing.
    #[serde(skip)]
    pub open: Option<Arc<StreetMap>>,
}

/// A turn that the user forbade or allowed, in terms that a newer map has too.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TurnChange {
    pub at: Point,
    /// In whole degrees: of the road that one comes by, seen from `at`, and of each road onward.
    pub bearings: Vec<i16>,
    pub is_forbidden: bool,
}

impl MapUse {
    pub fn new(path: String, map: Arc<StreetMap>) -> Self {
        let about = map.about().clone();
        Self {
            path,
            name: about.name,
            region: about.region,
            profile: about.profile,
            edition: map.edition(),
            turns: Vec::new(),
            open: Some(map),
        }
    }
}

impl From<&MapJunction> for Junction {
    fn from(junction: &MapJunction) -> Self {
        let [wait_seconds, turn_seconds] =
            [junction.wait, junction.turn].map(|tenths| f64::from(tenths) / 10.0);
        Self {
            id: NodeId::of_map(junction.number),
            at: junction.at.into(),
            delay: Delay { wait_seconds, turn_seconds },
        }
    }
}

impl From<&MapRoad> for Road {
    /// Without its name, which is the block's.
    fn from(road: &MapRoad) -> Self {
        let line = &road.line.0;
        let bends = line.get(1..line.len().saturating_sub(1)).unwrap_or_default();
        Self { shape: bends.iter().map(|&bend| bend.into()).collect(), ..shapeless(road) }
    }
}

fn shapeless(road: &MapRoad) -> Road {
    let has = |one| road.traits.has(one);
    let connection = if has(Traits::APART) {
        Connection::Apart
    } else if has(Traits::ENCLOSED) {
        Connection::Enclosed
    } else {
        Connection::Open
    };
    let [from, to] = [road.from, road.to].map(NodeId::of_map);
    Road {
        minutes: road.time.map(|time| time as f64 / 1e4),
        one_way: has(Traits::ONE_WAY),
        ferry: has(Traits::FERRY),
        street: Some(Street {
            access_only: has(Traits::ACCESS_ONLY),
            no_stopping: has(Traits::NO_STOPPING),
            connection,
            ..Street::default()
        }),
        ..Road::new(RoadId::of_map(road.number), from, to, Length::Drawn)
    }
}

impl From<&MapBan> for Ban {
    fn from(ban: &MapBan) -> Self {
        Self {
            at: NodeId::of_map(ban.at),
            from: RoadId::of_map(ban.from),
            onto: ban.onto.iter().copied().map(RoadId::of_map).collect(),
        }
    }
}

/// What cannot be read of a damaged map is missing here, and the map remembers that.
impl Network {
    pub fn open_map(&self) -> Option<&Arc<StreetMap>> {
        self.street_map.as_ref()?.open.as_ref()
    }

    pub fn lacks_its_map(&self) -> bool {
        self.street_map.is_some() && self.open_map().is_none()
    }

    /// What to draw beneath the roads, and to look for addresses in.
    pub fn scenery(&self) -> Option<&Arc<StreetMap>> {
        self.open_map().or(self.atlas.as_ref())
    }

    pub fn edition(&self) -> Option<u64> {
        self.street_map.as_ref().map(|map| map.edition)
    }

    pub fn is_of_map(&self, node: NodeId) -> bool {
        self.street_map.is_some() && node.map_number().is_some()
    }

    /// Whether it is a street map's road, or a part of one.
    pub fn is_on_map(&self, road: &Road) -> bool {
        self.street_map.is_some() && road.street.is_some()
    }

    pub(super) fn position_on_map(&self, node: NodeId) -> Option<Point> {
        Some(self.block_at(node)?.junction(node.map_number()?)?.at.into())
    }

    fn block_at(&self, junction: NodeId) -> Option<Arc<Block>> {
        let map = self.open_map()?;
        map.block(map.leaf_of_junction(junction.map_number()?).ok()?).ok()
    }

    /// With every road that touches it.
    pub fn adopt_junction(&mut self, id: NodeId) {
        let (Some(block), Some(number)) = (self.block_at(id), id.map_number()) else { return };
        for road in block.roads.iter().filter(|road| road.from == number || road.to == number) {
            self.adopt_road(RoadId::of_map(road.number));
        }
    }

    /// A ban comes with all its roads, and a road with all the bans that name it or lie at its
    /// ends. So a ban of the map holds just where none of its roads has been adopted.
    pub fn adopt_road(&mut self, id: RoadId) {
        let (Some(map), Some(number)) = (self.open_map(), id.map_number()) else { return };
        let is_adopted = |number: u32| self.roads.contains_key(&RoadId::of_map(number));
        let mut roads = BTreeMap::new();
        let mut junctions = Vec::new();
        let mut bans = BTreeSet::new();
        let mut ahead = vec![number];
        while let Some(number) = ahead.pop() {
            if is_adopted(number) || roads.contains_key(&number) {
                continue;
            }
            let Ok(block) = map.leaf_of_road(number).and_then(|leaf| map.block(leaf)) else {
                return;
            };
            let Some(road) = block.road(number) else { return };
            let name = block.name(road).map(|name| Arc::new(name.into()));
            roads.insert(number, Road { name, ..road.into() });
            for end in [road.from, road.to] {
                let Some(junction) = block.junction(end) else { return };
                junctions.push(Junction::from(junction));
                let Some(block) = self.block_at(NodeId::of_map(end)) else { return };
                for ban in &block.bans {
                    let comes_along = ban.at == end || ban.roads().any(|other| other == number);
                    if comes_along && !ban.roads().any(is_adopted) {
                        bans.insert(Ban::from(ban));
                        ahead.extend(ban.roads());
                    }
                }
            }
        }
        // A ban is at an end of its first road, unless the map is faulty.
        if bans.iter().any(|ban| junctions.iter().all(|junction| junction.id != ban.at)) {
            return;
        }
        self.roads.extend(roads.into_values().map(|road| (road.id, road)));
        for junction in junctions {
            self.junctions.entry(junction.id).or_insert(junction);
        }
        self.bans.extend(bans);
    }

    /// Of the map's streets that a place may join, the nearest; or all at a junction, if that is
    /// the nearest point.
    pub fn streets_near(&self, at: Point, limit_km: f64) -> Vec<RoadId> {
        self.find_streets_near(at, limit_km).unwrap_or_default()
    }

    fn find_streets_near(&self, at: Point, limit_km: f64) -> Option<Vec<RoadId>> {
        let map = self.open_map()?;
        let spot = Spot::from(at);
        let number = map.nearest_road(spot, limit_km, |road| {
            let adopted = self.roads.get(&RoadId::of_map(road.number));
            adopted.map_or_else(|| shapeless(road).handicap_km(), Road::handicap_km)
        });
        let number = number.ok()??;
        let block = map.block(map.leaf_of_road(number).ok()?).ok()?;
        let road = block.road(number)?;
        let foot = Ruler::new(spot).foot(&road.line.0)?.at;
        let is_foot = |&end: &u32| {
            block.junction(end).is_some_and(|junction| Ruler::new(junction.at).km(foot) < 0.002)
        };
        let Some(end) = [road.from, road.to].into_iter().find(is_foot) else {
            return Some(vec![RoadId::of_map(number)]);
        };
        let block = self.block_at(NodeId::of_map(end))?;
        let there = block.roads.iter().filter(|road| road.from == end || road.to == end);
        Some(there.map(|road| RoadId::of_map(road.number)).collect())
    }

    /// Remembers for a newer map that the user has forbidden or allowed a turn.
    pub(super) fn note_turn(&mut self, ban: &Ban, is_forbidden: bool) {
        if self.street_map.is_none() {
            return;
        }
        let Some(at) = self.position(ban.at) else { return };
        let mut bearings = Vec::new();
        let mut node = ban.at;
        for (index, road) in ban.roads().filter_map(|road| self.roads.get(&road)).enumerate() {
            bearings.push(self.bearing(road, node).round() as i16);
            if index > 0 {
                node = road.other_end(node);
            }
        }
        let Some(map) = self.street_map.as_mut().map(Arc::make_mut) else { return };
        let is_undone = |earlier: &TurnChange| earlier.at == at && earlier.bearings == bearings;
        if let Some(undone) = map.turns.iter().position(is_undone) {
            map.turns.remove(undone);
        } else {
            map.turns.push(TurnChange { at, bearings, is_forbidden });
        }
    }
}

/// Of a network, with those of its street map.
pub struct Counts {
    pub junctions: usize,
    pub roads: usize,
    pub one_way_roads: usize,
}

impl Network {
    pub fn counts(&self) -> Counts {
        let about = self.open_map().map(|map| map.about());
        let is_own = |id: Option<u32>| about.is_none() || id.is_none();
        let roads = || self.roads.values().filter(|road| is_own(road.id.map_number()));
        let of_map = |count: fn(&About) -> u32| about.map_or(0, count) as usize;
        Counts {
            junctions: of_map(|map| map.junctions)
                + self.junctions.keys().filter(|id| is_own(id.map_number())).count(),
            roads: of_map(|map| map.roads) + roads().count(),
            one_way_roads: of_map(|map| map.one_way_roads)
                + roads().filter(|road| road.one_way).count(),
        }
    }
}

impl Project {
    /// A copy that holds every road at these nodes itself, so that a walk can be followed in it.
    pub fn along(&self, walk: &[NodeId]) -> Self {
        let mut project = Self {
            network: self.network.clone(),
            rules: self.rules,
            own_shifts: self.own_shifts.clone(),
            marks: self.marks.clone(),
            ..Self::default()
        };
        for &node in walk {
            project.network.adopt_junction(node);
        }
        project
    }
}
