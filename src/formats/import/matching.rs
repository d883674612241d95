//! Finds the place that each row of a list stands for: by id, and else by name and position.

use std::collections::{HashMap, HashSet};

use super::listing::Entry;
use crate::model::{Field, Network, NodeId, Place, Point, Space, loose_ref, units};

/// A position that was measured or looked up again lands within this of the old one.
const NEAR_KM: f64 = 0.1;

struct Matcher<'a> {
    space: Space,
    known: Vec<Side<'a>>,
    rows: Vec<Side<'a>>,
    /// For each row, its index among the known.
    matches: Vec<Option<usize>>,
    is_taken: Vec<bool>,
    /// Whether the list's ids are those of the project.
    trusts_ids: bool,
}

/// A known place or a row, as far as matching goes.
struct Side<'a> {
    place: &'a Place,
    is_row: bool,
    name: String,
    /// `None` where it has none, or none that a list would know.
    at: Option<Point>,
}

/// For each entry, the place that it stands for.
pub fn find(network: &Network, entries: &[Entry]) -> Vec<Option<NodeId>> {
    if network.all_places().next().is_none() {
        return vec![None; entries.len()];
    }
    let mut matcher = Matcher::new(network, entries);
    matcher.by_id();
    matcher.by_key(|side| Some((side.name.clone(), side.at.map(bits))), Tie::InOrder);
    matcher.by_name_nearby();
    matcher.by_name_alone(|row, known| row.at.is_none() || known.at.is_none());
    // What has moved, or has another name, is recognised only in a list that is known by its
    // other rows.
    let lists: HashSet<_> = matcher
        .matches
        .iter()
        .flatten()
        .filter_map(|&known| matcher.known[known].place.list)
        .collect();
    let is_listed =
        |side: &Side| side.is_row || side.place.list.is_some_and(|list| lists.contains(&list));
    if !lists.is_empty() {
        matcher.by_name_alone(|_, known| is_listed(known));
        matcher.by_key(|side| if is_listed(side) { side.at.map(bits) } else { None }, Tie::Refuse);
    }
    matcher.matches.iter().map(|known| known.map(|known| matcher.known[known].place.id)).collect()
}

/// What to do where several have one key.
#[derive(PartialEq)]
enum Tie {
    InOrder,
    Refuse,
}

fn bits(at: Point) -> [u64; 2] {
    [at.x.to_bits(), at.y.to_bits()]
}

impl<'a> Matcher<'a> {
    fn new(network: &'a Network, entries: &'a [Entry]) -> Self {
        let has_positions = network.space != Space::Schematic;
        let mut known = Vec::new();
        for place in network.all_places() {
            let is_placed = has_positions && network.places.contains_key(&place.id);
            let is_as_listed = !place.by_hand.contains(&Field::Position);
            let name = units::folded(place.listed_name.as_ref().unwrap_or(&place.name));
            known.push(Side {
                place,
                is_row: false,
                name,
                at: (is_placed && is_as_listed).then_some(place.at),
            });
        }
        let row = |entry: &'a Entry| Side {
            place: &entry.place,
            is_row: true,
            name: units::folded(&entry.place.name),
            at: (has_positions && entry.unplaced.is_none()).then_some(entry.place.at),
        };
        Self {
            space: network.space,
            is_taken: vec![false; known.len()],
            known,
            rows: entries.iter().map(row).collect(),
            matches: vec![None; entries.len()],
            trusts_ids: false,
        }
    }

    /// Two lists may both count from 1, so ids are held against names and positions.
    fn by_id(&mut self) {
        let by_ref = self.group_known(|side| side.place.reference.as_deref().map(loose_ref));
        let mut doubtful = Vec::new();
        let mut agreeing = 0;
        for row in 0..self.rows.len() {
            let Some(reference) = &self.rows[row].place.reference else { continue };
            let Some(candidates) = by_ref.get(&loose_ref(reference)) else { continue };
            let agrees = |&known: &usize| {
                let (row, known) = (&self.rows[row], &self.known[known]);
                row.name == known.name || self.are_near(row, known)
            };
            match candidates.iter().copied().filter(|&known| !self.is_taken[known]).find(agrees) {
                Some(known) => {
                    self.pair(row, known);
                    agreeing += 1;
                }
                None => doubtful.push((row, candidates[0])),
            }
        }
        self.trusts_ids = agreeing > 0 && agreeing >= doubtful.len();
        for (row, known) in doubtful {
            if self.trusts_ids && !self.is_taken[known] {
                self.pair(row, known);
            }
        }
    }

    fn by_key<K: std::hash::Hash + Eq>(&mut self, key: impl Fn(&Side) -> Option<K>, tie: Tie) {
        let mut groups = self.group_known(&key);
        for row in self.open_rows() {
            let Some(group) = key(&self.rows[row]).and_then(|key| groups.get_mut(&key)) else {
                continue;
            };
            if tie == Tie::Refuse && group.len() > 1 {
                continue;
            }
            if let Some(index) = group.iter().position(|&known| self.may_be(row, known)) {
                self.pair(row, group.remove(index));
            }
        }
    }

    fn by_name_nearby(&mut self) {
        // A band of latitudes is wider than what is near, so only its neighbours have to be seen
        // too.
        let band = |at: Point| (at.y * 500.0).floor() as i64;
        let groups = self.group_known(|side| Some((side.name.clone(), band(side.at?))));
        for row in self.open_rows() {
            let side = &self.rows[row];
            let Some(at) = side.at else { continue };
            if side.name.is_empty() {
                continue;
            }
            let bands =
                (-1..=1).filter_map(|step| groups.get(&(side.name.clone(), band(at) + step)));
            let fits =
                |&known: &usize| self.may_be(row, known) && self.are_near(side, &self.known[known]);
            if let Some(known) = bands.flatten().copied().find(fits) {
                self.pair(row, known);
            }
        }
    }

    /// Only for a name that is left once on each side.
    fn by_name_alone(&mut self, accept: impl Fn(&Side, &Side) -> bool) {
        let groups = self.group_known(|side| Some(side.name.clone()));
        let mut counts: HashMap<String, usize> = HashMap::new();
        for row in self.open_rows() {
            *counts.entry(self.rows[row].name.clone()).or_default() += 1;
        }
        for row in self.open_rows() {
            let side = &self.rows[row];
            if let Some(&[known]) = groups.get(&side.name).map(Vec::as_slice)
                && !side.name.is_empty()
                && counts[&side.name] == 1
                && self.may_be(row, known)
                && accept(side, &self.known[known])
            {
                self.pair(row, known);
            }
        }
    }

    /// The known places that are not yet taken.
    fn group_known<K: std::hash::Hash + Eq>(
        &self,
        key: impl Fn(&Side) -> Option<K>,
    ) -> HashMap<K, Vec<usize>> {
        let mut groups: HashMap<K, Vec<usize>> = HashMap::new();
        for (index, side) in self.known.iter().enumerate() {
            if !self.is_taken[index]
                && let Some(key) = key(side)
            {
                groups.entry(key).or_default().push(index);
            }
        }
        groups
    }

    fn open_rows(&self) -> Vec<usize> {
        (0..self.rows.len()).filter(|&row| self.matches[row].is_none()).collect()
    }

    /// Where ids can be trusted, two different ones are two places.
    fn may_be(&self, row: usize, known: usize) -> bool {
        let both_have_ids =
            self.rows[row].place.reference.is_some() && self.known[known].place.reference.is_some();
        !(self.is_taken[known] || self.trusts_ids && both_have_ids)
    }

    fn are_near(&self, one: &Side, other: &Side) -> bool {
        match (one.at, other.at) {
            (Some(one), Some(other)) if self.space == Space::Geographic => {
                self.space.distance(one, other) <= NEAR_KM
            }
            (Some(one), Some(other)) => one == other,
            _ => false,
        }
    }

    fn pair(&mut self, row: usize, known: usize) {
        self.matches[row] = Some(known);
        self.is_taken[known] = true;
    }
}
