//! Everything that opens over the window and waits for an answer.

mod connect;
mod export;
mod help;
mod import;
mod import_preview;
mod palette;
mod picker;
mod questions;

use std::path::PathBuf;
use std::time::SystemTime;

use egui::{Color32, Frame, Id, Key, Modal, Ui};

pub use self::connect::Connect;
pub use self::export::Export;
pub use self::import::Import;
pub use self::palette::Palette;
pub use self::picker::Picker;
use super::App;
use super::message::{Message, Next, Outbox};
use super::preferences::Preferences;
use super::state::State;
use super::widgets::{from_the_right, primary};

pub enum Dialog {
    Report(String, Vec<String>),
    /// With what follows once the question is answered.
    Unsaved(Option<Next>),
    Changed(Option<Next>),
    Recover((PathBuf, SystemTime)),
    Tiles(Preferences),
    Picker(Box<Picker>),
    Import(Box<Import>),
    Export(Export),
    Connect(Connect),
    Palette(Palette),
    Help,
    About,
}

/// Whether a dialog stays after this frame.
#[derive(Clone, Copy, PartialEq)]
enum Fate {
    Stays,
    Closes,
}

impl Dialog {
    pub fn report(title: &str, lines: Vec<String>) -> Self {
        Self::Report(title.into(), lines)
    }

    fn width(&self) -> f32 {
        match self {
            Self::Import(_) => 860.0,
            Self::Help => 720.0,
            Self::Picker(_) | Self::Report(..) | Self::About => 540.0,
            Self::Connect(_) => 280.0,
            _ => 420.0,
        }
    }

    fn contents(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) -> Fate {
        match self {
            Self::Report(title, lines) => questions::report(ui, title, lines),
            Self::Unsaved(next) => questions::unsaved(ui, state, next, out),
            Self::Changed(next) => questions::changed(ui, state, next, out),
            Self::Recover((copy, time)) => questions::recover(ui, copy, *time, out),
            Self::Tiles(preferences) => questions::tiles(ui, preferences, out),
            Self::Picker(picker) => picker.show(ui, out),
            Self::Import(import) => import.show(ui, state, out),
            Self::Export(export) => export.show(ui, state, out),
            Self::Connect(connect) => connect.show(ui, state, out),
            Self::Palette(palette) => palette.show(ui, state, out),
            Self::Help => help::keys(ui),
            Self::About => help::about(ui),
        }
    }
}

impl App {
    pub(super) fn show_dialog(&mut self, out: &mut Outbox) {
        let Some(dialog) = self.dialogs.last_mut() else { return };
        let (id, width) = (Id::unique(std::mem::discriminant(dialog)), dialog.width());
        let frame = Frame::popup(&self.ctx.global_style()).inner_margin(18).corner_radius(10);
        let mut modal = Modal::new(id).frame(frame).backdrop_color(Color32::from_black_alpha(70));
        match dialog {
            // It must not hide the roads that it proposes.
            Dialog::Connect(_) => {
                modal = modal
                    .backdrop_color(Color32::TRANSPARENT)
                    .area(Modal::default_area(id).anchor(egui::Align2::RIGHT_TOP, [-8.0, 44.0]))
            }
            Dialog::Palette(_) => {
                modal = modal
                    .area(Modal::default_area(id).anchor(egui::Align2::CENTER_TOP, [0.0, 80.0]))
            }
            _ => (),
        }
        let had_popup = egui::Popup::is_any_open(&self.ctx);
        let shown = modal.show(&self.ctx, |ui| {
            ui.set_width(width);
            ui.spacing_mut().item_spacing.y = 8.0;
            dialog.contents(ui, &self.state, out)
        });
        // A stray click beside a dialog must not lose what was entered in it.
        let is_light = matches!(dialog, Dialog::Palette(_) | Dialog::Help | Dialog::About);
        let is_dismissed = !had_popup && self.ctx.input(|input| input.key_pressed(Key::Escape))
            || is_light && shown.backdrop_response.clicked();
        if shown.inner == Fate::Closes || is_dismissed {
            self.dialogs.pop();
            out.send(Message::Propose(Vec::new()));
        }
    }
}

/// The row of answers, the first of them the main one, which Enter also gives. An obstacle disables
/// that one. Gives the number of the answer chosen.
fn answers(ui: &mut Ui, names: &[&str], obstacle: Option<&str>) -> Option<usize> {
    ui.add_space(4.0);
    let enter = ui.input(|input| input.key_pressed(Key::Enter))
        && ui.memory(|memory| memory.focused().is_none())
        && obstacle.is_none();
    let row = ui.horizontal(|ui| {
        from_the_right(ui, |ui| {
            ui.spacing_mut().button_padding = [14.0, 5.0].into();
            let button = |(index, name): (usize, &&str)| match index {
                0 => ui
                    .add_enabled(obstacle.is_none(), primary(ui, name))
                    .on_disabled_hover_text(obstacle.unwrap_or_default())
                    .clicked(),
                _ => ui.button(*name).clicked(),
            };
            names
                .iter()
                .enumerate()
                .map(button)
                .collect::<Vec<bool>>()
                .into_iter()
                .position(|clicked| clicked)
        })
    });
    row.inner.or(enter.then_some(0))
}

impl Fate {
    fn after(answer: Option<usize>) -> Self {
        if answer.is_some() { Self::Closes } else { Self::Stays }
    }
}
