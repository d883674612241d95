//! A place's address and its telephone numbers, from the user's own columns.

use crate::formats::table::{Heading, Role};
use crate::model::{Place, Project};

const OF_PHONES: [&str; 12] = [
    "phone",
    "telephone",
    "tel",
    "telefon",
    "telefono",
    "telefoon",
    "mobile",
    "mobil",
    "handy",
    "cell",
    "gsm",
    "komorka",
];

/// As the list has it.
pub fn address(project: &Project, place: &Place) -> String {
    if let Some(address) = &place.address {
        return address.listed.clone();
    }
    let parts = place.cells.filled().filter(|&(column, _)| is_of_the_address(project, column));
    parts.map(|(_, text)| text).collect::<Vec<_>>().join(", ")
}

pub fn is_of_the_address(project: &Project, column: usize) -> bool {
    let keys =
        [Role::Address, Role::Street, Role::HouseNumber, Role::Postcode, Role::Town].map(Role::key);
    let mut roles = project.lists.iter().flat_map(|list| &list.roles);
    roles.any(|(key, heading)| {
        project.network.columns.get(column) == Some(heading)
            && keys.contains(&key.split(' ').next().unwrap_or(key))
    })
}

pub fn is_of_phones(heading: &str) -> bool {
    let is_known = |word: &String| {
        OF_PHONES.contains(&word.as_str()) || word.starts_with("telefon") || word.ends_with("phone")
    };
    let heading = Heading::new(heading);
    heading.words().iter().any(is_known) && !heading.words().iter().any(|word| word.contains("fax"))
}

/// What to dial for one number. `None` for anything that may be more than that, such as a remark.
pub fn dialled(text: &str) -> Option<String> {
    let text = text.trim();
    let (plus, rest) = match text.strip_prefix('+') {
        Some(rest) => ("+", rest.replace("(0)", "")),
        None => ("", text.to_owned()),
    };
    let digits: String = rest.chars().filter(char::is_ascii_digit).collect();
    let is_plain =
        rest.chars().all(|letter| letter.is_ascii_digit() || " \u{a0}-/().".contains(letter));
    // A slash follows an area code, or parts two numbers.
    let before_a_slash =
        rest.rsplit_once('/').map_or(0, |(before, _)| before.matches(char::is_numeric).count());
    (is_plain && before_a_slash <= 6 && (5..=15).contains(&digits.len()))
        .then(|| format!("{plus}{digits}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_plainly_one_number_is_dialled() {
        assert_eq!(dialled("+49 (0)241 / 80-123").as_deref(), Some("+4924180123"));
        assert_eq!(dialled("(01983) 52 10 00").as_deref(), Some("01983521000"));
        for text in [
            "0241 80123 ext. 4",
            "030 123456 / 654321",
            "0241 80123 / 0171 1234567",
            "*21*5550100#",
            "12",
            "javascript:12345",
        ] {
            assert_eq!(dialled(text), None, "{text}");
        }
    }
}
