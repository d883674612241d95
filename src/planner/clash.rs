//! Must-visits and appointments that the shifts cannot all keep, and what would let them.

use super::{Unsolved, checked};
use crate::model::{Measure, NodeId, Place, Plan, Project, Shift, Space, units};
use crate::routing::{Problem, Schedule};
use crate::signal::Signal;
use crate::solver::shifts::{Musts, Scope, Setup, Visits, has_pins};

const MOST_EXTRA_DAYS: usize = 5;

/// A change, other than to the budget, with which every must-visit was kept.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Remedy {
    /// By so many minutes, in every shift.
    FinishLater(f64),
    DriveFurther(f64),
    MoreDays(usize),
}

struct Trial<'a> {
    problem: &'a Problem,
    schedule: &'a Schedule,
    budget: f64,
    signal: &'a Signal,
}

/// Visits that keep every must-visit, and get each shift to its end.
pub fn least_plan(
    problem: &Problem,
    schedule: &Schedule,
    budget: f64,
    seeds: &[&Plan],
    signal: &Signal,
) -> Result<Visits, Unsolved> {
    if let Some(&seed) = seeds.first()
        && let Ok(plan) = checked(problem, Some(seed.clone()), budget)
    {
        return Ok(problem.visits(&plan));
    }
    let trial = Trial { problem, schedule, budget, signal };
    let shifts = &schedule.shifts;
    let mut outcome = trial.keep(shifts, budget, Scope::Musts);
    if !matches!(outcome, Musts::Kept(_)) && !problem.travel().is_metric() {
        // Other places may be shortcuts.
        if let Musts::Kept(visits) = trial.keep(shifts, budget, Scope::All) {
            outcome = Musts::Kept(visits);
        }
    }
    let missed = match outcome {
        Musts::Kept(visits) => return Ok(visits),
        Musts::Missed(missed) => missed,
        Musts::Stranded => Vec::new(),
    };
    let setup = Setup::new(problem, &schedule.ways, shifts, budget, Scope::All);
    let is_ruled_out =
        |&place: &usize| !(0..shifts.len()).any(|shift| setup.may_visit(shift, place));
    let impossible = missed.iter().any(is_ruled_out)
        && !schedule.may_need_other_ways(&problem.project, problem.measure);
    let extra = trial.least_extra(|extra| trial.works(shifts, budget + extra));
    Err(Unsolved {
        budget,
        impossible,
        places: missed.iter().map(|&place| problem.ids[place]).collect(),
        needed: extra.map(|extra| units::tidy(budget + extra)),
        remedies: Some(trial.remedies()),
    })
}

impl Trial<'_> {
    fn keep(&self, shifts: &[Shift], budget: f64, scope: Scope) -> Musts {
        // Any place may be needed to fill a position before a pinned visit.
        let scope = if has_pins(self.problem) { Scope::All } else { scope };
        let setup = Setup::new(self.problem, &self.schedule.ways, shifts, budget, scope);
        setup.keep_musts(&self.signal.share(0.3))
    }

    fn works(&self, shifts: &[Shift], budget: f64) -> bool {
        matches!(self.keep(shifts, budget, Scope::Musts), Musts::Kept(_))
    }

    fn works_with(&self, budget: f64, change: impl Fn(&mut Shift)) -> bool {
        let mut shifts = self.schedule.shifts.clone();
        for shift in &mut shifts {
            change(shift);
        }
        self.works(&shifts, budget)
    }

    /// In whole minutes or km, by bisection.
    fn least_extra(&self, works: impl Fn(f64) -> bool) -> Option<f64> {
        let mut low = 0_u32;
        let mut high = 1 << 14;
        if !works(high.into()) {
            return None;
        }
        while high - low > 1 && !self.signal.is_raised() {
            let middle = low.midpoint(high);
            if works(middle.into()) {
                high = middle;
            } else {
                low = middle;
            }
        }
        Some(high.into())
    }

    fn remedies(&self) -> Vec<Remedy> {
        let Self { problem, schedule, budget, .. } = *self;
        let project = &problem.project;
        let mut remedies = Vec::new();
        if schedule.shifts.iter().any(|shift| shift.until.is_some()) {
            // A budget that is the whole working day grows with it.
            let grows = project.whole_day() == Some(problem.measure.of(budget));
            let later = |extra: f64| {
                let budget = if grows { budget + extra } else { budget };
                self.works_with(budget, |shift| raise(&mut shift.until, extra))
            };
            remedies.extend(self.least_extra(later).map(Remedy::FinishLater));
        }
        if schedule.shifts.iter().any(|shift| shift.max_km.is_some()) {
            let further =
                |extra: f64| self.works_with(budget, |shift| raise(&mut shift.max_km, extra));
            remedies.extend(self.least_extra(further).map(Remedy::DriveFurther));
        }
        for extra in 1..=MOST_EXTRA_DAYS {
            if let Some(longer) = project.with_days(project.day_count() + extra)
                && self.works(&longer.shifts(), budget)
            {
                remedies.push(Remedy::MoreDays(extra));
                break;
            }
        }
        remedies
    }
}

/// No limit stays no limit.
fn raise(limit: &mut Option<f64>, extra: f64) {
    if let Some(limit) = limit {
        *limit += extra;
    }
}

impl Remedy {
    /// The project with this change. A finish and a limit that a shift has of its own change too.
    #[cfg(feature = "gui")]
    pub fn applied(self, project: &Project) -> Project {
        let mut changed = project.clone();
        match self {
            Self::FinishLater(minutes) => {
                raise(&mut changed.rules.until, minutes);
                for row in &mut changed.own_shifts {
                    raise(&mut row.until, minutes);
                }
            }
            Self::DriveFurther(length) => {
                raise(&mut changed.rules.max_km, length);
                for row in &mut changed.own_shifts {
                    raise(&mut row.max_km, length);
                }
            }
            Self::MoreDays(days) => {
                return project.with_days(project.day_count() + days).unwrap_or(changed);
            }
        }
        changed
    }

    pub fn words(self, space: Space) -> String {
        match self {
            Self::FinishLater(minutes) => format!("finish {} later", units::duration(minutes)),
            Self::DriveFurther(length) => {
                format!("allow each shift {} more", Measure::Distance.show(length, space))
            }
            Self::MoreDays(1) => "add a day".into(),
            Self::MoreDays(days) => format!("add {days} days"),
        }
    }
}

impl Unsolved {
    pub(super) fn explain_clash(
        &self,
        remedies: &[Remedy],
        project: &Project,
        measure: Measure,
    ) -> String {
        let space = project.network.space;
        let mut ways: Vec<String> = remedies.iter().map(|remedy| remedy.words(space)).collect();
        if let Some(needed) = self.needed {
            ways.push(format!("raise the budget to {}", measure.show(needed, space)));
        }
        if self.places.is_empty() {
            ways.push("check each shift's start, end and break".into());
            return format!(
                "no plan was found in which every shift gets to its end in time; {}",
                ways.join(", or ")
            );
        }
        if project.lock_count() > 0 {
            ways.push("release a lock".into());
        }
        let verdict =
            if self.impossible { "no plan can keep" } else { "no plan was found that keeps" };
        ways.push(format!("do without {}", if self.places.len() == 1 { "it" } else { "them" }));
        let locks = if project.lock_count() > 0 { ", lock" } else { "" };
        let shifts = project.shifts();
        let names = self.places.iter().map(|&id| name_with_appointment(project, &shifts, id));
        let names = units::list(names);
        format!(
            "{verdict} every must-visit{locks} and appointment: there is no room for {names}; {}",
            ways.join(", or ")
        )
    }
}

fn name_with_appointment(project: &Project, shifts: &[Shift], id: NodeId) -> String {
    let name = project.network.name(id);
    let place = project.network.places.get(&id);
    let Some(appointment) = place.and_then(Place::next_appointment) else { return name };
    if let Some(date) = appointment.date
        && shifts.iter().all(|shift| shift.date.is_some_and(|own| own != date))
    {
        return format!("{name} (its appointment is on {date}, which has no shift)");
    }
    format!("{name} (at {appointment})")
}
