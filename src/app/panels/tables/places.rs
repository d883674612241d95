//! The table of places. Beside their names it has one column, and more as its panel is widened.

use egui::containers::menu::MenuButton;
use egui::{Align2, Button, FontId, Label, RichText, ScrollArea, Sense, Ui, vec2};
use egui_extras::TableRow;
use lucide_icons::Icon;

use super::listing::{Heading, Listing, ROW_HEIGHT, select, width_of};
use super::order::{self, Column};
use crate::app::kit::field::Field;
use crate::app::kit::theme::colours;
use crate::app::kit::widgets::{from_the_right, note};
use crate::app::state::State;
use crate::app::state::message::Outbox;
use crate::model::{Edit, Item, Place, PlaceChange, Project, units};

const NAME_WIDTH: f32 = 150.0;
const COLUMNS_OFFERED: usize = 200;

#[derive(Default)]
pub struct PlaceTable {
    listing: Listing,
    /// The one that the user wants beside the names, if not the profit.
    chosen: Option<Column>,
}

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
        self.listing.update(state, query, order::places);
        if picks_first && let Some(first) = self.listing.first() {
            select(first, false, out);
        }
        let all = headings(state.project());
        let shown = self.fitting(&all, ui.available_width());
        let chosen = &mut self.chosen;
        let beside = |ui: &mut Ui| {
            if all.len() > 1 {
                from_the_right(ui, |ui| chooser(ui, &all, chosen));
            }
        };
        self.listing.show(ui, state, &shown, beside, out, |row, item, out| {
            if let Item::Node(id) = item
                && let Some(place) = state.project().network.any_place(id)
            {
                for heading in &shown {
                    cell(row, state, place, heading.column, out);
                }
            }
        });
    }

    /// The name, the chosen column, and as many of the others as there is room for.
    fn fitting<'a>(&self, all: &[Heading<'a>], width: f32) -> Vec<Heading<'a>> {
        let first = all.iter().position(|heading| Some(heading.column) == self.chosen).unwrap_or(0);
        let others = (0..all.len()).filter(|&index| index != first);
        let mut shown = vec![Heading { column: Column::Name, text: "Name" }];
        let mut room = width - NAME_WIDTH;
        for index in [first].into_iter().chain(others) {
            let Heading { column, text } = all[index];
            room -= width_of(column);
            if room < 0.0 && index != first {
                break;
            }
            shown.push(Heading { column, text });
        }
        shown
    }
}

fn headings(project: &Project) -> Vec<Heading<'_>> {
    let mut headings = vec![Heading { column: Column::Figure, text: "Profit" }];
    if project.lists.iter().any(|list| list.roles.contains_key("id")) {
        headings.push(Heading { column: Column::Ref, text: "Your id" });
    }
    for (index, text) in project.network.columns.iter().enumerate().take(COLUMNS_OFFERED) {
        headings.push(Heading { column: Column::Own(index), text });
    }
    headings
}

fn chooser(ui: &mut Ui, all: &[Heading], chosen: &mut Option<Column>) {
    let icon = RichText::new(Icon::Columns3.unicode()).weak();
    let (button, _) =
        MenuButton::from_button(Button::new(icon).frame_when_inactive(false)).ui(ui, |ui| {
            ui.set_max_width(220.0);
            note(ui, "Show beside the names. Widen the panel to see several.");
            ScrollArea::vertical().max_height(400.0).show(ui, |ui| {
                for &Heading { column, text } in all {
                    let is_chosen = chosen.unwrap_or(Column::Figure) == column;
                    if ui
                        .selectable_label(is_chosen, text)
                        .accessible_name(format!("Show {text}"))
                        .clicked()
                    {
                        *chosen = Some(column);
                    }
                }
            });
        });
    button.accessible_name("Choose a column").on_hover_text("Choose a column");
}

fn cell(row: &mut TableRow, state: &State, place: &Place, column: Column, out: &mut Outbox) {
    row.col(|ui| {
        let change = match column {
            Column::Name => name(ui, state, place),
            Column::Figure => {
                let name = format!("Profit of {}", place.name);
                let field = Field::new(&name, place.id).cell();
                field
                    .number(ui, place.profit, |profit| units::amount("profit", profit))
                    .map(PlaceChange::Profit)
            }
            Column::Ref | Column::Own(_) => {
                ui.add_space(5.0);
                ui.add(Label::new(order::text(place, column)).truncate());
                None
            }
        };
        if let Some(change) = change {
            out.send(Edit::Places(vec![place.id], change));
        }
    });
}

/// It can be typed over once its row is selected, so that the first click only selects.
fn name(ui: &mut Ui, state: &State, place: &Place) -> Option<PlaceChange> {
    let (margin, _) = ui.allocate_exact_size(vec2(10.0, ROW_HEIGHT), Sense::hover());
    let middle = margin.right_center() - vec2(3.0, 0.0);
    if state.project().network.unplaced.contains_key(&place.id) {
        let font = FontId::proportional(12.0);
        ui.painter().text(
            middle,
            Align2::CENTER_CENTER,
            Icon::MapPinOff.unicode(),
            font,
            colours(ui).second,
        );
    } else if state.tours.on_map().is_some_and(|shown| shown.orders.contains_key(&place.id)) {
        ui.painter().circle_filled(middle, 2.5, colours(ui).accent);
    }
    if state.view.selection.len() == 1 && state.view.selection.contains(&Item::Node(place.id)) {
        return Field::new("Name in the table", place.id)
            .cell()
            .text(ui, &place.name)
            .map(PlaceChange::Name);
    }
    ui.add_space(5.0);
    ui.add(Label::new(&place.name).truncate());
    None
}
