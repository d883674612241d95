//! Chooses what to export, and in what form.

use egui::{ScrollArea, Ui};

use super::answers::{Status, answers};
use crate::app::kit::theme::colours;
use crate::app::kit::widgets::{note, row, sentence, tabs};
use crate::app::state::State;

use crate::app::state::files::requests::{Export, Exportable, Purpose};
use crate::app::state::message::{Message, Outbox};
use crate::app::state::view::TourRef;
use crate::formats::export::{
    Comparison, Dialect, Format, LongTracks, MAX_TRACK_POINTS, is_of_the_address,
};
use crate::model::{Project, Series, units};

pub fn show(export: &mut Export, ui: &mut Ui, state: &State, out: &mut Outbox) -> Status {
    let project = state.project();
    let all = [
        (Format::DaySheet, "Day sheet"),
        (Format::Excel, "Excel"),
        (Format::Calendar, "Calendar"),
        (Format::Gpx, "GPX"),
        (Format::Csv, "CSV"),
        (Format::GeoJson, "GeoJSON"),
    ];
    let (title, formats) = match export.content {
        Exportable::Tours(_) => ("Export tours".into(), &all[..]),
        Exportable::Network(_) => (format!("Export {}", export.detail(project)), &all[4..]),
        Exportable::Matrix(_) => ("Export the matrix".into(), &all[4..5]),
        Exportable::Table(_) => ("Export the table".into(), &all[4..5]),
    };
    ui.heading(title);
    if formats.len() > 1 {
        row(ui, "Format", |ui| tabs(ui, &mut export.format, formats));
    }
    format_options(export, ui, project);
    let unsuited = export.format.suits_plans_of(project).err();
    let mut obstacle = unsuited.map(|error| sentence(&error.to_string()));
    if let Exportable::Tours(ticked) = &mut export.content {
        if project.series.iter().map(|series| series.batches.len()).sum::<usize>() > 1 {
            tick_tours(ui, project, ticked);
        }
        if ticked.is_empty() {
            obstacle = Some("Tick at least one tour".into());
        } else if ticked.len() > 1 && !export.format.holds_several_plans() {
            obstacle = Some("This format holds one plan. Tick only one".into());
        }
    }
    if let Some(obstacle) = &obstacle {
        ui.colored_label(colours(ui).bad, obstacle);
    }
    let answer = answers(ui, &["Choose file…", "Cancel"], obstacle.as_deref());
    if answer == Some(0) {
        out.send(Message::Pick(Purpose::Export(export.clone())));
    }
    Status::after(answer)
}

fn format_options(export: &mut Export, ui: &mut Ui, project: &Project) {
    let options = &mut export.options;
    match export.format {
        Format::Gpx => {
            row(ui, "As", |ui| tabs(ui, &mut options.route, &[(false, "Track"), (true, "Route")]));
            if options.route {
                note(ui, "Only the stops, in order. The device finds its own roads.");
            } else {
                note(ui, "The stops as waypoints, and the exact line. Suits most devices.");
                let choices = [
                    (LongTracks::Keep, "Keep whole"),
                    (LongTracks::Thin(MAX_TRACK_POINTS), "Thin"),
                    (LongTracks::Split(MAX_TRACK_POINTS), "Split"),
                ];
                row(ui, "Long tracks", |ui| {
                    tabs(ui, &mut options.long_tracks, &choices);
                    ui.weak("to 10,000 points, for older devices");
                });
            }
        }
        Format::Csv => {
            let dialects = [(Dialect::Commas, "Commas"), (Dialect::Semicolons, "Semicolons")];
            row(ui, "Separator", |ui| tabs(ui, &mut options.dialect, &dialects));
            note(ui, "Choose semicolons if your Excel writes decimals with a comma, as in 12,5.");
        }
        Format::GeoJson => note(ui, "For QGIS and web maps."),
        Format::DaySheet => {
            note(
                ui,
                "One file for the driver's phone and for the printer, with a map, links to call and to navigate, and a page for each day.",
            );
            tick_columns(ui, project, &mut options.columns);
        }
        Format::Excel => note(
            ui,
            "A summary, the visits with your own columns, and the places left out with the reasons.",
        ),
        Format::Calendar => note(
            ui,
            "An event for each visit. Importing it again moves the events, and does not double them.",
        ),
    }
}

fn tick_columns(ui: &mut Ui, project: &Project, chosen: &mut Option<Vec<String>>) {
    const COLUMNS_SHOWN: usize = 40;
    let headings = &project.network.columns;
    let offered = || {
        (0..headings.len())
            .filter(|&column| !is_of_the_address(project, column))
            .map(|column| &headings[column])
    };
    ui.horizontal_wrapped(|ui| {
        for heading in offered().take(COLUMNS_SHOWN) {
            let mut is_ticked = chosen.as_ref().is_none_or(|chosen| chosen.contains(heading));
            if ui.checkbox(&mut is_ticked, heading).changed() {
                let chosen = chosen.get_or_insert_with(|| offered().cloned().collect());
                chosen.retain(|other| other != heading);
                chosen.extend(is_ticked.then(|| heading.clone()));
            }
        }
    });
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
    ui.weak(Comparison::new(project, series.measure).label(series));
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
