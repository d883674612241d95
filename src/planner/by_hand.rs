//! Changes that the user makes to a plan, and the locks that keep later searches from undoing them.

use chrono::NaiveDate;

use crate::check;
use crate::model::{
    Batch, Budget, Lock, NodeId, Plan, Progress, Project, Search, Series, Settlement, Shift,
    ShiftMark, Solver, Tour, VisitRule, Visited, units,
};
use crate::routing::{Cost, Problem};

#[derive(Debug, Clone, PartialEq)]
pub enum Gesture {
    /// From another position or shift, or from outside the plan.
    Put {
        place: NodeId,
        tour: Option<usize>,
        gap: Gap,
    },
    TakeOut(NodeId),
    Reverse(usize),
    Lock(NodeId, Option<Hold>),
    LockShift(usize, bool),
    /// Each was visited on its shift's date, or else on this one.
    Done(Vec<NodeId>, NaiveDate),
    /// So many visits of a shift are done, and it goes on from the last of them, then or as
    /// planned.
    Reached {
        tour: usize,
        visits: usize,
        now: Option<u16>,
        today: NaiveDate,
    },
    ShiftDone(usize, NaiveDate),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Gap {
    Cheapest,
    /// Before the visit with this index, in the tour as it is.
    Before(usize),
}

/// What of a visit stays as it is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Hold {
    Day,
    Position,
    Time,
}

#[derive(Debug, Clone)]
pub struct Handmade {
    pub settlement: Settlement,
    pub plan: Plan,
}

/// A plan as lists of places, while it is being changed.
struct Workbench<'a> {
    problem: &'a Problem,
    plan: &'a Plan,
    budget: Budget,
    shifts: Vec<Shift>,
    visits: Vec<Vec<NodeId>>,
    settlement: Settlement,
}

/// The plan has to be one for the problem's project. What comes of it may be late or too long.
pub fn apply(
    problem: &Problem,
    plan: &Plan,
    budget: f64,
    gesture: &Gesture,
) -> Result<Handmade, String> {
    let project = &problem.project;
    let budget = problem.measure.of(budget);
    if !check::plan_violations(project, plan, budget).is_empty() {
        return Err("this plan is out of date; solve again".into());
    }
    let places = |tour: &Tour| tour.visits.iter().map(|visit| visit.place).collect();
    let visits = plan.tours.iter().map(places).collect();
    let mut bench = Workbench {
        problem,
        plan,
        budget,
        shifts: project.shifts(),
        visits,
        settlement: Settlement::default(),
    };
    bench.settlement.label = match *gesture {
        Gesture::Put { place, tour, gap } => return put(bench, place, tour, gap),
        Gesture::TakeOut(place) => bench.take_out(place)?,
        Gesture::Reverse(tour) => bench.reverse(tour)?,
        Gesture::Lock(place, hold) => bench.lock(place, hold)?,
        Gesture::LockShift(tour, is_locked) => bench.lock_shift(tour, is_locked)?,
        Gesture::Done(ref places, today) => bench.mark_done(places, today),
        Gesture::Reached { tour, visits, now, today } => bench.reach(tour, visits, now, today)?,
        Gesture::ShiftDone(tour, today) => bench.finish_shift(tour, today)?,
    };
    bench.drive()
}

/// Where there is a choice, the gap that is least late, and then the cheapest.
fn put(bench: Workbench, place: NodeId, tour: Option<usize>, gap: Gap) -> Result<Handmade, String> {
    const GAPS_TRIED: usize = 6;
    let project = &bench.problem.project;
    bench.may_be_put(place)?;
    let tours = match tour {
        Some(tour) => vec![tour],
        None => (0..bench.shifts.len()).filter(|&tour| !bench.shifts[tour].is_locked).collect(),
    };
    let mut best: Option<(Rating, Handmade)> = None;
    let mut failure = "that day is done or locked".to_owned();
    for tour in tours {
        let Some(shift) = bench.shifts.get(tour) else { continue };
        if shift.progress.is_some_and(|progress| progress.is_over) {
            continue;
        }
        let gaps = match gap {
            Gap::Before(index) => vec![index],
            Gap::Cheapest => {
                bench.gaps_by_detour(tour, place).into_iter().take(GAPS_TRIED).collect()
            }
        };
        for index in gaps {
            let mut trial = Workbench {
                shifts: bench.shifts.clone(),
                visits: bench.visits.clone(),
                settlement: Settlement::default(),
                ..bench
            };
            trial.insert(place, tour, index, gap != Gap::Cheapest);
            match trial.drive() {
                Ok(made) => {
                    let rating = Rating::of(&made, project, bench.budget);
                    if best.as_ref().is_none_or(|(least, _)| rating < *least) {
                        best = Some((rating, made));
                    }
                }
                Err(cause) => failure = cause,
            }
        }
    }
    best.map(|(_, made)| made).ok_or(failure)
}

/// Less is better. An unlocked visit that is late can be dropped, and the one that is put in
/// cannot.
#[derive(PartialEq, PartialOrd)]
struct Rating {
    locked_and_late: usize,
    overruns: usize,
    cost: f64,
}

impl Rating {
    fn of(made: &Handmade, project: &Project, budget: Budget) -> Self {
        let overruns = made.plan.overruns(&made.project(project), budget);
        let is_locked = |place: &NodeId| made.settlement.locks.contains_key(place);
        let locked_and_late =
            overruns.iter().filter_map(|overrun| overrun.place).filter(is_locked).count();
        Self { locked_and_late, overruns: overruns.len(), cost: made.plan.cost(budget.measure) }
    }
}

impl Handmade {
    /// It takes the place of the latest solve.
    pub fn series(&self, project: &Project, budget: Budget) -> Series {
        let id =
            project.latest_series().map_or_else(|| project.next_series_id(), |series| series.id);
        let batch = Batch {
            budget: budget.amount,
            upper_bound: None,
            plan: self.plan.clone(),
            runs: Vec::new(),
        };
        let search = Search { solver: Solver::Anneal, ..project.settings.search };
        Series {
            name: "Made by hand".into(),
            latest: true,
            batches: vec![batch.into()],
            ..Series::new(id, budget.measure, vec![budget.amount], search)
        }
    }

    /// With the locks and marks that come with the plan.
    pub fn project(&self, before: &Project) -> Project {
        let mut project = before.clone();
        self.settlement.apply(&mut project);
        project
    }
}

impl Workbench<'_> {
    fn may_be_put(&self, place: NodeId) -> Result<(), String> {
        let network = &self.problem.project.network;
        let name = network.name(place);
        let own = network.places.get(&place).ok_or_else(|| format!("{name} is not on the map"))?;
        if own.visit == VisitRule::Avoid {
            Err(format!("{name} is avoided"))
        } else if self.shifts[0].is_done_with(own) {
            Err(format!("{name} has been visited"))
        } else if self.shifts.iter().any(|shift| shift.earns.contains(&place)) {
            Err(format!("{name} is a start or an end"))
        } else {
            Ok(())
        }
    }

    /// Its tour, and its index there.
    fn find(&self, place: NodeId) -> Result<(usize, usize), String> {
        for (tour, visits) in self.visits.iter().enumerate() {
            if let Some(index) = visits.iter().position(|&visited| visited == place) {
                return Ok((tour, index));
            }
        }
        Err(format!("{} is no visit of this plan", self.problem.project.network.name(place)))
    }

    fn shift(&self, tour: usize) -> Result<&Shift, String> {
        self.shifts.get(tour).ok_or_else(|| "the plan has no such shift".into())
    }

    /// Nothing to an open end.
    fn cost(&self, from: NodeId, to: Option<NodeId>) -> Cost {
        let from = self.problem.index(from);
        let to = to.and_then(|to| self.problem.index(to));
        match (from, to) {
            (Some(from), Some(to)) => self.problem.cost(from, to),
            _ => 0,
        }
    }

    fn gaps_by_detour(&self, tour: usize, place: NodeId) -> Vec<usize> {
        let shift = &self.shifts[tour];
        let visits = &self.visits[tour];
        let detour = |&gap: &usize| {
            let before = if gap == 0 { shift.start } else { visits[gap - 1] };
            let after = visits.get(gap).copied().or(shift.end);
            self.cost(before, Some(place)) + self.cost(place, after) - self.cost(before, after)
        };
        let mut gaps: Vec<usize> = (0..=visits.len()).collect();
        gaps.sort_by_cached_key(detour);
        gaps
    }

    fn insert(&mut self, place: NodeId, tour: usize, mut index: usize, is_positioned: bool) {
        self.settlement.label = "take a place in";
        if let Ok((old_tour, old_index)) = self.find(place) {
            self.settlement.label = "move a visit";
            self.visits[old_tour].remove(old_index);
            if old_tour == tour && old_index < index {
                index -= 1;
            }
        }
        let index = index.min(self.visits[tour].len());
        self.visits[tour].insert(index, place);
        let lock =
            if is_positioned { Lock::Position { shift: tour, index } } else { Lock::Shift(tour) };
        self.settlement.locks.insert(place, Some(lock));
    }

    fn take_out(&mut self, place: NodeId) -> Result<&'static str, String> {
        let (tour, index) = self.find(place)?;
        self.visits[tour].remove(index);
        self.settlement.locks.insert(place, Some(Lock::Out));
        Ok("take a visit out")
    }

    /// Its new first visit stays the first, which keeps the direction.
    fn reverse(&mut self, tour: usize) -> Result<&'static str, String> {
        self.shift(tour)?;
        self.visits[tour].reverse();
        let first = *self.visits[tour].first().ok_or("that tour has no visits")?;
        self.settlement.locks.insert(first, Some(Lock::Position { shift: tour, index: 0 }));
        Ok("reverse a tour")
    }

    fn lock(&mut self, place: NodeId, hold: Option<Hold>) -> Result<&'static str, String> {
        let Some(hold) = hold else {
            if self.find(place).is_ok_and(|(tour, _)| self.shifts[tour].is_locked) {
                return Err("its whole day is locked; unlock that first".into());
            }
            self.settlement.locks.insert(place, None);
            return Ok("unlock a visit");
        };
        let (shift, index) = self.find(place)?;
        let lock = match hold {
            Hold::Day => Lock::Shift(shift),
            Hold::Position => Lock::Position { shift, index },
            Hold::Time => {
                let visit = &self.plan.tours[shift].visits[index];
                Lock::Time { shift, start: units::tidy(self.shifts[shift].origin() + visit.start) }
            }
        };
        self.settlement.locks.insert(place, Some(lock));
        Ok("lock a visit")
    }

    fn lock_shift(&mut self, tour: usize, is_locked: bool) -> Result<&'static str, String> {
        self.shift(tour)?;
        self.mark(tour).is_locked = is_locked;
        if !is_locked {
            self.settlement.locks.extend(self.visits[tour].iter().map(|&place| (place, None)));
        }
        Ok(if is_locked { "lock a day" } else { "unlock a day" })
    }

    fn mark(&mut self, tour: usize) -> &mut ShiftMark {
        let before = self.problem.project.marks.get(&tour).copied().unwrap_or_default();
        self.settlement.marks.entry(tour).or_insert(before)
    }

    fn mark_done(&mut self, places: &[NodeId], today: NaiveDate) -> &'static str {
        for &place in places {
            let mut date = today;
            if let Ok((tour, index)) = self.find(place) {
                self.visits[tour].remove(index);
                date = self.shifts[tour].date.unwrap_or(today);
            }
            self.settlement.done.insert(place, Visited::On(date));
        }
        "mark as done"
    }

    fn reach(
        &mut self,
        tour: usize,
        visits: usize,
        now: Option<u16>,
        today: NaiveDate,
    ) -> Result<&'static str, String> {
        let shift = self.shift(tour)?.clone();
        let driven = &self.plan.tours[tour];
        let last = visits.checked_sub(1).and_then(|index| driven.visits.get(index));
        let last = last.ok_or("that tour has no such visit")?;
        let mut minutes = match (now, shift.departure) {
            (Some(now), Some(departure)) => now.saturating_sub(departure),
            _ => last.leave.ceil() as u16,
        };
        let length = last.length + shift.progress.map_or(0.0, |before| before.length);
        let mut has_rested = driven.break_start.is_some_and(|start| start < last.leave);
        if let Some(before) = shift.progress {
            minutes = minutes.saturating_add(before.minutes);
            has_rested |= before.has_rested;
        }
        self.mark(tour).progress = Some(Progress {
            date: shift.date,
            at: last.place,
            minutes,
            length: units::tidy(length).min(units::MAX_AMOUNT),
            has_rested,
            is_over: false,
        });
        self.lock_days_before(tour);
        let done = self.visits[tour][..visits].to_vec();
        Ok(self.mark_done(&done, today))
    }

    fn finish_shift(&mut self, tour: usize, today: NaiveDate) -> Result<&'static str, String> {
        let shift = self.shift(tour)?.clone();
        let done = self.visits[tour].clone();
        let at = done.last().copied().unwrap_or(shift.start);
        let progress = Progress {
            date: shift.date,
            at,
            minutes: 0,
            length: 0.0,
            has_rested: true,
            is_over: true,
        };
        *self.mark(tour) = ShiftMark { is_locked: false, progress: Some(progress) };
        self.lock_days_before(tour);
        self.mark_done(&done, today);
        Ok("mark a day as done")
    }

    /// No visit may move into the past. Whether those days' own visits were made is for the user
    /// to say.
    fn lock_days_before(&mut self, tour: usize) {
        let project = &self.problem.project;
        let vehicles = usize::from(project.rules.vehicles);
        for other in 0..self.shifts.len() {
            let is_earlier = match self.shifts[other].date.zip(self.shifts[tour].date) {
                Some((other, own)) => other < own,
                None => project.own_shifts.is_empty() && other / vehicles < tour / vehicles,
            };
            if is_earlier && !self.shifts[other].is_locked {
                self.mark(other).is_locked = true;
            }
        }
    }

    /// Positions follow the visits that have moved up or down. A locked shift holds all of its own.
    fn renumber(&mut self) {
        let project = &self.problem.project;
        for (shift, visits) in self.visits.iter().enumerate() {
            let mark = self.settlement.marks.get(&shift).or(project.marks.get(&shift));
            let is_locked = mark.is_some_and(|mark| mark.is_locked);
            for (index, place) in visits.iter().enumerate() {
                let saved = project.network.places[place].lock;
                let lock = self.settlement.locks.get(place).copied().unwrap_or(saved);
                let has_position = is_locked || matches!(lock, Some(Lock::Position { .. }));
                let own = Some(Lock::Position { shift, index });
                if has_position && lock != own {
                    self.settlement.locks.insert(*place, own);
                }
            }
        }
    }

    fn drive(mut self) -> Result<Handmade, String> {
        self.renumber();
        let mut made = Handmade { settlement: self.settlement, plan: self.plan.clone() };
        let project = made.project(&self.problem.project);
        let tours = made.plan.tours.iter_mut().zip(project.shifts());
        for (index, (tour, shift)) in tours.enumerate() {
            let visits = &self.visits[index];
            let is_in_order = tour.visits.iter().map(|visit| &visit.place).eq(visits);
            let is_touched = |place: &NodeId| {
                made.settlement.locks.contains_key(place)
                    || made.settlement.done.contains_key(place)
            };
            if is_in_order && shift == self.shifts[index] && !tour.stops().iter().any(is_touched) {
                continue;
            }
            let route: Vec<usize> =
                visits.iter().filter_map(|&place| self.problem.index(place)).collect();
            let course = self.problem.course_of(&shift, &route);
            let driven = course.and_then(|course| course.drive_in(&project, &shift));
            *tour = driven.ok_or("there is no way to drive that")?;
            tour.by_hand = true;
        }
        match check::plan_violations(&project, &made.plan, self.budget).first() {
            Some(violation) => Err(format!("that cannot be done: {violation}")),
            None => Ok(made),
        }
    }
}
