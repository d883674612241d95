//! The small dialogs: a few lines and their answers.

use egui::{Label, ScrollArea, TextEdit, Ui};

use super::answers::{Status, answers};
use crate::app::kit::widgets::{note, row, sentence};
use crate::app::state::State;
use crate::app::state::files::recovery::Orphan;
use crate::app::state::files::requests::{Next, Purpose};
use crate::app::state::message::{Message, Outbox};
use crate::app::state::preferences::{Background, Preferences, url_fault};
use crate::model::units;

/// A list of thousands of names is for the clipboard, not for the screen.
const MAX_LETTERS: usize = 3000;

pub fn report(ui: &mut Ui, title: &str, lines: &[String]) -> Status {
    ui.heading(title);
    ScrollArea::vertical().max_height(360.0).min_scrolled_height(360.0).show(ui, |ui| {
        for line in lines {
            let cut = line.floor_char_boundary(MAX_LETTERS);
            let text = if cut < line.len() {
                format!("{}… Copy gives the whole list", &line[..cut])
            } else {
                line.clone()
            };
            ui.add(Label::new(sentence(&text)).selectable(true));
        }
    });
    match answers(ui, &["OK", "Copy"], None) {
        Some(1) => {
            ui.copy_text(lines.join("\n"));
            Status::Open
        }
        answer => Status::after(answer),
    }
}

pub fn unsaved(ui: &mut Ui, state: &State, next: &mut Option<Next>, out: &mut Outbox) -> Status {
    ui.heading("Save your changes?");
    ui.label(format!("{} has changes that would be lost.", state.document.name()));
    let answer = answers(ui, &["Save changes", "Don't save", "Cancel"], None);
    match answer {
        Some(0) => out.send(Message::Save { then: next.take(), overwrite: false }),
        Some(1) => out.send_some(next.take().map(Message::Proceed)),
        _ => (),
    }
    Status::after(answer)
}

pub fn changed(ui: &mut Ui, state: &State, next: &mut Option<Next>, out: &mut Outbox) -> Status {
    ui.heading("The file has changed");
    ui.label(format!("Something else has written {} since you opened or saved it. Overwriting it loses those changes.", state.document.name()));
    let answer = answers(ui, &["Save a copy…", "Overwrite", "Cancel"], None);
    match answer {
        Some(0) => out.send(Message::Pick(Purpose::Save(next.take()))),
        Some(1) => out.send(Message::Save { then: next.take(), overwrite: true }),
        _ => (),
    }
    Status::after(answer)
}

pub fn recover(ui: &mut Ui, orphans: &mut Vec<Orphan>, out: &mut Outbox) -> Status {
    let Some(Orphan { copy, written }) = orphans.last() else { return Status::Closed };
    ui.heading("Recover unsaved work?");
    let minutes = written.elapsed().unwrap_or_default().as_secs_f64() / 60.0;
    let age = units::duration(minutes.ceil().max(1.0));
    ui.label(format!("Tourwright ended without saving, {age} ago. A copy of that work was kept."));
    match answers(ui, &["Recover", "Later", "Discard"], None) {
        None => return Status::Open,
        Some(0) => {
            out.send(Message::Recover(copy.clone()));
            return Status::Closed;
        }
        Some(2) => out.send(Message::DiscardCopy(copy.clone())),
        Some(_) => (),
    }
    orphans.pop();
    if orphans.is_empty() { Status::Closed } else { Status::Open }
}

pub fn tiles(ui: &mut Ui, preferences: &mut Preferences, out: &mut Outbox) -> Status {
    ui.heading("Your own tiles");
    let fields = [
        ("Address", &mut preferences.tile_url, "https://tiles.example.org/{z}/{x}/{y}.png"),
        ("Credit", &mut preferences.tile_credit, "What its owner asks you to show"),
    ];
    for (label, text, hint) in fields {
        row(ui, label, |ui| {
            ui.add(TextEdit::singleline(text).hint_text(hint).desired_width(f32::INFINITY))
        });
    }
    let fault = url_fault(preferences.tile_url.trim());
    note(
        ui,
        format!(
            "{}.",
            fault.unwrap_or("Only the tiles in sight are fetched, and they are kept in a cache")
        ),
    );
    let answer = answers(ui, &["Use these tiles", "Cancel"], fault);
    let chosen = Preferences {
        background: Background::OwnTiles,
        tile_url: preferences.tile_url.trim().into(),
        ..preferences.clone()
    };
    out.send_if(answer == Some(0), Message::Prefer(chosen));
    Status::after(answer)
}
