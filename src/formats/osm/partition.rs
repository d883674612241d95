//! Halves a graph again and again where few edges cross, by inertial flow (Schild and Sommer,
//! 2015): the least cut between its two ends, in the best of four directions.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::incidence::{End, Incidence, line_of, opposite};
use crate::signal::{Cancelled, Meter};

/// This share of the vertices at each end is sure to stay on its side.
const END_SHARE: f64 = 0.28;
const DIRECTIONS: [[f32; 2]; 4] = [[1.0, 0.0], [0.0, 1.0], [1.0, 1.0], [1.0, -1.0]];
const UNREACHED: u32 = u32::MAX;

pub struct Graph {
    pub vertices: Vec<Vertex>,
    pub edges: Vec<[u32; 2]>,
}

#[derive(Clone, Copy)]
pub struct Vertex {
    pub id: u32,
    pub weight: u32,
    /// On a plane.
    pub at: [f32; 2],
}

pub enum Tree {
    /// The ids of its vertices.
    Leaf(Vec<u32>),
    Halves(Box<[Tree; 2]>),
}

struct Divider<'a> {
    leaf_weight: u32,
    meter: &'a Meter<'a>,
    work: usize,
    done: AtomicUsize,
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Source,
    Between,
    Sink,
}

/// Each edge carries at most one unit.
struct Flow<'a> {
    edges: &'a [[u32; 2]],
    meeting: &'a Incidence,
    roles: Vec<Role>,
    /// By the end that the unit enters.
    is_carrying: Vec<bool>,
    size: usize,
}

struct Cut {
    is_first_half: Vec<bool>,
    /// Edges for each vertex of the smaller half.
    price: f64,
}

/// Only a leaf of one vertex weighs more than `leaf_weight`.
pub fn divide(graph: Graph, leaf_weight: u32, meter: &Meter) -> Result<Tree, Cancelled> {
    let count = graph.vertices.len();
    let levels = (count / leaf_weight as usize).max(1).ilog2() as usize + 2;
    Divider { leaf_weight, meter, work: count * levels + 1, done: AtomicUsize::new(0) }
        .divide(graph)
}

impl Divider<'_> {
    fn divide(&self, graph: Graph) -> Result<Tree, Cancelled> {
        let count = graph.vertices.len();
        if count < 2
            || graph.vertices.iter().map(|vertex| vertex.weight).sum::<u32>() <= self.leaf_weight
        {
            return Ok(Tree::Leaf(graph.vertices.iter().map(|vertex| vertex.id).collect()));
        }
        let meeting = Incidence::new(count, graph.edges.iter().copied());
        let go_on =
            || self.meter.reach(self.done.load(Ordering::Relaxed) as f64 / self.work as f64);
        let cuts = DIRECTIONS
            .par_iter()
            .map(|&direction| Flow::new(&graph, &meeting, direction).least_cut(&go_on));
        let mut cuts = cuts.collect::<Result<Vec<Cut>, _>>()?;
        cuts.sort_by(|a, b| a.price.total_cmp(&b.price));
        self.done.fetch_add(count, Ordering::Relaxed);
        drop(meeting);
        let [first, second] = graph.split(&cuts[0].is_first_half);
        let (first, second) = rayon::join(|| self.divide(first), || self.divide(second));
        Ok(Tree::Halves(Box::new([first?, second?])))
    }
}

impl Graph {
    fn split(self, is_first_half: &[bool]) -> [Self; 2] {
        let mut halves = [(); 2].map(|()| Self { vertices: Vec::new(), edges: Vec::new() });
        let side = |vertex: u32| usize::from(!is_first_half[vertex as usize]);
        let mut numbers = Vec::with_capacity(self.vertices.len());
        for (number, vertex) in (0..).zip(self.vertices) {
            let vertices = &mut halves[side(number)].vertices;
            numbers.push(vertices.len() as u32);
            vertices.push(vertex);
        }
        for edge in self.edges.into_iter().filter(|edge| side(edge[0]) == side(edge[1])) {
            halves[side(edge[0])].edges.push(edge.map(|end| numbers[end as usize]));
        }
        halves
    }
}

impl<'a> Flow<'a> {
    fn new(graph: &'a Graph, meeting: &'a Incidence, [x, y]: [f32; 2]) -> Self {
        let count = graph.vertices.len();
        let mut order: Vec<(f32, u32)> = graph
            .vertices
            .iter()
            .map(|vertex| vertex.at[0] * x + vertex.at[1] * y)
            .zip(0..)
            .collect();
        let along = |a: &(f32, u32), b: &(f32, u32)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
        let end = ((count as f64 * END_SHARE) as usize).max(1);
        order.select_nth_unstable_by(end, along);
        order[end..].select_nth_unstable_by(count - 2 * end, along);
        let mut roles = vec![Role::Between; count];
        for (role, part) in [(Role::Source, &order[..end]), (Role::Sink, &order[count - end..])] {
            for &(_, vertex) in part {
                roles[vertex as usize] = role;
            }
        }
        Self {
            edges: &graph.edges,
            meeting,
            roles,
            is_carrying: vec![false; 2 * graph.edges.len()],
            size: 0,
        }
    }

    fn vertex_at(&self, end: End) -> u32 {
        self.edges[line_of(end)][end as usize % 2]
    }

    /// The vertices of that role which have a neighbour of another.
    fn border(&self, role: Role) -> Vec<u32> {
        let mut border = Vec::new();
        for ends in self.edges {
            let roles = ends.map(|end| self.roles[end as usize]);
            if roles[0] != roles[1] {
                border.extend((0..2).filter(|&side| roles[side] == role).map(|side| ends[side]));
            }
        }
        border.sort_unstable();
        border.dedup();
        border
    }

    fn least_cut(mut self, go_on: &dyn Fn() -> Result<(), Cancelled>) -> Result<Cut, Cancelled> {
        let (sources, sinks) = (self.border(Role::Source), self.border(Role::Sink));
        let to_sinks = loop {
            go_on()?;
            let mut steps = self.steps(Role::Sink, &sinks);
            let before = self.size;
            for &source in &sources {
                while self.send_from(source, &mut steps) {
                    self.size += 1;
                }
            }
            if self.size == before {
                break steps;
            }
        };
        let from_sources = self.steps(Role::Source, &sources);
        let reached = |steps: &[u32]| steps.iter().filter(|&&steps| steps != UNREACHED).count();
        // What lies between the first and the last least cut may go to either side.
        let is_first_half: Vec<bool> = if reached(&from_sources) > reached(&to_sinks) {
            from_sources.iter().map(|&steps| steps != UNREACHED).collect()
        } else {
            to_sinks.iter().map(|&steps| steps == UNREACHED).collect()
        };
        let first = is_first_half.iter().filter(|&&is_first| is_first).count();
        let price = (self.size as f64 + 0.5) / first.min(self.roles.len() - first) as f64;
        Ok(Cut { is_first_half, price })
    }

    /// How far each vertex is from the sources, or from the sinks, by edges that can carry more.
    fn steps(&self, role: Role, border: &[u32]) -> Vec<u32> {
        let mut steps: Vec<u32> =
            self.roles.iter().map(|&own| if own == role { 0 } else { UNREACHED }).collect();
        let mut queue = border.to_vec();
        let mut done = 0;
        while let Some(&vertex) = queue.get(done) {
            done += 1;
            for &end in self.meeting.at(vertex) {
                let other = self.vertex_at(opposite(end)) as usize;
                let entered = if role == Role::Source { end } else { opposite(end) };
                if steps[other] == UNREACHED
                    && self.roles[other] == Role::Between
                    && !self.is_carrying[entered as usize]
                {
                    steps[other] = steps[vertex as usize] + 1;
                    queue.push(other as u32);
                }
            }
        }
        steps
    }

    /// Sends one unit to a sink, always on to the neighbour that is nearest to one. Vertices that
    /// it tries are struck from `steps`, so a round of these takes one pass over the graph.
    fn send_from(&mut self, source: u32, steps: &mut [u32]) -> bool {
        let mut path: Vec<End> = Vec::new();
        loop {
            let here = path.last().map_or(source, |&end| self.vertex_at(opposite(end)));
            if self.roles[here as usize] == Role::Sink {
                break;
            }
            steps[here as usize] = UNREACHED;
            let free = self.meeting.at(here).iter().filter(|&&end| !self.is_carrying[end as usize]);
            match free.map(|&end| (steps[self.vertex_at(opposite(end)) as usize], end)).min() {
                Some((left, end)) if left != UNREACHED => path.push(end),
                _ if path.is_empty() => return false,
                // A dead end, so it steps back.
                _ => {
                    path.pop();
                }
            }
        }
        for end in path {
            let cancels = std::mem::take(&mut self.is_carrying[opposite(end) as usize]);
            self.is_carrying[end as usize] = !cancels;
        }
        true
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn the_cut_is_the_least_of_all_that_part_the_ends() {
        for seed in 0..300 {
            let rng = &mut crate::testing::rng(seed);
            let count = rng.random_range(2..12);
            let vertices = (0..count).map(|id| Vertex { id, weight: 1, at: [id as f32, 0.0] });
            let edges =
                (0..rng.random_range(0..25)).map(|_| [(); 2].map(|()| rng.random_range(0..count)));
            let graph = Graph { vertices: vertices.collect(), edges: edges.collect() };
            let meeting = Incidence::new(count as usize, graph.edges.iter().copied());
            let flow = Flow::new(&graph, &meeting, [1.0, 0.0]);
            let roles = flow.roles.clone();
            let crossing = |halves: &[bool]| {
                let parts = |(role, &is_first): (&Role, &bool)| {
                    *role != if is_first { Role::Sink } else { Role::Source }
                };
                let cut =
                    graph.edges.iter().filter(|[a, b]| halves[*a as usize] != halves[*b as usize]);
                roles.iter().zip(halves).all(parts).then(|| cut.count())
            };
            let halves = |bits: u32| (0..count).map(|bit| bits >> bit & 1 == 1).collect::<Vec<_>>();
            let least = (0..1 << count).filter_map(|bits| crossing(&halves(bits))).min();
            assert_eq!(
                crossing(&flow.least_cut(&|| Ok(())).unwrap().is_first_half),
                least,
                "seed {seed}"
            );
        }
    }
}
