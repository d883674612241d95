//! What a table would give as it is now read. Worked out in the background, after each correction.

use std::collections::BTreeMap;

use egui::{Sense, Ui, vec2};

use crate::app::kit::theme::colours;
use crate::app::kit::widgets::note;
use crate::formats::addresses::Whereabouts;
use crate::formats::gazetteer::{self, Town};
use crate::formats::import::{needs_a_map, open_questions};
use crate::formats::table::{Record, Role, Table};
use crate::formats::{Diagnostic, addresses};
use crate::model::{Point, Project, Space};

const POINTS_SHOWN: usize = 1500;

pub struct Analysis {
    points: Vec<Point>,
    /// The town nearest to the first position, which gives swapped columns away.
    whereabouts: Option<String>,
    pub first_fault: Option<Diagnostic>,
    /// Where its towns are, if it has addresses to be found.
    pub wants_streets: Option<Whereabouts>,
    /// The names that several towns have.
    pub questions: BTreeMap<String, Vec<&'static Town>>,
}

impl Analysis {
    pub fn of(table: &Table, project: &Project) -> Self {
        let mut points = Vec::new();
        let mut first_fault = None;
        let step = table.rows.len().div_ceil(POINTS_SHOWN).max(1);
        let sample = if table.is_matrix { 0 } else { POINTS_SHOWN };
        for record in table.records().step_by(step).take(sample) {
            match first_point(&record) {
                Ok(point) => points.extend(point),
                Err(fault) => first_fault = first_fault.or(Some(fault)),
            }
            if let Err(fault) =
                record.check_width().and(record.profit()).and(record.quantity(Role::Length))
            {
                first_fault.get_or_insert(fault);
            }
        }
        let mut whereabouts = None;
        if table.space() == Space::Geographic
            && let Some((town, km)) = points.first().and_then(|&first| gazetteer::nearest(first))
        {
            whereabouts =
                Some(format!("The first row is {km:.0} km from {}, {}", town.name, town.country));
        }
        let is_of_places = !table.is_matrix && !table.holds_roads();
        let questions = if is_of_places { open_questions(table, project) } else { BTreeMap::new() };
        let wants_streets = (is_of_places && needs_a_map(table)).then(|| {
            let mut around = addresses::whereabouts(table);
            around.points.extend(&points);
            around
        });
        Self { points, whereabouts, first_fault, wants_streets, questions }
    }

    pub fn has_positions(&self) -> bool {
        !self.points.is_empty()
    }

    /// Where the positions fall.
    pub fn sketch(&self, ui: &mut Ui) {
        let Some([low, high]) = Point::bounds(self.points.iter().copied()) else { return };
        let (frame, _) = ui.allocate_exact_size(vec2(176.0, 104.0), Sense::hover());
        ui.painter().rect_filled(frame, 6.0, colours(ui).water.gamma_multiply(0.5));
        let is_on_the_globe = self.whereabouts.is_some();
        let middle = low.toward(high, 0.5);
        let narrowing = if is_on_the_globe { middle.y.to_radians().cos().max(0.2) } else { 1.0 };
        let inner = frame.shrink(8.0);
        let scale = (f64::from(inner.width()) / ((high.x - low.x) * narrowing))
            .min(f64::from(inner.height()) / (high.y - low.y))
            .min(1e6);
        let radius = if self.points.len() < 200 { 2.0 } else { 1.0 };
        for at in &self.points {
            let offset = vec2(
                ((at.x - middle.x) * narrowing * scale) as f32,
                ((middle.y - at.y) * scale) as f32,
            );
            ui.painter().circle_filled(inner.center() + offset, radius, colours(ui).accent);
        }
        if let Some(whereabouts) = &self.whereabouts {
            note(ui, whereabouts);
        }
    }
}

fn first_point(record: &Record) -> crate::formats::Result<Option<Point>> {
    match record.position()? {
        None if record.table.holds_roads()
            && record.table.has_geometry()
            && !record.table.has(Role::Shape) =>
        {
            Ok(record.lines(record.table.system())?.concat().first().copied())
        }
        position => Ok(position),
    }
}
