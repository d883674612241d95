//! Asks for files: with the system's dialog, or with our own where the system has none.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::Reading;
use crate::app::App;
use crate::app::dialogs::{Dialog, Export, Picker};
use crate::app::message::{Message, Next};
use crate::app::picture::{Picture, Subject};

const ASKING: &str = "Waiting for the file dialog…";

/// rfd answers "no file" both for Cancel and for having no dialog. No one cancels this fast.
const TOO_QUICK_FOR_A_PERSON: Duration = Duration::from_millis(600);

const READABLE: [&str; 15] = [
    "ron", "csv", "tsv", "txt", "xlsx", "xlsm", "xls", "ods", "geojson", "json", "gpx", "osm",
    "pbf", "gz", "oplib",
];

pub enum Purpose {
    Open,
    /// With what was chosen before.
    Import(Reading),
    Save(Option<Next>),
    Export(Export),
    Picture(Subject),
}

impl Purpose {
    pub fn verb(&self) -> &'static str {
        match self {
            Self::Open => "Open",
            Self::Import(_) => "Import",
            Self::Save(_) | Self::Picture(_) => "Save",
            Self::Export(_) => "Export",
        }
    }

    /// That of the file to write; `None` for reading.
    pub fn extension(&self) -> Option<&'static str> {
        match self {
            Self::Open | Self::Import(_) => None,
            Self::Save(_) => Some("ron"),
            Self::Export(export) => Some(export.format.extension()),
            Self::Picture(_) => Some("png"),
        }
    }

    pub fn accepts(&self, path: &Path) -> bool {
        let wanted = |extension: &str| {
            self.extension().map_or(READABLE.contains(&extension), |own| own == extension)
        };
        path.extension()
            .is_some_and(|extension| wanted(&extension.to_string_lossy().to_lowercase()))
    }

    /// Adds the extension to a name that was typed without it.
    pub fn complete(&self, path: PathBuf) -> PathBuf {
        self.extension()
            .filter(|_| !self.accepts(&path))
            .map_or(path.clone(), |extension| path.with_added_extension(extension))
    }
}

impl App {
    pub fn pick(&mut self, purpose: Purpose) {
        let near = self
            .state
            .document
            .path
            .iter()
            .chain(&self.state.preferences.recent)
            .find_map(|path| path.parent());
        let folder = self.filing.last_folders[usize::from(purpose.extension().is_some())]
            .clone()
            .or(near.map(Path::to_owned))
            .filter(|folder| folder.is_dir());
        let folder = folder.or(std::env::current_dir().ok()).unwrap_or_default();
        let name = self.suggested_name(&purpose);
        if !self.state.surroundings.system_dialogs || self.filing.lacks_dialogs {
            self.dialogs.push(Dialog::Picker(Box::new(Picker::new(purpose, folder, name))));
        } else if !self.filing.is_busy_with(ASKING) {
            self.start_errand(ASKING, "No file could be chosen", move |_| {
                Ok(ask_the_system(purpose, folder, name))
            });
        }
    }

    pub fn pick_unaided(&mut self, purpose: Purpose) {
        self.filing.lacks_dialogs = true;
        self.pick(purpose);
    }

    pub fn use_picked(&mut self, purpose: Purpose, paths: Vec<PathBuf>) {
        let Some(path) = paths.first().map(|path| purpose.complete(path.clone())) else { return };
        self.filing.last_folders[usize::from(purpose.extension().is_some())] =
            path.parent().map(Path::to_owned);
        match purpose {
            Purpose::Open => self.read(Reading::files(paths, false)),
            Purpose::Import(earlier) => {
                self.read(Reading { paths: [earlier.paths, paths].concat(), ..earlier })
            }
            Purpose::Save(then) => self.save_to(path, then),
            Purpose::Export(export) => self.export_to(path, export),
            Purpose::Picture(subject) => self.picture = Some(Picture::new(subject, path)),
        }
    }

    fn suggested_name(&self, purpose: &Purpose) -> String {
        let Some(extension) = purpose.extension() else { return String::new() };
        let detail = match purpose {
            Purpose::Export(export) => export.detail(self.state.project()),
            Purpose::Picture(subject) => format!("{subject:?}").to_lowercase(),
            _ => String::new(),
        };
        format!("{}.{extension}", file_name(&format!("{} {detail}", self.state.document.name())))
    }
}

/// Blocks its thread. On macOS, rfd itself moves the dialog to the main one.
fn ask_the_system(purpose: Purpose, folder: PathBuf, name: String) -> Message {
    let (dialog, asked) =
        (rfd::FileDialog::new().set_title(purpose.verb()).set_directory(&folder), Instant::now());
    let paths = match purpose.extension() {
        Some(extension) => Vec::from_iter(
            dialog.set_file_name(name).add_filter(extension, &[extension]).save_file(),
        ),
        None => dialog
            .add_filter("Projects and data", &READABLE)
            .add_filter("All files", &["*"])
            .pick_files()
            .unwrap_or_default(),
    };
    // The system asked about overwriting the name as typed, not the one with our extension.
    match paths
        .first()
        .map(|typed| purpose.complete(typed.clone()))
        .filter(|whole| *whole != paths[0] && whole.exists())
    {
        Some(whole) => Message::Open(Dialog::Picker(Box::new(Picker::new(
            purpose,
            folder,
            whole.display().to_string(),
        )))),
        None if paths.is_empty() && asked.elapsed() < TOO_QUICK_FOR_A_PERSON => {
            Message::PickUnaided(purpose)
        }
        None => Message::Picked(purpose, paths),
    }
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
