//! A directory with its names under their keys.

use rayon::prelude::*;

use super::words::{self, Keys, postcode_key};
use super::{Belonging, Directory, Entry, EntryKind};
use crate::streets::Damaged;

pub struct Book {
    directory: Directory,
    /// By rising text.
    keys: Vec<Key>,
    /// The keys of streets and towns, by their length.
    by_length: Vec<Vec<Sketch>>,
    uses: Vec<Uses>,
}

pub struct Key {
    pub text: Box<str>,
    pub name: u32,
    pub is_nickname: bool,
}

/// Enough of a key to rule out at a glance that it is like another.
struct Sketch {
    letters: u64,
    key: u32,
}

/// What has a name.
#[derive(Clone, Copy, Default)]
pub struct Uses {
    pub street: bool,
    pub town: bool,
    pub postcode: bool,
    pub spot: bool,
}

const LONGEST_KEY: usize = 60;

impl Book {
    pub fn new(directory: Directory) -> Result<Self, Damaged> {
        let uses = uses(&directory).ok_or(Damaged)?;
        let named = directory.names.par_iter().zip(&uses).enumerate();
        let mut keys: Vec<Key> = named
            .flat_map_iter(|(number, (name, &uses))| keys_of(number as u32, name, uses))
            .collect();
        keys.par_sort_unstable_by(|a, b| a.text.cmp(&b.text).then(a.name.cmp(&b.name)));
        let mut by_length: Vec<Vec<Sketch>> = (0..=LONGEST_KEY).map(|_| Vec::new()).collect();
        for (index, key) in (0..).zip(&keys) {
            let own = uses[key.name as usize];
            if let Some(sketches) = by_length.get_mut(key.text.len())
                && (own.street || own.town)
            {
                sketches.push(Sketch { letters: letters(&key.text), key: index });
            }
        }
        Ok(Self { directory, keys, by_length, uses })
    }

    pub fn name(&self, number: u32) -> &str {
        self.directory.names.get(number as usize).map_or("", String::as_str)
    }

    pub(super) fn uses(&self, name: u32) -> Uses {
        self.uses[name as usize]
    }

    pub(super) fn entries(&self, name: u32) -> &[Entry] {
        let all = &self.directory.entries;
        let rest = &all[all.partition_point(|entry| entry.name < name)..];
        &rest[..rest.partition_point(|entry| entry.name == name)]
    }

    pub(super) fn towns(&self, entry: &Entry) -> &[(u32, Belonging)] {
        &self.directory.towns[entry.towns as usize]
    }

    pub(super) fn postcodes(&self, entry: &Entry) -> &[u32] {
        &self.directory.postcodes[entry.postcodes as usize]
    }

    pub(super) fn keys(&self) -> &[Key] {
        &self.keys
    }

    pub(super) fn exactly(&self, text: &str) -> impl Iterator<Item = &Key> {
        let first = self.keys.partition_point(|key| *key.text < *text);
        self.keys[first..].iter().take_while(move |key| *key.text == *text)
    }

    pub(super) fn starting_with(&self, start: &str) -> impl Iterator<Item = &Key> {
        let first = self.keys.partition_point(|key| *key.text < *start);
        self.keys[first..].iter().take_while(move |key| key.text.starts_with(start))
    }

    /// The streets and towns within so many slips, each with its number of them.
    pub(super) fn like(&self, text: &str, slips: usize) -> Vec<(&Key, usize)> {
        let own = letters(text);
        let lengths = self
            .by_length
            .iter()
            .take(text.len() + slips + 1)
            .skip(text.len().saturating_sub(slips));
        let mut found = Vec::new();
        for sketch in lengths.flatten() {
            // A slip takes away one letter at most, and brings one at most.
            if (own ^ sketch.letters).count_ones() as usize <= 2 * slips {
                let key = &self.keys[sketch.key as usize];
                let distance = strsim::osa_distance(text, &key.text);
                if distance <= slips {
                    found.push((key, distance));
                }
            }
        }
        found
    }
}

/// A bit for each letter that is there, and another for each that is there twice.
fn letters(text: &str) -> u64 {
    let mut bits = 0u64;
    for letter in text.bytes() {
        let bit = 1 << (letter % 32);
        bits |= if bits & bit == 0 { bit } else { bit << 32 };
    }
    bits
}

/// `None` if a number leads nowhere.
fn uses(directory: &Directory) -> Option<Vec<Uses>> {
    let mut uses = vec![Uses::default(); directory.names.len()];
    for entry in &directory.entries {
        directory.towns.get(entry.towns as usize)?;
        directory.postcodes.get(entry.postcodes as usize)?;
        let own = uses.get_mut(entry.name as usize)?;
        own.street |= entry.kind.is_street();
        own.town |= entry.kind.is_settlement();
        own.spot |= entry.kind.is_spot();
        own.postcode |= entry.kind == EntryKind::Postcode;
    }
    for &(town, _) in directory.towns.iter().flatten() {
        uses.get_mut(town as usize)?.town = true;
    }
    Some(uses)
}

fn keys_of(name: u32, text: &str, uses: Uses) -> Vec<Key> {
    let words = words::words(text);
    let Keys { short, spelt } = Keys::of(&words);
    let mut texts = vec![(short, false), (spelt, false)];
    if uses.postcode {
        texts.push((postcode_key(text), false));
    }
    if uses.street {
        texts.extend(words::nickname_of_street(&words).map(|text| (text, true)));
    }
    if uses.town {
        texts.extend(words::nickname_of_town(&words).map(|text| (text, true)));
    }
    texts.sort();
    texts.dedup_by(|a, b| a.0 == b.0);
    texts.retain(|(text, _)| !text.is_empty());
    texts
        .into_iter()
        .map(|(text, is_nickname)| Key { text: text.into(), name, is_nickname })
        .collect()
}
