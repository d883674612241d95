//! A shift's hours, in the form that lets an insertion be judged in constant time.
//!
//! Being earlier never hurts, as a tour may wait. So all that matters of the visits before a gap is
//! the earliest time at which they can be over, and of those after it the latest at which they can
//! begin. With a break there are two of each: with the break still owed, and with it taken.

use super::Node;

/// What adding decimals in another order can change. The model's clock allows more.
pub const NOISE: f64 = 2e-9;
const NEVER: f64 = f64::INFINITY;

#[derive(Clone, PartialEq)]
pub struct Clock {
    pub departure: f64,
    pub finish: f64,
    pub rest: Option<Rest>,
    /// For each site, the first and the last time at which a visit may start.
    pub starts: Vec<Window>,
    /// For each site, the times between those at which none may. Empty if no site has any.
    pub pauses: Vec<Vec<Window>>,
    /// Whether it can forbid anything that the limit on the load allows.
    pub binds: bool,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Window {
    pub from: f64,
    pub to: f64,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Rest {
    pub minutes: f64,
    pub starts: Window,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Times {
    pub owed: f64,
    pub taken: f64,
}

impl Window {
    pub const SHUT: Self = Self { from: NEVER, to: -NEVER };

    pub fn is_shut(self) -> bool {
        self.from > self.to
    }
}

impl Times {
    /// Equal to no others.
    pub const UNKNOWN: Self = Self { owed: f64::NAN, taken: f64::NAN };

    pub fn is_by(self, latest: Self) -> bool {
        self.owed <= latest.owed || self.taken <= latest.taken
    }

    pub fn earlier(self) -> f64 {
        lesser(self.owed, self.taken)
    }

    pub fn later(self) -> f64 {
        greater(self.owed, self.taken)
    }
}

// `f64::min` and `max` pay for looking out for NaN.
pub fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

pub fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

impl Clock {
    pub fn first(&self) -> Times {
        Times { owed: self.departure, taken: NEVER }
    }

    /// The latest times at the end. A tour that is over by the break's last start needs none.
    pub fn last(&self) -> Times {
        // Finite, so that a tour that never gets there is late.
        let finish = self.finish.min(f64::MAX) + NOISE;
        match self.rest {
            Some(rest) => Times { owed: finish.min(rest.starts.to + NOISE), taken: finish },
            None => Times { owed: finish, taken: -NEVER },
        }
    }

    /// When a tour that leaves then is ready for what comes after the drive.
    pub fn drive(&self, leave: Times, minutes: f64) -> Times {
        let mut ready = Times { owed: leave.owed + minutes, taken: leave.taken + minutes };
        if let Some(rest) = self.rest
            && leave.owed <= rest.starts.to + NOISE
        {
            ready.taken = lesser(ready.taken, greater(ready.owed, rest.starts.from) + rest.minutes);
        }
        ready
    }

    /// The latest times to leave, so as to be ready by `ready` after the drive.
    pub fn drive_back(&self, ready: Times, minutes: f64) -> Times {
        let mut leave = Times { owed: ready.owed - minutes, taken: ready.taken - minutes };
        if let Some(rest) = self.rest
            && rest.starts.from + rest.minutes <= ready.taken
        {
            let with_break = lesser(rest.starts.to + NOISE, leave.taken - rest.minutes);
            leave.owed = greater(leave.owed, with_break);
        }
        leave
    }

    /// When the visit is over.
    pub fn visit(&self, ready: Times, site: Node, stay: f64) -> Times {
        let owed = self.start(ready.owed, site) + stay;
        let taken = if self.rest.is_some() { self.start(ready.taken, site) + stay } else { NEVER };
        Times { owed, taken }
    }

    /// The latest times to be ready, so as to leave by `leave`.
    pub fn visit_back(&self, leave: Times, site: Node, stay: f64) -> Times {
        let owed = self.latest_start(leave.owed - stay, site);
        let taken =
            if self.rest.is_some() { self.latest_start(leave.taken - stay, site) } else { -NEVER };
        Times { owed, taken }
    }

    fn start(&self, ready: f64, site: Node) -> f64 {
        let window = self.starts[site];
        if ready > window.to + NOISE {
            return NEVER;
        }
        for pause in self.pauses.get(site).into_iter().flatten() {
            if pause.from + NOISE < ready && ready < pause.to {
                return pause.to;
            }
        }
        greater(ready, window.from)
    }

    fn latest_start(&self, by: f64, site: Node) -> f64 {
        let window = self.starts[site];
        if by < window.from {
            return -NEVER;
        }
        for pause in self.pauses.get(site).into_iter().flatten() {
            if pause.from + NOISE < by && by < pause.to {
                return pause.from + NOISE;
            }
        }
        lesser(by, window.to + NOISE)
    }
}
