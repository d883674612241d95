//! Puts a project on a street map, and finds that map again when the project is opened.

use std::path::Path;
use std::sync::Arc;

use super::Options;
use super::assembly::Assembly;
use super::source::{Content, Source};
use crate::formats::osm::{self, PlaceKind, Profile};
use crate::formats::{Diagnostic, Error, Result, Setting, Warnings};
use crate::model::{MapUse, Project, Space, units};
use crate::signal::Signal;
use crate::streets::StreetMap;

/// A country has more towns and sights than a plan can use.
const MAX_SITES: usize = 2000;

pub fn open(path: &Path) -> Result<MapUse> {
    let open = || {
        let map = StreetMap::open(path).map_err(Error::new)?;
        if map.cells().map_err(Error::new)?.is_empty() {
            return Err(Error::new("it has no roads; prepare it again"));
        }
        let whole = std::path::absolute(path).map_err(Error::new)?;
        let whole = whole
            .to_str()
            .ok_or("its path has letters that a project cannot hold; rename or move it")?;
        Ok(MapUse::new(whole.into(), Arc::new(map)))
    };
    open().map_err(|error: Error| error.in_file(path.display()))
}

/// Looks for the project's map where it was, and beside the project's file. The very edition that
/// the project was made on wins over a newer one.
pub fn reconnect(
    project: &mut Project,
    file: &Path,
    options: &Options,
    warnings: &mut Warnings,
    signal: &Signal,
) -> Result<()> {
    let Some(wanted) = project.network.street_map.clone() else { return Ok(()) };
    let folder = file.parent().unwrap_or(Path::new(""));
    let name = wanted.path.rsplit(['/', '\\']).next().unwrap_or_default();
    let paths = [folder.join(&wanted.path), folder.join(name)];
    let mut found: Vec<Result<MapUse>> =
        paths.iter().filter(|path| path.is_file()).map(|path| open(path)).collect();
    found.sort_by_key(|map| {
        (map.is_err(), map.as_ref().is_ok_and(|map| map.edition != wanted.edition))
    });
    let cause = match found.into_iter().next() {
        Some(Ok(map)) => {
            let mut assembly = Assembly::new(project.clone(), options, signal);
            if assembly.use_map(map)? {
                assembly.snap(true, false)?;
                assembly.project.outdate_series();
            }
            warnings.extend(assembly.warnings.iter().cloned());
            *project = assembly.project;
            return Ok(());
        }
        Some(Err(error)) => format!("cannot be opened ({error})"),
        None => format!("is not at {}", wanted.path),
    };
    let lack = format!(
        "its street map \"{}\" {cause}; \
         saved tours can be shown and exported, and planning needs the map",
        wanted.name
    );
    warnings.push(Diagnostic::new(lack).settled_by(Setting::FindStreetMap));
    Ok(())
}

impl Assembly<'_> {
    /// Says whether the project's streets are now others than before.
    pub(super) fn add_street_map(&mut self, sources: &[Source]) -> Result<bool> {
        let mut maps = Vec::new();
        for source in sources {
            if let Content::StreetMap(map) = &source.content {
                maps.push(map);
            }
        }
        match maps[..] {
            [] if self.project.network.lacks_its_map() => {
                let lack = "the project's street map is missing, so nothing can be joined to \
                            its streets; find it first";
                Err(Error::new(lack).settled_by(Setting::FindStreetMap))
            }
            [] => Ok(false),
            [map] => self.use_map(map.clone()),
            _ => Err(Error::new(
                "a project has one street map; prepare one of all the extracts together",
            )
            .settled_by(Setting::StreetMap)),
        }
    }

    fn use_map(&mut self, map: MapUse) -> Result<bool> {
        let old = self.project.network.street_map.clone();
        if let Some(old) = old.as_ref().filter(|old| old.edition == map.edition) {
            self.project.network.street_map =
                Some(Arc::new(MapUse { turns: old.turns.clone(), ..map }));
            return Ok(false);
        }
        self.enter(Space::Geographic)?;
        self.make_way_for_roads()?;
        if let Some(place) =
            self.project.network.all_places().find(|place| place.id.map_number().is_some())
        {
            return Err(Error::new(format!(
                "the id {} is kept for street maps; give \"{}\" another",
                place.id, place.name
            )));
        }
        let profile = Profile::of_key(&map.profile).unwrap_or_default();
        self.take_the_speed_of(profile);
        let rules = &mut self.project.rules;
        if old
            .and_then(|old| Profile::of_key(&old.profile))
            .is_some_and(|old| old.kmh() == rules.speed_kmh)
        {
            rules.speed_kmh = profile.kmh();
        }
        if self.project.network.has_streets() {
            self.warnings.push(format!(
                "the streets of \"{}\" take the place of those before, so its places were snapped \
                 again, and any tours are out of date",
                map.name
            ));
        }
        let lost = self.project.network.move_to(map);
        for change in lost {
            self.warnings.push(format!("{change} fits no street of the new map; make it again"));
        }
        self.credit(osm::CREDIT);
        Ok(true)
    }

    pub(super) fn add_sites_of_map(&mut self, kind: PlaceKind) -> Result<()> {
        let Some(map) = self.project.network.open_map() else { return Ok(()) };
        if kind == PlaceKind::None {
            return Ok(());
        }
        let all = map.sites().map_err(Error::new)?;
        let mut sites = if kind == PlaceKind::Towns { all.towns } else { all.sights };
        if sites.len() > MAX_SITES {
            let all = units::count(sites.len(), "place");
            self.warnings.push(format!(
                "the map has {all} of that kind, and the {MAX_SITES} most profitable were taken"
            ));
            sites.truncate(MAX_SITES);
        }
        self.add_sites(sites);
        Ok(())
    }
}
