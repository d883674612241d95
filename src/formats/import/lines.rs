//! Makes a network of loose lines. They are joined where they share a point, not where they cross.

use std::collections::{HashMap, HashSet};

use crate::model::{Junction, Length, Network, NodeId, Point, Road, Space, units};

pub struct Line {
    /// What makes two points the same one.
    pub keys: Vec<i64>,
    pub points: Vec<Point>,
    /// All but its id, its ends and its shape.
    pub road: Road,
}

/// Hands out node ids: the file's own where they are free, and otherwise ones above all of those.
pub struct Ids {
    next: u64,
}

impl Ids {
    pub fn new(network: &Network, wanted: impl Iterator<Item = u64>) -> Self {
        Self { next: wanted.map(|id| id + 1).fold(network.next_node_id().0, u64::max) }
    }

    pub fn take(&mut self, wanted: Option<u64>, network: &Network) -> NodeId {
        wanted
            .map(NodeId)
            .filter(|&id| network.position(id).is_none() && !network.unplaced.contains_key(&id))
            .unwrap_or_else(|| {
                self.next += 1;
                NodeId(self.next - 1)
            })
    }
}

impl Line {
    fn ends(&self) -> [i64; 2] {
        [self.keys[0], self.keys[self.keys.len() - 1]]
    }

    fn reverse(&mut self) {
        self.keys.reverse();
        self.points.reverse();
    }
}

/// The road with this share of any length and time that it was given.
pub fn part_of(road: &Road, share: f64) -> Road {
    let part = |whole: f64| if share == 1.0 { whole } else { units::round(whole * share, 6) };
    let length = if let Length::Fixed(whole) = road.length {
        Length::Fixed(part(whole))
    } else {
        road.length
    };
    Road { length, minutes: road.minutes.map(part), ..road.clone() }
}

/// The same for points that agree to a centimetre, or to a hundredth of a map's unit.
pub fn key(space: Space, at: Point) -> i64 {
    let steps = if space == Space::Geographic { 1e7 } else { 100.0 };
    let [x, y] = [at.x, at.y].map(|value| (value * steps).round() as i64);
    y << 32 ^ (x & 0xffff_ffff)
}

/// Also where a line meets itself, and at each of `pins`.
pub fn cut_at_shared_points(lines: Vec<Line>, space: Space, pins: &HashSet<i64>) -> Vec<Line> {
    if lines.iter().all(|line| line.keys.len() == 2) {
        return lines;
    }
    let mut uses = HashMap::<i64, u32>::new();
    for line in &lines {
        line.keys
            .chunk_by(|a, b| a == b)
            .for_each(|repeats| *uses.entry(repeats[0]).or_default() += 1);
    }
    let mut pieces = Vec::with_capacity(lines.len());
    for Line { keys, points, road } in lines {
        let (whole, last) = (space.line_length(&points), keys.len() - 1);
        let is_cut = |&index: &usize| {
            index == last
                || keys[index] != keys[index - 1]
                    && keys[index..].iter().any(|&later| later != keys[index])
                    && (uses[&keys[index]] > 1 || pins.contains(&keys[index]))
        };
        let mut start = 0;
        for end in (1..=last).filter(is_cut) {
            let points = points[start..=end].to_vec();
            let share = if whole > 0.0 { space.line_length(&points) / whole } else { 1.0 };
            pieces.push(Line {
                keys: vec![keys[start], keys[end]],
                points,
                road: part_of(&road, share),
            });
            start = end;
        }
    }
    pieces
}

/// Joins pieces end to end wherever exactly two meet, and they are alike, but not at `pins`.
/// For drawn lengths only.
pub fn merge_chains(pieces: Vec<Line>, pins: &HashSet<i64>) -> Vec<Line> {
    let mut meeting = HashMap::<i64, Vec<usize>>::new();
    for (index, piece) in pieces.iter().enumerate() {
        piece.ends().into_iter().for_each(|end| meeting.entry(end).or_default().push(index));
    }
    let mut pieces: Vec<Option<Line>> = pieces.into_iter().map(Some).collect();
    let mut chains = Vec::new();
    for index in 0..pieces.len() {
        let Some(mut chain) = pieces[index].take() else { continue };
        // Forward from its end, then turned round and on from its start, then turned back.
        for against_traffic in [false, true] {
            while let [a, b] = meeting[&chain.ends()[1]][..]
                && !pins.contains(&chain.ends()[1])
            {
                let (end, other) = (chain.ends()[1], if pieces[a].is_some() { a } else { b });
                let continues = |next: &mut Line| {
                    let keeps_direction =
                        !next.road.one_way || (next.ends()[1] == end) == against_traffic;
                    next.road.one_way == chain.road.one_way
                        && next.road.ferry == chain.road.ferry
                        && next.road.street == chain.road.street
                        && next.road.minutes.is_some() == chain.road.minutes.is_some()
                        && keeps_direction
                };
                let Some(mut next) = pieces[other].take_if(continues) else { break };
                if next.ends()[0] != end {
                    next.reverse();
                }
                chain.keys.push(next.ends()[1]);
                chain.points.extend(&next.points[1..]);
                chain.road.minutes = chain.road.minutes.zip(next.road.minutes).map(|(a, b)| a + b);
            }
            chain.reverse();
        }
        chain.road.minutes = chain.road.minutes.map(|minutes| units::round(minutes, 4));
        chains.push(chain);
    }
    chains
}

/// `own_id` is the id that a point would like. A junction that already has it, there, is that point.
/// Gives the node that each end has become.
pub fn add(
    pieces: Vec<Line>,
    own_id: impl Fn(i64) -> Option<u64>,
    network: &mut Network,
) -> HashMap<i64, NodeId> {
    let mut ids = Ids::new(network, pieces.iter().flat_map(Line::ends).filter_map(&own_id));
    let mut nodes = HashMap::new();
    for piece in pieces {
        let ends = piece.ends();
        let Line { mut points, road, .. } = piece;
        let [from, to] =
            [(ends[0], points[0]), (ends[1], points[points.len() - 1])].map(|(key, at)| {
                *nodes.entry(key).or_insert_with(|| {
                    let known = own_id(key).and_then(|id| network.junctions.get(&NodeId(id)));
                    known
                        .filter(|junction| network.space.distance(junction.at, at) < 0.001)
                        .map(|junction| junction.id)
                        .unwrap_or_else(|| {
                            let id = ids.take(own_id(key), network);
                            network.put_junction(Junction::new(id, at));
                            id
                        })
                })
            });
        points.pop();
        network.put_road(Road {
            id: network.next_road_id(),
            from,
            to,
            shape: points[1..].to_vec(),
            ..road
        });
    }
    nodes
}
