//! A box plot of the runs' profits, for each budget and series.

use egui::{Stroke, Ui};
use egui_plot::{BoxElem, BoxPlot, BoxSpread};

use super::plotting::{budget_axis, colour, plot};
use crate::formats::export::Comparison;

pub fn show(ui: &mut Ui, comparison: &Comparison) {
    let room = 0.8 * comparison.step();
    let width = room / comparison.series.len() as f64;
    let mut plots = Vec::new();
    for series in &comparison.series {
        let tint = colour(ui, comparison, series);
        let mut boxes = Vec::new();
        for batch in &series.batches {
            let [worst, lower, median, upper, best] = batch.quartiles();
            let x = comparison.x(batch.budget) + comparison.offset(series, room);
            let element = BoxElem::new(x, BoxSpread::new(worst, lower, median, upper, best))
                .box_width(width * 0.85)
                .whisker_width(width * 0.5)
                .name(comparison.show_budget(batch.budget));
            boxes.push(element.stroke(Stroke::new(1.3, tint)).fill(tint.gamma_multiply(0.25)));
        }
        plots.push(BoxPlot::new(comparison.label(series), boxes).color(tint));
    }
    plot(ui, "spread", budget_axis(comparison)).show(ui, |plot| {
        for boxes in plots {
            plot.box_plot(boxes);
        }
    });
}
