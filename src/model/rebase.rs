//! Puts a project on another street map, and carries over what the user changed of the streets.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::{
    Ban, Junction, Landing, Length, MapUse, Network, NodeId, Point, Road, RoadId, TurnChange, units,
};
use crate::streets::{Bounds, Foot, Ruler, Spot};

/// Mappers move a street by less than this when they only redraw it.
const SAME_STREET_KM: f64 = 0.008;
const SAME_BEARING: f64 = 25.0;

impl Network {
    /// Its places are left without links. Names each change that fits no street of the new map.
    pub fn move_to(&mut self, map: MapUse) -> Vec<String> {
        let old = self.clone();
        self.node_floor.raise(old.next_node_id().0);
        self.road_floor.raise(old.next_road_id().0);
        let loose_ends = self.leave_the_streets();
        self.street_map = Some(Arc::new(map));
        self.atlas = None;
        let mut lost = Vec::new();
        for road in old.roads.values() {
            if road.is_changed() && !self.change_like(&old, road) {
                let what = if road.closed { "closure of" } else { "change to" };
                let name = road.name.as_ref().map_or("a street", |name| name.as_str());
                lost.push(format!("the {what} {name} {}", near(old.position(road.from))));
            }
        }
        for end in loose_ends {
            if !self.rejoin(end) {
                lost.push(format!("the end of your road {}", near(self.position(end))));
            }
        }
        for turn in old.street_map.iter().flat_map(|map| &map.turns) {
            if self.change_turn(turn).is_none() {
                lost.push(format!("the change to a turn {}", near(Some(turn.at))));
            }
        }
        lost
    }

    /// Gives the junctions where the user's own roads met a street.
    fn leave_the_streets(&mut self) -> Vec<NodeId> {
        let had_streets = self.has_streets();
        let goes = |road: &&Road| road.street.is_some() || road.link && had_streets;
        let gone: Vec<Road> = self.roads.values().filter(goes).cloned().collect();
        let mut junctions = BTreeMap::new();
        for road in gone {
            self.roads.remove(&road.id);
            if road.street.is_none() {
                continue;
            }
            for end in [road.from, road.to] {
                if let Some(junction) = self.junctions.remove(&end) {
                    junctions.insert(end, junction.at);
                }
            }
        }
        self.prune_bans();
        let ends: BTreeSet<NodeId> =
            self.roads.values().flat_map(|road| [road.from, road.to]).collect();
        let mut loose = Vec::new();
        for (old, at) in junctions.into_iter().filter(|(id, _)| ends.contains(id)) {
            let id = self.next_node_id();
            self.put_junction(Junction::new(id, at));
            self.rename_end(old, id);
            loose.push(id);
        }
        loose
    }

    fn rename_end(&mut self, old: NodeId, new: NodeId) {
        let touching: Vec<Road> =
            self.roads.values().filter(|road| road.touches(old)).cloned().collect();
        for road in touching {
            let [from, to] = [road.from, road.to].map(|end| if end == old { new } else { end });
            self.put_road(Road { from, to, ..road });
        }
        let bans = self.bans.iter().cloned();
        self.bans =
            bans.map(|ban| if ban.at == old { Ban { at: new, ..ban } } else { ban }).collect();
    }

    fn rejoin(&mut self, end: NodeId) -> bool {
        let Some(node) = self.position(end).and_then(|at| self.node_on_street(at, |_| true)) else {
            return false;
        };
        self.junctions.remove(&end);
        self.rename_end(end, node);
        true
    }

    /// The streets that pass close by, adopted, and the nearest first.
    fn streets_by(&mut self, at: Point) -> Vec<(RoadId, Foot)> {
        let ruler = Ruler::new(at.into());
        let around = Bounds::of([at.into()]).widened(5000);
        let blocks = self.open_map().and_then(|map| map.blocks_in(around, usize::MAX).ok()?);
        for road in blocks.iter().flatten().flat_map(|block| block.own_roads()) {
            if ruler.foot(&road.line.0).is_some_and(|foot| foot.km <= SAME_STREET_KM) {
                self.adopt_road(RoadId::of_map(road.number));
            }
        }
        let mut close = Vec::new();
        for road in self.roads.values().filter(|road| road.street.is_some()) {
            if let Some(foot) = ruler.foot(&self.spots(road))
                && foot.km <= SAME_STREET_KM
            {
                close.push((road.id, foot));
            }
        }
        close.sort_by(|a, b| a.1.km.total_cmp(&b.1.km));
        close
    }

    /// A junction that is about there, or else a new one on the nearest street that `fits`.
    fn node_on_street(&mut self, at: Point, fits: impl Fn(&Road) -> bool) -> Option<NodeId> {
        let (road, foot) =
            self.streets_by(at).into_iter().find(|(road, _)| fits(&self.roads[road]))?;
        let road = &self.roads[&road];
        let km = |&end: &NodeId| {
            self.position(end).map_or(f64::INFINITY, |end| self.space.distance(at, end))
        };
        let end = std::cmp::min_by(road.from, road.to, |a, b| km(a).total_cmp(&km(b)));
        if km(&end) <= SAME_STREET_KM.min(foot.km + 0.003) {
            return Some(end);
        }
        let landing = Landing::new(self, NodeId(0), road, foot.segment, foot.share);
        Some(self.node_for(&landing))
    }

    pub(super) fn spots(&self, road: &Road) -> Vec<Spot> {
        self.line(road).into_iter().map(Spot::from).collect()
    }

    /// Changes the streets that run along the old road as that was changed. False, and nothing is
    /// changed, unless they make up about its length.
    fn change_like(&mut self, old: &Self, model: &Road) -> bool {
        let line = old.spots(model);
        let mut changed = self.clone();
        let km = old.space.line_length(&old.line(model));
        let matches = changed.streets_along(&old.line(model), &line, km);
        let matched_km: f64 =
            matches.iter().map(|road| changed.space.line_length(&changed.line(road))).sum();
        if matches.is_empty() || (matched_km - km).abs() > 0.15 * km + SAME_STREET_KM {
            return false;
        }
        for road in matches {
            let share =
                changed.space.line_length(&changed.line(&road)) / matched_km.max(f64::MIN_POSITIVE);
            let [from, to] = [road.from, road.to].map(|end| {
                let foot = changed.position(end).and_then(|at| Ruler::new(at.into()).foot(&line));
                foot.map_or(0.0, |foot| foot.segment as f64 + foot.share)
            });
            changed.put_road(changed_like(road, model, share, from > to));
        }
        *self = changed;
        true
    }

    /// Adopts the streets that run along a line, and cuts them at its ends. `spots` are its points,
    /// and `km` is its length.
    fn streets_along(&mut self, line: &[Point], spots: &[Spot], km: f64) -> Vec<Road> {
        let samples = (km / 0.02).ceil().clamp(2.0, 500.0);
        let mut candidates = BTreeSet::new();
        for sample in 0..samples as usize {
            let at = point_along(line, (sample as f64 + 0.5) / samples);
            if let Some(&(nearest, _)) = self.streets_by(at).first() {
                candidates.insert(nearest);
            }
        }
        // A part that is cut off a candidate gets a new id, and is a candidate too.
        let first_part = self.next_road_id();
        let is_candidate = |road: &Road| {
            candidates.contains(&road.id) || road.id >= first_part && road.id.map_number().is_none()
        };
        for end in [0.0, 1.0] {
            self.node_on_street(point_along(line, end), is_candidate);
        }
        let is_close =
            |spot: Spot| Ruler::new(spot).foot(spots).is_some_and(|foot| foot.km <= SAME_STREET_KM);
        let runs_along =
            |road: &&Road| is_candidate(road) && self.spots(road).into_iter().all(is_close);
        self.roads.values().filter(runs_along).cloned().collect()
    }

    fn change_turn(&mut self, turn: &TurnChange) -> Option<()> {
        let mut changed = self.clone();
        let at = changed.node_on_street(turn.at, |_| true)?;
        let mut roads = Vec::new();
        let mut node = at;
        for (index, &bearing) in turn.bearings.iter().enumerate() {
            changed.adopt_junction(node);
            let off = |road: &Road| degrees_between(changed.bearing(road, node), bearing.into());
            let here = changed.roads.values().filter(|road| road.touches(node));
            let road = here
                .min_by(|a, b| off(a).total_cmp(&off(b)))
                .filter(|road| off(road) <= SAME_BEARING)?;
            roads.push(road.id);
            if index > 0 {
                node = road.other_end(node);
            }
        }
        let (&from, onto) = roads.split_first().filter(|(_, onto)| !onto.is_empty())?;
        changed.set_turn(Ban { at, from, onto: onto.to_vec() }, turn.is_forbidden);
        *self = changed;
        Some(())
    }
}

/// `share` is the road's of the model's length.
fn changed_like(mut road: Road, model: &Road, share: f64, runs_against: bool) -> Road {
    let (Some(changes), Some(street)) = (model.street, &mut road.street) else { return road };
    street.direction_changed |= changes.direction_changed;
    street.figures_changed |= changes.figures_changed;
    road.closed |= model.closed;
    if changes.direction_changed {
        road.one_way = model.one_way;
        if runs_against {
            road.reverse();
        }
    }
    if changes.figures_changed {
        road.minutes = model.minutes.map(|minutes| units::round(minutes * share, 3));
        road.length = match model.length {
            Length::Fixed(km) => Length::Fixed(units::round(km * share, 3)),
            other => other,
        };
    }
    road
}

/// From 0 to 180.
fn degrees_between(bearing: f64, other: f64) -> f64 {
    ((bearing - other + 180.0).rem_euclid(360.0) - 180.0).abs()
}

fn point_along(line: &[Point], share: f64) -> Point {
    let space = super::Space::Geographic;
    let mut left = space.line_length(line) * share;
    for ends in line.windows(2) {
        let km = space.distance(ends[0], ends[1]);
        if left < km {
            return ends[0].toward(ends[1], left / km);
        }
        left -= km;
    }
    line.last().copied().unwrap_or_default()
}

fn near(at: Option<Point>) -> String {
    at.map_or(String::new(), |at| format!("near {:.5}, {:.5}", at.y, at.x))
}
