//! What is drawn of an element, and what it can be found by.

use super::Tags;
use super::texts::{Text, Texts};
use crate::streets::{Class, MarkKind, Spot};

/// A settlement, a named spot, or a house with an address.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label {
    pub kind: MarkKind,
    pub at: Spot,
    pub name: Text,
    /// A settlement's name in English, or a house's own name beside that of the firm in it.
    pub other_name: Text,
    pub street: Text,
    pub number: Text,
    pub postcode: Text,
    pub town: Text,
}

/// Paths and drives are drawn only for those who may use them.
pub fn class(tags: Tags, is_usable: bool) -> Option<Class> {
    if let Some(highway) = tags.get("highway") {
        return Some(match highway.trim_end_matches("_link") {
            "motorway" | "trunk" => Class::Motorway,
            "primary" => Class::Primary,
            "secondary" => Class::Secondary,
            "tertiary" => Class::Tertiary,
            "residential" | "unclassified" | "living_street" | "road" => Class::Street,
            "pedestrian" => Class::Service,
            _ if !is_usable && tags.get("name").is_none() => return None,
            "service" => Class::Service,
            "proposed" | "construction" | "platform" | "corridor" => return None,
            _ => Class::Path,
        });
    }
    match (tags.get("natural"), tags.get("waterway"), tags.get("railway")) {
        (Some("coastline"), ..) => Some(Class::Coast),
        _ if tags.get("tunnel").is_some_and(|kind| kind != "no") => None,
        (_, Some("river" | "canal"), _) => Some(Class::River),
        (.., Some("rail")) if tags.get("service").is_none() => Some(Class::Rail),
        _ if is_usable && tags.get("route").is_some() => Some(Class::Ferry),
        _ => is_usable.then_some(Class::Path),
    }
}

pub fn is_water(tags: Tags) -> bool {
    tags.get("natural") == Some("water")
        || matches!(tags.get("waterway"), Some("riverbank" | "dock"))
        || tags.get("landuse") == Some("reservoir")
}

impl Label {
    /// It has no position yet. `street` is what a relation says of a house that names none.
    pub fn new(tags: Tags, street: Option<&str>, is_node: bool, texts: &mut Texts) -> Option<Self> {
        let text = |key| tags.get(key).unwrap_or_default();
        let street = tags.get("addr:street").or(street).or(tags.get("addr:place"));
        let mut postcode = tags.get("addr:postcode");
        if postcode.is_none() && tags.get("boundary").is_none() {
            postcode = tags.get("postal_code");
        }
        let has_address =
            street.is_some() || postcode.is_some() || tags.get("addr:housename").is_some();
        let named = if tags.get("name").is_some() { kind_of_named(tags, is_node) } else { None };
        let kind = named.or(has_address.then_some(MarkKind::House))?;
        let other_name = if kind <= MarkKind::Hamlet { "name:en" } else { "addr:housename" };
        Some(Self {
            kind,
            at: Spot::default(),
            name: texts.number(if named.is_some() { text("name") } else { "" }),
            other_name: texts.number(text(other_name)),
            street: texts.number(street.unwrap_or_default()),
            number: texts.number(text("addr:housenumber")),
            postcode: texts
                .number(postcode.filter(|code| !code.contains([';', ','])).unwrap_or_default()),
            town: texts.number(text("addr:city")),
        })
    }

    pub fn renumbered(self, number: impl Fn(Text) -> Text) -> Self {
        Self {
            name: number(self.name),
            other_name: number(self.other_name),
            street: number(self.street),
            number: number(self.number),
            postcode: number(self.postcode),
            town: number(self.town),
            ..self
        }
    }
}

fn kind_of_named(tags: Tags, is_node: bool) -> Option<MarkKind> {
    let kind = |&(key, value): &(&str, &str)| match (key, value) {
        // An outline would name a settlement a second time.
        ("place", "city") if is_node => Some(MarkKind::City),
        ("place", "town") if is_node => Some(MarkKind::Town),
        ("place", "village") if is_node => Some(MarkKind::Village),
        ("place", "borough" | "suburb" | "quarter" | "neighbourhood") if is_node => {
            Some(MarkKind::Quarter)
        }
        ("place", "hamlet") if is_node => Some(MarkKind::Hamlet),
        ("tourism", "information" | "artwork") | ("amenity", "parking" | "bicycle_rental") => None,
        ("tourism", _) | ("railway", "station") | ("amenity", "hospital" | "townhall") => {
            Some(MarkKind::Landmark)
        }
        (
            "amenity" | "shop" | "office" | "craft" | "healthcare" | "leisure" | "historic"
            | "club",
            _,
        )
        | ("building" | "aeroway", _)
        | (
            "landuse",
            "industrial" | "commercial" | "retail" | "farmyard" | "grass" | "recreation_ground",
        )
        | ("place", "farm" | "isolated_dwelling" | "square" | "locality") => {
            Some(MarkKind::Business)
        }
        _ => None,
    };
    tags.0.iter().filter_map(kind).min()
}
