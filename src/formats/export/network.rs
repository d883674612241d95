//! Places and roads as tables that import again unchanged.

use serde_json::{Value, json};

use super::own::OwnColumns;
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
    format.suits(project.network.space)?;
    match (format, part) {
        (Format::Gpx | Format::DaySheet | Format::Excel | Format::Calendar, _) => {
            Err(Error::new("places and roads are exported as CSV or GeoJSON; choose one of those"))
        }
        (Format::GeoJson, Part::Places) => Ok(places_as_features(project)),
        (Format::GeoJson, Part::Roads) => Ok(roads_as_features(project)),
        (Format::Csv, Part::Places) => sheet(places_as_rows(project), dialect),
        (Format::Csv, Part::Roads) => sheet(roads_as_rows(&project.network), dialect),
    }
}

/// An import takes its first place as the depot. The unplaced rows come last.
fn places(project: &Project) -> Vec<&Place> {
    let mut places: Vec<&Place> = project.network.all_places().collect();
    places.sort_by_key(|place| project.rules.depot != Some(place.id));
    places
}

fn places_as_features(project: &Project) -> Vec<u8> {
    let own = OwnColumns::with(&project.network, &PLACE_HEADER, true);
    let feature = |place: &Place| {
        let mut properties = properties(&PLACE_HEADER, place_cells(place));
        properties["ref"] = Value::Null;
        for (heading, text) in own.filled(place) {
            properties[heading] = text.into();
        }
        geojson::feature(project.network.position(place.id).as_slice(), properties)
    };
    geojson::collection(project, places(project).into_iter().map(feature))
}

fn roads_as_features(project: &Project) -> Vec<u8> {
    let network = &project.network;
    let feature = |road| {
        geojson::feature(&network.line(road), properties(&ROAD_HEADER, road_cells(network, road)))
    };
    geojson::collection(project, network.roads.values().map(feature))
}

fn places_as_rows(project: &Project) -> impl Iterator<Item = Vec<Cell>> {
    let network = &project.network;
    let mut ours = PLACE_HEADER.to_vec();
    ours.extend(match network.space {
        Space::Geographic => ["lat", "lon"],
        Space::Planar => ["plane_y", "plane_x"],
        Space::Schematic => ["sketch_y", "sketch_x"],
    });
    // An empty `ref` too, which tells an import that the ids are ours.
    let own = OwnColumns::with(network, &ours, true);
    let header =
        ours.into_iter().chain(own.headings.iter().map(String::as_str)).map(Cell::from).collect();
    let row = move |place: &Place| {
        let at = network.position(place.id);
        let mut row = place_cells(place);
        row.extend([at.map(|at| at.y).into(), at.map(|at| at.x).into()]);
        row.extend(own.cells(place));
        row
    };
    [header].into_iter().chain(places(project).into_iter().map(row))
}

fn roads_as_rows(network: &Network) -> impl Iterator<Item = Vec<Cell>> {
    let header = ROAD_HEADER.into_iter().chain(["shape"]).map(Cell::from).collect();
    let row = |road| {
        let points: Vec<String> =
            network.line(road).iter().map(|at| format!("{} {}", at.x, at.y)).collect();
        let mut row = road_cells(network, road);
        row.push(Cell::Text(format!("LINESTRING ({})", points.join(", "))));
        row
    };
    [header].into_iter().chain(network.roads.values().map(row))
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
