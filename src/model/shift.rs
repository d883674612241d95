//! Shifts: days, colleagues and nights in hotels are all one idea.

use std::collections::HashSet;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::hours::DAY;
use super::weekdays::weekday;
use super::{
    Appointment, Break, Budget, End, Lock, Measure, NodeId, Period, Place, Plan, Progress, Project,
    Rules, Tour, VisitRule, is_default, units,
};

/// One person's one day. Its times are minutes after midnight.
#[derive(Debug, Clone, PartialEq)]
pub struct Shift {
    pub name: String,
    /// What else a place may call it: its day and its vehicle.
    aliases: Vec<String>,
    pub date: Option<NaiveDate>,
    pub departure: Option<u16>,
    pub until: Option<f64>,
    pub max_km: Option<f64>,
    pub start: NodeId,
    /// `None` ends anywhere.
    pub end: Option<NodeId>,
    pub rest: Option<Break>,
    /// Its start and its end, unless an earlier shift has earned their profit.
    pub earns: Vec<NodeId>,
    /// Its place in the plan.
    pub index: usize,
    /// It makes just the visits that are locked to it.
    pub is_locked: bool,
    /// Its start, its departure and its limits are then those of what is left of it.
    pub progress: Option<Progress>,
    plan: Extent,
}

/// Of the whole plan that a shift belongs to.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
struct Extent {
    shifts: usize,
    last_day: Option<NaiveDate>,
}

/// A shift that differs. What it leaves open is as the rules have it.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct ShiftRow {
    pub name: String,
    #[serde(skip_serializing_if = "is_default")]
    pub date: Option<NaiveDate>,
    #[serde(skip_serializing_if = "is_default")]
    pub departure: Option<u16>,
    #[serde(skip_serializing_if = "is_default")]
    pub until: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub max_km: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub start: Option<NodeId>,
    #[serde(skip_serializing_if = "is_default")]
    pub end: Option<End>,
    #[serde(skip_serializing_if = "is_default", rename = "break")]
    pub rest: Option<Break>,
}

impl Shift {
    pub const MAX: usize = 400;

    /// With no clock and no limits.
    pub fn free(start: NodeId, end: Option<NodeId>) -> Self {
        let earns = [start].into_iter().chain(end.filter(|&end| end != start)).collect();
        Self {
            name: String::new(),
            aliases: Vec::new(),
            date: None,
            departure: None,
            until: None,
            max_km: None,
            start,
            end,
            rest: None,
            earns,
            index: 0,
            is_locked: false,
            progress: None,
            plan: Extent::default(),
        }
    }

    /// As the one shift of a plan for that day.
    pub fn on(self, date: Option<NaiveDate>) -> Self {
        Self { date, plan: Extent { shifts: 1, last_day: date }, ..self }
    }

    /// Its name, with its date where the name does not give that.
    pub fn title(&self) -> String {
        let Some(date) = self.date else {
            return if self.aliases.is_empty() { "The tour".into() } else { self.name.clone() };
        };
        let (day, whole) = (date.format("%a").to_string(), date.format("%a %-d %b").to_string());
        match self.name.strip_prefix(&day) {
            _ if self.aliases.is_empty() => whole,
            _ if self.name.contains(&whole) => self.name.clone(),
            Some(rest) if rest.is_empty() || rest.starts_with(',') => whole + rest,
            _ => format!("{}, {whole}", self.name),
        }
    }

    /// When it leaves, or 0 without a clock.
    pub fn origin(&self) -> f64 {
        self.departure.map_or(0.0, f64::from)
    }

    /// From the departure to the latest finish.
    pub fn span(&self) -> Option<f64> {
        self.until.map(|until| until - self.origin())
    }

    /// What its progress has left of a budget.
    pub fn left_of(&self, budget: Budget) -> f64 {
        let spent = match self.progress {
            Some(progress) if budget.measure == Measure::Time => progress.minutes.into(),
            Some(progress) => progress.length,
            None => 0.0,
        };
        (budget.amount - spent).max(0.0)
    }

    /// It has been visited, and is not due again during the plan.
    pub fn is_done_with(&self, place: &Place) -> bool {
        let is_due = place.due().is_some_and(|due| Some(due) <= self.plan.last_day);
        place.visited.is_some() && !is_due && !self.has_a_later_appointment(place)
    }

    fn has_a_later_appointment(&self, place: &Place) -> bool {
        place.next_appointment().is_some_and(|appointment| appointment.date <= self.plan.last_day)
    }

    /// What a visit would still earn in this plan.
    pub fn worth(&self, place: &Place) -> f64 {
        if self.is_done_with(place) { 0.0 } else { place.profit }
    }

    /// A lock to a shift that the plan does not have is none.
    pub fn lock_of(&self, place: &Place) -> Option<Lock> {
        place.lock.filter(|lock| {
            lock.shift().is_none_or(|shift| shift < self.plan.shifts) && !self.is_done_with(place)
        })
    }

    /// Whether one of the plan's shifts has to visit it.
    pub fn is_a_must(&self, place: &Place) -> bool {
        match self.lock_of(place) {
            _ if place.visit == VisitRule::Avoid || self.is_done_with(place) => false,
            Some(lock) => lock != Lock::Out,
            None => place.visit == VisitRule::Must || place.next_appointment().is_some(),
        }
    }

    /// Those within which the whole visit has to lie.
    pub fn open_periods(&self, place: &Place, stay: f64) -> Vec<Period> {
        let periods = self.open_periods_unlocked(place, stay);
        match self.lock_of(place) {
            Some(lock) if lock.shift() != Some(self.index) => Vec::new(),
            Some(Lock::Time { start, .. }) => {
                let holds = |period: &Period| {
                    period.from <= start + 1e-6 && start + stay <= period.to + 1e-6
                };
                Vec::from_iter(
                    periods.iter().any(holds).then_some(Period { from: start, to: start + stay }),
                )
            }
            _ => periods,
        }
    }

    pub fn open_periods_unlocked(&self, place: &Place, stay: f64) -> Vec<Period> {
        let is_tied_elsewhere = place.shift.as_ref().is_some_and(|wanted| !self.is_called(wanted));
        let appointment = place.next_appointment();
        let is_early = self.date.is_some() && self.date < place.due() && appointment.is_none();
        if is_tied_elsewhere || is_early {
            return Vec::new();
        }
        match (appointment, &place.hours) {
            (Some(appointment), _) => Vec::from_iter(self.period_of(appointment, stay)),
            (None, Some(hours)) if self.departure.is_some() => {
                hours.until(self.date, self.horizon()).unwrap_or_else(|| vec![Period::ALWAYS])
            }
            _ => vec![Period::ALWAYS],
        }
    }

    /// What opens on a later day counts only before this. Without a finish, no tour waits overnight.
    fn horizon(&self) -> f64 {
        self.until.unwrap_or(self.origin() + DAY / 2.0)
    }

    /// `None` where it is not on this shift's day, or in its night.
    fn period_of(&self, appointment: Appointment, stay: f64) -> Option<Period> {
        let time = f64::from(appointment.minutes);
        let days = match self.date.zip(appointment.date) {
            Some((own, other)) => (other - own).num_days() as f64,
            None if time < self.origin() && time + DAY <= self.horizon() => 1.0,
            None => 0.0,
        };
        let from = days * DAY + time;
        if self.departure.is_none() {
            return (days == 0.0).then_some(Period::ALWAYS);
        }
        (days == 0.0 || days > 0.0 && from <= self.horizon())
            .then_some(Period { from, to: from + stay })
    }

    fn go_on_from(&mut self, progress: Progress) {
        self.progress = Some(progress);
        self.start = if progress.is_over { self.end.unwrap_or(progress.at) } else { progress.at };
        self.is_locked |= progress.is_over;
        self.departure = self.departure.map(|departure| departure.saturating_add(progress.minutes));
        self.until = self.until.map(|until| until.max(self.origin()));
        self.max_km = self.max_km.map(|most| (most - progress.length).max(0.0));
        self.rest.take_if(|rest| {
            progress.has_rested || progress.is_over || self.departure > Some(rest.to)
        });
    }

    /// A project's only shift has no name to be told apart by, and takes every place.
    pub fn is_called(&self, text: &str) -> bool {
        self.aliases.is_empty()
            || self.goes_by(text)
            || text
                .split([';', '/', '|', ','])
                .filter(|_| !text.contains(", vehicle"))
                .any(|one| self.goes_by(one))
    }

    pub fn goes_by(&self, name: &str) -> bool {
        self.aliases.contains(&units::folded(name.trim().trim_end_matches('.')))
    }
}

impl Rules {
    /// A row for each day and vehicle, with the other names that it goes by.
    fn rows(&self) -> Vec<(ShiftRow, Vec<String>)> {
        let mut dates = self
            .date
            .iter()
            .flat_map(NaiveDate::iter_days)
            .filter(|&date| self.workdays.has(weekday(date)));
        let dates: Vec<Option<NaiveDate>> = (0..self.days).map(|_| dates.next()).collect();
        let weekdays: HashSet<_> = dates.iter().flatten().map(|&date| weekday(date)).collect();
        let mut rows = Vec::new();
        for (number, date) in (1..).zip(dates) {
            let day = match date {
                Some(date) if weekdays.len() == usize::from(self.days) => {
                    date.format("%a").to_string()
                }
                Some(date) => date.format("%a %-d %b").to_string(),
                None => format!("Day {number}"),
            };
            for vehicle in 1..=self.vehicles {
                let (name, aliases) = match (self.days, self.vehicles) {
                    (1, 1) => ("1".into(), Vec::new()),
                    (_, 1) => (day.clone(), vec![day.clone(), number.to_string()]),
                    (1, _) => (
                        format!("Vehicle {vehicle}"),
                        vec![day.clone(), format!("Vehicle {vehicle}"), vehicle.to_string()],
                    ),
                    _ => (
                        format!("{day}, vehicle {vehicle}"),
                        vec![day.clone(), format!("Vehicle {vehicle}")],
                    ),
                };
                rows.push((ShiftRow { name, date, ..ShiftRow::default() }, aliases));
            }
        }
        rows
    }
}

impl Project {
    /// None without a depot.
    pub fn shifts(&self) -> Vec<Shift> {
        let rules = &self.rules;
        let Some(depot) = rules.depot else { return Vec::new() };
        let rows = if self.own_shifts.is_empty() {
            rules.rows()
        } else {
            self.own_shifts.iter().map(|row| (row.clone(), vec![row.name.clone()])).collect()
        };
        let mut earned = HashSet::new();
        let mut shifts = Vec::new();
        let last_day = rows.iter().filter_map(|(row, _)| row.date.or(rules.date)).max();
        let plan = Extent { shifts: rows.len(), last_day };
        for (index, (row, mut aliases)) in rows.into_iter().enumerate() {
            let mark = self.marks.get(&index).copied().unwrap_or_default();
            let (date, departure) = (row.date.or(rules.date), row.departure.or(rules.departure));
            let start = row.start.unwrap_or(depot);
            let end = match row.end.unwrap_or(rules.end) {
                End::Depot => Some(depot),
                End::Place(end) => Some(end),
                End::Anywhere => None,
            };
            if !aliases.is_empty() {
                aliases.push(row.name.clone());
                aliases.extend(
                    date.iter().flat_map(|date| {
                        ["%F", "%a", "%A"].map(|form| date.format(form).to_string())
                    }),
                );
                aliases.extend(
                    date.map(|date| super::weekdays::SHORT_NAMES[weekday(date)].to_owned()),
                );
            }
            let until = row.until.or(rules.until).filter(|_| departure.is_some());
            let mut shift = Shift {
                name: row.name,
                aliases: aliases
                    .iter()
                    .map(|alias| units::folded(alias.trim().trim_end_matches('.')))
                    .collect(),
                date,
                departure,
                until,
                max_km: row.max_km.or(rules.max_km),
                start,
                end,
                rest: row.rest.or(rules.rest).filter(|_| departure.is_some()),
                earns: Vec::new(),
                index,
                is_locked: mark.is_locked,
                progress: None,
                plan,
            };
            if let Some(progress) = mark
                .progress
                .filter(|it| it.date == date && self.network.places.contains_key(&it.at))
            {
                shift.go_on_from(progress);
            }
            shift.earns = [shift.start]
                .into_iter()
                .chain(end)
                .filter(|&place| earned.insert(place))
                .collect();
            shifts.push(shift);
        }
        shifts
    }

    /// It has several shifts, or times of day to keep.
    pub fn has_a_clock(&self) -> bool {
        let shifts = self.shifts();
        shifts.len() > 1
            || shifts.iter().any(|shift| shift.departure.is_some()) && !self.is_one_free_tour()
    }

    /// One shift, and no clock to keep: the paper's problem.
    pub fn is_one_free_tour(&self) -> bool {
        let shifts = self.shifts();
        let [shift] = &shifts[..] else { return shifts.is_empty() };
        let is_free = |place: &Place| {
            let has_no_clock =
                place.hours.is_none() && place.appointment.is_none() || shift.is_done_with(place);
            shift.lock_of(place).is_none()
                && (has_no_clock || shift.open_periods(place, 0.0) == [Period::ALWAYS])
        };
        !shift.is_locked
            && shift.progress.is_none()
            && self.own_shifts.is_empty()
            && shift.until.or(shift.max_km).is_none()
            && shift.rest.is_none()
            && self.network.places.values().all(is_free)
    }

    /// Of shifts, where the project lists its own.
    pub fn day_count(&self) -> usize {
        if self.own_shifts.is_empty() { self.rules.days.into() } else { self.own_shifts.len() }
    }

    /// Where it lists its own shifts, the last is repeated on the workdays after it. `None` for too many.
    pub fn with_days(&self, days: usize) -> Option<Self> {
        let mut project = self.clone();
        if self.own_shifts.is_empty() {
            project.rules.days = days.try_into().ok()?;
            return project.rules.check_shift_count().is_ok().then_some(project);
        }
        project.own_shifts.truncate(days);
        while project.own_shifts.len() < days {
            let last = project.own_shifts.last()?.clone();
            let later = last.date.into_iter().flat_map(|date| date.iter_days().skip(1));
            let date = later.take(7).find(|&date| self.rules.workdays.has(weekday(date)));
            let name = date.map_or(format!("Shift {}", project.own_shifts.len() + 1), |date| {
                date.format("%a").to_string()
            });
            let start = if let Some(End::Place(end)) = last.end { Some(end) } else { None };
            project.own_shifts.push(ShiftRow { name, date, start, ..last });
        }
        (days <= Shift::MAX).then_some(project)
    }

    /// The rows that the days and vehicles stand for, unless it has its own.
    pub fn shift_rows(&self) -> Vec<ShiftRow> {
        if self.own_shifts.is_empty() {
            self.rules.rows().into_iter().map(|(row, _)| row).collect()
        } else {
            self.own_shifts.clone()
        }
    }

    /// The longest working day, if every shift has a finish. No budget is needed then.
    pub fn whole_day(&self) -> Option<Budget> {
        let whole = |shift: &Shift| {
            Some(shift.span()? + shift.progress.map_or(0.0, |it| it.minutes.into()))
        };
        let spans: Option<Vec<f64>> = self.shifts().iter().map(whole).collect();
        Some(Measure::Time.of(spans?.into_iter().reduce(f64::max)?.max(0.0)))
    }
}

impl Plan {
    /// One for each tour. Those of a plan that no longer fits the project's shifts have no clock.
    pub fn shifts(&self, project: &Project) -> Vec<Shift> {
        let mut shifts = project.shifts();
        let fits =
            |(tour, shift): (&Tour, &Shift)| tour.start == shift.start && tour.end == shift.end;
        if shifts.len() != self.tours.len() || !self.tours.iter().zip(&shifts).all(fits) {
            let free = |(number, tour): (usize, &Tour)| Shift {
                name: format!("Tour {number}"),
                departure: project.rules.departure,
                ..Shift::free(tour.start, tour.end)
            };
            shifts = (1..).zip(&self.tours).map(free).collect();
        }
        shifts
    }
}
