//! The left panel: places, roads and problems, and the search for towns.

use egui::{Button, Key, ScrollArea, TextEdit, Ui};
use lucide_icons::Icon;

use super::tables::{PlaceTable, RoadTable};
use crate::app::kit::field::select_all;
use crate::app::kit::theme::colours;
use crate::app::kit::widgets::{from_the_right, icon_button, note, tabs};
use crate::app::state::State;
use crate::app::state::command::Command;
use crate::app::state::message::{Message, Outbox};
use crate::app::state::task::Derived;
use crate::app::state::view::Target;
use crate::formats::gazetteer::{self, Town};
use crate::model::{Anchor, Space};

const MAX_TOWNS: usize = 4;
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
    towns: Derived<String, Vec<&'static Town>>,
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
        let enter = self.search_box(ui);
        if self.tab == Tab::Places && network.space == Space::Geographic && !self.query.is_empty() {
            let query = self.query.clone();
            let search = || move |_: &_| Ok(gazetteer::search(&query, MAX_TOWNS));
            self.towns.update(&state.workers, self.query.clone(), search);
            self.show_towns(ui, state, enter, out);
        }
        if self.tab == Tab::Places && !network.unplaced.is_empty() {
            show_unplaced(ui, state, out);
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
    fn search_box(&mut self, ui: &mut Ui) -> bool {
        let hint = if self.tab == Tab::Places { "Search places and towns" } else { "Search roads" };
        let edit = TextEdit::singleline(&mut self.query)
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

    fn show_towns(&self, ui: &mut Ui, state: &State, enter: bool, out: &mut Outbox) {
        let is_place = |town: &Town| {
            let mut places = state.project().network.places.values();
            places.any(|place| {
                (place.at.y - town.at.y).abs() < 0.03 && (place.at.x - town.at.x).abs() < 0.03
            })
        };
        let towns: Vec<_> =
            self.towns.latest().into_iter().flatten().filter(|town| !is_place(town)).collect();
        out.send_some(
            towns.first().filter(|_| enter).map(|town| Message::Show(Target::Town(town.at))),
        );
        for town in &towns {
            ui.horizontal(|ui| {
                from_the_right(ui, |ui| {
                    let name = format!("{}, {}", town.name, town.country);
                    if icon_button(ui, Icon::MapPinPlus, &format!("Add {name} as a place"))
                        .clicked()
                    {
                        out.send(Message::AddPlace(Anchor::Ground(town.at), town.name.clone()));
                        out.send(Message::Show(Target::Town(town.at)));
                    }
                    let go = Button::new(())
                        .left_text(name)
                        .frame_when_inactive(false)
                        .truncate()
                        .min_size([ui.available_width(), 0.0].into());
                    out.send_if(
                        ui.add(go)
                            .on_hover_text(format!("Go to this town of {} people", town.population))
                            .clicked(),
                        Message::Show(Target::Town(town.at)),
                    );
                });
            });
        }
        if !towns.is_empty() {
            ui.separator();
        }
    }
}

fn show_unplaced(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let count = state.project().network.unplaced.len();
    ui.horizontal(|ui| {
        ui.colored_label(colours(ui).second, format!(" {count} unplaced"));
        from_the_right(ui, |ui| Command::PutOnMap.button(ui, "Put on map", state, out));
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
