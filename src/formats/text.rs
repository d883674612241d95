//! Turns the bytes of any text file into text.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use oem_cp::code_table::{DECODING_TABLE_CP850, DECODING_TABLE_CP852};

use super::{Error, Result, Setting, Warnings};

/// An encoding of the web, or one of the DOS code pages that Excel's "CSV (MS-DOS)" still writes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Charset {
    Web(&'static Encoding),
    Dos(&'static str, &'static [char; 128]),
}

static DOS: [Charset; 2] =
    [Charset::Dos("cp850", &DECODING_TABLE_CP850), Charset::Dos("cp852", &DECODING_TABLE_CP852)];

impl Charset {
    pub fn named(name: &str) -> Option<Self> {
        let dos = DOS.into_iter().find(|charset| charset.name().eq_ignore_ascii_case(name));
        dos.or(Encoding::for_label_no_replacement(name.as_bytes()).map(Self::Web))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Web(encoding) => encoding.name(),
            Self::Dos(name, _) => name,
        }
    }

    /// Also says whether any bytes were wrong.
    fn decode(self, bytes: &[u8]) -> (Cow<'_, str>, bool) {
        match self {
            Self::Web(encoding) => encoding.decode_without_bom_handling(bytes),
            Self::Dos(_, table) => {
                (oem_cp::decode_string_complete_table(bytes, table).into(), false)
            }
        }
    }
}

/// Goes by a byte-order mark, then by `chosen`, then by the bytes. A guess adds a warning.
/// Lines end in `\n` afterwards.
pub fn decode(bytes: &[u8], chosen: Option<Charset>, warnings: &mut Warnings) -> Result<String> {
    let mark = Encoding::for_bom(bytes);
    let bytes = &bytes[mark.map_or(0, |(_, length)| length)..];
    let known = mark
        .map(|(encoding, _)| Charset::Web(encoding))
        .or(chosen)
        .or_else(|| evident(bytes).map(Charset::Web));
    let encoding = known.unwrap_or_else(|| guess(bytes));
    let (text, damaged) = encoding.decode(bytes);
    if let Some(offset) = text.find(|c| c == '\0' || damaged && c == char::REPLACEMENT_CHARACTER) {
        let problem = format!("this is not {} text; save the file as UTF-8", encoding.name());
        return Err(Error::on_line(line_at(&text, offset), problem));
    }
    if known.is_none() {
        let sample =
            text.split([' ', ',', ';', '\t', '"', '\n', '\r']).find(|word| !word.is_ascii());
        let guessed = Error::new(format!(
            "it is not UTF-8, and was read as {}; if \"{}\" looks wrong, choose its encoding",
            encoding.name(),
            sample.unwrap_or_default()
        ));
        warnings.push(guessed.settled_by(Setting::Encoding));
    }
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}');
    let text = without_fences(text);
    Ok(if text.contains('\r') {
        text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
    } else {
        text.into()
    })
}

/// Text from a chat or a wiki comes between Markdown's fences. Its lines keep their numbers.
fn without_fences(text: &str) -> &str {
    if text.starts_with("```")
        && let Some(inside) = text.trim_end().strip_suffix("```")
        && let Some(start) = inside.find(['\r', '\n'])
    {
        return &inside[start..];
    }
    text
}

fn evident(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(400)];
    let zeros =
        |start: usize| head.iter().skip(start).step_by(2).filter(|&&byte| byte == 0).count();
    if zeros(1) > head.len() / 4 && zeros(0) <= zeros(1) / 8 {
        Some(UTF_16LE)
    } else if zeros(0) > head.len() / 4 && zeros(1) <= zeros(0) / 8 {
        Some(UTF_16BE)
    } else if std::str::from_utf8(bytes).is_ok() {
        Some(UTF_8)
    } else {
        // Much that is good UTF-8 with a little that is not is damage, and no code page.
        let tally = |(good, bad), chunk: std::str::Utf8Chunk| {
            (
                good + chunk.valid().chars().filter(|c| !c.is_ascii()).count(),
                bad + chunk.invalid().len(),
            )
        };
        let (good, bad) = bytes.utf8_chunks().fold((0, 0), tally);
        declared_in_xml(head).or((good > 2 * bad).then_some(UTF_8))
    }
}

fn declared_in_xml(head: &[u8]) -> Option<&'static Encoding> {
    let head = String::from_utf8_lossy(head);
    let (_, value) = head.strip_prefix("<?xml")?.split_once("?>")?.0.split_once("encoding")?;
    Encoding::for_label(value.split(['"', '\'']).nth(1)?.as_bytes())
        .filter(|encoding| encoding.is_ascii_compatible())
}

fn guess(bytes: &[u8]) -> Charset {
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let first = bytes.iter().position(|byte| !byte.is_ascii()).unwrap_or(0).saturating_sub(100);
    let sample = &bytes[first..bytes.len().min(first + 1_000_000)];
    detector.feed(sample, true);
    let web = Charset::Web(detector.guess(None, Utf8Detection::Deny));
    // The detector knows no DOS code page. Read as anything else, their letters turn into controls.
    let count = |charset: Charset, is_odd: fn(char) -> bool| {
        charset.decode(sample).0.chars().filter(|&c| !c.is_ascii() && is_odd(c)).count()
    };
    let rivals = DOS.into_iter().filter(|_| count(web, char::is_control) > 0);
    [web]
        .into_iter()
        .chain(rivals)
        .min_by_key(|&charset| count(charset, |c| !c.is_alphabetic()))
        .unwrap_or(web)
}

/// Counted from 1.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

#[cfg(test)]
mod tests {
    use super::*;

    const TOWNS: &str = "Łódź\nBiałystok\nŚwidnik\nOstrołęka\n";

    #[test]
    fn every_way_of_saving_gives_the_same_text() {
        let windows = TOWNS.replace('\n', "\r\n");
        let utf16 =
            |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
        let forms = [
            (format!("\u{feff}{windows}").into_bytes(), 0),
            (utf16(&format!("\u{feff}{TOWNS}")), 0),
            (utf16(TOWNS), 0),
            (encoding_rs::WINDOWS_1250.encode(&windows).0.into_owned(), 1),
        ];
        for (bytes, guesses) in forms {
            let mut warnings = Warnings::default();
            assert_eq!(
                (decode(&bytes, None, &mut warnings).unwrap().as_str(), warnings.iter().len()),
                (TOWNS, guesses)
            );
        }
    }

    #[test]
    fn a_dos_code_page_is_recognised() {
        let text =
            decode(b"M\x81nchen;K\x94ln;Gie\xe1en;D\x81sseldorf", None, &mut Warnings::default());
        assert_eq!(text.unwrap(), "München;Köln;Gießen;Düsseldorf");
    }

    #[test]
    fn one_bad_byte_in_utf8_is_damage_and_not_a_code_page() {
        let error =
            decode(&[TOWNS.as_bytes(), b"P\xb3ock"].concat(), None, &mut Warnings::default())
                .unwrap_err();
        assert_eq!(error.to_string(), "line 5: this is not UTF-8 text; save the file as UTF-8");
    }
}
