//! What a real street has beyond a line: who may use it, and how it is turned into.

use serde::{Deserialize, Serialize};

use super::{Network, NodeId, Point, Road, RoadId, Space, is_default};

/// Of a road that was copied from a map of streets.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Street {
    /// Only for going to or from a place on it.
    #[serde(skip_serializing_if = "is_default")]
    pub access_only: bool,
    /// A tunnel, a bridge or a motorway, where hardly any door is.
    #[serde(skip_serializing_if = "is_default")]
    pub no_stopping: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub connection: Connection,
    /// By the user, so that a newer map has to be changed alike.
    #[serde(skip_serializing_if = "is_default")]
    pub direction_changed: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub figures_changed: bool,
}

/// How a street hangs together with the others, as found when it was imported.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub enum Connection {
    #[default]
    Open,
    /// Reached or left only by streets that are for access, so it counts as one of them.
    Enclosed,
    /// It cannot be both reached and left, so no place joins it.
    Apart,
}

/// What passing a junction from one street to another takes.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Delay {
    /// Whichever way one goes on.
    #[serde(skip_serializing_if = "is_default")]
    pub wait_seconds: f64,
    /// For a right angle.
    #[serde(skip_serializing_if = "is_default")]
    pub turn_seconds: f64,
}

/// Who comes to `at` by the road `from` may not go on by these roads, in this order.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Ban {
    pub at: NodeId,
    pub from: RoadId,
    pub onto: Vec<RoadId>,
}

/// The sharpest turn takes this many times as long as a right angle.
const SHARPEST_TURN: f64 = 2.0;

impl Street {
    /// Whether it may only begin or end a way between two stops.
    pub fn is_local(self) -> bool {
        self.access_only || self.connection == Connection::Enclosed
    }
}

impl Road {
    pub fn is_local(&self) -> bool {
        self.street.is_some_and(Street::is_local)
    }

    /// Whether it is a street that the user has closed or changed.
    pub fn is_changed(&self) -> bool {
        self.street
            .is_some_and(|street| self.closed || street.direction_changed || street.figures_changed)
    }

    pub fn touches(&self, node: NodeId) -> bool {
        self.from == node || self.to == node
    }

    pub fn other_end(&self, end: NodeId) -> NodeId {
        if self.from == end { self.to } else { self.from }
    }

    /// Whether its direction lets one drive away from the node on it. A loop leads nowhere.
    pub fn leaves(&self, node: NodeId) -> bool {
        self.from != self.to && (self.from == node || self.to == node && !self.one_way)
    }
}

impl Ban {
    pub fn roads(&self) -> impl Iterator<Item = RoadId> {
        [self.from].into_iter().chain(self.onto.iter().copied())
    }

    /// Whether its roads exist, and each leads on from the one before.
    pub fn can_be_followed<'a>(&self, road: impl Fn(RoadId) -> Option<&'a Road>) -> bool {
        let mut node = self.at;
        for &id in &self.onto {
            match road(id) {
                Some(road) if road.touches(node) => node = road.other_end(node),
                _ => return false,
            }
        }
        !self.onto.is_empty() && road(self.from).is_some_and(|from| from.touches(self.at))
    }

    /// The same ban once `whole` ends short, and `rest` leads on from there to its old end.
    fn after_split(&self, network: &Network, whole: &Road, rest: RoadId) -> Self {
        let from = if self.from == whole.id && self.at == whole.to { rest } else { self.from };
        let mut onto = Vec::new();
        let mut node = self.at;
        for (index, &id) in self.onto.iter().enumerate() {
            if id != whole.id {
                onto.push(id);
                node = network.roads.get(&id).map_or(node, |road| road.other_end(node));
                continue;
            }
            let [near, far] = if node == whole.from { [id, rest] } else { [rest, id] };
            onto.push(near);
            if index + 1 < self.onto.len() {
                onto.push(far);
            }
            node = whole.other_end(node);
        }
        Self { at: self.at, from, onto }
    }
}

impl Network {
    pub fn has_streets(&self) -> bool {
        self.street_map.is_some() || self.roads.values().any(|road| road.street.is_some())
    }

    /// Whether it matters by which road one comes to a node.
    pub fn has_turn_rules(&self) -> bool {
        !self.bans.is_empty()
            || self.street_map.is_some()
            || self.has_streets()
                && (self.junctions.values().any(|junction| junction.delay != Delay::default())
                    || self.roads.values().any(Road::is_local))
    }

    /// Forbids or allows a turn, as the user asks.
    pub fn set_turn(&mut self, ban: Ban, is_forbidden: bool) {
        if self.bans.contains(&ban) == is_forbidden
            || !ban.can_be_followed(|id| self.roads.get(&id))
        {
            return;
        }
        self.note_turn(&ban, is_forbidden);
        if is_forbidden {
            self.bans.insert(ban);
        } else {
            self.bans.remove(&ban);
        }
    }

    pub fn bans_at(&self, node: NodeId) -> impl Iterator<Item = &Ban> {
        let first = Ban { at: node, from: RoadId(0), onto: Vec::new() };
        self.bans.range(first..).take_while(move |ban| ban.at == node)
    }

    /// Before any slack. Roads of the user's own take the time that they were given, and no more.
    pub fn turn_minutes(&self, from: &Road, at: NodeId, onto: &Road) -> f64 {
        let Some(junction) = self.junctions.get(&at) else { return 0.0 };
        if from.street.is_none() || onto.street.is_none() {
            return 0.0;
        }
        let mut seconds = junction.delay.wait_seconds;
        if junction.delay.turn_seconds > 0.0 {
            let sharpness = (self.turn_degrees(from, at, onto) / 90.0).powi(2).min(SHARPEST_TURN);
            // Whole tenths, so that figures do not hang on the last digit of an arc tangent.
            seconds += (junction.delay.turn_seconds * sharpness * 10.0).round() / 10.0;
        }
        seconds / 60.0
    }

    /// From -180 to 180: 0 is straight on, and to the right is above it.
    pub fn turn_degrees(&self, from: &Road, at: NodeId, onto: &Road) -> f64 {
        (self.bearing(onto, at) - self.bearing(from, at)).rem_euclid(360.0) - 180.0
    }

    /// In which the road leaves this end of it, in degrees clockwise from north.
    pub fn bearing(&self, road: &Road, end: NodeId) -> f64 {
        let here = self.position(end).unwrap_or_default();
        let Point { x, y } = self.point_after(road, end).unwrap_or(here);

        let narrowing =
            if self.space == Space::Geographic { here.y.to_radians().cos() } else { 1.0 };
        ((x - here.x) * narrowing).atan2(y - here.y).to_degrees()
    }

    /// The next point of the road's line, seen from this end of it.
    pub fn point_after(&self, road: &Road, end: NodeId) -> Option<Point> {
        let bend = if road.from == end { road.shape.first() } else { road.shape.last() };
        bend.copied().or_else(|| self.position(road.other_end(end)))
    }

    pub(super) fn split_bans(&mut self, whole: &Road, rest: RoadId) {
        let names_it = |ban: &&Ban| ban.roads().any(|road| road == whole.id);
        let touched: Vec<Ban> = self.bans.iter().filter(names_it).cloned().collect();
        for ban in &touched {
            self.bans.remove(ban);
        }
        for ban in &touched {
            self.bans.insert(ban.after_split(self, whole, rest));
        }
    }

    /// Forgets the bans of roads that are gone.
    pub fn prune_bans(&mut self) {
        let is_whole = |ban: &&Ban| ban.roads().all(|road| self.roads.contains_key(&road));
        self.bans = self.bans.iter().filter(is_whole).cloned().collect();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Junction;
    use crate::testing::{ban, project};

    #[test]
    fn a_ban_follows_the_parts_of_a_road_that_is_split() {
        let mut network = project(&[1.0; 4], &[(1, 2, 1.0), (2, 3, 1.0), (3, 4, 1.0)]).network;
        let before = [ban(1, 2, &[2, 3]), ban(3, 3, &[2, 1]), ban(2, 3, &[3]), ban(3, 3, &[2])];
        network.bans = before.into_iter().collect();
        network.put_junction(Junction::new(NodeId(9), Point::new(2.5, 3.0)));
        network.split_road(RoadId(2), 0, NodeId(9));
        let after =
            [ban(1, 2, &[2, 4, 3]), ban(3, 3, &[4, 2, 1]), ban(4, 3, &[3]), ban(3, 3, &[4])];
        assert_eq!(network.bans, after.into_iter().collect());
    }

    #[test]
    fn a_turn_takes_time_by_its_angle_and_only_between_streets() {
        let roads = [(1, 9, 1.0), (9, 2, 1.0), (9, 3, 1.0), (9, 4, 1.0)];
        let mut network = project(&[1.0; 4], &roads).network;
        for (id, x, y) in [(9, 0., 0.), (1, 0., -1.), (2, 0., 1.), (3, 1., 0.), (4, -1., 0.)] {
            network.move_node(NodeId(id), Point::new(x, y));
        }
        network.junctions[&NodeId(9)].delay = Delay { wait_seconds: 6.0, turn_seconds: 9.0 };
        for id in 1..=3 {
            network.roads[&RoadId(id)].street = Some(Street::default());
        }
        let road = |id| &network.roads[&RoadId(id)];
        let seconds =
            [2, 3, 1, 4].map(|id| 60.0 * network.turn_minutes(road(1), NodeId(9), road(id)));
        assert_eq!(seconds, [6.0, 15.0, 24.0, 0.0]);
        assert_eq!(
            [3, 4].map(|id| network.turn_degrees(road(1), NodeId(9), road(id))),
            [90.0, -90.0]
        );
    }
}
