//! Starts searches and proofs: those that the user asks for, and live planning.

use crate::app::state::jobs::{Solve, WhatIf, has_same_budget};
use crate::app::state::root::State;
use crate::model::{
    Deletion, Edit, Effort, IgaSettings, NodeId, Plan, Project, Search, Series, SeriesId, Settings,
    Solver,
};

/// Stands in until a new series enters the project.
pub const UNNUMBERED: SeriesId = SeriesId(u64::MAX);

pub fn solve(state: &mut State) {
    state.jobs.call_off_single_solves();
    state.jobs.live.settle_on(state.document.project());
    order(state, single_series(state));
}

pub fn sweep(state: &mut State) {
    let search = state.project().settings.search;
    order_sweep(state, search, search.describe());
}

pub fn rerun(state: &mut State, id: SeriesId) {
    let Some(series) = state.project().series(id).cloned() else { return };
    if series.latest {
        state.jobs.call_off_single_solves();
    }
    order(state, series);
}

/// The paper's experiment.
pub fn compare_deletions(state: &mut State) {
    let own = state.project().settings.search;
    for deletion in Deletion::ALL {
        let iga = IgaSettings { deletion, ..IgaSettings::default() };
        let search = Search { solver: Solver::Iga, runs: Some(10), reuse: false, iga, ..own };
        order_comparison(state, search, format!("IGA, {}", deletion.name()));
    }
}

pub fn compare_reuse(state: &mut State) {
    let own = state.project().settings.search;
    for (reuse, word) in [(true, "with"), (false, "without")] {
        order_comparison(
            state,
            Search { reuse, ..own },
            format!("{} {word} reuse", own.solver.name()),
        );
    }
}

pub fn prove_chosen(state: &mut State) {
    if let Some(chosen) = state.tours.chosen {
        state.jobs.proving.add_first(chosen, state.document.history().step());
    }
}

pub fn ask_what_if(state: &mut State, place: NodeId) {
    let Some(shown) = &state.tours.current else { return };
    let asked_of = state.project().clone();
    let before = shown.plan().clone();
    let mut project = asked_of.clone();
    WhatIf::edit(place).apply(&mut project);
    let series = Series {
        measure: shown.measure,
        budgets: vec![shown.batch.budget],
        search: Search { solver: Solver::Anneal, runs: None, ..project.settings.search },
        ..single_series(state)
    };
    let solve = start(state, project, series, vec![before.clone()]);
    state.jobs.what_if = Some(WhatIf { place, before, solve, asked_of, answer: None });
}

/// Plans again, if live planning is on and the budget or the network has changed.
pub fn follow_changes(state: &mut State) {
    let project = state.document.project();
    let jobs = &mut state.jobs;
    let budget_changed = !has_same_budget(project, &jobs.live.planned);
    let has_same_shifts = project.rules == jobs.live.planned.rules
        && project.own_shifts == jobs.live.planned.own_shifts;
    if !budget_changed && !project.plans_differently(&jobs.live.planned) {
        return;
    }
    jobs.live.settle_on(project);
    jobs.setback = None;
    let superseded = jobs.live.running.take();
    let is_awaited = state.document.history().undo_label() == Some(Edit::IMPORT)
        && project.network.places.len() > 1;
    // Drawing a first network is no time for tours to appear, but after an import one is awaited.
    let is_wanted =
        budget_changed || superseded.is_some() || !project.series.is_empty() || is_awaited;
    if !jobs.live.is_on(project)
        || !is_wanted
        || project.rules.depot.is_none()
        || project.network.lacks_its_map()
    {
        return;
    }
    // A suggested budget has to be that of the network as it is now.
    state.refresh();
    let preview = superseded.and_then(|solve| solve.preview);
    plan_live(
        state,
        preview.iter().map(|batch| batch.plan.clone()).collect(),
        has_same_shifts && !budget_changed,
    );
    if let Some(solve) = &mut state.jobs.live.running {
        solve.preview = preview;
    }
}

/// Its result joins the last step of undo.
pub fn plan_live(state: &mut State, mut seeds: Vec<Plan>, is_a_small_change: bool) {
    state.jobs.call_off_single_solves();
    let mut series = single_series(state);
    seeds.extend(seed_on_show(state, series.search));
    if is_a_small_change && !seeds.is_empty() && !state.project().is_one_free_tour() {
        // The last plan needs only mending, and a week takes too long to plan afresh after each click.
        series.search.effort = Effort::Quick;
    }
    let mut solve = start(state, state.project().clone(), series, seeds);
    solve.step = Some(state.document.history().step());
    state.jobs.live.running = Some(solve);
}

/// After undo and redo, which may bring back a tour that needs no planning again.
pub fn trust_restored_tour(state: &mut State) {
    let project = state.document.project();
    let budget = state.budget();
    let has_the_tour = |series: &Series| {
        !series.outdated
            && series.measure == project.settings.measure
            && series.batch(budget).is_some()
    };
    if project.series.is_empty() || project.series.iter().any(has_the_tour) {
        state.jobs.live.settle_on(project);
        state.jobs.call_off_single_solves();
        state.jobs.setback = None;
        state.view.chosen = None;
    }
}

pub fn start_due_jobs(state: &mut State) {
    drop_pointless_jobs(state);
    if state.jobs.ordered.is_none()
        && let Some(series) = state.jobs.waiting.pop_front()
    {
        let seed = if series.latest { seed_on_show(state, series.search) } else { None };
        let solve = start(state, state.project().clone(), series, Vec::from_iter(seed));
        state.jobs.ordered = Some(solve);
    }
    let jobs = &mut state.jobs;
    if jobs.is_searching() {
        jobs.proving.pause();
    } else if jobs.proving.running.is_none() {
        let project = state.document.project();
        jobs.proving.start_next(&state.workers, &jobs.problems, project, state.view.chosen);
    }
}

fn drop_pointless_jobs(state: &mut State) {
    let history = state.document.history();
    let project = history.project();
    let on_show = state.tours.current.as_ref().map(|shown| shown.plan());
    let jobs = &mut state.jobs;
    // Undoing or deleting a series while it fills calls its search off.
    jobs.ordered.take_if(|solve| match solve.step {
        Some(step) => !history.is_in_force(step) || project.series(solve.series.id).is_none(),
        None => false,
    });
    jobs.what_if.take_if(|what_if| {
        what_if.asked_of.plans_differently(project) || Some(&what_if.before) != on_show
    });
    jobs.proving.running.take_if(|proof| proof.basis.plans_differently(project));
}

fn start(state: &State, project: Project, series: Series, seeds: Vec<Plan>) -> Solve {
    Solve::start(&state.workers, &state.jobs.problems, project, series, seeds)
}

fn single_series(state: &State) -> Series {
    let Settings { measure, search, .. } = state.project().settings;
    Series {
        name: "Latest solve".into(),
        latest: true,
        ..Series::new(UNNUMBERED, measure, vec![state.budget()], search)
    }
}

/// The plan on show, if this solver found it: another's would pass for this one's result.
fn seed_on_show(state: &State, search: Search) -> Option<Plan> {
    let (series, batch) = state.tours.chosen?.find(state.project())?;
    (search.reuse && series.search.solver == search.solver).then(|| batch.plan.clone())
}

fn order_sweep(state: &mut State, search: Search, name: String) {
    let Ok(budgets) = state.sweep_range().budgets() else { return };
    let series = Series::new(UNNUMBERED, state.project().settings.measure, budgets, search);
    state.show_compare(true);
    order(state, Series { name, ..series });
}

/// It takes the place of the same comparison made before, and of a series that it would only repeat.
fn order_comparison(state: &mut State, search: Search, name: String) {
    order_sweep(state, search, name);
    let Some(ordered) = state.jobs.waiting.back_mut() else { return };
    let is_superseded = |old: &&Series| {
        !old.latest
            && old.search == search
            && old.measure == ordered.measure
            && (old.name == ordered.name || old.budgets == ordered.budgets && !old.outdated)
    };
    if let Some(old) = state.document.project().series.iter().find(is_superseded) {
        ordered.id = old.id;
        ordered.name.clone_from(&old.name);
    }
}

fn order(state: &mut State, series: Series) {
    state.jobs.setback = None;
    state.jobs.waiting.push_back(series);
}
