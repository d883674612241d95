//! Reads GeoJSON as tables: its points as places, and its lines as roads.

use geojson::{Geometry, GeometryValue, Position};
use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::crs::Crs;
use super::table::{Cell, Feature, Features, Parts, Table};
use super::text::line_at;
use super::{Error, Result, Warnings};
use crate::model::Point;
use crate::signal::Signal;

/// Features stay unparsed until their turn, which keeps a continent's worth small.
#[derive(Deserialize)]
struct Outline<'a> {
    #[serde(rename = "type")]
    kind: String,
    #[serde(borrow)]
    features: Option<Vec<&'a RawValue>>,
    /// The standard has dropped it, and QGIS still writes it.
    crs: Option<Value>,
}

/// Its geometry is parsed by itself, so that a bad one costs only its feature.
#[derive(Deserialize)]
struct RawFeature<'a> {
    id: Option<Value>,
    properties: Option<Map<String, Value>>,
    #[serde(borrow)]
    geometry: Option<&'a RawValue>,
}

pub fn read(text: &str, signal: &Signal, warnings: &mut Warnings) -> Result<Vec<Table>> {
    let outline: Outline = serde_json::from_str(text).map_err(|error| damaged(1, &error))?;
    let mut features = Features::default();
    if !outline.kind.starts_with("Feature") {
        features.add(Feature { number: 1, properties: Vec::new(), parts: parts(text) });
    } else if let Some(sources) = outline.features {
        for (number, source) in (1..).zip(sources) {
            signal.go_on()?;
            features.add(feature(number, source.get(), text)?);
        }
    } else {
        features.add(feature(1, text, text)?);
    }
    let stated = outline.crs.as_ref().and_then(|crs| crs["properties"]["name"].as_str());
    let crs = match stated {
        Some(name) if !name.ends_with("CRS84") => {
            Some(Crs::named(&format!("EPSG:{}", name.rsplit(':').next().unwrap_or(name)))?)
        }
        _ => None,
    };
    features.into_tables("feature", crs, warnings)
}

fn damaged(first_line: usize, error: &serde_json::Error) -> Error {
    let line = first_line + error.line().saturating_sub(1);
    Error::on_line(line, format!("this is not whole GeoJSON ({}); export it again", cause(error)))
}

fn cause(error: &serde_json::Error) -> String {
    error.to_string().split(" at line").next().unwrap_or_default().to_owned()
}

/// `source` is a part of `text`.
fn feature(number: usize, source: &str, text: &str) -> Result<Feature> {
    let offset = source.as_ptr().addr() - text.as_ptr().addr();
    let raw: RawFeature =
        serde_json::from_str(source).map_err(|error| damaged(line_at(text, offset), &error))?;
    let own = raw.properties.unwrap_or_default();
    let mut properties = Vec::with_capacity(own.len());
    // The feature's id is often only its number, which an id among its properties beats.
    if let Some(id) = raw.id
        && !own.keys().any(|key| key.eq_ignore_ascii_case("id"))
    {
        properties.push(("id".into(), cell(id)));
    }
    properties.extend(own.into_iter().map(|(key, value)| (key, cell(value))));
    let parts = raw.geometry.map(|geometry| parts(geometry.get())).unwrap_or_default();
    Ok(Feature { number, properties, parts })
}

fn cell(value: Value) -> Cell {
    match value {
        Value::Null => Cell::text(""),
        Value::String(text) => Cell::text(text.trim()),
        Value::Number(number) => Cell::number(number),
        other => Cell::text(other.to_string()),
    }
}

fn parts(geometry: &str) -> Parts {
    let mut parts = Parts::default();
    let gathered = match serde_json::from_str::<Geometry>(geometry) {
        Ok(geometry) => gather(&geometry.value, &mut parts),
        Err(error) => Err(cause(&error)),
    };
    if let Err(cause) = gathered {
        parts.fault = Some(format!("its geometry cannot be read ({cause}); repair or remove it"));
    }
    parts
}

fn gather(geometry: &GeometryValue, parts: &mut Parts) -> Result<(), String> {
    match geometry {
        GeometryValue::Point { coordinates } => parts.points.push(point(coordinates)?),
        GeometryValue::MultiPoint { coordinates } => parts.points.extend(points(coordinates)?),
        GeometryValue::LineString { coordinates } => parts.lines.push(points(coordinates)?),
        GeometryValue::MultiLineString { coordinates } => {
            for positions in coordinates {
                parts.lines.push(points(positions)?);
            }
        }
        GeometryValue::GeometryCollection { geometries } => {
            for part in geometries {
                gather(&part.value, parts)?;
            }
        }
        GeometryValue::Polygon { .. } | GeometryValue::MultiPolygon { .. } => parts.has_area = true,
    }
    Ok(())
}

fn points(positions: &[Position]) -> Result<Vec<Point>, String> {
    positions.iter().map(point).collect()
}

fn point(position: &Position) -> Result<Point, String> {
    match *position.as_slice() {
        [x, y, ..] => Ok(Point::new(x, y)),
        _ => Err("a position has fewer than two numbers".into()),
    }
}
