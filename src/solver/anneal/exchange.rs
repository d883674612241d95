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

impl Walker<'_> {
    /// Makes the best of dropping a stop, replacing it with a neighbour, or adding one beside it.
    pub fn exchange(&mut self, stop: Node) -> bool {
        let (instance, legs) = (self.instance, &self.instance.legs);
        let site = instance.site(stop);
        let Link { side: [next, prev], cost, .. } = *self.path.link(stop);
        let (out, back) = (i64::from(cost[NEXT]), i64::from(cost[PREV]));
        let (rate, removable) = (self.price.marginal(self.excess()), !self.is_locked(stop));
        let freed = out + back + site.service;
        let noise = LEAST_GAIN * (rate * self.price.width + site.profit as f64);
        // What goes in and after which node, and whether the stop goes out.
        let (mut best_gain, mut best) = (noise, (None, false));
        let mut consider = |profit: i64, length: i64, change| {
            if profit as f64 - rate * length as f64 > best_gain
                && self.gain(profit, length) > best_gain
            {
                (best_gain, best) = (self.gain(profit, length), change);
            }
        };
        if removable {
            consider(-site.profit, legs.get(prev, next) - freed, (None, true));
        }
        for &Near { node, cost } in &site.near {
            if self.path.has(node) || self.is_locked(node) {
                continue;
            }
            let other = instance.site(node);
            let (from_prev, to_next) = (legs.get(prev, node), legs.get(node, next));
            let (to_stop, from_stop) = if instance.symmetric {
                (cost.into(), cost.into())
            } else {
                (legs.get(node, stop), legs.get(stop, node))
            };
            if stop != START {
                consider(
                    other.profit,
                    from_prev + other.service + to_stop - back,
                    (Some((node, prev)), false),
                );
            }
            if stop != END {
                consider(
                    other.profit,
                    from_stop + other.service + to_next - out,
                    (Some((node, stop)), false),
                );
            }
            if removable {
                let length = from_prev + other.service + to_next - freed;
                consider(other.profit - site.profit, length, (Some((node, prev)), true));
            }
        }
        let (added, removes) = best;
        if removes {
            self.remove(stop);
        }
        if let Some((node, after)) = added {
            self.insert(node, after);
        }
        removes || added.is_some()
    }

    /// Adds an unvisited node where it costs least, if that pays.
    pub fn admit(&mut self, node: Node) -> bool {
        let profit = self.instance.site(node).profit;
        let noise = LEAST_GAIN * (self.price.rate * self.price.width + profit as f64);
        let gap = if self.is_locked(node) { None } else { self.nearby_gap(node) };
        let gap = gap.filter(|gap| self.gain(profit, gap.detour) > noise);
        gap.inspect(|gap| self.insert(node, gap.after)).is_some()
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
        let best_of = |targets: &[Node], stride: usize| {
            let stops = targets
                .iter()
                .enumerate()
                .step_by(stride)
                .filter(|(_, stop)| self.path.has(**stop));
            stops
                .map(|(index, &after)| (self.gap(node, after), index))
                .fold((at_start, 0), Ord::min)
        };
        let (_, middle) = best_of(&self.targets, stride);
        best_of(
            &self.targets[middle.saturating_sub(stride)..(middle + stride).min(self.targets.len())],
            1,
        )
        .0
    }
}
