//! A contraction hierarchy (Geisberger et al., 2008): nodes are removed one by one, and shortcuts
//! keep the distances between the rest. A shortest path then climbs to one node and descends.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Arcs, Cost, Dijkstra, Graph, UNREACHABLE};
use crate::signal::{Cancelled, Signal};

/// Removing a node costs the square of its degree, so a dense core is left as it is.
const MAX_DEGREE: usize = 48;
/// A search for another way round gives up after this many nodes; a needless shortcut does no harm.
const WITNESS_NODES: usize = 60;

pub type Links = Vec<Vec<(u32, Cost)>>;

/// For each node, its arcs to and from the nodes that outlasted it.
pub struct Hierarchy {
    pub outgoing: Links,
    pub incoming: Links,
}

struct Contraction {
    left: Hierarchy,
    symmetric: bool,
    depths: Vec<u32>,
    witness: Dijkstra,
    shortcuts: Vec<Shortcut>,
}

struct Shortcut {
    from: u32,
    to: u32,
    cost: Cost,
}

impl Hierarchy {
    pub fn new(graph: &Graph, signal: &Signal) -> Result<Self, Cancelled> {
        let nodes = graph.ids.len();
        let links = |arcs: &Arcs| -> Links {
            let of = |node| arcs.of(node).iter().map(|arc| (arc.head as u32, arc.cost)).collect();
            (0..nodes).map(of).collect()
        };
        let mut work = Contraction {
            left: Self { outgoing: links(&graph.forward), incoming: links(&graph.backward) },
            symmetric: graph.symmetric,
            depths: vec![0; nodes],
            witness: Dijkstra::new(nodes),
            shortcuts: Vec::new(),
        };
        let mut queue: BinaryHeap<_> = (0..nodes).map(|node| Reverse((0, node))).collect();
        while let Some(Reverse((promised, node))) = queue.pop() {
            signal.go_on()?;
            if work.left.outgoing[node].len().max(work.left.incoming[node].len()) > MAX_DEGREE {
                continue;
            }
            // The depth alone often shows that a node's turn has not come, and needs no search.
            let mut priority = work.depth_priority(node);
            if priority <= promised {
                priority += work.plan_shortcuts(node);
            }
            if priority > promised {
                queue.push(Reverse((priority, node)));
            } else {
                work.remove(node);
            }
        }
        Ok(work.left)
    }
}

impl Contraction {
    /// Keeps the hierarchy shallow.
    fn depth_priority(&self, node: usize) -> usize {
        2 * self.depths[node] as usize
    }

    /// Finds the shortcuts that removing the node needs, and rates them against the arcs saved.
    fn plan_shortcuts(&mut self, node: usize) -> usize {
        let Hierarchy { outgoing, incoming } = &self.left;
        self.shortcuts.clear();
        for &(from, cost_in) in &incoming[node] {
            let symmetric = self.symmetric;
            // Where costs are the same both ways, each pair is looked at from its lower end only.
            let targets =
                outgoing[node].iter().filter(|(to, _)| *to > from || !symmetric && *to < from);
            let Some(farthest) = targets.clone().map(|(_, cost)| cost_in + cost).max() else {
                continue;
            };
            self.witness.start([from as usize]);
            for _ in 0..WITNESS_NODES {
                let Some((at, cost)) = self.witness.settle() else { break };
                for &(next, step) in &outgoing[at] {
                    if next as usize != node && cost + step <= farthest {
                        self.witness.offer(next as usize, cost + step, at);
                    }
                }
                let is_bypassed = |&(to, cost_out): &(u32, Cost)| {
                    self.witness.cost(to as usize) <= cost_in + cost_out
                };
                if targets.clone().all(is_bypassed) {
                    break;
                }
            }
            for &(to, cost_out) in targets {
                let cost = (cost_in + cost_out).min(UNREACHABLE);
                if cost < self.witness.cost(to as usize) {
                    self.shortcuts.push(Shortcut { from, to, cost });
                    if symmetric {
                        self.shortcuts.push(Shortcut { from: to, to: from, cost });
                    }
                }
            }
        }
        8 * self.shortcuts.len() / (incoming[node].len() + outgoing[node].len()).max(1)
    }

    fn remove(&mut self, node: usize) {
        let Hierarchy { outgoing, incoming } = &mut self.left;
        let mut detach = |own: &Links, others: &mut Links| {
            for &(other, _) in &own[node] {
                let other = other as usize;
                others[other].retain(|&(end, _)| end as usize != node);
                self.depths[other] = self.depths[other].max(self.depths[node] + 1);
            }
        };
        detach(outgoing, incoming);
        detach(incoming, outgoing);
        for &Shortcut { from, to, cost } in &self.shortcuts {
            link(&mut outgoing[from as usize], to, cost);
            link(&mut incoming[to as usize], from, cost);
        }
    }
}

fn link(links: &mut Vec<(u32, Cost)>, end: u32, cost: Cost) {
    match links.iter_mut().find(|(other, _)| *other == end) {
        Some((_, old)) => *old = cost.min(*old),
        None => links.push((end, cost)),
    }
}
