//! A tour on a map of the project's own streets, roads and towns, as SVG.

use super::thinning::thinned;
use crate::formats::gazetteer::{self, TOWNS};
use crate::model::{Itinerary, Point, Project, Space};
use crate::streets::{Bounds, Class, Detail, MarkKind, Spot, Tile};

const SIZE: [f64; 2] = [720.0, 480.0];
const MARGIN: f64 = 36.0;
const MAX_NAMES: usize = 16;
const MAX_ROADS: usize = 20_000;

pub struct Sketch {
    pub svg: String,
    /// Of what was drawn besides the project.
    pub credit: Option<&'static str>,
}

struct Paper {
    middle: Point,
    /// Points of the drawing for each unit eastward, and for each northward.
    scale: [f64; 2],
    svg: String,
    /// Where a name would cover something.
    taken: Vec<[f64; 2]>,
    names: usize,
}

/// For text and for the values of attributes.
pub fn escaped(text: &str) -> String {
    quick_xml::escape::escape(text.replace(char::is_control, " ")).into_owned()
}

pub fn draw(project: &Project, itinerary: &Itinerary) -> Sketch {
    let network = &project.network;
    let mut paper = Paper::around(itinerary, network.space);
    let tiles = network
        .scenery()
        .and_then(|map| map.tiles(paper.detail(), paper.bounds()).ok())
        .unwrap_or_default();
    paper.scenery(&tiles);
    let roads = network
        .roads
        .values()
        .filter(|road| tiles.is_empty() || road.street.is_none())
        .take(MAX_ROADS);
    let roads: String = roads.map(|road| paper.path(network.line(road))).collect();
    paper.stroke(&roads, "#c3c7cd", 1.2);
    let tour = paper.path(thinned(&itinerary.line, 1500));
    paper.stroke(&tour, "#fff", 6.0);
    paper.stroke(&tour, "#1769d2", 3.2);

    paper.taken = itinerary.stops.iter().map(|stop| paper.spot(stop.at)).collect();
    paper.names_in(&tiles);
    let mut credit = None;
    if tiles.is_empty() && network.space == Space::Geographic {
        for town in TOWNS.iter() {
            paper.name(town.at, &town.name);
        }
        credit = (paper.names > 0).then_some(gazetteer::CREDIT);
    }
    // Backwards, so that the earlier of two stops lies on top.
    for (index, stop) in itinerary.stops.iter().enumerate().rev() {
        if !stop.is_return {
            paper.stop(index, stop.at);
        }
    }
    let [width, height] = SIZE;
    let svg = format!(
        r#"<svg class="map" viewBox="0 0 {width} {height}" role="img" aria-label="Map">{}</svg>"#,
        paper.svg
    );
    Sketch { svg, credit }
}

impl Paper {
    fn around(itinerary: &Itinerary, space: Space) -> Self {
        let points =
            itinerary.line.iter().copied().chain(itinerary.stops.iter().map(|stop| stop.at));
        let [low, high] = Point::bounds(points).unwrap_or_default();
        let middle = low.toward(high, 0.5);
        let narrowing =
            if space == Space::Geographic { middle.y.to_radians().cos().max(0.05) } else { 1.0 };
        let extent = [(high.x - low.x) * narrowing, high.y - low.y].map(|extent| extent.max(0.003));
        let scale =
            ((SIZE[0] - 2.0 * MARGIN) / extent[0]).min((SIZE[1] - 2.0 * MARGIN) / extent[1]);
        Self {
            middle,
            scale: [scale * narrowing, scale],
            svg: String::new(),
            taken: Vec::new(),
            names: 0,
        }
    }

    fn spot(&self, at: Point) -> [f64; 2] {
        [
            SIZE[0] / 2.0 + (at.x - self.middle.x) * self.scale[0],
            SIZE[1] / 2.0 - (at.y - self.middle.y) * self.scale[1],
        ]
    }

    fn bounds(&self) -> Bounds {
        let corner = |side: f64| {
            let [east, north] = [0, 1].map(|axis| side * SIZE[axis] / self.scale[axis]);
            Spot::from_degrees(
                (self.middle.x + east).clamp(-180.0, 180.0),
                (self.middle.y + north).clamp(-90.0, 90.0),
            )
        };
        Bounds::of([corner(-0.5), corner(0.5)])
    }

    fn detail(&self) -> Detail {
        let degrees_northward = SIZE[1] / self.scale[1];
        match degrees_northward {
            ..0.06 => Detail::Street,
            ..0.4 => Detail::District,
            ..1.5 => Detail::Region,
            _ => Detail::Country,
        }
    }

    /// Empty for a line that is out of sight, or too small to see.
    fn path(&self, line: impl IntoIterator<Item = impl Into<Point>>) -> String {
        let mut spots: Vec<[i64; 2]> = line
            .into_iter()
            .map(|at| self.spot(at.into()).map(|it| it.clamp(-1e6, 1e6).round() as i64))
            .collect();
        spots.dedup();
        let is_beside = |axis: usize| {
            spots.iter().all(|it| it[axis] < 0)
                || spots.iter().all(|it| it[axis] > SIZE[axis] as i64)
        };
        if spots.len() < 2 || is_beside(0) || is_beside(1) {
            return String::new();
        }
        let steps = spots
            .windows(2)
            .map(|pair| format!(" {} {}", pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]));
        format!("M{} {}l{}", spots[0][0], spots[0][1], steps.collect::<String>())
    }

    fn stroke(&mut self, path: &str, colour: &str, width: f64) {
        if !path.is_empty() {
            self.svg += &format!(r#"<path d="{path}" stroke="{colour}" stroke-width="{width}"/>"#);
        }
    }

    fn stop(&mut self, index: usize, at: Point) {
        let [x, y] = self.spot(at);
        let fill = if index == 0 { "#1d232b" } else { "#1769d2" };
        let paint = format!(r##"fill="{fill}" stroke="#fff" stroke-width="2""##);
        self.svg += &format!(r#"<circle cx="{x:.0}" cy="{y:.0}" r="12" {paint}/>"#);
        let number = index + 1;
        self.svg +=
            &format!(r#"<text class="number" x="{x:.0}" y="{y:.0}" dy=".35em">{number}</text>"#);
    }

    fn scenery(&mut self, tiles: &[Tile]) {
        for water in tiles.iter().flat_map(|tile| &tile.waters) {
            let rings: String =
                water.rings.iter().map(|ring| self.path(ring.0.iter().copied())).collect();
            if !rings.is_empty() {
                self.svg += &format!(r#"<path class="water" d="{rings}"/>"#);
            }
        }
        let pens: [(&[Class], &str, f64); 5] = [
            (&[Class::Coast, Class::River], "#9fc1dc", 1.8),
            (&[Class::Path, Class::Service], "#e3e1da", 0.8),
            (&[Class::Street], "#d2d0c8", 1.1),
            (&[Class::Tertiary, Class::Secondary], "#bdbab0", 1.6),
            (&[Class::Primary, Class::Motorway], "#e0b765", 2.2),
        ];
        for (classes, colour, width) in pens {
            let strokes = tiles
                .iter()
                .flat_map(|tile| &tile.strokes)
                .filter(|stroke| classes.contains(&stroke.class));
            let path: String =
                strokes.map(|stroke| self.path(stroke.line.0.iter().copied())).collect();
            self.stroke(&path, colour, width);
        }
    }

    fn names_in(&mut self, tiles: &[Tile]) {
        let mut marks: Vec<_> =
            tiles.iter().flat_map(|tile| tile.marks.iter().map(move |mark| (mark, tile))).collect();
        marks.sort_by_key(|(mark, _)| mark.kind);
        for (mark, tile) in
            marks.into_iter().take_while(|(mark, _)| mark.kind <= MarkKind::Landmark)
        {
            self.name(mark.at.into(), tile.text(mark.text));
        }
    }

    fn name(&mut self, at: Point, name: &str) {
        let [x, y] = self.spot(at);
        let half = 4.5 * name.chars().count() as f64;
        let is_in_sight =
            (half..SIZE[0] - half).contains(&x) && (20.0..SIZE[1] - 10.0).contains(&y);
        let is_free = |y: &f64| {
            self.taken
                .iter()
                .all(|other| (other[0] - x).abs() > half + 16.0 || (other[1] - y).abs() > 22.0)
        };
        if self.names < MAX_NAMES
            && is_in_sight
            && let Some(y) = [y, y - 26.0, y + 26.0].into_iter().find(is_free)
        {
            self.names += 1;
            self.taken.extend([x - half, x, x + half].map(|x| [x, y]));
            self.svg +=
                &format!(r#"<text x="{x:.0}" y="{y:.0}" dy=".35em">{}</text>"#, escaped(name));
        }
    }
}
