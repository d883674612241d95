//! What the search reads: places, shifts and ways as plain tables.

use super::Node;
use super::clock::Clock;

/// Stands for no way. It is finite, so that differences of legs stay numbers.
pub const NO_WAY: f64 = 1e12;
const NEIGHBOURS: usize = 64;

/// The first nodes are the places that may be visited. The starts and the ends follow.
pub struct Instance {
    pub sites: Vec<Site>,
    pub minutes: Table,
    pub lengths: Table,
    /// Whether a tour's load, which is what the budget limits, is its time or its length.
    pub load_is_time: bool,
    pub kinds: Vec<Kind>,
    /// The kind of each shift.
    pub shifts: Vec<usize>,
    /// Of each site, the nearest first. It is its own nearest.
    pub neighbours: Vec<Vec<Node>>,
}

#[derive(Debug, Clone, Copy)]
pub struct Site {
    /// A whole number, so that sums are exact in any order.
    pub profit: f64,
    pub is_must: bool,
    pub stay: f64,
}

/// Shifts of one kind are interchangeable.
#[derive(Clone, PartialEq)]
pub struct Kind {
    pub start: Node,
    pub end: Node,
    /// The search may pass this limit, at a price.
    pub max_load: f64,
    /// Where the load is time. It is never passed.
    pub max_length: f64,
    pub clock: Clock,
    /// The visits that are locked to a position, in their order.
    pub pins: Vec<Pin>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pin {
    pub site: Node,
    /// Among a route's nodes.
    pub index: usize,
}

/// Held by rows and by columns, as an insertion reads one of each.
pub struct Table {
    size: usize,
    rows: Vec<f64>,
    /// Empty where they equal the rows.
    columns: Vec<f64>,
}

impl Table {
    pub fn new(size: usize, entry: impl Fn(Node, Node) -> f64) -> Self {
        let rows: Vec<f64> = (0..size * size).map(|at| entry(at / size, at % size)).collect();
        let mut columns: Vec<f64> =
            (0..size * size).map(|at| rows[at % size * size + at / size]).collect();
        if columns == rows {
            columns = Vec::new();
        }
        Self { size, rows, columns }
    }

    pub fn get(&self, from: Node, to: Node) -> f64 {
        self.rows[from * self.size + to]
    }

    pub fn from(&self, node: Node) -> &[f64] {
        &self.rows[node * self.size..][..self.size]
    }

    pub fn to(&self, node: Node) -> &[f64] {
        if self.columns.is_empty() {
            return self.from(node);
        }
        &self.columns[node * self.size..][..self.size]
    }
}

impl Instance {
    pub fn loads(&self) -> &Table {
        if self.load_is_time { &self.minutes } else { &self.lengths }
    }

    pub fn stop_load(&self, site: Node) -> f64 {
        if self.load_is_time { self.sites[site].stay } else { 0.0 }
    }

    pub fn kind(&self, shift: usize) -> &Kind {
        &self.kinds[self.shifts[shift]]
    }

    pub fn find_neighbours(&mut self) {
        let count = self.sites.len();
        let loads = self.loads();
        let nearest = |site: Node| {
            let (from, to) = (loads.from(site), loads.to(site));
            let apart = |other: Node| if other == site { -1.0 } else { from[other] + to[other] };
            let order = |a: &Node, b: &Node| apart(*a).total_cmp(&apart(*b)).then(a.cmp(b));
            let mut others: Vec<Node> = (0..count).collect();
            if count > NEIGHBOURS {
                others.select_nth_unstable_by(NEIGHBOURS, order);
                others.truncate(NEIGHBOURS);
            }
            others.sort_unstable_by(order);
            others
        };
        self.neighbours = (0..count).map(nearest).collect();
    }
}
