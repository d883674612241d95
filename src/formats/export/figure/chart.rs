//! A pair of axes with a legend and notes below them.

use std::f64::consts::TAU;

use super::drawing::{Anchor, BLACK, Drawing, GREY, Path, Pen, Spot, Text, WHITE};
use crate::model::units;

const WIDTH: f64 = 640.0;
const TOP: f64 = 14.0;
const BOTTOM: f64 = 334.0;
const RIGHT: f64 = WIDTH - 22.0;
/// Generous, as a reader of the SVG may have another font.
const LETTER_WIDTH: f64 = 7.4;
const GRID: Pen = Pen::solid(0xe3e6ea, 0.6);
const AXIS: Pen = Pen::solid(BLACK, 0.8);

pub struct Chart {
    drawing: Drawing,
    x: Axis,
    y: Axis,
    left: f64,
    legend: Vec<Entry>,
}

pub struct Axis {
    label: String,
    low: f64,
    high: f64,
    is_of_whole_numbers: bool,
}

/// Shapes differ as well as colours, for print in black and white.
#[derive(Clone, Copy)]
pub struct Marker {
    pub shape: usize,
    pub colour: u32,
    pub is_filled: bool,
}

struct Entry {
    name: String,
    pen: Pen,
    marker: Option<Marker>,
}

impl Axis {
    /// Holds the values, with a margin.
    pub fn around(label: impl Into<String>, values: &[f64]) -> Self {
        let low = values.iter().copied().reduce(f64::min).unwrap_or(0.0);
        let high = values.iter().copied().fold(low, f64::max);
        let margin = if high > low { 0.04 * (high - low) } else { (0.1 * high.abs()).max(0.5) };
        Self {
            label: label.into(),
            low: low - margin,
            high: high + margin,
            is_of_whole_numbers: values.iter().all(|value| value.fract() == 0.0),
        }
    }

    fn marks(&self) -> Vec<f64> {
        let least = if self.is_of_whole_numbers { 1.0 } else { 0.0 };
        let step = units::nice((self.high - self.low) / 7.0).max(least);
        let multiples = (self.low / step).ceil() as i64..=(self.high / step).floor() as i64;
        multiples.take(20).map(|multiple| units::tidy(multiple as f64 * step)).collect()
    }

    fn share(&self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }
}

impl Chart {
    pub fn new(title: String, x: Axis, y: Axis) -> Self {
        let digits = y.marks().iter().map(|mark| mark.to_string().len()).max().unwrap_or(1);
        let left = 36.0 + LETTER_WIDTH * digits as f64;
        let drawing =
            Drawing { title, width: WIDTH, height: 0.0, paths: Vec::new(), texts: Vec::new() };
        let mut chart = Self { drawing, x, y, left, legend: Vec::new() };
        chart.draw_axes();
        chart
    }

    fn draw_axes(&mut self) {
        let left = self.left;
        for mark in self.y.marks() {
            let [_, y] = self.spot([0.0, mark]);
            self.drawing.line([[left, y], [RIGHT, y]], GRID);
            self.drawing.line([[left - 4.0, y], [left, y]], AXIS);
            self.drawing.text(mark.to_string(), [left - 8.0, y + 4.5], Anchor::End);
        }
        for mark in self.x.marks() {
            let [x, _] = self.spot([mark, 0.0]);
            self.drawing.line([[x, BOTTOM], [x, BOTTOM + 4.0]], AXIS);
            self.drawing.text(mark.to_string(), [x, BOTTOM + 19.0], Anchor::Middle);
        }
        self.drawing.line([[left, TOP], [left, BOTTOM], [RIGHT, BOTTOM]], AXIS);
        self.drawing.text(&self.x.label, [left.midpoint(RIGHT), BOTTOM + 39.0], Anchor::Middle);
        self.drawing.text(&self.y.label, [18.0, TOP.midpoint(BOTTOM)], Anchor::Upward);
    }

    fn spot(&self, [x, y]: [f64; 2]) -> Spot {
        [
            self.left + (RIGHT - self.left) * self.x.share(x),
            BOTTOM - (BOTTOM - TOP) * self.y.share(y),
        ]
    }

    pub fn line(&mut self, points: &[[f64; 2]], pen: Pen) {
        let spots: Vec<Spot> = points.iter().map(|&point| self.spot(point)).collect();
        self.drawing.line(spots, pen);
    }

    pub fn polygon(&mut self, points: &[[f64; 2]], pen: Pen, fill: u32) {
        let spots = points.iter().map(|&point| self.spot(point)).collect();
        self.drawing.paths.push(Path { spots, pen, fill: Some(fill) });
    }

    /// An upright line with a cap at each end.
    pub fn bar(&mut self, x: f64, low: f64, high: f64, pen: Pen) {
        let ends = [self.spot([x, low]), self.spot([x, high])];
        self.drawing.line(ends, pen);
        for [x, y] in ends {
            self.drawing.line([[x - 2.5, y], [x + 2.5, y]], pen);
        }
    }

    pub fn mark(&mut self, point: [f64; 2], marker: Marker) {
        self.drawing.paths.push(marker.at(self.spot(point)));
    }

    pub fn name(&mut self, name: &str, pen: Pen, marker: Option<Marker>) {
        self.legend.push(Entry { name: units::shortened(name, 72), pen, marker });
    }

    pub fn finish(mut self, notes: &[&str]) -> Drawing {
        let longest = self.legend.iter().map(|entry| entry.name.chars().count()).max().unwrap_or(0);
        let column_width = 50.0 + LETTER_WIDTH * longest as f64;
        let columns = (((RIGHT - self.left) / column_width) as usize).max(1);
        let mut y = BOTTOM + 46.0;
        for row in self.legend.chunks(columns) {
            y += 19.0;
            for (column, entry) in row.iter().enumerate() {
                let x = self.left + column_width * column as f64;
                self.drawing.line([[x, y - 4.5], [x + 26.0, y - 4.5]], entry.pen);
                self.drawing
                    .paths
                    .extend(entry.marker.map(|marker| marker.at([x + 13.0, y - 4.5])));
                self.drawing.text(&entry.name, [x + 33.0, y], Anchor::Start);
            }
        }
        y += 5.0;
        for note in notes {
            y += 14.0;
            let words = units::shortened(note, 110);
            let at = [self.left, y];
            self.drawing.texts.push(Text {
                words,
                at,
                size: 10.0,
                colour: GREY,
                anchor: Anchor::Start,
            });
        }
        Drawing { height: y + 10.0, ..self.drawing }
    }
}

impl Marker {
    /// A circle, a square, a diamond, and two triangles, as the window has them.
    fn at(self, [x, y]: Spot) -> Path {
        let (corners, turn, radius) = match self.shape % 5 {
            0 => (24, 0.0, 3.4),
            1 => (4, 0.125, 4.3),
            2 => (4, 0.0, 4.3),
            3 => (3, 0.75, 4.6),
            _ => (3, 0.25, 4.6),
        };
        let mut spots = Vec::new();
        for corner in 0..corners {
            let angle = TAU * (turn + f64::from(corner) / f64::from(corners));
            spots.push([x + radius * angle.cos(), y + radius * angle.sin()]);
        }
        let fill = if self.is_filled { self.colour } else { WHITE };
        Path { spots, pen: Pen::solid(self.colour, 1.2), fill: Some(fill) }
    }
}
