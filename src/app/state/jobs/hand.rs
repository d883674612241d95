//! Works out what a gesture on the plan comes to: while it is being dragged, and once it is made.

use std::collections::VecDeque;

use super::problems::Problems;
use crate::app::state::document::{Document, Version};
use crate::app::state::task::{Derived, Workers};
use crate::app::state::tours::Shown;
use crate::planner::by_hand::{self, Gesture, Handmade};

#[derive(Default)]
pub struct Hand {
    /// Those that have been made, and are not in the project yet.
    pub made: VecDeque<Gesture>,
    outcome: Derived<Question, Result<Handmade, String>>,
    asked: Option<Question>,
}

#[derive(Clone, PartialEq)]
struct Question {
    project: Version,
    /// Tells the plans of one project apart.
    plan: usize,
    gesture: Gesture,
}

impl Hand {
    /// `considered` is the gesture that letting go would make.
    pub fn follow(
        &mut self,
        workers: &Workers,
        problems: &Problems,
        document: &Document,
        shown: Option<&Shown>,
        considered: Option<&Gesture>,
    ) {
        let (Some(shown), Some(gesture)) = (shown, self.made.front().or(considered)) else {
            self.made.clear();
            self.asked = None;
            return;
        };
        let plan = std::sync::Arc::as_ptr(&shown.batch).addr();
        let question = Question { project: document.version(), plan, gesture: gesture.clone() };
        self.outcome.update(workers, question.clone(), || {
            let (problems, project, gesture) =
                (problems.clone(), document.project().clone(), gesture.clone());
            let (measure, batch) = (shown.measure, shown.batch.clone());
            // The next question needs the same distances, so they are finished although this one is called off.
            move |_| {
                let problem = problems.get(&project, measure, &Default::default());
                Ok(problem.and_then(|problem| {
                    by_hand::apply(&problem, &batch.plan, batch.budget, &gesture)
                }))
            }
        });
        self.asked = Some(question);
    }

    /// Of the gesture that was last followed, once that is known.
    pub fn outcome(&self) -> Option<&Result<Handmade, String>> {
        self.outcome.for_key(self.asked.as_ref()?)
    }

    /// Hands in the oldest gesture that has been made, once its outcome is known.
    pub fn finish(&mut self) -> Option<Result<Handmade, String>> {
        let outcome = self.outcome().filter(|_| !self.made.is_empty())?.clone();
        self.made.pop_front();
        self.asked = None;
        Some(outcome)
    }
}
