//! Going through the addresses that were not found for sure.

use std::cmp::Reverse;

use super::task::{Derived, Workers};
use crate::formats::addresses;
use crate::model::{Network, NodeId, Place};
use crate::streets::{Found, Query};

#[derive(Default)]
pub struct Review {
    pub is_open: bool,
    /// What the user has typed in place of a row's address.
    pub retyped: Option<(NodeId, String)>,
    asked: Option<Question>,
    choices: Derived<Question, Vec<Found>>,
    /// The last that the map has turned to.
    shown: Option<Question>,
}

#[derive(Clone, PartialEq)]
struct Question {
    place: NodeId,
    text: String,
    map: u64,
}

/// The places with an address: the doubtful first, and of those the least sure.
pub fn in_order(network: &Network) -> Vec<&Place> {
    let mut places: Vec<&Place> =
        network.all_places().filter(|place| place.address.is_some()).collect();
    places.sort_by_key(|place| {
        (
            !place.is_doubtful(),
            network.places.contains_key(&place.id),
            Reverse(place.located),
            place.id,
        )
    });
    places
}

impl Review {
    /// Says whether new choices have just come.
    pub fn follow(&mut self, workers: &Workers, network: &Network, place: Option<&Place>) -> bool {
        self.asked = None;
        let (Some(place), Some(map), true) = (place, network.scenery(), self.is_open) else {
            return false;
        };
        let question = Question { place: place.id, text: self.text(place).into(), map: map.look() };
        self.choices.update(workers, question.clone(), || {
            let (map, query) = (map.clone(), Query::typed(&question.text));
            move |_| {
                let answer = addresses::finder(&map)
                    .ok()
                    .and_then(|finder| finder.find(&query).ok())
                    .unwrap_or_default();
                Ok(answer.best.into_iter().chain(answer.others).collect())
            }
        });
        self.asked = Some(question);
        let is_new = self.choices().is_some() && self.shown != self.asked;
        if is_new {
            self.shown.clone_from(&self.asked);
        }
        is_new
    }

    pub fn text<'a>(&'a self, place: &'a Place) -> &'a str {
        match &self.retyped {
            Some((id, text)) if *id == place.id => text,
            _ => place.address.as_ref().map_or("", |address| &address.listed),
        }
    }

    /// For the place in hand. `None` until they have been looked for.
    pub fn choices(&self) -> Option<(NodeId, &[Found])> {
        let asked = self.asked.as_ref()?;
        Some((asked.place, self.choices.for_key(asked)?))
    }
}

/// What a choice is called in the panel and on the map.
pub fn letter(index: usize) -> char {
    char::from(b'A' + (index % 26) as u8)
}
