//! What `solved_for` holds in format 1. Frozen.

use super::types::{End, File, Length, Metric};
use crate::formats::project::hash::Hash;

pub fn fingerprint<S>(file: &File<S>) -> u64 {
    let rules = &file.rules;
    let end = match rules.end {
        End::Depot => rules.depot,
        End::Place(place) => Some(place),
        End::Anywhere => None,
    };
    let mut hash = Hash::new();
    hash.word(rules.depot.unwrap_or(u64::MAX));
    hash.word(end.unwrap_or(u64::MAX));
    hash.numbers(&[rules.speed_kmh, rules.stop_minutes]);
    hash.word(file.space as u64);
    match &file.direct {
        None => hash.word(0),
        Some(Metric::Straight) => hash.word(1),
        Some(Metric::Rounded) => hash.word(2),
        Some(Metric::RoundedUp) => hash.word(3),
        Some(Metric::Att) => hash.word(4),
        Some(Metric::Geo) => hash.word(5),
        Some(Metric::Matrix(matrix)) => matrix.rows.iter().for_each(|row| hash.numbers(row)),
    }
    for place in by_id(&file.places, |place| place.id) {
        hash.word(place.id << 2 | place.visit as u64);
        hash.numbers(&[place.at.0, place.at.1, place.profit, place.stop_minutes.unwrap_or(-1.0)]);
    }
    for junction in by_id(&file.junctions, |junction| junction.id) {
        hash.numbers(&[junction.at.0, junction.at.1]);
    }
    for road in by_id(&file.roads, |road| road.id) {
        hash.word(road.from << 1 | u64::from(road.one_way));
        hash.word(road.to << 1 | u64::from(road.closed));
        let length = match road.length {
            Length::Drawn => -1.0,
            Length::Estimated(factor) => -factor,
            Length::Fixed(length) => length,
        };
        hash.numbers(&[length, road.minutes.unwrap_or(-1.0)]);
        for &(x, y) in &road.shape {
            hash.numbers(&[x, y]);
        }
    }
    hash.finish()
}

fn by_id<T>(items: &[T], id: impl Fn(&T) -> u64) -> Vec<&T> {
    let mut sorted: Vec<&T> = items.iter().collect();
    sorted.sort_by_key(|item| id(item));
    sorted
}
