//! What a project is: the network, the rules, the settings and the tours found.

mod budget;
mod clock;
#[cfg(feature = "gui")]
mod edit;
mod geometry;
#[cfg(feature = "gui")]
mod history;
mod ids;
mod itinerary;
mod metric;
#[cfg(feature = "gui")]
mod neighbours;
mod network;
mod plan;
mod project;
mod rules;
mod series;
mod settings;
pub mod units;

pub use budget::{Budget, BudgetRange, Measure};
pub use clock::Course;
pub use geometry::{Point, Space};
pub use ids::{IdFloor, NodeId, RoadId, SeriesId};
pub use itinerary::{Itinerary, Stop};
pub use metric::{Matrix, Metric};
pub use network::{Junction, Length, Network, Place, Road, VisitRule};
pub use plan::{Plan, Tour, Visit};
pub use project::Project;
pub use rules::{End, Rules};
pub use series::{Batch, Convergence, Run, Series};
pub use settings::{Deletion, Effort, IgaSettings, Search, Settings, Solver};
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
