//! The second half of a step: puts in visits where they pay, and drops those that do not.

use rand::{Rng as _, RngExt};

use super::clock::greater;
use super::prices::Prices;
use super::route::Gap;
use super::walker::Walker;
use super::{Node, below};

/// The shares of the steps that take load for nearly free, that take excess for cheaper than it is,
/// and that visit their seed whatever it costs.
const FREE_LOAD_SHARE: f64 = 0.2;
const CHEAP_EXCESS_SHARE: f64 = 0.15;
const FORCED_SHARE: f64 = 0.07;
/// How many sites are tried: near the seed, near each visit that was taken out, and from anywhere.
const NEAR_THE_SEED: usize = 22;
const NEAR_A_VISIT: usize = 7;
const FROM_ANYWHERE: usize = 4;

/// What goes in first. Each has noise.
#[derive(Clone, Copy)]
enum Order {
    Any,
    Profit,
    ProfitForItsStop,
    Visited,
    NearTheSeed,
}

/// Each as often as it is drawn.
const ORDERS: [Order; 12] = {
    use Order::*;
    [
        Any,
        Profit,
        Profit,
        Profit,
        ProfitForItsStop,
        ProfitForItsStop,
        ProfitForItsStop,
        ProfitForItsStop,
        Visited,
        NearTheSeed,
        NearTheSeed,
        NearTheSeed,
    ]
};

/// A site that waits to be put in.
#[derive(Clone, Copy)]
pub struct Candidate {
    site: Node,
    /// The highest goes first.
    rank: f64,
    was_visited: bool,
    /// The others are tried only in the tours that this step has taken apart.
    goes_anywhere: bool,
}

#[derive(Clone, Copy)]
struct Insertion {
    shift: usize,
    gap: Gap,
}

impl Walker<'_> {
    pub fn recreate(&mut self, seed: Node) {
        self.gather(seed);
        let mut prices = self.prices;
        if self.rng.random_bool(FREE_LOAD_SHARE) {
            prices.load *= 0.01;
        }
        if self.rng.random_bool(CHEAP_EXCESS_SHARE) {
            prices.excess *= self.rng.random::<f64>();
        }
        self.rank(seed, &prices);
        // The first visit to a far group never pays by itself, and nor does a shortcut without
        // profit.
        if self.draft.instance.sites[seed].profit == 0.0 || self.rng.random_bool(FORCED_SHARE) {
            self.force(seed, &prices);
        }
        self.insert_candidates(&prices);
        for index in 0..self.draft.touched.len() {
            self.trim(self.draft.touched[index]);
        }
    }

    fn force(&mut self, site: Node, prices: &Prices) {
        if self.draft.shift_of[site].is_none()
            && let Some(best) = self.best_insertion(site, f64::MAX / 4.0, false, prices)
        {
            self.draft.insert(best.shift, site, best.gap);
        }
    }

    /// Tries every site that is left out, in every shift.
    pub fn fill(&mut self, prices: &Prices) {
        self.candidates.clear();
        for site in 0..self.draft.shift_of.len() {
            if self.draft.shift_of[site].is_none() {
                let rank = prices.worth(self.draft.instance, site) * self.rng.random::<f64>();
                self.candidates.push(Candidate {
                    site,
                    rank,
                    was_visited: false,
                    goes_anywhere: true,
                });
            }
        }
        let usual = std::mem::replace(&mut self.blink_share, 0.0);
        self.insert_candidates(prices);
        self.blink_share = usual;
    }

    /// What was taken out, what is left out near that, and some from anywhere.
    fn gather(&mut self, seed: Node) {
        let instance = self.draft.instance;
        self.candidates.clear();
        self.step += 1;
        for index in 0..self.loose.len() {
            self.consider(self.loose[index], true);
        }
        for &site in instance.neighbours[seed].iter().take(NEAR_THE_SEED) {
            self.consider(site, false);
        }
        while let Some(removed) = self.loose.pop() {
            for &site in instance.neighbours[removed].iter().take(NEAR_A_VISIT) {
                self.consider(site, false);
            }
        }
        for _ in 0..FROM_ANYWHERE {
            let site = self.draw_promising();
            self.consider(site, false);
        }
        // A tour elsewhere may have room, or be the only one that may visit it.
        for _ in 0..2 {
            let index = below(&mut self.rng, self.candidates.len().max(1));
            if let Some(candidate) = self.candidates.get_mut(index) {
                candidate.goes_anywhere = true;
            }
        }
    }

    /// Of three sites drawn at random, the left-out one that has found room most often, if any.
    fn draw_promising(&mut self) -> Node {
        let count = self.draft.instance.sites.len();
        let is_left_out = |site: Node| self.draft.shift_of[site].is_none();
        let mut site = below(&mut self.rng, count);
        for _ in 0..2 {
            let other = below(&mut self.rng, count);
            if !is_left_out(site) || is_left_out(other) && self.promise[other] > self.promise[site]
            {
                site = other;
            }
        }
        site
    }

    fn consider(&mut self, site: Node, was_visited: bool) {
        if self.draft.shift_of[site].is_none() && self.considered[site] != self.step {
            self.considered[site] = self.step;
            self.candidates.push(Candidate {
                site,
                rank: 0.0,
                was_visited,
                goes_anywhere: was_visited,
            });
        }
    }

    fn rank(&mut self, seed: Node, prices: &Prices) {
        let instance = self.draft.instance;
        let order = ORDERS[below(&mut self.rng, ORDERS.len())];
        for Candidate { site, rank, was_visited, .. } in &mut self.candidates {
            let worth = prices.worth(instance, *site);
            let noise = self.rng.random::<f64>();
            *rank = match order {
                Order::Any => noise * if instance.sites[*site].is_must { prices.must } else { 1.0 },
                Order::Profit => worth * (0.3 + noise),
                Order::ProfitForItsStop => {
                    worth * (2.0 + noise) / (instance.stop_load(*site) + self.unit.load)
                }
                Order::Visited => worth * noise * if *was_visited { 4.0 } else { 1.0 },
                Order::NearTheSeed => {
                    worth * (1.0 + noise) / (instance.loads().get(seed, *site) + self.unit.load)
                }
            };
        }
    }

    fn insert_candidates(&mut self, prices: &Prices) {
        self.candidates.sort_unstable_by(|a, b| b.rank.total_cmp(&a.rank));
        for index in 0..self.candidates.len() {
            let Candidate { site, goes_anywhere, .. } = self.candidates[index];
            let worth = prices.worth(self.draft.instance, site);
            if self.draft.shift_of[site].is_none() {
                let best = self.best_insertion(site, worth, goes_anywhere, prices);
                self.promise[site] =
                    0.95 * self.promise[site] + if best.is_some() { 1.0 } else { 0.0 };
                if let Some(best) = best {
                    self.draft.insert(best.shift, site, best.gap);
                }
            }
        }
    }

    /// The cheapest, if it costs less than `most`.
    fn best_insertion(
        &mut self,
        site: Node,
        mut most: f64,
        in_any_shift: bool,
        prices: &Prices,
    ) -> Option<Insertion> {
        let draft = &self.draft;
        let count = if in_any_shift { draft.routes.len() } else { draft.touched.len() };
        let mut best = None;
        // Out of 2¹⁶, to be held against the top 16 bits of a draw.
        let blinks = (self.blink_share * 65536.0) as u64;
        for index in 0..count {
            let shift = if in_any_shift { index } else { draft.touched[index] };
            let route = &draft.routes[shift];
            let kind = draft.instance.kind(shift);
            let room = greater(kind.max_load - route.sums.load, 0.0);
            let mut limit = prices.affordable(most, room);
            if route.sums.is_broken || route.sums.misplaced > 0 {
                limit = f64::INFINITY;
            }
            let blink = || self.rng.next_u64() >> 48 < blinks;
            if let Some(gap) = route.best_gap(draft.instance, kind, site, limit, blink) {
                most = prices.cost(gap.load, room);
                best = Some(Insertion { shift, gap });
            }
        }
        best
    }

    /// While the tour is over its limit, drops the visit that pays worst, if it does not pay.
    pub fn trim(&mut self, shift: usize) {
        let instance = self.draft.instance;
        while self.draft.routes[shift].sums.excess > 0.0 {
            let route = &self.draft.routes[shift];
            let mut worst = None;
            let mut most_saved = 0.0;
            for index in 1..route.nodes.len() - 1 {
                let site = route.nodes[index];
                let shortcut = instance.loads().get(route.nodes[index - 1], route.nodes[index + 1]);
                let load =
                    route.legs[index - 1] + route.legs[index] - shortcut + instance.stop_load(site);
                let saved =
                    self.prices.load * load + self.prices.excess * load.min(route.sums.excess);
                let worth = self.prices.worth(instance, site);
                if saved > worth
                    && saved > most_saved * worth
                    && !instance.kind(shift).is_pinned(site)
                {
                    most_saved = saved / worth;
                    worst = Some(index);
                }
            }
            let Some(worst) = worst else { return };
            self.draft.remove(shift, |index, _| index == worst);
        }
    }
}
