//! What a text that is still being typed may become, and what lies at a point.

use rayon::prelude::*;

use super::Entry;
use super::book::Key;
use super::clues::{Clues, Query};
use super::finding::{Finder, Found, Grade};
use super::frontage::Frontage;
use super::locality::Locality;
use super::words::Keys;
use crate::streets::{Bounds, Damaged, Detail, MarkKind, Ruler, Spot, StreetMap};

/// A click further from a house is not on it.
const AT_A_HOUSE_KM: f64 = 0.04;

impl Finder<'_> {
    /// The address as it stands, then whole names, then beginnings; of equals, the nearest.
    pub fn suggest(&self, text: &str, near: Spot, most: usize) -> Result<Vec<Found>, Damaged> {
        let query = Query::typed(text);
        let clues = Clues::new(self.book, &query);
        let Some(first) = clues.segments.first() else { return Ok(Vec::new()) };
        let number = first.words.clone().find_map(|word| clues.number_at(word));
        let is_of_the_name =
            |word: &usize| number.as_ref().is_none_or(|number| !number.words.contains(word));
        let keys =
            Keys::of(first.words.clone().filter(is_of_the_name).map(|word| &clues.words[word]));
        let mut named = Vec::new();
        for entry in self.likeliest(&keys, number.is_some(), near, 3 * most) {
            named.push(match &number {
                Some(number) => {
                    Frontage::new(self, entry, &Locality::default())?.find(Some(&number.text))
                }
                None => self.whole(entry),
            });
        }
        let answer = self.find(&query)?;
        let (sure, unsure): (Vec<Found>, Vec<Found>) = answer.best.into_iter().partition(|best| {
            !best.is_a_guess && (best.grade == Grade::House || clues.segments.len() > 1)
        });
        let mut finds: Vec<Found> = Vec::new();
        for found in sure.into_iter().chain(named).chain(unsure).chain(answer.others) {
            let is_the_same =
                |other: &Found| other.text == found.text && Ruler::new(other.at).km(found.at) < 1.0;
            if finds.len() < most && !finds.iter().any(is_the_same) {
                finds.push(found);
            }
        }
        Ok(finds)
    }

    /// The entries whose names hold what was typed, by their rank and their distance.
    fn likeliest(&self, typed: &Keys, streets_only: bool, near: Spot, most: usize) -> Vec<&Entry> {
        let ranked_name = |key: &Key| {
            let ranks = [rank(&key.text, &typed.short), rank(&key.text, &typed.spelt)];
            Some((ranks.into_iter().flatten().min()?, key.name))
        };
        let names: Vec<(u8, u32)> = self.book.keys().par_iter().filter_map(ranked_name).collect();
        let ruler = Ruler::new(near);
        let mut ranked = Vec::new();
        for (rank, name) in names {
            for entry in self.book.entries(name) {
                if !streets_only || entry.kind.is_street() {
                    // Each rank counts as much as being ten times as far away.
                    let remoteness = (ruler.km(entry.at) + 1.0) * 10f64.powi(rank.into());
                    ranked.push((remoteness, entry));
                }
            }
        }
        if ranked.len() > most {
            ranked.select_nth_unstable_by(most, |a, b| a.0.total_cmp(&b.0));
            ranked.truncate(most);
        }
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        ranked.into_iter().map(|(_, entry)| entry).collect()
    }
}

fn rank(key: &str, typed: &str) -> Option<u8> {
    match typed.len() {
        ..2 => None,
        _ if key == typed => Some(0),
        _ if key.starts_with(typed) => Some(1),
        4.. if key.contains(typed) => Some(2),
        _ => None,
    }
}

impl StreetMap {
    /// Of the house that is there.
    pub fn address_at(&self, at: Spot) -> Option<String> {
        let ruler = Ruler::new(at);
        let mut least = AT_A_HOUSE_KM;
        let mut address = None;
        for tile in self.tiles(Detail::Street, Bounds::of([at])).ok()? {
            for mark in &tile.marks {
                let has_an_address = mark.kind == MarkKind::House && mark.street != 0;
                if has_an_address && ruler.km(mark.at) < least {
                    least = ruler.km(mark.at);
                    address = Some(format!("{} {}", tile.text(mark.street), tile.text(mark.text)));
                }
            }
        }
        address
    }
}
