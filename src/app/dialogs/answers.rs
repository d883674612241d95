//! The row of buttons that ends each dialog.

use egui::{Key, Ui};

use crate::app::kit::widgets::{from_the_right, primary};

/// Of a dialog, after this frame.
#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    Open,
    Closed,
}

impl Status {
    pub fn after(answer: Option<usize>) -> Self {
        if answer.is_some() { Self::Closed } else { Self::Open }
    }
}

/// The first is the main answer, which Enter also gives, and which an obstacle disables. Gives the
/// number of the answer chosen.
pub fn answers(ui: &mut Ui, names: &[&str], obstacle: Option<&str>) -> Option<usize> {
    ui.add_space(4.0);
    let is_entered = ui.input(|input| input.key_pressed(Key::Enter))
        && ui.memory(|memory| memory.focused().is_none());
    let mut chosen = if is_entered && obstacle.is_none() { Some(0) } else { None };
    ui.horizontal(|ui| {
        from_the_right(ui, |ui| {
            ui.spacing_mut().button_padding = [14.0, 5.0].into();
            for (index, &name) in names.iter().enumerate() {
                let button = if index == 0 {
                    ui.add_enabled(obstacle.is_none(), primary(ui, name))
                        .on_disabled_hover_text(obstacle.unwrap_or_default())
                } else {
                    ui.button(name)
                };
                if button.clicked() {
                    chosen = Some(index);
                }
            }
        });
    });
    chosen
}
