//! Works out the unit of lengths and times that name none, from the rest of the data.

use super::towns::median;
use crate::formats::quantity::Unit;
use crate::formats::{Diagnostic, Setting};
use crate::model::units;

/// A figure as the table has it, and a length in km to hold it against.
pub struct Sample {
    pub stated: f64,
    pub km: f64,
}

pub struct Conclusion {
    pub unit: Unit,
    pub words: Diagnostic,
}

/// Below this, rounding says more than the ratio does.
const SHORTEST_KM: f64 = 0.005;

fn median_ratio(samples: &[Sample]) -> Option<f64> {
    let usable = samples.iter().filter(|sample| sample.km > SHORTEST_KM && sample.stated > 0.0);
    median(usable.map(|sample| sample.stated / sample.km))
}

/// `are_exact` where the samples' km follow the roads' own lines, and are not straight.
pub fn length_unit(heading: &str, samples: &[Sample], are_exact: bool) -> Conclusion {
    let ratio = median_ratio(samples);
    let fits = |unit: Unit| {
        ratio.is_some_and(|ratio| are_exact && (ratio * unit.factor - 1.0).abs() < 0.05)
    };
    let (unit, verdict) = match ratio {
        None => (Unit::KM, "with no positions to hold it against, it was taken as km".into()),
        _ if fits(Unit::MILE) => (Unit::MILE, "held against the lines, it is in miles".into()),
        _ if fits(Unit::FOOT) => (Unit::FOOT, "held against the lines, it is in feet".into()),
        Some(300.0..) => (Unit::METRE, "held against the positions, it is in metres".into()),
        Some(0.95..5.0) => (Unit::KM, "held against the positions, it is in km".into()),
        Some(ratio) => (Unit::KM, format!("it was taken as km, although {}", misfit(ratio))),
    };
    let words = Diagnostic::new(format!("{heading} names no unit; {verdict}"));
    Conclusion { unit, words: words.settled_by(Setting::LengthUnit) }
}

/// For lengths whose unit is stated, and which are in km by now.
pub fn doubt_of_lengths(samples: &[Sample]) -> Option<Diagnostic> {
    match median_ratio(samples)? {
        0.7..100.0 => None,
        ratio => Some(format!("its unit was taken as stated, although {}", misfit(ratio)).into()),
    }
}

fn misfit(ratio: f64) -> String {
    let hint = if (0.6..0.95).contains(&ratio) { ", as with miles" } else { "" };
    format!(
        "its roads are then {} times as long as their places are apart{hint}",
        units::short(ratio)
    )
}

/// Minutes, unless nothing would travel at the speed that these give.
pub fn time_unit(heading: &str, samples: &[Sample]) -> Conclusion {
    let kmh = median_ratio(samples).map(|minutes_a_km| 60.0 / minutes_a_km);
    let (unit, verdict) = match kmh {
        None => (Unit::MINUTE, "with no lengths to hold it against, it was taken as minutes"),
        Some(..2.2) => (Unit::SECOND, "held against the lengths, it is in seconds"),
        Some(170.0..) => (Unit::HOUR, "held against the lengths, it is in hours"),
        Some(_) => (Unit::MINUTE, "held against the lengths, it is in minutes"),
    };
    let words = Diagnostic::new(format!("{heading} names no unit; {verdict}"));
    Conclusion { unit, words: words.settled_by(Setting::TimeUnit) }
}
