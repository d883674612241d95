//! Tournament selection.

use crate::solver::{Rng, below};

/// The fittest of `size` individuals, drawn with replacement.
pub fn tournament(fitness: &[f64], size: u32, rng: &mut Rng) -> usize {
    let mut winner = below(rng, fitness.len());
    for _ in 1..size {
        let rival = below(rng, fitness.len());
        winner = std::hint::select_unpredictable(fitness[rival] > fitness[winner], rival, winner);
    }
    winner
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::rng;

    #[test]
    fn the_weaker_of_two_wins_one_tournament_of_three_in_eight() {
        let rng = &mut rng(1);
        let wins = (0..8000).filter(|_| tournament(&[1.0, 2.0], 3, rng) == 0).count();
        assert!((900..1100).contains(&wins), "{wins}");
    }
}
