//! The least that any tour has to do: reach the end by way of the must-visits.

use rand::SeedableRng;

use super::clash::Remedy;
use crate::model::{Effort, Measure, NodeId, Project};
use crate::routing::{Cost, Problem, UNREACHABLE};
use crate::signal::Signal;
use crate::solver::anneal::Annealer;
use crate::solver::exact::Subsets;
use crate::solver::insertion::insert_in_turn;
use crate::solver::{Context, Rng, shortcuts};

pub struct Skeleton {
    pub route: Vec<usize>,
    cost: Cost,
    /// No route costs less.
    least: Cost,
}

/// A budget at which no tour was found.
#[derive(Debug, Clone, PartialEq)]
pub struct Unsolved {
    pub budget: f64,
    /// The must-visits, or the end, that are the cause.
    pub places: Vec<NodeId>,
    /// A budget that would do, if any would.
    pub needed: Option<f64>,
    /// That there is no tour is proven.
    pub impossible: bool,
    /// Only for a plan by the clock, whose `places` are those that had to be left out.
    pub remedies: Option<Vec<Remedy>>,
}

impl Skeleton {
    /// Works no harder than it must to fit `budget`.
    pub fn new(problem: &Problem, budget: f64, signal: &Signal) -> Self {
        let limit = problem.cost_scale.budget(budget);
        let subsets = Subsets::new(problem, &problem.musts);
        let mut route = match &subsets {
            Some(subsets) => subsets.through_all().unwrap_or_else(|| problem.musts.clone()),
            None => short_order(problem, limit, signal),
        };
        let mut least = 0;
        if problem.travel().is_metric() {
            if subsets.is_some() {
                least = problem.route_cost(&route);
            }
        } else if problem.route_cost(&route) > limit {
            let cheapest = shortcuts::cheapest(problem, &route, &signal.share(0.5));
            route = cheapest.route;
            least = cheapest.least;
        }
        Self { cost: problem.route_cost(&route), route, least }
    }

    pub fn shortfall(&self, problem: &Problem, budget: f64) -> Option<Unsolved> {
        let limit = problem.cost_scale.budget(budget);
        if self.cost <= limit {
            return None;
        }
        // Where no budget would do, only what cannot be reached at all is to blame.
        let bar = if self.cost == UNREACHABLE { UNREACHABLE - 1 } else { limit };
        let mut causes = too_far_alone(problem, bar);
        let impossible = self.least > limit || !causes.is_empty();
        if causes.is_empty() {
            causes.extend(&problem.musts);
        }
        if causes.is_empty() {
            causes.extend(problem.end);
        }
        let places = causes.into_iter().map(|place| problem.ids[place]).collect();
        Some(Unsolved { budget, places, needed: self.needed(problem), impossible, remedies: None })
    }

    /// The least budget in whole minutes or metres that the route fits.
    fn needed(&self, problem: &Problem) -> Option<f64> {
        if self.cost == UNREACHABLE {
            return None;
        }
        let steps = if problem.measure == Measure::Time { 1.0 } else { 1000.0 };
        let rounded = (problem.cost_scale.amount(self.cost) * steps).floor();
        let budgets = [rounded / steps, (rounded + 1.0) / steps];
        budgets.into_iter().find(|&budget| problem.cost_scale.budget(budget) >= self.cost)
    }
}

/// The end if it costs more than `bar` by itself, and otherwise the must-visits that do.
fn too_far_alone(problem: &Problem, bar: Cost) -> Vec<usize> {
    let is_too_far = |place: usize| problem.least_cost_with(place) > bar;
    match problem.end {
        Some(end) if is_too_far(end) => vec![end],
        _ => problem.musts.iter().copied().filter(|&must| is_too_far(must)).collect(),
    }
}

/// An order for more must-visits than can be tried in full.
fn short_order(problem: &Problem, limit: Cost, signal: &Signal) -> Vec<usize> {
    let route = insert_in_turn(problem, |from, to| problem.cost(from, to), signal);
    let cost = problem.route_cost(&route);
    if cost <= limit || cost == UNREACHABLE {
        return route;
    }
    // The slack covers the search's own rounding.
    let annealer = Annealer::over(problem, problem.musts.clone(), 2 * cost, &route, signal);
    let context =
        Context { rng: Rng::seed_from_u64(0), signal: signal.share(0.5), report: &|_| () };
    let Some(tour) = annealer.run(Effort::Normal, &[], context).tour else { return route };
    let mut annealed = problem.route(&tour);
    annealed.retain(|&place| problem.is_must(place));
    std::cmp::min_by_key(route, annealed, |route| problem.route_cost(route))
}

impl Unsolved {
    pub fn explain(&self, project: &Project, measure: Measure) -> String {
        if let Some(remedies) = &self.remedies {
            return self.explain_clash(remedies, project, measure);
        }
        let show = |amount| measure.show(amount, project.network.space);
        let budget = show(self.budget);
        let places = project.network.names(&self.places);
        let verdict = if self.impossible {
            format!("a tour within {budget} is impossible")
        } else {
            format!("no tour within {budget} was found")
        };
        match self.needed {
            Some(needed) => format!(
                "{verdict}: it has to take in {places}; a budget of {} would do",
                show(needed)
            ),
            None => format!("{verdict}: no open roads take a tour to its end by way of {places}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{End, VisitRule};
    use crate::testing::{matrix_project, problem};

    /// Places from 0, all 100 apart but for these pairs, which are 1 apart.
    fn sparse(size: usize, near: &[(usize, usize)], musts: &[u64]) -> Project {
        let mut rows = vec![vec![100.0; size]; size];
        for &(a, b) in near {
            rows[a][b] = 1.0;
            rows[b][a] = 1.0;
        }
        let mut project = matrix_project(&vec![0.0; size], rows);
        for must in musts {
            project.network.places[&NodeId(must + 1)].visit = VisitRule::Must;
        }
        project
    }

    fn ring(size: usize) -> Vec<(usize, usize)> {
        (0..size).map(|place| (place, (place + 1) % size)).collect()
    }

    /// `None` where there is a tour; otherwise whether it is impossible, and the budget needed.
    fn verdict(project: &Project, budget: f64) -> Option<(bool, f64)> {
        let problem = problem(project, Measure::Distance);
        let skeleton = Skeleton::new(&problem, budget, &Signal::default());
        let unsolved = skeleton.shortfall(&problem, budget)?;
        Some((unsolved.impossible, unsolved.needed.unwrap()))
    }

    #[test]
    fn a_must_visit_and_an_end_are_reached_through_many_places() {
        let mut project = sparse(40, &ring(40), &[5]);
        assert_eq!(verdict(&project, 40.0), None);
        // Going back the same way would take only 10, but enters four places twice.
        assert_eq!(verdict(&project, 39.0), Some((true, 40.0)));
        project.rules.end = End::Place(NodeId(21));
        assert_eq!(verdict(&project, 20.0), None);
        assert_eq!(verdict(&project, 19.0), Some((true, 20.0)));
    }

    #[test]
    fn the_way_out_leaves_room_for_the_way_back() {
        // The shortest way out, 0 1 2 3, would cut both of the longer ones.
        let near = [(0, 1), (1, 2), (2, 3), (1, 4), (4, 5), (5, 3), (0, 6), (6, 7), (7, 2)];
        assert_eq!(verdict(&sparse(8, &near, &[3]), 7.0), Some((true, 8.0)));
    }

    #[test]
    fn a_shortcut_takes_its_stop_time() {
        // The end, 3, is 2 minutes away by way of 1, and 3 minutes by way of 2 and 4.
        let mut project = sparse(5, &[(0, 1), (1, 3), (0, 2), (2, 4), (4, 3)], &[]);
        project.rules.end = End::Place(NodeId(4));
        project.network.places[&NodeId(2)].stop_minutes = Some(5.0);
        let skeleton = Skeleton::new(&problem(&project, Measure::Time), 9.0, &Signal::default());
        assert_eq!(skeleton.route, [2, 4]);
    }

    #[test]
    fn many_must_visits_take_shortcuts_too_but_prove_nothing() {
        let musts: Vec<u64> = (1..15).map(|must| 2 * must).collect();
        let project = sparse(30, &ring(30), &musts);
        assert_eq!(verdict(&project, 30.0), None);
        assert_eq!(verdict(&project, 29.0), Some((false, 30.0)));
    }
}
