//! What the user can ask of files: what to read, what to write, and what follows.

use std::path::{Path, PathBuf};

use crate::app::state::command::Subject;
use crate::app::state::document::Document;
use crate::app::state::view::TourRef;
use crate::formats::addresses::Whereabouts;
use crate::formats::export::{self, Cell, Exported, Format, Part};
use crate::formats::osm::Profile;
use crate::formats::regions::{Offer, Region};
use crate::formats::{Error, Result, import};
use crate::model::{Measure, Project};
use crate::planner::why_not;
use crate::signal::Signal;

pub const READABLE: [&str; 28] = [
    "ron", "csv", "tsv", "txt", "xlsx", "xlsm", "xlsb", "xls", "ods", "geojson", "json",
    "geojsonl", "geojsons", "ndjson", "gpx", "kml", "kmz", "zip", "shp", "shx", "dbf", "prj",
    "cpg", "osm", "pbf", "gz", "oplib", "streets",
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum FileWork {
    Asking,
    Reading,
    Saving,
    Exporting,
    Downloading,
    Removing,
}

impl FileWork {
    /// The heading of the message if it fails.
    pub(super) fn failure(self) -> &'static str {
        match self {
            Self::Asking => "No file could be chosen",
            Self::Reading => "That could not be read",
            Self::Saving => "The project was not saved",
            Self::Exporting => "Nothing was exported",
            Self::Downloading => "The streets did not come",
            Self::Removing => "The map was not removed",
        }
    }
}

#[derive(Clone)]
pub struct Reading {
    pub paths: Vec<PathBuf>,
    /// Rows from a spreadsheet.
    pub pasted: Option<String>,
    pub options: import::Options,
    /// Whether the user seems to mean them for the open project.
    pub is_addition: bool,
}

impl Reading {
    pub fn opening(paths: Vec<PathBuf>) -> Self {
        Self { paths, pasted: None, options: import::Options::default(), is_addition: false }
    }

    /// With this street map in place of any other.
    pub fn on_map(mut self, map: PathBuf) -> Self {
        self.paths.retain(|path| path.extension().is_none_or(|extension| extension != "streets"));
        self.paths.push(map);
        self
    }

    pub fn adding(paths: Vec<PathBuf>) -> Self {
        Self { is_addition: true, ..Self::opening(paths) }
    }
}

/// What streets are wanted for.
pub struct StreetsWish {
    pub around: Whereabouts,
    /// The import that the map is to join.
    pub reading: Reading,
}

pub struct Download {
    pub region: Region,
    pub offer: Offer,
    pub profile: Profile,
    /// The import that the map is to join, unless it is only to be kept.
    pub then: Option<Reading>,
}

/// What follows once the open project may be let go.
pub enum Next {
    Quit,
    Replace { document: Box<Document>, warnings: Vec<String> },
}

impl From<Document> for Next {
    fn from(document: Document) -> Self {
        Self::Replace { document: Box::new(document), warnings: Vec::new() }
    }
}

/// Which file, asked of the system's dialog or of our own.
pub struct FileQuestion {
    pub purpose: Purpose,
    pub folder: PathBuf,
    pub name: String,
}

pub enum Purpose {
    Open,
    /// With what was chosen before.
    Import(Box<Reading>),
    Save(Option<Next>),
    Export(Export),
    Picture(Subject),
}

impl Purpose {
    pub fn verb(&self) -> &'static str {
        match self {
            Self::Open => "Open",
            Self::Import(_) => "Import",
            Self::Save(_) | Self::Picture(_) => "Save",
            Self::Export(_) => "Export",
        }
    }

    /// That of the file to write; `None` for reading.
    pub fn extension(&self) -> Option<&'static str> {
        match self {
            Self::Open | Self::Import(_) => None,
            Self::Save(_) => Some("ron"),
            Self::Export(export) => Some(export.format.extension()),
            Self::Picture(Subject::PlotAsSvg) => Some("svg"),
            Self::Picture(_) => Some("png"),
        }
    }

    pub fn accepts(&self, path: &Path) -> bool {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        match self.extension() {
            Some(own) => own == extension,
            None => READABLE.contains(&extension.as_str()),
        }
    }

    /// Adds the extension to a name that was typed without it.
    pub fn complete(&self, path: PathBuf) -> PathBuf {
        match self.extension() {
            Some(extension) if !self.accepts(&path) => path.with_added_extension(extension),
            _ => path,
        }
    }
}

#[derive(Clone)]
pub struct Export {
    pub content: Exportable,
    pub format: Format,
    pub options: export::Options,
}

#[derive(Clone)]
pub enum Exportable {
    Tours(Vec<TourRef>),
    Network(Part),
    Matrix(Measure),
    Table(Vec<Vec<Cell>>),
}

impl Export {
    /// What the file's name says of it.
    pub fn detail(&self, project: &Project) -> String {
        match &self.content {
            Exportable::Tours(tours) => {
                if let [only] = tours[..]
                    && let Some((series, batch)) = only.find(project)
                {
                    let first_day = project.shifts().first().and_then(|shift| shift.date);
                    return first_day.map_or_else(
                        || series.measure.show(batch.budget, project.network.space),
                        |date| date.to_string(),
                    );
                }
                "tours".into()
            }
            Exportable::Network(Part::Places) => "places".into(),
            Exportable::Network(Part::Roads) => "roads".into(),
            Exportable::Matrix(Measure::Time) => "minutes".into(),
            Exportable::Matrix(Measure::Distance) => "distances".into(),
            Exportable::Table(_) => "results".into(),
        }
    }

    pub fn write(mut self, project: &Project, signal: &Signal) -> Result<Exported> {
        let dialect = self.options.dialect;
        let bytes = match self.content {
            Exportable::Network(part) => export::network(project, part, self.format, dialect)?,
            Exportable::Matrix(measure) => {
                let table = export::way_table(project, measure, signal)?;
                export::matrix(&project.network, &table, measure, dialect)?
            }
            Exportable::Table(rows) => export::sheet(rows, dialect)?,
            Exportable::Tours(tours) => {
                let mut plans = Vec::new();
                for tour in tours {
                    let Some((series, batch)) = tour.find(project) else {
                        return Err(Error::new(
                            "the tour has been replaced meanwhile; export again",
                        ));
                    };
                    plans.push((series.measure.of(batch.budget), &batch.plan));
                }
                if let (Format::Excel, [(budget, plan)]) = (self.format, &plans[..]) {
                    self.options.reasons = why_not::reasons(project, plan, *budget, signal);
                }
                return export::tours(project, &plans, self.format, &self.options);
            }
        };
        Ok(Exported { bytes, warnings: Vec::new() })
    }
}
