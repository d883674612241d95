//! Plans that are changed by hand, and searches that keep to that.

use super::*;
use crate::model::calendar::parse_date;
use crate::model::{Effort, Lock, Rules, Visited};
use crate::planner::by_hand::{self, Gap, Gesture, Hold};
use crate::testing::week::Week;

/// Places at 10, 20 and 30 km along one road, and two days from 08:00 to 09:30 with stops of 10 minutes.
fn street() -> Project {
    let mut project = project(&[0.0, 1.0, 2.0, 4.0], &[(1, 2, 10.0), (2, 3, 10.0), (3, 4, 10.0)]);
    let date = parse_date("2027-01-11").ok();
    project.rules = Rules {
        days: 2,
        date,
        departure: Some(480),
        until: Some(570.0),
        stop_minutes: 10.0,
        ..project.rules
    };
    project
}

struct Desk {
    project: Project,
    plan: Plan,
    budget: crate::model::Budget,
}

impl Desk {
    fn new(project: Project, visits: &[&[usize]]) -> Self {
        let problem = problem(&project, Measure::Time);
        let tours = project
            .shifts()
            .into_iter()
            .zip(visits)
            .map(|(shift, route)| problem.tour_of(&shift, route).unwrap());
        Self { plan: Plan { tours: tours.collect() }, project, budget: Measure::Time.of(90.0) }
    }

    fn apply(&mut self, gesture: Gesture) -> Result<(), String> {
        let made = by_hand::apply(
            &problem(&self.project, self.budget.measure),
            &self.plan,
            self.budget.amount,
            &gesture,
        )?;
        self.project = made.project(&self.project);
        self.plan = made.plan;
        Ok(())
    }

    fn improved(&self, seeds: Vec<Plan>) -> Option<Plan> {
        let search = Search { effort: Effort::Quick, ..Search::default() };
        let request =
            Request { budgets: vec![self.budget.amount], search, seeds, ..Request::default() };
        let sweep = sweep(
            &problem(&self.project, self.budget.measure),
            &request,
            &Signal::default(),
            &|_| (),
        );
        Some(sweep.unwrap().batches.first()?.plan.clone())
    }

    fn overruns(&self) -> Vec<String> {
        self.plan
            .overruns(&self.project, self.budget)
            .into_iter()
            .map(|overrun| overrun.words)
            .collect()
    }
}

fn places(plan: &Plan) -> Vec<Vec<u64>> {
    plan.tours.iter().map(|tour| tour.visits.iter().map(|visit| visit.place.0).collect()).collect()
}

#[test]
fn a_plan_by_hand_may_be_late_and_says_by_how_much() {
    let mut project = street();
    project.network.places[&NodeId(2)].hours = Some("8:00-8:45".to_owned().into());
    let mut desk = Desk::new(project, &[&[1, 2, 3], &[]]);
    assert_eq!(desk.overruns(), [""; 0]);
    // Out to 20, back to 10 at 08:40, out to 30 and home: 80 km and three stops.
    desk.apply(Gesture::Put { place: NodeId(3), tour: Some(0), gap: Gap::Before(0) }).unwrap();
    assert_eq!(places(&desk.plan), [vec![3, 2, 4], vec![]]);
    assert_eq!(desk.overruns(), ["5 min late", "finishes 20 min late"]);

    let improved = desk.improved(vec![desk.plan.clone()]).unwrap();
    assert_eq!((places(&improved)[0][0], improved.profit()), (3, 7.0));
    desk.apply(Gesture::LockShift(0, true)).unwrap();
    assert_eq!(places(&desk.improved(Vec::new()).unwrap()), [vec![3, 2, 4], vec![]]);
}

#[test]
fn the_rest_is_planned_from_here_and_now_and_done_places_come_back_when_due() {
    let mut project = street();
    project.network.places[&NodeId(2)].interval_days = Some(7);
    let mut desk = Desk::new(project, &[&[1, 2, 3], &[]]);
    let today = parse_date("2027-01-11").unwrap();
    desk.apply(Gesture::Reached { tour: 0, visits: 1, now: Some(525), today }).unwrap();
    assert_eq!(desk.project.network.places[&NodeId(2)].visited, Some(Visited::On(today)));
    // From the first place at 08:45, there is time for the second alone.
    assert_eq!(desk.overruns(), ["finishes 25 min late"]);
    let rest = desk.improved(Vec::new()).unwrap();
    assert_eq!((rest.tours[0].start, rest.profit()), (NodeId(2), 6.0));
    assert!(!places(&rest)[0].contains(&4));

    for (first_day, days) in [("2027-01-16", [false, false]), ("2027-01-17", [false, true])] {
        desk.project.rules.date = parse_date(first_day).ok();
        let plan = desk.improved(Vec::new()).unwrap();
        assert_eq!(
            places(&plan).iter().map(|tour| tour.contains(&2)).collect::<Vec<_>>(),
            days,
            "{first_day}"
        );
    }
}

#[test]
fn once_tuesday_is_under_way_nothing_moves_to_monday() {
    let mut desk = Desk::new(street(), &[&[], &[1, 2, 3]]);
    let today = parse_date("2027-01-12").unwrap();
    desk.apply(Gesture::Reached { tour: 1, visits: 1, now: Some(525), today }).unwrap();
    assert_eq!(places(&desk.improved(Vec::new()).unwrap()), [vec![], vec![3]]);
}

fn random_gesture(rng: &mut Rng, desk: &Desk) -> Gesture {
    let place = NodeId(rng.random_range(1..=desk.project.network.places.len() as u64));
    let tour = rng.random_range(0..desk.plan.tours.len());
    let today = parse_date("2027-01-11").unwrap();
    match rng.random_range(0..12) {
        0..3 => Gesture::Put { place, tour: Some(tour), gap: Gap::Before(rng.random_range(0..3)) },
        3 => Gesture::Put { place, tour: None, gap: Gap::Cheapest },
        4 => Gesture::TakeOut(place),
        5 => Gesture::Reverse(tour),
        6 => Gesture::LockShift(tour, true),
        7 => Gesture::Reached { tour, visits: 1, now: None, today },
        _ => Gesture::Lock(
            place,
            Some([Hold::Day, Hold::Position, Hold::Time][rng.random_range(0..3)]),
        ),
    }
}

#[test]
fn no_solve_breaks_a_lock() {
    let mut kept = [0; 5];
    for seed in 0..900 {
        let Week { project, budget, .. } = Week::random(seed);
        let mut desk = Desk { project, plan: Plan { tours: Vec::new() }, budget };
        let Some(plan) = desk.improved(Vec::new()) else { continue };
        desk.plan = plan;
        let rng = &mut rng(seed);
        for _ in 0..5 {
            let gesture = random_gesture(rng, &desk);
            desk.apply(gesture).ok();
        }
        let seeds = if seed % 2 == 0 { vec![desk.plan.clone()] } else { Vec::new() };
        let Some(plan) = desk.improved(seeds) else {
            assert!(!desk.overruns().is_empty(), "seed {seed}: the plan by hand would have done");
            continue;
        };
        let (found, shifts) = (places(&plan), desk.project.shifts());
        for place in desk.project.network.places.values() {
            let index_in = |shift: usize| found[shift].iter().position(|&id| id == place.id.0);
            let (kind, is_kept) = match place.lock {
                None => continue,
                Some(Lock::Out) => (0, !found.concat().contains(&place.id.0)),
                Some(Lock::Shift(shift)) => (1, index_in(shift).is_some()),
                Some(Lock::Position { shift, index }) => (2, index_in(shift) == Some(index)),
                Some(Lock::Time { shift, start }) => (
                    3,
                    index_in(shift).is_some_and(|it| {
                        plan.tours[shift].visits[it].start + shifts[shift].origin() == start
                    }),
                ),
            };
            assert!(is_kept, "seed {seed}: {:?} of {} in {found:?}", place.lock, place.name);
            kept[kind] += 1;
        }
        for shift in shifts.iter().filter(|shift| shift.is_locked) {
            assert_eq!(found[shift.index], places(&desk.plan)[shift.index], "seed {seed}");
            kept[4] += 1;
        }
    }
    assert!(kept.iter().all(|&count| count > 20), "{kept:?}");
}
