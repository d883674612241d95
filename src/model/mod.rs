//! What a project is: the network, the rules, the settings and the tours found.

mod address;
mod budget;
mod clock;
mod directory;
#[cfg(feature = "gui")]
mod edit;
mod geometry;
#[cfg(feature = "gui")]
mod history;
mod ids;
mod itinerary;
mod link;
mod list;
mod metric;
#[cfg(feature = "gui")]
mod neighbours;
mod network;
mod overlay;
mod place;
mod plan;
mod project;
mod rebase;
mod rules;
mod saved_tour;
mod series;
mod settings;
mod street;
pub mod units;

pub use address::{Address, Located};
pub use budget::{Budget, BudgetRange, Measure};
pub use clock::Course;
pub use directory::{Directory, loose_ref, whole_id};
pub use geometry::{Point, Space};
pub use ids::{IdFloor, ListId, MAP_IDS, NodeId, RoadId, SeriesId};
pub use itinerary::{Itinerary, Stop};
pub use link::Landing;
pub use list::List;
pub use metric::{Matrix, Metric};
pub use network::{Junction, Length, Network, Road};
pub use overlay::{MapUse, TurnChange};
pub use place::{Cells, Field, Place, Unplaced, VisitRule};
pub use plan::{Plan, Tour, Visit};
pub use project::Project;
pub use rules::{End, Rules};
pub use series::{Batch, Convergence, Run, Series};
pub use settings::{Deletion, Effort, IgaSettings, Search, Settings, Solver};
pub use street::{Ban, Connection, Delay, Street};
#[cfg(feature = "gui")]
pub use {
    edit::*,
    history::{History, StepId, Worth},
    neighbours::propose_roads,
};

/// Lets serde leave out the fields that say nothing.
fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
