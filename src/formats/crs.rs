//! Coordinate reference systems: what the x and y of a file mean.

pub use super::projection::Projection;
use crate::model::{Point, Space};

#[derive(Debug, Clone, Default, PartialEq)]
pub enum Crs {
    /// Longitude and latitude in WGS 84.
    #[default]
    Degrees,
    /// The units of a map that is not tied to the globe.
    Plane,
    /// A drawing that we made up, in our own exports.
    Sketch,
    /// Any other system on the globe: a national grid, or degrees on another datum.
    Projected(Projection),
}

impl Crs {
    /// As a user or a file names it: `plane`, `EPSG:2180`, `2180`, an OGC URN or a PROJ string.
    pub fn named(name: &str) -> Result<Self, String> {
        let name = name.trim();
        let folded = name.to_lowercase();
        if folded == "plane" {
            return Ok(Self::Plane);
        }
        if folded.ends_with("crs84") || folded.replace(' ', "") == "wgs84" {
            return Ok(Self::Degrees);
        }
        if name.starts_with("+proj=") {
            return Projection::defined(name).map(Self::Projected);
        }
        let authority = folded.trim_end_matches(|c: char| c.is_ascii_digit());
        match folded[authority.len()..].parse() {
            Ok(code) if authority.is_empty() || authority.contains("epsg") => Self::of_code(code),
            _ => Err(format!(
                "\"{name}\" is not a system that is known; write plane, or a code such as EPSG:2180"
            )),
        }
    }

    pub(super) fn of_code(code: u32) -> Result<Self, String> {
        match code {
            // The second is the first with heights.
            4326 | 4979 => Ok(Self::Degrees),
            // The codes that web maps used before they had an official one.
            900913 | 102100 => Self::of_code(3857),
            _ => Projection::of_code(code).map(Self::Projected),
        }
    }

    /// A name that [`Self::named`] takes, where there is one.
    pub fn name(&self) -> String {
        match self {
            Self::Degrees => "EPSG:4326".into(),
            Self::Plane | Self::Sketch => "plane".into(),
            Self::Projected(projection) => projection.name().into(),
        }
    }

    /// What its positions are once they are converted.
    pub fn space(&self) -> Space {
        match self {
            Self::Degrees | Self::Projected(_) => Space::Geographic,
            Self::Plane => Space::Planar,
            Self::Sketch => Space::Schematic,
        }
    }

    /// `x` runs east and `y` north, in the system's own unit.
    pub fn convert(&self, point: Point) -> Result<Point, String> {
        match self {
            Self::Projected(projection) => projection.to_degrees(point),
            _ => self.space().position(point),
        }
    }

    /// Its datum is not known to lie where that of WGS 84 does, and nothing says how far off it is.
    pub fn lacks_datum_shift(&self) -> bool {
        matches!(self, Self::Projected(projection) if projection.lacks_datum_shift())
    }
}
