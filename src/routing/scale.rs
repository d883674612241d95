//! The integers that solvers count in.

use crate::model::{Measure, Project, Road, units};

/// A distance or a time, whichever the budget limits.
pub type Cost = i64;
pub type Profit = i64;

/// Above every budget, and small enough that a few of them can be added.
pub const UNREACHABLE: Cost = Cost::MAX / 8;

/// Costs round up and budgets down, so rounding never lets a tour pass its budget.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CostScale {
    measure: Measure,
    per_length: f64,
    per_minute: f64,
    /// What slack makes of a minute of driving.
    stretch: f64,
}

impl CostScale {
    pub fn new(project: &Project, measure: Measure) -> Self {
        let stretch = project.rules.with_slack(1.0);
        match measure {
            Measure::Distance => Self { measure, per_length: 1e6, per_minute: 0.0, stretch },
            // A tick that depends on the speed keeps both whole metres and whole seconds exact.
            Measure::Time => {
                let per_minute = project.rules.speed_kmh * 1e5;
                Self { measure, per_length: 6e6 * stretch, per_minute, stretch }
            }
        }
    }

    pub fn measure(self) -> Measure {
        self.measure
    }

    pub fn length(self, length: f64) -> Cost {
        round_up(length * self.per_length)
    }

    pub fn minutes(self, minutes: f64) -> Cost {
        round_up(minutes * self.per_minute)
    }

    pub fn driving(self, minutes: f64) -> Cost {
        self.minutes(minutes * self.stretch)
    }

    pub fn road(self, project: &Project, road: &Road) -> Cost {
        match (self.measure, road.minutes) {
            (Measure::Time, Some(minutes)) => self.driving(minutes),
            _ => self.length(project.network.length(road)),
        }
    }

    /// Of a way that may have a time of its own.
    pub fn way(self, length: f64, minutes: Option<f64>) -> Cost {
        match (self.measure, minutes) {
            (Measure::Time, Some(minutes)) => self.driving(minutes),
            _ => self.length(length),
        }
    }

    pub fn budget(self, amount: f64) -> Cost {
        ((amount * self.per_amount() * (1.0 + NOISE)) as Cost).min(UNREACHABLE - 1)
    }

    /// In km, the file's unit or minutes.
    pub fn amount(self, cost: Cost) -> f64 {
        cost as f64 / self.per_amount()
    }

    fn per_amount(self) -> f64 {
        if self.measure == Measure::Time { self.per_minute } else { self.per_length }
    }
}

/// How far a product of two decimals can land from the whole number that it stands for.
const NOISE: f64 = 1e-15;

fn round_up(ticks: f64) -> Cost {
    let whole = (ticks as Cost).min(UNREACHABLE);
    (whole + Cost::from((whole as f64) < ticks * (1.0 - NOISE))).min(UNREACHABLE)
}

/// Multiplies profits by the smallest power of ten that makes them whole.
#[derive(Debug, Clone, Copy)]
pub struct ProfitScale {
    factor: f64,
    /// False where profits have more digits than their sum leaves room for. They then round up.
    pub exact: bool,
}

impl ProfitScale {
    pub fn new(profits: &[f64]) -> Self {
        let total: f64 = profits.iter().sum();
        let mut factor = 1.0;
        loop {
            let is_whole = |value: f64| (value - value.round()).abs() <= value * NOISE;
            let exact = profits.iter().all(|profit| is_whole(profit * factor));
            if exact || total * factor > 1e14 || factor >= 1e12 {
                return Self { factor, exact };
            }
            factor *= 10.0;
        }
    }

    pub fn whole(self, profit: f64) -> Profit {
        round_up(profit * self.factor)
    }

    pub fn amount(self, profit: f64) -> f64 {
        units::tidy(profit / self.factor)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_that_add_up_to_the_budget_fit_it() {
        let mut project = Project::default();
        let km = CostScale::new(&project, Measure::Distance);
        assert_eq!(km.length(0.1) + km.length(1.1) + km.length(8.2), km.budget(9.4));
        project.rules.speed_kmh = 70.0;
        let time = CostScale::new(&project, Measure::Time);
        assert_eq!(time.length(10.0) + time.length(60.0) + time.minutes(20.0), time.budget(80.0));
    }

    #[test]
    fn rounding_is_against_the_tour() {
        let km = CostScale::new(&Project::default(), Measure::Distance);
        assert_eq!((km.length(1.000_000_4), km.budget(1.000_000_6)), (1_000_001, 1_000_000));
    }

    #[test]
    fn profits_become_whole_and_a_tiny_one_still_counts() {
        assert_eq!(ProfitScale::new(&[1.5, 0.07]).whole(0.07), 7);
        let crowded = ProfitScale::new(&[1e9, 1e-9]);
        assert_eq!((crowded.whole(1e-9), crowded.exact), (1, false));
    }
}
