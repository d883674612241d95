//! The XML form of an extract.

use super::{Harvest, Member, Tags};
use crate::formats::Result;
use crate::formats::xml::{self, Element, Piece};
use crate::model::Point;
use crate::signal::Signal;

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

pub fn read(text: &str, harvest: &mut Harvest, signal: &Signal) -> Result<()> {
    let mut open = Open::default();
    xml::walk(text, |piece| match piece {
        Piece::Open(element) => open.take_in(&element, harvest),
        Piece::Close("remark", remark) if remark.contains("error") => Err(format!(
            "it says that it is incomplete ({}); download it again, or a smaller area",
            remark.trim()
        )),
        Piece::Close(name @ ("node" | "way" | "relation"), _) if !open.is_deleted => {
            signal.go_on().map_err(|_| "cancelled")?;
            std::mem::take(&mut open).hand_over(name, harvest)
        }
        Piece::Close(..) => Ok(()),
    })
}

impl Open {
    fn new(element: &Element) -> Result<Self, String> {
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

    fn take_in(&mut self, element: &Element, harvest: &mut Harvest) -> Result<(), String> {
        match element.name() {
            "node" | "way" | "relation" => *self = Self::new(element)?,
            "tag" => self.tags.push((element.get("k")?, element.get("v")?)),
            // Overpass repeats the lines of a relation's members, without their ids.
            "nd" if !self.members.is_empty() => (),
            "nd" => {
                let id = element.number("ref")?;
                self.nodes.push(id);
                if element.get("lat").is_ok() {
                    harvest.add_node(
                        id,
                        element.number("lat")?,
                        element.number("lon")?,
                        Tags(&[]),
                    )?;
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

    fn hand_over(self, kind: &str, harvest: &mut Harvest) -> Result<(), String> {
        let tags: Vec<(&str, &str)> =
            self.tags.iter().map(|(key, value)| (key.as_str(), value.as_str())).collect();
        match (kind, self.id) {
            ("node", Some(id)) => harvest.add_node(id, self.at.y, self.at.x, Tags(&tags))?,
            ("way", id) => harvest.add_way(id, self.nodes, Tags(&tags)),
            _ => harvest.add_relation(&self.members, Tags(&tags)),
        }
        Ok(())
    }
}
