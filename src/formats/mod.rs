//! Reading and writing files. Decoding text, parsing numbers and saving safely each exist once.

pub mod addresses;
mod archive;
pub mod crs;
mod dbf;
mod diagnostic;
pub mod export;
mod files;
mod foreign;
pub mod gazetteer;
mod geojson;
mod gpx;
pub mod import;
mod kind;
mod kml;
mod layout;
mod limits;
mod members;
pub mod number;
mod oplib;
pub mod osm;
mod paper;
mod prj;
pub mod project;
mod projection;
pub mod quantity;
pub mod regions;
mod shapefile;
pub mod table;
mod team;
#[cfg(test)]
mod tests;
mod text;
pub mod trust;
mod xml;

pub use self::diagnostic::{Diagnostic, Error, Result, Setting, Warnings};
pub use self::files::write_safely;
pub use self::text::Charset;
use crate::model::Project;

/// That of the window and of figures.
#[cfg(feature = "gui")]
pub static TYPEFACE: &[u8] = include_bytes!("../../assets/fonts/Inter-Regular.otf");

/// The examples inside the binary, by name.
pub const EXAMPLES: [(&str, &str); 3] = [
    ("poland-160", include_str!("../../projects/poland-160.ron")),
    ("helsinki", include_str!("../../projects/helsinki.ron")),
    ("week", include_str!("../../projects/week.ron")),
];

pub fn example(name: &str) -> Result<Project> {
    let found = EXAMPLES.iter().find(|(example, _)| *example == name);
    let (_, text) = found.ok_or_else(|| Error::new(format!("there is no example \"{name}\"")))?;
    project::read(text, &mut Warnings::default())
}
