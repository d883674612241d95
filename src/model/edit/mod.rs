//! Every change to a project, as data that can name itself.

mod anchor;
mod changes;
mod drawing;

pub use self::anchor::{Anchor, Item};
pub use self::changes::{PlaceChange, RoadChange, SeriesChange};
use self::drawing::{
    add_place, add_road, delete, join, locate, move_by_hand, put_on_map, set_turn,
};
use super::{
    Ban, End, Length, NodeId, Point, Project, RoadId, Rules, Series, SeriesId, Settings,
    Settlement, ShiftRow,
};
use crate::streets::Found;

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

impl Edit {
    /// The label of an import.
    pub const IMPORT: &str = "import";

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
            Self::Places(_, PlaceChange::Appointment(_) | PlaceChange::DropAppointment) => {
                "change appointment"
            }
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
            Self::Import(_) => Self::IMPORT,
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
