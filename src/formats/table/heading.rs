//! What one heading says: the roles that it may stand for, and its unit.

use super::Role;
use crate::formats::quantity::Unit;
use crate::model::{Measure, units};

pub const CURRENCIES: [&str; 14] = [
    "eur", "euro", "pln", "zl", "usd", "gbp", "ps", "chf", "czk", "sek", "nok", "dkk", "huf",
    "teur",
];
const OF_DEGREES: [&str; 8] = ["deg", "degrees", "dd", "wgs", "n", "e", "m", "utm"];

/// A word that ends in one of these names an address, as "Lieferadresse" does.
const ADDRESS_WORDS: [&str; 14] = [
    "address",
    "addr",
    "adresse",
    "anschrift",
    "adres",
    "adresa",
    "adress",
    "indirizzo",
    "direccion",
    "endereco",
    "morada",
    "osoite",
    "heimilisfang",
    "addressline",
];
const ELECTRONIC: [&str; 4] = ["ip", "mac", "url", "internet"];
/// Of several addresses, this is the one to go to.
const OF_VISITS: [&str; 9] =
    ["deliver", "ship", "visit", "site", "liefer", "besuch", "livraison", "bezoek", "dostaw"];

pub struct Heading {
    /// Without accents, case or punctuation. "unitPrice2" has three.
    words: Vec<String>,
    joined: String,
}

/// How well a heading fits a role. The better is the lesser.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fit {
    pub certainty: Certainty,
    /// For a length or a time, a heading that names its unit beats one that does not.
    lacks_unit: bool,
    /// Of the known word, in its list.
    rank: usize,
    is_decorated: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Certainty {
    Sure,
    Likely,
    /// A known word stands among others.
    Inner,
}

impl Heading {
    pub fn words(&self) -> &[String] {
        &self.words
    }

    pub fn new(text: &str) -> Self {
        let mut spaced = String::new();
        let mut before = ' ';
        for letter in text.chars().take(100) {
            let starts_word = before.is_lowercase() && letter.is_uppercase()
                || before.is_ascii_digit() != letter.is_ascii_digit();
            if starts_word {
                spaced.push(' ');
            }
            spaced.push(letter);
            before = letter;
        }
        let folded = units::folded(&spaced);
        let words =
            folded.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        let words: Vec<String> = words.map(String::from).collect();
        Self { joined: words.concat(), words }
    }

    pub fn is_like(&self, other: &Self) -> bool {
        self.joined == other.joined
    }

    pub fn starts_with(&self, start: &str) -> bool {
        self.joined.starts_with(start)
    }

    pub fn is_of_an_address(&self) -> bool {
        let is_electronic = self.joined.contains("mail") && !self.joined.contains("mailing")
            || self.joined.contains("web")
            || self.words.iter().any(|word| ELECTRONIC.contains(&word.as_str()));
        !is_electronic
            && self.words.iter().any(|word| ADDRESS_WORDS.iter().any(|known| word.ends_with(known)))
    }

    pub fn is_of_visits(&self) -> bool {
        OF_VISITS.iter().any(|word| self.joined.contains(word))
    }

    /// The same for "Address 1" and "Address 2".
    pub fn stem(&self) -> &str {
        self.joined.trim_end_matches(|letter: char| letter.is_ascii_digit())
    }

    pub fn is_among(&self, headings: &[&str]) -> bool {
        headings.contains(&self.joined.as_str())
    }

    pub fn fit(&self, role: Role) -> Option<Fit> {
        let headings = role.headings();
        let lacks_unit = role.measure().is_some_and(|measure| self.unit(measure).is_none());
        for (certainty, known) in
            [(Certainty::Sure, headings.sure), (Certainty::Likely, headings.likely)]
        {
            for (rank, known) in known.split_whitespace().enumerate() {
                let Some(rest) = self.joined.strip_prefix(known) else { continue };
                if rest.is_empty() || is_decoration(rest, known, role) {
                    return Some(Fit {
                        certainty,
                        lacks_unit,
                        rank,
                        is_decorated: !rest.is_empty(),
                    });
                }
            }
        }
        let rank =
            headings.inner.split_whitespace().position(|known| self.has_inside(known, role))?;
        Some(Fit { certainty: Certainty::Inner, lacks_unit, rank, is_decorated: true })
    }

    pub fn unit(&self, measure: Measure) -> Option<Unit> {
        let named = |word: &str| Unit::named(word, measure).filter(|unit| unit.measure == measure);
        if let Some(unit) = self.words.iter().rev().find_map(|word| named(word)) {
            return Some(unit);
        }
        // The unit may be written on, as in "lengthkm".
        let roles = Role::all().filter(|role| role.measure() == Some(measure));
        let lists = roles.flat_map(|role| [role.headings().sure, role.headings().likely]);
        let mut known = lists.flat_map(str::split_whitespace);
        known.find_map(|known| named(self.joined.strip_prefix(known)?))
    }

    /// "Store name" and "From city" count, and "Name of the file" and "Open from" do not.
    fn has_inside(&self, known: &str, role: Role) -> bool {
        match role {
            Role::From | Role::To => self.words.first().is_some_and(|word| word == known),
            Role::Id | Role::Name => self.words.last().is_some_and(|word| word == known),
            _ => self
                .words
                .iter()
                .any(|word| word == known || known.len() > 6 && word.ends_with(known)),
        }
    }
}

/// A unit, a currency or a year after a known word.
fn is_decoration(rest: &str, known: &str, role: Role) -> bool {
    let word = rest.trim_matches(|c: char| c.is_ascii_digit());
    let word = word.strip_prefix("in").unwrap_or(word);
    match (role, role.measure()) {
        (_, Some(measure)) => {
            Unit::named(word, measure).is_some_and(|unit| unit.measure == measure)
        }
        (Role::Lat | Role::Lon, _) => {
            OF_DEGREES.contains(&word) && (known.len() > 1 || word.len() > 2)
        }
        (Role::Profit, _) => word.is_empty() || CURRENCIES.contains(&word),
        (Role::Name, _) => rest == "1",
        _ => false,
    }
}
