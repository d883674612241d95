//! A box plot of the runs' profits, for each budget and series.

use egui::{Stroke, Ui};
use egui_plot::{BoxElem, BoxPlot, BoxSpread, Corner};

use super::{Chart, colour, legend_name};

pub fn show(ui: &mut Ui, chart: &Chart) {
    let gaps = chart.budgets().windows(2).map(|pair| chart.x(pair[1] - pair[0])).reduce(f64::min);
    let (room, count) = (gaps.unwrap_or(1.0) * 0.8, chart.series.len() as f64);
    let mut plots = Vec::new();
    for (slot, &(index, series)) in chart.series.iter().enumerate() {
        let (tint, offset) =
            (colour(ui, (index, series)), room * ((slot as f64 + 0.5) / count - 0.5));
        let boxes = series.batches.iter().map(|batch| {
            let [worst, lower, median, upper, best] =
                [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| quantile(&batch.profits(), share));
            let element = BoxElem::new(
                chart.x(batch.budget) + offset,
                BoxSpread::new(worst, lower, median, upper, best),
            );
            let element = element
                .box_width(room / count * 0.85)
                .whisker_width(room / count * 0.5)
                .name(chart.show_budget(batch.budget));
            element.stroke(Stroke::new(1.3, tint)).fill(tint.gamma_multiply(0.25))
        });
        plots.push(BoxPlot::new(legend_name(series), boxes.collect()).color(tint));
    }
    chart
        .plot(ui, "spread", chart.budget_axis(), Corner::LeftTop)
        .show(ui, |plot| plots.into_iter().for_each(|boxes| plot.box_plot(boxes)));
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
