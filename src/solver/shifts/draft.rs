//! A plan under change, which can go back to how it was.

use super::Node;
use super::instance::Instance;
use super::route::{Gap, Route};

pub struct Draft<'a> {
    pub instance: &'a Instance,
    pub routes: Vec<Route>,
    /// The shift that visits each site.
    pub shift_of: Vec<Option<u16>>,
    /// The shifts that have changed since the last [`Self::keep`].
    pub touched: Vec<usize>,
    /// How those were.
    pub before: Vec<Route>,
}

/// A feasible plan.
#[derive(Clone)]
pub struct Found {
    /// For each shift.
    pub visits: Vec<Vec<Node>>,
    pub score: Score,
}

/// More is better, field by field.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd, Default)]
pub struct Score {
    pub musts: usize,
    pub profit: f64,
    /// The time and the load, negated.
    minutes_saved: f64,
    load_saved: f64,
}

impl<'a> Draft<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let mut shift_of = vec![None; instance.sites.len()];
        let mut routes = Vec::with_capacity(instance.shifts.len());
        let mut before = Vec::with_capacity(instance.shifts.len());
        for shift in 0..instance.shifts.len() {
            let kind = instance.kind(shift);
            for pin in &kind.pins {
                shift_of[pin.site] = Some(shift as u16);
            }
            routes.push(Route::new(instance, kind, &[]));
            before.push(Route::default());
        }
        Self { instance, routes, shift_of, touched: Vec::new(), before }
    }

    /// To be called before a route changes.
    pub fn touch(&mut self, shift: usize) {
        if !self.touched.contains(&shift) {
            self.touched.push(shift);
            self.before[shift].copy(&self.routes[shift]);
        }
    }

    pub fn keep(&mut self) {
        self.touched.clear();
    }

    pub fn undo(&mut self) {
        for &shift in &self.touched {
            for &site in self.routes[shift].visits() {
                self.shift_of[site] = None;
            }
        }
        for shift in self.touched.drain(..) {
            std::mem::swap(&mut self.routes[shift], &mut self.before[shift]);
            for &site in self.routes[shift].visits() {
                self.shift_of[site] = Some(shift as u16);
            }
        }
    }

    pub fn is_changed(&self, shift: usize) -> bool {
        self.routes[shift].nodes != self.before[shift].nodes
    }

    pub fn refresh(&mut self, shift: usize) {
        self.routes[shift].refresh(self.instance, self.instance.kind(shift));
    }

    pub fn insert(&mut self, shift: usize, site: Node, gap: Gap) {
        self.touch(shift);
        self.routes[shift].insert(self.instance, self.instance.kind(shift), site, gap);
        self.shift_of[site] = Some(shift as u16);
    }

    /// Takes out the visits that are chosen, by their index among the nodes. Pinned ones stay.
    pub fn remove(&mut self, shift: usize, mut is_chosen: impl FnMut(usize, Node) -> bool) {
        self.touch(shift);
        let kind = self.instance.kind(shift);
        let nodes = &mut self.routes[shift].nodes;
        let mut index = 0;
        let last = nodes.len() - 1;
        nodes.retain(|&node| {
            let goes = index > 0 && index < last && !kind.is_pinned(node) && is_chosen(index, node);
            if goes {
                self.shift_of[node] = None;
            }
            index += 1;
            !goes
        });
        self.refresh(shift);
    }

    /// Gives the shift those of these visits that it can make. Other shifts lose them.
    pub fn assign(&mut self, shift: usize, visits: &[Node]) {
        let kind = self.instance.kind(shift);
        self.remove(shift, |_, _| true);
        let is_allowed = |site: &Node| !kind.clock.starts[*site].is_shut();
        let visits: Vec<Node> = visits.iter().copied().filter(is_allowed).collect();
        for &site in &visits {
            if let Some(other) = self.shift_of[site] {
                self.remove(other.into(), |_, own| visits.contains(&own));
            }
        }
        let route = &mut self.routes[shift];
        route.nodes.splice(1..1, visits);
        route.mend(self.instance, kind);
        for &site in route.visits() {
            self.shift_of[site] = Some(shift as u16);
        }
    }

    pub fn index_of(&self, shift: usize, site: Node) -> usize {
        self.routes[shift].nodes.iter().position(|&node| node == site).unwrap_or(0)
    }

    pub fn is_feasible(&self) -> bool {
        self.routes.iter().all(|route| route.sums.is_feasible())
    }

    pub fn visits(&self) -> Vec<Vec<Node>> {
        self.routes.iter().map(|route| route.visits().to_vec()).collect()
    }

    /// Replaces `best`, if this is feasible and better.
    pub fn offer(&self, best: &mut Option<Found>) {
        let mut score = Score::default();
        for route in &self.routes {
            score.musts += route.sums.musts;
            score.profit += route.sums.profit;
        }
        // With no time counted yet, the score is at its highest.
        if !self.is_feasible() || best.as_ref().is_some_and(|best| best.score >= score) {
            return;
        }
        for (shift, route) in self.routes.iter().enumerate() {
            score.minutes_saved -= route.minutes(self.instance, self.instance.kind(shift));
            score.load_saved -= route.sums.load;
        }
        score.minutes_saved = (score.minutes_saved * 1e6).round();
        if best.as_ref().is_none_or(|best| score > best.score) {
            *best = Some(Found { visits: self.visits(), score });
        }
    }
}
