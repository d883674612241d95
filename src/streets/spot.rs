//! Positions as OpenStreetMap has them, and lines and boxes of those.

use serde::{Deserialize, Deserializer, Serialize, Serializer};

pub const STEPS_A_DEGREE: f64 = 1e7;
const KM_A_STEP: f64 = 111.195 / STEPS_A_DEGREE;

/// Longitude and latitude in steps of 10⁻⁷ degrees.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default, Serialize, Deserialize,
)]
pub struct Spot {
    pub x: i32,
    pub y: i32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Bounds {
    pub low: Spot,
    pub high: Spot,
}

/// It is stored as steps from point to point, which are short.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
pub struct Line(pub Vec<Spot>);

/// Measures from one spot as if the earth were flat around it.
#[derive(Clone, Copy)]
pub struct Ruler {
    origin: Spot,
    narrowing: f64,
}

/// The point of a line that is nearest to a ruler's origin.
#[derive(Debug, Clone, Copy)]
pub struct Foot {
    pub km: f64,
    pub at: Spot,
    pub segment: usize,
    /// Of the way along that segment.
    pub share: f64,
}

impl Spot {
    pub fn from_degrees(lon: f64, lat: f64) -> Self {
        Self { x: (lon * STEPS_A_DEGREE).round() as i32, y: (lat * STEPS_A_DEGREE).round() as i32 }
    }

    pub fn lon(self) -> f64 {
        f64::from(self.x) / STEPS_A_DEGREE
    }

    pub fn lat(self) -> f64 {
        f64::from(self.y) / STEPS_A_DEGREE
    }

    pub fn toward(self, other: Self, share: f64) -> Self {
        let along = |from: i32, to: i32| {
            (f64::from(from) + (f64::from(to) - f64::from(from)) * share).round() as i32
        };
        Self { x: along(self.x, other.x), y: along(self.y, other.y) }
    }

    pub fn mean(spots: impl IntoIterator<Item = Self>) -> Option<Self> {
        let (mut x, mut y, mut count) = (0.0, 0.0, 0.0);
        for spot in spots {
            x += f64::from(spot.x);
            y += f64::from(spot.y);
            count += 1.0;
        }
        (count > 0.0).then(|| Self { x: (x / count).round() as i32, y: (y / count).round() as i32 })
    }
}

impl Bounds {
    /// Holds nothing, and is no part of anything that it is joined with.
    pub const EMPTY: Self =
        Self { low: Spot { x: i32::MAX, y: i32::MAX }, high: Spot { x: i32::MIN, y: i32::MIN } };

    pub fn of(spots: impl IntoIterator<Item = Spot>) -> Self {
        spots
            .into_iter()
            .fold(Self::EMPTY, |bounds, spot| bounds.join(Self { low: spot, high: spot }))
    }

    pub fn join(self, other: Self) -> Self {
        Self {
            low: Spot { x: self.low.x.min(other.low.x), y: self.low.y.min(other.low.y) },
            high: Spot { x: self.high.x.max(other.high.x), y: self.high.y.max(other.high.y) },
        }
    }

    pub fn widened(self, steps: i32) -> Self {
        Self {
            low: Spot { x: self.low.x.saturating_sub(steps), y: self.low.y.saturating_sub(steps) },
            high: Spot {
                x: self.high.x.saturating_add(steps),
                y: self.high.y.saturating_add(steps),
            },
        }
    }

    pub fn meets(self, other: Self) -> bool {
        self.low.x <= other.high.x
            && other.low.x <= self.high.x
            && self.low.y <= other.high.y
            && other.low.y <= self.high.y
    }
}

impl Ruler {
    pub fn new(origin: Spot) -> Self {
        Self { origin, narrowing: origin.lat().to_radians().cos() }
    }

    /// In km to the east and to the north.
    pub fn offset(self, spot: Spot) -> [f64; 2] {
        [
            (f64::from(spot.x) - f64::from(self.origin.x)) * self.narrowing * KM_A_STEP,
            (f64::from(spot.y) - f64::from(self.origin.y)) * KM_A_STEP,
        ]
    }

    pub fn km(self, spot: Spot) -> f64 {
        let [x, y] = self.offset(spot);
        (x * x + y * y).sqrt()
    }

    pub fn km_to_bounds(self, Bounds { low, high }: Bounds) -> f64 {
        self.km(Spot {
            x: self.origin.x.min(high.x).max(low.x),
            y: self.origin.y.min(high.y).max(low.y),
        })
    }

    /// `None` for a line of less than two points.
    pub fn foot(self, line: &[Spot]) -> Option<Foot> {
        let mut nearest: Option<Foot> = None;
        for (segment, ends) in line.windows(2).enumerate() {
            let ([x, y], [to_x, to_y]) = (self.offset(ends[0]), self.offset(ends[1]));
            let (dx, dy) = (to_x - x, to_y - y);
            let share = (-(x * dx + y * dy) / (dx * dx + dy * dy).max(f64::MIN_POSITIVE))
                .clamp(0.0, 1.0)
                .abs();
            let km = ((x + dx * share).powi(2) + (y + dy * share).powi(2)).sqrt();
            if nearest.is_none_or(|nearest| km < nearest.km) {
                nearest = Some(Foot { km, at: ends[0].toward(ends[1], share), segment, share });
            }
        }
        nearest
    }
}

impl Serialize for Line {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut before = Spot::default();
        serializer.collect_seq(self.0.iter().map(|&spot| {
            let step = Spot { x: spot.x.wrapping_sub(before.x), y: spot.y.wrapping_sub(before.y) };
            before = spot;
            step
        }))
    }
}

impl<'de> Deserialize<'de> for Line {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut spots = Vec::<Spot>::deserialize(deserializer)?;
        let mut at = Spot::default();
        for spot in &mut spots {
            at = Spot { x: at.x.wrapping_add(spot.x), y: at.y.wrapping_add(spot.y) };
            *spot = at;
        }
        Ok(Self(spots))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ruler_narrows_degrees_of_longitude_and_finds_the_foot() {
        let ruler = Ruler::new(Spot::from_degrees(10.0, 60.0));
        assert!((ruler.km(Spot::from_degrees(10.02, 60.0)) - 1.112).abs() < 0.001);
        let line =
            [(9.0, 61.0), (9.9, 60.01), (10.3, 60.01)].map(|(x, y)| Spot::from_degrees(x, y));
        let foot = ruler.foot(&line).unwrap();
        assert_eq!((foot.segment, foot.at), (1, Spot::from_degrees(10.0, 60.01)));
        assert!((foot.km - 1.112).abs() < 0.001);
    }

    #[test]
    fn a_line_across_the_date_line_is_stored_exactly() {
        let line = Line(vec![Spot::from_degrees(179.9, -16.0), Spot::from_degrees(-179.9, 80.0)]);
        let bytes = postcard::to_stdvec(&line).unwrap();
        assert_eq!(postcard::from_bytes::<Line>(&bytes).unwrap(), line);
    }
}
