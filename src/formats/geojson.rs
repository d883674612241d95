//! Reads GeoJSON as tables: its points as places, and its lines as roads.

use geojson::{Feature, Geometry, GeometryValue, Position};
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

use super::table::{Row, Table};
use super::text::line_at;
use super::{Error, Result, Warnings};
use crate::model::{Point, Space, units};
use crate::signal::Signal;

/// Features stay unparsed until their turn, which keeps a continent's worth small.
#[derive(Deserialize)]
struct Outline<'a> {
    #[serde(rename = "type")]
    kind: String,
    #[serde(borrow)]
    features: Option<Vec<&'a RawValue>>,
}

#[derive(Default)]
struct Layer {
    header: Vec<String>,
    rows: Vec<Row>,
}

pub fn read(text: &str, signal: &Signal, warnings: &mut Warnings) -> Result<Vec<Table>> {
    let damaged = |first_line: usize, error: serde_json::Error| {
        let cause = error.to_string();
        let cause = cause.split(" at line").next().unwrap_or_default();
        Error::on_line(
            first_line + error.line().saturating_sub(1),
            format!("this is not whole GeoJSON ({cause}); export it again"),
        )
    };
    let outline: Outline = serde_json::from_str(text).map_err(|error| damaged(1, error))?;
    let sources = outline
        .features
        .map_or(vec![text], |features| features.into_iter().map(RawValue::get).collect());
    let mut points = Layer { header: vec!["lat".into(), "lon".into()], rows: Vec::new() };
    let (mut lines, mut left_out) = (Layer::default(), Vec::new());
    for (number, source) in (1..).zip(sources) {
        signal.go_on()?;
        let feature = if outline.kind.starts_with("Feature") {
            serde_json::from_str::<Feature>(source)
        } else {
            serde_json::from_str::<Geometry>(source).map(Feature::from)
        };
        let offset = source.as_ptr().addr() - text.as_ptr().addr();
        let feature = feature.map_err(|error| damaged(line_at(text, offset), error))?;
        let mut parts = Vec::new();
        let gathered = feature
            .geometry
            .as_ref()
            .map_or(Ok(()), |geometry| gather(&geometry.value, &mut parts));
        gathered.map_err(|problem| Error::at(format!("feature {number}"), problem))?;
        left_out.extend(parts.is_empty().then_some(number));
        for part in parts {
            if part.len() == 1 { &mut points } else { &mut lines }.add(number, &feature, part);
        }
    }
    if points.rows.is_empty() && lines.rows.is_empty() {
        return Err(Error::new(
            "it has no points and no lines; export places as points, and roads as lines",
        ));
    }
    if !left_out.is_empty() {
        warnings.push(format!(
            "left out, being neither points nor lines: feature {}",
            units::list(left_out)
        ));
    }
    let layers = [points, lines].into_iter().filter(|layer| !layer.rows.is_empty());
    Ok(layers.map(|layer| Table::of_features("feature", layer.header, layer.rows)).collect())
}

/// A point is a part of one position.
fn gather(geometry: &GeometryValue, parts: &mut Vec<Vec<Point>>) -> Result<(), String> {
    let line = |positions: &Vec<Position>| match positions.len() {
        0 | 1 => Err("a line has fewer than two points; repair or remove it".into()),
        _ => positions.iter().map(degrees).collect::<Result<Vec<_>, String>>(),
    };
    match geometry {
        GeometryValue::Point { coordinates } => parts.push(vec![degrees(coordinates)?]),
        GeometryValue::MultiPoint { coordinates } => {
            for position in coordinates {
                parts.push(vec![degrees(position)?]);
            }
        }
        GeometryValue::LineString { coordinates } => parts.push(line(coordinates)?),
        GeometryValue::MultiLineString { coordinates } => {
            for positions in coordinates {
                parts.push(line(positions)?);
            }
        }
        GeometryValue::GeometryCollection { geometries } => {
            geometries.iter().try_for_each(|part| gather(&part.value, parts))?;
        }
        GeometryValue::Polygon { .. } | GeometryValue::MultiPolygon { .. } => (),
    }
    Ok(())
}

fn degrees(position: &Position) -> Result<Point, String> {
    let [x, y, ..] = *position.as_slice() else {
        return Err("a position has fewer than two numbers".into());
    };
    Space::Geographic.position(Point::new(x, y)).map_err(|_| {
        format!("({x}, {y}) is not a longitude and a latitude in degrees; export the layer in WGS 84 (EPSG:4326)")
    })
}

impl Layer {
    fn add(&mut self, number: usize, feature: &Feature, mut line: Vec<Point>) {
        let mut cells = Vec::new();
        if let [point] = line[..] {
            cells = vec![point.y.to_string(), point.x.to_string()];
            line.clear();
        }
        let from_geometry = cells.len();
        let id = feature.id.as_ref().and_then(|id| serde_json::to_value(id).ok());
        let properties =
            feature.properties.iter().flatten().map(|(key, value)| (key.as_str(), value));
        for (key, value) in id.iter().map(|id| ("id", id)).chain(properties) {
            let column = self.header.iter().position(|known| known == key).unwrap_or_else(|| {
                self.header.push(key.to_owned());
                self.header.len() - 1
            });
            cells.resize(cells.len().max(column + 1), String::new());
            match value {
                _ if column < from_geometry => (),
                Value::Null => (),
                Value::String(text) => cells[column] = text.trim().into(),
                other => cells[column] = other.to_string(),
            }
        }
        self.rows.push(Row { number, cells, line });
    }
}
