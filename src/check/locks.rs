//! Holds a plan against what the user has locked.

use super::Violation;
use crate::model::{Lock, Plan, Project, Shift};

/// A locked visit that is missing is found among the must-visits.
pub fn broken(project: &Project, plan: &Plan, shifts: &[Shift]) -> Vec<Violation> {
    let mut found = Vec::new();
    for (tour, shift) in plan.tours.iter().zip(shifts) {
        let mut index_before = None;
        for (actual, visit) in tour.visits.iter().enumerate() {
            let Some(place) = project.network.places.get(&visit.place) else { continue };
            let is_kept = match shift.lock_of(place) {
                None => !shift.is_locked,
                Some(lock) if lock.shift() != Some(shift.index) => false,
                // In a locked shift, a place that is deleted leaves a gap in the numbers.
                Some(Lock::Position { index, .. }) if shift.is_locked => {
                    let is_in_order = index_before.is_none_or(|before| before <= index);
                    index_before = Some(index);
                    is_in_order
                }
                Some(Lock::Position { index, .. }) => index == actual,
                // Only a hand can make it late, and then that shows.
                Some(Lock::Time { start, .. }) => {
                    tour.by_hand
                        || shift.is_locked
                        || (shift.origin() + visit.start - start).abs() < 1e-6
                }
                Some(Lock::Shift(_) | Lock::Out) => true,
            };
            if !is_kept {
                found.push(Violation::LockBroken(project.network.name(place.id)));
            }
        }
    }
    found
}
