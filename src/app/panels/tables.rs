//! The tables of places and of roads. Only the rows in sight are drawn, and sorting is done in the
//! background, so their length does not matter.

use egui::{Align, Button, Label, Layout, Response, RichText, Sense, Ui};
use egui_extras::{Column, TableBuilder, TableRow};
use lucide_icons::Icon;

use crate::app::kit::commands;
use crate::app::kit::field::Field;
use crate::app::kit::theme::colours;
use crate::app::kit::widgets::note;
use crate::app::state::State;
use crate::app::state::document::Version;
use crate::app::state::message::{Message, Outbox};
use crate::app::state::task::Derived;
use crate::app::state::view::Target;
use crate::model::{Edit, Item, Length, Network, Place, PlaceChange, Road, RoadChange, units};

const ROW_HEIGHT: f32 = 22.0;

#[derive(Clone, Copy, PartialEq, Default)]
enum Sorting {
    #[default]
    AsEntered,
    ByName(bool),
    ByFigure(bool),
}

/// A row's item, with what it is sorted by.
type Entry = (Item, String, f64);

#[derive(Default)]
struct Listing {
    sorting: Sorting,
    rows: Derived<(Version, String, Sorting), Vec<Item>>,
    /// The selected item that the table last scrolled to.
    followed: Option<Item>,
}

#[derive(Default)]
pub struct PlaceTable(Listing);

#[derive(Default)]
pub struct RoadTable(Listing);

impl PlaceTable {
    /// `picks_first` selects the first row, as Enter in the search box does.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        state: &State,
        query: &str,
        picks_first: bool,
        out: &mut Outbox,
    ) {
        self.0.update(state, query, |network| {
            network
                .places
                .values()
                .map(|place| (Item::Node(place.id), place.name.clone(), place.profit))
                .collect()
        });
        if let Some(&first) =
            self.0.rows.latest().and_then(|rows| rows.first()).filter(|_| picks_first)
        {
            select(first, false, out);
        }
        self.0.show(ui, state, ["Name", "Profit"], out, |row, item, out| {
            let Item::Node(id) = item else { return };
            state
                .project()
                .network
                .places
                .get(&id)
                .into_iter()
                .for_each(|place| place_row(row, state, place, out));
        });
    }
}

impl RoadTable {
    pub fn show(&mut self, ui: &mut Ui, state: &State, query: &str, out: &mut Outbox) {
        self.0.update(state, query, |network| {
            network
                .roads
                .values()
                .map(|road| (Item::Road(road.id), network.road_name(road), network.length(road)))
                .collect()
        });
        let network = &state.project().network;
        self.0.show(ui, state, ["Between", network.space.length_unit()], out, |row, item, out| {
            let Item::Road(id) = item else { return };
            network.roads.get(&id).into_iter().for_each(|road| road_row(row, network, road, out));
        });
    }
}

impl Listing {
    fn update(&mut self, state: &State, query: &str, entries: fn(&Network) -> Vec<Entry>) {
        let sorting = self.sorting;
        self.rows.update(
            &state.workers,
            (state.document.network_version(), query.into(), sorting),
            || {
                let (network, query) = (state.project().network.clone(), units::folded(query));
                move |_| Ok(arrange(entries(&network), &query, sorting))
            },
        );
    }

    fn show(
        &mut self,
        ui: &mut Ui,
        state: &State,
        headings: [&str; 2],
        out: &mut Outbox,
        mut cells: impl FnMut(&mut TableRow, Item, &mut Outbox),
    ) {
        let Some(rows) = self.rows.latest() else { return };
        if rows.is_empty() {
            return note(ui, "Nothing in the project matches.");
        }
        ui.spacing_mut().item_spacing = [2.0, 1.0].into();
        ui.spacing_mut().interact_size.y = ROW_HEIGHT;
        let (selection, adds) = (
            &state.view.selection,
            ui.input(|input| input.modifiers.shift || input.modifiers.command),
        );
        let mut table = TableBuilder::new(ui)
            .id_salt(headings)
            .sense(Sense::click())
            .auto_shrink(false)
            .min_scrolled_height(0.0);
        table = table
            .cell_layout(Layout::left_to_right(Align::Center))
            .column(Column::remainder().clip(true))
            .column(Column::exact(72.0));
        let single = selection.first().copied().filter(|_| selection.len() == 1);
        if std::mem::replace(&mut self.followed, single) != single
            && let Some(row) = rows.iter().position(|&item| Some(item) == single)
        {
            table = table.scroll_to_row(row, None);
        }
        let table = table.header(ROW_HEIGHT, |mut header| {
            header.col(|ui| heading(ui, headings[0], Sorting::ByName, &mut self.sorting));
            header.col(|ui| {
                drop(ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    heading(ui, headings[1], Sorting::ByFigure, &mut self.sorting)
                }))
            });
        });
        table.body(|body| {
            body.rows(ROW_HEIGHT, rows.len(), |mut row| {
                let item = rows[row.index()];
                row.set_selected(selection.contains(&item));
                row.set_hovered(state.view.hover.item == Some(item));
                cells(&mut row, item, out);
                // A row whose item has just been deleted has no cells, and so no response.
                if row.col_index() > 0 {
                    respond(&row.response(), state, item, adds, out);
                }
            });
        });
    }
}

fn arrange(mut entries: Vec<Entry>, query: &str, sorting: Sorting) -> Vec<Item> {
    if !query.is_empty() || matches!(sorting, Sorting::ByName(_)) {
        entries.iter_mut().for_each(|entry| entry.1 = units::folded(&entry.1));
        entries.retain(|entry| entry.1.contains(query));
    }
    match sorting {
        Sorting::AsEntered => (),
        Sorting::ByName(_) => entries.sort_by(|a, b| a.1.cmp(&b.1)),
        Sorting::ByFigure(_) => entries.sort_by(|a, b| a.2.total_cmp(&b.2)),
    }
    if matches!(sorting, Sorting::ByName(true) | Sorting::ByFigure(true)) {
        entries.reverse();
    }
    entries.into_iter().map(|entry| entry.0).collect()
}

/// Clicks go through rising, falling and unsorted.
fn heading(ui: &mut Ui, text: &str, by: fn(bool) -> Sorting, sorting: &mut Sorting) {
    let (arrow, next) = match *sorting {
        rising if rising == by(false) => (Some(Icon::ChevronUp), by(true)),
        falling if falling == by(true) => (Some(Icon::ChevronDown), Sorting::AsEntered),
        _ => (None, by(false)),
    };
    ui.spacing_mut().button_padding.x = 5.0;
    let label = RichText::new(format!("{text}{}", String::from_iter(arrow.map(Icon::unicode))))
        .size(12.0)
        .weak();
    if ui
        .add(Button::new(label).frame_when_inactive(false))
        .accessible_name(format!("Sort by {text}"))
        .clicked()
    {
        *sorting = next;
    }
}

fn respond(response: &Response, state: &State, item: Item, adds: bool, out: &mut Outbox) {
    out.send_if(response.contains_pointer(), Message::Hover(item));
    if response.clicked() || response.secondary_clicked() && !state.view.selection.contains(&item) {
        select(item, adds, out);
    }
    response.context_menu(|ui| {
        commands::for_item(item, state)
            .iter()
            .for_each(|command| drop(command.menu_item(ui, state, out)))
    });
}

fn select(item: Item, adds: bool, out: &mut Outbox) {
    out.send(if adds { Message::Toggle(item) } else { Message::Select(vec![item]) });
    out.send(Message::Show(Target::Reveal(item)));
}

/// A name can be typed over once its row is selected, so that the first click only selects.
fn place_row(row: &mut TableRow, state: &State, place: &Place, out: &mut Outbox) {
    let change = |change| Edit::Places(vec![place.id], change);
    row.col(|ui| {
        let is_stop =
            state.tours.on_map().is_some_and(|shown| shown.orders.contains_key(&place.id));
        let (dot, _) = ui.allocate_exact_size([10.0, ROW_HEIGHT].into(), Sense::hover());
        ui.painter().circle_filled(
            dot.right_center() - egui::vec2(3.0, 0.0),
            2.5,
            if is_stop { colours(ui).accent } else { egui::Color32::TRANSPARENT },
        );
        if state.view.selection.len() == 1 && state.view.selection.contains(&Item::Node(place.id)) {
            out.send_some(
                Field::new("Name in the table", place.id)
                    .cell()
                    .text(ui, &place.name)
                    .map(PlaceChange::Name)
                    .map(change),
            );
        } else {
            ui.add_space(5.0);
            ui.add(Label::new(&place.name).truncate());
        }
    });
    row.col(|ui| {
        let name = format!("Profit of {}", place.name);
        let profit = Field::new(&name, place.id)
            .cell()
            .number(ui, place.profit, |profit| units::amount("profit", profit));
        out.send_some(profit.map(PlaceChange::Profit).map(change));
    });
}

fn road_row(row: &mut TableRow, network: &Network, road: &Road, out: &mut Outbox) {
    let name = network.road_name(road);
    row.col(|ui| {
        ui.add_space(5.0);
        ui.add(
            Label::new(if road.closed {
                RichText::new(&name).strikethrough()
            } else {
                RichText::new(&name)
            })
            .truncate(),
        );
    });
    row.col(|ui| {
        let length = Field::new(&format!("Length of {name}"), road.id).cell().number(
            ui,
            network.length(road),
            |length| units::amount("length", length),
        );
        out.send_some(
            length.map(|length| {
                Edit::Roads(vec![road.id], RoadChange::Length(Length::Fixed(length)))
            }),
        );
    });
}
