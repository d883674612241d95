//! Finds rows that hold for every tour, and that an LP solution breaks.

use super::flow::bottleneck;
use super::model::{Columns, Edge, Model, Row};

pub const TOLERANCE: f64 = 1e-5;
/// A cut that is broken by less than this gains too little to carry.
const WORTHWHILE: f64 = 0.004;
/// Up to this size a set has fewer edges inside it than leaving it.
const SMALL_SET: usize = 7;

/// How many nested sets are cut around one place in a round.
const LAYERS: usize = 2;

/// An LP solution, with only the edges that it uses.
pub struct Point {
    pub visits: Vec<f64>,
    pub support: Columns,
    pub uses: Vec<f64>,
}

impl Point {
    pub fn new(model: &Model, columns: &Columns, values: &[f64]) -> Self {
        let (visits, uses) = values.split_at(model.len());
        let (edges, uses) =
            columns.edges.iter().zip(uses).filter(|(_, used)| **used > TOLERANCE).unzip();
        Self { visits: visits.to_vec(), support: Columns::new(model.len(), edges), uses }
    }

    /// By how much the row is broken; negative where it has room.
    pub fn excess(&self, model: &Model, row: &Row) -> f64 {
        let value = |variable: usize| {
            self.visits.get(variable).unwrap_or_else(|| &self.uses[variable - model.len()])
        };
        row.terms(model, &self.support)
            .into_iter()
            .map(|(variable, coefficient)| coefficient * value(variable))
            .sum::<f64>()
            - row.limit
    }

    pub fn cuts(&self, model: &Model) -> Vec<Row> {
        let mut rows = self.edges_over_visits();
        rows.extend(
            self.subtours(model).into_iter().chain(self.blossoms()).chain(self.conflicts(model)),
        );
        rows.retain(|row| self.excess(model, row) > WORTHWHILE);
        rows
    }

    /// The ring from the depot, if the solution is whole and is that one ring.
    pub fn ring(&self, model: &Model) -> Option<Vec<usize>> {
        if self.uses.iter().any(|&used| used < 1.0 - TOLERANCE) {
            return None;
        }
        // Going away from the end first keeps the end last.
        let mut ring = vec![0, self.support.at[0].iter().map(|&(node, _)| node).max()?];
        while ring.len() <= model.len() {
            let [.., behind, at] = ring[..] else { break };
            match self.support.at[at].iter().find(|(node, _)| *node != behind)?.0 {
                0 => break,
                next => ring.push(next),
            }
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

    /// A set without the depot is entered and left at least as often as any of its places is visited.
    fn subtours(&self, model: &Model) -> Vec<Row> {
        let mut sources: Vec<usize> =
            (1..self.visits.len()).filter(|&node| self.visits[node] > WORTHWHILE).collect();
        sources.sort_by(|&a, &b| self.visits[b].total_cmp(&self.visits[a]));
        let (mut is_covered, mut rows) = (vec![false; self.visits.len()], Vec::new());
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
                set.iter().filter(|_| layer == 0).for_each(|&node| is_covered[node] = true);
                set.iter()
                    .flat_map(|&node| &self.support.at[node])
                    .for_each(|&(_, edge)| capacities[edge] = 2.0);
                let mut widened: Vec<usize> =
                    set.iter().flat_map(|&node| &hinterlands[node]).copied().collect();
                widened.sort_unstable();
                let row = subtour(widened, source);
                let is_last = rows.contains(&row);
                rows.extend(
                    Some(row).filter(|row| !is_last && row.visits.len() + row.border.len() > 1),
                );
                if is_last {
                    break;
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
                if other == node { -1.0 } else { model.cost((node.min(other), node.max(other))) }
            };
            let is_place =
                |&&other: &&usize| other != 1 || model.problem.end.is_some() || node == 1;
            let nearest = visited
                .iter()
                .filter(is_place)
                .min_by(|&&a, &&b| distance(a).total_cmp(&distance(b)));
            hinterlands[*nearest.unwrap_or(&0)].push(node);
        }
        hinterlands
    }

    /// A ring crosses a set's border an even number of times. The sets tried are the clusters of
    /// edges that are used in part.
    fn blossoms(&self) -> Vec<Row> {
        let (mut is_seen, mut rows) = (vec![false; self.visits.len()], Vec::new());
        for start in 0..self.visits.len() {
            let (mut handle, mut stack) = (Vec::new(), vec![start]);
            while let Some(node) = stack.pop() {
                if !std::mem::replace(&mut is_seen[node], true) {
                    handle.push(node);
                    stack.extend(
                        self.support.at[node]
                            .iter()
                            .filter(|(_, edge)| self.uses[*edge] < 0.8)
                            .map(|&(next, _)| next),
                    );
                }
            }
            handle.sort_unstable();
            let leaving = handle
                .iter()
                .flat_map(|&node| &self.support.at[node])
                .filter(|(next, _)| handle.binary_search(next).is_err());
            let teeth: Vec<Vec<usize>> = leaving
                .map(|&(_, edge)| <[usize; 2]>::from(self.support.edges[edge]).into())
                .collect();
            if teeth.len() % 2 == 1 && teeth.len() > 1 {
                let (visits, limit) =
                    (handle.iter().map(|&node| (node, -1.0)).collect(), (teeth.len() / 2) as f64);
                rows.push(Row {
                    inside: [vec![handle], teeth].concat(),
                    visits,
                    limit,
                    ..Row::default()
                });
            }
        }
        rows
    }

    /// Of places so far apart that no tour reaches two of them, at most one is visited.
    fn conflicts(&self, model: &Model) -> Vec<Row> {
        let mut nodes: Vec<usize> =
            (model.terminals..model.len()).filter(|_| model.problem.travel().is_metric()).collect();
        nodes.sort_by(|&a, &b| self.visits[b].total_cmp(&self.visits[a]));
        let (mut is_covered, mut rows) = (vec![false; model.len()], Vec::new());
        for &first in nodes.iter().filter(|&&node| self.visits[node] > 0.2) {
            let mut rivals = vec![first];
            for &node in nodes.iter().filter(|&&node| node != first && !is_covered[first]) {
                if rivals
                    .iter()
                    .all(|&rival| !model.is_within_reach((rival.min(node), rival.max(node))))
                {
                    rivals.push(node);
                }
            }
            if rivals.iter().map(|&node| self.visits[node]).sum::<f64>() > 1.0 + WORTHWHILE {
                rivals.iter().for_each(|&node| is_covered[node] = true);
                rows.push(Row {
                    visits: rivals.into_iter().map(|node| (node, 1.0)).collect(),
                    limit: 1.0,
                    ..Row::default()
                });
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
pub fn not_again(point: &Point) -> Row {
    let inside = point.support.edges.iter().map(|&(a, b)| vec![a, b]).collect();
    Row { inside, limit: point.uses.len() as f64 - 1.0, ..Row::default() }
}
