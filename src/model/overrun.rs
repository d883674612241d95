//! Where a plan that was made by hand is late or too long, and by how much.

use super::{Budget, Measure, NodeId, Plan, Project, Shift, Tour, Visit, units};

/// Less than this is no more than the rounding of sums.
const NOISE: f64 = 1e-6;

#[derive(Debug, Clone, PartialEq)]
pub struct Overrun {
    pub tour: usize,
    /// `None` where it is the tour as a whole.
    pub place: Option<NodeId>,
    /// Such as "12 min late".
    pub words: String,
}

impl Plan {
    /// By the plan's own figures.
    pub fn overruns(&self, project: &Project, budget: Budget) -> Vec<Overrun> {
        let mut found = Vec::new();
        for (index, (tour, shift)) in self.tours.iter().zip(self.shifts(project)).enumerate() {
            for visit in &tour.visits {
                if let Some(words) = of_a_visit(project, &shift, visit) {
                    found.push(Overrun { tour: index, place: Some(visit.place), words });
                }
            }
            for words in of_a_tour(project, &shift, tour, budget) {
                found.push(Overrun { tour: index, place: None, words });
            }
        }
        found
    }
}

impl Overrun {
    /// With the place or the shift that it is about.
    pub fn sentence(&self, project: &Project, shift: &Shift) -> String {
        let subject = self.place.map_or_else(|| shift.title(), |place| project.network.name(place));
        format!("{subject}: {}", self.words)
    }
}

fn minutes(excess: f64) -> String {
    units::duration(excess.ceil())
}

fn of_a_visit(project: &Project, shift: &Shift, visit: &Visit) -> Option<String> {
    let place = project.network.places.get(&visit.place)?;
    let [start, leave] = [visit.start, visit.leave].map(|time| shift.origin() + time);
    let periods = shift.open_periods(place, leave - start);
    match periods.iter().rfind(|period| period.from <= start + NOISE) {
        Some(period) if leave <= period.to + NOISE => None,
        Some(period) => Some(format!("{} late", minutes(leave - period.to))),
        None if place.shift.as_ref().is_some_and(|name| !shift.is_called(name)) => {
            Some("tied to another shift".into())
        }
        None if shift.is_too_early_for(place) => Some("not due yet".into()),
        None if place.next_appointment().is_some() => Some("not the day of its appointment".into()),
        None => Some("closed then".into()),
    }
}

fn of_a_tour(project: &Project, shift: &Shift, tour: &Tour, budget: Budget) -> Vec<String> {
    let length = |excess: f64| {
        Measure::Distance.show(units::round(excess, 1).max(0.1), project.network.space)
    };
    let mut found = Vec::new();
    let over_the_day = shift.span().map_or(f64::MIN, |span| tour.minutes - span);
    let over_the_budget = tour.cost(budget.measure) - shift.left_of(budget);
    if over_the_day > NOISE {
        found.push(format!("finishes {} late", minutes(over_the_day)));
    }
    match budget.measure {
        Measure::Time if over_the_budget > over_the_day.max(0.0) + NOISE => {
            found.push(format!("{} over the budget", minutes(over_the_budget)))
        }
        Measure::Distance if over_the_budget > NOISE => {
            found.push(format!("{} over the budget", length(over_the_budget)))
        }
        _ => (),
    }
    if let Some(most) = shift.max_km.filter(|most| tour.length > most + NOISE) {
        found.push(format!("{} too far", length(tour.length - most)));
    }
    if let (Some(rest), Some(start)) = (shift.rest, tour.break_start) {
        let late = shift.origin() + start - f64::from(rest.to);
        if late > NOISE {
            found.push(format!("the break is {} late", minutes(late)));
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Appointment, Visited};

    #[test]
    fn a_visit_on_the_wrong_day_is_blamed_on_its_appointment_before_its_interval() {
        let mut project = crate::testing::project(&[1.0, 1.0], &[(1, 2, 10.0)]);
        project.rules.departure = Some(480);
        project.rules.date = "2027-01-11".parse().ok();
        let place = &mut project.network.places[&NodeId(2)];
        place.visited = Some(Visited::On("2027-01-04".parse().unwrap()));
        place.interval_days = Some(30);
        let visit = Visit {
            place: NodeId(2),
            step: 1,
            length: 10.0,
            arrival: 10.0,
            start: 10.0,
            leave: 10.0,
        };
        let words = |project: &Project| of_a_visit(project, &project.shifts()[0], &visit).unwrap();
        assert_eq!(words(&project), "not due yet");
        project.network.places[&NodeId(2)].appointment =
            Appointment::parse("2027-01-12 10:00").ok();
        assert_eq!(words(&project), "not the day of its appointment");
    }
}
