//! The window. Panels read the state and send messages; `dispatch` alone changes the state.

mod commands;
mod dialogs;
mod dispatch;
mod document;
mod field;
mod filing;
mod jobs;
mod map;
mod message;
mod panels;
mod picture;
mod preferences;
mod recovery;
mod state;
#[cfg(test)]
mod tests;
mod theme;
mod tours;
mod widgets;
mod window;

use std::path::PathBuf;

use egui::{CentralPanel, Context, Event, Ui, ViewportCommand};

use self::dialogs::Dialog;
use self::filing::{Filing, Reading};
use self::map::Map;
use self::message::{Message, Next, Outbox};
use self::panels::Panels;
use self::picture::Picture;
use self::preferences::Preferences;
use self::recovery::Recovery;
use self::state::State;
pub use self::window::run;

/// What the window may use of the machine.
#[derive(Clone)]
struct Surroundings {
    offline: bool,
    system_dialogs: bool,
    recovery_folder: Option<PathBuf>,
    tile_folder: Option<PathBuf>,
}

struct App {
    ctx: Context,
    state: State,
    map: Map,
    panels: Panels,
    /// The last is on top.
    dialogs: Vec<Dialog>,
    filing: Filing,
    recovery: Recovery,
    picture: Option<Picture>,
    /// For the next frame.
    deferred: Outbox,
    title: String,
}

impl App {
    fn new(
        ctx: &Context,
        surroundings: Surroundings,
        preferences: Preferences,
        files: Vec<PathBuf>,
    ) -> Self {
        theme::install(ctx);
        ctx.set_theme(preferences.theme);
        let mut app = Self {
            ctx: ctx.clone(),
            recovery: Recovery::new(surroundings.recovery_folder.clone()),
            state: State::new(ctx, surroundings, preferences),
            map: Map::default(),
            panels: Panels::default(),
            dialogs: Vec::new(),
            filing: Filing::default(),
            picture: None,
            deferred: Outbox::default(),
            title: String::new(),
        };
        app.open_at_start(files);
        app
    }

    /// All that has to go on while the window is hidden.
    fn logic(&mut self) {
        let mut out = Outbox::default();
        self.state.poll_jobs(&mut out);
        self.filing.poll(&mut out);
        self.recovery.keep_up(&self.ctx, &self.state.document, &mut out);
        out.into_iter().for_each(|message| self.dispatch(message));
        if self.ctx.input(|input| input.viewport().close_requested()) && !self.filing.is_quitting {
            self.ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            self.dispatch(Message::Leave(Next::Quit));
        }
        let title = format!("{} – Tourwright", self.state.document.title());
        if title != self.title {
            self.ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    fn ui(&mut self, ui: &mut Ui) {
        let (mut out, due) = (Outbox::default(), std::mem::take(&mut self.deferred));
        if self.dialogs.is_empty() {
            commands::take_shortcuts(ui.ctx(), &mut out, &mut self.deferred);
            take_dropped_and_pasted(ui.ctx(), &mut out);
        }
        self.state.refresh();
        let is_posing = self.picture.is_some();
        // For its picture, the map gets the whole window.
        if !self.picture.as_ref().is_some_and(Picture::is_of_the_map) {
            self.panels.show(ui, &self.state, &self.filing, &mut out);
        }
        CentralPanel::no_frame().show(ui, |ui| self.map.show(ui, &self.state, is_posing, &mut out));
        self.show_dialog(&mut out);
        self.pose_for_picture(&mut out);

        let hovered = self.state.view.take_hover();
        let mut changes = false;
        for message in out.into_iter().chain(due) {
            changes |= !message.is_hover();
            self.dispatch(message);
        }
        if !ui.input(|input| input.pointer.any_down()) {
            self.state.document.end_gesture();
        }
        self.state.replan_if_live();
        if changes
            || hovered != (self.state.view.hover, self.state.view.hovered_tour)
            || !self.deferred.is_empty()
        {
            self.ctx.request_repaint();
        }
    }
}

fn take_dropped_and_pasted(ctx: &Context, out: &mut Outbox) {
    let is_typing = ctx.text_edit_focused();
    ctx.input(|input| {
        let dropped: Vec<PathBuf> =
            input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect();
        if !dropped.is_empty() {
            out.send(Message::Read(Reading::files(dropped, true)));
        }
        for event in input.events.iter().filter(|_| !is_typing) {
            if let Event::Paste(text) = event {
                out.send(Message::Read(Reading {
                    pasted: Some(text.clone()),
                    ..Reading::files(Vec::new(), true)
                }));
            }
        }
    });
}
