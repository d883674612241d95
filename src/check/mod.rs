//! Recomputes a plan from the model alone. Shares no code with the clock, routing or the solvers.

mod audit;
mod clock;
mod locks;
mod street_map;
mod turns;

use std::collections::HashSet;

use crate::model::{Budget, NodeId, Plan, Project, Shift, Tour, VisitRule};

/// One way in which a tour breaks a rule or misreports itself.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Violation {
    #[error("its {0} tours are not one for each shift")]
    WrongTourCount(usize),
    #[error("{0} is not open, or not to be visited, then")]
    Closed(String),
    #[error("it finishes at {0}, which is too late")]
    TooLate(String),
    #[error("it drives {0}, which is over the shift's limit")]
    TooFar(String),
    #[error("it does not take its break within the period for it")]
    NoBreak,
    #[error("it does not keep the lock of {0}")]
    LockBroken(String),
    #[error("{0}: {1}")]
    InShift(String, Box<Violation>),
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
    #[error("it makes a forbidden turn at {0}")]
    ForbiddenTurn(String),
    #[error("it turns round at {0}, which is no stop and no dead end")]
    UTurn(String),
    #[error("it drives through {0}, which serves only the places on it")]
    DrivenThrough(String),
    #[error("it passes {0}, which is avoided")]
    Avoided(String),
    #[error("it misses {0}, which must be visited")]
    Missed(String),
    #[error("its stop at {0} is not a place on its way")]
    StopOffTheWalk(String),
    #[error("it stops at {0} twice")]
    StopRepeated(String),
    #[error("it passes through {0}, but direct travel goes from stop to stop")]
    PassedThrough(String),
    #[error("it takes {0}, which is over the budget")]
    OverBudget(String),
    #[error("its {what} is now {actual}, not {stated}")]
    Misreported { what: &'static str, stated: f64, actual: f64 },
    #[error("its figures for the visit to {0} no longer hold")]
    Mistimed(String),
    #[error("its line does not follow its roads")]
    LineAstray,
    #[error("{0}")]
    Damaged(crate::streets::Damaged),
}

impl Violation {
    /// The tour can be driven as it says, but is late or too long.
    fn is_an_overrun(&self) -> bool {
        matches!(
            self,
            Self::Closed(_)
                | Self::TooLate(_)
                | Self::TooFar(_)
                | Self::NoBreak
                | Self::OverBudget(_)
        )
    }
}

/// Every violation of the plan. None means that its figures are right, and that it is feasible
/// but for the tours that the user has made or locked, and the way home of one that is under way.
pub fn plan_violations(project: &Project, plan: &Plan, budget: Budget) -> Vec<Violation> {
    let shifts = project.shifts();
    if shifts.is_empty() {
        return vec![Violation::WrongStart];
    } else if shifts.len() != plan.tours.len() {
        return vec![Violation::WrongTourCount(plan.tours.len())];
    }
    let mut found = of_the_stops(project, plan, &shifts[0]);
    found.extend(locks::broken(project, plan, &shifts));
    let mut earned = HashSet::new();
    for (tour, shift) in plan.tours.iter().zip(&shifts) {
        let mut new_stops = tour.stops();
        new_stops.retain(|&stop| earned.insert(stop));
        let places = new_stops.iter().filter_map(|stop| project.network.places.get(stop));
        let profit = places.map(|place| shift.worth(place)).sum();
        let terms = Terms { shift, budget, profit, is_sound: found.is_empty() };
        let mut own = of_one_shift(project, tour, terms);
        let only_goes_home = shift.progress.is_some() && tour.visits.is_empty();
        if tour.by_hand || shift.is_locked || only_goes_home {
            own.retain(|violation| !violation.is_an_overrun());
        }
        let named = |violation| {
            if shifts.len() > 1 {
                Violation::InShift(shift.name.clone(), Box::new(violation))
            } else {
                violation
            }
        };
        found.splice(..0, own.into_iter().map(named));
    }
    found
}

#[cfg(test)]
pub fn violations(project: &Project, tour: &Tour, budget: Budget) -> Vec<Violation> {
    plan_violations(project, &tour.clone().into(), budget)
}

/// What a tour is held against.
#[derive(Clone, Copy)]
struct Terms<'a> {
    shift: &'a Shift,
    budget: Budget,
    profit: f64,
    /// Nothing is wrong with the plan so far, so that its sums mean something.
    is_sound: bool,
}

/// No start or end is a visit, no place is visited twice, and every must-visit is.
fn of_the_stops(project: &Project, plan: &Plan, any_shift: &Shift) -> Vec<Violation> {
    let network = &project.network;
    let mut found = Vec::new();
    let mut stopped: HashSet<NodeId> =
        plan.tours.iter().flat_map(|tour| tour.end.into_iter().chain([tour.start])).collect();
    for visit in plan.tours.iter().flat_map(|tour| &tour.visits) {
        if !stopped.insert(visit.place) {
            found.push(Violation::StopRepeated(network.name(visit.place)));
        }
    }
    let passed: HashSet<&NodeId> = plan.tours.iter().flat_map(|tour| &tour.walk).collect();
    for place in network.places.values() {
        if place.visit == VisitRule::Avoid && passed.contains(&place.id) {
            found.push(Violation::Avoided(network.name(place.id)));
        } else if any_shift.is_a_must(place) && !stopped.contains(&place.id) {
            found.push(Violation::Missed(network.name(place.id)));
        }
    }
    found
}

fn of_one_shift(project: &Project, tour: &Tour, terms: Terms) -> Vec<Violation> {
    if project.network.street_map.is_some() {
        return street_map::violations(project, tour, terms);
    }
    let mut found = audit::on_own_roads(project, tour, terms);
    if found.is_empty() && !tour.line.is_empty() {
        found.push(Violation::LineAstray);
    }
    found
}

/// What adding decimals in another order can change.
fn noise(value: f64) -> f64 {
    1e-8 + 1e-11 * value
}

fn agree(stated: f64, actual: f64) -> bool {
    (stated - actual).abs() <= noise(actual)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Course, End, Measure, RoadId, Visit};
    use crate::testing::{ids, matrix_project, project};

    /// At 60 km/h, and with no stop time.
    fn visit(place: u64, step: usize, km: f64) -> Visit {
        Visit { place: NodeId(place), step, length: km, arrival: km, start: km, leave: km }
    }

    /// Out to place 3 and back: 10 + 20 + 20 + 10 km.
    fn out_and_back() -> (Project, Tour) {
        let project = project(&[1.0, 2.0, 4.0, 8.0], &[(1, 2, 10.0), (2, 3, 20.0), (3, 4, 5.0)]);
        let tour = Tour {
            break_start: None,
            by_hand: false,
            line: Default::default(),
            profit: 7.0,
            length: 60.0,
            minutes: 60.0,
            start: NodeId(1),
            end: Some(NodeId(1)),
            visits: vec![visit(2, 1, 10.0), visit(3, 2, 30.0)],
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
        let again = after(|_, tour| tour.visits.push(visit(2, 3, 50.0)));
        assert_eq!(again, ["it stops at P2 twice"]);
        for step in [1, 3, 9] {
            let off = after(|_, tour| tour.visits.push(visit(4, step, 50.0)));
            assert_eq!(off, ["its stop at P4 is not a place on its way"]);
        }
        assert_eq!(after(|_, tour| tour.profit = 9.0), ["its profit is now 7, not 9"]);
    }

    #[test]
    fn direct_travel_enters_a_place_only_to_visit_it() {
        let project = matrix_project(&[1.0; 3], vec![vec![1.0; 3]; 3]);
        let verdict = |walk: &[u64], visited_steps: &[usize]| -> Vec<String> {
            let course = Course {
                walk: ids(walk),
                roads: Vec::new(),
                visited_steps: visited_steps.to_vec(),
                end: Some(NodeId(1)),
            };
            let found =
                violations(&project, &course.drive(&project).unwrap(), Measure::Distance.of(9.0));
            found.iter().map(ToString::to_string).collect()
        };
        let passes = |place| {
            [format!("it passes through {place}, but direct travel goes from stop to stop")]
        };
        assert!(verdict(&[1], &[]).is_empty() && verdict(&[1, 2, 3, 1], &[1, 2]).is_empty());
        assert_eq!(verdict(&[1, 2, 3, 2, 1], &[1, 2]), passes("P2"));
        assert_eq!(verdict(&[1, 2, 1, 3, 1], &[1, 3]), passes("P1"));
        assert_eq!(verdict(&[1, 2, 3, 1], &[1]), passes("P3"));
    }

    #[test]
    fn each_figure_of_a_visit_is_recomputed() {
        let slips: [fn(&mut Visit); 4] = [
            |visit| visit.length += 1.0,
            |visit| visit.arrival += 1.0,
            |visit| visit.start += 1.0,
            |visit| visit.leave = f64::NAN,
        ];
        for slip in slips {
            let found = after(|_, tour| slip(&mut tour.visits[1]));
            assert_eq!(found, ["its figures for the visit to P3 no longer hold"]);
        }
    }

    #[test]
    fn a_plan_has_a_tour_for_each_shift() {
        let (project, tour) = out_and_back();
        let twice = Plan { tours: vec![tour.clone(), tour] };
        let found = plan_violations(&project, &twice, Measure::Distance.of(60.0));
        assert_eq!(found, [Violation::WrongTourCount(2)]);
    }
}
