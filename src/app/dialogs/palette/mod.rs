//! Any command, by typing part of its name.

mod words;

use egui::{Key, Modifiers, TextEdit, Ui};

use super::answers::Status;

use crate::app::kit::widgets::note;
use crate::app::state::State;

use crate::app::state::message::Outbox;

const SHOWN: usize = 10;

#[derive(Default)]
pub struct Palette {
    query: String,
    cursor: usize,
}

impl Palette {
    pub(super) fn show(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) -> Status {
        let [up, down, enter] = [Key::ArrowUp, Key::ArrowDown, Key::Enter]
            .map(|key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key)));
        let edit = TextEdit::singleline(&mut self.query)
            .hint_text("Type a command")
            .desired_width(f32::INFINITY)
            .margin(6);
        let response = ui.add(edit).accessible_name("Command");
        response.request_focus();
        let commands = words::matching(&self.query);
        let moved = (self.cursor + usize::from(down)).saturating_sub(usize::from(up));
        self.cursor =
            if response.changed() { 0 } else { moved.min(commands.len().saturating_sub(1)) };
        let mut is_done = enter && !commands.is_empty();
        out.send_some(commands.get(self.cursor).copied().filter(|_| enter));
        ui.spacing_mut().item_spacing.y = 1.0;
        for (index, command) in
            commands.iter().enumerate().skip(self.cursor.saturating_sub(SHOWN - 1)).take(SHOWN)
        {
            let button = command
                .listed(ui, state)
                .selected(index == self.cursor)
                .frame_when_inactive(index == self.cursor);
            is_done |= command
                .offer(ui, button.min_size([ui.available_width(), 26.0].into()), state, out)
                .clicked();
        }
        if commands.is_empty() {
            note(ui, "No command has those words.");
        }
        if is_done { Status::Closed } else { Status::Open }
    }
}
