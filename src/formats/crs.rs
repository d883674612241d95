//! Coordinate reference systems: what the x and y of a file mean.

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
}

impl Crs {
    /// As a user or a file names it: `plane`, or `EPSG:2180`.
    pub fn named(name: &str) -> Result<Self, String> {
        match name.trim().to_lowercase().as_str() {
            "plane" => Ok(Self::Plane),
            "epsg:4326" => Ok(Self::Degrees),
            _ => Err(format!("\"{name}\" is not a system that is known; write plane or EPSG:4326")),
        }
    }

    /// A name that [`Self::named`] takes, where there is one.
    pub fn name(&self) -> String {
        match self {
            Self::Degrees => "EPSG:4326".into(),
            Self::Plane | Self::Sketch => "plane".into(),
        }
    }

    /// What its positions are once they are converted.
    pub fn space(&self) -> Space {
        match self {
            Self::Degrees => Space::Geographic,
            Self::Plane => Space::Planar,
            Self::Sketch => Space::Schematic,
        }
    }

    /// `x` runs east and `y` north.
    pub fn convert(&self, point: Point) -> Result<Point, String> {
        self.space().position(point)
    }
}
