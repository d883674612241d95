//! A tour as a planner reads it: stop by stop, with running totals and the line on the map.

use super::units::{clock, round, tidy};
use super::{Network, NodeId, Plan, Point, Project, Shift, Tour};

#[derive(Debug, Clone, PartialEq)]
pub struct Itinerary {
    pub shift: Shift,
    /// The start, the visits, and the end where that is another place or a return.
    pub stops: Vec<Stop>,
    /// Every point driven through, with the bends of the roads.
    pub line: Vec<Point>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Stop {
    pub place: NodeId,
    pub name: String,
    pub at: Point,
    /// The last row of a round trip. It collects nothing.
    pub is_return: bool,
    pub profit: f64,
    /// From the stop before.
    pub leg: f64,
    pub total_length: f64,
    pub total_profit: f64,
    /// Minutes since the departure.
    pub arrival: f64,
    /// Of the visit, after any waiting.
    pub start: f64,
    pub stop_minutes: f64,
}

/// What the tour itself says of a stop.
struct Halt {
    place: NodeId,
    length: f64,
    arrival: f64,
    start: f64,
    leave: f64,
    earns: bool,
}

impl Itinerary {
    /// One for each tour. `None` where one uses a place or a road that is gone.
    pub fn of_plan(project: &Project, plan: &Plan) -> Option<Vec<Self>> {
        let tours = plan.tours.iter().zip(plan.shifts(project));
        tours.map(|(tour, shift)| Self::new(project, tour, &shift)).collect()
    }

    /// The time of day so many minutes after the departure, if there is one.
    pub fn time_of_day(&self, minutes: f64) -> Option<String> {
        self.shift.departure.map(|_| self.clock(minutes))
    }

    /// Counted from 00:00 without a departure.
    pub fn clock(&self, minutes: f64) -> String {
        clock(self.shift.origin() + minutes)
    }

    /// `None` where the tour uses a place or a road that is gone.
    fn new(project: &Project, tour: &Tour, shift: &Shift) -> Option<Self> {
        let line = if tour.line.is_empty() {
            project.network.line_of(tour)?
        } else {
            tour.line.iter().map(|&spot| spot.into()).collect()
        };
        let mut itinerary = Self { shift: shift.clone(), stops: Vec::new(), line };
        let departure = Halt {
            place: tour.start,
            length: 0.0,
            arrival: 0.0,
            start: 0.0,
            leave: 0.0,
            earns: shift.earns.contains(&tour.start),
        };
        itinerary.add(project, departure)?;
        for visit in &tour.visits {
            let halt = Halt {
                place: visit.place,
                length: visit.length,
                arrival: visit.arrival,
                start: visit.start,
                leave: visit.leave,
                earns: true,
            };
            itinerary.add(project, halt)?;
        }
        if let Some(place) = tour.end
            && tour.walk.len() > 1
        {
            let finish = tour.minutes;
            let halt = Halt {
                place,
                length: tour.length,
                arrival: finish,
                start: finish,
                leave: finish,
                earns: shift.earns.contains(&place),
            };
            itinerary.add(project, halt)?;
        }
        Some(itinerary)
    }

    fn add(&mut self, project: &Project, halt: Halt) -> Option<()> {
        let place = project.network.places.get(&halt.place)?;
        let is_return = self.stops.first().is_some_and(|start| start.place == halt.place);
        let profit = if is_return || !halt.earns { 0.0 } else { self.shift.worth(place) };
        let length_before = self.stops.last().map_or(0.0, |stop| stop.total_length);
        let profit_before = self.stops.last().map_or(0.0, |stop| stop.total_profit);
        self.stops.push(Stop {
            place: halt.place,
            name: project.network.name(halt.place),
            at: place.at,
            is_return,
            profit,
            leg: tidy(halt.length - length_before),
            total_length: halt.length,
            total_profit: tidy(profit_before + profit),
            arrival: halt.arrival,
            start: halt.start,
            stop_minutes: round(halt.leave - halt.start, 6),
        });
        Some(())
    }
}

impl Network {
    /// `None` where it uses a node or a road that the network does not hold.
    pub fn line_of(&self, tour: &Tour) -> Option<Vec<Point>> {
        let mut line = vec![self.position(*tour.walk.first()?)?];
        for (step, ends) in tour.walk.windows(2).enumerate() {
            if !tour.roads.is_empty() {
                let road = self.roads.get(tour.roads.get(step)?)?;
                if road.from == ends[0] {
                    line.extend(&road.shape);
                } else {
                    line.extend(road.shape.iter().rev());
                }
            }
            line.push(self.position(ends[1])?);
        }
        Some(line)
    }
}
