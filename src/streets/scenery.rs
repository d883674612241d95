//! What is drawn of a street map, in tiles of a few sizes.

use serde::{Deserialize, Serialize};

use super::{Bounds, Line, Spot};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Detail {
    Country,
    Region,
    District,
    Street,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct TileKey {
    pub detail: Detail,
    pub column: i32,
    pub row: i32,
}

/// Texts are given by their number among the tile's.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Tile {
    pub texts: Vec<String>,
    pub strokes: Vec<Stroke>,
    pub waters: Vec<Area>,
    pub marks: Vec<Mark>,
}

/// In the order in which they are drawn.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Class {
    /// The land is on its left.
    Coast,
    River,
    Ferry,
    Rail,
    Path,
    Service,
    Street,
    Tertiary,
    Secondary,
    Primary,
    Motorway,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Stroke {
    pub class: Class,
    pub name: u32,
    pub line: Line,
}

/// What lies inside an odd number of its rings.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Area {
    pub rings: Vec<Line>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Mark {
    pub kind: MarkKind,
    pub at: Spot,
    /// A name, or a house's number.
    pub text: u32,
    /// Of a house.
    pub street: u32,
}

/// The most prominent first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum MarkKind {
    City,
    Town,
    Village,
    Quarter,
    Hamlet,
    /// A hotel, a station or a sight.
    Landmark,
    Business,
    House,
}

impl Detail {
    pub const ALL: [Self; 4] = [Self::Country, Self::Region, Self::District, Self::Street];

    /// Of a tile, in steps of a [`Spot`].
    pub fn side(self) -> i32 {
        match self {
            Self::Country => 1 << 25,
            Self::Region => 1 << 23,
            Self::District => 1 << 21,
            Self::Street => 1 << 18,
        }
    }

    /// What belongs to a tile may reach this far beyond it.
    pub fn overhang(self) -> i32 {
        self.side() / 16
    }

    pub fn tile_at(self, spot: Spot) -> TileKey {
        TileKey {
            detail: self,
            column: spot.x.div_euclid(self.side()),
            row: spot.y.div_euclid(self.side()),
        }
    }
}

impl TileKey {
    pub fn bounds(self) -> Bounds {
        let side = self.detail.side();
        let corner = |more: i32| Spot {
            x: (self.column + more).saturating_mul(side),
            y: (self.row + more).saturating_mul(side),
        };
        Bounds { low: corner(0), high: corner(1) }
    }
}

impl Tile {
    pub fn text(&self, number: u32) -> &str {
        self.texts.get(number as usize).map_or("", String::as_str)
    }
}
