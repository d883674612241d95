//! Draws places: sized by profit, numbered as stops, and marked by their rules.

use std::collections::HashMap;

use egui::{Align2, Color32, FontId, Pos2, Rect, Stroke, Vec2, vec2};
use lucide_icons::Icon;

use super::canvas::Canvas;
use super::labels::Labels;
use super::scene::{PlaceShape, Scene};
use super::tour;
use crate::app::kit::theme::bold;
use crate::model::{Item, Lock, NodeId, VisitRule};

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
    let marks = marks(canvas, scene);
    // The stops lie on top, and within each layer the most profitable.
    for stops in [false, true] {
        for mark in marks.iter().rev().filter(|mark| mark.is_stop == stops) {
            draw_mark(canvas, mark);
            labels.take(Rect::from_center_size(mark.at, Vec2::splat(1.6 * mark.radius)));
        }
    }
    for mark in &marks {
        draw_badge(canvas, mark, labels);
    }
    draw_rings(canvas, &marks);
    for mark in marks.iter().take(MAX_LABEL_TRIES) {
        draw_name(canvas, mark, labels);
    }
    marks
}

/// A place in sight, before it is known how much room it gets.
struct Sighted {
    id: NodeId,
    at: Pos2,
    profit: f64,
    order: Option<usize>,
    is_depot: bool,
}

/// The depot first, and then by falling profit; of equals, the stops.
fn in_sight(canvas: &Canvas, scene: &Scene) -> Vec<Sighted> {
    let depot = canvas.state.project().rules.depot;
    let orders = canvas.state.tours.on_map().map(|shown| &shown.orders);
    let view = canvas.camera.rect.expand(10.0);
    let mut places = Vec::new();
    for &PlaceShape { id, at, profit } in &scene.places {
        let at = canvas.camera.screen(at);
        let is_depot = Some(id) == depot;
        if view.contains(at) && (places.len() < MAX_MARKS || is_depot) {
            let order = orders.and_then(|orders| orders.get(&id));
            let order = order
                .filter(|order| canvas.state.view.shows_tour(order.tour))
                .map(|order| order.number);
            places.push(Sighted { id, at, profit, order, is_depot });
        }
    }
    places.sort_by(|a, b| {
        b.is_depot
            .cmp(&a.is_depot)
            .then(b.profit.total_cmp(&a.profit))
            .then(b.order.is_some().cmp(&a.order.is_some()))
    });
    places
}

fn marks(canvas: &Canvas, scene: &Scene) -> Vec<Mark> {
    let places = in_sight(canvas, scene);
    let top_profit = scene.places.first().map_or(1.0, |place| place.profit).max(1e-9);
    let roominess = (canvas.camera.rect.area() / places.len().max(1) as f32).sqrt() / 45.0;
    let mut numbers = Labels::new(canvas.camera.rect);
    let mut marks = Vec::with_capacity(places.len());
    for Sighted { id, at, profit, order, is_depot } in places {
        let radius = 1.6 + (1.0 + 3.6 * (profit / top_profit) as f32) * roominess.clamp(0.5, 1.2);
        let mut mark = Mark { id, at, radius, order: None, is_stop: order.is_some() };
        let disc = Rect::from_center_size(at, Vec2::splat(1.6 * STOP_RADIUS));
        let wants_number = is_depot || mark.is_stop && roominess > 0.5;
        if wants_number && numbers.is_free(disc) {
            numbers.take(disc);
            mark.order = Some(order.unwrap_or(1));
            mark.radius = if is_depot { STOP_RADIUS + 2.0 } else { STOP_RADIUS };
        }
        marks.push(mark);
    }
    marks
}

/// Round what is selected, and what is hovered.
fn draw_rings(canvas: &Canvas, marks: &[Mark]) {
    let state = canvas.state;
    let radii: HashMap<NodeId, f32> = marks.iter().map(|mark| (mark.id, mark.radius)).collect();
    let ring = |node: NodeId, width: f32| {
        let Some(at) = state.project().network.position(node) else { return };
        let radius = radii.get(&node).unwrap_or(&3.0) + 2.0;
        canvas.painter.circle_stroke(
            canvas.camera.show(at),
            radius,
            (width, canvas.colours.second),
        );
    };
    for node in state.view.nodes().take(MAX_MARKS) {
        ring(node, 2.5);
    }
    if let Some(Item::Node(node)) = state.view.hover.item {
        ring(node, 1.5);
    }
}

fn draw_name(canvas: &Canvas, mark: &Mark, labels: &mut Labels) {
    let Some(place) = canvas.state.project().network.places.get(&mark.id) else { return };
    // A benchmark's places are named by their numbers, which would pass for those of stops.
    if place.name == place.id.to_string() {
        return;
    }
    let (font, colour) = if mark.is_stop {
        (bold(11.5), canvas.colours.text)
    } else {
        (FontId::proportional(11.5), canvas.colours.place)
    };
    labels.add(canvas, (mark.at, mark.radius), &place.name, font, colour);
}

fn draw_mark(canvas: &Canvas, mark: &Mark) {
    let (colours, tours) = (canvas.colours, &canvas.state.tours);
    let is_depot = canvas.state.project().rules.depot == Some(mark.id);
    let fill = match tours.on_map() {
        _ if is_depot => colours.text,
        Some(shown) if mark.is_stop => tour::colour(canvas, shown, shown.orders[&mark.id].tour),
        _ if tours.pinned.as_ref().is_some_and(|pinned| pinned.orders.contains_key(&mark.id)) => {
            colours.second
        }
        _ => colours.place,
    };
    let place = canvas.state.project().network.places.get(&mark.id);
    if place.is_some_and(|place| place.address.is_some() && place.located.is_rough()) {
        draw_haze(canvas, mark, fill);
    }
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

/// A ring of dots says that the place is somewhere about there.
fn draw_haze(canvas: &Canvas, mark: &Mark, colour: Color32) {
    const DOTS: u8 = 10;
    let radius = mark.radius + 5.0;
    canvas.painter.circle_filled(mark.at, radius, colour.gamma_multiply(0.15));
    for dot in 0..DOTS {
        let way = Vec2::angled(std::f32::consts::TAU * f32::from(dot) / f32::from(DOTS));
        canvas.painter.circle_filled(mark.at + way * radius, 1.1, colour);
    }
}

/// Each rule has a shape of its own, so that colour is never all that tells them apart.
fn draw_badge(canvas: &Canvas, mark: &Mark, labels: &mut Labels) {
    let (project, colours) = (canvas.state.project(), canvas.colours);
    let Some(place) = project.network.places.get(&mark.id) else { return };
    let (icon, fill): (Icon, Color32) = match place.visit {
        VisitRule::Avoid => (Icon::Ban, colours.bad),
        _ if project.rules.end == crate::model::End::Place(mark.id) => (Icon::Flag, colours.text),
        _ if place.visited.is_some() && !mark.is_stop => (Icon::Check, colours.good),
        _ if place.lock == Some(Lock::Out) => (Icon::Minus, colours.place),
        _ if place.next_appointment().is_some() => (Icon::CalendarClock, colours.second),
        VisitRule::Must => (Icon::Star, colours.second),
        VisitRule::Optional
            if place.stop_minutes.is_some() && place.list.is_none() && mark.order.is_some() =>
        {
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
