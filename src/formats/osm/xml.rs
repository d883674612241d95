//! The XML form of an extract.

use super::{Harvest, Tags};
use crate::formats::Result;
use crate::formats::xml::{self, Piece};
use crate::signal::Signal;

pub fn read(text: &str, harvest: &mut Harvest, signal: &Signal) -> Result<()> {
    let (mut node, mut refs, mut tags) = (None, Vec::new(), Vec::<(String, String)>::new());
    let mut deleted = false;
    xml::walk(text, |piece| {
        match piece {
            Piece::Open(element) => match element.name() {
                "nd" => refs.push(element.number("ref")?),
                "tag" => tags.push((element.get("k")?, element.get("v")?)),
                name @ ("node" | "way" | "relation") => {
                    // Editors keep what was deleted in the file, and mark it.
                    deleted = [("action", "delete"), ("visible", "false")]
                        .iter()
                        .any(|(key, mark)| element.get(key).is_ok_and(|value| value == *mark));
                    tags.clear();
                    refs.clear();
                    if name == "node" && !deleted {
                        node = Some((
                            element.number("id")?,
                            element.number("lat")?,
                            element.number("lon")?,
                        ));
                    }
                }
                _ => (),
            },
            Piece::Close(name @ ("node" | "way"), _) if !deleted => {
                signal.go_on().map_err(|_| "cancelled")?;
                let tags: Vec<(&str, &str)> =
                    tags.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect();
                match node.take().filter(|_| name == "node") {
                    Some((id, lat, lon)) => harvest.add_node(id, lat, lon, Tags(&tags))?,
                    None => harvest.add_way(std::mem::take(&mut refs), Tags(&tags)),
                }
            }
            Piece::Close(..) => (),
        }
        Ok(())
    })
}
