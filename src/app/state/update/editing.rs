//! Edits that depend on the tool or the selection.

use crate::app::state::command::Command;
use crate::app::state::root::State;
use crate::app::state::view::Tool;
use crate::model::{
    Anchor, Edit, End, Item, Network, NodeId, PlaceChange, RoadChange, RoadId, Rules, VisitRule,
};

pub fn edit(state: &mut State, edit: Edit) {
    state.view.naming = None;
    state.document.apply(edit);
}

pub fn add_place(state: &mut State, anchor: Anchor, name: String) {
    if let Some(obstacle) = Command::Use(Tool::Place).obstacle(state) {
        return state.notify(obstacle);
    }
    let id = match anchor.off_the_streets(&state.project().network) {
        Anchor::Node(junction) => junction,
        _ => state.project().network.next_node_id(),
    };
    edit(state, Edit::AddPlace { anchor, name, profit: 1.0 });
    state.view.selection = [Item::Node(id)].into();
    state.view.naming = Some(id);
}

/// Takes the selected unplaced row in hand, or else the first; or puts down the one in hand.
pub fn start_putting(state: &mut State) {
    let was_putting = state.view.putting.is_some();
    state.view.take_up(Tool::Select);
    if !was_putting {
        let unplaced = &state.project().network.unplaced;
        let selected = state.view.nodes().find(|node| unplaced.contains_key(node));
        take_in_hand(state, selected.or(unplaced.keys().next().copied()));
    }
}

/// Goes on to the next row, as there are mostly several.
pub fn put(state: &mut State, anchor: Anchor) {
    let Some(id) = state.view.putting else { return };
    edit(state, Edit::PutOnMap(id, anchor));
    let next = state.project().network.unplaced.get_next(&id).map(|(id, _)| *id);
    take_in_hand(state, next);
}

fn take_in_hand(state: &mut State, row: Option<NodeId>) {
    state.view.putting = row;
    if let Some(id) = row {
        state.view.selection = [Item::Node(id)].into();
    }
}

/// Clicking the chain's end again ends it, and a road that exists is followed, not doubled.
pub fn chain(state: &mut State, to: Anchor) {
    let Some(from) = state.view.chain.replace(to) else { return };
    if from == to {
        state.view.chain = None;
    } else if !has_road(&state.project().network, from, to) {
        edit(state, Edit::AddRoad(from, to));
        let network = &state.project().network;
        let newest = network.roads.get(&RoadId(network.next_road_id().0 - 1));
        state.view.chain = newest.map(|road| Anchor::Node(road.to));
    }
}

fn has_road(network: &Network, from: Anchor, to: Anchor) -> bool {
    let (Anchor::Node(from), Anchor::Node(to)) = (from, to) else { return false };
    network.holding([Item::Node(from)]).roads.values().any(|road| {
        [road.from, road.to] == [from, to] || !road.one_way && [road.to, road.from] == [from, to]
    })
}

pub fn make_depot(state: &mut State) {
    let Some(&place) = state.selected_places().first() else { return };
    edit(state, Edit::Rules(Rules { depot: Some(place), ..state.project().rules }));
}

/// On the end itself, or on the depot, it makes the tour a round trip again.
pub fn end_here(state: &mut State) {
    let Some(&place) = state.selected_places().first() else { return };
    let rules = state.project().rules;
    let is_round_trip = rules.end == End::Place(place) || rules.depot == Some(place);
    let end = if is_round_trip { End::Depot } else { End::Place(place) };
    edit(state, Edit::Rules(Rules { end, ..rules }));
}

/// Marks the selection, or takes the mark off if all of it has it. A road is avoided by closing it.
pub fn mark(state: &mut State, rule: VisitRule) {
    let is_on = Command::Mark(rule).is_on(state);
    let change = PlaceChange::Visit(if is_on { VisitRule::Optional } else { rule });
    let has_step = state.document.apply(Edit::Places(state.selected_places(), change));
    if rule != VisitRule::Avoid {
        return;
    }
    let closing = Edit::Roads(state.view.roads().collect(), RoadChange::Closed(!is_on));
    if has_step {
        state.document.extend(closing);
    } else {
        state.document.apply(closing);
    }
}
