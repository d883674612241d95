//! The review of addresses: the one in hand with its choices, and all others below it.

use egui::{Button, Label, RichText, ScrollArea, TextEdit, Ui};
use lucide_icons::Icon;

use crate::app::kit::theme::{bold, colours};
use crate::app::kit::widgets::{banner, from_the_right, note, primary, sentence, title, with_icon};
use crate::app::state::State;
use crate::app::state::command::Command;
use crate::app::state::message::{Message, Outbox};
use crate::app::state::review::letter;
use crate::model::{Item, Located, Network, Place};

const ROW_HEIGHT: f32 = 24.0;

pub fn show(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let (network, survey) = (&state.project().network, state.survey());
    ui.horizontal(|ui| {
        title(ui, &format!("{} of {} to check", survey.doubtful, survey.addresses.len()));
        from_the_right(ui, |ui| out.send_if(ui.button("Done").clicked(), Command::ReviewAddresses));
    });
    match state.view.only_place(network).filter(|place| place.address.is_some()) {
        Some(place) => {
            let area = ScrollArea::vertical()
                .id_salt("in hand")
                .max_height(ui.available_height() - 3.0 * ROW_HEIGHT);
            area.show(ui, |ui| banner(ui, colours(ui).second, |ui| in_hand(ui, state, place, out)));
        }
        None => note(ui, "Select a row to see where it could be."),
    }
    if survey.doubtful > 1 {
        Command::AcceptAddresses.button(ui, "Accept all as placed", state, out);
    }
    ui.spacing_mut().item_spacing.y = 0.0;
    ScrollArea::vertical().id_salt("addresses").auto_shrink(false).show_rows(
        ui,
        ROW_HEIGHT,
        survey.addresses.len(),
        |ui, rows| {
            for place in survey.addresses[rows].iter().filter_map(|&id| network.any_place(id)) {
                let item = Item::Node(place.id);
                let colour =
                    if place.is_doubtful() { colours(ui).second } else { colours(ui).weak };
                let button =
                    Button::selectable(state.view.selection.contains(&item), place.name.as_str())
                        .right_text(RichText::new(verdict(network, place)).size(11.5).color(colour))
                        .truncate()
                        .min_size([ui.available_width(), ROW_HEIGHT].into());
                let response = ui.add(button).accessible_name(format!("Review {}", place.name));
                out.send_if(response.hovered(), Message::Hover(item));
                out.send_if(response.clicked(), Message::Select(vec![item]));
            }
        },
    );
}

fn verdict(network: &Network, place: &Place) -> &'static str {
    match place.located {
        _ if network.unplaced.contains_key(&place.id) => "unplaced",
        Located::Given | Located::House if place.is_doubtful() => "a guess",
        Located::Given => "by hand",
        Located::House => "house",
        Located::BetweenNeighbours => "neighbours",
        Located::Postcode => "postcode",
        Located::Street => "street",
        Located::Town => "town",
    }
}

/// Where its position comes from, in a sentence.
pub fn provenance(place: &Place) -> Option<String> {
    match place.address.as_ref().filter(|address| !address.found.is_empty()) {
        Some(address) => Some(format!("Placed {}: {}.", place.located.words(), address.found)),
        None if place.located == Located::Town => {
            Some("In the middle of its town. Drag it to where it is.".into())
        }
        None => None,
    }
}

fn in_hand(ui: &mut Ui, state: &State, place: &Place, out: &mut Outbox) {
    let network = &state.project().network;
    ui.add(Label::new(RichText::new(&place.name).font(bold(13.0))).truncate());
    let mut text = state.review.text(place).to_owned();
    let field = TextEdit::multiline(&mut text)
        .desired_rows(1)
        .return_key(None)
        .desired_width(f32::INFINITY);
    if ui.add(field).accessible_name("Address").on_hover_text("Retype it to look again").changed() {
        out.send(Message::Retype(place.id, text));
    }
    let unplaced = network.unplaced.get(&place.id);
    note(
        ui,
        unplaced
            .map(|row| sentence(&row.reason))
            .or(provenance(place))
            .unwrap_or("Placed by hand.".into()),
    );
    if network.scenery().is_none() {
        Command::GetStreets.button(ui, "Get streets…", state, out);
    }
    let choices = state
        .review
        .choices()
        .filter(|(id, _)| *id == place.id)
        .map_or(&[][..], |(_, choices)| choices);
    for (index, found) in choices.iter().enumerate() {
        if unplaced.is_some() || place.at != found.at.into() {
            let text = format!("{}   {}", letter(index), found.text);
            let button =
                Button::new(()).left_text(text).wrap().min_size([ui.available_width(), 0.0].into());
            let response = ui
                .add(button)
                .on_hover_text(format!("Place it there, {}", Located::from(found.grade).words()));
            out.send_if(response.clicked(), Message::Settle(place.id, Some(found.clone())));
        }
    }
    ui.horizontal(|ui| {
        if unplaced.is_some() {
            Command::PutOnMap.button(ui, "Click where it is", state, out);
        } else if place.is_doubtful() {
            out.send_if(
                ui.add(primary(ui, &with_icon(Icon::Check, "Accept"))).clicked(),
                Message::Settle(place.id, None),
            );
            note(ui, "or drag it on the map");
        }
    });
}
