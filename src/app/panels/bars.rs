//! The menus at the top, and the status at the bottom.

use std::time::Duration;

use egui::{Label, MenuBar, RichText, Ui};
use lucide_icons::Icon;

use crate::app::kit::commands::{Group, MENUS};
use crate::app::kit::theme::colours;
use crate::app::kit::widgets::{from_the_right, progress, with_icon};
use crate::app::state::State;
use crate::app::state::command::Command;
use crate::app::state::files::FileWork;
use crate::app::state::files::requests::Reading;
use crate::app::state::message::{Message, Outbox};
use crate::app::state::view::Tool;

const NOTICE_TIME: Duration = Duration::from_secs(6);

pub fn menus(ui: &mut Ui, state: &State, out: &mut Outbox) {
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 8.0;
        for (name, groups) in MENUS {
            ui.menu_button(name, |ui| {
                ui.spacing_mut().item_spacing.y = 1.0;
                ui.set_min_width(270.0);
                menu(ui, groups, state, out);
            });
        }
        ui.add_space(12.0);
        for command in [Command::Open, Command::Save, Command::Undo, Command::Redo] {
            command.icon_button(ui, state, out);
        }
        from_the_right(ui, |ui| {
            for command in [Command::Palette, Command::ToggleCompare] {
                command.icon_button(ui, state, out);
            }
            let hint =
                if state.document.is_unsaved() { "Has unsaved changes" } else { "Nothing to save" };
            ui.add(Label::new(RichText::new(state.document.title()).weak()).truncate())
                .on_hover_text(hint);
        });
    });
}

fn menu(ui: &mut Ui, groups: &[Group], state: &State, out: &mut Outbox) {
    for (index, group) in groups.iter().enumerate() {
        let mut items = |ui: &mut Ui| {
            for entry in group.entries {
                entry.command.menu_item(ui, state, out);
            }
        };
        if let Some((name, icon)) = group.submenu {
            ui.menu_button(with_icon(icon, name), items);
            continue;
        }
        if index > 0 {
            ui.separator();
        }
        items(ui);
        if group.entries.iter().any(|entry| entry.command == Command::Open) {
            recent_files(ui, state, out);
        }
    }
}

fn recent_files(ui: &mut Ui, state: &State, out: &mut Outbox) {
    ui.menu_button(with_icon(Icon::Clock, "Open recent"), |ui| {
        if state.preferences.recent.is_empty() {
            ui.weak("Projects that you open or save appear here");
        }
        for path in &state.preferences.recent {
            let button = ui
                .button(path.file_name().unwrap_or_default().to_string_lossy())
                .on_hover_text(path.display().to_string());
            out.send_if(button.clicked(), Message::Read(Reading::opening(vec![path.clone()])));
        }
    });
}

pub fn status(ui: &mut Ui, state: &State, out: &mut Outbox) {
    ui.horizontal(|ui| {
        from_the_right(ui, |ui| {
            work(ui, state, out);
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
                ui.add(Label::new(notice_or_hint(ui, state).size(12.0)).truncate());
            });
        });
    });
}

fn notice_or_hint(ui: &Ui, state: &State) -> RichText {
    if let Some(notice) = &state.view.notice
        && let Some(left) = NOTICE_TIME.checked_sub(notice.given.elapsed())
    {
        ui.request_repaint_after(left);
        return RichText::new(&notice.text).color(colours(ui).accent);
    }
    RichText::new(hint(state)).weak()
}

fn hint(state: &State) -> &'static str {
    match state.view.tool {
        _ if state.view.naming.is_some() => "Type the name, then Tab and the profit, then Enter",
        _ if state.view.putting.is_some() => {
            "Click the map to put the row there. Esc leaves the rest unplaced"
        }
        Tool::Select if state.view.bendable(&state.project().network).is_some() => {
            "Drag the road to bend it. Double-click a bend to remove it"
        }
        Tool::Select => {
            "Click to select, drag a place to move it, Shift-drag for a box, right-click for more"
        }
        Tool::Place => "Click the map to add a place. Esc leaves the tool",
        Tool::Road if state.view.chain.is_some() => {
            "Click the next place. Empty ground makes a junction, and a road is split. Esc ends the chain"
        }
        Tool::Road => "Click the place where the road starts. Esc leaves the tool",
    }
}

/// From right to left.
fn work(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let jobs = &state.jobs;
    if Command::Stop.obstacle(state).is_none() {
        Command::Stop.button(ui, "Stop", state, out);
    }
    if let Some(solve) = jobs.searching() {
        progress(ui, solve.progress, 120.0);
        let left = solve.seconds_left().map(|seconds| match seconds {
            ..90.0 => format!(" · {:.0} s left", seconds.ceil()),
            _ => format!(" · {} left", crate::model::units::duration((seconds / 60.0).round())),
        });
        let waiting =
            (!jobs.waiting.is_empty()).then(|| format!(" · {} waiting", jobs.waiting.len()));
        let name = if solve.series.latest { "Solving" } else { &solve.series.name };
        ui.weak(format!("{name}{}{}", left.unwrap_or_default(), waiting.unwrap_or_default()));
    } else if jobs.proving.running.is_some() {
        ui.weak("Proving");
    }
    for work in [FileWork::Reading, FileWork::Exporting, FileWork::Downloading] {
        if state.files.is_busy(work) && ui.button("Cancel").clicked() {
            out.send(Message::StopFiling(work));
        }
    }
    if let Some(stage) = state.files.stage(FileWork::Downloading) {
        progress(ui, stage.done, 120.0);
        ui.weak(stage.words);
    } else if let Some(work) = state.files.current() {
        ui.weak(match work {
            FileWork::Asking => "Waiting for the file dialog…",
            FileWork::Reading => "Reading…",
            FileWork::Saving => "Saving…",
            FileWork::Exporting => "Exporting…",
            FileWork::Downloading => "Getting streets…",
            FileWork::Removing => "Removing…",
        });
    }
}
