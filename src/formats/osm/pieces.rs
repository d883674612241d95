//! Cuts ways where they meet, and joins the pieces end to end wherever exactly two meet that
//! are alike.

use rayon::prelude::*;

use super::harvest::{Harvest, Way};
use super::incidence::{End, Incidence, is_first, line_of, opposite};
use super::nodes::{Index, MISSING};
use super::profile::{Direction, Passage};
use crate::model::{Point, Space};
use crate::streets::Spot;

/// Of a way, from one junction to the next.
pub struct Piece {
    way: u32,
    /// Among the harvest's refs. It runs the way that traffic does, so `last` may be the lower.
    first: u32,
    last: u32,
    pub km: f64,
}

pub struct Pieces<'a> {
    harvest: &'a Harvest,
    /// The node of each of the harvest's refs.
    nodes: &'a [Index],
    all: Vec<Piece>,
    meeting: Incidence,
    is_pinned: Vec<bool>,
    is_taken: Vec<bool>,
    /// How many of the ways lack nodes.
    pub clipped: usize,
}

impl<'a> Pieces<'a> {
    /// A way is also cut at each of `pins`, and stays so.
    pub fn new(
        harvest: &'a Harvest,
        nodes: &'a [Index],
        pins: impl Iterator<Item = Index>,
    ) -> Self {
        let count = harvest.nodes.spots.len();
        let usable =
            || (0..).zip(&harvest.ways).filter(|(_, way): &(u32, &Way)| way.passage.is_some());
        let mut uses = vec![0_u8; count];
        let mut clipped = 0;
        for (_, way) in usable() {
            clipped += usize::from(nodes[way.span()].contains(&MISSING));
            // A missing node splits the way: bridging the gap would invent a road.
            for stretch in
                nodes[way.span()].split(|&node| node == MISSING).filter(|it| it.len() > 1)
            {
                for &node in stretch {
                    uses[node as usize] = uses[node as usize].saturating_add(1);
                }
            }
        }
        let mut is_pinned = vec![false; count];
        for pin in pins {
            is_pinned[pin as usize] = true;
        }
        let is_junction = |node: Index| uses[node as usize] > 1 || is_pinned[node as usize];
        let mut all = Vec::new();
        for (number, way) in usable() {
            cut(number, way, nodes, is_junction, &mut all);
        }
        all.par_iter_mut().for_each(|piece| {
            let span = piece.first.min(piece.last) as usize..=piece.first.max(piece.last) as usize;
            piece.km = length(nodes[span].iter().map(|&node| harvest.nodes.spots[node as usize]));
        });
        let ends =
            all.iter().map(|piece| [nodes[piece.first as usize], nodes[piece.last as usize]]);
        let meeting = Incidence::new(count, ends);
        Self { harvest, nodes, is_taken: vec![false; all.len()], all, meeting, is_pinned, clipped }
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    /// The pieces that make one road with this one, in order, each by the end where it is entered.
    /// Empty if it is already part of a road.
    pub fn take_chain(&mut self, piece: usize) -> Vec<End> {
        if std::mem::replace(&mut self.is_taken[piece], true) {
            return Vec::new();
        }
        let start = 2 * piece as End;
        let onward = self.take_onward(start);
        let mut chain: Vec<End> =
            self.take_onward(opposite(start)).into_iter().rev().map(opposite).collect();
        chain.push(start);
        chain.extend(onward);
        chain
    }

    fn take_onward(&mut self, mut entered: End) -> Vec<End> {
        let mut onward = Vec::new();
        loop {
            let left = opposite(entered);
            let node = self.node(left);
            let [a, b] = *self.meeting.at(node) else { return onward };
            let next = if a == left { b } else { a };
            if self.is_pinned[node as usize]
                || self.is_taken[line_of(next)]
                || !self.continues(entered, next)
            {
                return onward;
            }
            self.is_taken[line_of(next)] = true;
            onward.push(next);
            entered = next;
        }
    }

    fn continues(&self, before: End, next: End) -> bool {
        let (Some(ours), Some(theirs)) = (self.way(before).passage, self.way(next).passage) else {
            return false;
        };
        let is_one_way = ours.direction != Direction::Both;
        is_one_way == (theirs.direction != Direction::Both)
            && (!is_one_way || is_first(before) == is_first(next))
            && ours.ferry == theirs.ferry
            && ours.street == theirs.street
            && ours.kmh.is_some() == theirs.kmh.is_some()
    }

    pub fn piece(&self, end: End) -> &Piece {
        &self.all[line_of(end)]
    }

    pub fn way(&self, end: End) -> &'a Way {
        &self.harvest.ways[self.piece(end).way as usize]
    }

    pub fn node(&self, end: End) -> Index {
        let piece = self.piece(end);
        self.nodes[if is_first(end) { piece.first } else { piece.last } as usize]
    }

    /// Adds the nodes of the piece after the one where it is entered.
    pub fn follow(&self, entered: End, line: &mut Vec<Index>) {
        let Piece { first, last, .. } = *self.piece(entered);
        let (from, to) = if is_first(entered) { (first, last) } else { (last, first) };
        if from < to {
            line.extend(&self.nodes[from as usize + 1..=to as usize]);
        } else {
            line.extend(self.nodes[to as usize..from as usize].iter().rev());
        }
    }

    /// `None` at the project's speed.
    pub fn minutes(&self, end: End) -> Option<f64> {
        let way = self.way(end);
        let km = self.piece(end).km;
        let Passage { kmh, minutes, .. } = way.passage?;
        let nodes = &self.nodes[way.span()];
        if let Some(timetabled) = minutes
            && !nodes.contains(&MISSING)
        {
            let whole = length(nodes.iter().map(|&node| self.harvest.nodes.spots[node as usize]));
            return Some(if whole > 0.0 { timetabled * km / whole } else { timetabled });
        }
        Some(km * 60.0 / kmh?)
    }
}

fn cut(
    number: u32,
    way: &Way,
    nodes: &[Index],
    is_junction: impl Fn(Index) -> bool,
    pieces: &mut Vec<Piece>,
) {
    let is_backward = way.passage.is_some_and(|passage| passage.direction == Direction::Backward);
    let mut start = None;
    for here in way.refs.clone() {
        let node = nodes[here as usize];
        if node == MISSING {
            start = None;
            continue;
        }
        let is_last = here + 1 == way.refs.end || nodes[here as usize + 1] == MISSING;
        match start {
            Some(from) if is_last || is_junction(node) => {
                let (first, last) = if is_backward { (here, from) } else { (from, here) };
                pieces.push(Piece { way: number, first, last, km: 0.0 });
                start = Some(here);
            }
            Some(_) => (),
            None => start = Some(here),
        }
    }
}

pub fn length(line: impl Iterator<Item = Spot>) -> f64 {
    Space::Geographic.line_length(&line.map(Point::from).collect::<Vec<_>>())
}
