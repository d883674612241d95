//! Plans of several shifts, and with hours to keep.

use super::*;
use crate::check::{Violation, plan_violations};
use crate::model::{Appointment, Break, Effort, Rules};
use crate::planner::clash::Remedy;
use crate::planner::days::profit_by_days;
use crate::testing::week::Week;

fn quick() -> Search {
    Search { effort: Effort::Quick, ..Search::default() }
}

/// Four customers, each 30 minutes from the depot and an hour from the others, from 08:00 to 10:00.
fn star() -> Project {
    let mut project = project(
        &[0.0, 8.0, 4.0, 2.0, 1.0],
        &[(1, 2, 30.0), (1, 3, 30.0), (1, 4, 30.0), (1, 5, 30.0)],
    );
    project.rules =
        Rules { departure: Some(480), until: Some(600.0), stop_minutes: 10.0, ..project.rules };
    project
}

fn plan_of(project: &Project) -> Plan {
    solve(project, Measure::Time, &[999.0], quick()).unwrap().batches[0].plan.clone()
}

#[test]
fn the_search_equals_brute_force_under_all_rules_and_no_bound_is_below_it() {
    let (mut impossible, mut breaks, mut waits, mut proven) = (0, 0, 0, 0);
    for seed in 0..600 {
        let week = Week::random(seed);
        let request =
            Request { budgets: vec![week.budget.amount], prove: true, ..Request::default() };
        let sweep = sweep(
            &problem(&week.project, week.budget.measure),
            &request,
            &Signal::default(),
            &|_| (),
        );
        let sweep = sweep.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        let found = sweep.batches.first().map(|batch| (batch.plan.profit(), batch.plan.minutes()));
        let best = week.best().map(|best| (f64::from(best.profit), f64::from(best.minutes.0)));
        assert_eq!(found, best, "seed {seed}");
        impossible += sweep.unsolved.len();
        for batch in &sweep.batches {
            assert!(batch.upper_bound.unwrap() >= batch.plan.profit(), "seed {seed}");
            proven += usize::from(batch.is_optimal());
            for tour in &batch.plan.tours {
                breaks += usize::from(tour.break_start.is_some());
                waits += tour.visits.iter().filter(|visit| visit.start > visit.arrival).count();
            }
        }
    }
    assert!(
        [impossible, breaks, waits, proven].iter().all(|&count| count > 50),
        "{impossible} {breaks} {waits} {proven}"
    );
}

#[test]
fn a_week_repeats_on_any_number_of_threads_and_never_loses_by_a_larger_budget() {
    let mut project = example();
    project.rules = Rules {
        days: 3,
        departure: Some(480),
        rest: Some(Break::LUNCH),
        stop_minutes: 20.0,
        ..project.rules
    };
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| solve(&project, Measure::Time, &[480.0, 481.0], quick()).unwrap().batches)
    };
    let batches = on(1);
    assert_eq!(batches, on(3));
    assert!(
        batches[0].plan.profit() <= batches[1].plan.profit() && batches[0].plan.tours.len() == 3
    );
    let refusal = solve(&project, Measure::Distance, &[480.0], small_iga()).unwrap_err();
    assert_eq!(refusal, Error::Refused("several shifts".into()));
}

#[test]
fn a_hotel_that_opens_at_one_is_not_visited_at_eleven() {
    let mut project = project(&[0.0, 5.0], &[(1, 2, 62.0)]);
    project.network.places[&NodeId(2)].hours = Some("13-22".to_owned().into());
    project.rules.departure = Some(600);
    let visit = plan_of(&project).tours[0].visits[0];
    assert_eq!([visit.arrival, visit.start], [62.0, 180.0]);
}

#[test]
fn a_night_shift_keeps_the_hours_and_appointments_of_the_next_morning() {
    let mut project = star();
    project.rules = Rules {
        departure: Some(1380),
        until: Some(1680.0),
        date: crate::model::calendar::parse_date("2027-01-11").ok(),
        ..project.rules
    };
    for (id, hours) in [(2, "Tu 00:30-00:40"), (4, "Mo 00:00-04:00"), (5, "09:00-17:00")] {
        project.network.places[&NodeId(id)].hours = Some(hours.to_owned().into());
    }
    project.network.places[&NodeId(3)].appointment = Appointment::parse("2027-01-12 02:00").ok();
    let starts: Vec<f64> =
        plan_of(&project).tours[0].visits.iter().map(|visit| visit.start).collect();
    assert_eq!(starts, [90.0, 180.0]);
}

#[test]
fn a_day_with_room_gets_the_visit_that_only_it_may_make() {
    let roads: Vec<_> = (2..=8).map(|place| (1, place, 0.1)).collect();
    let mut project = project(&[1.0; 8], &roads);
    project.rules.days = 7;
    for day in 1..=7 {
        project.network.places[&NodeId(day + 1)].shift = Some(format!("Day {day}"));
    }
    for seed in 0..12 {
        let sweep = solve(&project, Measure::Time, &[60.0], Search { seed, ..quick() }).unwrap();
        assert_eq!(sweep.batches[0].plan.profit(), 8.0, "seed {seed}");
    }
}

#[test]
fn nothing_is_optimal_where_a_longer_and_quicker_road_would_be_in_time() {
    let mut project = project(&[0.0, 5.0], &[(1, 2, 10.0), (1, 2, 20.0)]);
    project.network.roads[&crate::model::RoadId(1)].minutes = Some(90.0);
    project.rules = Rules { departure: Some(480), until: Some(540.0), ..project.rules };
    let request = Request { budgets: vec![99.0], prove: true, ..Request::default() };
    let sweep = sweep(&problem(&project, Measure::Distance), &request, &Signal::default(), &|_| ());
    assert_eq!(sweep.unwrap().batches[0].upper_bound, Some(5.0));
}

#[test]
fn appointments_that_clash_are_named_with_the_least_change_that_would_do() {
    let mut project = star();
    project.network.places[&NodeId(2)].appointment = Some(Appointment::parse("8:30").unwrap());
    project.network.places[&NodeId(5)].appointment = Some(Appointment::parse("9:45").unwrap());
    let unsolved = solve(&project, Measure::Time, &[999.0], quick()).unwrap().unsolved.remove(0);
    // The later one ends at 09:55, half an hour from home.
    assert_eq!(
        (unsolved.places, unsolved.remedies),
        (ids(&[5]), Some(vec![Remedy::FinishLater(25.0)]))
    );

    project.network.places[&NodeId(5)].appointment = Some(Appointment::parse("8:40").unwrap());
    let unsolved = solve(&project, Measure::Time, &[999.0], quick()).unwrap().unsolved.remove(0);
    assert!(
        unsolved
            .explain(&project, Measure::Time)
            .ends_with("no room for P5 (at 08:40); add a day, or do without it")
    );
}

#[test]
fn each_further_day_brings_the_next_best_customer() {
    let mut project = star();
    project.rules.days = 2;
    let points = profit_by_days(
        &problem(&project, Measure::Time),
        &plan_of(&project),
        999.0,
        &Signal::default(),
    );
    let profits: Vec<_> = points.unwrap().iter().map(|point| point.profit).collect();
    assert_eq!(profits, [8.0, 12.0, 14.0, 15.0].map(Some));
}

#[test]
fn the_checker_finds_each_rule_of_the_clock_broken() {
    let mut project = star();
    project.rules.days = 2;
    let plan = plan_of(&project);
    let first = |change: &dyn Fn(&mut Project, &mut Plan)| {
        let (mut project, mut plan) = (project.clone(), plan.clone());
        change(&mut project, &mut plan);
        match plan_violations(&project, &plan, Measure::Time.of(999.0)).into_iter().next() {
            Some(Violation::InShift(_, violation)) => Some(*violation),
            other => other,
        }
    };
    assert_eq!(first(&|_, _| ()), None);
    let closed = Some(Violation::Closed("P2".into()));
    assert_eq!(
        first(&|project, _| project.network.places[&NodeId(2)].hours =
            Some("8:00-8:39".to_owned().into())),
        closed
    );
    assert_eq!(
        first(&|project, _| project.network.places[&NodeId(2)].shift = Some("Day 3".into())),
        closed
    );
    assert_eq!(
        first(&|project, _| project.rules.until = Some(549.0)),
        Some(Violation::TooLate("09:10".into()))
    );
    assert_eq!(
        first(&|project, _| project.rules.max_km = Some(59.0)),
        Some(Violation::TooFar("60 km".into()))
    );
    let early_lunch = Break::parse("5@08:30-09:00").ok();
    assert_eq!(first(&|project, _| project.rules.rest = early_lunch), Some(Violation::NoBreak));
    assert_eq!(first(&|project, _| project.rules.days = 3), Some(Violation::WrongTourCount(2)));
    assert!(first(&|_, plan| plan.tours[1] = plan.tours[0].clone()).is_some());
}

#[test]
fn why_not_knows_the_hours_of_each_day() {
    let mut project = star();
    project.rules = Rules {
        days: 3,
        date: crate::model::calendar::parse_date("2027-01-11").ok(),
        ..project.rules
    };
    project.network.places[&NodeId(5)].hours = Some("Tu 8-12; We 11-12".to_owned().into());
    let answer =
        why_not::why_not(&problem(&project, Measure::Time), &plan_of(&project), 999.0, NodeId(5));
    let expected = [
        "Mon: it is closed.",
        "Tue: there is no room for it beside the other visits.",
        "Wed: no tour can visit it within its hours and the limits.",
    ];
    assert_eq!((answer.statements, answer.may_fit), (expected.map(String::from).into(), true));
}
