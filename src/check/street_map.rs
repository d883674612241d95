//! A tour on a street map, whether or not the map is at hand.

use std::collections::HashSet;

use super::audit::{Audit, on_own_roads};
use super::{Terms, Violation, agree, noise};
use crate::model::{Period, Project, Tour};
use crate::streets::Spot;

pub fn violations(project: &Project, tour: &Tour, terms: Terms) -> Vec<Violation> {
    let Some(map) = project.network.open_map() else {
        return without_the_map(project, tour, terms);
    };
    let project = project.along(&tour.walk);
    if let Err(damaged) = map.soundness() {
        return vec![Violation::Damaged(damaged)];
    }
    let mut found = on_own_roads(&project, tour, terms);
    let line = project.network.line_of(tour).unwrap_or_default();
    if found.is_empty() && !line.into_iter().map(Spot::from).eq(tour.line.iter().copied()) {
        found.push(Violation::LineAstray);
    }
    found
}

/// Its driving is taken as stated. All else is held against the project.
fn without_the_map(project: &Project, tour: &Tour, terms: Terms) -> Vec<Violation> {
    let network = &project.network;
    let mut audit = Audit { length: tour.length, minutes: tour.minutes, ..Audit::new(project) };
    audit.ends(tour, terms.shift);
    let passed: HashSet<&Spot> = tour.line.iter().collect();
    for stop in tour.stops() {
        if network.places.get(&stop).is_none_or(|place| !passed.contains(&Spot::from(place.at))) {
            audit.found.push(Violation::StopOffTheWalk(network.name(stop)));
        }
    }
    for (road, ends) in tour.roads.iter().zip(tour.walk.windows(2)) {
        let fault = match network.roads.get(road) {
            None if road.map_number().is_none() => Violation::NoRoad,
            Some(road) if road.closed => Violation::ClosedRoad,
            Some(road) if road.one_way && road.to == ends[0] => Violation::WrongWay,
            _ => continue,
        };
        audit.found.push(fault(network.name(ends[0]), network.name(ends[1])));
    }
    for visit in &tour.visits {
        let Some(place) = network.places.get(&visit.place) else { continue };
        let stay = project.rules.stay(place);
        let start = terms.shift.origin() + visit.start;
        let holds = |period: &Period| {
            period.from <= start + noise(start) && start + stay <= period.to + noise(start)
        };
        if !terms.shift.open_periods(place, stay).iter().any(holds) {
            audit.found.push(Violation::Closed(network.name(place.id)));
        }
        if !agree(visit.leave, visit.start + stay) {
            audit.mistimed.get_or_insert(visit.place);
        }
    }
    if audit.found.iter().all(Violation::is_an_overrun) && terms.is_sound {
        audit.figures(tour, terms);
    }
    audit.found
}
