//! Who may use a way, in which direction, and how fast.

use super::Tags;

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
    pub ferry: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Both,
    Forward,
    Backward,
}

const FERRY_KMH: f64 = 15.0;

/// Drivers average about this share of a speed limit.
const SHARE_OF_LIMIT: f64 = 0.85;

impl Profile {
    /// The project's speed, which cyclists and walkers keep on every road.
    pub fn kmh(self) -> f64 {
        match self {
            Self::Car => 60.0,
            Self::Bike => 15.0,
            Self::Foot => 5.0,
        }
    }

    pub(super) fn passage(self, tags: Tags) -> Option<Passage> {
        let ferry = tags.get("route") == Some("ferry");
        let highway = if ferry { "ferry" } else { tags.get("highway")? };
        if !self.may_use(highway, tags) || self != Self::Foot && tags.get("area") == Some("yes") {
            return None;
        }
        let kmh = match self {
            _ if ferry => Some(FERRY_KMH),
            Self::Car => speed_limit(tags)
                .map(|limit| limit * SHARE_OF_LIMIT)
                .or(car_kmh(highway))
                .or(Some(15.0)),
            _ => None,
        };
        Some(Passage { direction: self.direction(highway, tags)?, kmh, ferry })
    }

    /// The most specific tag wins. A general "yes" does not open a footpath to cars.
    fn may_use(self, highway: &str, tags: Tags) -> bool {
        let (own, general): (&[&str], &[&str]) = match self {
            Self::Car => (&["motorcar", "motor_vehicle"], &["vehicle", "access"]),
            Self::Bike => (&["bicycle"], &["vehicle", "access"]),
            Self::Foot => (&["foot"], &["access"]),
        };
        let verdict = |keys: &[&str]| keys.iter().find_map(|key| permits(tags.get(key)?));
        let is_path = matches!(
            highway,
            "track" | "path" | "cycleway" | "footway" | "pedestrian" | "bridleway" | "steps"
        );
        let is_street = car_kmh(highway).is_some();
        let is_motorway = highway.starts_with("motorway") || tags.get("motorroad") == Some("yes");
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
        can_be_opened && verdict(own).unwrap_or(usual && verdict(general) != Some(false))
    }

    /// `None` for a way whose direction changes with the time of day.
    fn direction(self, highway: &str, tags: Tags) -> Option<Direction> {
        let contraflow =
            tags.get("cycleway").is_some_and(|lane| lane.starts_with("opposite")).then_some("no");
        let tagged = match self {
            Self::Foot => tags.get("oneway:foot").or(Some("no")),
            Self::Bike => tags.get("oneway:bicycle").or(contraflow).or(tags.get("oneway")),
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

fn permits(value: &str) -> Option<bool> {
    let verdicts = value.split(';').filter_map(|part| match part.trim() {
        "yes" | "designated" | "permissive" | "destination" | "customers" | "official"
        | "dismount" => Some(true),
        "no" | "private" | "agricultural" | "forestry" | "delivery" | "emergency" | "military"
        | "permit" | "psv" | "bus" => Some(false),
        _ => None,
    });
    verdicts.max()
}

/// The usual speed on each kind of road that cars may use.
fn car_kmh(highway: &str) -> Option<f64> {
    Some(match highway {
        "motorway" => 105.0,
        "trunk" => 80.0,
        "primary" => 65.0,
        "secondary" => 55.0,
        "tertiary" | "motorway_link" | "trunk_link" => 45.0,
        "unclassified" | "primary_link" | "secondary_link" | "tertiary_link" => 35.0,
        "residential" | "road" => 25.0,
        "service" => 15.0,
        "living_street" => 10.0,
        _ => return None,
    })
}

fn speed_limit(tags: Tags) -> Option<f64> {
    let limit = tags.get("maxspeed")?;
    let (number, factor) =
        limit.strip_suffix("mph").map_or((limit, 1.0), |miles| (miles, 1.609_344));
    number
        .trim()
        .parse::<f64>()
        .ok()
        .map(|limit| limit * factor)
        .filter(|kmh| (3.0..=200.0).contains(kmh))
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
