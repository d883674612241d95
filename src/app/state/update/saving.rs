//! Writing the project and exports of it, and whatever else follows once a file is chosen.

use std::path::{Path, PathBuf};

use super::{opening, picking};
use crate::app::state::command::Subject;
use crate::app::state::document::{Home, Version};
use crate::app::state::files::FileWork;
use crate::app::state::files::requests::{Export, Exportable, Next, Purpose, Reading};
use crate::app::state::message::{Effect, Message, Prompt};
use crate::app::state::root::State;
use crate::formats;
use crate::formats::export::figure::{self, Plot};
use crate::formats::export::{Comparison, Format, Options};

pub fn save(state: &mut State, then: Option<Next>, overwrite: bool) {
    if state.files.is_busy(FileWork::Saving) {
        return state.files.after_saving.push(Message::Save { then, overwrite });
    }
    match state.document.home.clone() {
        None => picking::pick(state, Purpose::Save(then)),
        Some(home) if !overwrite && home.has_changed() => state.ask(Prompt::Changed(then)),
        Some(home) => save_to(state, home.path, then),
    }
}

pub fn use_picked(state: &mut State, purpose: Purpose, paths: Vec<PathBuf>) {
    let Some(first) = paths.first() else { return };
    let path = purpose.complete(first.clone());
    let folder = path.parent().map(Path::to_owned);
    if purpose.extension().is_some() {
        state.files.folder_written = folder;
    } else {
        state.files.folder_read = folder;
    }
    match purpose {
        Purpose::Open => opening::read(state, Reading::opening(paths)),
        Purpose::Import(mut reading) => {
            reading.paths.extend(paths);
            opening::read(state, *reading);
        }
        Purpose::Save(_) if state.files.is_busy(FileWork::Saving) => {
            state.files.after_saving.push(Message::Picked(purpose, paths));
        }
        Purpose::Save(then) => save_to(state, path, then),
        Purpose::Export(export) => export_to(state, path, export),
        Purpose::Picture(Subject::Map) => state.effects.push(Effect::PhotographMap(path)),
        Purpose::Picture(subject) => save_figure(state, path, subject),
    }
}

fn save_to(state: &mut State, path: PathBuf, then: Option<Next>) {
    let project = state.project().clone();
    let work = state.document.work_version();
    state.files.start(&state.workers, FileWork::Saving, move |_| {
        formats::write_safely(&path, formats::project::write(&project)?.as_bytes())?;
        Ok(Message::Saved { work, home: Home::at(path), then })
    });
}

pub fn note_saved(state: &mut State, work: Version, home: Home, then: Option<Next>) {
    state.preferences.remember(&home.path);
    state.notify(format!("Saved {}", home.path.display()));
    state.document.mark_saved(work, home);
    // The project may have been edited while it was being written.
    if let Some(next) = then {
        opening::leave(state, next);
    }
}

/// The sheet is kept among the user's own caches, as it holds their customers.
pub fn print(state: &mut State) {
    let Some(path) =
        state.surroundings.tile_folder.as_ref().map(|tiles| tiles.with_file_name("day sheet.html"))
    else {
        return state.notify("There is no folder to put the sheet in. Export it instead");
    };
    let options =
        Options { columns: state.view.sheet_columns(state.project()), ..Options::default() };
    let export = Export {
        content: Exportable::Tours(Vec::from_iter(state.tours.chosen)),
        format: Format::DaySheet,
        options,
    };
    let project = state.project().clone();
    state.files.start(&state.workers, FileWork::Exporting, move |signal| {
        path.parent().map(std::fs::create_dir_all).transpose().map_err(formats::Error::new)?;
        formats::write_safely(&path, &export.write(&project, signal)?.bytes)?;
        Ok(Message::Browse(path))
    });
}

fn export_to(state: &mut State, path: PathBuf, export: Export) {
    state.view.chosen_columns.clone_from(&export.options.columns);
    let project = state.project().clone();
    state.files.start(&state.workers, FileWork::Exporting, move |signal| {
        let exported = export.write(&project, signal)?;
        signal.go_on()?;
        formats::write_safely(&path, &exported.bytes)?;
        if exported.warnings.is_empty() {
            Ok(Message::saved_notice(&path))
        } else {
            Ok(Message::report("Exported, with remarks", exported.warnings))
        }
    });
}

fn save_figure(state: &mut State, path: PathBuf, subject: Subject) {
    let project = state.project().clone();
    let measure = state.comparison().measure;
    let plot = state.view.plot;
    let chosen = state.tours.chosen;
    state.files.start(&state.workers, FileWork::Exporting, move |_| {
        let comparison = Comparison::new(&project, measure).of_sweeps();
        let drawing = match plot {
            Plot::Profit => figure::profit(&comparison),
            Plot::Spread => figure::spread(&comparison),
            Plot::Convergence => {
                let tour = chosen.and_then(|chosen| chosen.find(&project));
                let (series, batch) =
                    tour.ok_or("no tour is chosen; click one on the first plot")?;
                figure::convergence(&comparison, series, batch)
            }
        };
        let bytes =
            if subject == Subject::PlotAsSvg { drawing.svg().into() } else { drawing.png()? };
        formats::write_safely(&path, &bytes)?;
        Ok(Message::saved_notice(&path))
    });
}
