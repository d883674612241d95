use rand::{RngExt, SeedableRng};

use super::*;
use crate::model::{Deletion, End, IgaSettings, Measure, NodeId, Project, VisitRule};
use crate::solver::{Context, Rng, anneal};
use crate::testing::{any_random_case, brute_force, example, ids, problem, project, rng};

fn solve(
    project: &Project,
    measure: Measure,
    budgets: &[f64],
    search: Search,
) -> Result<Sweep, Error> {
    let request = Request { budgets: budgets.to_vec(), search, ..Request::default() };
    sweep(&problem(project, measure), &request, &Signal::default(), &|_| ())
}

fn small_iga() -> Search {
    let iga = IgaSettings { population: 31, generations: 10, ..IgaSettings::default() };
    Search { solver: Solver::Iga, runs: Some(3), iga, ..Search::default() }
}

#[test]
fn the_default_solver_equals_brute_force_under_all_rules() {
    let mut infeasible = 0;
    for seed in 0..1600 {
        let (project, budget) = any_random_case(seed, 10);
        let sweep = solve(&project, budget.measure, &[budget.amount], Search::default()).unwrap();
        let found = sweep
            .batches
            .first()
            .map(|batch| (batch.plan.profit(), batch.plan.cost(budget.measure)));
        let best = brute_force(&project, budget);
        assert_eq!(found.map(|found| found.0), best.map(|best| best.0), "seed {seed}");
        assert!(
            found.zip(best).is_none_or(|(found, best)| (found.1 - best.1).abs() < 1e-4),
            "seed {seed}"
        );
        for unsolved in sweep.unsolved {
            infeasible += 1;
            assert!(unsolved.impossible && !unsolved.places.is_empty(), "seed {seed}");
            let with_more =
                brute_force(&project, budget.measure.of(unsolved.needed.unwrap_or(1e6)));
            assert_eq!(with_more.is_some(), unsolved.needed.is_some(), "seed {seed}");
        }
    }
    assert!(infeasible > 50, "{infeasible}");
}

/// The default solver answers cases this small by trying every subset, so the search is called itself.
#[test]
fn the_annealing_itself_equals_brute_force_under_all_rules() {
    for seed in 0..800 {
        let (project, budget) = any_random_case(seed, 11);
        let Some((profit, cost)) = brute_force(&project, budget) else { continue };
        let (problem, signal) = (problem(&project, budget.measure), Signal::default());
        let limit = problem.cost_scale.budget(budget.amount);
        let skeleton = Skeleton::new(&problem, budget.amount, &signal);
        let search = anneal::Annealer::over(
            &problem,
            problem.candidates(limit),
            limit,
            &skeleton.route,
            &signal,
        );
        let context =
            Context { rng: Rng::seed_from_u64(1), signal: Signal::default(), report: &|_| () };
        let tour = checked(
            &problem,
            search.run(crate::model::Effort::Quick, &[], context).tour,
            budget.amount,
        )
        .unwrap();
        assert_eq!(tour.profit(), profit, "seed {seed}");
        assert!(
            (tour.cost(budget.measure) - cost).abs() < 1e-2,
            "seed {seed}: {tour:?} for {cost}"
        );
    }
}

/// Worked out from the project, as the solver works it out from the problem.
fn rules_beyond_the_iga(project: &Project, measure: Measure) -> Vec<&'static str> {
    let rules = &project.rules;
    let is_terminal = |id| [rules.depot, rules.end_place()].contains(&Some(id));
    let stops = || project.network.places.values().filter(|place| !is_terminal(place.id));
    let mut beyond = Vec::new();
    if stops().any(|place| place.visit == VisitRule::Must) {
        beyond.push("must-visit places");
    }
    if rules.end_place() != rules.depot {
        beyond.push("an end other than the depot");
    }
    if measure == Measure::Time && stops().any(|place| rules.stop_time(place) > 0.0) {
        beyond.push("stop times within a budget of time");
    }
    beyond
}

#[test]
fn the_iga_stays_feasible_with_any_extensions_or_refuses_by_name() {
    let mut solved = 0;
    for seed in 0..800 {
        let (project, budget) = any_random_case(seed, 10);
        let rng = &mut rng(seed);
        let mut search = small_iga();
        search.iga.elitism = rng.random_range(0..3);
        search.iga.niching = rng.random();
        search.iga.penalty = rng.random();
        search.iga.deletion =
            [Deletion::None, Deletion::Repeats, Deletion::Both][rng.random_range(0..3)];
        let outcome =
            solve(&project, budget.measure, &[budget.amount / 2.0, budget.amount], search);
        let beyond = rules_beyond_the_iga(&project, budget.measure);
        if !beyond.is_empty() {
            assert_eq!(outcome.err(), Some(Error::Refused(units::list(beyond))), "seed {seed}");
            continue;
        }
        let batches = outcome.unwrap_or_else(|error| panic!("seed {seed}: {error}")).batches;
        let (best, _) = brute_force(&project, budget).unwrap();
        let profits = [batches[0].plan.profit(), batches[1].plan.profit(), best];
        assert!(profits.is_sorted(), "seed {seed}: {profits:?}");
        solved += 1;
    }
    assert!(solved > 250, "{solved}");
    let mut project = project(&[1.0, 1.0, 1.0], &[(1, 2, 1.0), (2, 3, 1.0)]);
    project.network.places[&NodeId(2)].visit = VisitRule::Must;
    project.rules.end = End::Anywhere;
    let refusal = solve(&project, Measure::Distance, &[9.0], small_iga()).unwrap_err();
    assert_eq!(refusal, Error::Refused("must-visit places and an end other than the depot".into()));
}

#[test]
fn the_same_seed_gives_the_same_tours_on_any_number_of_threads() {
    let project = example();
    for search in [
        small_iga(),
        Search { effort: crate::model::Effort::Quick, runs: Some(2), ..Search::default() },
    ] {
        let on = |threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
            pool.install(|| {
                solve(&project, Measure::Distance, &[600.0, 900.0], search).unwrap().batches
            })
        };
        assert_eq!(on(1), on(3));
    }
}

#[test]
fn the_default_sweep_of_poland_reaches_the_proven_optima() {
    let budgets: Vec<f64> = (5..=15).map(|hundreds| f64::from(hundreds * 100)).collect();
    let sweep = solve(&example(), Measure::Distance, &budgets, Search::default()).unwrap();
    let profits: Vec<f64> = sweep.batches.iter().map(|batch| batch.plan.profit()).collect();
    assert_eq!(profits, [57, 72, 86, 99, 110, 121, 134, 146, 157, 170, 179].map(f64::from));
}

#[test]
fn a_budget_too_small_names_its_cause_and_the_others_are_still_solved() {
    let mut project = project(&[1.0; 3], &[(1, 2, 10.0), (1, 3, 20.0)]);
    (2..=3).for_each(|id| project.network.places[&NodeId(id)].visit = VisitRule::Must);
    let sweep = solve(&project, Measure::Distance, &[30.0, 50.0, 60.0], Search::default()).unwrap();
    assert_eq!(
        sweep.unsolved.iter().map(|one| one.places.clone()).collect::<Vec<_>>(),
        [ids(&[3]), ids(&[2, 3])]
    );
    assert_eq!(
        sweep.unsolved[1].explain(&project, Measure::Distance),
        "a tour within 50 km is impossible: it has to take in P2 and P3; a budget of 60 km would do"
    );
    assert_eq!(sweep.batches[0].plan.length(), 60.0);
}

#[test]
fn many_must_visits_are_not_called_impossible_without_proof() {
    let ring: Vec<_> = (1..=20).map(|id| (id * 7 % 20 + 1, (id + 1) * 7 % 20 + 1, 5.0)).collect();
    let mut project = project(&[1.0; 20], &ring);
    (2..=20).for_each(|id| project.network.places[&NodeId(id)].visit = VisitRule::Must);
    project.rules.stop_minutes = 1.0;
    let sweep = solve(&project, Measure::Time, &[110.0, 119.0], Search::default()).unwrap();
    assert_eq!((sweep.unsolved[0].impossible, sweep.unsolved[0].needed), (false, Some(119.0)));
    assert_eq!(sweep.batches[0].plan.stops().len(), 20);
}

#[test]
fn a_seed_that_an_edit_has_broken_is_repaired() {
    let mut project = example();
    let seed = solve(&project, Measure::Distance, &[900.0], Search::default()).unwrap().batches[0]
        .plan
        .clone();
    project.network.places[&seed.stops()[9]].visit = VisitRule::Avoid;
    let request = Request { budgets: vec![800.0], seeds: vec![seed.clone()], ..Request::default() };
    let sweep = sweep(&problem(&project, Measure::Distance), &request, &Signal::default(), &|_| ())
        .unwrap();
    let tour = &sweep.batches[0].plan.tours[0];
    assert!(!tour.walk.contains(&seed.stops()[9]) && tour.length <= 800.0 && tour.profit > 85.0);
}

#[test]
fn a_seed_from_before_any_rules_never_passes_for_a_tour_under_them() {
    for seed in 0..120 {
        let (project, budget) = any_random_case(seed, 40);
        let mut plain = project.clone();
        project
            .network
            .places
            .keys()
            .for_each(|id| plain.network.places[id].visit = VisitRule::Optional);
        let search = Search { effort: crate::model::Effort::Quick, ..Search::default() };
        let earlier = solve(&plain, budget.measure, &[budget.amount], search).unwrap().batches;
        let seeds = earlier.iter().map(|batch| batch.plan.clone()).collect();
        let request = Request { budgets: vec![budget.amount], search, seeds, ..Request::default() };
        let outcome =
            sweep(&problem(&project, budget.measure), &request, &Signal::default(), &|_| ());
        assert_eq!(outcome.err(), None, "seed {seed}");
    }
}

#[test]
fn stopping_keeps_what_was_found() {
    let request = Request { budgets: vec![500.0, 600.0, 700.0], ..Request::default() };
    let signal = Signal::default();
    let stop_after_one = |event| {
        if matches!(event, Event::Solved(_)) {
            signal.cancel();
        }
    };
    let sweep =
        sweep(&problem(&example(), Measure::Distance), &request, &signal, &stop_after_one).unwrap();
    assert_eq!(sweep.batches.iter().map(|batch| batch.budget).collect::<Vec<_>>(), [500.0]);
}

mod hands;
mod shifts;
