//! Positions and the straight distances between them.

use serde::{Deserialize, Serialize};

use super::units::MAX_AMOUNT;
use crate::streets::Spot;

/// The mean radius (IUGG).
const EARTH_RADIUS_KM: f64 = 6371.0088;

/// A position. On the globe, `x` is the longitude and `y` the latitude, in degrees.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(from = "(f64, f64)", into = "(f64, f64)")]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub const fn from_lat_lon(lat: f64, lon: f64) -> Self {
        Self { x: lon, y: lat }
    }

    /// The lowest and the highest corner of the box around the points.
    pub fn bounds(points: impl IntoIterator<Item = Self>) -> Option<[Self; 2]> {
        let boxes = points.into_iter().map(|point| [point; 2]);
        boxes.reduce(|[low, high], [at, _]| {
            [
                Self::new(low.x.min(at.x), low.y.min(at.y)),
                Self::new(high.x.max(at.x), high.y.max(at.y)),
            ]
        })
    }

    /// The point that lies `share` of the way to `other`.
    pub fn toward(self, other: Self, share: f64) -> Self {
        Self::new(self.x + (other.x - self.x) * share, self.y + (other.y - self.y) * share)
    }
}

impl From<Spot> for Point {
    fn from(spot: Spot) -> Self {
        Self::new(spot.lon(), spot.lat())
    }
}

impl From<Point> for Spot {
    fn from(point: Point) -> Self {
        Self::from_degrees(point.x, point.y)
    }
}

impl From<(f64, f64)> for Point {
    fn from((x, y): (f64, f64)) -> Self {
        Self { x, y }
    }
}

impl From<Point> for (f64, f64) {
    fn from(point: Point) -> Self {
        (point.x, point.y)
    }
}

/// What the positions of a network mean.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub enum Space {
    /// Degrees on the globe; lengths in km.
    #[default]
    Geographic,
    /// A plane, in the unit of the source file.
    Planar,
    /// A drawing made up for a network that came without positions; lengths in km.
    Schematic,
}

impl Space {
    /// The great circle on the globe, and the straight line elsewhere.
    pub fn distance(self, a: Point, b: Point) -> f64 {
        if self != Self::Geographic {
            return ((a.x - b.x).powi(2) + (a.y - b.y).powi(2)).sqrt();
        }
        let haversine = |degrees: f64| (degrees.to_radians() / 2.0).sin().powi(2);
        let narrowing = a.y.to_radians().cos() * b.y.to_radians().cos();
        let half_chord = (haversine(b.y - a.y) + narrowing * haversine(b.x - a.x)).sqrt();
        2.0 * EARTH_RADIUS_KM * half_chord.min(1.0).asin()
    }

    pub fn line_length(self, line: &[Point]) -> f64 {
        line.windows(2).map(|pair| self.distance(pair[0], pair[1])).sum()
    }

    /// Coordinates in which the nearer of two points is also the nearer by [`Self::distance`].
    pub fn embed(self, point: Point) -> [f64; 3] {
        if self != Self::Geographic {
            return [point.x, point.y, 0.0];
        }
        let (lat, lon) = (point.y.to_radians(), point.x.to_radians());
        [lat.cos() * lon.cos(), lat.cos() * lon.sin(), lat.sin()].map(|c| c * EARTH_RADIUS_KM)
    }

    pub fn length_unit(self) -> &'static str {
        if self == Self::Planar { "units" } else { "km" }
    }

    /// Accepts a position, or says what is wrong with it.
    pub fn position(self, point: Point) -> Result<Point, String> {
        let axes = match self {
            Self::Geographic => [("latitude", point.y, 90.0), ("longitude", point.x, 180.0)],
            _ => [("x", point.x, MAX_AMOUNT), ("y", point.y, MAX_AMOUNT)],
        };
        for (name, value, limit) in axes {
            if !(-limit..=limit).contains(&value) {
                return Err(format!("the {name} is {value}; give one from -{limit} to {limit}"));
            }
        }
        Ok(point)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quarter_meridian_is_a_quarter_of_the_circumference() {
        let km = Space::Geographic.distance(Point::new(21.0, 0.0), Point::new(-70.0, 90.0));
        assert!((km - 10_007.557).abs() < 0.001, "{km}");
    }

    #[test]
    fn the_date_line_is_no_obstacle() {
        let km = Space::Geographic.distance(Point::new(179.5, 0.0), Point::new(-179.5, 0.0));
        assert!((km - 111.195).abs() < 0.001, "{km}");
    }
}
