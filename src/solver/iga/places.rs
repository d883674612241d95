//! Which places are neighbours, and at what cost.

use crate::routing::{Cost, Dijkstra, Graph, Problem, UNREACHABLE};

/// Up to here, a table of all pairs is small and faster than searching the lists.
const MAX_PLACES_IN_TABLE: usize = 512;

/// The roads themselves where there are no junctions; otherwise places whose catchments touch;
/// and in a direct network, or one with rules of turning, every pair.
pub struct PlaceGraph<'a> {
    pub problem: &'a Problem,
    /// The places that may follow each place, by falling profit. In a direct network one list
    /// serves for all, so it also holds the place itself.
    neighbours: Vec<Vec<u32>>,
    /// For each place, its neighbours by rising number, with their costs.
    costs: Vec<Vec<(u32, Cost)>>,
    table: Vec<Cost>,
    ways_back: Vec<Cost>,
}

impl<'a> PlaceGraph<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let count = problem.ids.len();
        let costs = match problem.travel().graph() {
            // Passing a place again is no stop, so its turns would not be those of its legs.
            Some(graph) if graph.has_turns => Vec::new(),
            Some(graph) if graph.has_junctions() => touching_catchments(problem, graph),
            Some(graph) => roads_from_places(graph, count),
            None => Vec::new(),
        };
        let mut neighbours: Vec<Vec<u32>> =
            costs.iter().map(|list| list.iter().map(|&(to, _)| to).collect()).collect();
        if costs.is_empty() {
            neighbours.push((0..count as u32).collect());
        }
        for list in &mut neighbours {
            list.retain(|&place| problem.least_cost_with(place as usize) < UNREACHABLE);
            list.sort_by_key(|&place| -problem.profits[place as usize]);
        }
        let ways_back = (0..count).map(|place| problem.cost_to_end(place)).collect();
        let mut graph = Self { problem, neighbours, costs, table: Vec::new(), ways_back };
        if count <= MAX_PLACES_IN_TABLE {
            let pairs =
                (0..count as u32).flat_map(|from| (0..count as u32).map(move |to| (from, to)));
            graph.table = pairs.map(|(from, to)| graph.look_up(from, to)).collect();
        }
        graph
    }

    pub fn len(&self) -> usize {
        self.problem.ids.len()
    }

    /// Without roads a tour enters each place once, so no individual may repeat one.
    pub fn is_direct(&self) -> bool {
        self.costs.is_empty()
    }

    pub fn depot(&self) -> u32 {
        self.problem.depot as u32
    }

    pub fn profit(&self, place: u32) -> i64 {
        self.problem.profits[place as usize]
    }

    /// The cost of the shortest path to the depot.
    pub fn way_back(&self, place: u32) -> Cost {
        self.ways_back[place as usize]
    }

    pub fn neighbours(&self, place: u32) -> &[u32] {
        &self.neighbours[if self.is_direct() { 0 } else { place as usize }]
    }

    /// `UNREACHABLE` unless they are neighbours. No place is its own.
    #[inline]
    pub fn cost(&self, from: u32, to: u32) -> Cost {
        match self.table.get(from as usize * self.len() + to as usize) {
            Some(&cost) => cost,
            None => self.look_up(from, to),
        }
    }

    fn look_up(&self, from: u32, to: u32) -> Cost {
        match self.costs.get(from as usize) {
            Some(list) => match list.binary_search_by_key(&to, |&(head, _)| head) {
                Ok(at) => list[at].1,
                Err(_) => UNREACHABLE,
            },
            None if from == to => UNREACHABLE,
            None => self.problem.cost(from as usize, to as usize),
        }
    }
}

fn roads_from_places(graph: &Graph, count: usize) -> Vec<Vec<(u32, Cost)>> {
    let roads = |place| graph.forward.of(place).iter().map(|arc| (arc.head as u32, arc.cost));
    (0..count).map(|place| roads(place).collect()).collect()
}

/// A place's catchment is the nodes that are nearer to it than to any other.
fn touching_catchments(problem: &Problem, graph: &Graph) -> Vec<Vec<(u32, Cost)>> {
    let mut search = Dijkstra::new(graph.ids.len());
    search.start(
        (0..graph.place_count).filter(|&place| problem.least_cost_with(place) < UNREACHABLE),
    );
    let settled: Vec<usize> = search.spread(&graph.forward).map(|(node, _)| node).collect();
    let mut owners = vec![None; graph.ids.len()];
    for &node in &settled {
        owners[node] = owners[search.parent(node)].or(Some(node));
    }
    let mut pairs = Vec::new();
    for &node in &settled {
        for arc in graph.forward.of(node) {
            if let (Some(a), Some(b)) = (owners[node], owners[arc.head])
                && a != b
            {
                pairs.extend([(a, b), (b, a)]);
            }
        }
    }
    pairs.sort_unstable();
    pairs.dedup();
    let mut lists = vec![Vec::new(); graph.place_count];
    for (from, to) in pairs {
        let cost = problem.cost(from, to);
        if cost < UNREACHABLE {
            lists[from].push((to as u32, cost));
        }
    }
    lists
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Measure;
    use crate::testing::{problem, project};

    #[test]
    fn places_are_neighbours_where_their_catchments_touch() {
        // Junction 8 belongs to P2, which keeps P1 and P3 apart although no road passes P2.
        let roads = [(1, 8, 10.0), (8, 2, 1.0), (8, 3, 10.0)];
        let problem = problem(&project(&[1.0, 1.0, 1.0], &roads), Measure::Distance);
        let graph = PlaceGraph::new(&problem);
        assert_eq!((graph.neighbours(0), graph.neighbours(1)), (&[1][..], &[0, 2][..]));
        assert_eq!((graph.cost(0, 1), graph.cost(0, 2)), (11_000_000, UNREACHABLE));
    }
}
