//! Gives rows the positions of their addresses.

use rayon::prelude::*;

use super::assembly::Assembly;
use super::listing::Entry;
use super::remarks::Remarks;
use crate::formats::table::Table;
use crate::formats::{Error, Result, Setting, addresses};
use crate::model::{Address, NodeId, Place};
use crate::streets::{Answer, Query};

pub const NO_MAP: &str = "it has an address, and addresses need a street map";

pub fn addresses_need_a_map() -> Error {
    let problem = "it has addresses and no positions, and addresses need a street map to be found \
                   in; give one, or an extract, beside it";
    Error::new(problem).settled_by(Setting::GetStreets)
}

/// Whether any row has an address in place of a position.
pub fn needs_a_map(table: &Table) -> bool {
    table.has_addresses() && table.records().any(|record| record.position() == Ok(None))
}

impl Assembly<'_> {
    pub(super) fn find_addresses(
        &mut self,
        entries: &mut [Entry],
        remarks: &mut Remarks,
    ) -> Result<()> {
        let mut open: Vec<&mut Entry> =
            entries.iter_mut().filter(|entry| entry.unplaced.is_some()).collect();
        let queries: Vec<Query> = open.iter().map(|entry| entry.record.address()).collect();
        let answers = self.look_up(&queries)?;
        for (index, entry) in open.iter_mut().enumerate() {
            let listed = queries[index].text();
            if listed.is_empty() {
                entry.unplaced = Some("it has no position and no address".into());
                continue;
            }
            entry.place.address =
                Some(Box::new(Address { listed, is_doubtful: true, ..Address::default() }));
            entry.unplaced = match answers.get(index) {
                Some(answer) => take(answer, &mut entry.place).err(),
                None => Some(NO_MAP.into()),
            };
            // The window has a review for these.
            if entry.unplaced.is_none() && entry.place.is_doubtful() && !self.options.is_reviewed {
                let how = if entry.place.located.is_rough() { "only" } else { "by a guess" };
                remarks
                    .add(&format!("placed {how} {}", entry.place.located.words()), &entry.record);
            }
        }
        Ok(())
    }

    /// For the rows that no map had before this one.
    pub(super) fn find_waiting_addresses(&mut self) -> Result<()> {
        let mut waiting: Vec<NodeId> = Vec::new();
        let mut queries = Vec::new();
        for (&id, row) in &self.project.network.unplaced {
            if let Some(address) = &row.place.address {
                waiting.push(id);
                queries.push(Query::typed(&address.listed));
            }
        }
        for (id, answer) in waiting.into_iter().zip(self.look_up(&queries)?) {
            let network = &mut self.project.network;
            let mut place = network.unplaced[&id].place.clone();
            match take(&answer, &mut place) {
                Ok(()) => {
                    network.unplaced.remove(&id);
                    network.put_place(place);
                    self.new_places.push(id);
                }
                Err(reason) => network.unplaced[&id].reason = reason,
            }
        }
        Ok(())
    }

    /// Empty without a map.
    fn look_up(&self, queries: &[Query]) -> Result<Vec<Answer>> {
        let Some(map) = self.project.network.scenery() else { return Ok(Vec::new()) };
        if queries.is_empty() {
            return Ok(Vec::new());
        }
        let meter = self.signal.meter("Finding the addresses", 0.0..1.0);
        meter.reach(0.0)?;
        let finder = addresses::finder(map)?;
        let mut answers = Vec::with_capacity(queries.len());
        for batch in queries.chunks(1000) {
            let found: Result<Vec<Answer>, _> =
                batch.par_iter().map(|query| finder.find(query)).collect();
            answers.extend(found.map_err(Error::new)?);
            meter.reach(answers.len() as f64 / queries.len() as f64)?;
        }
        Ok(answers)
    }
}

/// Or says why there is nothing to take.
fn take(answer: &Answer, place: &mut Place) -> Result<(), String> {
    match &answer.best {
        Some(found) => {
            place.move_to_address(found);
            Ok(())
        }
        None if answer.is_ambiguous => Err("several addresses on the map fit it".into()),
        None if answer.others.is_empty() => Err("the map has no such address".into()),
        None => Err("the map has its street only in another town".into()),
    }
}
