//! A tour as a planner reads it: stop by stop, with running totals and the line on the map.

use super::{NodeId, Point, Project, Tour, units::tidy};

#[derive(Debug, Clone, PartialEq)]
pub struct Itinerary {
    /// The stops, and then the return to the depot where there is one.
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
    /// Minutes since the start.
    pub arrival: f64,
    pub stop_minutes: f64,
}

impl Itinerary {
    /// `None` where the tour uses a place or a road that is gone.
    pub fn new(project: &Project, tour: &Tour) -> Option<Self> {
        let network = &project.network;
        let mut itinerary =
            Self { stops: vec![], line: vec![network.position(*tour.walk.first()?)?] };
        let (mut length, mut minutes) = (0.0, 0.0);
        let mut ahead = tour.stops.iter().peekable();
        for (step, &node) in tour.walk.iter().enumerate() {
            if step > 0 {
                let (step_length, step_minutes) = itinerary.drive(project, tour, step)?;
                length += step_length;
                minutes += step_minutes;
            }
            let last = step + 1 == tour.walk.len();
            // The end may be passed on the way, but it is only reached once.
            let too_early = step > 0 && !last && project.rules.end_place() == Some(node);
            let is_stop = !too_early && ahead.next_if_eq(&&node).is_some();
            if is_stop || last {
                minutes += itinerary.arrive(project, node, !is_stop, length, minutes)?;
            }
        }
        Some(itinerary)
    }

    /// Extends the line by one step of the walk, and gives that step's length and minutes.
    fn drive(&mut self, project: &Project, tour: &Tour, step: usize) -> Option<(f64, f64)> {
        let network = &project.network;
        let (from, to) = (tour.walk[step - 1], tour.walk[step]);
        let figures = if tour.roads.is_empty() {
            let length = network.direct_distance(from, to)?;
            (length, project.rules.driving_time(length))
        } else {
            let road = network.roads.get(tour.roads.get(step - 1)?)?;
            if road.from == from {
                self.line.extend(&road.shape);
            } else {
                self.line.extend(road.shape.iter().rev());
            }
            (network.length(road), project.minutes(road))
        };
        self.line.push(network.position(to)?);
        Some(figures)
    }

    /// Adds a row, and gives the minutes spent there.
    fn arrive(
        &mut self,
        project: &Project,
        node: NodeId,
        is_return: bool,
        length: f64,
        minutes: f64,
    ) -> Option<f64> {
        let place = project.network.places.get(&node)?;
        let (length_before, profit_before) =
            self.stops.last().map_or((0.0, 0.0), |stop| (stop.total_length, stop.total_profit));
        let (profit, stop_minutes) =
            if is_return { (0.0, 0.0) } else { (place.profit, project.rules.stop_time(place)) };
        self.stops.push(Stop {
            place: node,
            name: project.network.name(node),
            at: place.at,
            is_return,
            profit,
            leg: tidy(length - length_before),
            total_length: tidy(length),
            total_profit: tidy(profit_before + profit),
            arrival: tidy(minutes),
            stop_minutes,
        });
        Some(stop_minutes)
    }
}
