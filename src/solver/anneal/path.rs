//! The tour under change: a linked list with ranks for order, and a journal for undoing.

use std::iter::successors;

use super::{END, Instance, Node, START};
use crate::routing::Profit;

pub const NEXT: usize = 0;
pub const PREV: usize = 1;

/// Inserting and removing take constant time, and undoing takes as long as the change did.
pub struct Path<'a> {
    instance: &'a Instance<'a>,
    links: Vec<Link>,
    pub totals: Totals,
    /// The state at the last `keep`, and the nodes that have changed since.
    kept_links: Vec<Link>,
    pub kept: Totals,
    touched: Vec<Node>,
}

/// `END` is followed by `START`, over a leg that no move may use.
#[derive(Clone, Copy, Default)]
pub struct Link {
    pub side: [Node; 2],
    pub cost: [u32; 2],
    /// Rises along the path, with gaps. 0 off it.
    pub rank: u64,
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Totals {
    pub profit: Profit,
    pub length: i64,
    pub stops: usize,
}

impl<'a> Path<'a> {
    pub fn new(instance: &'a Instance<'a>) -> Self {
        let mut links = vec![Link::default(); instance.len()];
        links[START as usize] = Link { side: [END; 2], cost: [0; 2], rank: 1 };
        links[END as usize] = Link { side: [START; 2], cost: [0; 2], rank: u64::MAX };
        let totals = Totals::default();
        let kept_links = links.clone();
        let mut path =
            Self { instance, links, totals, kept_links, kept: totals, touched: Vec::new() };
        path.join(START, END);
        path.keep();
        path
    }

    #[inline(always)]
    pub fn link(&self, node: Node) -> &Link {
        &self.links[node as usize]
    }

    #[inline(always)]
    pub fn has(&self, node: Node) -> bool {
        self.link(node).rank != 0
    }

    #[inline(always)]
    pub fn next(&self, node: Node) -> Node {
        self.link(node).side[NEXT]
    }

    #[inline(always)]
    pub fn prev(&self, node: Node) -> Node {
        self.link(node).side[PREV]
    }

    /// The cost of the leg that leaves the node.
    #[inline(always)]
    pub fn leg(&self, node: Node) -> i64 {
        self.link(node).cost[NEXT].into()
    }

    pub fn stops(&self) -> impl Iterator<Item = Node> {
        successors(Some(self.next(START)), |&node| Some(self.next(node)))
            .take_while(|&node| node != END)
    }

    /// The nodes from `first` to `last`, both included.
    pub fn span(&self, first: Node, last: Node) -> impl Iterator<Item = Node> {
        successors(Some(first), move |&node| (node != last).then(|| self.next(node)))
    }

    pub fn keep(&mut self) {
        for node in self.touched.drain(..) {
            self.kept_links[node as usize] = self.links[node as usize];
        }
        self.kept = self.totals;
    }

    pub fn undo(&mut self) {
        for node in self.touched.drain(..) {
            self.links[node as usize] = self.kept_links[node as usize];
        }
        self.totals = self.kept;
    }

    pub fn insert(&mut self, node: Node, after: Node) {
        let before = self.next(after);
        self.cut(after);
        self.join(after, node);
        self.join(node, before);
        self.count(node, 1);
        self.rank(after, before, 1);
    }

    pub fn insert_all(&mut self, nodes: &[Node], after: Node) {
        let before = self.next(after);
        let mut last = after;
        self.cut(after);
        for &node in nodes {
            self.join(last, node);
            self.count(node, 1);
            last = node;
        }
        self.join(last, before);
        self.rank(after, before, nodes.len());
    }

    pub fn remove(&mut self, node: Node) {
        let [next, prev] = self.link(node).side;
        self.cut(prev);
        self.cut(node);
        self.join(prev, next);
        self.count(node, -1);
        self.change(node).rank = 0;
    }

    pub fn replace_all(&mut self, stops: &[Node]) {
        let mut node = self.next(START);
        while node != END {
            self.change(node).rank = 0;
            node = self.next(node);
        }
        self.totals = Totals::default();
        self.join(START, END);
        self.insert_all(stops, START);
    }

    pub fn reverse(&mut self, first: Node, last: Node) {
        let before = self.prev(first);
        let after = self.next(last);
        let mirror = self.link(first).rank.wrapping_add(self.link(last).rank);
        self.cut(before);
        self.cut(last);
        let mut node = first;
        while node != after {
            let link = self.change(node);
            let Link { side: [next, prev], cost: [out, back], rank } = *link;
            *link = Link { side: [prev, next], cost: [back, out], rank: mirror.wrapping_sub(rank) };
            node = next;
        }
        self.join(before, last);
        self.join(first, after);
        if self.instance.symmetric {
            return;
        }
        // The legs inside the span are now driven the other way, at other costs.
        let mut node = last;
        while node != first {
            self.cut(node);
            self.join(node, self.next(node));
            node = self.next(node);
        }
    }

    /// Moves the nodes from `first` to `last` to follow `after`.
    pub fn shift(&mut self, first: Node, last: Node, after: Node) {
        let prev = self.prev(first);
        let next = self.next(last);
        let before = self.next(after);
        for tail in [prev, last, after] {
            self.cut(tail);
        }
        self.join(prev, next);
        self.join(after, first);
        self.join(last, before);
        self.rank(after, before, self.span(first, last).count());
    }

    #[inline(always)]
    fn change(&mut self, node: Node) -> &mut Link {
        self.touched.push(node);
        &mut self.links[node as usize]
    }

    fn cut(&mut self, tail: Node) {
        self.totals.length -= self.leg(tail);
    }

    #[inline(always)]
    fn join(&mut self, tail: Node, head: Node) {
        let cost = self.instance.legs.get(tail, head);
        self.totals.length += cost;
        let link = self.change(tail);
        link.side[NEXT] = head;
        link.cost[NEXT] = cost as u32;
        let link = self.change(head);
        link.side[PREV] = tail;
        link.cost[PREV] = cost as u32;
    }

    fn count(&mut self, node: Node, sign: i64) {
        let site = self.instance.site(node);
        self.totals.profit += sign * site.profit;
        self.totals.length += sign * site.service;
        self.totals.stops = self.totals.stops.wrapping_add_signed(sign as isize);
    }

    /// Spreads ranks over the `count` nodes between two others, or over all if there is no room.
    #[inline(always)]
    fn rank(&mut self, mut after: Node, mut before: Node, count: usize) {
        let spacing = |after: Node, before: Node, count: usize| {
            (self.link(before).rank - self.link(after).rank) / (count as u64 + 1)
        };
        let mut step = spacing(after, before, count);
        if step == 0 {
            after = START;
            before = END;
            step = spacing(START, END, self.totals.stops);
        }
        let mut node = self.next(after);
        let mut rank = self.link(after).rank;
        while node != before {
            rank += step;
            self.change(node).rank = rank;
            node = self.next(node);
        }
    }
}
