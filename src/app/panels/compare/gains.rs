//! What each step of a sweep gains, as bars under the lines. Where they sink, the knee is.

use egui::{Align2, Color32, RichText, Stroke};
use egui_plot::{Bar, BarChart, PlotPoint, PlotUi, Text};

use crate::formats::export::Comparison;
use crate::model::{Batch, Measure, Series, units};

/// With more bars than these, their numbers would run into each other.
const MAX_NUMBERED_BARS: usize = 20;

/// The room under all the lines, where the gains have a scale of their own.
#[derive(Clone, Copy)]
pub struct Strip {
    bottom: f64,
    pub top: f64,
}

impl Strip {
    pub fn under(comparison: &Comparison) -> Self {
        let mut low = f64::MAX;
        let mut high = 0.0f64;
        for batch in comparison.series.iter().flat_map(|series| &series.batches) {
            low = low.min(batch.spread().worst);
            high = high.max(batch.spread().best);
        }
        let range = (high - low).max(0.1 * high).max(1e-9);
        Self { bottom: low - 0.42 * range, top: low - 0.03 * range }
    }
}

/// The amount of extra budget that gains are given for: a round number near the sweep's step.
pub fn per(series: &Series) -> f64 {
    match &series.batches[..] {
        _ if series.measure == Measure::Time => 60.0,
        [first, second, ..] => 10f64.powf((second.budget - first.budget).log10().round()),
        _ => 1.0,
    }
}

pub fn gain(series: &Series, smaller: &Batch, larger: &Batch) -> f64 {
    (larger.plan.profit() - smaller.plan.profit()) / (larger.budget - smaller.budget) * per(series)
}

pub fn draw(
    plot: &mut PlotUi,
    comparison: &Comparison,
    series: &Series,
    strip: Strip,

    colour: Color32,
) {
    let gains: Vec<f64> =
        series.batches.windows(2).map(|pair| gain(series, &pair[0], &pair[1])).collect();
    let largest = gains.iter().copied().fold(1e-9, f64::max);
    let label = |x: f64, y: f64, text: &str, anchor: Align2| {
        Text::new("", PlotPoint::new(x, y), RichText::new(text).size(10.5))
            .color(colour)
            .anchor(anchor)
    };
    let mut bars = Vec::new();
    for (pair, &gain) in series.batches.windows(2).zip(&gains) {
        let from = comparison.x(pair[0].budget);
        let to = comparison.x(pair[1].budget);
        let height = gain.max(0.0) / largest * (strip.top - strip.bottom) * 0.6;
        let bar = Bar::new(from.midpoint(to), height).base_offset(strip.bottom);
        bars.push(
            bar.width((to - from) * 0.8).stroke(Stroke::NONE).fill(colour.gamma_multiply(0.3)),
        );
        if gains.len() <= MAX_NUMBERED_BARS {
            let number = format!("{:+}", units::round(gain, if gain.abs() < 10.0 { 1 } else { 0 }));
            plot.text(label(
                from.midpoint(to),
                strip.bottom + height,
                &number,
                Align2::CENTER_BOTTOM,
            ));
        }
    }
    let name = format!("Gain per extra {}", comparison.show_budget(per(series)));
    if let Some(last) = series.batches.last() {
        plot.text(label(comparison.x(last.budget), strip.top, &name, Align2::RIGHT_BOTTOM));
    }
    let chart = BarChart::new(format!("{name} ({})", series.name), bars);
    plot.bar_chart(chart.color(colour).allow_hover(false));
}
