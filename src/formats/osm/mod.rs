//! OpenStreetMap extracts: their roads for one way of travelling, and their towns or sights, as
//! roads of a project or as a street map.

mod blocks;
mod connection;
mod copy;
mod directory;
mod extract;
mod features;
mod harvest;
mod incidence;
mod layout;
mod nodes;
mod partition;
mod pbf;
mod pieces;
mod places;
mod prepare;
mod profile;
mod restrictions;
mod settlements;
mod speed;
mod texts;
mod tiling;
mod xml;

pub use self::copy::copy_roads;
pub use self::extract::Extract;
pub use self::harvest::{Harvest, Wishes};
pub use self::places::PlaceKind;
pub use self::prepare::{Recipe, atlas, no_roads, prepare, save_map};
pub use self::profile::Profile;

pub const CREDIT: &str = "© OpenStreetMap contributors, ODbL";

/// A way or a node in a relation.
struct Member {
    id: i64,
    is_way: bool,
    role: String,
}

#[derive(Clone, Copy)]
struct Tags<'a>(&'a [(&'a str, &'a str)]);

impl<'a> Tags<'a> {
    fn get(self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|(other, _)| *other == key).map(|(_, value)| *value)
    }
}
