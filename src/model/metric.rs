//! Distances for networks that are travelled directly, without roads.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{NodeId, Point, Space};

/// How far it is between any two places. Those in capitals are TSPLIB's.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Metric {
    /// The great circle, or the straight line on a plane.
    Straight,
    /// `EUC_2D`: the straight line, rounded to the nearest whole number.
    Rounded,
    /// `CEIL_2D`: the straight line, rounded up.
    RoundedUp,
    /// `ATT`: the straight line over √10, rounded up.
    Att,
    /// `GEO`: whole km between positions written as degrees.minutes.
    Geo,
    /// TOPTW's: the straight line, cut off after so many decimals.
    CutOff(u8),
    Matrix(Arc<Matrix>),
}

/// Given distances: `rows[i][j]` leads from `ids[i]` to `ids[j]`. The ids rise.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Matrix {
    pub ids: Vec<NodeId>,
    /// Infinite where there is no way.
    pub rows: Vec<Vec<f64>>,
    /// Given times, laid out alike. Without them, and where one is infinite, the speed decides.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub minutes: Vec<Vec<f64>>,
}

impl Matrix {
    pub fn new(ids: Vec<NodeId>, rows: Vec<Vec<f64>>) -> Self {
        Self { ids, rows, minutes: Vec::new() }
    }

    pub fn index(&self, id: NodeId) -> Option<usize> {
        self.ids.binary_search(&id).ok()
    }

    /// Gives a place that it lacks a row and a column, with no way to it or from it.
    pub fn cover(&mut self, id: NodeId) {
        let Err(index) = self.ids.binary_search(&id) else { return };
        self.ids.insert(index, id);
        let has_minutes = !self.minutes.is_empty();
        for rows in [&mut self.rows].into_iter().chain(has_minutes.then_some(&mut self.minutes)) {
            for row in rows.iter_mut() {
                row.insert(index, f64::INFINITY);
            }
            rows.insert(index, vec![f64::INFINITY; self.ids.len()]);
            rows[index][index] = 0.0;
        }
    }

    fn entry(&self, rows: &[Vec<f64>], from: NodeId, to: NodeId) -> Option<f64> {
        let entry = rows.get(self.index(from)?)?[self.index(to)?];
        entry.is_finite().then_some(entry)
    }
}

impl PartialEq for Matrix {
    /// Copies of a project share their matrix, and are compared after every edit.
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
            || self.ids == other.ids && self.rows == other.rows && self.minutes == other.minutes
    }
}

impl Metric {
    /// `None` where a matrix has no way between the places.
    pub fn distance(
        &self,
        space: Space,
        from: (NodeId, Point),
        to: (NodeId, Point),
    ) -> Option<f64> {
        if from.0 == to.0 {
            return Some(0.0);
        }
        let (a, b) = (from.1, to.1);
        Some(match self {
            Self::Straight => space.distance(a, b),
            Self::Rounded => whole(space.distance(a, b) + 0.5),
            Self::RoundedUp => whole_above(space.distance(a, b)),
            Self::Att => whole_above((((a.x - b.x).powi(2) + (a.y - b.y).powi(2)) / 10.0).sqrt()),
            Self::Geo => tsplib_geo(a, b),
            Self::CutOff(decimals) => {
                let steps = 10f64.powi((*decimals).min(6).into());
                whole(space.distance(a, b) * steps + 1e-9) / steps
            }
            Self::Matrix(matrix) => return matrix.entry(&matrix.rows, from.0, to.0),
        })
    }

    /// The time that a matrix gives for the way, if it gives one.
    pub fn given_minutes(&self, from: NodeId, to: NodeId) -> Option<f64> {
        match self {
            Self::Matrix(matrix) if !matrix.minutes.is_empty() => {
                matrix.entry(&matrix.minutes, from, to)
            }
            _ => None,
        }
    }
}

// `floor` and `ceil` are library calls on plain x86-64, and these run for every pair of places.
fn whole(positive: f64) -> f64 {
    positive as i64 as f64
}

fn whole_above(positive: f64) -> f64 {
    whole(positive) + f64::from(whole(positive) < positive)
}

fn tsplib_geo(a: Point, b: Point) -> f64 {
    #[expect(clippy::approx_constant, reason = "published tour lengths depend on this short π")]
    const PI: f64 = 3.141592;
    const RADIUS_KM: f64 = 6378.388;
    let radians = |value: f64| PI * (value.trunc() + 5.0 * value.fract() / 3.0) / 180.0;
    let across = (radians(a.x) - radians(b.x)).cos();
    let apart = (radians(a.y) - radians(b.y)).cos();
    let together = (radians(a.y) + radians(b.y)).cos();
    let cosine = ((1.0 + across) * apart - (1.0 - across) * together) / 2.0;
    whole(RADIUS_KM * cosine.clamp(-1.0, 1.0).acos() + 1.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn between(metric: Metric, a: (f64, f64), b: (f64, f64)) -> Option<f64> {
        metric.distance(Space::Planar, (NodeId(1), a.into()), (NodeId(2), b.into()))
    }

    #[test]
    fn each_metric_rounds_its_own_way() {
        let (a, b) = ((0.0, 0.0), (10.0, 10.0));
        assert_eq!(between(Metric::Rounded, a, b), Some(14.0));
        assert_eq!(between(Metric::RoundedUp, a, b), Some(15.0));
        assert_eq!(between(Metric::RoundedUp, a, (3.0, 4.0)), Some(5.0));
        assert_eq!(between(Metric::Att, a, b), Some(5.0));
    }

    #[test]
    fn a_shared_matrix_is_equal_without_a_look_at_its_cells() {
        // NaN equals nothing, so any look at the cells would find them different.
        let matrix = Matrix::new(vec![NodeId(1)], vec![vec![f64::NAN]]);
        let shared = Metric::Matrix(Arc::new(matrix.clone()));
        assert_eq!(shared, shared.clone());
        assert_ne!(shared, Metric::Matrix(Arc::new(matrix)));
    }

    #[test]
    fn geo_reads_the_decimals_as_minutes() {
        // 1°30' along the equator: 6378.388 km × 1.5 × π / 180 = 166.99, plus 1, cut.
        assert_eq!(between(Metric::Geo, (0.0, 0.0), (1.30, 0.0)), Some(167.0));
    }
}
