//! A drawing as PNG, for programs that take no SVG.

use tiny_skia::{
    Color, FillRule, LineJoin, Paint, PathBuilder, Pixmap, Stroke, StrokeDash, Transform,
};
use ttf_parser::{Face, OutlineBuilder};

use super::drawing::{Anchor, Drawing, Path, Text};
use crate::formats::{Error, Result, TYPEFACE};

/// About 400 dots an inch across a page.
const SCALE: f32 = 4.0;
/// A PNG's signature and first chunk.
const HEADER_BYTES: usize = 33;

impl Drawing {
    pub fn png(&self) -> Result<Vec<u8>> {
        let [width, height] = [self.width, self.height].map(|side| (side as f32 * SCALE) as u32);
        let mut pixmap = Pixmap::new(width, height).ok_or("the figure is too large")?;
        pixmap.fill(Color::WHITE);
        for path in &self.paths {
            draw_path(&mut pixmap, path);
        }
        let face = Face::parse(TYPEFACE, 0).map_err(Error::new)?;
        for text in &self.texts {
            draw_text(&mut pixmap, &face, text);
        }
        let mut png = pixmap.encode_png().map_err(Error::new)?;
        png.splice(HEADER_BYTES..HEADER_BYTES, density(width * 1000 / 160));
        Ok(png)
    }
}

/// The chunk that makes a program place it 160 mm wide, as the SVG is.
fn density(pixels_a_metre: u32) -> Vec<u8> {
    let pixels = pixels_a_metre.to_be_bytes();
    let chunk = [&b"pHYs"[..], &pixels, &pixels, &[1]].concat();
    [&9_u32.to_be_bytes()[..], &chunk, &crc32fast::hash(&chunk).to_be_bytes()].concat()
}

fn paint(colour: u32) -> Paint<'static> {
    let [_, red, green, blue] = colour.to_be_bytes();
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, 255);
    paint
}

fn draw_path(pixmap: &mut Pixmap, path: &Path) {
    let mut builder = PathBuilder::new();
    for &[x, y] in &path.spots {
        if builder.is_empty() {
            builder.move_to(x as f32, y as f32);
        } else {
            builder.line_to(x as f32, y as f32);
        }
    }
    if path.fill.is_some() {
        builder.close();
    }
    let Some(outline) = builder.finish() else { return };
    let scaling = Transform::from_scale(SCALE, SCALE);
    if let Some(fill) = path.fill {
        pixmap.fill_path(&outline, &paint(fill), FillRule::Winding, scaling, None);
    }
    let dashes = path.pen.dashes.map(|dashes| dashes.map(|length| length as f32));
    let stroke = Stroke {
        width: path.pen.width as f32,
        line_join: LineJoin::Round,
        dash: dashes.and_then(|dashes| StrokeDash::new(dashes.into(), 0.0)),
        ..Stroke::default()
    };
    pixmap.stroke_path(&outline, &paint(path.pen.colour), &stroke, scaling, None);
}

fn draw_text(pixmap: &mut Pixmap, face: &Face, text: &Text) {
    let mut letters = Letters { builder: PathBuilder::new(), width: 0.0 };
    for letter in text.words.chars() {
        let glyph = face.glyph_index(letter).unwrap_or_default();
        face.outline_glyph(glyph, &mut letters);
        letters.width += f32::from(face.glyph_hor_advance(glyph).unwrap_or(0));
    }
    let before_anchor = match text.anchor {
        Anchor::Start => 0.0,
        Anchor::Middle | Anchor::Upward => letters.width / 2.0,
        Anchor::End => letters.width,
    };
    let size = text.size as f32 / f32::from(face.units_per_em());
    // A font's y goes up.
    let placing = Transform::from_translate(-before_anchor, 0.0)
        .post_scale(size, -size)
        .post_rotate(if text.anchor == Anchor::Upward { -90.0 } else { 0.0 })
        .post_translate(text.at[0] as f32, text.at[1] as f32)
        .post_scale(SCALE, SCALE);
    if let Some(outline) = letters.builder.finish() {
        pixmap.fill_path(&outline, &paint(text.colour), FillRule::Winding, placing, None);
    }
}

/// The outlines of a line of text so far, in the font's units.
struct Letters {
    builder: PathBuilder,
    width: f32,
}

impl OutlineBuilder for Letters {
    fn move_to(&mut self, x: f32, y: f32) {
        self.builder.move_to(self.width + x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.builder.line_to(self.width + x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.builder.quad_to(self.width + x1, y1, self.width + x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.builder.cubic_to(self.width + x1, y1, self.width + x2, y2, self.width + x, y);
    }

    fn close(&mut self) {
        self.builder.close();
    }
}
