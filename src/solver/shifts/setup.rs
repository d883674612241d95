//! Turns a problem, its shifts and a budget into the search's tables.

use std::collections::HashMap;

use super::Node;
use super::clock::{Clock, NOISE, Rest, Window};
use super::instance::{Instance, Kind, NO_WAY, Pin, Site, Table};
use super::route::Route;
use crate::model::{Lock, Measure, Place, Shift, VisitRule};
use crate::routing::{Problem, Way, WayTable};

/// What all runs at one budget share.
pub struct Setup<'a> {
    pub(super) problem: &'a Problem,
    pub(super) shifts: &'a [Shift],
    pub(super) instance: Instance,
    /// The problem's place for each site, rising.
    pub(super) places: Vec<usize>,
    /// The problem's places that are a shift's start or end.
    ends: Vec<usize>,
    /// What those earn.
    pub(super) base_profit: f64,
}

/// Which places a search may visit.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    Musts,
    All,
}

/// The least that it takes to get from a start to each site, and from there to an end.
struct Reach {
    minutes_out: Vec<f64>,
    minutes_back: Vec<f64>,
    length_by_way_of: Vec<f64>,
}

impl<'a> Setup<'a> {
    pub fn new(
        problem: &'a Problem,
        ways: &WayTable,
        shifts: &'a [Shift],
        budget: f64,
        scope: Scope,
    ) -> Self {
        let ends = shifts.iter().flat_map(|shift| &shift.earns);
        let ends: Vec<usize> = ends.filter_map(|&id| problem.index(id)).collect();
        // Where the triangle inequality fails, a place without profit can still be a shortcut.
        // Before a pinned visit, it can fill a position.
        let any_may_help = !problem.travel().is_metric() || has_pins(problem);
        let mut places = Vec::new();
        for (index, place) in problem.project.network.places.values().enumerate() {
            let is_wanted = scope == Scope::All && (problem.profits[index] > 0 || any_may_help);
            let is_allowed = place.visit != VisitRule::Avoid && !shifts[0].is_done_with(place);
            if is_allowed && !ends.contains(&index) && (is_wanted || shifts[0].is_a_must(place)) {
                places.push(index);
            }
        }
        let mut setup = Self {
            problem,
            shifts,
            instance: tables(problem, &shifts[0], ways, &places, &ends),
            places,
            base_profit: ends.iter().map(|&end| problem.profits[end] as f64).sum(),
            ends,
        };
        setup.add_shifts(budget);
        if setup.drop_what_no_shift_reaches() {
            setup.instance = tables(problem, &shifts[0], ways, &setup.places, &setup.ends);
            setup.add_shifts(budget);
        }
        setup.instance.find_neighbours();
        setup
    }

    pub(super) fn is_no_end(&self, place: usize) -> bool {
        !self.ends.contains(&place)
    }

    /// Whether it is not ruled out that the shift visits the place, if that were all it did.
    pub fn may_visit(&self, shift: usize, place: usize) -> bool {
        let site = self.places.binary_search(&place);
        site.is_ok_and(|site| !self.instance.kind(shift).clock.starts[site].is_shut())
    }

    fn drop_what_no_shift_reaches(&mut self) -> bool {
        let count = self.places.len();
        let kinds = &self.instance.kinds;
        let is_reached = |&site: &Node| kinds.iter().any(|kind| !kind.clock.starts[site].is_shut());
        self.places = (0..count).filter(is_reached).map(|site| self.places[site]).collect();
        self.places.len() < count
    }

    fn add_shifts(&mut self, budget: f64) {
        let node = |id| {
            let end = self.ends.iter().position(|&end| Some(self.problem.ids[end]) == id);
            self.places.len() + end.unwrap_or(self.ends.len())
        };
        let mut reaches = HashMap::new();
        let mut kinds = Vec::new();
        let mut shifts = Vec::new();
        for shift in self.shifts {
            let start = node(Some(shift.start));
            let end = node(shift.end);
            let reach = reaches
                .entry((start, end))
                .or_insert_with(|| Reach::new(&self.instance, start, end));
            let left = shift.left_of(self.problem.measure.of(budget));
            let mut kind = self.kind(shift, [start, end], left, reach);
            if shift.is_locked || self.is_overdue(shift, &kind) {
                self.fix(&mut kind, shift);
            }
            let index = kinds.iter().position(|other| *other == kind).unwrap_or(kinds.len());
            if index == kinds.len() {
                kinds.push(kind);
            }
            shifts.push(index);
        }
        self.instance.kinds = kinds;
        self.instance.shifts = shifts;
    }

    /// It is under way, and cannot keep its limits even by going straight to its end.
    fn is_overdue(&self, shift: &Shift, kind: &Kind) -> bool {
        if shift.progress.is_none() {
            return false;
        }
        let without_pins = Kind { pins: Vec::new(), ..kind.clone() };
        !Route::new(&self.instance, &without_pins, &[]).sums.is_feasible()
    }

    fn place(&self, site: Node) -> &Place {
        &self.problem.project.network.places[&self.problem.ids[self.places[site]]]
    }

    /// The sites that are locked to the shift, and that `index_of` gives a position, in that order.
    fn pins(&self, shift: &Shift, index_of: impl Fn(Lock) -> Option<usize>) -> Vec<Pin> {
        let mut pins = Vec::new();
        for site in 0..self.places.len() {
            if let Some(lock) = shift.lock_of(self.place(site))
                && lock.shift() == Some(shift.index)
                && let Some(index) = index_of(lock)
            {
                // Among a route's nodes, the start comes first.
                pins.push(Pin { site, index: index.saturating_add(1) });
            }
        }
        pins.sort_by_key(|pin| pin.index);
        pins
    }

    /// It is driven as the user has it, whatever that takes. One that is overdue only goes home.
    fn fix(&self, kind: &mut Kind, shift: &Shift) {
        kind.max_load = NO_WAY / 4.0;
        kind.max_length = f64::INFINITY;
        kind.clock = Clock {
            finish: f64::INFINITY,
            rest: None,
            starts: vec![Window::SHUT; self.places.len()],
            pauses: Vec::new(),
            binds: false,
            ..kind.clock
        };
        kind.pins = self.pins(shift, |lock| match lock {
            _ if !shift.is_locked => None,
            Lock::Position { index, .. } => Some(index),
            _ => Some(usize::MAX),
        });
        for (index, pin) in (1..).zip(&mut kind.pins) {
            pin.index = index;
            kind.clock.starts[pin.site] = Window { from: 0.0, to: f64::INFINITY };
        }
    }

    fn kind(&self, shift: &Shift, [start, end]: [Node; 2], budget: f64, reach: &Reach) -> Kind {
        let load_is_time = self.instance.load_is_time;
        let mut max_minutes = shift.span().unwrap_or(f64::INFINITY);
        let mut max_length = shift.max_km.unwrap_or(f64::INFINITY);
        let limit = if load_is_time { &mut max_minutes } else { &mut max_length };
        *limit = limit.min(budget).min(NO_WAY / 4.0);
        let max_load = *limit;
        let departure = shift.origin();
        let finish = departure + max_minutes;
        let rest = shift.rest.filter(|rest| f64::from(rest.to) < finish).map(|rest| Rest {
            minutes: rest.minutes.into(),
            starts: Window { from: rest.from.into(), to: rest.to.into() },
        });
        let binds = rest.is_some() || !load_is_time && finish.is_finite();
        let mut clock =
            Clock { departure, finish, rest, starts: Vec::new(), pauses: Vec::new(), binds };
        for site in 0..self.places.len() {
            let stay = self.instance.sites[site].stay;
            // Sums in another order must not rule out what just fits.
            let possible = Window {
                from: departure + reach.minutes_out[site] - NOISE,
                to: finish - reach.minutes_back[site] - stay + NOISE,
            };
            let mut windows = Vec::new();
            if reach.length_by_way_of[site] <= max_length.min(NO_WAY / 2.0) + 2.0 * NOISE {
                windows = start_windows(shift, self.place(site), stay, possible);
            }
            clock.add_site(&windows, possible);
        }
        if clock.pauses.iter().all(Vec::is_empty) {
            clock.pauses.clear();
        }
        let mut pins = self.pins(shift, |lock| {
            if let Lock::Position { index, .. } = lock { Some(index) } else { None }
        });
        pins.retain(|pin| !clock.starts[pin.site].is_shut());
        Kind {
            pins,
            start,
            end,
            max_load,
            max_length: if load_is_time { max_length } else { f64::INFINITY },
            clock,
        }
    }
}

/// When a visit may start, in each open period that has a start among the `possible` ones.
fn start_windows(shift: &Shift, place: &Place, stay: f64, possible: Window) -> Vec<Window> {
    let mut windows = Vec::new();
    for period in shift.open_periods(place, stay) {
        let window = Window { from: period.from, to: period.to - stay };
        if window.from.max(possible.from) <= window.to.min(possible.to) + NOISE {
            windows.push(Window { to: window.to.max(window.from), ..window });
        }
    }
    windows
}

impl Clock {
    /// `possible` are the starts that the shift's limits leave.
    fn add_site(&mut self, windows: &[Window], possible: Window) {
        let pause = |pair: &[Window]| Window { from: pair[0].to, to: pair[1].from };
        self.pauses.push(windows.windows(2).map(pause).collect());
        let (Some(first), Some(last)) = (windows.first(), windows.last()) else {
            return self.starts.push(Window::SHUT);
        };
        self.binds |= first.from > possible.from.max(self.departure) || first.to < possible.to;
        self.starts.push(Window { from: first.from, to: last.to });
    }
}

/// The last node stands for anywhere, and getting there takes nothing.
fn tables(
    problem: &Problem,
    any_shift: &Shift,
    ways: &WayTable,
    places: &[usize],
    ends: &[usize],
) -> Instance {
    let all: Vec<usize> = places.iter().chain(ends).copied().collect();
    let table = |figure: fn(Way) -> f64| {
        Table::new(all.len() + 1, |from, to| match (all.get(from), all.get(to)) {
            (Some(&own), Some(&other)) if own != other => {
                ways.rows[own][other].map_or(NO_WAY, figure)
            }
            _ => 0.0,
        })
    };
    let project = &problem.project;
    let site = |&index: &usize| {
        let place = &project.network.places[&problem.ids[index]];
        Site {
            profit: problem.profits[index] as f64,
            is_must: any_shift.is_a_must(place),
            stay: project.rules.stay(place),
        }
    };
    Instance {
        sites: places.iter().map(site).collect(),
        minutes: table(|way| way.minutes),
        lengths: table(|way| way.length),
        load_is_time: problem.measure == Measure::Time,
        kinds: Vec::new(),
        shifts: Vec::new(),
        neighbours: Vec::new(),
    }
}

impl Reach {
    fn new(instance: &Instance, start: Node, end: Node) -> Self {
        let Instance { minutes, lengths, .. } = instance;
        let count = instance.sites.len();
        let out = least(count, start, |node| lengths.from(node));
        let back = least(count, end, |node| lengths.to(node));
        Self {
            minutes_out: least(count, start, |node| minutes.from(node)),
            minutes_back: least(count, end, |node| minutes.to(node)),
            length_by_way_of: out.iter().zip(back).map(|(out, back)| out + back).collect(),
        }
    }
}

/// Between the source and each site, by way of any others: Dijkstra's search on a complete graph.
fn least<'a>(sites: usize, source: Node, legs: impl Fn(Node) -> &'a [f64]) -> Vec<f64> {
    let mut costs = legs(source)[..sites].to_vec();
    let mut open: Vec<Node> = (0..sites).collect();
    while let Some(nearest) =
        (0..open.len()).min_by(|&a, &b| costs[open[a]].total_cmp(&costs[open[b]]))
    {
        let via = open.swap_remove(nearest);
        let legs = legs(via);
        for &site in &open {
            costs[site] = costs[site].min(costs[via] + legs[site]);
        }
    }
    costs
}

/// Whether some visit needs others before it.
pub fn has_pins(problem: &Problem) -> bool {
    let mut places = problem.project.network.places.values();
    places.any(|place| matches!(place.lock, Some(Lock::Position { index: 1.., .. })))
}
