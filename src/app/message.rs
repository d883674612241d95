//! What panels, dialogs and background work ask of the app.

use std::path::PathBuf;

use super::commands::Command;
use super::dialogs::Dialog;
use super::document::Document;
use super::filing::{Purpose, Reading, Saved};
use super::map::Target;
use super::preferences::Preferences;
use super::tours::TourRef;
use crate::formats::import::Source;
use crate::model::{Anchor, Edit, Item, NodeId, SeriesId};

pub enum Message {
    Run(Command),
    Edit(Edit),
    /// One frame of a drag. The whole drag is one step of undo.
    Drag(Edit),
    /// Becomes part of the last step.
    Extend(Edit),
    AddPlace(Anchor, String),
    /// Adds a road from the end of the chain being drawn, or starts a chain.
    Chain(Anchor),
    EndNaming,
    Select(Vec<Item>),
    Toggle(Item),
    Hover(Item),
    HoverTour(TourRef),
    Choose(TourRef),
    Show(Target),
    /// The roads that "Connect neighbours" would add.
    Propose(Vec<(NodeId, NodeId)>),
    Prefer(Preferences),
    Rerun(SeriesId),
    WhatIf(NodeId),
    AcceptWhatIf,
    Open(Dialog),
    /// A word in the status bar.
    Notice(String),
    /// Asks about unsaved work first.
    Leave(Next),
    Proceed(Next),
    Save {
        then: Option<Next>,
        overwrite: bool,
    },
    Saved(Saved),
    Pick(Purpose),
    /// The system has no dialog to pick with.
    PickUnaided(Purpose),
    Picked(Purpose, Vec<PathBuf>),
    Read(Reading),
    StopReading,
    WasRead(Reading, Vec<Source>),
    Recover(PathBuf),
}

/// What follows once the open project may be let go.
pub enum Next {
    Quit,
    /// With the warnings that reading it gave.
    Replace(Box<Document>, Vec<String>),
}

impl Message {
    /// Sent in every frame, so it is no reason for another.
    pub fn is_hover(&self) -> bool {
        matches!(self, Self::Hover(_) | Self::HoverTour(_))
    }

    pub fn failure(title: &str, cause: impl ToString) -> Self {
        Self::Open(Dialog::report(title, vec![cause.to_string()]))
    }
}

impl From<Command> for Message {
    fn from(command: Command) -> Self {
        Self::Run(command)
    }
}

impl From<Edit> for Message {
    fn from(edit: Edit) -> Self {
        Self::Edit(edit)
    }
}

#[derive(Default)]
pub struct Outbox(Vec<Message>);

impl Outbox {
    pub fn send(&mut self, message: impl Into<Message>) {
        self.0.push(message.into());
    }

    pub fn send_if(&mut self, wanted: bool, message: impl Into<Message>) {
        self.0.extend(wanted.then(|| message.into()));
    }

    pub fn send_some(&mut self, message: Option<impl Into<Message>>) {
        self.0.extend(message.map(Into::into));
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl IntoIterator for Outbox {
    type Item = Message;
    type IntoIter = std::vec::IntoIter<Message>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}
