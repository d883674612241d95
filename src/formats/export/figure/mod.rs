//! Plots for a paper: on white, without a heading, and legible in black and white.

mod chart;
mod drawing;
#[cfg(feature = "gui")]
mod raster;

use self::chart::{Axis, Chart, Marker};
pub use self::drawing::Drawing;
use self::drawing::{GREY, Pen, WHITE};
use super::comparison::Comparison;
use crate::model::{Batch, Series, units};

/// After Okabe and Ito, whose colours stay apart for colour-blind eyes.
pub const SERIES_COLOURS: [u32; 7] =
    [0x1769d2, 0xe08a00, 0x009e73, 0xcc79a7, 0xb04a00, 0x56b4e9, 0x555555];
/// More lines than this show nothing more.
pub const MAX_RUNS_DRAWN: usize = 50;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Plot {
    #[default]
    Profit,
    Spread,
    Convergence,
}

pub fn profit(comparison: &Comparison) -> Drawing {
    let mut chart = by_budget(comparison, "Profit by budget", 0.12 * comparison.step());
    for series in &comparison.series {
        let marker = marker(comparison, series);
        let thin = Pen::solid(marker.colour, 0.9);
        // Side by side, no series hides another.
        let offset = comparison.offset(series, 0.24 * comparison.step());
        let mut bests = Vec::new();
        let mut means = Vec::new();
        for batch in &series.batches {
            let x = comparison.x(batch.budget) + offset;
            let spread = batch.spread();
            bests.push([x, batch.plan.profit()]);
            means.push([x, spread.mean]);
            if spread.worst < spread.best {
                chart.bar(x, spread.worst, spread.best, thin);
            }
        }
        if series.search.run_count() > 1 {
            chart.line(&means, Pen { width: 1.2, dashes: Some([4.0, 3.0]), ..thin });
        }
        let pen = Pen::solid(marker.colour, 1.6);
        chart.line(&bests, pen);
        for point in bests {
            chart.mark(point, marker);
        }
        chart.name(&comparison.label(series), pen, Some(marker));
    }
    let bounds: Vec<[f64; 2]> =
        comparison.gaps().iter().map(|gap| [comparison.x(gap.budget), gap.bound]).collect();
    if bounds.len() > 1 {
        let pen = Pen { colour: GREY, width: 1.2, dashes: Some([1.2, 2.5]) };
        chart.line(&bounds, pen);
        chart.name("Upper bound", pen, None);
    }
    finish(chart, comparison, comparison.key_to_runs())
}

pub fn spread(comparison: &Comparison) -> Drawing {
    let room = 0.8 * comparison.step();
    let half = 0.4 * room / comparison.series.len() as f64;
    let mut chart = by_budget(comparison, "Spread of runs", room / 2.0);
    for series in &comparison.series {
        let marker = marker(comparison, series);
        let pen = Pen::solid(marker.colour, 1.0);
        for batch in &series.batches {
            let x = comparison.x(batch.budget) + comparison.offset(series, room);
            let [worst, lower, median, upper, best] = batch.quartiles();
            chart.bar(x, worst, best, pen);
            let corners =
                [[x - half, lower], [x + half, lower], [x + half, upper], [x - half, upper]];
            chart.polygon(&corners, pen, WHITE);
            chart.mark([x, median], marker);
        }
        chart.name(&comparison.label(series), pen, Some(marker));
    }
    let key = "Marker: median of the runs. Box: their middle half. Bar: worst to best run.";
    finish(chart, comparison, Some(key))
}

pub fn convergence(comparison: &Comparison, series: &Series, batch: &Batch) -> Drawing {
    let runs = &batch.runs[..batch.runs.len().min(MAX_RUNS_DRAWN)];
    let mut generations = Vec::new();
    let mut profits = Vec::new();
    for &(generation, best, mean) in runs.iter().flat_map(|run| &run.convergence) {
        generations.push(f64::from(generation));
        profits.extend([best, mean]);
    }
    let mut chart = Chart::new(
        format!("Convergence: {}", comparison.project.name),
        Axis::around("Generation", &generations),
        Axis::around("Profit", &profits),
    );
    let best_pen = Pen::solid(SERIES_COLOURS[0], 1.0);
    let mean_pen = Pen { colour: SERIES_COLOURS[1], width: 0.9, dashes: Some([4.0, 2.0]) };
    for run in runs {
        let mut bests = Vec::new();
        let mut means = Vec::new();
        for &(generation, best, mean) in &run.convergence {
            bests.push([generation.into(), best]);
            means.push([generation.into(), mean]);
        }
        chart.line(&means, mean_pen);
        chart.line(&bests, best_pen);
    }
    chart.name("Best of a run", best_pen, None);
    chart.name("Mean of its population", mean_pen, None);
    let key = format!(
        "{}: {} at {}.",
        comparison.label(series),
        units::count(runs.len(), "run"),
        comparison.show_budget(batch.budget)
    );
    finish(chart, comparison, Some(&key))
}

/// `reach` is how far beside a budget something is drawn.
fn by_budget(comparison: &Comparison, name: &str, reach: f64) -> Chart {
    let mut budgets = Vec::new();
    let mut profits: Vec<f64> = comparison.gaps().iter().map(|gap| gap.bound).collect();
    for batch in comparison.series.iter().flat_map(|series| &series.batches) {
        budgets.extend([comparison.x(batch.budget) - reach, comparison.x(batch.budget) + reach]);
        profits.extend([batch.spread().worst, batch.spread().best, batch.plan.profit()]);
    }
    Chart::new(
        format!("{name}: {}", comparison.project.name),
        Axis::around(format!("Budget ({})", comparison.unit()), &budgets),
        Axis::around("Profit", &profits),
    )
}

fn marker(comparison: &Comparison, series: &Series) -> Marker {
    let rank = comparison.rank(series);
    let colour = SERIES_COLOURS[rank % SERIES_COLOURS.len()];
    Marker { shape: rank, colour, is_filled: series.search.reuse }
}

fn finish(chart: Chart, comparison: &Comparison, key: Option<&str>) -> Drawing {
    let credits = comparison.project.credits.iter().map(String::as_str);
    let shares_seeds =
        comparison.series.iter().any(|series| series.search.reuse && series.search.run_count() > 1);
    let caveat = shares_seeds.then_some(
        "With reuse, all runs at a budget start from the same tours of smaller budgets.",
    );
    chart.finish(&key.into_iter().chain(caveat).chain(credits).collect::<Vec<_>>())
}
