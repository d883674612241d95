//! Stable identities. Indices exist only in routing and the solvers.

use std::ops::Range;

use serde::{Deserialize, Serialize};

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[serde(transparent)]
        pub struct $name(pub u64);

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

id! {
    /// A place or a junction. They share one range, because a walk lists both.
    NodeId
}
id!(RoadId);
id!(SeriesId);
id!(ListId);

/// A street map's junctions and roads have these ids, by their numbers. Nothing new gets one.
pub const MAP_IDS: Range<u64> = 1 << 52..(1 << 52) + (1 << 32);

fn map_number(id: u64) -> Option<u32> {
    MAP_IDS.contains(&id).then(|| (id - MAP_IDS.start) as u32)
}

impl NodeId {
    pub fn of_map(number: u32) -> Self {
        Self(MAP_IDS.start + u64::from(number))
    }

    pub fn map_number(self) -> Option<u32> {
        map_number(self.0)
    }
}

impl RoadId {
    pub fn of_map(number: u32) -> Self {
        Self(MAP_IDS.start + u64::from(number))
    }

    pub fn map_number(self) -> Option<u32> {
        map_number(self.0)
    }
}

/// The lowest id that something new may have, although no higher one may be in use any more.
#[derive(Debug, Clone, Copy, Default)]
pub struct IdFloor(pub u64);

/// Projects that differ only in what they once held are the same to their user.
impl PartialEq for IdFloor {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl IdFloor {
    pub fn raise(&mut self, to: u64) {
        self.0 = self.0.max(to);
    }

    pub fn next_after(self, highest_in_use: Option<u64>) -> u64 {
        let next = self.0.max(highest_in_use.unwrap_or(0) + 1);
        if MAP_IDS.contains(&next) { MAP_IDS.end } else { next }
    }
}
