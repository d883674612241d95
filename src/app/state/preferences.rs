//! What the window remembers between runs. None of it belongs to a project.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::formats::regions::Library;

const MAX_RECENT: usize = 8;

/// What the window may use of the machine.
#[derive(Clone, Default)]
pub struct Surroundings {
    pub offline: bool,
    pub system_dialogs: bool,
    pub recovery_folder: Option<PathBuf>,
    pub tile_folder: Option<PathBuf>,
    pub library: Option<Library>,
    /// Where the index of regions is.
    pub index_url: String,
}

#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub theme: Theme,
    pub background: Background,
    pub tile_url: String,
    pub tile_credit: String,
    /// The latest is first.
    pub recent: Vec<PathBuf>,
    pub hides_compare: bool,
    pub hides_welcome: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub enum Background {
    #[default]
    OpenStreetMap,
    OwnTiles,
    BuiltIn,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub enum Theme {
    Dark,
    Light,
    #[default]
    System,
}

impl Preferences {
    /// RON holds only paths that are valid Unicode.
    pub fn remember(&mut self, path: &Path) {
        self.recent.retain(|other| other != path);
        self.recent.splice(..0, path.to_str().map(PathBuf::from));
        self.recent.truncate(MAX_RECENT);
    }
}

/// Says what is wrong with a URL that a user typed.
pub fn url_fault(url: &str) -> Option<&'static str> {
    if !url.starts_with("https://") && !url.starts_with("http://") {
        Some("Start the address with https://")
    } else if !["{z}", "{x}", "{y}"].iter().all(|part| url.contains(part)) {
        Some("Put {z}, {x} and {y} where the server expects the zoom, the column and the row")
    } else {
        None
    }
}
