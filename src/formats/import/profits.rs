//! A table that only gives the project's places new profits.

use std::collections::BTreeMap;

use super::addresses::addresses_need_a_map;
use super::assembly::Assembly;
use super::remarks::Remarks;
use super::totals::totals;
use crate::formats::Result;
use crate::formats::table::{Record, Role, Table};
use crate::model::{Directory, Field, Network, NodeId, units};

impl Assembly<'_> {
    pub fn update_profits(&mut self, table: &Table) -> Result<()> {
        let key = [Role::Id, Role::Town].into_iter().find(|&role| table.has(role));
        table.require(&[Role::Profit, key.unwrap_or(Role::Name)])?;
        let network = self.project.network.clone();
        let directory = Directory::new(&network);
        let totals = totals(table);
        let mut remarks = Remarks::default();
        let mut updates: BTreeMap<NodeId, (f64, Record)> = BTreeMap::new();
        for record in table.records() {
            if totals.contains(&record.row.number) {
                remarks.add("left out, being a total", &record);
                continue;
            }
            let read = record
                .check_width()
                .and_then(|()| Ok((find(&record, &directory, &network)?, record.profit()?)));
            match self.unless_bad(read)? {
                None => (),
                Some((None, _)) => remarks.add("left out, matching no place", &record),
                Some((_, None)) => remarks.add("left as they were, having no profit", &record),
                Some((Some(id), Some(profit))) => {
                    if let Some((other, earlier)) = updates.insert(id, (profit, record))
                        && other != profit
                    {
                        let (name, spot) = (network.name(id), earlier.spot());
                        return Err(
                            record.error(format!("{name} has another profit in {spot}; keep one"))
                        );
                    }
                }
            }
        }
        if updates.is_empty() && table.has_addresses() && !table.has_positions() {
            return Err(addresses_need_a_map());
        }
        let own_columns =
            if self.options.update_profits { Vec::new() } else { self.own_columns(table) };
        for (&id, (profit, record)) in &updates {
            let place = &mut self.project.network.places[&id];
            if place.by_hand.contains(&Field::Profit) && !self.options.update_profits {
                remarks.add("left with the profit that was set by hand", record);
            } else {
                place.profit = *profit;
                place.by_hand.retain(|field| *field != Field::Profit);
            }
            for &(in_table, column) in &own_columns {
                if !place.by_hand.contains(&Field::Column(column)) {
                    place.cells.set(column, record.row.text(in_table));
                }
            }
        }
        self.warn(table, format!("it has profits for {}", units::count(updates.len(), "place")));
        self.warnings.extend(remarks.warnings(table));
        Ok(())
    }
}

fn find(record: &Record, directory: &Directory, network: &Network) -> Result<Option<NodeId>> {
    let name = record.text(if record.table.has(Role::Name) { Role::Name } else { Role::Town });
    if let Some(id) =
        directory.find(record.text(Role::Id)).map_err(|problem| record.error(problem))?
    {
        // An id that belongs to a place of another name comes from another numbering.
        let place = &network.places[&id];
        let known_as = place.listed_name.as_ref().unwrap_or(&place.name);
        if name.is_empty() || units::folded(name) == units::folded(known_as) {
            return Ok(Some(id));
        }
    }
    directory.find(name).map_err(|problem| record.error(problem))
}
