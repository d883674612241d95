//! Follows one tour step by step, and holds what it adds up to against its figures and limits.

use super::{Terms, Violation, agree, clock, noise, turns};
use crate::model::{Measure, NodeId, Project, Shift, Tour, Visit, units};

pub fn on_own_roads(project: &Project, tour: &Tour, terms: Terms) -> Vec<Violation> {
    let mut audit = Audit::new(project);
    audit.ends(tour, terms.shift);
    let mut ahead = tour.visits.iter().peekable();
    for step in 1..tour.walk.len() {
        audit.step(tour, step);
        if let Some(visit) = ahead.next_if(|visit| visit.step == step) {
            audit.visit(visit, tour.walk[step]);
        } else {
            audit.pass(tour, step);
        }
    }

    if let Some(unmade) = ahead.next() {
        audit.found.push(Violation::StopOffTheWalk(audit.name(unmade.place)));
    }
    // Turns and sums along a broken walk mean nothing.
    if audit.found.is_empty() {
        audit.found = turns::violations(&project.network, tour);
    }
    if audit.found.is_empty() && terms.is_sound {
        audit.drives.push(audit.minutes);
        let replay = clock::replay(project, terms.shift, tour, &audit.drives);
        audit.minutes = replay.minutes;
        audit.mistimed = audit.mistimed.or(replay.mistimed);
        audit.found = replay.violations;
        audit.figures(tour, terms);
    }
    audit.found
}

pub struct Audit<'a> {
    pub project: &'a Project,
    pub found: Vec<Violation>,
    pub length: f64,
    /// The driving since the last visit; in the end, the whole tour's time.
    pub minutes: f64,
    /// The driving to each visit.
    pub drives: Vec<f64>,
    /// The first visit whose own figures are wrong.
    pub mistimed: Option<NodeId>,
}

impl<'a> Audit<'a> {
    pub fn new(project: &'a Project) -> Self {
        Self {
            project,
            found: Vec::new(),
            length: 0.0,
            minutes: 0.0,
            drives: Vec::new(),
            mistimed: None,
        }
    }

    fn name(&self, node: NodeId) -> String {
        self.project.network.name(node)
    }

    pub fn ends(&mut self, tour: &Tour, shift: &Shift) {
        if shift.start != tour.start || tour.walk.first() != Some(&tour.start) {
            self.found.push(Violation::WrongStart);
        }
        match shift.end {
            Some(end) if tour.end != Some(end) || tour.walk.last() != Some(&end) => {
                self.found.push(Violation::WrongEnd(self.name(end)));
            }
            // The last place of such a tour takes its stop time, as an end does not.
            None if tour.end.is_some_and(|end| end != tour.start) => {
                self.found.push(Violation::WrongEnd("a visit".into()));
            }
            _ => (),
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
                self.minutes += self.project.direct_minutes(from, to, length);
                return;
            }
            (Some(_), _) | (None, None) => Violation::NoRoad,
            (None, Some(road)) if road.closed => Violation::ClosedRoad,
            (None, Some(road)) if road.one_way && road.from != from => Violation::WrongWay,
            (None, Some(road)) => {
                self.length += network.length(road);
                self.minutes += self.project.minutes(road);
                let road_before = step.checked_sub(2).map(|index| tour.roads[index]);
                let before = road_before.and_then(|id| network.roads.get(&id));
                let turn = before.map_or(0.0, |before| network.turn_minutes(before, from, road));
                self.minutes += self.project.rules.with_slack(turn);
                return;
            }
        };
        self.found.push(fault(self.name(from), self.name(to)));
    }

    /// `at` is where the walk is at the visit's step.
    fn visit(&mut self, visit: &Visit, at: NodeId) {
        let place = self.project.network.places.get(&visit.place);
        let Some(place) = place.filter(|place| place.id == at) else {
            return self.found.push(Violation::StopOffTheWalk(self.name(visit.place)));
        };
        self.drives.push(std::mem::take(&mut self.minutes));
        if !agree(visit.length, self.length) {
            self.mistimed.get_or_insert(place.id);
        }
    }

    /// A step without a visit. Where travel is direct the walk is the start, the visits and the
    /// end, so a node is entered once, even if a matrix makes it a shortcut.
    fn pass(&mut self, tour: &Tour, step: usize) {
        let is_end = step + 1 == tour.walk.len() && tour.end.is_some();
        let is_direct = self.project.network.metric().is_some() && tour.roads.is_empty();
        if is_direct && !is_end {
            self.found.push(Violation::PassedThrough(self.name(tour.walk[step])));
        }
    }

    pub fn figures(&mut self, tour: &Tour, Terms { shift, budget, profit, .. }: Terms) {
        let cost = if budget.measure == Measure::Time { self.minutes } else { self.length };
        if cost > shift.left_of(budget) + noise(cost) {
            let shown = budget.measure.show(cost, self.project.network.space);
            self.found.push(Violation::OverBudget(shown));
        }
        if shift.span().is_some_and(|span| self.minutes > span + noise(span)) {
            self.found.push(Violation::TooLate(units::clock(shift.origin() + self.minutes)));
        }
        if shift.max_km.is_some_and(|most| self.length > most + noise(most)) {
            let shown = Measure::Distance.show(self.length, self.project.network.space);
            self.found.push(Violation::TooFar(shown));
        }
        for (what, stated, actual) in [
            ("profit", tour.profit, profit),
            ("length", tour.length, self.length),
            ("time in minutes", tour.minutes, self.minutes),
        ] {
            if !agree(stated, actual) {
                let actual = units::round(actual, 6);
                self.found.push(Violation::Misreported { what, stated, actual });
            }
        }
        if let Some(place) = self.mistimed
            && self.found.is_empty()
        {
            self.found.push(Violation::Mistimed(self.name(place)));
        }
    }
}
