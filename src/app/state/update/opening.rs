//! Getting a project onto the screen, and letting go of the one that is there.

use std::path::PathBuf;

use crate::app::state::document::{Document, Home};
use crate::app::state::files::requests::{Next, Reading};
use crate::app::state::files::{FileWork, recovery};
use crate::app::state::message::{Effect, Message, Prompt};
use crate::app::state::root::State;
use crate::app::state::view::Target;
use crate::formats::import::{self, Content, Source};
use crate::formats::{self, EXAMPLES};
use crate::signal::Signal;

pub fn open_at_start(state: &mut State, files: Vec<PathBuf>) {
    if !files.is_empty() {
        read(state, Reading::opening(files));
    } else if let Some(last) = state.preferences.recent.first()
        && last.exists()
    {
        read(state, Reading::opening(vec![last.clone()]));
    } else {
        open_example(state, EXAMPLES[0].0);
    }
    let orphans = state.recovery.orphans();
    if !orphans.is_empty() {
        state.ask(Prompt::Recover(orphans));
    }
}

pub fn open_example(state: &mut State, name: &'static str) {
    start_reading(state, |_| {
        Ok(Message::Leave(Document::new(formats::example(name)?, None).into()))
    });
}

pub fn read(state: &mut State, reading: Reading) {
    start_reading(state, |signal| read_files(reading, signal));
}

/// The recovered work takes the place of whatever was opening at the start.
pub fn recover(state: &mut State, copy: PathBuf) {
    state.recovery.adopt(copy.clone());
    start_reading(state, move |signal| Ok(Message::Leave(recovery::read(&copy, signal)?.into())));
}

/// A newer request replaces one that is still being read.
fn start_reading(
    state: &mut State,
    work: impl FnOnce(&Signal) -> formats::Result<Message> + Send + 'static,
) {
    state.files.stop(FileWork::Reading);
    state.files.start(&state.workers, FileWork::Reading, work);
}

/// A whole project opens at once; anything else goes through the import dialog.
fn read_files(reading: Reading, signal: &Signal) -> formats::Result<Message> {
    // Taken first, so that a change while the file is being read counts as a change.
    let home = home_of(&reading.paths);
    let mut sources = import::read(&reading.paths, &reading.options, signal)?;
    if let Some(text) = &reading.pasted {
        let bytes = format!("\u{feff}{text}").into();
        sources.extend(import::read_bytes("pasted rows", bytes, &reading.options, signal)?);
    }
    let (document, warnings) = match &sources[..] {
        [Source { content: Content::Saved(project), warnings, .. }] => {
            (Document::new(project.clone(), home), warnings)
        }
        [Source { content: Content::Network(project), warnings, .. }] => {
            (Document::new(project.clone(), None), warnings)
        }
        _ => return Ok(Message::Ask(Prompt::Import { reading, sources })),
    };
    Ok(Message::Leave(Next::Replace { document: Box::new(document), warnings: warnings.texts() }))
}

fn home_of(paths: &[PathBuf]) -> Option<Home> {
    let path = paths.first()?;
    // A packed project must not be overwritten with a plain one.
    if path.extension().is_some_and(|extension| extension == "gz") {
        return None;
    }
    Some(Home::at(std::path::absolute(path).ok()?))
}

pub fn leave(state: &mut State, next: Next) {
    if state.document.is_unsaved() {
        state.ask(Prompt::Unsaved(next));
    } else {
        proceed(state, next);
    }
}

pub fn proceed(state: &mut State, next: Next) {
    let Next::Replace { document, warnings } = next else {
        state.is_quitting = true;
        return state.effects.push(Effect::Quit);
    };
    if let Some(path) = document.path() {
        state.preferences.remember(path);
    }
    state.replace_document(*document);
    state.effects.push(Effect::Aim(Target::Tour));
    if state.document.is_unsaved() {
        super::addresses::offer_review(state);
    }
    if !warnings.is_empty() {
        state.ask(Prompt::Report { title: "Worth knowing".into(), lines: warnings });
    }
}
