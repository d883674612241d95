//! What a list's next version would change, shown before it does.

use egui::{Color32, Label, RichText, ScrollArea, Ui};
use lucide_icons::Icon;

use crate::app::kit::theme::{bold, colours};
use crate::app::kit::widgets::{note, sentence, tabs, with_icon};
use crate::formats::import::Imported;
use crate::model::{Project, units};

/// Of each kind. Beyond these, the counts have to do.
const LINES_SHOWN: usize = 200;

pub struct Review {
    pub imported: Imported,
    /// The project without the places that are gone.
    pruned: Project,
    gone: Vec<String>,
    removes_gone: bool,
}

impl Review {
    /// It takes a pass over the network, so it is made in the background.
    pub fn new(imported: Imported) -> Self {
        let Imported { project, changes, .. } = &imported;
        let mut pruned = project.clone();
        changes.remove_gone(&mut pruned);
        Self {
            pruned,
            gone: changes.gone.iter().map(|&id| project.network.name(id)).collect(),
            removes_gone: changes.is_mostly_matched(),
            imported,
        }
    }

    pub fn project(&self) -> &Project {
        if self.removes_gone { &self.pruned } else { &self.imported.project }
    }

    pub fn has_new_doubts(&self, before: &Project) -> bool {
        let was_doubtful = |id| before.network.any_place(id).is_some_and(|old| old.is_doubtful());
        self.project()
            .network
            .all_places()
            .any(|place| place.is_doubtful() && !was_doubtful(place.id))
    }

    pub fn summary(&self) -> String {
        let changes = &self.imported.changes;
        let gone = if self.removes_gone { "removed" } else { "gone" };
        format!(
            "{} new, {} changed, {} {gone}",
            changes.new.len(),
            changes.changed.len(),
            self.gone.len()
        )
    }

    pub fn show(&mut self, ui: &mut Ui, remarks: &[String]) {
        let changes = &self.imported.changes;
        let colours = colours(ui);
        ui.label(format!("{} as they were.", units::count(changes.unchanged(), "place")));
        let height = (ui.content_rect().height() - 260.0).min(460.0);
        let list = ScrollArea::vertical().max_height(height).min_scrolled_height(height);
        list.auto_shrink([false, true]).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            section(ui, Icon::Plus, "New", colours.good, &changes.new);
            section(ui, Icon::Pencil, "Changed", colours.accent, &changes.changed);
            section(ui, Icon::Hand, "Kept as you set them", colours.second, &changes.kept);
            section(ui, Icon::Minus, "Gone from the list", colours.bad, &self.gone);
            for remark in remarks {
                note(ui, sentence(&remark[..remark.floor_char_boundary(400)]));
            }
        });
        if !self.gone.is_empty() {
            ui.horizontal(|ui| {
                ui.weak("Places that are gone");
                tabs(ui, &mut self.removes_gone, &[(true, "Remove them"), (false, "Keep them")]);
            });
        }
    }
}

fn section(ui: &mut Ui, icon: Icon, title: &str, colour: Color32, lines: &[String]) {
    if lines.is_empty() {
        return;
    }
    let heading = with_icon(icon, &format!("{title} ({})", lines.len()));
    ui.label(RichText::new(heading).font(bold(13.0)).color(colour));
    ui.indent(title, |ui| {
        for line in lines.iter().take(LINES_SHOWN) {
            ui.add(Label::new(&line[..line.floor_char_boundary(400)]).wrap());
        }
        if lines.len() > LINES_SHOWN {
            note(ui, format!("and {} more", lines.len() - LINES_SHOWN));
        }
    });
    ui.add_space(8.0);
}
