//! Hours, appointments and limits that are written down, and do not apply as they stand.

use super::{NodeId, Place, Project, Shift};

#[derive(Debug, Clone, PartialEq)]
pub struct Doubt {
    pub lack: Lack,
    /// Empty where it is about the shifts.
    pub places: Vec<NodeId>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Lack {
    ReadableHours,
    DepartureForHours,
    DateForHours,
    DateForAppointment,
    SuchAShift,
    DepartureForLimits,
}

impl Lack {
    pub fn words(self) -> &'static str {
        match self {
            Self::ReadableHours => "hours that cannot be read count as always open",
            Self::DepartureForHours => {
                "hours and the times of appointments do not apply without a departure"
            }
            Self::DateForHours => "hours that depend on the day do not apply without a date",
            Self::DateForAppointment => "the days of appointments do not apply without a date",
            Self::SuchAShift => "a place that is tied to no shift of this plan is left out",
            Self::DepartureForLimits => {
                "a latest finish and a break do not apply without a departure"
            }
        }
    }

    fn is_of(self, place: &Place, shifts: &[Shift]) -> bool {
        let is_clocked = |shift: &Shift| shift.departure.is_some();
        let lacks_a_date = || shifts.iter().any(|shift| shift.date.is_none());
        // An appointment takes the place of the hours.
        let hours = if place.next_appointment().is_some() { None } else { place.hours.as_ref() };
        match self {
            Self::ReadableHours => hours.is_some_and(|hours| !hours.is_read()),
            Self::DepartureForHours => {
                (hours.is_some() || place.next_appointment().is_some())
                    && !shifts.iter().all(is_clocked)
            }
            Self::DateForHours => {
                hours.is_some_and(|hours| hours.needs_a_date())
                    && shifts.iter().any(is_clocked)
                    && lacks_a_date()
            }
            Self::DateForAppointment => {
                place.next_appointment().is_some_and(|it| it.date.is_some()) && lacks_a_date()
            }
            Self::SuchAShift => place
                .shift
                .as_ref()
                .is_some_and(|name| !shifts.iter().any(|shift| shift.is_called(name))),
            Self::DepartureForLimits => false,
        }
    }
}

impl Project {
    pub fn doubts(&self) -> Vec<Doubt> {
        let shifts = self.shifts();
        let is_an_end = |id: NodeId| shifts.iter().any(|shift| shift.earns.contains(&id));
        let mut doubts = Vec::new();
        for lack in [
            Lack::ReadableHours,
            Lack::DepartureForHours,
            Lack::DateForHours,
            Lack::DateForAppointment,
            Lack::SuchAShift,
        ] {
            let mut places = Vec::new();
            for place in self.network.places.values() {
                if shifts.first().is_some_and(|shift| !shift.is_done_with(place))
                    && lack.is_of(place, &shifts)
                    && !is_an_end(place.id)
                {
                    places.push(place.id);
                }
            }
            if !places.is_empty() {
                doubts.push(Doubt { lack, places });
            }
        }
        let has_limits = |index: usize| {
            let own = self
                .own_shifts
                .get(index)
                .is_some_and(|row| row.until.is_some() || row.rest.is_some());
            own || self.rules.until.is_some() || self.rules.rest.is_some()
        };
        if (0..shifts.len()).any(|index| shifts[index].departure.is_none() && has_limits(index)) {
            doubts.push(Doubt { lack: Lack::DepartureForLimits, places: Vec::new() });
        }
        doubts
    }
}
