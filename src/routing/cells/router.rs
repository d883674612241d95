//! The best way between each two places of a project on a street map.

use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::crossing::Crossing;
use super::index::Index;
use super::leaf::Step;
use super::merge::{Square, Summary};
use super::pace::Weight;
use super::{MapFault, Opened, Pace, path};
use crate::model::{NodeId, Project};
use crate::routing::{Cost, CostScale, Way};
use crate::signal::Signal;
use crate::streets::Damaged;

pub struct Router {
    pub(super) opened: Opened,
    /// Of the cells above the opened leaves.
    above: FxHashMap<usize, Arc<Crossing>>,
    scale: CostScale,
    ids: Vec<NodeId>,
    /// Each place's row and column, which go by the order of the leaves.
    positions: Vec<usize>,
    table: Vec<Weight>,
    /// No tour's cost is above its true one by more than this share.
    pub rounding: f64,
    paths: Mutex<FxHashMap<[usize; 2], Arc<[Step]>>>,
}

struct Climb<'a> {
    opened: &'a Opened,
    /// The leaf of each position.
    homes: Vec<usize>,
    above: Mutex<FxHashMap<usize, Arc<Crossing>>>,
    signal: &'a Signal,
}

impl Router {
    /// Their table then takes 800 MB.
    pub const MAX_PLACES: usize = 10_000;
    /// About 50 MB.
    const MAX_PATHS_KEPT: usize = 5000;

    pub fn new(
        project: &Project,
        scale: CostScale,
        earlier: Option<&Self>,
        signal: &Signal,
    ) -> Result<Self, MapFault> {
        let ids: Vec<NodeId> = project.network.places.keys().copied().collect();
        if ids.len() > Self::MAX_PLACES {
            return Err(MapFault::TooManyPlaces(ids.len()));
        }
        let pace = Pace { measure: scale.measure(), kmh: project.rules.speed_kmh };
        let rounding = rounding(project, pace)?;
        let opened =
            Opened::new(&project.network, pace, earlier.map(|earlier| &earlier.opened), signal)?;
        let mut order: Vec<usize> = (0..ids.len()).collect();
        order.sort_by_key(|&place| opened.homes[&ids[place]]);
        let mut positions = vec![0; ids.len()];
        for (position, &place) in order.iter().enumerate() {
            positions[place] = position;
        }
        let homes = order.iter().map(|&place| opened.homes[&ids[place]]).collect();
        let climb = Climb { opened: &opened, homes, above: Mutex::default(), signal };
        let mut table = vec![Weight::INFINITY; ids.len().pow(2)];
        let square = Square { rows: &mut table, width: ids.len().max(1), first: 0 };
        climb.summary(opened.whole()?, square)?;
        let above = climb.above.into_inner().unwrap_or_else(PoisonError::into_inner);
        Ok(Self { opened, above, scale, ids, positions, table, rounding, paths: Mutex::default() })
    }

    pub fn place_count(&self) -> usize {
        self.ids.len()
    }

    fn weight(&self, from: usize, to: usize) -> Weight {
        self.table[self.positions[from] * self.ids.len() + self.positions[to]]
    }

    pub fn cost(&self, from: usize, to: usize) -> Cost {
        self.opened.index.pace.cost(self.weight(from, to), self.scale)
    }

    /// Before any slack.
    pub fn way(&self, from: usize, to: usize) -> Option<Way> {
        self.opened.index.pace.way(self.weight(from, to))
    }

    /// `None` where there is no way, or the map turns out to be damaged.
    pub fn path(&self, from: usize, to: usize) -> Option<Arc<[Step]>> {
        let kept = || self.paths.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(path) = kept().get(&[from, to]) {
            return Some(path.clone());
        }
        let path: Arc<[Step]> = path::between(self, self.ids[from], self.ids[to])?.into();
        let mut kept = kept();
        if kept.len() >= Self::MAX_PATHS_KEPT {
            kept.clear();
        }
        kept.insert([from, to], path.clone());
        Some(path)
    }

    pub(super) fn crossing(&self, cell: usize) -> Result<Arc<Crossing>, Damaged> {
        match self.above.get(&cell).or(self.opened.leaves.get(&cell).map(|open| &open.crossing)) {
            Some(crossing) => Ok(crossing.clone()),
            None => self.opened.index.crossing(cell),
        }
    }
}

fn rounding(project: &Project, pace: Pace) -> Result<f64, MapFault> {
    let network = &project.network;
    let is_own_index = network.open_map().is_some_and(|map| Index::is_own(map, pace));
    let mut most = if is_own_index { pace.rounding_at_speed() } else { 0.0 };
    for road in network.roads.values().filter(|road| !road.closed) {
        let way = pace.way_along(road, network.length(road));
        if !Pace::has_room_for(way) {
            return Err(MapFault::RoadTooLong(network.road_name(road)));
        }
        most = most.max(pace.rounding(way));
    }
    Ok(most)
}

impl Climb<'_> {
    fn summary(&self, cell: Range<usize>, mut square: Square) -> Result<Summary, MapFault> {
        self.signal.go_on()?;
        let Some((_, open)) = self.opened.leaves.range(cell.clone()).next() else {
            return Ok(Summary::without_places(self.opened.index.crossing(cell.start)?));
        };
        let Some([first, second]) = self.opened.halves(&cell)? else {
            return Ok(Summary::of_leaf(&open.crossing, square));
        };
        let places_in_first =
            self.homes.partition_point(|&home| home < second.start) - square.first;
        let [upper, lower] = square.split(places_in_first);
        let (first, second) =
            rayon::join(|| self.summary(first, upper), || self.summary(second, lower));
        let summary = Summary::merged(&[first?, second?], square);
        self.above
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .insert(cell.start, summary.crossing.clone());
        Ok(summary)
    }
}
