//! What an address says of its town and its postcode, and whether an entry is there.

use std::ops::Range;

use super::clues::{Clues, Part, overlap};
use super::finding::Finder;
use super::words::postcode_key;
use super::{Belonging, Book, Entry, EntryKind};
use crate::streets::{MarkKind, Ruler, Spot};

/// These say nothing against any town.
const COUNTRIES: &str = "austria osterreich belgium belgie belgique czechia cesko denmark danmark \
    england scotland wales uk unitedkingdom greatbritain gb finland suomi france germany \
    deutschland iceland island ireland italy italia netherlands thenetherlands nederland norway \
    norge poland polska portugal spain espana sweden sverige switzerland schweiz suisse usa \
    unitedstates";
/// A street may lie this far beyond the houses that are mapped with a postcode.
const BEYOND_POSTCODE_KM: f64 = 0.4;
const FAR_FROM_POSTCODE_KM: f64 = 2.5;

#[derive(Default)]
pub struct Locality<'a> {
    /// In the order in which they were written.
    pub towns: Vec<u32>,
    /// Where the world has towns of a name that the map lacks.
    elsewhere: Vec<Ruler>,
    /// Something was written where a town would be.
    names_a_town: bool,
    code: Option<String>,
    /// From south to north. One code may be in use in several countries.
    pub postcodes: Vec<&'a Entry>,
    /// The most that one of those reaches.
    postcode_metres: u32,
}

impl<'a> Locality<'a> {
    /// `street` are the words of the street's name, and `taken` those with its number.
    pub fn new(
        finder: &Finder<'a>,
        clues: &Clues,
        street: &Range<usize>,
        taken: &Range<usize>,
    ) -> Self {
        let book = finder.book;
        let mut locality = Self::default();
        let (code, code_words) = clues.postcode(taken).unzip();
        // A spreadsheet drops the zero that a postcode starts with.
        for text in code.iter().flat_map(|code| [code.clone(), format!("0{code}")]) {
            add_postcodes(book, &text, &mut locality.postcodes);
        }
        locality.postcodes.sort_by_key(|postcode| postcode.at.y);
        locality.postcode_metres =
            locality.postcodes.iter().map(|postcode| postcode.metres).max().unwrap_or(0);
        locality.code = code;
        for segment in &clues.segments {
            let is_free = |word: &usize| {
                !taken.contains(word)
                    && !code_words.as_ref().is_some_and(|code| code.contains(word))
            };
            let free: Vec<usize> = segment.words.clone().filter(is_free).collect();
            for run in free.chunk_by(|a, b| a + 1 == *b) {
                let is_after = run[0] >= street.end || segment.part == Part::Town;
                locality.read(finder, clues, run[0]..run[run.len() - 1] + 1, is_after);
            }
        }
        locality
    }

    /// Before the street, a town's name may well be part of a firm's.
    fn read(&mut self, finder: &Finder, clues: &Clues, run: Range<usize>, is_after: bool) {
        let words = &clues.words[run.clone()];
        let text: Vec<&str> = words.iter().map(|word| word.text.as_str()).collect();
        if COUNTRIES.split_whitespace().any(|country| country == text.concat()) {
            return;
        }
        let is_inside = |span: &Range<usize>| {
            if is_after { run.start <= span.start && span.end <= run.end } else { *span == run }
        };
        let mut towns: Vec<_> = clues
            .mentions
            .iter()
            .filter(|it| finder.book.uses(it.name).town && is_inside(&it.words))
            .collect();
        let has_letters = clues.letters(&run) > 2 && !words.iter().any(|word| word.has_digit());
        self.names_a_town |= is_after && has_letters;
        let mut known = Vec::new();
        if has_letters && !towns.iter().any(|it| it.slips == 0 && it.words == run) {
            known = (finder.world)(&text.join(" "));
        }
        // "Halle" is a town of its own, and no slip for "Hallo". "New York" is not in York.
        let is_misspelt =
            |slips: usize, span: &Range<usize>| *span == run && slips <= clues.letters(span) / 3;
        towns.retain(|it| {
            known.is_empty()
                && (it.slips == 0 || is_misspelt(it.slips, &it.words))
                && !clues.is_qualified(&it.words)
        });
        let longer: Vec<Range<usize>> = towns.iter().map(|it| it.words.clone()).collect();
        towns.retain(|it| {
            !longer.iter().any(|other| other.len() > it.words.len() && overlap(other, &it.words))
        });
        self.names_a_town |= !towns.is_empty() || !known.is_empty();
        self.towns.extend(towns.iter().map(|it| it.name));
        self.elsewhere.extend(known.into_iter().map(Ruler::new));
    }

    /// How well the entry agrees, or `None` if it is somewhere else.
    pub fn agreement(&self, book: &Book, entry: &Entry) -> Option<i32> {
        let town = self.belonging(book, entry);
        // A village that is named before its post town says more than that.
        let is_in_the_first =
            book.towns(entry).iter().any(|(own, _)| self.towns.len() > 1 && *own == self.towns[0]);
        let by_town =
            town.map_or(0, |belonging| 2 + 2 * belonging as i32) + 5 * i32::from(is_in_the_first);
        if self.has_a_postcode_of(book, entry) {
            return Some(12 + by_town);
        }
        if self.names_a_town
            && town.is_none()
            && (!self.elsewhere.is_empty() || self.postcodes.is_empty())
        {
            return None;
        }
        match self.km_to_postcode(entry) {
            Some(km)
                if km <= BEYOND_POSTCODE_KM
                    && (town.is_some() || self.towns.is_empty() || self.is_fine_grained()) =>
            {
                Some(5 + by_town)
            }
            Some(km) if km > FAR_FROM_POSTCODE_KM && town < Some(Belonging::Nearest) => None,
            Some(_) if self.names_a_town && town.is_none() => None,
            Some(_) => Some(by_town - 1),
            None => self.agreement_by_district(book, entry, town, by_town),
        }
    }

    /// Where the map lacks the postcode, or none was given.
    fn agreement_by_district(
        &self,
        book: &Book,
        entry: &Entry,
        town: Option<Belonging>,
        by_town: i32,
    ) -> Option<i32> {
        let Some(code) = &self.code else { return Some(by_town) };
        let own = book.postcodes(entry);
        if own.is_empty() {
            return Some(by_town);
        }
        let is_in_the_district =
            |&other: &u32| district(&postcode_key(book.name(other))) == district(code);
        if own.iter().any(is_in_the_district) {
            return Some(3 + by_town);
        }
        // A firm may have a postcode of its own, so the town decides.
        (town >= Some(Belonging::Around)).then_some(by_town - 1)
    }

    /// Between their edges. Infinite if it is far, and `None` if the map lacks the postcode.
    fn km_to_postcode(&self, entry: &Entry) -> Option<f64> {
        if self.postcodes.is_empty() {
            return None;
        }
        let reach = FAR_FROM_POSTCODE_KM
            + (f64::from(self.postcode_metres) + f64::from(entry.metres)) / 1000.0;
        let ruler = Ruler::new(entry.at);
        let north = |postcode: &Entry| ruler.offset(postcode.at)[1];
        let first = self.postcodes.partition_point(|postcode| north(postcode) < -reach);
        let within_reach =
            self.postcodes[first..].iter().take_while(|postcode| north(postcode) <= reach);
        let mut least = f64::INFINITY;
        for postcode in within_reach {
            let radii_km = (f64::from(postcode.metres) + f64::from(entry.metres)) / 1000.0;
            least = least.min(ruler.km(postcode.at) - radii_km);
        }
        Some(least)
    }

    pub fn has_a_postcode_of(&self, book: &Book, entry: &Entry) -> bool {
        self.postcodes
            .first()
            .is_some_and(|postcode| book.postcodes(entry).contains(&postcode.name))
    }

    /// Those that differ only in the last letter, which are given out along the streets.
    /// The nearest first.
    pub fn next_postcodes<'b>(&self, book: &'b Book) -> Vec<&'b Entry> {
        if !self.is_fine_grained() {
            return Vec::new();
        }
        let Some((&last, start)) = self.code.as_ref().and_then(|code| code.as_bytes().split_last())
        else {
            return Vec::new();
        };
        let mut letters: Vec<u8> = (b'a'..=b'z').collect();
        letters.sort_by_key(|letter| letter.abs_diff(last));
        let mut entries = Vec::new();
        for letter in letters {
            let code = String::from_utf8_lossy(&[start, &[letter]].concat()).into_owned();
            add_postcodes(book, &code, &mut entries);
        }
        entries
    }

    /// Whether its postcode is of a few houses, and so says more than a town does.
    pub fn is_fine_grained(&self) -> bool {
        self.code.as_ref().is_some_and(|code| code.ends_with(char::is_alphabetic))
    }

    fn belonging(&self, book: &Book, entry: &Entry) -> Option<Belonging> {
        let own = book.towns(entry);
        let is_there = |at: Spot, km: f64| self.elsewhere.iter().any(|town| town.km(at) < km);
        if own.is_empty() {
            return is_there(entry.at, 10.0).then_some(Belonging::Around);
        }
        // The map may know the town by its name in another language.
        let may_be_translated = is_there(entry.at, 30.0);
        let is_that_town = |town: &Entry| {
            matches!(town.kind, EntryKind::Mark(MarkKind::City | MarkKind::Town))
                && is_there(town.at, 3.0)
        };
        let is_meant = |name: u32| {
            self.towns.contains(&name)
                || may_be_translated && book.entries(name).iter().any(is_that_town)
        };
        own.iter().filter(|(name, _)| is_meant(*name)).map(|(_, belonging)| *belonging).max()
    }

    pub fn says_nothing(&self) -> bool {
        !self.names_a_town && self.code.is_none()
    }
}

fn add_postcodes<'b>(book: &'b Book, code: &str, postcodes: &mut Vec<&'b Entry>) {
    let entries = book.exactly(code).flat_map(|key| book.entries(key.name));
    postcodes.extend(entries.filter(|entry| entry.kind == EntryKind::Postcode));
}

/// The part that neighbouring postcodes share. A spreadsheet may have dropped a zero before it.
fn district(code: &str) -> &str {
    let code = code.trim_start_matches('0');
    let is_british = code.starts_with(char::is_alphabetic);
    let length =
        if is_british { code.len().saturating_sub(3) } else { code.len().saturating_sub(2).min(4) };
    code.get(..length).unwrap_or(code)
}
