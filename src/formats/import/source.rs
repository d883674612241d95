//! Hands each file to its reader.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use super::{Options, street_map};
use crate::formats::archive::{Allowance, Archive};
use crate::formats::crs::Crs;
use crate::formats::kind::{self, Binary, Textual};
use crate::formats::limits::{self, MAX_PLACES, MAX_ROADS};
use crate::formats::osm::Extract;
use crate::formats::table::{self, Table};
use crate::formats::{Diagnostic, Error, Result, Setting, Warnings};
use crate::formats::{
    files, geojson, gpx, kml, members, oplib, paper, project, shapefile, team, text,
};
use crate::model::{MapUse, Project, units};
use crate::signal::Signal;
use crate::streets::SIGNATURE;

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
    StreetMap(MapUse),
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
    let mut shapefiles = Vec::new();
    for path in rest {
        let Some(shp) = shapefile::main_file(path) else {
            sources.extend(read_file(path, options, signal)?);
            continue;
        };
        if !shapefiles.contains(&shp) {
            sources.extend(sources_of(&shp.display().to_string(), options, signal, |reader| {
                reader.shapefile(&shapefile::Files::beside(&shp)?)
            })?);
            shapefiles.push(shp);
        }
    }
    if !sources.iter().any(|source| matches!(source.content, Content::StreetMap(_))) {
        for Source { name, content, warnings } in &mut sources {
            if let Content::Saved(project) | Content::Network(project) = content {
                street_map::reconnect(project, Path::new(name), options, warnings, signal)?;
            }
        }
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

/// Street maps and binary extracts stay on the disk.
fn read_file(path: &Path, options: &Options, signal: &Signal) -> Result<Vec<Source>> {
    let name = path.display().to_string();
    let head = files::head(path);
    let content = if head.starts_with(SIGNATURE) || kind::extension(&name) == "streets" {
        Content::StreetMap(street_map::open(path)?)
    } else if kind::is_pbf(&head) {
        let bytes = path.metadata().map_or(0, |metadata| metadata.len());
        Content::Extract(Extract::PbfFile { path: path.into(), bytes })
    } else {
        let bytes = files::read(path).map_err(|error| error.in_file(&name))?;
        return read_bytes(&name, bytes, options, signal);
    };
    Ok(vec![Source { name, content, warnings: Warnings::default() }])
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
    sources_of(name, options, signal, |reader| reader.file(name, bytes))
}

fn sources_of(
    name: &str,
    options: &Options,
    signal: &Signal,
    read: impl FnOnce(&mut Reader) -> Result<Vec<Content>>,
) -> Result<Vec<Source>> {
    let mut reader =
        Reader { options, signal, warnings: Warnings::default(), allowance: Allowance::default() };
    let contents = contained(|| read(&mut reader)).map_err(|error| error.in_file(name))?;
    let mut sources = Vec::new();
    for mut content in contents {
        let mut warnings = std::mem::take(&mut reader.warnings);
        if let Content::Table(table) = &mut content {
            configure(table, name, options);
            if table.crs.as_ref().is_some_and(Crs::lacks_datum_shift) {
                let doubt = "no shift from its datum to WGS 84 is known, so positions may be some \
                             hundred metres off; check them on the map, or export it in WGS 84";
                warnings.push(doubt);
            }
        }
        sources.push(Source { name: name.into(), content, warnings });
    }
    Ok(sources)
}

/// The readers of binary formats are not ours, and may panic on a damaged file.
pub fn contained<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(Error::new("it is damaged; get the file again")))
}

/// Reads one file that the user gave, with all that is packed in it.
struct Reader<'a> {
    options: &'a Options,
    signal: &'a Signal,
    warnings: Warnings,
    allowance: Allowance,
}

impl Reader<'_> {
    fn file(&mut self, name: &str, bytes: Vec<u8>) -> Result<Vec<Content>> {
        match kind::of_bytes(name, &bytes)? {
            Binary::Pbf => Ok(vec![Content::Extract(Extract::Pbf(bytes))]),
            Binary::Workbook => {
                self.allowance.charge_if_nested(&bytes)?;
                let sheet = self.options.sheet.as_deref();
                table::read_workbook(&bytes, sheet, &mut self.warnings).map(tables)
            }
            Binary::Zip => self.nested(|reader| reader.archive(name, &bytes)),
            Binary::Gzip => self.nested(|reader| {
                let unpacked = reader.allowance.gunzip(&bytes)?;
                reader.file(name, unpacked)
            }),
            Binary::Shp => self.shapefile(&shapefile::Files { shp: bytes, ..Default::default() }),
            Binary::Dbf => {
                shapefile::read_attributes(&bytes, self.options.encoding, &mut self.warnings)
                    .map(tables)
            }
            Binary::Text => {
                let text = text::decode(&bytes, self.options.encoding, &mut self.warnings)?;
                drop(bytes);
                self.text(name, text)
            }
        }
    }

    fn text(&mut self, name: &str, text: String) -> Result<Vec<Content>> {
        let warnings = &mut self.warnings;
        let kind = kind::of_text(name, &text)?;
        limits::check_text(&kind, &text)?;
        Ok(match kind {
            Textual::Project => vec![Content::Saved(project::read(&text, warnings)?)],
            Textual::Oplib => vec![Content::Network(oplib::read(&text)?)],
            Textual::Top => vec![Content::Network(team::read_top(&text)?)],
            Textual::Toptw => vec![Content::Network(team::read_toptw(&text)?)],
            Textual::Osm => vec![Content::Extract(Extract::Xml(text))],
            Textual::GeoJson => tables(geojson::read(&text, self.signal, warnings)?),
            Textual::Gpx => tables(gpx::read(&text, warnings)?),
            Textual::Kml => tables(kml::read(&text, warnings)?),
            Textual::Delimited => tables(table::read_delimited(&text)?.with_geometry(warnings)?),
        })
    }

    fn shapefile(&mut self, files: &shapefile::Files) -> Result<Vec<Content>> {
        shapefile::read(files, self.options.encoding, self.signal, &mut self.warnings).map(tables)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.allowance.descend()?;
        let outcome = read(self);
        self.allowance.ascend();
        outcome
    }

    /// A member that cannot be read, such as a layer of areas, costs only itself.
    fn archive(&mut self, name: &str, bytes: &[u8]) -> Result<Vec<Content>> {
        let mut archive = Archive::open(bytes, &mut self.allowance)?;
        let members = members::choose(&archive.names(), self.options.sheet.as_deref())?;
        let mut contents = Vec::new();
        let mut read = Vec::new();
        let mut failures = Vec::new();
        for member in &members.wanted {
            let place = format!("{name}, {member}");
            let earlier = std::mem::take(&mut self.warnings);
            let outcome = contained(|| self.member(&mut archive, member, &place));
            let own = std::mem::replace(&mut self.warnings, earlier);
            self.signal.go_on()?;
            self.allowance.check()?;
            match outcome {
                Ok(found) => {
                    self.warnings.extend(own.iter().map(|it| it.clone().in_file(&place)));
                    contents.extend(found.into_iter().map(|content| packed(content, member)));
                    read.push(member);
                }
                Err(error) => failures.push(error.in_file(&place)),
            }
        }
        if contents.is_empty() && !failures.is_empty() {
            return Err(failures.swap_remove(0));
        }
        self.warnings.extend(failures.into_iter().map(|error| error.after("left out, as")));
        if !members.others.is_empty() {
            self.warnings.push(format!("not read: {}", units::list(&members.others)));
        }
        if read.len() > 1 {
            let note = format!("{} were read together; to read one, name it", units::list(read));
            self.warnings.push(Error::new(note).settled_by(Setting::Sheet));
        }
        Ok(contents)
    }

    fn member(&mut self, archive: &mut Archive, member: &str, place: &str) -> Result<Vec<Content>> {
        if kind::extension(member) == "shp" {
            return self.shapefile(&shapefile::Files::within(archive, member)?);
        }
        self.file(place, archive.read(member)?)
    }
}

fn tables(tables: Vec<Table>) -> Vec<Content> {
    tables.into_iter().map(Content::Table).collect()
}

/// What the content of an archive's member is to those outside.
fn packed(content: Content, member: &str) -> Content {
    match content {
        Content::Table(mut table) => {
            table.name = within(member, &table.name);
            Content::Table(table)
        }
        // Saving it back would replace the archive.
        Content::Saved(project) => Content::Network(project),
        other => other,
    }
}

fn within(file: &str, part: &str) -> String {
    if part.is_empty() { file.into() } else { format!("{file}, {part}") }
}

fn configure(table: &mut Table, file: &str, options: &Options) {
    table.name = within(file, &table.name);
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
    limits::check_lines(texts[0].lines(), MAX_PLACES, "places")
        .map_err(|error| error.in_file(cities.display()))?;
    limits::check_lines(texts[1].lines(), MAX_ROADS, "lines")
        .map_err(|error| error.in_file(distances.display()))?;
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
