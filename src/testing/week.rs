//! Tiny plans under all rules mixed, and their optimum by trying everything, minute by minute.
//! Every figure is a whole number, and the rules are kept here apart from the project that says them.

use std::sync::Arc;

use chrono::NaiveDate;
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus;

use super::{matrix_project, project, rng};
use crate::model::weekdays::SHORT_NAMES;
use crate::model::{
    Appointment, Break, Budget, End, Measure, Metric, NodeId, Project, ShiftRow, VisitRule,
    Visited, units,
};

const NO_WAY: u32 = 1_000_000;

pub struct Week {
    pub project: Project,
    pub budget: Budget,
    km: Vec<Vec<u32>>,
    minutes: Vec<Vec<u32>>,
    customers: Vec<Customer>,
    days: Vec<Day>,
}

#[derive(Default)]
struct Customer {
    profit: u32,
    stay: u32,
    is_must: bool,
    is_visited: bool,
    /// For each day, the periods that a visit has to lie within.
    open: Vec<Vec<[u32; 2]>>,
}

struct Day {
    start: usize,
    end: Option<usize>,
    departure: u32,
    until: u32,
    max_km: u32,
    rest: Option<Break>,
}

/// More is better.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Best {
    pub profit: u32,
    pub minutes: std::cmp::Reverse<u32>,
}

type Random = Xoshiro256PlusPlus;

fn date(day: usize) -> Option<NaiveDate> {
    NaiveDate::from_ymd_opt(2027, 1, 11 + day as u32)
}

impl Week {
    pub fn random(seed: u64) -> Self {
        let rng = &mut rng(seed);
        let count = rng.random_range(2..=7);
        let mut week =
            if rng.random() { Self::on_roads(rng, count) } else { Self::on_a_matrix(rng, count) };
        if rng.random() {
            week.budget = Measure::Time.of(f64::from(rng.random_range(20..200)));
        }
        for _ in 0..rng.random_range(1..=3) {
            week.add_day(rng, count);
        }
        for place in 0..count {
            week.add_customer(rng, place);
        }
        week
    }

    fn new(project: Project, km: Vec<Vec<u32>>, minutes: Vec<Vec<u32>>, budget: u32) -> Self {
        Self {
            project,
            budget: Measure::Distance.of(budget.into()),
            km,
            minutes,
            customers: Vec::new(),
            days: Vec::new(),
        }
    }

    /// At 60 km/h, so that the shortest way is also the quickest.
    fn on_roads(rng: &mut Random, count: usize) -> Self {
        let mut km = vec![vec![NO_WAY; count]; count];
        let mut roads = Vec::new();
        for _ in 0..2 * count {
            let (from, to, length) =
                (rng.random_range(0..count), rng.random_range(0..count), rng.random_range(0..25));
            roads.push((from as u64 + 1, to as u64 + 1, f64::from(length)));
            km[from][to] = km[from][to].min(length);
            km[to][from] = km[from][to];
        }
        for via in 0..count {
            for from in 0..count {
                for to in 0..count {
                    km[from][to] = km[from][to].min(km[from][via] + km[via][to]);
                }
            }
        }
        Self::new(project(&vec![0.0; count], &roads), km.clone(), km, rng.random_range(10..120))
    }

    /// Times and lengths have nothing to do with each other, and detours can be shortcuts.
    fn on_a_matrix(rng: &mut Random, count: usize) -> Self {
        let mut table = || -> Vec<Vec<u32>> {
            (0..count)
                .map(|from| {
                    (0..count)
                        .map(|to| if from == to { 0 } else { rng.random_range(0..30) })
                        .collect()
                })
                .collect()
        };
        let (km, minutes) = (table(), table());
        let floats = |table: &[Vec<u32>]| {
            table.iter().map(|row| row.iter().map(|&it| f64::from(it)).collect()).collect()
        };
        let mut project = matrix_project(&vec![0.0; count], floats(&km));
        if let Some(Metric::Matrix(matrix)) = &mut project.network.direct {
            Arc::make_mut(matrix).minutes = floats(&minutes);
        }
        Self::new(project, km, minutes, rng.random_range(10..120))
    }

    fn add_day(&mut self, rng: &mut Random, places: usize) {
        let departure = rng.random_range(480..500);
        let from = rng.random_range(490..540);
        let day = Day {
            start: if rng.random_bool(0.8) { 0 } else { rng.random_range(0..places) },
            end: [Some(0), Some(0), Some(0), None, Some(rng.random_range(0..places))]
                [rng.random_range(0..5)],
            departure,
            until: if rng.random() { departure + rng.random_range(30..150) } else { NO_WAY },
            max_km: if rng.random_bool(0.3) { rng.random_range(20..80) } else { NO_WAY },
            rest: rng.random::<bool>().then(|| Break {
                minutes: rng.random_range(5..25),
                from,
                to: from + rng.random_range(10..25),
            }),
        };
        let limit = |limit: u32| (limit < NO_WAY).then_some(f64::from(limit));
        self.project.own_shifts.push(ShiftRow {
            name: format!("S{}", self.days.len()),
            date: date(self.days.len()),
            departure: Some(departure as u16),
            until: limit(day.until),
            max_km: limit(day.max_km),
            start: Some(NodeId(day.start as u64 + 1)),
            end: Some(day.end.map_or(End::Anywhere, |end| End::Place(NodeId(end as u64 + 1)))),
            rest: day.rest,
        });
        self.days.push(day);
    }

    fn add_customer(&mut self, rng: &mut Random, index: usize) {
        let place = &mut self.project.network.places[&NodeId(index as u64 + 1)];
        let mut own = Customer {
            profit: rng.random_range(0..9),
            stay: rng.random_range(0..15),
            ..Customer::default()
        };
        own.open = vec![vec![[0, NO_WAY]]; self.days.len()];
        if rng.random_bool(0.6) {
            let mut rules = vec!["Su 03:00-04:00".to_owned()];
            for (day, open) in own.open.iter_mut().enumerate() {
                let mut time = rng.random_range(460..520);
                open.clear();
                for _ in 0..rng.random_range(0..=3) {
                    let close = time + rng.random_range(5..45);
                    open.push([time, close]);
                    time = close + rng.random_range(1..30);
                }
                let periods: Vec<String> = open
                    .iter()
                    .map(|period| period.map(|it| units::clock(it.into())).join("-"))
                    .collect();
                rules.extend(
                    (!periods.is_empty())
                        .then(|| format!("{} {}", SHORT_NAMES[day], periods.join(","))),
                );
            }
            place.hours = Some(rules.join("; ").into());
        }
        if rng.random_bool(0.07) {
            let (minutes, day) =
                (rng.random_range(505..540), rng.random_range(0..=self.days.len()));
            let is_dated = day < self.days.len();
            place.appointment =
                Some(Appointment { date: date(day).filter(|_| is_dated), minutes: minutes as u16 });
            for (other, open) in own.open.iter_mut().enumerate() {
                *open = if is_dated && other != day {
                    Vec::new()
                } else {
                    vec![[minutes, minutes + own.stay]]
                };
            }
            own.is_must = true;
        } else if rng.random_bool(0.08) {
            place.visit = VisitRule::Must;
            own.is_must = true;
        }
        if rng.random_bool(0.15) {
            let day = rng.random_range(0..self.days.len());
            place.shift = Some(format!("S{day}"));
            for other in (0..self.days.len()).filter(|&other| other != day) {
                own.open[other].clear();
            }
        }
        place.profit = own.profit.into();
        place.stop_minutes = Some(own.stay.into());
        if rng.random_bool(0.08) {
            place.visited = Some(Visited::Yes);
            own = Customer { is_visited: true, ..Customer::default() };
        }
        self.customers.push(own);
    }

    /// `None` where no plan keeps the rules.
    pub fn best(&self) -> Option<Best> {
        let ends = self
            .days
            .iter()
            .flat_map(|day| day.end.into_iter().chain([day.start]))
            .fold(0, |set, end| set | 1 << end);
        let mut least = vec![None; 1 << self.customers.len()];
        least[ends] = Some(0);
        for day in 0..self.days.len() {
            let mut tours = vec![None; least.len()];
            self.extend(day, &mut Vec::new(), ends, &mut tours);
            let mut next: Vec<Option<u32>> = vec![None; least.len()];
            for (before, own) in
                (0..least.len()).flat_map(|before| (0..tours.len()).map(move |own| (before, own)))
            {
                if let (Some(so_far), Some(minutes), true) =
                    (least[before], tours[own], before & own == ends)
                {
                    keep_least(&mut next[before | own], so_far + minutes);
                }
            }
            least = next;
        }
        let rate = |(set, minutes): (usize, Option<u32>)| {
            let mut profit = 0;
            for (index, customer) in self.customers.iter().enumerate() {
                if set >> index & 1 == 1 {
                    profit += customer.profit;
                } else if customer.is_must {
                    return None;
                }
            }
            Some(Best { profit, minutes: std::cmp::Reverse(minutes?) })
        };
        least.into_iter().enumerate().filter_map(rate).max()
    }

    fn extend(&self, day: usize, order: &mut Vec<usize>, set: usize, tours: &mut [Option<u32>]) {
        let breaks =
            self.days[day].rest.into_iter().flat_map(|rest| u32::from(rest.from)..=rest.to.into());
        for break_start in [None].into_iter().chain(breaks.map(Some)) {
            if let Some(minutes) = self.drive(day, order, break_start) {
                keep_least(&mut tours[set], minutes);
            }
        }
        for next in (0..self.customers.len()).filter(|&next| set >> next & 1 == 0) {
            if !self.customers[next].is_visited && !self.customers[next].open[day].is_empty() {
                order.push(next);
                self.extend(day, order, set | 1 << next, tours);
                order.pop();
            }
        }
    }

    /// The tour's minutes, if it keeps every rule with its break starting then.
    fn drive(&self, number: usize, order: &[usize], break_start: Option<u32>) -> Option<u32> {
        let day = &self.days[number];
        let rest = break_start
            .zip(day.rest)
            .map_or(0..0, |(start, rest)| start..start + u32::from(rest.minutes));
        let (mut at, mut now, mut km) = (day.start, day.departure, 0);
        for (index, to) in order.iter().copied().chain(day.end).enumerate() {
            km += if at == to { 0 } else { self.km[at][to] };
            if km >= NO_WAY {
                return None;
            }
            for _ in 0..if at == to { 0 } else { self.minutes[at][to] } {
                now = if rest.contains(&now) { rest.end } else { now } + 1;
            }
            if index < order.len() {
                let Customer { stay, open, .. } = &self.customers[to];
                let fits = |&start: &u32| {
                    let is_open =
                        open[number].iter().any(|&[from, to]| from <= start && start + stay <= to);
                    is_open && (start + stay <= rest.start || start >= rest.end)
                };
                now = (now..800).find(fits)? + stay;
            }
            at = to;
        }
        match day.rest {
            Some(_) if break_start.is_some_and(|start| start < day.departure) => return None,
            Some(rest) if break_start.is_none() && now > rest.to.into() => return None,
            _ => now = now.max(rest.end),
        }
        let cost = if self.budget.measure == Measure::Time { now - day.departure } else { km };
        (now <= day.until && km <= day.max_km && f64::from(cost) <= self.budget.amount)
            .then_some(now - day.departure)
    }
}

fn keep_least(slot: &mut Option<u32>, minutes: u32) {
    *slot = Some(slot.map_or(minutes, |least| least.min(minutes)));
}
