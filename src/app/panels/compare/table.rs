//! Mean, best and worst by budget and series, and the best tours: the paper's tables 1 and 2.

use egui::{Align, Button, Label, Layout, RichText, ScrollArea, Ui};
use egui_extras::{Column, TableBuilder, TableRow};
use lucide_icons::Icon;

use crate::app::kit::widgets::with_icon;
use crate::app::state::State;
use crate::app::state::command::Command;
use crate::app::state::comparison::Comparison;
use crate::app::state::message::{Message, Outbox};
use crate::app::state::view::TourRef;
use crate::formats::export::Cell;
use crate::formats::table::guard;
use crate::model::{Batch, Series, units};

const ROW_HEIGHT: f32 = 24.0;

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
            Comparison::new(state)
                .table()
                .into_iter()
                .map(|row| row.into_iter().map(text).collect::<Vec<_>>().join("\t") + "\n")
                .collect(),
        );
        out.send(Message::Notice("Copied the table, ready to paste into a spreadsheet".into()));
    }
}

pub fn show(ui: &mut Ui, comparison: &Comparison, out: &mut Outbox) {
    let budgets = comparison.budgets();
    let batches = comparison.series.iter().flat_map(|series| &series.batches);
    let width = 24.0 + 7.0 * batches.map(|batch| figures(batch).len()).fold(15, usize::max) as f32;
    let mut headings = vec!["Budget".to_owned()];
    for series in &comparison.series {
        headings.push(format!("  {}\n  mean (best; worst)", series.name));
    }
    headings.push("Best tour".into());
    ScrollArea::horizontal().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let table = TableBuilder::new(ui)
            .id_salt(comparison.series.len())
            .striped(true)
            .min_scrolled_height(0.0)
            .cell_layout(Layout::left_to_right(Align::Center))
            .column(Column::exact(76.0))
            .columns(Column::exact(width).clip(true), comparison.series.len())
            .column(Column::remainder().at_least(220.0).clip(true));
        let table = table.header(34.0, |mut header| {
            for heading in headings {
                header.col(|ui| {
                    ui.add(Label::new(RichText::new(heading).size(11.5).weak()).extend());
                });
            }
        });
        table.body(|body| {
            body.rows(ROW_HEIGHT, budgets.len(), |mut row| {
                let budget = budgets[row.index()];
                budget_row(&mut row, comparison, budget, out);
            });
        });
    });
}

fn budget_row(row: &mut TableRow, comparison: &Comparison, budget: f64, out: &mut Outbox) {
    row.col(|ui| {
        ui.label(comparison.show_budget(budget));
    });
    for series in &comparison.series {
        row.col(|ui| cell(ui, comparison.state, series, budget, out));
    }
    row.col(|ui| {
        if let Some(plan) = comparison.best_plan(budget) {
            ui.add(Label::new(comparison.route(plan, 60)).truncate());
        }
    });
}

fn cell(ui: &mut Ui, state: &State, series: &Series, budget: f64, out: &mut Outbox) {
    let Some(batch) = series.batch(budget) else { return };
    let tour = TourRef::new(series, batch);
    let response = ui.add(Button::selectable(state.tours.chosen == Some(tour), figures(batch)));
    out.send_if(response.hovered(), Message::HoverTour(tour));
    out.send_if(response.clicked(), Message::Choose(tour));
}
