//! Walks an XML document, and insists that it is whole.

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion, escape};

use super::text::line_at;
use super::{Error, Result};

pub enum Piece<'a> {
    Open(Element<'a>),
    /// The element's name, and the text after its last child.
    Close(&'a str, &'a str),
}

pub struct Element<'a>(&'a BytesStart<'a>);

impl Element<'_> {
    pub fn name(&self) -> &str {
        self.0.local_name().into_inner()
    }

    pub fn get(&self, key: &str) -> Result<String, String> {
        let attribute = self.0.try_get_attribute(key).map_err(|error| error.to_string())?;
        let attribute = attribute.ok_or_else(|| format!("<{}> has no \"{key}\"", self.name()))?;
        Ok(attribute
            .normalized_value(XmlVersion::Implicit1_0)
            .map_err(|error| error.to_string())?
            .into_owned())
    }

    pub fn number<T: std::str::FromStr>(&self, key: &str) -> Result<T, String> {
        let text = self.get(key)?;
        text.trim().parse().map_err(|_| format!("its {key} \"{text}\" is not a number"))
    }
}

/// The name of the first element, without its prefix.
pub fn root(text: &str) -> Option<String> {
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event().ok()? {
            Event::Start(start) | Event::Empty(start) => {
                return Some(Element(&start).name().into());
            }
            Event::Eof => return None,
            _ => (),
        }
    }
}

pub fn walk(text: &str, mut visit: impl FnMut(Piece) -> Result<(), String>) -> Result<()> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut depth, mut content) = (0usize, String::new());
    loop {
        let step = match reader.read_event() {
            Ok(Event::Start(start)) => {
                depth += 1;
                content.clear();
                visit(Piece::Open(Element(&start)))
            }
            Ok(Event::End(end)) => {
                depth = depth.saturating_sub(1);
                visit(Piece::Close(
                    end.local_name().into_inner(),
                    std::mem::take(&mut content).trim(),
                ))
            }
            Ok(Event::Eof) if depth == 0 => return Ok(()),
            Ok(Event::Eof) => Err("the file ends too early; get it again".into()),
            Ok(other) => text_of(&other).map(|text| content.push_str(&text)),
            Err(error) => Err(format!("the XML is damaged ({error}); get the file again")),
        };
        step.map_err(|problem| {
            Error::on_line(line_at(text, reader.buffer_position() as usize), problem)
        })?;
    }
}

fn text_of(event: &Event) -> Result<String, String> {
    Ok(match event {
        Event::Text(text) => text.xml10_content().into_owned(),
        Event::CData(data) => data.xml10_content().into_owned(),
        Event::GeneralRef(name) => {
            let reference = format!("&{};", name.xml10_content());
            escape::unescape(&reference)
                .map_err(|_| format!("{reference} is not known to XML"))?
                .into_owned()
        }
        _ => String::new(),
    })
}
