//! Brings a place up to date with its row, and leaves alone what the user set by hand.

use super::changes::Change;
use super::listing::Entry;
use crate::formats::table::Role;
use crate::model::{Cells, Field, Located, Place, Space, VisitRule, units};

/// A column that is the user's own, by its two indexes.
#[derive(Clone, Copy)]
pub struct OwnColumn {
    pub in_table: usize,
    pub in_network: usize,
}

pub struct Update<'a> {
    pub entry: &'a Entry<'a>,
    pub own_columns: &'a [OwnColumn],
    pub headings: &'a [String],
    pub space: Space,
}

impl Update<'_> {
    /// A row without a position takes none away, and one that was looked up is no match for a
    /// given one.
    pub fn apply(&self, place: &mut Place, is_placed: bool) -> Change {
        let new = &self.entry.place;
        let table = self.entry.record.table;
        let mut change = Change::default();
        if new.reference.is_some() {
            place.reference.clone_from(&new.reference);
        }
        if table.has(Role::Name) || table.has(Role::Town) {
            if self.takes(place, Field::Name, [&place.name.clone(), &new.name], &mut change) {
                place.name.clone_from(&new.name);
            }
            place.listed_name = (place.name != new.name).then(|| new.name.clone());
        }
        let is_rougher =
            is_placed && new.located != Located::Given && place.located == Located::Given;
        if self.entry.unplaced.is_none() && self.space != Space::Schematic && !is_rougher {
            self.take_position(place, is_placed, &mut change);
        }
        self.take_address(place, is_placed, &mut change);
        if table.has(Role::Profit) {
            let [old, listed] = [place.profit, new.profit].map(|profit| profit.to_string());
            if self.takes(place, Field::Profit, [&old, &listed], &mut change) {
                place.profit = new.profit;
            }
        }
        if table.has(Role::StopMinutes) {
            let show =
                |minutes: Option<f64>| minutes.map(|it| format!("{it} min")).unwrap_or_default();
            let [old, listed] = [place.stop_minutes, new.stop_minutes].map(show);
            if self.takes(place, Field::StopTime, [&old, &listed], &mut change) {
                place.stop_minutes = new.stop_minutes;
            }
        }
        if table.has(Role::Visit)
            && self.takes(place, Field::Visit, [place.visit, new.visit].map(rule_name), &mut change)
        {
            place.visit = new.visit;
        }
        self.take_calendar(place, &mut change);
        self.take_cells(place, &mut change);
        change
    }

    fn take_calendar(&self, place: &mut Place, change: &mut Change) {
        let new = &self.entry.place;
        let table = self.entry.record.table;
        let roles = [Role::Hours, Role::Appointment, Role::Visited, Role::Shift, Role::Interval];
        let (old, listed) = (place.calendar_texts(), new.calendar_texts());
        for (index, field) in Field::OF_THE_CALENDAR.into_iter().enumerate() {
            if !table.has(roles[index])
                || !self.takes(place, field, [&old[index], &listed[index]], change)
            {
                continue;
            }
            match field {
                Field::Hours => place.hours.clone_from(&new.hours),
                Field::Appointment => place.appointment = new.appointment,
                Field::Visited => place.visited = new.visited,
                Field::Interval => place.interval_days = new.interval_days,
                _ => place.shift.clone_from(&new.shift),
            }
        }
    }

    fn take_position(&self, place: &mut Place, is_placed: bool, change: &mut Change) {
        let new = &self.entry.place;
        let km = self.space.distance(place.at, new.at);
        if is_placed && place.at == new.at {
            return;
        }
        if place.by_hand.contains(&Field::Position) {
            change.kept.push("position".into());
            return;
        }
        change.taken.push(if is_placed {
            format!("moved by {} {}", units::short(km), self.space.length_unit())
        } else {
            "now has a position".into()
        });
        change.has_moved = true;
        place.at = new.at;
        place.located = new.located;
    }

    /// A place that stays where an earlier address had it has to be looked at again.
    fn take_address(&self, place: &mut Place, is_placed: bool, change: &mut Change) {
        let new = &self.entry.place;
        let is_there = self.entry.unplaced.is_none() && place.at == new.at;
        if change.has_moved || !is_placed || is_there && !place.by_hand.contains(&Field::Position) {
            place.located = new.located;
            place.address.clone_from(&new.address);
            return;
        }
        if let (Some(old), Some(new)) = (&mut place.address, &new.address)
            && old.listed != new.listed
        {
            if !is_there {
                change.kept.push("position, although the address has changed".into());
                old.found = format!("the earlier address, {}", old.listed);
                old.is_doubtful = true;
            }
            old.listed.clone_from(&new.listed);
        }
    }

    fn take_cells(&self, place: &mut Place, change: &mut Change) {
        let mut taken = Vec::new();
        for &OwnColumn { in_table, in_network: column } in self.own_columns {
            let listed = self.entry.record.row.text(in_table);
            let cells = place.cells.clone();
            if self.takes(place, Field::Column(column), [cells.get(column), listed], change) {
                taken.push((column, listed));
            }
        }
        if !taken.is_empty() {
            let is_taken = |column: usize| taken.iter().any(|(other, _)| *other == column);
            let others = place.cells.filled().filter(|(column, _)| !is_taken(*column));
            let all = others.chain(taken.iter().copied());
            place.cells = all.map(|(column, text)| (column, text.to_owned())).collect::<Cells>();
        }
    }

    /// Whether the listed value is to replace the old one. Where they agree, nothing is by hand.
    fn takes(
        &self,
        place: &mut Place,
        field: Field,
        [old, listed]: [&str; 2],
        change: &mut Change,
    ) -> bool {
        if old == listed {
            place.by_hand.retain(|other| *other != field);
            return false;
        }
        let name = field.name(self.headings);
        let [old, listed] = [old, listed].map(|text| if text.is_empty() { "none" } else { text });
        if place.by_hand.contains(&field) {
            change.kept.push(format!("{name} {old}, listed as {listed}"));
            return false;
        }
        change.taken.push(format!("{name} {old} → {listed}"));
        true
    }
}

fn rule_name(rule: VisitRule) -> &'static str {
    match rule {
        VisitRule::Optional => "optional",
        VisitRule::Must => "must",
        VisitRule::Avoid => "avoid",
    }
}
