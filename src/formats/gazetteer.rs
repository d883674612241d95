//! The towns of the world with over 15,000 people, inside the binary.

use std::sync::LazyLock;

use crate::model::{Point, units};

pub const CREDIT: &str = "Towns: GeoNames, CC BY 4.0";

#[derive(Debug, PartialEq)]
pub struct Town {
    pub name: String,
    /// Its ISO code.
    pub country: String,
    pub at: Point,
    pub population: u32,
    pub folded_name: String,
}

/// Largest first.
pub static TOWNS: LazyLock<Vec<Town>> = LazyLock::new(|| {
    let reader = csv::Reader::from_reader(&include_bytes!("../../assets/gazetteer.csv")[..]);
    let town = |(name, country, lat, lon, population): (String, String, f64, f64, u32)| Town {
        folded_name: units::folded(&name),
        name,
        country,
        at: Point::from_lat_lon(lat, lon),
        population,
    };
    reader.into_deserialize().flatten().map(town).collect()
});

/// The towns of this name, whatever its accents and case. The largest is first.
pub fn named(name: &str) -> Vec<&'static Town> {
    static BY_NAME: LazyLock<Vec<&Town>> = LazyLock::new(|| {
        let mut towns: Vec<&Town> = TOWNS.iter().collect();
        towns.sort_by_key(|town| &town.folded_name);
        towns
    });
    let name = units::folded(name);
    let first = BY_NAME.partition_point(|town| town.folded_name < name);
    BY_NAME[first..].iter().copied().take_while(|town| town.folded_name == name).collect()
}

impl std::fmt::Display for Town {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}, {} ({:.2}, {:.2})", self.name, self.country, self.at.y, self.at.x)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_town_is_read_and_found_without_its_accents() {
        assert_eq!(TOWNS.len(), 34_006);
        assert_eq!(named("LODZ")[0].to_string(), "Łódź, PL (51.77, 19.47)");
    }
}
