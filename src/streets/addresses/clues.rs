//! Reads an address: which of its words are names that the map has, and which are its number.

use std::ops::Range;

use super::Book;
use super::words::{Keys, QUALIFIERS, Word, words};

/// No address is longer, and the work grows with the square of this.
const MAX_WORDS: usize = 40;
const MAX_WORDS_OF_A_NAME: usize = 7;
/// The number after one of these is not the house's.
const FLATS: [&str; 20] = [
    "flat",
    "apt",
    "apartment",
    "appartement",
    "app",
    "unit",
    "suite",
    "room",
    "floor",
    "whg",
    "wohnung",
    "etage",
    "stock",
    "og",
    "top",
    "lok",
    "m",
    "box",
    "postfach",
    "ibud",
];
const BEFORE_NUMBERS: [&str; 5] = ["nr", "no", "n", "num", "ndeg"];

/// An address as its cells have it.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Query(pub Vec<(Part, String)>);

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Part {
    /// It may hold any of the parts, or all.
    Any,
    Postcode,
    Town,
}

pub struct Clues {
    pub words: Vec<Word>,
    /// What lies between commas, or in one cell.
    pub segments: Vec<Segment>,
    pub mentions: Vec<Mention>,
}

pub struct Segment {
    pub words: Range<usize>,
    pub part: Part,
}

/// Words that are one of the map's names.
#[derive(Debug, Clone)]
pub struct Mention {
    pub name: u32,
    pub words: Range<usize>,
    pub slips: usize,
    pub is_nickname: bool,
}

pub struct Number {
    /// In small letters and without spaces.
    pub text: String,
    pub words: Range<usize>,
}

impl Query {
    pub fn typed(text: &str) -> Self {
        Self(vec![(Part::Any, text.into())])
    }

    /// In one line.
    pub fn text(&self) -> String {
        let mut text = String::new();
        let mut before = None;
        for (part, cell) in &self.0 {
            text += match (before, part) {
                (None, _) => "",
                (Some(Part::Postcode), Part::Town) => " ",
                _ => ", ",
            };
            before = Some(*part);
            text += &cell.trim().replace(['\r', '\n'], " ");
        }
        text
    }
}

pub fn overlap(one: &Range<usize>, other: &Range<usize>) -> bool {
    one.start < other.end && other.start < one.end
}

impl Clues {
    pub fn new(book: &Book, query: &Query) -> Self {
        let mut clues = Self { words: Vec::new(), segments: Vec::new(), mentions: Vec::new() };
        for (part, cell) in &query.0 {
            for text in cell.split([',', ';', '\n', '|']) {
                let start = clues.words.len();
                clues.words.extend(words(text).into_iter().take(MAX_WORDS - start));
                if clues.words.len() > start {
                    clues.segments.push(Segment { words: start..clues.words.len(), part: *part });
                }
            }
        }
        for span in clues.spans() {
            clues.look_up(book, span);
        }
        clues.look_for_slips(book);
        clues
    }

    fn spans(&self) -> Vec<Range<usize>> {
        let mut spans = Vec::new();
        for Segment { words, .. } in &self.segments {
            for start in words.clone() {
                let last_end = words.end.min(start + MAX_WORDS_OF_A_NAME);
                for end in start + 1..=last_end {
                    spans.push(start..end);
                }
            }
        }
        spans
    }

    fn look_up(&mut self, book: &Book, span: Range<usize>) {
        let words = &self.words[span.clone()];
        let Keys { short, spelt } = Keys::of(words);
        let mut texts = vec![short, spelt, words.iter().map(|word| word.text.as_str()).collect()];
        // Initials, as in "Via G. Verdi".
        let is_initial = |word: &Word| word.text.len() == 1 && !word.has_digit();
        if words.iter().any(is_initial)
            && !self.starts_in_a_number(&span)
            && !words.last().is_some_and(is_initial)
        {
            texts.push(Keys::of(words.iter().filter(|word| !is_initial(word))).short);
        }
        for key in texts.iter().flat_map(|text| book.exactly(text)) {
            if !self.mentions.iter().any(|other| other.name == key.name && other.words == span) {
                self.mentions.push(Mention {
                    name: key.name,
                    words: span.clone(),
                    slips: 0,
                    is_nickname: key.is_nickname,
                });
            }
        }
    }

    /// Only among words that are not wholly explained, as the map may lack the name that was meant.
    fn look_for_slips(&mut self, book: &Book) {
        let exact: Vec<Mention> = self
            .mentions
            .iter()
            .filter(|it| book.uses(it.name).street || book.uses(it.name).town)
            .cloned()
            .collect();
        let sure_street = exact.iter().find(|it| {
            book.uses(it.name).street
                && !book.uses(it.name).town
                && !it.is_nickname
                && !self.has_strangers(&it.words)
                && self.number_by(&it.words).is_some()
        });
        for span in self.spans() {
            let words = &self.words[span.clone()];
            let is_explained =
                exact.iter().any(|it| it.words.start <= span.start && span.end <= it.words.end);
            let is_before_the_street =
                sure_street.is_some_and(|street| span.end <= street.words.start);
            let is_an_ordinal = words.len() > 1 && words[0].text.ends_with(char::is_alphabetic);
            let has_a_number = words[usize::from(is_an_ordinal)..].iter().any(Word::has_digit);
            if is_explained
                || is_before_the_street
                || has_a_number
                || self.starts_in_a_number(&span)
            {
                continue;
            }
            self.look_up_with_slips(book, span);
        }
    }

    fn look_up_with_slips(&mut self, book: &Book, span: Range<usize>) {
        let Keys { short, spelt } = Keys::of(&self.words[span.clone()]);
        let slips = match spelt.len() {
            ..4 => return,
            4..6 => 1,
            _ => 2,
        };
        let mut found = book.like(&short, slips.min(short.len() / 3));
        if spelt != short {
            found.extend(book.like(&spelt, slips));
        }
        found.sort_by_key(|(key, slips)| (key.name, *slips));
        found.dedup_by_key(|(key, _)| key.name);
        for (key, slips) in found {
            self.mentions.push(Mention {
                name: key.name,
                words: span.clone(),
                slips,
                is_nickname: key.is_nickname,
            });
        }
    }

    /// With the letter of "12 a".
    fn starts_in_a_number(&self, span: &Range<usize>) -> bool {
        span.start
            .checked_sub(1)
            .and_then(|before| self.number_at(before))
            .is_some_and(|number| number.words.end > span.start)
    }

    pub fn segment_of(&self, word: usize) -> &Segment {
        &self.segments[self.segments.partition_point(|segment| segment.words.end <= word)]
    }

    pub fn letters(&self, span: &Range<usize>) -> usize {
        self.words[span.clone()].iter().map(|word| word.text.len()).sum()
    }

    /// Whether other words stand before these, with no comma or number between.
    pub fn has_strangers(&self, span: &Range<usize>) -> bool {
        if span.start <= self.segment_of(span.start).words.start {
            return false;
        }
        let before = &self.words[span.start - 1];
        !before.has_digit() && before.text.len() > 1 && !before.is_among(&["bis", "ter"])
    }

    /// "Upper Green Road" is not "Green Road".
    pub fn is_qualified(&self, span: &Range<usize>) -> bool {
        self.has_strangers(span) && self.words[span.start - 1].is_among(&QUALIFIERS)
    }

    /// The house number that goes with a street's name.
    pub fn number_by(&self, street: &Range<usize>) -> Option<Number> {
        let segment = &self.segment_of(street.start).words;
        let mut next = street.end;
        if self.words.get(next).is_some_and(|word| word.is_among(&BEFORE_NUMBERS)) {
            next += 1;
        }
        let after = self
            .number_at(next)
            .filter(|number| number.words.start < segment.end || self.stands_alone(number));
        let before = self
            .number_before(street.start)
            .filter(|number| number.words.start >= segment.start || self.stands_alone(number));
        if let (Some(first), Some(second)) = (&before, &after) {
            let may_be_a_postcode = second.text.len() >= 4 && second.text.parse::<u32>().is_ok();
            if first.words.start == segment.start || may_be_a_postcode {
                return before;
            }
        }
        after.or(before)
    }

    /// The number that ends just before this word, unless it is a flat's.
    fn number_before(&self, word: usize) -> Option<Number> {
        let mut numbers = (word.saturating_sub(3)..word).filter_map(|start| self.number_at(start));
        let number = numbers.find(|number| number.words.end == word)?;
        let start = number.words.start;
        let is_of_a_flat = start > 0 && self.words[start - 1].is_among(&FLATS);
        if is_of_a_flat { None } else { Some(number) }
    }

    /// Whether it is all that stands between two commas, and too short for a postcode.
    fn stands_alone(&self, number: &Number) -> bool {
        let own = self.segment_of(number.words.start);
        own.part == Part::Any
            && own.words == number.words
            && self.words[number.words.start].text.len() < 4
    }

    /// Such as "12", "12 a", "12bis", "1-4" or "12/4".
    pub fn number_at(&self, start: usize) -> Option<Number> {
        let first = &self.words.get(start)?.text;
        let suffix = first.trim_start_matches(|letter: char| letter.is_ascii_digit());
        let is_suffix = |text: &str| text.len() == 1 || ["bis", "ter", "hs"].contains(&text);
        let digits = first.len() - suffix.len();
        let ends_like_a_number = suffix.is_empty()
            || is_suffix(suffix)
            || suffix.ends_with(|letter: char| letter.is_ascii_digit());
        if !(1..=4).contains(&digits) || !ends_like_a_number {
            return None;
        }
        let mut number = Number { text: first.clone(), words: start..start + 1 };
        let end = self.segment_of(start).words.end;
        while number.words.end < end {
            let word = &self.words[number.words.end];
            let is_a_flat = word.is_among(&FLATS)
                && number.words.end + 1 < end
                && self.words[number.words.end + 1].has_digit();
            if matches!(word.after, '-' | '/') && (word.has_digit() || word.text.len() <= 3) {
                number.text.push(word.after);
            } else if word.has_digit()
                || !is_suffix(&word.text)
                || is_a_flat
                || !number.text.ends_with(|letter: char| letter.is_ascii_digit())
            {
                break;
            }
            number.text += &word.text;
            number.words.end += 1;
        }
        Some(number)
    }

    /// What is written as a postcode is, without spaces, whether or not the map has it.
    pub fn postcode(&self, taken: &Range<usize>) -> Option<(String, Range<usize>)> {
        let joined = |span: &Range<usize>| {
            self.words[span.clone()].iter().map(|word| word.text.as_str()).collect::<String>()
        };
        if let Some(segment) = self.segments.iter().find(|segment| segment.part == Part::Postcode) {
            let Range { start, end } = segment.words;
            let starts_with_a_country = segment.words.len() > 1 && !self.words[start].has_digit();
            let first = if starts_with_a_country { start + 1 } else { start };
            return Some((joined(&(first..end)), start..end));
        }
        for span in self.spans().into_iter().rev() {
            if span.len() <= 2 && !overlap(&span, taken) && self.is_like_a_postcode(&span, taken) {
                return Some((joined(&span), span));
            }
        }
        None
    }

    /// `taken` are the words of the street and its number.
    fn is_like_a_postcode(&self, span: &Range<usize>, taken: &Range<usize>) -> bool {
        let shapes: Vec<String> = self.words[span.clone()].iter().map(shape).collect();
        let segment = &self.segment_of(span.start).words;
        let is_by_a_town = span.end < segment.end && !self.words[span.end].has_digit();
        let is_after_the_street = span.start >= taken.end;
        match shapes.join(" ").as_str() {
            "9999 aa" | "9999aa" | "99999" | "99 999" | "999 99" | "9999 999" => true,
            "9999" => is_after_the_street,
            "999" => {
                is_after_the_street
                    && (segment == span || is_by_a_town && self.words[span.start].after != '-')
            }
            british => {
                british.starts_with('a')
                    && british.ends_with("9aa")
                    && (5..=8).contains(&british.len())
                    && british[..3].contains('9')
            }
        }
    }
}

/// With a 9 for each digit, and an a for each letter.
fn shape(word: &Word) -> String {
    word.text.chars().map(|letter| if letter.is_ascii_digit() { '9' } else { 'a' }).collect()
}
