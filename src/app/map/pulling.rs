//! Dragging a tour's line onto a place, to take that in.

use egui::{Pos2, Response, Shape, Stroke};

use super::canvas::Canvas;
use super::hit::{REACH, Sight, foot};
use crate::app::state::message::{Message, Outbox};
use crate::app::state::view::Tool;
use crate::model::{Itinerary, Point};
use crate::planner::by_hand::{Gap, Gesture};

/// A place this near the pointer is taken for its target.
const SNAP: f32 = 18.0;

/// The way between two stops that the pointer has hold of.
#[derive(Clone, Copy)]
pub struct Leg {
    tour: usize,
    /// That of the stop that it leaves, and so of the visit that it leads to.
    index: usize,
    ends: [Point; 2],
    pub grip: Pos2,
}

pub fn leg_at(canvas: &Canvas, pointer: Pos2) -> Option<Leg> {
    let (state, camera) = (canvas.state, &canvas.camera);
    let shown = state
        .tours
        .current
        .as_ref()
        .filter(|shown| shown.fault.is_none() && state.view.tool == Tool::Select)?;
    let mut nearest = None;
    let mut least = REACH;
    for (tour, itinerary) in
        shown.itineraries.iter().enumerate().filter(|(tour, _)| state.view.shows_tour(*tour))
    {
        let line: Vec<Pos2> = itinerary.line.iter().map(|&at| camera.show(at)).collect();
        for (segment, ends) in line.windows(2).enumerate() {
            // Each direction is drawn on its own right.
            let aside = -(ends[1] - ends[0]).normalized().rot90() * 2.6;
            let [x, y] = foot(
                [pointer.x.into(), pointer.y.into()],
                world(ends[0] + aside),
                world(ends[1] + aside),
            );
            let grip = Pos2::new(x as f32, y as f32);
            if grip.distance(pointer) < least {
                least = grip.distance(pointer);
                nearest = Some((tour, segment, grip));
            }
        }
    }
    let (tour, segment, grip) = nearest?;
    let itinerary = &shown.itineraries[tour];
    let index = stops_passed(itinerary, segment).min(itinerary.stops.len().checked_sub(2)?);
    Some(Leg { tour, index, ends: [index, index + 1].map(|stop| itinerary.stops[stop].at), grip })
}

fn world(at: Pos2) -> [f64; 2] {
    [at.x.into(), at.y.into()]
}

/// Not counting the start.
fn stops_passed(itinerary: &Itinerary, segment: usize) -> usize {
    let mut passed = 0;
    for at in &itinerary.line[1..=segment] {
        while itinerary
            .stops
            .get(passed + 1)
            .is_some_and(|stop| (stop.at.x - at.x).hypot(stop.at.y - at.y) < 1e-6)
        {
            passed += 1;
        }
    }
    passed
}

impl Leg {
    pub fn draw_grip(self, canvas: &Canvas, at: Pos2) {
        canvas.painter.circle(
            at,
            5.0,
            canvas.colours.field,
            (2.5, canvas.colours.of_tour(self.tour)),
        );
    }

    pub fn pull(
        self,
        response: &Response,
        pointer: Pos2,
        canvas: &Canvas,
        sight: &Sight,
        out: &mut Outbox,
    ) {
        let near = sight.marks.iter().filter(|mark| mark.at.distance(pointer) < SNAP);
        let target = near.min_by(|a, b| a.at.distance(pointer).total_cmp(&b.at.distance(pointer)));
        let (to, stroke) = (
            target.map_or(pointer, |mark| mark.at),
            Stroke::new(2.5, canvas.colours.of_tour(self.tour)),
        );
        let [from, onward] = self.ends.map(|end| canvas.camera.show(end));
        // A dash for every few points of a line that runs far off the screen would be too many.
        for end in [from, onward] {
            let end = to + (end - to).normalized() * end.distance(to).min(4000.0);
            canvas.painter.extend(Shape::dashed_line(&[to, end], stroke, 7.0, 4.0));
        }
        self.draw_grip(canvas, to);
        if let Some(mark) = target.filter(|mark| ![from, onward].contains(&mark.at)) {
            let gesture = Gesture::Put {
                place: mark.id,
                tour: Some(self.tour),
                gap: Gap::Before(self.index),
            };
            out.send(if response.dragged() {
                Message::Consider(gesture)
            } else {
                Message::Make(gesture)
            });
        }
    }
}
