//! What takes a pass over the whole network to know, and so is found in the background.

use super::review;
use crate::model::{Doubt, Item, NodeId, Project, VisitRule};
use crate::planner::flaws::{DEPOT_CUT_OFF, Flaw, flaws};
use crate::signal::{Cancelled, Signal};

#[derive(Default)]
pub struct Survey {
    pub flaws: Vec<Flaw>,
    pub is_depot_cut_off: bool,
    pub must_visits: Vec<Item>,
    pub avoided: Vec<Item>,
    pub closed: Vec<Item>,
    /// The places with an address, in the order of a review.
    pub addresses: Vec<NodeId>,
    pub doubtful: usize,
    /// What has been said of the clock, and does not apply.
    pub doubts: Vec<Doubt>,
    pub locks: usize,
}

impl Survey {
    pub const EMPTY: &Self = &Self {
        flaws: Vec::new(),
        is_depot_cut_off: false,
        must_visits: Vec::new(),
        avoided: Vec::new(),
        closed: Vec::new(),
        addresses: Vec::new(),
        doubtful: 0,
        doubts: Vec::new(),
        locks: 0,
    };

    pub fn of(project: &Project, signal: &Signal) -> Result<Self, Cancelled> {
        let flaws = flaws(project, signal)?;
        let is_depot_cut_off = flaws.iter().any(|flaw| flaw.text == DEPOT_CUT_OFF);
        let mut survey = Self {
            flaws,
            is_depot_cut_off,
            doubts: project.doubts(),
            locks: project.lock_count(),
            ..Self::default()
        };
        for place in project.network.places.values() {
            match place.visit {
                VisitRule::Must => survey.must_visits.push(Item::Node(place.id)),
                VisitRule::Avoid => survey.avoided.push(Item::Node(place.id)),
                VisitRule::Optional => (),
            }
        }
        for road in project.network.roads.values().filter(|road| road.closed) {
            survey.closed.push(Item::Road(road.id));
        }
        for place in review::in_order(&project.network) {
            survey.addresses.push(place.id);
            survey.doubtful += usize::from(place.is_doubtful());
        }
        Ok(survey)
    }
}
