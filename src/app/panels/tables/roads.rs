//! The table of roads.

use egui::{Label, RichText, Ui};
use egui_extras::TableRow;

use super::listing::{Heading, Listing};
use super::order::{self, Column};
use crate::app::kit::field::Field;
use crate::app::state::State;
use crate::app::state::message::Outbox;
use crate::model::{Edit, Item, Length, Network, Road, RoadChange, units};

#[derive(Default)]
pub struct RoadTable(Listing);

impl RoadTable {
    pub fn show(&mut self, ui: &mut Ui, state: &State, query: &str, out: &mut Outbox) {
        self.0.update(state, query, order::roads);
        let network = &state.project().network;
        let headings = [
            Heading { column: Column::Name, text: "Between" },
            Heading { column: Column::Figure, text: network.space.length_unit() },
        ];
        self.0.show(
            ui,
            state,
            &headings,
            |_| (),
            out,
            |row, item, out| {
                if let Item::Road(id) = item
                    && let Some(road) = network.roads.get(&id)
                {
                    cells(row, network, road, out);
                }
            },
        );
    }
}

fn cells(row: &mut TableRow, network: &Network, road: &Road, out: &mut Outbox) {
    let name = network.road_name(road);
    row.col(|ui| {
        let text = RichText::new(&name);
        ui.add_space(5.0);
        ui.add(Label::new(if road.closed { text.strikethrough() } else { text }).truncate());
    });
    row.col(|ui| {
        let name = format!("Length of {name}");
        let field = Field::new(&name, road.id).cell();
        if let Some(length) =
            field.number(ui, network.length(road), |length| units::amount("length", length))
        {
            out.send(Edit::Roads(vec![road.id], RoadChange::Length(Length::Fixed(length))));
        }
    });
}
