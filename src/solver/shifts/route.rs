//! One shift's visits, with the sums and times that judge a change to them.

use std::ops::Range;

use super::Node;
use super::clock::{NOISE, Times, greater, lesser};
use super::instance::{Instance, Kind, Table};

#[derive(Default)]
pub struct Route {
    /// With the start and the end.
    pub nodes: Vec<Node>,
    /// The load of the way from each node to the next.
    pub legs: Vec<f64>,
    /// Only where the clock binds: the earliest times to leave each node, and the latest to be
    /// there.
    leave: Vec<Times>,
    latest: Vec<Times>,
    pub sums: Sums,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Sums {
    pub profit: f64,
    pub musts: usize,
    pub load: f64,
    /// By how much the load is over its limit.
    pub excess: f64,
    /// Only where it has a limit of its own.
    length: f64,
    /// It breaks a rule that has no price. Leaving out a visit can do that, where it was a
    /// shortcut.
    pub is_broken: bool,
    /// How many pinned visits are not in their positions.
    pub misplaced: usize,
}

/// Where a visit could go, and what it adds to the load.
#[derive(Clone, Copy)]
pub struct Gap {
    /// The index of the node before it.
    pub after: usize,
    pub load: f64,
}

impl Sums {
    pub fn is_feasible(&self) -> bool {
        !self.is_broken && self.excess == 0.0 && self.misplaced == 0
    }
}

impl Kind {
    pub fn is_pinned(&self, site: Node) -> bool {
        self.pins.iter().any(|pin| pin.site == site)
    }

    pub fn excess(&self, load: f64) -> f64 {
        greater(load - self.max_load - NOISE, 0.0)
    }
}

impl Route {
    pub fn new(instance: &Instance, kind: &Kind, visits: &[Node]) -> Self {
        let mut route = Self { nodes: vec![kind.start, kind.end], ..Self::default() };
        route.nodes.splice(1..1, visits.iter().copied());
        route.pin(kind);
        route.refresh(instance, kind);
        route
    }

    /// Puts each pinned visit where it belongs, or as near to there as the other visits allow.
    fn pin(&mut self, kind: &Kind) {
        self.nodes.retain(|&node| !kind.is_pinned(node));
        for pin in &kind.pins {
            self.nodes.insert(pin.index.min(self.nodes.len() - 1), pin.site);
        }
    }

    /// The gaps in which a visit pushes no pinned one too far. A pin that is too early has to be
    /// filled up to.
    fn open_gaps(&self, kind: &Kind) -> Range<usize> {
        let mut first = 0;
        for pin in &kind.pins {
            if self.nodes.get(pin.index) != Some(&pin.site) {
                let actual = self.nodes.iter().position(|&node| node == pin.site).unwrap_or(0);
                return first..actual.max(first);
            }
            first = pin.index;
        }
        first..self.legs.len()
    }

    /// Allocates nothing, unlike a derived `clone_from`.
    pub fn copy(&mut self, other: &Self) {
        self.nodes.clone_from(&other.nodes);
        self.legs.clone_from(&other.legs);
        self.leave.clone_from(&other.leave);
        self.latest.clone_from(&other.latest);
        self.sums = other.sums;
    }

    pub fn visits(&self) -> &[Node] {
        &self.nodes[1..self.nodes.len() - 1]
    }

    /// Over all its legs.
    fn total(&self, table: &Table) -> f64 {
        self.nodes.windows(2).map(|leg| table.get(leg[0], leg[1])).sum()
    }

    /// Works everything out from the nodes.
    pub fn refresh(&mut self, instance: &Instance, kind: &Kind) {
        let loads = instance.loads();
        self.legs.clear();
        self.legs.extend(self.nodes.windows(2).map(|leg| loads.get(leg[0], leg[1])));
        let mut sums = Sums { load: self.legs.iter().sum(), ..Sums::default() };
        for &site in self.visits() {
            sums.profit += instance.sites[site].profit;
            sums.musts += usize::from(instance.sites[site].is_must);
            sums.load += instance.stop_load(site);
        }
        sums.excess = kind.excess(sums.load);
        if kind.max_length.is_finite() {
            sums.length = self.total(&instance.lengths);
            sums.is_broken = sums.length > kind.max_length + NOISE;
        }
        sums.misplaced =
            kind.pins.iter().filter(|pin| self.nodes.get(pin.index) != Some(&pin.site)).count();
        self.sums = sums;
        if kind.clock.binds {
            let last = self.nodes.len() - 1;
            for times in [&mut self.leave, &mut self.latest] {
                times.clear();
                times.resize(last + 1, Times::UNKNOWN);
            }
            self.leave[0] = kind.clock.first();
            self.latest[last] = kind.clock.last();
            self.retime(instance, kind, 1, last - 1);
            self.sums.is_broken |= !self.leave[last].is_by(self.latest[last]);
        }
    }

    /// The gap has to be one that [`Self::best_gap`] gave. Sums drift until the next refresh.
    pub fn insert(&mut self, instance: &Instance, kind: &Kind, site: Node, gap: Gap) {
        let index = gap.after + 1;
        let (before, after) = (self.nodes[gap.after], self.nodes[index]);
        self.nodes.insert(index, site);
        if self.sums.is_broken || self.sums.misplaced > 0 || kind.max_length.is_finite() {
            return self.refresh(instance, kind);
        }
        self.legs[gap.after] = instance.loads().get(before, site);
        self.legs.insert(index, instance.loads().get(site, after));
        self.sums.profit += instance.sites[site].profit;
        self.sums.musts += usize::from(instance.sites[site].is_must);
        self.sums.load += gap.load;
        self.sums.excess = kind.excess(self.sums.load);
        if kind.clock.binds {
            self.leave.insert(index, Times::UNKNOWN);
            self.latest.insert(index, Times::UNKNOWN);
            self.retime(instance, kind, index, index);
        }
    }

    /// The earliest times from one index on, and the latest from another back, as far as they
    /// change.
    fn retime(&mut self, instance: &Instance, kind: &Kind, forward_from: usize, back_from: usize) {
        let clock = &kind.clock;
        let last = self.nodes.len() - 1;
        let drive = |index: usize| {
            if instance.load_is_time {
                self.legs[index]
            } else {
                instance.minutes.get(self.nodes[index], self.nodes[index + 1])
            }
        };
        let mut times = self.leave[forward_from - 1];
        for index in forward_from..=last {
            let site = self.nodes[index];
            times = clock.drive(times, drive(index - 1));
            if index < last {
                times = clock.visit(times, site, instance.sites[site].stay);
            }
            if std::mem::replace(&mut self.leave[index], times) == times {
                break;
            }
        }
        times = self.latest[back_from + 1];
        for index in (1..=back_from).rev() {
            let site = self.nodes[index];
            let leave = clock.drive_back(times, drive(index));
            times = clock.visit_back(leave, site, instance.sites[site].stay);
            if std::mem::replace(&mut self.latest[index], times) == times {
                break;
            }
        }
    }

    /// From the departure to the finish, of a route that is not broken.
    pub fn minutes(&self, instance: &Instance, kind: &Kind) -> f64 {
        if let Some(finish) = self.leave.last() {
            let needs_break = finish.owed > kind.clock.last().owed;
            return if needs_break { finish.taken } else { finish.owed } - kind.clock.departure;
        }
        let driving = self.total(&instance.minutes);
        driving + self.visits().iter().map(|&site| instance.sites[site].stay).sum::<f64>()
    }

    /// The gap in which the site adds the least load, if that is under `most`.
    /// `blink` may pass over any that would do.
    pub fn best_gap(
        &self,
        instance: &Instance,
        kind: &Kind,
        site: Node,
        most: f64,
        mut blink: impl FnMut() -> bool,
    ) -> Option<Gap> {
        let window = kind.clock.starts[site];
        if window.is_shut() {
            return None;
        }
        let to = instance.loads().to(site);
        let from = instance.loads().from(site);
        let stop_load = instance.stop_load(site);
        let mut least = most - stop_load;
        let mut best = None;
        let open = self.open_gaps(kind);
        let mut consider = |after: usize, detour: f64| {
            if detour < least
                && open.contains(&after)
                && self.fits(instance, kind, site, after)
                && !blink()
            {
                least = detour;
                best = Some(after);
            }
        };
        let legs = self.nodes.windows(2).zip(&self.legs).enumerate();
        if kind.clock.binds {
            let stay = instance.sites[site].stay;
            let minutes_to = instance.minutes.to(site);
            let minutes_from = instance.minutes.from(site);
            let times = self.leave.iter().zip(&self.latest[1..]);
            for ((after, (ends, leg)), (leave, latest)) in legs.zip(times) {
                // Most gaps are too tight even if there were no break and no pause in its hours.
                let start = greater(leave.earlier() + minutes_to[ends[0]], window.from);
                let last_start = lesser(latest.later() - minutes_from[ends[1]] - stay, window.to);
                if start <= last_start + NOISE {
                    consider(after, to[ends[0]] + from[ends[1]] - leg);
                }
            }
        } else {
            for (after, (ends, leg)) in legs {
                consider(after, to[ends[0]] + from[ends[1]] - leg);
            }
        }
        best.map(|after| Gap { after, load: least + stop_load })
    }

    #[inline]
    fn fits(&self, instance: &Instance, kind: &Kind, site: Node, after: usize) -> bool {
        let (before, next) = (self.nodes[after], self.nodes[after + 1]);
        if kind.clock.binds {
            let clock = &kind.clock;
            let ready = clock.drive(self.leave[after], instance.minutes.to(site)[before]);
            let leave = clock.visit(ready, site, instance.sites[site].stay);
            if !clock.drive(leave, instance.minutes.get(site, next)).is_by(self.latest[after + 1]) {
                return false;
            }
        }
        if kind.max_length.is_finite() {
            let lengths = &instance.lengths;
            let detour =
                lengths.get(before, site) + lengths.get(site, next) - lengths.get(before, next);
            return self.sums.length + detour <= kind.max_length + NOISE;
        }
        true
    }

    /// Leaves out visits, going along, until all the others are in time.
    pub fn mend(&mut self, instance: &Instance, kind: &Kind) {
        self.pin(kind);
        self.refresh(instance, kind);
        if !self.sums.is_broken {
            return;
        }
        let visits = self.visits().to_vec();
        *self = Self::new(instance, kind, &[]);
        for site in visits.into_iter().filter(|&site| !kind.is_pinned(site)) {
            if let Some(after) = self.open_gaps(kind).next_back()
                && self.fits(instance, kind, site, after)
            {
                self.nodes.insert(after + 1, site);
                self.refresh(instance, kind);
            }
        }
    }
}
