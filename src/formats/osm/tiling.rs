//! Cuts an extract's lines, waters and labels into the tiles that a map is drawn from.

use std::io;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::harvest::{Harvest, Way};
use super::nodes::{Index, MISSING};
use super::texts::{Text, Texts};
use crate::signal::Meter;
use crate::streets::{
    Area, Bounds, Class, Detail, Line, Mark, MarkKind, Record, Spot, Stroke, Tile, TileKey, Writer,
};

/// Only damaged data has a water that spans more.
const MAX_TILES_OF_A_WATER: i64 = 20_000;

type Ring = Vec<Spot>;

/// By its number in the harvest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Item {
    Line(u32),
    Pond(u32),
    Lake(u32),
    Label(u32),
}

/// A part of a way that is drawn in one tile.
struct Run {
    tile: TileKey,
    line: Vec<Spot>,
}

struct Tiler<'a> {
    harvest: &'a Harvest,
    nodes: &'a [Index],
    lakes: &'a [Vec<Ring>],
    detail: Detail,
}

/// Gives the record that lists the tiles. `nodes` are those of the harvest's refs.
pub fn write_tiles(
    harvest: &Harvest,
    nodes: &[Index],
    writer: &mut Writer,
    meter: &Meter,
) -> io::Result<Record> {
    let lakes: Vec<_> = harvest.lakes.par_iter().map(|ways| rings(harvest, ways)).collect();
    let mut listed: Vec<(TileKey, Record)> = Vec::new();
    for detail in Detail::ALL {
        let tiler = Tiler { harvest, nodes, lakes: &lakes, detail };
        let items = tiler.items();
        let groups: Vec<_> = items.chunk_by(|a, b| a.0 == b.0).collect();
        let weight = if detail == Detail::Street { 1.0 } else { 0.0 };
        let records = writer.put_each(
            &groups,
            |group| tiler.tile(group),
            |done| Ok(meter.reach(done * weight)?),
        )?;
        listed.extend(groups.iter().map(|group| group[0].0).zip(records));
    }
    writer.put(&listed)
}

fn least_detail(class: Class) -> Detail {
    match class {
        Class::Motorway | Class::Primary | Class::Coast => Detail::Country,
        Class::Secondary | Class::River => Detail::Region,
        Class::Tertiary | Class::Rail | Class::Ferry => Detail::District,
        Class::Street | Class::Service | Class::Path => Detail::Street,
    }
}

fn least_detail_of_mark(kind: MarkKind) -> Detail {
    match kind {
        MarkKind::City => Detail::Country,
        MarkKind::Town => Detail::Region,
        MarkKind::Village | MarkKind::Quarter => Detail::District,
        _ => Detail::Street,
    }
}

impl Tiler<'_> {
    /// In order.
    fn items(&self) -> Vec<(TileKey, Item)> {
        let of_way = |(number, way): (usize, &Way)| {
            let mut items: Vec<_> =
                self.runs(way).iter().map(|run| (run.tile, Item::Line(number as u32))).collect();
            if way.is_water {
                items.extend(
                    self.tiles_over(&self.pond(way)).map(|key| (key, Item::Pond(number as u32))),
                );
            }
            items
        };
        let mut items: Vec<_> =
            self.harvest.ways.par_iter().enumerate().flat_map_iter(of_way).collect();
        for (number, lake) in (0..).zip(self.lakes) {
            items.extend(self.tiles_over(lake).map(|key| (key, Item::Lake(number))));
        }
        for (number, label) in (0..).zip(&self.harvest.labels) {
            if least_detail_of_mark(label.kind) <= self.detail {
                items.push((self.detail.tile_at(label.at), Item::Label(number)));
            }
        }
        items.par_sort_unstable();
        items.dedup();
        items
    }

    fn tile(&self, items: &[(TileKey, Item)]) -> Tile {
        let key = items[0].0;
        let harvest = self.harvest;
        let mut tile = Tile::default();
        let mut texts = Texts::default();
        let mut number = |text: Text| texts.number(harvest.texts.get(text)).0;
        for &(_, item) in items {
            match item {
                Item::Line(way) => {
                    let way = &harvest.ways[way as usize];
                    let name = if self.detail == Detail::Street { number(way.name) } else { 0 };
                    let Some(class) = way.class else { continue };
                    for run in self.runs(way) {
                        if run.tile == key {
                            tile.strokes.push(Stroke { class, name, line: Line(run.line) });
                        }
                    }
                }
                Item::Pond(way) => {
                    tile.waters.extend(self.water_in(key, &self.pond(&harvest.ways[way as usize])))
                }
                Item::Lake(lake) => {
                    tile.waters.extend(self.water_in(key, &self.lakes[lake as usize]))
                }
                Item::Label(label) => {
                    let label = &harvest.labels[label as usize];
                    let house = (MarkKind::House, label.number);
                    for (kind, text) in [(label.kind, label.name), house] {
                        if text.is_empty() {
                            continue;
                        }
                        tile.marks.push(Mark {
                            kind,
                            at: label.at,
                            text: number(text),
                            street: number(label.street),
                        });
                    }
                }
            }
        }
        tile.texts = texts.iter().map(String::from).collect();
        tile
    }

    /// About a pixel at the closest zoom that the detail is for.
    fn grain(&self) -> u32 {
        if self.detail == Detail::Street { 0 } else { self.detail.side() as u32 / 800 }
    }

    fn thinned(&self, line: impl ExactSizeIterator<Item = Spot>) -> Vec<Spot> {
        let last = line.len().saturating_sub(1);
        let mut kept: Vec<Spot> = Vec::new();
        for (index, spot) in line.enumerate() {
            if index == last || kept.last().is_none_or(|&before| apart(before, spot) > self.grain())
            {
                kept.push(spot);
            }
        }
        kept
    }

    /// The way in short steps, each in the tile that its middle is in.
    fn runs(&self, way: &Way) -> Vec<Run> {
        const HALF_THE_GLOBE: u32 = 1_800_000_000;
        let mut runs: Vec<Run> = Vec::new();
        if way.class.is_none_or(|class| least_detail(class) > self.detail) {
            return runs;
        }
        for stretch in self.nodes[way.span()].split(|&node| node == MISSING) {
            let line =
                self.thinned(stretch.iter().map(|&node| self.harvest.nodes.spots[node as usize]));
            for ends in line.windows(2).filter(|ends| apart(ends[0], ends[1]) < HALF_THE_GLOBE) {
                let steps = apart(ends[0], ends[1]).div_ceil(2 * self.detail.overhang() as u32);
                for step in 0..steps {
                    let [from, to] = [step, step + 1]
                        .map(|step| ends[0].toward(ends[1], f64::from(step) / f64::from(steps)));
                    let key = self.detail.tile_at(from.toward(to, 0.5));
                    match runs.last_mut() {
                        Some(run) if run.tile == key && run.line.last() == Some(&from) => {
                            run.line.push(to)
                        }
                        _ => runs.push(Run { tile: key, line: vec![from, to] }),
                    }
                }
            }
        }
        runs
    }

    fn pond(&self, way: &Way) -> [Ring; 1] {
        let nodes = self.nodes[way.span()].iter().filter(|&&node| node != MISSING);
        [nodes.map(|&node| self.harvest.nodes.spots[node as usize]).collect()]
    }

    /// None for a water that is too small to be seen.
    fn tiles_over(&self, rings: &[Ring]) -> impl Iterator<Item = TileKey> + use<> {
        let bounds = Bounds::of(rings.iter().flatten().copied());
        let (low, high) = (self.detail.tile_at(bounds.low), self.detail.tile_at(bounds.high));
        let count = i64::from(high.column - low.column + 1) * i64::from(high.row - low.row + 1);
        let is_shown =
            apart(bounds.low, bounds.high) > 4 * self.grain() && count <= MAX_TILES_OF_A_WATER;
        let columns = low.column..if is_shown { high.column + 1 } else { low.column };
        columns.flat_map(move |column| {
            (low.row..=high.row).map(move |row| TileKey { column, row, ..low })
        })
    }

    /// It overlaps its neighbours, so that no seam shows.
    fn water_in(&self, key: TileKey, rings: &[Ring]) -> Option<Area> {
        let bounds = key.bounds().widened(self.detail.overhang());
        let mut area = Area { rings: Vec::new() };
        for ring in rings {
            let mut ring = self.thinned(ring.iter().copied());
            ring = clipped(&ring, |spot| f64::from(spot.x) - f64::from(bounds.low.x));
            ring = clipped(&ring, |spot| f64::from(bounds.high.x) - f64::from(spot.x));
            ring = clipped(&ring, |spot| f64::from(spot.y) - f64::from(bounds.low.y));
            ring = clipped(&ring, |spot| f64::from(bounds.high.y) - f64::from(spot.y));
            if ring.len() > 2 {
                area.rings.push(Line(ring));
            }
        }
        (!area.rings.is_empty()).then_some(area)
    }
}

fn apart(a: Spot, b: Spot) -> u32 {
    a.x.abs_diff(b.x).max(a.y.abs_diff(b.y))
}

/// The part where `depth` is not below 0, after Sutherland and Hodgman.
fn clipped(ring: &[Spot], depth: impl Fn(Spot) -> f64) -> Ring {
    let mut kept = Vec::new();
    for (&from, &to) in ring.iter().zip(ring.iter().cycle().skip(1)) {
        let (before, after) = (depth(from), depth(to));
        if before >= 0.0 {
            kept.push(from);
        }
        if (before >= 0.0) != (after >= 0.0) {
            kept.push(from.toward(to, before / (before - after)));
        }
    }
    kept
}

/// Joins the ways end to end. What the extract's edge has cut open is left out.
fn rings(harvest: &Harvest, ways: &[i64]) -> Vec<Ring> {
    let mut outlines: Vec<Option<&Vec<i64>>> =
        ways.iter().map(|way| harvest.outlines.get(way)).collect();
    let mut ending_at = FxHashMap::<i64, Vec<usize>>::default();
    for (index, outline) in outlines.iter().enumerate() {
        for end in outline.iter().flat_map(|nodes| [nodes[0], nodes[nodes.len() - 1]]) {
            ending_at.entry(end).or_default().push(index);
        }
    }
    let mut rings = Vec::new();
    for index in 0..outlines.len() {
        let Some(mut ring) = outlines[index].take().cloned() else { continue };
        while ring.first() != ring.last() {
            let end = ring[ring.len() - 1];
            match ending_at[&end].iter().find_map(|&other| outlines[other].take()) {
                Some(next) if next[0] == end => ring.extend(next),
                Some(next) => ring.extend(next.iter().rev()),
                None => break,
            }
        }
        if ring.first() == ring.last() {
            rings.push(ring.iter().filter_map(|&node| harvest.nodes.spot(node)).collect());
        }
    }
    rings
}
