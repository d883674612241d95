//! Turns a project into integers and shortest paths for the solvers, and their answers into tours.

mod cells;
mod dijkstra;
mod graph;
mod hierarchy;
mod hubs;
mod nearest;
mod problem;
mod scale;
mod table;
mod travel;
mod turns;
mod walk;

pub use cells::{MapFault, Pace, index_cells};
pub use dijkstra::Dijkstra;
pub use graph::{Arcs, Graph};
pub use problem::{Problem, Schedule};
pub use scale::{Cost, CostScale, Profit, UNREACHABLE};
pub use table::{Way, WayTable};
pub use travel::Travel;
pub use walk::Leg;
