//! Getting a project onto the screen, and letting go of the one that is there.

use std::path::PathBuf;

use egui::ViewportCommand;

use super::READING;
use crate::app::dialogs::{Dialog, Import};
use crate::app::document::Document;
use crate::app::map::Target;
use crate::app::message::{Message, Next};
use crate::app::{App, recovery};
use crate::formats::import::{self, Content, Options, Source};
use crate::formats::{self, EXAMPLES};
use crate::model::Project;

#[derive(Clone)]
pub struct Reading {
    pub paths: Vec<PathBuf>,
    /// Rows from a spreadsheet.
    pub pasted: Option<String>,
    pub options: Options,
    /// Whether the user seems to mean them for the open project.
    pub is_addition: bool,
}

impl Reading {
    pub fn files(paths: Vec<PathBuf>, is_addition: bool) -> Self {
        Self { paths, pasted: None, options: Options::default(), is_addition }
    }
}

fn replace_with(document: Document) -> Next {
    Next::Replace(Box::new(document), Vec::new())
}

impl App {
    pub fn open_at_start(&mut self, files: Vec<PathBuf>) {
        let last = self.state.preferences.recent.first().filter(|path| path.exists()).cloned();
        let paths = if files.is_empty() { Vec::from_iter(last) } else { files };
        if paths.is_empty() {
            self.open_example(EXAMPLES[0].0);
        } else {
            self.read(Reading::files(paths, false));
        }
        self.dialogs.extend(self.recovery.orphans().into_iter().map(Dialog::Recover));
    }

    pub fn open_empty(&mut self) {
        self.leave(replace_with(Document::new(Project::default(), None)));
    }

    pub fn open_example(&mut self, name: &'static str) {
        self.start_errand(READING, "The example could not be opened", |_| {
            Ok(Message::Leave(replace_with(Document::new(formats::example(name)?, None))))
        });
    }

    pub fn read(&mut self, reading: Reading) {
        self.filing.stop_reading();
        self.start_errand(READING, "That could not be read", move |signal| {
            let mut sources = import::read(&reading.paths, &reading.options, signal)?;
            if let Some(text) = &reading.pasted {
                sources.extend(import::read_bytes(
                    "pasted rows",
                    format!("\u{feff}{text}").into(),
                    &reading.options,
                    signal,
                )?);
            }
            Ok(Message::WasRead(reading, sources))
        });
    }

    /// A whole project opens at once; anything else goes through the import dialog.
    pub fn use_sources(&mut self, reading: Reading, sources: Vec<Source>) {
        let whole = match &sources[..] {
            [Source { content: Content::Saved(project), warnings, .. }] => {
                // A packed project must not be overwritten with a plain one.
                let path = reading
                    .paths
                    .first()
                    .filter(|path| path.extension().is_none_or(|extension| extension != "gz"));
                Some((project, path.and_then(|path| std::path::absolute(path).ok()), warnings))
            }
            [Source { content: Content::Network(project), warnings, .. }] => {
                Some((project, None, warnings))
            }
            _ => None,
        };
        let earlier = self.dialogs.pop_if(|dialog| matches!(dialog, Dialog::Import(_)));
        match whole {
            Some((project, path, warnings)) => self.leave(Next::Replace(
                Box::new(Document::new(project.clone(), path)),
                warnings.clone(),
            )),
            None => {
                let earlier = if let Some(Dialog::Import(import)) = &earlier {
                    Some(&**import)
                } else {
                    None
                };
                self.dialogs.push(Dialog::Import(Box::new(Import::new(
                    &self.state,
                    reading,
                    sources,
                    earlier,
                ))));
            }
        }
    }

    /// The recovered work takes the place of whatever was opening at the start.
    pub fn recover(&mut self, copy: PathBuf) {
        self.filing.stop_reading();
        self.dialogs.retain(|dialog| !matches!(dialog, Dialog::Recover(_)));
        self.recovery.adopt(copy.clone());
        self.start_errand(READING, "The work could not be recovered", move |_| {
            Ok(Message::Leave(replace_with(recovery::read(&copy)?)))
        });
    }

    pub fn leave(&mut self, next: Next) {
        if self.state.document.is_unsaved() {
            self.dialogs.retain(|dialog| !matches!(dialog, Dialog::Unsaved(_)));
            self.dialogs.push(Dialog::Unsaved(Some(next)));
        } else {
            self.proceed(next);
        }
    }

    pub fn proceed(&mut self, next: Next) {
        let Next::Replace(document, warnings) = next else {
            self.filing.is_quitting = true;
            return self.ctx.send_viewport_cmd(ViewportCommand::Close);
        };
        document.path.iter().for_each(|path| self.state.preferences.remember(path));
        self.state.replace_document(*document);
        self.map.aim(Target::Tour);
        self.dialogs
            .extend((!warnings.is_empty()).then(|| Dialog::report("Worth knowing", warnings)));
    }
}
