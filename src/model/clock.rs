//! The one clock: what a way through the network takes, and when each visit happens.

use super::timetable::{Stage, Timetable};
use super::units::tidy;
use super::{NodeId, Period, Project, RoadId, Shift, Tour, Visit};

/// Where a tour goes, before it has any figures.
pub struct Course {
    pub walk: Vec<NodeId>,
    /// Empty in direct travel.
    pub roads: Vec<RoadId>,
    /// The steps of the walk at which visits are made, rising.
    pub visited_steps: Vec<usize>,
    pub end: Option<NodeId>,
}

/// The length since the departure, and the driving since the last visit.
#[derive(Default)]
struct Clock {
    length: f64,
    minutes: f64,
}

impl Course {
    /// With no hours to keep.
    pub fn drive(self, project: &Project) -> Option<Tour> {
        let shift = Shift::free(*self.walk.first()?, self.end).on(project.rules.date);
        self.drive_in(project, &shift)
    }

    /// `None` where it uses a place or a road that the project does not have.
    pub fn drive_in(self, project: &Project, shift: &Shift) -> Option<Tour> {
        if project.network.street_map.is_none() {
            return self.drive_on_own_roads(project, shift);
        }
        let project = project.along(&self.walk);
        let mut tour = self.drive_on_own_roads(&project, shift)?;
        tour.line = project.network.line_of(&tour)?.into_iter().map(Into::into).collect();
        Some(tour)
    }

    fn drive_on_own_roads(self, project: &Project, shift: &Shift) -> Option<Tour> {
        let places = &project.network.places;
        let mut profit = 0.0;
        for end in &shift.earns {
            profit += shift.worth(places.get(end)?);
        }
        let mut clock = Clock::default();
        let mut visits = Vec::new();
        let mut stages = Vec::new();
        for step in 1..self.walk.len() {
            self.advance(&mut clock, project, step)?;
            if self.visited_steps.get(visits.len()) != Some(&step) {
                continue;
            }
            let place = places.get(&self.walk[step])?;
            let stay = project.rules.stay(place);
            stages.push(Stage {
                drive: std::mem::take(&mut clock.minutes),
                stay,
                open: shift.open_periods(place, stay),
            });
            profit += shift.worth(place);
            visits.push(Visit {
                place: place.id,
                step,
                length: tidy(clock.length),
                arrival: 0.0,
                start: 0.0,
                leave: 0.0,
            });
        }
        if visits.len() < self.visited_steps.len() {
            return None;
        }
        stages.push(Stage { drive: clock.minutes, stay: 0.0, open: vec![Period::ALWAYS] });
        let timetable = Timetable::new(shift.origin(), shift.rest, &stages);
        let since_departure = |minutes: f64| tidy(minutes - shift.origin());
        for (visit, times) in visits.iter_mut().zip(&timetable.times) {
            visit.arrival = since_departure(times.arrival);
            visit.start = since_departure(times.start);
            visit.leave = since_departure(times.leave);
        }
        Some(Tour {
            profit: tidy(profit),
            length: tidy(clock.length),
            minutes: since_departure(timetable.finish()),
            break_start: timetable.break_start.map(since_departure),
            start: *self.walk.first()?,
            end: self.end,
            visits,
            walk: self.walk,
            roads: self.roads,
            line: Vec::new(),
            by_hand: false,
        })
    }

    /// Drives the step that arrives at `walk[step]`.
    fn advance(&self, clock: &mut Clock, project: &Project, step: usize) -> Option<()> {
        let network = &project.network;
        if self.roads.is_empty() {
            let (from, to) = (self.walk[step - 1], self.walk[step]);
            let length = network.direct_distance(from, to)?;
            clock.length += length;
            clock.minutes += project.direct_minutes(from, to, length);
        } else {
            let road = network.roads.get(self.roads.get(step - 1)?)?;
            clock.length += network.length(road);
            clock.minutes += project.minutes(road);
            if step > 1 {
                let came_by = network.roads.get(&self.roads[step - 2])?;
                let turn = network.turn_minutes(came_by, self.walk[step - 1], road);
                clock.minutes += project.rules.with_slack(turn);
            }
        }
        Some(())
    }
}

impl Tour {
    pub fn course(&self) -> Course {
        Course {
            walk: self.walk.clone(),
            roads: self.roads.clone(),
            visited_steps: self.visits.iter().map(|visit| visit.step).collect(),
            end: self.end,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{ids, project};

    fn out_and_back(visited_steps: &[usize]) -> Course {
        Course {
            walk: ids(&[1, 2, 3, 2, 1]),
            roads: [1, 2, 2, 1].map(RoadId).to_vec(),
            visited_steps: visited_steps.to_vec(),
            end: Some(NodeId(1)),
        }
    }

    #[test]
    fn a_place_that_is_passed_twice_is_visited_at_the_step_that_is_named() {
        let mut project = project(&[1.0, 2.0, 4.0], &[(1, 2, 10.0), (2, 3, 20.0)]);
        project.rules.speed_kmh = 30.0;
        project.rules.stop_minutes = 5.0;
        let tour = out_and_back(&[2, 3]).drive(&project).unwrap();
        let on_the_way_back = Visit {
            place: NodeId(2),
            step: 3,
            length: 50.0,
            arrival: 105.0,
            start: 105.0,
            leave: 110.0,
        };
        assert_eq!(tour.visits[1], on_the_way_back);
        assert_eq!((tour.profit, tour.length, tour.minutes), (7.0, 60.0, 130.0));
        assert_eq!(tour.stops(), ids(&[1, 3, 2]));
        assert_eq!(out_and_back(&[3, 2]).drive(&project), None);
    }
}
