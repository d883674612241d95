//! Tells what each file is from its content, and reads it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use super::Options;
use crate::formats::Warnings;
use crate::formats::osm::Extract;
use crate::formats::table::{self, Table};
use crate::formats::{Diagnostic, Error, Result, files, geojson, gpx, oplib, paper, project, text};
use crate::model::{Project, units};
use crate::signal::Signal;

#[derive(Debug, Clone)]
pub struct Source {
    pub name: String,
    pub content: Content,
    pub warnings: Warnings,
}

#[derive(Debug, Clone)]
pub enum Content {
    /// A project file, which can be saved back to.
    Saved(Project),
    /// A whole network in the paper's format or OPLib's.
    Network(Project),
    Table(Table),
    Extract(Extract),
}

impl Source {
    pub fn project(&self) -> Option<&Project> {
        match &self.content {
            Content::Saved(project) | Content::Network(project) => Some(project),
            _ => None,
        }
    }

    pub fn table(&self) -> Option<&Table> {
        match &self.content {
            Content::Table(table) => Some(table),
            _ => None,
        }
    }

    /// Each names the file.
    pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        self.warnings.iter().map(|warning| warning.clone().in_file(&self.name))
    }

    /// The file's name without its extensions.
    pub(super) fn title(&self) -> String {
        file_name(Path::new(&self.name)).split('.').next().unwrap_or_default().into()
    }
}

/// One file can give several sources, and the paper's three files give one.
pub fn read(paths: &[PathBuf], options: &Options, signal: &Signal) -> Result<Vec<Source>> {
    let is = |path: &Path, name| file_name(path).eq_ignore_ascii_case(name);
    let cities = paths.iter().find(|path| is(path, paper::CITIES)).cloned();
    let cities = cities.or_else(|| {
        Some(paths.iter().find(|path| is(path, paper::DISTANCES))?.with_file_name(paper::CITIES))
    });
    let companion = |name| {
        paths
            .iter()
            .find(|path| is(path, name))
            .cloned()
            .or_else(|| Some(cities.as_ref()?.with_file_name(name)))
    };
    let mut sources = Vec::new();
    let mut rest: Vec<&PathBuf> = paths.iter().collect();
    if let (Some(cities), Some(distances)) = (&cities, companion(paper::DISTANCES))
        && !is_table(cities, &distances)
    {
        let coordinates = companion(paper::COORDINATES).filter(|path| path.exists());
        sources.push(read_paper(cities, &distances, coordinates.as_deref(), options)?);
        rest.retain(|path| {
            ![paper::CITIES, paper::DISTANCES, paper::COORDINATES].iter().any(|name| is(path, name))
        });
    }
    for path in rest {
        let name = path.display().to_string();
        sources.extend(read_bytes(
            &name,
            files::read(path).map_err(|error| error.in_file(&name))?,
            options,
            signal,
        )?);
    }
    for (role, wanted) in &options.columns {
        if !sources
            .iter()
            .filter_map(Source::table)
            .any(|table| table.find_column(wanted).is_some())
        {
            let headings = units::list(
                sources.iter().filter_map(Source::table).flat_map(|table| &table.header),
            );
            return Err(Error::new(format!(
                "no table has a column \"{wanted}\" for {}; choose among {headings}",
                role.key()
            )));
        }
    }
    Ok(sources)
}

/// A spreadsheet that only happens to be saved as `cities.txt`.
fn is_table(cities: &Path, distances: &Path) -> bool {
    let text = || text::decode(&files::read(cities).ok()?, None, &mut Warnings::default()).ok();
    !distances.exists()
        && text().is_some_and(|text| text.trim_start().starts_with(char::is_alphabetic))
}

pub fn read_bytes(
    name: &str,
    bytes: Vec<u8>,
    options: &Options,
    signal: &Signal,
) -> Result<Vec<Source>> {
    let mut warnings = Warnings::default();
    let contents = contained(|| contents(name, bytes, options, signal, &mut warnings))
        .map_err(|error| error.in_file(name))?;
    let source = |mut content| {
        if let Content::Table(table) = &mut content {
            configure(table, name, options);
        }
        Source { name: name.into(), content, warnings: std::mem::take(&mut warnings) }
    };
    Ok(contents.into_iter().map(source).collect())
}

/// The readers of binary formats are not ours, and may panic on a damaged file.
pub(super) fn contained<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(Error::new("it is damaged; get the file again")))
}

fn contents(
    name: &str,
    bytes: Vec<u8>,
    options: &Options,
    signal: &Signal,
    warnings: &mut Warnings,
) -> Result<Vec<Content>> {
    let tables = |tables: Vec<Table>| tables.into_iter().map(Content::Table).collect();
    if bytes.get(6..15) == Some(b"OSMHeader") {
        return Ok(vec![Content::Extract(Extract::Pbf(bytes))]);
    }
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return table::read_workbook(&bytes, options.sheet.as_deref(), warnings).map(tables);
    }
    let text = text::decode(&bytes, options.encoding, warnings)?;
    drop(bytes);
    let name = name.to_lowercase();
    let has_extension = |extensions: &[&str]| {
        extensions.iter().any(|extension| name.trim_end_matches(".gz").ends_with(extension))
    };
    let head = &text.trim_start()[..text.trim_start().floor_char_boundary(4000)];
    let is_table = has_extension(&[".csv", ".tsv"]);
    let content = if head.is_empty() {
        return Err(Error::new("it is empty"));
    } else if has_extension(&[".ron"]) || !is_table && head.starts_with(['(', '/']) {
        Content::Saved(project::read(&text, warnings)?)
    } else if head.starts_with('{') || has_extension(&[".geojson", ".json"]) {
        return geojson::read(&text, signal, warnings).map(tables);
    } else if head.starts_with('<') && head.contains("<osm") {
        Content::Extract(Extract::Xml(text))
    } else if head.starts_with('<') && head.contains("gpx") {
        return gpx::read(&text, warnings).map(tables);
    } else if has_extension(&[".oplib"]) || !is_table && head.contains("EDGE_WEIGHT_TYPE") {
        Content::Network(oplib::read(&text)?)
    } else if head.starts_with('<') || has_extension(&[".pbf", ".osm", ".gpx", ".xlsx", ".ods"]) {
        return Err(Error::new(
            "this is not a kind of file that is read; give a project, a table, GeoJSON, GPX or an OpenStreetMap extract",
        ));
    } else {
        return table::read_delimited(&text)?.with_geometry(warnings).map(tables);
    };
    Ok(vec![content])
}

fn configure(table: &mut Table, file: &str, options: &Options) {
    table.name =
        if table.name.is_empty() { file.into() } else { format!("{file}, {}", table.name) };
    table.decimal_mark = options.decimal_mark;
    let holds_roads = table.holds_roads();
    let holds_places = !holds_roads && table.has(table::Role::Lat);
    for (role, wanted) in &options.columns {
        // A number means a column of every table, so it is kept to tables of the role's own kind.
        let is_foreign = holds_roads && !table::Role::OF_ROADS.contains(role)
            || holds_places && !table::Role::OF_PLACES.contains(role);
        if let Some(column) = table.find_column(wanted).filter(|_| !is_foreign) {
            table.assign(column, Some(*role));
        }
    }
    if let Some(crs) = &options.crs {
        table.offer_crs(crs);
    }
}

fn read_paper(
    cities: &Path,
    distances: &Path,
    coordinates: Option<&Path>,
    options: &Options,
) -> Result<Source> {
    let mut warnings = Warnings::default();
    let mut text = |path: &Path| {
        let decoded = files::read(path)
            .and_then(|bytes| text::decode(&bytes, options.encoding, &mut warnings));
        decoded.map_err(|error| error.in_file(path.display()))
    };
    let texts = [text(cities)?, text(distances)?];
    let table = coordinates.map(|path| {
        let mut table =
            table::read_delimited(&text(path)?).map_err(|error| error.in_file(path.display()))?;
        configure(&mut table, paper::COORDINATES, options);
        table.check_columns()?;
        table.records().try_for_each(|record| record.check_width())?;
        Ok::<_, Error>(table)
    });
    let mut project =
        paper::read(&texts[0], &texts[1], table.transpose()?.as_ref(), &mut warnings)?;
    project.name = std::path::absolute(cities)
        .ok()
        .and_then(|path| Some(file_name(path.parent()?)))
        .unwrap_or_default();
    Ok(Source { name: cities.display().to_string(), content: Content::Network(project), warnings })
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}
