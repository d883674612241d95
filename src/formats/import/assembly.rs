//! Puts the files together in the order in which they depend on each other: places, then roads.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::source::Source;
use super::{Changes, Options, memory, needs_a_map};

use crate::formats::limits::{self, MAX_PLACES, MAX_ROADS};
use crate::formats::table::{Role, Table};
use crate::formats::{Diagnostic, Error, Result, Setting, Warnings, layout};
use crate::model::{Metric, NodeId, Point, Project, Shift, Space, units};
use crate::signal::Signal;

pub struct Assembly<'a> {
    pub project: Project,
    /// As it was before the import.
    pub before: Project,
    pub warnings: Warnings,
    pub changes: Changes,
    pub options: &'a Options,
    pub signal: &'a Signal,
    /// The places by the ids that this import's tables give them, which an older list may use too.
    pub labels: HashMap<String, NodeId>,
    /// Those that are new on the map, or have moved, in the order of their files.
    pub new_places: Vec<NodeId>,
}

#[derive(Default)]
struct Tables<'a> {
    places: Vec<Cow<'a, Table>>,
    roads: Vec<Cow<'a, Table>>,
    matrices: Vec<Cow<'a, Table>>,
    shifts: Vec<Cow<'a, Table>>,
}

impl<'a> Assembly<'a> {
    pub fn new(project: Project, options: &'a Options, signal: &'a Signal) -> Self {
        Self {
            before: project.clone(),
            project,
            warnings: Warnings::default(),
            changes: Changes::default(),
            options,
            signal,
            labels: HashMap::new(),
            new_places: Vec::new(),
        }
    }

    pub fn add(&mut self, sources: &[Source]) -> Result<()> {
        let Tables { places, roads, matrices, shifts } = self.sort_tables(sources)?;
        let kind = self.kind_of_places(!places.is_empty());
        let has_new_map = self.add_street_map(sources)?;
        let has_addresses = places.iter().any(|table| needs_a_map(table))
            || self.project.network.unplaced.values().any(|row| row.place.address.is_some());
        let harvests = self.harvest(sources, kind, self.options.keeps_scenery || has_addresses)?;
        let has_new_streets = has_new_map || !harvests.is_empty();
        if has_new_streets {
            self.find_waiting_addresses()?;
        }
        let has_own_figures = |table: &Cow<Table>| {
            (table.has(Role::Length) || table.has(Role::Minutes)) && !table.has_lines()
        };
        let needs_no_positions = !has_new_streets
            && roads.iter().all(has_own_figures)
            && !(roads.is_empty() && matrices.is_empty());
        for table in &places {
            self.add_places(table, needs_no_positions)
                .map_err(|error| error.in_file(&table.name))?;
        }
        self.changes.conclude(&self.before);
        for harvest in &harvests {
            self.add_sites(harvest.sites(kind));
        }
        if has_new_map {
            self.add_sites_of_map(kind)?;
        }
        let mut needs_snapping = has_new_streets || roads.is_empty();
        for table in &roads {
            needs_snapping |= self.add_roads(table).map_err(|error| error.in_file(&table.name))?;
        }
        self.copy_roads(&harvests)?;
        self.add_matrices(&matrices)?;
        self.add_shifts(&shifts)?;
        limits::within(self.project.network.roads.len(), MAX_ROADS, "roads")?;
        self.signal.go_on()?;
        if needs_snapping && self.project.network.space == Space::Geographic {
            self.unlink_moved_places();
            let has_new_roads = has_new_streets || !roads.is_empty();
            self.snap(has_new_roads, roads.iter().any(|table| table.has_lines()))?;
        }
        self.finish(has_new_streets)
    }

    pub fn warn(&mut self, table: &Table, warning: impl Into<Diagnostic>) {
        self.warnings.push(warning.into().in_file(&table.name));
    }

    /// Stops at a row that cannot be read, unless the user has asked to leave such rows out.
    pub fn unless_bad<T>(&mut self, row: Result<T>) -> Result<Option<T>> {
        match row {
            Ok(read) => Ok(Some(read)),
            Err(fault) if self.options.skip_bad_rows => {
                self.warnings.push(format!("left out {fault}"));
                Ok(None)
            }
            Err(fault) => Err(fault),
        }
    }

    /// An empty project takes on any kind of positions; one with nodes keeps its own.
    pub fn enter(&mut self, space: Space) -> Result<()> {
        let network = &mut self.project.network;
        if network.places.is_empty() && network.junctions.is_empty() && network.street_map.is_none()
        {
            network.space = space;
            network.direct = None;
        } else if network.space != space {
            return Err(Error::new(
                "its positions and the project's are not of one kind; import it as a new project",
            ));
        }
        Ok(())
    }

    pub fn make_way_for_roads(&self) -> Result<()> {
        if self.project.network.direct.is_some() {
            return Err(Error::new(
                "the project is travelled directly, without roads; import these as a new project",
            ));
        }
        Ok(())
    }

    pub fn credit(&mut self, credit: &str) {
        if !self.project.credits.iter().any(|known| known == credit) {
            self.project.credits.push(credit.into());
        }
    }

    fn sort_tables<'s>(&mut self, sources: &'s [Source]) -> Result<Tables<'s>> {
        let mut tables = Tables::default();
        for table in sources.iter().filter_map(Source::table) {
            let table = memory::prepare(table, &self.project, self.options);
            let (list, limit, what) = if table.is_matrix {
                (&mut tables.matrices, MAX_PLACES, "places")
            } else if table.holds_shifts() {
                (&mut tables.shifts, Shift::MAX, "shifts")
            } else if table.holds_roads() {
                (&mut tables.roads, MAX_ROADS, "roads")
            } else {
                (&mut tables.places, MAX_PLACES, "places")
            };
            let checked = table.check_columns().and(limits::within(table.rows.len(), limit, what));
            checked.map_err(|error| error.in_file(&table.name))?;
            let guesses = table.bold_guesses();
            if !guesses.is_empty() && !table.holds_shifts() && !self.options.is_reviewed {
                self.warn(&table, format!("took {}", units::list(guesses)));
            }
            list.push(table);
        }
        // A table without positions may only be there to give the others' places their profits.
        tables.places.sort_by_key(|table| !table.has_positions() && table.has(Role::Profit));
        Ok(tables)
    }

    fn finish(&mut self, from_extract: bool) -> Result<()> {
        let network = &self.project.network;
        if let Some(map) = network.open_map() {
            map.soundness().map_err(Error::new)?;
        }
        if network.all_places().next().is_none() && network.is_roadless() {
            return Err(Error::new(
                "nothing was found to import: no places, and no roads that may be used",
            ));
        }
        if network.all_places().next().is_none() {
            let warning = Diagnostic::new("there are roads but no places; add a file of places");
            self.warnings.push(if from_extract {
                warning.settled_by(Setting::PlaceKind)
            } else {
                warning
            });
        } else if network.metric() == Some(&Metric::Straight)
            && self.before.network.places.is_empty()
            && !self.new_places.is_empty()
        {
            let way = if network.space == Space::Geographic {
                "by great circle"
            } else {
                "in straight lines"
            };
            self.warnings.push(format!(
                "there are no roads, so places are travelled between directly, {way}"
            ));
        }
        if self.project.rules.depot.is_none() {
            self.project.rules.depot = self.first_place(from_extract);
        }
        let network = &self.project.network;
        if network.space == Space::Schematic
            && network.places.values().all(|place| place.at == Point::default())
        {
            layout::arrange(&mut self.project);
        }
        if self.before.plans_differently(&self.project) {
            self.project.outdate_series();
        }
        Ok(())
    }

    /// Of an extract, the first that its roads reach.
    fn first_place(&self, from_extract: bool) -> Option<NodeId> {
        let mut joined = None;
        if from_extract {
            let roads = self.project.network.roads.values();
            let on_roads: HashSet<NodeId> = roads.flat_map(|road| [road.from, road.to]).collect();
            joined = self.new_places.iter().find(|place| on_roads.contains(place));
        }
        joined.or(self.new_places.first()).copied()
    }
}
