//! The user's own id and columns, which follow ours in every export.

use super::Cell;
use crate::model::{Network, Place};

const ROUGH: &str = "roughly_placed";

pub struct OwnColumns {
    /// None of them is one of ours.
    pub headings: Vec<String>,
    has_ref: bool,
    /// The last heading is for saying which positions are rough.
    marks_rough: bool,
}

impl OwnColumns {
    /// With `ref` only where some place has one.
    pub fn new(network: &Network, ours: &[&str]) -> Self {
        Self::with(network, ours, network.all_places().any(|place| place.reference.is_some()))
    }

    pub fn with(network: &Network, ours: &[&str], has_ref: bool) -> Self {
        let marks_rough = network
            .places
            .values()
            .any(|place| place.address.is_some() && place.located.is_rough());
        let mut headings = Vec::from_iter(has_ref.then(|| "ref".to_owned()));
        for heading in network.columns.iter() {
            let is_ours = heading == "ref"
                || marks_rough && heading == ROUGH
                || ours.iter().any(|other| other.eq_ignore_ascii_case(heading));
            headings.push(if is_ours { format!("{heading} (own)") } else { heading.clone() });
        }
        if marks_rough {
            headings.push(ROUGH.into());
        }
        Self { headings, has_ref, marks_rough }
    }

    /// One for each heading.
    pub fn cells(&self, place: &Place) -> Vec<Cell> {
        let mut cells = vec![Cell::Empty; self.headings.len()];
        for (index, text) in self.texts(place) {
            cells[index] = text.into();
        }
        cells
    }

    /// Each heading that the place has a text for, with that text.
    pub fn filled<'a>(&'a self, place: &'a Place) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.texts(place).map(|(index, text)| (self.headings[index].as_str(), text))
    }

    fn texts<'a>(&self, place: &'a Place) -> impl Iterator<Item = (usize, &'a str)> {
        let first = usize::from(self.has_ref);
        let reference = place.reference.as_deref().map(|reference| (0, reference));
        let rough = (self.marks_rough && place.located.is_rough())
            .then(|| (self.headings.len() - 1, place.located.words()));
        reference
            .into_iter()
            .chain(place.cells.filled().map(move |(column, text)| (first + column, text)))
            .chain(rough)
    }
}
