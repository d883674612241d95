//! What a map stores of addresses. Names are given by their number among the directory's.

use serde::{Deserialize, Serialize};

use crate::streets::{Line, MarkKind, Record, Spot};

#[derive(Default, Serialize, Deserialize)]
pub struct Directory {
    /// The first is empty.
    pub names: Vec<String>,
    /// By rising name.
    pub entries: Vec<Entry>,
    /// The different lists that entries have.
    pub towns: Vec<Vec<(u32, Belonging)>>,
    pub postcodes: Vec<Vec<u32>>,
}

/// A name in one neighbourhood. Each town's High Street is an entry of its own.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct Entry {
    pub name: u32,
    pub kind: EntryKind,
    pub at: Spot,
    /// How far from there it reaches.
    pub metres: u32,
    /// By their numbers among the directory's lists. The surest town is first.
    pub towns: u32,
    pub postcodes: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum EntryKind {
    /// With its [`Doors`].
    Street(Record),
    Postcode,
    /// A settlement, a firm or a house with a name.
    Mark(MarkKind),
}

/// How sure it is that an entry is in a town. A map has no borders, so this mostly goes by
/// distance.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Belonging {
    /// Another of its size is a little nearer.
    Bordering,
    /// It is the nearest of its size.
    Around,
    Nearest,
    /// Houses there say so.
    Stated,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Doors {
    pub houses: Vec<House>,
    pub lines: Vec<Line>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct House {
    /// As it is mapped.
    pub number: String,
    pub at: Spot,
    pub postcode: u32,
    pub town: u32,
}

impl EntryKind {
    pub fn is_street(self) -> bool {
        matches!(self, Self::Street(_))
    }

    pub fn is_settlement(self) -> bool {
        matches!(self, Self::Mark(kind) if kind <= MarkKind::Hamlet)
    }

    pub fn is_spot(self) -> bool {
        matches!(self, Self::Mark(kind) if kind > MarkKind::Hamlet)
    }
}
