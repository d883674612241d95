//! Planning again whenever the budget or the network changes.

use super::solve::Solve;
use crate::model::Project;

/// Beyond these, planning again takes too long to do unasked.
const MAX_PLACES: usize = 1000;
const MAX_ROADS: usize = 20_000;

#[derive(Default)]
pub struct Live {
    /// The user's choice, once they have made one.
    pub switch: Option<bool>,
    pub running: Option<Solve>,
    /// What the last plan was for.
    pub planned: Project,
}

impl Live {
    pub fn is_on(&self, project: &Project) -> bool {
        self.switch.unwrap_or(
            project.network.places.len() <= MAX_PLACES && project.network.roads.len() <= MAX_ROADS,
        )
    }

    /// Takes the project as planned for, so that only later changes count.
    pub fn settle_on(&mut self, project: &Project) {
        self.planned = project.clone();
    }
}

/// Whether the two ask for the same kind and amount of budget.
pub fn has_same_budget(one: &Project, other: &Project) -> bool {
    one.settings.measure == other.settings.measure && one.settings.budget == other.settings.budget
}
