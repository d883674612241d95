//! Takes what searches and proofs have found into the project, each in the step of undo that it
//! belongs to.

use std::sync::Arc;

use super::planning::UNNUMBERED;
use crate::app::state::jobs::{Finding, News, Role, Setback, Solve, WhatIf, has_same_budget};
use crate::app::state::root::State;
use crate::app::state::view::TourRef;
use crate::model::{
    Batch, Edit, Project, Series, SeriesChange, SeriesId, Settings, Solver, StepId, Worth, units,
};

pub fn take_in(state: &mut State, Finding { request, news }: Finding) {
    let Some(role) = state.jobs.role_of(request) else { return };
    match (role, news) {
        // It is about a bound, and plans by the clock show none.
        (_, News::Remark(_)) if state.project().has_a_clock() => (),
        (_, News::Remark(remark)) => state.notify(remark),
        (Role::Ordered, News::Batches(batches)) => enter_ordered(state, batches),
        (Role::Ordered, News::Ended(setback)) => conclude_ordered(state, setback),
        (Role::Live, News::Batches(batches)) => enter_live(state, batches),
        (Role::Live, News::Ended(setback)) => {
            state.jobs.live.running = None;
            state.jobs.setback = setback;
        }
        (Role::WhatIf, news) => answer_what_if(state, news),
        (Role::Proof, News::Proven(batch)) => enter_bound(state, &batch),
        (Role::Proof, News::Ended(_)) => state.jobs.proving.running = None,
        (Role::Proof, News::Batches(_)) | (_, News::Proven(_)) => (),
    }
}

/// The first batches are a step of undo, and the later ones join that step.
fn enter_ordered(state: &mut State, batches: Vec<Arc<Batch>>) {
    let Some(mut solve) = state.jobs.ordered.take() else { return };
    solve.series.batches.extend(batches);
    if let Some(step) = solve.step {
        state.document.amend(step, Worth::Work, |project| match project.series(solve.series.id) {
            Some(_) => vec![Edit::Solve(solve.series_for(project))],
            None => Vec::new(),
        });
    } else {
        if solve.series.latest {
            solve.series.id = id_for_latest(state.project());
        } else if solve.series.id == UNNUMBERED {
            solve.series.id = state.project().next_series_id();
        }
        state.document.apply(Edit::Solve(solve.series_for(state.project())));
        let step = state.document.history().step();
        solve.step = Some(step);
        settle_the_budget(state, step);
    }
    choose_nearest(state, &solve.series);
    state.jobs.ordered = Some(solve);
}

fn conclude_ordered(state: &mut State, setback: Option<Setback>) {
    let Some(solve) = state.jobs.ordered.take() else { return };
    if setback.is_some() {
        state.jobs.setback = setback;
    }
    if solve.is_stopped() {
        let kept = units::count(solve.series.batches.len(), "tour");
        state.notify(format!("Stopped, and kept {kept}"));
    } else if let Some(step) = solve.step {
        state.jobs.proving.add(&solve.series, step);
    }
}

/// A live result joins the step that caused it, and replaces the latest solve.
fn enter_live(state: &mut State, batches: Vec<Arc<Batch>>) {
    let Some(mut solve) = state.jobs.live.running.take() else { return };
    let step = solve.step.unwrap_or(state.document.history().step());
    solve.series.batches = batches;
    solve.series.id = id_for_latest(state.project());
    state.document.amend(step, Worth::Work, |project| replacing_the_latest(project, &solve));
    choose_nearest(state, &solve.series);
    if !solve.is_stopped() {
        state.jobs.proving.add(&solve.series, step);
    }
}

fn replacing_the_latest(project: &Project, solve: &Solve) -> Vec<Edit> {
    // A step that can be redone may have asked another question, and has its own answer.
    if solve.basis.plans_differently(project) || !has_same_budget(&solve.basis, project) {
        return Vec::new();
    }
    let mut edits = Vec::new();
    if let Some(older) = project.latest_series()
        && older.id != solve.series.id
    {
        edits.push(Edit::Series(older.id, SeriesChange::Delete));
    }
    edits.push(Edit::Solve(solve.series_for(project)));
    edits
}

/// Each single solve takes the place of the one before.
fn id_for_latest(project: &Project) -> SeriesId {
    project.latest_series().map_or_else(|| project.next_series_id(), |series| series.id)
}

/// A budget that was only suggested follows the network. Once solved for, it stays.
fn settle_the_budget(state: &mut State, step: StepId) {
    if state.project().settings.budget.is_some() || state.whole_day().is_some() {
        return;
    }
    let budget = Some(state.budget());
    state.document.amend(step, Worth::Work, |project| match project.settings.budget {
        None => vec![Edit::Settings(Settings { budget, ..project.settings })],
        Some(_) => Vec::new(),
    });
    // It is the budget that was in force, so nothing has to be planned again.
    state.jobs.live.planned.settings.budget = budget;
    if let Some(live) = &mut state.jobs.live.running {
        live.basis.settings.budget = budget;
    }
}

fn choose_nearest(state: &mut State, series: &Series) {
    let budget = state.budget();
    let distance = |batch: &Batch| (batch.budget - budget).abs();
    let nearest = series.batches.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
    state.view.chosen = nearest.map(|batch| TourRef::new(series, batch));
}

fn answer_what_if(state: &mut State, news: News) {
    let Some(what_if) = &mut state.jobs.what_if else { return };
    let setback = match news {
        News::Batches(batches) => return what_if.solve.series.batches.extend(batches),
        News::Ended(setback) => setback,
        News::Proven(_) | News::Remark(_) => return,
    };
    let project = state.document.project();
    what_if.answer = Some(match (what_if.solve.series.batches.first(), setback) {
        (Some(batch), _) => Ok(batch.plan.clone()),
        (None, Some(Setback::Unsolved(measure, unsolved))) => {
            Err(unsolved.iter().map(|one| one.explain(project, measure)).collect())
        }
        (None, Some(Setback::Failed(cause) | Setback::Refused(cause))) => Err(cause),
        (None, None) => Err("no tour was found".into()),
    });
}

/// The rule, the budget and the plan come as one step.
pub fn accept_what_if(state: &mut State) {
    let Some(WhatIf { place, mut solve, answer: Some(Ok(_)), .. }) = state.jobs.what_if.take()
    else {
        return;
    };
    state.jobs.call_off_single_solves();
    solve.series.id = id_for_latest(state.project());
    let mut settings = state.project().settings;
    settings.budget = solve.series.budgets.first().copied();
    if settings.measure != solve.series.measure {
        settings.measure = solve.series.measure;
        settings.sweep = None;
    }
    state.document.apply(WhatIf::edit(place));
    state.document.extend(Edit::Settings(settings));
    state.document.extend(Edit::Solve(solve.series_for(state.project())));
    state.jobs.live.settle_on(state.document.project());
    state.jobs.proving.add(&solve.series, state.document.history().step());
    choose_nearest(state, &solve.series);
}

fn enter_bound(state: &mut State, proven: &Batch) {
    let Some(proof) = &state.jobs.proving.running else { return };
    let history = state.document.history();
    let step =
        if history.is_in_force(proof.wanted.step) { proof.wanted.step } else { history.step() };
    state.document.amend(step, Worth::Extra, |project| {
        if proof.basis.plans_differently(project) {
            return Vec::new();
        }
        let peers = project.series.iter().filter(|series| {
            !series.outdated
                && series.measure == proof.measure
                && !series.batches.iter().any(|batch| batch.plan.is_by_hand())
        });
        peers.filter_map(|series| with_bound(series, proven)).map(Edit::Solve).collect()
    });
}

/// A better plan replaces the old one, but not in a series of the IGA, which is there to show what
/// the IGA finds.
fn with_bound(series: &Series, proven: &Batch) -> Option<Series> {
    let mut batch = Batch::clone(series.batch(proven.budget)?);
    if proven.plan.profit() > batch.plan.profit() && series.search.solver != Solver::Iga {
        batch.plan = proven.plan.clone();
    }
    batch.upper_bound = batch.upper_bound.into_iter().chain(proven.upper_bound).reduce(f64::min);
    let mut series = series.clone();
    series.put_batch(Arc::new(batch));
    Some(series)
}
