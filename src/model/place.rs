//! A place, with all that the user's own list says of it.

use chrono::NaiveDate;
use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{
    Address, Appointment, Hours, ListId, Located, Lock, NodeId, Point, Visited, is_default,
};

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Place {
    pub id: NodeId,
    pub name: String,
    pub at: Point,
    pub profit: f64,
    /// `None` takes the project's stop time.
    #[serde(default, skip_serializing_if = "is_default")]
    pub stop_minutes: Option<f64>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub visit: VisitRule,
    #[serde(default, skip_serializing_if = "is_default")]
    pub hours: Option<Hours>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub appointment: Option<Appointment>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub visited: Option<Visited>,
    /// So many days after a visit, it is due again.
    #[serde(default, skip_serializing_if = "is_default")]
    pub interval_days: Option<u16>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub lock: Option<Lock>,
    /// The name of the shift, the day or the vehicle that alone may visit it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub shift: Option<String>,
    /// The user's own id, as they wrote it.
    #[serde(default, skip_serializing_if = "is_default", rename = "ref")]
    pub reference: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub located: Located,
    #[serde(default, skip_serializing_if = "is_default")]
    pub address: Option<Box<Address>>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub cells: Cells,
    /// The list that it came from.
    #[serde(default, skip_serializing_if = "is_default")]
    pub list: Option<ListId>,
    /// What the user has set since, and the next import leaves alone.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub by_hand: Vec<Field>,
    /// What its list calls it, where the user has given it another name.
    #[serde(default, skip_serializing_if = "is_default")]
    pub listed_name: Option<String>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub enum VisitRule {
    #[default]
    Optional,
    Must,
    /// Neither visited nor driven through.
    Avoid,
}

/// Something about a place that both its list and its user can set.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Field {
    Name,
    Position,
    Profit,
    StopTime,
    Visit,
    Hours,
    Appointment,
    Visited,
    Shift,
    Interval,
    /// By its number among the network's columns.
    Column(usize),
}

/// A place's texts under the network's columns. Only the filled ones are held, and copies share them.
#[derive(Debug, Clone, PartialEq, Default, Deserialize)]
#[serde(from = "BTreeMap<usize, String>")]
pub struct Cells(Arc<[(usize, String)]>);

/// A row of a list that got no position. It is no part of any plan until it is put on the map.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Unplaced {
    pub row: usize,
    pub reason: String,
    /// Its position means nothing.
    pub place: Place,
}

impl Place {
    pub fn new(id: NodeId, name: impl Into<String>, at: Point, profit: f64) -> Self {
        Self {
            id,
            name: name.into(),
            at,
            profit,
            stop_minutes: None,
            visit: VisitRule::Optional,
            hours: None,
            appointment: None,
            visited: None,
            interval_days: None,
            lock: None,
            shift: None,
            reference: None,
            located: Located::Given,
            address: None,
            cells: Cells::default(),
            list: None,
            by_hand: Vec::new(),
            listed_name: None,
        }
    }

    /// Whether the two are alike in all that a plan rests on.
    pub fn plans_like(&self, other: &Self) -> bool {
        self.at == other.at
            && self.profit == other.profit
            && self.stop_minutes == other.stop_minutes
            && self.visit == other.visit
            && self.hours == other.hours
            && self.appointment == other.appointment
            && self.visited == other.visited
            && self.interval_days == other.interval_days
            && self.lock == other.lock
            && self.shift == other.shift
    }

    /// Its hours, appointment, visit, shift and interval, as they are typed. One for each of [`Field::OF_THE_CALENDAR`].
    pub fn calendar_texts(&self) -> [String; 5] {
        [
            self.hours.as_ref().map(|hours| hours.text().to_owned()),
            self.appointment.map(|appointment| appointment.to_string()),
            self.visited.map(|visited| visited.to_string()),
            self.shift.clone(),
            self.interval_days.map(|days| days.to_string()),
        ]
        .map(Option::unwrap_or_default)
    }

    /// The first day on which a place that has been visited earns again.
    pub fn due(&self) -> Option<NaiveDate> {
        let Some(Visited::On(date)) = self.visited else { return None };
        date.checked_add_days(chrono::Days::new(self.interval_days?.into()))
    }

    /// Its appointment, unless that has been kept.
    pub fn next_appointment(&self) -> Option<Appointment> {
        let appointment = self.appointment?;
        match self.visited {
            None => Some(appointment),
            Some(Visited::On(date)) if appointment.date > Some(date) => Some(appointment),
            Some(_) => None,
        }
    }

    /// A place that was drawn has no list to differ from.
    pub fn note_set_by_hand(&mut self, field: Field) {
        if self.list.is_some() && !self.by_hand.contains(&field) {
            self.by_hand.push(field);
        }
    }
}

impl Field {
    pub const OF_THE_CALENDAR: [Self; 5] =
        [Self::Hours, Self::Appointment, Self::Visited, Self::Shift, Self::Interval];

    pub fn name(self, columns: &[String]) -> &str {
        match self {
            Self::Name => "name",
            Self::Position => "position",
            Self::Profit => "profit",
            Self::StopTime => "stop time",
            Self::Visit => "visit rule",
            Self::Hours => "hours",
            Self::Appointment => "appointment",
            Self::Visited => "visited",
            Self::Shift => "shift",
            Self::Interval => "interval",
            Self::Column(column) => columns.get(column).map_or("a column", String::as_str),
        }
    }
}

impl Cells {
    pub fn get(&self, column: usize) -> &str {
        let found = self.0.binary_search_by_key(&column, |(column, _)| *column);
        found.map_or("", |index| &self.0[index].1)
    }

    pub fn set(&mut self, column: usize, text: &str) {
        let others = self.0.iter().filter(|(other, _)| *other != column).cloned();
        *self = others.chain([(column, text.to_owned())]).collect();
    }

    /// Each with its column, in order.
    pub fn filled(&self) -> impl Iterator<Item = (usize, &str)> {
        self.0.iter().map(|(column, text)| (*column, text.as_str()))
    }
}

impl FromIterator<(usize, String)> for Cells {
    fn from_iter<I: IntoIterator<Item = (usize, String)>>(cells: I) -> Self {
        let mut cells: Vec<_> = cells.into_iter().filter(|(_, text)| !text.is_empty()).collect();
        cells.sort_by_key(|(column, _)| *column);
        Self(cells.into())
    }
}

impl From<BTreeMap<usize, String>> for Cells {
    fn from(cells: BTreeMap<usize, String>) -> Self {
        cells.into_iter().collect()
    }
}

impl Serialize for Cells {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.filled())
    }
}
