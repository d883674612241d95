//! A file dialog of our own, for systems that have none.

use std::path::{Path, PathBuf};

use egui::{Button, Frame, Label, RichText, ScrollArea, TextEdit, Ui};
use lucide_icons::Icon;

use super::{Fate, answers};
use crate::app::field::select_all;
use crate::app::filing::Purpose;
use crate::app::jobs::Derived;
use crate::app::message::{Message, Outbox};
use crate::app::theme::colours;
use crate::app::widgets::{icon_button, note, row, with_icon};

/// Folders first, each entry with whether it is a file.
type Listing = Result<Vec<(bool, PathBuf)>, String>;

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
    pub fn new(purpose: Purpose, folder: PathBuf, name: String) -> Self {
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

    pub(super) fn show(&mut self, ui: &mut Ui, out: &mut Outbox) -> Fate {
        let Some(purpose) = self.purpose.take() else { return Fate::Closes };
        ui.heading(purpose.verb());
        self.location(ui);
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
                return Fate::Closes;
            }
            Some(_) => return Fate::Closes,
            None => (),
        }
        self.purpose = Some(purpose);
        Fate::Stays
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
                if let Some(folder) = folder.filter(|_| icon_button(ui, icon, name).clicked()) {
                    self.folder = folder;
                }
            }
            ui.add(Label::new(RichText::new(self.folder.display().to_string()).weak()).truncate());
        });
    }

    /// Says whether a file was double-clicked.
    fn entries(&mut self, ui: &mut Ui, purpose: &Purpose) -> bool {
        let folder = self.folder.clone();
        self.listing.update(ui.ctx(), folder.clone(), || move || list(&folder));
        let listing = self.listing.for_key(&self.folder).cloned().unwrap_or(Ok(Vec::new()));
        let (mut is_double_clicked, current) = (false, self.typed_path());
        Frame::new()
            .fill(colours(ui).field)
            .stroke((1.0, colours(ui).line))
            .corner_radius(6)
            .inner_margin(4)
            .show(ui, |ui| {
                ui.set_min_size([ui.available_width(), 260.0].into());
                let entries: Vec<_> = match listing {
                    Ok(entries) => entries
                        .into_iter()
                        .filter(|(is_file, path)| !is_file || purpose.accepts(path))
                        .collect(),
                    Err(cause) => return note(ui, format!("This folder cannot be read: {cause}")),
                };
                ui.spacing_mut().item_spacing.y = 0.0;
                ScrollArea::vertical().max_height(260.0).auto_shrink(false).show_rows(
                    ui,
                    24.0,
                    entries.len(),
                    |ui, rows| {
                        for (is_file, path) in &entries[rows] {
                            let name = path.file_name().unwrap_or_default().to_string_lossy();
                            let button = Button::selectable(
                                *path == current || self.others.contains(path),
                                (),
                            )
                            .min_size([ui.available_width(), 0.0].into());
                            let response = ui.add(
                                button
                                    .left_text(with_icon(
                                        if *is_file { Icon::File } else { Icon::Folder },
                                        &name,
                                    ))
                                    .truncate(),
                            );
                            is_double_clicked |=
                                *is_file && response.double_clicked() && *path == current;
                            if response.clicked() && !is_file {
                                self.folder.clone_from(path);
                            } else if response.clicked() {
                                let adds = purpose.extension().is_none()
                                    && ui.input(|input| input.modifiers.any())
                                    && current.is_file();
                                self.others = if adds {
                                    [self.others.clone(), vec![current.clone()]].concat()
                                } else {
                                    Vec::new()
                                };
                                self.name = name.into();
                            }
                        }
                    },
                );
            });
        is_double_clicked
    }
}

fn list(folder: &Path) -> Listing {
    let entries = std::fs::read_dir(folder).map_err(|error| error.to_string())?.flatten();
    let visible = entries.filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'));
    let mut entries: Vec<_> = visible.map(|entry| (!entry.path().is_dir(), entry.path())).collect();
    entries.sort_by_cached_key(|(is_file, path)| (*is_file, path.to_string_lossy().to_lowercase()));
    Ok(entries)
}
