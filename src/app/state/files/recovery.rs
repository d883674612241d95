//! A copy of unsaved work, which the next start offers if this run never ends properly.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use crate::app::state::document::{Document, Home, Version};
use crate::app::state::task::{Task, Workers};
use crate::formats::{self, Error, import};
use crate::model::Project;
use crate::signal::Signal;

const INTERVAL: Duration = Duration::from_secs(1);

/// The copy starts with comments that say where the project belongs, and how that file then was.
const PATH_LINE: &str = "// Belongs in: ";
const STAMP_LINE: &str = "// Which was: ";

pub struct Recovery {
    slot: Option<Slot>,
    written: Option<Contents>,
    task: Option<Task<Duration>>,
    next: Instant,
    /// Recovered copies, which go once this run has its own.
    adopted: Vec<PathBuf>,
    has_failed: bool,
}

/// This run's place in the folder.
struct Slot {
    copy: PathBuf,
    /// Tells other windows that the copy's owner is alive.
    lock: File,
}

#[derive(PartialEq)]
struct Contents {
    version: Version,
    home: Option<Home>,
}

/// The copy of a run that is no longer alive.
pub struct Orphan {
    pub copy: PathBuf,
    pub written: SystemTime,
}

impl Slot {
    fn claim(folder: PathBuf) -> Option<Self> {
        fs::create_dir_all(&folder).ok()?;
        let draft = tempfile::Builder::new().prefix("work-").suffix(".lock").tempfile_in(folder);
        let (lock, path) = draft.ok()?.keep().ok()?;
        lock.try_lock().ok()?;
        Some(Self { copy: path.with_extension("ron"), lock })
    }
}

impl Recovery {
    pub fn new(folder: Option<PathBuf>) -> Self {
        Self {
            slot: folder.and_then(Slot::claim),
            written: None,
            task: None,
            next: Instant::now(),
            adopted: Vec::new(),
            has_failed: false,
        }
    }

    /// The newest is last.
    pub fn orphans(&self) -> Vec<Orphan> {
        let folder = self.slot.as_ref().and_then(|slot| slot.copy.parent());
        let Some(Ok(entries)) = folder.map(fs::read_dir) else { return Vec::new() };
        let mut orphans = Vec::new();
        for path in entries.flatten().map(|entry| entry.path()) {
            let is_lock = path.extension().is_some_and(|end| end == "lock");
            if !is_lock || !File::open(&path).is_ok_and(|lock| lock.try_lock().is_ok()) {
                continue;
            }
            let copy = path.with_extension("ron");
            match fs::metadata(&copy).and_then(|metadata| metadata.modified()) {
                Ok(written) => orphans.push(Orphan { copy, written }),
                Err(_) => discard(&copy),
            }
        }
        orphans.sort_by_key(|orphan| orphan.written);
        orphans
    }

    pub fn adopt(&mut self, copy: PathBuf) {
        self.adopted.push(copy);
    }

    /// Takes note of a copy that has been written. Gives the cause of the first that fails.
    pub fn poll(&mut self) -> Option<String> {
        match Task::finish(&mut self.task)? {
            // A large project is copied less often, so that copying never takes over.
            Ok(took) => self.next = Instant::now() + INTERVAL.max(took * 10),
            Err(cause) if !self.has_failed => {
                self.has_failed = true;
                return Some(cause);
            }
            Err(_) => (),
        }
        None
    }

    /// Copies the document if that is due, or says how long it is until then.
    pub fn keep_up(&mut self, workers: &Workers, document: &Document) -> Option<Duration> {
        let copy = &self.slot.as_ref()?.copy;
        if self.task.is_some() {
            return None;
        }
        if !document.is_unsaved() {
            if self.written.take().is_some() {
                fs::remove_file(copy).ok();
            }
            return None;
        }
        let contents = Contents { version: document.version(), home: document.home.clone() };
        if self.written.as_ref() == Some(&contents) {
            return None;
        }
        if let Some(wait) = self.next.checked_duration_since(Instant::now()) {
            return Some(wait);
        }
        let copy = copy.clone();
        let project = document.project().clone();
        let home = document.home.clone();
        let superseded =
            if document.is_recovered() { std::mem::take(&mut self.adopted) } else { Vec::new() };
        self.task = Some(workers.spawn(move |_| {
            let started = Instant::now();
            write(&copy, &project, home.as_ref()).map_err(|error| error.to_string())?;
            for old in superseded {
                discard(&old);
            }
            Ok(started.elapsed())
        }));
        self.written = Some(contents);
        None
    }

    /// Leaves a copy only of a document that is given and unsaved.
    pub fn close(&mut self, document: Option<&Document>) {
        if let Some(task) = self.task.take() {
            task.wait();
        }
        let Some(Slot { copy, lock }) = self.slot.take() else { return };
        drop(lock);
        match document {
            Some(document) if document.is_unsaved() => {
                write(&copy, document.project(), document.home.as_ref()).ok();
            }
            _ => discard(&copy),
        }
    }
}

fn write(copy: &Path, project: &Project, home: Option<&Home>) -> formats::Result<()> {
    let path = serde_json::json!(home.and_then(|home| home.path.to_str()));
    let stamp = serde_json::to_value(home.and_then(|home| home.stamp)).unwrap_or_default();
    let project = formats::project::write(project)?;
    let text = format!("{PATH_LINE}{path}\n{STAMP_LINE}{stamp}\n{project}");
    formats::write_safely(copy, text.as_bytes())
}

/// Without a stamp, the file counts as changed.
pub fn read(copy: &Path, signal: &Signal) -> formats::Result<Document> {
    let text =
        fs::read_to_string(copy).map_err(|error| Error::new(error).in_file(copy.display()))?;
    let mut project = formats::project::read(&text, &mut Default::default())
        .map_err(|error| error.in_file(copy.display()))?;
    let home =
        comment(&text, PATH_LINE).map(|path| Home { path, stamp: comment(&text, STAMP_LINE) });
    let file = home.as_ref().map_or(copy, |home| &home.path);
    import::reconnect(&mut project, file, &Default::default(), &mut Default::default(), signal)?;
    Ok(Document::recovered(project, home))
}

fn comment<T: serde::de::DeserializeOwned>(text: &str, start: &str) -> Option<T> {
    let value = text.lines().take(2).find_map(|line| line.strip_prefix(start))?;
    serde_json::from_str(value).ok()
}

pub fn discard(copy: &Path) {
    fs::remove_file(copy).ok();
    fs::remove_file(copy.with_extension("lock")).ok();
}
