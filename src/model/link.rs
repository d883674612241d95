//! Joins a place to a road by a straight link.

use std::cmp::Reverse;

use super::{Connection, Junction, Length, Network, NodeId, Point, Road, RoadId, units};
use crate::streets::Ruler;

/// Points closer than this along a road share one junction.
const SAME_SPOT_KM: f64 = 0.001;
/// A tunnel, a bridge or a motorway has to be this much nearer than a street to be taken.
const NO_STOPPING_KM: f64 = 0.5;

const FARTHEST_KM: f64 = 10.0;

/// Where a place's link meets its road.
pub struct Landing {
    pub place: NodeId,
    pub road: RoadId,
    pub segment: usize,
    /// Of the way along that segment.
    pub share: f64,
    pub at: Point,
}

impl Road {
    /// How much farther away it counts than it is, or `None` if no place may join it.
    pub fn handicap_km(&self) -> Option<f64> {
        let street = self.street.unwrap_or_default();
        if self.ferry || self.closed || self.link || street.connection == Connection::Apart {
            return None;
        }
        Some(if street.no_stopping { NO_STOPPING_KM } else { 0.0 })
    }
}

impl Landing {
    pub fn new(network: &Network, place: NodeId, road: &Road, segment: usize, share: f64) -> Self {
        let line = network.line(road);
        let at = rounded(line[segment].toward(line[segment + 1], share));
        Self { place, road: road.id, segment, share, at }
    }
}

impl Network {
    /// Each road is cut from its far end back, so the landings still to come stay on the part that
    /// keeps its id.
    pub fn land(&mut self, mut landings: Vec<Landing>) {
        landings.sort_by_key(|landing| {
            (landing.road, Reverse((landing.segment, landing.share.to_bits())))
        });
        for landing in landings {
            let node = self.node_for(&landing);
            let link = Road::new(self.next_road_id(), node, landing.place, Length::Drawn);
            self.put_road(Road { link: true, ..link });
        }
    }

    pub(super) fn node_for(&mut self, landing: &Landing) -> NodeId {
        let road = &self.roads[&landing.road];
        let line = self.line(road);
        let last = line.len() - 1;
        let mut at = landing.at;
        let mut segment = landing.segment;
        // Each end of the road, with its own point of the line and the next one inward.
        for (end, own, next) in [(road.to, last, last - 1), (road.from, 0, 1)] {
            if self.space.distance(line[own], landing.at) >= SAME_SPOT_KM {
                continue;
            }
            if self.bans_at(end).next().is_none() {
                return end;
            }
            // A link on the junction itself would be a way round its bans, or through its barrier.
            let share = SAME_SPOT_KM / self.space.distance(line[own], line[next]);
            at = rounded(line[own].toward(line[next], share.min(0.5)));
            segment = own.min(next);
        }
        let id = self.next_node_id();
        self.put_junction(Junction::new(id, at));
        self.split_road(landing.road, segment, id);
        id
    }

    /// Gives each of the places a link to the street that is nearest now, in place of any that it
    /// had. One that has roads of the user's own and no link is left alone.
    #[cfg(feature = "gui")]
    pub fn join_streets(&mut self, places: &[NodeId]) {
        if self.space != super::Space::Geographic || !self.has_streets() || self.lacks_its_map() {
            return;
        }
        let mut landings = Vec::new();
        let mut old_links = Vec::new();
        for &place in places {
            let Some(at) = self.places.get(&place).map(super::Place::entrance) else { continue };
            for street in self.streets_near(at, FARTHEST_KM) {
                self.adopt_road(street);
            }
            let roads: Vec<&Road> =
                self.roads.values().filter(|road| road.touches(place)).collect();
            let link = roads.iter().find(|road| road.link && road.to == place);
            if link.is_some() || roads.is_empty() {
                old_links.extend(link.map(|link| link.id));
                landings.extend(self.nearest_street(place));
            }
        }
        for link in old_links {
            self.roads.remove(&link);
        }
        self.prune_bans();
        self.land(landings);
    }

    /// For one place, a pass over all streets is quicker than building an index of them.
    #[cfg(feature = "gui")]
    fn nearest_street(&self, place: NodeId) -> Option<Landing> {
        let ruler = Ruler::new(self.places.get(&place)?.entrance().into());
        let mut least = FARTHEST_KM;
        let mut nearest = None;
        for road in self.roads.values().filter(|road| road.street.is_some()) {
            let Some(handicap) = road.handicap_km() else { continue };
            if let Some(foot) = ruler.foot(&self.spots(road))
                && foot.km + handicap < least
            {
                least = foot.km + handicap;
                nearest = Some(Landing::new(self, place, road, foot.segment, foot.share));
            }
        }
        nearest
    }
}

/// To a centimetre.
fn rounded(at: Point) -> Point {
    Point::new(units::round(at.x, 7), units::round(at.y, 7))
}
