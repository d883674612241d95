//! Carries out messages. Every change to a project, by the user or from a job, passes [`dispatch`].

mod addresses;
mod by_hand;
mod commands;
mod editing;
mod opening;
mod picking;
mod planning;
mod results;
mod saving;
mod streets;
mod weeks;

use std::time::Duration;

pub use self::opening::open_at_start;
pub use self::planning::follow_changes;
use super::files::recovery;
use super::message::{Effect, Message};
use super::root::State;
use super::task::BREAKDOWN;

pub fn dispatch(state: &mut State, message: Message) {
    match message {
        Message::Run(command) => commands::run(state, command),
        Message::Edit(edit) => editing::edit(state, edit),
        Message::Drag(edit) => state.document.drag(edit),
        Message::Extend(edit) => state.document.extend(edit),
        Message::AddPlace(anchor, name) => editing::add_place(state, anchor, name),
        Message::Chain(anchor) => editing::chain(state, anchor),
        Message::Put(anchor) => editing::put(state, anchor),
        Message::AddFound { found, is_start } => addresses::add_found(state, found, is_start),
        Message::Settle(place, found) => addresses::settle(state, place, found),
        Message::Retype(place, text) => state.review.retyped = Some((place, text)),
        Message::OfferReview => addresses::offer_review(state),
        Message::StartOn(date) => weeks::start_on(state, date),
        Message::EndNaming => state.view.naming = None,
        Message::Select(items) => state.view.selection = items.into_iter().collect(),
        Message::Toggle(item) => state.view.toggle(item),
        Message::Hover(item) => state.view.hover.item = Some(item),
        Message::HoverTour(tour) => state.view.hover.tour = Some(tour),
        Message::HoverShift(shift) => state.view.hover.shift = Some(shift),
        Message::Consider(gesture) => state.view.hover.gesture = Some(gesture),
        Message::Make(gesture) => by_hand::make(state, gesture),
        Message::Handmade(outcome) => by_hand::enter(state, outcome),
        Message::Browse(path) => state.effects.push(Effect::Browse(path)),
        Message::Choose(tour) => state.view.chosen = Some(tour),
        Message::ShowAlone(tour) => {
            state.view.alone = Some(tour).filter(|_| state.view.alone != Some(tour))
        }
        Message::Show(target) => state.effects.push(Effect::Aim(target)),
        Message::ShowPlot(plot) => state.view.plot = plot,
        Message::Propose(roads) => state.view.proposed = roads,
        Message::Prefer(preferences) => state.preferences = preferences,
        Message::Rerun(series) => planning::rerun(state, series),
        Message::WhatIf(place) => planning::ask_what_if(state, place),
        Message::AcceptWhatIf => results::accept_what_if(state),
        Message::Found(finding) => results::take_in(state, finding),
        Message::Ask(prompt) => state.ask(prompt),
        Message::Notice(text) => state.notify(text),
        Message::Leave(next) => opening::leave(state, next),
        Message::Proceed(next) => opening::proceed(state, next),
        Message::Save { then, overwrite } => saving::save(state, then, overwrite),
        Message::Saved { work, home, then } => saving::note_saved(state, work, home, then),
        Message::Pick(purpose) => picking::pick(state, purpose),
        Message::PickUnaided(purpose) => picking::pick_unaided(state, purpose),
        Message::Picked(purpose, paths) => saving::use_picked(state, purpose, paths),
        Message::Read(reading) => opening::read(state, reading),
        Message::Download(order) => streets::download(state, *order),
        Message::RemoveMap(path) => streets::remove(state, path),
        Message::StopFiling(work) => state.files.stop(work),
        Message::Recover(copy) => opening::recover(state, copy),
        Message::DiscardCopy(copy) => recovery::discard(&copy),
    }
}

/// Takes in what the jobs have to tell, and starts those that are due. Says when it next has to be
/// called, if no job would wake the window for that.
pub fn keep_up(state: &mut State) -> Option<Duration> {
    planning::follow_changes(state);
    for finding in state.jobs.poll() {
        dispatch(state, Message::Found(finding));
    }
    for message in state.files.poll() {
        dispatch(state, message);
    }
    state.refresh();
    if let Some(outcome) = by_hand::keep_up(state) {
        dispatch(state, Message::Handmade(outcome));
        state.refresh();
        by_hand::keep_up(state);
    }
    planning::start_due_jobs(state);
    if state.workers.breakdowns() > state.breakdowns_told {
        state.breakdowns_told = state.workers.breakdowns();
        state.notify(BREAKDOWN);
    }
    if let Some(cause) = state.recovery.poll() {
        state.notify(format!("No recovery copy is kept: {cause}"));
    }
    state.recovery.keep_up(&state.workers, &state.document)
}
