//! Copies the roads of OpenStreetMap extracts into the project, and takes their towns or sights.

use std::sync::Arc;

use super::assembly::Assembly;
use super::lines::Ids;
use super::source::{Content, Source, contained};
use super::street_map;
use crate::formats::files::MAX_FILE_BYTES;
use crate::formats::osm::{self, Extract, Harvest, PlaceKind, Profile, Recipe, Wishes};
use crate::formats::regions::Library;
use crate::formats::{Diagnostic, Error, Result, Setting, Warnings};
use crate::model::{Place, Project, Rules, Space};
use crate::signal::Signal;
use crate::streets::Site;

/// From here on, a street map plans faster than copied roads, and the project stays small.
const LARGE_BYTES: u64 = 2_000_000;
/// From here on, the difference is one of many seconds.
const SLOW_BYTES: u64 = 20_000_000;

fn size_of_extracts(sources: &[Source]) -> u64 {
    let size = |source: &Source| match &source.content {
        Content::Extract(extract) => extract.packed_size(),
        _ => 0,
    };
    sources.iter().map(size).sum()
}

/// Puts one street map in the place of the extracts, if they are large or `base` is on a map.
pub fn prefer_a_map(
    sources: &mut Vec<Source>,
    base: Option<&Project>,
    library: &Library,
    profile: Profile,
    signal: &Signal,
) -> Result<()> {
    let size = size_of_extracts(sources);
    let is_on_a_map = base.is_some_and(|project| project.network.street_map.is_some());
    let is_extract = |source: &Source| matches!(source.content, Content::Extract(_));
    let Some(name) = sources.iter().find(|source| is_extract(source)).map(Source::title) else {
        return Ok(());
    };
    if size < LARGE_BYTES && !is_on_a_map {
        return Ok(());
    }
    let mut extracts = Vec::new();
    for source in sources.iter() {
        if let Content::Extract(extract) = &source.content {
            extracts.push((source.name.as_str(), extract));
        }
    }
    // Another extract of that name must not replace a map that projects refer to.
    let path = library.path_for(&format!("{name}-{size}"), profile)?;
    let remarks = osm::save_map(&extracts, &Recipe::new(name.clone(), profile), &path, signal)?;
    let mut warnings = Warnings::default();
    warnings.extend(remarks);
    let first = sources.iter().position(is_extract).unwrap_or_default();
    sources[first] =
        Source { name, content: Content::StreetMap(street_map::open(&path)?), warnings };
    sources.retain(|source| !is_extract(source));
    Ok(())
}

impl Assembly<'_> {
    pub(super) fn kind_of_places(&self, has_tables: bool) -> PlaceKind {
        let has_places = has_tables || self.project.network.all_places().next().is_some();
        self.options.places.unwrap_or(if has_places { PlaceKind::None } else { PlaceKind::Towns })
    }

    pub(super) fn harvest(
        &mut self,
        sources: &[Source],
        kind: PlaceKind,
        scenery: bool,
    ) -> Result<Vec<Harvest>> {
        let wishes = Wishes { profile: self.options.profile, places: &[kind], scenery };
        let mut harvests: Vec<Harvest> = Vec::new();
        let mut roadless = Vec::new();
        for source in sources {
            let Content::Extract(extract) = &source.content else { continue };
            self.enter(Space::Geographic)?;
            self.make_way_for_roads()?;
            if let Some(refusal) = self.refusal_to_copy(extract) {
                let error = Error::new(refusal).settled_by(Setting::StreetMap);
                return Err(error.in_file(&source.name));
            }
            let meter = self.signal.meter("Reading the extract", 0.0..0.5);
            let harvest = contained(|| Harvest::new(extract, wishes, &meter))
                .map_err(|error| error.in_file(&source.name))?;
            if !harvest.has_roads() {
                roadless.push(osm::no_roads(&source.name));
            }
            match harvests.iter_mut().find(|other| other.is_numbered_like(&harvest)) {
                Some(neighbour) => neighbour.merge(harvest),
                None => harvests.push(harvest),
            }
            self.take_the_speed_of(self.options.profile);
            self.credit(osm::CREDIT);
        }
        if !roadless.is_empty() && !harvests.iter().any(Harvest::has_roads) {
            return Err(roadless.remove(0));
        }
        self.warnings.extend(roadless);
        if size_of_extracts(sources) >= SLOW_BYTES {
            let hint = "this is a large extract; a street map, prepared once, is much quicker to \
                        plan on and keeps the project small";
            self.warnings.push(Diagnostic::new(hint).settled_by(Setting::StreetMap));
        }
        if scenery && let Some(harvest) = harvests.first() {
            self.project.network.atlas =
                Some(Arc::new(osm::atlas(harvest, self.options.profile, self.signal)?));
        }
        Ok(harvests)
    }

    fn refusal_to_copy(&self, extract: &Extract) -> Option<&'static str> {
        if self.project.network.street_map.is_some() {
            Some(
                "its roads cannot be copied into a project on a street map; \
                 prepare a map of it, and give that",
            )
        } else if extract.size() > MAX_FILE_BYTES {
            Some("it is too large to copy its roads into a project; prepare a street map of it")
        } else {
            None
        }
    }

    /// Unless the project has a speed of its own, or roads whose times rest on the one that it has.
    pub(super) fn take_the_speed_of(&mut self, profile: Profile) {
        let Project { rules, network, .. } = &mut self.project;
        if rules.speed_kmh == Rules::default().speed_kmh && network.is_roadless() {
            rules.speed_kmh = profile.kmh();
        }
    }

    pub(super) fn add_sites(&mut self, sites: Vec<Site>) {
        let network = &mut self.project.network;
        let mut ids = Ids::new(network, sites.iter().filter_map(|site| site.id));
        for site in sites {
            let id = ids.take(site.id, network);
            let place = Place::new(id, site.name, site.at.into(), site.profit);
            network.put_place(Place { hours: site.hours.map(Into::into), ..place });
            self.new_places.push(id);
        }
    }

    pub(super) fn copy_roads(&mut self, harvests: &[Harvest]) -> Result<()> {
        let meter = self.signal.meter("Joining the streets", 0.5..1.0);
        for harvest in harvests {
            let warnings =
                osm::copy_roads(harvest, self.options.profile, &mut self.project.network, &meter)?;
            self.warnings.extend(warnings);
        }
        Ok(())
    }
}
