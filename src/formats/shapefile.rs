//! Reads a shapefile as tables: its points as places, and its lines as roads.

use std::io::Cursor;
use std::path::{Path, PathBuf};

use shapefile::record::traits::HasXY;
use shapefile::{Shape, ShapeReader};

use super::archive::Archive;
use super::crs::Crs;
use super::table::{Feature, Features, Parts, Table};
use super::{Charset, Error, Result, Setting, Warnings, dbf, files, limits, prj};
use crate::model::Point;
use crate::signal::Signal;

/// With the indexes and notes that programs put beside it, which a user selects along with it.
const EXTENSIONS: [&str; 11] =
    ["shp", "shx", "dbf", "prj", "cpg", "qpj", "qix", "qmd", "sbn", "sbx", "shp.xml"];

/// The files that make one shapefile.
#[derive(Default)]
pub struct Files {
    pub shp: Vec<u8>,
    pub shx: Option<Vec<u8>>,
    pub dbf: Option<Vec<u8>>,
    pub prj: Option<Vec<u8>>,
    pub cpg: Option<Vec<u8>>,
}

/// What the name shares with the other files, if it is that of a part of a shapefile.
pub fn stem(name: &str) -> Option<&str> {
    let folded = name.to_ascii_lowercase();
    let stem = EXTENSIONS.iter().find_map(|end| folded.strip_suffix(end)?.strip_suffix('.'))?;
    Some(&name[..stem.len()])
}

/// The `.shp` that this file is, or belongs to.
pub fn main_file(path: &Path) -> Option<PathBuf> {
    if path.exists() { sibling(path, "shp") } else { None }
}

/// Names from Windows may differ in case.
fn sibling(path: &Path, extension: &str) -> Option<PathBuf> {
    let wanted = format!("{}.{extension}", stem(path.file_name()?.to_str()?)?);
    let exact = path.with_file_name(&wanted);
    if exact.exists() {
        return Some(exact);
    }
    let mut entries = path.with_file_name(".").read_dir().ok()?.flatten();
    let found = entries.find(|entry| entry.file_name().eq_ignore_ascii_case(&wanted))?;
    Some(path.with_file_name(found.file_name()))
}

impl Files {
    pub fn beside(shp: &Path) -> Result<Self> {
        Self::gather(files::read(shp)?, |extension| {
            let Some(path) = sibling(shp, extension) else { return Ok(None) };
            files::read(&path).map(Some).map_err(|error| error.in_file(path.display()))
        })
    }

    pub fn within(archive: &mut Archive, shp: &str) -> Result<Self> {
        let names = archive.names();
        Self::gather(archive.read(shp)?, |extension| {
            let wanted = format!("{}.{extension}", stem(shp).unwrap_or(shp));
            let found = names.iter().find(|name| name.eq_ignore_ascii_case(&wanted));
            found.map(|name| archive.read(name)).transpose()
        })
    }

    fn gather(shp: Vec<u8>, mut part: impl FnMut(&str) -> Result<Option<Vec<u8>>>) -> Result<Self> {
        Ok(Self { shp, shx: part("shx")?, dbf: part("dbf")?, prj: part("prj")?, cpg: part("cpg")? })
    }
}

/// `chosen` overrides the encoding that the files state.
pub fn read(
    files: &Files,
    chosen: Option<Charset>,
    signal: &Signal,
    warnings: &mut Warnings,
) -> Result<Vec<Table>> {
    limits::check_shp(&files.shp)?;
    let shapes = shapes(files, signal)?;
    let stated =
        files.cpg.as_ref().and_then(|cpg| dbf::charset_named(&String::from_utf8_lossy(cpg)));
    let records = if let Some(bytes) = &files.dbf {
        dbf::read(bytes, chosen.or(stated), warnings)?
    } else {
        warnings
            .push("its .dbf is missing, so it has no names or other columns; put that beside it");
        vec![Some(Vec::new()); shapes.len()]
    };
    if records.len() != shapes.len() {
        return Err(Error::new(format!(
            "the .shp and the .dbf do not match, with {} and {} records; export the layer again",
            shapes.len(),
            records.len()
        )));
    }
    let crs = files.prj.as_ref().and_then(|prj| system(prj, warnings));
    tables(records, shapes, crs, warnings)
}

/// Of a `.dbf` that has no `.shp`.
pub fn read_attributes(
    bytes: &[u8],
    chosen: Option<Charset>,
    warnings: &mut Warnings,
) -> Result<Vec<Table>> {
    let records = dbf::read(bytes, chosen, warnings)?;
    warnings.push("it has no .shp, so only its columns were read; put any .shp beside it");
    tables(records, std::iter::repeat_with(Parts::default), None, warnings)
}

fn tables(
    records: Vec<dbf::Record>,
    shapes: impl IntoIterator<Item = Parts>,
    crs: Option<Crs>,
    warnings: &mut Warnings,
) -> Result<Vec<Table>> {
    let mut features = Features::default();
    for (index, (record, parts)) in records.into_iter().zip(shapes).enumerate() {
        if let Some(properties) = record {
            features.add(Feature { number: index + 1, properties, parts });
        }
    }
    features.into_tables("record", crs, warnings)
}

fn system(prj: &[u8], warnings: &mut Warnings) -> Option<Crs> {
    let crs = prj::read(String::from_utf8_lossy(prj).trim_start_matches('\u{feff}'));
    if crs.is_none() {
        let doubt = "its .prj is not understood; unless it is in degrees, name its system";
        warnings.push(Error::new(doubt).settled_by(Setting::Crs));
    }
    crs
}

fn shapes(files: &Files, signal: &Signal) -> Result<Vec<Parts>> {
    let damaged = |error: shapefile::Error| {
        Error::new(format!("the .shp is cut short or damaged ({error}); get the file again"))
    };
    let shp = || Cursor::new(&files.shp);
    let mut shapes = Vec::new();
    // Only the index knows the order of a file that was edited in place.
    if let Some(shx) = &files.shx
        && let Ok(mut reader) = ShapeReader::with_shx(shp(), &shx[..])
    {
        let mut bytes_of_points = 0;
        while let Some(shape) = reader.read_nth_shape(shapes.len()) {
            signal.go_on()?;
            let shape = parts(&shape.map_err(damaged)?);
            let points = shape.points.len() + shape.lines.iter().map(Vec::len).sum::<usize>();
            // An index that names one shape again and again would fill the memory.
            bytes_of_points += points * size_of::<Point>();
            if bytes_of_points > files.shp.len() {
                return Err(Error::new("the .shx does not fit the .shp; remove the .shx"));
            }
            shapes.push(shape);
        }
    } else {
        for shape in ShapeReader::new(shp()).map_err(damaged)?.iter_shapes() {
            signal.go_on()?;
            shapes.push(parts(&shape.map_err(damaged)?));
        }
    }
    Ok(shapes)
}

fn parts(shape: &Shape) -> Parts {
    let mut parts = Parts::default();
    match shape {
        Shape::NullShape => (),
        Shape::Point(one) => parts.points.push(point(one)),
        Shape::PointM(one) => parts.points.push(point(one)),
        Shape::PointZ(one) => parts.points.push(point(one)),
        Shape::Multipoint(several) => parts.points = points(several.points()),
        Shape::MultipointM(several) => parts.points = points(several.points()),
        Shape::MultipointZ(several) => parts.points = points(several.points()),
        Shape::Polyline(line) => parts.lines = lines(line.parts()),
        Shape::PolylineM(line) => parts.lines = lines(line.parts()),
        Shape::PolylineZ(line) => parts.lines = lines(line.parts()),
        Shape::Polygon(_) | Shape::PolygonM(_) | Shape::PolygonZ(_) | Shape::Multipatch(_) => {
            parts.has_area = true;
        }
    }
    parts
}

fn lines(lines: &[Vec<impl HasXY>]) -> Vec<Vec<Point>> {
    lines.iter().map(|line| points(line)).collect()
}

fn points(points: &[impl HasXY]) -> Vec<Point> {
    points.iter().map(point).collect()
}

fn point(point: &impl HasXY) -> Point {
    Point::new(point.x(), point.y())
}
