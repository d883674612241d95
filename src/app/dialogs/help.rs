//! The sheet of keys and gestures, and the credits.

use egui::{Grid, Ui};

use super::answers::{Status, answers};
use crate::app::kit::commands::entries;
use crate::app::kit::widgets::{note, title};

const GESTURES: [(&str, &str); 10] = [
    ("Move a visit", "Drag it in the plan"),
    ("Take a place in", "Drag the tour onto it"),
    ("Pan, zoom", "Drag, wheel"),
    ("Move a place", "Drag it"),
    ("Add to the selection", "Shift-click"),
    ("Select a box", "Shift-drag"),
    ("Depot, end and rules", "Right-click"),
    ("Bend a selected road", "Drag it"),
    ("Import files", "Drop them"),
    ("Import copied rows", "Paste"),
];

const CREDITS: [(&str, &str); 7] = [
    (
        "The IGA",
        "Anna Piwońska, “An improved genetic algorithm for solving the selective travelling salesman problem on a road network”",
    ),
    ("Map tiles, and the Helsinki example", "© OpenStreetMap contributors, ODbL"),
    ("Built-in map", "Natural Earth, public domain"),
    ("Towns", "GeoNames, CC BY 4.0"),
    ("Typeface", "Inter, by the Inter Project Authors, SIL Open Font Licence 1.1"),
    ("Icons", "Lucide, ISC licence"),
    (
        "Built with",
        "egui, egui_plot, walkers, rayon, microlp and the other crates that Cargo.toml lists",
    ),
];

pub fn keys(ui: &mut Ui) -> Status {
    ui.heading("Keys and gestures");
    let keyed = entries()
        .filter(|entry| entry.shortcut.is_some())
        .map(|entry| (entry.name.trim_end_matches('…'), entry.command.keys(ui.ctx())));
    let lines: Vec<(&str, String)> =
        keyed.chain(GESTURES.map(|(what, how)| (what, how.into()))).collect();
    ui.columns(2, |columns| {
        for (index, (ui, lines)) in
            columns.iter_mut().zip(lines.chunks(lines.len().div_ceil(2))).enumerate()
        {
            Grid::new(("keys", index))
                .min_row_height(18.0)
                .min_col_width(170.0)
                .spacing([8.0, 4.0])
                .striped(true)
                .show(ui, |ui| {
                    for (what, how) in lines {
                        ui.label(*what);
                        ui.weak(how);
                        ui.end_row();
                    }
                });
        }
    });
    Status::after(answers(ui, &["Close"], None))
}

pub fn about(ui: &mut Ui) -> Status {
    ui.heading(concat!("Tourwright ", env!("CARGO_PKG_VERSION")));
    ui.label(concat!(
        env!("CARGO_PKG_DESCRIPTION"),
        ". Free software, under the MIT or the Apache 2.0 licence."
    ));
    for (what, whose) in CREDITS {
        ui.spacing_mut().item_spacing.y = 0.0;
        title(ui, what);
        ui.spacing_mut().item_spacing.y = 8.0;
        note(ui, whose);
    }
    Status::after(answers(ui, &["Close"], None))
}
