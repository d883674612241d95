//! Best and mean profit by generation, in bounded space.

use crate::model::{Convergence, units};

const MAX_POINTS: usize = 256;

/// Keeps every generation at first, then every second, every fourth… and always the latest.
#[derive(Default)]
pub struct Trace {
    pub points: Convergence,
    halvings: u32,
}

impl Trace {
    pub fn record(&mut self, generation: u32, best: f64, mean: f64) {
        if self.points.len() == MAX_POINTS {
            self.halvings += 1;
            self.points.retain(|point| point.0.trailing_zeros() >= self.halvings);
        }
        self.points.pop_if(|last| last.0.trailing_zeros() < self.halvings);
        self.points.push((generation, best, units::round(mean, if mean < 10.0 { 4 } else { 2 })));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_run_is_thinned_evenly_and_keeps_its_ends() {
        let mut trace = Trace::default();
        (0..=1001).for_each(|generation| trace.record(generation, 1.0, 1.0));
        let kept: Vec<u32> = trace.points.iter().map(|point| point.0).collect();
        assert_eq!(kept, (0..=1000).step_by(4).chain([1001]).collect::<Vec<_>>());
    }
}
