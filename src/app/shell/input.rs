//! Input that is for the window as a whole: shortcuts, dropped files and pasted rows.

use std::path::PathBuf;

use egui::{Context, Event, Id, Popup};

use crate::app::kit::commands::{Binding, bindings};
use crate::app::state::command::Command;
use crate::app::state::files::requests::Reading;
use crate::app::state::message::{Message, Outbox};

/// While text is being typed, its own keys are left to it. Any other shortcut first ends the typing,
/// and waits a frame for the text to be entered.
pub fn take_shortcuts(ctx: &Context, now: &mut Outbox, next_frame: &mut Outbox) {
    let is_typing = ctx.text_edit_focused();
    // egui takes the focus away on Esc before we see the key, so that key goes by the last frame.
    let was_typing = ctx.data_mut(|data| {
        std::mem::replace(data.get_temp_mut_or(Id::unique("was typing"), false), is_typing)
    });
    for Binding { command, shortcut } in bindings() {
        let is_bare = shortcut.modifiers.is_none() && command != Command::Help;
        let edits_text = matches!(command, Command::Undo | Command::Redo | Command::SelectAll);
        let is_for_text =
            is_typing && (is_bare || edits_text) || was_typing && command == Command::Escape;
        let is_for_menu = is_bare && Popup::is_any_open(ctx);
        if is_for_text || is_for_menu || !ctx.input_mut(|input| input.consume_shortcut(&shortcut)) {
            continue;
        }
        ctx.memory_mut(|memory| memory.stop_text_input());
        if is_typing {
            next_frame.send(command);
        } else {
            now.send(command);
        }
    }
}

pub fn take_dropped_and_pasted(ctx: &Context, out: &mut Outbox) {
    let is_typing = ctx.text_edit_focused();
    ctx.input(|input| {
        let dropped: Vec<PathBuf> =
            input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect();
        if !dropped.is_empty() {
            out.send(Message::Read(Reading::adding(dropped)));
        }
        for event in &input.events {
            if let Event::Paste(text) = event
                && !is_typing
            {
                let pasted = Some(text.clone());
                out.send(Message::Read(Reading { pasted, ..Reading::adding(Vec::new()) }));
            }
        }
    });
}
