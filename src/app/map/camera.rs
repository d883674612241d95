//! Between positions, the flat world that they are drawn in, and the screen.

use std::f64::consts::PI;

use egui::{Pos2, Rect, Vec2, pos2};
use rstar::AABB;

use crate::model::units::{MAX_AMOUNT, round};
use crate::model::{Point, Space};
use crate::streets::Bounds;

/// On the globe, Web Mercator from 0 to 1. Always with y downward.
pub type World = [f64; 2];

const TILE_SIZE: f64 = 256.0;
const MAX_LATITUDE: f64 = 85.05;

pub fn project(space: Space, at: Point) -> World {
    if space != Space::Geographic {
        return [at.x, -at.y];
    }
    let latitude = at.y.clamp(-MAX_LATITUDE, MAX_LATITUDE).to_radians();
    [at.x / 360.0 + 0.5, 0.5 - latitude.sin().atanh() / (2.0 * PI)]
}

/// Always a valid position, with no more digits than a click can mean.
pub fn unproject(space: Space, [x, y]: World) -> Point {
    if space != Space::Geographic {
        return Point::new(
            round(x, 4).clamp(-MAX_AMOUNT, MAX_AMOUNT),
            round(-y, 4).clamp(-MAX_AMOUNT, MAX_AMOUNT),
        );
    }
    let latitude = ((0.5 - y.clamp(0.0, 1.0)) * 2.0 * PI).sinh().atan().to_degrees();
    Point::new(round((x.clamp(0.0, 1.0) - 0.5) * 360.0, 7), round(latitude, 7))
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Camera {
    pub space: Space,
    pub centre: World,
    /// Points of the screen for each unit of the world.
    pub scale: f64,
    pub rect: Rect,
}

impl Default for Camera {
    /// Over Europe.
    fn default() -> Self {
        let centre = project(Space::Geographic, Point::from_lat_lon(51.0, 15.0));
        Self { space: Space::Geographic, centre, scale: TILE_SIZE * 32.0, rect: Rect::ZERO }
    }
}

impl Camera {
    /// Says whether the network is now of another kind, so that the old view means nothing.
    pub fn resize(&mut self, rect: Rect, space: Space) -> bool {
        let is_other = space != self.space;
        if is_other {
            *self = if space == Space::Geographic {
                Self::default()
            } else {
                Self { space, centre: [0.0; 2], scale: 1.0, rect }
            };
        }
        // What was in sight stays in sight.
        let [before, now] = [self.rect, rect].map(|rect| rect.size().min_elem());
        if before.min(now) > 50.0 && before != now {
            self.set_scale(self.scale * f64::from(now / before));
        }
        self.rect = rect;
        is_other
    }

    /// As map tiles count it.
    pub fn zoom_level(&self) -> f64 {
        (self.scale / TILE_SIZE).log2()
    }

    pub fn screen(&self, [x, y]: World) -> Pos2 {
        let middle = self.rect.center();
        pos2(
            middle.x + ((x - self.centre[0]) * self.scale) as f32,
            middle.y + ((y - self.centre[1]) * self.scale) as f32,
        )
    }

    pub fn world(&self, screen: Pos2) -> World {
        let offset = screen - self.rect.center();
        [
            self.centre[0] + f64::from(offset.x) / self.scale,
            self.centre[1] + f64::from(offset.y) / self.scale,
        ]
    }

    pub fn show(&self, at: Point) -> Pos2 {
        self.screen(project(self.space, at))
    }

    pub fn position(&self, screen: Pos2) -> Point {
        unproject(self.space, self.world(screen))
    }

    pub fn envelope(&self, area: Rect) -> AABB<World> {
        AABB::from_corners(self.world(area.min), self.world(area.max))
    }

    /// On the globe.
    pub fn bounds(&self, area: Rect) -> Bounds {
        Bounds::of([area.min, area.max].map(|corner| self.position(corner).into()))
    }

    pub fn pan(&mut self, by: Vec2) {
        self.centre = self.world(self.rect.center() - by);
        if self.space == Space::Geographic {
            self.centre = self.centre.map(|axis| axis.clamp(0.0, 1.0));
        }
    }

    /// What is under `fixed` stays there.
    pub fn zoom(&mut self, factor: f64, fixed: Pos2) {
        let anchor = self.world(fixed);
        self.set_scale(self.scale * factor);
        self.pan(fixed - self.screen(anchor));
    }

    /// A single point is shown with its surroundings.
    pub fn frame(&mut self, points: impl IntoIterator<Item = Point>) {
        let Some([a, b]) =
            Point::bounds(points).map(|corners| corners.map(|at| project(self.space, at)))
        else {
            return;
        };
        let room = (self.rect.size() - Vec2::new(150.0, 70.0)).max(Vec2::splat(50.0));
        let fitting =
            (f64::from(room.x) / (a[0] - b[0]).abs()).min(f64::from(room.y) / (a[1] - b[1]).abs());
        let around_a_point = if self.space == Space::Geographic {
            self.scale.max(TILE_SIZE * 512.0)
        } else {
            self.scale
        };
        self.centre = [a[0].midpoint(b[0]), a[1].midpoint(b[1])];
        self.set_scale(if fitting.is_finite() { fitting } else { around_a_point });
    }

    /// As close as shows the houses around a single point.
    pub fn frame_street(&mut self, points: impl IntoIterator<Item = Point>) {
        const REACH: f64 = 0.002;
        let around = |at: Point| {
            [Point::new(at.x - REACH, at.y - REACH), Point::new(at.x + REACH, at.y + REACH)]
        };
        self.frame(points.into_iter().flat_map(around));
    }

    pub fn reveal(&mut self, points: &[Point]) {
        if !points.iter().all(|&at| self.rect.shrink(20.0).contains(self.show(at))) {
            let scale = self.scale;
            self.frame(points.iter().copied());
            self.scale = self.scale.min(scale);
        }
    }

    fn set_scale(&mut self, scale: f64) {
        let (least, most) = if self.space == Space::Geographic {
            (TILE_SIZE * 2.0, TILE_SIZE * 2f64.powi(20))
        } else {
            (1e-7, 1e4)
        };
        self.scale = scale.clamp(least, most);
    }

    /// The stretches of a line that are in sight, without points too close together to tell apart.
    /// Cutting them keeps far-off points from overflowing what the screen's numbers can hold.
    pub fn stretches(&self, line: impl IntoIterator<Item = World>) -> Vec<Vec<Pos2>> {
        let (view, mut line) = (self.envelope(self.rect.expand(20.0)), line.into_iter().peekable());
        let (mut stretches, mut is_open) = (Vec::<Vec<Pos2>>::new(), false);
        while let Some((from, &to)) = line.next().zip(line.peek()) {
            let Some([start, end]) = clip(from, to, &view) else { continue };
            if !is_open {
                stretches.push(vec![self.screen(start)]);
            }
            is_open = end == to;
            if let Some(stretch) = stretches.last_mut() {
                if matches!(stretch[..], [.., a, b] if a.distance_sq(b) < 4.0) {
                    stretch.pop();
                }
                stretch.push(self.screen(end));
            }
        }
        stretches.retain_mut(|stretch| {
            stretch.dedup();
            stretch.len() > 1
        });
        stretches
    }

    pub fn stretches_of(&self, line: &[Point]) -> Vec<Vec<Pos2>> {
        self.stretches(line.iter().map(|&at| project(self.space, at)))
    }
}

/// The part of a segment inside the box, after Liang and Barsky.
pub fn clip(from: World, to: World, view: &AABB<World>) -> Option<[World; 2]> {
    let (mut enter, mut leave) = (0.0f64, 1.0f64);
    for axis in 0..2 {
        let [a, b] = [view.lower()[axis], view.upper()[axis]]
            .map(|edge| (edge - from[axis]) / (to[axis] - from[axis]));
        (enter, leave) = (enter.max(a.min(b)), leave.min(a.max(b)));
    }
    let at = |share: f64| {
        if share == 1.0 {
            to
        } else {
            [0, 1].map(|axis| from[axis] + (to[axis] - from[axis]) * share)
        }
    };
    (enter <= leave).then(|| [at(enter), at(leave)])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_projection_is_that_of_the_tiles() {
        let at = Point::from_lat_lon(52.22977, 21.01178);
        let theirs = walkers::mercator::project(walkers::lat_lon(at.y, at.x), 0.0);
        let [x, y] = project(Space::Geographic, at);
        assert!(
            (x * TILE_SIZE - theirs.x()).abs() < 1e-9 && (y * TILE_SIZE - theirs.y()).abs() < 1e-9
        );
        assert_eq!(unproject(Space::Geographic, [x, y]), at);
    }

    #[test]
    fn a_segment_is_cut_at_the_edges_of_the_view() {
        let view = AABB::from_corners([0.0, 0.0], [4.0, 4.0]);
        assert_eq!(clip([-4.0, 1.0], [12.0, 1.0], &view), Some([[0.0, 1.0], [4.0, 1.0]]));
        assert_eq!(clip([-4.0, 5.0], [12.0, 5.0], &view), None);
    }
}
