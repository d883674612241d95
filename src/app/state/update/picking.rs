//! Asks for files: with the system's dialog, or with our own where the system has none.

use std::path::{Path, PathBuf};

use crate::app::state::command::Subject;
use crate::app::state::files::FileWork;
use crate::app::state::files::requests::{FileQuestion, Purpose};
use crate::app::state::message::{Effect, Prompt};
use crate::app::state::root::State;

pub fn pick(state: &mut State, purpose: Purpose) {
    let folder = first_folder(state, &purpose);
    let name = suggested_name(state, &purpose);
    let question = FileQuestion { purpose, folder, name };
    if !state.surroundings.system_dialogs || state.files.lacks_dialogs {
        state.ask(Prompt::File(question));
    } else if !state.files.is_busy(FileWork::Asking) {
        state.effects.push(Effect::AskTheSystem(question));
    }
}

pub fn pick_unaided(state: &mut State, purpose: Purpose) {
    state.files.lacks_dialogs = true;
    pick(state, purpose);
}

/// The one last used for the like; or the project's, or the last project's; or the present one.
fn first_folder(state: &State, purpose: &Purpose) -> PathBuf {
    let files = &state.files;
    let last =
        if purpose.extension().is_some() { &files.folder_written } else { &files.folder_read };
    let project = state.document.path().or(state.preferences.recent.first().map(PathBuf::as_path));
    match last.as_deref().or(project.and_then(Path::parent)) {
        Some(folder) if folder.is_dir() => folder.to_owned(),
        _ => std::env::current_dir().unwrap_or_default(),
    }
}

fn suggested_name(state: &State, purpose: &Purpose) -> String {
    let Some(extension) = purpose.extension() else { return String::new() };
    let detail = match purpose {
        Purpose::Export(export) => export.detail(state.project()),
        Purpose::Picture(Subject::Map) => "map".into(),
        Purpose::Picture(_) => "plot".into(),
        _ => String::new(),
    };
    format!("{}.{extension}", file_name(&format!("{} {detail}", state.document.name())))
}

/// Keeps a project's name from being taken for a path, a hidden file or a flag.
fn file_name(text: &str) -> String {
    let safe = text.replace(|c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c), "-");
    let trimmed: String = safe.trim_matches([' ', '.', '-']).chars().take(60).collect();
    if trimmed.is_empty() { "Untitled".into() } else { trimmed }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_stays_one_file_name() {
        assert_eq!([file_name("../../a/b: c?"), file_name("..")], ["a-b- c", "Untitled"]);
        assert_eq!(
            Purpose::Save(None).complete("plan v1.2".into()),
            PathBuf::from("plan v1.2.ron")
        );
    }
}
