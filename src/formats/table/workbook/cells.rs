//! A workbook's values as their user sees them.

use calamine::{Data, ExcelDateTime, ExcelDateTimeType};

use crate::formats::table::row::Cell;

const SECONDS_A_DAY: f64 = 86_400.0;
/// Days count from the start of 1900, and nobody means a date in that January.
const MAX_DAYS_OF_A_TIME: f64 = 31.0;

pub fn shown(value: &Data) -> Cell {
    match value {
        Data::Int(whole) => Cell::number(whole),
        Data::Float(value) => Cell::number(without_noise(*value)),
        Data::Bool(flag) => Cell::text(if *flag { "TRUE" } else { "FALSE" }),
        Data::DateTime(moment) => Cell::text(serial(moment)),
        Data::DateTimeIso(text) => Cell::text(iso_moment(text).unwrap_or_else(|| text.clone())),
        Data::DurationIso(text) => {
            Cell::text(iso_seconds(text).map_or_else(|| text.clone(), clock))
        }
        other => Cell::text(other.to_string().trim()),
    }
}

/// Spreadsheets show 15 digits, so that 0.1 + 0.2 is 0.3.
fn without_noise(value: f64) -> f64 {
    if value.fract() == 0.0 { value } else { format!("{value:.14e}").parse().unwrap_or(value) }
}

fn serial(moment: &ExcelDateTime) -> String {
    let days = moment.as_f64();
    let seconds = (days * SECONDS_A_DAY).round();
    if moment.is_duration() || days < MAX_DAYS_OF_A_TIME {
        return clock(seconds);
    }
    // The calendar is asked at noon, where no rounding can change the day.
    let noon = (seconds / SECONDS_A_DAY).floor() + 0.5;
    let is_1904 = *moment == ExcelDateTime::new(days, ExcelDateTimeType::DateTime, true);
    let (year, month, day, ..) =
        ExcelDateTime::new(noon, ExcelDateTimeType::DateTime, is_1904).to_ymd_hms_milli();
    dated(&format!("{year}-{month:02}-{day:02}"), seconds % SECONDS_A_DAY)
}

fn dated(date: &str, seconds: f64) -> String {
    if seconds == 0.0 { date.into() } else { format!("{date} {}", clock(seconds)) }
}

fn clock(seconds: f64) -> String {
    let sign = if seconds < 0.0 { "-" } else { "" };
    let whole = seconds.abs().round() as u64;
    let short = format!("{sign}{}:{:02}", whole / 3600, whole / 60 % 60);
    if whole.is_multiple_of(60) { short } else { format!("{short}:{:02}", whole % 60) }
}

/// Such as `2027-01-11T10:30:00`.
fn iso_moment(text: &str) -> Option<String> {
    let (date, time) = text.split_once('T').unwrap_or(("", text));
    let mut seconds = 0.0;
    for (part, worth) in time.trim_end_matches('Z').split(':').zip([3600.0, 60.0, 1.0]) {
        seconds += part.parse::<f64>().ok()? * worth;
    }
    let is_a_time = date.is_empty() || date.starts_with("1899-12-3");
    Some(if is_a_time { clock(seconds) } else { dated(date, seconds) })
}

/// Such as `PT01H30M00S`.
fn iso_seconds(text: &str) -> Option<f64> {
    let figures = text.trim_start_matches('-').strip_prefix('P')?.replace('T', "");
    let mut rest = figures.as_str();
    let mut seconds = 0.0;
    for (letter, worth) in [('D', SECONDS_A_DAY), ('H', 3600.0), ('M', 60.0), ('S', 1.0)] {
        if let Some((figure, after)) = rest.split_once(letter) {
            seconds += figure.parse::<f64>().ok()? * worth;
            rest = after;
        }
    }
    Some(if text.starts_with('-') { -seconds } else { seconds })
}
