//! Makes tables of a map's features: one of its points, and one of its lines.

use std::collections::HashMap;

use super::{Cell, Geometry, Row, Table};
use crate::formats::crs::Crs;
use crate::formats::{Error, Result, Warnings};
use crate::model::{Point, units};

#[derive(Default)]
pub struct Features {
    points: Layer,
    lines: Layer,
    /// With no geometry that can be read. They go with the points, unless there are only lines.
    unsure: Vec<Feature>,
    areas: Vec<usize>,
}

#[derive(Default)]
pub struct Feature {
    /// As the user's program numbers it.
    pub number: usize,
    pub properties: Vec<(String, Cell)>,
    pub parts: Parts,
}

/// All that one feature's geometry holds.
#[derive(Default)]
pub struct Parts {
    pub points: Vec<Point>,
    pub lines: Vec<Vec<Point>>,
    /// Areas are neither places nor roads.
    pub has_area: bool,
    /// Why it cannot be read. That costs the feature, and not the file.
    pub fault: Option<String>,
}

#[derive(Default)]
struct Layer {
    header: Vec<String>,
    columns: HashMap<String, usize>,
    rows: Vec<Row>,
}

impl Features {
    pub fn add(&mut self, mut feature: Feature) {
        let parts = &mut feature.parts;
        if parts.lines.iter().any(|line| line.len() < 2) {
            let fault = "a line has fewer than two points; repair or remove it";
            self.lines.add(&feature, Geometry::Broken(fault.into()));
            return;
        }
        if parts.fault.is_some() || parts.is_empty() && !parts.has_area {
            self.unsure.push(feature);
            return;
        }
        if parts.is_empty() {
            self.areas.push(feature.number);
            return;
        }
        let points = std::mem::take(&mut parts.points);
        let lines = std::mem::take(&mut parts.lines);
        if !points.is_empty() {
            self.points.add(&feature, Geometry::Points(points));
        }
        if !lines.is_empty() {
            self.lines.add(&feature, Geometry::Lines(lines));
        }
    }

    /// `row_word` is what a feature is called in messages, and `crs` what the file says of itself.
    pub fn into_tables(
        mut self,
        row_word: &'static str,
        crs: Option<Crs>,
        warnings: &mut Warnings,
    ) -> Result<Vec<Table>> {
        let are_lines = self.points.rows.is_empty() && !self.lines.rows.is_empty();
        let mut empty = self.areas;
        for feature in &self.unsure {
            let layer = if are_lines { &mut self.lines } else { &mut self.points };
            match &feature.parts.fault {
                Some(fault) => layer.add(feature, Geometry::Broken(fault.clone())),
                None if are_lines || feature.properties.is_empty() => empty.push(feature.number),
                None => layer.add(feature, Geometry::None),
            }
        }
        if self.points.rows.is_empty() && self.lines.rows.is_empty() {
            return Err(Error::new(
                "it has no points and no lines; export places as points, and roads as lines",
            ));
        }
        if !empty.is_empty() {
            empty.sort_unstable();
            let numbers = units::list(empty);
            warnings
                .push(format!("left out, being neither points nor lines: {row_word} {numbers}"));
        }
        let mut tables = Vec::new();
        for mut layer in [self.points, self.lines] {
            if !layer.rows.is_empty() {
                layer.rows.sort_by_key(|row| row.number);
                tables.push(Table {
                    crs: crs.clone(),
                    ..Table::new(row_word, layer.header, layer.rows)
                });
            }
        }
        Ok(tables)
    }
}

impl Parts {
    fn is_empty(&self) -> bool {
        self.points.is_empty() && self.lines.is_empty()
    }
}

impl Layer {
    fn add(&mut self, feature: &Feature, geometry: Geometry) {
        let mut row = Row::new(feature.number, []);
        row.geometry = geometry;
        for (key, cell) in &feature.properties {
            row.set(self.column(key), cell.clone());
        }
        self.rows.push(row);
    }

    fn column(&mut self, key: &str) -> usize {
        if let Some(&column) = self.columns.get(key) {
            return column;
        }
        self.columns.insert(key.to_owned(), self.header.len());
        self.header.push(key.to_owned());
        self.header.len() - 1
    }
}
