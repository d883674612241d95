//! Draws tours. Each keeps to the right of its roads, so a road driven both ways shows twice.

use egui::{Color32, Pos2, Shape, Stroke};

use super::canvas::Canvas;
use super::roads::along;
use crate::app::state::tours::Shown;
use crate::model::Itinerary;

const ARROW_SPACING: f32 = 96.0;

pub fn draw(canvas: &Canvas) {
    let (tours, colours) = (&canvas.state.tours, canvas.colours);
    for itinerary in tours.pinned.iter().flat_map(|pinned| &pinned.itineraries) {
        draw_one(canvas, itinerary, colours.second, 7.0);
    }
    let Some(shown) = tours.on_map() else { return };
    for (tour, itinerary) in shown.itineraries.iter().enumerate() {
        if canvas.state.view.shows_tour(tour) {
            draw_one(canvas, itinerary, colour(canvas, shown, tour), 2.6);
        }
    }
}

/// Grey for a plan that an edit has broken.
pub fn colour(canvas: &Canvas, shown: &Shown, tour: usize) -> Color32 {
    if shown.fault.is_some() { canvas.colours.weak } else { canvas.colours.of_tour(tour) }
}

fn draw_one(canvas: &Canvas, itinerary: &Itinerary, colour: Color32, offset: f32) {
    let mut lanes = Vec::new();
    for line in canvas.camera.stretches_of(&itinerary.line) {
        lanes.extend(lane(&line, offset));
    }
    canvas
        .painter
        .extend(lanes.iter().map(|lane| Shape::line(lane.clone(), (5.2, canvas.colours.field))));
    let mut arrows = Vec::new();
    for lane in lanes {
        arrows.extend(along(&lane, ARROW_SPACING / 3.0, ARROW_SPACING).map(|(at, way)| {
            let corners = vec![
                at + way * 7.0,
                at - way * 4.0 - way.rot90() * 5.5,
                at - way * 4.0 + way.rot90() * 5.5,
            ];
            Shape::convex_polygon(corners, colour, Stroke::NONE)
        }));
        canvas.painter.line(lane, (3.2, colour));
    }
    canvas.painter.extend(arrows);
}

/// The line moved to its right. A sharp turn is rounded off in steps, which a mitre would overshoot.
fn lane(line: &[Pos2], offset: f32) -> Option<Vec<Pos2>> {
    let rights: Vec<_> =
        line.windows(2).map(|ends| -(ends[1] - ends[0]).normalized().rot90()).collect();
    let mut lane = vec![line[0] + *rights.first()? * offset];
    for (&corner, sides) in line[1..].iter().zip(rights.windows(2)) {
        let middle = (sides[0] + sides[1]) / 2.0;
        if middle.length_sq() > 0.4 {
            lane.push(corner + middle / middle.length_sq() * offset);
        } else {
            lane.extend([
                corner + sides[0] * offset,
                corner + sides[0].rot90() * offset,
                corner + sides[1] * offset,
            ]);
        }
    }
    lane.push(*line.last()? + *rights.last()? * offset);
    Some(lane)
}
