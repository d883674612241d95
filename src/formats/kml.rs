//! Reads the placemarks of KML as tables: its points as places, and its lines as roads.
//!
//! The `kml` crate is not used, as one bad coordinate makes it refuse the whole file.

use super::crs::Crs;
use super::table::{Cell, Feature, Features, Parts, Table};
use super::xml::{self, Element, Piece};
use super::{Error, Result, Warnings};
use crate::model::Point;

/// The elements of a placemark that become columns, beside its extended data.
const FIELDS: [&str; 4] = ["name", "description", "address", "phoneNumber"];
/// Folders further in are not named, or each placemark could repeat the whole file.
const MAX_FOLDERS: usize = 8;

#[derive(Default)]
struct Reader {
    features: Features,
    count: usize,
    has_links: bool,
    /// The elements that are open.
    path: Vec<String>,
    /// The names of the folders that are open.
    folders: Vec<String>,
    placemark: Option<Feature>,
    /// That of the extended datum that is open.
    key: String,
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
    if reader.has_links && reader.count == 0 {
        return Err(Error::new(
            "it holds only network links to maps elsewhere; export the map again with its data, \
             and not as a link",
        ));
    }
    if reader.has_links {
        warnings.push("its network links were not followed; export those maps with their data");
    }
    reader.features.into_tables("placemark", Some(Crs::Degrees), warnings)
}

impl Reader {
    fn open(&mut self, element: &Element) {
        match element.name() {
            "Folder" => self.folders.push(String::new()),
            "NetworkLink" => self.has_links = true,
            "Placemark" => {
                self.count += 1;
                self.placemark = Some(Feature { number: self.count, ..Feature::default() });
            }
            "Data" | "SimpleData" => self.key = element.get("name").unwrap_or_default(),
            _ => (),
        }
        self.path.push(element.name().into());
    }

    fn close(&mut self, name: &str, text: &str) {
        self.path.pop();
        let parent = self.path.last().map_or("", String::as_str);
        let Some(placemark) = &mut self.placemark else {
            if name == "Folder" {
                self.folders.pop();
            } else if (parent, name) == ("Folder", "name")
                && let Some(folder) = self.folders.last_mut()
            {
                *folder = text.chars().take(200).collect();
            }
            return;
        };
        match (parent, name) {
            (_, "Placemark") => self.finish_placemark(),
            ("Placemark", _) if FIELDS.contains(&name) => add_field(placemark, name, text),
            ("Data", "value") | (_, "SimpleData") => add_field(placemark, &self.key, text),
            ("ExtendedData", _) => add_field(placemark, name, text),
            ("Point" | "LineString", "coordinates") => add_part(&mut placemark.parts, parent, text),
            (_, "Polygon" | "LinearRing" | "Track" | "Model") => placemark.parts.has_area = true,
            _ => (),
        }
    }

    fn finish_placemark(&mut self) {
        let Some(mut placemark) = self.placemark.take() else { return };
        let mut folders: Vec<&str> =
            self.folders.iter().take(MAX_FOLDERS).map(String::as_str).collect();
        folders.retain(|name| !name.is_empty());
        add_field(&mut placemark, "folder", &folders.join(" / "));
        self.features.add(placemark);
    }
}

/// Extended data often repeat the name, and must not make a second column of that heading.
fn add_field(placemark: &mut Feature, key: &str, text: &str) {
    if text.is_empty() {
        return;
    }
    let key = FIELDS.into_iter().find(|field| field.eq_ignore_ascii_case(key)).unwrap_or(key);
    let key = match placemark.properties.iter().find(|(other, _)| other == key) {
        Some((_, cell)) if cell.text == text => return,
        Some(_) => format!("{key} (data)"),
        None => key.to_owned(),
    };
    placemark.properties.push((key, Cell::text(text)));
}

fn add_part(parts: &mut Parts, kind: &str, coordinates: &str) {
    match points(coordinates) {
        Some(line) if kind == "LineString" => parts.lines.push(line),
        Some(point) if point.len() == 1 => parts.points.extend(point),
        _ => {
            let shown: String = coordinates.chars().take(40).collect();
            parts.fault = Some(format!(
                "its coordinates \"{shown}\" cannot be read; write longitude,latitude as in 10.5,50.2"
            ));
        }
    }
}

/// Spaces part the points, but people also put them round the commas.
fn points(coordinates: &str) -> Option<Vec<Point>> {
    let tight = coordinates.split(',').map(str::trim).collect::<Vec<_>>().join(",");
    let mut points = Vec::new();
    for tuple in tight.split_whitespace() {
        let numbers = tuple.trim_end_matches(',').split(',').map(|number| number.parse().ok());
        match numbers.collect::<Option<Vec<f64>>>()?[..] {
            [lon, lat] | [lon, lat, _] => points.push(Point::new(lon, lat)),
            _ => return None,
        }
    }
    Some(points)
}
