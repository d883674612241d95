//! The operators' shared example, and properties of them all together.

use std::collections::BTreeSet;

use rand::RngExt;

use super::*;
use crate::check::violations;
use crate::model::Measure;
use crate::testing::{
    add_road_rules, example, ids, matrix_project, problem, project, random_project, rng,
};

pub const KM: Cost = 1_000_000;

/// Depot 0 is 10 km from each of 1 to 4, which form a ring of 4, 5, 6 and 30 km.
pub fn with_wheel<T>(test: impl FnOnce(&PlaceGraph) -> T) -> T {
    let spokes = (2..=5).map(|place| (1, place, 10.0));
    let roads: Vec<_> =
        spokes.chain([(2, 3, 4.0), (3, 4, 5.0), (4, 5, 6.0), (5, 2, 30.0)]).collect();
    test(&PlaceGraph::new(&problem(
        &project(&[1.0, 2.0, 3.0, 5.0, 3.0], &roads),
        Measure::Distance,
    )))
}

pub fn individual(graph: &PlaceGraph, between: &[u32]) -> Individual {
    let mut individual = Individual::through(graph, between.iter().copied());
    Counts::new(graph).rate(graph, &mut individual);
    individual
}

#[test]
fn every_operator_keeps_every_tour_feasible() {
    for seed in 0..300 {
        let mut rng = rng(seed);
        let mut project = random_project(&mut rng, 14);
        add_road_rules(&mut rng, &mut project);
        let budget = [Measure::Distance, Measure::Time][seed as usize % 2]
            .of(f64::from(rng.random_range(0..150)));
        let problem = problem(&project, budget.measure);
        let graph = &PlaceGraph::new(&problem);
        let limit = problem.cost_scale.budget(budget.amount);
        let assert_sound = |one: &Individual, operator: &str| {
            let tour = one.tour(graph).unwrap();
            assert_eq!(violations(&project, &tour, budget), [], "{operator}, seed {seed}");
            assert_eq!(one.length, one.legs.iter().sum::<Cost>(), "{operator}, seed {seed}");
            assert!(one.length <= limit && problem.profit_scale.whole(tour.profit) >= one.profit);
        };
        let mut pair = [(); 2].map(|()| first_walk::first_walk(graph, limit, &mut rng));
        pair.iter().for_each(|one| assert_sound(one, "first walk"));
        let (mut crossover, mut counts) = (Crossover::new(graph), Counts::new(graph));
        for _ in 0..4 {
            crossover.cross(pair.clone().each_ref(), pair.each_mut(), limit, &mut rng);
            for child in &mut pair {
                counts.rate(graph, child);
                assert_sound(child, "crossover");
                deletion::delete_repeats(graph, child, &mut counts, limit);
                assert_sound(child, "deletion I");
                deletion::delete_random(graph, child, limit, &mut rng);
                assert_sound(child, "deletion II");
                insertion::insert_random(graph, child, &mut counts, limit, &mut rng);
                assert_sound(child, "insertion");
            }
        }
    }
}

#[test]
fn profits_stay_true_and_a_settled_tour_has_nothing_to_delete() {
    let problem = problem(&example(), Measure::Distance);
    let (graph, limit) = (&PlaceGraph::new(&problem), problem.cost_scale.budget(900.0));
    for deletion in [Deletion::None, Deletion::Repeats, Deletion::Both] {
        let settings = IgaSettings { population: 51, deletion, ..IgaSettings::default() };
        let mut evolution = Evolution::new(graph, limit, settings, rng(1));
        evolution.populate(&[], || false);
        for _ in 0..30 {
            evolution.evaluate();
            evolution.breed(|| false);
            for one in &evolution.population {
                let distinct = BTreeSet::from_iter(one.places.iter().copied());
                assert_eq!(
                    one.profit,
                    distinct.into_iter().map(|place| graph.profit(place)).sum::<i64>()
                );
                if one.is_settled && deletion != Deletion::None {
                    let mut again = Individual { is_settled: false, ..one.clone() };
                    deletion::delete_repeats(graph, &mut again, &mut evolution.counts, limit);
                    assert_eq!(&again, one);
                }
            }
        }
        assert!(evolution.population.iter().any(|one| one.is_settled));
    }
}

#[test]
fn no_detour_is_made_for_a_profit_of_zero() {
    let roads = [(1, 2, 5.0), (1, 3, 5.0), (2, 3, 5.0), (3, 4, 1.0)];
    let problem = problem(&project(&[1.0, 1.0, 0.0, 0.0], &roads), Measure::Distance);
    let graph = PlaceGraph::new(&problem);
    assert_eq!(
        Individual::through(&graph, [2, 3, 2, 1]).tour(&graph).unwrap().walk,
        ids(&[1, 2, 1])
    );
}

#[test]
fn without_roads_a_child_drops_its_repeats_or_gives_way_if_that_is_too_long() {
    let mut rows = vec![vec![1.0; 5]; 5];
    rows[2][3] = 10.0;
    let problem = problem(&matrix_project(&[1.0; 5], rows), Measure::Distance);
    let graph = &PlaceGraph::new(&problem);
    let parents = [&[1, 2][..], &[2, 1, 3]].map(|between| individual(graph, between));
    // Cut at 2, the first child is 1 2 1 3, which is 5 km, and 13 km without its repeat.
    for (km, is_born) in [(13, true), (12, false)] {
        let mut walks = BTreeSet::new();
        for seed in 0..20 {
            let mut children = parents.clone();
            Crossover::new(graph).cross(
                parents.each_ref(),
                children.each_mut(),
                km * KM,
                &mut rng(seed),
            );
            walks.extend(children.map(|child| child.places));
        }
        assert_eq!(walks.contains(&vec![0, 1, 2, 3, 0]), is_born, "{walks:?}");
        assert!(!walks.contains(&vec![0, 1, 2, 1, 3, 0]));
    }
}

#[test]
fn without_roads_a_seed_loses_its_repeats() {
    let problem = problem(&matrix_project(&[1.0; 3], vec![vec![1.0; 3]; 3]), Measure::Distance);
    let seed = Tour { walk: ids(&[1, 2, 1, 3, 2, 1]), ..problem.tour(&[1, 2]).unwrap() };
    assert_eq!(Individual::from_tour(&PlaceGraph::new(&problem), &seed).places, [0, 1, 2, 0]);
}
