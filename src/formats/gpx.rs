//! Reads the waypoints of a GPX file, and the points of its routes, as a table of places.

use super::crs::Crs;
use super::table::{Cell, Feature, Features, Table};
use super::xml::{self, Element, Piece};
use super::{Error, Result, Warnings};
use crate::model::{Point, Space};

/// A route often runs through the file's own waypoints, written again a little differently.
const SAME_SPOT_KM: f64 = 0.002;

#[derive(Default)]
struct Reader {
    waypoints: Vec<Feature>,
    route_points: Vec<Feature>,
    has_track: bool,
    point: Option<Feature>,
    /// The elements that are open within the point.
    path: Vec<String>,
}

pub fn read(text: &str, warnings: &mut Warnings) -> Result<Vec<Table>> {
    let mut reader = Reader::default();
    xml::walk(text, |piece| {
        match piece {
            Piece::Open(element) => reader.open(&element),
            Piece::Close(name, text) => reader.close(name, text),
        }
        Ok(())
    })?;
    let Reader { waypoints: mut points, route_points, has_track, .. } = reader;
    let mut spots: Vec<Point> =
        points.iter().flat_map(|point| point.parts.points.clone()).collect();
    spots.sort_by(|a, b| a.y.total_cmp(&b.y));
    points.extend(route_points.into_iter().filter(|point| !is_among(point, &spots)));
    if points.is_empty() {
        return Err(Error::new(
            "it has no waypoints, and a track is not read as places; mark the places as waypoints",
        ));
    }
    if has_track {
        warnings.push(
            "its tracks were left out; only waypoints and the points of routes become places",
        );
    }
    let mut features = Features::default();
    for (number, point) in (1..).zip(points) {
        features.add(Feature { number, ..point });
    }
    features.into_tables("waypoint", Some(Crs::Degrees), warnings)
}

/// The spots go from south to north.
fn is_among(point: &Feature, spots: &[Point]) -> bool {
    /// Somewhat more than `SAME_SPOT_KM`.
    const DEGREES: f64 = 0.00002;
    let [at] = point.parts.points[..] else { return false };
    let first = spots.partition_point(|spot| spot.y < at.y - DEGREES);
    let mut level = spots[first..].iter().take_while(|spot| spot.y <= at.y + DEGREES);
    level.any(|&spot| Space::Geographic.distance(at, spot) < SAME_SPOT_KM)
}

impl Reader {
    fn open(&mut self, element: &Element) {
        if let Some(point) = &mut self.point {
            if element.name() == "link"
                && let Ok(address) = element.get("href")
            {
                add_field(point, "link".into(), &address);
            }
            self.path.push(element.name().into());
        } else if matches!(element.name(), "wpt" | "rtept") {
            let mut point = Feature::default();
            point.properties.push(("name".into(), Cell::text("")));
            match element
                .number("lat")
                .and_then(|lat| Ok(Point::from_lat_lon(lat, element.number("lon")?)))
            {
                Ok(at) => point.parts.points.push(at),
                Err(fault) => point.parts.fault = Some(format!("{fault}; give it its position")),
            }
            self.point = Some(point);
        } else if element.name() == "trkpt" {
            self.has_track = true;
        }
    }

    fn close(&mut self, name: &str, text: &str) {
        let Some(point) = &mut self.point else { return };
        if self.path.pop().is_none() {
            let list = if name == "wpt" { &mut self.waypoints } else { &mut self.route_points };
            list.extend(self.point.take());
        } else if name == "name" && self.path.is_empty() {
            point.properties[0].1 = Cell::text(text);
        } else if !text.is_empty() {
            let key = match self.path.last() {
                Some(parent) if name == "name" || parent == "link" => format!("{parent} {name}"),
                _ => name.to_owned(),
            };
            add_field(point, key, text);
        }
    }
}

/// A field that stands several times, as the lines of an address do, becomes one.
fn add_field(point: &mut Feature, key: String, text: &str) {
    match point.properties.iter_mut().find(|(other, _)| *other == key) {
        Some((_, cell)) => cell.text += &format!("; {text}"),
        None => point.properties.push((key, Cell::text(text))),
    }
}
