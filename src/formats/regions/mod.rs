//! Geofabrik's regions: which there are, and getting one as a street map.

mod download;
mod http;
mod index;
mod library;
#[cfg(test)]
pub mod test_server;
#[cfg(test)]
mod tests;

use std::path::Path;

pub use self::download::Offer;
pub use self::http::Client;
pub use self::index::{INDEX_URL, INDEX_VARIABLE, Region, Regions};
pub use self::library::{KeptMap, Library};
use super::Result;
use super::osm::{self, Profile, Recipe};
use crate::signal::Signal;

/// Downloads and prepares. The extract lies beside `target` until the map is whole, so that nothing
/// is fetched twice. Gives what the user should know.
pub fn get(
    client: &Client,
    region: &Region,
    offer: Offer,
    profile: Profile,
    target: &Path,
    signal: &Signal,
) -> Result<Vec<String>> {
    let extract = target.with_file_name(format!("{}.osm.pbf.part", library::file_stem(&region.id)));
    download::fetch(client, offer, &extract, signal)?;
    let recipe =
        Recipe { region: Some(region.id.clone()), ..Recipe::new(region.name.clone(), profile) };
    let warnings = osm::prepare(std::slice::from_ref(&extract), &recipe, target, signal)?;
    download::discard(&extract);
    Ok(warnings)
}
