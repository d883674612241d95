//! The left panel: places, roads and problems, and the search box.

use egui::{Button, Key, ScrollArea, TextEdit, Ui};
use lucide_icons::Icon;

use super::finds::Finds;
use super::tables::{PlaceTable, RoadTable};
use crate::app::kit::field::select_all;
use crate::app::kit::theme::colours;
use crate::app::kit::widgets::{from_the_right, note, tabs};
use crate::app::state::State;
use crate::app::state::command::Command;
use crate::app::state::message::{Message, Outbox};
use crate::model::{NodeId, Space};

const ROW_HEIGHT: f32 = 38.0;

#[derive(Clone, Copy, PartialEq, Default)]
enum Tab {
    #[default]
    Places,
    Roads,
    Problems,
}

#[derive(Default)]
pub struct Browser {
    tab: Tab,
    query: String,
    /// The id that the next place gets, to notice when one has been added.
    next_place: Option<NodeId>,
    finds: Finds,
    wants_focus: bool,
    places: PlaceTable,
    roads: RoadTable,
}

impl Browser {
    pub fn focus_search(&mut self) {
        (self.tab, self.wants_focus) = (Tab::Places, true);
    }

    pub fn show(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        let problems = match state.survey().flaws.len() {
            0 => "Problems".into(),
            count => format!("Problems ({count})"),
        };
        ui.horizontal(|ui| {
            tabs(
                ui,
                &mut self.tab,
                &[(Tab::Places, "Places"), (Tab::Roads, "Roads"), (Tab::Problems, &problems)],
            )
        });
        if self.tab == Tab::Problems {
            return show_flaws(ui, state, out);
        }
        let network = &state.project().network;
        // Left standing, the query would hide a new place from the table.
        if self.next_place.replace(network.next_node_id()) != Some(network.next_node_id()) {
            self.query.clear();
        }
        let enter = self.search_box(ui, network.scenery().is_some());
        let is_searching = !self.query.is_empty()
            || ui.memory(|memory| memory.has_focus(egui::Id::unique("search")));
        if self.tab == Tab::Places && network.space == Space::Geographic && is_searching {
            self.finds.look_for(state, &self.query);

            if self.finds.show(ui, state, enter, out) {
                self.query.clear();
            }
        }
        if self.tab == Tab::Places {
            show_open_rows(ui, state, out);
        }
        match self.tab {
            Tab::Places if network.all_places().next().is_none() => {
                note(ui, "No places yet. Search for a town above, or press P and click the map.")
            }
            Tab::Places => self.places.show(ui, state, &self.query, enter, out),
            _ if network.direct.is_some() => {
                note(ui, "This network is travelled directly, without roads.")
            }
            _ if network.is_roadless() => {
                note(
                    ui,
                    "Without roads, tours go in straight lines. Press R and click place after place, or:",
                );
                Command::GetStreets.button(ui, "Get streets…", state, out);
                Command::Connect.button(ui, "Connect neighbours…", state, out);
            }
            _ if network.street_map.is_some() => {
                note(
                    ui,
                    "Your own roads, and the streets that you changed. Click any street on the map to close or change it.",
                );
                self.roads.show(ui, state, &self.query, out);
            }
            _ => self.roads.show(ui, state, &self.query, out),
        }
    }

    /// Says whether Enter was pressed in it.
    fn search_box(&mut self, ui: &mut Ui, has_addresses: bool) -> bool {
        let hint = match self.tab {
            Tab::Places if has_addresses => "Search places and addresses",
            Tab::Places => "Search places and towns",
            _ => "Search roads",
        };
        let edit = TextEdit::singleline(&mut self.query)
            .id(egui::Id::unique("search"))
            .hint_text(hint)
            .prefix(Icon::Search.unicode().to_string());
        let response = ui
            .add(edit.desired_width(f32::INFINITY).margin(egui::Margin::symmetric(6, 4)))
            .accessible_name("Search");
        if std::mem::take(&mut self.wants_focus) {
            response.request_focus();
            select_all(ui, response.id, &self.query);
        }
        let pressed = |key| response.lost_focus() && ui.input(|input| input.key_pressed(key));
        if pressed(Key::Escape) {
            self.query.clear();
        }

        pressed(Key::Enter)
    }
}

fn show_open_rows(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let (text, command, verb) =
        match (state.survey().doubtful, state.project().network.unplaced.len()) {
            (0, 0) => return,
            (0, unplaced) => (format!(" {unplaced} unplaced"), Command::PutOnMap, "Put on map"),
            (doubtful, _) => (format!(" {doubtful} to check"), Command::ReviewAddresses, "Review"),
        };
    ui.horizontal(|ui| {
        ui.colored_label(colours(ui).second, text);
        from_the_right(ui, |ui| command.button(ui, verb, state, out));
    });
}

fn show_flaws(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let flaws = &state.survey().flaws;
    if flaws.is_empty() {
        return note(
            ui,
            "Nothing looks wrong. Places that are cut off, unplaced or there twice, duplicate roads and roads that are too short would be listed here.",
        );
    }
    ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_HEIGHT, flaws.len(), |ui, rows| {
        for flaw in &flaws[rows] {
            let button = Button::new(())
                .left_text(&flaw.text)
                .frame_when_inactive(false)
                .wrap()
                .min_size([ui.available_width(), ROW_HEIGHT].into());
            let response = ui.add(button);
            out.send_if(response.hovered(), Message::Hover(flaw.item));
            out.send_if(response.clicked(), Message::Select(vec![flaw.item]));
            out.send_if(response.clicked(), Command::ShowSelection);
        }
    });
}
