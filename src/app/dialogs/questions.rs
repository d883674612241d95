//! The small dialogs: a few lines and their answers.

use std::path::Path;
use std::time::SystemTime;

use egui::{Label, ScrollArea, TextEdit, Ui};

use super::{Fate, answers};
use crate::app::filing::Purpose;
use crate::app::map::tiles::url_fault;
use crate::app::message::{Message, Next, Outbox};
use crate::app::preferences::{Background, Preferences};
use crate::app::recovery;
use crate::app::state::State;
use crate::app::widgets::{note, row, sentence};
use crate::model::units;

/// A list of thousands of names is for the clipboard, not for the screen.
const MAX_LETTERS: usize = 3000;

pub fn report(ui: &mut Ui, title: &str, lines: &[String]) -> Fate {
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
            Fate::Stays
        }
        answer => Fate::after(answer),
    }
}

pub fn unsaved(ui: &mut Ui, state: &State, next: &mut Option<Next>, out: &mut Outbox) -> Fate {
    ui.heading("Save your changes?");
    ui.label(format!("{} has changes that would be lost.", state.document.name()));
    let answer = answers(ui, &["Save changes", "Don't save", "Cancel"], None);
    match answer {
        Some(0) => out.send(Message::Save { then: next.take(), overwrite: false }),
        Some(1) => out.send_some(next.take().map(Message::Proceed)),
        _ => (),
    }
    Fate::after(answer)
}

pub fn changed(ui: &mut Ui, state: &State, next: &mut Option<Next>, out: &mut Outbox) -> Fate {
    ui.heading("The file has changed");
    ui.label(format!("Something else has written {} since you opened or saved it. Overwriting it loses those changes.", state.document.name()));
    let answer = answers(ui, &["Save a copy…", "Overwrite", "Cancel"], None);
    match answer {
        Some(0) => out.send(Message::Pick(Purpose::Save(next.take()))),
        Some(1) => out.send(Message::Save { then: next.take(), overwrite: true }),
        _ => (),
    }
    Fate::after(answer)
}

pub fn recover(ui: &mut Ui, copy: &Path, time: SystemTime, out: &mut Outbox) -> Fate {
    ui.heading("Recover unsaved work?");
    let age =
        units::duration((time.elapsed().unwrap_or_default().as_secs_f64() / 60.0).ceil().max(1.0));
    ui.label(format!("Tourwright ended without saving, {age} ago. A copy of that work was kept."));
    let answer = answers(ui, &["Recover", "Later", "Discard"], None);
    match answer {
        Some(0) => out.send(Message::Recover(copy.into())),
        Some(2) => recovery::discard(copy),
        _ => (),
    }
    Fate::after(answer)
}

pub fn tiles(ui: &mut Ui, preferences: &mut Preferences, out: &mut Outbox) -> Fate {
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
    Fate::after(answer)
}
