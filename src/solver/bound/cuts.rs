//! Finds rows that hold for every tour, and that an LP solution breaks.

use super::flow::bottleneck;
use super::model::{Columns, Edge, Model, Row, edge_between};
use super::variables::Variable;

pub const TOLERANCE: f64 = 1e-5;
/// A cut that is broken by less than this gains too little to carry.
const WORTHWHILE: f64 = 0.004;
/// Up to this size a set has fewer edges inside it than leaving it.
const SMALL_SET: usize = 7;

/// How many nested sets are cut around one place in a round.
const LAYERS: usize = 2;

/// An LP solution, with only the edges that it uses.
pub struct Solution {
    pub visits: Vec<f64>,
    pub support: Columns,
    pub uses: Vec<f64>,
}

impl Solution {
    pub fn new(model: &Model, columns: &Columns, values: &[f64]) -> Self {
        let (visits, all_uses) = values.split_at(model.len());
        let mut edges = Vec::new();
        let mut uses = Vec::new();
        for (&edge, &used) in columns.edges.iter().zip(all_uses) {
            if used > TOLERANCE {
                edges.push(edge);
                uses.push(used);
            }
        }
        Self { visits: visits.to_vec(), support: Columns::new(model.len(), edges), uses }
    }

    pub fn objective(&self, model: &Model) -> f64 {
        self.visits.iter().enumerate().map(|(node, visited)| model.profit(node) * visited).sum()
    }

    /// Each visit, and each edge in use.
    pub fn values(&self) -> impl Iterator<Item = (Variable, f64)> {
        self.support.variables().zip(self.visits.iter().chain(&self.uses).copied())
    }

    /// No edge is used in part.
    pub fn is_whole(&self) -> bool {
        self.uses.iter().all(|&used| used >= 1.0 - TOLERANCE)
    }

    /// By how much the row is broken; negative where it has room.
    pub fn excess(&self, model: &Model, row: &Row) -> f64 {
        let first_edge = model.len();
        let mut sum = 0.0;
        for (column, coefficient) in row.terms(model, &self.support) {
            let value = if column < first_edge {
                self.visits[column]
            } else {
                self.uses[column - first_edge]
            };
            sum += coefficient * value;
        }
        sum - row.limit
    }

    pub fn cuts(&self, model: &Model) -> Vec<Row> {
        let mut rows = self.edges_over_visits();
        rows.extend(self.subtours(model));
        rows.extend(self.blossoms());
        rows.extend(self.conflicts(model));
        rows.retain(|row| self.excess(model, row) > WORTHWHILE);
        rows
    }

    /// The ring from the depot, if the solution is whole and is that one ring.
    pub fn ring(&self, model: &Model) -> Option<Vec<usize>> {
        if !self.is_whole() {
            return None;
        }
        // Going away from the end first keeps the end last.
        let mut ring = vec![0, self.support.at[0].iter().map(|&(node, _)| node).max()?];
        while ring.len() <= model.len() {
            let [.., behind, at] = ring[..] else { break };
            let &(next, _) = self.support.at[at].iter().find(|(node, _)| *node != behind)?;
            if next == 0 {
                break;
            }
            ring.push(next);
        }
        (ring.len() == self.uses.len()).then_some(ring)
    }

    /// An edge is used no more than either of its ends is visited.
    fn edges_over_visits(&self) -> Vec<Row> {
        let row = |&(a, b): &Edge| {
            let rarer = if self.visits[a] < self.visits[b] { a } else { b };
            Row { inside: vec![vec![a, b]], visits: vec![(rarer, -1.0)], ..Row::default() }
        };
        self.support.edges.iter().map(row).collect()
    }

    /// A set without the depot is entered and left at least as often as any of its places is
    /// visited.
    fn subtours(&self, model: &Model) -> Vec<Row> {
        let mut sources: Vec<usize> =
            (1..self.visits.len()).filter(|&node| self.visits[node] > WORTHWHILE).collect();
        sources.sort_by(|&a, &b| self.visits[b].total_cmp(&self.visits[a]));
        let mut is_covered = vec![false; self.visits.len()];
        let mut rows = Vec::new();
        let hinterlands = self.hinterlands(model);
        for source in sources {
            if is_covered[source] {
                continue;
            }
            // Widening each bottleneck in turn shows the next one out, which the LP would only
            // have moved to.
            let mut capacities = self.uses.clone();
            for layer in 0..LAYERS {
                let needed = 2.0 * (self.visits[source] - WORTHWHILE);
                let Some(set) = bottleneck(&self.support, &capacities, source, needed) else {
                    break;
                };
                let mut widened = Vec::new();
                for &node in &set {
                    if layer == 0 {
                        is_covered[node] = true;
                    }
                    for &(_, edge) in &self.support.at[node] {
                        capacities[edge] = 2.0;
                    }
                    widened.extend(&hinterlands[node]);
                }
                widened.sort_unstable();
                let row = subtour(widened, source);
                if rows.contains(&row) {
                    break;
                }
                // Smaller sets say no more than the degrees and the edges' own cuts.
                if row.visits.len() + row.border.len() > 1 {
                    rows.push(row);
                }
            }
        }
        rows
    }

    /// Each visited node with the unvisited ones that are nearest to it. A cut whose set left those
    /// out could be met by a step to one of them and back.
    fn hinterlands(&self, model: &Model) -> Vec<Vec<usize>> {
        let visited: Vec<usize> =
            (0..model.len()).filter(|&node| !self.support.at[node].is_empty()).collect();
        let mut hinterlands = vec![Vec::new(); model.len()];
        for node in 0..model.len() {
            let distance = |other: usize| {
                if other == node { -1.0 } else { model.cost(edge_between(node, other)) }
            };
            // An open end is no place, and would be the nearest to all.
            let is_place = |&other: &usize| other != 1 || model.problem.end.is_some() || node == 1;
            let places = visited.iter().copied().filter(is_place);
            let nearest = places.min_by(|&a, &b| distance(a).total_cmp(&distance(b)));
            hinterlands[nearest.unwrap_or(0)].push(node);
        }
        hinterlands
    }

    /// A ring crosses a set's border an even number of times. The sets tried are the clusters of
    /// edges that are used in part.
    fn blossoms(&self) -> Vec<Row> {
        let mut is_seen = vec![false; self.visits.len()];
        let mut rows = Vec::new();
        for start in 0..self.visits.len() {
            let handle = self.cluster(start, &mut is_seen);
            let teeth = self.edges_leaving(&handle);
            if teeth.len() < 3 || teeth.len().is_multiple_of(2) {
                continue;
            }
            let visits = handle.iter().map(|&node| (node, -1.0)).collect();
            let limit = (teeth.len() / 2) as f64;
            let mut inside = vec![handle];
            inside.extend(teeth.into_iter().map(|(a, b)| vec![a, b]));
            rows.push(Row { inside, visits, limit, ..Row::default() });
        }
        rows
    }

    /// The unseen nodes that edges used in part join to `start`, sorted.
    fn cluster(&self, start: usize, is_seen: &mut [bool]) -> Vec<usize> {
        let mut cluster = Vec::new();
        let mut stack = vec![start];
        while let Some(node) = stack.pop() {
            if is_seen[node] {
                continue;
            }
            is_seen[node] = true;
            cluster.push(node);
            for &(next, edge) in &self.support.at[node] {
                if self.uses[edge] < 0.8 {
                    stack.push(next);
                }
            }
        }
        cluster.sort_unstable();
        cluster
    }

    fn edges_leaving(&self, set: &[usize]) -> Vec<Edge> {
        let mut leaving = Vec::new();
        for &node in set {
            for &(next, edge) in &self.support.at[node] {
                if set.binary_search(&next).is_err() {
                    leaving.push(self.support.edges[edge]);
                }
            }
        }
        leaving
    }

    /// Of places so far apart that no tour reaches two of them, at most one is visited.
    fn conflicts(&self, model: &Model) -> Vec<Row> {
        // Two places that are far apart may still be near by way of a third.
        if !model.problem.travel().is_metric() {
            return Vec::new();
        }
        let mut nodes: Vec<usize> = model.stops().collect();
        nodes.sort_by(|&a, &b| self.visits[b].total_cmp(&self.visits[a]));
        let mut is_covered = vec![false; model.len()];
        let mut rows = Vec::new();
        for &first in &nodes {
            if self.visits[first] <= 0.2 || is_covered[first] {
                continue;
            }
            let mut rivals = vec![first];
            for &node in &nodes {
                let is_apart = |&rival: &usize| !model.is_within_reach(edge_between(rival, node));
                if node != first && rivals.iter().all(is_apart) {
                    rivals.push(node);
                }
            }
            if rivals.iter().map(|&node| self.visits[node]).sum::<f64>() > 1.0 + WORTHWHILE {
                for &node in &rivals {
                    is_covered[node] = true;
                }
                let visits = rivals.into_iter().map(|node| (node, 1.0)).collect();
                rows.push(Row { visits, limit: 1.0, ..Row::default() });
            }
        }
        rows
    }
}

fn subtour(set: Vec<usize>, source: usize) -> Row {
    if set.len() > SMALL_SET {
        return Row { border: set, visits: vec![(source, 2.0)], ..Row::default() };
    }
    let visits = set.iter().filter(|&&node| node != source).map(|&node| (node, -1.0)).collect();
    Row { inside: vec![set], visits, ..Row::default() }
}

/// Rules out one ring, and no other.
pub fn not_again(solution: &Solution) -> Row {
    let inside = solution.support.edges.iter().map(|&(a, b)| vec![a, b]).collect();
    Row { inside, limit: solution.uses.len() as f64 - 1.0, ..Row::default() }
}
