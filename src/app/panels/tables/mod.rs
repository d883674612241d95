//! The tables of places and of roads. Only the rows in sight are drawn, and sorting is done in the
//! background, so their length does not matter.

mod listing;
mod order;
mod places;
mod roads;

pub use self::places::PlaceTable;
pub use self::roads::RoadTable;
