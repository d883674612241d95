//! Gathers an extract's houses into streets and postcodes, for finding addresses.

use std::cmp::Reverse;
use std::hash::Hash;
use std::io;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::harvest::Harvest;
use super::nodes::{Index, MISSING};
use super::settlements::{Nearby, Settlements};
use super::texts::Text;
use crate::signal::Meter;
use crate::streets::{
    Belonging, Class, Directory, Doors, Entry, EntryKind, House, Line, MarkKind, Record, Ruler,
    Spot, Writer, key_of, postcode_key,
};

/// Pieces in neighbouring squares of this side, in steps of a [`Spot`], are of one street.
const STREET_SQUARE: i32 = 40_000;
const POSTCODE_SQUARE: i32 = 400_000;

/// By its number in the harvest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Piece {
    Way(u32),
    Label(u32),
}

/// What is to become one entry.
struct Group {
    name: Text,
    pieces: Vec<Piece>,
}

struct Draft {
    name: Text,
    kind: EntryKind,
    at: Spot,
    metres: u32,
    towns: Vec<(Text, Belonging)>,
    postcodes: Vec<Text>,
}

struct Gatherer<'a> {
    harvest: &'a Harvest,
    nodes: &'a [Index],
    settlements: Settlements<'a>,
    /// For each text, the first that is the same postcode.
    postcodes: Vec<Text>,
}

/// `nodes` are those of the harvest's refs. The directory numbers its names as the harvest does.
pub fn write_directory(
    harvest: &Harvest,
    nodes: &[Index],
    writer: &mut Writer,
    meter: &Meter,
) -> io::Result<Record> {
    let labels = &harvest.labels;
    let postcodes = alike(harvest, labels.iter().map(|label| label.postcode), postcode_key);
    let gatherer = Gatherer { harvest, nodes, settlements: Settlements::new(labels), postcodes };
    let streets = gatherer.streets();
    let records = writer.put_each(
        &streets,
        |street| gatherer.doors(street),
        |done| Ok(meter.reach(0.3 + 0.4 * done)?),
    )?;
    let mut drafts: Vec<Draft> = streets
        .par_iter()
        .zip(records)
        .map(|(street, record)| gatherer.draft(street, EntryKind::Street(record)))
        .collect();
    drop(streets);
    meter.reach(0.8)?;
    let coded = (0..).zip(labels).map(|(number, label)| {
        (gatherer.postcodes[label.postcode.0 as usize], Piece::Label(number))
    });
    let areas = gatherer.groups(coded, POSTCODE_SQUARE);
    drafts.par_extend(areas.par_iter().map(|area| gatherer.draft(area, EntryKind::Postcode)));
    drop(areas);
    let numbers = (0..labels.len() as u32).into_par_iter();
    drafts.par_extend(numbers.flat_map_iter(|number| gatherer.marks(number)));
    meter.reach(1.0)?;
    writer.put(&directory(harvest, drafts))
}

/// For each of the harvest's texts, the first of `used` with the same key; the empty text for
/// others.
fn alike(
    harvest: &Harvest,
    used: impl Iterator<Item = Text>,
    key: fn(&str) -> String,
) -> Vec<Text> {
    let mut firsts = vec![Text::default(); harvest.texts.iter().count()];
    let mut by_key = FxHashMap::default();
    for text in used {
        if !text.is_empty() && firsts[text.0 as usize].is_empty() {
            firsts[text.0 as usize] = *by_key.entry(key(harvest.texts.get(text))).or_insert(text);
        }
    }
    firsts
}

fn directory(harvest: &Harvest, mut drafts: Vec<Draft>) -> Directory {
    fn number<T: Hash + Eq + Clone>(
        list: T,
        all: &mut Vec<T>,
        numbers: &mut FxHashMap<T, u32>,
    ) -> u32 {
        *numbers.entry(list).or_insert_with_key(|list| {
            all.push(list.clone());
            all.len() as u32 - 1
        })
    }
    drafts.par_sort_by_key(|draft| draft.name);
    let mut directory = Directory {
        names: harvest.texts.iter().map(String::from).collect(),
        ..Directory::default()
    };
    let mut town_lists = FxHashMap::default();
    let mut postcode_lists = FxHashMap::default();
    for Draft { name, kind, at, metres, towns, postcodes } in drafts {
        let towns = towns.into_iter().map(|(town, belonging)| (town.0, belonging)).collect();
        let towns = number(towns, &mut directory.towns, &mut town_lists);
        let postcodes = postcodes.into_iter().map(|code| code.0).collect();
        let postcodes = number(postcodes, &mut directory.postcodes, &mut postcode_lists);
        directory.entries.push(Entry { name: name.0, kind, at, metres, towns, postcodes });
    }
    directory
}

impl Gatherer<'_> {
    fn streets(&self) -> Vec<Group> {
        let Harvest { ways, labels, .. } = self.harvest;
        let of_ways = (0..)
            .zip(ways)
            .filter(|(_, way)| way.class >= Some(Class::Path))
            .map(|(number, way)| (way.name, Piece::Way(number)));
        let pieces = of_ways
            .chain((0..).zip(labels).map(|(number, label)| (label.street, Piece::Label(number))));
        let names = alike(self.harvest, pieces.clone().map(|(name, _)| name), key_of);
        self.groups(pieces.map(|(name, piece)| (names[name.0 as usize], piece)), STREET_SQUARE)
    }

    /// One for each of the label's names.
    fn marks(&self, number: u32) -> impl Iterator<Item = Draft> {
        let label = &self.harvest.labels[number as usize];
        let names = [label.name, label.other_name].into_iter().filter(|name| !name.is_empty());
        names.map(move |name| {
            let group = Group { name, pieces: vec![Piece::Label(number)] };
            self.draft(&group, EntryKind::Mark(label.kind))
        })
    }

    /// The pieces of each name, apart where they do not hang together.
    fn groups(&self, pieces: impl Iterator<Item = (Text, Piece)>, side: i32) -> Vec<Group> {
        let mut pieces: Vec<(Text, Piece)> = pieces.filter(|(name, _)| !name.is_empty()).collect();
        pieces.par_sort_unstable();
        pieces
            .par_chunk_by(|a, b| a.0 == b.0)
            .flat_map_iter(|namesakes| self.clusters(namesakes, side))
            .collect()
    }

    fn clusters(&self, namesakes: &[(Text, Piece)], side: i32) -> Vec<Group> {
        fn root(parents: &mut [usize], mut piece: usize) -> usize {
            while parents[piece] != piece {
                parents[piece] = parents[parents[piece]];
                piece = parents[piece];
            }
            piece
        }
        let mut parents: Vec<usize> = (0..namesakes.len()).collect();
        let mut join = |one: usize, other: usize| {
            let roots = [root(&mut parents, one), root(&mut parents, other)];
            parents[roots[0].max(roots[1])] = roots[0].min(roots[1]);
        };
        let mut squares = FxHashMap::<[i32; 2], usize>::default();
        let mut is_placed = vec![false; namesakes.len()];
        for (index, &(_, piece)) in namesakes.iter().enumerate() {
            for at in self.spots(piece) {
                is_placed[index] = true;
                let square = [at.x.div_euclid(side), at.y.div_euclid(side)];
                let first_there = *squares.entry(square).or_insert(index);
                join(index, first_there);
            }
        }
        for (&[column, row], &piece) in &squares {
            for [east, north] in [[1, -1], [1, 0], [1, 1], [0, 1]] {
                if let Some(&other) = squares.get(&[column + east, row + north]) {
                    join(piece, other);
                }
            }
        }
        let mut members: Vec<(usize, Piece)> = Vec::new();
        for index in (0..namesakes.len()).filter(|&index| is_placed[index]) {
            members.push((root(&mut parents, index), namesakes[index].1));
        }
        members.sort_unstable();
        let group = |members: &[(usize, Piece)]| Group {
            name: namesakes[0].0,
            pieces: members.iter().map(|(_, piece)| *piece).collect(),
        };
        members.chunk_by(|a, b| a.0 == b.0).map(group).collect()
    }

    fn spots(&self, piece: Piece) -> impl Iterator<Item = Spot> {
        let (nodes, own) = match piece {
            Piece::Way(way) => (&self.nodes[self.harvest.ways[way as usize].span()], None),
            Piece::Label(label) => (&[][..], Some(self.harvest.labels[label as usize].at)),
        };
        nodes
            .iter()
            .filter(|&&node| node != MISSING)
            .map(|&node| self.harvest.nodes.spots[node as usize])
            .chain(own)
    }

    fn doors(&self, street: &Group) -> Doors {
        let mut doors = Doors::default();
        for &piece in &street.pieces {
            let Piece::Label(label) = piece else {
                doors.lines.push(Line(self.spots(piece).collect()));
                continue;
            };
            let label = &self.harvest.labels[label as usize];
            if !label.number.is_empty() {
                let postcode = self.postcodes[label.postcode.0 as usize].0;
                doors.houses.push(House {
                    number: self.harvest.texts.get(label.number).into(),
                    at: label.at,
                    postcode,
                    town: label.town.0,
                });
            }
        }
        doors
    }

    fn draft(&self, group: &Group, kind: EntryKind) -> Draft {
        let spots: Vec<Spot> = group.pieces.iter().flat_map(|&piece| self.spots(piece)).collect();
        let at = self.middle(group, &spots);
        let ruler = Ruler::new(at);
        let mut stated = Vec::new();
        let mut postcodes = Vec::new();
        for &piece in &group.pieces {
            if let Piece::Label(label) = piece {
                let label = &self.harvest.labels[label as usize];
                stated.push(label.town);
                postcodes.push(self.postcodes[label.postcode.0 as usize]);
            }
        }
        for texts in [&mut stated, &mut postcodes] {
            texts.retain(|text| !text.is_empty());
            texts.sort_unstable();
            texts.dedup();
        }
        let metres = (spots.iter().map(|&spot| ruler.km(spot)).fold(0.0, f64::max) * 1000.0) as u32;
        Draft { name: group.name, kind, at, metres, towns: self.towns(&spots, stated), postcodes }
    }

    /// On the street, for a street. A house with a mistyped postcode must not pull that aside.
    fn middle(&self, group: &Group, spots: &[Spot]) -> Spot {
        let median = |axis: fn(&Spot) -> i32| {
            let mut values: Vec<i32> = spots.iter().map(axis).collect();
            values.sort_unstable();
            values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
        };
        let middle = Spot { x: median(|at| at.x), y: median(|at| at.y) };
        let ruler = Ruler::new(middle);
        let ways = group.pieces.iter().filter(|piece| matches!(piece, Piece::Way(_)));
        let feet = ways.filter_map(|&way| ruler.foot(&self.spots(way).collect::<Vec<_>>()));
        feet.min_by(|a, b| a.km.total_cmp(&b.km)).map_or(middle, |foot| foot.at)
    }

    /// Where houses state their town, another that only borders on them does not count.
    fn towns(&self, spots: &[Spot], stated: Vec<Text>) -> Vec<(Text, Belonging)> {
        let mut samples = spots.to_vec();
        let square = |at: &Spot| [at.x.div_euclid(STREET_SQUARE), at.y.div_euclid(STREET_SQUARE)];
        samples.sort_by_key(square);
        samples.dedup_by_key(|at| square(at));
        let around: Vec<_> =
            samples.into_iter().flat_map(|at| self.settlements.around(at)).collect();
        let states_a_town =
            around.iter().any(|near| near.kind <= MarkKind::Town && stated.contains(&near.name));
        let mut towns: Vec<(Text, Belonging)> =
            stated.into_iter().map(|town| (town, Belonging::Stated)).collect();
        for Nearby { name, belonging, kind } in around {
            if kind > MarkKind::Town || !states_a_town || belonging > Belonging::Bordering {
                towns.push((name, belonging));
            }
        }
        towns.sort_by_key(|&(name, belonging)| (name, Reverse(belonging)));
        towns.dedup_by_key(|(name, _)| *name);
        towns.sort_by_key(|&(_, belonging)| Reverse(belonging));
        towns
    }
}
