//! Reads GeoJSON as tables: its points as places, and its lines as roads.

use std::borrow::Cow;

use geojson::{Geometry, GeometryValue, Position};
use serde::Deserialize;
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::crs::Crs;
use super::table::{Cell, Feature, Features, Parts, Table};
use super::text::line_at;
use super::{Error, Result, Setting, Warnings, foreign};
use crate::model::Point;
use crate::signal::Signal;

/// Stands before each text of a GeoJSON sequence.
const RECORD_SEPARATOR: char = '\u{1e}';

const GEOMETRIES: [&str; 7] = [
    "Point",
    "MultiPoint",
    "LineString",
    "MultiLineString",
    "Polygon",
    "MultiPolygon",
    "GeometryCollection",
];

/// Features stay unparsed until their turn, which keeps a continent's worth small.
#[derive(Deserialize)]
struct Outline<'a> {
    #[serde(rename = "type", default)]
    kind: Value,
    #[serde(borrow)]
    features: Option<Vec<&'a RawValue>>,
    /// The standard has dropped it, and QGIS still writes it.
    crs: Option<Value>,
}

/// Its geometry is parsed by itself, so that a bad one costs only its feature.
#[derive(Deserialize)]
struct RawFeature<'a> {
    id: Option<Value>,
    properties: Option<Value>,
    #[serde(borrow)]
    geometry: Option<&'a RawValue>,
}

struct Reader<'a> {
    text: &'a str,
    signal: &'a Signal,
    features: Features,
    count: usize,
    crs: Option<Value>,
}

/// Takes one object, a list of them, or one on each line.
pub fn read(text: &str, signal: &Signal, warnings: &mut Warnings) -> Result<Vec<Table>> {
    let text = &*without_nan(text);
    let mut reader = Reader { text, signal, features: Features::default(), count: 0, crs: None };
    let mut rest = after_comments(text);
    if rest.starts_with('[') {
        let items: Vec<&RawValue> =
            serde_json::from_str(rest).map_err(|error| damaged(rest, text, &error))?;
        for item in items {
            reader.add_first_object(item.get())?;
        }
    } else {
        while !rest.is_empty() {
            rest = after_comments(reader.add_first_object(rest)?);
        }
    }
    let crs = reader.crs.and_then(|stated| system(&stated, warnings));
    reader.features.into_tables("feature", crs, warnings)
}

/// JSON has no comments, but people and scripts put them before it.
pub fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|c: char| c.is_whitespace() || c == RECORD_SEPARATOR);
        if text.starts_with("//") || text.starts_with('#') {
            text = &text[text.find('\n').unwrap_or(text.len())..];
        } else if let Some(comment) = text.strip_prefix("/*")
            && let Some((_, rest)) = comment.split_once("*/")
        {
            text = rest;
        } else {
            return text;
        }
    }
}

/// Python writes a missing number as NaN, which JSON does not have.
fn without_nan(text: &str) -> Cow<'_, str> {
    if !text.contains("NaN") && !text.contains("Infinity") {
        return text.into();
    }
    let mut mended = String::with_capacity(text.len());
    let mut is_in_a_string = false;
    for piece in text.split_inclusive('"') {
        if is_in_a_string {
            mended += piece;
            let backslashes = piece.bytes().rev().skip(1).take_while(|&byte| byte == b'\\').count();
            is_in_a_string = backslashes % 2 == 1;
        } else {
            let finite = piece.replace("-Infinity", "null").replace("Infinity", "null");
            mended += &finite.replace("NaN", "null");
            is_in_a_string = true;
        }
    }
    mended.into()
}

impl<'a> Reader<'a> {
    /// Gives what follows it.
    fn add_first_object(&mut self, source: &'a str) -> Result<&'a str> {
        let mut objects = serde_json::Deserializer::from_str(source).into_iter::<Outline>();
        let outline = match objects.next() {
            Some(Ok(outline)) => outline,
            Some(Err(error)) if !error.is_data() => return Err(damaged(source, self.text, &error)),
            _ => return Err(self.not_geojson(source)),
        };
        let (source, rest) = source.split_at(objects.byte_offset());
        match outline.kind.as_str().unwrap_or_default() {
            "FeatureCollection" => {
                for member in outline.features.unwrap_or_default() {
                    self.add_feature(member.get())?;
                }
            }
            "Feature" => self.add_feature(source)?,
            "Topology" => return Err(foreign::refusal("TopoJSON", foreign::TO_GEOJSON)),
            kind if GEOMETRIES.contains(&kind) => {
                self.count += 1;
                let parts = parts(source);
                self.features.add(Feature { number: self.count, properties: Vec::new(), parts });
            }
            _ => return Err(self.not_geojson(source)),
        }
        if outline.crs.is_some() {
            self.crs = outline.crs;
        }
        Ok(rest)
    }

    fn add_feature(&mut self, source: &str) -> Result<()> {
        self.signal.go_on()?;
        self.count += 1;
        self.features.add(feature(self.count, source, self.text)?);
        Ok(())
    }

    fn not_geojson(&self, source: &str) -> Error {
        if self.count == 0 {
            return foreign::refusal("JSON but not GeoJSON", "export it as GeoJSON or CSV");
        }
        Error::on_line(first_line(source, self.text), "this is not a feature; remove it")
    }
}

fn system(stated: &Value, warnings: &mut Warnings) -> Option<Crs> {
    let name = match (stated["properties"]["name"].as_str(), &stated["properties"]["code"]) {
        (Some(name), _) => name.to_owned(),
        (None, Value::Number(code)) => code.to_string(),
        _ => stated.as_str()?.to_owned(),
    };
    let crs = Crs::named(&name).ok();
    if crs.is_none() {
        let doubt = format!("its system \"{name}\" is not known; unless it is in degrees, name it");
        warnings.push(Error::new(doubt).settled_by(Setting::Crs));
    }
    crs
}

/// `source` is a part of `text`.
fn first_line(source: &str, text: &str) -> usize {
    line_at(text, source.as_ptr().addr() - text.as_ptr().addr())
}

fn damaged(source: &str, text: &str, error: &serde_json::Error) -> Error {
    let lines_before = error.line().saturating_sub(1);
    let line = source.lines().nth(lines_before).unwrap_or_default();
    let culprit = line.get(error.column().saturating_sub(1)..).unwrap_or_default();
    let problem = if culprit.starts_with("//") || culprit.starts_with("/*") {
        "GeoJSON cannot have a comment here; remove it".into()
    } else {
        format!("this is not whole GeoJSON ({}); export it again", cause(error))
    };
    Error::on_line(first_line(source, text) + lines_before, problem)
}

fn cause(error: &serde_json::Error) -> String {
    error.to_string().split(" at line").next().unwrap_or_default().to_owned()
}

/// `source` is a part of `text`.
fn feature(number: usize, source: &str, text: &str) -> Result<Feature> {
    let raw: RawFeature =
        serde_json::from_str(source).map_err(|error| damaged(source, text, &error))?;
    // PHP writes an empty list where there are no properties.
    let own = if let Some(Value::Object(own)) = raw.properties { own } else { Map::new() };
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
    let parsed = serde_json::from_str::<Geometry>(geometry).or_else(|error| {
        let mut value = serde_json::from_str(geometry)?;
        unquote_numbers(&mut value);
        serde_json::from_str(&value.to_string()).or(Err(error))
    });
    let gathered = match parsed {
        Ok(geometry) => gather(&geometry.value, &mut parts),
        Err(error) => Err(cause(&error)),
    };
    if let Err(cause) = gathered {
        parts.fault = Some(format!("its geometry cannot be read ({cause}); repair or remove it"));
    }
    parts
}

/// Scripts that turn CSV into GeoJSON often leave the coordinates as text.
fn unquote_numbers(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(unquote_numbers),
        Value::Object(members) => members.values_mut().for_each(unquote_numbers),
        Value::String(text) => {
            if let Ok(number) = text.trim().parse::<f64>() {
                *value = number.into();
            }
        }
        _ => (),
    }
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
