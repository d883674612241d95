//! Which gesture a command on the plan stands for, given what is selected.

use chrono::Timelike;

use super::command::Handgrip::{
    self, DayAfter, DayBefore, DayDone, Done, DoneUpToHere, Earlier, Later, LockDay, Reverse,
    TakeIn, TakeOut, Unlock,
};
use super::document::Document;
use super::tours::Tours;
use super::view::View;
use crate::model::{Lock, calendar};
use crate::planner::by_hand::{Gap, Gesture, Hold};

/// The part of the state that they depend on.
#[derive(Clone, Copy)]
pub struct Situation<'a> {
    pub document: &'a Document,
    pub view: &'a View,
    pub tours: &'a Tours,
}

impl Situation<'_> {
    /// The one whose menu is open, that visits the selected place, that is shown alone, or that is the only one.
    pub fn tour(self) -> Option<usize> {
        let plan = self.tours.current.as_ref()?.plan();
        let of_the_place =
            self.view.nodes().next().and_then(|place| plan.find(place)).map(|(tour, _)| tour);
        let chosen = self.view.hover.shift.or(of_the_place).or(self.view.alone);
        chosen.or((plan.tours.len() == 1).then_some(0)).filter(|&tour| tour < plan.tours.len())
    }

    pub fn is_on(self, grip: Handgrip) -> bool {
        let project = self.document.project();
        let lock = self.view.only_place(&project.network).and_then(|place| place.lock);
        match (grip, lock) {
            (LockDay, _) => self
                .tour()
                .and_then(|tour| project.marks.get(&tour))
                .is_some_and(|mark| mark.is_locked),
            (Handgrip::Lock(Hold::Day), Some(Lock::Shift(_)))
            | (Handgrip::Lock(Hold::Position), Some(Lock::Position { .. }))
            | (Handgrip::Lock(Hold::Time), Some(Lock::Time { .. })) => true,
            _ => false,
        }
    }

    /// Or why there is none.
    pub fn gesture(self, grip: Handgrip) -> Result<Gesture, &'static str> {
        let shown = self.tours.current.as_ref().ok_or("Solve first")?;
        if shown.fault.is_some() {
            return Err("This plan is out of date. Solve again");
        }
        let network = &self.document.project().network;
        let now = calendar::now();
        let tour = || self.tour().ok_or("Select a visit of that day first");
        let place = self.view.only_place(network);
        match grip {
            Reverse => return Ok(Gesture::Reverse(tour()?)),
            LockDay => return Ok(Gesture::LockShift(tour()?, !self.is_on(grip))),
            DayDone => return Ok(Gesture::ShiftDone(tour()?, now.date())),
            Done if self.view.nodes().any(|node| network.places.contains_key(&node)) => {
                return Ok(Gesture::Done(self.view.nodes().collect(), now.date()));
            }
            _ => (),
        }
        let place = place.ok_or("Select one place first")?;
        let put = |tour, gap| Ok(Gesture::Put { place: place.id, tour, gap });
        let visit = shown.plan().find(place.id);
        match (grip, visit) {
            (Unlock, _) if place.lock.is_some() => Ok(Gesture::Lock(place.id, None)),
            (Unlock, _) => Err("It is not locked"),
            (TakeIn, None) => put(self.view.alone, Gap::Cheapest),
            (TakeIn, Some(_)) => Err("It is in the plan already"),
            (_, None) => Err("It is no visit of this plan"),
            (Earlier, Some((tour, index @ 1..))) => put(Some(tour), Gap::Before(index - 1)),
            (Later, Some((tour, index))) if index + 1 < shown.plan().tours[tour].visits.len() => {
                put(Some(tour), Gap::Before(index + 2))
            }
            (DayBefore, Some((tour @ 1.., _))) => put(Some(tour - 1), Gap::Cheapest),
            (DayAfter, Some((tour, _))) if tour + 1 < shown.plan().tours.len() => {
                put(Some(tour + 1), Gap::Cheapest)
            }
            (TakeOut, _) => Ok(Gesture::TakeOut(place.id)),
            (Handgrip::Lock(hold), _) => {
                Ok(Gesture::Lock(place.id, (!self.is_on(grip)).then_some(hold)))
            }
            (DoneUpToHere, Some((tour, index))) => {
                let is_today =
                    shown.itineraries.get(tour).is_some_and(|it| it.shift.date == Some(now.date()));
                let minutes = (now.hour() * 60 + now.minute()) as u16;
                Ok(Gesture::Reached {
                    tour,
                    visits: index + 1,
                    now: is_today.then_some(minutes),
                    today: now.date(),
                })
            }
            _ => Err("It can go no further that way"),
        }
    }
}
