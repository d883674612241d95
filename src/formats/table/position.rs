//! A latitude and a longitude in one cell, as people and programs write them.

use crate::formats::number::{parse_degrees, plain};
use crate::formats::{Error, Result};
use crate::model::Point;

/// The latitude is first, unless letters say otherwise or `is_lon_first`.
pub fn parse(text: &str, is_lon_first: bool) -> Result<Point> {
    let plain = plain(text);
    let bare = bare(&plain);
    let Some([first, second]) = halves(bare) else {
        return Err(Error::new(format!("\"{text}\" is not a position; write it as 52.23, 21.01")));
    };
    let has_letter = |half: &str, letters: &str| half.contains(|c| letters.contains(c));
    let is_swapped = has_letter(second, "NSns") || is_lon_first && !has_letter(first, "NSns");
    let (lat, lon) = if is_swapped { (second, first) } else { (first, second) };
    Ok(Point::from_lat_lon(parse_degrees(lat, ['N', 'S'])?, parse_degrees(lon, ['E', 'W'])?))
}

/// Without brackets, or the rest of a link to a map.
fn bare(text: &str) -> &str {
    let text = text.trim().trim_start_matches(['(', '[']).trim_end_matches([')', ']']);
    let is_link = text.starts_with("geo:") || text.starts_with("http");
    // After a place's name, "@" is where the map looks, which is near the place and not on it.
    if !is_link || text.contains("/place/") {
        return text;
    }
    let marks = ["geo:", "q=", "query=", "/@"];
    let Some((_, rest)) = marks.iter().find_map(|mark| text.split_once(mark)) else { return text };
    let pair = rest.split(['&', '/', '?', ';']).next().unwrap_or(rest);
    pair.match_indices(',').nth(1).map_or(pair, |(second_comma, _)| &pair[..second_comma])
}

fn halves(text: &str) -> Option<[&str; 2]> {
    let cut = cut_by_letters(text).or_else(|| cut_by_signs(text))?;
    let is_filler = |c: char| c.is_whitespace() || ",;/|".contains(c);
    let halves = [&text[..cut], &text[cut..]].map(|half| half.trim_matches(is_filler));
    halves.iter().all(|half| !half.is_empty()).then_some(halves)
}

/// "N 50° 6' E 10° 6'" is cut before the second letter, and "50.1N 10.1E" after the first.
fn cut_by_letters(text: &str) -> Option<usize> {
    let letters: Vec<usize> =
        text.match_indices(|c| "NSEWnsew".contains(c)).map(|(at, _)| at).collect();
    match letters[..] {
        [0, second] => Some(second),
        [first, second] if second + 1 == text.len() => Some(first + 1),
        _ => None,
    }
}

/// A comma may be a decimal mark and a space may follow the degrees, so of several the middle cuts.
fn cut_by_signs(text: &str) -> Option<usize> {
    for sign in [";", "|", "/", ", ", " ", ","] {
        let mut cuts: Vec<usize> = text.match_indices(sign).map(|(at, _)| at).collect();
        cuts.retain(|&at| !text[..at].ends_with(sign));
        if cuts.len() % 2 == 1 {
            return Some(cuts[cuts.len() / 2]);
        }
        if !cuts.is_empty() && sign == " " {
            return None;
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_position_is_read_however_it_is_written() {
        let forms = [
            "50.25, -10.5",
            "50.25,-10.5",
            "50,25 -10,5",
            "50,25;  -10,5",
            "50,25, -10,5",
            "50,25,-10,5",
            "(50.25  -10.5)",
            "50 15 00 -10 30 00",
            "N 50° 15.000 W 010° 30.000",
            "50°15'0\"N, 10°30'0\"W",
            "10.5W 50.25N",
            "geo:50.25,-10.5;u=30",
            "https://www.google.com/maps/@50.25,-10.5,15z",
            "https://maps.google.com/?q=50.25,-10.5&z=3",
        ];
        for text in forms {
            assert_eq!(parse(text, false), Ok(Point::from_lat_lon(50.25, -10.5)), "{text}");
        }
        assert_eq!(parse("[-10.5, 50.25]", true), Ok(Point::from_lat_lon(50.25, -10.5)));
    }

    #[test]
    fn anything_less_clear_is_refused() {
        for text in ["50.25", "50,25,10", "50,25 10 5", "Head of sales", "50N 10N", "50.1,"] {
            assert!(parse(text, false).is_err(), "{text}");
        }
    }
}
