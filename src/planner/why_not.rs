//! What can truly be said of a place that a tour leaves out.

use std::collections::{BTreeMap, HashSet};

use crate::model::{Budget, Lock, Measure, NodeId, Place, Plan, Project, Shift, VisitRule, units};
use crate::routing::{Cost, Problem, Schedule, UNREACHABLE};
use crate::signal::Signal;
use crate::solver::shifts::{Room, Scope, Setup};

/// With more places, trying each in the plan takes too long.
const MAX_EXPLAINED: usize = 3000;

#[derive(Debug, Clone, PartialEq, Default)]
pub struct WhyNot {
    pub statements: Vec<String>,
    /// Whether a tour with the place is worth looking for.
    pub may_fit: bool,
}

/// The plan has to be valid for the problem.
pub fn why_not(problem: &Problem, plan: &Plan, budget: f64, id: NodeId) -> WhyNot {
    let network = &problem.project.network;
    let Some(place) = problem.index(id) else { return WhyNot::default() };
    let only = |statement: &str| WhyNot { statements: vec![statement.into()], may_fit: false };
    if network.places[&id].visit == VisitRule::Avoid {
        return only("It is avoided.");
    } else if let Some(reason) =
        set_aside(&problem.project, &problem.project.shifts(), &network.places[&id])
    {
        return only(&reason);
    } else if let Some(schedule) = &problem.schedule {
        let setup = Setup::new(problem, &schedule.ways, &schedule.shifts, budget, Scope::All);
        return by_the_clock(problem, &setup, schedule, plan, place);
    } else if problem.from_depot[place] == UNREACHABLE {
        return only("It cannot be reached from the depot.");
    } else if problem.to_end[place] == UNREACHABLE {
        return only(if problem.end == Some(problem.depot) {
            "It has no way back to the depot."
        } else {
            "It has no way on to the end."
        });
    }
    let show = |amount: f64| problem.measure.show(amount, network.space);
    let alone = problem.least_cost_with(place);
    let may_fit = alone <= problem.cost_scale.budget(budget);
    let mut statements = Vec::new();
    if problem.profits[place] == 0 {
        statements.push("Its profit is 0.".to_owned());
    }
    // Rounded down, so that "at least" stays true.
    let steps = if problem.measure == Measure::Time { 1.0 } else { 1000.0 };
    let least = show((units::tidy(problem.cost_scale.amount(alone) * steps)).floor() / steps);
    statements.push(format!(
        "On its own it needs at least {least}{}.",
        if may_fit { "" } else { ", more than the budget" }
    ));
    for tour in &plan.tours {
        let Some(whole) = cheapest_insertion(problem, &problem.route(tour), place) else {
            continue;
        };
        let spent = tour.cost(problem.measure);
        let extra = (problem.cost_scale.amount(whole) - spent).max(0.0);
        let left = (budget - spent).max(0.0);
        statements.push(format!(
            "Adding it to this tour costs {}, and {} is left.",
            show(extra),
            show(left)
        ));
    }
    WhyNot { statements, may_fit }
}

/// Why no search has looked at it, if none has.
fn set_aside(project: &Project, shifts: &[Shift], place: &Place) -> Option<String> {
    let shift = shifts.first()?;
    if shift.is_done_with(place) {
        return Some(match place.due() {
            Some(due) => format!("It has been visited, and is due again on {due}."),
            None => "It has been visited, and earns nothing more.".into(),
        });
    }
    if project.network.unplaced.contains_key(&place.id) {
        return Some("It is not on the map.".into());
    }
    (shift.lock_of(place) == Some(Lock::Out)).then(|| "It was taken out by hand.".into())
}

/// The reason for each place that the plan leaves out, as far as one is known without the problem.
pub fn reasons(
    project: &Project,
    plan: &Plan,
    budget: Budget,
    signal: &Signal,
) -> BTreeMap<NodeId, String> {
    let is_quick = project.network.places.len() <= MAX_EXPLAINED;
    let problem =
        if is_quick { Problem::new(project, budget.measure, None, signal).ok() } else { None };
    let mut setup = None;
    if let Some(problem) = &problem
        && let Some(Schedule { ways, shifts }) = &problem.schedule
    {
        setup = Some(Setup::new(problem, ways, shifts, budget.amount, Scope::All));
    }
    let shifts = project.shifts();
    let stops: HashSet<NodeId> = plan.stops().into_iter().collect();
    let mut reasons = BTreeMap::new();
    for place in project.network.all_places() {
        if stops.contains(&place.id) || signal.is_cancelled() {
            continue;
        }
        let looked_into = || {
            let problem = problem.as_ref()?;
            let answer = match (&problem.schedule, &setup) {
                (Some(schedule), Some(setup)) if place.visit != VisitRule::Avoid => {
                    by_the_clock(problem, setup, schedule, plan, problem.index(place.id)?)
                }
                _ => why_not(problem, plan, budget.amount, place.id),
            };
            Some(answer.statements.join(" "))
        };
        let reason = set_aside(project, &shifts, place).or_else(looked_into);
        let reason = reason.unwrap_or_else(|| "The search found others that earn more.".into());
        reasons.insert(place.id, reason);
    }
    reasons
}

fn by_the_clock(
    problem: &Problem,
    setup: &Setup,
    schedule: &Schedule,
    plan: &Plan,
    index: usize,
) -> WhyNot {
    let project = &problem.project;
    let place = &project.network.places[&problem.ids[index]];
    if problem.profits[index] == 0 {
        return WhyNot { statements: vec!["Its profit is 0.".into()], may_fit: true };
    }
    // Each verdict, with the names of the shifts that it holds for.
    let mut verdicts: Vec<(&str, Vec<&str>)> = Vec::new();
    let mut may_fit = false;
    for (number, (shift, visits)) in schedule.shifts.iter().zip(problem.visits(plan)).enumerate() {
        let verdict = if shift.progress.is_some_and(|progress| progress.is_over) {
            "the day is done"
        } else if shift.is_locked {
            "the day is locked"
        } else if shift.date.is_some() && shift.date < place.due() {
            "it is not due yet"
        } else if place.shift.as_ref().is_some_and(|wanted| !shift.is_called(wanted)) {
            "it is tied to another shift"
        } else if shift.open_periods(place, project.rules.stay(place)).is_empty() {
            "it is closed"
        } else if !setup.may_visit(number, index) {
            "no tour can visit it within its hours and the limits"
        } else {
            may_fit = true;
            match setup.room_for(number, &visits, index) {
                Room::Enough => "it would fit in",
                Room::OverTheBudget => "there is no room for it beside the other visits",
                Room::NotInTime => "it, another visit or the finish would be too late",
            }
        };
        match verdicts.iter_mut().find(|(other, _)| *other == verdict) {
            Some((_, names)) => names.push(&shift.name),
            None => verdicts.push((verdict, vec![&shift.name])),
        }
    }
    let statement = |(verdict, names): &(&str, Vec<&str>)| match schedule.shifts.len() {
        1 => format!("In this tour, {verdict}."),
        count if count == names.len() => format!("In every shift, {verdict}."),
        _ => format!("{}: {verdict}.", units::list(names)),
    };
    WhyNot { statements: verdicts.iter().map(statement).collect(), may_fit }
}

/// The whole route's cost with the place put in where it adds least.
fn cheapest_insertion(problem: &Problem, route: &[usize], place: usize) -> Option<Cost> {
    let onward = |from: usize, gap: usize| {
        route.get(gap).map_or_else(|| problem.cost_to_end(from), |&to| problem.cost(from, to))
    };
    let detour = |(gap, &from): (usize, &usize)| {
        problem.cost(from, place) + onward(place, gap) - onward(from, gap)
    };
    let least = [problem.depot].iter().chain(route).enumerate().map(detour).min()?;
    let whole = problem.route_cost(route) + least + problem.services[place];
    (whole < UNREACHABLE / 2).then_some(whole)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::RoadId;
    use crate::testing::{problem, project};

    #[test]
    fn each_kind_of_skipped_place_gets_its_own_true_statement() {
        let roads = [(1, 2, 10.0), (2, 3, 4.0), (1, 3, 11.0), (1, 4, 30.0), (1, 5, 1.0)];
        let mut project = project(&[1.0; 6], &roads);
        project.network.roads[&RoadId(5)].one_way = true;
        let problem = problem(&project, Measure::Distance);
        let said = |id| {
            why_not(&problem, &problem.tour(&[1]).unwrap().into(), 23.0, NodeId(id))
                .statements
                .join(" ")
        };
        assert_eq!(
            said(3),
            "On its own it needs at least 22 km. Adding it to this tour costs 5 km, and 3 km is left."
        );
        assert!(said(4).starts_with("On its own it needs at least 60 km, more than the budget."));
        assert_eq!(
            [said(5), said(6)],
            ["It has no way back to the depot.", "It cannot be reached from the depot."]
        );
    }
}
