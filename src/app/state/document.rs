//! The open project, its history, and the file that it belongs to.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use crate::formats::EXAMPLES;
use crate::model::{Edit, History, Project, StepId, Worth};

/// Tells whether something else has written a file since we read or wrote it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stamp {
    modified: SystemTime,
    bytes: u64,
}

impl Stamp {
    pub fn of(path: &Path) -> Option<Self> {
        let metadata = std::fs::metadata(path).ok()?;
        Some(Self { modified: metadata.modified().ok()?, bytes: metadata.len() })
    }
}

/// The file that a project belongs to, as it was when we last read or wrote it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Home {
    pub path: PathBuf,
    pub stamp: Option<Stamp>,
}

impl Home {
    pub fn at(path: PathBuf) -> Self {
        Self { stamp: Stamp::of(&path), path }
    }

    /// A file that is gone has nothing to lose.
    pub fn has_changed(&self) -> bool {
        Stamp::of(&self.path).is_some_and(|now| Some(now) != self.stamp)
    }
}

/// Names one state of one document, or of a part of it, for whatever is derived from that.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Version {
    document: u64,
    revision: u64,
}

pub struct Document {
    history: History,
    number: u64,
    pub home: Option<Home>,
    /// `None` for recovered work, which was never in its file.
    saved: Option<Version>,
    is_dragging: bool,
}

impl Document {
    /// A project with nothing in it to lose: empty, an example, or just as its file has it.
    pub fn new(project: Project, home: Option<Home>) -> Self {
        let mut document = Self::recovered(project, home);
        document.saved = Some(document.work_version());
        document
    }

    pub fn recovered(project: Project, home: Option<Home>) -> Self {
        static DOCUMENTS: AtomicU64 = AtomicU64::new(0);
        let number = DOCUMENTS.fetch_add(1, Ordering::Relaxed);
        Self { history: History::new(project), number, home, saved: None, is_dragging: false }
    }

    /// An empty project with the import as its one step.
    pub fn imported(project: Project) -> Self {
        let empty = Project { series: project.series.clone(), ..Project::default() };
        let mut document = Self::new(empty, None);
        document.apply(Edit::Import(Box::new(project)));
        document
    }

    /// One that is only looked at is not what a planner means to add to.
    pub fn is_an_example(&self) -> bool {
        self.home.is_none() && EXAMPLES.iter().any(|(name, _)| *name == self.project().name)
    }

    pub fn is_recovered(&self) -> bool {
        self.saved.is_none()
    }

    pub fn project(&self) -> &Project {
        self.history.project()
    }

    pub fn history(&self) -> &History {
        &self.history
    }

    pub fn path(&self) -> Option<&Path> {
        self.home.as_ref().map(|home| home.path.as_path())
    }

    pub fn version(&self) -> Version {
        Version { document: self.number, revision: self.history.revisions().project }
    }

    /// Unchanged by budgets, settings and results.
    pub fn network_version(&self) -> Version {
        Version { document: self.number, revision: self.history.revisions().network }
    }

    /// Unchanged by what is found unasked.
    pub fn work_version(&self) -> Version {
        Version { document: self.number, revision: self.history.revisions().work }
    }

    pub fn is_unsaved(&self) -> bool {
        self.saved != Some(self.work_version())
    }

    pub fn name(&self) -> String {
        let name = match self.path().and_then(Path::file_stem) {
            Some(stem) => stem.to_string_lossy().into_owned(),
            None => self.project().name.clone(),
        };
        if name.is_empty() { "Untitled".into() } else { name }
    }

    pub fn title(&self) -> String {
        format!("{}{}", self.name(), if self.is_unsaved() { " •" } else { "" })
    }

    pub fn end_gesture(&mut self) {
        self.is_dragging = false;
    }
}

/// Changes. The rest of the window has to send a message for them.
impl Document {
    /// Says whether anything changed.
    pub(super) fn apply(&mut self, edit: Edit) -> bool {
        self.is_dragging = false;
        self.history.apply(edit)
    }

    pub(super) fn drag(&mut self, edit: Edit) {
        if self.is_dragging {
            self.history.extend(edit);
        } else {
            self.is_dragging = self.history.apply(edit);
        }
    }

    pub(super) fn extend(&mut self, edit: Edit) {
        self.history.extend(edit);
    }

    pub(super) fn amend(
        &mut self,
        step: StepId,
        worth: Worth,
        edits_for: impl Fn(&Project) -> Vec<Edit>,
    ) {
        self.history.amend(step, worth, edits_for);
    }

    pub(super) fn undo(&mut self) {
        self.history.undo();
        self.is_dragging = false;
    }

    pub(super) fn redo(&mut self) {
        self.history.redo();
        self.is_dragging = false;
    }

    pub(super) fn mark_saved(&mut self, work: Version, home: Home) {
        if work.document == self.number {
            self.saved = Some(work);
            self.home = Some(home);
        }
    }
}
