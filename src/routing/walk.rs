//! Expands a solver's places into the tour that is driven.

use std::collections::HashSet;
use std::sync::Arc;

use rayon::prelude::*;

use super::cells::Step;
use super::{Cost, Dijkstra, Graph, Problem};
use crate::model::{Course, Plan, Shift, Tour};

/// One hop of a solver's answer.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Leg {
    pub to: usize,
    /// Where a single road has exactly this cost it is taken, and otherwise the shortest path.
    pub cost: Option<Cost>,
}

/// The steps of each leg, where rules of turning decide them.
enum Paths {
    WithoutTurnRules,
    /// One of the legs cannot be driven.
    Blocked,
    ByTurns(Vec<Arc<[Step]>>),
}

impl Problem {
    /// The tour that stops at these places, in order, between the start and the end.
    pub fn tour(&self, route: &[usize]) -> Option<Tour> {
        let legs = route.iter().copied().chain(self.end).map(|to| Leg { to, cost: None });
        self.tour_along(&legs.collect::<Vec<_>>())
    }

    /// `None` where one of the legs cannot be driven.
    pub fn tour_along(&self, legs: &[Leg]) -> Option<Tour> {
        match self.paths_by_turns(self.depot, legs) {
            Paths::ByTurns(paths) => return self.course_by_turns(legs, paths).drive(&self.project),
            Paths::Blocked => return None,
            Paths::WithoutTurnRules => (),
        }
        let walk = self.walk(self.depot, legs)?;
        let mut roads = Vec::new();
        let mut ids = &self.ids;
        if let Some(graph) = self.travel().graph() {
            ids = &graph.ids;
            for step in walk.windows(2) {
                roads.push(graph.forward.between(step[0], step[1])?.road);
            }
        }
        let course = Course {
            visited_steps: self.visited_steps(&walk, legs),
            walk: walk.iter().map(|&node| ids[node]).collect(),
            roads,
            end: self.end.map(|end| self.ids[end]),
        };
        course.drive(&self.project)
    }

    /// The shift's tour with just these visits, in this order.
    pub fn tour_of(&self, shift: &Shift, route: &[usize]) -> Option<Tour> {
        self.course_of(shift, route)?.drive_in(&self.project, shift)
    }

    pub fn course_of(&self, shift: &Shift, route: &[usize]) -> Option<Course> {
        let mut at = self.index(shift.start)?;
        let mut course = Course {
            walk: vec![shift.start],
            roads: Vec::new(),
            visited_steps: Vec::new(),
            end: shift.end,
        };
        let mut end = shift.end.and_then(|end| self.index(end));
        if route.is_empty() && end == Some(at) {
            // Staying at home has no leg.
            end = None;
        }
        let legs: Vec<Leg> =
            route.iter().copied().chain(end).map(|to| Leg { to, cost: None }).collect();
        let by_turns = match self.paths_by_turns(at, &legs) {
            Paths::ByTurns(paths) => Some(paths),
            Paths::Blocked => return None,
            Paths::WithoutTurnRules => None,
        };
        for (index, leg) in legs.iter().enumerate() {
            if let Some(paths) = &by_turns {
                for step in paths[index].iter() {
                    course.roads.push(step.road);
                    course.walk.push(step.to);
                }
            } else if let Some(graph) = self.travel().graph() {
                for step in self.walk(at, &[*leg])?.windows(2) {
                    course.roads.push(graph.forward.between(step[0], step[1])?.road);
                    course.walk.push(graph.ids[step[1]]);
                }
            } else {
                course.walk.push(self.ids[leg.to]);
            }
            if index < route.len() {
                course.visited_steps.push(course.walk.len() - 1);
            }
            at = leg.to;
        }
        Some(course)
    }

    /// For each tour, its visits that still exist.
    pub fn visits(&self, plan: &Plan) -> Vec<Vec<usize>> {
        let places =
            |tour: &Tour| tour.visits.iter().filter_map(|visit| self.index(visit.place)).collect();
        plan.tours.iter().map(places).collect()
    }

    /// A tour's stops that still exist, without the start and the end.
    pub fn route(&self, tour: &Tour) -> Vec<usize> {
        let places = tour.stops().into_iter().filter_map(|stop| self.index(stop));
        places.filter(|&place| !self.is_terminal(place)).collect()
    }

    fn paths_by_turns(&self, start: usize, legs: &[Leg]) -> Paths {
        let starts = [start].into_iter().chain(legs.iter().map(|leg| leg.to));
        let ends: Vec<(usize, usize)> = starts.zip(legs.iter().map(|leg| leg.to)).collect();
        let paths: Option<Vec<_>> = if let Some(router) = self.travel().router() {
            ends.into_par_iter().map(|(from, to)| router.path(from, to)).collect()
        } else if let Some(graph) = self.travel().graph()
            && graph.has_turns
        {
            let mut search = Dijkstra::new(graph.ids.len());
            ends.into_iter().map(|(from, to)| path_by_turns(graph, &mut search, from, to)).collect()
        } else {
            return Paths::WithoutTurnRules;
        };
        paths.map_or(Paths::Blocked, Paths::ByTurns)
    }

    /// Each stop is made where its leg ends, as only that lets the tour turn round there.
    fn course_by_turns(&self, legs: &[Leg], paths: Vec<Arc<[Step]>>) -> Course {
        let mut course = Course {
            walk: vec![self.ids[self.depot]],
            roads: Vec::new(),
            visited_steps: Vec::new(),
            end: self.end.map(|end| self.ids[end]),
        };
        let mut taken: HashSet<usize> = legs.iter().map(|leg| leg.to).collect();
        for path in paths {
            for (index, step) in path.iter().enumerate() {
                course.roads.push(step.road);
                course.walk.push(step.to);
                let Some(place) = self.index(step.to) else { continue };
                let is_last = index + 1 == path.len();
                if !self.is_terminal(place)
                    && (is_last || self.is_free(place) && taken.insert(place))
                {
                    course.visited_steps.push(course.roads.len());
                }
            }
        }
        course
    }

    fn walk(&self, start: usize, legs: &[Leg]) -> Option<Vec<usize>> {
        let mut walk = vec![start];
        let Some(graph) = self.travel().graph() else {
            walk.extend(legs.iter().map(|leg| leg.to));
            walk.dedup();
            return Some(walk);
        };
        let mut search = Dijkstra::new(graph.ids.len());
        for leg in legs {
            let at = walk[walk.len() - 1];
            match graph.forward.between(at, leg.to) {
                Some(arc) if Some(arc.cost) == leg.cost => walk.push(leg.to),
                _ => walk.extend(search.path(&graph.forward, at, leg.to)?),
            }
        }
        Some(walk)
    }

    /// The chosen places and those that are passed and cost nothing, each where first reached.
    fn visited_steps(&self, walk: &[usize], legs: &[Leg]) -> Vec<usize> {
        let chosen: HashSet<usize> = legs.iter().map(|leg| leg.to).collect();
        let mut seen: HashSet<usize> = [self.depot].into_iter().chain(self.end).collect();
        let mut steps = Vec::new();
        for (step, &node) in walk.iter().enumerate() {
            let is_place = node < self.ids.len();
            if is_place && (chosen.contains(&node) || self.is_free(node)) && seen.insert(node) {
                steps.push(step);
            }
        }
        steps
    }

    /// Stopping there uses none of the budget, and is no waste of time.
    fn is_free(&self, place: usize) -> bool {
        let own = &self.project.network.places[&self.ids[place]];
        let stop_time = self.project.rules.stop_time(own);
        (own.visited.is_none() || self.profits[place] > 0)
            && self.services[place] == 0
            && (self.profits[place] > 0 || stop_time == 0.0)
    }
}

fn path_by_turns(
    graph: &Graph,
    search: &mut Dijkstra,
    from: usize,
    to: usize,
) -> Option<Arc<[Step]>> {
    let nodes = search.path(&graph.forward, from, graph.stop(to))?;
    let mut steps = Vec::new();
    let mut at = from;
    // The last arc is the stop, and no road.
    for &node in &nodes[..nodes.len() - 1] {
        let road = graph.forward.between(at, node)?.road;
        steps.push(Step { road, to: graph.ids[node] });
        at = node;
    }
    Some(steps.into())
}

#[cfg(test)]
mod tests {
    use crate::model::{End, Measure, NodeId, RoadId};
    use crate::testing::{ids, problem, project};

    const LINE: [(u64, u64, f64); 3] = [(1, 2, 10.0), (2, 9, 5.0), (9, 3, 5.0)];

    #[test]
    fn a_place_that_is_passed_is_collected_once() {
        let tour =
            problem(&project(&[1.0, 2.0, 4.0], &LINE), Measure::Distance).tour(&[2]).unwrap();
        assert_eq!((tour.profit, tour.length), (7.0, 40.0));
        assert_eq!((tour.stops(), tour.walk), (ids(&[1, 2, 3]), ids(&[1, 2, 9, 3, 9, 2, 1])));
    }

    #[test]
    fn driving_through_is_no_visit_where_stopping_takes_time() {
        let mut project = project(&[1.0, 2.0, 4.0], &LINE);
        project.rules.stop_minutes = 7.0;
        let tour = problem(&project, Measure::Time).tour(&[2]).unwrap();
        assert_eq!((tour.profit, tour.minutes, tour.stops()), (5.0, 47.0, ids(&[1, 3])));
    }

    #[test]
    fn slack_lengthens_driving_and_not_stops() {
        let mut project = project(&[1.0, 2.0, 4.0], &LINE);
        project.network.roads[&RoadId(1)].minutes = Some(30.0);
        project.rules.stop_minutes = 7.0;
        project.rules.slack_percent = 25.0;
        let problem = problem(&project, Measure::Time);
        assert_eq!(problem.tour(&[2]).unwrap().minutes, 2.0 * 40.0 * 1.25 + 7.0);
        assert_eq!(problem.cost_scale.amount(problem.route_cost(&[2])), 107.0);
    }

    #[test]
    fn the_end_is_the_last_stop_even_if_passed_before() {
        let mut project = project(&[1.0, 2.0, 4.0], &LINE);
        project.rules.end = End::Place(NodeId(2));
        assert_eq!(
            problem(&project, Measure::Distance).tour(&[2]).unwrap().stops(),
            ids(&[1, 3, 2])
        );
    }

    #[test]
    fn staying_at_home_is_a_walk_of_one_node() {
        let tour = problem(&project(&[1.0, 2.0, 4.0], &LINE), Measure::Distance).tour(&[]).unwrap();
        assert_eq!((tour.walk, tour.profit), (ids(&[1]), 1.0));
    }
}
