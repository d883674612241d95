//! The user's own id, calendar and columns, which follow ours in every export.

use super::Cell;
use crate::model::{Field, Network, Place};

const ROUGH: &str = "roughly_placed";

pub struct OwnColumns {
    /// None of them is one of ours.
    pub headings: Vec<String>,
    has_ref: bool,
    /// Those of [`Field::OF_THE_CALENDAR`] that some place has, by their index.
    calendar: Vec<usize>,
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
        let mut is_used = [false; Field::OF_THE_CALENDAR.len()];
        for place in network.all_places() {
            for (is_used, text) in is_used.iter_mut().zip(place.calendar_texts()) {
                *is_used |= !text.is_empty();
            }
        }
        let calendar: Vec<usize> = (0..is_used.len()).filter(|&index| is_used[index]).collect();
        let of_the_calendar: Vec<&str> =
            calendar.iter().map(|&index| Field::OF_THE_CALENDAR[index].name(&[])).collect();

        let mut headings = Vec::from_iter(has_ref.then(|| "ref".to_owned()));
        headings.extend(of_the_calendar.iter().map(|&heading| heading.to_owned()));
        for heading in network.columns.iter() {
            let is_ours = heading == "ref"
                || marks_rough && heading == ROUGH
                || ours
                    .iter()
                    .chain(&of_the_calendar)
                    .any(|other| other.eq_ignore_ascii_case(heading));
            headings.push(if is_ours { format!("{heading} (own)") } else { heading.clone() });
        }
        if marks_rough {
            headings.push(ROUGH.into());
        }
        Self { headings, has_ref, calendar, marks_rough }
    }

    /// One for each heading.
    pub fn cells(&self, place: &Place) -> Vec<Cell> {
        let mut cells = vec![Cell::Empty; self.headings.len()];
        for (index, text) in self.texts(place) {
            cells[index] = Cell::Text(text);
        }
        cells
    }

    /// Each heading that the place has a text for, with that text.
    pub fn filled(&self, place: &Place) -> impl Iterator<Item = (&str, String)> {
        self.texts(place).into_iter().map(|(index, text)| (self.headings[index].as_str(), text))
    }

    fn texts(&self, place: &Place) -> Vec<(usize, String)> {
        let mut texts = Vec::from_iter(place.reference.clone().map(|reference| (0, reference)));
        let mut next = usize::from(self.has_ref);
        let calendar = place.calendar_texts();
        for &index in &self.calendar {
            if !calendar[index].is_empty() {
                texts.push((next, calendar[index].clone()));
            }
            next += 1;
        }
        texts.extend(place.cells.filled().map(|(column, text)| (next + column, text.to_owned())));
        if self.marks_rough && place.located.is_rough() {
            texts.push((self.headings.len() - 1, place.located.words().into()));
        }
        texts
    }
}
