//! Tables of roads, which name their ends or bring their lines.

mod lengths_and_times;

use std::collections::{HashMap, HashSet};

use super::assembly::Assembly;
use super::directions::{self, Listed};
use super::lines::{self, Line};
use super::remarks::Remarks;
use super::totals::totals;
use crate::formats::Result;
use crate::formats::crs::Crs;
use crate::formats::quantity::Quantity;
use crate::formats::table::{Direction, Record, Role, Table};
use crate::model::{
    Directory, Junction, Length, Measure, Network, NodeId, Place, Point, Road, RoadId, Space,
    units, whole_id,
};

/// A row whose figures may still lack their unit.
struct Draft<'a> {
    record: Record<'a>,
    /// All but its figures, and a line's ends.
    road: Road,
    is_backward: bool,
    lines: Vec<Vec<Point>>,
    length: Option<Quantity>,
    minutes: Option<Quantity>,
    /// Along its lines or straight between its ends, where those are on the globe.
    measured_km: Option<f64>,
}

impl Assembly<'_> {
    /// Says whether places still have to be snapped to these roads.
    pub fn add_roads(&mut self, table: &Table) -> Result<bool> {
        if table.rows.is_empty() {
            self.warn(table, "it has no roads");
            return Ok(false);
        }
        let unread = table.unread();
        if !unread.is_empty() {
            self.warn(table, format!("not read: {}", units::list(unread)));
        }
        let mut remarks = Remarks::default();
        let totals = totals(table);
        let (sums, records): (Vec<Record>, Vec<Record>) =
            table.records().partition(|record| totals.contains(&record.row.number));
        for record in sums {
            remarks.add("left out, being a total", &record);
        }
        let needs_snapping = if table.has_lines() {
            self.add_lines(table, records)?
        } else {
            self.add_named_roads(table, records, &mut remarks)?;
            false
        };
        self.warnings.extend(remarks.warnings(table));
        Ok(needs_snapping)
    }

    fn add_lines(&mut self, table: &Table, records: Vec<Record>) -> Result<bool> {
        // Our own exports of roads leave it to their places to say where they are.
        let own = self.project.network.space;
        let space = if table.crs.is_none() && table.has(Role::Shape) { own } else { table.space() };
        self.enter(space)?;
        self.make_way_for_roads()?;
        let crs = if space == Space::Geographic { Crs::Degrees } else { Crs::Plane };
        let mut drafts = Vec::with_capacity(records.len());
        for record in records {
            self.signal.go_on()?;
            let read =
                draft(record).and_then(|draft| Ok(Draft { lines: record.lines(&crs)?, ..draft }));
            let Some(mut draft) = self.unless_bad(read)? else { continue };
            if space == Space::Geographic && draft.length.or(draft.minutes).is_some() {
                draft.measured_km =
                    Some(draft.lines.iter().map(|line| space.line_length(line)).sum());
            }
            drafts.push(draft);
        }
        self.settle_figures(table, &mut drafts);
        let Some(junctions) = numbered_ends(&self.project.network, &drafts) else {
            self.add_loose_lines(drafts);
            return Ok(true);
        };
        for (id, at) in junctions {
            self.project.network.put_junction(Junction::new(id, at));
        }
        let mut touches_a_place = false;
        let mut listed = Vec::with_capacity(drafts.len());
        for Draft { record, mut road, is_backward, lines, .. } in drafts {
            [road.from, road.to] = [Role::From, Role::To]
                .map(|role| NodeId(whole_id(record.text(role)).unwrap_or_default()));
            road.shape = lines[0][1..lines[0].len() - 1].to_vec();
            if is_backward {
                road.reverse();
            }
            let places = &self.project.network.places;
            touches_a_place |= places.contains_key(&road.from) || places.contains_key(&road.to);
            listed.push(Listed { record, road });
        }
        self.put_roads(table, listed)?;
        Ok(!touches_a_place)
    }

    fn add_loose_lines(&mut self, drafts: Vec<Draft>) {
        let network = &mut self.project.network;
        let mut loose = Vec::with_capacity(drafts.len());
        for Draft { road, is_backward, lines, .. } in drafts {
            let whole: f64 = lines.iter().map(|line| network.space.line_length(line)).sum();
            let parts = lines.len();
            for mut points in lines {
                if is_backward {
                    points.reverse();
                }
                // The parts of one feature share its length and its time.
                let share = if parts > 1 && whole > 0.0 {
                    network.space.line_length(&points) / whole
                } else {
                    1.0
                };
                let keys = points.iter().map(|&at| lines::key(network.space, at)).collect();
                loose.push(Line { keys, points, road: lines::part_of(&road, share) });
            }
        }
        let existing: HashMap<i64, NodeId> = network
            .junctions
            .values()
            .map(|junction| (lines::key(network.space, junction.at), junction.id))
            .collect();
        let pieces = lines::cut_at_shared_points(loose, network.space);
        lines::add(pieces, |key| existing.get(&key).map(|id| id.0), network);
    }

    fn add_named_roads(
        &mut self,
        table: &Table,
        records: Vec<Record>,
        remarks: &mut Remarks,
    ) -> Result<()> {
        if self.project.network.places.is_empty() {
            if !table.has(Role::Minutes) {
                table.require(&[Role::Length])?;
            }
            let ends = records
                .iter()
                .flat_map(|record| [Role::From, Role::To].map(|role| record.text(role)));
            self.add_places_named(table, ends.collect())?;
        }
        self.make_way_for_roads()?;
        let network = self.project.network.clone();
        let directory = Directory::new(&network);
        let mut drafts = Vec::with_capacity(records.len());
        for record in records {
            let read = self.draft_between_places(record, &directory);
            drafts.extend(self.unless_bad(read)?);
        }
        self.settle_figures(table, &mut drafts);
        self.fill_in_lengths(table, &mut drafts);
        let mut listed = Vec::with_capacity(drafts.len());
        for Draft { record, mut road, is_backward, .. } in drafts {
            if is_backward {
                road.reverse();
            }
            listed.push(Listed { record, road });
        }
        directions::reconcile(&mut listed, remarks);
        self.put_roads(table, listed)
    }

    fn draft_between_places<'t>(
        &self,
        record: Record<'t>,
        directory: &Directory,
    ) -> Result<Draft<'t>> {
        let mut draft = draft(record)?;
        let end = |role: Role| {
            let found = self
                .find_node(record.text(role), directory)
                .map_err(|problem| record.error(problem))?;
            found.ok_or_else(|| {
                record.error(format!(
                    "its {} is \"{}\", which is no id or name of a place on the map; \
                     correct it, or add the place",
                    role.key(),
                    record.text(role)
                ))
            })
        };
        draft.road.from = end(Role::From)?;
        draft.road.to = end(Role::To)?;
        let network = &self.project.network;
        if network.space == Space::Schematic && draft.length.or(draft.minutes).is_none() {
            return Err(record.error(
                "it has no length, and its places have no positions; give one or the other",
            ));
        }
        if network.space == Space::Geographic {
            draft.measured_km = Some(network.space.line_length(&network.line(&draft.road)));
        }
        Ok(draft)
    }

    /// By the ids of this import's own tables first, as an older list may have the same.
    pub fn find_node(&self, text: &str, directory: &Directory) -> Result<Option<NodeId>, String> {
        let network = &self.project.network;
        if let Some(id) =
            self.labels.get(text).filter(|&id| !text.is_empty() && network.places.contains_key(id))
        {
            return Ok(Some(*id));
        }
        let junction = whole_id(text).map(NodeId).filter(|id| network.junctions.contains_key(id));
        Ok(directory.find(text)?.or(junction))
    }

    pub fn add_places_named(&mut self, table: &Table, names: Vec<&str>) -> Result<()> {
        self.enter(Space::Schematic)?;
        let network = &mut self.project.network;
        let mut ids = lines::Ids::new(network, names.iter().copied().filter_map(whole_id));
        let mut seen = HashSet::new();
        for name in names {
            if name.is_empty() || !seen.insert(name) {
                continue;
            }
            let id = ids.take(whole_id(name), network);
            self.labels.insert(name.into(), id);
            network.put_place(Place::new(id, name, Point::default(), 1.0));
            self.new_places.push(id);
        }
        self.warn(table, "there is no table of places, so each place that it names is worth 1");
        Ok(())
    }

    /// Unless the project has a budget already.
    pub fn plan_by_time(&mut self, table: &Table) {
        if self.project.settings.budget.is_none() && self.project.series.is_empty() {
            self.project.settings.measure = Measure::Time;
            self.warn(
                table,
                "it has times and no lengths, so give budgets as times, such as 90 min",
            );
        }
    }

    /// A road that the project had between the same nodes is updated, and not doubled.
    fn put_roads(&mut self, table: &Table, roads: Vec<Listed>) -> Result<()> {
        let mut earlier: HashMap<[NodeId; 2], Vec<&Road>> = HashMap::new();
        for road in self.before.network.roads.values().rev() {
            earlier.entry([road.from, road.to]).or_default().push(road);
        }
        let network = &mut self.project.network;
        let mut updated = 0;
        for Listed { record, mut road } in roads {
            if let Some(old) = earlier.get_mut(&[road.from, road.to]).and_then(Vec::pop) {
                road.id = old.id;
                road.closed |= old.closed && !table.has(Role::Closed);
                if !table.has_lines() {
                    road.shape.clone_from(&old.shape);
                }
                updated += 1;
            } else {
                let own = whole_id(record.text(Role::Id)).map(RoadId);
                road.id = own
                    .filter(|id| !network.roads.contains_key(id))
                    .unwrap_or_else(|| network.next_road_id());
            }
            if let Some(factor) = record.amount(Role::Detour)? {
                follow_the_shape(network, &mut road, factor);
            }
            network.put_road(road);
        }
        if updated > 0 {
            self.warn(
                table,
                format!("it updates {} that the project had", units::count(updated, "road")),
            );
        }
        Ok(())
    }
}

fn draft(record: Record) -> Result<Draft> {
    record.check_width()?;
    let direction = record.direction()?;
    let road = Road {
        one_way: direction != Direction::Both,
        closed: record.flag(Role::Closed)?,
        ferry: record.is_ferry()?,
        ..Road::new(RoadId(0), NodeId(0), NodeId(0), Length::Drawn)
    };
    Ok(Draft {
        record,
        road,
        is_backward: direction == Direction::Backward,
        lines: Vec::new(),
        length: record.quantity(Role::Length)?,
        minutes: record.quantity(Role::Minutes)?,
        measured_km: None,
    })
}

/// The junctions to add, if every line names its ends by ids that agree with its points, as in our
/// own exports.
fn numbered_ends(network: &Network, drafts: &[Draft]) -> Option<HashMap<NodeId, Point>> {
    let mut junctions = HashMap::new();
    for Draft { record, lines, .. } in drafts {
        let [line] = &lines[..] else { return None };
        for (role, &at) in [(Role::From, line.first()?), (Role::To, line.last()?)] {
            let id = NodeId(whole_id(record.text(role))?);
            let known = network.position(id).unwrap_or_else(|| *junctions.entry(id).or_insert(at));
            if known != at || network.unplaced.contains_key(&id) {
                return None;
            }
        }
    }
    Some(junctions)
}

/// A length that still matches its shape times the factor goes on following that shape.
fn follow_the_shape(network: &Network, road: &mut Road, factor: f64) {
    let length = if factor == 1.0 { Length::Drawn } else { Length::Estimated(factor) };
    if road.length == Length::Drawn
        || network.length(&Road { length, ..road.clone() }) == network.length(road)
    {
        road.length = length;
    }
}
