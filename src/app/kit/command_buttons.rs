//! The ways in which a command appears. Each says why it is disabled, and gives its shortcut.

use egui::{Button, Response, Ui};
use lucide_icons::Icon;

use super::widgets::{bare_icon, tight, with_icon};
use crate::app::state::State;
use crate::app::state::command::Command;
use crate::app::state::message::Outbox;

impl Command {
    pub fn icon_button(self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        let is_on = self.is_on(state);
        tight(ui, |ui| {
            self.show(
                ui,
                bare_icon(self.entry().icon).selected(is_on).frame_when_inactive(is_on),
                state,
                out,
            )
        });
    }

    pub fn button(self, ui: &mut Ui, text: &str, state: &State, out: &mut Outbox) {
        self.show(
            ui,
            Button::new(with_icon(self.entry().icon, text)).selected(self.is_on(state)),
            state,
            out,
        );
    }

    pub fn show(self, ui: &mut Ui, button: Button, state: &State, out: &mut Outbox) {
        let hint = format!("{}    {}", self.name(state), self.keys(ui.ctx()));
        self.offer(ui, button, state, out).on_hover_text(hint.trim_end());
    }

    pub fn menu_item(self, ui: &mut Ui, state: &State, out: &mut Outbox) -> Response {
        self.offer(ui, self.listed(ui, state), state, out)
    }

    pub fn listed(self, ui: &Ui, state: &State) -> Button<'static> {
        let tail = if self.is_on(state) {
            with_icon(Icon::Check, &self.keys(ui.ctx()))
        } else {
            self.keys(ui.ctx())
        };
        Button::new(with_icon(self.entry().icon, &self.name(state))).shortcut_text(tail.trim_end())
    }

    pub fn keys(self, ctx: &egui::Context) -> String {
        let keys = self
            .entry()
            .shortcut
            .map(|shortcut| ctx.format_shortcut(&shortcut))
            .unwrap_or_default();
        [("Period", "."), ("Plus", "+"), ("Minus", "−"), ("Escape", "Esc")]
            .iter()
            .fold(keys, |keys, (word, sign)| keys.replace(word, sign))
    }

    pub fn offer(self, ui: &mut Ui, button: Button, state: &State, out: &mut Outbox) -> Response {
        let obstacle = self.obstacle(state);
        let response = ui.add_enabled(obstacle.is_none(), button).accessible_name(self.name(state));
        out.send_if(response.clicked(), self);
        response.on_disabled_hover_text(obstacle.unwrap_or_default())
    }
}
