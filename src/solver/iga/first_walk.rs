//! The first population: random walks over half the budget, and back the same way.

use super::{Individual, PlaceGraph};
use crate::routing::{Cost, UNREACHABLE};
use crate::solver::{Rng, below};

/// Roads of length 0, or a budget far beyond the network, would let a walk go on for ever.
pub fn max_steps(graph: &PlaceGraph) -> usize {
    (8 * graph.len()).min(20_000)
}

pub fn first_walk(graph: &PlaceGraph, budget: Cost, rng: &mut Rng) -> Individual {
    if graph.is_direct() {
        without_repeats(graph, budget, rng)
    } else {
        out_and_back(graph, budget, rng)
    }
}

/// Out through new places only, and straight home.
fn without_repeats(graph: &PlaceGraph, budget: Cost, rng: &mut Rng) -> Individual {
    let mut at = graph.depot();
    let mut unvisited = graph.neighbours(at).to_vec();
    unvisited.retain(|&place| place != at);
    let mut out = Vec::new();
    let mut length = 0;
    while !unvisited.is_empty() {
        let next = unvisited.swap_remove(below(rng, unvisited.len()));
        length += graph.cost(at, next);
        if 2 * length > budget || length + graph.way_back(next) > budget {
            break;
        }
        out.push(next);
        at = next;
    }
    Individual::through(graph, out)
}

fn out_and_back(graph: &PlaceGraph, budget: Cost, rng: &mut Rng) -> Individual {
    let mut out = vec![graph.depot()];
    let mut length = 0;
    // What going back the same way costs.
    let mut retraced = 0;
    while out.len() <= max_steps(graph) {
        let at = out[out.len() - 1];
        let before = out[out.len().saturating_sub(2)];
        let Some(next) = step(graph.neighbours(at), at, before, rng) else { break };
        let further = length + graph.cost(at, next);
        if 2 * further > budget || further + graph.way_back(next) > budget {
            break;
        }
        length = further;
        retraced = (retraced + graph.cost(next, at)).min(UNREACHABLE);
        out.push(next);
    }
    if length + retraced <= budget {
        let back = out[1..].iter().rev().skip(1);
        return Individual::through(graph, out[1..].iter().chain(back).copied());
    }
    // The shortest way back may be shorter than a road that leads straight to the depot.
    let mut individual = Individual::through(graph, out[1..].iter().copied());
    let way_back = graph.way_back(out[out.len() - 1]);
    individual.legs[out.len()] = way_back;
    individual.length = length + way_back;
    individual
}

/// Any neighbour but the one just left, unless there is no other.
fn step(neighbours: &[u32], at: u32, before: u32, rng: &mut Rng) -> Option<u32> {
    let is_onward = |&place: &u32| place != at && place != before;
    if !neighbours.iter().any(is_onward) {
        return neighbours.iter().copied().find(|&place| place != at);
    }
    std::iter::repeat_with(|| neighbours[below(rng, neighbours.len())]).find(is_onward)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Measure, Project, RoadId};
    use crate::solver::iga::tests::KM;
    use crate::testing::{problem, project, rng};

    fn walk(project: &Project, km: Cost) -> Vec<u32> {
        let problem = problem(project, Measure::Distance);
        first_walk(&PlaceGraph::new(&problem), km * KM, &mut rng(1)).places
    }

    #[test]
    fn it_goes_out_for_half_the_budget_and_turns_only_at_a_dead_end() {
        let line = project(&[1.0; 3], &[(1, 2, 10.0), (2, 3, 10.0)]);
        assert_eq!(walk(&line, 19), [0, 0]);
        assert_eq!(walk(&line, 59), [0, 1, 2, 1, 0]);
        assert_eq!(walk(&line, 60), [0, 1, 2, 1, 2, 1, 0]);
    }

    #[test]
    fn a_one_way_road_is_not_retraced() {
        let mut ring = project(&[1.0; 3], &[(1, 2, 10.0), (2, 3, 10.0), (3, 1, 10.0)]);
        (1..=3).for_each(|road| ring.network.roads[&RoadId(road)].one_way = true);
        assert_eq!(walk(&ring, 40), [0, 1, 2, 0]);
        assert_eq!(walk(&ring, 29), [0, 0]);
    }

    #[test]
    fn roads_of_no_length_do_not_make_it_endless() {
        assert_eq!(walk(&project(&[1.0; 2], &[(1, 2, 0.0)]), 5).len(), 33);
    }
}
