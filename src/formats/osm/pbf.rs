//! The binary form of an extract.

use osmpbf::{Blob, BlobDecode, BlobReader, Element, RelMemberType};
use rayon::prelude::*;

use super::{Harvest, Member, Tags};
use crate::formats::{Error, Result};
use crate::signal::Signal;

pub fn read(bytes: &[u8], harvest: &mut Harvest, signal: &Signal) -> Result<()> {
    let damaged = |cause: String| {
        Error::new(format!("the extract is damaged or cut short ({cause}); download it again"))
    };
    let mut blobs = BlobReader::new(bytes).peekable();
    // A few blocks at a time keep the cores busy and the memory flat.
    while blobs.peek().is_some() {
        signal.go_on()?;
        let batch: Vec<Blob> = blobs
            .by_ref()
            .take(16)
            .collect::<Result<_, _>>()
            .map_err(|error| damaged(error.to_string()))?;
        let parts: Vec<_> = batch
            .par_iter()
            .map(|blob| read_block(blob, Harvest::new(harvest.profile, harvest.kind)))
            .collect();
        for part in parts {
            harvest.append(part.map_err(damaged)?);
        }
    }
    Ok(())
}

fn read_block(blob: &Blob, mut part: Harvest) -> Result<Harvest, String> {
    let BlobDecode::OsmData(block) = blob.decode().map_err(|error| error.to_string())? else {
        return Ok(part);
    };
    let mut tags = Vec::new();
    for element in block.elements() {
        tags.clear();
        match element {
            Element::DenseNode(node) => {
                tags.extend(node.tags());
                part.add_node(node.id(), node.lat(), node.lon(), Tags(&tags))?;
            }
            Element::Node(node) => {
                tags.extend(node.tags());
                part.add_node(node.id(), node.lat(), node.lon(), Tags(&tags))?;
            }
            Element::Way(way) => {
                tags.extend(way.tags());
                for (id, at) in way.refs().zip(way.node_locations()) {
                    // A node that the writer did not have is given a position off the globe.
                    part.add_node(id, at.lat(), at.lon(), Tags(&[])).ok();
                }
                part.add_way(Some(way.id()), way.refs().collect(), Tags(&tags));
            }
            Element::Relation(relation) => {
                tags.extend(relation.tags());
                let mut members = Vec::new();
                for member in
                    relation.members().filter(|it| it.member_type != RelMemberType::Relation)
                {
                    members.push(Member {
                        id: member.member_id,
                        is_way: member.member_type == RelMemberType::Way,
                        role: member.role().map_err(|error| error.to_string())?.into(),
                    });
                }
                part.add_relation(&members, Tags(&tags));
            }
        }
    }
    Ok(part)
}
