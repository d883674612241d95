//! Moves that change which places are visited: add, drop and replace.

use super::instance::Near;
use super::path::{Link, NEXT, PREV};
use super::{END, Node, START, Walker};

/// A gain has to beat the noise of the arithmetic, or two moves could undo each other for ever.
const LEAST_GAIN: f64 = 1e-9;

/// Where a node would go, and the length that it would add there.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Gap {
    pub detour: i64,
    pub after: Node,
}

/// A change at one stop.
#[derive(Clone, Copy)]
enum Exchange {
    Drop,
    AddBefore(Node),
    AddAfter(Node),
    ReplaceWith(Node),
}

impl Walker<'_> {
    /// Makes the best of dropping a stop, replacing it with a neighbour, or adding one beside it.
    pub fn exchange(&mut self, stop: Node) -> bool {
        let Some(exchange) = self.best_exchange(stop) else { return false };
        let prev = self.path.prev(stop);
        match exchange {
            Exchange::Drop => self.remove(stop),
            Exchange::AddBefore(node) => self.insert(node, prev),
            Exchange::AddAfter(node) => self.insert(node, stop),
            Exchange::ReplaceWith(node) => {
                self.remove(stop);
                self.insert(node, prev);
            }
        }
        true
    }

    /// `None` where none of them gains.
    #[inline(always)]
    fn best_exchange(&self, stop: Node) -> Option<Exchange> {
        let instance = self.instance;
        let legs = &instance.legs;
        let site = instance.site(stop);
        let Link { side: [next, prev], cost, .. } = *self.path.link(stop);
        let leaving = i64::from(cost[NEXT]);
        let arriving = i64::from(cost[PREV]);
        let freed = leaving + arriving + site.service;
        let is_removable = !self.is_locked(stop);
        let rate = self.price.marginal(self.excess());

        let mut best = None;
        let mut best_gain = LEAST_GAIN * (rate * self.price.width + site.profit as f64);
        let mut consider = |profit: i64, length: i64, exchange: Exchange| {
            // The marginal price is quicker than the true one, and never charges more.
            if profit as f64 - rate * length as f64 > best_gain {
                let gain = self.gain(profit, length);
                if gain > best_gain {
                    best_gain = gain;
                    best = Some(exchange);
                }
            }
        };
        if is_removable {
            consider(-site.profit, legs.get(prev, next) - freed, Exchange::Drop);
        }
        for &Near { node, cost } in &site.near {
            if self.path.has(node) || self.is_locked(node) {
                continue;
            }
            let other = instance.site(node);
            let from_prev = legs.get(prev, node);
            let to_next = legs.get(node, next);
            let (to_stop, from_stop) = if instance.symmetric {
                (cost.into(), cost.into())
            } else {
                (legs.get(node, stop), legs.get(stop, node))
            };
            if stop != START {
                let length = from_prev + other.service + to_stop - arriving;
                consider(other.profit, length, Exchange::AddBefore(node));
            }
            if stop != END {
                let length = from_stop + other.service + to_next - leaving;
                consider(other.profit, length, Exchange::AddAfter(node));
            }
            if is_removable {
                let length = from_prev + other.service + to_next - freed;
                consider(other.profit - site.profit, length, Exchange::ReplaceWith(node));
            }
        }
        best
    }

    /// Adds an unvisited node where it costs least, if that pays.
    pub fn admit(&mut self, node: Node) -> bool {
        if self.is_locked(node) {
            return false;
        }
        let Some(gap) = self.nearby_gap(node) else { return false };
        let profit = self.instance.site(node).profit;
        let noise = LEAST_GAIN * (self.price.rate * self.price.width + profit as f64);
        let pays = self.gain(profit, gap.detour) > noise;
        if pays {
            self.insert(node, gap.after);
        }
        pays
    }

    #[inline(always)]
    pub fn gap(&self, node: Node, after: Node) -> Gap {
        let legs = &self.instance.legs;
        // Reading both from the node's own row spares the cache.
        let arriving =
            if self.instance.symmetric { legs.get(node, after) } else { legs.get(after, node) };
        let detour = arriving + legs.get(node, self.path.next(after)) - self.path.leg(after);
        Gap { detour: detour + self.instance.site(node).service, after }
    }

    /// The best gap beside one of the node's neighbours.
    pub fn nearby_gap(&self, node: Node) -> Option<Gap> {
        let mut best = Gap { detour: i64::MAX, after: END };
        for near in self.instance.site(node).near.iter().filter(|near| self.path.has(near.node)) {
            for after in [near.node, self.path.prev(near.node)] {
                if after != END {
                    let gap = self.gap(node, after);
                    best = std::hint::select_unpredictable(gap.detour < best.detour, gap, best);
                }
            }
        }
        (best.after != END).then_some(best)
    }

    /// The best gap of the whole tour, or of a long tour's stretch that a sample shows is nearest.
    pub fn any_gap(&self, node: Node) -> Gap {
        const SAMPLES: usize = 64;
        let at_start = self.gap(node, START);
        if self.path.totals.stops <= 3 * SAMPLES || self.targets.len() < SAMPLES {
            return self.path.stops().map(|after| self.gap(node, after)).fold(at_start, Ord::min);
        }
        let stride = self.targets.len() / SAMPLES;
        let mut best = at_start;
        let mut middle = 0;
        for (index, &after) in self.targets.iter().enumerate().step_by(stride) {
            if self.path.has(after) {
                let gap = self.gap(node, after);
                if gap < best {
                    best = gap;
                    middle = index;
                }
            }
        }
        let stretch = middle.saturating_sub(stride)..(middle + stride).min(self.targets.len());
        let stops = self.targets[stretch].iter().filter(|&&after| self.path.has(after));
        stops.map(|&after| self.gap(node, after)).fold(at_start, Ord::min)
    }
}
