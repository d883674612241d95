//! The present format: versioned RON with one place, junction or road on each line.

use std::collections::BTreeMap;
use std::sync::Arc;

use ron::extensions::Extensions;
use ron::ser::PrettyConfig;

use serde::{Deserialize, Serialize};

use super::atlas::Atlas;
use super::fingerprint::fingerprint;
use crate::formats::files::{MAX_PROJECT_BYTES, PROJECT_START, too_large};
use crate::formats::{Error, Result};
use crate::model::{
    Ban, IdFloor, Junction, List, MapUse, Metric, Network, Place, Project, Road, Rules, Settings,
    ShiftMark, ShiftRow, Space, Unplaced,
};

pub const FORMAT: u32 = 2;

/// `S` is a series, or its unparsed text.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct File<S> {
    pub format: u32,
    #[serde(default)]
    pub name: String,
    #[serde(default)]
    pub credits: Vec<String>,
    #[serde(default)]
    pub space: Space,
    #[serde(default)]
    pub rules: Rules,
    #[serde(default)]
    pub shifts: Vec<ShiftRow>,
    #[serde(default)]
    pub marks: BTreeMap<usize, ShiftMark>,
    #[serde(default)]
    pub settings: Settings,
    #[serde(default)]
    pub direct: Option<Metric>,
    #[serde(default)]
    pub street_map: Option<MapUse>,
    #[serde(default)]
    pub atlas: Option<Atlas>,
    #[serde(default)]
    pub lists: Vec<List>,
    #[serde(default)]
    pub columns: Vec<String>,
    pub places: Vec<Place>,
    #[serde(default)]
    pub unplaced: Vec<Unplaced>,
    #[serde(default)]
    pub junctions: Vec<Junction>,
    #[serde(default)]
    pub roads: Vec<Road>,
    #[serde(default)]
    pub bans: Vec<Ban>,
    #[serde(default)]
    pub next_ids: NextIds,
    /// Shows whether the file was edited by hand after its series were solved.
    #[serde(default)]
    pub solved_for: Option<u64>,
    #[serde(default = "Vec::new")]
    pub series: Vec<S>,
}

/// The ids that new things get. Those of deleted things lie below, and are not used again.
#[derive(Serialize, Deserialize, Default)]
#[serde(default, deny_unknown_fields)]
pub struct NextIds {
    pub node: u64,
    pub road: u64,
    pub series: u64,
}

pub fn options() -> ron::Options {
    ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME)
}

impl<S> File<S> {
    /// All but its series.
    pub fn into_project(self) -> Project {
        let network = Network {
            space: self.space,
            direct: self.direct,
            places: self.places.into_iter().map(|place| (place.id, place)).collect(),
            junctions: self.junctions.into_iter().map(|junction| (junction.id, junction)).collect(),
            roads: self.roads.into_iter().map(|road| (road.id, road)).collect(),
            bans: self.bans.into_iter().collect(),
            street_map: self.street_map.map(Arc::new),
            atlas: self.atlas.map(|atlas| atlas.0),
            unplaced: self.unplaced.into_iter().map(|row| (row.place.id, row)).collect(),
            columns: self.columns.into(),
            node_floor: IdFloor(self.next_ids.node),
            road_floor: IdFloor(self.next_ids.road),
        };
        Project {
            name: self.name,
            credits: self.credits,
            network,
            rules: self.rules,
            own_shifts: self.shifts,
            marks: self.marks,
            settings: self.settings,
            series: Vec::new(),
            lists: self.lists,
            series_floor: IdFloor(self.next_ids.series),
        }
    }
}

pub fn write(project: &Project) -> Result<String> {
    let network = &project.network;
    let mut out = format!("{PROJECT_START} {FORMAT},\n");
    field(&mut out, "name", &project.name, 0)?;
    field(&mut out, "credits", &project.credits, 1)?;
    field(&mut out, "space", &network.space, 0)?;
    field(&mut out, "rules", &project.rules, 0)?;
    if !project.own_shifts.is_empty() {
        field(&mut out, "shifts", &project.own_shifts, 1)?;
    }
    if !project.marks.is_empty() {
        field(&mut out, "marks", &project.marks, 1)?;
    }
    field(&mut out, "settings", &project.settings, 2)?;
    if let Some(metric) = &network.direct {
        field(&mut out, "direct", metric, 2)?;
    }
    if let Some(map) = &network.street_map {
        field(&mut out, "street_map", map, 2)?;
    }
    if !project.lists.is_empty() {
        field(&mut out, "lists", &project.lists, 2)?;
    }
    if !network.columns.is_empty() {
        field(&mut out, "columns", &network.columns, 0)?;
    }
    field(&mut out, "places", &network.places.values().collect::<Vec<_>>(), 1)?;
    if !network.unplaced.is_empty() {
        field(&mut out, "unplaced", &network.unplaced.values().collect::<Vec<_>>(), 1)?;
    }
    field(&mut out, "junctions", &network.junctions.values().collect::<Vec<_>>(), 1)?;
    field(&mut out, "roads", &network.roads.values().collect::<Vec<_>>(), 1)?;
    if !network.bans.is_empty() {
        field(&mut out, "bans", &network.bans.iter().collect::<Vec<_>>(), 1)?;
    }
    let next_ids = NextIds {
        node: network.next_node_id().0,
        road: network.next_road_id().0,
        series: project.next_series_id().0,
    };
    field(&mut out, "next_ids", &next_ids, 0)?;
    if project.series.iter().any(|series| !series.outdated) {
        field(&mut out, "solved_for", &fingerprint(project), 0)?;
    }
    field(&mut out, "series", &project.series, 6)?;
    if let Some(map) = &network.atlas {
        field(&mut out, "atlas", &Atlas(map.clone()), 0)?;
    }
    out.push_str(")\n");
    if out.len() as u64 > MAX_PROJECT_BYTES {
        return Err(too_large(MAX_PROJECT_BYTES));
    }
    Ok(out)
}

/// What lies deeper than `depth` stays on one line.
fn field(out: &mut String, name: &str, value: &impl Serialize, depth: usize) -> Result<()> {
    let layout = PrettyConfig::new().depth_limit(depth).indentor("  ").new_line("\n  ");
    out.extend(["  ", name, ": "]);
    options().to_writer_pretty(&mut *out, value, layout).map_err(Error::new)?;
    out.push_str(",\n");
    Ok(())
}
