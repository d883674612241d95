//! Takes a table of places into the project: new places, rows without a position, and updates.

use std::collections::HashMap;
use std::sync::Arc;

use super::addresses::addresses_need_a_map;
use super::assembly::Assembly;
use super::lines::Ids;
use super::listing::{self, Entry};
use super::remarks::Remarks;
use super::update::{OwnColumn, Update};
use super::{matching, memory};
use crate::formats::crs::Crs;
use crate::formats::table::{Role, Table};
use crate::formats::{Diagnostic, Error, Result, Setting, gazetteer};
use crate::model::{Length, ListId, NodeId, Road, Space, Unplaced, units};

impl Assembly<'_> {
    pub fn add_places(&mut self, table: &Table, needs_no_positions: bool) -> Result<()> {
        if self.brings_only_profits(table) {
            return self.update_profits(table);
        }
        require_columns(table, needs_no_positions)?;
        for role in table.passed_over() {
            self.warn(
                table,
                format!("the column \"{}\" is kept as it is, and no plan heeds it", role.key()),
            );
        }
        let mut remarks = Remarks::default();
        let mut entries = self.entries(table, &mut remarks)?;
        listing::doubts(table, &entries, &mut remarks);
        self.locate_entries(table, &mut entries, needs_no_positions, &mut remarks)?;
        let matches = matching::find(&self.project.network, &entries);
        let is_all_lost = entries.iter().all(|entry| entry.unplaced.is_some())
            && matches.iter().all(Option::is_none);
        let has_no_map = self.project.network.scenery().is_none();
        if is_all_lost && table.has_addresses() && has_no_map && !self.options.is_reviewed {
            return Err(addresses_need_a_map());
        }
        let own_columns = self.own_columns(table);
        let list = self.list_for(&matches);
        let mut new = Vec::new();
        for (entry, known) in entries.into_iter().zip(matches) {
            match known {
                Some(id) => self.update(id, &entry, &own_columns, list, &mut remarks),
                None => new.push(entry),
            }
        }
        if !new.is_empty() && !table.has(Role::Profit) {
            self.warn(table, no_profits(table));
        }
        self.add_new(new, &own_columns, list, &mut remarks);
        memory::remember(table, list, &mut self.project);
        self.warnings.extend(remarks.warnings(table));
        Ok(())
    }

    /// Those without a position get that of their address or their town, or one in a sketch.
    fn locate_entries(
        &mut self,
        table: &Table,
        entries: &mut [Entry],
        needs_no_positions: bool,
        remarks: &mut Remarks,
    ) -> Result<()> {
        let network = &self.project.network;
        let is_drawn_by_us = if network.places.is_empty() {
            needs_no_positions
        } else {
            network.space == Space::Schematic
        };
        if is_drawn_by_us && entries.iter().all(|entry| entry.unplaced.is_some()) {
            self.enter(Space::Schematic)?;
            for entry in entries {
                entry.unplaced = None;
            }
        } else {
            self.enter(table.space())?;
            self.doubt_positions(table, entries);
            if table.has_addresses() && table.space() == Space::Geographic {
                self.find_addresses(entries, remarks)?;
            } else {
                self.find_towns(table, entries, remarks)?;
            }
        }
        Ok(())
    }

    /// A table without positions is a list of its own only where the project knows it as one.
    fn brings_only_profits(&self, table: &Table) -> bool {
        if self.project.network.all_places().next().is_none() {
            return false;
        }
        let is_a_known_list = memory::known_as(table, &self.before).is_some();
        let can_be_found = table.has_addresses() && self.project.network.scenery().is_some();
        self.options.update_profits
            || !table.has_positions()
                && table.has(Role::Profit)
                && !is_a_known_list
                && !can_be_found
    }

    fn doubt_positions(&mut self, table: &Table, entries: &[Entry]) {
        let Some(first) = entries.iter().find(|entry| entry.unplaced.is_none()) else { return };
        let is_typed = !table.has_geometry();
        if *table.system() == Crs::Degrees {
            if is_typed && listing::look_swapped(entries) {
                let warning =
                    "its positions are far from any town, and latitude and longitude look swapped";
                let roles = vec![Role::Lat.key(), Role::Lon.key()];
                self.warn(table, Diagnostic::new(warning).settled_by(Setting::Columns(roles)));
            }
        } else if table.space() == Space::Geographic
            && let Some((town, km)) = gazetteer::nearest(first.place.at)
        {
            let system = table.system().name();
            let name = &first.place.name;
            let warning = format!(
                "read in {system}, with x to the east; that puts \"{name}\" {km:.0} km from {}, {}",
                town.name, town.country
            );
            self.warn(table, warning);
        }
    }

    /// Adds the columns that are the user's own to the network's, where it lacks them.
    pub fn own_columns(&mut self, table: &Table) -> Vec<OwnColumn> {
        let headings = Arc::make_mut(&mut self.project.network.columns);
        let mut known: HashMap<String, usize> = headings.iter().cloned().zip(0..).collect();
        let mut uses: HashMap<String, usize> = HashMap::new();
        let mut own = Vec::new();
        for column in (0..table.header.len()).filter(|&column| table.is_the_users_own(column)) {
            let mut heading = table.header[column].clone();
            if heading.is_empty() {
                heading = format!("column {}", column + 1);
            }
            let count = uses.entry(heading.clone()).or_default();
            *count += 1;
            if *count > 1 {
                heading = format!("{heading} ({count})");
            }
            let index = *known.entry(heading.clone()).or_insert(headings.len());
            if index == headings.len() {
                headings.push(heading);
            }
            own.push(OwnColumn { in_table: column, in_network: index });
        }
        own
    }

    /// The list that most of the matched places came from, or else a new one.
    fn list_for(&self, matches: &[Option<NodeId>]) -> ListId {
        let mut lists: Vec<ListId> = Vec::new();
        for &id in matches.iter().flatten() {
            lists.extend(self.before.network.any_place(id).and_then(|place| place.list));
        }
        lists.sort_unstable();
        match lists.chunk_by(|a, b| a == b).max_by_key(|same| same.len()) {
            Some(same) => same[0],
            None => ListId(self.project.lists.iter().map(|list| list.id.0).max().unwrap_or(0) + 1),
        }
    }

    fn update(
        &mut self,
        id: NodeId,
        entry: &Entry,
        own_columns: &[OwnColumn],
        list: ListId,
        remarks: &mut Remarks,
    ) {
        let network = &mut self.project.network;
        let is_placed = network.places.contains_key(&id);
        let Some(mut place) = network.any_place(id).cloned() else { return };
        let update =
            Update { entry, own_columns, headings: &network.columns, space: network.space };
        let change = update.apply(&mut place, is_placed);
        let has_moved = change.has_moved;
        if self.before.network.any_place(id).is_some() {
            let is_of_this_list = *place.list.get_or_insert(list) == list;
            self.changes.record(id, &place.name, is_of_this_list.then_some(list), change);
        } else if change.taken.is_empty() {
            remarks.add("taken once, repeating a row of another table", &entry.record);
        } else {
            remarks.add("taken in place of a row of another table that differs", &entry.record);
        }
        if let Some(reference) = &entry.place.reference {
            self.labels.insert(reference.clone(), id);
        }
        if let Some(reason) = &entry.unplaced
            && !is_placed
        {
            remarks.add(&format!("unplaced, as {reason}"), &entry.record);
            network.unplaced.insert(
                id,
                Unplaced { row: entry.record.row.number, reason: reason.clone(), place },
            );
            return;
        }
        network.unplaced.remove(&id);
        network.put_place(place);
        if has_moved {
            self.new_places.push(id);
        }
    }

    /// Rows without a position get their numbers last, so that the places' count from 1.
    fn add_new(
        &mut self,
        mut entries: Vec<Entry>,
        own_columns: &[OwnColumn],
        list: ListId,
        remarks: &mut Remarks,
    ) {
        let network = &mut self.project.network;
        if let Some(first) = entries.first()
            && first.unplaced.is_some()
            && network.places.is_empty()
            && entries.iter().any(|entry| entry.unplaced.is_none())
        {
            remarks.add("not the depot, although it is first, having no position", &first.record);
        }
        entries.sort_by_key(|entry| entry.unplaced.is_some());
        let mut in_network = Vec::new();
        for &OwnColumn { in_table, in_network: column } in own_columns {
            in_network.resize(in_network.len().max(in_table + 1), None);
            in_network[in_table] = Some(column);
        }
        let mut ids = Ids::new(network, entries.iter().filter_map(|entry| entry.wanted_id));
        for Entry { record, mut place, wanted_id, unplaced, .. } in entries {
            place.id = ids.take(wanted_id, network);
            place.list = Some(list);
            let own = |(in_table, text): (usize, &str)| {
                let column = in_network.get(in_table).copied().flatten()?;
                Some((column, text.to_owned()))
            };
            place.cells = record.row.filled().filter_map(own).collect();
            if record.table.has(Role::Id) {
                self.labels.entry(record.text(Role::Id).into()).or_insert(place.id);
            }
            self.changes.new.push(place.name.clone());
            if let Some(reason) = unplaced {
                // The window has a review for addresses.
                if !self.options.is_reviewed || place.address.is_none() {
                    remarks.add(&format!("unplaced, as {reason}"), &record);
                }
                network
                    .unplaced
                    .insert(place.id, Unplaced { row: record.row.number, reason, place });
            } else {
                self.new_places.push(place.id);
                network.put_place(place);
            }
        }
    }

    /// Takes away the straight links of places that have moved, so that they are snapped again.
    pub fn unlink_moved_places(&mut self) {
        let network = &mut self.project.network;
        let mut roads_of: HashMap<NodeId, Vec<&Road>> = HashMap::new();
        for id in self.new_places.iter().filter(|&id| self.before.network.places.contains_key(id)) {
            roads_of.insert(*id, Vec::new());
        }
        if roads_of.is_empty() {
            return;
        }
        for road in self.before.network.roads.values() {
            for end in [road.from, road.to] {
                if let Some(roads) = roads_of.get_mut(&end) {
                    roads.push(road);
                }
            }
        }
        for roads in roads_of.into_values() {
            let [road] = roads[..] else { continue };
            // Format 1 did not mark its links.
            let is_a_link =
                road.link || *road == Road::new(road.id, road.from, road.to, Length::Drawn);
            if is_a_link && network.junctions.contains_key(&road.from) {
                network.roads.remove(&road.id);
            }
        }
        network.prune_bans();
    }
}

fn require_columns(table: &Table, needs_no_positions: bool) -> Result<()> {
    if table.rows.is_empty() {
        return Err(Error::new("it has a header and no rows"));
    }
    if table.has_geometry() || table.has(Role::Position) {
        Ok(())
    } else if table.has_positions() || !needs_no_positions && may_hold_degrees(table) {
        table.require(&[Role::Lat, Role::Lon])
    } else if table.has(Role::Town)
        || table.has_addresses()
        || needs_no_positions && table.has(Role::Id)
    {
        Ok(())
    } else {
        table.require(&[Role::Name])
    }
}

/// Two unnamed columns of what could be degrees are more likely a position than not.
fn may_hold_degrees(table: &Table) -> bool {
    let is_like_degrees = |cell: &str| {
        let Some((whole, rest)) = cell.trim_start_matches('-').split_once(['.', ',', '°']) else {
            return false;
        };
        let is_decimal =
            whole.parse::<u8>().is_ok_and(|whole| whole <= 180) && !rest.contains(['.', ',']);
        is_decimal || cell.contains('°')
    };
    let holds_degrees = |column: usize| {
        table.roles[column].is_none()
            && table.rows.iter().take(20).any(|row| is_like_degrees(row.text(column)))
    };
    !table.has_addresses()
        && (0..table.header.len()).filter(|&column| holds_degrees(column)).count() >= 2
}

fn no_profits(table: &Table) -> Diagnostic {
    let numeric =
        table.numeric_columns().into_iter().map(|column| format!("\"{}\"", table.header[column]));
    let numeric = units::list(numeric);
    if numeric.is_empty() {
        return "it has no profits, so each place is worth 1".into();
    }
    let warning = format!(
        "it has no profits, so each place is worth 1; name one of {numeric} if that holds them"
    );
    Diagnostic::new(warning).settled_by(Setting::Columns(vec![Role::Profit.key()]))
}
