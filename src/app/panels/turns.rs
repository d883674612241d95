//! The turns at the selected junction, each of which can be forbidden or allowed.

use egui::{Button, RichText, Ui};
use lucide_icons::Icon;

use crate::app::kit::theme::colours;
use crate::app::kit::widgets::{note, with_icon};
use crate::app::state::message::{Message, Outbox};
use crate::model::{Ban, Edit, Item, Network, NodeId, Road};

pub fn show(ui: &mut Ui, network: &Network, at: NodeId, out: &mut Outbox) {
    let mut roads: Vec<&Road> =
        network.roads.values().filter(|road| road.touches(at) && road.from != road.to).collect();
    roads.sort_by_key(|road| network.bearing(road, at).rem_euclid(360.0) as u32);
    note(ui, "Click a turn to forbid or allow it.");
    for from in roads.iter().filter(|road| !road.one_way || road.to == at) {
        let side = compass(network.bearing(from, at));
        if ui.label(format!("From the {side}")).hovered() {
            out.send(Message::Hover(Item::Road(from.id)));
        }
        let mut bans: Vec<Ban> =
            network.bans_at(at).filter(|ban| ban.from == from.id).cloned().collect();
        for onto in roads.iter().filter(|road| road.leaves(at) && road.id != from.id) {
            let turn = Ban { at, from: from.id, onto: vec![onto.id] };
            if !bans.contains(&turn) {
                bans.push(turn);
            }
        }
        let degrees = |ban: &Ban| network.turn_degrees(from, at, &network.roads[&ban.onto[0]]);
        bans.sort_by(|a, b| degrees(a).total_cmp(&degrees(b)).then(a.cmp(b)));
        ui.horizontal_wrapped(|ui| {
            for ban in bans {
                switch(ui, network, side, degrees(&ban), ban, out);
            }
        });
    }
}

fn switch(ui: &mut Ui, network: &Network, side: &str, degrees: f64, ban: Ban, out: &mut Outbox) {
    let is_forbidden = network.bans.contains(&ban);
    let (icon, way) = match degrees {
        _ if ban.onto[0] == ban.from => (Icon::Undo2, "Back"),
        ..-30.0 => (Icon::CornerUpLeft, "Left"),
        30.0.. => (Icon::CornerUpRight, "Right"),
        _ => (Icon::ArrowUp, "Ahead"),
    };
    let name = if ban.onto.len() > 1 { format!("{way}, and on") } else { way.into() };
    let text = if is_forbidden {
        RichText::new(with_icon(Icon::Ban, &name)).color(colours(ui).bad)
    } else {
        RichText::new(with_icon(icon, &name))
    };
    let action = format!(
        "{} {} from the {side}",
        if is_forbidden { "Allow" } else { "Forbid" },
        name.to_lowercase()
    );
    let response = ui.add(Button::new(text)).on_hover_text(&action);
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, &action));
    if response.hovered() {
        out.send_some(ban.onto.last().map(|&road| Message::Hover(Item::Road(road))));
    }
    if response.clicked() {
        out.send(if is_forbidden { Edit::AllowTurn(ban) } else { Edit::ForbidTurn(ban) });
    }
}

fn compass(bearing: f64) -> &'static str {
    const POINTS: [&str; 8] =
        ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];
    POINTS[(bearing.rem_euclid(360.0) / 45.0).round() as usize % POINTS.len()]
}
