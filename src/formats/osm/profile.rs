//! Who may use a way or pass a node, and in which direction.

use super::{Tags, speed};
use crate::model::{Delay, Street};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Profile {
    #[default]
    Car,
    Bike,
    Foot,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Passage {
    pub direction: Direction,
    /// `None` goes at the project's speed.
    pub kmh: Option<f64>,
    /// For the whole way, by a ferry's timetable.
    pub minutes: Option<f64>,
    pub ferry: bool,
    pub street: Street,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Obstacle {
    Barrier,
    Signal,
}

/// Ordered from the least freedom to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Access {
    None,
    ToPlaces,
    All,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Both,
    Forward,
    Backward,
}

const FERRY_KMH: f64 = 15.0;

const STOP_CYCLISTS: [&str; 6] =
    ["stile", "kissing_gate", "turnstile", "full-height_turnstile", "fence", "wall"];
/// Besides those.
const STOP_CARS: [&str; 10] = [
    "bollard",
    "block",
    "cycle_barrier",
    "motorcycle_barrier",
    "jersey_barrier",
    "chain",
    "planter",
    "bus_trap",
    "debris",
    "log",
];

impl Profile {
    pub const ALL: [Self; 3] = [Self::Car, Self::Bike, Self::Foot];

    pub const NAMED: [(Self, &str); 3] =
        [(Self::Car, "Car"), (Self::Bike, "Bike"), (Self::Foot, "Foot")];

    pub fn key(self) -> &'static str {
        match self {
            Self::Car => "car",
            Self::Bike => "bike",
            Self::Foot => "foot",
        }
    }

    pub fn of_key(key: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|profile| profile.key() == key)
    }

    /// The project's speed, which walkers keep on every road, and cyclists on every smooth one.
    pub fn kmh(self) -> f64 {
        match self {
            Self::Car => 60.0,
            Self::Bike => 15.0,
            Self::Foot => 5.0,
        }
    }

    /// Where three or more streets meet.
    pub(super) fn delay_at_crossing(self) -> Delay {
        match self {
            Self::Car => Delay { wait_seconds: 0.2, turn_seconds: 4.0 },
            Self::Bike => Delay { wait_seconds: 0.0, turn_seconds: 3.0 },
            Self::Foot => Delay::default(),
        }
    }

    /// The mean, as many are green.
    pub(super) fn seconds_at_signal(self) -> f64 {
        if self == Self::Foot { 0.0 } else { 3.0 }
    }

    /// The words for it in a turn restriction, the most specific first.
    pub(super) fn vehicles(self) -> &'static [&'static str] {
        match self {
            Self::Car => &["motorcar", "motor_vehicle", "vehicle"],
            Self::Bike => &["bicycle", "vehicle"],
            Self::Foot => &[],
        }
    }

    pub(super) fn passage(self, tags: Tags) -> Option<Passage> {
        let ferry = matches!(tags.get("route"), Some("ferry" | "shuttle_train"));
        let is_pier = tags.get("man_made") == Some("pier");
        let highway =
            if ferry { "ferry" } else { tags.get("highway").or(is_pier.then_some("path"))? };
        let access = self.access(highway, tags);
        if access == Access::None || self != Self::Foot && tags.get("area") == Some("yes") {
            return None;
        }
        let kmh = match self {
            _ if ferry => Some(FERRY_KMH),
            Self::Car => Some(speed::car_kmh(highway, tags)),
            Self::Bike => speed::bike_kmh(tags),
            Self::Foot => None,
        };
        let is_for_emergencies =
            self == Self::Car && tags.get("service") == Some("emergency_access");
        let is = |key| tags.get(key).is_some_and(|value| value != "no");
        let street = Street {
            access_only: self != Self::Foot
                && !ferry
                && (access == Access::ToPlaces || is_for_emergencies),
            no_stopping: is_motorway(highway, tags)
                || is("bridge")
                || is("tunnel") && tags.get("tunnel") != Some("building_passage"),
            ..Street::default()
        };
        let minutes =
            if ferry { tags.get("duration").and_then(speed::duration_minutes) } else { None };
        Some(Passage { direction: self.direction(highway, tags)?, kmh, minutes, ferry, street })
    }

    /// A barrier's own access tags win over its kind.
    pub(super) fn obstacle(self, tags: Tags) -> Option<Obstacle> {
        if let Some(kind) = tags.get("barrier") {
            let is_solid = match self {
                Self::Car if tags.get("bollard") == Some("rising") => false,
                Self::Car => STOP_CARS.contains(&kind) || STOP_CYCLISTS.contains(&kind),
                Self::Bike => STOP_CYCLISTS.contains(&kind),
                Self::Foot => false,
            };
            let [own, general] = self.stated_access(tags);
            if own.or(general).map_or(is_solid, |access| access == Access::None) {
                return Some(Obstacle::Barrier);
            }
        }
        let waits =
            tags.get("highway") == Some("traffic_signals") && self.seconds_at_signal() > 0.0;
        waits.then_some(Obstacle::Signal)
    }

    /// What the tags for this way of travelling say, and what the general ones do.
    fn stated_access(self, tags: Tags) -> [Option<Access>; 2] {
        let keys: [&[&str]; 2] = match self {
            Self::Car => [&["motorcar", "motor_vehicle"], &["vehicle", "access"]],
            Self::Bike => [&["bicycle"], &["vehicle", "access"]],
            Self::Foot => [&["foot"], &["access"]],
        };
        keys.map(|keys| keys.iter().find_map(|key| permits(tags.get(key)?)))
    }

    /// The most specific tag wins. A general "yes" does not open a footpath to cars.
    fn access(self, highway: &str, tags: Tags) -> Access {
        let is_path = matches!(
            highway,
            "track" | "path" | "cycleway" | "footway" | "pedestrian" | "bridleway" | "steps"
        );
        let is_street = speed::usual_kmh(highway).is_some();
        let is_motorway = is_motorway(highway, tags);
        let usual = match self {
            Self::Car => {
                is_street
                    || highway == "ferry"
                        && ["foot", "bicycle"].iter().all(|key| tags.get(key).is_none())
            }
            Self::Bike => {
                is_street && !is_motorway
                    || matches!(highway, "track" | "path" | "cycleway" | "ferry")
            }
            Self::Foot => {
                is_street && !is_motorway
                    || is_path
                    || matches!(highway, "ferry" | "platform" | "corridor")
            }
        };
        let can_be_opened =
            usual || is_street || highway == "ferry" || is_path && highway != "steps";
        match self.stated_access(tags) {
            [Some(own), _] if can_be_opened => own,
            [None, general] if usual => general.unwrap_or(Access::All),
            _ => Access::None,
        }
    }

    /// `None` for a way whose direction changes with the time of day.
    fn direction(self, highway: &str, tags: Tags) -> Option<Direction> {
        let tagged = match self {
            Self::Foot => tags.get("oneway:foot").or(Some("no")),
            Self::Bike if has_contraflow(tags) => tags.get("oneway:bicycle").or(Some("no")),
            Self::Bike => tags.get("oneway:bicycle").or(tags.get("oneway")),
            Self::Car => tags.get("oneway"),
        };
        let implied = highway == "motorway"
            || matches!(tags.get("junction"), Some("roundabout" | "circular"));
        Some(match tagged {
            Some("reversible") => return None,
            Some("-1" | "reverse") => Direction::Backward,
            Some("yes" | "true" | "1") => Direction::Forward,
            Some("no" | "false" | "0" | "alternating") => Direction::Both,
            _ if implied => Direction::Forward,
            _ => Direction::Both,
        })
    }
}

/// Whether cyclists have a lane against the traffic.
fn has_contraflow(tags: Tags) -> bool {
    let lanes = ["cycleway", "cycleway:left", "cycleway:right", "cycleway:both"];
    let directions = ["cycleway:left:oneway", "cycleway:right:oneway"];
    lanes.iter().any(|key| tags.get(key).is_some_and(|lane| lane.starts_with("opposite")))
        || directions.iter().any(|key| matches!(tags.get(key), Some("-1" | "no")))
}

fn is_motorway(highway: &str, tags: Tags) -> bool {
    highway.starts_with("motorway") || tags.get("motorroad") == Some("yes")
}

fn permits(value: &str) -> Option<Access> {
    let verdicts = value.split(';').filter_map(|part| match part.trim() {
        "yes" | "designated" | "permissive" | "official" | "dismount" => Some(Access::All),
        "destination" | "customers" => Some(Access::ToPlaces),
        "no" | "private" | "agricultural" | "forestry" | "delivery" | "emergency" | "military"
        | "permit" | "psv" | "bus" | "use_sidepath" => Some(Access::None),
        _ => None,
    });
    verdicts.max()
}

#[cfg(test)]
mod tests {
    use super::Direction::*;
    use super::*;

    /// For car, bike and foot.
    fn directions(tags: &str) -> [Option<Direction>; 3] {
        let tags: Vec<_> = tags.split(' ').filter_map(|tag| tag.split_once('=')).collect();
        [Profile::Car, Profile::Bike, Profile::Foot]
            .map(|profile| Some(profile.passage(Tags(&tags))?.direction))
    }

    #[test]
    fn direction_follows_the_tags_and_what_they_imply() {
        assert_eq!(
            directions("highway=primary oneway=-1"),
            [Some(Backward), Some(Backward), Some(Both)]
        );
        assert_eq!(
            directions("highway=primary oneway=yes oneway:bicycle=no"),
            [Some(Forward), Some(Both), Some(Both)]
        );
        assert_eq!(
            directions("highway=primary junction=roundabout"),
            [Some(Forward), Some(Forward), Some(Both)]
        );
        assert_eq!(directions("highway=motorway"), [Some(Forward), None, None]);
        assert_eq!(directions("highway=motorway oneway=no"), [Some(Both), None, None]);
        assert_eq!(directions("highway=motorway_link"), [Some(Both), None, None]);
    }

    #[test]
    fn the_most_specific_access_wins() {
        assert_eq!(directions("highway=service access=no motorcar=yes"), [Some(Both), None, None]);
        assert_eq!(
            directions("highway=service access=yes motor_vehicle=private"),
            [None, Some(Both), Some(Both)]
        );
        assert_eq!(directions("highway=service vehicle=no"), [None, None, Some(Both)]);
        assert_eq!(directions("highway=footway access=yes"), [None, None, Some(Both)]);
        assert_eq!(directions("highway=construction foot=yes"), [None; 3]);
        assert_eq!(directions("route=ferry"), [Some(Both); 3]);
        assert_eq!(directions("route=ferry foot=yes"), [None, Some(Both), Some(Both)]);
    }
}
