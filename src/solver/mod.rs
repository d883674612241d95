//! The searches. They do no I/O, and see no clock but the stop signal.

pub mod anneal;
pub mod bound;
pub mod exact;
pub mod iga;
pub mod insertion;
pub mod shifts;
pub mod shortcuts;
mod trace;

use crate::model::{Convergence, Tour};
use crate::signal::Signal;

/// Named, because `rand`'s standard generators may change in any release.
pub type Rng = rand::rngs::Xoshiro256PlusPlus;

/// What one run is given besides its problem.
pub struct Context<'a, Found = Tour> {
    pub rng: Rng,
    pub signal: Signal,
    pub report: &'a (dyn Fn(Report<Found>) + Sync),
}

/// News from a run, after each generation.
pub struct Report<'a, Found = Tour> {
    /// From 0 to 1.
    pub done: f64,
    pub convergence: &'a Convergence,
    /// Expands the best tour so far, which is worth doing only if someone is watching.
    pub best: &'a dyn Fn() -> Option<Found>,
}

/// `Found` is a tour, or a plan of several.
pub struct Outcome<Found = Tour> {
    /// `None` is a fault of the solver, which the planner reports.
    pub tour: Option<Found>,
    pub convergence: Convergence,
}

/// An even draw from `0..count`, by one multiplication. Its bias is below 2⁻⁴⁰ at our sizes.
fn below(rng: &mut Rng, count: usize) -> usize {
    use rand::Rng as _;
    ((u128::from(rng.next_u64()) * count as u128) >> 64) as usize
}
