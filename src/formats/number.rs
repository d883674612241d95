//! Numbers and degrees as people write them.

use std::borrow::Cow;

use super::{Error, Result, Setting};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl DecimalMark {
    fn of(sign: char) -> Self {
        if sign == ',' { Self::Comma } else { Self::Point }
    }

    /// In a field or a flag, a lone point or comma is the decimal mark.
    pub fn typed(text: &str) -> Self {
        if plain(text).contains(',') { Self::Comma } else { Self::Point }
    }

    /// The mark that this number shows its writer to use, if it can be read only one way.
    pub fn shown_by(text: &str) -> Option<Self> {
        let digits = bare(text)?;
        let last = digits.rfind(['.', ','])?;
        let sign = char::from(digits.as_bytes()[last]);
        if digits.matches(sign).count() > 1 {
            return Some(Self::of(if sign == ',' { '.' } else { ',' }));
        }
        (!is_grouped(&digits, sign)).then_some(Self::of(sign))
    }
}

/// With ordinary spaces for the no-break ones of web pages, and ordinary digits, signs and letters
/// for the full-width ones of East Asian keyboards.
pub fn plain(text: &str) -> Cow<'_, str> {
    const FULL_WIDTH_OFFSET: u32 = '０' as u32 - '0' as u32;
    if text.is_ascii() {
        return text.into();
    }
    let ordinary = |c: char| match c {
        '！'..='～' => char::from((c as u32 - FULL_WIDTH_OFFSET) as u8),
        _ if c.is_whitespace() => ' ',
        _ => c,
    };
    text.chars().map(ordinary).collect()
}

/// `mark` settles numbers such as 1,234; without it they are refused.
pub fn parse(text: &str, mark: Option<DecimalMark>) -> Result<f64> {
    let wrong = || Error::new(format!("\"{text}\" is not a number"));
    let digits = bare(text).ok_or_else(wrong)?;
    let (decimal, thousands) = match DecimalMark::shown_by(text).or(mark) {
        Some(DecimalMark::Comma) => (',', '.'),
        None if digits.contains(['.', ',']) => {
            let (whole, small) = (digits.replace(['.', ','], ""), digits.replace(',', "."));
            let problem =
                format!("\"{text}\" could be {whole} or {small}; choose the decimal mark");
            return Err(Error::new(problem).settled_by(Setting::DecimalMark));
        }
        _ => ('.', ','),
    };
    let whole = digits.split(decimal).next().unwrap_or_default();
    if whole.contains(thousands) && !is_grouped(whole, thousands) {
        return Err(wrong());
    }
    let pointed = whole.replace(thousands, "") + &digits[whole.len()..].replace(decimal, ".");
    pointed.parse().ok().filter(|value: &f64| value.is_finite()).ok_or_else(wrong)
}

/// For a number typed into a field or a flag.
pub fn parse_typed(text: &str) -> Result<f64, String> {
    parse(text, Some(DecimalMark::typed(text))).map_err(|error| error.to_string())
}

/// Writes 1.234 as 1.2340, which no reader can take for thousands.
pub fn unmistakable(number: f64) -> String {
    let text = number.to_string();
    if text.contains('.') && DecimalMark::shown_by(&text).is_none() { text + "0" } else { text }
}

/// Decimal degrees, or degrees, minutes and seconds. `sides` are the letters of the positive and
/// the negative hemisphere.
pub fn parse_degrees(text: &str, sides: [char; 2]) -> Result<f64> {
    if let Ok(degrees) = text.parse::<f64>()
        && degrees.is_finite()
    {
        return Ok(degrees);
    }
    let wrong = || {
        Error::new(format!(
            "\"{text}\" is not in degrees; write it as 52.23 or 52°13'48\"{}",
            sides[0]
        ))
    };
    let upper = plain(text).trim().to_uppercase().replace(['−', '–'], "-");
    let body = upper.strip_prefix(sides).or(upper.strip_suffix(sides)).unwrap_or(&upper).trim();
    let (southern, negative) =
        (body.len() < upper.len() && upper.contains(sides[1]), body.starts_with('-'));
    let is_separator = |c: char| c.is_whitespace() || "°º˚'′’\"″”:".contains(c);
    let parts: Vec<&str> = body
        .trim_start_matches(['-', '+'])
        .split(is_separator)
        .filter(|part| !part.is_empty())
        .collect();
    if !(1..=3).contains(&parts.len()) || negative && body.len() < upper.len() {
        return Err(wrong());
    }
    let mut degrees = 0.0;
    for (index, part) in parts.iter().enumerate() {
        let value: f64 = part.replace(',', ".").parse().map_err(|_| wrong())?;
        let is_last = index + 1 == parts.len();
        if value < 0.0 || !value.is_finite() || !is_last && value.fract() != 0.0 {
            return Err(wrong());
        } else if index > 0 && value > 60.0 {
            let problem = format!(
                "\"{text}\" has {value} minutes or seconds, more than 60; correct it, or leave out bad rows"
            );
            return Err(Error::new(problem).settled_by(Setting::SkipBadRows));
        }
        degrees += value / 60f64.powi(index as i32);
    }
    Ok(if southern || negative { -degrees } else { degrees })
}

/// The sign, digits and marks alone: without a currency, or spaces between the thousands.
fn bare(text: &str) -> Option<String> {
    const CURRENCIES: [&str; 10] = ["€", "$", "£", "¥", "zł", "PLN", "EUR", "USD", "GBP", "CHF"];
    let text = plain(text);
    let mut text = text.trim();
    for currency in CURRENCIES {
        text = text.strip_prefix(currency).or(text.strip_suffix(currency)).unwrap_or(text).trim();
    }
    let spaced =
        text.replace(|c: char| c.is_whitespace() || c == '\'' || c == '’', " ").replace('−', "-");
    let whole = spaced.split(['.', ',']).next()?;
    let is_sound =
        !spaced.contains(' ') || is_grouped(whole, ' ') && !spaced[whole.len()..].contains(' ');
    let digits = spaced.replace(' ', "");
    (is_sound && digits.chars().all(|c| c.is_ascii_digit() || "+-.,eE".contains(c)))
        .then_some(digits)
}

/// Whether the digits stand in thousands, as in 12,345,678.
fn is_grouped(digits: &str, separator: char) -> bool {
    let mut groups = digits.trim_start_matches(['-', '+']).split(separator);
    let has = |group: &str, sizes: std::ops::RangeInclusive<usize>| {
        sizes.contains(&group.len()) && group.bytes().all(|byte| byte.is_ascii_digit())
    };
    groups.next().is_some_and(|first| has(first, 1..=3) && !first.starts_with('0'))
        && groups.all(|group| has(group, 3..=3))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_that_can_be_read_only_one_way_are() {
        let forms = [
            ("12,5", 12.5),
            ("0,125", 0.125),
            ("1234,567", 1234.567),
            ("1.234,5", 1234.5),
            ("1,234.5", 1234.5),
            ("1.234.567", 1_234_567.0),
            ("1\u{a0}234,5 zł", 1234.5),
            ("$ 7", 7.0),
            ("−3", -3.0),
            ("1.5e3", 1500.0),
        ];
        for (text, value) in forms {
            assert_eq!(parse(text, None), Ok(value), "{text}");
        }
    }

    #[test]
    fn the_rest_need_a_decimal_mark_or_are_refused() {
        assert!(parse("1,234", None).unwrap_err().to_string().contains("could be 1234 or 1.234"));
        assert_eq!(parse("1,234", Some(DecimalMark::Point)), Ok(1234.0));
        assert_eq!(parse("1,234", Some(DecimalMark::Comma)), Ok(1.234));
        for text in ["", "NaN", "inf", "1e999", "12 34", "1,2,3", "1.23,4", "5%", "3 km"] {
            assert!(parse(text, Some(DecimalMark::Point)).is_err(), "{text}");
        }
    }

    #[test]
    fn degrees_come_in_many_forms() {
        let forms = [
            ("52,125", 52.125),
            ("52 07 30", 52.125),
            ("52°7'30\"S", -52.125),
            ("N 52° 7.5'", 52.125),
            ("-0:30", -0.5),
        ];
        for (text, value) in forms {
            assert_eq!(parse_degrees(text, ['N', 'S']), Ok(value), "{text}");
        }
        for text in ["52 70 00", "21°E", "52.5 30", "north", "5 790 000"] {
            assert!(parse_degrees(text, ['N', 'S']).is_err(), "{text}");
        }
    }
}
