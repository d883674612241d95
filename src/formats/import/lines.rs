//! Makes a network of loose lines. They are joined where they share a point, not where they cross.

use std::collections::HashMap;

use crate::model::{IdFloor, Junction, Length, Network, NodeId, Point, Road, Space, units};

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
        let own = wanted.filter(|&id| !network.is_of_map(NodeId(id)));
        Self { next: IdFloor(network.next_node_id().0).next_after(own.max()) }
    }

    pub fn take(&mut self, wanted: Option<u64>, network: &Network) -> NodeId {
        if let Some(id) = wanted.map(NodeId)
            && !network.is_of_map(id)
            && network.position(id).is_none()
            && !network.unplaced.contains_key(&id)
        {
            return id;
        }
        let id = NodeId(self.next);
        self.next += 1;
        id
    }
}

impl Line {
    fn ends(&self) -> [i64; 2] {
        [self.keys[0], self.keys[self.keys.len() - 1]]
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

/// Also where a line meets itself.
pub fn cut_at_shared_points(lines: Vec<Line>, space: Space) -> Vec<Line> {
    if lines.iter().all(|line| line.keys.len() == 2) {
        return lines;
    }
    let mut uses = HashMap::<i64, u32>::new();
    for line in &lines {
        for repeats in line.keys.chunk_by(|a, b| a == b) {
            *uses.entry(repeats[0]).or_default() += 1;
        }
    }
    let mut pieces = Vec::with_capacity(lines.len());
    for Line { keys, points, road } in lines {
        let whole = space.line_length(&points);
        let last = keys.len() - 1;
        let is_cut = |&index: &usize| {
            index == last
                || keys[index] != keys[index - 1]
                    && keys[index..].iter().any(|&later| later != keys[index])
                    && uses[&keys[index]] > 1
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

/// `own_id` is the id that a point would like. A junction that already has it, there, is that
/// point.
pub fn add(pieces: Vec<Line>, own_id: impl Fn(i64) -> Option<u64>, network: &mut Network) {
    let mut ids = Ids::new(network, pieces.iter().flat_map(Line::ends).filter_map(&own_id));
    let mut nodes = HashMap::new();
    for piece in pieces {
        let ends = piece.ends();
        let Line { mut points, road, .. } = piece;
        let mut node = |key: i64, at: Point| {
            *nodes.entry(key).or_insert_with(|| junction_at(at, own_id(key), &mut ids, network))
        };
        let from = node(ends[0], points[0]);
        let to = node(ends[1], points[points.len() - 1]);
        points.pop();
        network.put_road(Road {
            id: network.next_road_id(),
            from,
            to,
            shape: points[1..].to_vec(),
            ..road
        });
    }
}

/// The one that has the wanted id and lies there, or else a new one.
fn junction_at(at: Point, wanted: Option<u64>, ids: &mut Ids, network: &mut Network) -> NodeId {
    if let Some(known) = wanted.and_then(|id| network.junctions.get(&NodeId(id)))
        && network.space.distance(known.at, at) < 0.001
    {
        return known.id;
    }
    let id = ids.take(wanted, network);
    network.put_junction(Junction::new(id, at));
    id
}
