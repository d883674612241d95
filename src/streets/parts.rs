//! A street map with all its records read: to hold a frozen map against, and for a fuzzer to change.

use std::io;

use serde::{Deserialize, Serialize};

use super::store::{Store, Writer};
use super::{
    About, Block, Cell, Contents, Directory, Doors, EntryKind, Inside, MapCrossing, Record, Sites,
    Tile, TileKey,
};

#[derive(Serialize, Deserialize)]
pub struct Parts {
    pub about: About,
    pub cells: Vec<Cell>,
    /// One for each leaf.
    pub blocks: Vec<Block>,
    /// The quickest and the shortest of each cell.
    pub crossings: Vec<[MapCrossing; 2]>,
    pub tiles: Vec<(TileKey, Tile)>,
    pub sites: Sites,
    pub directory: Directory,
    /// One for each street of the directory.
    pub doors: Vec<Doors>,
}

impl Parts {
    pub fn of(bytes: Vec<u8>) -> Option<Self> {
        let store = Store::new(bytes).ok()?;
        let contents: Contents = store.root().ok()?;
        let mut parts = Self {
            about: contents.about,
            cells: store.read(contents.cells).ok()?,
            blocks: Vec::new(),
            crossings: Vec::new(),
            tiles: Vec::new(),
            sites: store.read(contents.sites).ok()?,
            directory: store.read(contents.addresses).ok()?,
            doors: Vec::new(),
        };
        for cell in &parts.cells {
            if let Inside::Block(record) = cell.inside {
                parts.blocks.push(store.read(record).ok()?);
            }
            parts
                .crossings
                .push([store.read(cell.quickest).ok()?, store.read(cell.shortest).ok()?]);
        }
        for (key, record) in store.read::<Vec<(TileKey, Record)>>(contents.tiles).ok()? {
            parts.tiles.push((key, store.read(record).ok()?));
        }
        for entry in &parts.directory.entries {
            if let EntryKind::Street(record) = entry.kind {
                parts.doors.push(store.read(record).ok()?);
            }
        }
        Some(parts)
    }

    /// With checksums that are right, whatever the parts hold.
    pub fn into_bytes(mut self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let mut writer = Writer::new(&mut bytes)?;
        let mut blocks = self.blocks.iter();
        for (cell, [quickest, shortest]) in self.cells.iter_mut().zip(&self.crossings) {
            if let Inside::Block(record) = &mut cell.inside
                && let Some(block) = blocks.next()
            {
                *record = writer.put(block)?;
            }
            cell.quickest = writer.put(quickest)?;
            cell.shortest = writer.put(shortest)?;
        }
        let mut tiles = Vec::new();
        for (key, tile) in &self.tiles {
            tiles.push((key, writer.put(tile)?));
        }
        let mut doors = self.doors.iter();
        for entry in &mut self.directory.entries {
            if let EntryKind::Street(record) = &mut entry.kind
                && let Some(doors) = doors.next()
            {
                *record = writer.put(doors)?;
            }
        }
        let contents = Contents {
            about: self.about,
            cells: writer.put(&self.cells)?,
            tiles: writer.put(&tiles)?,
            sites: writer.put(&self.sites)?,
            addresses: writer.put(&self.directory)?,
        };
        writer.finish(&contents)?;
        Ok(bytes)
    }
}
