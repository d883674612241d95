//! Every feasible tour that the search has held, and the best plan that can be packed from them.

use rustc_hash::FxHashMap;

use super::Node;
use super::instance::Instance;
use super::packing::{Packing, Ranked};
use super::prices::Prices;
use super::route::Route;

/// So many of the best tours set the tolls, and so many are packed from and kept.
const LEADING: usize = 2000;
const KEPT: usize = 5000;
const TOLL_STEPS: usize = 60;

#[derive(Default)]
pub struct Pool {
    tours: Vec<Entry>,
    /// Tours of one kind with the same visits share a key, and only the shortest is kept.
    by_key: FxHashMap<u64, usize>,
    /// What a site is worth to the other tours. Kept from one packing to the next.
    tolls: Vec<f64>,
}

struct Entry {
    key: u64,
    kind: usize,
    visits: Box<[u16]>,
    load: f64,
}

/// SplitMix64's last step.
fn scramble(value: usize) -> u64 {
    let mut bits = (value as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits ^ bits >> 27
}

impl Pool {
    pub fn len(&self) -> usize {
        self.tours.len()
    }

    pub fn add(&mut self, kind: usize, route: &Route) {
        if !route.sums.is_feasible() || route.visits().is_empty() {
            return;
        }
        // A sum, so that the order of the visits does not count.
        let mut key = !scramble(kind);
        for &site in route.visits() {
            key = key.wrapping_add(scramble(site));
        }
        if self.by_key.get(&key).is_none_or(|&old| route.sums.load < self.tours[old].load) {
            let visits = route.visits().iter().map(|&site| site as u16).collect();
            self.put(Entry { key, kind, visits, load: route.sums.load });
        }
    }

    /// Empties the other.
    pub fn take_over(&mut self, other: &mut Self) {
        other.by_key.clear();
        for entry in other.tours.drain(..) {
            self.put(entry);
        }
    }

    fn put(&mut self, entry: Entry) {
        let index = *self.by_key.entry(entry.key).or_insert(self.tours.len());
        if index == self.tours.len() {
            self.tours.push(entry);
        } else if entry.load < self.tours[index].load {
            self.tours[index] = entry;
        }
    }

    /// Visits for each shift that are worth more than `to_beat`, if any are found.
    /// Tours that are of no promise are forgotten.
    pub fn pack(
        &mut self,
        instance: &Instance,
        prices: &Prices,
        to_beat: f64,
    ) -> Option<Vec<Vec<Node>>> {
        let worths: Vec<f64> =
            (0..instance.sites.len()).map(|site| prices.worth(instance, site)).collect();
        let mut counts = vec![0; instance.kinds.len()];
        for &kind in &instance.shifts {
            counts[kind] += 1;
        }
        if self.tolls.is_empty() {
            self.tolls = worths.iter().map(|worth| worth * 0.5).collect();
        }
        // The tolls are fitted on the leading tours alone, which is much quicker.
        let kinds = counts.len();
        let leading = self.ranked(&worths, kinds, LEADING / kinds, 0..self.tours.len());
        let leading: Vec<usize> = leading.iter().flatten().map(|ranked| ranked.tour).collect();
        self.fit_tolls(&worths, &counts, &leading, to_beat);
        let ranked = self.ranked(&worths, kinds, KEPT / kinds, 0..self.tours.len());
        let tours: Vec<&[u16]> = self.tours.iter().map(|entry| &entry.visits[..]).collect();
        let tolls = self.tolls.iter().sum();
        let chosen =
            Packing::new(&instance.shifts, &tours, &worths, tolls, &ranked, to_beat).solve();
        let visits = |tour: &Option<usize>| match tour {
            Some(tour) => self.tours[*tour].visits.iter().map(|&site| site.into()).collect(),
            None => Vec::new(),
        };
        let plan = chosen.map(|chosen| chosen.iter().map(visits).collect());
        self.keep_only(&ranked);
        plan
    }

    /// For each kind, its best tours by their worth after tolls.
    fn ranked(
        &self,
        worths: &[f64],
        kinds: usize,
        most: usize,
        among: impl Iterator<Item = usize>,
    ) -> Vec<Vec<Ranked>> {
        let net: Vec<f64> =
            worths.iter().zip(&self.tolls).map(|(worth, toll)| worth - toll).collect();
        let mut ranked: Vec<Vec<Ranked>> = vec![Vec::new(); kinds];
        for tour in among {
            let entry = &self.tours[tour];
            let net = entry.visits.iter().map(|&site| net[usize::from(site)]).sum();
            ranked[entry.kind].push(Ranked { tour, net });
        }
        let order = |a: &Ranked, b: &Ranked| b.net.total_cmp(&a.net);
        for tours in &mut ranked {
            if tours.len() > most {
                tours.select_nth_unstable_by(most, order);
                tours.truncate(most);
            }
            tours.sort_unstable_by(order);
        }
        ranked
    }

    /// Lagrangian relaxation by subgradients: a site that several of the best tours want gets
    /// dearer.
    fn fit_tolls(&mut self, worths: &[f64], counts: &[usize], among: &[usize], to_beat: f64) {
        let most = counts.iter().copied().max().unwrap_or(0);
        let mut direction = vec![0.0; worths.len()];
        let mut lowest = f64::INFINITY;
        let mut best_tolls = self.tolls.clone();
        let mut pace = 0.45;
        for _ in 0..TOLL_STEPS {
            let mut bound: f64 = self.tolls.iter().sum();
            let mut uses = vec![0.0; worths.len()];
            let by_kind = self.ranked(worths, counts.len(), most, among.iter().copied());
            for (tours, &count) in by_kind.iter().zip(counts) {
                for ranked in tours.iter().take(count).filter(|ranked| ranked.net > 0.0) {
                    bound += ranked.net;
                    for &site in &self.tours[ranked.tour].visits {
                        uses[usize::from(site)] += 1.0;
                    }
                }
            }
            if bound < lowest {
                lowest = bound;
                best_tolls.clone_from(&self.tolls);
            }
            let mut norm = 1e-9;
            for (site, direction) in direction.iter_mut().enumerate() {
                *direction = 0.7 * *direction + 0.3 * (uses[site] - 1.0);
                if *direction < 0.0 && self.tolls[site] == 0.0 {
                    *direction = 0.0;
                }
                norm += *direction * *direction;
            }
            let step = pace * (lowest - to_beat * 0.999).max(0.0) / norm;
            for (site, toll) in self.tolls.iter_mut().enumerate() {
                *toll = (*toll + step * direction[site]).clamp(0.0, worths[site]);
            }
            pace *= 0.95;
        }
        self.tolls = best_tolls;
    }

    fn keep_only(&mut self, ranked: &[Vec<Ranked>]) {
        let mut is_kept = vec![false; self.tours.len()];
        for ranked in ranked.iter().flatten() {
            is_kept[ranked.tour] = true;
        }
        self.by_key.clear();
        for (entry, is_kept) in std::mem::take(&mut self.tours).into_iter().zip(is_kept) {
            if is_kept {
                self.put(entry);
            }
        }
    }
}
