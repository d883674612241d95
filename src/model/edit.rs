//! Every change to a project, as data that can name itself.

use std::collections::{BTreeSet, HashSet};

use super::units::MAX_AMOUNT;
use super::{
    Appointment, Ban, End, Field, Hours, Junction, Length, Located, Network, NodeId, Place, Point,
    Project, Road, RoadId, Rules, Series, SeriesId, Settings, Settlement, ShiftRow, Unplaced,
    VisitRule, Visited, units,
};
use crate::streets::Found;

/// Something that can be selected.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    Node(NodeId),
    Road(RoadId),
}

/// Where something new is put.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Anchor {
    Node(NodeId),
    /// Splits the road there.
    OnRoad(RoadId, Point),
    Ground(Point),
}

#[derive(Debug, Clone, PartialEq)]
pub enum Edit {
    AddPlace {
        anchor: Anchor,
        name: String,
        profit: f64,
    },
    /// Gives an unplaced row its position.
    PutOnMap(NodeId, Anchor),
    /// Moves a place, or an unplaced row, to the address that the user has chosen.
    Locate(NodeId, Found),
    AddRoad(Anchor, Anchor),
    /// Roads whose length is the straight line times a detour factor.
    Connect(Vec<(NodeId, NodeId)>, f64),
    Move(Vec<(NodeId, Point)>),
    /// Links these places to the streets that are now nearest to them.
    JoinStreets(Vec<NodeId>),
    ForbidTurn(Ban),
    AllowTurn(Ban),
    Delete(Vec<Item>),
    Places(Vec<NodeId>, PlaceChange),
    Roads(Vec<RoadId>, RoadChange),
    Rules(Rules),
    Shifts(Vec<ShiftRow>),
    /// What goes with a change to the plan by hand.
    Settle(Settlement),
    ReleaseLocks,
    Settings(Settings),
    /// Adds a series, or replaces the one with its id.
    Solve(Series),
    Series(SeriesId, SeriesChange),
    Import(Box<Project>),
}

#[derive(Debug, Clone, PartialEq)]
pub enum PlaceChange {
    Name(String),
    Profit(f64),
    ScaleProfit(f64),
    StopTime(Option<f64>),
    Visit(VisitRule),
    Hours(Option<Hours>),
    Appointment(Option<Appointment>),
    Visited(Option<Visited>),
    Shift(Option<String>),
    Interval(Option<u16>),
    Ref(Option<String>),
    /// Under the column with this number.
    Cell(usize, String),
    /// Lets the next import set all that was set by hand.
    FollowList,
    AcceptPosition,
}

#[derive(Debug, Clone, PartialEq)]
pub enum RoadChange {
    Length(Length),
    Minutes(Option<f64>),
    OneWay(bool),
    Closed(bool),
    Reverse,
    Shape(Vec<Point>),
}

#[derive(Debug, Clone, PartialEq)]
pub enum SeriesChange {
    Name(String),
    Hidden(bool),
    Delete,
}

impl Edit {
    /// As it follows "Undo".
    pub fn label(&self) -> &'static str {
        match self {
            Self::AddPlace { .. } => "add place",
            Self::PutOnMap(..) => "put on the map",
            Self::Locate(..) => "choose address",
            Self::Places(_, PlaceChange::AcceptPosition) => "accept position",
            Self::AddRoad(..) => "add road",
            Self::Connect(..) => "connect neighbours",
            Self::Move(_) | Self::JoinStreets(_) => "move",
            Self::ForbidTurn(_) => "forbid turn",
            Self::AllowTurn(_) => "allow turn",
            Self::Delete(_) => "delete",
            Self::Places(_, PlaceChange::Name(_)) => "rename place",
            Self::Places(_, PlaceChange::Profit(_) | PlaceChange::ScaleProfit(_)) => {
                "change profit"
            }
            Self::Places(_, PlaceChange::StopTime(_)) => "change stop time",
            Self::Places(_, PlaceChange::Visit(_)) => "change visit rule",
            Self::Places(_, PlaceChange::Hours(_)) => "change hours",
            Self::Places(_, PlaceChange::Appointment(_)) => "change appointment",
            Self::Places(_, PlaceChange::Visited(_)) => "mark as visited",
            Self::Places(_, PlaceChange::Shift(_)) => "tie to a shift",
            Self::Shifts(_) => "change shifts",
            Self::Places(_, PlaceChange::Interval(_)) => "change interval",
            Self::Settle(settlement) => settlement.label,
            Self::ReleaseLocks => "release all locks",
            Self::Places(_, PlaceChange::Ref(_)) => "change id",
            Self::Places(_, PlaceChange::Cell(..)) => "change column",
            Self::Places(_, PlaceChange::FollowList) => "follow the list",
            Self::Roads(_, RoadChange::Shape(_)) => "bend road",
            Self::Roads(_, RoadChange::Length(_)) => "change length",
            Self::Roads(..) => "change road",
            Self::Rules(_) => "change rules",
            Self::Settings(_) => "change budget or search",
            Self::Solve(series) if series.latest => "solve",
            Self::Solve(_) => "sweep",
            Self::Series(_, SeriesChange::Delete) => "delete series",
            Self::Series(..) => "change series",
            Self::Import(_) => "import",
        }
    }

    /// What an edit names may be gone by now; that part of it then does nothing.
    pub fn apply(self, project: &mut Project) {
        let before = project.clone();
        let network = &mut project.network;
        match self {
            Self::AddPlace { anchor, name, profit } => add_place(project, anchor, name, profit),
            Self::PutOnMap(id, anchor) => put_on_map(project, id, anchor),
            Self::Locate(id, found) => locate(project, id, &found),
            Self::AddRoad(from, to) => add_road(network, from, to),
            Self::Connect(pairs, detour) => {
                for (from, to) in pairs {
                    join(network, from, to, Length::Estimated(detour));
                }
            }
            Self::Move(moves) => {
                for (node, to) in moves {
                    move_by_hand(network, node, to);
                }
            }
            Self::JoinStreets(places) => network.join_streets(&places),
            Self::ForbidTurn(ban) => set_turn(network, ban, true),
            Self::AllowTurn(ban) => set_turn(network, ban, false),
            Self::Delete(items) => delete(network, &items),
            Self::Places(ids, change) => {
                for id in ids {
                    change.apply(network, id);
                }
            }
            Self::Roads(ids, change) => {
                for id in ids {
                    change.apply(network, id);
                }
            }

            Self::Rules(rules) => project.rules = rules,
            Self::Shifts(rows) => project.own_shifts = rows,
            Self::Settle(settlement) => settlement.apply(project),
            Self::ReleaseLocks => project.release_locks(),
            Self::Settings(settings) => project.settings = settings,
            Self::Solve(series) => project.put_series(series),
            Self::Series(id, change) => change.apply(project, id),
            Self::Import(imported) => {
                *project = Project { series: before.series.clone(), ..*imported }
            }
        }
        let is_place = |id: &NodeId| project.network.places.contains_key(id);
        project.rules.depot = project.rules.depot.filter(is_place);
        if matches!(project.rules.end, End::Place(end) if !is_place(&end)) {
            project.rules.end = End::Depot;
        }
        for row in &mut project.own_shifts {
            row.start.take_if(|start| !is_place(start));
            row.end.take_if(|end| matches!(end, End::Place(end) if !is_place(end)));
        }
        project.reserve_ids_of(&before);
        if before.plans_differently(project) {
            project.outdate_series();
        }
    }
}

impl PlaceChange {
    fn apply(&self, network: &mut Network, id: NodeId) {
        let columns = network.columns.len();
        let Some(place) = network.any_place_mut(id) else { return };
        let before = place.clone();
        match self {
            Self::Name(name) => place.name.clone_from(name),
            Self::Profit(profit) => place.profit = *profit,
            Self::ScaleProfit(factor) => {
                place.profit = units::tidy(place.profit * factor).min(MAX_AMOUNT);
            }
            Self::StopTime(minutes) => place.stop_minutes = *minutes,
            Self::Visit(visit) => place.visit = *visit,
            Self::Hours(hours) => place.hours.clone_from(hours),
            Self::Appointment(appointment) => place.appointment = *appointment,
            Self::Visited(visited) => place.visited = *visited,
            Self::Shift(shift) => place.shift.clone_from(shift),
            Self::Interval(days) => place.interval_days = *days,
            Self::Ref(reference) => place.reference.clone_from(reference),
            Self::Cell(column, text) if *column < columns => place.cells.set(*column, text),
            Self::Cell(..) => (),
            Self::AcceptPosition => place.settle_address(),
            Self::FollowList => place.by_hand.clear(),
        }
        if let Some(field) = self.field()
            && *place != before
        {
            place.note_set_by_hand(field);
            if field == Field::Name && place.list.is_some() {
                place.listed_name.get_or_insert(before.name);
            }
        }
    }

    fn field(&self) -> Option<Field> {
        match self {
            Self::Name(_) => Some(Field::Name),
            Self::Profit(_) | Self::ScaleProfit(_) => Some(Field::Profit),
            Self::StopTime(_) => Some(Field::StopTime),
            Self::Visit(_) => Some(Field::Visit),
            Self::Hours(_) => Some(Field::Hours),
            Self::Appointment(_) => Some(Field::Appointment),
            Self::Visited(_) => Some(Field::Visited),
            Self::Shift(_) => Some(Field::Shift),
            Self::Interval(_) => Some(Field::Interval),
            Self::Cell(column, _) => Some(Field::Column(*column)),
            Self::AcceptPosition => Some(Field::Position),
            Self::Ref(_) | Self::FollowList => None,
        }
    }
}

impl RoadChange {
    fn apply(&self, network: &mut Network, id: RoadId) {
        let mut changed = network.clone();
        changed.adopt_road(id);
        let Some(before) = changed.roads.get(&id) else { return };
        let mut road = before.clone();
        match self {
            Self::Length(length) => road.length = *length,
            Self::Minutes(minutes) => road.minutes = *minutes,
            Self::OneWay(one_way) => road.one_way = *one_way,
            Self::Closed(closed) => road.closed = *closed,
            Self::Shape(_) if network.is_on_map(before) => (),
            Self::Shape(shape) => road.shape.clone_from(shape),
            Self::Reverse => road.reverse(),
        }
        if road == *before {
            return;
        }
        if let Some(street) = &mut road.street {
            street.direction_changed |= matches!(self, Self::OneWay(_) | Self::Reverse);
            street.figures_changed |= matches!(self, Self::Length(_) | Self::Minutes(_));
        }
        changed.put_road(road);
        *network = changed;
    }
}

impl SeriesChange {
    fn apply(self, project: &mut Project, id: SeriesId) {
        let Some(series) = project.series(id).cloned() else { return };
        match self {
            // Naming the latest solve keeps it from giving way to the next.
            Self::Name(name) => project.put_series(Series { name, latest: false, ..series }),
            Self::Hidden(hidden) => project.put_series(Series { hidden, ..series }),
            Self::Delete => project.series.retain(|series| series.id != id),
        }
    }
}

fn set_turn(network: &mut Network, ban: Ban, is_forbidden: bool) {
    network.adopt_junction(ban.at);
    network.set_turn(ban, is_forbidden);
}

/// The first place becomes the depot, and a junction becomes the place that is put on it.
fn add_place(project: &mut Project, anchor: Anchor, name: String, profit: f64) {
    let network = &mut project.network;
    let anchor = anchor.off_the_streets(network);
    if let Some(Junction { id, at, .. }) =
        node_at(network, anchor).and_then(|node| network.junctions.remove(&node))
    {
        network.put_place(Place::new(id, name, at, profit));
        network.join_streets(&[id]);
        project.rules.depot.get_or_insert(id);
    }
}

/// A street map's junctions stay where they are.
fn move_by_hand(network: &mut Network, node: NodeId, to: Point) {
    if network.is_of_map(node) {
        return;
    }
    if let Some(place) = network.places.get_mut(&node)
        && place.at != to
    {
        place.note_set_by_hand(Field::Position);
        place.located = Located::Given;
        place.settle_address();
    }
    network.move_node(node, to);
}

/// It joins the road or the junction that it is put on.
fn put_on_map(project: &mut Project, id: NodeId, anchor: Anchor) {
    let network = &mut project.network;
    let Some(at) = anchor.position(network) else { return };
    let Some(Unplaced { mut place, .. }) = network.unplaced.remove(&id) else { return };
    place.at = at;
    place.settle_address();
    place.note_set_by_hand(Field::Position);
    network.put_place(place);
    match anchor.off_the_streets(network) {
        Anchor::OnRoad(road, _) => {
            network.split_road(road, nearest_segment(network, &network.roads[&road], at).1, id);
        }
        Anchor::Node(node) if network.metric().is_none() => join(network, node, id, Length::Drawn),
        Anchor::Node(_) | Anchor::Ground(_) => network.join_streets(&[id]),
    }
    project.rules.depot.get_or_insert(id);
}

fn locate(project: &mut Project, id: NodeId, found: &Found) {
    let network = &mut project.network;
    let Some(mut place) = network.any_place(id).cloned() else { return };
    place.move_to_address(found);
    place.settle_address();
    place.note_set_by_hand(Field::Position);
    network.unplaced.remove(&id);
    network.put_place(place);
    network.join_streets(&[id]);
    project.rules.depot.get_or_insert(id);
}

fn add_road(network: &mut Network, from: Anchor, mut to: Anchor) {
    let exists = |anchor: Anchor| anchor.position(network).is_some();
    if from == to || !exists(from) || !exists(to) {
        return;
    }
    network.adopt([from, to].into_iter().filter_map(Anchor::item));
    let split_off = network.next_road_id();
    let start = node_at(network, from);
    // The first anchor may have cut the road that the second lies on.
    if let Anchor::OnRoad(road, at) = &mut to {
        let distance =
            |id: &RoadId| network.roads.get(id).map(|road| nearest_segment(network, road, *at).0);
        if distance(&split_off).is_some_and(|new| Some(new) < distance(road)) {
            *road = split_off;
        }
    }
    if let Some((start, end)) = start.zip(node_at(network, to)) {
        join(network, start, end, Length::Drawn);
    }
}

fn join(network: &mut Network, from: NodeId, to: NodeId, length: Length) {
    if network.position(from).and(network.position(to)).is_some() {
        network.put_road(Road::new(network.next_road_id(), from, to, length));
    }
}

impl Network {
    /// Those of them that are a street map's.
    pub fn adopt(&mut self, items: impl IntoIterator<Item = Item>) {
        for item in items {
            match item {
                Item::Node(node) => self.adopt_junction(node),
                Item::Road(road) => self.adopt_road(road),
            }
        }
    }

    /// A copy that holds these itself, to look at them in.
    pub fn holding(&self, items: impl IntoIterator<Item = Item>) -> Self {
        let mut network = self.clone();
        network.adopt(items);
        network
    }
}

impl Anchor {
    pub fn item(self) -> Option<Item> {
        match self {
            Self::Node(node) => Some(Item::Node(node)),
            Self::OnRoad(road, _) => Some(Item::Road(road)),
            Self::Ground(_) => None,
        }
    }

    /// A place lies beside a street and is linked to it, so that it can be moved or deleted alone.
    pub fn off_the_streets(self, network: &Network) -> Self {
        let network = &network.holding(self.item());
        let is_imported = |road: &Road| road.street.is_some() || road.link && network.has_streets();
        let is_on_a_street = match self {
            Self::OnRoad(road, _) => network.roads.get(&road).is_some_and(is_imported),
            Self::Node(node) => {
                network.roads.values().any(|road| road.touches(node) && is_imported(road))
            }
            Self::Ground(_) => false,
        };
        self.position(network).filter(|_| is_on_a_street).map_or(self, Self::Ground)
    }
    pub fn position(self, network: &Network) -> Option<Point> {
        match self {
            Self::Node(node) => network.position(node),
            Self::OnRoad(road, at) => {
                network.holding(self.item()).roads.contains_key(&road).then_some(at)
            }
            Self::Ground(at) => Some(at),
        }
    }
}

/// Makes a junction where there is no node yet.
fn node_at(network: &mut Network, anchor: Anchor) -> Option<NodeId> {
    let at = anchor.position(network)?;
    if let Anchor::Node(node) = anchor {
        return Some(node);
    }
    let id = network.next_node_id();
    network.put_junction(Junction::new(id, at));
    if let Anchor::OnRoad(road, _) = anchor {
        network.split_road(road, nearest_segment(network, &network.roads[&road], at).1, id);
    }
    Some(id)
}

/// The least detour that passing the point adds to one of the road's segments, and that segment.
fn nearest_segment(network: &Network, road: &Road, at: Point) -> (f64, usize) {
    let detour = |ends: &[Point]| {
        network.space.line_length(&[ends[0], at, ends[1]]) - network.space.line_length(ends)
    };
    network
        .line(road)
        .windows(2)
        .map(detour)
        .zip(0..)
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .unwrap_or_default()
}

/// A node takes its roads with it, and a junction goes with its last road. A street map's roads
/// are closed instead.
fn delete(network: &mut Network, items: &[Item]) {
    network.adopt(items.iter().copied());
    let items = HashSet::<&Item>::from_iter(items);
    let is_doomed = |road: &&Road| {
        [Item::Road(road.id), Item::Node(road.from), Item::Node(road.to)]
            .iter()
            .any(|item| items.contains(item))
    };
    let mut bare = BTreeSet::new();
    for road in network.roads.values().filter(is_doomed).cloned().collect::<Vec<Road>>() {
        if network.is_on_map(&road) {
            network.put_road(Road { closed: true, ..road });
        } else {
            network.roads.remove(&road.id);
            bare.extend([road.from, road.to]);
        }
    }
    for item in items {
        if let Item::Node(node) = item {
            network.places.remove(node);
            network.unplaced.remove(node);
            bare.insert(*node);
        }
    }
    for road in network.roads.values() {
        bare.remove(&road.from);
        bare.remove(&road.to);
    }
    for node in bare {
        network.junctions.remove(&node);
    }
    network.prune_bans();
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Space;
    use crate::testing::{project, roads};

    /// P1 at (0, 0) and P2 at (10, 0), joined by a road that is typed as 20 long.
    fn pair() -> Project {
        let mut project = project(&[1.0, 1.0], &[(1, 2, 20.0)]);
        project.network.space = Space::Planar;
        Edit::Move(vec![(NodeId(1), Point::new(0.0, 0.0)), (NodeId(2), Point::new(10.0, 0.0))])
            .apply(&mut project);
        project
    }

    #[test]
    fn a_road_between_two_points_of_one_road_splits_it_twice() {
        let mut project = pair();
        let [from, to] = [2.0, 7.0].map(|x| Anchor::OnRoad(RoadId(1), Point::new(x, 0.0)));
        Edit::AddRoad(from, to).apply(&mut project);
        assert_eq!(roads(&project), [(1, 3, 4.0), (3, 4, 10.0), (4, 2, 6.0), (3, 4, 5.0)]);
    }

    #[test]
    fn a_drawn_length_follows_its_ends_and_a_typed_one_stays() {
        let mut project = pair();
        Edit::AddRoad(Anchor::Node(NodeId(1)), Anchor::Node(NodeId(2))).apply(&mut project);
        Edit::Move(vec![(NodeId(2), Point::new(3.0, 4.0))]).apply(&mut project);
        assert_eq!(roads(&project), [(1, 2, 20.0), (1, 2, 5.0)]);
    }

    #[test]
    fn deleting_the_depot_takes_its_roads_and_their_bare_junctions() {
        let mut project = pair();
        Edit::AddRoad(Anchor::Node(NodeId(1)), Anchor::Ground(Point::new(0.0, 5.0)))
            .apply(&mut project);
        Edit::Delete(vec![Item::Node(NodeId(1))]).apply(&mut project);
        let network = &project.network;
        assert_eq!(
            (
                network.places.len(),
                network.junctions.len(),
                network.roads.len(),
                project.rules.depot
            ),
            (1, 0, 0, None)
        );
    }
}
