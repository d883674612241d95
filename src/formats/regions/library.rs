//! The folder where the window keeps street maps for all projects.

use std::fs;
use std::path::PathBuf;
use std::time::SystemTime;

use crate::formats::osm::Profile;
use crate::formats::{Error, Result};
use crate::streets::{About, StreetMap};

#[derive(Debug, Clone, PartialEq)]
pub struct Library(pub PathBuf);

pub struct KeptMap {
    pub path: PathBuf,
    pub bytes: u64,
    pub written: SystemTime,
    /// `None` for a file that does not open.
    pub about: Option<About>,
}

impl Library {
    /// Makes the folder. The name may come from a server, so only its plain letters count.
    pub fn path_for(&self, name: &str, profile: Profile) -> Result<PathBuf> {
        fs::create_dir_all(&self.0).map_err(|error| {
            Error::new(format!("cannot be made: {error}")).in_file(self.0.display())
        })?;
        Ok(self.0.join(format!("{}-{}.streets", file_stem(name), profile.key())))
    }

    /// By name.
    pub fn maps(&self) -> Vec<KeptMap> {
        let mut maps = Vec::new();
        for entry in fs::read_dir(&self.0).into_iter().flatten().flatten() {
            let path = entry.path();
            if path.extension().is_some_and(|extension| extension == "streets")
                && let Ok(metadata) = entry.metadata()
            {
                maps.push(KeptMap {
                    about: StreetMap::open(&path).ok().map(|map| map.about().clone()),
                    bytes: metadata.len(),
                    written: metadata.modified().unwrap_or(SystemTime::UNIX_EPOCH),
                    path,
                });
            }
        }
        maps.sort_by(|a, b| a.path.cmp(&b.path));
        maps
    }
}

impl KeptMap {
    pub fn name(&self) -> String {
        match &self.about {
            Some(about) => format!("{}, by {}", about.name, about.profile),
            None => {
                format!("{} (does not open)", self.path.file_name().unwrap_or_default().display())
            }
        }
    }
}

pub(super) fn file_stem(name: &str) -> String {
    let plain = name.replace(|c: char| !c.is_ascii_alphanumeric(), "-");
    plain.trim_matches('-').chars().take(80).collect()
}
