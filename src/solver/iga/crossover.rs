//! Crossover: two parents swap their tails at a place that they share.

use super::first_walk::max_steps;
use super::{Counts, Individual, PlaceGraph};
use crate::routing::Cost;
use crate::solver::{Rng, below};

const GUESSES: usize = 4;

pub struct Crossover<'a> {
    graph: &'a PlaceGraph<'a>,
    counts: Counts,
    /// Holds `stamp` for the first parent's places, which saves clearing it.
    marks: Vec<u64>,
    stamp: u64,
    common: Vec<u32>,
    /// Without this, children on roads of length 0 could double in every generation.
    max_places: usize,
}

impl<'a> Crossover<'a> {
    pub fn new(graph: &'a PlaceGraph<'a>) -> Self {
        let marks = vec![0; graph.len()];
        let common = vec![0; graph.len() + 1];
        Self {
            graph,
            counts: Counts::new(graph),
            marks,
            stamp: 0,
            common,
            max_places: 4 * max_steps(graph),
        }
    }

    pub fn cross(
        &mut self,
        parents: [&Individual; 2],
        children: [&mut Individual; 2],
        limit: Cost,
        rng: &mut Rng,
    ) {
        let [first, second] = parents;
        // Parents that agree on one side of the cut can only give copies of themselves.
        let originals = match self.cuts(parents, rng) {
            None => parents,
            Some([a, b]) if first.places[a..] == second.places[b..] => parents,
            Some([a, b]) if first.places[..a] == second.places[..b] => [second, first],
            Some(cuts) => return self.swap_tails(parents, cuts, children, limit),
        };
        for (child, parent) in children.into_iter().zip(originals) {
            child.copy(parent);
        }
    }

    /// A common place, drawn evenly, as one of its positions in each parent.
    fn cuts(&mut self, [first, second]: [&Individual; 2], rng: &mut Rng) -> Option<[usize; 2]> {
        // Parents soon share most of their places, and guessing is then much quicker than listing.
        // Keeping a guess once in as many times as its place occurs keeps the draw even.
        for _ in 0..GUESSES {
            let cut = below(rng, second.places.len());
            let place = second.places[cut];
            if place != second.places[0]
                && below(rng, tally(&second.places, place).count) == 0
                && let Some(other) = occurrence(&first.places, place, rng)
            {
                return Some([other, cut]);
            }
        }
        let common = self.common_places([first, second]);
        let place = *common.get(below(rng, common.len()))?;
        Some([occurrence(&first.places, place, rng)?, occurrence(&second.places, place, rng)?])
    }

    /// Each once, and without the depot.
    fn common_places(&mut self, [first, second]: [&Individual; 2]) -> &[u32] {
        self.stamp += 1;
        let marks = &mut self.marks[..];
        let common = &mut self.common[..];
        let stamp = self.stamp;
        for &place in &first.places {
            marks[place as usize] = stamp;
        }
        marks[first.places[0] as usize] = 0;
        let mut count = 0;
        for &place in &second.places {
            common[count] = place;
            count += usize::from(std::mem::take(&mut marks[place as usize]) == stamp);
        }
        &common[..count]
    }

    /// A child over the limit gives way to the fitter parent; two give way to both parents.
    fn swap_tails(
        &mut self,
        parents: [&Individual; 2],
        cuts: [usize; 2],
        children: [&mut Individual; 2],
        limit: Cost,
    ) {
        let head = |own: usize| parents[own].legs[..=cuts[own]].iter().sum::<Cost>();
        let heads = [head(0), head(1)];
        let lengths = [0, 1].map(|own| heads[own] + parents[1 - own].length - heads[1 - own]);
        let size = |own: usize| cuts[own] + parents[1 - own].places.len() - cuts[1 - own];
        let fits = [0, 1].map(|own| lengths[own] <= limit && size(own) <= self.max_places);
        let fitter = parents[usize::from(parents[1].profit > parents[0].profit)];
        for (own, child) in children.into_iter().enumerate() {
            let other = 1 - own;
            let head = parents[own];
            let tail = parents[other];
            if !fits[own] {
                child.copy(if fits[other] { fitter } else { head });
                continue;
            }
            let head_end = cuts[own];
            let tail_start = cuts[other] + 1;
            join(&mut child.places, &head.places[..=head_end], &tail.places[tail_start..]);
            join(&mut child.legs, &head.legs[..=head_end], &tail.legs[tail_start..]);
            child.length = lengths[own];
            child.is_settled = false;
            if self.graph.is_direct() {
                child.drop_repeats(self.graph, &mut self.counts);
                if child.length > limit {
                    child.copy(fitter);
                }
            }
        }
    }
}

fn join<T: Copy>(whole: &mut Vec<T>, head: &[T], tail: &[T]) {
    whole.clear();
    whole.extend_from_slice(head);
    whole.extend_from_slice(tail);
}

/// The occurrences of one place.
struct Tally {
    count: usize,
    sum_of_positions: usize,
}

/// Sums, unlike a search that stops early, use vector instructions.
#[inline(always)]
fn tally(places: &[u32], place: u32) -> Tally {
    let mut count = 0u32;
    let mut sum = 0u32;
    for (position, &other) in (0u32..).zip(places) {
        count += u32::from(other == place);
        sum = sum.wrapping_add(if other == place { position } else { 0 });
    }
    Tally { count: count as usize, sum_of_positions: sum as usize }
}

/// One of the positions of `place`, drawn evenly.
fn occurrence(places: &[u32], place: u32, rng: &mut Rng) -> Option<usize> {
    match tally(places, place) {
        Tally { count: 0, .. } => None,
        Tally { count: 1, sum_of_positions } => Some(sum_of_positions),
        Tally { count, .. } => {
            (0..places.len()).filter(|&position| places[position] == place).nth(below(rng, count))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solver::iga::tests::{KM, individual, with_wheel};
    use crate::testing::rng;

    fn children(first: &[u32], second: &[u32], km: Cost) -> [Vec<u32>; 2] {
        with_wheel(|graph| {
            let parents = [first, second].map(|places| individual(graph, places));
            let mut children = parents.clone();
            Crossover::new(graph).cross(
                parents.each_ref(),
                children.each_mut(),
                km * KM,
                &mut rng(1),
            );
            children.map(|child| child.places)
        })
    }

    #[test]
    fn tails_are_swapped_at_the_common_place() {
        assert_eq!(children(&[1, 2], &[2, 3], 99), [vec![0, 1, 2, 3, 0], vec![0, 2, 0]]);
    }

    #[test]
    fn parents_that_agree_on_one_side_of_the_cut_give_their_own_walks() {
        assert_eq!(children(&[1, 2], &[3, 2], 99), [vec![0, 1, 2, 0], vec![0, 3, 2, 0]]);
        assert_eq!(children(&[2, 1], &[2, 3], 99), [vec![0, 2, 3, 0], vec![0, 2, 1, 0]]);
    }

    #[test]
    fn a_child_over_the_budget_gives_way_to_the_fitter_parent() {
        // 0-1-2-3-0 is 10 + 4 + 5 + 10 km, and 0-2-3-0 earns more than 0-1-2-0.
        assert_eq!(children(&[1, 2], &[2, 3], 28), [vec![0, 2, 3, 0], vec![0, 2, 0]]);
    }

    #[test]
    fn parents_that_share_only_the_depot_stay_as_they_are() {
        assert_eq!(
            children(&[1, 0, 2], &[3, 0, 4], 99),
            [vec![0, 1, 0, 2, 0], vec![0, 3, 0, 4, 0]]
        );
    }

    #[test]
    fn each_occurrence_of_a_repeated_place_is_drawn() {
        let rng = &mut rng(1);
        let drawn: std::collections::BTreeSet<_> =
            (0..40).map(|_| occurrence(&[0, 2, 1, 2, 0], 2, rng).unwrap()).collect();
        assert_eq!(Vec::from_iter(drawn), [1, 3]);
    }
}
