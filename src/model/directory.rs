//! Finds the place that a user means by an id or a name.

use std::collections::HashMap;

use super::{Network, NodeId, Place, units};

/// Made once, to answer many questions without a pass over all places.
pub struct Directory<'a> {
    network: &'a Network,
    by_ref: HashMap<String, Vec<&'a Place>>,
    by_name: HashMap<String, Vec<&'a Place>>,
}

impl<'a> Directory<'a> {
    pub fn new(network: &'a Network) -> Self {
        let mut directory = Self { network, by_ref: HashMap::new(), by_name: HashMap::new() };
        for place in network.places.values() {
            if let Some(reference) = &place.reference {
                directory.by_ref.entry(loose_ref(reference)).or_default().push(place);
            }
            directory.by_name.entry(units::folded(&place.name)).or_default().push(place);
        }
        directory
    }

    /// What the user wrote comes first: their own id, then a name. Our number is the last resort,
    /// unless it is needed to tell namesakes apart. Exact spelling wins over loose.
    pub fn find(&self, text: &str) -> Result<Option<NodeId>, String> {
        let text = text.trim();
        if text.is_empty() {
            return Ok(None);
        }
        let has_ref = |place: &Place| place.reference.as_deref() == Some(text);
        let by_ref = self.by_ref.get(&loose_ref(text)).map_or(&[][..], Vec::as_slice);
        let by_name = self.by_name.get(&units::folded(text)).map_or(&[][..], Vec::as_slice);
        let tries = [
            ids(by_ref, has_ref),
            ids(by_name, |place| place.name == text),
            ids(by_ref, |_| true),
            ids(by_name, |_| true),
        ];
        let number = whole_id(text).map(NodeId).filter(|id| self.network.places.contains_key(id));
        match tries.into_iter().find(|found| !found.is_empty()) {
            None => Ok(number),
            Some(found) if found.len() == 1 => Ok(Some(found[0])),
            Some(found) if number.is_some_and(|id| found.contains(&id)) => Ok(number),
            Some(found) => Err(format!(
                "\"{text}\" names {} places; give one of the ids {}",
                found.len(),
                units::list(&found)
            )),
        }
    }
}

fn ids(places: &[&Place], is_wanted: impl Fn(&Place) -> bool) -> Vec<NodeId> {
    places.iter().filter(|place| is_wanted(place)).map(|place| place.id).collect()
}

/// A whole number, also as a spreadsheet writes it.
pub fn whole_id(text: &str) -> Option<u64> {
    let digits = text.strip_suffix(".0").or(text.strip_suffix(",0")).unwrap_or(text);
    digits.parse().ok().filter(|&id| id <= units::MAX_ID)
}

/// The same for ids that a spreadsheet has changed: 0071 and 71, or c02 and C02.
pub fn loose_ref(text: &str) -> String {
    whole_id(text).map_or_else(|| text.to_lowercase(), |number| number.to_string())
}

impl Network {
    pub fn find_place(&self, text: &str) -> Result<NodeId, String> {
        if let Some(id) = Directory::new(self).find(text)? {
            return Ok(id);
        }
        let text = text.trim();
        let is_it = |place: &Place| place.name == text || place.reference.as_deref() == Some(text);
        match self.unplaced.values().find(|row| is_it(&row.place)) {
            Some(row) => Err(format!("\"{text}\" is not on the map: {}", row.reason)),
            None => Err(format!("no place has the id or name \"{text}\"")),
        }
    }
}
