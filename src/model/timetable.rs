//! When a shift arrives, waits, visits and takes its break, if it does each as early as it can.

use super::{Break, Period};

/// What adding decimals in another order can change.
const NOISE: f64 = 5e-9;

/// A drive, and what is at its end.
pub struct Stage {
    pub drive: f64,
    pub stay: f64,
    pub open: Vec<Period>,
}

#[derive(Debug, Clone, Copy)]
pub struct Times {
    pub arrival: f64,
    pub start: f64,
    pub leave: f64,
}

/// In minutes after midnight.
#[derive(Debug, Clone)]
pub struct Timetable {
    /// One for each stage.
    pub times: Vec<Times>,
    pub break_start: Option<f64>,
    /// By how much its visits and its break are late, all together.
    lateness: f64,
}

impl Stage {
    /// `None` where no open period can hold the visit any more.
    fn earliest_start(&self, ready: f64) -> Option<f64> {
        for period in &self.open {
            let start = ready.max(period.from);
            if start + self.stay <= period.to + NOISE {
                return Some(start);
            }
        }
        None
    }

    /// Of a visit that no period holds. Where none has opened yet, it counts as a minute.
    fn lateness(&self, start: f64) -> f64 {
        let missed = self.open.iter().rfind(|period| period.from <= start);
        missed.map_or(1.0, |period| start + self.stay - period.to)
    }
}

impl Timetable {
    /// The last stage is the way to the end. A visit that no open period can hold is made on
    /// arrival.
    pub fn new(departure: f64, rest: Option<Break>, stages: &[Stage]) -> Self {
        let without = Self::with_break(departure, None, stages);
        let Some(rest) = rest.filter(|rest| without.finish() > f64::from(rest.to) + NOISE) else {
            return without;
        };
        let tables =
            (0..stages.len()).map(|stage| Self::with_break(departure, Some((stage, rest)), stages));
        tables
            .reduce(|best, own| if own.beats(&best, rest) { own } else { best })
            .unwrap_or(without)
    }

    /// Of equals the earlier break, but none is waited for where a later place fits as well.
    fn beats(&self, earlier: &Self, rest: Break) -> bool {
        if self.lateness != earlier.lateness {
            return self.lateness < earlier.lateness;
        }
        let is_as_soon = self.break_start <= Some(f64::from(rest.from));
        self.finish() < earlier.finish() - NOISE
            || is_as_soon && self.finish() <= earlier.finish() + NOISE
    }

    /// The break is on the way to that stage, or while waiting there.
    fn with_break(departure: f64, rest: Option<(usize, Break)>, stages: &[Stage]) -> Self {
        let mut table =
            Self { times: Vec::with_capacity(stages.len()), break_start: None, lateness: 0.0 };
        let mut leave = departure;
        for (index, stage) in stages.iter().enumerate() {
            let mut arrival = leave + stage.drive;
            let mut ready = arrival;
            if let Some((stage_of_break, rest)) = rest
                && stage_of_break == index
            {
                let start = leave.max(rest.from.into());
                if start > f64::from(rest.to) + NOISE {
                    table.lateness += start - f64::from(rest.to);
                }
                ready = arrival.max(start) + f64::from(rest.minutes);
                if start < arrival {
                    arrival = ready;
                }
                table.break_start = Some(start);
            }
            let start = match stage.earliest_start(ready) {
                Some(start) => start,
                None => {
                    table.lateness += stage.lateness(ready);
                    ready
                }
            };
            leave = start + stage.stay;
            table.times.push(Times { arrival, start, leave });
        }
        table
    }

    pub fn finish(&self) -> f64 {
        self.times.last().map_or(0.0, |times| times.leave)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_break_is_taken_where_it_costs_least_and_not_at_all_on_a_short_day() {
        let stage =
            |drive, stay, from| Stage { drive, stay, open: vec![Period { from, to: 900.0 }] };
        let lunch = Some(Break { minutes: 30, from: 720, to: 800 });
        let stages = [
            stage(20.0, 30.0, 0.0),
            stage(10.0, 30.0, 0.0),
            stage(10.0, 30.0, 840.0),
            stage(15.0, 0.0, 0.0),
        ];
        // It leaves the second stop at 12:40, and would wait for the third anyway.
        let table = Timetable::new(670.0, lunch, &stages);
        assert_eq!(table.finish(), 885.0);
        assert_eq!(Timetable::new(670.0, lunch, &stages[..2]).break_start, None);
        // With the first visit ending at 13:21, the break has to come before it.
        let late = Timetable::new(751.0, lunch, &stages[..2]);
        assert_eq!(
            (late.break_start, late.times[0].arrival, late.finish()),
            (Some(751.0), 801.0, 871.0)
        );
        assert_eq!(Timetable::new(801.0, lunch, &stages[..1]).lateness, 1.0);
    }
}
