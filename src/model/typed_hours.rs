//! Opening hours as people type them, put into OpenStreetMap's words.

use super::units;
use super::weekdays::{LANGUAGES, SHORT_NAMES, meaning};

const CLOSED: [&str; 11] = [
    "closed",
    "off",
    "geschlossen",
    "zu",
    "ruhetag",
    "gesloten",
    "ferme",
    "zamkniete",
    "nieczynne",
    "chiuso",
    "cerrado",
];
const FILLERS: [&str; 20] = [
    "uhr",
    "uur",
    "h",
    "hrs",
    "and",
    "und",
    "u",
    "en",
    "et",
    "i",
    "e",
    "y",
    "from",
    "von",
    "van",
    "de",
    "od",
    "daily",
    "taglich",
    "codziennie",
];
const NOON: u32 = 12 * 60;

#[derive(Debug, Clone, Copy, PartialEq)]
enum Token {
    Day(usize),
    Time(Time),
    To,
    Closed,
}

#[derive(Debug, Clone, Copy, PartialEq)]
struct Time {
    minutes: u32,
    /// It has a zero in front, or am or pm behind, so it is not one of a clock with twelve hours.
    is_sure: bool,
}

#[derive(Default)]
struct Rule {
    days: Vec<String>,
    periods: Vec<[u32; 2]>,
    is_closed: bool,
}

/// `None` unless every word is understood.
pub fn in_osm_words(text: &str) -> Option<String> {
    let text = units::folded(text).replace("t/m", "tm").replace("a.m.", "am").replace("p.m.", "pm");
    // Holidays are not known in any case.
    let text = text.replace("weekdays", "mo-fr").replace("m-f ", "mo-fr ").replace("ph off", "");
    if ["24h", "24 h", "24 hours", "always", "always open", "open"].contains(&text.as_str()) {
        return Some("24/7".into());
    }
    let mut tokens = LANGUAGES.iter().find_map(|language| tokens(&text, language))?;
    put_closed_last(&mut tokens);
    let mut worded = Vec::new();
    for Rule { days, periods, is_closed } in rules(&tokens)? {
        let clock = |minutes: u32| format!("{:02}:{:02}", minutes / 60, minutes % 60);
        let periods: Vec<String> =
            periods.iter().map(|&[from, to]| format!("{}-{}", clock(from), clock(to))).collect();
        let times = if is_closed { "off".into() } else { periods.join(",") };
        worded.push(format!("{} {times}", days.join(",")).trim().to_owned());
    }
    (!worded.is_empty()).then(|| worded.join("; "))
}

/// Whether it is one time of day and nothing else, as in a column of openings.
pub fn is_one_time(text: &str) -> bool {
    matches!(tokens(&units::folded(text), &LANGUAGES[0]).as_deref(), Some([Token::Time(_)]))
}

fn tokens(text: &str, language: &[&str; 8]) -> Option<Vec<Token>> {
    let mut tokens = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        let length = if first.is_ascii_digit() {
            let (time, length) = time(rest)?;
            tokens.push(Token::Time(time));
            length
        } else if first.is_ascii_alphabetic() {
            let word = rest.split(|letter: char| !letter.is_ascii_alphabetic()).next()?;
            match (meaning(language, word), tokens.last_mut()) {
                (Some(7), _) => tokens.push(Token::To),
                (Some(day), _) => tokens.push(Token::Day(day)),
                (_, Some(Token::Time(time))) if word == "am" || word == "pm" => {
                    *time = Time {
                        minutes: time.minutes % NOON + if word == "pm" { NOON } else { 0 },
                        is_sure: true,
                    };
                }
                _ if CLOSED.contains(&word) => tokens.push(Token::Closed),
                _ if FILLERS.contains(&word) => (),
                _ => return None,
            }
            word.len()
        } else if first == '-' {
            tokens.push(Token::To);
            1
        } else if first.is_ascii_whitespace() || ",;:./&+|".contains(first) {
            1
        } else {
            return None;
        };
        rest = &rest[length..];
    }
    tokens.dedup_by(|a, b| *a == Token::To && *b == Token::To);
    Some(tokens)
}

/// "9", "9:30", "9.30", "9h30", "0930" or "09:30:00", and how long that is.
fn time(text: &str) -> Option<(Time, usize)> {
    let digits = |from: usize| text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let mut length = digits(0);
    let (hours, mut minutes) =
        text[..length].split_at(if length > 2 { length - 2 } else { length });
    if minutes.is_empty() && text[length..].starts_with([':', '.', 'h']) && digits(length + 1) == 2
    {
        minutes = &text[length + 1..length + 3];
        length += if text[length + 3..].starts_with(":00") { 6 } else { 3 };
    }
    let (hour, minute): (u32, u32) = (hours.parse().ok()?, minutes.parse().unwrap_or(0));
    let is_sure = hours.starts_with('0') || hour > 12;
    if hour > 24 || minute >= 60 {
        return None;
    }
    let minutes = hour * 60 + minute;
    (minutes <= 2 * NOON).then_some((Time { minutes, is_sure }, length))
}

/// "9-17, closed Wed" becomes "9-17, Wed closed".
fn put_closed_last(tokens: &mut [Token]) {
    let Some(closed) = tokens.iter().rposition(|token| *token == Token::Closed) else { return };
    let follows_a_time = matches!(tokens[..closed].last(), Some(Token::Time(_)));
    if follows_a_time
        && tokens[closed + 1..].iter().all(|token| matches!(token, Token::Day(_) | Token::To))
    {
        tokens[closed..].rotate_left(1);
    }
}

fn rules(mut tokens: &[Token]) -> Option<Vec<Rule>> {
    let days_come_last =
        !matches!(tokens.first()?, Token::Day(_)) && matches!(tokens.last()?, Token::Day(_));
    let mut rules = vec![Rule::default()];
    while let Some(first) = tokens.first() {
        let rule = rules.last()?;
        let has_times = rule.is_closed || !rule.periods.is_empty();
        let is_a_day = matches!(first, Token::Day(_));
        let starts_a_rule =
            if days_come_last { !is_a_day && !rule.days.is_empty() } else { is_a_day && has_times };
        if starts_a_rule {
            rules.push(Rule::default());
        }
        let rule = rules.last_mut()?;
        let taken = match *tokens {
            [Token::Day(from), Token::To, Token::Day(to), ..] => {
                rule.days.push(format!("{}-{}", SHORT_NAMES[from], SHORT_NAMES[to]));
                3
            }
            [Token::Day(day), ..] => {
                rule.days.push(SHORT_NAMES[day].into());
                1
            }
            [Token::Time(from), Token::To, Token::Time(to), ..] => {
                rule.periods.push(period(from, to, rule.periods.last())?);
                3
            }
            [Token::Closed, ..] if rule.periods.is_empty() => {
                rule.is_closed = true;
                1
            }
            _ => return None,
        };
        tokens = &tokens[taken..];
    }
    Some(rules)
}

/// "9-5" ends in the afternoon, and so does "1-5" after a morning. By itself, that could be either.
fn period(from: Time, to: Time, before: Option<&[u32; 2]>) -> Option<[u32; 2]> {
    let (mut start, mut end) = (from.minutes, to.minutes);
    if !from.is_sure
        && (before.is_some_and(|before| start < before[1])
            || to.is_sure && start < NOON / 2 && start + NOON < end)
    {
        start += NOON;
    } else if !from.is_sure && !to.is_sure && start < 5 * 60 {
        return None;
    }
    if !to.is_sure && end <= start && end + NOON > start {
        // "17-9" may end in the evening, or on the next morning.
        if from.minutes >= NOON + 60 {
            return None;
        }
        end += NOON;
    }
    (start != end && start < 2 * NOON).then_some([start, end])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn hours_are_understood_as_they_were_meant_or_not_at_all() {
        let cases = [
            ("9-17", "09:00-17:00"),
            ("9 – 5", "09:00-17:00"),
            ("9-12, 1-5", "09:00-12:00,13:00-17:00"),
            ("9am to 5.30pm", "09:00-17:30"),
            ("2-6pm", "14:00-18:00"),
            ("0830-1200", "08:30-12:00"),
            ("weekdays 9-17, closed Wed; PH off", "Mo-Fr 09:00-17:00; We off"),
            ("22-2", "22:00-02:00"),
            ("Mo-Fr 8:00–12:00, 14-18", "Mo-Fr 08:00-12:00,14:00-18:00"),
            ("Di. bis Do. 9-13 Uhr; So geschlossen", "Tu-Th 09:00-13:00; Su off"),
            ("pn-pt od 9 do 17, so 9-13", "Mo-Fr 09:00-17:00; Sa 09:00-13:00"),
            ("ma t/m vr 8.30-17.00", "Mo-Fr 08:30-17:00"),
            ("lun-mar 9h30 à 12h", "Mo-Tu 09:30-12:00"),
            ("9-17 Mon, Wed; 9-12 Sat", "Mo,We 09:00-17:00; Sa 09:00-12:00"),
        ];
        for (typed, meant) in cases {
            assert_eq!(in_osm_words(typed).as_deref(), Some(meant), "{typed}");
        }
        for typed in [
            "1-5",
            "17-9",
            "9",
            "9-25",
            "9-9:75",
            "mornings",
            "9-17 except May",
            "Mo-",
            "8-8:00:30",
            "-",
        ] {
            assert_eq!(in_osm_words(typed), None, "{typed}");
        }
    }
}
