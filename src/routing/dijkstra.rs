//! Dijkstra's search, one node at a time, so that each caller stops it where it likes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Arcs, Cost, UNREACHABLE};

/// Restarting costs only as much as the last search touched.
pub struct Dijkstra {
    costs: Vec<Cost>,
    parents: Vec<u32>,
    touched: Vec<u32>,
    frontier: BinaryHeap<Reverse<(Cost, u32)>>,
}

impl Dijkstra {
    pub fn new(nodes: usize) -> Self {
        let costs = vec![UNREACHABLE; nodes];
        let parents = vec![0; nodes];
        Self { costs, parents, touched: Vec::new(), frontier: BinaryHeap::new() }
    }

    pub fn start(&mut self, sources: impl IntoIterator<Item = usize>) {
        for node in self.touched.drain(..) {
            self.costs[node as usize] = UNREACHABLE;
        }
        self.frontier.clear();
        for source in sources {
            self.offer(source, 0, source);
        }
    }

    /// Keeps the way through `parent` if it is the cheapest so far.
    pub fn offer(&mut self, node: usize, cost: Cost, parent: usize) {
        if cost < self.costs[node] {
            if self.costs[node] == UNREACHABLE {
                self.touched.push(node as u32);
            }
            self.costs[node] = cost;
            self.parents[node] = parent as u32;
            self.frontier.push(Reverse((cost, node as u32)));
        }
    }

    /// The nearest node that is not yet settled. The caller offers its neighbours.
    pub fn settle(&mut self) -> Option<(usize, Cost)> {
        while let Some(Reverse((cost, node))) = self.frontier.pop() {
            if cost == self.costs[node as usize] {
                return Some((node as usize, cost));
            }
        }
        None
    }

    /// The nodes with their costs, nearest first.
    pub fn spread<'a>(&'a mut self, arcs: &'a Arcs) -> impl Iterator<Item = (usize, Cost)> + 'a {
        std::iter::from_fn(move || {
            let (node, cost) = self.settle()?;
            for arc in arcs.of(node) {
                self.offer(arc.head, cost + arc.cost, node);
            }
            Some((node, cost))
        })
    }

    pub fn cost(&self, node: usize) -> Cost {
        self.costs[node]
    }

    /// The node before, or the node itself at a source.
    pub fn parent(&self, node: usize) -> usize {
        self.parents[node] as usize
    }

    /// The nodes after `from` on a shortest path to `to`.
    pub fn path(&mut self, arcs: &Arcs, from: usize, to: usize) -> Option<Vec<usize>> {
        self.start([from]);
        self.spread(arcs).find(|&(node, _)| node == to)?;
        let back = std::iter::successors(Some(to), |&node| Some(self.parent(node)));
        let mut path: Vec<usize> = back.take_while(|&node| node != from).collect();
        path.reverse();
        Some(path)
    }

    /// The cost from `source` to every node.
    pub fn all(arcs: &Arcs, source: usize) -> Vec<Cost> {
        let mut search = Self::new(arcs.node_count());
        search.start([source]);
        search.spread(arcs).for_each(drop);
        search.costs
    }
}
