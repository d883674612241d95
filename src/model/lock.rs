//! What the user has settled by hand, and how far the plan has been driven. No search changes either.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::{Field, NodeId, Project, Visited, is_default};

/// Shifts are given by their index in the plan.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Lock {
    /// It stays out of the plan, and may be driven past.
    Out,
    Shift(usize),
    /// The first visit of a tour has the index 0.
    Position {
        shift: usize,
        index: usize,
    },
    /// The visit starts so many minutes after midnight.
    Time {
        shift: usize,
        start: f64,
    },
}

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ShiftMark {
    /// It has the visits that are locked to its positions, and no others, even if that is too much.
    #[serde(skip_serializing_if = "is_default")]
    pub is_locked: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub progress: Option<Progress>,
}

/// Where a shift that is under way goes on from.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Progress {
    /// It says nothing of a shift on another day.
    #[serde(default, skip_serializing_if = "is_default")]
    pub date: Option<NaiveDate>,
    pub at: NodeId,
    /// Since the departure that was planned.
    pub minutes: u16,
    pub length: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    pub has_rested: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    pub is_over: bool,
}

/// The locks and the visits done that one gesture brings.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Settlement {
    pub label: &'static str,
    pub locks: BTreeMap<NodeId, Option<Lock>>,
    pub marks: BTreeMap<usize, ShiftMark>,
    pub done: BTreeMap<NodeId, Visited>,
}

impl Settlement {
    pub fn apply(&self, project: &mut Project) {
        for (id, &lock) in &self.locks {
            if let Some(place) = project.network.places.get_mut(id) {
                place.lock = lock;
            }
        }
        for (id, &visited) in &self.done {
            if let Some(place) = project.network.places.get_mut(id) {
                place.visited = Some(visited);
                place.lock = None;
                place.note_set_by_hand(Field::Visited);
            }
        }
        project.marks.extend(&self.marks);
        project.marks.retain(|_, mark| !is_default(mark));
    }
}

impl Lock {
    pub fn shift(self) -> Option<usize> {
        match self {
            Self::Out => None,
            Self::Shift(shift) | Self::Position { shift, .. } | Self::Time { shift, .. } => {
                Some(shift)
            }
        }
    }
}

impl Project {
    pub fn lock_count(&self) -> usize {
        let in_a_locked_shift = |lock: &Lock| {
            lock.shift().and_then(|shift| self.marks.get(&shift)).is_some_and(|mark| mark.is_locked)
        };
        let of_places = self
            .network
            .places
            .values()
            .filter_map(|place| place.lock)
            .filter(|lock| !in_a_locked_shift(lock));
        of_places.count() + self.marks.values().filter(|mark| mark.is_locked).count()
    }

    pub fn release_locks(&mut self) {
        let locked = self.network.places.values().filter(|place| place.lock.is_some());
        for id in locked.map(|place| place.id).collect::<Vec<_>>() {
            self.network.places[&id].lock = None;
        }
        self.marks.retain(|_, mark| {
            mark.is_locked = false;
            mark.progress.is_some()
        });
    }
}
