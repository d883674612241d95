//! The roads of a street map. Its junctions are halved again and again where few roads cross, which
//! gives a tree of cells. Junctions and roads are numbered in the order of its leaves.

use serde::{Deserialize, Serialize};

use super::{Bounds, Line, Record, Spot};

/// A cell comes before its halves, so the whole map is the first.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Cell {
    /// Of the roads that start in it.
    pub bounds: Bounds,
    pub first_junction: u32,
    pub first_road: u32,
    pub inside: Inside,
    pub quickest: Record,
    pub shortest: Record,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub enum Inside {
    /// The first half is the next cell.
    Halves {
        second: u32,
    },
    Block(Record),
}

/// A leaf's junctions, and every road that touches one, each with both its ends. By rising number.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Block {
    /// The numbers of its own junctions.
    pub own: std::ops::Range<u32>,
    pub junctions: Vec<MapJunction>,
    pub roads: Vec<MapRoad>,
    pub bans: Vec<MapBan>,
    pub names: Vec<String>,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub struct MapJunction {
    pub number: u32,
    pub at: Spot,
    /// In tenths of a second.
    pub wait: u16,
    pub turn: u16,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct MapRoad {
    pub number: u32,
    pub from: u32,
    pub to: u32,
    /// With both ends.
    pub line: Line,
    /// In ten-thousandths of a minute. `None` goes at the project's speed.
    pub time: Option<u64>,
    /// Among the block's names.
    pub name: Option<u32>,
    pub traits: Traits,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub struct Traits(u8);

/// Who comes to `at` by the road `from` may not go on by these roads.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct MapBan {
    pub at: u32,
    pub from: u32,
    pub onto: Vec<u32>,
}

/// The best ways through a cell, from each road into it to each road out of it. A lane is twice a
/// road's number, and one more against its direction.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct MapCrossing {
    pub entries: Vec<u32>,
    pub exits: Vec<u32>,
    /// Row by row, as the router weighs ways, and one more. 0 is no way.
    pub weights: Vec<u64>,
}

impl Traits {
    pub const ONE_WAY: Self = Self(1);
    pub const FERRY: Self = Self(2);
    pub const ACCESS_ONLY: Self = Self(4);
    pub const NO_STOPPING: Self = Self(8);
    pub const ENCLOSED: Self = Self(16);
    pub const APART: Self = Self(32);

    pub fn has(self, one: Self) -> bool {
        self.0 & one.0 != 0
    }

    pub fn with(self, one: Self, has_it: bool) -> Self {
        if has_it { Self(self.0 | one.0) } else { self }
    }
}

impl Block {
    pub fn junction(&self, number: u32) -> Option<&MapJunction> {
        let index = self.junctions.binary_search_by_key(&number, |it| it.number).ok()?;
        Some(&self.junctions[index])
    }

    pub fn road(&self, number: u32) -> Option<&MapRoad> {
        let index = self.roads.binary_search_by_key(&number, |road| road.number).ok()?;
        Some(&self.roads[index])
    }

    pub fn name(&self, road: &MapRoad) -> Option<&str> {
        self.names.get(road.name? as usize).map(String::as_str)
    }

    /// Those that start in it. Each road of the map does so in one block.
    pub fn own_roads(&self) -> impl Iterator<Item = &MapRoad> {
        self.roads.iter().filter(|road| self.own.contains(&road.from))
    }
}

impl MapBan {
    pub fn roads(&self) -> impl Iterator<Item = u32> {
        [self.from].into_iter().chain(self.onto.iter().copied())
    }
}
