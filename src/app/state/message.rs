//! What panels, dialogs and background work ask of the state, and what that asks of the shell.

use std::path::PathBuf;

use super::command::{Command, Setting};
use super::document::{Home, Version};
use super::files::recovery::Orphan;
use super::files::requests::{
    Download, Export, FileQuestion, FileWork, Next, Purpose, Reading, StreetsWish,
};
use super::jobs::Finding;
use super::preferences::Preferences;
use super::view::{Target, TourRef};
use crate::formats::export::figure::Plot;
use crate::formats::import::Source;
use crate::model::{Anchor, Edit, Item, NodeId, SeriesId};
use crate::planner::by_hand::{Gesture, Handmade};
use crate::streets::Found;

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
    /// Where the unplaced row that is in hand goes.
    Put(Anchor),
    AddFound {
        found: Found,
        is_start: bool,
    },
    /// The user's answer in a review: this address, or the position that the place has.
    Settle(NodeId, Option<Found>),
    Retype(NodeId, String),
    OfferReview,
    /// Sets the first day.
    StartOn(Option<chrono::NaiveDate>),
    EndNaming,
    Select(Vec<Item>),
    Toggle(Item),
    Hover(Item),
    HoverTour(TourRef),
    HoverShift(usize),
    /// One frame of a drag on the plan.
    Consider(Gesture),
    Make(Gesture),
    Handmade(Result<Handmade, String>),
    /// A day sheet is ready for the browser.
    Browse(PathBuf),
    Choose(TourRef),
    /// One tour of the plan; or all again, if it is that one already.
    ShowAlone(usize),
    Show(Target),
    ShowPlot(Plot),
    /// The roads that "Connect neighbours" would add.
    Propose(Vec<(NodeId, NodeId)>),
    Prefer(Preferences),
    Rerun(SeriesId),
    WhatIf(NodeId),
    AcceptWhatIf,
    /// From a search or a proof.
    Found(Finding),
    Ask(Prompt),
    /// A word in the status bar.
    Notice(String),
    /// Asks about unsaved work first.
    Leave(Next),
    Proceed(Next),
    Save {
        then: Option<Next>,
        overwrite: bool,
    },
    Saved {
        work: Version,
        home: Home,
        then: Option<Next>,
    },
    Pick(Purpose),
    /// The system has no dialog to pick with.
    PickUnaided(Purpose),
    Picked(Purpose, Vec<PathBuf>),
    Read(Reading),
    Download(Box<Download>),
    /// Deletes a street map that is kept.
    RemoveMap(PathBuf),
    StopFiling(FileWork),
    Recover(PathBuf),
    DiscardCopy(PathBuf),
}

/// A dialog to open.
pub enum Prompt {
    Report {
        title: String,
        lines: Vec<String>,
    },
    /// With what follows once the question is answered.
    Unsaved(Next),
    Changed(Option<Next>),
    Recover(Vec<Orphan>),
    Tiles,
    File(FileQuestion),
    Import {
        reading: Reading,
        sources: Vec<Source>,
    },
    Export(Export),
    Streets(StreetsWish),
    Connect,
    Palette,
    Shifts,
    Codes(usize),
    Guide,
    Help,
    About,
}

/// What only the shell can do.
pub enum Effect {
    Ask(Prompt),
    AskTheSystem(FileQuestion),
    Aim(Target),
    FocusSearch,
    FocusField(Setting),
    Browse(PathBuf),
    ReloadTiles,
    PhotographMap(PathBuf),
    Quit,
}

impl Message {
    /// Sent in every frame, so it is no reason for another.
    pub fn is_hover(&self) -> bool {
        matches!(
            self,
            Self::Hover(_) | Self::HoverTour(_) | Self::HoverShift(_) | Self::Consider(_)
        )
    }

    pub fn report(title: &str, lines: Vec<String>) -> Self {
        Self::Ask(Prompt::Report { title: title.into(), lines })
    }

    pub fn saved_notice(path: &std::path::Path) -> Self {
        Self::Notice(format!("Saved {}", path.display()))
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
        if wanted {
            self.send(message);
        }
    }

    pub fn send_some(&mut self, message: Option<impl Into<Message>>) {
        if let Some(message) = message {
            self.send(message);
        }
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
