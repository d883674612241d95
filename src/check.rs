//! Recomputes a tour from the model alone. Shares no code with routing or the solvers.

use std::collections::HashSet;

use crate::model::{Budget, Measure, NodeId, Project, Tour, VisitRule};

/// One way in which a tour breaks a rule or misreports itself.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Violation {
    #[error("it does not start at the depot")]
    WrongStart,
    #[error("it does not end at {0}")]
    WrongEnd(String),
    #[error("there is no road from {0} to {1}")]
    NoRoad(String, String),
    #[error("the road from {0} to {1} is closed")]
    ClosedRoad(String, String),
    #[error("it drives from {0} to {1} against a one-way road")]
    WrongWay(String, String),
    #[error("it passes {0}, which is avoided")]
    Avoided(String),
    #[error("it misses {0}, which must be visited")]
    Missed(String),
    #[error("its stop at {0} is not a place on its way")]
    StopOffTheWalk(String),
    #[error("it stops at {0} twice")]
    StopRepeated(String),
    #[error("it takes {0}, which is over the budget")]
    OverBudget(String),
    #[error("its {what} is now {actual}, not {stated}")]
    Misreported { what: &'static str, stated: f64, actual: f64 },
}

/// Every violation of the tour. None means that it is feasible and its figures are right.
pub fn violations(project: &Project, tour: &Tour, budget: Budget) -> Vec<Violation> {
    let mut audit = Audit { project, found: Vec::new(), length: 0.0, minutes: 0.0, profit: 0.0 };
    audit.ends(tour);
    for step in 1..tour.walk.len() {
        audit.step(tour, step);
    }
    audit.stops(tour);
    // Sums over a broken walk mean nothing.
    if audit.found.is_empty() {
        audit.figures(tour, budget);
    }
    audit.found
}

struct Audit<'a> {
    project: &'a Project,
    found: Vec<Violation>,
    length: f64,
    minutes: f64,
    profit: f64,
}

impl Audit<'_> {
    fn name(&self, node: NodeId) -> String {
        self.project.network.name(node)
    }

    fn ends(&mut self, tour: &Tour) {
        let rules = &self.project.rules;
        if rules.depot.is_none() || tour.walk.first() != rules.depot.as_ref() {
            self.found.push(Violation::WrongStart);
        }
        if let Some(end) = rules.end_place().filter(|end| tour.walk.last() != Some(end)) {
            self.found.push(Violation::WrongEnd(self.name(end)));
        }
    }

    fn step(&mut self, tour: &Tour, step: usize) {
        let network = &self.project.network;
        let (from, to) = (tour.walk[step - 1], tour.walk[step]);
        let road = tour.roads.get(step - 1).and_then(|id| network.roads.get(id));
        let road = road.filter(|road| [(from, to), (to, from)].contains(&(road.from, road.to)));
        let fault = match (network.direct_distance(from, to), road) {
            (Some(length), _) if tour.roads.is_empty() => {
                self.length += length;
                self.minutes += self.project.rules.driving_time(length);
                return;
            }
            (Some(_), _) | (None, None) => Violation::NoRoad,
            (None, Some(road)) if road.closed => Violation::ClosedRoad,
            (None, Some(road)) if road.one_way && road.from != from => Violation::WrongWay,
            (None, Some(road)) => {
                self.length += network.length(road);
                self.minutes += self.project.minutes(road);
                return;
            }
        };
        self.found.push(fault(self.name(from), self.name(to)));
    }

    fn stops(&mut self, tour: &Tour) {
        let (network, rules) = (&self.project.network, &self.project.rules);
        let mut stopped = HashSet::new();
        let mut way_ahead = tour.walk.iter();
        for &stop in &tour.stops {
            match network.places.get(&stop) {
                _ if !stopped.insert(stop) => {
                    self.found.push(Violation::StopRepeated(self.name(stop)))
                }
                Some(place) if way_ahead.any(|&node| node == stop) => {
                    self.profit += place.profit;
                    self.minutes += rules.stop_time(place);
                }
                _ => return self.found.push(Violation::StopOffTheWalk(self.name(stop))),
            }
        }
        let passed: HashSet<&NodeId> = tour.walk.iter().collect();
        for place in network.places.values() {
            let is_end = [rules.depot, rules.end_place()].contains(&Some(place.id));
            if place.visit == VisitRule::Avoid && passed.contains(&place.id) {
                self.found.push(Violation::Avoided(self.name(place.id)));
            } else if (is_end || place.visit == VisitRule::Must) && !stopped.contains(&place.id) {
                self.found.push(Violation::Missed(self.name(place.id)));
            }
        }
    }

    fn figures(&mut self, tour: &Tour, budget: Budget) {
        let noise = |value: f64| 1e-8 + 1e-11 * value;
        let cost = if budget.measure == Measure::Time { self.minutes } else { self.length };
        if cost > budget.amount + noise(cost) {
            let shown = budget.measure.show(cost, self.project.network.space);
            self.found.push(Violation::OverBudget(shown));
        }
        for (what, stated, actual) in [
            ("profit", tour.profit, self.profit),
            ("length", tour.length, self.length),
            ("time in minutes", tour.minutes, self.minutes),
        ] {
            if (stated - actual).abs() > noise(actual) {
                let actual = crate::model::units::round(actual, 6);
                self.found.push(Violation::Misreported { what, stated, actual });
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{End, RoadId};
    use crate::testing::{ids, project};

    /// Out to place 3 and back: 10 + 20 + 20 + 10 km.
    fn out_and_back() -> (Project, Tour) {
        let project = project(&[1.0, 2.0, 4.0, 8.0], &[(1, 2, 10.0), (2, 3, 20.0), (3, 4, 5.0)]);
        let tour = Tour {
            profit: 7.0,
            length: 60.0,
            minutes: 60.0,
            stops: ids(&[1, 2, 3]),
            walk: ids(&[1, 2, 3, 2, 1]),
            roads: [1, 2, 2, 1].map(RoadId).to_vec(),
        };
        (project, tour)
    }

    fn verdict(budget: Budget, change: impl FnOnce(&mut Project, &mut Tour)) -> Vec<String> {
        let (mut project, mut tour) = out_and_back();
        change(&mut project, &mut tour);
        violations(&project, &tour, budget).iter().map(ToString::to_string).collect()
    }

    fn after(change: impl FnOnce(&mut Project, &mut Tour)) -> Vec<String> {
        verdict(Measure::Distance.of(60.0), change)
    }

    #[test]
    fn a_tour_may_use_its_whole_budget_and_no_more() {
        assert!(after(|_, _| ()).is_empty());
        let over = verdict(Measure::Distance.of(59.999), |_, _| ());
        assert_eq!(over, ["it takes 60 km, which is over the budget"]);
    }

    #[test]
    fn stop_times_count_except_at_the_depot() {
        let over = verdict(Measure::Time.of(69.0), |project, tour| {
            project.rules.stop_minutes = 5.0;
            tour.minutes = 70.0;
        });
        assert_eq!(over, ["it takes 1 h 10 min, which is over the budget"]);
    }

    #[test]
    fn each_broken_road_rule_is_named() {
        let road = RoadId(2);
        let gone = after(|project, _| drop(project.network.roads.remove(&road)));
        assert_eq!(gone[0], "there is no road from P2 to P3");
        let closed = after(|project, _| project.network.roads[&road].closed = true);
        assert_eq!(closed[0], "the road from P2 to P3 is closed");
        let one_way = after(|project, _| project.network.roads[&road].one_way = true);
        assert_eq!(one_way, ["it drives from P3 to P2 against a one-way road"]);
    }

    #[test]
    fn each_broken_place_rule_is_named() {
        let avoided =
            after(|project, _| project.network.places[&NodeId(2)].visit = VisitRule::Avoid);
        assert_eq!(avoided, ["it passes P2, which is avoided"]);
        let missed = after(|project, _| project.network.places[&NodeId(4)].visit = VisitRule::Must);
        assert_eq!(missed, ["it misses P4, which must be visited"]);
        let end = after(|project, _| project.rules.end = End::Place(NodeId(3)));
        assert_eq!(end, ["it does not end at P3"]);
        let start = after(|project, _| project.rules.depot = Some(NodeId(2)));
        assert_eq!(start[0], "it does not start at the depot");
    }

    #[test]
    fn profit_is_earned_once_and_only_on_the_way() {
        assert_eq!(after(|_, tour| tour.stops.push(NodeId(2))), ["it stops at P2 twice"]);
        let off = after(|_, tour| tour.stops.push(NodeId(4)));
        assert_eq!(off, ["its stop at P4 is not a place on its way"]);
        assert_eq!(after(|_, tour| tour.profit = 9.0), ["its profit is now 7, not 9"]);
    }
}
