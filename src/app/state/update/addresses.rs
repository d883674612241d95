//! Putting addresses right, and making places of those that a search has found.

use super::editing;
use crate::app::state::command::Command;
use crate::app::state::message::Effect;
use crate::app::state::review;
use crate::app::state::root::State;
use crate::app::state::view::{Target, Tool};
use crate::model::{Anchor, Edit, Item, NodeId, PlaceChange, Rules};
use crate::streets::Found;

/// Only if there is anything to look at.
pub fn offer_review(state: &mut State) {
    if state.project().network.all_places().any(|place| place.is_doubtful()) {
        open_review(state);
    }
}

pub fn open_review(state: &mut State) {
    state.review.is_open = true;
    let first =
        review::in_order(&state.project().network).first().map(|place| Item::Node(place.id));
    state.view.selection = first.into_iter().collect();
}

/// Without a find, the place stays where it is. Goes on to the next doubtful one.
pub fn settle(state: &mut State, place: NodeId, found: Option<Found>) {
    let order = review::in_order(&state.project().network);
    let own = order.iter().position(|other| other.id == place).unwrap_or_default();
    let next = order
        .iter()
        .cycle()
        .skip(own)
        .take(order.len())
        .find(|other| other.id != place && other.is_doubtful());
    let next = next.map(|place| Item::Node(place.id));
    editing::edit(
        state,
        match found {
            Some(found) => Edit::Locate(place, found),
            None => Edit::Places(vec![place], PlaceChange::AcceptPosition),
        },
    );
    state.review.retyped = None;
    state.view.selection = next.into_iter().collect();
    if next.is_none() {
        close_review(state);
        state.notify("Every address has been checked");
    }
}

pub fn close_review(state: &mut State) {
    state.review.is_open = false;
    state.effects.push(Effect::Aim(Target::Network));
}

/// Rows without a position are still to be put on the map.
pub fn accept_all(state: &mut State) {
    let doubtful = state.project().network.places.values().filter(|place| place.is_doubtful());
    editing::edit(
        state,
        Edit::Places(doubtful.map(|place| place.id).collect(), PlaceChange::AcceptPosition),
    );
    state.view.selection.clear();
    close_review(state);
    offer_review(state);
}

pub fn add_found(state: &mut State, found: Found, is_start: bool) {
    if let Some(obstacle) = Command::Use(Tool::Place).obstacle(state) {
        return state.notify(obstacle);
    }
    let network = &state.project().network;
    let at = found.at.into();
    let name = found.text.split(", ").next().unwrap_or_default().to_owned();
    let known = network
        .places
        .values()
        .find(|place| place.name == name && network.space.distance(place.at, at) < 0.1)
        .map(|place| place.id);
    let id = known.unwrap_or(network.next_node_id());
    let rules = Edit::Rules(Rules { depot: Some(id), ..state.project().rules });
    if known.is_none() {
        let profit = if is_start { 0.0 } else { 1.0 };
        editing::edit(state, Edit::AddPlace { anchor: Anchor::Ground(at), name, profit });
        state.document.extend(Edit::Locate(id, found));
        if is_start {
            state.document.extend(rules);
        }
    } else if is_start {
        editing::edit(state, rules);
    }
    state.view.selection = [Item::Node(id)].into();
    state.effects.push(Effect::Aim(Target::Reveal(Item::Node(id))));
}
