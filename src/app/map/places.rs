//! Draws places: sized by profit, numbered as stops, and marked by their rules.

use egui::{Align2, Color32, FontId, Pos2, Rect, Stroke, Vec2, vec2};
use lucide_icons::Icon;

use super::labels::Labels;
use super::scene::Scene;
use super::{Canvas, tour};
use crate::app::theme::bold;
use crate::model::{Item, NodeId, VisitRule};

/// Beyond this many in sight, the least profitable are left out.
const MAX_MARKS: usize = 2500;
const MAX_LABEL_TRIES: usize = 400;
const STOP_RADIUS: f32 = 8.5;

/// A place as it was drawn.
#[derive(Clone, Copy)]
pub struct Mark {
    pub id: NodeId,
    pub at: Pos2,
    pub radius: f32,
    /// Its number, for a stop that has room for one.
    order: Option<usize>,
    is_stop: bool,
}

pub fn draw(canvas: &Canvas, scene: &Scene, labels: &mut Labels) -> Vec<Mark> {
    let (state, marks) = (canvas.state, marks(canvas, scene));
    let in_layers = [false, true]
        .into_iter()
        .flat_map(|on_top| marks.iter().rev().filter(move |mark| mark.is_stop == on_top));
    for mark in in_layers {
        draw_mark(canvas, mark);
        labels.take(Rect::from_center_size(mark.at, Vec2::splat(1.6 * mark.radius)));
    }
    marks.iter().for_each(|mark| draw_badge(canvas, mark, labels));
    let emphasised = state.view.nodes().take(MAX_MARKS).map(|node| (node, 2.5));
    let hovered = state
        .view
        .hover
        .and_then(|item| if let Item::Node(node) = item { Some((node, 1.5)) } else { None });
    let radii: std::collections::HashMap<NodeId, f32> =
        marks.iter().map(|mark| (mark.id, mark.radius)).collect();
    for (node, width) in emphasised.chain(hovered) {
        let (at, radius) =
            (state.project().network.position(node), radii.get(&node).unwrap_or(&3.0));
        canvas.painter.extend(at.map(|at| {
            egui::Shape::circle_stroke(
                canvas.camera.show(at),
                radius + 2.0,
                (width, canvas.colours.second),
            )
        }));
    }
    for mark in marks.iter().take(MAX_LABEL_TRIES) {
        let Some(place) = state
            .project()
            .network
            .places
            .get(&mark.id)
            .filter(|place| place.name != place.id.to_string())
        else {
            continue;
        };
        let (font, colour) = if mark.is_stop {
            (bold(11.5), canvas.colours.text)
        } else {
            (FontId::proportional(11.5), canvas.colours.place)
        };
        labels.add(canvas, (mark.at, mark.radius), &place.name, font, colour);
    }
    marks
}

/// The depot first, and then by falling profit; of equals, the stops.
fn marks(canvas: &Canvas, scene: &Scene) -> Vec<Mark> {
    let (camera, shown, depot) =
        (&canvas.camera, canvas.state.tours.on_map(), canvas.state.project().rules.depot);
    let top_profit = scene.places.first().map_or(1.0, |place| place.2).max(1e-9);
    let order_of = |id| shown.and_then(|shown| shown.orders.get(&id).copied());
    let in_sight = scene
        .places
        .iter()
        .map(|&(id, at, profit)| (id, camera.screen(at), profit))
        .filter(|(_, at, _)| camera.rect.expand(10.0).contains(*at));
    let is_wanted =
        |(rank, (id, ..)): &(usize, (NodeId, Pos2, f64))| *rank < MAX_MARKS || Some(*id) == depot;
    let mut places: Vec<_> = in_sight
        .enumerate()
        .filter(is_wanted)
        .map(|(_, (id, at, profit))| (id, at, profit, order_of(id)))
        .collect();
    places.sort_by(|a, b| {
        (Some(b.0) == depot)
            .cmp(&(Some(a.0) == depot))
            .then(b.2.total_cmp(&a.2))
            .then(b.3.is_some().cmp(&a.3.is_some()))
    });
    let roominess = (camera.rect.area() / places.len().max(1) as f32).sqrt() / 45.0;
    let mut numbers = Labels::new(camera.rect);
    let mark = |(id, at, profit, order): (NodeId, Pos2, f64, Option<usize>)| {
        let disc = Rect::from_center_size(at, Vec2::splat(1.6 * STOP_RADIUS));
        let number = order
            .or((Some(id) == depot).then_some(1))
            .filter(|_| numbers.is_free(disc) && (roominess > 0.5 || Some(id) == depot));
        number.iter().for_each(|_| numbers.take(disc));
        let by_profit =
            1.6 + (1.0 + 3.6 * (profit / top_profit) as f32) * roominess.clamp(0.5, 1.2);
        Mark {
            id,
            at,
            radius: if number.is_some() {
                STOP_RADIUS + f32::from(Some(id) == depot) * 2.0
            } else {
                by_profit
            },
            order: number,
            is_stop: order.is_some(),
        }
    };
    places.into_iter().map(mark).collect()
}

fn draw_mark(canvas: &Canvas, mark: &Mark) {
    let (colours, tours) = (canvas.colours, &canvas.state.tours);
    let is_depot = canvas.state.project().rules.depot == Some(mark.id);
    let fill = match tours.on_map() {
        _ if is_depot => colours.text,
        Some(shown) if mark.is_stop => tour::colour(canvas, shown),
        _ if tours.pinned.as_ref().is_some_and(|pinned| pinned.orders.contains_key(&mark.id)) => {
            colours.second
        }
        _ => colours.place,
    };
    canvas.painter.circle(mark.at, mark.radius, fill, Stroke::new(1.0, colours.field));
    if let Some(order) = mark.order {
        let (text, size) = if is_depot {
            (Icon::House.unicode().to_string(), 12.5)
        } else {
            (order.to_string(), if order < 100 { 10.0 } else { 8.0 })
        };
        canvas.painter.text(mark.at, Align2::CENTER_CENTER, text, bold(size), colours.on_accent);
    }
}

/// Each rule has a shape of its own, so that colour is never all that tells them apart.
fn draw_badge(canvas: &Canvas, mark: &Mark, labels: &mut Labels) {
    let (project, colours) = (canvas.state.project(), canvas.colours);
    let Some(place) = project.network.places.get(&mark.id) else { return };
    let (icon, fill): (Icon, Color32) = match place.visit {
        VisitRule::Avoid => (Icon::Ban, colours.bad),
        _ if project.rules.end == crate::model::End::Place(mark.id) => (Icon::Flag, colours.text),
        VisitRule::Must => (Icon::Star, colours.second),
        VisitRule::Optional if place.stop_minutes.is_some() && mark.order.is_some() => {
            (Icon::Clock, colours.place)
        }
        VisitRule::Optional => return,
    };
    let at = mark.at + vec2(-0.7, -0.7) * (mark.radius + 5.0);
    canvas.painter.circle(at, 7.5, fill, Stroke::new(1.0, colours.field));
    canvas.painter.text(
        at,
        Align2::CENTER_CENTER,
        icon.unicode(),
        FontId::proportional(10.5),
        colours.on_accent,
    );
    labels.take(Rect::from_center_size(at, Vec2::splat(13.0)));
}
