//! Places and roads as tables that import again unchanged.

use serde_json::{Value, json};

use super::{Cell, Dialect, Format, geojson, sheet};
use crate::formats::{Error, Result};
use crate::model::{Length, Network, Place, Project, Road, Space, VisitRule};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Places,
    Roads,
}

const PLACE_HEADER: [&str; 5] = ["id", "name", "profit", "stop_minutes", "visit"];
const ROAD_HEADER: [&str; 9] =
    ["id", "from", "to", "length_km", "minutes", "one_way", "closed", "ferry", "detour"];

pub fn network(project: &Project, part: Part, format: Format, dialect: Dialect) -> Result<Vec<u8>> {
    let network = &project.network;
    format.suits(network.space)?;
    // An import takes its first place as the depot.
    let is_depot = |place: &&Place| project.rules.depot == Some(place.id);
    let places = network
        .places
        .values()
        .filter(is_depot)
        .chain(network.places.values().filter(|place| !is_depot(place)));
    let roads = network.roads.values();
    match (format, part) {
        (Format::Gpx, _) => {
            Err(Error::new("places and roads are exported as CSV or GeoJSON; choose one of those"))
        }
        (Format::GeoJson, Part::Places) => {
            let feature = |place: &Place| {
                geojson::feature(&[place.at], properties(&PLACE_HEADER, place_cells(place)))
            };
            Ok(geojson::collection(project, places.map(feature)))
        }
        (Format::GeoJson, Part::Roads) => {
            let feature = |road| {
                geojson::feature(
                    &network.line(road),
                    properties(&ROAD_HEADER, road_cells(network, road)),
                )
            };
            Ok(geojson::collection(project, roads.map(feature)))
        }
        (Format::Csv, Part::Places) => {
            let axes = match network.space {
                Space::Geographic => ["lat", "lon"],
                Space::Planar => ["plane_y", "plane_x"],
                Space::Schematic => ["sketch_y", "sketch_x"],
            };
            let header = PLACE_HEADER.into_iter().chain(axes).map(Cell::from).collect();
            let row = |place: &Place| {
                [place_cells(place), vec![place.at.y.into(), place.at.x.into()]].concat()
            };
            sheet([header].into_iter().chain(places.map(row)), dialect)
        }
        (Format::Csv, Part::Roads) => {
            let header = ROAD_HEADER.into_iter().chain(["shape"]).map(Cell::from).collect();
            let row = |road| {
                let points: Vec<String> =
                    network.line(road).iter().map(|at| format!("{} {}", at.x, at.y)).collect();
                [
                    road_cells(network, road),
                    vec![Cell::Text(format!("LINESTRING ({})", points.join(", ")))],
                ]
                .concat()
            };
            sheet([header].into_iter().chain(roads.map(row)), dialect)
        }
    }
}

fn place_cells(place: &Place) -> Vec<Cell> {
    let visit = match place.visit {
        VisitRule::Optional => None,
        VisitRule::Must => Some("must"),
        VisitRule::Avoid => Some("avoid"),
    };
    vec![
        (place.id.0 as f64).into(),
        place.name.as_str().into(),
        place.profit.into(),
        place.stop_minutes.into(),
        visit.into(),
    ]
}

fn road_cells(network: &Network, road: &Road) -> Vec<Cell> {
    let detour = match road.length {
        Length::Drawn => Some(1.0),
        Length::Estimated(factor) => Some(factor),
        Length::Fixed(_) => None,
    };
    let ids = [road.id.0, road.from.0, road.to.0].map(|id| Cell::from(id as f64));
    let flags = [road.one_way, road.closed, road.ferry]
        .map(|flag| Cell::from(if flag { "yes" } else { "no" }));
    ids.into_iter()
        .chain([network.length(road).into(), road.minutes.into()])
        .chain(flags)
        .chain([detour.into()])
        .collect()
}

fn properties(header: &[&str], cells: Vec<Cell>) -> Value {
    let value = |cell| match cell {
        Cell::Text(text) => json!(text),
        Cell::Number(number) if number.fract() == 0.0 => json!(number as i64),
        Cell::Number(number) => json!(number),
        Cell::Empty => Value::Null,
    };
    header.iter().copied().zip(cells.into_iter().map(value)).collect()
}
