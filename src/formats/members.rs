//! Chooses the members of an archive that are worth reading.

use super::kind::extension;
use super::{Error, Result, shapefile};
use crate::model::units;

const OF_DATA: [&str; 21] = [
    "csv", "tsv", "xlsx", "xlsm", "xlsb", "xls", "ods", "shp", "geojson", "geojsonl", "geojsons",
    "ndjson", "json", "gpx", "kml", "kmz", "osm", "pbf", "oplib", "ron", "zip",
];
/// Beside data these are its notes and its code lists.
const OF_NOTES: [&str; 2] = ["txt", "dbf"];
/// The icons of a KMZ, which nobody misses.
const OF_PICTURES: [&str; 5] = ["png", "jpg", "jpeg", "gif", "svg"];

pub struct Members {
    pub wanted: Vec<String>,
    /// Those that the user may have hoped to have read.
    pub others: Vec<String>,
}

/// `layer` picks one by its name, with or without its folder and its extension.
pub fn choose(names: &[String], layer: Option<&str>) -> Result<Members> {
    let files: Vec<&String> = names.iter().filter(|name| !is_litter(name)).collect();
    if let Some(layer) = layer {
        let is_readable = |name: &str| is_among(name, &OF_DATA) || extension(name) == "txt";
        let named = files.iter().find(|name| is_readable(name) && is_called(name, layer));
        if let Some(name) = named {
            return Ok(Members { wanted: vec![name.to_string()], others: Vec::new() });
        }
    }
    let has_data = files.iter().any(|name| is_among(name, &OF_DATA));
    let mut members = Members { wanted: Vec::new(), others: Vec::new() };
    for &name in &files {
        if is_among(name, if has_data { &OF_DATA } else { &OF_NOTES }) {
            members.wanted.push(name.clone());
        } else if !is_among(name, &OF_PICTURES) && !is_a_companion(name, &files) {
            members.others.push(name.clone());
        }
    }
    if files.is_empty() {
        return Err(Error::new("the archive is empty; get the file again"));
    }
    if members.wanted.is_empty() {
        return Err(Error::new(format!(
            "the archive holds only {}; give one with a table, a shapefile, GeoJSON, KML or GPX",
            units::list(files)
        )));
    }
    let has_sheets = |name: &String| is_among(name, &["xlsx", "xlsm", "xlsb", "xls", "ods", "zip"]);
    if let Some(layer) = layer
        && members.wanted.len() > 1
        && !members.wanted.iter().any(has_sheets)
    {
        return Err(Error::new(format!(
            "the archive holds no \"{layer}\"; choose among {}",
            units::list(&members.wanted)
        )));
    }
    Ok(members)
}

/// Folders, and what macOS and Excel leave beside files.
fn is_litter(name: &str) -> bool {
    let file = file_name(name);
    file.is_empty() || file.starts_with('.') || file.starts_with("~$") || name.contains("__MACOSX")
}

fn is_a_companion(name: &str, files: &[&String]) -> bool {
    let Some(stem) = shapefile::stem(name) else { return false };
    files.iter().any(|other| other.eq_ignore_ascii_case(&format!("{stem}.shp")))
}

fn is_called(name: &str, wanted: &str) -> bool {
    let file = file_name(name);
    let stem = file.rsplit_once('.').map_or(file, |(stem, _)| stem);
    [name, file, stem].iter().any(|form| units::folded(form) == units::folded(wanted))
}

fn is_among(name: &str, extensions: &[&str]) -> bool {
    extensions.contains(&extension(name).as_str())
}

fn file_name(name: &str) -> &str {
    name.rsplit(['/', '\\']).next().unwrap_or(name)
}
