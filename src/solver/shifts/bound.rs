//! A bound that holds under every rule: each visit takes at least its stop and half of its two
//! shortest legs, and the shifts have only so much time and length between them.

use super::instance::{Kind, Table};
use super::{Node, Setup};
use crate::routing::Profit;

impl Setup<'_> {
    /// With the profits of the starts and the ends.
    pub fn bound(&self) -> Profit {
        let instance = &self.instance;
        let minutes = |kind: &Kind| kind.clock.finish - kind.clock.departure;
        let length =
            |kind: &Kind| if instance.load_is_time { kind.max_length } else { kind.max_load };
        let by_time = self.knapsack(&instance.minutes, |site| instance.sites[site].stay, minutes);
        let by_length = self.knapsack(&instance.lengths, |_| 0.0, length);
        (self.base_profit + by_time.min(by_length)) as Profit
    }

    /// Takes the best sites for their cost, and a share of the first that does not fit.
    fn knapsack(
        &self,
        table: &Table,
        stop: impl Fn(Node) -> f64,
        limit: impl Fn(&Kind) -> f64,
    ) -> f64 {
        let instance = &self.instance;
        let mut items = Vec::new();
        for (site, own) in instance.sites.iter().enumerate() {
            if own.profit > 0.0 {
                let arriving = self.shortest_leg(site, table.to(site), |kind| kind.start);
                let leaving = self.shortest_leg(site, table.from(site), |kind| kind.end);
                let cost = stop(site) + (arriving + leaving) / 2.0;
                items.push(Item { profit: own.profit, cost });
            }
        }
        items.sort_by(|a, b| (a.cost / a.profit).total_cmp(&(b.cost / b.profit)));
        let limits = (0..instance.shifts.len()).map(|shift| limit(instance.kind(shift)));
        // The margin is far above any rounding.
        let mut room = limits.map(|limit| limit * (1.0 + 1e-9) + 1e-6).sum::<f64>();
        let mut total = 0.0;
        for Item { profit, cost } in items {
            if cost > room {
                return total + (profit * room / cost).floor();
            }
            total += profit;
            room -= cost;
        }
        total
    }

    /// Of the site's `legs`, to or from any other site or a shift's `terminal`.
    fn shortest_leg(&self, site: Node, legs: &[f64], terminal: fn(&Kind) -> Node) -> f64 {
        let others = (0..self.instance.sites.len()).filter(|&other| other != site);
        let terminals = self.instance.kinds.iter().map(terminal);
        others.chain(terminals).map(|other| legs[other]).fold(f64::INFINITY, f64::min)
    }
}

struct Item {
    profit: f64,
    cost: f64,
}
