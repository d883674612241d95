//! House numbers: which house has one, and where one lies that no house has.

use super::House;
use crate::streets::{Ruler, Spot};

/// Houses further apart than this say little of those between them.
const NEIGHBOURS_KM: f64 = 0.4;
/// A lone neighbour's number may be this far off.
const NEXT_DOOR: u32 = 6;

/// How a house has a number. The better is the lesser.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    Same,
    /// It is in the house's list, or an end of its range.
    Listed,
    /// The house has what stands before a flat's number, or the start of a range.
    Start,
}

/// In small letters and without spaces.
fn plain(number: &str) -> String {
    number
        .chars()
        .filter(|letter| !letter.is_whitespace())
        .map(|letter| if letter == '–' { '-' } else { letter.to_ascii_lowercase() })
        .collect()
}

fn figure(number: &str) -> Option<u32> {
    let digits = number.find(|letter: char| !letter.is_ascii_digit()).unwrap_or(number.len());
    number[..digits].parse().ok()
}

/// `wanted` is in small letters and without spaces.
pub fn fit(house: &str, wanted: &str) -> Option<Fit> {
    let start = wanted.split(['-', '/']).next().unwrap_or(wanted);
    if !house.contains(start.trim_end_matches(|letter: char| !letter.is_ascii_digit())) {
        return None;
    }
    let house = plain(house);
    let mut listed = Vec::new();
    for item in house.split([';', ',']) {
        listed.push(item);
        if let Some((first, last)) = item.split_once('-')
            && figure(first) < figure(last)
        {
            listed.extend([first, last]);
        }
    }
    if house == wanted
        || house.replace('-', "") == wanted.replace('-', "") && house.ends_with(char::is_alphabetic)
    {
        Some(Fit::Same)
    } else if listed.contains(&wanted) {
        Some(Fit::Listed)
    } else {
        listed.contains(&start).then_some(Fit::Start)
    }
}

/// Where the number would be among the houses on its side of the street.
pub fn between_neighbours(houses: &[House], wanted: &str) -> Option<Spot> {
    let wanted = figure(wanted)?;
    let mut side: Vec<(u32, Spot)> = Vec::new();
    for house in houses {
        if let Some(own) = figure(&house.number)
            && own % 2 == wanted % 2
        {
            side.push((own, house.at));
        }
    }
    let below = side.iter().filter(|(own, _)| *own <= wanted).max_by_key(|(own, _)| *own);
    let above = side.iter().filter(|(own, _)| *own > wanted).min_by_key(|(own, _)| *own);
    if let (Some(&(low, from)), Some(&(high, to))) = (below, above)
        && Ruler::new(from).km(to) <= NEIGHBOURS_KM
    {
        return Some(from.toward(to, f64::from(wanted - low) / f64::from(high - low)));
    }
    let &(own, at) = below.into_iter().chain(above).min_by_key(|(own, _)| own.abs_diff(wanted))?;
    (own.abs_diff(wanted) <= NEXT_DOOR).then_some(at)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_house_has_only_the_numbers_that_it_states() {
        let cases = [
            ("12 A", "12a", Some(Fit::Same)),
            ("12-A", "12a", Some(Fit::Same)),
            ("3;5", "5", Some(Fit::Listed)),
            ("1-4", "4", Some(Fit::Listed)),
            ("12", "12/4", Some(Fit::Start)),
            ("1", "1-4", Some(Fit::Start)),
            ("12", "12a", None),
            ("12a", "12", None),
            ("112", "12", None),
            ("12-2", "2", None),
            ("1-2", "12", None),
            ("12/4", "4", None),
        ];
        for (house, wanted, expected) in cases {
            assert_eq!(fit(house, wanted), expected, "{house} for {wanted}");
        }
    }
}
