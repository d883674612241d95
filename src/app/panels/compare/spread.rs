//! A box plot of the runs' profits, for each budget and series.

use egui::{Stroke, Ui};
use egui_plot::{BoxElem, BoxPlot, BoxSpread};

use super::plotting::{Setting, budget_axis, colour, plot};
use crate::app::state::comparison::{Comparison, legend_name};

pub fn show(ui: &mut Ui, comparison: &Comparison, setting: Setting) {
    let gaps = comparison
        .budgets()
        .windows(2)
        .map(|pair| comparison.x(pair[1] - pair[0]))
        .reduce(f64::min);
    let (room, count) = (gaps.unwrap_or(1.0) * 0.8, comparison.series.len() as f64);
    let mut plots = Vec::new();
    for (slot, series) in comparison.series.iter().enumerate() {
        let tint = colour(ui, comparison, series);
        let offset = room * ((slot as f64 + 0.5) / count - 0.5);
        let boxes = series.batches.iter().map(|batch| {
            let [worst, lower, median, upper, best] =
                [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| quantile(&batch.profits(), share));
            let element = BoxElem::new(
                comparison.x(batch.budget) + offset,
                BoxSpread::new(worst, lower, median, upper, best),
            );
            let element = element
                .box_width(room / count * 0.85)
                .whisker_width(room / count * 0.5)
                .name(comparison.show_budget(batch.budget));
            element.stroke(Stroke::new(1.3, tint)).fill(tint.gamma_multiply(0.25))
        });
        plots.push(BoxPlot::new(legend_name(series), boxes.collect()).color(tint));
    }
    plot(ui, "spread", setting, budget_axis(comparison)).show(ui, |plot| {
        for boxes in plots {
            plot.box_plot(boxes);
        }
    });
}

/// Between the two nearest of the rising values, as spreadsheets compute it.
fn quantile(values: &[f64], share: f64) -> f64 {
    let position = share * (values.len() - 1) as f64;
    let (below, above) = (values[position.floor() as usize], values[position.ceil() as usize]);
    below + (above - below) * position.fract()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quartiles_are_interpolated() {
        assert_eq!(
            [0.0, 0.25, 0.5, 1.0].map(|share| quantile(&[1.0, 2.0, 4.0, 8.0], share)),
            [1.0, 1.75, 3.0, 8.0]
        );
    }
}
