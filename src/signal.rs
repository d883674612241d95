//! Tells long work when to stop. It is the only clock that routing and the solvers see.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Copies share one switch, and each may have a deadline of its own.
#[derive(Debug, Clone, Default)]
pub struct Signal {
    cancelled: Arc<AtomicBool>,
    span: Option<(Instant, Instant)>,
}

/// The work was cancelled before it had anything to give.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Cancelled;

impl Signal {
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Ordering::Relaxed)
    }

    pub fn go_on(&self) -> Result<(), Cancelled> {
        if self.is_cancelled() { Err(Cancelled) } else { Ok(()) }
    }

    /// Cancelled, or out of time.
    pub fn is_raised(&self) -> bool {
        self.is_cancelled() || self.span.is_some_and(|(_, end)| Instant::now() >= end)
    }

    /// A copy that also runs out after `time`, or at this one's deadline if that is sooner.
    pub fn within(&self, time: Duration) -> Self {
        let now = Instant::now();
        let time = self.time_left().map_or(time, |left| left.min(time));
        Self { cancelled: self.cancelled.clone(), span: Some((now, now + time)) }
    }

    /// A copy with this share of the time that is left, if time is limited at all.
    pub fn share(&self, share: f64) -> Self {
        self.time_left().map_or_else(|| self.clone(), |left| self.within(left.mul_f64(share)))
    }

    pub fn time_left(&self) -> Option<Duration> {
        self.span.map(|(_, end)| end.saturating_duration_since(Instant::now()))
    }

    /// The share of its time that has passed, from 0 to 1, if time is limited.
    pub fn spent(&self) -> Option<f64> {
        let (start, end) = self.span?;
        Some((start.elapsed().as_secs_f64() / (end - start).as_secs_f64().max(1e-9)).min(1.0))
    }
}
