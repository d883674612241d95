//! The street maps on this machine.

use std::path::PathBuf;

use egui::{Align, Button, Label, Layout, ScrollArea, Ui};
use lucide_icons::Icon;

use crate::app::kit::theme::colours;
use crate::app::kit::widgets::{from_the_right, icon_button, title};
use crate::app::state::State;
use crate::app::state::files::FileWork;
use crate::app::state::message::{Message, Outbox};
use crate::app::state::task::Derived;
use crate::formats::osm::Profile;
use crate::formats::regions::KeptMap;
use crate::model::units;

#[derive(Default)]
pub struct Kept {
    maps: Derived<usize, Vec<KeptMap>>,
    changes: usize,
    /// The one that the user has been asked about removing.
    doomed: Option<PathBuf>,
}

pub enum Choice {
    Use(PathBuf),
    Update { region: String, profile: Profile, is_in_use: bool },
}

impl Kept {
    pub fn read_again(&mut self) {
        self.changes += 1;
    }

    pub fn show(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) -> Option<Choice> {
        let library = state.surroundings.library.clone()?;
        if !state.files.is_busy(FileWork::Removing) {
            self.maps.update(&state.workers, self.changes, || move |_| Ok(library.maps()));
        }
        let maps = self.maps.latest().filter(|maps| !maps.is_empty())?;
        title(ui, "On this machine");
        let mut choice = None;
        ScrollArea::vertical().id_salt("kept").max_height(96.0).show(ui, |ui| {
            for map in maps {
                ui.horizontal(|ui| {
                    from_the_right(ui, |ui| {
                        if self.doomed.as_ref() != Some(&map.path) {
                            if icon_button(ui, Icon::Trash, &format!("Remove {}", map.name()))
                                .clicked()
                            {
                                self.doomed = Some(map.path.clone());
                            }
                            choice = choice.take().or(uses(ui, state, map));
                        } else if ui.button("Keep").clicked() {
                            self.doomed = None;
                        } else if ui.button("Remove").clicked() {
                            out.send(Message::RemoveMap(map.path.clone()));
                            self.changes += 1;
                            self.doomed = None;
                        } else {
                            ui.colored_label(colours(ui).bad, "Projects on it could not plan.");
                        }
                        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                            ui.add(Label::new(map.name()).truncate());
                        });
                    });
                });
            }
        });
        ui.separator();
        choice
    }
}

/// From right to left.
fn uses(ui: &mut Ui, state: &State, map: &KeptMap) -> Option<Choice> {
    let mut choice = None;
    let own = state.project().network.street_map.as_ref();
    let is_in_use = own.is_some_and(|own| own.path == map.path.to_string_lossy());
    if let Some(about) = &map.about {
        let update = ui.add_enabled(about.region.is_some(), Button::new("Update"));
        let update =
            update.on_disabled_hover_text("It was made of your own extract. Import a newer one");
        if let (true, Some(region)) = (update.clicked(), about.region.clone()) {
            let profile = Profile::of_key(&about.profile).unwrap_or_default();
            choice = Some(Choice::Update { region, profile, is_in_use });
        }
        if ui.button("Use").accessible_name(format!("Use {}", map.name())).clicked() {
            choice = Some(Choice::Use(map.path.clone()));
        }
    }
    let date = chrono::DateTime::<chrono::Utc>::from(map.written).date_naive();
    ui.weak(format!("{} · {date}", units::bytes(map.bytes)));
    choice
}
