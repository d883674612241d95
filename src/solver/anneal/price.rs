//! The budget as a price on length, which lets a tour pass it on the way to a better one.

/// The price of a tick is `rate` at the budget. It falls to half that below the budget and rises
/// to twice that above, over `width`.
#[derive(Debug, Clone, Copy)]
pub struct Price {
    pub rate: f64,
    pub width: f64,
}

impl Price {
    /// The charge for a tour that is `excess` over the budget; negative below it.
    #[inline(always)]
    pub fn charge(self, excess: i64) -> f64 {
        let excess = excess as f64;
        let curved = self.curved(excess);
        self.rate * (excess + curved * (excess - 0.5 * curved) / self.width)
    }

    /// The price of one more tick. No change of length is charged less than at this rate.
    #[inline(always)]
    pub fn marginal(self, excess: i64) -> f64 {
        self.rate * (1.0 + self.curved(excess as f64) / self.width)
    }

    #[inline(always)]
    fn curved(self, excess: f64) -> f64 {
        let floor = -0.5 * self.width;
        if excess < floor {
            floor
        } else if excess > self.width {
            self.width
        } else {
            excess
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_charge_is_the_area_under_the_marginal_price() {
        let price = Price { rate: 2.0, width: 10.0 };
        assert_eq!([-99, 0, 5, 99].map(|excess| price.marginal(excess)), [1.0, 2.0, 3.0, 4.0]);
        assert_eq!([-7, 0, 10, 12].map(|excess| price.charge(excess)), [-9.5, 0.0, 30.0, 38.0]);
    }
}
