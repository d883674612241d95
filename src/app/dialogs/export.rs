//! Chooses what to export, and in what form.

use egui::{ScrollArea, Ui};

use super::{Fate, answers};
use crate::app::filing::Purpose;
use crate::app::message::{Message, Outbox};
use crate::app::state::State;
use crate::app::tours::TourRef;
use crate::app::widgets::{note, row, tabs};
use crate::formats::export::{self, Cell, Dialect, Exported, Format, Options, Part};
use crate::formats::{Error, Result};
use crate::model::{Project, Space, units};

#[derive(Clone)]
pub struct Export {
    subject: Subject,
    pub format: Format,
    options: Options,
}

#[derive(Clone)]
enum Subject {
    Tours(Vec<TourRef>),
    Network(Part),
    Table,
}

impl Export {
    pub fn tours(state: &State) -> Self {
        let format = if state.project().network.space == Space::Geographic {
            Format::Gpx
        } else {
            Format::Csv
        };
        Self {
            subject: Subject::Tours(Vec::from_iter(state.tours.chosen)),
            format,
            options: Options::default(),
        }
    }

    pub fn network(part: Part) -> Self {
        Self { subject: Subject::Network(part), format: Format::Csv, options: Options::default() }
    }

    pub fn table() -> Self {
        Self { subject: Subject::Table, format: Format::Csv, options: Options::default() }
    }

    /// What the file's name says of it.
    pub fn detail(&self, project: &Project) -> String {
        match &self.subject {
            Subject::Tours(tours) => {
                match (&tours[..], tours.first().and_then(|tour| tour.find(project))) {
                    ([_], Some((series, batch))) => {
                        series.measure.show(batch.budget, project.network.space)
                    }
                    _ => "tours".into(),
                }
            }
            Subject::Network(Part::Places) => "places".into(),
            Subject::Network(Part::Roads) => "roads".into(),
            Subject::Table => "results".into(),
        }
    }

    pub fn write(&self, project: &Project, table: Vec<Vec<Cell>>) -> Result<Exported> {
        let bytes = match &self.subject {
            Subject::Network(part) => {
                export::network(project, *part, self.format, self.options.dialect)?
            }
            Subject::Table => export::sheet(table, self.options.dialect)?,
            Subject::Tours(tours) => {
                let found = tours.iter().map(|tour| {
                    tour.find(project)
                        .map(|(series, batch)| (series.measure.of(batch.budget), &batch.plan))
                });
                let tours = found.collect::<Option<Vec<_>>>().ok_or_else(|| {
                    Error::new("the tour has been replaced meanwhile; export again")
                })?;
                return export::tours(project, &tours, self.format, self.options);
            }
        };
        Ok(Exported { bytes, warnings: Vec::new() })
    }

    pub(super) fn show(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) -> Fate {
        let project = state.project();
        let all = [(Format::Gpx, "GPX"), (Format::Csv, "CSV"), (Format::GeoJson, "GeoJSON")];
        let (title, formats) = match self.subject {
            Subject::Tours(_) => ("Export tours".into(), &all[..]),
            Subject::Network(_) => (format!("Export {}", self.detail(project)), &all[1..]),
            Subject::Table => ("Export the table".into(), &all[1..2]),
        };
        ui.heading(title);
        if formats.len() > 1 {
            row(ui, "Format", |ui| tabs(ui, &mut self.format, formats));
        }
        self.format_options(ui);
        let mut obstacle = self
            .format
            .suits(project.network.space)
            .err()
            .map(|error| crate::app::widgets::sentence(&error.to_string()));
        if let Subject::Tours(ticked) = &mut self.subject {
            tick_tours(ui, project, ticked);
            obstacle = obstacle.or(ticked.is_empty().then(|| "Tick at least one tour".into()));
        }
        let answer = answers(ui, &["Choose file…", "Cancel"], obstacle.as_deref());
        out.send_if(answer == Some(0), Message::Pick(Purpose::Export(self.clone())));
        Fate::after(answer)
    }

    fn format_options(&mut self, ui: &mut Ui) {
        match self.format {
            Format::Gpx => {
                row(ui, "As", |ui| {
                    tabs(ui, &mut self.options.route, &[(false, "Track"), (true, "Route")])
                });
                let says = [
                    "The stops as waypoints, and the exact line. Suits most devices.",
                    "Only the stops, in order. The device finds its own roads.",
                ];
                note(ui, says[usize::from(self.options.route)]);
            }
            Format::Csv => {
                row(ui, "Separator", |ui| {
                    tabs(
                        ui,
                        &mut self.options.dialect,
                        &[(Dialect::Commas, "Commas"), (Dialect::Semicolons, "Semicolons")],
                    )
                });
                note(
                    ui,
                    "Choose semicolons if your Excel writes decimals with a comma, as in 12,5.",
                );
            }
            Format::GeoJson => note(ui, "For QGIS and web maps."),
        }
    }
}

fn tick_tours(ui: &mut Ui, project: &Project, ticked: &mut Vec<TourRef>) {
    ui.separator();
    ScrollArea::vertical()
        .max_height(230.0)
        .min_scrolled_height(230.0)
        .auto_shrink([false, true])
        .show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for series in &project.series {
                ui.weak(format!(
                    "{}{}",
                    series.name,
                    if series.outdated { " (out of date)" } else { "" }
                ));
                for batch in &series.batches {
                    let (tour, budget) = (
                        TourRef::new(series, batch),
                        series.measure.show(batch.budget, project.network.space),
                    );
                    let mut is_ticked = ticked.contains(&tour);
                    let response = ui.checkbox(
                        &mut is_ticked,
                        format!("{budget}, profit {}", units::short(batch.plan.profit())),
                    );
                    if response.changed() {
                        ticked.retain(|other| *other != tour);
                        ticked.extend(is_ticked.then_some(tour));
                    }
                    if is_ticked && ui.is_sizing_pass() {
                        response.scroll_to_me(None);
                    }
                }
                ui.add_space(6.0);
            }
        });
    ticked.sort_by(|a, b| a.budget.total_cmp(&b.budget));
}
