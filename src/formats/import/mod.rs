//! Makes one project of any mix of files. Reading comes first, so that the user can correct the
//! guesses about a table before the files are put together.

pub mod lines;
mod places;
mod roads;
mod snap;
mod source;

use std::collections::HashMap;
use std::path::PathBuf;

pub use self::places::{Choices, ambiguities};
pub use self::source::{Content, Source, read, read_bytes};
use super::crs::Crs;
use super::number::DecimalMark;
use super::osm::{self, Harvest, PlaceKind, Profile};
use super::table::{Role, Table};
use super::{Charset, Error, Result, Setting, Warnings, layout};

use crate::model::{NodeId, Place, Project, Rules, Space};
use crate::signal::Signal;

const MAX_PLACES: usize = 1_000_000;
const MAX_ROADS: usize = 5_000_000;

#[derive(Debug, Clone)]
pub struct Options {
    pub encoding: Option<Charset>,
    pub decimal_mark: Option<DecimalMark>,
    pub sheet: Option<String>,
    /// The system of x and y.
    pub crs: Option<Crs>,
    /// Each role with its column's heading or number.
    pub columns: Vec<(Role, String)>,
    pub profile: Profile,
    /// `None` takes towns, unless the places come from elsewhere.
    pub places: Option<PlaceKind>,
    pub snap_km: f64,
    /// Take only profits from tables of places. Tables without positions do so anyway.
    pub update_profits: bool,
    /// Leave out and list the rows of places that cannot be read, in place of refusing the table.
    pub skip_bad_rows: bool,
    pub choices: Choices,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            encoding: None,
            decimal_mark: None,
            sheet: None,
            crs: None,
            columns: Vec::new(),
            profile: Profile::Car,
            places: None,
            snap_km: 10.0,
            update_profits: false,
            skip_bad_rows: false,
            choices: Choices::new(),
        }
    }
}

#[derive(Debug)]
pub struct Imported {
    pub project: Project,

    pub warnings: Warnings,
}

pub fn load(paths: &[PathBuf], options: &Options, signal: &Signal) -> Result<Imported> {
    assemble(None, &read(paths, options, signal)?, options, signal)
}

/// Adds the sources to `base`, or to the project among them, or to an empty one.
pub fn assemble(
    base: Option<&Project>,
    sources: &[Source],
    options: &Options,
    signal: &Signal,
) -> Result<Imported> {
    let mut whole = base.into_iter().chain(sources.iter().filter_map(Source::project));
    let first = whole.next();
    if whole.next().is_some() {
        return Err(Error::new(
            "two whole networks cannot be joined; open one, and add tables, GeoJSON, GPX or an extract to it",
        ));
    }
    let name = sources.first().map(Source::title).unwrap_or_default();
    let mut assembly = Assembly {
        project: first.cloned().unwrap_or(Project { name, ..Project::default() }),
        warnings: Warnings::default(),

        options,
        labels: HashMap::new(),
        new_places: Vec::new(),
    };
    for source in sources {
        assembly.warnings.extend(source.warnings());
    }
    if sources.iter().any(|source| source.project().is_none()) {
        assembly.add(sources, signal)?;
    }
    Ok(Imported { project: assembly.project, warnings: assembly.warnings })
}

struct Assembly<'a> {
    project: Project,
    warnings: Warnings,
    options: &'a Options,
    /// The places by the ids that their tables gave them, where we could not keep those.
    labels: HashMap<String, NodeId>,
    /// In the order of their files.
    new_places: Vec<NodeId>,
}

impl Assembly<'_> {
    fn add(&mut self, sources: &[Source], signal: &Signal) -> Result<()> {
        let before = self.project.clone();
        let (roads, mut places): (Vec<&Table>, Vec<&Table>) =
            sources.iter().filter_map(Source::table).partition(|table| table.holds_roads());
        // A table without positions may only be there to give the others' places their profits.
        places.sort_by_key(|table| !table.has_positions() && table.has(Role::Profit));
        for table in roads.iter().chain(&places) {
            table.check_columns().map_err(|error| error.in_file(&table.name))?;
            table.records().try_for_each(|record| record.check_width())?;
            within_limit(table.rows.len(), table.holds_roads())
                .map_err(|error| error.in_file(&table.name))?;
        }
        let harvests = self.harvest(sources, !places.is_empty(), signal)?;
        let needs_no_positions = harvests.is_empty()
            && !roads.is_empty()
            && roads.iter().all(|table| table.has(Role::Length) && !table.has_lines());
        for table in &places {
            self.add_places(table, needs_no_positions)
                .map_err(|error| error.in_file(&table.name))?;
        }
        harvests.iter().for_each(|harvest| self.add_sites(harvest));
        let mut needs_snapping = !harvests.is_empty() || roads.is_empty();
        for table in &roads {
            signal.go_on()?;
            needs_snapping |= self.add_roads(table).map_err(|error| error.in_file(&table.name))?;
        }
        for harvest in &harvests {
            let clipped = osm::add_roads(harvest, &mut self.project.network);
            self.warnings.extend((clipped > 0).then(|| {
                format!("{clipped} of the ways run off the extract, and end at its edge")
            }));
        }
        within_limit(self.project.network.roads.len(), true)?;
        signal.go_on()?;
        if needs_snapping && self.project.network.space == Space::Geographic {
            let has_new_roads = self.project.network.roads.len() > before.network.roads.len();
            let warns_of_gaps = roads.iter().any(|table| table.has_lines());
            self.snap(has_new_roads, warns_of_gaps, signal)?;
        }
        self.finish(&before, !harvests.is_empty())
    }

    fn harvest(
        &mut self,
        sources: &[Source],
        has_tables: bool,
        signal: &Signal,
    ) -> Result<Vec<Harvest>> {
        let has_places = has_tables || !self.project.network.places.is_empty();
        let kind = self.options.places.unwrap_or(if has_places {
            PlaceKind::None
        } else {
            PlaceKind::Towns
        });
        let mut harvests = Vec::new();
        for source in sources {
            if let Content::Extract(extract) = &source.content {
                self.enter(Space::Geographic)?;
                let harvest =
                    source::contained(|| extract.harvest(self.options.profile, kind, signal));
                harvests.push(harvest.map_err(|error| error.in_file(&source.name))?);
                self.take_the_profiles_speed();
                self.credit(osm::CREDIT);
            }
        }
        Ok(harvests)
    }

    /// Unless the project has a speed of its own, or roads whose times rest on the one that it has.
    fn take_the_profiles_speed(&mut self) {
        let Project { rules, network, .. } = &mut self.project;
        if rules.speed_kmh == Rules::default().speed_kmh && network.roads.is_empty() {
            rules.speed_kmh = self.options.profile.kmh();
        }
    }

    fn add_sites(&mut self, harvest: &Harvest) {
        let sites = harvest.sites();
        let mut ids =
            lines::Ids::new(&self.project.network, sites.iter().filter_map(|(site, _)| site.id));
        for (site, at) in sites {
            let id = ids.take(site.id, &self.project.network);
            self.project.network.put_place(Place::new(id, &site.name, at, site.profit));
            self.new_places.push(id);
        }
    }

    /// An empty project takes on any kind of positions; one with nodes keeps its own.
    fn enter(&mut self, space: Space) -> Result<()> {
        let network = &mut self.project.network;
        if network.places.is_empty() && network.junctions.is_empty() {
            (network.space, network.direct) = (space, None);
        } else if network.space != space || network.direct.is_some() {
            return Err(Error::new(
                "its positions and the project's are not of one kind; import it as a new project",
            ));
        }
        Ok(())
    }

    fn credit(&mut self, credit: &str) {
        if !self.project.credits.iter().any(|known| known == credit) {
            self.project.credits.push(credit.into());
        }
    }

    fn finish(&mut self, before: &Project, from_extract: bool) -> Result<()> {
        let network = &self.project.network;
        if network.places.is_empty() && network.roads.is_empty() {
            return Err(Error::new(
                "nothing was found to import: no places, and no roads that may be used",
            ));
        }
        if network.places.is_empty() && from_extract {
            let warning = "there are roads but no places; add a file of places, or take its sights";
            self.warnings.push(Error::new(warning).settled_by(Setting::PlaceKind));
        } else if network.places.is_empty() {
            self.warnings.push("there are roads but no places; add a file of places");
        } else if network.metric().is_some() && !self.new_places.is_empty() {
            self.warnings.push(
                "there are no roads, so places are travelled between directly, by great circle",
            );
        }

        if self.project.rules.depot.is_none() {
            let on_roads: std::collections::HashSet<NodeId> =
                network.roads.values().flat_map(|road| [road.from, road.to]).collect();
            let joined =
                self.new_places.iter().find(|place| !from_extract || on_roads.contains(place));
            self.project.rules.depot = joined.or(self.new_places.first()).copied();
        }
        if network.space == Space::Schematic
            && network.places.values().all(|place| place.at == crate::model::Point::default())
        {
            layout::arrange(&mut self.project);
        }
        if before.plans_differently(&self.project) {
            self.project.outdate_series();
        }
        Ok(())
    }
}

fn within_limit(count: usize, of_roads: bool) -> Result<()> {
    let (limit, what) = if of_roads { (MAX_ROADS, "roads") } else { (MAX_PLACES, "places") };
    if count > limit {
        return Err(Error::new(format!(
            "{count} {what} are more than the limit of {limit}; cut out the region that you need"
        )));
    }
    Ok(())
}
