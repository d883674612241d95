//! Limits on numbers, and how numbers are shown.

/// The largest length, time, profit, budget or planar coordinate. Keeps every sum within an `i64`.
pub const MAX_AMOUNT: f64 = 1e9;

/// The largest id that a reader of our JSON can hold in a double.
pub const MAX_ID: u64 = (1 << 53) - 1;

/// Accepts a length, time, profit or budget, or says what is wrong with it.
pub fn amount(what: &str, value: f64) -> Result<f64, String> {
    if !value.is_finite() {
        Err(format!("the {what} is {value}; give a finite number of 0 or more"))
    } else if value < 0.0 {
        Err(format!("the {what} is negative ({value}); give a number of 0 or more"))
    } else if value > MAX_AMOUNT {
        Err(format!("the {what} is too large ({value:e}); give at most {MAX_AMOUNT}"))
    } else {
        Ok(value.abs())
    }
}

/// Rounds to so many decimals.
pub fn round(value: f64, decimals: i32) -> f64 {
    let scale = 10f64.powi(decimals);
    // Adding zero turns -0 into 0.
    (value * scale).round() / scale + 0.0
}

/// Removes the noise that adding decimals leaves, so that 0.1 + 0.2 is 0.3.
pub fn tidy(sum: f64) -> f64 {
    let whole_digits = sum.abs().max(1.0).log10() as i32 + 1;
    round(sum, (13 - whole_digits).clamp(0, 9))
}

/// The nearest of 1, 2, 5, 10, 20, 50… by ratio.
pub fn nice(value: f64) -> f64 {
    let decade = 10f64.powf(value.max(1e-9).log10().floor());
    let steps = [(1.4, 1.0), (3.2, 2.0), (7.1, 5.0)];
    tidy(
        decade
            * steps
                .into_iter()
                .find(|(limit, _)| value < limit * decade)
                .map_or(10.0, |(_, step)| step),
    )
}

/// A number for reading: fewer decimals the larger it is, and no trailing zeros.
pub fn short(value: f64) -> String {
    let decimals = match value.abs() {
        100.0.. => 1,
        1.0.. => 2,
        _ => 3,
    };
    round(value, decimals).to_string()
}

/// "45 min", "8 h" or "8 h 05 min".
pub fn duration(minutes: f64) -> String {
    let whole = minutes.round() as u64;
    match (whole / 60, whole % 60) {
        (0, _) => format!("{} min", round(minutes, 1)),
        (hours, 0) => format!("{hours} h"),
        (hours, rest) => format!("{hours} h {rest:02} min"),
    }
}

/// "08:30", or "01:15 +1 d" past midnight.
pub fn clock(minutes_from_midnight: f64) -> String {
    let whole = minutes_from_midnight.round() as u64;
    let time = format!("{:02}:{:02}", whole / 60 % 24, whole % 60);
    match whole / (24 * 60) {
        0 => time,
        days => format!("{time} +{days} d"),
    }
}

/// Minutes after midnight, from "8:30" or "8".
pub fn parse_clock(text: &str) -> Result<u16, String> {
    let (hours, minutes) = text.trim().split_once([':', '.']).unwrap_or((text.trim(), "00"));
    let minutes = minutes.strip_suffix(":00").unwrap_or(minutes);
    match (hours.parse::<u16>(), minutes.parse::<u16>()) {
        (Ok(hour @ 0..24), Ok(minute @ 0..60)) if minutes.len() == 2 => Ok(hour * 60 + minute),
        _ => Err(format!("\"{text}\" is not a time of day; write it as 08:30")),
    }
}

/// "95 MB" or "1.9 GB".
pub fn bytes(count: u64) -> String {
    let megabytes = count as f64 / 1e6;
    if megabytes >= 999.5 {
        format!("{:.1} GB", megabytes / 1000.0)
    } else if megabytes >= 9.95 {
        format!("{megabytes:.0} MB")
    } else {
        format!("{:.1} MB", megabytes.max(0.1))
    }
}

/// "1 road" or "2 roads".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// "A, B and C", cut short after a dozen.
pub fn list(items: impl IntoIterator<Item = impl ToString>) -> String {
    const SHOWN: usize = 12;
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.as_slice() {
        [] => String::new(),
        [only] => only.clone(),
        all if all.len() > SHOWN => {
            format!("{} and {} more", all[..SHOWN].join(", "), all.len() - SHOWN)
        }
        [most @ .., last] => format!("{} and {last}", most.join(", ")),
    }
}

/// In one line, and ending in "…" if it has more letters than these.
pub fn shortened(text: &str, most: usize) -> String {
    let mut letters = text.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
    let start: String = letters.by_ref().take(most).collect();
    if letters.next().is_some() { start + "…" } else { start }
}

/// Nothing at all is a no.
pub fn yes_or_no(text: &str) -> Option<bool> {
    const YES: [&str; 13] =
        ["1", "1.0", "true", "yes", "y", "x", "tak", "prawda", "ja", "j", "wahr", "oui", "vrai"];
    const NO: [&str; 12] =
        ["", "0", "0.0", "false", "no", "n", "nie", "falsz", "nein", "falsch", "non", "faux"];
    let word = folded(text);
    if YES.contains(&word.as_str()) {
        Some(true)
    } else {
        NO.contains(&word.as_str()).then_some(false)
    }
}

/// A name as searches compare it: without accents or case.
pub fn folded(name: &str) -> String {
    deunicode::deunicode(name.trim()).to_lowercase()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sums_lose_their_noise_and_keep_their_digits() {
        assert_eq!(tidy(0.1 + 0.2), 0.3);
        assert_eq!(tidy(123_456_789.125), 123_456_789.125);
        assert_eq!(tidy(-0.0).to_string(), "0");
    }

    #[test]
    fn times_read_as_people_say_them() {
        assert_eq!(duration(45.0), "45 min");
        assert_eq!(duration(479.8), "8 h");
        assert_eq!(duration(485.0), "8 h 05 min");
        assert_eq!(clock(510.0), "08:30");
        assert_eq!(clock(1515.0), "01:15 +1 d");
    }

    #[test]
    fn folding_ignores_accents_and_case() {
        assert_eq!(folded(" ŁÓDŹ "), "lodz");
    }
}
