//! Changes to one place, road or series.

use crate::model::units::{self, MAX_AMOUNT};
use crate::model::{
    Appointment, Field, Hours, Length, Network, NodeId, Point, Project, RoadId, Series, SeriesId,
    VisitRule, Visited,
};

#[derive(Debug, Clone, PartialEq)]
pub enum PlaceChange {
    Name(String),
    Profit(f64),
    ScaleProfit(f64),
    StopTime(Option<f64>),
    Visit(VisitRule),
    Hours(Option<Hours>),
    Appointment(Option<Appointment>),
    /// Of one that is over, so the list may bring the next.
    DropAppointment,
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

impl PlaceChange {
    pub(super) fn apply(&self, network: &mut Network, id: NodeId) {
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
            Self::DropAppointment => {
                place.appointment = None;
                place.by_hand.retain(|&field| field != Field::Appointment);
            }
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
            Self::Ref(_) | Self::DropAppointment | Self::FollowList => None,
        }
    }
}

impl RoadChange {
    pub(super) fn apply(&self, network: &mut Network, id: RoadId) {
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
    pub(super) fn apply(self, project: &mut Project, id: SeriesId) {
        let Some(series) = project.series(id).cloned() else { return };
        match self {
            // Naming the latest solve keeps it from giving way to the next.
            Self::Name(name) => project.put_series(Series { name, latest: false, ..series }),
            Self::Hidden(hidden) => project.put_series(Series { hidden, ..series }),
            Self::Delete => project.series.retain(|series| series.id != id),
        }
    }
}
