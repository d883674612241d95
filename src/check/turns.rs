//! Whether the way from one stop to the next keeps to the rules of the streets.

use super::Violation;
use crate::model::{Ban, Network, NodeId, Road, RoadId, Tour, VisitRule};

/// From one stop to the next. `roads[i]` leads from `walk[i]`.
struct Leg<'a> {
    network: &'a Network,
    walk: &'a [NodeId],
    roads: &'a [RoadId],
    /// The most roads that any ban goes on by.
    longest_ban: usize,
}

/// The tour's roads have to exist, and to join its nodes.
pub fn violations(network: &Network, tour: &Tour) -> Vec<Violation> {
    let mut found = Vec::new();
    if tour.roads.is_empty() || !network.has_turn_rules() {
        return found;
    }
    let longest_ban = network.bans.iter().map(|ban| ban.onto.len()).max().unwrap_or(0);
    let mut start = 0;
    for end in tour.visits.iter().map(|visit| visit.step).chain([tour.walk.len() - 1]) {
        let walk = &tour.walk[start..=end];
        let roads = &tour.roads[start..end];
        let leg = Leg { network, walk, roads, longest_ban };
        leg.check_turns(&mut found);
        leg.check_access(&mut found);
        start = end;
    }
    found
}

impl Leg<'_> {
    fn check_turns(&self, found: &mut Vec<Violation>) {
        for step in 1..self.roads.len() {
            let name = || self.network.name(self.walk[step]);
            if self.is_forbidden(step, self.roads[step]) {
                found.push(Violation::ForbiddenTurn(name()));
            } else if self.roads[step] == self.roads[step - 1] && !self.is_dead_end(step) {
                found.push(Violation::UTurn(name()));
            }
        }
    }

    /// Whether taking `next` from `walk[step]` would complete a ban.
    fn is_forbidden(&self, step: usize, next: RoadId) -> bool {
        (1..=step).rev().take(self.longest_ban).any(|first| {
            let onto = [&self.roads[first..step], &[next]].concat();
            let ban = Ban { at: self.walk[first], from: self.roads[first - 1], onto };
            self.network.bans.contains(&ban)
        })
    }

    /// A place's link is no way on and no place to turn, nor is a street for access a way on for
    /// those who pass by.
    fn is_dead_end(&self, step: usize) -> bool {
        let node = self.walk[step];
        let came_by = &self.network.roads[&self.roads[step - 1]];
        let is_way_on = |road: &Road| {
            let beyond = self.network.places.get(&road.other_end(node));
            road.id != came_by.id
                && road.leaves(node)
                && !road.closed
                && !road.link
                && (came_by.is_local() || !road.is_local())
                && beyond.is_none_or(|place| place.visit != VisitRule::Avoid)
                && !self.is_forbidden(step, road.id)
        };
        !came_by.link
            && !self.network.roads.values().filter(|road| road.touches(node)).any(is_way_on)
    }

    /// No street for access may lie between two that are open to all.
    fn check_access(&self, found: &mut Vec<Violation>) {
        let roads: Vec<&Road> = self.roads.iter().map(|id| &self.network.roads[id]).collect();
        let is_open = |road: &&Road| road.street.is_some() && !road.is_local();
        if let Some(first) = roads.iter().position(is_open)
            && let Some(last) = roads.iter().rposition(is_open)
            && let Some(local) = roads[first..last].iter().find(|road| road.is_local())
        {
            found.push(Violation::DrivenThrough(self.network.road_name(local)));
        }
    }
}
