//! The results by budget and series, with the best tours: the paper's tables 1 and 2.

use egui::{Align, Button, Label, Layout, RichText, ScrollArea, Ui};
use egui_extras::{Column, TableBuilder, TableRow};
use lucide_icons::Icon;

use crate::app::kit::widgets::with_icon;
use crate::app::state::State;
use crate::app::state::command::Command;
use crate::app::state::message::{Message, Outbox};
use crate::app::state::view::TourRef;
use crate::formats::export::results::{self, Rows};
use crate::formats::export::{Cell, Comparison};
use crate::formats::table::guard;
use crate::model::{Batch, Series, units};

const ROW_HEIGHT: f32 = 24.0;

fn figures(batch: &Batch) -> String {
    let spread = batch.spread();
    let mut text = format!("{:.1}", spread.mean);
    if let Some(deviation) = spread.deviation {
        let [best, worst] = [spread.best, spread.worst].map(units::short);
        text += &format!(" ± {deviation:.1} ({best}; {worst})");
    }
    if let Some(seconds) = batch.mean_seconds() {
        text += &format!(" · {} s", units::short(seconds));
    }
    text
}

/// From right to left.
pub fn actions(ui: &mut Ui, state: &State, rows: Rows, out: &mut Outbox) {
    Command::ExportTable(rows).button(ui, "CSV…", state, out);
    let comparison = state.comparison().of_sweeps();
    if ui.button(with_icon(Icon::Copy, "Copy")).on_hover_text("For a spreadsheet").clicked() {
        ui.copy_text(with_tabs(results::table(&comparison, rows)));
        out.send(Message::Notice("Copied the table, ready to paste into a spreadsheet".into()));
    }
    if rows == Rows::Budgets && ui.button(with_icon(Icon::Copy, "LaTeX")).clicked() {
        ui.copy_text(results::latex(&comparison));
        out.send(Message::Notice(
            "Copied the table as LaTeX. It needs the package booktabs".into(),
        ));
    }
}

fn with_tabs(rows: Vec<Vec<Cell>>) -> String {
    let shown = |cell| match cell {
        Cell::Text(text) => guard(&text.replace(['\t', '\n'], " ")),
        Cell::Number(number) => number.to_string(),
        Cell::Empty => String::new(),
    };
    let mut text = String::new();
    for row in rows {
        text += &row.into_iter().map(shown).collect::<Vec<_>>().join("\t");
        text.push('\n');
    }
    text
}

pub fn show(ui: &mut Ui, comparison: &Comparison, chosen: Option<TourRef>, out: &mut Outbox) {
    let budgets = comparison.budgets();
    let batches = comparison.series.iter().flat_map(|series| &series.batches);
    let width = 24.0
        + 7.0 * batches.map(|batch| figures(batch).chars().count()).fold(20, usize::max) as f32;
    let mut headings = vec!["Budget".to_owned()];
    for series in &comparison.series {
        let runs = units::count(series.search.run_count(), "run");
        let key = if series.search.run_count() > 1 { "mean ± sd (best; worst)" } else { "profit" };
        headings.push(format!(
            "  {}\n  {runs}, seed {}\n  {key}",
            comparison.label(series),
            series.search.seed
        ));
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
        let table = table.header(46.0, |mut header| {
            for heading in headings {
                header.col(|ui| {
                    ui.vertical(|ui| {
                        for line in heading.lines() {
                            ui.add(Label::new(RichText::new(line).size(11.5).weak()).truncate());
                        }
                    });
                });
            }
        });
        table.body(|body| {
            body.rows(ROW_HEIGHT, budgets.len(), |mut row| {
                let budget = budgets[row.index()];
                budget_row(&mut row, comparison, budget, chosen, out);
            });
        });
    });
}

fn budget_row(
    row: &mut TableRow,
    comparison: &Comparison,
    budget: f64,
    chosen: Option<TourRef>,
    out: &mut Outbox,
) {
    row.col(|ui| {
        ui.label(comparison.show_budget(budget));
    });
    for series in &comparison.series {
        row.col(|ui| cell(ui, chosen, series, budget, out));
    }
    row.col(|ui| {
        if let Some(plan) = comparison.best_plan(budget) {
            ui.add(Label::new(comparison.route(plan, 60)).truncate());
        }
    });
}

fn cell(ui: &mut Ui, chosen: Option<TourRef>, series: &Series, budget: f64, out: &mut Outbox) {
    let Some(batch) = series.batch(budget) else { return };
    let tour = TourRef::new(series, batch);
    let response = ui.add(Button::selectable(chosen == Some(tour), figures(batch)));
    out.send_if(response.hovered(), Message::HoverTour(tour));
    out.send_if(response.clicked(), Message::Choose(tour));
}
