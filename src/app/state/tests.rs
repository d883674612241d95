//! The state by itself, with no frames, so that a test decides when each result arrives.

use super::State;
use super::command::Command;
use super::document::Document;
use super::jobs::{Finding, News};
use super::message::Message;
use super::preferences::{Preferences, Surroundings};
use super::task::Workers;
use super::update::{dispatch, follow_changes, keep_up};
use crate::model::{Edit, NodeId, PlaceChange, Settings};
use crate::testing::project;

fn state() -> State {
    let surroundings = Surroundings { offline: true, ..Surroundings::default() };
    let mut state = State::new(Workers::new(|| ()), surroundings, Preferences::default());
    let project = project(&[1.0, 2.0, 4.0], &[(1, 2, 10.0), (2, 3, 20.0)]);
    dispatch(&mut state, Message::Proceed(Document::new(project, None).into()));
    keep_up(&mut state);
    state
}

fn set_budget(state: &mut State, budget: f64) {
    let settings = Settings { budget: Some(budget), ..state.project().settings };
    dispatch(state, Edit::Settings(settings).into());
    follow_changes(state);
}

/// All that the running search hands in, held back from the state.
fn findings(state: &mut State) -> Vec<Finding> {
    let mut findings: Vec<Finding> = Vec::new();
    while !findings.iter().any(|finding| matches!(finding.news, News::Ended(_))) {
        findings.extend(state.jobs.poll());
        std::thread::yield_now();
    }
    findings
}

fn deliver(state: &mut State, findings: Vec<Finding>) {
    for finding in findings {
        dispatch(state, Message::Found(finding));
    }
}

fn latest_profit(state: &State) -> Option<f64> {
    Some(state.project().latest_series()?.batches[0].plan.profit())
}

#[test]
fn a_result_is_dropped_once_a_newer_request_has_replaced_its_own() {
    let mut state = state();
    set_budget(&mut state, 20.0);
    let stale = findings(&mut state);
    set_budget(&mut state, 60.0);
    let fresh = findings(&mut state);
    deliver(&mut state, stale);
    assert_eq!(latest_profit(&state), None);
    deliver(&mut state, fresh);
    assert_eq!(latest_profit(&state), Some(7.0));
}

#[test]
fn a_live_result_joins_the_step_that_caused_it_and_not_a_later_one() {
    let mut state = state();
    set_budget(&mut state, 20.0);
    let late = findings(&mut state);
    dispatch(&mut state, Edit::Places(vec![NodeId(2)], PlaceChange::Name("Ash".into())).into());
    deliver(&mut state, late);
    dispatch(&mut state, Command::Undo.into());
    assert_eq!(latest_profit(&state), Some(3.0));
    dispatch(&mut state, Command::Undo.into());
    assert_eq!(latest_profit(&state), None);
}

#[test]
fn a_budget_changes_nothing_that_is_derived_from_the_network() {
    let mut state = state();
    let before = state.document.network_version();
    set_budget(&mut state, 20.0);
    let found = findings(&mut state);
    deliver(&mut state, found);
    assert_eq!((state.document.network_version(), latest_profit(&state)), (before, Some(3.0)));
}
