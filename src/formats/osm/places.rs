//! Which of an extract's features become places, and what each is worth.

use super::Tags;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum PlaceKind {
    Towns,
    Sights,
    None,
}

impl PlaceKind {
    /// The name and the profit of a feature that is a place of this kind.
    pub(super) fn rate(self, tags: Tags) -> Option<(String, f64)> {
        let profit = match self {
            Self::Towns => town(tags),
            Self::Sights => sight(tags),
            Self::None => None,
        }?;
        Some((tags.get("name")?.trim().to_owned(), profit))
    }
}

/// A tenth of the square root of its population, so that a city does not outweigh a whole region.
/// Suburbs and districts are left out: their people are counted in their city.
fn town(tags: Tags) -> Option<f64> {
    let typical = match tags.get("place")? {
        "city" => 100_000.0,
        "town" => 10_000.0,
        "village" => 900.0,
        "hamlet" => 100.0,
        _ => return None,
    };
    let people = tags.get("population").and_then(population).unwrap_or(typical);
    Some((people.sqrt() / 10.0).round().max(1.0))
}

/// The first number, with any spaces, commas or points between its thousands.
fn population(text: &str) -> Option<f64> {
    let in_number = |c: &char| c.is_ascii_digit() || c.is_whitespace() || ",.'".contains(*c);
    let number: String =
        text.chars().skip_while(|c| !c.is_ascii_digit()).take_while(in_number).collect();
    let mut groups = number.split(|c: char| !c.is_ascii_digit());
    let digits: String =
        groups.next().into_iter().chain(groups.take_while(|group| group.len() == 3)).collect();
    digits.parse().ok().filter(|&people| people < 1e9)
}

/// 1 to 3 by its kind, and 2 more if it has an article in Wikipedia.
fn sight(tags: Tags) -> Option<f64> {
    let rating = |&(key, value): &(&str, &str)| match (key, value) {
        ("tourism", "museum" | "attraction" | "zoo" | "aquarium" | "theme_park")
        | ("historic", "castle" | "palace") => Some(3),
        ("tourism", "gallery" | "viewpoint")
        | (
            "historic",
            "monument" | "ruins" | "archaeological_site" | "fort" | "manor" | "city_gate",
        )
        | ("amenity", "place_of_worship" | "theatre") => Some(2),
        ("tourism", "artwork") | ("historic", "memorial") => Some(1),
        _ => None,
    };
    let kind = tags.0.iter().filter_map(rating).max()?;
    Some(f64::from(kind + if tags.get("wikipedia").is_some() { 2 } else { 0 }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn populations_are_read_as_mappers_write_them() {
        for text in [
            "12500",
            "12 500",
            "12,500",
            "12.500",
            "12\u{a0}500",
            "ca. 12500 (2011)",
            "12500;13000",
            "12500.0",
        ] {
            assert_eq!(population(text), Some(12_500.0), "{text}");
        }
        assert_eq!(population("unknown"), None);
    }
}
