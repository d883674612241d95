//! Tables of roads, which name their ends or bring their lines.

use std::collections::HashMap;

use super::Assembly;
use super::lines::{self, Line};
use super::places::{Directory, whole_id};
use crate::formats::Result;
use crate::formats::crs::Crs;
use crate::formats::table::{Record, Role, Table};
use crate::model::{Junction, Length, NodeId, Place, Point, Road, RoadId, Space, units};

impl Assembly<'_> {
    /// Says whether places still have to be snapped to these roads.
    pub(super) fn add_roads(&mut self, table: &Table) -> Result<bool> {
        if table.rows.is_empty() {
            self.warnings.push(format!("{}: it has no roads", table.name));
            return Ok(false);
        }
        let unread = table.unread();
        if !unread.is_empty() {
            self.warnings.push(format!("{}: not read: {}", table.name, units::list(unread)));
        }
        if !table.has_lines() {
            return self.add_named_roads(table).map(|()| false);
        }
        let space =
            if table.has(Role::Shape) { self.project.network.space } else { Space::Geographic };
        self.enter(space)?;
        let crs = if space == Space::Geographic { Crs::Degrees } else { Crs::Plane };
        let lines: Vec<Vec<Point>> = table
            .records()
            .map(|record| Ok(record.lines(&crs)?.concat()))
            .collect::<Result<_>>()?;
        let Some(junctions) = self.numbered_ends(table, &lines) else {
            return self.add_loose_lines(table, lines).map(|()| true);
        };
        junctions
            .into_iter()
            .for_each(|(id, at)| self.project.network.put_junction(Junction { id, at }));
        let mut touches_a_place = false;
        for (record, line) in table.records().zip(lines) {
            let [from, to] = [Role::From, Role::To]
                .map(|role| NodeId(whole_id(record.text(role)).unwrap_or_default()));
            touches_a_place |=
                [from, to].iter().any(|end| self.project.network.places.contains_key(end));
            self.put_road(
                &record,
                Road { from, to, shape: line[1..line.len() - 1].to_vec(), ..road(&record)? },
            )?;
        }
        Ok(!touches_a_place)
    }

    /// The junctions to add, if every line names its ends by ids that agree with its points, as in
    /// our own exports.
    fn numbered_ends(&self, table: &Table, lines: &[Vec<Point>]) -> Option<HashMap<NodeId, Point>> {
        let mut junctions = HashMap::new();
        for (record, line) in table.records().zip(lines) {
            for (role, &at) in [(Role::From, line.first()?), (Role::To, line.last()?)] {
                let id = NodeId(whole_id(record.text(role))?);
                if self
                    .project
                    .network
                    .position(id)
                    .unwrap_or_else(|| *junctions.entry(id).or_insert(at))
                    != at
                {
                    return None;
                }
            }
        }
        Some(junctions)
    }

    fn add_loose_lines(&mut self, table: &Table, lines: Vec<Vec<Point>>) -> Result<()> {
        let network = &mut self.project.network;
        // Points that agree to a centimetre are one.
        let key = |at: &Point| {
            ((at.y * 1e7).round() as i64) << 32 ^ ((at.x * 1e7).round() as i64 & 0xffff_ffff)
        };
        let mut lengths = HashMap::<usize, f64>::new();
        for (row, line) in table.rows.iter().zip(&lines) {
            *lengths.entry(row.number).or_default() += network.space.line_length(line);
        }
        let mut loose = Vec::with_capacity(lines.len());
        for (record, points) in table.records().zip(lines) {
            if points.is_empty() {
                return Err(record.error("it has no shape, and the other roads have; give it one"));
            }
            // The parts of one feature share its length and its time.
            let whole = lengths[&record.row.number];
            let share = if whole > 0.0 { network.space.line_length(&points) / whole } else { 1.0 };
            loose.push(Line {
                keys: points.iter().map(key).collect(),
                road: lines::part_of(&road(&record)?, share),
                points,
            });
        }
        let existing: HashMap<i64, NodeId> =
            network.junctions.values().map(|junction| (key(&junction.at), junction.id)).collect();
        lines::add(
            lines::cut_at_shared_points(loose),
            |key| existing.get(&key).map(|id| id.0),
            network,
        );
        Ok(())
    }

    fn add_named_roads(&mut self, table: &Table) -> Result<()> {
        if self.project.network.places.is_empty() {
            table.require(&[Role::Length])?;
            self.add_places_from_ends(table)?;
        }
        if self.project.network.direct.is_some() {
            self.enter(self.project.network.space)?;
        }
        let directory = Directory::new(&self.project.network);
        let mut straight = 0;
        for record in table.records() {
            let end = |role: Role| {
                let text = record.text(role);
                let numbered = whole_id(text)
                    .map(NodeId)
                    .filter(|&id| self.project.network.position(id).is_some());
                let found = self
                    .labels
                    .get(text)
                    .copied()
                    .or(numbered)
                    .map_or_else(|| directory.find(text), |id| Ok(Some(id)));
                let unknown = || {
                    format!(
                        "its {} is \"{text}\", which is no place's id or name; correct it, or add the place",
                        role.key()
                    )
                };
                found
                    .and_then(|found| found.filter(|_| !text.is_empty()).ok_or_else(unknown))
                    .map_err(|problem| record.error(problem))
            };
            let road = Road { from: end(Role::From)?, to: end(Role::To)?, ..road(&record)? };
            if road.length == Length::Drawn && self.project.network.space == Space::Schematic {
                return Err(record.error(
                    "it has no length, and its places have no positions; give one or the other",
                ));
            }
            straight += usize::from(road.length == Length::Drawn);
            self.put_road(&record, road)?;
        }
        if straight > 0 {
            self.warnings.push(format!(
                "{}: the straight line is the length of {} without one",
                table.name,
                units::count(straight, "road")
            ));
        }
        Ok(())
    }

    fn add_places_from_ends(&mut self, table: &Table) -> Result<()> {
        self.enter(Space::Schematic)?;
        let ends = || {
            table.records().flat_map(|record| [Role::From, Role::To].map(|role| record.text(role)))
        };
        let mut ids = lines::Ids::new(&self.project.network, ends().filter_map(whole_id));
        for name in ends().filter(|name| !name.is_empty()) {
            if !self.labels.contains_key(name) {
                let id = ids.take(whole_id(name), &self.project.network);
                self.labels.insert(name.into(), id);
                self.project.network.put_place(Place::new(id, name, Point::default(), 1.0));
                self.new_places.push(id);
            }
        }
        self.warnings.push(format!(
            "{}: there is no table of places, so each end of a road is a place worth 1",
            table.name
        ));
        Ok(())
    }

    /// Keeps the road's id if it is free, and lets a length that still matches its shape follow it.
    fn put_road(&mut self, record: &Record, mut road: Road) -> Result<()> {
        let network = &mut self.project.network;
        let own = whole_id(record.text(Role::Id))
            .map(RoadId)
            .filter(|id| !network.roads.contains_key(id));
        road.id = own.unwrap_or_else(|| network.next_road_id());
        if let Some(factor) = record.amount(Role::Detour)? {
            let shaped = Road {
                length: if factor == 1.0 { Length::Drawn } else { Length::Estimated(factor) },
                ..road.clone()
            };
            if road.length == Length::Drawn || network.length(&shaped) == network.length(&road) {
                road = shaped;
            }
        }
        network.put_road(road);
        Ok(())
    }
}

/// All that a row says of its road but its id, its ends and its shape.
fn road(record: &Record) -> Result<Road> {
    Ok(Road {
        minutes: record.amount(Role::Minutes)?,
        one_way: record.flag(Role::OneWay)?,
        closed: record.flag(Role::Closed)?,
        ferry: record.flag(Role::Ferry)?,
        ..Road::new(
            RoadId(0),
            NodeId(0),
            NodeId(0),
            record.amount(Role::Length)?.map_or(Length::Drawn, Length::Fixed),
        )
    })
}
