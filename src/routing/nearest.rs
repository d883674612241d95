//! For each of some places, the others that are nearest to it.

use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::travel::{Direct, Direction, Distances};
use super::{Cost, Dijkstra, Graph, Travel, UNREACHABLE};
use crate::signal::Signal;

/// Asking the hubs for one cost takes about as long as settling this many nodes.
const NODES_A_LOOK_UP: usize = 8;
/// Fewer places than this are not worth a thread.
const PLACES_A_TASK: usize = 256;

impl Distances {
    /// For each of `places`, about `count` others of them that are near it, as positions in
    /// `places`. Along one-way roads that is `count` each way.
    pub fn nearest(&self, places: &[usize], count: usize, signal: &Signal) -> Vec<Vec<usize>> {
        match &*self.travel {
            Travel::Roads(graph) => ByRoad::new(self, graph, places, count).all(signal),
            Travel::Direct(direct) => {
                by_position(direct, places, count).unwrap_or_else(|| self.by_cost(places, count))
            }
            Travel::StreetMap(_) => self.by_cost(places, count),
        }
    }

    fn by_cost(&self, places: &[usize], count: usize) -> Vec<Vec<usize>> {
        let closest = |own: usize| {
            let others = (0..places.len()).filter(|&other| other != own);
            let mut others: Vec<(Cost, usize)> =
                others.map(|other| (self.cost(places[own], places[other]), other)).collect();
            if count < others.len() {
                others.select_nth_unstable(count);
                others.truncate(count);
            }
            others.sort_unstable();
            others.into_iter().map(|(_, other)| other).collect()
        };
        (0..places.len()).into_par_iter().with_min_len(PLACES_A_TASK).map(closest).collect()
    }
}

struct ByRoad<'a> {
    distances: &'a Distances,
    graph: &'a Graph,
    places: &'a [usize],
    /// By place. One that is listed twice, as the depot can be, is found once, where it is last.
    positions: Vec<Option<usize>>,
    distinct: usize,
    count: usize,
}

impl<'a> ByRoad<'a> {
    fn new(distances: &'a Distances, graph: &'a Graph, places: &'a [usize], count: usize) -> Self {
        let mut positions = vec![None; graph.place_count];
        for (position, &place) in places.iter().enumerate() {
            positions[place] = Some(position);
        }
        let distinct = positions.iter().flatten().count();
        Self { distances, graph, places, positions, distinct, count }
    }

    fn all(&self, signal: &Signal) -> Vec<Vec<usize>> {
        let around = |search: &mut Dijkstra, own: usize| {
            if signal.is_cancelled() {
                return Vec::new();
            }
            let mut found = self.search(search, own, Direction::Outward);
            if !self.graph.symmetric {
                found.extend(self.search(search, own, Direction::Inward));
            }
            found
        };
        let each = (0..self.places.len()).into_par_iter().with_min_len(PLACES_A_TASK);
        each.map_init(|| Dijkstra::new(self.graph.ids.len()), around).collect()
    }

    /// Where others are far away or out of reach, a search would cover the whole network. So it
    /// gives way to the hubs once it has taken as long as they would.
    fn search(&self, search: &mut Dijkstra, own: usize, direction: Direction) -> Vec<usize> {
        let is_findable = self.positions[self.places[own]] == Some(own);
        let wanted = self.count.min(self.distinct - usize::from(is_findable));
        let mut found = Vec::new();
        search.start([self.graph.origin(self.places[own], direction)]);
        for (settled, (node, _)) in search.spread(self.graph.arcs(direction)).enumerate() {
            if found.len() == wanted {
                break;
            }
            if settled > NODES_A_LOOK_UP * self.distinct {
                return self.look_up(own, direction);
            }
            if let Some(place) = self.graph.found_at(node, direction)
                && let Some(other) = self.positions[place]
                && other != own
            {
                found.push(other);
            }
        }
        found
    }

    fn look_up(&self, own: usize, direction: Direction) -> Vec<usize> {
        let mut others: Vec<(Cost, usize)> = Vec::new();
        for (position, &place) in self.places.iter().enumerate() {
            let (from, to) = direction.ends(self.places[own], place);
            let cost = self.distances.cost(from, to);
            if position != own && self.positions[place] == Some(position) && cost < UNREACHABLE {
                others.push((cost, place));
            }
        }
        others.sort_unstable();
        others.truncate(self.count);
        others.into_iter().filter_map(|(_, place)| self.positions[place]).collect()
    }
}

/// `None` where positions say nothing of costs.
fn by_position(direct: &Direct, places: &[usize], count: usize) -> Option<Vec<Vec<usize>>> {
    let points: Vec<_> = places.iter().map(|&place| direct.embed(place)).collect::<Option<_>>()?;
    let entries = points.iter().enumerate().map(|(own, &at)| GeomWithData::new(at, own));
    let tree = RTree::bulk_load(entries.collect());
    let closest = |own: usize| {
        let met = tree.nearest_neighbor_iter(points[own]).map(|entry| entry.data);
        met.filter(|&other| other != own).take(count).collect()
    };
    Some((0..places.len()).into_par_iter().with_min_len(PLACES_A_TASK).map(closest).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Measure, Project, RoadId};
    use crate::testing::{add_road_rules, problem, project, random_project, rng};

    /// Places 0 to 3 in a row, and beyond them a road through 1,000 junctions to place 4.
    fn village() -> Project {
        let nodes: Vec<u64> = (1..=4).chain(6..1006).chain([5]).collect();
        let roads: Vec<_> = nodes.windows(2).map(|pair| (pair[0], pair[1], 1.0)).collect();
        project(&[1.0; 5], &roads)
    }

    /// The positions found outward from place 3, and the number of nodes that this reached.
    fn from_the_edge(project: &Project, places: &[usize]) -> (Vec<usize>, usize) {
        let problem = problem(project, Measure::Distance);
        let graph = problem.travel().graph().unwrap();
        let mut search = Dijkstra::new(graph.ids.len());
        let own = places.iter().position(|&place| place == 3).unwrap();
        let by_road = ByRoad::new(&problem.distances, graph, places, 10);
        let found = by_road.search(&mut search, own, Direction::Outward);
        (found, (0..graph.ids.len()).filter(|&node| search.cost(node) < UNREACHABLE).count())
    }

    #[test]
    fn a_depot_that_is_listed_twice_costs_no_more_search() {
        let (_, once) = from_the_edge(&village(), &[0, 1, 2, 3]);
        assert_eq!(from_the_edge(&village(), &[0, 0, 1, 2, 3]), (vec![3, 2, 1], once));
        assert!(once < 10, "{once}");
    }

    #[test]
    fn a_far_place_is_found_without_searching_all_the_way() {
        let (found, reached) = from_the_edge(&village(), &[0, 1, 2, 3, 4]);
        assert_eq!(found, [2, 1, 0, 4]);
        assert!(reached < 50, "{reached}");
    }

    #[test]
    fn a_place_that_reaches_too_few_others_does_not_search_the_whole_network() {
        let mut village = village();
        village.network.roads[&RoadId(2)].one_way = true;
        let (found, reached) = from_the_edge(&village, &[0, 1, 2, 3]);
        assert_eq!(found, [2]);
        assert!(reached < 50, "{reached}");
    }

    #[test]
    fn the_hubs_find_places_as_near_as_the_search_does() {
        for seed in 0..100 {
            let rng = &mut rng(seed);
            let mut project = random_project(rng, 30);
            add_road_rules(rng, &mut project);
            let problem = problem(&project, Measure::Distance);
            let Some(graph) = problem.travel().graph() else { continue };
            let places: Vec<usize> = [0].into_iter().chain(0..graph.place_count).collect();
            let by_road = ByRoad::new(&problem.distances, graph, &places, 5);
            let search = &mut Dijkstra::new(graph.ids.len());
            for own in 0..places.len() {
                for direction in [Direction::Outward, Direction::Inward] {
                    let all = Dijkstra::all(graph.arcs(direction), places[own]);
                    let costs = |found: Vec<usize>| -> Vec<Cost> {
                        found.into_iter().map(|other| all[places[other]]).collect()
                    };
                    let searched = costs(by_road.search(search, own, direction));
                    assert_eq!(costs(by_road.look_up(own, direction)), searched, "seed {seed}");
                }
            }
        }
    }
}
