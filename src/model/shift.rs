//! Shifts: days, colleagues and nights in hotels are all one idea.

mod roster;

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::hours::DAY;
use super::{
    Appointment, Break, Budget, End, Lock, Measure, NodeId, Period, Place, Progress, VisitRule,
    is_default, units,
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
        let day = date.format("%a").to_string();
        let whole = date.format("%a %-d %b").to_string();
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
                if periods.iter().any(holds) {
                    vec![Period { from: start, to: start + stay }]
                } else {
                    Vec::new()
                }
            }
            _ => periods,
        }
    }

    /// An appointment goes before the interval.
    pub fn is_too_early_for(&self, place: &Place) -> bool {
        self.date.is_some() && self.date < place.due() && place.next_appointment().is_none()
    }

    pub fn open_periods_unlocked(&self, place: &Place, stay: f64) -> Vec<Period> {
        let is_tied_elsewhere = place.shift.as_ref().is_some_and(|wanted| !self.is_called(wanted));
        let appointment = place.next_appointment();
        if is_tied_elsewhere || self.is_too_early_for(place) {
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

    /// What opens on a later day counts only before this. Without a finish, no tour waits
    /// overnight.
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
        let is_too_late = self.rest.is_some_and(|rest| self.departure > Some(rest.to));
        if progress.has_rested || progress.is_over || is_too_late {
            self.rest = None;
        }
    }

    /// A project's only shift has no name to be told apart by, and takes every place.
    pub fn is_called(&self, text: &str) -> bool {
        if self.aliases.is_empty() || self.goes_by(text) {
            return true;
        }
        // "Mon, vehicle 2" is one name, and no list of two.
        !text.contains(", vehicle") && text.split([';', '/', '|', ',']).any(|one| self.goes_by(one))
    }

    pub fn goes_by(&self, name: &str) -> bool {
        self.aliases.contains(&alias_key(name))
    }
}

fn alias_key(name: &str) -> String {
    units::folded(name.trim().trim_end_matches('.'))
}
