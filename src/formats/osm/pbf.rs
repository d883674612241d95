//! The binary form of an extract.

use std::io::{Read, Seek};

use osmpbf::{Blob, BlobDecode, BlobReader, PrimitiveGroup, RelMemberType};
use rayon::prelude::*;

use super::extract::{Element, Kind, Pass};
use super::{Member, Tags};
use crate::formats::{Error, Result};

/// The kinds of element in each block, once a pass has looked into it.
#[derive(Default)]
pub struct Known(Vec<Vec<Kind>>);

struct Block<Part> {
    kinds: Vec<Kind>,
    part: Part,
}

pub fn scan<Part: Default + Send>(
    source: impl Read + Seek + Send,
    size: u64,
    known: &mut Known,
    pass: Pass<Part>,
) -> Result<()> {
    let damaged = |cause: String| {
        Error::new(format!("the extract is damaged or cut short ({cause}); download it again"))
    };
    let blobs = BlobReader::new_seekable(source).map_err(|error| damaged(error.to_string()))?;
    let mut blobs = blobs.enumerate().peekable();
    // A few blocks at a time keep the cores busy and the memory flat.
    while blobs.peek().is_some() {
        let mut batch = Vec::new();
        for (index, blob) in blobs.by_ref().take(16 * rayon::current_num_threads()) {
            let blob = blob.map_err(|error| damaged(error.to_string()))?;
            pass.meter.reach(blob.offset().map_or(0.0, |offset| offset.0 as f64 / size as f64))?;
            if known.0.get(index).is_none_or(|kinds| kinds.contains(&pass.kind)) {
                batch.push((index, blob));
            }
        }
        let (kind, take) = (pass.kind, pass.take);
        let blocks: Vec<_> = batch
            .par_iter()
            .with_max_len(1)
            .map(|(index, blob)| (*index, read_block(blob, kind, take)))
            .collect();
        for (index, block) in blocks {
            let Block { kinds, part } = block.map_err(damaged)?;
            if index == known.0.len() {
                known.0.push(kinds);
            }
            (pass.hand_in)(part);
        }
    }
    Ok(())
}

fn read_block<Part: Default>(
    blob: &Blob,
    wanted: Kind,
    take: &dyn Fn(&mut Part, Element),
) -> Result<Block<Part>, String> {
    let mut read = Block { kinds: Vec::new(), part: Part::default() };
    let BlobDecode::OsmData(block) = blob.decode().map_err(|error| error.to_string())? else {
        return Ok(read);
    };
    for group in block.groups() {
        let has_nodes = group.dense_nodes().len() + group.nodes().len() > 0
            || group.ways().any(|way| way.node_locations().len() > 0);
        let kinds = [
            (Kind::Node, has_nodes),
            (Kind::Way, group.ways().len() > 0),
            (Kind::Relation, group.relations().len() > 0),
        ];
        for (kind, is_there) in kinds {
            if is_there {
                read.kinds.push(kind);
            }
        }
        let take = &mut |element: Element| take(&mut read.part, element);
        match wanted {
            Kind::Node => read_nodes(&group, take)?,
            Kind::Way => read_ways(&group, take),
            Kind::Relation => read_relations(&group, take)?,
        }
    }
    Ok(read)
}

fn read_nodes(group: &PrimitiveGroup, take: &mut dyn FnMut(Element)) -> Result<(), String> {
    let mut tags = Vec::new();
    for node in group.dense_nodes() {
        tags.clear();
        tags.extend(node.tags());
        take(Element::node(node.id(), node.lat(), node.lon(), Tags(&tags))?);
    }
    for node in group.nodes() {
        tags.clear();
        tags.extend(node.tags());
        take(Element::node(node.id(), node.lat(), node.lon(), Tags(&tags))?);
    }
    for way in group.ways() {
        for (id, at) in way.refs().zip(way.node_locations()) {
            // A node that the writer did not have is given a position off the globe.
            if let Ok(node) = Element::node(id, at.lat(), at.lon(), Tags(&[])) {
                take(node);
            }
        }
    }
    Ok(())
}

fn read_ways(group: &PrimitiveGroup, take: &mut dyn FnMut(Element)) {
    let mut tags = Vec::new();
    let mut nodes = Vec::new();
    for way in group.ways() {
        tags.clear();
        tags.extend(way.tags());
        nodes.clear();
        nodes.extend(way.refs());
        take(Element::Way { id: Some(way.id()), nodes: &nodes, tags: Tags(&tags) });
    }
}

fn read_relations(group: &PrimitiveGroup, take: &mut dyn FnMut(Element)) -> Result<(), String> {
    for relation in group.relations() {
        let tags: Vec<_> = relation.tags().collect();
        let mut members = Vec::new();
        for member in relation.members().filter(|it| it.member_type != RelMemberType::Relation) {
            members.push(Member {
                id: member.member_id,
                is_way: member.member_type == RelMemberType::Way,
                role: member.role().map_err(|error| error.to_string())?.into(),
            });
        }
        take(Element::Relation { members: &members, tags: Tags(&tags) });
    }
    Ok(())
}
