//! Spelling: the words of a text, and the keys under which its variants meet.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

/// Each short form, and the words that it stands for.
const FORMS: [(&str, &str); 36] = [
    ("str", "street st strasse straat saint sankt sint san santa santo ste sainte strada"),
    ("rd", "road"),
    ("av", "avenue ave avenida avda avinguda"),
    ("al", "aleja aleje allee alley"),
    ("pl", "place platz plac plaza piazza pza pzza plein praca"),
    ("ln", "lane laan"),
    ("dr", "drive doktor doctor docteur doktora dokter"),
    ("bd", "boulevard blvd bld boul bulevar"),
    ("sq", "square"),
    ("cl", "close"),
    ("cres", "crescent"),
    ("ct", "court"),
    ("gdns", "gardens"),
    ("ter", "terrace terr"),
    ("hwy", "highway"),
    ("pde", "parade"),
    ("mt", "mount"),
    ("rte", "route"),
    ("chem", "chemin"),
    ("imp", "impasse"),
    ("cso", "corso"),
    ("vle", "viale"),
    ("ctra", "carretera"),
    ("os", "osiedle"),
    ("nam", "namesti namestie"),
    ("sw", "swietego swietej"),
    ("gen", "general generala generaal"),
    ("ks", "ksiedza"),
    ("prof", "professor profesora"),
    ("burg", "burgemeester burgermeister bgm"),
    ("nth", "north n"),
    ("sth", "south s"),
    ("eas", "east e"),
    ("wst", "west w"),
    ("ind", "industrial"),
    ("est", "estate"),
];
/// Endings of names that are written as one word.
const ENDINGS: [(&str, &str); 5] =
    [("strasse", "str"), ("straat", "str"), ("platz", "pl"), ("plein", "pl"), ("laan", "ln")];
/// People leave these out, or maps do.
const OPTIONAL: [&str; 21] = [
    "ul", "ulica", "ulice", "calle", "the", "and", "de", "la", "le", "du", "des", "del", "della",
    "dei", "di", "da", "van", "der", "ltd", "limited", "gmbh",
];
/// Kinds of street that stand before a person's name, of which people give only the last word.
const BEFORE_NAMES: [&str; 11] =
    ["via", "vle", "cso", "pl", "al", "av", "bd", "rue", "largo", "rua", "os"];
/// What follows these tells a town from its namesakes, and is often left out.
const BEFORE_RIVERS: [&str; 10] =
    ["am", "an", "im", "bei", "ob", "upon", "on", "sur", "nad", "aan"];
/// Before a street's name, these make it another street.
pub const QUALIFIERS: [&str; 30] = [
    "upper",
    "lower",
    "old",
    "new",
    "little",
    "great",
    "north",
    "south",
    "east",
    "west",
    "alte",
    "alter",
    "neue",
    "neuer",
    "obere",
    "oberer",
    "untere",
    "unterer",
    "kleine",
    "kleiner",
    "grosse",
    "grosser",
    "oude",
    "nieuwe",
    "grote",
    "korte",
    "lange",
    "verlengde",
    "stara",
    "nowa",
];

#[derive(Debug, Clone, PartialEq)]
pub struct Word {
    /// In plain small letters and digits.
    pub text: String,
    /// The mark between it and the word before, or a space.
    pub after: char,
}

/// The ways to look a name up.
pub struct Keys {
    /// Whatever is abbreviated.
    pub short: String,
    /// As it is spelt, for slips in a word that could be abbreviated.
    pub spelt: String,
}

impl Word {
    pub fn has_digit(&self) -> bool {
        self.text.bytes().any(|letter| letter.is_ascii_digit())
    }

    pub fn is_among(&self, words: &[&str]) -> bool {
        words.contains(&self.text.as_str())
    }
}

pub fn words(text: &str) -> Vec<Word> {
    let mut words: Vec<Word> = Vec::new();
    let mut after = ' ';
    let mut is_in_a_word = false;
    for letter in deunicode::deunicode_with_tofu_cow(text, "").chars() {
        if matches!(letter, '\'' | '`') {
            continue;
        }
        if !letter.is_ascii_alphanumeric() {
            if is_in_a_word || letter != ' ' {
                after = letter;
            }
            is_in_a_word = false;
        } else if is_in_a_word
            && let Some(word) = words.last_mut()
            && !starts_a_number(&word.text, letter)
        {
            word.text.push(letter.to_ascii_lowercase());
        } else {
            words.push(Word { text: letter.to_ascii_lowercase().into(), after });
            after = ' ';
            is_in_a_word = true;
        }
    }
    words
}

/// As in "Markt5", but not in a British postcode.
fn starts_a_number(word: &str, letter: char) -> bool {
    letter.is_ascii_digit() && word.len() > 2 && word.bytes().all(|own| own.is_ascii_alphabetic())
}

fn shortened(word: &str) -> &str {
    static SHORT: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
        let mut table = FxHashMap::default();
        for (short, long) in FORMS {
            table.extend(long.split(' ').map(|word| (word, short)));
        }
        table.extend(OPTIONAL.map(|word| (word, "")));
        table
    });
    SHORT.get(word).copied().unwrap_or(word)
}

/// Ä may be typed as a or ae, Å as a or aa, and ß as s or ss.
fn without_spelt_accents(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for letter in text.chars() {
        let before = plain.chars().next_back();
        if !matches!(
            (before, letter),
            (Some('a' | 'o' | 'u'), 'e') | (Some('a'), 'a') | (Some('s'), 's')
        ) {
            plain.push(letter);
        }
    }
    plain
}

impl Keys {
    pub fn of<'a>(words: impl IntoIterator<Item = &'a Word>) -> Self {
        let mut short = String::new();
        let mut spelt = String::new();
        for word in words {
            spelt += &word.text;
            let own = shortened(&word.text);
            match ENDINGS.iter().find_map(|(long, end)| Some([own.strip_suffix(long)?, end])) {
                Some(parts) => short.extend(parts),
                None => short += own,
            }
        }
        Self { short: without_spelt_accents(&short), spelt: without_spelt_accents(&spelt) }
    }
}

/// The same for names that differ only in accents, case, spaces and abbreviations.
pub fn key_of(name: &str) -> String {
    Keys::of(&words(name)).short
}

pub fn postcode_key(text: &str) -> String {
    text.chars()
        .filter(char::is_ascii_alphanumeric)
        .map(|letter| letter.to_ascii_lowercase())
        .collect()
}

/// "Via Verdi" for "Via Giuseppe Verdi", "Mickiewicza" for "Adama Mickiewicza", and "Green Road"
/// for "Upper Green Road".
pub fn nickname_of_street(words: &[Word]) -> Option<String> {
    let [first, .., last] = words else { return None };
    if words.len() > 2 && first.is_among(&QUALIFIERS) {
        Some(Keys::of(&words[1..]).short)
    } else if last.text.len() < 4 || last.has_digit() {
        None
    } else if BEFORE_NAMES.contains(&shortened(&first.text)) {
        (words.len() > 2).then(|| Keys::of([first, last]).short)
    } else {
        let is_a_genitive =
            ["a", "ego", "ej", "i"].iter().any(|ending| last.text.ends_with(ending));
        (is_a_genitive && last.text.len() > 5).then(|| Keys::of([last]).short)
    }
}

/// "Frankfurt" for "Frankfurt am Main".
pub fn nickname_of_town(words: &[Word]) -> Option<String> {
    let end =
        words.iter().skip(1).position(|word| word.is_among(&BEFORE_RIVERS) || word.after == '(')?;
    Some(Keys::of(&words[..=end]).short)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn variants_of_a_name_share_a_key_and_other_names_do_not() {
        let groups: [&[&str]; 6] = [
            &["Jülicher Straße", "JUELICHER STR.", "julicherstrasse"],
            &["St. John's Road", "Saint Johns Rd"],
            &["St John's Lane"],
            &["ul. Świętokrzyska", "Swietokrzyska"],
            &["Burgemeester van Engelenweg", "Burg. van Engelenweg"],
            &["Þórsgata", "Thorsgata"],
        ];
        for (index, group) in groups.iter().enumerate() {
            for (other_index, other) in groups.iter().enumerate() {
                for name in *other {
                    assert_eq!(key_of(name) == key_of(group[0]), index == other_index, "{name}");
                }
            }
        }
    }
}
