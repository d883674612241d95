//! Routing on a street map. The map knows the best ways through each of its cells. A project opens
//! the leaves where it has places or changes, searches those with the same rules of turning as any
//! network, and joins them with the untouched cells up the tree, which gives all its costs at once.

mod crossing;
mod index;
mod leaf;
mod merge;
mod opened;
mod pace;
mod path;
mod router;

pub use self::index::index_cells;
pub use self::leaf::Step;
pub use self::opened::Opened;
pub use self::pace::Pace;
pub use self::router::Router;
use crate::signal::Cancelled;
use crate::streets::Damaged;

/// Why there is no routing on a project's street map.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum MapFault {
    #[error("the street map \"{0}\" is missing; find it, or get it again")]
    Missing(String),
    #[error(transparent)]
    Damaged(#[from] Damaged),
    #[error("a street map is planned on with at most {most} places, and there are {0}; leave some out", most = Router::MAX_PLACES)]
    TooManyPlaces(usize),
    #[error(
        "{0} is too long or too slow to lie over a street map; correct its length and its time"
    )]
    RoadTooLong(String),
    #[error("the ban at {0} is of too many roads to lie over a street map; forbid single turns")]
    BanTooLong(String),
    #[error("stopped before the distances were ready")]
    Cancelled,
}

impl From<Cancelled> for MapFault {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}
