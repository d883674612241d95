//! Every single run, as a table.

use egui::{Align, Label, Layout, RichText, Ui};
use egui_extras::{Column, TableBuilder};

use crate::formats::export::Comparison;
use crate::model::{Batch, Series, units};

const HEADINGS: [&str; 7] = ["Series", "Seed", "Budget", "Run", "Profit", "Length", "Seconds"];

/// The rows of one batch.
struct Block<'a> {
    first_row: usize,
    series: &'a Series,
    batch: &'a Batch,
}

pub fn show(ui: &mut Ui, comparison: &Comparison) {
    let mut blocks = Vec::new();
    let mut count = 0;
    for series in &comparison.series {
        for batch in &series.batches {
            blocks.push(Block { first_row: count, series, batch });
            count += batch.runs.len();
        }
    }
    ui.spacing_mut().item_spacing.y = 0.0;
    let table = TableBuilder::new(ui)
        .id_salt("runs")
        .striped(true)
        .min_scrolled_height(0.0)
        .cell_layout(Layout::left_to_right(Align::Center))
        .column(Column::exact(220.0))
        .columns(Column::exact(72.0), HEADINGS.len() - 1);
    let table = table.header(22.0, |mut header| {
        for heading in HEADINGS {
            header.col(|ui| {
                ui.label(RichText::new(heading).size(11.5).weak());
            });
        }
    });
    table.body(|body| {
        body.rows(22.0, count, |mut row| {
            let block = &blocks[blocks.partition_point(|it| it.first_row <= row.index()) - 1];
            for text in cells(comparison, block, row.index() - block.first_row) {
                row.col(|ui| {
                    ui.add(Label::new(text).truncate());
                });
            }
        });
    });
}

fn cells(
    comparison: &Comparison,
    &Block { series, batch, .. }: &Block,
    index: usize,
) -> [String; 7] {
    let run = &batch.runs[index];
    [
        comparison.label(series),
        series.search.seed.to_string(),
        comparison.show_budget(batch.budget),
        (index + 1).to_string(),
        units::short(run.profit),
        format!("{} {}", units::short(run.length), comparison.project.network.space.length_unit()),
        run.seconds.map(|seconds| seconds.to_string()).unwrap_or_default(),
    ]
}
