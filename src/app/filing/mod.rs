//! Opening, saving and exporting, all off the window's thread.

mod opening;
mod picking;
mod saving;

use std::path::PathBuf;

pub use self::opening::Reading;
pub use self::picking::Purpose;
pub use self::saving::{Saved, saved_notice};
use super::App;
use super::jobs::Task;
use super::message::{Message, Outbox};
use crate::signal::Signal;

const READING: &str = "Reading…";

#[derive(Default)]
pub struct Filing {
    errands: Vec<Errand>,
    /// The user has agreed to let any unsaved work go.
    pub is_quitting: bool,
    /// The system's dialog has been found missing.
    lacks_dialogs: bool,
    /// Of the last file read, and of the last one written.
    last_folders: [Option<PathBuf>; 2],
}

struct Errand {
    /// What the status bar says meanwhile.
    activity: &'static str,
    /// The heading of the message if it fails.
    failure: &'static str,
    task: Task<Message>,
}

impl Filing {
    pub fn activity(&self) -> Option<&'static str> {
        self.errands.first().map(|errand| errand.activity)
    }

    pub fn poll(&mut self, out: &mut Outbox) {
        self.errands.retain(|errand| {
            let Some(result) = errand.task.poll().1 else { return true };
            out.send(result.unwrap_or_else(|cause| Message::failure(errand.failure, cause)));
            false
        });
    }

    pub fn is_reading(&self) -> bool {
        self.is_busy_with(READING)
    }

    pub fn stop_reading(&mut self) {
        self.errands.retain(|errand| errand.activity != READING);
    }

    fn is_busy_with(&self, activity: &str) -> bool {
        self.errands.iter().any(|errand| errand.activity == activity)
    }
}

impl App {
    pub(super) fn start_errand(
        &mut self,
        activity: &'static str,
        failure: &'static str,
        work: impl FnOnce(&Signal) -> crate::formats::Result<Message> + Send + 'static,
    ) {
        let task = Task::spawn(&self.ctx, |worker| {
            work(&worker.signal).map_err(|error| error.to_string())
        });
        self.filing.errands.push(Errand { activity, failure, task });
    }
}
