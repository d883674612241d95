//! Lengths and times with their units, as people write them: 1.2 km, 500 m, 3:30 or 1 h 15.

use super::Result;
use super::number::{self, DecimalMark};
use crate::model::{Budget, Measure, units};

/// What one of a unit is, in km or in minutes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Unit {
    pub measure: Measure,
    pub factor: f64,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Quantity {
    Bare(f64),
    /// In km or in minutes.
    Of(Measure, f64),
}

impl Quantity {
    /// A bare one is taken to be in km or in minutes.
    pub fn amount(self) -> f64 {
        let (Self::Bare(amount) | Self::Of(_, amount)) = self;
        amount
    }

    /// In km or in minutes, where a bare one is in this unit.
    pub fn in_unit(self, unit: Unit) -> f64 {
        match self {
            Self::Bare(bare) => unit.convert(bare),
            Self::Of(_, amount) => amount,
        }
    }
}

impl Unit {
    pub const KM: Self = Self { measure: Measure::Distance, factor: 1.0 };
    pub const METRE: Self = Self { measure: Measure::Distance, factor: 0.001 };
    pub const MILE: Self = Self { measure: Measure::Distance, factor: 1.609_344 };
    pub const FOOT: Self = Self { measure: Measure::Distance, factor: 0.000_304_8 };
    pub const HOUR: Self = Self { measure: Measure::Time, factor: 60.0 };
    pub const MINUTE: Self = Self { measure: Measure::Time, factor: 1.0 };
    pub const SECOND: Self = Self { measure: Measure::Time, factor: 1.0 / 60.0 };

    /// In km or in minutes.
    pub fn convert(self, amount: f64) -> f64 {
        if self.factor == 1.0 { amount } else { units::tidy(amount * self.factor) }
    }

    /// The word is folded. `expected` tells metres from minutes.
    pub fn named(word: &str, expected: Measure) -> Option<Self> {
        Some(match word.trim_end_matches('.') {
            "m" if expected == Measure::Time => Self::MINUTE,
            "m" | "metre" | "metres" | "meter" | "meters" | "metry" | "metros" => Self::METRE,
            "km" | "kms" | "kilometre" | "kilometres" | "kilometer" | "kilometers" => Self::KM,
            "mi" | "mile" | "miles" | "meilen" => Self::MILE,
            "ft" | "feet" => Self::FOOT,
            "h" | "hr" | "hrs" | "hour" | "hours" | "std" | "stunde" | "stunden" | "godz"
            | "godziny" | "heure" | "heures" | "hora" | "horas" | "uur" => Self::HOUR,
            "min" | "mins" | "mn" | "minute" | "minutes" | "minuten" | "minut" | "minuty"
            | "minutos" | "minuti" => Self::MINUTE,
            "s" | "sec" | "secs" | "second" | "seconds" | "sek" | "sekunden" | "sekundy" => {
                Self::SECOND
            }
            _ => return None,
        })
    }
}

/// `mark` is as for [`number::parse`].
pub fn parse(text: &str, mark: Option<DecimalMark>, expected: Measure) -> Result<Quantity> {
    let fault = match number::parse(text, mark) {
        Ok(bare) => return Ok(Quantity::Bare(bare)),
        Err(fault) => fault,
    };
    let folded = number::plain(text).trim().to_lowercase();
    if folded.contains(':') {
        return clock_minutes(&folded)
            .map(|minutes| Quantity::Of(Measure::Time, minutes))
            .ok_or(fault);
    }
    let mut rest = folded.as_str();
    let mut total = 0.0;
    let mut last: Option<Unit> = None;
    while !rest.is_empty() {
        let (digits, after) = rest.split_at(rest.find(char::is_alphabetic).unwrap_or(rest.len()));
        let (word, after) =
            after.split_at(after.find(|c: char| c.is_ascii_digit()).unwrap_or(after.len()));
        let unit = match last {
            Some(Unit::HOUR) if word.is_empty() => Some(Unit::MINUTE),
            _ => Unit::named(word.trim(), last.map_or(expected, |last| last.measure)),
        };
        // As in "1 h 15 min", each part is in a smaller unit than the one before.
        let follows = |unit: &Unit| {
            last.is_none_or(|last| last.measure == unit.measure && last.factor > unit.factor)
        };
        let Some(unit) = unit.filter(follows) else { return Err(fault) };
        if digits.trim().is_empty() {
            return Err(fault);
        }
        total += number::parse(digits, mark)? * unit.factor;
        last = Some(unit);
        rest = after;
    }
    last.map(|unit| Quantity::Of(unit.measure, units::tidy(total))).ok_or(fault)
}

/// The number of "1,5 km".
pub fn without_unit(text: &str) -> &str {
    text.trim_end_matches(|c: char| c.is_ascii_alphabetic() || c == ' ')
}

/// Hours and minutes, and perhaps seconds.
fn clock_minutes(text: &str) -> Option<f64> {
    let mut parts = text.trim_end_matches('h').trim_end().split(':');
    let mut minutes = 60.0 * f64::from(parts.next()?.parse::<u32>().ok()?);
    for (part, worth) in parts.by_ref().take(2).zip([1.0, 1.0 / 60.0]) {
        let value: u32 = part.parse().ok()?;
        if part.len() != 2 || value >= 60 {
            return None;
        }
        minutes += f64::from(value) * worth;
    }
    parts.next().is_none().then_some(units::tidy(minutes))
}

fn typed(text: &str, expected: Measure) -> Result<Quantity> {
    parse(text, Some(DecimalMark::typed(text)), expected)
}

/// A bare number is in the unit that is shown: hours, or km.
pub fn typed_budget(text: &str, shown: Measure) -> Result<Budget, String> {
    let (measure, amount) = match typed(text, shown) {
        Ok(Quantity::Bare(bare)) => (shown, units::tidy(bare * shown.per_shown_unit())),
        Ok(Quantity::Of(measure, amount)) => (measure, amount),
        Err(_) => return Err(format!("\"{text}\" is not a budget; write 900 km, 8 h or 3:30")),
    };
    Ok(measure.of(units::amount("budget", amount)?))
}

pub fn typed_minutes(text: &str) -> Result<f64, String> {
    match typed(text, Measure::Time) {
        Ok(Quantity::Bare(minutes) | Quantity::Of(Measure::Time, minutes)) => {
            units::amount("time", minutes)
        }
        _ => Err(format!("\"{text}\" is not a time; write 20, 20 min or 1:30")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_is_read_however_it_is_written() {
        for text in [
            "3:30",
            "03:30:00",
            "3:30 h",
            "3,5",
            "3.5h",
            "3h30",
            "3 h 30 min",
            "3h 30m",
            "210 Min.",
        ] {
            assert_eq!(typed_budget(text, Measure::Time), Ok(Measure::Time.of(210.0)), "{text}");
        }
        assert_eq!(typed_minutes("90 s"), Ok(1.5));
    }

    #[test]
    fn a_unit_that_is_named_beats_the_one_that_is_shown() {
        assert_eq!(typed_budget("3:30", Measure::Distance), Ok(Measure::Time.of(210.0)));
        assert_eq!(typed_budget("2 miles", Measure::Time), Ok(Measure::Distance.of(3.218_688)));
        assert_eq!(typed_budget("1 km 500 m", Measure::Distance), Ok(Measure::Distance.of(1.5)));
    }

    #[test]
    fn nonsense_is_refused() {
        for text in [
            "",
            "h",
            "soon",
            "3:75",
            "3:5",
            "1:00:00:00",
            "-1 h",
            "1 h 2 km",
            "5 min 1 h",
            "2 km 3",
        ] {
            assert!(typed_budget(text, Measure::Time).is_err(), "{text}");
        }
        assert!(typed_minutes("3 km").is_err());
    }
}
