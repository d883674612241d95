//! How the user is looking at the project. Map, tables and plots all share it.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Instant;

use crate::formats::export::figure::Plot;
use crate::model::{
    Anchor, Batch, Item, Network, NodeId, Place, Point, Project, Road, RoadId, Series, SeriesId,
};
use crate::planner::by_hand::Gesture;

#[derive(Default)]
pub struct View {
    pub tool: Tool,
    pub selection: BTreeSet<Item>,
    pub hover: Hover,
    pub chosen: Option<TourRef>,
    /// The one tour of the plan that is on show.
    pub alone: Option<usize>,
    /// Where the road being drawn goes on from.
    pub chain: Option<Anchor>,
    /// The new place whose name and profit are being typed.
    pub naming: Option<NodeId>,
    /// The unplaced row that the next click on the map puts there.
    pub putting: Option<NodeId>,
    /// Opens the Compare drawer although there is no sweep to show yet.
    pub asked_to_compare: bool,
    /// Shows the fields for days and hours although the project has no clock yet.
    pub asked_for_the_clock: bool,
    /// The one that the drawer showed last.
    pub plot: Plot,
    pub proposed: Vec<(NodeId, NodeId)>,
    pub notice: Option<Notice>,
    /// Those of the user's columns that were last chosen for a day sheet.
    pub chosen_columns: Option<Vec<String>>,
}

/// It lasts one frame, and is then sent again.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Hover {
    pub item: Option<Item>,
    pub tour: Option<TourRef>,
    /// The shift whose menu is open.
    pub shift: Option<usize>,
    /// What letting go of a drag would do.
    pub gesture: Option<Gesture>,
}

/// A word in the status bar.
pub struct Notice {
    pub text: String,
    pub given: Instant,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Tool {
    #[default]
    Select,
    Place,
    Road,
}

/// Where to point the map.
#[derive(Debug, Clone, Copy)]
pub enum Target {
    Network,
    Selection,
    Tour,
    /// Moves only if the item is out of sight.
    Reveal(Item),
    Town(Point),
    Address(Point),
    /// The place under review, and where else it could be.
    Choices,
    Zoom(f64),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TourRef {
    pub series: SeriesId,
    pub budget: f64,
}

impl TourRef {
    pub fn new(series: &Series, batch: &Batch) -> Self {
        Self { series: series.id, budget: batch.budget }
    }

    pub fn find(self, project: &Project) -> Option<(&Series, &Arc<Batch>)> {
        let series = project.series(self.series)?;
        Some((series, series.batch(self.budget)?))
    }
}

impl View {
    pub fn toggle(&mut self, item: Item) {
        if !self.selection.remove(&item) {
            self.selection.insert(item);
        }
    }

    pub fn take_up(&mut self, tool: Tool) {
        self.tool = tool;
        self.chain = None;
        self.naming = None;
        self.putting = None;
    }

    pub fn sheet_columns(&self, project: &Project) -> Option<Vec<String>> {
        let chosen = self.chosen_columns.as_ref()?;
        Some(
            project
                .network
                .columns
                .iter()
                .filter(|heading| chosen.contains(heading))
                .cloned()
                .collect(),
        )
    }

    pub fn shows_tour(&self, tour: usize) -> bool {
        self.alone.is_none_or(|alone| alone == tour)
    }

    /// Each press gives up one thing more.
    pub fn escape(&mut self) {
        if self.naming.is_some() {
            self.naming = None;
        } else if self.putting.is_some() {
            self.putting = None;
        } else if self.chain.is_some() {
            self.chain = None;
        } else if self.tool != Tool::Select {
            self.tool = Tool::Select;
        } else if self.selection.is_empty() {
            self.alone = None;
        } else {
            self.selection.clear();
        }
    }

    /// Lets go of what the network no longer has.
    pub fn keep_to(&mut self, network: &Network) {
        self.selection.retain(|item| match item {
            Item::Node(node) => {
                network.position(*node).is_some() || network.unplaced.contains_key(node)
            }
            Item::Road(road) => {
                network.roads.contains_key(road)
                    || network.holding([*item]).roads.contains_key(road)
            }
        });
        self.putting.take_if(|id| !network.unplaced.contains_key(&*id));
        self.chain.take_if(|anchor| anchor.position(network).is_none());
    }

    /// The one selected road, whose bends can be dragged.
    pub fn bendable<'a>(&self, network: &'a Network) -> Option<&'a Road> {
        if self.selection.len() != 1 || self.tool != Tool::Select {
            return None;
        }
        network.roads.get(&self.roads().next()?).filter(|road| !network.is_on_map(road))
    }

    pub fn only_place<'a>(&self, network: &'a Network) -> Option<&'a Place> {
        if self.selection.len() == 1 { network.any_place(self.nodes().next()?) } else { None }
    }

    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.selection.iter().filter_map(|item| match item {
            Item::Node(node) => Some(*node),
            Item::Road(_) => None,
        })
    }

    pub fn roads(&self) -> impl Iterator<Item = RoadId> {
        self.selection.iter().filter_map(|item| match item {
            Item::Road(road) => Some(*road),
            Item::Node(_) => None,
        })
    }
}
