//! The few controls that all panels share.

use egui::{Align, Button, Color32, Frame, Layout, Response, RichText, Ui, vec2};
use lucide_icons::Icon;

use super::commands::Command;
use super::message::Outbox;
use super::state::State;
use super::theme::{bold, colours};

pub fn with_icon(icon: Icon, text: &str) -> String {
    format!("{}  {text}", icon.unicode())
}

/// Messages are written to follow "error:", and here stand alone, without the flags that they name.
pub fn sentence(message: &str) -> String {
    let mut pieces = message.split(" (--");
    let start = pieces.next().unwrap_or_default();
    let text: String = [start]
        .into_iter()
        .chain(pieces.map(|piece| piece.split_once(')').map_or(piece, |(_, rest)| rest)))
        .collect();
    let starts_with_a_file =
        text.split([' ', ':', ',']).next().is_some_and(|word| word.contains(['.', '/', '\\']));
    let mut letters = text.chars();
    let first = letters.next().map(|first| {
        if starts_with_a_file { first.to_string() } else { first.to_uppercase().collect() }
    });
    format!(
        "{}{}{}",
        first.unwrap_or_default(),
        letters.as_str(),
        if text.ends_with('.') { "" } else { "." }
    )
}

pub fn title(ui: &mut Ui, text: &str) -> Response {
    ui.label(RichText::new(text).font(bold(13.0)))
}

pub fn note(ui: &mut Ui, text: impl Into<String>) {
    ui.add(egui::Label::new(RichText::new(text).size(12.0).weak()).wrap());
}

pub fn primary(ui: &Ui, text: &str) -> Button<'static> {
    let colours = colours(ui);
    Button::new(RichText::new(text).font(bold(13.0)).color(colours.on_accent))
        .fill(colours.accent)
        .stroke((1.0, colours.accent))
}

/// A tinted box for something that needs attention.
pub fn banner<T>(ui: &mut Ui, colour: Color32, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let frame = Frame::new().fill(colour.gamma_multiply(0.12)).corner_radius(6).inner_margin(8);
    let shown = frame.show(ui, |ui| {
        ui.take_available_width();
        contents(ui)
    });
    shown.inner
}

/// Says whether the choice changed.
pub fn tabs<T: PartialEq + Copy>(ui: &mut Ui, current: &mut T, choices: &[(T, &str)]) -> bool {
    let before = *current;
    ui.scope(|ui| {
        (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (2.0, 6.0);
        for &(choice, name) in choices {
            if ui.add(Button::selectable(before == choice, name)).clicked() {
                *current = choice;
            }
        }
    });
    before != *current
}

/// A form's row: the label, and what it labels in line with the other rows'.
pub fn row<T>(ui: &mut Ui, label: &str, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let shown = ui.horizontal(|ui| {
        ui.allocate_ui_with_layout(vec2(72.0, 24.0), Layout::left_to_right(Align::Center), |ui| {
            ui.set_min_width(72.0);
            ui.weak(label);
        });
        ui.name_inputs(label, contents)
    });
    shown.inner
}

pub fn from_the_right<T>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> T) -> T {
    ui.with_layout(Layout::right_to_left(Align::Center), contents).inner
}

pub fn icon_button(ui: &mut Ui, icon: Icon, name: &str) -> Response {
    tight(ui, |ui| ui.add(bare_icon(icon))).accessible_name(name).on_hover_text(name)
}

fn bare_icon(icon: Icon) -> Button<'static> {
    Button::new(RichText::new(icon.unicode()).size(15.0)).frame_when_inactive(false)
}

fn tight<T>(ui: &mut Ui, add: impl FnOnce(&mut Ui) -> T) -> T {
    let usual = std::mem::replace(&mut ui.spacing_mut().button_padding.x, 5.0);
    let added = add(ui);
    ui.spacing_mut().button_padding.x = usual;
    added
}

/// The ways in which a command appears. Each says why it is disabled, and gives its shortcut.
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
