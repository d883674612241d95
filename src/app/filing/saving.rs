//! Writing the project, and exports of it.

use std::path::{Path, PathBuf};

use super::Purpose;
use crate::app::App;
use crate::app::dialogs::{Dialog, Export};
use crate::app::document::{Stamp, Version, stamp};
use crate::app::message::{Message, Next};
use crate::app::panels::results_table;
use crate::formats;

const SAVING: &str = "Saving…";

pub struct Saved {
    version: Version,
    path: PathBuf,
    stamp: Stamp,
    then: Option<Next>,
}

impl App {
    pub fn save(&mut self, then: Option<Next>, overwrite: bool) {
        let document = &self.state.document;
        match document.path.clone() {
            // Two saves at once could land in the wrong order.
            _ if self.filing.is_busy_with(SAVING) => {
                self.deferred.send(Message::Save { then, overwrite })
            }
            None => self.pick(Purpose::Save(then)),
            Some(path)
                if !overwrite && stamp(&path).is_some_and(|now| Some(now) != document.stamp) =>
            {
                self.dialogs.push(Dialog::Changed(then))
            }
            Some(path) => self.save_to(path, then),
        }
    }

    pub(super) fn save_to(&mut self, path: PathBuf, then: Option<Next>) {
        let (project, version) = (self.state.project().clone(), self.state.document.version());
        self.start_errand(SAVING, "The project was not saved", move |_| {
            formats::write_safely(&path, formats::project::write(&project)?.as_bytes())?;
            Ok(Message::Saved(Saved { version, stamp: stamp(&path), path, then }))
        });
    }

    pub fn note_saved(&mut self, Saved { version, path, stamp, then }: Saved) {
        self.state.preferences.remember(&path);
        self.state.notify(saved_notice(&path));
        self.state.document.mark_saved(version, path, stamp);
        then.into_iter().for_each(|next| self.proceed(next));
    }

    pub(super) fn export_to(&mut self, path: PathBuf, export: Export) {
        let (project, table) = (self.state.project().clone(), results_table(&self.state));
        self.start_errand("Exporting…", "Nothing was exported", move |_| {
            let exported = export.write(&project, table)?;
            formats::write_safely(&path, &exported.bytes)?;
            Ok(match exported.warnings {
                none if none.is_empty() => Message::Notice(saved_notice(&path)),
                warnings => Message::Open(Dialog::report("Exported, with remarks", warnings)),
            })
        });
    }
}

pub fn saved_notice(path: &Path) -> String {
    format!("Saved {}", path.display())
}
