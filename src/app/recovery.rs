//! A copy of unsaved work, which the next start offers if this run never ends properly.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

use egui::Context;

use super::document::{Document, Version};
use super::jobs::Task;
use super::message::{Message, Outbox};
use crate::formats::{self, Error};
use crate::model::Project;

const INTERVAL: Duration = Duration::from_secs(1);

/// The copy's first line, a comment, says where the project belongs.
const HOME: &str = "// Belongs in: ";

pub struct Recovery {
    /// With the lock that tells other windows that its owner is alive.
    file: Option<(PathBuf, File)>,
    written: Option<Version>,
    task: Option<Task<Duration>>,
    next: Instant,
    /// Recovered copies, which go once this run has its own.
    adopted: Vec<PathBuf>,
    has_failed: bool,
}

impl Recovery {
    pub fn new(folder: Option<PathBuf>) -> Self {
        let claim = |folder: PathBuf| {
            fs::create_dir_all(&folder).ok()?;
            let (lock, path) = tempfile::Builder::new()
                .prefix("work-")
                .suffix(".lock")
                .tempfile_in(folder)
                .ok()?
                .keep()
                .ok()?;
            lock.try_lock().ok()?;
            Some((path.with_extension("ron"), lock))
        };
        Self {
            file: folder.and_then(claim),
            written: None,
            task: None,
            next: Instant::now(),
            adopted: Vec::new(),
            has_failed: false,
        }
    }

    /// The copies of runs that are no longer alive, with their times, the newest last.
    pub fn orphans(&self) -> Vec<(PathBuf, SystemTime)> {
        let entries = self
            .file
            .iter()
            .filter_map(|(own, _)| fs::read_dir(own.parent()?).ok())
            .flatten()
            .flatten();
        let is_free = |path: &PathBuf| {
            path.extension().is_some_and(|end| end == "lock")
                && File::open(path).is_ok_and(|lock| lock.try_lock().is_ok())
        };
        let mut orphans = Vec::new();
        for copy in
            entries.map(|entry| entry.path()).filter(is_free).map(|lock| lock.with_extension("ron"))
        {
            match fs::metadata(&copy).and_then(|metadata| metadata.modified()) {
                Ok(time) => orphans.push((copy, time)),
                Err(_) => discard(&copy),
            }
        }
        orphans.sort_by_key(|(_, time)| *time);
        orphans
    }

    pub fn adopt(&mut self, copy: PathBuf) {
        self.adopted.push(copy);
    }

    pub fn keep_up(&mut self, ctx: &Context, document: &Document, out: &mut Outbox) {
        match Task::finish(&mut self.task) {
            // A large project is copied less often, so that copying never takes over.
            Some(Ok(took)) => self.next = Instant::now() + INTERVAL.max(took * 10),
            Some(Err(cause)) if !std::mem::replace(&mut self.has_failed, true) => {
                out.send(Message::Notice(format!("No recovery copy is kept: {cause}")))
            }
            _ => (),
        }
        let wanted = Some(document.version()).filter(|_| document.is_unsaved());
        let Some((path, _)) =
            self.file.as_ref().filter(|_| self.task.is_none() && wanted != self.written)
        else {
            return;
        };
        if wanted.is_none() {
            fs::remove_file(path).ok();
        } else if let Some(wait) = self.next.checked_duration_since(Instant::now()) {
            return ctx.request_repaint_after(wait);
        } else {
            let (path, project, home) =
                (path.clone(), document.project().clone(), document.path.clone());
            let superseded = if document.is_recovered() {
                std::mem::take(&mut self.adopted)
            } else {
                Vec::new()
            };
            self.task = Some(Task::spawn(ctx, move |_| {
                let started = Instant::now();
                write(&path, &project, home.as_deref()).map_err(|error| error.to_string())?;
                superseded.iter().for_each(|copy| discard(copy));
                Ok(started.elapsed())
            }));
        }
        self.written = wanted;
    }

    /// Leaves a copy only of a document that is given and unsaved.
    pub fn close(&mut self, document: Option<&Document>) {
        self.task.take().and_then(Task::wait);
        let Some((path, lock)) = self.file.take() else { return };
        drop(lock);
        match document.filter(|document| document.is_unsaved()) {
            Some(document) => drop(write(&path, document.project(), document.path.as_deref())),
            None => discard(&path),
        }
    }
}

fn write(path: &Path, project: &Project, home: Option<&Path>) -> formats::Result<()> {
    let home = serde_json::json!(home.and_then(Path::to_str));
    formats::write_safely(
        path,
        format!("{HOME}{home}\n{}", formats::project::write(project)?).as_bytes(),
    )
}

pub fn read(copy: &Path) -> formats::Result<Document> {
    let text =
        fs::read_to_string(copy).map_err(|error| Error::new(error).in_file(copy.display()))?;
    let project = formats::project::read(&text, &mut Vec::new())
        .map_err(|error| error.in_file(copy.display()))?;
    let home =
        text.lines().next().and_then(|line| serde_json::from_str(line.strip_prefix(HOME)?).ok()?);
    Ok(Document::recovered(project, home))
}

pub fn discard(copy: &Path) {
    fs::remove_file(copy).ok();
    fs::remove_file(copy.with_extension("lock")).ok();
}
