//! The firms and named houses that an address mentions.

use super::Entry;
use super::clues::{Clues, Part, Segment};
use super::finding::{Finder, Found, Grade};
use super::words::Keys;
use crate::streets::{Damaged, Ruler};

/// A farm or a holiday park may lie this far from the street that it gives.
const BY_THE_STREET_KM: f64 = 0.8;
/// For a name that agrees only in part.
const ON_THE_STREET_KM: f64 = 0.4;
/// A shorter beginning is that of too many names, and so is one that more than these have.
const FEWEST_LETTERS: usize = 8;
const MOST_NAMES: usize = 20;

impl Clues {
    /// The last is for the town.
    fn may_name_a_spot(&self, segment: &Segment) -> bool {
        segment.part == Part::Any
            && (self.segments.len() == 1 || segment.words.end < self.words.len())
    }
}

impl<'a> Finder<'a> {
    /// Those that all between two commas names.
    pub(super) fn spots(&self, clues: &Clues) -> Vec<&'a Entry> {
        let mut spots = Vec::new();
        for mention in clues.mentions.iter().filter(|mention| mention.slips == 0) {
            let segment = clues.segment_of(mention.words.start);
            let uses = self.book.uses(mention.name);
            if clues.may_name_a_spot(segment)
                && segment.words == mention.words
                && !uses.street
                && !uses.town
            {
                spots.extend(
                    self.book.entries(mention.name).iter().filter(|entry| entry.kind.is_spot()),
                );
            }
        }
        spots
    }

    /// Those whose names start alike, as lists and maps seldom agree on all of a firm's name.
    fn spots_in_part(&self, clues: &Clues) -> Vec<&'a Entry> {
        let is_known = |segment: &Segment| {
            let mut whole = clues.mentions.iter().filter(|mention| mention.words == segment.words);
            whole.any(|mention| {
                self.book.uses(mention.name).street || self.book.uses(mention.name).town
            })
        };
        let mut names = Vec::new();
        for segment in &clues.segments {
            if !clues.may_name_a_spot(segment) || is_known(segment) {
                continue;
            }
            for end in segment.words.start + 1..=segment.words.end {
                let start = Keys::of(&clues.words[segment.words.start..end]).short;
                let keys = self.book.starting_with(&start).take(MOST_NAMES + 1);
                let alike: Vec<u32> = keys.map(|key| key.name).collect();
                if start.len() >= FEWEST_LETTERS && alike.len() <= MOST_NAMES {
                    names.extend(alike);
                }
                names.extend(self.book.exactly(&start).map(|key| key.name));
            }
        }
        names
            .into_iter()
            .flat_map(|name| self.book.entries(name))
            .filter(|entry| entry.kind.is_spot())
            .collect()
    }

    /// A spot that the address names, by its street, is better than the street. It is not the
    /// house of a number that the map lacks.
    pub(super) fn by_its_name(
        &self,
        clues: &Clues,
        street: &Entry,
        has_a_number: bool,
        found: Found,
    ) -> Result<Found, Damaged> {
        if found.grade <= Grade::BetweenNeighbours {
            return Ok(found);
        }
        let ruler = Ruler::new(found.at);
        let km = |spot: &Entry| ruler.km(spot.at);
        let nearest = |spots: Vec<&'a Entry>, reach: f64| {
            spots
                .into_iter()
                .filter(|spot| km(spot) <= reach)
                .min_by(|a, b| km(a).total_cmp(&km(b)))
        };
        let length =
            if found.grade == Grade::Street { f64::from(street.metres) / 1000.0 } else { 0.0 };
        if let Some(spot) = nearest(self.spots(clues), length + BY_THE_STREET_KM) {
            let grade = if has_a_number { Grade::Street } else { Grade::House };
            return Ok(Found { grade, is_a_guess: found.is_a_guess, ..self.whole(spot) });
        }
        if found.grade == Grade::Street
            && let Some(spot) = nearest(self.spots_in_part(clues), length + ON_THE_STREET_KM)
        {
            let lines = self.doors(street)?.lines;
            let mut feet = lines.iter().filter_map(|line| Ruler::new(spot.at).foot(&line.0));
            if feet.any(|foot| foot.km <= ON_THE_STREET_KM) {
                return Ok(Found { grade: Grade::Street, is_a_guess: true, ..self.whole(spot) });
            }
        }
        Ok(found)
    }
}
