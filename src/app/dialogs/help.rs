//! The sheet of keys and gestures, and the credits.

use egui::{Grid, ScrollArea, Ui};

use super::answers::{Status, answers};
use crate::app::kit::commands::MENUS;
use crate::app::kit::widgets::{note, title};

/// The menus whose keys stand in each.
const COLUMNS: [&[&str]; 3] = [&["File", "Help"], &["Edit", "View"], &["Plan", "By hand"]];

const ON_THE_MAP: [(&str, &str); 8] = [
    ("Pan, zoom", "Drag, wheel"),
    ("Move a place", "Drag it"),
    ("Add to the selection", "Shift-click"),
    ("Select a box", "Shift-drag"),
    ("Depot, end and rules", "Right-click"),
    ("Bend a selected road", "Drag it"),
    ("Take a place in", "Drag the tour onto it"),
    ("Import", "Drop files, paste rows"),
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
    let height = ui.content_rect().height() - 170.0;
    ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
        ui.columns(COLUMNS.len(), |columns| {
            for (ui, menus) in columns.iter_mut().zip(COLUMNS) {
                for &menu in menus {
                    group(ui, menu, &keys_of(ui, menu));
                }
            }
            group(&mut columns[0], "On the map", &ON_THE_MAP.map(|(what, how)| (what, how.into())));
        });
    });
    Status::after(answers(ui, &["Close"], None))
}

fn keys_of(ui: &Ui, menu: &str) -> Vec<(&'static str, String)> {
    let groups = MENUS.iter().filter(|(name, _)| *name == menu).flat_map(|(_, groups)| *groups);
    let keyed = groups.flat_map(|group| group.entries).filter(|entry| entry.shortcut.is_some());
    keyed.map(|entry| (entry.name.trim_end_matches('…'), entry.command.keys(ui.ctx()))).collect()
}

fn group(ui: &mut Ui, name: &str, lines: &[(&str, String)]) {
    ui.spacing_mut().item_spacing.y = 2.0;
    title(ui, name);
    Grid::new(name)
        .min_row_height(17.0)
        .min_col_width(140.0)
        .spacing([8.0, 2.0])
        .striped(true)
        .show(ui, |ui| {
            for (what, how) in lines {
                ui.label(*what);
                ui.weak(how);
                ui.end_row();
            }
        });
    ui.add_space(10.0);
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
