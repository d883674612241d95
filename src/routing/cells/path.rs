//! Finds the roads of a way: first the cells that it crosses, and then its way through each.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::Router;
use super::crossing::Port;
use super::leaf::Step;
use crate::model::NodeId;
use crate::routing::{Cost, Dijkstra, UNREACHABLE};
use crate::streets::Inside;

struct Hop {
    cell: usize,
    from: Port,
    to: Port,
}

pub fn between(router: &Router, from: NodeId, to: NodeId) -> Option<Vec<Step>> {
    let homes = [from, to].map(|place| router.opened.homes[&place]);
    let cells = router.opened.cover(|cell| homes.iter().any(|home| cell.contains(home))).ok()?;
    through(router, &cells, Port::Place(from), Port::Place(to))
}

fn through(router: &Router, cells: &[usize], from: Port, to: Port) -> Option<Vec<Step>> {
    let unpack = |Hop { cell, from, to }| match router.opened.index.map.cells().ok()?[cell].inside {
        Inside::Halves { second } => through(router, &[cell + 1, second as usize], from, to),
        Inside::Block(_) => router.opened.leaf(cell).ok()?.path(from, to, router.opened.index.pace),
    };
    let parts: Option<Vec<Vec<Step>>> =
        hops(router, cells, from, to)?.into_par_iter().map(unpack).collect();
    Some(parts?.concat())
}

/// The nodes of the search are the cells' entries, and last the goal.
fn hops(router: &Router, cells: &[usize], from: Port, to: Port) -> Option<Vec<Hop>> {
    let crossings: Vec<_> =
        cells.iter().map(|&cell| router.crossing(cell).ok()).collect::<Option<_>>()?;
    let mut entries = Vec::new();
    let mut numbers = FxHashMap::default();
    for (part, crossing) in crossings.iter().enumerate() {
        for (entry, port) in crossing.entries.iter().enumerate() {
            numbers.insert(*port, entries.len());
            entries.push((part, entry));
        }
    }
    let start = *numbers.get(&from)?;
    let goal = entries.len();
    let head = |port: &Port| {
        if *port == to {
            Some(goal)
        } else if port.is_gate() {
            numbers.get(port).copied()
        } else {
            // A way makes no stop at another place.
            None
        }
    };
    let heads: Vec<Vec<_>> =
        crossings.iter().map(|crossing| crossing.exits.iter().map(head).collect()).collect();
    let mut search = Dijkstra::new(goal + 1);
    search.start([start]);
    loop {
        let (node, cost) = search.settle()?;
        let Some(&(part, entry)) = entries.get(node) else { break };
        for (head, &weight) in heads[part].iter().zip(crossings[part].row(entry)) {
            if let Some(head) = *head {
                search.offer(head, cost + (weight as Cost).min(UNREACHABLE), node);
            }
        }
    }
    let mut hops = Vec::new();
    let mut node = goal;
    let mut to = to;
    while node != start {
        node = search.parent(node);
        let (part, entry) = entries[node];
        let from = crossings[part].entries[entry];
        hops.push(Hop { cell: cells[part], from, to });
        to = from;
    }
    hops.reverse();
    Some(hops)
}
