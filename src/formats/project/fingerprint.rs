//! A number that changes with anything that decides which tours are feasible, and which is best.
//! It is part of the file format: it must come out the same in every release.

use crate::model::{Length, Metric, Point, Project};

/// FNV-1a, taken a word at a time.
struct Hash(u64);

impl Hash {
    fn word(&mut self, word: u64) {
        self.0 = (self.0.rotate_left(29) ^ word).wrapping_mul(0x0100_0000_01b3);
    }

    fn numbers(&mut self, numbers: impl IntoIterator<Item = f64>) {
        numbers.into_iter().for_each(|number| self.word((number + 0.0).to_bits()));
    }

    fn points<'a>(&mut self, points: impl IntoIterator<Item = &'a Point>) {
        self.numbers(points.into_iter().flat_map(|point| [point.x, point.y]));
    }
}

pub fn fingerprint(project: &Project) -> u64 {
    let (network, rules, mut hash) =
        (&project.network, &project.rules, Hash(0xcbf2_9ce4_8422_2325));
    [rules.depot, rules.end_place()]
        .iter()
        .for_each(|end| hash.word(end.map_or(u64::MAX, |id| id.0)));
    hash.numbers([rules.speed_kmh, rules.stop_minutes]);
    hash.word(network.space as u64);
    match &network.direct {
        None => hash.word(0),
        Some(Metric::Straight) => hash.word(1),
        Some(Metric::Rounded) => hash.word(2),
        Some(Metric::RoundedUp) => hash.word(3),
        Some(Metric::Att) => hash.word(4),
        Some(Metric::Geo) => hash.word(5),
        Some(Metric::Matrix(matrix)) => hash.numbers(matrix.rows.iter().flatten().copied()),
    }
    for place in network.places.values() {
        hash.word(place.id.0 << 2 | place.visit as u64);
        hash.numbers([place.at.x, place.at.y, place.profit, place.stop_minutes.unwrap_or(-1.0)]);
    }
    hash.points(network.junctions.values().map(|junction| &junction.at));
    for road in network.roads.values() {
        hash.word(road.from.0 << 1 | u64::from(road.one_way));
        hash.word(road.to.0 << 1 | u64::from(road.closed));
        let length = match road.length {
            Length::Drawn => -1.0,
            Length::Estimated(factor) => -factor,
            Length::Fixed(length) => length,
        };
        hash.numbers([length, road.minutes.unwrap_or(-1.0)]);
        hash.points(&road.shape);
    }
    hash.0
}
