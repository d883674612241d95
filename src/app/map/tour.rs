//! Draws tours. Each keeps to the right of its roads, so a road driven both ways shows twice.

use egui::{Color32, Pos2, Shape, Stroke, Vec2};

use super::canvas::Canvas;
use super::roads::{along, length};
use crate::app::state::tours::Shown;
use crate::model::Itinerary;

const ARROW_SPACING: f32 = 96.0;
/// Between two sharp turns that are no further apart, the line is thinner.
const SHORT_PIECE: f32 = 36.0;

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
        lanes.extend(lane(&smoothed(&line), offset));
    }
    let mut arrows = Vec::new();
    for lane in lanes {
        if length(&lane) > ARROW_SPACING * 0.6 {
            arrows.extend(
                along(&lane, ARROW_SPACING / 3.0, ARROW_SPACING)
                    .map(|(at, way)| arrow(at, way, colour)),
            );
        }
        // Each piece is edged over those before it, which keeps the legs of a hairpin apart.
        let width = if length(&lane) < SHORT_PIECE { 2.0 } else { 3.0 };
        canvas.painter.line(lane.clone(), (width + 2.0, canvas.colours.field));
        canvas.painter.line(lane, (width, colour));
    }
    canvas.painter.extend(arrows);
}

fn arrow(at: Pos2, way: Vec2, colour: Color32) -> Shape {
    let back = at - way * 4.0;
    let aside = way.rot90() * 5.5;
    Shape::convex_polygon(vec![at + way * 7.0, back - aside, back + aside], colour, Stroke::NONE)
}

/// Without the bends that are smaller than the line is wide.
fn smoothed(line: &[Pos2]) -> Vec<Pos2> {
    const GRAIN: f32 = 3.5;
    let mut kept: Vec<Pos2> = Vec::new();
    for (index, &at) in line.iter().enumerate() {
        let is_far = kept.last().is_none_or(|last| last.distance(at) >= GRAIN);
        if is_far || index + 1 == line.len() && kept.last() != Some(&at) {
            kept.push(at);
        }
    }
    kept
}

/// The line moved to its right, in pieces that end at sharp turns. A stroke that goes round one
/// swells there, and on the inside of the turn the lane would cross itself.
fn lane(line: &[Pos2], offset: f32) -> Vec<Vec<Pos2>> {
    let rights: Vec<_> =
        line.windows(2).map(|ends| -(ends[1] - ends[0]).normalized().rot90()).collect();
    let Some(&first) = rights.first() else { return Vec::new() };
    let mut pieces = Vec::new();
    let mut piece = vec![line[0] + first * offset];
    for (&corner, sides) in line[1..].iter().zip(rights.windows(2)) {
        let middle = (sides[0] + sides[1]) / 2.0;
        if middle.length_sq() > 0.4 {
            piece.push(corner + middle / middle.length_sq() * offset);
            continue;
        }
        // Both pieces run to the corner itself, which brings them to a point.
        let [before, after] = [sides[0], sides[1]].map(|right| corner + right * offset);
        let shortening = offset.min(before.distance(piece[piece.len() - 1]) / 2.0);
        piece.extend([before - sides[0].rot90() * shortening, corner]);
        pieces.push(std::mem::replace(
            &mut piece,
            vec![corner, after + sides[1].rot90() * shortening],
        ));
    }
    piece.push(line[line.len() - 1] + rights[rights.len() - 1] * offset);
    pieces.push(piece);
    pieces
}

#[cfg(test)]
mod tests {
    use egui::pos2;

    use super::*;

    #[test]
    fn a_lane_keeps_right_and_goes_no_further_than_a_hairpin_does() {
        for aside in [-4.0, 0.0, 4.0] {
            let line = [pos2(0.0, 0.0), pos2(100.0, 0.0), pos2(0.0, aside)];
            let pieces = lane(&line, 2.0);
            assert_eq!((pieces.len(), pieces[0][0]), (2, pos2(0.0, 2.0)));
            assert!(pieces.concat().iter().all(|at| at.x <= 100.0), "{pieces:?}");
        }
    }
}
