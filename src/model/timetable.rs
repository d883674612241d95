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
}

impl Timetable {
    /// The last stage is the way to the end. `None` if no place for the break keeps all the hours.
    pub fn new(departure: f64, rest: Option<Break>, stages: &[Stage]) -> Option<Self> {
        let without = Self::with_break(departure, None, stages)?;
        let Some(rest) = rest.filter(|rest| without.finish() > f64::from(rest.to) + NOISE) else {
            return Some(without);
        };
        let mut best: Option<Self> = None;
        for stage in 0..stages.len() {
            // Of equals the first, but no break is waited for where a later one fits as well.
            let is_better = |own: &Self, best: &Self| {
                own.finish() < best.finish() - NOISE
                    || own.finish() <= best.finish() + NOISE
                        && best.break_start <= Some(f64::from(rest.from))
                        && own.break_start <= Some(f64::from(rest.from))
            };
            if let Some(own) = Self::with_break(departure, Some((stage, rest)), stages)
                && best.as_ref().is_none_or(|best| is_better(&own, best))
            {
                best = Some(own);
            }
        }
        best
    }

    /// The break is on the way to that stage, or while waiting there.
    fn with_break(departure: f64, rest: Option<(usize, Break)>, stages: &[Stage]) -> Option<Self> {
        let mut table = Self { times: Vec::with_capacity(stages.len()), break_start: None };
        let mut leave = departure;
        for (index, stage) in stages.iter().enumerate() {
            let mut arrival = leave + stage.drive;
            let mut ready = arrival;
            if let Some((_, rest)) = rest.filter(|(own, _)| *own == index) {
                let start = leave.max(rest.from.into());
                if start > f64::from(rest.to) + NOISE {
                    return None;
                }
                ready = arrival.max(start) + f64::from(rest.minutes);
                if start < arrival {
                    arrival = ready;
                }
                table.break_start = Some(start);
            }
            let mut starts = stage.open.iter().map(|period| (ready.max(period.from), period.to));
            let (start, _) = starts.find(|(start, close)| start + stage.stay <= close + NOISE)?;
            leave = start + stage.stay;
            table.times.push(Times { arrival, start, leave });
        }
        Some(table)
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
        let table = Timetable::new(670.0, lunch, &stages).unwrap();
        assert_eq!(table.finish(), 885.0);
        assert_eq!(Timetable::new(670.0, lunch, &stages[..2]).unwrap().break_start, None);
        // With the first visit ending at 13:21, the break has to come before it.
        let late = Timetable::new(751.0, lunch, &stages[..2]).unwrap();
        assert_eq!(
            (late.break_start, late.times[0].arrival, late.finish()),
            (Some(751.0), 801.0, 871.0)
        );
        assert!(Timetable::new(801.0, lunch, &stages[..1]).is_none());
    }
}
