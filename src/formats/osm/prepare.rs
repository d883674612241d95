//! Makes a street map of extracts.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::blocks::Blocks;
use super::layout::Layout;
use super::nodes::Index;
use super::texts::Texts;
use super::{Extract, Harvest, PlaceKind, Profile, Wishes, directory, tiling};
use crate::formats::import::{self, Content};
use crate::formats::{Error, Result, Setting, files};
use crate::model::Measure;
use crate::routing::{Pace, index_cells};
use crate::signal::Signal;
use crate::streets::{
    About, Bounds, Cell, Contents, Inside, Record, Sites, Spot, StreetMap, Writer,
};

/// Beyond this, numbers of nodes could pass 32 bits.
const MAX_BYTES: u64 = 16 << 30;

#[derive(Debug, Clone)]
pub struct Recipe {
    pub name: String,
    pub region: Option<String>,
    pub profile: Profile,
    /// More makes the map smaller, and planning on it slower.
    pub junctions_a_leaf: u32,
}

impl Recipe {
    pub fn new(name: String, profile: Profile) -> Self {
        Self { name, region: None, profile, junctions_a_leaf: 96 }
    }

    fn about(&self) -> About {
        About {
            name: self.name.clone(),
            region: self.region.clone(),
            profile: self.profile.key().into(),
            kmh: self.profile.kmh(),
            has_untimed_roads: false,
            bounds: Bounds::EMPTY,
            junctions: 0,
            roads: 0,
            one_way_roads: 0,
        }
    }
}

/// Gives what the user should know. Whatever was at `target` stays until the map is whole.
pub fn prepare(
    paths: &[PathBuf],
    recipe: &Recipe,
    target: &Path,
    signal: &Signal,
) -> Result<Vec<String>> {
    let sources = import::read(paths, &import::Options::default(), signal)?;
    let mut extracts = Vec::new();
    for source in &sources {
        let Content::Extract(extract) = &source.content else {
            return Err(Error::new(
                "it is not an OpenStreetMap extract; give a .osm.pbf or a .osm",
            )
            .in_file(&source.name));
        };
        extracts.push((source.name.as_str(), extract));
    }
    save_map(&extracts, recipe, target, signal)
}

/// As [`prepare`], of extracts that have been read. Each comes with its name.
pub fn save_map(
    extracts: &[(&str, &Extract)],
    recipe: &Recipe,
    target: &Path,
    signal: &Signal,
) -> Result<Vec<String>> {
    let mut warnings = Vec::new();
    let written = files::write_with(target, |file| {
        warnings =
            write_map(extracts, recipe, &mut BufWriter::with_capacity(1 << 20, file), signal)?;
        Ok(())
    });
    if written.is_err() {
        signal.go_on()?;
    }
    written.map(|()| warnings)
}

/// Each extract comes with its name.
fn write_map(
    extracts: &[(&str, &Extract)],
    recipe: &Recipe,
    out: &mut (dyn Write + Send),
    signal: &Signal,
) -> io::Result<Vec<String>> {
    let mut harvest = harvest(extracts, recipe.profile, signal).map_err(io::Error::other)?;
    let mut writer = Writer::new(out)?;
    let nodes = harvest.nodes.indexes(&harvest.refs);
    let mut contents = write_scenery(&harvest, &nodes, recipe, &mut writer, signal)?;
    harvest.labels = Vec::new();
    let meter = signal.meter("Joining the streets", 0.6..0.68);
    let layout = Layout::new(&harvest, &nodes, recipe.profile, &meter)?;
    let texts = std::mem::take(&mut harvest.texts);
    drop((harvest, nodes));
    contents.cells = write_cells(&layout, &texts, recipe, &mut writer, signal)?;
    contents.about = About {
        has_untimed_roads: layout.stretches.iter().any(|stretch| stretch.minutes.is_none()),
        bounds: bulk_of(&layout),
        junctions: layout.corners.len() as u32,
        roads: layout.stretches.len() as u32,
        one_way_roads: layout.stretches.iter().filter(|stretch| stretch.one_way).count() as u32,
        ..contents.about
    };
    writer.finish(&contents)?;
    Ok(layout.warnings)
}

/// A map without roads, to draw a project's copied roads on.
pub fn atlas(harvest: &Harvest, profile: Profile, signal: &Signal) -> Result<StreetMap> {
    let mut bytes = Vec::new();
    let mut write = || {
        let mut writer = Writer::new(&mut bytes)?;
        let nodes = harvest.nodes.indexes(&harvest.refs);
        let recipe = Recipe::new(String::new(), profile);
        let mut contents = write_scenery(harvest, &nodes, &recipe, &mut writer, signal)?;
        contents.cells = writer.put(&Vec::<Cell>::new())?;
        writer.finish(&contents)
    };
    write().map_err(Error::new)?;
    StreetMap::from_bytes(bytes).map_err(Error::new)
}

fn harvest(extracts: &[(&str, &Extract)], profile: Profile, signal: &Signal) -> Result<Harvest> {
    let total: u64 = extracts.iter().map(|(_, extract)| extract.size()).sum();
    if total > MAX_BYTES {
        return Err(files::too_large(MAX_BYTES));
    }
    let wishes = Wishes { profile, places: &[PlaceKind::Towns, PlaceKind::Sights], scenery: true };
    let meter = signal.meter("Reading the extract", 0.0..0.5);
    let mut whole: Option<Harvest> = None;
    let mut done = 0.0;
    for &(name, extract) in extracts {
        let share = done..done + extract.size() as f64 / total as f64;
        done = share.end;
        let part = import::contained(|| Harvest::new(extract, wishes, &meter.part(share)))
            .map_err(|error| error.in_file(name))?;
        match &mut whole {
            None => whole = Some(part),
            Some(whole) if whole.is_numbered_like(&part) => whole.merge(part),
            Some(_) => {
                let clash = "its nodes have the ids of others in the files before it; \
                             renumber it, or make a map of each";
                return Err(Error::new(clash).in_file(name));
            }
        }
    }
    whole
        .filter(Harvest::has_roads)
        .ok_or_else(|| no_roads(extracts.first().map_or("", |(name, _)| name)))
}

/// A binary extract that ends between two blocks looks whole, but has lost its ways, which come
/// last.
pub fn no_roads(file: &str) -> Error {
    let doubt = "it has no roads for this way of travelling; download it again, or choose another";
    Error::new(doubt).settled_by(Setting::Profile).in_file(file)
}

fn write_scenery(
    harvest: &Harvest,
    nodes: &[Index],
    recipe: &Recipe,
    writer: &mut Writer,
    signal: &Signal,
) -> io::Result<Contents> {
    let meter = signal.meter("Drawing the map", 0.5..0.55);
    let tiles = tiling::write_tiles(harvest, nodes, writer, &meter)?;
    let meter = signal.meter("Gathering the addresses", 0.55..0.6);
    let addresses = directory::write_directory(harvest, nodes, writer, &meter)?;
    let sites = writer.put(&Sites {
        towns: harvest.sites(PlaceKind::Towns),
        sights: harvest.sites(PlaceKind::Sights),
    })?;
    Ok(Contents { about: recipe.about(), cells: Record::default(), tiles, addresses, sites })
}

fn write_cells(
    layout: &Layout,
    texts: &Texts,
    recipe: &Recipe,
    writer: &mut Writer,
    signal: &Signal,
) -> io::Result<Record> {
    let meter = signal.meter("Dividing the streets", 0.68..0.85);
    let blocks = Blocks::new(layout, texts, recipe.junctions_a_leaf, &meter)?;
    let mut cells = blocks.cells.clone();
    let paces = [Measure::Time, Measure::Distance]
        .map(|measure| Pace { measure, kmh: recipe.profile.kmh() });
    let meter = signal.meter("Finding the best ways", 0.85..0.97);
    let index = index_cells(&cells, &|leaf| Ok(Arc::new(blocks.block(leaf))), &paces, &meter)
        .map_err(io::Error::other)?;
    let go_on = |_| Ok(signal.meter("Writing the street map", 0.97..1.0).reach(0.0)?);
    let quickest = writer.put_each(&index, |crossings| crossings[0].stored(), go_on)?;
    let shortest = writer.put_each(&index, |crossings| crossings[1].stored(), go_on)?;
    for (index, cell) in cells.iter_mut().enumerate() {
        cell.quickest = quickest[index];
        cell.shortest = shortest[index];
    }
    let leaves: Vec<usize> =
        (0..cells.len()).filter(|&cell| matches!(cells[cell].inside, Inside::Block(_))).collect();
    let records = writer.put_each(&leaves, |&leaf| blocks.block(leaf), go_on)?;
    for (&leaf, record) in leaves.iter().zip(records) {
        cells[leaf].inside = Inside::Block(record);
    }
    writer.put(&cells)
}

/// Without the outermost junction in a thousand on each side.
fn bulk_of(layout: &Layout) -> Bounds {
    let range = |axis: fn(Spot) -> i32| {
        let mut values: Vec<i32> = layout.corners.iter().map(|corner| axis(corner.at)).collect();
        values.sort_unstable();
        let strays = values.len() / 1000;
        Some([*values.get(strays)?, values[values.len() - 1 - strays]])
    };
    match (range(|spot| spot.x), range(|spot| spot.y)) {
        (Some(x), Some(y)) => {
            Bounds { low: Spot { x: x[0], y: y[0] }, high: Spot { x: x[1], y: y[1] } }
        }
        _ => Bounds::EMPTY,
    }
}
