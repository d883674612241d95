//! Best and mean profit by generation, for the runs at one budget.

use egui::Ui;
use egui_plot::{Corner, Line};

use super::Chart;
use crate::app::theme::colours;
use crate::app::widgets::note;
use crate::model::Convergence;

/// More lines than this show nothing more.
const MAX_RUNS: usize = 50;

pub fn show(ui: &mut Ui, chart: &Chart) {
    let state = chart.state;
    let live = state.jobs.searching().filter(|solve| !solve.traces.1.is_empty());
    let live = live.map(|solve| {
        (&solve.series, solve.traces.0, solve.traces.1.values().collect::<Vec<&Convergence>>())
    });
    let chosen = state.tours.chosen.and_then(|chosen| chosen.find(state.project()));
    let chosen = chosen.map(|(series, batch)| {
        (series, batch.budget, batch.runs.iter().map(|run| &run.convergence).collect())
    });
    let Some((series, budget, runs)) = live.or(chosen) else {
        return note(
            ui,
            "Solve, or choose a tour on the first plot, to see how its runs improved.",
        );
    };
    let axis = format!(
        "Generation ({}, {})",
        series.name,
        series.measure.show(budget, state.project().network.space)
    );
    let (colours, strength) = (colours(ui), if runs.len() > 3 { 0.6 } else { 1.0 });
    chart.plot(ui, "convergence", axis, Corner::RightBottom).show(ui, |plot| {
        for run in runs.into_iter().take(MAX_RUNS) {
            let (best, mean): (Vec<_>, Vec<_>) = run
                .iter()
                .map(|&(generation, best, mean)| {
                    ([generation.into(), best], [generation.into(), mean])
                })
                .unzip();
            plot.line(Line::new("Best", best).color(colours.series[0].gamma_multiply(strength)));
            plot.line(Line::new("Mean", mean).color(colours.series[1].gamma_multiply(strength)));
        }
    });
}
