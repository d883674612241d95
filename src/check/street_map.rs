//! A tour on a street map, whether or not the map is at hand.

use std::collections::HashSet;

use super::{Audit, Violation, agree, on_own_roads};
use crate::model::{Budget, Project, Tour};
use crate::streets::Spot;

pub fn violations(project: &Project, tour: &Tour, budget: Budget) -> Vec<Violation> {
    let Some(map) = project.network.open_map() else {
        return without_the_map(project, tour, budget);
    };
    let project = project.along(&tour.walk);
    if let Err(damaged) = map.soundness() {
        return vec![Violation::Damaged(damaged)];
    }
    let mut found = on_own_roads(&project, tour, budget);
    let line = project.network.line_of(tour).unwrap_or_default();
    if found.is_empty() && !line.into_iter().map(Spot::from).eq(tour.line.iter().copied()) {
        found.push(Violation::LineAstray);
    }
    found
}

/// Its driving is taken as stated. All else is held against the project.
fn without_the_map(project: &Project, tour: &Tour, budget: Budget) -> Vec<Violation> {
    let network = &project.network;
    let mut audit = Audit { length: tour.length, minutes: tour.minutes, ..Audit::new(project) };
    audit.ends(tour);
    audit.stops(tour);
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
        let stop_time =
            network.places.get(&visit.place).map_or(0.0, |place| project.rules.stop_time(place));
        if !agree(visit.leave, visit.start + stop_time) {
            audit.mistimed.get_or_insert(visit.place);
        }
    }
    if audit.found.is_empty() {
        audit.figures(tour, budget);
    }
    audit.found
}
