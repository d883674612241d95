//! An extract's ways as junctions, roads and bans, in arrays that are small enough for a country.
//! A project's copied roads and a street map are both made of it, so the two agree.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::harvest::Harvest;
use super::incidence::{End, Incidence, is_first, line_of, opposite};
use super::nodes::{Index, MISSING};
use super::pieces::{Pieces, length};
use super::profile::{Direction, Obstacle};
use super::restrictions::{self, Manoeuvre};
use super::texts::Text;
use super::{Profile, connection};
use crate::model::{Delay, Street, units};
use crate::signal::{Cancelled, Meter};
use crate::streets::{MapBan, Spot};

pub struct Layout {
    pub profile: Profile,
    pub corners: Vec<Corner>,
    pub stretches: Vec<Stretch>,
    bends: Vec<Spot>,
    pub meeting: Incidence,
    /// In order.
    pub bans: Vec<MapBan>,
    /// What the user should know.
    pub warnings: Vec<String>,
    signals: FxHashSet<u32>,
}

/// A junction.
pub struct Corner {
    pub node: Index,
    pub at: Spot,
}

/// A road.
#[derive(Clone)]
pub struct Stretch {
    pub ends: [u32; 2],
    bends: Range<u32>,
    pub minutes: Option<f64>,
    pub one_way: bool,
    pub ferry: bool,
    pub street: Street,
    pub name: Text,
}

struct Builder<'a> {
    spots: &'a [Spot],
    /// Of each node.
    corner_numbers: Vec<u32>,
    corners: Vec<Corner>,
    stretches: Vec<Stretch>,
    bends: Vec<Spot>,
}

impl Layout {
    /// `nodes` are those of the harvest's refs.
    pub fn new(
        harvest: &Harvest,
        nodes: &[Index],
        profile: Profile,
        meter: &Meter,
    ) -> Result<Self, Cancelled> {
        let (manoeuvres, malformed) = restrictions::manoeuvres(harvest);
        let obstacles = harvest.obstacles.iter().map(|(node, _)| *node);
        let pins = manoeuvres.iter().flat_map(Manoeuvre::ends).chain(obstacles);
        let mut pieces = Pieces::new(harvest, nodes, pins.filter_map(|id| harvest.nodes.index(id)));
        let spots = &harvest.nodes.spots;
        let mut builder = Builder {
            spots,
            corner_numbers: vec![MISSING; spots.len()],
            corners: Vec::new(),
            stretches: Vec::new(),
            bends: Vec::new(),
        };
        for piece in 0..pieces.len() {
            if piece % 100_000 == 0 {
                meter.reach(0.3 + 0.4 * piece as f64 / pieces.len() as f64)?;
            }
            let chain = pieces.take_chain(piece);
            builder.add_chain(&pieces, &chain);
        }
        let warnings = warnings(pieces.clipped, malformed);
        drop(pieces);
        let Builder { corner_numbers, corners, stretches, bends, .. } = builder;
        let meeting = Incidence::new(corners.len(), stretches.iter().map(|stretch| stretch.ends));
        let mut layout = Self {
            profile,
            corners,
            stretches,
            bends,
            meeting,
            bans: Vec::new(),
            warnings,
            signals: FxHashSet::default(),
        };
        layout.add_bans_and_signals(harvest, &manoeuvres, &corner_numbers);
        meter.reach(0.7)?;
        let connections = connection::connections(&layout);
        for (stretch, connection) in layout.stretches.iter_mut().zip(connections) {
            stretch.street.connection = connection;
        }
        Ok(layout)
    }

    /// `corner_numbers` are those of the harvest's nodes.
    fn add_bans_and_signals(
        &mut self,
        harvest: &Harvest,
        manoeuvres: &[Manoeuvre],
        corner_numbers: &[u32],
    ) {
        let corner = |id: i64| {
            let number = corner_numbers[harvest.nodes.index(id)? as usize];
            if number == MISSING { None } else { Some(number) }
        };
        let mut bans = Vec::new();
        for manoeuvre in manoeuvres {
            if let Some(at) = corner(manoeuvre.ends()[0])
                && let Some(found) = manoeuvre.bans(at, self, &harvest.nodes)
            {
                bans.extend(found);
            }
        }
        for &(node, obstacle) in &harvest.obstacles {
            let Some(at) = corner(node) else { continue };
            match obstacle {
                Obstacle::Barrier => bans.extend(restrictions::bans_of_barrier(at, self)),
                Obstacle::Signal => {
                    self.signals.insert(at);
                }
            }
        }
        bans.sort_unstable();
        bans.dedup();
        self.bans = bans;
    }

    pub fn delay(&self, corner: u32) -> Delay {
        let mut delay = Delay::default();
        if self.meeting.at(corner).len() > 2 {
            delay = self.profile.delay_at_crossing();
        }
        if self.signals.contains(&corner) {
            delay.wait_seconds = self.profile.seconds_at_signal();
        }
        delay
    }

    pub fn bends(&self, stretch: &Stretch) -> &[Spot] {
        &self.bends[stretch.bends.start as usize..stretch.bends.end as usize]
    }

    pub fn line(&self, stretch: &Stretch) -> impl Iterator<Item = Spot> {
        let [from, to] = stretch.ends.map(|end| self.corners[end as usize].at);
        [from].into_iter().chain(self.bends(stretch).iter().copied()).chain([to])
    }

    pub fn stretch(&self, end: End) -> &Stretch {
        &self.stretches[line_of(end)]
    }

    pub fn corner_at(&self, end: End) -> u32 {
        self.stretch(end).ends[usize::from(!is_first(end))]
    }

    /// Whether its road may be driven from this end.
    pub fn is_open(&self, end: End) -> bool {
        is_first(end) || !self.stretch(end).one_way
    }

    /// The next point of the road's line, seen from this end of it.
    pub fn spot_after(&self, end: End) -> Spot {
        let bends = self.bends(self.stretch(end));
        let bend = if is_first(end) { bends.first() } else { bends.last() };
        bend.copied().unwrap_or(self.corners[self.corner_at(opposite(end)) as usize].at)
    }
}

impl Builder<'_> {
    /// The road has the name of its longest piece.
    fn add_chain(&mut self, pieces: &Pieces, chain: &[End]) {
        let longest =
            chain.iter().max_by(|&&a, &&b| pieces.piece(a).km.total_cmp(&pieces.piece(b).km));
        let Some(way) = longest.map(|&end| pieces.way(end)) else { return };
        let Some(passage) = way.passage else { return };
        let mut line = vec![pieces.node(chain[0])];
        for &entered in chain {
            pieces.follow(entered, &mut line);
        }
        let whole = Stretch {
            ends: [0; 2],
            bends: 0..0,
            minutes: chain.iter().map(|&end| pieces.minutes(end)).sum(),
            one_way: passage.direction != Direction::Both,
            ferry: passage.ferry,
            street: passage.street,
            name: way.name,
        };
        if line.first() != line.last() {
            return self.add(&line, &whole, 1.0);
        }
        // A loop is cut in two, so that one can drive round it.
        let km = |line: &[Index]| length(line.iter().map(|&node| self.spots[node as usize]));
        let middle = line.len() / 2;
        let share = km(&line[..=middle]) / km(&line).max(f64::MIN_POSITIVE);
        self.add(&line[..=middle], &whole, share);
        self.add(&line[middle..], &whole, 1.0 - share);
    }

    fn add(&mut self, line: &[Index], whole: &Stretch, share: f64) {
        let [from, ref bends @ .., to] = *line else { return };
        let first_bend = self.bends.len() as u32;
        self.bends.extend(bends.iter().map(|&node| self.spots[node as usize]));
        let ends = [self.corner(from), self.corner(to)];
        let minutes = whole.minutes.map(|minutes| units::round(minutes * share, 4));
        self.stretches.push(Stretch {
            ends,
            bends: first_bend..self.bends.len() as u32,
            minutes,
            ..whole.clone()
        });
    }

    fn corner(&mut self, node: Index) -> u32 {
        let number = &mut self.corner_numbers[node as usize];
        if *number == MISSING {
            *number = self.corners.len() as u32;
            self.corners.push(Corner { node, at: self.spots[node as usize] });
        }
        *number
    }
}

fn warnings(clipped: usize, malformed: usize) -> Vec<String> {
    let mut warnings = Vec::new();
    if clipped > 0 {
        warnings.push(format!("{clipped} of the ways run off the extract, and end at its edge"));
    }
    if malformed > 0 {
        warnings.push(format!(
            "left out {malformed} of the turn restrictions, whose ways are missing or do not meet"
        ));
    }
    warnings
}
