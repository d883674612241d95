//! Labels that never overlap: whatever is offered first wins.

use egui::epaint::TextShape;
use egui::{Align2, Color32, FontId, Pos2, Rect, Vec2, vec2};

use super::canvas::Canvas;
use crate::model::units;

const CELL: f32 = 4.0;
const MAX_LETTERS: usize = 26;

/// Which cells of the map are taken.
pub struct Labels {
    rect: Rect,
    columns: usize,
    taken: Vec<bool>,
}

impl Labels {
    pub fn new(rect: Rect) -> Self {
        let [columns, rows] = [rect.width(), rect.height()].map(|side| (side / CELL) as usize + 1);
        Self { rect, columns, taken: vec![false; columns * rows] }
    }

    pub fn is_free(&self, area: Rect) -> bool {
        self.cells(area).all(|cell| !self.taken[cell])
    }

    pub fn take(&mut self, area: Rect) {
        self.cells(area).for_each(|cell| self.taken[cell] = true);
    }

    /// On the first side of the mark that has room. Says whether any had.
    pub(super) fn add(
        &mut self,
        canvas: &Canvas,
        (at, radius): (Pos2, f32),
        text: &str,
        font: FontId,
        colour: Color32,
    ) -> bool {
        let gap = radius + CELL + 0.5;
        let sides = [
            (Align2::LEFT_CENTER, Vec2::RIGHT),
            (Align2::RIGHT_CENTER, Vec2::LEFT),
            (Align2::CENTER_BOTTOM, Vec2::UP),
            (Align2::CENTER_TOP, Vec2::DOWN),
        ];
        let room = |size: Vec2| {
            let mut areas =
                sides.iter().map(|&(align, way)| align.anchor_size(at + way * gap, size));
            areas.find(|&area| self.rect.contains_rect(area) && self.is_free(area))
        };
        let text = units::shortened(text, MAX_LETTERS);
        // Laying text out is the slow part, so a guess at its size rules most labels out first.
        let guess = vec2(text.chars().count() as f32 * font.size * 0.45, font.size);
        let galley = room(guess).map(|_| canvas.painter.layout_no_wrap(text, font, colour));
        let Some((area, galley)) = galley.and_then(|galley| Some((room(galley.size())?, galley)))
        else {
            return false;
        };
        self.take(area.expand2(vec2(2.0, 0.0)));
        for halo in [Vec2::LEFT, Vec2::RIGHT, Vec2::UP, Vec2::DOWN] {
            canvas.painter.galley_with_override_text_color(
                area.min + halo * 1.2,
                galley.clone(),
                canvas.colours.land,
            );
        }
        canvas.painter.galley(area.min, galley, colour);
        true
    }

    /// A town of the built-in map keeps well clear of the network, so as not to pass for a place.
    pub(super) fn add_town(&mut self, canvas: &Canvas, at: Pos2, name: &str) {
        if self.is_free(Rect::from_center_size(at, Vec2::splat(36.0))) {
            self.add_spot(canvas, at, name, 11.0);
        }
    }

    /// A faint dot with its name. Says whether there was room.
    pub(super) fn add_spot(&mut self, canvas: &Canvas, at: Pos2, name: &str, size: f32) -> bool {
        let colour = canvas.colours.weak.gamma_multiply(0.75);
        let has_room = self.is_free(Rect::from_center_size(at, Vec2::ZERO))
            && self.add(canvas, (at, -1.0), name, FontId::proportional(size), colour);
        if has_room {
            canvas.painter.circle_filled(at, 1.5, colour);
        }
        has_room
    }

    /// With its middle at the point, and read in that direction. Says whether there was room.
    pub(super) fn add_along(
        &mut self,
        canvas: &Canvas,
        middle: Pos2,
        way: Vec2,
        text: &str,
        font: FontId,
        colour: Color32,
    ) -> bool {
        let height = font.size;
        let squares = |width: f32| {
            let reach = (width / height / 2.0).round() as i32;
            (-reach..=reach).map(move |step| {
                Rect::from_center_size(middle + way * height * step as f32, Vec2::splat(height))
            })
        };
        let has_room = |width: f32| {
            squares(width).all(|square| self.rect.contains_rect(square) && self.is_free(square))
        };
        let text = units::shortened(text, MAX_LETTERS);
        if !has_room(text.chars().count() as f32 * height * 0.45) {
            return false;
        }
        let galley = canvas.painter.layout_no_wrap(text, font, colour);
        let size = galley.size();
        if !has_room(size.x) {
            return false;
        }
        for square in squares(size.x) {
            self.take(square);
        }
        let corner = middle - way * size.x / 2.0 + way.rot90() * size.y / 2.0;
        let shape = |at: Pos2| TextShape::new(at, galley.clone(), colour).with_angle(way.angle());
        for halo in [Vec2::LEFT, Vec2::RIGHT, Vec2::UP, Vec2::DOWN] {
            canvas.painter.add(shape(corner + halo).with_override_text_color(canvas.colours.land));
        }
        canvas.painter.add(shape(corner));
        true
    }

    fn cells(&self, area: Rect) -> impl Iterator<Item = usize> + use<> {
        let [min, max] =
            [area.min, area.max].map(|corner| (self.rect.clamp(corner) - self.rect.min) / CELL);
        let columns = self.columns;
        (min.y as usize..=max.y as usize).flat_map(move |row| {
            (min.x as usize..=max.x as usize).map(move |column| row * columns + column)
        })
    }
}
