//! Which settlements a point belongs to, by how near it is for their size.

use rustc_hash::FxHashMap;

use super::features::Label;
use super::texts::Text;
use crate::streets::{Belonging, MarkKind, Ruler, Spot};

/// Of a square of the grid, in steps of a [`Spot`]: about 5 km from north to south.
const SIDE: i32 = 450_000;
const KM_A_SIDE: f64 = 5.0;
/// A settlement borders on a point that is at most this much nearer to another.
const BORDER: f64 = 1.25;

/// Each in the squares that it reaches.
pub struct Settlements<'a>(FxHashMap<[i32; 2], Vec<&'a Label>>);

/// A settlement that a point may belong to.
pub struct Nearby {
    pub name: Text,
    pub belonging: Belonging,
    pub kind: MarkKind,
}

fn reach_km(kind: MarkKind) -> f64 {
    match kind {
        MarkKind::City => 16.0,
        MarkKind::Town => 7.0,
        MarkKind::Village => 3.5,
        MarkKind::Quarter => 2.5,
        _ => 1.5,
    }
}

/// A settlement gives way only to those of its rank or above: a town has its villages around it.
fn rank(kind: MarkKind) -> MarkKind {
    kind.max(MarkKind::Town)
}

fn square(at: Spot) -> [i32; 2] {
    [at.x.div_euclid(SIDE), at.y.div_euclid(SIDE)]
}

impl<'a> Settlements<'a> {
    pub fn new(labels: &'a [Label]) -> Self {
        let mut squares: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for label in labels.iter().filter(|label| label.kind <= MarkKind::Hamlet) {
            let [column, row] = square(label.at);
            let sides = reach_km(label.kind) / KM_A_SIDE;
            let rows = sides.ceil() as i32;
            let columns = (sides / label.at.lat().to_radians().cos().max(0.1)).ceil() as i32;
            for column in column - columns..=column + columns {
                for row in row - rows..=row + rows {
                    squares.entry([column, row]).or_default().push(label);
                }
            }
        }
        Self(squares)
    }

    /// Each under its names.
    pub fn around(&self, at: Spot) -> Vec<Nearby> {
        let ruler = Ruler::new(at);
        let mut near: Vec<(f64, &Label)> = Vec::new();
        for &label in self.0.get(&square(at)).into_iter().flatten() {
            let share = ruler.km(label.at) / reach_km(label.kind);
            if share <= 1.0 {
                near.push((share, label));
            }
        }
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut towns = Vec::new();
        for (index, &(share, label)) in near.iter().enumerate() {
            // Beside a large place, a small one still has its own streets.
            let is_rival = |other: &Label| {
                rank(other.kind) == rank(label.kind)
                    || other.kind < label.kind && ruler.km(other.at) < ruler.km(label.at)
            };
            let before = &near[..index];
            let is_the_nearest_town = || {
                let gives_way = |other: &Label| {
                    ruler.km(other.at) > ruler.km(label.at) || other.kind > label.kind
                };
                label.kind == MarkKind::Town && before.iter().all(|(_, other)| gives_way(other))
            };
            let belonging = match before.iter().find(|(_, other)| is_rival(other)) {
                None if index == 0 => Belonging::Nearest,
                None => Belonging::Around,
                Some((nearer, _)) if share <= BORDER * nearer => Belonging::Bordering,
                Some(_) if is_the_nearest_town() => Belonging::Bordering,
                Some(_) => continue,
            };
            for name in [label.name, label.other_name].into_iter().filter(|name| !name.is_empty()) {
                towns.push(Nearby { name, belonging, kind: label.kind });
            }
        }
        towns
    }
}
