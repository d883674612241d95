//! The user's own id and columns, which follow ours in every export.

use super::Cell;
use crate::model::{Network, Place};

pub struct OwnColumns {
    /// None of them is one of ours.
    pub headings: Vec<String>,
    has_ref: bool,
}

impl OwnColumns {
    /// With `ref` only where some place has one.
    pub fn new(network: &Network, ours: &[&str]) -> Self {
        Self::with(network, ours, network.all_places().any(|place| place.reference.is_some()))
    }

    pub fn with(network: &Network, ours: &[&str], has_ref: bool) -> Self {
        let mut headings = Vec::from_iter(has_ref.then(|| "ref".to_owned()));
        for heading in network.columns.iter() {
            let is_ours =
                heading == "ref" || ours.iter().any(|other| other.eq_ignore_ascii_case(heading));
            headings.push(if is_ours { format!("{heading} (own)") } else { heading.clone() });
        }
        Self { headings, has_ref }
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
        reference
            .into_iter()
            .chain(place.cells.filled().map(move |(column, text)| (first + column, text)))
    }
}
