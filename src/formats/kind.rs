//! Tells what a file is: by its content, and by its name only where that leaves a doubt.

use super::archive::{Archive, ZIP_START};
use super::files::GZIP_START;
use super::{Error, Result, foreign, geojson, team, xml};

/// How Excel's files began until 2007, and its encrypted ones still do.
const COMPOUND_START: &[u8] = b"\xd0\xcf\x11\xe0";
const EMPTY_ZIP_START: &[u8] = b"PK\x05\x06";
/// Of a `.shx` too.
const SHP_START: &[u8] = b"\0\0\x27\x0a";

pub enum Binary {
    Pbf,
    Workbook,
    Zip,
    Gzip,
    Shp,
    Dbf,
    Text,
}

pub enum Textual {
    Project,
    Oplib,
    Top,
    Toptw,
    Osm,
    GeoJson,
    Gpx,
    Kml,
    Delimited,
}

/// In lower case, and beneath any `.gz`.
pub fn extension(name: &str) -> String {
    let name = name.to_lowercase();
    name.trim_end_matches(".gz").rsplit_once('.').map_or("", |(_, end)| end).into()
}

pub fn is_pbf(bytes: &[u8]) -> bool {
    bytes.get(6..15) == Some(b"OSMHeader")
}

pub fn of_bytes(name: &str, bytes: &[u8]) -> Result<Binary> {
    let extension = extension(name);
    if is_pbf(bytes) {
        Ok(Binary::Pbf)
    } else if bytes.starts_with(crate::streets::SIGNATURE) {
        Err(Error::new(
            "a street map is used where it lies, and this one is packed; unpack it first",
        ))
    } else if bytes.starts_with(ZIP_START) || bytes.starts_with(EMPTY_ZIP_START) {
        of_zip(&Archive::list(bytes)?)
    } else if bytes.starts_with(GZIP_START) {
        Ok(Binary::Gzip)
    } else if bytes.starts_with(COMPOUND_START) {
        foreign::by_streams(bytes).map_or(Ok(Binary::Workbook), Err)
    } else if let Some(refusal) = foreign::by_signature(bytes) {
        Err(refusal)
    } else if ["shx", "prj", "cpg"].contains(&extension.as_str()) {
        Err(Error::new("it is a part of a shapefile, whose .shp is missing; put that beside it"))
    } else if bytes.starts_with(SHP_START) {
        Ok(Binary::Shp)
    } else if extension == "dbf" {
        Ok(Binary::Dbf)
    } else {
        Ok(Binary::Text)
    }
}

fn of_zip(names: &[String]) -> Result<Binary> {
    if let Some(refusal) = foreign::by_members(names) {
        return Err(refusal);
    }
    let has = |wanted: &str| names.iter().any(|name| name.eq_ignore_ascii_case(wanted));
    let is_workbook = has("[Content_Types].xml")
        || has("xl/workbook.xml")
        || has("mimetype") && has("content.xml");
    Ok(if is_workbook { Binary::Workbook } else { Binary::Zip })
}

pub fn of_text(name: &str, text: &str) -> Result<Textual> {
    let extension = extension(name);
    let is_named = |extensions: &[&str]| extensions.contains(&extension.as_str());
    let is_table = is_named(&["csv", "tsv"]);
    let is_named_json = is_named(&["geojson", "json", "geojsonl", "geojsons", "ndjson"]);
    let text = text.trim_start();
    let head = &text[..text.floor_char_boundary(4000)];
    let body = geojson::after_comments(text);
    if head.is_empty() {
        return Err(Error::new("it is empty"));
    }
    if head.starts_with('<')
        && let Some(kind) = of_xml(text)?
    {
        return Ok(kind);
    }
    if starts_like_json(body) {
        Ok(Textual::GeoJson)
    } else if team::is_top(head) {
        Ok(Textual::Top)
    } else if team::is_toptw(head) {
        Ok(Textual::Toptw)
    } else if is_table {
        Ok(Textual::Delimited)
    } else if is_named(&["ron"]) || head.starts_with(['(', '/']) && body.starts_with('(') {
        Ok(Textual::Project)
    } else if is_named_json || body.starts_with('{') || body.starts_with("/*") {
        Ok(Textual::GeoJson)
    } else if is_named(&["oplib"]) || head.contains("EDGE_WEIGHT_TYPE") {
        Ok(Textual::Oplib)
    } else if head.starts_with('<')
        || is_named(&["pbf", "osm", "gpx", "kml", "kmz", "shp", "zip", "xlsx", "ods"])
    {
        Err(Error::new(
            "this is not a kind of file that is read; give a project, a table, a shapefile, \
             GeoJSON, KML, GPX or an OpenStreetMap extract",
        ))
    } else {
        Ok(Textual::Delimited)
    }
}

/// A table too may begin with a brace, as that of a GUID.
fn starts_like_json(text: &str) -> bool {
    let object = text.strip_prefix('[').unwrap_or(text).trim_start();
    object.strip_prefix('{').is_some_and(|rest| rest.trim_start().starts_with(['"', '}', '/']))
}

fn of_xml(text: &str) -> Result<Option<Textual>> {
    let Some(root) = xml::root(text) else { return Ok(None) };
    match root.as_str() {
        "gpx" => Ok(Some(Textual::Gpx)),
        "kml" | "Document" | "Folder" | "Placemark" => Ok(Some(Textual::Kml)),
        _ if root.starts_with("osm") => Ok(Some(Textual::Osm)),
        _ => foreign::by_root(&root).map_or(Ok(None), Err),
    }
}
