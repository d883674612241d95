//! A table that only gives the project's places new profits.

use std::collections::BTreeMap;

use super::addresses::addresses_need_a_map;
use super::assembly::Assembly;
use super::remarks::Remarks;
use super::totals::totals;
use super::update::OwnColumn;
use crate::formats::Result;
use crate::formats::table::{Record, Role, Table};
use crate::model::{Directory, Field, Network, NodeId, units};

struct NewProfit<'a> {
    profit: f64,
    record: Record<'a>,
}

impl Assembly<'_> {
    pub fn update_profits(&mut self, table: &Table) -> Result<()> {
        let key = [Role::Id, Role::Town].into_iter().find(|&role| table.has(role));
        table.require(&[Role::Profit, key.unwrap_or(Role::Name)])?;
        let mut remarks = Remarks::default();
        let updates = self.read_profits(table, &mut remarks)?;
        if updates.is_empty() && table.has_addresses() && !table.has_positions() {
            return Err(addresses_need_a_map());
        }
        let own_columns =
            if self.options.update_profits { Vec::new() } else { self.own_columns(table) };
        for (&id, NewProfit { profit, record }) in &updates {
            let place = &mut self.project.network.places[&id];
            if place.by_hand.contains(&Field::Profit) && !self.options.update_profits {
                remarks.add("left with the profit that was set by hand", record);
            } else {
                place.profit = *profit;
                place.by_hand.retain(|field| *field != Field::Profit);
            }
            for &OwnColumn { in_table, in_network: column } in &own_columns {
                if !place.by_hand.contains(&Field::Column(column)) {
                    place.cells.set(column, record.row.text(in_table));
                }
            }
        }
        self.warn(table, format!("it has profits for {}", units::count(updates.len(), "place")));
        self.warnings.extend(remarks.warnings(table));
        Ok(())
    }

    fn read_profits<'t>(
        &mut self,
        table: &'t Table,
        remarks: &mut Remarks,
    ) -> Result<BTreeMap<NodeId, NewProfit<'t>>> {
        let network = self.project.network.clone();
        let directory = Directory::new(&network);
        let totals = totals(table);
        let mut updates = BTreeMap::new();
        for record in table.records() {
            if totals.contains(&record.row.number) {
                remarks.add("left out, being a total", &record);
                continue;
            }
            let read = record
                .check_width()
                .and_then(|()| Ok((find(&record, &directory, &network)?, record.profit()?)));
            let Some((id, profit)) = self.unless_bad(read)? else { continue };
            let Some(id) = id else {
                remarks.add("left out, matching no place", &record);
                continue;
            };
            let Some(profit) = profit else {
                remarks.add("left as they were, having no profit", &record);
                continue;
            };
            if let Some(earlier) = updates.insert(id, NewProfit { profit, record })
                && earlier.profit != profit
            {
                let name = network.name(id);
                let spot = earlier.record.spot();
                return Err(record.error(format!("{name} has another profit in {spot}; keep one")));
            }
        }
        Ok(updates)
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
