//! The days of the week, under their names in several languages.

use chrono::{Datelike, NaiveDate};
use serde::{Deserialize, Serialize};

use super::units;

pub const SHORT_NAMES: [&str; 7] = ["Mo", "Tu", "We", "Th", "Fr", "Sa", "Su"];

/// Monday first, and last the word for "to". One abbreviation means other days in other languages.
pub const LANGUAGES: [[&str; 8]; 7] = [
    [
        "monday mon mo",
        "tuesday tues tue tu",
        "wednesday wed we",
        "thursday thurs thur thu th",
        "friday fri fr",
        "saturday sat sa",
        "sunday sun su",
        "to till until through",
    ],
    [
        "montag mo",
        "dienstag di",
        "mittwoch mi",
        "donnerstag do",
        "freitag fr",
        "samstag sonnabend sa",
        "sonntag so",
        "bis",
    ],
    [
        "maandag ma",
        "dinsdag di",
        "woensdag wo",
        "donderdag do",
        "vrijdag vr",
        "zaterdag za",
        "zondag zo",
        "tot tm",
    ],
    [
        "lundi lun lu",
        "mardi mar ma",
        "mercredi mer me",
        "jeudi jeu je",
        "vendredi ven ve",
        "samedi sam sa",
        "dimanche dim di",
        "a au",
    ],
    [
        "poniedzialek pon pn",
        "wtorek wt",
        "sroda sr",
        "czwartek czw cz",
        "piatek pt",
        "sobota sob sb so",
        "niedziela niedz ndz nd",
        "do",
    ],
    [
        "lunedi lun",
        "martedi mar",
        "mercoledi mer",
        "giovedi gio",
        "venerdi ven",
        "sabato sab",
        "domenica dom",
        "a alle",
    ],
    [
        "lunes lun lu",
        "martes mar ma",
        "miercoles mie mi",
        "jueves jue ju",
        "viernes vie vi",
        "sabado sab sa",
        "domingo dom do",
        "a",
    ],
];

/// A bit for each day, from Monday.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Weekdays(u8);

/// From 0 for Monday; 7 is the word for "to".
pub fn meaning(language: &[&str; 8], word: &str) -> Option<usize> {
    language.iter().position(|names| names.split(' ').any(|name| name == word))
}

pub fn weekday(date: NaiveDate) -> usize {
    date.weekday().num_days_from_monday() as usize
}

impl Default for Weekdays {
    fn default() -> Self {
        Self(0x7f)
    }
}

impl Weekdays {
    pub const MONDAY_TO_FRIDAY: Self = Self(0x1f);

    pub fn has(self, day: usize) -> bool {
        self.0 >> day & 1 == 1
    }

    /// The last day stays.
    pub fn toggled(self, day: usize) -> Self {
        if self.0 == 1 << day { self } else { Self(self.0 ^ 1 << day) }
    }

    /// Such as "Mo-Fr" or "Mo,We,Sa-Su".
    pub fn parse(text: &str) -> Result<Self, String> {
        let folded = units::folded(text);
        let read = |language| Self::in_language(language, &folded);
        LANGUAGES.iter().find_map(read).ok_or_else(|| {
            format!("\"{text}\" are no days of the week; write them as Mo-Fr or Mo,We")
        })
    }

    fn in_language(language: &[&str; 8], folded: &str) -> Option<Self> {
        let day =
            |word: &str| meaning(language, word.trim_matches([' ', '.'])).filter(|&day| day < 7);
        let mut days = 0;
        for item in folded.split(',') {
            let (first, last) = item.split_once('-').unwrap_or((item, item));
            let (first, last) = (day(first)?, day(last)?);
            // A range may run over the weekend, as "Fr-Mo" does.
            for step in 0..=(last + 7 - first) % 7 {
                days |= 1 << ((first + step) % 7);
            }
        }
        Some(Self(days))
    }
}

impl From<Weekdays> for String {
    fn from(days: Weekdays) -> Self {
        (0..7)
            .filter(|&day| days.has(day))
            .map(|day| SHORT_NAMES[day])
            .collect::<Vec<_>>()
            .join(",")
    }
}

impl TryFrom<String> for Weekdays {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        Self::parse(&text)
    }
}
