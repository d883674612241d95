//! The most that a tour may cost.

use serde::{Deserialize, Serialize};

use super::{Space, units};

/// What a budget limits. Distances are in km or the file's unit, and times in minutes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub enum Measure {
    #[default]
    Distance,
    Time,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Budget {
    pub measure: Measure,
    pub amount: f64,
}

/// Evenly spaced budgets, with both ends.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct BudgetRange {
    pub from: f64,
    pub to: f64,
    pub step: f64,
}

impl Measure {
    /// As a field shows an amount: a time is in hours.
    pub fn typed(self, amount: f64) -> String {
        units::round(amount / self.per_shown_unit(), 3).to_string()
    }

    pub fn of(self, amount: f64) -> Budget {
        Budget { measure: self, amount }
    }

    /// Fields and axes show times in hours.
    pub fn per_shown_unit(self) -> f64 {
        if self == Self::Time { 60.0 } else { 1.0 }
    }

    pub fn shown_unit(self, space: Space) -> &'static str {
        if self == Self::Time { "h" } else { space.length_unit() }
    }

    /// "900 km" or "8 h".
    pub fn show(self, amount: f64, space: Space) -> String {
        match self {
            Self::Distance => format!("{} {}", units::round(amount, 3), space.length_unit()),
            Self::Time => units::duration(amount),
        }
    }
}

impl BudgetRange {
    pub const MAX_BUDGETS: usize = 1000;

    pub fn budgets(self) -> Result<Vec<f64>, String> {
        let from = units::amount("first budget", self.from)?;
        let to = units::amount("last budget", self.to)?;
        let step = units::amount("step", self.step)?;
        if to < from {
            return Err(format!("the range falls from {from} to {to}; put the smaller first"));
        }
        if step == 0.0 {
            return Err("the step is 0; give a larger one".into());
        }
        let steps = ((to - from) / step - 1e-9).ceil();
        if steps >= Self::MAX_BUDGETS as f64 {
            let most = Self::MAX_BUDGETS;
            return Err(format!("the range holds over {most} budgets; give a larger step"));
        }
        let below_the_end = (0..steps as usize).map(|i| units::tidy(from + i as f64 * step));
        Ok(below_the_end.chain([to]).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn budgets(from: f64, to: f64, step: f64) -> Result<Vec<f64>, String> {
        BudgetRange { from, to, step }.budgets()
    }

    #[test]
    fn a_range_has_both_ends() {
        assert_eq!(budgets(0.1, 0.4, 0.1).unwrap(), [0.1, 0.2, 0.3, 0.4]);
        assert_eq!(budgets(100.0, 250.0, 100.0).unwrap(), [100.0, 200.0, 250.0]);
        assert_eq!(budgets(7.0, 7.0, 1.0).unwrap(), [7.0]);
    }

    #[test]
    fn a_range_without_end_is_refused() {
        assert!(budgets(0.0, 10.0, 0.0).unwrap_err().contains("step is 0"));
        assert!(budgets(0.0, 1e9, 1.0).unwrap_err().contains("larger step"));
        assert!(budgets(9.0, 1.0, 1.0).unwrap_err().contains("smaller first"));
    }
}
