//! One table in the import dialog: how it is read, and the questions that it leaves open.

use std::collections::BTreeMap;

use egui::{Align, ComboBox, ScrollArea, Ui};
use lucide_icons::Icon;

use super::analysis::Analysis;
use super::columns;
use super::profit::ProfitQuestion;
use crate::app::kit::field::Field;
use crate::app::kit::theme::colours;
use crate::app::kit::widgets::{note, row, sentence, tabs, with_icon};
use crate::app::state::State;
use crate::app::state::task::Derived;
use crate::formats::Setting;
use crate::formats::addresses::Whereabouts;
use crate::formats::crs::Crs;
use crate::formats::gazetteer::Town;
use crate::formats::import::{Choices, measure_of};
use crate::formats::number::DecimalMark;
use crate::formats::quantity::Unit;
use crate::formats::table::{Role, Table};
use crate::model::{Measure, Project, units};

const QUESTIONS_SHOWN: usize = 200;

pub struct TableForm {
    holds_roads: bool,
    is_recalled: bool,
    profit: ProfitQuestion,
    /// The table as it was last analysed, and how many have been before it.
    seen: Table,
    corrections: usize,
    analysis: Derived<usize, Analysis>,
}

impl TableForm {
    /// `is_recalled` where the project knows how to read it.
    pub fn new(table: &mut Table, is_recalled: bool) -> Self {
        Self {
            holds_roads: table.holds_roads(),
            is_recalled,
            profit: ProfitQuestion::new(table, is_recalled),
            seen: table.clone(),
            corrections: 0,
            analysis: Derived::default(),
        }
    }

    pub fn summary(&self, table: &Table) -> String {
        let rows = units::count(table.rows.len(), "row");
        if table.is_matrix {
            format!("a matrix of {rows}")
        } else if table.holds_shifts() {
            units::count(table.rows.len(), "shift")
        } else if self.is_recalled {
            format!("{rows}, read as the project's list was")
        } else {
            rows
        }
    }

    pub fn wants_streets(&self) -> Option<&Whereabouts> {
        self.analysis.latest()?.wants_streets.as_ref()
    }

    pub fn obstacle(&self, table: &Table) -> Option<&'static str> {
        if self.holds_roads && !table.holds_roads() {
            Some("Say which columns the roads lead from and to")
        } else if self.holds_roads || table.is_matrix || table.holds_shifts() {
            None
        } else {
            self.profit.obstacle(table)
        }
    }

    /// `project` is the one that it goes into. Says whether the user corrected anything.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        state: &State,
        project: &Project,
        table: &mut Table,
        choices: &mut Choices,
    ) -> bool {
        if table.holds_shifts() {
            columns::show(ui, table, false);
            return false;
        }
        self.analysis.update(&state.workers, self.corrections, || {
            let (table, project) = (table.clone(), project.clone());
            move |_| Ok(Analysis::of(&table, &project))
        });
        let sketched = self.analysis.latest().filter(|analysis| analysis.has_positions());
        ui.horizontal_top(|ui| {
            let width = ui.available_width() - if sketched.is_some() { 190.0 } else { 0.0 };
            let rows = ScrollArea::horizontal().max_width(width).auto_shrink([false, true]);
            rows.show(ui, |ui| columns::show(ui, table, self.holds_roads));
            if let Some(analysis) = sketched {
                ui.vertical(|ui| analysis.sketch(ui));
            }
        });
        if self.wants_streets().is_some() {
            note(ui, "Its addresses are looked up in a street map, on this machine.");
        }
        let fault = self.analysis.latest().and_then(|analysis| analysis.first_fault.clone());
        if let Some(fault) = &fault {
            ui.colored_label(colours(ui).bad, sentence(&fault.to_string()));
        }
        if table.is_matrix {
            matrix_units(ui, table);
        } else if self.holds_roads {
            road_units(ui, table);
        } else {
            self.profit.show(ui, table);
        }
        if table.has_positions() {
            let is_asked_for = fault.is_some_and(|fault| fault.setting == Some(Setting::Crs));
            positions(ui, table, is_asked_for);
        }
        self.reading(ui, table);
        if let Some(analysis) = self.analysis.latest() {
            towns(ui, &analysis.questions, choices);
        }
        if table.reads_like(&self.seen) {
            return false;
        }
        self.seen = table.clone();
        self.corrections += 1;
        ui.request_repaint();
        true
    }

    fn reading(&mut self, ui: &mut Ui, table: &mut Table) {
        let marks = [
            (None, "Detected"),
            (Some(DecimalMark::Point), "Point, 1.5"),
            (Some(DecimalMark::Comma), "Comma, 1,5"),
        ];
        row(ui, "Decimals", |ui| {
            tabs(ui, &mut table.decimal_mark, &marks);
            if table.is_matrix || table.has_geometry() {
                return;
            }
            ui.weak("   The rows are");
            if tabs(ui, &mut self.holds_roads, &[(false, "places"), (true, "roads")]) {
                let fitting = if self.holds_roads { &Role::OF_ROADS[..] } else { &Role::OF_PLACES };
                for role in &mut table.roles {
                    role.take_if(|role| !fitting.contains(role));
                }
            }
        });
    }
}

const LENGTH_UNITS: [(Option<Unit>, &str); 4] = [
    (None, "Detected"),
    (Some(Unit::KM), "km"),
    (Some(Unit::METRE), "metres"),
    (Some(Unit::MILE), "miles"),
];
const TIME_UNITS: [(Option<Unit>, &str); 4] = [
    (None, "Detected"),
    (Some(Unit::MINUTE), "minutes"),
    (Some(Unit::SECOND), "seconds"),
    (Some(Unit::HOUR), "hours"),
];

/// Only where a heading leaves the unit open.
fn road_units(ui: &mut Ui, table: &mut Table) {
    if table.has(Role::Length) && table.unit_in_heading(Role::Length).is_none() {
        row(ui, "Lengths in", |ui| tabs(ui, &mut table.length_unit, &LENGTH_UNITS));
    }
    if table.has(Role::Minutes) && table.unit_in_heading(Role::Minutes).is_none() {
        row(ui, "Times in", |ui| tabs(ui, &mut table.time_unit, &TIME_UNITS));
    }
}

fn matrix_units(ui: &mut Ui, table: &mut Table) {
    let mut unit = table.length_unit.or(table.time_unit);
    let choices = [&LENGTH_UNITS[..], &TIME_UNITS[1..]].concat();
    row(ui, "Figures in", |ui| {
        if tabs(ui, &mut unit, &choices) {
            table.length_unit = unit.filter(|unit| unit.measure == Measure::Distance);
            table.time_unit = unit.filter(|unit| unit.measure == Measure::Time);
        }
        note(
            ui,
            if measure_of(table) == Measure::Time {
                "Read as times."
            } else {
                "Read as distances."
            },
        );
    });
}

fn positions(ui: &mut Ui, table: &mut Table, is_system_asked_for: bool) {
    row(ui, "Positions", |ui| {
        let current = table.system().clone();
        let is_projected = !matches!(current, Crs::Degrees | Crs::Plane | Crs::Sketch);
        for (crs, name) in [(Crs::Degrees, "Degrees"), (Crs::Plane, "Map units")] {
            if ui.selectable_label(current == crs, name).clicked() {
                table.crs = Some(crs);
            }
        }
        let code = if is_projected { current.name() } else { String::new() };
        let field = Field::new("EPSG code", ui.scope_id()).width(100.0).hint("EPSG code");
        let parse =
            |text: &str| if text.trim().is_empty() { Ok(Crs::Degrees) } else { Crs::named(text) };
        if let Some(crs) = field.parsed(ui, &code, Align::Min, parse) {
            table.crs = Some(crs);
        }
        if let (Some(lat), Some(lon)) = (table.column(Role::Lat), table.column(Role::Lon))
            && ui.button(with_icon(Icon::ArrowLeftRight, "Swap x and y")).clicked()
        {
            table.roles.swap(lat, lon);
        }
        if is_system_asked_for {
            note(ui, "Such as 25832 for much of Germany, or 27700 for Britain.");
        }
    });
}

fn towns(ui: &mut Ui, questions: &BTreeMap<String, Vec<&'static Town>>, choices: &mut Choices) {
    let text = |town: Option<&Town>| town.map_or("Leave it unplaced".into(), ToString::to_string);
    for (name, towns) in questions.iter().take(QUESTIONS_SHOWN) {
        ui.horizontal(|ui| {
            let question = format!("Which {name}?");
            ui.label(&question);
            let chosen = choices.get(name).map_or("Choose".into(), |&town| text(town));
            ui.name_inputs(question, |ui| {
                ComboBox::from_id_salt(name).selected_text(chosen).show_ui(ui, |ui| {
                    for town in towns.iter().copied().map(Some).chain([None]) {
                        if ui.button(text(town)).clicked() {
                            choices.insert(name.clone(), town);
                        }
                    }
                })
            });
        });
    }
}
