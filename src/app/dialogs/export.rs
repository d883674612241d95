//! Chooses what to export, and in what form.

use egui::{ScrollArea, Ui};

use super::answers::{Status, answers};
use crate::app::kit::widgets::{note, row, sentence, tabs};
use crate::app::state::State;
use crate::app::state::comparison::legend_name;
use crate::app::state::files::requests::{Export, Exportable, Purpose};
use crate::app::state::message::{Message, Outbox};
use crate::app::state::view::TourRef;
use crate::formats::export::{Dialect, Format};
use crate::model::{Project, Series, units};

pub fn show(export: &mut Export, ui: &mut Ui, state: &State, out: &mut Outbox) -> Status {
    let project = state.project();
    let all = [(Format::Gpx, "GPX"), (Format::Csv, "CSV"), (Format::GeoJson, "GeoJSON")];
    let (title, formats) = match export.content {
        Exportable::Tours(_) => ("Export tours".into(), &all[..]),
        Exportable::Network(_) => (format!("Export {}", export.detail(project)), &all[1..]),
        Exportable::Matrix(_) => ("Export the matrix".into(), &all[1..2]),
        Exportable::Table(_) => ("Export the table".into(), &all[1..2]),
    };
    ui.heading(title);
    if formats.len() > 1 {
        row(ui, "Format", |ui| tabs(ui, &mut export.format, formats));
    }
    format_options(export, ui);
    let unsuited = export.format.suits(project.network.space).err();
    let mut obstacle = unsuited.map(|error| sentence(&error.to_string()));
    if let Exportable::Tours(ticked) = &mut export.content {
        tick_tours(ui, project, ticked);
        if ticked.is_empty() {
            obstacle = Some("Tick at least one tour".into());
        }
    }
    let answer = answers(ui, &["Choose file…", "Cancel"], obstacle.as_deref());
    if answer == Some(0) {
        out.send(Message::Pick(Purpose::Export(export.clone())));
    }
    Status::after(answer)
}

fn format_options(export: &mut Export, ui: &mut Ui) {
    let options = &mut export.options;
    match export.format {
        Format::Gpx => {
            row(ui, "As", |ui| tabs(ui, &mut options.route, &[(false, "Track"), (true, "Route")]));
            if options.route {
                note(ui, "Only the stops, in order. The device finds its own roads.");
            } else {
                note(ui, "The stops as waypoints, and the exact line. Suits most devices.");
            }
        }
        Format::Csv => {
            let dialects = [(Dialect::Commas, "Commas"), (Dialect::Semicolons, "Semicolons")];
            row(ui, "Separator", |ui| tabs(ui, &mut options.dialect, &dialects));
            note(ui, "Choose semicolons if your Excel writes decimals with a comma, as in 12,5.");
        }
        Format::GeoJson => note(ui, "For QGIS and web maps."),
    }
}

fn tick_tours(ui: &mut Ui, project: &Project, ticked: &mut Vec<TourRef>) {
    ui.separator();
    let list = ScrollArea::vertical().max_height(230.0).min_scrolled_height(230.0);
    list.auto_shrink([false, true]).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        for series in &project.series {
            tick_series(ui, project, series, ticked);
            ui.add_space(6.0);
        }
    });
    ticked.sort_by(|a, b| a.budget.total_cmp(&b.budget));
}

fn tick_series(ui: &mut Ui, project: &Project, series: &Series, ticked: &mut Vec<TourRef>) {
    ui.weak(legend_name(series));
    for batch in &series.batches {
        let tour = TourRef::new(series, batch);
        let budget = series.measure.show(batch.budget, project.network.space);
        let text = format!("{budget}, profit {}", units::short(batch.plan.profit()));
        let mut is_ticked = ticked.contains(&tour);
        let response = ui.checkbox(&mut is_ticked, text);
        if response.changed() && is_ticked {
            ticked.push(tour);
        } else if response.changed() {
            ticked.retain(|other| *other != tour);
        }
        if is_ticked && ui.is_sizing_pass() {
            response.scroll_to_me(None);
        }
    }
}
