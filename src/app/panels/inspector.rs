//! The figures and rules of what is selected.

use egui::{Align, Label, RichText, Ui};
use lucide_icons::Icon;

use super::{calendar, review, turns};
use crate::app::kit::field::Field;
use crate::app::kit::theme::bold;
use crate::app::kit::widgets::{from_the_right, icon_button, note, row, sentence, tabs, with_icon};
use crate::app::state::State;
use crate::app::state::command::Command;
use crate::app::state::message::Outbox;
use crate::formats::number;
use crate::model::{
    Edit, Length, NodeId, Place, PlaceChange, Road, RoadChange, RoadId, VisitRule, units,
};

/// Each is a text box in every frame.
const COLUMNS_SHOWN: usize = 100;

pub fn wanted_height(state: &State) -> f32 {
    let project = state.project();
    let has_a_calendar = state
        .view
        .only_place(&project.network)
        .is_some_and(|place| calendar::is_used(state, place));
    290.0 + 28.0 * (project.network.columns.len().min(5) + 4 * usize::from(has_a_calendar)) as f32
}

pub fn show(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let network = &state.project().network;
    ui.spacing_mut().item_spacing.y = 4.0;
    if state.view.selection.len() > 1 {
        let roads: Vec<RoadId> = state.view.roads().collect();
        return many(ui, state, &state.selected_places(), &roads, out);
    }
    let network = &network.holding(state.view.selection.iter().copied());
    if let Some(place) = state.view.nodes().find_map(|node| network.any_place(node)) {
        one_place(ui, state, place, out);
    } else if let Some(road) = state.view.roads().find_map(|road| network.roads.get(&road)) {
        one_road(ui, state, road, out);
    } else {
        heading(ui, state, "Junction", &[], out);
        for junction in state.view.nodes() {
            turns::show(ui, network, junction, out);
        }
        note(ui, "Right-click it to put a place here.");
    }
}

/// What the user's list says of the selected place, besides what plans rest on.
pub fn own_data(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let network = &state.project().network;
    let place = state.view.nodes().next().and_then(|node| network.any_place(node));
    let (Some(place), 1) = (place, state.view.selection.len()) else { return };
    let mut change = |change| out.send(Edit::Places(vec![place.id], change));
    if place.reference.is_some() || place.list.is_some() {
        let field = Field::new("Your id", place.id).width(f32::INFINITY);
        if let Some(text) =
            row(ui, "Your id", |ui| field.text(ui, place.reference.as_deref().unwrap_or("")))
        {
            change(PlaceChange::Ref((!text.is_empty()).then_some(text)));
        }
    }
    let shows_blanks = network.columns.len() <= COLUMNS_SHOWN;
    let is_shown =
        |(column, _): &(usize, &String)| shows_blanks || !place.cells.get(*column).is_empty();
    for (column, heading) in network.columns.iter().enumerate().filter(is_shown).take(COLUMNS_SHOWN)
    {
        let field = Field::new(heading, (place.id, column)).width(f32::INFINITY);
        if let Some(text) = row(ui, heading, |ui| field.text(ui, place.cells.get(column))) {
            change(PlaceChange::Cell(column, text));
        }
    }
    if !place.by_hand.is_empty() {
        let fields = units::list(place.by_hand.iter().map(|field| field.name(&network.columns)));
        note(ui, format!("Set by hand, and kept at the next import: {fields}."));
        if ui.button(with_icon(Icon::RotateCcw, "Follow the list again")).clicked() {
            change(PlaceChange::FollowList);
        }
    }
}

fn heading(ui: &mut Ui, state: &State, text: &str, commands: &[Command], out: &mut Outbox) {
    ui.horizontal(|ui| {
        from_the_right(ui, |ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            for command in [Command::Delete, Command::ShowSelection].iter().chain(commands) {
                command.icon_button(ui, state, out);
            }

            ui.with_layout(egui::Layout::left_to_right(Align::Center), |ui| {
                ui.add(Label::new(RichText::new(text).font(bold(13.0))).truncate())
            });
        });
    });
}

fn one_place(ui: &mut Ui, state: &State, place: &Place, out: &mut Outbox) {
    let (rules, change) = (state.project().rules, |change| Edit::Places(vec![place.id], change));
    let kind = match Some(place.id) {
        own if own == rules.depot => "Depot",
        own if own == rules.end_place() => "End",
        _ => "Place",
    };
    if let Some(unplaced) = state.project().network.unplaced.get(&place.id) {
        heading(ui, state, &format!("Unplaced row {}", unplaced.row), &[Command::PutOnMap], out);
        note(ui, sentence(&unplaced.reason));
    } else {
        heading(ui, state, kind, &[Command::EndHere, Command::MakeDepot], out);
        if let Some(provenance) = review::provenance(place) {
            note(ui, provenance);
        }
    }
    let name = row(ui, "Name", |ui| {
        Field::new("Name", place.id).width(f32::INFINITY).text(ui, &place.name)
    });
    let profit = row(ui, "Profit", |ui| Field::new("Profit", place.id).amount(ui, place.profit));
    let stop_time = row(ui, "Stop time", |ui| {
        Field::new("Own stop time", place.id)
            .suffix("min")
            .hint(rules.stop_minutes.to_string())
            .optional_minutes(ui, place.stop_minutes)
    });
    let changes = [
        name.map(PlaceChange::Name),
        profit.map(PlaceChange::Profit),
        stop_time.map(PlaceChange::StopTime),
        visit(ui, Some(place.visit)),
    ];
    for one in changes.into_iter().flatten() {
        out.send(change(one));
    }
    calendar::show(ui, state, place, out);
}

/// `None` where the selected places differ.
fn visit(ui: &mut Ui, mut current: Option<VisitRule>) -> Option<PlaceChange> {
    let choices = [
        (Some(VisitRule::Optional), "Optional"),
        (Some(VisitRule::Must), "Must visit"),
        (Some(VisitRule::Avoid), "Avoid"),
    ];
    ui.horizontal(|ui| tabs(ui, &mut current, &choices))
        .inner
        .then_some(current)?
        .map(PlaceChange::Visit)
}

fn one_road(ui: &mut Ui, state: &State, road: &Road, out: &mut Outbox) {
    let (project, network) = (state.project(), &state.project().network);
    heading(ui, state, &network.road_name(road), &[], out);
    let mut change = |change: Option<RoadChange>| {
        out.send_some(change.map(|change| Edit::Roads(vec![road.id], change)))
    };
    row(ui, "Length", |ui| {
        let length = Field::new("Length", road.id)
            .width(96.0)
            .suffix(network.space.length_unit())
            .amount(ui, network.length(road));
        change(length.map(Length::Fixed).map(RoadChange::Length));
        let resets = road.length != Length::Drawn
            && icon_button(ui, Icon::RotateCcw, "Take the length from the shape").clicked();
        change(resets.then_some(RoadChange::Length(Length::Drawn)));
    });
    note(
        ui,
        match road.length {
            Length::Drawn if network.is_on_map(road) => "As the street map has it.".into(),
            Length::Drawn => "From its shape, so it follows its ends.".into(),
            Length::Estimated(detour) => format!("An estimate: its shape times {detour}."),
            Length::Fixed(_) => "Typed or imported, so it stays as it is.".into(),
        },
    );
    if road.is_local() {
        note(ui, "Only for going to or from places on it, not for driving through.");
    }
    let at_speed = units::short(project.rules.driving_time(network.length(road)));
    let minutes = row(ui, "Time", |ui| {
        Field::new("Travel time", road.id)
            .width(96.0)
            .suffix("min")
            .hint(at_speed)
            .optional_minutes(ui, road.minutes)
    });
    change(minutes.map(RoadChange::Minutes));
    ui.horizontal(|ui| {
        change(switch(ui, "One-way", road.one_way).map(RoadChange::OneWay));
        change(
            (road.one_way
                && icon_button(ui, Icon::ArrowLeftRight, "Reverse the direction").clicked())
            .then_some(RoadChange::Reverse),
        );
        change(switch(ui, "Closed", road.closed).map(RoadChange::Closed));
    });
    change(
        (!road.shape.is_empty() && !network.is_on_map(road) && ui.button("Straighten").clicked())
            .then(|| RoadChange::Shape(Vec::new())),
    );
}

fn switch(ui: &mut Ui, name: &str, mut is_on: bool) -> Option<bool> {
    ui.checkbox(&mut is_on, name).changed().then_some(is_on)
}

fn many(ui: &mut Ui, state: &State, places: &[NodeId], roads: &[RoadId], out: &mut Outbox) {
    let network = &state.project().network;
    let unplaced = state.view.nodes().filter(|node| network.unplaced.contains_key(node)).count();
    let junctions = state.view.selection.len() - places.len() - roads.len() - unplaced;
    let kinds = [
        (places.len(), "place"),
        (roads.len(), "road"),
        (junctions, "junction"),
        (unplaced, "unplaced row"),
    ]
    .into_iter()
    .filter(|(count, _)| *count > 0);
    heading(
        ui,
        state,
        &units::list(kinds.map(|(count, noun)| units::count(count, noun))),
        &[],
        out,
    );
    if !places.is_empty() {
        let mut amount = |label: &'static str, hint: &str| {
            row(ui, label, |ui| {
                Field::new(label, "many").hint(hint).parsed(ui, "", Align::Max, |text| {
                    units::amount("number", number::parse_typed(text)?)
                })
            })
        };
        let changes = [
            amount("Set profit", "to").map(PlaceChange::Profit),
            amount("Scale profit", "by").map(PlaceChange::ScaleProfit),
            amount("Set stop", "minutes").map(|minutes| PlaceChange::StopTime(Some(minutes))),
        ];
        let shared = [VisitRule::Optional, VisitRule::Must, VisitRule::Avoid]
            .into_iter()
            .find(|&visit| places.iter().all(|place| network.places[place].visit == visit));
        for change in changes.into_iter().chain([visit(ui, shared)]).flatten() {
            out.send(Edit::Places(places.to_vec(), change));
        }

        Command::Connect.button(ui, "Connect neighbours…", state, out);
    }
    if !roads.is_empty() {
        let are_closed = roads.iter().all(|&road| network.is_closed(road));
        out.send_some(
            switch(ui, "Roads closed", are_closed)
                .map(|closed| Edit::Roads(roads.to_vec(), RoadChange::Closed(closed))),
        );
    }
}
