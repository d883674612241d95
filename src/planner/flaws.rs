//! What is probably wrong with a network, and where.

use std::collections::HashSet;

use crate::model::{Item, Project, Space, VisitRule, units};
use crate::routing::Problem;

#[derive(Debug, Clone, PartialEq)]
pub struct Flaw {
    pub text: String,
    pub item: Item,
}

pub fn flaws(project: &Project) -> Vec<Flaw> {
    let (network, rules) = (&project.network, &project.rules);
    let mut flaws = Vec::new();
    let mut note = |text: String, item| flaws.push(Flaw { text, item });
    if let Some(&first) = network.places.keys().next().filter(|_| rules.depot.is_none()) {
        note("There is no depot. Select a place and make it the depot".into(), Item::Node(first));
    }
    for end in
        rules.depot.into_iter().chain(rules.end_place().filter(|&end| Some(end) != rules.depot))
    {
        if network.places.get(&end).is_some_and(|place| place.visit == VisitRule::Avoid) {
            note(
                format!("{} is avoided, but the tour starts or ends there", network.name(end)),
                Item::Node(end),
            );
        }
    }
    for place in Problem::unreachable(project) {
        note(format!("{} is cut off from the depot", network.name(place)), Item::Node(place));
    }
    let mut seen = HashSet::new();
    for road in network.roads.values() {
        // Two roads between the same nodes are a mistake only where they also run the same way.
        let is_turned = !road.one_way && road.to < road.from;
        let mut line: Vec<_> =
            road.shape.iter().map(|at| (at.x.to_bits(), at.y.to_bits())).collect();
        let ends = if is_turned { (road.to, road.from) } else { (road.from, road.to) };
        if is_turned {
            line.reverse();
        }
        if !seen.insert((ends, line)) {
            note(format!("{} is a duplicate road", network.road_name(road)), Item::Road(road.id));
        }
        let ends = network.position(road.from).zip(network.position(road.to));
        let (length, straight) =
            (network.length(road), ends.map_or(0.0, |(from, to)| network.space.distance(from, to)));
        // Lengths and positions are both rounded, so a small shortfall means nothing.
        let slack = 0.02 * straight + if length.fract() == 0.0 { 0.5 } else { 0.15 };
        if network.space != Space::Schematic && length < straight - slack {
            let (length, straight, unit) =
                (units::short(length), units::short(straight), network.space.length_unit());
            note(
                format!(
                    "{} is {length} {unit}, shorter than the straight line of {straight}",
                    network.road_name(road)
                ),
                Item::Road(road.id),
            );
        }
    }
    flaws
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::project;

    #[test]
    fn each_kind_of_flaw_is_named() {
        // P1 is at (1, 1) and P2 at (2, 4).
        let mut project = project(&[1.0; 3], &[(1, 2, 9.0), (2, 1, 2.0)]);
        project.network.space = Space::Planar;
        let texts = |project: &Project| {
            flaws(project).into_iter().map(|flaw| flaw.text).collect::<Vec<_>>()
        };
        let expected = [
            "P3 is cut off from the depot",
            "P2 – P1 is a duplicate road",
            "P2 – P1 is 2 units, shorter than the straight line of 3.16",
        ];
        assert_eq!(texts(&project), expected);
        project.rules.depot = None;
        assert!(texts(&project)[0].starts_with("There is no depot"));
    }
}
