//! The rules that hold for every shift. Those of one place or road sit on it.

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::{Break, NodeId, Place, Shift, Weekdays, is_default};

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Rules {
    #[serde(skip_serializing_if = "is_default")]
    pub depot: Option<NodeId>,
    pub end: End,
    /// For roads without a travel time.
    pub speed_kmh: f64,
    /// For places without a stop time.
    pub stop_minutes: f64,
    /// All driving takes this much longer.
    #[serde(skip_serializing_if = "is_default")]
    pub slack_percent: f64,
    /// Minutes after midnight. Without it, no hours apply.
    #[serde(skip_serializing_if = "is_default")]
    pub departure: Option<u16>,
    /// The latest finish.
    #[serde(skip_serializing_if = "is_default")]
    pub until: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub max_km: Option<f64>,
    #[serde(skip_serializing_if = "is_default", rename = "break")]
    pub rest: Option<Break>,
    /// There is a shift for each day and vehicle, unless the project lists its own.
    #[serde(skip_serializing_if = "is_one")]
    pub days: u16,
    #[serde(skip_serializing_if = "is_one")]
    pub vehicles: u16,
    /// The first day.
    #[serde(skip_serializing_if = "is_default")]
    pub date: Option<NaiveDate>,
    #[serde(skip_serializing_if = "is_default")]
    pub workdays: Weekdays,
}

fn is_one(count: &u16) -> bool {
    *count == 1
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub enum End {
    #[default]
    Depot,
    Place(NodeId),
    /// At the last stop, which takes its stop time like any other.
    Anywhere,
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            depot: None,
            end: End::Depot,
            speed_kmh: 60.0,
            stop_minutes: 0.0,
            slack_percent: 0.0,
            departure: None,
            until: None,
            max_km: None,
            rest: None,
            days: 1,
            vehicles: 1,
            date: None,
            workdays: Weekdays::default(),
        }
    }
}

impl Rules {
    pub const SPEEDS_KMH: std::ops::RangeInclusive<f64> = 0.1..=10_000.0;

    /// Accepts a speed, or says what is wrong with it.
    pub fn speed(kmh: f64) -> Result<f64, String> {
        let (least, most) = Self::SPEEDS_KMH.into_inner();
        let wrong = || format!("the speed is {kmh}; give {least} to {most} km/h");
        Some(kmh).filter(|kmh| Self::SPEEDS_KMH.contains(kmh)).ok_or_else(wrong)
    }

    /// Accepts a slack, or says what is wrong with it.
    pub fn slack(percent: f64) -> Result<f64, String> {
        if (0.0..=1000.0).contains(&percent) {
            Ok(percent)
        } else {
            Err(format!("the slack is {percent}; give 0 to 1000 percent"))
        }
    }

    /// The place where a tour has to end, if there is one.
    pub fn end_place(&self) -> Option<NodeId> {
        match self.end {
            End::Depot => self.depot,
            End::Place(place) => Some(place),
            End::Anywhere => None,
        }
    }

    /// The start and the end take no time.
    pub fn stop_time(&self, place: &Place) -> f64 {
        if [self.depot, self.end_place()].contains(&Some(place.id)) {
            0.0
        } else {
            self.stay(place)
        }
    }

    /// What a visit to it takes.
    pub fn stay(&self, place: &Place) -> f64 {
        place.stop_minutes.unwrap_or(self.stop_minutes)
    }

    /// Says what is wrong with the numbers of days and vehicles.
    pub fn check_shift_count(&self) -> Result<(), String> {
        match usize::from(self.days) * usize::from(self.vehicles) {
            1..=Shift::MAX => Ok(()),
            count => {
                Err(format!("the days and vehicles make {count} shifts; give 1 to {}", Shift::MAX))
            }
        }
    }

    pub fn with_slack(&self, minutes: f64) -> f64 {
        minutes * (1.0 + self.slack_percent / 100.0)
    }

    /// Before any slack.
    pub fn driving_time(&self, length: f64) -> f64 {
        length * 60.0 / self.speed_kmh
    }
}
