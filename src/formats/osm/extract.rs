//! Goes through an extract once for each kind of element, so that only what is needed is kept.

use std::fs::File;
use std::io::BufReader;
use std::path::PathBuf;

use super::{Member, Tags, pbf, xml};
use crate::formats::{Error, Result};
use crate::model::{Point, Space};
use crate::signal::Meter;
use crate::streets::Spot;

/// An extract as it came. What is read from it depends on options that the user may yet change.
#[derive(Debug, Clone)]
pub enum Extract {
    /// It may be larger than the memory.
    PbfFile {
        path: PathBuf,
        bytes: u64,
    },
    Pbf(Vec<u8>),
    Xml(String),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Node,
    Way,
    Relation,
}

pub(super) enum Element<'a> {
    Node { id: i64, at: Spot, tags: Tags<'a> },
    Way { id: Option<i64>, nodes: &'a [i64], tags: Tags<'a> },
    Relation { members: &'a [Member], tags: Tags<'a> },
}

/// One pass. Elements are taken into parts on all cores, and the parts are handed in in order.
pub(super) struct Pass<'a, Part> {
    pub kind: Kind,
    pub take: &'a (dyn Fn(&mut Part, Element) + Sync),
    pub hand_in: &'a mut dyn FnMut(Part),
    pub meter: Meter<'a>,
}

pub(super) struct Scanner<'a> {
    extract: &'a Extract,
    known: pbf::Known,
}

impl Extract {
    pub fn size(&self) -> u64 {
        match self {
            Self::PbfFile { bytes, .. } => *bytes,
            Self::Pbf(bytes) => bytes.len() as u64,
            Self::Xml(text) => text.len() as u64,
        }
    }

    /// About what it would take in the binary form.
    pub fn packed_size(&self) -> u64 {
        if let Self::Xml(_) = self { self.size() / 15 } else { self.size() }
    }
}

impl<'a> Scanner<'a> {
    pub fn new(extract: &'a Extract) -> Self {
        Self { extract, known: pbf::Known::default() }
    }

    pub fn scan<Part: Default + Send>(&mut self, pass: Pass<Part>) -> Result<()> {
        let size = self.extract.size();
        match self.extract {
            Extract::PbfFile { path, .. } => {
                let file = File::open(path)
                    .map_err(|error| Error::new(format!("cannot be read: {error}")))?;
                pbf::scan(BufReader::new(file), size, &mut self.known, pass)
            }
            Extract::Pbf(bytes) => {
                pbf::scan(std::io::Cursor::new(bytes), size, &mut self.known, pass)
            }
            Extract::Xml(text) => xml::scan(text, pass),
        }
    }
}

impl<'a> Element<'a> {
    pub fn node(id: i64, lat: f64, lon: f64, tags: Tags<'a>) -> Result<Self, String> {
        Space::Geographic
            .position(Point::from_lat_lon(lat, lon))
            .map_err(|problem| format!("node {id}: {problem}"))?;
        Ok(Self::Node { id, at: Spot::from_degrees(lon, lat), tags })
    }

    pub fn kind(&self) -> Kind {
        match self {
            Self::Node { .. } => Kind::Node,
            Self::Way { .. } => Kind::Way,
            Self::Relation { .. } => Kind::Relation,
        }
    }
}
