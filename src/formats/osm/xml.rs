//! The XML form of an extract.

use super::extract::{Element, Pass};
use super::{Member, Tags};
use crate::formats::Result;
use crate::formats::xml::{self, Piece};
use crate::model::Point;

/// The node, way or relation that is being read.
#[derive(Default)]
struct Open {
    id: Option<i64>,
    at: Point,
    is_deleted: bool,
    nodes: Vec<i64>,
    members: Vec<Member>,
    tags: Vec<(String, String)>,
}

pub fn scan<Part: Default>(text: &str, pass: Pass<Part>) -> Result<()> {
    let mut open = Open::default();
    let mut part = Part::default();
    let take = &mut |element: Element| {
        if element.kind() == pass.kind {
            (pass.take)(&mut part, element);
        }
    };
    xml::walk(text, |piece| match piece {
        Piece::Open(element) => open.take_in(&element, take),
        Piece::Close("remark", remark) if remark.contains("error") => Err(format!(
            "it says that it is incomplete ({}); download it again, or a smaller area",
            remark.trim()
        )),
        Piece::Close(name @ ("node" | "way" | "relation"), _) if !open.is_deleted => {
            pass.meter.reach(0.0).map_err(|_| "cancelled")?;
            std::mem::take(&mut open).hand_over(name, take)
        }
        Piece::Close(..) => Ok(()),
    })?;
    (pass.hand_in)(part);
    Ok(())
}

impl Open {
    fn new(element: &xml::Element) -> Result<Self, String> {
        // Editors keep what was deleted in the file, and mark it.
        let is_deleted = [("action", "delete"), ("visible", "false")]
            .iter()
            .any(|(key, mark)| element.get(key).is_ok_and(|value| value == *mark));
        let mut open = Self { id: element.number("id").ok(), is_deleted, ..Self::default() };
        if element.name() == "node" && !is_deleted {
            open.id = Some(element.number("id")?);
            open.at = Point::from_lat_lon(element.number("lat")?, element.number("lon")?);
        }
        Ok(open)
    }

    fn take_in(
        &mut self,
        element: &xml::Element,
        take: &mut dyn FnMut(Element),
    ) -> Result<(), String> {
        match element.name() {
            "node" | "way" | "relation" => *self = Self::new(element)?,
            "tag" => self.tags.push((element.get("k")?, element.get("v")?)),
            // Overpass repeats the lines of a relation's members, without their ids.
            "nd" if !self.members.is_empty() => (),
            "nd" => {
                let id = element.number("ref")?;
                self.nodes.push(id);
                if element.get("lat").is_ok() {
                    let lat = element.number("lat")?;
                    let lon = element.number("lon")?;
                    take(Element::node(id, lat, lon, Tags(&[]))?);
                }
            }
            "member" => {
                let kind = element.get("type")?;
                if kind != "relation" {
                    let role = element.get("role").unwrap_or_default();
                    self.members.push(Member {
                        id: element.number("ref")?,
                        is_way: kind == "way",
                        role,
                    });
                }
            }
            _ => (),
        }
        Ok(())
    }

    fn hand_over(self, kind: &str, take: &mut dyn FnMut(Element)) -> Result<(), String> {
        let tags: Vec<(&str, &str)> =
            self.tags.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect();
        let tags = Tags(&tags);
        take(match (kind, self.id) {
            ("node", Some(id)) => Element::node(id, self.at.y, self.at.x, tags)?,
            ("way", id) => Element::Way { id, nodes: &self.nodes, tags },
            _ => Element::Relation { members: &self.members, tags },
        });
        Ok(())
    }
}
