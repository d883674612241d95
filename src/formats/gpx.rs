//! Reads the waypoints of a GPX file as a table of places.

use super::table::{Row, Table};
use super::xml::{self, Piece};
use super::{Error, Result, Warnings};

/// A file without waypoints gives the points of its routes.
pub fn read(text: &str, warnings: &mut Warnings) -> Result<Table> {
    let (mut waypoints, mut route_points, mut has_track) = (Vec::new(), Vec::new(), false);
    let (mut cells, mut depth_in_point) = (None::<Vec<String>>, 0);
    xml::walk(text, |piece| {
        match (piece, &mut cells) {
            (Piece::Open(point), None) if matches!(point.name(), "wpt" | "rtept") => {
                cells = Some(vec![String::new(), point.get("lat")?, point.get("lon")?]);
            }
            (Piece::Open(element), None) => has_track |= element.name() == "trkpt",
            (Piece::Open(_), Some(_)) => depth_in_point += 1,
            (Piece::Close(name, text), Some(cells)) if depth_in_point > 0 => {
                if (name, depth_in_point) == ("name", 1) {
                    cells[0] = text.into();
                }
                depth_in_point -= 1;
            }
            (Piece::Close(name, _), _) => {
                if name == "wpt" { &mut waypoints } else { &mut route_points }.extend(cells.take());
            }
        }
        Ok(())
    })?;
    let points = if waypoints.is_empty() { route_points } else { waypoints };
    if points.is_empty() {
        return Err(Error::new(
            "it has no waypoints, and a track is not read as places; mark the places as waypoints",
        ));
    }
    if has_track {
        warnings.push("its tracks were left out; only waypoints become places");
    }
    let rows = (1..).zip(points).map(|(number, cells)| Row { number, cells, line: Vec::new() });
    Ok(Table::of_features(
        "waypoint",
        ["name", "lat", "lon"].map(String::from).to_vec(),
        rows.collect(),
    ))
}
