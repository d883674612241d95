//! An open street map. Its parts are read when they are first asked for.

use std::fs::File;
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::addresses::Book;
use super::store::Store;
use super::{Block, Bounds, Cell, Damaged, Detail, Inside, Record, Spot, Tile, TileKey, Unopened};

/// About 80 MB.
const MAX_BLOCKS_KEPT: usize = 4096;

pub struct StreetMap {
    store: Store,
    contents: Contents,
    cells: OnceLock<Result<Vec<Cell>, Damaged>>,
    tiles: OnceLock<Result<Vec<(TileKey, Record)>, Damaged>>,
    blocks: Mutex<FxHashMap<usize, Arc<Block>>>,
    book: OnceLock<Result<Book, Damaged>>,
}

/// The root record.
#[derive(Serialize, Deserialize)]
pub struct Contents {
    pub about: About,
    /// Empty in a map that is only for drawing.
    pub cells: Record,
    /// By rising key.
    pub tiles: Record,
    pub sites: Record,
    pub addresses: Record,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct About {
    pub name: String,
    /// Its id in the index of regions, if it was downloaded.
    pub region: Option<String>,
    /// `car`, `bike` or `foot`.
    pub profile: String,
    /// The speed that its routing index is for, on roads that have no time of their own.
    pub kmh: f64,
    pub has_untimed_roads: bool,
    /// Of nearly all its junctions, as ferries stray far.
    pub bounds: Bounds,
    pub junctions: u32,
    pub roads: u32,
    pub one_way_roads: u32,
}

/// What can be taken as places. The most profitable first.
#[derive(Default, Serialize, Deserialize)]
pub struct Sites {
    pub towns: Vec<Site>,
    pub sights: Vec<Site>,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Site {
    /// That of its node in OpenStreetMap.
    pub id: Option<u64>,
    pub name: String,
    pub profit: f64,
    pub at: Spot,
    pub hours: Option<String>,
}

impl StreetMap {
    pub fn open(path: &Path) -> Result<Self, Unopened> {
        let file = File::open(path)?;
        // SAFETY: Tourwright replaces a map by renaming, and never writes into one. The bytes are
        // only ever parsed, after their checksum has been compared.
        Self::from_bytes(unsafe { memmap2::Mmap::map(&file) }?)
    }

    pub fn from_bytes(bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Result<Self, Unopened> {
        let store = Store::new(bytes)?;
        Ok(Self {
            contents: store.root()?,
            store,
            cells: OnceLock::new(),
            tiles: OnceLock::new(),
            blocks: Mutex::default(),
            book: OnceLock::new(),
        })
    }

    pub fn bytes(&self) -> &[u8] {
        self.store.bytes()
    }

    pub fn about(&self) -> &About {
        &self.contents.about
    }

    /// The same for two maps whose roads and their numbers are the same.
    pub fn edition(&self) -> u64 {
        self.contents.cells.fingerprint()
    }

    /// The same for two maps that are drawn alike.
    pub fn look(&self) -> u64 {
        self.contents.tiles.fingerprint()
    }

    /// Says whether any part that has been asked for so far could not be read.
    pub fn soundness(&self) -> Result<(), Damaged> {
        if self.store.has_shown_damage() { Err(Damaged) } else { Ok(()) }
    }

    pub fn read<T: DeserializeOwned>(&self, record: Record) -> Result<T, Damaged> {
        self.store.read(record)
    }

    pub fn sites(&self) -> Result<Sites, Damaged> {
        self.read(self.contents.sites)
    }

    /// The first call takes a moment, on all cores.
    pub(super) fn address_book(&self) -> Result<&Book, Damaged> {
        let read = || Book::new(self.read(self.contents.addresses)?);
        self.book.get_or_init(read).as_ref().map_err(|_| self.store.damaged())
    }

    pub fn cells(&self) -> Result<&[Cell], Damaged> {
        let read = || {
            let cells: Vec<Cell> = self.read(self.contents.cells)?;
            let is_tree = cells.is_empty() || end_of_subtree(&cells, 0, 0) == Some(cells.len());
            if is_tree { Ok(cells) } else { Err(self.store.damaged()) }
        };
        self.cells.get_or_init(read).as_deref().map_err(|_| Damaged)
    }

    pub fn leaf_of_junction(&self, number: u32) -> Result<usize, Damaged> {
        self.leaf(|cell| cell.first_junction <= number)
    }

    pub fn leaf_of_road(&self, number: u32) -> Result<usize, Damaged> {
        self.leaf(|cell| cell.first_road <= number)
    }

    /// The last that starts early enough. A cell starts where its first half does, so that is a leaf.
    fn leaf(&self, starts_early: impl Fn(&Cell) -> bool) -> Result<usize, Damaged> {
        self.cells()?.partition_point(starts_early).checked_sub(1).ok_or(Damaged)
    }

    pub fn block(&self, leaf: usize) -> Result<Arc<Block>, Damaged> {
        let kept = || self.blocks.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(block) = kept().get(&leaf) {
            return Ok(block.clone());
        }
        let Some(Cell { inside: Inside::Block(record), .. }) = self.cells()?.get(leaf) else {
            return Err(self.store.damaged());
        };
        let block = Arc::new(self.read::<Block>(*record)?);
        let mut kept = kept();
        if kept.len() >= MAX_BLOCKS_KEPT {
            kept.clear();
        }
        kept.insert(leaf, block.clone());
        Ok(block)
    }

    /// All that have anything within the bounds.
    pub fn tiles(&self, detail: Detail, bounds: Bounds) -> Result<Vec<Tile>, Damaged> {
        let all = self.tiles.get_or_init(|| self.read(self.contents.tiles));
        let all = all.as_deref().map_err(|_| Damaged)?;
        let bounds = bounds.widened(detail.overhang());
        let (low, high) = (detail.tile_at(bounds.low), detail.tile_at(bounds.high));
        let mut tiles = Vec::new();
        for (key, record) in &all[all.partition_point(|(key, _)| *key < low)..] {
            if *key > high {
                break;
            }
            if (low.row..=high.row).contains(&key.row) {
                tiles.push(self.read(*record)?);
            }
        }
        Ok(tiles)
    }
}

/// `None` unless each cell is followed by its first half, and that by its second.
fn end_of_subtree(cells: &[Cell], cell: usize, depth: usize) -> Option<usize> {
    const MAX_DEPTH: usize = 200;
    match cells.get(cell)?.inside {
        Inside::Block(_) => Some(cell + 1),
        Inside::Halves { second } => {
            if depth == MAX_DEPTH || end_of_subtree(cells, cell + 1, depth + 1)? != second as usize
            {
                return None;
            }
            end_of_subtree(cells, second as usize, depth + 1)
        }
    }
}

impl std::fmt::Debug for StreetMap {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.about().fmt(f)
    }
}

impl PartialEq for StreetMap {
    /// Each record's checksum goes into these.
    fn eq(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.contents, &other.contents);
        ours.cells == theirs.cells
            && ours.tiles == theirs.tiles
            && ours.sites == theirs.sites
            && ours.addresses == theirs.addresses
    }
}
