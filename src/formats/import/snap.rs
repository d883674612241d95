//! Joins each place to the nearest point along a road that can be both reached and left.

use std::collections::{HashMap, HashSet};

use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};

use super::assembly::Assembly;
use crate::formats::{Diagnostic, Result, Setting};
use crate::model::{Junction, Landing, Measure, Network, NodeId, Project, RoadId, Space, units};
use crate::routing::{CostScale, Graph};

/// Line ends that come this close to another road without joining it were probably meant to.
const NEAR_MISS_KM: f64 = 0.005;
/// A straight link longer than this is worth a warning.
const LONG_LINK_KM: f64 = 1.0;

const TIE_KM: f64 = 1e-8;

/// A straight piece of a road.
type Segment = GeomWithData<Line<[f64; 3]>, PartOfRoad>;

struct PartOfRoad {
    road: RoadId,
    /// Its number along the road.
    index: usize,
}

impl Assembly<'_> {
    /// New roads serve all the places that have none; old roads only the new places.
    pub(super) fn snap(&mut self, has_new_roads: bool, warns_of_gaps: bool) -> Result<()> {
        let network = &self.project.network;
        let mut degrees = HashMap::<NodeId, u32>::new();
        for road in network.roads.values() {
            for end in [road.from, road.to] {
                *degrees.entry(end).or_default() += 1;
            }
        }
        let mut loose = if has_new_roads {
            network.places.keys().copied().collect()
        } else {
            self.new_places.clone()
        };
        loose.retain(|place| !degrees.contains_key(place));
        if network.is_roadless() || loose.is_empty() && !warns_of_gaps {
            return Ok(());
        }
        let near = |place: &NodeId| {
            network.streets_near(network.places[place].entrance(), self.options.snap_km)
        };
        for street in loose.par_iter().flat_map_iter(near).collect::<Vec<_>>() {
            self.project.network.adopt_road(street);
        }
        let network = &self.project.network;
        let (mut segments, outlying) =
            rayon::join(|| segments(network), || outlying(&self.project));
        // In a tree of their own, an island's roads are not waded through for each of its places.
        let apart =
            segments.extract_if(.., |segment| outlying.contains(&segment.data.road)).collect();
        let (connected, apart) =
            rayon::join(|| RTree::bulk_load(segments), || RTree::bulk_load(apart));
        if warns_of_gaps {
            self.warnings.extend(near_misses(network, [&connected, &apart], &degrees));
        }
        let mut landings = Vec::new();
        let mut stranded = Vec::new();
        for place in loose {
            self.signal.go_on()?;
            match landing(network, &connected, place, self.options.snap_km) {
                Some(landing) => landings.push(landing),
                None => stranded.push(network.name(place)),
            }
        }
        self.warn_of_far_places(&landings, &stranded);
        self.project.network.land(landings);
        Ok(())
    }

    /// `stranded` are the names of those that found no road.
    fn warn_of_far_places(&mut self, landings: &[Landing], stranded: &[String]) {
        let network = &self.project.network;
        let is_far = |landing: &&Landing| {
            network.space.distance(network.places[&landing.place].at, landing.at) > LONG_LINK_KM
        };
        let far: Vec<NodeId> =
            landings.iter().filter(is_far).map(|landing| landing.place).collect();
        if !far.is_empty() {
            self.warnings.push(format!(
                "joined to the roads by a straight link of over {LONG_LINK_KM} km: {}",
                network.names(&far)
            ));
        }
        if !stranded.is_empty() {
            let limit = self.options.snap_km;
            let names = stranded.join(", ");
            let warning =
                format!("not snapped, being over {limit} km from the connected roads: {names}");
            self.warnings.push(Diagnostic::new(warning).settled_by(Setting::SnapDistance));
        }
    }
}

/// The roads that lie apart from the bulk. Streets know that of themselves.
fn outlying(project: &Project) -> HashSet<RoadId> {
    let network = &project.network;
    let drawn = || network.roads.values().filter(|road| road.street.is_none() && !road.link);
    if network.street_map.is_some() || drawn().next().is_none() {
        return HashSet::new();
    }
    let core = Graph::without_turns(project, CostScale::new(project, Measure::Distance)).core();
    drawn()
        .filter(|road| !(core.contains(&road.from) && core.contains(&road.to)))
        .map(|road| road.id)
        .collect()
}

fn segments(network: &Network) -> Vec<Segment> {
    let mut segments = Vec::with_capacity(network.roads.len());
    for road in network.roads.values().filter(|road| road.handicap_km().is_some()) {
        let line: Vec<_> =
            network.line(road).into_iter().map(|at| Space::Geographic.embed(at)).collect();
        for (index, ends) in line.windows(2).enumerate() {
            if ends[0] != ends[1] {
                let part = PartOfRoad { road: road.id, index };
                segments.push(Segment::new(Line::new(ends[0], ends[1]), part));
            }
        }
    }
    segments
}

fn landing(
    network: &Network,
    tree: &RTree<Segment>,
    place: NodeId,
    limit_km: f64,
) -> Option<Landing> {
    let origin = Space::Geographic.embed(network.places[&place].entrance());
    let mut least = f64::INFINITY;
    let mut nearest: Option<&Segment> = None;
    for (segment, squared) in tree.nearest_neighbor_iter_with_distance_2(origin) {
        let km = squared.sqrt();
        if km > limit_km || km > least + TIE_KM {
            break;
        }
        let counted = km + network.roads[&segment.data.road].handicap_km()?;
        // The roads of a junction are all as near, and the choice must not hang on their ids.
        let height = |segment: &Segment| segment.geom().from[2] + segment.geom().to[2];
        let wins_tie = counted < least + TIE_KM
            && nearest.is_some_and(|other| height(segment) > height(other));
        if counted < least - TIE_KM || wins_tie {
            least = least.min(counted);
            nearest = Some(segment);
        }
    }
    let segment = nearest?;

    let chord = segment.geom();
    let from_start =
        |to: [f64; 3]| (0..3).map(|axis| (to[axis] - chord.from[axis]).powi(2)).sum::<f64>().sqrt();
    let share = from_start(chord.nearest_point(&origin)) / from_start(chord.to);
    let road = &network.roads[&segment.data.road];
    Some(Landing::new(network, place, road, segment.data.index, share))
}

fn near_misses(
    network: &Network,
    trees: [&RTree<Segment>; 2],
    degrees: &HashMap<NodeId, u32>,
) -> Option<String> {
    let misses_a_road = |junction: &&Junction| {
        let at = Space::Geographic.embed(junction.at);
        let near =
            trees.iter().flat_map(|tree| tree.locate_within_distance(at, NEAR_MISS_KM.powi(2)));
        near.map(|segment| &network.roads[&segment.data.road])
            .any(|road| road.from != junction.id && road.to != junction.id)
    };
    let dead_ends =
        network.junctions.values().filter(|junction| degrees.get(&junction.id) == Some(&1));
    let spots: Vec<String> = dead_ends
        .filter(misses_a_road)
        .map(|end| format!("({:.5}, {:.5})", end.at.y, end.at.x))
        .collect();
    let metres = NEAR_MISS_KM * 1000.0;
    (!spots.is_empty()).then(|| {
        format!(
            "lines end within {metres} m of another without joining it, at {}",
            units::list(spots)
        )
    })
}
