//! What clicks, drags and the wheel do with each tool.

use egui::{CursorIcon, PointerButton, Pos2, Rect, Response, Shape, Stroke, StrokeKind, Ui};
use lucide_icons::Icon;

use super::camera::World;
use super::canvas::Canvas;
use super::hit::{Hit, Sight, bendable};
use super::pulling::{Leg, leg_at};
use super::{camera, overlay};
use crate::app::kit::commands;
use crate::app::kit::widgets::with_icon;
use crate::app::state::command::Command;
use crate::app::state::message::{Message, Outbox};
use crate::app::state::view::Tool;
use crate::formats::gazetteer::TOWNS;
use crate::model::{Anchor, Edit, Item, NodeId, Point, RoadChange, RoadId, Space, units};

#[derive(Default)]
pub struct Gestures {
    drag: Option<Drag>,
    /// What the context menu was opened on.
    menu: Option<Hit>,
}

enum Drag {
    Pan,
    Box(Pos2),
    /// Each node with its offset from the pointer.
    Move {
        nodes: Vec<(NodeId, World)>,
        has_begun: bool,
    },
    /// The road's shape, and the point of it that follows the pointer.
    Bend(RoadId, Vec<Point>, usize),
    Pull(Leg),
}

impl Gestures {
    pub(super) fn follow(
        &mut self,
        ui: &Ui,
        response: &Response,
        canvas: &mut Canvas,
        sight: &Sight,
        out: &mut Outbox,
    ) {
        let (pointer, origin, shift) = ui.input(|input| {
            (input.pointer.latest_pos(), input.pointer.press_origin(), input.modifiers.shift)
        });
        draw_handles(canvas);
        if let Some(origin) = origin.filter(|_| response.drag_started()) {
            let is_primary = response.dragged_by(PointerButton::Primary);
            self.drag = Some(if is_primary {
                begin(canvas, sight.at(canvas, origin), origin, shift, out)
            } else {
                Drag::Pan
            });
        }
        match (&mut self.drag, pointer) {
            (Some(drag), Some(pointer)) => drag.go_on(response, pointer, canvas, sight, out),
            (None, Some(pointer)) if response.hovered() || response.clicked() => {
                let hit = sight.at(canvas, pointer);
                hover(ui, response, canvas, hit, pointer, out);
                if response.clicked() {
                    click(canvas, hit, shift, response.double_clicked(), out);
                }
            }
            _ => (),
        }
        if let Some(Drag::Move { nodes, has_begun: true }) =
            self.drag.take_if(|_| !response.dragged())
        {
            out.send(Message::Extend(Edit::JoinStreets(
                nodes.iter().map(|(node, _)| *node).collect(),
            )));
        }
        self.offer_menu(response, canvas, pointer.map(|pointer| (pointer, sight)), out);
        if let Some(pointer) = response.hover_pos() {
            let factor =
                ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 120.0).exp2());
            if factor != 1.0 {
                canvas.camera.zoom(factor.into(), pointer);
            }
        }
    }

    fn offer_menu(
        &mut self,
        response: &Response,
        canvas: &Canvas,
        pointer: Option<(Pos2, &Sight)>,
        out: &mut Outbox,
    ) {
        let state = canvas.state;
        if let Some((pointer, sight)) = pointer.filter(|_| response.secondary_clicked()) {
            let hit = *self.menu.insert(sight.at(canvas, pointer));
            out.send_some(
                hit.item()
                    .filter(|item| !state.view.selection.contains(item))
                    .map(|item| Message::Select(vec![item])),
            );
        }
        response.context_menu(|ui| {
            let is_place = |node| state.project().network.places.contains_key(&node);
            let of_item = self.menu.and_then(Hit::item).map(|item| commands::for_item(item, state));
            let commands = of_item.unwrap_or(&[Command::ShowNetwork, Command::ShowTour]);
            let anchor = self
                .menu
                .and_then(Hit::anchor)
                .filter(|anchor| !matches!(*anchor, Anchor::Node(node) if is_place(node)));
            if let Some(anchor) = anchor
                && ui.button(with_icon(Icon::MapPinPlus, "Add a place here")).clicked()
            {
                out.send(Message::AddPlace(anchor, first_name(canvas, anchor)));
            }
            for command in commands {
                command.menu_item(ui, state, out);
            }
        });
    }
}

fn begin(canvas: &Canvas, hit: Hit, origin: Pos2, shift: bool, out: &mut Outbox) -> Drag {
    let (view, network) = (&canvas.state.view, &canvas.state.project().network);
    let bent = bendable(canvas).filter(|road| hit.item() == Some(Item::Road(road.id)));
    if !shift
        && bent.is_none()
        && let Some(leg) = free_leg(canvas, hit, origin)
    {
        return Drag::Pull(leg);
    }
    match (hit, bent) {
        _ if shift => Drag::Box(origin),
        (Hit::Node(node), _) => {
            let is_selected = view.selection.contains(&Item::Node(node));
            // Streets leave hardly a spot without a junction to take hold of the map by.
            if !is_selected && network.has_streets() || network.is_of_map(node) {
                return Drag::Pan;
            }
            out.send_if(!is_selected, Message::Select(vec![Item::Node(node)]));
            let nodes = if is_selected { view.nodes().collect() } else { vec![node] };
            let grip = canvas.camera.world(origin);
            let offset = |node| {
                Some((node, camera::project(network.space, network.position(node)?)))
                    .map(|(node, [x, y])| (node, [x - grip[0], y - grip[1]]))
            };
            Drag::Move { nodes: nodes.into_iter().filter_map(offset).collect(), has_begun: false }
        }
        (Hit::Bend(_, index), Some(road)) => Drag::Bend(road.id, road.shape.clone(), index),
        (Hit::Road(_, segment, at), Some(road)) if segment <= road.shape.len() => Drag::Bend(
            road.id,
            [&road.shape[..segment], &[at], &road.shape[segment..]].concat(),
            segment,
        ),
        _ => Drag::Pan,
    }
}

/// A place, and whatever is selected, go before the tour that runs over them.
fn free_leg(canvas: &Canvas, hit: Hit, pointer: Pos2) -> Option<Leg> {
    let (state, network) = (canvas.state, &canvas.state.project().network);
    match hit {
        Hit::Node(node)
            if network.places.contains_key(&node)
                || !network.has_streets()
                || state.view.selection.contains(&Item::Node(node)) =>
        {
            None
        }
        _ => leg_at(canvas, pointer),
    }
}

impl Drag {
    fn go_on(
        &mut self,
        response: &Response,
        pointer: Pos2,
        canvas: &mut Canvas,
        sight: &Sight,
        out: &mut Outbox,
    ) {
        // A press that is only held long counts as a drag too, and must move nothing.
        let has_moved = response.drag_delta() != egui::Vec2::ZERO;
        let (camera, [x, y]) = (canvas.camera, canvas.camera.world(pointer));
        match self {
            Self::Pan => canvas.camera.pan(if response.drag_started() {
                response.total_drag_delta().unwrap_or_default()
            } else {
                response.drag_delta()
            }),
            Self::Pull(leg) => leg.pull(response, pointer, canvas, sight, out),
            Self::Box(origin) => {
                let (area, colour) = (Rect::from_two_pos(*origin, pointer), canvas.colours.second);
                canvas.painter.rect(
                    area,
                    0.0,
                    colour.gamma_multiply(0.1),
                    (1.0, colour),
                    StrokeKind::Inside,
                );
                if !response.dragged() {
                    out.send(Message::Select(
                        canvas
                            .state
                            .view
                            .selection
                            .iter()
                            .copied()
                            .chain(sight.within(canvas, area))
                            .collect(),
                    ));
                }
            }
            Self::Move { nodes, has_begun } if has_moved => {
                *has_begun = true;
                let moves = nodes.iter().map(|&(node, [dx, dy])| {
                    (node, camera::unproject(camera.space, [x + dx, y + dy]))
                });
                out.send(Message::Drag(Edit::Move(moves.collect())));
            }
            Self::Bend(road, shape, index) if has_moved => {
                shape[*index] = camera.position(pointer);
                out.send(Message::Drag(Edit::Roads(vec![*road], RoadChange::Shape(shape.clone()))));
            }
            _ => (),
        }
    }
}

fn hover(ui: &Ui, response: &Response, canvas: &Canvas, hit: Hit, pointer: Pos2, out: &mut Outbox) {
    let (view, network) = (&canvas.state.view, &canvas.state.project().network);
    out.send_some(hit.item().map(Message::Hover));
    ui.set_cursor_icon(match (view.tool, hit) {
        _ if view.putting.is_some() => CursorIcon::Crosshair,
        (Tool::Select, Hit::Ground(_)) => CursorIcon::Default,
        (Tool::Select, _) => CursorIcon::PointingHand,
        _ => CursorIcon::Crosshair,
    });
    let mut tip = hit.item().map(|item| overlay::describe(canvas.state, item)).unwrap_or_default();
    if let Some((from, to)) = view
        .chain
        .zip(hit.anchor())
        .and_then(|(from, to)| from.position(network).zip(to.position(network)))
    {
        let stroke = Stroke::new(2.0, canvas.colours.second);
        canvas.painter.extend(
            canvas
                .camera
                .stretches_of(&[from, to])
                .iter()
                .flat_map(|line| Shape::dashed_line(line, stroke, 7.0, 4.0)),
        );
        tip.push(format!(
            "New road: {} {}",
            units::short(network.space.distance(from, to)),
            network.space.length_unit()
        ));
    }
    if let Some(leg) = free_leg(canvas, hit, pointer) {
        leg.draw_grip(canvas, leg.grip);
        tip.push("Drag onto a place to take it in".into());
    }
    if !tip.is_empty() && view.naming.is_none() && !response.context_menu_opened() {
        overlay::tip(ui, pointer, &tip);
    }
}

fn click(canvas: &Canvas, hit: Hit, shift: bool, is_double: bool, out: &mut Outbox) {
    let state = canvas.state;
    let is_place =
        matches!(hit, Hit::Node(node) if state.project().network.places.contains_key(&node));
    out.send(Message::EndNaming);
    match (state.view.tool, hit.anchor(), hit) {
        (_, Some(anchor), _) if state.view.putting.is_some() => out.send(Message::Put(anchor)),
        (Tool::Place, Some(anchor), _) if !is_place => {
            out.send(Message::AddPlace(anchor, first_name(canvas, anchor)))
        }
        (Tool::Road, Some(anchor), _) => out.send(Message::Chain(anchor)),
        (_, _, Hit::Bend(road, index)) if is_double => {
            let shape = bendable(canvas)
                .iter()
                .flat_map(|road| &road.shape)
                .enumerate()
                .filter(|(other, _)| *other != index)
                .map(|(_, &at)| at)
                .collect();
            out.send(Edit::Roads(vec![road], RoadChange::Shape(shape)));
        }
        _ if shift => out.send_some(hit.item().map(Message::Toggle)),
        _ => out.send(Message::Select(hit.item().into_iter().collect())),
    }
}

/// That of a house or a town that was clicked on, or else a number.
fn first_name(canvas: &Canvas, anchor: Anchor) -> String {
    let (network, camera) = (&canvas.state.project().network, &canvas.camera);
    let at = anchor.position(network).filter(|_| network.space == Space::Geographic);
    if let (Some(at), Some(map)) = (at, network.scenery())
        && camera.zoom_level() >= super::scenery::STREETS_FROM_ZOOM
        && let Some(address) = map.address_at(at.into())
    {
        return address;
    }
    let is_here = |at: Point, town: Point| {
        (at.y - town.y).abs() < 0.2 && camera.show(at).distance(camera.show(town)) < 8.0
    };
    let town = at.and_then(|at| TOWNS.iter().find(|town| is_here(at, town.at)));
    town.map_or_else(|| format!("Place {}", network.places.len() + 1), |town| town.name.clone())
}

fn draw_handles(canvas: &Canvas) {
    let chain_end =
        canvas.state.view.chain.and_then(|anchor| anchor.position(&canvas.state.project().network));
    for &at in bendable(canvas).iter().flat_map(|road| &road.shape).chain(&chain_end) {
        canvas.painter.circle(
            canvas.camera.show(at),
            3.5,
            canvas.colours.field,
            (1.5, canvas.colours.second),
        );
    }
}
