//! Tells long work when to stop, and others how far it has come. It is the only clock that routing and the solvers see.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Copies share one switch, and each may have a deadline of its own.
#[derive(Debug, Clone, Default)]
pub struct Signal {
    cancelled: Arc<AtomicBool>,
    span: Option<(Instant, Instant)>,
    stage: Arc<Mutex<Option<Stage>>>,
}

/// What long work is doing now.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stage {
    pub words: &'static str,
    /// Of the whole work, from 0 to 1.
    pub done: f64,
}

/// The part of the whole work that one stage takes up.
pub struct Meter<'a> {
    signal: &'a Signal,
    words: &'static str,
    shares: std::ops::Range<f64>,
}

/// The work was cancelled before it had anything to give.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Cancelled;

impl From<Cancelled> for std::io::Error {
    fn from(_: Cancelled) -> Self {
        Self::other("cancelled")
    }
}

impl Meter<'_> {
    /// `done` is the share of this stage.
    pub fn reach(&self, done: f64) -> Result<(), Cancelled> {
        let done = self.shares.start + done.min(1.0) * (self.shares.end - self.shares.start);
        *self.signal.stage.lock().unwrap_or_else(PoisonError::into_inner) =
            Some(Stage { words: self.words, done });
        self.signal.go_on()
    }

    /// For a part of this stage.
    pub fn part(&self, shares: std::ops::Range<f64>) -> Self {
        let at = |share: f64| self.shares.start + share * (self.shares.end - self.shares.start);
        Self { signal: self.signal, words: self.words, shares: at(shares.start)..at(shares.end) }
    }
}

impl Signal {
    pub fn meter(&self, words: &'static str, shares: std::ops::Range<f64>) -> Meter<'_> {
        Meter { signal: self, words, shares }
    }

    pub fn stage(&self) -> Option<Stage> {
        *self.stage.lock().unwrap_or_else(PoisonError::into_inner)
    }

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
        Self { span: Some((now, now + time)), ..self.clone() }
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
