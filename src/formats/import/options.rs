//! What the user can decide about an import.

use std::collections::BTreeMap;

use crate::formats::Charset;
use crate::formats::crs::Crs;
use crate::formats::gazetteer::Town;
use crate::formats::number::DecimalMark;
use crate::formats::osm::{PlaceKind, Profile};
use crate::formats::quantity::Unit;
use crate::formats::table::Role;

/// The town that the user means by each name that several have. `None` leaves the row unplaced.
pub type Choices = BTreeMap<String, Option<&'static Town>>;

#[derive(Debug, Clone)]
pub struct Options {
    pub encoding: Option<Charset>,
    pub decimal_mark: Option<DecimalMark>,
    pub sheet: Option<String>,
    /// The system of x and y.
    pub crs: Option<Crs>,
    /// Each role with its column's heading or number.
    pub columns: Vec<(Role, String)>,
    /// What words in a column of profits are worth.
    pub grades: BTreeMap<String, f64>,
    /// For lengths and times that name no unit.
    pub length_unit: Option<Unit>,
    pub time_unit: Option<Unit>,
    /// The user has seen each table's columns, so nothing is to be changed about them.
    pub is_reviewed: bool,
    pub profile: Profile,
    /// `None` takes towns, unless the places come from elsewhere.
    pub places: Option<PlaceKind>,
    /// The project is going to be shown or saved, and so wants the scenery of its extracts.
    pub keeps_scenery: bool,
    pub snap_km: f64,
    /// Take only profits from tables of places. Tables without positions do so anyway.
    pub update_profits: bool,
    /// Leave out and list the rows that cannot be read, in place of refusing the table.
    pub skip_bad_rows: bool,
    pub choices: Choices,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            encoding: None,
            decimal_mark: None,
            sheet: None,
            crs: None,
            columns: Vec::new(),
            grades: BTreeMap::new(),
            length_unit: None,
            time_unit: None,
            is_reviewed: false,
            profile: Profile::Car,
            places: None,
            keeps_scenery: false,
            snap_km: 10.0,
            update_profits: false,
            skip_bad_rows: false,
            choices: Choices::new(),
        }
    }
}
