//! Budgets to suggest, from the size of the network.

use crate::model::{BudgetRange, Measure, Point, Project, units};

/// A first budget for a handful of places should reach most of them.
const GENEROSITY: f64 = 2.5;

/// About what it would take each shift to visit every place between them.
#[derive(Clone, Copy, Default)]
pub struct WholeTour {
    length: f64,
    minutes: f64,
    has_few_places: bool,
}

impl WholeTour {
    /// A tour through n points spread over an area A is about √(nA) long.
    pub fn of(project: &Project) -> Self {
        let network = &project.network;
        let Some([low, high]) = Point::bounds(network.places.values().map(|place| place.at)) else {
            return Self { length: 250.0, minutes: 250.0, has_few_places: false };
        };
        let middle = low.toward(high, 0.5).y;
        let width = network.space.distance(Point::new(low.x, middle), Point::new(high.x, middle));
        let height = network.space.distance(low, Point::new(low.x, high.y));
        let count = network.places.len() as f64;

        let has_few_places = count < 15.0;
        let generosity = if has_few_places { GENEROSITY } else { 1.0 };
        let length = generosity * (0.7 * (count * width * height).sqrt() + 2.0 * width.max(height));
        let minutes = project.rules.driving_time(length) + count * project.rules.stop_minutes;
        let most = units::MAX_AMOUNT / 100.0;
        let shifts = project.shifts().len().max(1) as f64;
        Self {
            length: (length / shifts).min(most),
            minutes: (minutes / shifts).min(most),
            has_few_places,
        }
    }

    /// One to start from.
    pub fn fair_budget(self, measure: Measure) -> f64 {
        match measure {
            Measure::Distance => units::nice(self.length * 0.5).max(1.0),
            Measure::Time => (units::nice(self.minutes * 0.5 / 60.0) * 60.0).clamp(60.0, 480.0),
        }
    }

    /// A first budget for few places is beyond their whole tour, where all budgets give the same.
    /// Their sweep starts near nothing instead.
    pub fn sweep_range(self, budget: f64, measure: Measure) -> BudgetRange {
        let around = range_around(budget, measure);
        let whole = if measure == Measure::Time { self.minutes } else { self.length } / GENEROSITY;
        if !self.has_few_places || whole == 0.0 || budget < whole / 2.0 {
            return around;
        }
        let unit = measure.per_shown_unit();
        let step = units::nice(whole * 0.16 / unit).max(0.01) * unit;
        BudgetRange { from: units::tidy(step), to: units::tidy(11.0 * step), step }
    }

    /// Where the budget's slider ends.
    pub fn ample_budget(self, measure: Measure) -> f64 {
        match measure {
            Measure::Distance => units::nice(self.length * 1.3).max(1.0),
            Measure::Time => units::nice(self.minutes / 60.0).max(12.0) * 60.0,
        }
    }
}

/// Eleven round budgets around this one.
fn range_around(budget: f64, measure: Measure) -> BudgetRange {
    let unit = measure.per_shown_unit();
    let step = (units::nice(budget / unit / 10.0).max(0.01) * unit).min(units::MAX_AMOUNT / 20.0);
    let first = ((budget / step).round() - 5.0).clamp(1.0, 10.0);
    BudgetRange { from: units::tidy(first * step), to: units::tidy((first + 10.0) * step), step }
}
