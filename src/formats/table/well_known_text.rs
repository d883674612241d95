//! Geometry in a cell, as QGIS, PostGIS and Google My Maps write it.

use std::str::FromStr;
use std::sync::Arc;

use wkt::Wkt;
use wkt::types::{Coord, LineString};

use super::features::Parts;
use super::{Geometry, Role, Table};
use crate::formats::crs::Crs;
use crate::formats::{Result, Warnings, number};
use crate::model::{Point, units};

/// The parser recurses into collections, so their depth has to be bounded.
const MAX_COLLECTIONS: usize = 20;

pub fn looks_like(text: &str) -> bool {
    let body = without_srid(text).1;
    let word = body.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
    let word = word.to_ascii_uppercase();
    let kind = word.trim_start_matches("MULTI").trim_end_matches(['Z', 'M']);
    let rest =
        body[word.len()..].trim_start_matches(|c: char| c.is_whitespace() || "ZM".contains(c));
    let has_coordinates = rest.starts_with('(') && rest.contains(|c: char| c.is_ascii_digit());
    ["POINT", "LINESTRING", "POLYGON", "GEOMETRYCOLLECTION"].contains(&kind)
        && (has_coordinates || rest == "EMPTY")
}

/// Gives each row the geometry in its cell. A table with both points and lines becomes two.
pub fn expand(mut table: Table, column: usize, warnings: &mut Warnings) -> Result<Vec<Table>> {
    let mut points = Vec::new();
    let mut lines = Vec::new();
    let mut unsure = Vec::new();
    let mut areas = Vec::new();
    for mut row in Arc::unwrap_or_clone(std::mem::take(&mut table.rows)) {
        let (srid, body) = without_srid(row.text(column));
        if let Some(srid) = srid
            && table.crs.is_none()
        {
            table.crs = Some(Crs::named(&format!("EPSG:{srid}"))?);
        }
        let parts = parse(body);
        if let Some(fault) = parts.fault {
            row.geometry = Geometry::Broken(fault);
            unsure.push(row);
        } else if !parts.lines.is_empty() {
            row.geometry = Geometry::Lines(parts.lines);
            lines.push(row);
        } else if !parts.points.is_empty() {
            row.geometry = Geometry::Points(parts.points);
            points.push(row);
        } else if parts.has_area {
            areas.push(row.number);
        } else {
            unsure.push(row);
        }
    }
    if points.is_empty() && !lines.is_empty() {
        lines.append(&mut unsure);
    } else {
        points.append(&mut unsure);
    }
    if !areas.is_empty() {
        warnings
            .push(format!("left out, being neither points nor lines: row {}", units::list(areas)));
    }
    let mut tables = Vec::new();
    for mut rows in [points, lines].into_iter().filter(|rows| !rows.is_empty()) {
        rows.sort_by_key(|row| row.number);
        let mut part = Table { rows: Arc::new(rows), ..table.clone() };
        part.guess_roles();
        part.roles[column] = Some(Role::Shape);
        tables.push(part);
    }
    if tables.is_empty() {
        return Err(
            "it has no points and no lines; export places as points, and roads as lines".into()
        );
    }
    Ok(tables)
}

fn without_srid(text: &str) -> (Option<&str>, &str) {
    match text.strip_prefix("SRID=").and_then(|rest| rest.split_once(';')) {
        Some((srid, body)) => (Some(srid), body.trim_start()),
        None => (None, text),
    }
}

fn parse(text: &str) -> Parts {
    let mut parts = Parts::default();
    if text.is_empty() {
        return parts;
    }
    let is_shallow = text.matches(['G', 'g']).count() < 3 * MAX_COLLECTIONS;
    match is_shallow.then(|| Wkt::<f64>::from_str(&number::plain(text))) {
        Some(Ok(geometry)) => gather(&geometry, &mut parts),
        _ => {
            parts.fault = Some(
                "its shape cannot be read; write POINT (lon lat) or LINESTRING (lon lat, lon lat)"
                    .into(),
            )
        }
    }
    if parts.lines.iter().any(|line| line.len() < 2) {
        parts.fault = Some("a line has fewer than two points; repair or remove it".into());
    }
    parts
}

fn gather(geometry: &Wkt<f64>, parts: &mut Parts) {
    let point = |coord: &Coord<f64>| Point::new(coord.x, coord.y);
    let line = |line: &LineString<f64>| line.coords().iter().map(point).collect();
    match geometry {
        Wkt::Point(one) => parts.points.extend(one.coord().map(point)),
        Wkt::MultiPoint(several) => {
            parts.points.extend(several.points().iter().filter_map(|one| one.coord()).map(point));
        }
        Wkt::LineString(one) => parts.lines.push(line(one)),
        Wkt::MultiLineString(several) => {
            parts.lines.extend(several.line_strings().iter().map(line))
        }
        Wkt::Polygon(_) | Wkt::MultiPolygon(_) => parts.has_area = true,
        Wkt::GeometryCollection(collection) => {
            for part in collection.geometries() {
                gather(part, parts);
            }
        }
    }
}
