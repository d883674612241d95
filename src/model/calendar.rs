//! Dates, appointments, breaks and visits that are done, as they are typed and shown.

use std::fmt;

use chrono::{Datelike, NaiveDate, NaiveDateTime};
use serde::{Deserialize, Serialize};

use super::{is_default, units};

/// A must-visit that starts exactly then, whatever the hours.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Appointment {
    /// `None` is any day of the plan.
    #[serde(default, skip_serializing_if = "is_default")]
    pub date: Option<NaiveDate>,
    /// After midnight.
    pub minutes: u16,
}

/// It has been seen, and earns nothing more.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Visited {
    Yes,
    On(NaiveDate),
}

/// So many minutes, which start between two times of the day.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Break {
    pub minutes: u16,
    pub from: u16,
    pub to: u16,
}

/// A year outside is a slip, such as one of two digits.
pub fn is_in_range(date: &NaiveDate) -> bool {
    (1900..3000).contains(&date.year())
}

/// 2027-01-11 or 11.01.2027; and with slashes where only one order can be meant.
pub fn parse_date(text: &str) -> Result<NaiveDate, String> {
    let text = text.trim().trim_end_matches(" 00:00:00");
    let read = |form: &str| NaiveDate::parse_from_str(text, form).ok().filter(is_in_range);
    match (
        read("%Y-%m-%d").or(read("%Y/%m/%d")).or(read("%d.%m.%Y")).or(read("%d-%m-%Y")),
        read("%d/%m/%Y"),
        read("%m/%d/%Y"),
    ) {
        (None, Some(one), Some(other)) if one != other => {
            Err(format!("\"{text}\" could be {one} or {other}; write one of those"))
        }
        (Some(date), ..) | (_, Some(date), _) | (.., Some(date)) => Ok(date),
        _ => Err(format!("\"{text}\" is not a date; write it as 2027-01-11")),
    }
}

/// "14", "14 days" or "2 weeks".
pub fn parse_interval(text: &str) -> Result<u16, String> {
    let folded = match units::folded(text).as_str() {
        "weekly" | "wochentlich" => "1 week".into(),
        "monthly" | "monatlich" => "1 month".into(),
        "quarterly" => "13 weeks".into(),
        other => other.to_owned(),
    };
    let (number, unit) = folded
        .split_at(folded.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(folded.len()));
    let days = match unit.trim() {
        "" | ".0" | "d" | "day" | "days" | "tag" | "tage" | "dni" | "dagen" | "jours" => 1,
        "w" | "week" | "weeks" | "woche" | "wochen" | "weken" | "tygodnie" | "semaines" => 7,
        "month" | "months" | "monat" | "monate" => 30,
        _ => 0,
    };
    let interval = number.parse::<u16>().ok().and_then(|number| number.checked_mul(days));
    interval.filter(|&days| days > 0).ok_or_else(|| {
        format!("\"{text}\" is not an interval; give whole days, as in 14, or 2 weeks")
    })
}

/// By this machine's clock.
pub fn now() -> NaiveDateTime {
    chrono::Local::now().naive_local()
}

/// Minutes after midnight. It may be as late as 48:00, for a shift that ends on the next day.
pub fn parse_finish(text: &str) -> Result<f64, String> {
    let late = text.trim().split_once(':').and_then(|(hours, minutes)| {
        let hours: u16 = hours.parse().ok().filter(|hours| (24..=48).contains(hours))?;
        Some(hours * 60 + units::parse_clock(&format!("0:{minutes}")).ok()?)
    });
    late.map_or_else(|| units::parse_clock(text), Ok).map(f64::from)
}

/// As [`parse_finish`] reads it.
pub fn finish_text(minutes: f64) -> String {
    let whole = minutes.round() as u64;
    format!("{:02}:{:02}", whole / 60, whole % 60)
}

/// "2pm" and "2:30 PM", at the end of the text.
pub fn on_a_clock_of_24(text: &str) -> String {
    let convert = || {
        let (rest, half) = text.split_at_checked(text.len().checked_sub(2)?)?;
        let added = match half.to_ascii_lowercase().as_str() {
            "am" => 0,
            "pm" => 12 * 60,
            _ => return None,
        };
        let (day, time) = rest.trim_end().rsplit_once(' ').unwrap_or(("", rest));
        let minutes =
            units::parse_clock(time).ok().filter(|minutes| (60..13 * 60).contains(minutes))?;
        Some(
            format!("{day} {}", units::clock((minutes % (12 * 60) + added).into()))
                .trim()
                .to_owned(),
        )
    };
    convert().unwrap_or_else(|| text.into())
}

impl Appointment {
    /// "10:30" or "2027-01-12 10:30".
    pub fn parse(text: &str) -> Result<Self, String> {
        let text = &on_a_clock_of_24(text.trim().trim_end_matches("Uhr").trim_end());
        let (date, time) = text.rsplit_once([' ', 'T']).unwrap_or(("", text));
        if !time.contains([':', '.']) || time.matches('.').count() > 1 {
            return Err(format!(
                "\"{text}\" has no time of day that can be read; write it as 14:30 or 2027-01-12 10:30"
            ));
        }
        let minutes = units::parse_clock(time)?;
        if minutes < 5 * 60 && !time.starts_with('0') {
            let [night, afternoon] = [minutes, minutes + 12 * 60].map(|it| units::clock(it.into()));
            return Err(format!(
                "\"{text}\" could be at {night} or at {afternoon}; write one of those"
            ));
        }
        let date =
            if date.is_empty() { None } else { Some(parse_date(date.trim_end_matches(','))?) };
        Ok(Self { date, minutes })
    }
}

impl fmt::Display for Appointment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(date) = self.date {
            write!(f, "{date} ")?;
        }
        f.write_str(&units::clock(self.minutes.into()))
    }
}

impl Visited {
    /// A date, or a word for yes or no. `None` is not visited.
    pub fn parse(text: &str) -> Result<Option<Self>, String> {
        match units::yes_or_no(text) {
            Some(is_visited) => Ok(is_visited.then_some(Self::Yes)),
            None if text.starts_with(|letter: char| letter.is_ascii_digit()) => {
                Ok(Some(Self::On(parse_date(text.split(' ').next().unwrap_or(text))?)))
            }
            None => Err(format!("visited is \"{text}\"; give yes, no or a date")),
        }
    }
}

impl fmt::Display for Visited {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Yes => f.write_str("yes"),
            Self::On(date) => date.fmt(f),
        }
    }
}

impl Break {
    pub const LUNCH: Self = Self { minutes: 30, from: 12 * 60, to: 14 * 60 };

    /// "30@12:00-14:00".
    pub fn parse(text: &str) -> Result<Self, String> {
        let read = || {
            let (minutes, period) = text.split_once('@')?;
            let (from, to) = period.split_once(['-', '–']).unwrap_or((period, period));
            let [from, to] =
                [from, to].map(|time| parse_finish(time).ok().map(|minutes| minutes as u16));
            Self {
                minutes: minutes.trim().trim_end_matches("min").trim().parse().ok()?,
                from: from?,
                to: to?,
            }
            .checked()
            .ok()
        };
        read().ok_or_else(|| format!("\"{text}\" is not a break; write 30@12:00-14:00 for 30 minutes that start in that period"))
    }

    pub fn checked(self) -> Result<Self, String> {
        if self.minutes == 0 || self.from > self.to {
            return Err("a break takes a minute or more, and its period cannot end before it starts; correct it".into());
        }
        Ok(self)
    }
}

impl fmt::Display for Break {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}@{}-{}",
            self.minutes,
            finish_text(self.from.into()),
            finish_text(self.to.into())
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dates_and_times_are_read_only_where_they_are_clear() {
        for text in ["2027-01-13", "13.01.2027", "13/01/2027", "1/13/2027"] {
            assert_eq!(parse_date(text).unwrap().to_string(), "2027-01-13");
        }
        assert!(parse_date("01/02/2027").unwrap_err().contains("could be"));
        assert!(parse_date("13.01.27").is_err() && Appointment::parse("12.01.2027").is_err());
        assert_eq!(
            Appointment::parse("12.01.2027 9:05:00").unwrap().to_string(),
            "2027-01-12 09:05"
        );
        assert_eq!(Break::parse("45@11:30-13"), Ok(Break { minutes: 45, from: 690, to: 780 }));
        assert!(Break::parse("30@14:00-12:00").is_err() && Break::parse("0@12:00-14:00").is_err());
        assert!(Appointment::parse("2:30").unwrap_err().contains("14:30"));
        assert_eq!(["14", "2 weeks", "monthly"].map(parse_interval), [Ok(14), Ok(14), Ok(30)]);
        assert_eq!(
            ["2pm", "12:05 AM", "2027-01-12 12.30pm"]
                .map(|text| Appointment::parse(text).unwrap().to_string()),
            ["14:00", "00:05", "2027-01-12 12:30"]
        );
        assert!(Appointment::parse("14pm").is_err());
        assert_eq!(parse_finish("26:30"), Ok(1590.0));
    }
}
