//! What a plan is worth to the search: its profit, less a price for its load.

use super::Node;
use super::instance::Instance;
use super::route::Sums;

/// All are in units of profit.
#[derive(Debug, Clone, Copy)]
pub struct Prices {
    /// For each unit of load. It makes the shorter of two equal plans the better, which leaves
    /// room.
    pub load: f64,
    /// For each unit over a limit, besides.
    pub excess: f64,
    /// For each minute from departure to finish.
    pub minute: f64,
    /// What a must-visit earns besides its profit: more than all else.
    pub must: f64,
}

impl Prices {
    pub fn worth(&self, instance: &Instance, site: Node) -> f64 {
        let site = &instance.sites[site];
        if site.is_must { site.profit + self.must } else { site.profit }
    }

    pub fn value(&self, sums: &Sums) -> f64 {
        let faults = sums.misplaced + usize::from(sums.is_broken);
        let musts = sums.musts as f64 - 1000.0 * faults as f64;
        sums.profit + musts * self.must - self.load * sums.load - self.excess * sums.excess
    }

    /// Of more load, for a tour that has `room` left.
    pub fn cost(&self, load: f64, room: f64) -> f64 {
        self.load * load + self.excess * super::clock::greater(load - room, 0.0)
    }

    /// The load that costs so much.
    pub fn affordable(&self, cost: f64, room: f64) -> f64 {
        if cost <= self.load * room {
            return cost / self.load;
        }
        room + (cost - self.load * room) / (self.load + self.excess)
    }
}
