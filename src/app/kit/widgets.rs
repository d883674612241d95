//! The few controls that all panels share.

use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align, Button, Color32, FontId, Frame, Layout, Rect, Response, RichText, Slider,
    SliderClamping, Ui, vec2,
};
use lucide_icons::Icon;

use super::theme::{bold, colours};
use crate::signal::Stage;

const LABEL_WIDTH: f32 = 77.0;

pub fn with_icon(icon: Icon, text: &str) -> String {
    format!("{}  {text}", icon.unicode())
}

/// Messages are written to follow "error:", and here stand alone.
pub fn sentence(message: &str) -> String {
    let first_word = message.split([' ', ':', ',']).next().unwrap_or_default();
    let starts_with_a_file = first_word.contains(['.', '/', '\\']);
    let mut letters = message.chars();
    let mut text = match letters.next() {
        Some(first) if !starts_with_a_file => first.to_uppercase().chain(letters).collect(),
        _ => message.to_owned(),
    };
    if !text.ends_with('.') {
        text.push('.');
    }
    text
}

pub fn title(ui: &mut Ui, text: &str) -> Response {
    ui.label(RichText::new(text).font(bold(13.0)))
}

pub fn note(ui: &mut Ui, text: impl Into<String>) {
    ui.add(egui::Label::new(RichText::new(text).size(12.0).weak()).wrap());
}

/// Paints one line from the left of `room`, and ends it with "…" where it is too long.
pub fn fitted(ui: &Ui, room: Rect, text: &str, font: FontId, colour: Color32) {
    let mut job = LayoutJob::simple_singleline(text.replace('\n', " "), font, colour);
    job.wrap = TextWrapping::truncate_at_width(room.width().max(0.0));
    let galley = ui.painter().layout_job(job);
    ui.painter().galley(room.left_center() - vec2(0.0, galley.size().y / 2.0), galley, colour);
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
        ui.allocate_ui_with_layout(
            vec2(LABEL_WIDTH, 24.0),
            Layout::left_to_right(Align::Center),
            |ui| {
                ui.set_min_width(LABEL_WIDTH);
                ui.set_max_width(LABEL_WIDTH);
                ui.add(egui::Label::new(RichText::new(label).weak()).truncate());
            },
        );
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

pub(super) fn bare_icon(icon: Icon) -> Button<'static> {
    Button::new(RichText::new(icon.unicode()).size(15.0)).frame_when_inactive(false)
}

pub(super) fn tight<T>(ui: &mut Ui, add: impl FnOnce(&mut Ui) -> T) -> T {
    let usual = std::mem::replace(&mut ui.spacing_mut().button_padding.x, 5.0);
    let added = add(ui);
    ui.spacing_mut().button_padding.x = usual;
    added
}

/// A slider across the whole width. Says whether the value changed.
pub fn wide_slider(ui: &mut Ui, name: &str, value: &mut f64, most: f64, step: f64) -> bool {
    let before = *value;
    ui.spacing_mut().slider_width = ui.available_width() - 2.0;
    ui.visuals_mut().selection.bg_fill = colours(ui).accent;
    let slider = Slider::new(value, 0.0..=most)
        .show_value(false)
        .step_by(step)
        .smart_aim(false)
        .clamping(SliderClamping::Edits);
    let response = ui.name_inputs(name, |ui| ui.add(slider));
    ui.visuals_mut().selection.bg_fill = colours(ui).accent_wash;
    // egui's slider only senses drags, and a press that ends within its frame is none.
    let tap = ui.input(|input| {
        let pointer = &input.pointer;
        if pointer.primary_pressed() && pointer.primary_released() {
            pointer.interact_pos()
        } else {
            None
        }
    });
    if let Some(tap) = tap
        && response.contains_pointer()
    {
        let handle_radius = response.rect.height() / 2.5;
        let share =
            egui::remap_clamp(tap.x, response.rect.x_range().shrink(handle_radius), 0.0..=1.0);
        *value = (f64::from(share) * most / step).round() * step;
    }
    *value != before
}

/// Work does not wake the window for each step, so the bar asks for its own frames.
pub fn progress(ui: &mut Ui, done: f64, width: f32) {
    let bar = egui::ProgressBar::new(done as f32).fill(colours(ui).accent);
    ui.add(bar.desired_width(width).desired_height(6.0));
    ui.request_repaint_after_secs(0.2);
}

/// With a spinner until the work has said what it is at.
pub fn stage_of_work(ui: &mut Ui, stage: Option<Stage>, until_then: &str) {
    let Some(Stage { words, done }) = stage else {
        ui.horizontal(|ui| {
            ui.spinner();
            ui.label(until_then);
        });
        return;
    };
    ui.label(format!("{words}: {:.0}%", done * 100.0));
    progress(ui, done, ui.available_width());
}
