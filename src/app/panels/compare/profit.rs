//! Profit by budget: what would more budget buy?

use egui::{Pos2, Ui};
use egui_plot::{FilledArea, Line, LineStyle, MarkerShape, PlotTransform, PlotUi, Points};

use super::gains::{self, Strip, gain, per};
use super::plotting::{budget_axis, colour, mark_label, markers, plot};
use crate::app::kit::theme::{Colours, colours};
use crate::app::kit::widgets::title;
use crate::app::state::message::{Message, Outbox};
use crate::app::state::view::TourRef;
use crate::formats::export::Comparison;
use crate::model::{Batch, Series, units};

/// How near a point the pointer has to be, in points.
const REACH: f32 = 18.0;

pub fn show(ui: &mut Ui, comparison: &Comparison, chosen: Option<TourRef>, out: &mut Outbox) {
    let colours = colours(ui);
    let tints: Vec<_> =
        comparison.series.iter().map(|series| colour(ui, comparison, series)).collect();
    let project = comparison.project;
    // In a low drawer the gains would leave the lines no room.
    let lead = if ui.available_height() > 170.0 { leading_sweep(comparison, chosen) } else { None };
    let strip = Strip::under(comparison);
    let is_in_strip = move |profit: f64| lead.is_some() && profit < strip.top;
    let plot =
        plot(ui, "profit", budget_axis(comparison)).show_x(false).show_y(false).y_axis_formatter(
            move |mark, _| {
                if is_in_strip(mark.value) { String::new() } else { mark_label(mark) }
            },
        );
    let shown = plot.show(ui, |plot| {
        if let Some(lead) = lead {
            gains::draw(plot, comparison, lead, strip, colours.weak);
        }
        still_possible(plot, comparison, colours);
        for (series, &tint) in comparison.series.iter().zip(&tints) {
            line(plot, comparison, series, tint);
        }
        if let Some((series, batch)) = chosen.and_then(|chosen| chosen.find(project))
            && !series.hidden
        {
            let ring = Points::new("", point(comparison, batch)).radius(8.0).filled(false);
            plot.points(ring.color(colours.text));
        }
    });
    if let Some(pointer) = shown.response.hover_pos()
        && let Some(tour) = nearest(comparison, &shown.transform, pointer)
        && let Some((series, batch)) = tour.find(project)
    {
        out.send(Message::HoverTour(tour));
        out.send_if(shown.response.clicked(), Message::Choose(tour));
        let response = shown.response.clone().on_hover_cursor(egui::CursorIcon::PointingHand);
        response.on_hover_ui_at_pointer(|ui| describe(ui, comparison, series, batch));
    }
    #[cfg(test)]
    ui.data_mut(|data| data.insert_temp(egui::Id::unique("profit plot"), shown.transform));
}

/// The one whose gains are shown: the chosen tour's, or else the first that is up to date.
fn leading_sweep<'a>(comparison: &Comparison<'a>, chosen: Option<TourRef>) -> Option<&'a Series> {
    let chosen = chosen.map(|chosen| chosen.series);
    let sweeps = || comparison.series.iter().copied().filter(|series| series.batches.len() > 1);
    sweeps().find(|series| Some(series.id) == chosen).or(sweeps().find(|series| !series.outdated))
}

fn nearest(comparison: &Comparison, transform: &PlotTransform, pointer: Pos2) -> Option<TourRef> {
    let mut least = REACH;
    let mut nearest = None;
    for series in &comparison.series {
        for batch in &series.batches {
            let distance =
                transform.position_from_point(&point(comparison, batch).into()).distance(pointer);
            if distance < least {
                least = distance;
                nearest = Some(TourRef::new(series, batch));
            }
        }
    }
    nearest
}

fn point(comparison: &Comparison, batch: &Batch) -> [f64; 2] {
    [comparison.x(batch.budget), batch.plan.profit()]
}

/// The best tours as points on a line; with several runs also their mean, dashed, and their range.
fn line(plot: &mut PlotUi, comparison: &Comparison, series: &Series, tint: egui::Color32) {
    let mut bests = Vec::new();
    let mut means = Vec::new();
    for batch in &series.batches {
        let [x, best] = point(comparison, batch);
        let spread = batch.spread();
        bests.push([x, best]);
        means.push([x, spread.mean]);
        if spread.worst < spread.best {
            let ends = vec![[x, spread.worst], [x, spread.best]];
            plot.line(Line::new("", ends).color(tint).width(1.0));
        }
    }
    if series.search.run_count() > 1 {
        plot.line(Line::new("", means).color(tint).style(LineStyle::dashed_dense()));
    }
    plot.line(Line::new("", bests.clone()).color(tint).width(2.0));
    plot.points(markers(comparison, series, bests).color(tint));
}

/// Shades from the best tour of any series up to the proven bound.
fn still_possible(plot: &mut PlotUi, comparison: &Comparison, colours: &Colours) {
    let gaps = comparison.gaps();
    if gaps.is_empty() {
        return;
    }
    let xs: Vec<f64> = gaps.iter().map(|gap| comparison.x(gap.budget)).collect();
    let found: Vec<f64> = gaps.iter().map(|gap| gap.found).collect();
    let bounds: Vec<f64> = gaps.iter().map(|gap| gap.bound).collect();
    plot.add(
        FilledArea::new("", &xs, &found, &bounds).fill_color(colours.good.gamma_multiply(0.18)),
    );
    let edge: Vec<[f64; 2]> = xs.into_iter().zip(bounds).map(Into::into).collect();
    plot.line(Line::new("", edge.clone()).color(colours.good).style(LineStyle::dotted_dense()));
    plot.points(Points::new("", edge).color(colours.good).shape(MarkerShape::Plus).radius(3.0));
}

fn describe(ui: &mut Ui, comparison: &Comparison, series: &Series, batch: &Batch) {
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
    title(
        ui,
        &format!(
            "Profit {} within {}",
            units::short(batch.plan.profit()),
            comparison.show_budget(batch.budget)
        ),
    );
    ui.weak(comparison.label(series));
    if batch.runs.len() > 1 {
        let spread = batch.spread();
        let worst = units::short(spread.worst);
        ui.weak(format!("{} runs: mean {:.1}, worst {worst}", batch.runs.len(), spread.mean));
    }
    if let Some(before) = series.batches.iter().rfind(|other| other.budget < batch.budget) {
        let gain = units::round(gain(series, before, batch), 1);
        ui.weak(format!("{gain:+} per extra {}", comparison.show_budget(per(series))));
    }
    if let Some(verdict) = batch.verdict(comparison.project) {
        ui.weak(verdict);
    }
}
