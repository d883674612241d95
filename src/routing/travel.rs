//! The cost of going from one place to another, along roads, on a street map or directly.

use std::sync::Arc;

use super::cells::Router;
use super::hubs::Hubs;
use super::scale::CostScale;
use super::{Cost, Dijkstra, Graph, MapFault, UNREACHABLE};
use crate::model::{Metric, NodeId, Point, Project, Space, VisitRule};
use crate::signal::{Cancelled, Signal};

/// Beyond this, the n² steps to find shortcuts through other places are not taken.
const MAX_PLACES_FOR_SHORTCUTS: usize = 8000;

pub enum Travel {
    Roads(Graph),
    Direct(Direct),
    StreetMap(Box<Router>),
}

pub struct Direct {
    metric: Metric,
    space: Space,
    scale: CostScale,
    /// `None` for a place that is avoided.
    places: Vec<Option<(NodeId, Point)>>,
}

/// Travel that is ready to answer for any pair of places.
#[derive(Clone)]
pub struct Distances {
    pub travel: Arc<Travel>,
    hubs: Option<Arc<Hubs>>,
}

/// Away from a place, or toward it.
#[derive(Clone, Copy)]
pub(super) enum Direction {
    Outward,
    Inward,
}

impl Direction {
    /// Where a way between `own` and `other` starts, and where it ends.
    pub fn ends(self, own: usize, other: usize) -> (usize, usize) {
        match self {
            Self::Outward => (own, other),
            Self::Inward => (other, own),
        }
    }
}

impl Travel {
    pub(super) fn new(
        project: &Project,
        scale: CostScale,
        earlier: Option<&Self>,
        signal: &Signal,
    ) -> Result<Self, MapFault> {
        if project.network.street_map.is_none() {
            return Ok(Self::without_map(project, scale));
        }
        let router = Router::new(project, scale, earlier.and_then(Self::router), signal)?;
        Ok(Self::StreetMap(Box::new(router)))
    }

    pub(super) fn without_map(project: &Project, scale: CostScale) -> Self {
        let network = &project.network;
        let Some(metric) = network.metric() else {
            return Self::Roads(Graph::new(project, scale));
        };
        let places = network.places.values();
        let places =
            places.map(|place| (place.visit != VisitRule::Avoid).then_some((place.id, place.at)));
        Self::Direct(Direct {
            metric: metric.clone(),
            space: network.space,
            scale,
            places: places.collect(),
        })
    }

    pub fn graph(&self) -> Option<&Graph> {
        match self {
            Self::Roads(graph) => Some(graph),
            Self::Direct(_) | Self::StreetMap(_) => None,
        }
    }

    pub(super) fn router(&self) -> Option<&Router> {
        match self {
            Self::StreetMap(router) => Some(router),
            Self::Direct(_) | Self::Roads(_) => None,
        }
    }

    /// How far rounding can have raised the cost of a tour within the budget, apart from that of
    /// each leg and each road to a whole tick.
    pub fn coarse_rounding(&self, budget: Cost) -> Cost {
        let Some(router) = self.router() else { return 0 };
        ((budget as f64 * router.rounding).ceil() as Cost).min(UNREACHABLE)
    }

    pub fn is_symmetric(&self) -> bool {
        match self {
            Self::Roads(graph) => graph.symmetric,
            Self::Direct(Direct { metric: Metric::Matrix(matrix), .. }) => {
                let is_mirrored = |rows: &[Vec<f64>]| {
                    (0..rows.len()).all(|i| (0..i).all(|j| rows[i][j] == rows[j][i]))
                };
                is_mirrored(&matrix.rows) && is_mirrored(&matrix.minutes)
            }
            Self::Direct(_) => true,
            Self::StreetMap(_) => false,
        }
    }

    /// Whether going by way of a third place is never cheaper.
    pub fn is_metric(&self) -> bool {
        match self {
            // At a stop one may turn round.
            Self::Roads(graph) => !graph.has_turns,
            Self::StreetMap(_) => false,
            Self::Direct(direct) => {
                !matches!(direct.metric, Metric::Rounded | Metric::CutOff(_) | Metric::Matrix(_))
            }
        }
    }

    /// For each place, a cost that no way between `source` and it is below.
    pub(super) fn least_costs(&self, source: usize, direction: Direction) -> Vec<Cost> {
        match self {
            Self::Roads(graph) => least_by_road(graph, source, direction),
            Self::Direct(direct) => self.least_of(
                direct.places.len(),
                |from, to| direct.cost(from, to),
                source,
                direction,
            ),
            Self::StreetMap(router) => self.least_of(
                router.place_count(),
                |from, to| router.cost(from, to),
                source,
                direction,
            ),
        }
    }

    fn least_of(
        &self,
        places: usize,
        leg: impl Fn(usize, usize) -> Cost,
        source: usize,
        direction: Direction,
    ) -> Vec<Cost> {
        let cost = |own: usize, other: usize| {
            let (from, to) = direction.ends(own, other);
            leg(from, to)
        };
        let mut costs: Vec<Cost> = (0..places).map(|to| cost(source, to)).collect();
        if self.is_metric() {
            return costs;
        }
        if costs.len() <= MAX_PLACES_FOR_SHORTCUTS {
            take_shortcuts(&mut costs, cost);
            return costs;
        }
        // Without looking for shortcuts, only 0 is sure to be low enough.
        costs.into_iter().map(|cost| if cost < UNREACHABLE { 0 } else { cost }).collect()
    }
}

/// With any stops on the way.
fn least_by_road(graph: &Graph, source: usize, direction: Direction) -> Vec<Cost> {
    let mut costs = vec![UNREACHABLE; graph.place_count];
    let mut search = Dijkstra::new(graph.ids.len());
    search.start([graph.origin(source, direction)]);
    while let Some((node, cost)) = search.settle() {
        if let Some(place) = graph.found_at(node, direction) {
            costs[place] = cost;
            search.offer(graph.origin(place, direction), cost, node);
        }
        for arc in graph.arcs(direction).of(node) {
            search.offer(arc.head, cost + arc.cost, node);
        }
    }
    costs
}

/// Dijkstra's search on a complete graph.
fn take_shortcuts(costs: &mut [Cost], cost: impl Fn(usize, usize) -> Cost) {
    let mut open: Vec<usize> = (0..costs.len()).collect();
    while let Some(nearest) = (0..open.len()).min_by_key(|&index| costs[open[index]]) {
        let via = open.swap_remove(nearest);
        for &to in &open {
            costs[to] = costs[to].min(costs[via] + cost(via, to));
        }
    }
}

impl Direct {
    pub(super) fn cost(&self, from: usize, to: usize) -> Cost {
        let (Some(from), Some(to)) = (self.places[from], self.places[to]) else {
            return UNREACHABLE;
        };
        match self.metric.distance(self.space, from, to) {
            Some(length) => self.scale.way(length, self.metric.given_minutes(from.0, to.0)),
            None => UNREACHABLE,
        }
    }

    /// Coordinates that order places as the metric does, if there are any.
    pub(super) fn embed(&self, place: usize) -> Option<[f64; 3]> {
        let (_, at) = self.places[place]?;
        let degrees = |value: f64| value.trunc() + value.fract() / 0.6;
        match self.metric {
            Metric::Matrix(_) => None,
            Metric::Geo => Some(Space::Geographic.embed(Point::new(degrees(at.x), degrees(at.y)))),
            _ => Some(self.space.embed(at)),
        }
    }
}

impl Distances {
    /// Takes over the work done for `earlier` where the roads are the same.
    pub(super) fn new(
        travel: Travel,
        earlier: Option<&Self>,
        signal: &Signal,
    ) -> Result<Self, Cancelled> {
        let hubs = match (travel.graph(), earlier) {
            (Some(graph), Some(earlier)) if earlier.travel.graph() == Some(graph) => {
                return Ok(earlier.clone());
            }
            (Some(graph), _) => Some(Arc::new(Hubs::new(graph, signal)?)),
            (None, _) => None,
        };
        Ok(Self { travel: Arc::new(travel), hubs })
    }

    pub fn cost(&self, from: usize, to: usize) -> Cost {
        match (&*self.travel, &self.hubs) {
            (Travel::Direct(direct), _) => direct.cost(from, to),
            (Travel::StreetMap(router), _) => router.cost(from, to),
            (_, hubs) => hubs.as_ref().map_or(UNREACHABLE, |hubs| hubs.cost(from, to)),
        }
    }
}
