//! What a project is: the network, the rules, the settings and the tours found.

mod address;
mod budget;
pub mod calendar;
mod clock;
mod directory;
mod doubts;
#[cfg(feature = "gui")]
mod edit;
mod geometry;
#[cfg(feature = "gui")]
mod history;
mod hours;
mod ids;
mod itinerary;
mod link;
mod list;
mod lock;
mod metric;
#[cfg(feature = "gui")]
mod neighbours;
mod network;
mod overlay;
mod overrun;
mod place;
mod plan;
mod project;
mod rebase;
mod rules;
mod saved_tour;
mod series;
mod settings;
mod shift;
mod street;
mod timetable;
pub mod typed_hours;
pub mod units;
pub mod weekdays;

pub use address::{Address, Located};
pub use budget::{Budget, BudgetRange, Measure};
pub use calendar::{Appointment, Break, Visited};
pub use clock::Course;
pub use directory::{Directory, loose_ref, whole_id};
pub use doubts::{Doubt, Lack};
pub use geometry::{Point, Space};
pub use hours::{Hours, Period};
pub use ids::{IdFloor, ListId, MAP_IDS, NodeId, RoadId, SeriesId};
pub use itinerary::{Itinerary, Stop};
pub use link::Landing;
pub use list::List;
pub use lock::{Lock, Progress, Settlement, ShiftMark};
pub use metric::{Matrix, Metric};
pub use network::{Junction, Length, Network, Road};
pub use overlay::{MapUse, TurnChange};
pub use overrun::Overrun;
pub use place::{Cells, Field, Place, Unplaced, VisitRule};
pub use plan::{Plan, Tour, Visit};
pub use project::Project;
pub use rules::{End, Rules};
pub use series::{Batch, Convergence, Run, Series};
pub use settings::{Deletion, Effort, IgaSettings, Search, Settings, Solver};
pub use shift::{Shift, ShiftRow};
pub use street::{Ban, Connection, Delay, Street};
pub use weekdays::Weekdays;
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
