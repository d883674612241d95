//! Best and mean profit by generation, for the runs at one budget.

use egui::Ui;
use egui_plot::{Corner, Legend, Line};

use super::plotting::plot;
use crate::app::kit::theme::colours;
use crate::app::kit::widgets::note;
use crate::app::state::State;
use crate::formats::export::figure::MAX_RUNS_DRAWN;
use crate::model::{Convergence, Series};

struct Runs<'a> {
    series: &'a Series,
    budget: f64,
    traces: Vec<&'a Convergence>,
}

/// Those of the running search, or else of the chosen tour.
fn runs(state: &State) -> Option<Runs<'_>> {
    if let Some(solve) = state.jobs.searching()
        && !solve.traces.runs.is_empty()
    {
        let traces = solve.traces.runs.values().collect();
        return Some(Runs { series: &solve.series, budget: solve.traces.budget, traces });
    }
    let (series, batch) = state.tours.chosen?.find(state.project())?;
    let traces = batch.runs.iter().map(|run| &run.convergence).collect();
    Some(Runs { series, budget: batch.budget, traces })
}

pub fn show(ui: &mut Ui, state: &State) {
    let Some(Runs { series, budget, traces }) = runs(state) else {
        return note(
            ui,
            "Solve, or choose a tour on the first plot, to see how its runs improved.",
        );
    };
    let budget = series.measure.show(budget, state.project().network.space);
    let axis = format!("Generation ({}, {budget})", series.name);
    let strength = if traces.len() > 3 { 0.6 } else { 1.0 };
    let tints = colours(ui).series.map(|tint| tint.gamma_multiply(strength));
    let legend = Legend::default().position(Corner::RightBottom).follow_insertion_order(true);
    plot(ui, "convergence", axis).legend(legend).show(ui, |plot| {
        for trace in traces.into_iter().take(MAX_RUNS_DRAWN) {
            let mut bests = Vec::new();
            let mut means = Vec::new();
            for &(generation, best, mean) in trace {
                bests.push([generation.into(), best]);
                means.push([generation.into(), mean]);
            }
            plot.line(Line::new("Best", bests).color(tints[0]));
            plot.line(Line::new("Mean", means).color(tints[1]));
        }
    });
}
