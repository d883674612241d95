//! A table's first rows, under the role of each column.

use egui::{ComboBox, Grid, Label, RichText, Ui};

use crate::formats::table::{Role, Table};
use crate::model::units;

const ROWS_SHOWN: usize = 4;
const COLUMNS_SHOWN: usize = 60;
const LETTERS_SHOWN: usize = 24;

pub fn show(ui: &mut Ui, table: &mut Table, holds_roads: bool) {
    let columns = 0..table.header.len().min(COLUMNS_SHOWN);
    let grid = Grid::new("rows").striped(true).min_row_height(18.0).spacing([10.0, 3.0]);
    grid.max_col_width(170.0).show(ui, |ui| {
        if !table.is_matrix && !table.holds_shifts() {
            for column in columns.clone() {
                chooser(ui, table, column, holds_roads);
            }
            ui.end_row();
        }
        for column in columns.clone() {
            ui.add(Label::new(cell(&table.header[column]).weak()).extend());
        }
        for row in table.rows.iter().take(ROWS_SHOWN) {
            ui.end_row();
            for column in columns.clone() {
                let text = cell(row.text(column));
                let is_lost = holds_roads && table.roles[column].is_none();
                ui.add(Label::new(if is_lost { text.weak() } else { text }).extend());
            }
        }
    });
}

fn cell(text: &str) -> RichText {
    RichText::new(units::shortened(text, LETTERS_SHOWN)).size(12.0)
}

fn chooser(ui: &mut Ui, table: &mut Table, column: usize, holds_roads: bool) {
    let current = table.roles[column];
    let mut text = RichText::new(plain_name(current, holds_roads));
    if current.is_none() {
        text = text.weak();
    }
    let chooser = ComboBox::from_id_salt(column).width(86.0).height(420.0).selected_text(text);
    ui.name_inputs(format!("Role of {}", table.header[column]), |ui| {
        chooser.show_ui(ui, |ui| {
            for role in
                [None].into_iter().chain(fitting_roles(table, holds_roads).into_iter().map(Some))
            {
                if ui.selectable_label(role == current, plain_name(role, holds_roads)).clicked() {
                    table.assign(column, role);
                }
            }
        })
    });
}

/// A feature brings its own position, and a line its own ends.
fn fitting_roles(table: &Table, holds_roads: bool) -> Vec<Role> {
    let mut roles = if holds_roads { Role::OF_ROADS.to_vec() } else { Role::OF_PLACES.to_vec() };
    if table.has_geometry() {
        let needless = [Role::Lat, Role::Lon, Role::Position, Role::From, Role::To];
        roles.retain(|role| !needless.contains(role));
    }
    roles
}

fn plain_name(role: Option<Role>, holds_roads: bool) -> &'static str {
    let Some(role) = role else { return if holds_roads { "Not read" } else { "Keep as is" } };
    match role {
        Role::Id | Role::Ref => "Your id",
        Role::Name => "Name",
        Role::Lat => "Latitude or y",
        Role::Lon => "Longitude or x",
        Role::Position => "Whole position",
        Role::Profit => "Profit",
        Role::StopMinutes => "Stop time",
        Role::Visit => "Must or avoid",
        Role::Hours => "Opening hours",
        Role::Appointment => "Appointment",
        Role::Visited => "Visited",
        Role::Shift => "Only in shift",
        Role::Interval => "Due again after",
        Role::Street => "Street",
        Role::HouseNumber => "House number",
        Role::Postcode => "Postcode",
        Role::Address => "Address",
        Role::Town => "Town",
        Role::Country => "Country code",
        Role::From => "From",
        Role::To => "To",
        Role::Length => "Length",
        Role::Minutes => "Travel time",
        Role::OneWay => "One-way",
        Role::Closed => "Closed",
        Role::Ferry => "Ferry",
        Role::Detour => "Detour factor",
        Role::Shape => "Shape",
    }
}
