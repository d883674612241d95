//! Profit by budget: what would more budget buy?

use egui::{Align2, RichText, Ui};
use egui_plot::{
    Bar, BarChart, Corner, FilledArea, Line, LineStyle, MarkerShape, PlotPoint, PlotUi, Points,
    Text,
};

use super::{Chart, colour, legend_name};
use crate::app::message::{Message, Outbox};
use crate::app::theme::{Colours, colours};
use crate::app::tours::TourRef;
use crate::app::widgets::title;
use crate::model::{Batch, Measure, Series, units};

/// How near a point the pointer has to be, in points.
const REACH: f32 = 18.0;
const MARKERS: [MarkerShape; 5] = [
    MarkerShape::Circle,
    MarkerShape::Square,
    MarkerShape::Diamond,
    MarkerShape::Up,
    MarkerShape::Down,
];

pub fn show(ui: &mut Ui, chart: &Chart, out: &mut Outbox) {
    let (colours, tints) =
        (colours(ui), chart.series.iter().map(|&series| colour(ui, series)).collect::<Vec<_>>());
    let chosen = chart.state.tours.chosen.and_then(|chosen| chosen.find(chart.state.project()));
    let sweeps =
        chart.series.iter().map(|(_, series)| *series).filter(|series| series.batches.len() > 1);
    let lead = sweeps
        .clone()
        .find(|series| chosen.is_some_and(|(own, _)| own.id == series.id))
        .or(sweeps.clone().find(|series| !series.outdated));
    let strip = gain_strip(chart);
    let plot =
        chart.plot(ui, "profit", chart.budget_axis(), Corner::LeftTop).show_x(false).show_y(false);
    let is_in_strip = move |profit: f64| lead.is_some() && profit < strip[1];
    let plot = plot.y_axis_formatter(move |mark, _| {
        if is_in_strip(mark.value) { String::new() } else { units::short(mark.value) }
    });
    let shown = plot.show(ui, |plot| {
        lead.into_iter().for_each(|lead| gains(plot, chart, lead, strip, colours));
        still_possible(plot, chart, colours);
        for (&(index, series), &tint) in chart.series.iter().zip(&tints) {
            line(plot, chart, series, tint, MARKERS[index % MARKERS.len()]);
        }
        if let Some((_, batch)) = chosen.filter(|(series, _)| !chart.is_figure && !series.hidden) {
            plot.points(
                Points::new("", point(chart, batch)).radius(8.0).filled(false).color(colours.text),
            );
        }
    });
    let all = chart
        .series
        .iter()
        .flat_map(|&(_, series)| series.batches.iter().map(move |batch| (series, batch)));
    let distance = |batch: &Batch| {
        Some(
            shown
                .transform
                .position_from_point(&point(chart, batch).into())
                .distance(shown.response.hover_pos()?),
        )
    };
    let near = all.filter_map(|(series, batch)| {
        Some((distance(batch).filter(|&distance| distance < REACH)?, series, batch))
    });
    if let Some((_, series, batch)) = near.min_by(|a, b| a.0.total_cmp(&b.0)) {
        out.send(Message::HoverTour(TourRef::new(series, batch)));
        out.send_if(shown.response.clicked(), Message::Choose(TourRef::new(series, batch)));
        shown
            .response
            .clone()
            .on_hover_cursor(egui::CursorIcon::PointingHand)
            .on_hover_ui_at_pointer(|ui| describe(ui, chart, series, batch));
    }
    #[cfg(test)]
    ui.data_mut(|data| data.insert_temp(egui::Id::unique("profit plot"), shown.transform));
}

fn point(chart: &Chart, batch: &Batch) -> [f64; 2] {
    [chart.x(batch.budget), batch.plan.profit()]
}

/// The best tours as points on a line; with several runs also their mean, dashed, in their range.
fn line(
    plot: &mut PlotUi,
    chart: &Chart,
    series: &Series,
    tint: egui::Color32,
    marker: MarkerShape,
) {
    let (name, xs) = (
        legend_name(series),
        series.batches.iter().map(|batch| chart.x(batch.budget)).collect::<Vec<_>>(),
    );
    let spreads: Vec<_> = series.batches.iter().map(|batch| batch.spread()).collect();
    if spreads.iter().any(|spread| spread.best > spread.worst) {
        let (worst, best): (Vec<f64>, Vec<f64>) =
            spreads.iter().map(|spread| (spread.worst, spread.best)).unzip();
        plot.add(FilledArea::new("", &xs, &worst, &best).fill_color(tint.gamma_multiply(0.16)));
        let means: Vec<[f64; 2]> =
            xs.iter().zip(&spreads).map(|(&x, spread)| [x, spread.mean]).collect();
        plot.line(Line::new("", means).color(tint).style(LineStyle::dashed_dense()));
    }
    let points: Vec<[f64; 2]> = series.batches.iter().map(|batch| point(chart, batch)).collect();
    plot.line(Line::new(&name, points.clone()).color(tint).width(2.0));
    plot.points(Points::new(name, points).color(tint).shape(marker).radius(3.8));
}

/// The amount of extra budget that gains are given for: a round number near the sweep's step.
fn per(chart: &Chart, series: &Series) -> f64 {
    let step = series.batches.get(1).map_or(1.0, |second| second.budget - series.batches[0].budget);
    if chart.measure == Measure::Time { 60.0 } else { 10f64.powf(step.log10().round()) }
}

fn gain(chart: &Chart, series: &Series, [smaller, larger]: [&Batch; 2]) -> f64 {
    (larger.plan.profit() - smaller.plan.profit()) / (larger.budget - smaller.budget)
        * per(chart, series)
}

/// The bottom and the top of a strip under all the lines, where the gains have a scale of their own.
fn gain_strip(chart: &Chart) -> [f64; 2] {
    let spreads = chart
        .series
        .iter()
        .flat_map(|(_, series)| series.batches.iter().map(|batch| batch.spread()));
    let (low, high) = spreads.fold((f64::MAX, 0.0), |(low, high), spread| {
        (spread.worst.min(low), spread.best.max(high))
    });
    let range = (high - low).max(0.1 * high).max(1e-9);
    [low - 0.42 * range, low - 0.03 * range]
}

/// Bars between the budgets: where they sink, the knee is.
fn gains(
    plot: &mut PlotUi,
    chart: &Chart,
    series: &Series,
    [bottom, top]: [f64; 2],
    colours: &Colours,
) {
    let largest = series
        .batches
        .windows(2)
        .map(|pair| gain(chart, series, [&pair[0], &pair[1]]))
        .fold(1e-9, f64::max);
    let (name, mut bars) =
        (format!("Gain per extra {}", chart.show_budget(per(chart, series))), Vec::new());
    for pair in series.batches.windows(2) {
        let ([from, to], gain) = (
            [&pair[0], &pair[1]].map(|batch| chart.x(batch.budget)),
            gain(chart, series, [&pair[0], &pair[1]]),
        );
        let height = gain.max(0.0) / largest * (top - bottom) * 0.6;
        bars.push(
            Bar::new(from.midpoint(to), height)
                .base_offset(bottom)
                .width((to - from) * 0.8)
                .stroke(egui::Stroke::NONE)
                .fill(colours.weak.gamma_multiply(0.3)),
        );
        if series.batches.len() <= 21 {
            let (number, at) = (
                units::round(gain, if gain.abs() < 10.0 { 1 } else { 0 }),
                PlotPoint::new(from.midpoint(to), bottom + height),
            );
            let text = format!("{number:+}");
            plot.text(
                Text::new("", at, RichText::new(text).size(10.5))
                    .color(colours.weak)
                    .anchor(Align2::CENTER_BOTTOM),
            );
        }
    }
    if let Some(last) = series.batches.last().filter(|_| !chart.is_figure) {
        let (at, caption) =
            (PlotPoint::new(chart.x(last.budget), top), RichText::new(&name).size(10.5));
        plot.text(Text::new("", at, caption).color(colours.weak).anchor(Align2::RIGHT_BOTTOM));
    }
    plot.bar_chart(
        BarChart::new(format!("{name} ({})", series.name), bars)
            .color(colours.weak)
            .allow_hover(false),
    );
}

/// Shades from the best tour of any series up to the proven bound.
fn still_possible(plot: &mut PlotUi, chart: &Chart, colours: &Colours) {
    let (mut xs, mut found, mut bounds) = (Vec::new(), Vec::new(), Vec::new());
    for budget in chart.budgets() {
        let batches = chart
            .series
            .iter()
            .filter(|(_, series)| !series.outdated)
            .filter_map(|(_, series)| series.batch(budget));
        if let Some(bound) = batches.clone().filter_map(|batch| batch.upper_bound).reduce(f64::min)
        {
            xs.push(chart.x(budget));
            found.push(batches.map(|batch| batch.plan.profit()).fold(0.0, f64::max));
            bounds.push(bound);
        }
    }
    if found != bounds {
        plot.add(
            FilledArea::new("", &xs, &found, &bounds).fill_color(colours.good.gamma_multiply(0.18)),
        );
        let edge: Vec<[f64; 2]> = xs.into_iter().zip(bounds).map(Into::into).collect();
        plot.line(
            Line::new("Still possible, at most", edge.clone())
                .color(colours.good)
                .style(LineStyle::dotted_dense()),
        );
        plot.points(
            Points::new("Still possible, at most", edge)
                .color(colours.good)
                .shape(MarkerShape::Plus)
                .radius(3.0),
        );
    }
}

fn describe(ui: &mut Ui, chart: &Chart, series: &Series, batch: &Batch) {
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    title(
        ui,
        &format!(
            "Profit {} within {}",
            units::short(batch.plan.profit()),
            chart.show_budget(batch.budget)
        ),
    );
    let (spread, before) =
        (batch.spread(), series.batches.iter().rfind(|other| other.budget < batch.budget));
    let lines = [
        Some(legend_name(series)),
        (batch.runs.len() > 1).then(|| {
            format!(
                "{} runs: mean {:.1}, worst {}",
                batch.runs.len(),
                spread.mean,
                units::short(spread.worst)
            )
        }),
        before.map(|before| {
            format!(
                "{:+} per extra {}",
                units::round(gain(chart, series, [before, batch]), 1),
                chart.show_budget(per(chart, series))
            )
        }),
        batch.verdict(),
    ];
    lines.into_iter().flatten().for_each(|line| drop(ui.weak(line)));
}
