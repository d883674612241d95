//! A tour as it is saved. On a street map its thousands of ids and points are packed into one text.

use base64::prelude::{BASE64_STANDARD_NO_PAD, Engine};
use serde::{Deserialize, Serialize};

use super::{NodeId, RoadId, Tour, Visit, is_default};
use crate::streets::Line;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename = "Tour")]
pub struct SavedTour {
    profit: f64,
    length: f64,
    minutes: f64,
    #[serde(default, skip_serializing_if = "is_default")]
    break_start: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    by_hand: bool,
    start: NodeId,
    #[serde(default, skip_serializing_if = "is_default")]
    end: Option<NodeId>,
    visits: Vec<Visit>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    walk: Vec<NodeId>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    roads: Vec<RoadId>,
    #[serde(default, skip_serializing_if = "is_default")]
    trace: Option<String>,
}

/// Each id is given as the step from the one before.
#[derive(Serialize, Deserialize)]
struct Trace {
    walk: Vec<i64>,
    roads: Vec<i64>,
    line: Line,
}

impl From<Tour> for SavedTour {
    fn from(tour: Tour) -> Self {
        let Tour {
            profit,
            length,
            minutes,
            break_start,
            by_hand,
            start,
            end,
            visits,
            walk,
            roads,
            line,
        } = tour;
        let mut saved = Self {
            profit,
            length,
            minutes,
            break_start,
            by_hand,
            start,
            end,
            visits,
            walk,
            roads,
            trace: None,
        };
        if !line.is_empty() {
            let trace = Trace {
                walk: steps(saved.walk.drain(..).map(|node| node.0)),
                roads: steps(saved.roads.drain(..).map(|road| road.0)),
                line: Line(line),
            };
            saved.trace =
                postcard::to_stdvec(&trace).ok().map(|bytes| BASE64_STANDARD_NO_PAD.encode(bytes));
        }
        saved
    }
}

impl TryFrom<SavedTour> for Tour {
    type Error = &'static str;

    fn try_from(saved: SavedTour) -> Result<Self, Self::Error> {
        let SavedTour {
            profit,
            length,
            minutes,
            break_start,
            by_hand,
            start,
            end,
            visits,
            walk,
            roads,
            trace,
        } = saved;
        let mut tour = Self {
            profit,
            length,
            minutes,
            break_start,
            by_hand,
            start,
            end,
            visits,
            walk,
            roads,
            line: Vec::new(),
        };
        if let Some(text) = trace {
            let bytes = BASE64_STANDARD_NO_PAD.decode(text).ok();
            let trace: Trace = bytes
                .and_then(|bytes| postcard::from_bytes(&bytes).ok())
                .ok_or("the trace of a tour cannot be read")?;
            tour.walk = sums(trace.walk).map(NodeId).collect();
            tour.roads = sums(trace.roads).map(RoadId).collect();
            tour.line = trace.line.0;
        }
        Ok(tour)
    }
}

fn steps(ids: impl Iterator<Item = u64>) -> Vec<i64> {
    let mut before = 0;
    ids.map(|id| id.wrapping_sub(std::mem::replace(&mut before, id)) as i64).collect()
}

fn sums(steps: Vec<i64>) -> impl Iterator<Item = u64> {
    let mut id = 0_u64;
    steps.into_iter().map(move |step| {
        id = id.wrapping_add_signed(step);
        id
    })
}
