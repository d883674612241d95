//! Searching and proving in the background. A job works on its own copy of the project, and cannot
//! change the document: all that it finds comes back as a [`Finding`].

mod finding;
mod hand;
mod live;
mod problems;
mod proving;
mod solve;
mod what_if;

use std::collections::VecDeque;

pub use self::finding::{Finding, News, RequestId, Setback};
use self::hand::Hand;
use self::live::Live;
pub use self::live::has_same_budget;
use self::problems::Problems;
use self::proving::Proving;
pub use self::solve::Solve;
pub use self::what_if::WhatIf;
use super::tours::Measured;
use crate::model::Series;

#[derive(Default)]
pub struct Jobs {
    /// The solve or sweep that the user asked for.
    pub ordered: Option<Solve>,
    /// Series to fill. Each takes the network as it is when its turn comes.
    pub waiting: VecDeque<Series>,
    pub live: Live,
    pub hand: Hand,
    pub proving: Proving,
    pub what_if: Option<WhatIf>,
    /// What kept the last search from an answer.
    pub setback: Option<Setback>,
    pub problems: Problems,
}

/// What a request is for.
pub enum Role {
    Ordered,
    Live,
    WhatIf,
    Proof,
}

impl Jobs {
    pub fn searching(&self) -> Option<&Solve> {
        self.ordered.as_ref().or(self.live.running.as_ref())
    }

    pub fn is_searching(&self) -> bool {
        self.searching().is_some()
            || !self.waiting.is_empty()
            || !self.hand.made.is_empty()
            || self.what_if.as_ref().is_some_and(WhatIf::is_running)
    }

    /// The best tour so far of a search for one budget.
    pub fn preview(&self) -> Option<Measured> {
        let solve = self.live.running.as_ref().or(self.ordered.as_ref())?;
        if !solve.series.latest {
            return None;
        }
        Some(Measured { measure: solve.series.measure, batch: solve.preview.clone()? })
    }

    /// `None` for a request that has ended, or that a newer one has replaced.
    pub fn role_of(&self, request: RequestId) -> Option<Role> {
        let is_it = |solve: &Solve| solve.request == request;
        if self.ordered.as_ref().is_some_and(is_it) {
            Some(Role::Ordered)
        } else if self.live.running.as_ref().is_some_and(is_it) {
            Some(Role::Live)
        } else if self.what_if.as_ref().is_some_and(|what_if| is_it(&what_if.solve)) {
            Some(Role::WhatIf)
        } else if self.proving.running.as_ref().is_some_and(|proof| proof.request == request) {
            Some(Role::Proof)
        } else {
            None
        }
    }

    /// There is one latest solve, asked for or live, so a newer request calls off the older ones.
    pub fn call_off_single_solves(&mut self) {
        self.waiting.retain(|series| !series.latest);
        self.ordered.take_if(|solve| solve.series.latest);
        self.live.running = None;
    }

    /// The searches still hand in what they have found.
    pub fn stop(&mut self) {
        self.waiting.clear();
        self.hand.made.clear();
        for solve in self.ordered.iter().chain(&self.live.running) {
            solve.stop();
        }
        self.what_if.take_if(|what_if| what_if.is_running());
        self.proving = Proving::default();
    }

    pub fn poll(&mut self) -> Vec<Finding> {
        let what_if = self.what_if.as_mut().map(|what_if| &mut what_if.solve);
        let mut findings = Vec::new();
        for solve in self.ordered.iter_mut().chain(&mut self.live.running).chain(what_if) {
            findings.extend(solve.poll());
        }
        if let Some(proof) = &self.proving.running {
            findings.extend(proof.poll());
        }
        findings
    }
}
