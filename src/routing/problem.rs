//! A project's network and rules, frozen and numbered for the solvers.

use super::cells::Opened;
use super::scale::{CostScale, ProfitScale};
use super::travel::{Direction, Distances};
use super::{Cost, Graph, MapFault, Pace, Profit, Travel, UNREACHABLE, WayTable};
use crate::model::{Measure, Metric, NodeId, Place, Project, Shift, VisitRule};
use crate::signal::{Cancelled, Signal};

/// The tables of a search by the clock then take 500 MB.
const MAX_SCHEDULED: usize = 3000;

/// Places are numbered by rising id. It holds for every budget of one measure.
pub struct Problem {
    pub project: Project,
    pub measure: Measure,
    pub ids: Vec<NodeId>,
    pub profits: Vec<Profit>,
    /// What stopping at each place costs.
    pub services: Vec<Cost>,
    pub depot: usize,
    /// `None` where the tour may end anywhere.
    pub end: Option<usize>,
    /// Without the depot and the end.
    pub musts: Vec<usize>,
    /// No way from the depot to the place costs less.
    pub from_depot: Vec<Cost>,
    /// No way from the place to the end costs less.
    pub to_end: Vec<Cost>,
    pub cost_scale: CostScale,
    pub profit_scale: ProfitScale,
    pub distances: Distances,
    /// `None` for one tour with no clock to keep.
    pub schedule: Option<Schedule>,
}

/// What planning by the clock needs besides.
pub struct Schedule {
    pub shifts: Vec<Shift>,
    pub ways: WayTable,
}

impl Schedule {
    /// Whether a way that costs more of the budget could keep a second limit that the cheapest
    /// breaks.
    pub fn may_need_other_ways(&self, project: &Project, measure: Measure) -> bool {
        let network = &project.network;
        let has_two_speeds = network.street_map.is_some()
            || network.roads.values().any(|road| road.minutes.is_some());
        let has_a_second_limit = |shift: &Shift| match measure {
            Measure::Distance => shift.departure.is_some(),
            Measure::Time => shift.max_km.is_some(),
        };
        has_two_speeds && self.shifts.iter().any(has_a_second_limit)
    }
}

/// Why no budget at all can be planned.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub enum Unplannable {
    #[error("there is no depot; make one of the places the depot")]
    NoDepot,
    #[error("{0} is avoided, but the tour has to start or end there; stop avoiding it")]
    AvoidedEnd(String),
    #[error(
        "a plan with several shifts or with hours may have at most {MAX_SCHEDULED} places, and there are {0}; leave some out"
    )]
    TooManyPlaces(usize),
    #[error(
        "the shift {0} has to finish before it leaves; for a finish after midnight, write 26:00 for 02:00"
    )]
    Backward(String),
    #[error("stopped before the distances were ready")]
    Cancelled,
    #[error(transparent)]
    StreetMap(#[from] MapFault),
}

impl Problem {
    /// `earlier` saves computing distances again where the roads have not changed.
    pub fn new(
        project: &Project,
        measure: Measure,
        earlier: Option<&Self>,
        signal: &Signal,
    ) -> Result<Self, Unplannable> {
        let Project { network, rules, .. } = project;
        let ids: Vec<NodeId> = network.places.keys().copied().collect();
        let index = |id: NodeId| ids.binary_search(&id).ok();
        let depot = rules.depot.and_then(index).ok_or(Unplannable::NoDepot)?;
        let end = rules.end_place().and_then(index);
        let shifts = project.shifts();
        let is_backward = |shift: &&Shift| shift.span().is_some_and(|span| span < 0.0);
        if let Some(shift) = shifts.iter().find(is_backward) {
            return Err(Unplannable::Backward(shift.name.clone()));
        }
        let any_shift = shifts[0].clone();
        let is_scheduled = !project.is_one_free_tour();
        if is_scheduled && ids.len() > MAX_SCHEDULED {
            return Err(Unplannable::TooManyPlaces(ids.len()));
        }
        let ends: Vec<NodeId> = shifts.iter().flat_map(|shift| shift.earns.clone()).collect();
        for &id in &ends {
            if network.places[&id].visit == VisitRule::Avoid {
                return Err(Unplannable::AvoidedEnd(network.name(id)));
            }
        }
        let cost_scale = CostScale::new(project, measure);
        let travel = Travel::new(project, cost_scale, earlier.map(Self::travel), signal)?;
        let Reach { from_depot, to_end } = Reach::new(&travel, depot, end);
        let distances = Distances::new(travel, earlier.map(|earlier| &earlier.distances), signal)
            .map_err(|Cancelled| Unplannable::Cancelled)?;
        let mut schedule = None;
        if is_scheduled {
            let ways = WayTable::by(project, measure, distances.travel.router(), signal)?;
            schedule = Some(Schedule { shifts, ways });
        }
        let profits: Vec<f64> =
            network.places.values().map(|place| any_shift.worth(place)).collect();
        let profit_scale = ProfitScale::new(&profits);
        let service = |place: &Place| cost_scale.minutes(rules.stop_time(place));
        let is_must = |&place: &usize| {
            any_shift.is_a_must(&network.places[&ids[place]]) && !ends.contains(&ids[place])
        };
        Ok(Self {
            project: Project { series: Vec::new(), ..project.clone() },
            measure,
            profits: profits.iter().map(|&profit| profit_scale.whole(profit)).collect(),
            services: network.places.values().map(service).collect(),
            musts: (0..ids.len()).filter(is_must).collect(),
            ids,
            depot,
            end,
            from_depot,
            to_end,
            cost_scale,
            profit_scale,
            distances,
            schedule,
        })
    }

    /// The places that no tour can visit whatever its budget, leaving out the avoided ones.
    pub fn unreachable(project: &Project) -> Vec<NodeId> {
        let places = &project.network.places;
        let index = |id: NodeId| places.keys().position(|&other| other == id);
        let Some(depot) = project.rules.depot.and_then(index) else { return Vec::new() };
        if project.network.street_map.is_some() {
            return cut_off_on_map(project).unwrap_or_default();
        }
        let travel = Travel::without_map(project, CostScale::new(project, Measure::Distance));
        if travel.graph().is_none() && !matches!(project.network.direct, Some(Metric::Matrix(_))) {
            return Vec::new();
        }
        let reach = Reach::new(&travel, depot, project.rules.end_place().and_then(index));
        cut_off(project, &reach.from_depot, &reach.to_end)
    }

    /// The same, of a project that has been made a problem anyway.
    pub fn cut_off(&self) -> Vec<NodeId> {
        cut_off(&self.project, &self.from_depot, &self.to_end)
    }

    /// Whether the depot lies apart from the bulk of the roads, on which some of `unreachable` are.
    pub fn is_depot_cut_off(project: &Project, unreachable: &[NodeId]) -> bool {
        if unreachable.is_empty() || project.network.metric().is_some() {
            return false;
        }
        if project.network.street_map.is_some() {
            let has_road = |place: NodeId| {
                project.network.roads.values().any(|road| road.touches(place) && !road.closed)
            };
            return project.rules.depot.is_some_and(|depot| !has_road(depot))
                && unreachable.iter().any(|&place| has_road(place));
        }
        let core = Graph::without_turns(project, CostScale::new(project, Measure::Distance)).core();
        core.len() > 1
            && project.rules.depot.is_some_and(|depot| !core.contains(&depot))
            && unreachable.iter().any(|place| core.contains(place))
    }

    pub fn travel(&self) -> &Travel {
        &self.distances.travel
    }

    pub fn index(&self, id: NodeId) -> Option<usize> {
        self.ids.binary_search(&id).ok()
    }

    pub fn cost(&self, from: usize, to: usize) -> Cost {
        self.distances.cost(from, to)
    }

    /// From a place to the tour's end, which is free where it may end anywhere.
    pub fn cost_to_end(&self, from: usize) -> Cost {
        self.end.map_or(0, |end| self.cost(from, end))
    }

    pub fn is_terminal(&self, place: usize) -> bool {
        place == self.depot || Some(place) == self.end
    }

    pub fn is_must(&self, place: usize) -> bool {
        self.musts.binary_search(&place).is_ok()
    }

    /// No tour that stops at the place costs less.
    pub fn least_cost_with(&self, place: usize) -> Cost {
        (self.from_depot[place] + self.services[place] + self.to_end[place]).min(UNREACHABLE)
    }

    /// The places, other than the start and the end, that a tour within the budget may want.
    pub fn candidates(&self, budget: Cost) -> Vec<usize> {
        // Where the triangle inequality fails, a place without profit can still be a shortcut.
        let shortcuts = !self.travel().is_metric();
        let wanted = |place| shortcuts || self.profits[place] > 0 || self.is_must(place);
        let fits = |place| !self.is_terminal(place) && self.least_cost_with(place) <= budget;
        (0..self.ids.len()).filter(|&place| fits(place) && wanted(place)).collect()
    }

    /// The cost of stopping at these places, in order, between the start and the end.
    pub fn route_cost(&self, route: &[usize]) -> Cost {
        self.route_cost_by(route, |from, to| self.cost(from, to))
    }

    /// The same, at the costs that `leg` gives between two places.
    pub fn route_cost_by(&self, route: &[usize], leg: impl Fn(usize, usize) -> Cost) -> Cost {
        let mut at = self.depot;
        let mut total = 0;
        for &place in route.iter().chain(&self.end) {
            total = (total + leg(at, place) + self.services[place]).min(UNREACHABLE);
            at = place;
        }
        total
    }

    /// With the profits of the start and the end.
    pub fn route_profit(&self, route: &[usize]) -> Profit {
        self.base_profit() + route.iter().map(|&place| self.profits[place]).sum::<Profit>()
    }

    /// What every tour earns at its start and its end.
    pub fn base_profit(&self) -> Profit {
        match self.end {
            Some(end) if end != self.depot => self.profits[self.depot] + self.profits[end],
            _ => self.profits[self.depot],
        }
    }
}

fn cut_off(project: &Project, from_depot: &[Cost], to_end: &[Cost]) -> Vec<NodeId> {
    let mut cut_off = Vec::new();
    for (index, place) in project.network.places.values().enumerate() {
        let is_reached = from_depot[index].max(to_end[index]) < UNREACHABLE;
        if !is_reached && Some(place.id) != project.rules.depot && place.visit != VisitRule::Avoid {
            cut_off.push(place.id);
        }
    }
    cut_off
}

/// `None` where the map is missing or damaged, which is told when it is planned on.
fn cut_off_on_map(project: &Project) -> Option<Vec<NodeId>> {
    let network = &project.network;
    let depot = project.rules.depot?;
    let pace = Pace { measure: Measure::Time, kmh: network.open_map()?.about().kmh };
    let opened = Opened::new(network, pace, None, &Signal::default()).ok()?;
    let mut places = opened.cut_off(depot, project.rules.end_place()).ok()?;
    places.retain(|&place| place != depot && network.places[&place].visit != VisitRule::Avoid);
    Some(places)
}

/// The least costs of each place, as [`Problem`] keeps them.
struct Reach {
    from_depot: Vec<Cost>,
    to_end: Vec<Cost>,
}

impl Reach {
    fn new(travel: &Travel, depot: usize, end: Option<usize>) -> Self {
        let from_depot = travel.least_costs(depot, Direction::Outward);
        let to_end = match end {
            Some(end) if end == depot && travel.is_symmetric() => from_depot.clone(),
            Some(end) => travel.least_costs(end, Direction::Inward),
            None => vec![0; from_depot.len()],
        };
        Self { from_depot, to_end }
    }
}
