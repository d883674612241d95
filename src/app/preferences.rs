//! What the window remembers between runs. None of it belongs to a project.

use std::path::{Path, PathBuf};

use egui::ThemePreference;
use serde::{Deserialize, Serialize};

const MAX_RECENT: usize = 8;

#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    pub theme: ThemePreference,
    pub background: Background,
    pub tile_url: String,
    pub tile_credit: String,
    /// The latest is first.
    pub recent: Vec<PathBuf>,
    pub hides_compare: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub enum Background {
    #[default]
    OpenStreetMap,
    OwnTiles,
    BuiltIn,
}

impl Preferences {
    /// RON holds only paths that are valid Unicode.
    pub fn remember(&mut self, path: &Path) {
        self.recent.retain(|other| other != path);
        self.recent.splice(..0, path.to_str().map(PathBuf::from));
        self.recent.truncate(MAX_RECENT);
    }
}
