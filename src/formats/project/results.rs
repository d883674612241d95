//! Saved plans and bounds, held against the project that they came with. None of them is trusted,
//! and none is a reason to refuse the file.

use std::sync::Arc;

use crate::check;
use crate::formats::Warnings;
use crate::model::units::{self, MAX_ID};
use crate::model::{Batch, Measure, Project, Series};

/// Totals may be larger than any one amount.
const MAX_FIGURE: f64 = 1e30;

/// Says why a series cannot join the project at all.
pub fn validate(series: Series, project: &Project) -> Result<Series, String> {
    if series.id.0 > MAX_ID || project.series(series.id).is_some() {
        return Err(format!("its id {} is taken or too large", series.id));
    }
    if series.search.validate().is_err() {
        return Err("its settings are out of range".into());
    }
    let solved: Vec<f64> = series.batches.iter().map(|batch| batch.budget).collect();
    for budgets in [&series.budgets, &solved] {
        if budgets.iter().any(|&budget| units::amount("budget", budget).is_err()) {
            return Err("one of its budgets is out of range".into());
        }
    }
    if !series.budgets.is_sorted() || !solved.is_sorted_by(|a, b| a < b) {
        return Err("its budgets do not rise".into());
    }
    for batch in &series.batches {
        if let Some(figure) = figures(batch).into_iter().find(|&figure| !is_sane(figure)) {
            return Err(format!("its batch at {} holds the figure {figure}", batch.budget));
        }
    }
    Ok(series)
}

fn is_sane(figure: f64) -> bool {
    (0.0..MAX_FIGURE).contains(&figure)
}

fn figures(batch: &Batch) -> Vec<f64> {
    let mut figures = Vec::new();
    for tour in &batch.plan.tours {
        figures.extend([tour.profit, tour.length, tour.minutes, tour.break_start.unwrap_or(0.0)]);
        for visit in &tour.visits {
            figures.extend([visit.length, visit.arrival, visit.start, visit.leave]);
        }
    }
    for run in &batch.runs {
        figures.extend([run.profit, run.length, run.seconds.unwrap_or(0.0)]);
        for &(_, best, mean) in &run.convergence {
            figures.extend([best, mean]);
        }
    }
    figures
}

/// `is_unchanged` is what the fingerprint says of the network and the rules, if the file has one.
pub fn review(project: &mut Project, is_unchanged: Option<bool>, warnings: &mut Warnings) {
    reserve_ids_in_plans(project);
    let mut rejected = Vec::new();
    for (index, series) in project.series.iter().enumerate() {
        if let Some(cause) = first_violation(project, series) {
            rejected.push((index, cause));
        }
    }
    // Without a fingerprint, a plan that fails is the only sign of an edit.
    let is_edited = !is_unchanged.unwrap_or(rejected.is_empty());
    if is_edited && project.series.iter().any(|series| !series.outdated) {
        warnings.push("it was changed after its tours were found, so they are marked out of date");
        return project.outdate_series();
    }
    for (index, cause) in rejected {
        let series = &mut project.series[index];
        let has_bounds = series.batches.iter().any(|batch| batch.upper_bound.is_some());
        let bounds = if has_bounds { ", and its bounds were dropped" } else { "" };
        warnings.push(format!("the series \"{}\" is out of date{bounds}: {cause}", series.name));
        series.outdate();
    }
    drop_false_bounds(project, warnings);
}

/// An old tour may pass what has been deleted since, and format 1 kept no other trace of that.
fn reserve_ids_in_plans(project: &mut Project) {
    let network = &mut project.network;
    let batches = project.series.iter().flat_map(|series| &series.batches);
    for tour in batches.flat_map(|batch| &batch.plan.tours) {
        for node in tour.walk.iter().filter(|node| node.0 < MAX_ID && node.map_number().is_none()) {
            network.node_floor.raise(node.0 + 1);
        }
        for road in tour.roads.iter().filter(|road| road.0 < MAX_ID && road.map_number().is_none())
        {
            network.road_floor.raise(road.0 + 1);
        }
    }
}

fn first_violation(project: &Project, series: &Series) -> Option<String> {
    if series.outdated {
        return None;
    }
    for batch in &series.batches {
        let budget = series.measure.of(batch.budget);
        if let Some(violation) = check::plan_violations(project, &batch.plan, budget).first() {
            let shown = series.measure.show(batch.budget, project.network.space);
            return Some(format!("of its tour for {shown}, {violation}"));
        }
    }
    None
}

/// A bound is false if it is below any checked plan that fits its budget.
fn drop_false_bounds(project: &mut Project, warnings: &mut Warnings) {
    let known = current_plans(project);
    let space = project.network.space;
    for series in &mut project.series {
        for batch in &mut series.batches {
            let Some(bound) = batch.upper_bound else { continue };
            let refutes = |plan: &Known| {
                plan.measure == series.measure && plan.budget <= batch.budget && plan.profit > bound
            };
            if series.outdated || !is_sane(bound) || known.iter().any(refutes) {
                warnings.push(format!(
                    "the bound of \"{}\" at {} cannot be right, and was dropped",
                    series.name,
                    series.measure.show(batch.budget, space)
                ));
                Arc::make_mut(batch).upper_bound = None;
            }
        }
    }
}

struct Known {
    measure: Measure,
    budget: f64,
    profit: f64,
}

fn current_plans(project: &Project) -> Vec<Known> {
    let mut known = Vec::new();
    for series in project.series.iter().filter(|series| !series.outdated) {
        for batch in series.batches.iter().filter(|batch| !batch.plan.is_by_hand()) {
            let (measure, budget) = (series.measure, batch.budget);
            known.push(Known { measure, budget, profit: batch.plan.profit() });
        }
    }
    known
}
