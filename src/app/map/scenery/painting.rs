//! Paints waters and streets.

use std::collections::BTreeMap;

use egui::{Color32, ColorImage, Pos2};
use tiny_skia::{
    FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, Stroke, StrokeDash, Transform,
};

use super::sea;
use crate::app::kit::theme::Colours;
use crate::app::map::camera::{Camera, project};
use crate::streets::{Class, Line, Tile};

/// Further out, the built-in map shows the sea.
const SEA_FROM_ZOOM: f64 = 9.5;
/// One long path is slower to fill than several short ones.
const LINES_A_PATH: usize = 24;

type Lines = Vec<Vec<Pos2>>;

struct Pen {
    colour: Color32,
    /// In points.
    width: f32,
    dash: Option<[f32; 2]>,
}

struct Sheet<'a> {
    pixmap: Pixmap,
    camera: &'a Camera,
    density: f32,
}

pub fn paint(tiles: &[Tile], camera: &Camera, colours: &Colours, density: f32) -> ColorImage {
    let [width, height] =
        [camera.rect.width(), camera.rect.height()].map(|side| (side * density) as u32 + 1);
    let Some(pixmap) = Pixmap::new(width, height) else {
        return ColorImage::filled([1, 1], Color32::TRANSPARENT);
    };
    let mut sheet = Sheet { pixmap, camera, density };
    let zoom = camera.zoom_level();
    let mut classes: BTreeMap<Class, Lines> = BTreeMap::new();
    for stroke in tiles.iter().flat_map(|tile| &tile.strokes) {
        if zoom >= first_zoom(stroke.class) {
            classes.entry(stroke.class).or_default().extend(sheet.stretches(&stroke.line));
        }
    }
    if zoom >= SEA_FROM_ZOOM {
        let coast = classes.get(&Class::Coast).map_or(&[][..], Vec::as_slice);
        sheet.flood(
            &sea::mask(coast, [width, height].map(|side| side as usize)),
            sea::is_open_sea(tiles, camera),
            colours,
        );
    }
    for water in tiles.iter().flat_map(|tile| &tile.waters) {
        sheet.fill(&water.rings, colours.water);
    }
    for (&class, lines) in &classes {
        let pen = pen(class, zoom, colours);
        if class >= Class::Service && pen.width >= 2.0 {
            sheet.stroke(lines, &Pen { colour: colours.kerb, width: pen.width + 1.6, dash: None });
        }
    }
    for (&class, lines) in &classes {
        sheet.stroke(lines, &pen(class, zoom, colours));
    }
    ColorImage::from_rgba_premultiplied([width as usize, height as usize], sheet.pixmap.data())
}

fn first_zoom(class: Class) -> f64 {
    match class {
        Class::Path => 14.0,
        Class::Service => 13.5,
        Class::Primary => 7.0,
        Class::Coast => SEA_FROM_ZOOM,
        _ => 0.0,
    }
}

fn pen(class: Class, zoom: f64, colours: &Colours) -> Pen {
    let growth = 1.55f32.powf(zoom.min(19.0) as f32 - 15.0);
    let street = |colour: Color32, at_zoom_15: f32| {
        let width = at_zoom_15 * growth;
        // Too thin for a kerb, a pale street would vanish in the land.
        let colour = if width < 2.0 { colour.lerp_to_gamma(colours.road, 0.6) } else { colour };
        Pen { colour, width: width.max(1.0), dash: None }
    };
    match class {
        Class::Coast => Pen { colour: colours.water, width: 2.0, dash: None },
        Class::River => Pen { colour: colours.water, width: (4.0 * growth).max(1.0), dash: None },
        Class::Ferry => {
            Pen { colour: colours.road.gamma_multiply(0.6), width: 1.0, dash: Some([6.0, 5.0]) }
        }
        Class::Rail => Pen { colour: colours.road.gamma_multiply(0.7), width: 1.0, dash: None },
        Class::Path => {
            Pen { colour: colours.road.gamma_multiply(0.55), width: 1.0, dash: Some([3.0, 2.0]) }
        }
        Class::Service => street(colours.street, 2.0),
        Class::Street => street(colours.street, 4.0),
        Class::Tertiary => street(colours.street, 5.5),
        Class::Secondary => street(colours.main_street, 6.0),
        Class::Primary => street(colours.main_street, 7.5),
        Class::Motorway => street(colours.motorway, 9.0),
    }
}

impl Sheet<'_> {
    fn pixel(&self, screen: Pos2) -> Pos2 {
        ((screen - self.camera.rect.min) * self.density).to_pos2()
    }

    fn stretches(&self, line: &Line) -> Lines {
        let mut stretches = self
            .camera
            .stretches(line.0.iter().map(|&spot| project(self.camera.space, spot.into())));
        for point in stretches.iter_mut().flatten() {
            *point = self.pixel(*point);
        }
        stretches
    }

    /// `mask` is empty where no coast is in sight.
    fn flood(&mut self, mask: &[bool], is_open_sea: bool, colours: &Colours) {
        for (index, pixel) in self.pixmap.data_mut().chunks_exact_mut(4).enumerate() {
            match mask.get(index) {
                Some(true) => pixel.copy_from_slice(&colours.water.to_array()),
                Some(false) => pixel.copy_from_slice(&colours.land.to_array()),
                None if is_open_sea => pixel.copy_from_slice(&colours.water.to_array()),
                None => return,
            }
        }
    }

    fn fill(&mut self, rings: &[Line], colour: Color32) {
        let in_pixels = |ring: &Line| {
            ring.0.iter().map(|&spot| self.pixel(self.camera.show(spot.into()))).collect()
        };
        if let Some(path) = path(&rings.iter().map(in_pixels).collect::<Lines>()) {
            self.pixmap.fill_path(
                &path,
                &ink(colour),
                FillRule::EvenOdd,
                Transform::identity(),
                None,
            );
        }
    }

    fn stroke(&mut self, lines: &[Vec<Pos2>], pen: &Pen) {
        let stroke = Stroke {
            width: pen.width * self.density,
            line_cap: if pen.dash.is_some() || pen.width <= 1.0 {
                LineCap::Butt
            } else {
                LineCap::Round
            },
            line_join: LineJoin::Round,
            dash: pen.dash.and_then(|dash| {
                StrokeDash::new(dash.map(|length| length * self.density).into(), 0.0)
            }),
            ..Stroke::default()
        };
        for path in lines.chunks(LINES_A_PATH).filter_map(path) {
            self.pixmap.stroke_path(&path, &ink(pen.colour), &stroke, Transform::identity(), None);
        }
    }
}

fn path(lines: &[Vec<Pos2>]) -> Option<Path> {
    let mut path = PathBuilder::new();
    for (first, rest) in lines.iter().filter_map(|line| line.split_first()) {
        path.move_to(first.x, first.y);
        for point in rest {
            path.line_to(point.x, point.y);
        }
    }
    path.finish()
}

fn ink(colour: Color32) -> Paint<'static> {
    let [red, green, blue, alpha] = colour.to_srgba_unmultiplied();
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, alpha);
    paint
}
