//! The work on files that is under way.

use std::path::PathBuf;

use super::requests::FileWork;
use crate::app::state::message::Message;
use crate::app::state::task::{Task, Workers};
use crate::formats;
use crate::signal::{Signal, Stage};

#[derive(Default)]
pub struct FileJobs {
    running: Vec<FileJob>,
    /// Two saves at once could land in the wrong order, so these wait for the one that runs.
    pub after_saving: Vec<Message>,
    /// The system's dialog has been found missing.
    pub lacks_dialogs: bool,
    pub folder_read: Option<PathBuf>,
    pub folder_written: Option<PathBuf>,
}

struct FileJob {
    kind: FileWork,
    task: Task<Message>,
}

impl FileJobs {
    /// The work answers with a message.
    pub fn start(
        &mut self,
        workers: &Workers,
        kind: FileWork,
        work: impl FnOnce(&Signal) -> formats::Result<Message> + Send + 'static,
    ) {
        let task = workers.spawn(|worker| work(&worker.signal).map_err(|error| error.to_string()));
        self.running.push(FileJob { kind, task });
    }

    pub fn current(&self) -> Option<FileWork> {
        self.running.first().map(|job| job.kind)
    }

    pub fn is_busy(&self, kind: FileWork) -> bool {
        self.running.iter().any(|job| job.kind == kind)
    }

    pub fn stage(&self, kind: FileWork) -> Option<Stage> {
        self.running.iter().find(|job| job.kind == kind)?.task.signal.stage()
    }

    pub fn stop(&mut self, kind: FileWork) {
        self.running.retain(|job| job.kind != kind);
    }

    pub fn poll(&mut self) -> Vec<Message> {
        let mut messages = Vec::new();
        for job in std::mem::take(&mut self.running) {
            match job.task.poll().result {
                Some(Ok(message)) => messages.push(message),
                Some(Err(cause)) => messages.push(Message::report(job.kind.failure(), vec![cause])),
                None => self.running.push(job),
            }
        }
        if !self.is_busy(FileWork::Saving) {
            messages.append(&mut self.after_saving);
        }
        messages
    }
}
