//! One frame: panels, map and dialogs read the state, and their messages then change it.

use std::path::{Path, PathBuf};

use egui::{CentralPanel, Context, OpenUrl, ThemePreference, Ui, ViewportCommand};

use super::picture::Picture;
use super::{input, system_dialog};
use crate::app::dialogs::Dialogs;
use crate::app::kit::{field, theme};
use crate::app::map::Map;
use crate::app::panels::Panels;
use crate::app::state::files::FileWork;
use crate::app::state::files::requests::Next;
use crate::app::state::message::{Effect, Message, Outbox};
use crate::app::state::preferences::{Preferences, Surroundings, Theme};
use crate::app::state::task::Workers;
use crate::app::state::{State, update};

pub struct App {
    pub state: State,
    pub map: Map,
    pub dialogs: Dialogs,
    /// For the next frame.
    pub deferred: Outbox,
    /// What each of the system's dialogs starts from.
    pub(super) file_dialog: rfd::FileDialog,
    ctx: Context,
    panels: Panels,
    picture: Option<Picture>,
    title: String,
}

impl App {
    pub fn new(
        ctx: &Context,
        surroundings: Surroundings,
        preferences: Preferences,
        files: Vec<PathBuf>,
    ) -> Self {
        theme::install(ctx);
        let waking = ctx.clone();
        let workers = Workers::new(move || waking.request_repaint());
        let mut app = Self {
            state: State::new(workers, surroundings, preferences),
            map: Map::default(),
            dialogs: Dialogs::default(),
            deferred: Outbox::default(),
            file_dialog: rfd::FileDialog::new(),
            ctx: ctx.clone(),
            panels: Panels::default(),
            picture: None,
            title: String::new(),
        };
        update::open_at_start(&mut app.state, files);
        app.carry_out_effects();
        app
    }

    /// All that has to go on while the window is hidden.
    pub fn logic(&mut self) {
        if let Some(wait) = update::keep_up(&mut self.state) {
            self.ctx.request_repaint_after(wait);
        }
        self.carry_out_effects();
        if self.ctx.input(|input| input.viewport().close_requested()) && !self.state.is_quitting {
            self.ctx.send_viewport_cmd(ViewportCommand::CancelClose);
            self.dispatch(Message::Leave(Next::Quit));
        }
        let title = format!("{} – Tourwright", self.state.document.title());
        if title != self.title {
            self.ctx.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.title = title;
        }
    }

    pub fn ui(&mut self, ui: &mut Ui) {
        let due = std::mem::take(&mut self.deferred);
        let mut out = Outbox::default();
        if self.dialogs.is_empty() {
            input::take_shortcuts(ui.ctx(), &mut out, &mut self.deferred);
            input::take_dropped_and_pasted(ui.ctx(), &mut out);
        }
        self.state.refresh();
        self.draw(ui, &mut out);

        let hover_before = std::mem::take(&mut self.state.view.hover);
        let mut has_changed = false;
        for message in out.into_iter().chain(due) {
            has_changed |= !message.is_hover();
            self.dispatch(message);
        }
        if !ui.input(|input| input.pointer.any_down()) {
            self.state.document.end_gesture();
        }
        update::follow_changes(&mut self.state);
        if has_changed || hover_before != self.state.view.hover || !self.deferred.is_empty() {
            self.ctx.request_repaint();
        }
    }

    pub fn dispatch(&mut self, message: Message) {
        update::dispatch(&mut self.state, message);
        self.carry_out_effects();
    }

    fn draw(&mut self, ui: &mut Ui, out: &mut Outbox) {
        // For its picture, the map gets the whole window.
        let is_posing = self.picture.is_some();
        if !is_posing {
            self.panels.show(ui, &self.state, out);
        }
        CentralPanel::no_frame().show(ui, |ui| self.map.show(ui, &self.state, is_posing, out));
        self.dialogs.show(&self.ctx, &self.state, out);
        field::show_refusal(&self.ctx);
        if let Some(picture) = self.picture.take() {
            self.picture = picture.pose(&self.ctx, self.map.rect(), &mut self.state, out);
        }
    }

    fn carry_out_effects(&mut self) {
        for effect in std::mem::take(&mut self.state.effects) {
            match effect {
                Effect::Ask(prompt) => self.dialogs.open(prompt, &self.state, self.map.corners()),
                Effect::AskTheSystem(question) => {
                    let dialog = self.file_dialog.clone();
                    let ask = move |_: &_| Ok(system_dialog::ask(dialog, question));
                    self.state.files.start(&self.state.workers, FileWork::Asking, ask);
                }
                Effect::Aim(target) => self.map.aim(target),
                Effect::FocusSearch => self.panels.focus_search(),
                Effect::FocusField(setting) => field::ask_for(&self.ctx, setting),
                Effect::Browse(path) => self.ctx.open_url(OpenUrl::new_tab(file_url(&path))),
                Effect::ReloadTiles => self.map.reload_tiles(),
                Effect::PhotographMap(path) => self.picture = Some(Picture::new(path)),
                Effect::Quit => self.ctx.send_viewport_cmd(ViewportCommand::Close),
            }
        }
        self.ctx.set_theme(match self.state.preferences.theme {
            Theme::Dark => ThemePreference::Dark,
            Theme::Light => ThemePreference::Light,
            Theme::System => ThemePreference::System,
        });
    }
}

fn file_url(path: &Path) -> String {
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let mut url = "file:///".to_owned();
    for byte in path.trim_start_matches('/').bytes() {
        if byte.is_ascii_alphanumeric() || b"/:.-_".contains(&byte) {
            url.push(byte.into());
        } else {
            url += &format!("%{byte:02X}");
        }
    }
    url
}
