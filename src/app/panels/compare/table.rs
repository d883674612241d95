//! Mean, best and worst by budget and series, and the best tours: the paper's tables 1 and 2.

use egui::{Align, Button, Label, Layout, RichText, ScrollArea, Ui};
use egui_extras::{Column, TableBuilder};
use lucide_icons::Icon;

use super::{Chart, legend_name};
use crate::app::commands::Command;
use crate::app::message::{Message, Outbox};
use crate::app::state::State;
use crate::app::tours::TourRef;
use crate::app::widgets::with_icon;
use crate::formats::export::Cell;
use crate::formats::table::guard;
use crate::model::{Batch, Plan, units};

const ROW_HEIGHT: f32 = 24.0;

/// With a column for each figure, so that a spreadsheet can compute with them.
pub fn results_table(state: &State) -> Vec<Vec<Cell>> {
    let chart = Chart::new(state, false);
    let of_series = chart.series.iter().flat_map(|(_, series)| {
        ["mean", "best", "worst"].map(|figure| format!("{}: {figure}", legend_name(series)))
    });
    let last = [
        "best profit".into(),
        format!("best length ({})", state.project().network.space.length_unit()),
        "best tour".into(),
    ];
    let mut rows = vec![
        [format!("budget ({})", chart.unit())]
            .into_iter()
            .chain(of_series)
            .chain(last)
            .map(Cell::Text)
            .collect(),
    ];
    for budget in chart.budgets() {
        let mut row = vec![Cell::Number(chart.x(budget))];
        for spread in
            chart.series.iter().map(|(_, series)| series.batch(budget).map(|batch| batch.spread()))
        {
            row.extend(
                spread
                    .map_or([None; 3], |spread| {
                        [units::round(spread.mean, 2), spread.best, spread.worst].map(Some)
                    })
                    .map(Cell::from),
            );
        }
        let best = best_tour(&chart, budget);
        row.extend([
            best.map(|tour| tour.profit()).into(),
            best.map(|tour| tour.length()).into(),
            best.map(|tour| route(&chart, tour, usize::MAX)).as_deref().into(),
        ]);
        rows.push(row);
    }
    rows
}

fn best_tour<'a>(chart: &Chart<'a>, budget: f64) -> Option<&'a Plan> {
    let tours = chart
        .series
        .iter()
        .filter_map(|(_, series)| Some((!series.outdated, &series.batch(budget)?.plan)));
    tours
        .reduce(|best, other| {
            if (other.0, other.1.beats(best.1, chart.measure)) > (best.0, false) {
                other
            } else {
                best
            }
        })
        .map(|(_, tour)| tour)
}

fn route(chart: &Chart, tour: &Plan, most: usize) -> String {
    tour.stops()
        .iter()
        .take(most)
        .map(|&stop| chart.state.project().network.name(stop))
        .collect::<Vec<_>>()
        .join(" – ")
}

fn figures(batch: &Batch) -> String {
    let spread = batch.spread();
    format!("{:.1} ({}; {})", spread.mean, units::short(spread.best), units::short(spread.worst))
}

pub fn actions(ui: &mut Ui, state: &State, out: &mut Outbox) {
    Command::ExportTable.button(ui, "Export as CSV…", state, out);
    if ui.button(with_icon(Icon::Copy, "Copy")).clicked() {
        let text = |cell| match cell {
            Cell::Text(text) => guard(&text.replace(['\t', '\n'], " ")),
            Cell::Number(number) => number.to_string(),
            Cell::Empty => String::new(),
        };
        ui.copy_text(
            results_table(state)
                .into_iter()
                .map(|row| row.into_iter().map(text).collect::<Vec<_>>().join("\t") + "\n")
                .collect(),
        );
        out.send(Message::Notice("Copied the table, ready to paste into a spreadsheet".into()));
    }
}

pub fn show(ui: &mut Ui, chart: &Chart, out: &mut Outbox) {
    let budgets = chart.budgets();
    let batches = chart.series.iter().flat_map(|(_, series)| &series.batches);
    let width = 24.0 + 7.0 * batches.map(|batch| figures(batch).len()).fold(15, usize::max) as f32;
    ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let table = TableBuilder::new(ui)
            .id_salt(chart.series.len())
            .striped(true)
            .min_scrolled_height(0.0)
            .cell_layout(Layout::left_to_right(Align::Center));
        let table = table
            .column(Column::exact(76.0))
            .columns(Column::exact(width).clip(true), chart.series.len());
        let table = table.column(Column::remainder().at_least(220.0).clip(true)).header(
            34.0,
            |mut header| {
                let of_series = chart
                    .series
                    .iter()
                    .map(|(_, series)| format!("  {}\n  mean (best; worst)", series.name));
                for heading in
                    ["Budget".into()].into_iter().chain(of_series).chain(["Best tour".into()])
                {
                    header.col(|ui| {
                        drop(ui.add(Label::new(RichText::new(heading).size(11.5).weak()).extend()))
                    });
                }
            },
        );
        table.body(|body| {
            body.rows(ROW_HEIGHT, budgets.len(), |mut row| {
                let budget = budgets[row.index()];
                row.col(|ui| drop(ui.label(chart.show_budget(budget))));
                for (_, series) in &chart.series {
                    row.col(|ui| {
                        let Some(batch) = series.batch(budget) else { return };
                        let (tour, text) = (TourRef::new(series, batch), figures(batch));

                        let response = ui
                            .add(Button::selectable(chart.state.tours.chosen == Some(tour), text));
                        out.send_if(response.hovered(), Message::HoverTour(tour));
                        out.send_if(response.clicked(), Message::Choose(tour));
                    });
                }
                row.col(|ui| {
                    drop(
                        best_tour(chart, budget)
                            .map(|tour| ui.add(Label::new(route(chart, tour, 60)).truncate())),
                    )
                });
            });
        });
    });
}
