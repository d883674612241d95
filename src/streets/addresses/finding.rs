//! Finds an address: the house; or else between its neighbours, its postcode, its street or its
//! town.

use std::cmp::Reverse;

use super::clues::{Clues, Mention, Part, Query, overlap};
use super::frontage::Frontage;
use super::locality::Locality;
use super::words::{self, QUALIFIERS};
use super::{Book, Doors, Entry, EntryKind};
use crate::streets::{Damaged, Ruler, Spot, StreetMap};

pub const MAX_CHOICES: usize = 6;
/// Readings within this of the best are looked into as well.
const CLOSE_SCORE: i32 = 2;
const MAX_READINGS: usize = 12;
/// Two finds further apart than this are a choice.
pub const SAME_HOUSE_KM: f64 = 0.3;
const SAME_STREET_KM: f64 = 2.0;

pub struct Finder<'a> {
    pub(super) map: &'a StreetMap,
    pub(super) book: &'a Book,
    /// Where the world has towns of a name.
    pub(super) world: fn(&str) -> Vec<Spot>,
}

/// The surest first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Grade {
    House,
    BetweenNeighbours,
    Postcode,
    Street,
    Town,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Found {
    pub at: Spot,
    pub grade: Grade,
    /// As the map has it.
    pub text: String,
    /// The nearest point of the street that it names.
    pub entrance: Option<Spot>,
    /// The map spells it otherwise, or has others that could be meant.
    pub is_a_guess: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Answer {
    pub best: Option<Found>,
    /// What else could be meant. Without a best, the user has to choose.
    pub others: Vec<Found>,
    /// Without a best: the others fit equally well, rather than not at all.
    pub is_ambiguous: bool,
}

/// One way to read an address: these words are this street.
struct Reading<'a> {
    entry: &'a Entry,
    /// Among the streets that the address mentions.
    street: usize,
    /// `None` if it is in another town.
    score: Option<i32>,
}

struct Street<'a> {
    number: Option<String>,
    locality: Locality<'a>,
    is_a_guess: bool,
}

/// Where a reading leads.
struct Candidate<'a> {
    found: Found,
    reading: &'a Reading<'a>,
}

impl<'a> Finder<'a> {
    pub fn new(map: &'a StreetMap, world: fn(&str) -> Vec<Spot>) -> Result<Self, Damaged> {
        Ok(Self { map, book: map.address_book()?, world })
    }

    pub fn find(&self, query: &Query) -> Result<Answer, Damaged> {
        let clues = Clues::new(self.book, query);
        let (streets, mut readings) = self.readings(&clues);
        readings.sort_by_key(|reading| Reverse(reading.score));
        let Some(top) = readings.first().and_then(|reading| reading.score) else {
            let mut answer = self.without_a_street(&clues);
            for reading in readings.iter().take(MAX_CHOICES.saturating_sub(answer.others.len())) {
                answer.others.push(self.on_street(reading.entry, &streets[reading.street])?);
            }
            return Ok(answer);
        };
        let close =
            readings.iter().take_while(|reading| reading.score >= Some(top - CLOSE_SCORE)).count();
        let are_too_many = close > MAX_READINGS;
        let followed = if are_too_many { MAX_CHOICES } else { close };
        let mut candidates = Vec::new();
        for reading in readings.iter().take(followed) {
            let street = &streets[reading.street];
            let found = self.on_street(reading.entry, street)?;
            let found = self.by_its_name(&clues, reading.entry, street.number.is_some(), found)?;
            candidates.push(Candidate { found, reading });
        }
        Ok(choose(candidates, are_too_many))
    }

    fn readings(&self, clues: &Clues) -> (Vec<Street<'a>>, Vec<Reading<'a>>) {
        let mut streets = Vec::new();
        let mut readings = Vec::new();
        for mention in &clues.mentions {
            if !self.may_be_the_street(clues, mention) {
                continue;
            }
            let words = &mention.words;
            let number = clues.number_by(words);
            let is_a_postcode =
                |text: &str| self.book.exactly(text).any(|key| self.book.uses(key.name).postcode);
            let has_a_house = !mention.is_nickname
                && number.as_ref().is_some_and(|number| !is_a_postcode(&number.text));
            // The end of any long name is within a slip or two of some short one.
            let is_far_fetched = mention.slips > 0
                && clues.has_strangers(words)
                && (number.is_none() || clues.letters(words) < 10);
            if is_far_fetched || !has_a_house && self.is_a_town(clues, mention) {
                continue;
            }
            let taken = match &number {
                Some(number) => {
                    number.words.start.min(words.start)..number.words.end.max(words.end)
                }
                None => words.clone(),
            };
            let locality = Locality::new(self, clues, words, &taken);
            let has_strangers = clues.has_strangers(words);
            let is_followed =
                taken.end == words.end && words.end < clues.segment_of(words.start).words.end;
            let worth = 14 * i32::from(number.is_some()) + clues.letters(words).min(20) as i32 / 4
                - 5 * mention.slips as i32
                - 4 * i32::from(mention.is_nickname)
                - 9 * i32::from(has_strangers)
                - 3 * i32::from(is_followed);
            let lacks_a_qualifier = mention.is_nickname
                && words::words(self.book.name(mention.name))[0].is_among(&QUALIFIERS);
            for entry in self.book.entries(mention.name) {
                if !entry.kind.is_street() {
                    continue;
                }
                if lacks_a_qualifier && !locality.has_a_postcode_of(self.book, entry) {
                    continue;
                }
                let score = locality.agreement(self.book, entry).map(|agreement| agreement + worth);
                readings.push(Reading { entry, street: streets.len(), score });
            }
            let is_a_guess = mention.slips > 0 || mention.is_nickname || has_strangers;
            streets.push(Street { number: number.map(|number| number.text), locality, is_a_guess });
        }
        (streets, readings)
    }

    /// Not where a longer name has those words, even if that street is in another town.
    fn may_be_the_street(&self, clues: &Clues, mention: &Mention) -> bool {
        let is_longer = |other: &Mention| {
            self.book.uses(other.name).street
                && other.slips == 0
                && !other.is_nickname
                && other.words.len() > mention.words.len()
                && overlap(&other.words, &mention.words)
        };
        self.book.uses(mention.name).street
            && clues.segment_of(mention.words.start).part == Part::Any
            && !clues.is_qualified(&mention.words)
            && self.book.name(mention.name).contains(char::is_alphabetic)
            && !clues.mentions.iter().any(is_longer)
    }

    /// The houses of a village may have its name for their street.
    fn is_a_town(&self, clues: &Clues, mention: &Mention) -> bool {
        clues.mentions.iter().any(|other| {
            other.slips == 0 && other.words == mention.words && self.book.uses(other.name).town
        })
    }

    pub(super) fn doors(&self, entry: &Entry) -> Result<Doors, Damaged> {
        match entry.kind {
            EntryKind::Street(record) => self.map.read(record),
            _ => Ok(Doors::default()),
        }
    }

    fn on_street(&self, entry: &Entry, street: &Street) -> Result<Found, Damaged> {
        let found = Frontage::new(self, entry, &street.locality)?.find(street.number.as_deref());
        Ok(Found { is_a_guess: found.is_a_guess || street.is_a_guess, ..found })
    }

    fn without_a_street(&self, clues: &Clues) -> Answer {
        let first = clues
            .segments
            .first()
            .filter(|segment| segment.part == Part::Any)
            .map_or(0..0, |segment| segment.words.clone());
        let mut locality = Locality::new(self, clues, &first, &(0..0));
        let mut entries = self.finest_entries(clues, &mut locality);
        let agreement = |entry: &Entry| locality.agreement(self.book, entry);
        let best = entries.iter().map(|entry| agreement(entry)).max();
        entries.retain(|entry| Some(agreement(entry)) == best);
        let is_ambiguous = entries.iter().any(|other| {
            Ruler::new(entries[0].at).km(other.at)
                > SAME_STREET_KM + f64::from(entries[0].metres) / 1000.0
        });
        let mut finds = entries.iter().take(MAX_CHOICES).map(|entry| self.whole(entry));
        if is_ambiguous {
            return Answer { best: None, others: finds.collect(), is_ambiguous };
        }
        let code = clues.postcode(&(0..0)).map_or(0..0, |(_, words)| words);
        let has_a_number = (0..clues.words.len())
            .any(|word| !code.contains(&word) && clues.number_at(word).is_some());
        let best = finds.next().map(|found| match found.grade {
            Grade::House if has_a_number => Found { grade: Grade::Street, ..found },
            _ => Found { is_a_guess: locality.says_nothing(), ..found },
        });
        Answer { best, ..Answer::default() }
    }

    /// The spots that an address names; or else its postcodes, which the locality then loses; or
    /// else its town.
    fn finest_entries(&self, clues: &Clues, locality: &mut Locality<'a>) -> Vec<&'a Entry> {
        let mut spots = self.spots(clues);
        spots.retain(|spot| locality.agreement(self.book, spot).is_some());
        if !spots.is_empty() {
            return spots;
        }
        // Without its own postcode, the town alone has to agree.
        let postcodes = std::mem::take(&mut locality.postcodes);
        let agrees = |entry: &&Entry| locality.agreement(self.book, entry).is_some();
        let in_the_town: Vec<&Entry> = postcodes.iter().copied().filter(agrees).collect();
        let town_says_more = !locality.towns.is_empty() && !locality.is_fine_grained();
        let mut entries =
            if in_the_town.is_empty() && !town_says_more { postcodes } else { in_the_town };
        for &town in &locality.towns {
            if entries.is_empty() {
                let named = self.book.entries(town).iter();
                entries.extend(named.filter(|entry| entry.kind.is_settlement()));
            }
        }
        entries
    }

    /// The middle of an entry.
    pub(super) fn whole(&self, entry: &Entry) -> Found {
        let grade = match entry.kind {
            EntryKind::Street(_) => Grade::Street,
            EntryKind::Postcode => Grade::Postcode,
            kind if kind.is_settlement() => Grade::Town,
            EntryKind::Mark(_) => Grade::House,
        };
        Found {
            at: entry.at,
            grade,
            text: self.in_its_town(self.book.name(entry.name), entry, 0),
            entrance: None,
            is_a_guess: false,
        }
    }

    pub(super) fn in_its_town(&self, text: &str, entry: &Entry, stated: u32) -> String {
        let towns = self.book.towns(entry).iter().map(|(town, _)| *town);
        match [stated].into_iter().chain(towns).find(|&town| town != 0 && town != entry.name) {
            Some(town) => format!("{text}, {}", self.book.name(town)),
            None => text.into(),
        }
    }
}

/// The candidates come by falling score. `are_too_many` where others score about as well, and
/// were not followed.
fn choose(mut candidates: Vec<Candidate>, are_too_many: bool) -> Answer {
    // Other spellings and other towns count only where they are read as well.
    let first = candidates[0].reading;
    let is_a_rival = |reading: &Reading| {
        reading.score == first.score
            || reading.entry.name == first.entry.name
                && Ruler::new(first.entry.at).km(reading.entry.at) < SAME_STREET_KM
    };
    candidates.sort_by_key(|Candidate { found, reading }| {
        (!is_a_rival(reading), found.grade, Reverse(reading.score))
    });
    let Candidate { found: best, reading } = candidates.remove(0);
    let apart = if best.grade <= Grade::BetweenNeighbours { SAME_HOUSE_KM } else { SAME_STREET_KM };
    candidates.retain(|other| Ruler::new(best.at).km(other.found.at) > apart);

    let ties = || candidates.iter().filter(|other| other.reading.score == reading.score);
    let is_a_guess = best.is_a_guess || ties().next().is_some();
    let is_as_likely = |other: &Candidate| {
        other.found.grade == best.grade
            || best.grade > Grade::BetweenNeighbours
            || best.is_a_guess && other.reading.entry.name != reading.entry.name
    };
    let is_ambiguous = are_too_many && is_a_guess || ties().any(is_as_likely);
    let others = candidates.into_iter().map(|other| other.found);
    if is_ambiguous {
        let others = [best].into_iter().chain(others).take(MAX_CHOICES).collect();
        return Answer { best: None, others, is_ambiguous };
    }
    let others = others.take(MAX_CHOICES - 1).collect();
    Answer { best: Some(Found { is_a_guess, ..best }), others, is_ambiguous }
}
