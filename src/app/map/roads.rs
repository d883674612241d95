//! Draws roads, and what is selected, hovered or proposed among them.

use egui::{Color32, Pos2, Shape, Stroke};

use super::canvas::Canvas;
use super::scene::RoadShape;
use crate::app::state::view::Tool;
use crate::model::{Item, Road};

/// With more roads in sight, arrows and junctions would be clutter.
const MAX_ROADS_FOR_DETAIL: usize = 1200;
const MAX_EMPHASISED: usize = 3000;
const ARROWS_FROM_ZOOM: f64 = 16.0;

/// Scenery shows the streets already, and a street map has all of those that the project holds.
/// Gives the arrows of one-way roads, which belong above the tours.
pub fn draw(canvas: &Canvas, roads: &[&RoadShape], has_scenery: bool) -> Vec<Shape> {
    let is_on_a_map = canvas.state.project().network.street_map.is_some();
    let is_editing = canvas.state.view.tool == Tool::Road;
    let hides_streets = is_on_a_map || has_scenery && !is_editing;
    let shows_arrows = !hides_streets || canvas.camera.zoom_level() >= ARROWS_FROM_ZOOM;
    let (colours, is_close) = (canvas.colours, roads.len() <= MAX_ROADS_FOR_DETAIL);
    let mut shapes = Vec::with_capacity(roads.len());
    let mut arrows = Vec::new();
    for road in roads {
        let is_hidden = hides_streets && road.is_street && !road.closed;
        if is_hidden && !(road.one_way && shows_arrows) {
            continue;
        }
        let stroke = Stroke::new(
            if road.closed {
                2.5
            } else if is_close {
                1.5
            } else {
                1.0
            },
            if road.closed { colours.bad } else { colours.road },
        );
        for stretch in canvas.camera.stretches(road.line.iter().copied()) {
            if road.one_way && (is_close || is_hidden) {
                arrows.extend(arrow(canvas, &stretch));
            }
            if is_hidden {
                continue;
            }
            if (road.closed || road.is_notional) && is_close {
                shapes.extend(Shape::dashed_line(&stretch, stroke, 6.0, 4.0));
            } else {
                shapes.push(Shape::line(stretch, stroke));
            }
        }
    }
    if is_close && !hides_streets && (roads.len() < MAX_ROADS_FOR_DETAIL / 4 || is_editing) {
        let ends =
            roads.iter().flat_map(|road| road.line.first().into_iter().chain(road.line.last()));
        shapes.extend(
            ends.map(|&end| Shape::circle_filled(canvas.camera.screen(end), 2.2, colours.road)),
        );
    }
    canvas.painter.extend(shapes);
    if is_close && shows_arrows {
        mark_bans(canvas, roads);
    }
    arrows
}

pub fn arrows_of_the_map(canvas: &Canvas) -> Vec<Shape> {
    let camera = &canvas.camera;
    let mut arrows = Vec::new();
    if camera.zoom_level() < ARROWS_FROM_ZOOM {
        return arrows;
    }
    for road in RoadShape::of_the_map(&canvas.state.project().network, camera, camera.rect) {
        if road.one_way {
            arrows.extend(
                camera.stretches(road.line).iter().filter_map(|stretch| arrow(canvas, stretch)),
            );
        }
    }
    arrows
}

/// In the middle of a line that has room for one.
fn arrow(canvas: &Canvas, line: &[Pos2]) -> Option<Shape> {
    let length = length(line);
    let (at, way) = along(line, length / 2.0, length.max(1.0)).next()?;
    let strokes = [Stroke::new(3.8, canvas.colours.field), Stroke::new(1.5, canvas.colours.place)];
    (length > 28.0).then(|| Shape::Vec(strokes.map(|stroke| chevron(at, way, 3.5, stroke)).into()))
}

/// A ring on each junction with a forbidden turn or a barrier.
fn mark_bans(canvas: &Canvas, roads: &[&RoadShape]) {
    let network = &canvas.state.project().network;
    if network.bans.is_empty() {
        return;
    }
    for road in roads.iter().filter_map(|shape| network.roads.get(&shape.id)) {
        for end in [road.from, road.to] {
            if network.bans_at(end).next().is_some()
                && let Some(at) = network.position(end)
            {
                canvas.painter.circle_stroke(
                    canvas.camera.show(at),
                    3.5,
                    (1.2, canvas.colours.bad),
                );
            }
        }
    }
}

pub fn draw_emphasis(canvas: &Canvas) {
    let (view, colours) = (&canvas.state.view, canvas.colours);
    let emphasised = view.roads().take(MAX_EMPHASISED).map(Item::Road).chain(view.hover.item);
    let network = &canvas.state.project().network.holding(emphasised);
    let glow = |road: &Road, colour: Color32| {
        let stretches = canvas.camera.stretches_of(&network.line(road));
        canvas
            .painter
            .extend(stretches.into_iter().map(|stretch| Shape::line(stretch, (9.0, colour))));
    };
    for road in view.roads().take(MAX_EMPHASISED).filter_map(|road| network.roads.get(&road)) {
        glow(road, colours.second.gamma_multiply(0.5));
    }
    if let Some(Item::Road(road)) = view.hover.item
        && let Some(road) = network.roads.get(&road)
    {
        glow(road, colours.second.gamma_multiply(0.3));
    }

    for (from, to) in view
        .proposed
        .iter()
        .take(MAX_EMPHASISED)
        .filter_map(|&(from, to)| network.position(from).zip(network.position(to)))
    {
        canvas.painter.extend(
            canvas
                .camera
                .stretches_of(&[from, to])
                .into_iter()
                .map(|line| Shape::line(line, (2.0, colours.second))),
        );
    }
}

pub fn length(line: &[Pos2]) -> f32 {
    line.windows(2).map(|ends| ends[0].distance(ends[1])).sum()
}

/// Points at even distances along a line, each with the line's direction there.
pub fn along(line: &[Pos2], first: f32, spacing: f32) -> impl Iterator<Item = (Pos2, egui::Vec2)> {
    let (mut points, mut ahead) = (Vec::new(), first);
    for ends in line.windows(2) {
        let (way, length) = ((ends[1] - ends[0]).normalized(), ends[0].distance(ends[1]));
        while ahead < length {
            points.push((ends[0] + way * ahead, way));
            ahead += spacing;
        }
        ahead -= length;
    }
    points.into_iter()
}

pub fn chevron(at: Pos2, way: egui::Vec2, size: f32, stroke: Stroke) -> Shape {
    let (tip, side) = (at + way * size * 0.6, way.rot90() * size);
    Shape::line(vec![tip - way * size * 1.2 + side, tip, tip - way * size * 1.2 - side], stroke)
}
