//! When a place is open.

use std::str::FromStr;
use std::sync::{Arc, OnceLock};

use chrono::NaiveDate;
use opening_hours::{OpeningHours, RuleKind};
use serde::{Deserialize, Serialize};

use super::typed_hours;

pub const DAY: f64 = 24.0 * 60.0;
/// No real hours are longer, and the parser's work is bounded by this.
const MAX_LETTERS: usize = 500;
/// A Monday. Hours that are the same on all days are looked up for it.
const ANY_DAY: NaiveDate = NaiveDate::from_ymd_opt(2027, 1, 4).unwrap();

/// It is saved as it was written.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(into = "String", from = "String")]
pub struct Hours(Arc<Written>);

#[derive(Debug)]
struct Written {
    text: String,
    meaning: OnceLock<Meaning>,
}

#[derive(Debug)]
enum Meaning {
    Unread,
    /// A benchmark's, which may lie days after midnight.
    Once(Period),
    Daily(Vec<Period>),
    ByDay(Box<OpeningHours>),
}

/// In minutes after midnight.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Period {
    pub from: f64,
    pub to: f64,
}

impl Period {
    pub const ALWAYS: Self = Self { from: 0.0, to: f64::INFINITY };
}

impl Hours {
    pub fn once(period: Period) -> Self {
        format!("minutes {} to {}", period.from, period.to).into()
    }

    pub fn text(&self) -> &str {
        &self.0.text
    }

    pub fn is_read(&self) -> bool {
        !matches!(self.meaning(), Meaning::Unread)
    }

    pub fn needs_a_date(&self) -> bool {
        matches!(self.meaning(), Meaning::ByDay(_))
    }

    /// Rising, and apart. `None` where they cannot be read, or there is no date to read them for.
    pub fn on(&self, date: Option<NaiveDate>) -> Option<Vec<Period>> {
        match self.meaning() {
            Meaning::Unread => None,
            Meaning::Once(period) => Some(vec![*period]),
            Meaning::Daily(periods) => Some(periods.clone()),
            Meaning::ByDay(hours) => Some(periods(hours, date?)),
        }
    }

    /// Like [`Self::on`], with those of the next two days that open before the horizon.
    pub fn until(&self, date: Option<NaiveDate>, horizon: f64) -> Option<Vec<Period>> {
        let mut periods = self.on(date)?;
        for days in 1..=2_u8 {
            let midnight = f64::from(days) * DAY;
            if midnight >= horizon || matches!(self.meaning(), Meaning::Once(_)) {
                break;
            }
            for period in self.on(date.and_then(|date| date.iter_days().nth(days.into())))? {
                let (from, to) = (period.from + midnight, period.to + midnight);
                if from < horizon && periods.last().is_none_or(|last| last.to < from) {
                    periods.push(Period { from, to });
                }
            }
        }
        Some(periods)
    }

    fn meaning(&self) -> &Meaning {
        self.0.meaning.get_or_init(|| read(self.text()).unwrap_or(Meaning::Unread))
    }
}

fn read(text: &str) -> Option<Meaning> {
    if let Some((from, to)) = text.strip_prefix("minutes ").and_then(|rest| rest.split_once(" to "))
    {
        let period = Period { from: from.parse().ok()?, to: to.parse().ok()? };
        return (0.0 <= period.from && period.from <= period.to).then_some(Meaning::Once(period));
    }
    // A remark says that the hours are not all there is to know.
    if text.len() > MAX_LETTERS || text.contains('"') || text.contains("unknown") {
        return None;
    }
    // OpenStreetMap's own form has two digits to each hour. "9:00-5:00" is meant otherwise.
    let is_strict = !text
        .split(|letter: char| !letter.is_ascii_digit() && letter != ':')
        .any(|time| time.find(':') == Some(1) || !time.is_empty() && !time.contains(':'));
    let typed = || OpeningHours::from_str(&typed_hours::in_osm_words(text)?).ok();
    let as_written = || {
        OpeningHours::from_str(text).ok().filter(|_| {
            text.contains(|letter: char| letter.is_alphabetic() || ":/".contains(letter))
        })
    };
    let hours = if is_strict { as_written().or_else(typed) } else { typed().or_else(as_written) }?;
    let usual = periods(&hours, ANY_DAY);
    let has_words = text.contains(char::is_alphabetic) || text.contains(' ');
    let is_daily =
        !has_words || ANY_DAY.iter_days().take(372).all(|day| periods(&hours, day) == usual);
    Some(if is_daily { Meaning::Daily(usual) } else { Meaning::ByDay(Box::new(hours)) })
}

/// A period that runs over midnight goes on into the days after.
fn periods(hours: &OpeningHours, date: NaiveDate) -> Vec<Period> {
    let mut periods: Vec<Period> = Vec::new();
    for (days, date) in (0..8).zip(date.iter_days()) {
        let midnight = f64::from(days) * DAY;
        for open in hours.schedule_at(date).into_iter().filter(|range| range.kind == RuleKind::Open)
        {
            let [from, to] = [open.range.start, open.range.end]
                .map(|time| midnight + f64::from(time.mins_from_midnight()));
            match periods.last_mut() {
                Some(last) if last.to == from => last.to = to,
                _ if days == 0 => periods.push(Period { from, to }),
                _ => (),
            }
        }
        if periods.last().is_none_or(|last| last.to < midnight + DAY) {
            return periods;
        }
    }
    if let Some(last) = periods.last_mut() {
        last.to = f64::INFINITY;
    }
    periods
}

impl From<String> for Hours {
    fn from(text: String) -> Self {
        Self(Arc::new(Written { text, meaning: OnceLock::new() }))
    }
}

impl From<Hours> for String {
    fn from(hours: Hours) -> Self {
        hours.text().into()
    }
}

impl PartialEq for Hours {
    fn eq(&self, other: &Self) -> bool {
        self.text() == other.text()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// In hours, on a day of January 2027, whose 11th is a Monday.
    fn open(text: &str, day: Option<u32>) -> Option<Vec<[f64; 2]>> {
        let periods = Hours::from(text.to_owned())
            .on(day.and_then(|day| NaiveDate::from_ymd_opt(2027, 1, day)))?;
        Some(periods.iter().map(|period| [period.from / 60.0, period.to / 60.0]).collect())
    }

    #[test]
    fn hours_need_a_date_only_where_they_depend_on_it() {
        assert_eq!(open("09:00-12:00,14:00-17:00", None), Some(vec![[9.0, 12.0], [14.0, 17.0]]));
        assert_eq!(open("Mo-Su 9:00-5:00", None), Some(vec![[9.0, 17.0]]));
        assert_eq!(open("24/7", None), Some(vec![[0.0, f64::INFINITY]]));
        assert_eq!(open("Mo-Fr 9-17", None), None);
        assert_eq!(
            [11, 16].map(|day| open("Mo-Fr 9-17", Some(day))),
            [Some(vec![[9.0, 17.0]]), Some(vec![])]
        );
        assert_eq!(open("Jun-Aug 10:00-18:00", Some(11)), Some(vec![]));
        assert_eq!(
            [15, 16].map(|day| open("Fr 22:00-02:00", Some(day)).unwrap()),
            [[[22.0, 26.0]], [[0.0, 2.0]]]
        );
        for text in ["by appointment", "\"call us\"", "2027", "40", "minutes 5 to 1"] {
            assert_eq!(open(text, Some(11)), None, "{text}");
        }
    }
}
