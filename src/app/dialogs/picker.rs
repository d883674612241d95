//! A file dialog of our own, for systems that have none.

use std::path::{Path, PathBuf};

use egui::{Button, Frame, Label, RichText, ScrollArea, TextEdit, Ui};
use lucide_icons::Icon;

use super::answers::{Status, answers};
use crate::app::kit::field::select_all;
use crate::app::kit::theme::colours;
use crate::app::kit::widgets::{icon_button, note, row, with_icon};
use crate::app::state::State;
use crate::app::state::files::requests::{FileQuestion, Purpose};
use crate::app::state::message::{Message, Outbox};
use crate::app::state::task::Derived;

/// Folders first.
type Listing = Result<Vec<Entry>, String>;

#[derive(Clone)]
struct Entry {
    path: PathBuf,
    is_file: bool,
}

pub struct Picker {
    /// Gone once the answer has been sent.
    purpose: Option<Purpose>,
    folder: PathBuf,
    /// A name in the folder, or a whole path.
    name: String,
    /// Further files that were ticked for reading.
    others: Vec<PathBuf>,
    listing: Derived<PathBuf, Listing>,
    wants_focus: bool,
    /// The file that the user has been asked about replacing.
    doomed: Option<PathBuf>,
}

impl Picker {
    pub fn new(FileQuestion { purpose, folder, name }: FileQuestion) -> Self {
        Self {
            purpose: Some(purpose),
            folder,
            name,
            others: Vec::new(),
            listing: Derived::default(),
            wants_focus: true,
            doomed: None,
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) -> Status {
        let Some(purpose) = self.purpose.take() else { return Status::Closed };
        ui.heading(purpose.verb());
        self.location(ui);
        let folder = self.folder.clone();
        self.listing.update(&state.workers, folder.clone(), || move |_| Ok(list(&folder)));
        let is_double_clicked = self.entries(ui, &purpose);
        let field = row(ui, "File name", |ui| {
            ui.add(TextEdit::singleline(&mut self.name).desired_width(f32::INFINITY))
        });
        if !ui.is_sizing_pass() && std::mem::take(&mut self.wants_focus) {
            field.request_focus();
            select_all(ui, field.id, &self.name);
        }
        let typed = self.typed_path();
        let path = purpose.complete(typed.clone());
        let is_confirming = self.doomed.as_ref() == Some(&path);
        if is_confirming {
            ui.colored_label(colours(ui).bad, "A file of that name is there already. Replace it?");
        }
        let main =
            if is_confirming { "Replace".into() } else { format!("{} file", purpose.verb()) };
        let answer = answers(
            ui,
            &[&main, "Cancel"],
            self.name.trim().is_empty().then_some("Choose a file, or type its name"),
        );
        match answer.or(is_double_clicked.then_some(0)) {
            Some(0) if typed.is_dir() => {
                (self.folder, self.name, self.wants_focus) = (typed, String::new(), true)
            }
            Some(0) if purpose.extension().is_some() && path.exists() && !is_confirming => {
                self.doomed = Some(path)
            }
            Some(0) => {
                self.others.retain(|other| *other != path);
                out.send(Message::Picked(purpose, self.others.drain(..).chain([path]).collect()));
                return Status::Closed;
            }
            Some(_) => return Status::Closed,
            None => (),
        }
        self.purpose = Some(purpose);
        Status::Open
    }

    fn typed_path(&self) -> PathBuf {
        let in_home = self.name.trim().strip_prefix("~/").zip(std::env::home_dir());
        in_home.map_or_else(|| self.folder.join(self.name.trim()), |(rest, home)| home.join(rest))
    }

    fn location(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            let ways = [
                (Icon::ArrowUp, "Up one folder", self.folder.parent().map(Path::to_owned)),
                (Icon::House, "Home folder", std::env::home_dir()),
            ];
            for (icon, name, folder) in ways {
                if let Some(folder) = folder
                    && icon_button(ui, icon, name).clicked()
                {
                    self.folder = folder;
                }
            }
            ui.add(Label::new(RichText::new(self.folder.display().to_string()).weak()).truncate());
        });
    }

    /// Says whether a file was double-clicked.
    fn entries(&mut self, ui: &mut Ui, purpose: &Purpose) -> bool {
        let listing = self.listing.for_key(&self.folder).cloned().unwrap_or(Ok(Vec::new()));
        let mut is_double_clicked = false;
        let frame = Frame::new().fill(colours(ui).field).stroke((1.0, colours(ui).line));
        frame.corner_radius(6).inner_margin(4).show(ui, |ui| {
            ui.set_min_size([ui.available_width(), 260.0].into());
            let mut entries = match listing {
                Ok(entries) => entries,
                Err(cause) => return note(ui, format!("This folder cannot be read: {cause}")),
            };
            entries.retain(|entry| !entry.is_file || purpose.accepts(&entry.path));
            ui.spacing_mut().item_spacing.y = 0.0;
            let list = ScrollArea::vertical().max_height(260.0).auto_shrink(false);
            list.show_rows(ui, 24.0, entries.len(), |ui, rows| {
                for entry in &entries[rows] {
                    is_double_clicked |= self.entry(ui, entry, purpose);
                }
            });
        });
        is_double_clicked
    }

    fn entry(&mut self, ui: &mut Ui, Entry { path, is_file }: &Entry, purpose: &Purpose) -> bool {
        let current = self.typed_path();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let icon = if *is_file { Icon::File } else { Icon::Folder };
        let button = Button::selectable(*path == current || self.others.contains(path), ())
            .min_size([ui.available_width(), 0.0].into())
            .left_text(with_icon(icon, &name))
            .truncate();
        let response = ui.add(button);
        if response.clicked() && !is_file {
            self.folder.clone_from(path);
        } else if response.clicked() {
            let takes_several = purpose.extension().is_none();
            if takes_several && ui.input(|input| input.modifiers.any()) && current.is_file() {
                self.others.push(current.clone());
            } else {
                self.others.clear();
            }
            self.name = name.into();
        }
        *is_file && response.double_clicked() && *path == current
    }
}

fn list(folder: &Path) -> Listing {
    let mut entries = Vec::new();
    for entry in std::fs::read_dir(folder).map_err(|error| error.to_string())?.flatten() {
        if !entry.file_name().to_string_lossy().starts_with('.') {
            entries.push(Entry { is_file: !entry.path().is_dir(), path: entry.path() });
        }
    }
    entries
        .sort_by_cached_key(|entry| (entry.is_file, entry.path.to_string_lossy().to_lowercase()));
    Ok(entries)
}
