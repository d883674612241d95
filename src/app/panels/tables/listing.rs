//! What both tables do: sorting by a heading, selecting, and following the selection.

use egui::{Align, Button, Layout, Response, RichText, Sense, Ui};
use egui_extras::{TableBuilder, TableRow};
use lucide_icons::Icon;

use super::order::{Arrange, Column, Sorting};
use crate::app::kit::commands;
use crate::app::kit::widgets::{from_the_right, note};
use crate::app::state::State;
use crate::app::state::document::Version;
use crate::app::state::message::{Message, Outbox};
use crate::app::state::task::Derived;
use crate::app::state::view::Target;
use crate::model::{Item, units};

pub const ROW_HEIGHT: f32 = 22.0;

#[derive(Default)]
pub struct Listing {
    sorting: Option<Sorting>,
    rows: Derived<Request, Vec<Item>>,
    /// The selected item that the table last scrolled to.
    followed: Option<Item>,
}

#[derive(Clone, PartialEq)]
struct Request {
    network: Version,
    query: String,
    sorting: Option<Sorting>,
}

pub struct Heading<'a> {
    pub column: Column,
    pub text: &'a str,
}

pub fn width_of(column: Column) -> f32 {
    if column == Column::Figure { 72.0 } else { 104.0 }
}

impl Listing {
    pub fn update(&mut self, state: &State, query: &str, arrange: Arrange) {
        let sorting = self.sorting;
        let request =
            Request { network: state.document.network_version(), query: query.into(), sorting };
        self.rows.update(&state.workers, request, || {
            let network = state.project().network.clone();
            let query = units::folded(query);
            move |signal| arrange(&network, &query, sorting, signal)
        });
    }

    pub fn first(&self) -> Option<Item> {
        self.rows.latest()?.first().copied()
    }

    /// The first heading's column takes the room that the others leave. `beside` adds to that heading.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        state: &State,
        headings: &[Heading],
        beside: impl FnOnce(&mut Ui),
        out: &mut Outbox,
        mut cells: impl FnMut(&mut TableRow, Item, &mut Outbox),
    ) {
        let Some(rows) = self.rows.latest() else { return };
        if rows.is_empty() {
            return note(ui, "None of the project's own matches.");
        }
        ui.spacing_mut().item_spacing = [2.0, 1.0].into();
        ui.spacing_mut().interact_size.y = ROW_HEIGHT;
        let selection = &state.view.selection;
        let adds = ui.input(|input| input.modifiers.shift || input.modifiers.command);
        let mut table = TableBuilder::new(ui)
            .id_salt(headings[0].text)
            .sense(Sense::click())
            .auto_shrink(false)
            .min_scrolled_height(0.0)
            .cell_layout(Layout::left_to_right(Align::Center))
            .column(egui_extras::Column::remainder().clip(true));
        for heading in &headings[1..] {
            table = table.column(egui_extras::Column::exact(width_of(heading.column)).clip(true));
        }
        let single = if selection.len() == 1 { selection.first().copied() } else { None };
        if std::mem::replace(&mut self.followed, single) != single
            && let Some(row) = rows.iter().position(|&item| Some(item) == single)
        {
            table = table.scroll_to_row(row, None);
        }
        let table = table.header(ROW_HEIGHT, |mut header| {
            header.col(|ui| {
                sort_button(ui, &headings[0], &mut self.sorting);
                beside(ui);
            });
            for heading in &headings[1..] {
                header.col(|ui| sort_button(ui, heading, &mut self.sorting));
            }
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

/// Clicks go through rising, falling and unsorted.
fn sort_button(ui: &mut Ui, &Heading { column, text }: &Heading, sorting: &mut Option<Sorting>) {
    let own = sorting.filter(|sorting| sorting.column == column);
    let (arrow, next) = match own.map(|sorting| sorting.is_falling) {
        None => (String::new(), Some(Sorting { column, is_falling: false })),
        Some(false) => {
            (Icon::ChevronUp.unicode().into(), Some(Sorting { column, is_falling: true }))
        }
        Some(true) => (Icon::ChevronDown.unicode().into(), None),
    };
    ui.spacing_mut().button_padding.x = 5.0;
    let label = RichText::new(format!("{text}{arrow}")).size(12.0).weak();
    let button = Button::new(label).frame_when_inactive(false).truncate();
    let response = if column == Column::Figure {
        from_the_right(ui, |ui| ui.add(button))
    } else {
        ui.add(button)
    };
    if response.accessible_name(format!("Sort by {text}")).clicked() {
        *sorting = next;
    }
}

fn respond(response: &Response, state: &State, item: Item, adds: bool, out: &mut Outbox) {
    out.send_if(response.contains_pointer(), Message::Hover(item));
    if response.clicked() || response.secondary_clicked() && !state.view.selection.contains(&item) {
        select(item, adds, out);
    }
    response.context_menu(|ui| {
        for command in commands::for_item(item, state) {
            command.menu_item(ui, state, out);
        }
    });
}

pub fn select(item: Item, adds: bool, out: &mut Outbox) {
    out.send(if adds { Message::Toggle(item) } else { Message::Select(vec![item]) });
    out.send(Message::Show(Target::Reveal(item)));
}
