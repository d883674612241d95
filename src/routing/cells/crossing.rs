//! The best ways through a cell.

use super::pace::Weight;
use crate::model::{NodeId, RoadId};
use crate::routing::turns::Stage;
use crate::streets::{Damaged, MapCrossing};

/// Where a way enters or leaves a cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Port {
    /// It is left as an entry, and stopped at as an exit.
    Place(NodeId),
    /// A road from one cell to another, once it has been driven.
    Gate { road: RoadId, is_against: bool, stage: Stage },
}

/// Gates come before places.
#[derive(Debug, Default)]
pub struct Crossing {
    pub entries: Vec<Port>,
    pub exits: Vec<Port>,
    /// A row for each entry.
    pub weights: Vec<Weight>,
}

impl Port {
    pub fn is_gate(&self) -> bool {
        matches!(self, Self::Gate { .. })
    }

    fn of_lane(lane: u32) -> Self {
        Self::Gate {
            road: RoadId::of_map(lane / 2),
            is_against: lane % 2 == 1,
            stage: Stage::Passing,
        }
    }

    fn lane(&self) -> Option<u32> {
        let Self::Gate { road, is_against, .. } = *self else { return None };
        Some(2 * road.map_number()? + u32::from(is_against))
    }
}

impl Crossing {
    pub fn row(&self, entry: usize) -> &[Weight] {
        &self.weights[entry * self.exits.len()..][..self.exits.len()]
    }

    /// Of a cell that no project has opened.
    pub fn stored(&self) -> MapCrossing {
        let stored = |weight: &Weight| {
            if weight.is_finite() { (*weight as u64).saturating_add(1) } else { 0 }
        };
        MapCrossing {
            entries: self.entries.iter().filter_map(Port::lane).collect(),
            exits: self.exits.iter().filter_map(Port::lane).collect(),
            weights: self.weights.iter().map(stored).collect(),
        }
    }
}

impl TryFrom<MapCrossing> for Crossing {
    type Error = Damaged;

    fn try_from(MapCrossing { entries, exits, weights }: MapCrossing) -> Result<Self, Damaged> {
        if weights.len() != entries.len() * exits.len() {
            return Err(Damaged);
        }
        let weight =
            |stored: u64| stored.checked_sub(1).map_or(Weight::INFINITY, |weight| weight as Weight);
        Ok(Self {
            entries: entries.into_iter().map(Port::of_lane).collect(),
            exits: exits.into_iter().map(Port::of_lane).collect(),
            weights: weights.into_iter().map(weight).collect(),
        })
    }
}
