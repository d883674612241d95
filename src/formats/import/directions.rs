//! Holds each road of a table against the rows for the same two places.

use std::collections::{HashMap, HashSet};

use super::remarks::Remarks;
use crate::formats::table::{Record, Role};
use crate::model::{NodeId, Road};

pub struct Listed<'a> {
    pub record: Record<'a>,
    pub road: Road,
}

/// A table that says nothing of one-way roads, and lists both directions, means each by itself.
pub fn reconcile(roads: &mut Vec<Listed>, remarks: &mut Remarks) {
    let says_nothing = roads.iter().all(|listed| listed.record.text(Role::OneWay).is_empty());
    let mut first_rows: HashMap<[NodeId; 2], usize> = HashMap::new();
    let mut needless = HashSet::new();
    let mut paired = HashSet::new();
    for index in 0..roads.len() {
        let Listed { record, ref road } = roads[index];
        // A road with an id of its own is meant, whatever runs beside it.
        let has_id = !record.text(Role::Id).is_empty();
        if road.from == road.to || !says_nothing && has_id {
            continue;
        }
        if let Some(&first) = first_rows.get(&[road.from, road.to]) {
            if are_alike(road, &roads[first].road) && record.row.repeats(roads[first].record.row) {
                needless.insert(index);
                remarks.add("left out, repeating an earlier row", &record);
            } else {
                remarks.add("kept beside an earlier road between the same places", &record);
            }
            continue;
        }
        first_rows.insert([road.from, road.to], index);
        let Some(&back) = first_rows.get(&[road.to, road.from]) else { continue };
        if road.one_way && roads[back].road.one_way {
            continue;
        }
        paired.extend([index, back]);
        if !says_nothing {
            remarks.add("kept beside a road that already leads that way", &record);
        } else if are_alike(road, &roads[back].road) {
            needless.insert(index);
            remarks.add("taken as one road with the row for the other direction", &record);
        } else {
            roads[index].road.one_way = true;
            roads[back].road.one_way = true;
            remarks.add("taken as two one-way roads, as the other direction differs", &record);
        }
    }
    if says_nothing && paired.len() * 4 >= first_rows.len() * 3 {
        let mut single: Vec<usize> =
            first_rows.into_values().filter(|row| !paired.contains(row)).collect();
        single.sort_unstable();
        for index in single {
            remarks.add(
                "taken as two-way, although only these have no row for the way back",
                &roads[index].record,
            );
        }
    }
    let kept = std::mem::take(roads)
        .into_iter()
        .enumerate()
        .filter(|(index, _)| !needless.contains(index));
    roads.extend(kept.map(|(_, listed)| listed));
}

fn are_alike(one: &Road, other: &Road) -> bool {
    one.length == other.length
        && one.minutes == other.minutes
        && one.closed == other.closed
        && one.ferry == other.ferry
}
