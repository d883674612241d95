//! The open project, its history, and the file that it belongs to.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::SystemTime;

use crate::model::{Edit, History, Project};

/// Tells whether something else has written a file since we did.
pub type Stamp = Option<(SystemTime, u64)>;

pub fn stamp(path: &Path) -> Stamp {
    let metadata = std::fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

/// Names one state of one document, for whatever is derived from it.
pub type Version = (u64, u64);

pub struct Document {
    history: History,
    number: u64,
    pub path: Option<PathBuf>,
    pub stamp: Stamp,
    /// `None` for recovered work, which was never in its file.
    saved_revision: Option<u64>,
    is_dragging: bool,
}

impl Document {
    /// A project with nothing in it to lose: empty, an example, or just as its file has it.
    pub fn new(project: Project, path: Option<PathBuf>) -> Self {
        static DOCUMENTS: AtomicU64 = AtomicU64::new(0);
        let (number, stamp) =
            (DOCUMENTS.fetch_add(1, Ordering::Relaxed), path.as_deref().and_then(stamp));
        Self {
            history: History::new(project),
            number,
            path,
            stamp,
            saved_revision: Some(0),
            is_dragging: false,
        }
    }

    pub fn recovered(project: Project, path: Option<PathBuf>) -> Self {
        Self { saved_revision: None, ..Self::new(project, path) }
    }

    pub fn is_recovered(&self) -> bool {
        self.saved_revision.is_none()
    }

    pub fn project(&self) -> &Project {
        self.history.project()
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn version(&self) -> Version {
        (self.number, self.history.revision())
    }

    pub fn is_unsaved(&self) -> bool {
        self.saved_revision != Some(self.history.revision())
    }

    pub fn name(&self) -> String {
        let stem = self
            .path
            .as_deref()
            .and_then(Path::file_stem)
            .map(|stem| stem.to_string_lossy().into_owned());
        stem.or(Some(self.project().name.clone()))
            .filter(|name| !name.is_empty())
            .unwrap_or("Untitled".into())
    }

    pub fn title(&self) -> String {
        format!("{}{}", self.name(), if self.is_unsaved() { " •" } else { "" })
    }

    pub fn apply(&mut self, edit: Edit) {
        self.history.apply(edit);
        self.is_dragging = false;
    }

    pub fn drag(&mut self, edit: Edit) {
        if self.is_dragging {
            self.history.extend(edit);
        } else {
            self.is_dragging = self.history.apply(edit);
        }
    }

    pub fn end_gesture(&mut self) {
        self.is_dragging = false;
    }

    pub fn extend(&mut self, edit: Edit) {
        self.history.extend(edit);
    }

    /// For what is found unasked, such as a bound: it is saved with the rest, but is no reason to save.
    pub fn extend_quietly(&mut self, edit: Edit) {
        let was_saved = !self.is_unsaved();
        self.history.extend(edit);
        if was_saved {
            self.saved_revision = Some(self.history.revision());
        }
    }

    pub fn undo(&mut self) {
        self.history.undo();
        self.is_dragging = false;
    }

    pub fn redo(&mut self) {
        self.history.redo();
        self.is_dragging = false;
    }

    pub fn mark_saved(&mut self, (number, revision): Version, path: PathBuf, stamp: Stamp) {
        if number == self.number {
            (self.saved_revision, self.path, self.stamp) = (Some(revision), Some(path), stamp);
        }
    }
}
