//! The names of settlements, streets and spots: which to offer at a zoom, and drawing them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};

use egui::{FontId, Pos2, Vec2};

use crate::app::kit::theme::bold;
use crate::app::map::camera::{Camera, World, project};
use crate::app::map::canvas::Canvas;
use crate::app::map::labels::Labels;
use crate::streets::{Class, MarkKind, Spot, Tile};

const MAX_TRIED: usize = 700;
const MAX_DRAWN: usize = 130;
/// Between two captions of one street, in points.
const REPEAT: f32 = 300.0;
/// About, in points.
const LETTER_WIDTH: f32 = 5.8;
/// Further out, the towns of the built-in map are named.
pub const TOWNS_FROM_ZOOM: f64 = 8.5;

pub struct Caption {
    pub text: String,
    at: World,
    kind: Kind,
}

#[derive(Clone, Copy)]
enum Kind {
    Mark(MarkKind),
    /// With the direction of reading.
    Street(Class, Vec2),
}

/// The more important first.
pub fn choose(tiles: &[Tile], camera: &Camera) -> Vec<Caption> {
    let mut captions = of_streets(tiles, camera);
    let zoom = camera.zoom_level();
    for tile in tiles {
        for mark in tile.marks.iter().filter(|mark| zooms(mark.kind).contains(&zoom)) {
            let at = project(camera.space, mark.at.into());
            if camera.rect.contains(camera.screen(at)) {
                captions.push(Caption {
                    text: tile.text(mark.text).into(),
                    at,
                    kind: Kind::Mark(mark.kind),
                });
            }
        }
    }
    captions.sort_by_key(|caption| match caption.kind {
        Kind::Mark(kind) => (kind, None),
        Kind::Street(class, _) => (MarkKind::Hamlet, Some(Reverse(class))),
    });
    captions
}

fn zooms(kind: MarkKind) -> std::ops::Range<f64> {
    match kind {
        MarkKind::City => TOWNS_FROM_ZOOM..14.0,
        MarkKind::Town => TOWNS_FROM_ZOOM..15.0,
        MarkKind::Village => 11.0..16.0,
        MarkKind::Quarter => 12.5..15.5,
        MarkKind::Hamlet => 13.0..17.0,
        MarkKind::Landmark => 15.5..f64::MAX,
        MarkKind::Business => 17.5..f64::MAX,
        MarkKind::House => 17.8..f64::MAX,
    }
}

fn of_streets(tiles: &[Tile], camera: &Camera) -> Vec<Caption> {
    let zoom = camera.zoom_level();
    let mut streets: BTreeMap<(&str, Class), Vec<&[Spot]>> = BTreeMap::new();
    for tile in tiles {
        for stroke in &tile.strokes {
            let name = tile.text(stroke.name);
            let first_zoom = match stroke.class {
                Class::Coast | Class::Rail | Class::Ferry => continue,
                Class::Path | Class::Service => 15.5,
                Class::Street => 14.3,
                _ => 13.5,
            };
            if name.is_empty() || zoom < first_zoom {
                continue;
            }
            streets.entry((name, stroke.class)).or_default().push(&stroke.line.0);
        }
    }
    let mut straights = Vec::new();
    for ((name, class), pieces) in streets {
        for line in joined(pieces) {
            for stretch in
                camera.stretches(line.into_iter().map(|spot| project(camera.space, spot.into())))
            {
                straights
                    .extend(straights_of(&stretch).into_iter().map(|ends| (name, class, ends)));
            }
        }
    }
    straights.sort_by_key(|(_, _, [from, to])| Reverse(from.distance(*to) as u32));
    let mut captions = Vec::new();
    let mut named: HashMap<&str, Vec<Pos2>> = HashMap::new();
    for (name, class, [from, to]) in straights {
        // A street mostly goes on a little beyond a bend.
        let has_room = from.distance(to) > 0.6 * LETTER_WIDTH * name.chars().count() as f32;
        let (middle, others) = (from.lerp(to, 0.5), named.entry(name).or_default());
        if has_room && others.iter().all(|other| other.distance(middle) > REPEAT) {
            others.push(middle);
            let way = if from.x <= to.x { to - from } else { from - to };
            captions.push(Caption {
                text: name.into(),
                at: camera.world(middle),
                kind: Kind::Street(class, way.normalized()),
            });
        }
    }
    captions
}

/// A street is mapped in pieces, most of which are too short for its name.
fn joined(mut pieces: Vec<&[Spot]>) -> Vec<Vec<Spot>> {
    let mut lines = Vec::new();
    while let Some(first) = pieces.pop() {
        let mut line = first.to_vec();
        for _ in 0..2 {
            while let Some(next) =
                pieces.iter().position(|piece| [piece.first(), piece.last()].contains(&line.last()))
            {
                let piece = pieces.swap_remove(next);
                if piece.first() == line.last() {
                    line.extend(piece)
                } else {
                    line.extend(piece.iter().rev())
                }
            }
            line.reverse();
        }
        lines.push(line);
    }
    lines
}

/// The ends of each part that is about straight, and no longer than a name needs.
fn straights_of(line: &[Pos2]) -> Vec<[Pos2; 2]> {
    let mut straights = Vec::new();
    let (mut start, mut travelled) = (line[0], 0.0);
    for ends in line.windows(2) {
        travelled += ends[0].distance(ends[1]);
        if start.distance(ends[1]) < 0.99 * travelled || start.distance(ends[0]) > REPEAT / 2.0 {
            straights.push([start, ends[0]]);
            start = ends[0];
            travelled = ends[0].distance(ends[1]);
        }
    }
    straights.push([start, line[line.len() - 1]]);
    straights
}

pub fn draw(canvas: &Canvas, captions: &[Caption], labels: &mut Labels) {
    let (camera, colours) = (&canvas.camera, canvas.colours);
    let in_sight =
        captions.iter().filter(|caption| camera.rect.contains(camera.screen(caption.at)));
    let mut drawn = 0;
    for Caption { text, at, kind } in in_sight.take(MAX_TRIED) {
        let at = camera.screen(*at);
        let plain = FontId::proportional;
        let faint = colours.weak.gamma_multiply(0.85);
        let has_room = match *kind {
            Kind::Street(_, way) => {
                labels.add_along(canvas, at, way, text, plain(10.5), colours.weak)
            }
            Kind::Mark(MarkKind::City | MarkKind::Town) => {
                labels.add_along(canvas, at, Vec2::X, text, bold(12.5), faint)
            }
            Kind::Mark(MarkKind::House) => {
                labels.add_along(canvas, at, Vec2::X, text, plain(9.0), faint)
            }
            Kind::Mark(MarkKind::Landmark | MarkKind::Business) => {
                labels.add_spot(canvas, at, text, 10.0)
            }
            Kind::Mark(_) => labels.add_along(canvas, at, Vec2::X, text, plain(11.5), faint),
        };
        drawn += usize::from(has_room);
        if drawn == MAX_DRAWN {
            return;
        }
    }
}
