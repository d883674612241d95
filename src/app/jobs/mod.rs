//! Searching and proving in the background. Each job works on its own copy of the project.

mod live;
mod proving;
mod queue;
mod solve;
mod task;
mod what_if;

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

pub use self::solve::Solve;
pub use self::task::{Derived, Task};
use super::message::Outbox;
use super::state::State;
use crate::model::{Batch, Measure, Project};
use crate::planner::Unsolved;
use crate::routing::Problem;
use crate::signal::Signal;

#[derive(Default)]
pub struct Jobs {
    pub running: Option<Solve>,
    pub waiting: VecDeque<queue::Order>,
    pub live: live::Live,
    pub proving: proving::Proving,
    pub what_if: Option<what_if::WhatIf>,
    /// What kept the last search from an answer.
    pub setback: Option<Setback>,
    pub problems: Problems,
}

pub enum Setback {
    Unsolved(Measure, Vec<Unsolved>),
    /// The rules that the IGA cannot honour.
    Refused(String),
    Failed(String),
}

/// Keeps the last problem, so that the next can take over its distances.
#[derive(Default, Clone)]
pub struct Problems(Arc<Mutex<Option<Arc<Problem>>>>);

impl Problems {
    pub fn get(
        &self,
        project: &Project,
        measure: Measure,
        signal: &Signal,
    ) -> Result<Arc<Problem>, String> {
        let last = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let earlier = last().clone();
        if let Some(same) = earlier.as_ref().filter(|earlier| {
            earlier.measure == measure && !earlier.project.plans_differently(project)
        }) {
            return Ok(same.clone());
        }
        let problem = Arc::new(
            Problem::new(project, measure, earlier.as_deref(), signal)
                .map_err(|error| error.to_string())?,
        );
        *last() = Some(problem.clone());
        Ok(problem)
    }
}

impl Jobs {
    pub fn searching(&self) -> Option<&Solve> {
        self.running.as_ref().or(self.live.running.as_ref())
    }

    pub fn is_searching(&self) -> bool {
        self.searching().is_some()
            || !self.waiting.is_empty()
            || self.what_if.as_ref().is_some_and(|what_if| what_if.is_running())
    }

    /// The best tour so far of a search for one budget.
    pub fn preview(&self) -> Option<(Measure, Arc<Batch>)> {
        let single = self
            .live
            .running
            .as_ref()
            .or(self.running.as_ref())
            .filter(|solve| solve.series.latest)?;
        Some((single.series.measure, single.preview.clone()?))
    }

    /// The searches still hand in what they have found.
    pub fn stop(&mut self) {
        self.waiting.clear();
        self.running.iter().chain(&self.live.running).for_each(Solve::stop);
        self.what_if.take_if(|what_if| what_if.is_running());
        self.proving = proving::Proving::default();
    }
}

impl State {
    pub fn poll_jobs(&mut self, out: &mut Outbox) {
        self.poll_queue(out);
        self.poll_live();
        self.poll_what_if();
        self.poll_proving(out);
    }
}
