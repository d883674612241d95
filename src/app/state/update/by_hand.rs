//! Takes a gesture on the plan into the project, with its locks, as one step of undo.

use super::planning;
use crate::app::state::root::State;
use crate::app::state::view::TourRef;
use crate::model::{Edit, ShiftMark};
use crate::planner::by_hand::{Gesture, Handmade};

pub fn make(state: &mut State, gesture: Gesture) {
    state.jobs.call_off_single_solves();
    state.jobs.hand.made.push_back(gesture);
}

pub fn keep_up(state: &mut State) -> Option<Result<Handmade, String>> {
    let (jobs, considered) = (&mut state.jobs, state.view.hover.gesture.as_ref());
    jobs.hand.follow(
        &state.workers,
        &jobs.problems,
        &state.document,
        state.tours.current.as_ref(),
        considered,
    );
    jobs.hand.finish()
}

pub fn enter(state: &mut State, outcome: Result<Handmade, String>) {
    let (made, shown) = match (outcome, &state.tours.current) {
        (Ok(made), Some(shown)) => (made, shown),
        (Err(cause), _) => return state.notify(format!("Not changed: {cause}")),
        _ => return,
    };
    let series = made.series(state.project(), shown.measure.of(shown.batch.budget));
    // The other days may have been printed, so a day that is done leaves them as they are.
    let is_over = |mark: &ShiftMark| mark.progress.is_some_and(|progress| progress.is_over);
    let was_over = |tour| state.project().marks.get(tour).is_some_and(is_over);
    let ends_a_day =
        made.settlement.marks.iter().any(|(tour, mark)| is_over(mark) && !was_over(tour));
    let is_progress = !made.settlement.done.is_empty() && !ends_a_day;
    state.view.chosen = Some(TourRef { series: series.id, budget: shown.batch.budget });
    if state.document.apply(Edit::Settle(made.settlement)) {
        state.document.extend(Edit::Solve(series));
    } else {
        state.document.apply(Edit::Solve(series));
    }
    state.jobs.setback = None;
    state.jobs.live.settle_on(state.document.project());
    if is_progress {
        state.refresh();
        planning::plan_live(state, Vec::new(), false);
    }
}
