//! A table's first rows under their guessed roles, and where its positions fall.

use std::collections::BTreeMap;

use egui::{ComboBox, Grid, Label, Rect, RichText, ScrollArea, Sense, Ui, pos2, vec2};

use crate::app::kit::theme::colours;
use crate::app::kit::widgets::{note, row, sentence, tabs};
use crate::formats::gazetteer::{TOWNS, Town};
use crate::formats::import::{Choices, open_questions};
use crate::formats::number::DecimalMark;
use crate::formats::table::{Role, Table};
use crate::model::{Point, Space};

const ROWS_SHOWN: usize = 4;
const COLUMNS_SHOWN: usize = 60;
const POINTS_SHOWN: usize = 1500;
const CHOICES_SHOWN: usize = 200;

pub struct Preview {
    points: Vec<Point>,
    /// The town nearest to the first position, which gives swapped columns away.
    whereabouts: Option<String>,
    first_fault: Option<String>,
    ambiguous: BTreeMap<String, Vec<&'static Town>>,
}

pub enum Change {
    Role(usize, Option<Role>),
    DecimalMark(Option<DecimalMark>),
}

impl Change {
    pub fn apply(self, table: &mut Table) {
        match self {
            Self::Role(column, role) => table.assign(column, role),
            Self::DecimalMark(mark) => table.decimal_mark = mark,
        }
    }
}

impl Preview {
    pub fn new(table: &Table) -> Self {
        let sample = || table.records().step_by(table.rows.len().div_ceil(POINTS_SHOWN).max(1));
        let points: Vec<Point> = sample().filter_map(|record| record.position().ok()?).collect();
        let whereabouts =
            points.first().filter(|_| table.space() == Space::Geographic).and_then(|&first| {
                let distances =
                    TOWNS.iter().map(|town| (Space::Geographic.distance(first, town.at), town));
                distances.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(km, town)| {
                    format!("The first row is {km:.0} km from {}, {}", town.name, town.country)
                })
            });
        let first_fault = sample().find_map(|record| {
            record
                .position()
                .and(record.amount(Role::Profit))
                .and(record.amount(Role::Length))
                .err()
        });
        let ambiguous = if table.has(Role::Name) && table.rows.len() <= 20_000 {
            open_questions(table, &Default::default())
        } else {
            BTreeMap::new()
        };
        Self {
            points,
            whereabouts,
            first_fault: first_fault.map(|fault| fault.to_string()),
            ambiguous,
        }
    }

    pub fn show(&self, ui: &mut Ui, table: &Table, choices: &mut Choices) -> Option<Change> {
        let mut change = None;
        ui.horizontal_top(|ui| {
            ScrollArea::horizontal()
                .max_width(ui.available_width() - 190.0)
                .auto_shrink([false, true])
                .show(ui, |ui| change = rows(ui, table));
            ui.vertical(|ui| self.sketch(ui));
        });
        self.first_fault
            .iter()
            .for_each(|fault| drop(ui.colored_label(colours(ui).bad, sentence(fault))));
        let mut mark = table.decimal_mark;
        let marks = [
            (None, "Detected"),
            (Some(DecimalMark::Point), "Point, 1.5"),
            (Some(DecimalMark::Comma), "Comma, 1,5"),
        ];
        if row(ui, "Decimals", |ui| tabs(ui, &mut mark, &marks)) {
            change = Some(Change::DecimalMark(mark));
        }
        for (name, towns) in self.ambiguous.iter().take(CHOICES_SHOWN) {
            ui.horizontal(|ui| {
                let question = format!("Which {name}?");
                ui.label(&question);
                let text =
                    |town: Option<&Town>| town.map_or("Leave it out".into(), ToString::to_string);
                let chooser = ComboBox::from_id_salt(name)
                    .selected_text(choices.get(name).map_or("Choose".into(), |&town| text(town)));
                ui.name_inputs(question, |ui| {
                    chooser.show_ui(ui, |ui| {
                        let chosen = towns
                            .iter()
                            .copied()
                            .map(Some)
                            .chain([None])
                            .filter(|&town| ui.button(text(town)).clicked());
                        choices.extend(chosen.map(|town| (name.clone(), town)));
                    })
                });
            });
        }
        change
    }

    fn sketch(&self, ui: &mut Ui) {
        let Some([low, high]) = Point::bounds(self.points.iter().copied()) else {
            return note(ui, "No positions so far.");
        };
        let (frame, _) = ui.allocate_exact_size(vec2(176.0, 104.0), Sense::hover());
        ui.painter().rect_filled(frame, 6.0, colours(ui).water.gamma_multiply(0.5));
        let narrowing = low.y.midpoint(high.y).to_radians().cos().abs().max(0.2);
        let (inner, middle): (Rect, Point) = (frame.shrink(8.0), low.toward(high, 0.5));
        let scale = (f64::from(inner.width()) / ((high.x - low.x) * narrowing))
            .min(f64::from(inner.height()) / (high.y - low.y))
            .min(1e6);
        for at in &self.points {
            let offset = pos2(
                ((at.x - middle.x) * narrowing * scale) as f32,
                ((middle.y - at.y) * scale) as f32,
            );
            ui.painter().circle_filled(
                inner.center() + offset.to_vec2(),
                if self.points.len() < 200 { 2.0 } else { 1.0 },
                colours(ui).accent,
            );
        }
        self.whereabouts.iter().for_each(|whereabouts| note(ui, whereabouts));
    }
}

fn rows(ui: &mut Ui, table: &Table) -> Option<Change> {
    let (mut change, columns) = (None, 0..table.header.len().min(COLUMNS_SHOWN));
    let name = |role: Option<Role>| role.map_or("not read", Role::key);
    Grid::new("rows")
        .striped(true)
        .min_row_height(18.0)
        .max_col_width(170.0)
        .spacing([10.0, 3.0])
        .show(ui, |ui| {
            for column in columns.clone() {
                let chooser = ComboBox::from_id_salt(column)
                    .width(86.0)
                    .height(420.0)
                    .selected_text(name(table.roles[column]));
                ui.name_inputs(format!("Role of {}", table.header[column]), |ui| {
                    chooser.show_ui(ui, |ui| {
                        for role in [None].into_iter().chain(Role::all().map(Some)) {
                            if ui
                                .selectable_label(role == table.roles[column], name(role))
                                .clicked()
                            {
                                change = Some(Change::Role(column, role));
                            }
                        }
                    })
                });
            }
            for (index, cells) in [table.header.clone()]
                .into_iter()
                .chain(table.rows.iter().take(ROWS_SHOWN).map(|row| row.texts()))
                .enumerate()
            {
                ui.end_row();
                for column in columns.clone() {
                    let text = RichText::new(
                        cells
                            .get(column)
                            .map_or("", String::as_str)
                            .chars()
                            .take(24)
                            .collect::<String>(),
                    )
                    .size(12.0);
                    ui.add(
                        Label::new(if index == 0 || table.roles[column].is_none() {
                            text.weak()
                        } else {
                            text
                        })
                        .extend(),
                    );
                }
            }
        });
    change
}
