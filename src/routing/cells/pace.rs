//! What a way on a street map weighs. These units are part of the map's format.

use crate::model::{Measure, Road};
use crate::routing::{Cost, CostScale, UNREACHABLE, Way};

/// Every time of a map's road or turn is a whole number of ticks.
const TICKS_A_MINUTE: f64 = 30_000.0;
const ROOM_FOR_METRES: f64 = (1_u64 << 25) as f64;
const ROOM_FOR_TICKS: f64 = (1_u64 << 34) as f64;

/// A whole number: what is to be least, and below it the other figure, which so breaks ties and
/// comes out of every sum for free. As a float it has an infinity, and a quick minimum.
pub type Weight = f64;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pace {
    pub measure: Measure,
    /// On roads that have no time of their own.
    pub kmh: f64,
}

/// Rounds up, but not for what only the arithmetic has added.
fn whole(amount: f64) -> f64 {
    (amount - 1e-6).ceil().max(0.0)
}

impl Pace {
    pub fn way_along(self, road: &Road, length: f64) -> Way {
        Way { minutes: road.minutes.unwrap_or(length * 60.0 / self.kmh), length }
    }

    pub fn weigh(self, way: Way) -> Weight {
        let ticks = whole(way.minutes * TICKS_A_MINUTE);
        let metres = whole(way.length * 1000.0);
        match self.measure {
            Measure::Time => ticks * ROOM_FOR_METRES + metres,
            Measure::Distance => metres * ROOM_FOR_TICKS + ticks,
        }
    }

    /// Before any slack.
    pub fn way(self, weight: Weight) -> Option<Way> {
        let room = if self.measure == Measure::Time { ROOM_FOR_METRES } else { ROOM_FOR_TICKS };
        let first = (weight / room) as i64 as f64;
        let second = weight - first * room;
        let (ticks, metres) =
            if self.measure == Measure::Time { (first, second) } else { (second, first) };
        weight.is_finite().then(|| Way { minutes: ticks / TICKS_A_MINUTE, length: metres / 1000.0 })
    }

    pub fn cost(self, weight: Weight, scale: CostScale) -> Cost {
        self.way(weight).map_or(UNREACHABLE, |way| scale.way(way.length, Some(way.minutes)))
    }

    /// Whether a sum with a few such ways leaves each figure in its room.
    pub fn has_room_for(way: Way) -> bool {
        way.length * 1000.0 < ROOM_FOR_METRES / 8.0
            && way.minutes * TICKS_A_MINUTE < ROOM_FOR_TICKS / 8.0
    }

    /// The share of the way's cost that rounding adds.
    pub fn rounding(self, way: Way) -> f64 {
        let amount = if self.measure == Measure::Time {
            way.minutes * TICKS_A_MINUTE
        } else {
            way.length * 1000.0
        };
        let added = whole(amount) - amount;
        if added > 1e-6 { added / amount } else { 0.0 }
    }

    /// The most that [`Self::rounding`] gives for any road of whole metres at this speed.
    pub fn rounding_at_speed(self) -> f64 {
        let metre = Way { minutes: 0.06 / self.kmh, length: 0.001 };
        if self.rounding(metre) > 0.0 { 1.0 / (metre.minutes * TICKS_A_MINUTE) } else { 0.0 }
    }
}
