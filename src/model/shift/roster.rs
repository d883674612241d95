//! Which shifts a project has: one for each day and vehicle, or those that it lists.

use std::collections::HashSet;

use chrono::NaiveDate;

use super::{Extent, Shift, ShiftRow, alias_key};
use crate::model::weekdays::{SHORT_NAMES, weekday};
use crate::model::{Budget, End, Measure, NodeId, Period, Place, Plan, Project, Rules, Tour};

struct NamedRow {
    row: ShiftRow,
    /// The other names that it goes by. A project's only shift has none.
    aliases: Vec<String>,
}

impl Rules {
    /// One for each day and vehicle.
    fn rows(&self) -> Vec<NamedRow> {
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
                let row = ShiftRow { name, date, ..ShiftRow::default() };
                rows.push(NamedRow { row, aliases });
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
            let named =
                |row: &ShiftRow| NamedRow { row: row.clone(), aliases: vec![row.name.clone()] };
            self.own_shifts.iter().map(named).collect()
        };
        let last_day = rows.iter().filter_map(|named| named.row.date.or(rules.date)).max();
        let plan = Extent { shifts: rows.len(), last_day };
        let mut earned = HashSet::new();
        let mut shifts = Vec::new();
        for (index, row) in rows.into_iter().enumerate() {
            let mut shift = self.shift_of(row, index, depot, plan);
            for place in [shift.start].into_iter().chain(shift.end) {
                if earned.insert(place) {
                    shift.earns.push(place);
                }
            }
            shifts.push(shift);
        }
        shifts
    }

    /// All but what it earns, which depends on the shifts before it.
    fn shift_of(&self, named: NamedRow, index: usize, depot: NodeId, plan: Extent) -> Shift {
        let NamedRow { row, mut aliases } = named;
        let rules = &self.rules;
        let mark = self.marks.get(&index).copied().unwrap_or_default();
        let date = row.date.or(rules.date);
        let departure = row.departure.or(rules.departure);
        let end = match row.end.unwrap_or(rules.end) {
            End::Depot => Some(depot),
            End::Place(end) => Some(end),
            End::Anywhere => None,
        };
        if !aliases.is_empty() {
            aliases.push(row.name.clone());
            if let Some(date) = date {
                aliases.extend(["%F", "%a", "%A"].map(|form| date.format(form).to_string()));
                aliases.push(SHORT_NAMES[weekday(date)].to_owned());
            }
        }
        let mut shift = Shift {
            name: row.name,
            aliases: aliases.iter().map(|alias| alias_key(alias)).collect(),
            date,
            departure,
            until: if departure.is_some() { row.until.or(rules.until) } else { None },
            max_km: row.max_km.or(rules.max_km),
            start: row.start.unwrap_or(depot),
            end,
            rest: if departure.is_some() { row.rest.or(rules.rest) } else { None },
            earns: Vec::new(),
            index,
            is_locked: mark.is_locked,
            progress: None,
            plan,
        };
        if let Some(progress) = mark.progress
            && progress.date == date
            && self.network.places.contains_key(&progress.at)
        {
            shift.go_on_from(progress);
        }
        shift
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

    /// Where it lists its own shifts, the last is repeated on the workdays after it.
    /// `None` for too many.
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
            let name = match date {
                Some(date) => date.format("%a").to_string(),
                None => format!("Shift {}", project.own_shifts.len() + 1),
            };
            let start = if let Some(End::Place(end)) = last.end { Some(end) } else { None };
            project.own_shifts.push(ShiftRow { name, date, start, ..last });
        }
        (days <= Shift::MAX).then_some(project)
    }

    /// The rows that the days and vehicles stand for, unless it has its own.
    pub fn shift_rows(&self) -> Vec<ShiftRow> {
        if self.own_shifts.is_empty() {
            self.rules.rows().into_iter().map(|named| named.row).collect()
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
