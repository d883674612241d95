//! The crossings of the cells that no project has opened: found once, and stored in the map.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::crossing::Crossing;
use super::leaf::{Leaf, Patch};
use super::merge::{Square, Summary};
use super::{MapFault, Pace};
use crate::model::{Measure, Network};
use crate::signal::{Meter, Signal};
use crate::streets::{Block, Cell, Damaged, Inside, MapCrossing, StreetMap};

type Blocks<'a> = dyn Fn(usize) -> Result<Arc<Block>, Damaged> + Sync + 'a;
/// One for each pace.
type Crossings = Vec<Arc<Crossing>>;

pub struct Index {
    pub map: Arc<StreetMap>,
    pub pace: Pace,
    known: Mutex<FxHashMap<usize, Arc<Crossing>>>,
}

struct Indexer<'a> {
    cells: &'a [Cell],
    block: &'a Blocks<'a>,
    paces: &'a [Pace],
    meter: &'a Meter<'a>,
    done: AtomicUsize,
}

/// For each cell. The paces have one speed.
pub fn index_cells(
    cells: &[Cell],
    block: &Blocks,
    paces: &[Pace],
    meter: &Meter,
) -> Result<Vec<Crossings>, MapFault> {
    let mut found = vec![Vec::new(); cells.len()];
    Indexer { cells, block, paces, meter, done: AtomicUsize::new(0) }.fill(0, &mut found)?;
    Ok(found)
}

impl Indexer<'_> {
    /// `found` is for the cell and all below it.
    fn fill(&self, cell: usize, found: &mut [Crossings]) -> Result<(), MapFault> {
        let [own, below @ ..] = found else { return Ok(()) };
        let done = self.done.fetch_add(1, Ordering::Relaxed);
        self.meter.reach(done as f64 / self.cells.len() as f64)?;
        let Inside::Halves { second } = self.cells[cell].inside else {
            let block = (self.block)(cell)?;
            let leaf = Leaf::new(&block, &Patch::default(), &Network::default(), self.paces[0]);
            *own = self.paces.iter().map(|&pace| Arc::new(leaf.crossing(pace))).collect();
            return Ok(());
        };
        let (upper, lower) = below.split_at_mut(second as usize - cell - 1);
        let (first, second) =
            rayon::join(|| self.fill(cell + 1, upper), || self.fill(second as usize, lower));
        first.and(second)?;
        for (first, second) in upper[0].iter().zip(&lower[0]) {
            let halves = [first, second].map(|half| Summary::without_places(half.clone()));
            own.push(Summary::merged(&halves, Square::empty()).crossing);
        }
        Ok(())
    }
}

impl Index {
    /// At another speed than the map was prepared for, all its cells have to be searched again.
    pub fn new(map: Arc<StreetMap>, pace: Pace, signal: &Signal) -> Result<Self, MapFault> {
        let mut known = FxHashMap::default();
        if Self::is_own(&map, pace) {
            let meter = signal.meter("Finding the best ways at this speed", 0.0..1.0);
            let found = index_cells(map.cells()?, &|leaf| map.block(leaf), &[pace], &meter)?;
            known.extend(found.into_iter().flatten().enumerate());
        }
        Ok(Self { map, pace, known: Mutex::new(known) })
    }

    pub fn is_own(map: &StreetMap, pace: Pace) -> bool {
        map.about().has_untimed_roads && pace.kmh != map.about().kmh
    }

    pub fn crossing(&self, cell: usize) -> Result<Arc<Crossing>, Damaged> {
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(crossing) = known().get(&cell) {
            return Ok(crossing.clone());
        }
        let Cell { quickest, shortest, .. } = self.map.cells()?[cell];
        let stored: MapCrossing =
            self.map.read(if self.pace.measure == Measure::Time { quickest } else { shortest })?;
        let crossing = Arc::new(Crossing::try_from(stored)?);
        known().insert(cell, crossing.clone());
        Ok(crossing)
    }
}
