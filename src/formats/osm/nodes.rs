//! The positions of the nodes that are needed.

use rayon::prelude::*;

use crate::streets::Spot;

/// A node's place among [`Nodes`].
pub type Index = u32;
/// Of a node that the extract lacks.
pub const MISSING: Index = Index::MAX;
const NOWHERE: Spot = Spot { x: i32::MIN, y: i32::MIN };

/// By rising id.
#[derive(Default)]
pub struct Nodes {
    pub ids: Vec<i64>,
    pub spots: Vec<Spot>,
}

/// Finds ids quickly where each lies near the one before, as most do.
#[derive(Default)]
pub struct Cursor(usize);

impl Nodes {
    /// None has its position yet.
    pub fn wanting(mut ids: Vec<i64>) -> Self {
        ids.par_sort_unstable();
        ids.dedup();
        ids.shrink_to_fit();
        Self { spots: vec![NOWHERE; ids.len()], ids }
    }

    pub fn forget_the_missing(&mut self) {
        let mut spots = self.spots.iter();
        self.ids.retain(|_| spots.next() != Some(&NOWHERE));
        self.spots.retain(|&spot| spot != NOWHERE);
    }

    pub fn index(&self, id: i64) -> Option<Index> {
        self.ids.binary_search(&id).ok().map(|index| index as Index)
    }

    pub fn spot(&self, id: i64) -> Option<Spot> {
        Some(self.spots[self.index(id)? as usize])
    }

    pub fn indexes(&self, ids: &[i64]) -> Vec<Index> {
        let find = |cursor: &mut Cursor, &id: &i64| cursor.find(&self.ids, id).unwrap_or(MISSING);
        ids.par_iter().map_init(Cursor::default, find).collect()
    }

    /// False where the same ids mostly lie elsewhere, as in files that were each numbered from 1.
    pub fn is_numbered_like(&self, other: &Self) -> bool {
        /// About 20 m.
        const NEAR: u32 = 2000;
        let mut agreement = 0_i64;
        let mut cursor = Cursor::default();
        for (&id, theirs) in other.ids.iter().zip(&other.spots) {
            if let Some(index) = cursor.find(&self.ids, id) {
                let ours = self.spots[index as usize];
                let apart = ours.x.abs_diff(theirs.x).max(ours.y.abs_diff(theirs.y));
                agreement += if apart < NEAR { 1 } else { -1 };
            }
        }
        agreement >= 0
    }

    pub fn merge(&mut self, other: Self) {
        let ours = std::mem::replace(self, Self::wanting([&self.ids[..], &other.ids].concat()));
        for part in [other, ours] {
            for (index, spot) in self.indexes(&part.ids).into_iter().zip(part.spots) {
                self.spots[index as usize] = spot;
            }
        }
    }
}

impl Cursor {
    pub fn find(&mut self, ids: &[i64], id: i64) -> Option<Index> {
        let mut reach = 1;
        loop {
            let (low, high) = (self.0.saturating_sub(reach), (self.0 + reach).min(ids.len()));
            if (low == 0 || ids[low] <= id) && (high == ids.len() || id < ids[high]) {
                self.0 = low + ids[low..high].partition_point(|&other| other < id);
                return (ids.get(self.0) == Some(&id)).then_some(self.0 as Index);
            }
            reach *= 8;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;

    #[test]
    fn a_cursor_finds_what_a_plain_search_finds() {
        let rng = &mut crate::testing::rng(1);
        for count in [0, 1, 2, 300] {
            let nodes = Nodes::wanting((0..count).map(|_| rng.random_range(0..500)).collect());
            let mut cursor = Cursor::default();
            for _ in 0..2000 {
                let id = rng.random_range(-2..502);
                let plain = nodes.ids.iter().position(|&other| other == id);
                assert_eq!(cursor.find(&nodes.ids, id), plain.map(|index| index as Index));
            }
        }
    }
}
