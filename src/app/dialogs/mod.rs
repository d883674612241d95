//! Everything that opens over the window and waits for an answer.

mod answers;
mod codes;
mod connect;
mod export;
mod guide;
mod help;
mod import;

mod palette;
mod picker;
mod questions;
mod shifts;
mod streets;

use egui::{Align2, Color32, Context, Frame, Id, Key, Modal, Order, Popup, Ui};

use self::answers::Status;
use self::codes::Codes;
use self::connect::Connect;
use self::guide::Guide;
use self::import::Import;
use self::palette::Palette;
use self::picker::Picker;
use self::streets::Streets;
use crate::app::state::State;
use crate::app::state::files::recovery::Orphan;
use crate::app::state::files::requests::{Export, Next};
use crate::app::state::message::{Message, Outbox, Prompt};
use crate::app::state::preferences::Preferences;
use crate::model::{Point, ShiftRow};

/// The last is on top.
#[derive(Default)]
pub struct Dialogs(Vec<Dialog>);

enum Dialog {
    Report {
        title: String,
        lines: Vec<String>,
    },
    /// With what follows, until the question is answered.
    Unsaved(Option<Next>),
    Changed(Option<Next>),
    /// The newest is last, and is asked about first.
    Recover(Vec<Orphan>),
    Tiles(Preferences),
    Picker(Box<Picker>),
    Import(Box<Import>),
    Export(Export),
    Streets(Box<Streets>),
    Connect(Connect),
    Palette(Palette),
    Shifts(Vec<ShiftRow>),
    Codes(Codes),
    Guide(Guide),
    Help,
    About,
}

impl Dialogs {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The kind of the one on top, by its number below [`Self::KINDS`].
    #[cfg(test)]
    pub fn kind_on_top(&self) -> Option<usize> {
        Some(match self.0.last()? {
            Dialog::Report { .. } => 0,
            Dialog::Unsaved(_) => 1,
            Dialog::Changed(_) => 2,
            Dialog::Recover(_) => 3,
            Dialog::Tiles(_) => 4,
            Dialog::Picker(_) => 5,
            Dialog::Import(_) => 6,
            Dialog::Export(_) => 7,
            Dialog::Streets(_) => 8,
            Dialog::Connect(_) => 9,
            Dialog::Palette(_) => 10,
            Dialog::Shifts(_) => 11,
            Dialog::Codes(_) => 12,
            Dialog::Guide(_) => 13,
            Dialog::Help => 14,
            Dialog::About => 15,
        })
    }

    #[cfg(test)]
    pub const KINDS: usize = 16;

    #[cfg(test)]
    pub fn close_pickers(&mut self) {
        self.0.retain(|dialog| !matches!(dialog, Dialog::Picker(_)));
    }

    /// `view` is the corners of what the map shows.
    pub fn open(&mut self, prompt: Prompt, state: &State, view: Vec<Point>) {
        let dialog = match prompt {
            Prompt::Report { title, lines } => Dialog::Report { title, lines },
            Prompt::Unsaved(next) => {
                self.0.retain(|dialog| !matches!(dialog, Dialog::Unsaved(_)));
                Dialog::Unsaved(Some(next))
            }
            Prompt::Changed(next) => Dialog::Changed(next),
            Prompt::Recover(orphans) => Dialog::Recover(orphans),
            Prompt::Tiles => Dialog::Tiles(state.preferences.clone()),
            Prompt::File(question) => Dialog::Picker(Box::new(Picker::new(question))),
            Prompt::Import { reading, sources } => {
                self.0.retain(|dialog| !matches!(dialog, Dialog::Streets(_)));
                let earlier = match self.0.pop_if(|dialog| matches!(dialog, Dialog::Import(_))) {
                    Some(Dialog::Import(earlier)) => Some(earlier),
                    _ => None,
                };
                Dialog::Import(Box::new(Import::new(state, reading, sources, earlier.as_deref())))
            }
            Prompt::Export(export) => Dialog::Export(export),
            Prompt::Streets(wish) => Dialog::Streets(Box::new(Streets::new(state, wish, view))),
            Prompt::Connect => Dialog::Connect(Connect::default()),
            Prompt::Palette => Dialog::Palette(Palette::default()),
            Prompt::Shifts => Dialog::Shifts(state.project().shift_rows()),
            Prompt::Codes(tour) => Dialog::Codes(Codes::new(tour)),
            Prompt::Guide => Dialog::Guide(Guide::new()),
            Prompt::Help => Dialog::Help,
            Prompt::About => Dialog::About,
        };
        self.0.push(dialog);
    }

    pub fn show(&mut self, ctx: &Context, state: &State, out: &mut Outbox) {
        let Some(dialog) = self.0.last_mut() else { return };
        let had_popup = Popup::is_any_open(ctx);
        let shown = dialog.modal(ctx).show(ctx, |ui| {
            ui.set_width(dialog.width());
            ui.spacing_mut().item_spacing.y = 8.0;
            dialog.contents(ui, state, out)
        });
        // A stray click beside a dialog must not lose what was entered in it.
        let is_light = matches!(
            dialog,
            Dialog::Palette(_) | Dialog::Codes(_) | Dialog::Guide(_) | Dialog::Help | Dialog::About
        );
        let is_dismissed = !had_popup && ctx.input(|input| input.key_pressed(Key::Escape))
            || is_light && shown.backdrop_response.clicked();
        if shown.inner == Status::Closed || is_dismissed {
            self.0.pop();
            out.send(Message::Propose(Vec::new()));
        }
    }
}

impl Dialog {
    fn modal(&self, ctx: &Context) -> Modal {
        let id = Id::unique(std::mem::discriminant(self));
        // Drop-downs are in the foreground. Sharing that with them, a dialog could cover them.
        let mut area = Modal::default_area(id).order(Order::Middle);
        let mut backdrop = Color32::from_black_alpha(70);
        match self {
            // It must not hide the roads that it proposes.
            Self::Connect(_) => {
                area = area.anchor(Align2::RIGHT_TOP, [-8.0, 44.0]);
                backdrop = Color32::TRANSPARENT;
            }
            // These grow while they are open. In the middle, all their buttons would move.
            Self::Palette(_) | Self::Streets(_) => {
                area = area.anchor(Align2::CENTER_TOP, [0.0, 80.0])
            }
            _ => (),
        }
        let frame = Frame::popup(&ctx.global_style()).inner_margin(18).corner_radius(10);
        Modal::new(id).area(area).frame(frame).backdrop_color(backdrop)
    }

    fn width(&self) -> f32 {
        match self {
            Self::Import(import) => import.width(),
            Self::Shifts(_) => 900.0,
            Self::Help => 920.0,
            Self::Guide(_) => 620.0,
            Self::Picker(_)
            | Self::Streets(_)
            | Self::Export(_)
            | Self::Report { .. }
            | Self::About => 540.0,
            Self::Connect(_) => 280.0,
            _ => 420.0,
        }
    }

    fn contents(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) -> Status {
        match self {
            Self::Report { title, lines } => questions::report(ui, title, lines),
            Self::Unsaved(next) => questions::unsaved(ui, state, next, out),
            Self::Changed(next) => questions::changed(ui, state, next, out),
            Self::Recover(orphans) => questions::recover(ui, orphans, out),
            Self::Tiles(preferences) => questions::tiles(ui, preferences, out),
            Self::Picker(picker) => picker.show(ui, state, out),
            Self::Import(import) => import.show(ui, state, out),
            Self::Export(export) => export::show(export, ui, state, out),
            Self::Streets(streets) => streets.show(ui, state, out),
            Self::Connect(connect) => connect.show(ui, state, out),
            Self::Palette(palette) => palette.show(ui, state, out),
            Self::Shifts(rows) => shifts::show(ui, state, rows, out),
            Self::Codes(codes) => codes.show(ui, state, out),
            Self::Guide(guide) => guide.show(ui),
            Self::Help => help::keys(ui),
            Self::About => help::about(ui),
        }
    }
}
