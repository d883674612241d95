//! A street map: a region's roads with their routing index, its scenery and its addresses, in one
//! read-only file. The types that are stored are its format, so they change only with its version.

mod addresses;
mod cells;
mod map;
mod nearest;
#[cfg(any(test, fuzzing))]
pub mod parts;
mod scenery;
mod spot;
mod store;

pub use self::addresses::{
    Answer, Belonging, Directory, Doors, Entry, EntryKind, Finder, Found, Grade, House, Part,
    Query, key_of, postcode_key,
};
pub use self::cells::{Block, Cell, Inside, MapBan, MapCrossing, MapJunction, MapRoad, Traits};
pub use self::map::{About, Contents, Site, Sites, StreetMap};
pub use self::scenery::{Area, Class, Detail, Mark, MarkKind, Stroke, Tile, TileKey};
pub use self::spot::{Bounds, Foot, Line, Ruler, Spot};
pub use self::store::{Damaged, Record, SIGNATURE, Unopened, Writer};
