//! What a job hands in.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::model::{Batch, Measure};
use crate::planner::Unsolved;

/// No two jobs share one, not even in different documents.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct RequestId(u64);

impl RequestId {
    pub fn fresh() -> Self {
        static REQUESTS: AtomicU64 = AtomicU64::new(0);
        Self(REQUESTS.fetch_add(1, Ordering::Relaxed))
    }
}

pub struct Finding {
    pub request: RequestId,
    pub news: News,
}

pub enum News {
    /// Budgets that a search has solved.
    Batches(Vec<Arc<Batch>>),
    /// A batch as a proof has it now, with its bound and perhaps a better plan.
    Proven(Batch),
    /// What the user should know about a proof.
    Remark(String),
    Ended(Option<Setback>),
}

pub enum Setback {
    Unsolved(Measure, Vec<Unsolved>),
    /// The rules that the IGA cannot honour.
    Refused(String),
    Failed(String),
}
