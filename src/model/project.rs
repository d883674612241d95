//! Everything that is saved. Nothing about the window is.

use std::collections::BTreeMap;

use imbl::ordmap::DiffItem;

use super::{
    IdFloor, List, Network, NodeId, Place, Road, Rules, Series, SeriesId, Settings, ShiftMark,
    ShiftRow,
};

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Project {
    pub name: String,
    /// Whom the network's data comes from. Shown on the map and written into exports.
    pub credits: Vec<String>,
    pub network: Network,
    pub rules: Rules,
    /// Shifts that differ. They take the place of the rules' days and vehicles.
    pub own_shifts: Vec<ShiftRow>,
    /// By the index of their shift.
    pub marks: BTreeMap<usize, ShiftMark>,
    pub settings: Settings,
    pub series: Vec<Series>,
    pub series_floor: IdFloor,
    /// The one imported last is last.
    pub lists: Vec<List>,
}

impl Project {
    pub fn minutes(&self, road: &Road) -> f64 {
        let at_speed = || self.rules.driving_time(self.network.length(road));
        self.rules.with_slack(road.minutes.unwrap_or_else(at_speed))
    }

    /// For a direct way of this length between two places.
    pub fn direct_minutes(&self, from: NodeId, to: NodeId, length: f64) -> f64 {
        let given = self.network.direct.as_ref().and_then(|metric| metric.given_minutes(from, to));
        self.rules.with_slack(given.unwrap_or_else(|| self.rules.driving_time(length)))
    }

    pub fn series(&self, id: SeriesId) -> Option<&Series> {
        self.series.iter().find(|series| series.id == id)
    }

    pub fn next_series_id(&self) -> SeriesId {
        SeriesId(self.series_floor.next_after(self.series.iter().map(|series| series.id.0).max()))
    }

    /// Keeps every id that the other has ever used from being given to something new.
    pub fn reserve_ids_of(&mut self, other: &Self) {
        self.network.node_floor.raise(other.network.next_node_id().0);
        self.network.road_floor.raise(other.network.next_road_id().0);
        self.series_floor.raise(other.next_series_id().0);
    }

    /// Adds the series under a name that no other has, or replaces the one with its id.
    pub fn put_series(&mut self, mut series: Series) {
        let stem = series.name.clone();
        let mut number = 1;
        while self.series.iter().any(|other| other.name == series.name && other.id != series.id) {
            number += 1;
            series.name = format!("{stem} ({number})");
        }
        match self.series.iter_mut().find(|old| old.id == series.id) {
            Some(old) => *old = series,
            None => self.series.push(series),
        }
    }

    /// The series of the latest single solve.
    pub fn latest_series(&self) -> Option<&Series> {
        self.series.iter().find(|series| series.latest)
    }

    /// Whether any tour could be rated differently in the other. Names and columns change nothing,
    /// nor does the departure of a tour with no hours to keep. Quick where one is an edited copy of the other.
    pub fn plans_differently(&self, other: &Self) -> bool {
        let (ours, theirs) = (&self.network, &other.network);
        let is_harmless = |change: DiffItem<_, Place>| match change {
            DiffItem::Update { old: (_, old), new: (_, new) } => old.plans_like(new),
            _ => false,
        };

        let clock = Rules {
            departure: other.rules.departure,
            date: other.rules.date,
            workdays: other.rules.workdays,
            ..self.rules
        };
        clock != other.rules
            || self.rules != other.rules && !(self.is_one_free_tour() && other.is_one_free_tour())
            || self.rules.date != other.rules.date
                && ours.places.values().any(|place| place.visited.is_some())
            || self.own_shifts != other.own_shifts
            || self.marks != other.marks
            || (ours.space, &ours.direct) != (theirs.space, &theirs.direct)
            || ours.edition() != theirs.edition()
            || !ours.places.diff(&theirs.places).all(is_harmless)
            || ours.junctions.diff(&theirs.junctions).next().is_some()
            || ours.roads.diff(&theirs.roads).next().is_some()
            || ours.bans.diff(&theirs.bans).next().is_some()
    }

    /// In anything of the network or the rules. Quick where one is an edited copy of the other.
    pub fn differs_in_network(&self, other: &Self) -> bool {
        self.rules != other.rules
            || self.network.columns != other.network.columns
            || self.network.street_map != other.network.street_map
            || self.network.atlas != other.network.atlas
            || self.network.unplaced.diff(&other.network.unplaced).next().is_some()
            || self.network.places.diff(&other.network.places).next().is_some()
            || self.plans_differently(other)
    }

    /// The opposite of `==`, and quick where one is an edited copy of the other.
    pub fn differs(&self, other: &Self) -> bool {
        self.name != other.name
            || self.credits != other.credits
            || self.settings != other.settings
            || self.series != other.series
            || self.lists != other.lists
            || self.differs_in_network(other)
    }

    /// Marks every series as solved for a network or rules that have since changed.
    pub fn outdate_series(&mut self) {
        for series in &mut self.series {
            series.outdate();
        }
    }
}
