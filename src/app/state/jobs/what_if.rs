//! "What if I include it?": the same budget, solved with one more must-visit.

use super::solve::Solve;
use crate::model::{Edit, NodeId, PlaceChange, Plan, Project, VisitRule};

pub struct WhatIf {
    pub place: NodeId,
    pub before: Plan,
    pub solve: Solve,
    /// The project that the question was asked of.
    pub asked_of: Project,
    /// The plan with the place, or why there is none.
    pub answer: Option<Result<Plan, String>>,
}

impl WhatIf {
    pub fn is_running(&self) -> bool {
        self.answer.is_none()
    }

    /// The edit whose outcome is asked for.
    pub fn edit(place: NodeId) -> Edit {
        Edit::Places(vec![place], PlaceChange::Visit(VisitRule::Must))
    }
}
