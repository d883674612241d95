//! Each move on an example worked out by hand, and the list against a recount.

use super::path::Totals;
use super::price::Price;
use super::*;
use crate::model::{Measure, NodeId, Point, Space};
use crate::testing::{add_place_rules, add_road_rules, problem, project, random_project, rng};

const KM: i64 = 1_000_000;

/// Places 1 to 5 go round a 6 × 4 rectangle from the depot at its corner, and earn 10 each. Place 6
/// lies 4 beyond it and earns `far_profit`. A km is priced at 1.
fn after(
    far_profit: f64,
    route: &[usize],
    change: impl FnOnce(&mut Walker, &dyn Fn(usize) -> Node),
) -> (Vec<usize>, i64) {
    let mut project = project(&[0.0, 10.0, 10.0, 10.0, 10.0, 10.0, far_profit], &[]);
    project.network.space = Space::Planar;
    let points =
        [(0.0, 0.0), (3.0, 0.0), (6.0, 0.0), (6.0, 4.0), (3.0, 4.0), (0.0, 4.0), (3.0, 8.0)];
    for (id, at) in (1..).zip(points) {
        project.network.places[&NodeId(id)].at = Point::from(at);
    }
    let problem = problem(&project, Measure::Distance);
    let instance = Instance::new(&problem, (1..=6).collect(), 20 * KM, &Signal::default());
    let mut walker = Walker::new(&instance, &instance.nodes(route), rng(1));
    walker.price = Price { rate: 1.0 / KM as f64, width: 1e6 * KM as f64 };
    change(&mut walker, &|place| instance.nodes(&[place])[0]);
    (instance.route(&walker.path.stops().collect::<Vec<_>>()), walker.path.totals.length / KM)
}

#[test]
fn two_opt_uncrosses_a_tour() {
    let result =
        after(0.0, &[1, 3, 2, 4, 5], |walker, node| assert!(walker.two_opt([node(1), node(2)])));
    assert_eq!(result, (vec![1, 2, 3, 4, 5], 20));
}

#[test]
fn three_opt_moves_a_span() {
    let result = after(0.0, &[3, 4, 1, 2, 5], |walker, node| {
        assert!(walker.three_opt([START, node(4), node(2)]))
    });
    assert_eq!(result, (vec![1, 2, 3, 4, 5], 20));
}

#[test]
fn a_place_is_added_or_dropped_by_whether_it_pays_for_its_detour() {
    // Between 3 and 4, place 6 adds 5 + 4 - 3 = 6 km.
    let ring = [1, 2, 3, 4, 5];
    assert_eq!(after(7.0, &ring, |walker, node| assert!(walker.admit(node(6)))).1, 26);
    assert_eq!(after(5.0, &ring, |walker, node| assert!(!walker.admit(node(6)))).1, 20);
    let dropped = after(5.0, &[1, 2, 3, 6, 4, 5], |walker, node| assert!(walker.exchange(node(6))));
    assert_eq!(dropped, (ring.to_vec(), 20));
}

#[test]
fn a_stop_is_replaced_by_a_better_neighbour() {
    let replaced = after(1.0, &[1, 2, 3, 6, 5], |walker, node| assert!(walker.exchange(node(6))));
    assert_eq!(replaced, (vec![1, 2, 3, 4, 5], 20));
}

#[test]
fn a_graft_takes_the_better_part_of_a_donor() {
    let grafted = after(1.0, &[1, 2, 3, 6, 5], |walker, _| {
        let donor = Walker::new(walker.instance, &walker.instance.nodes(&[1, 2, 3, 4, 5]), rng(2));
        walker.graft(&graft::Donor::new(&donor), 5, || false);
    });
    assert_eq!(grafted, (vec![1, 2, 3, 4, 5], 20));
}

#[test]
fn kicks_grafts_and_undoing_keep_the_totals_true_and_the_must_visits_in() {
    for seed in 0..150 {
        let random = &mut rng(seed);
        let mut project = random_project(random, 40);
        add_road_rules(random, &mut project);
        add_place_rules(random, &mut project);
        let problem = problem(&project, Measure::Time);
        let budget = problem.cost_scale.budget(150.0);
        let instance =
            Instance::new(&problem, problem.candidates(budget), budget, &Signal::default());
        let mut walkers = [0, 1].map(|index| Walker::new(&instance, &[], rng(index)));
        for walker in &mut walkers {
            walker.repair();
            walker.fill(|| false);
            walker.guess_price();
        }
        for round in 0..100 {
            let donor = graft::Donor::new(&walkers[1 - round % 2]);
            let walker = &mut walkers[round % 2];
            walker.begin_generation(2.0, 1.4);
            walker.kick();
            walker.settle(2.0);
            walker.graft(&donor, 2, || false);
            let stops: Vec<Node> = walker.path.stops().collect();
            let whole = [&[START][..], &stops, &[END]].concat();
            let legs = whole
                .windows(2)
                .map(|leg| instance.legs.get(leg[0], leg[1]) + instance.site(leg[1]).service);
            let profit = stops.iter().map(|&stop| instance.site(stop).profit).sum();
            assert_eq!(
                walker.path.totals,
                Totals { profit, length: legs.sum(), stops: stops.len() },
                "seed {seed}"
            );
            assert!(
                whole.is_sorted_by(|a, b| walker.path.link(*a).rank < walker.path.link(*b).rank)
            );
            assert!(
                (0..instance.len() as Node)
                    .all(|node| whole.contains(&node) || !instance.site(node).required)
            );
        }
    }
}
