//! Keeps the points of a line that matter most, after Douglas and Peucker.

use std::collections::BinaryHeap;

use crate::model::Point;

/// The point between two kept ones that lies furthest from the straight line between them.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Furthest {
    /// The bits of a number of 0 or more sort as the number does.
    offset: u64,
    index: usize,
    between: [usize; 2],
}

/// With both ends, and at most `most` points in all.
pub fn thinned(line: &[Point], most: usize) -> Vec<Point> {
    let Some(first) = line.first() else { return Vec::new() };
    let narrowing = first.y.to_radians().cos().abs().max(0.1);
    let furthest = |from: usize, to: usize| {
        let flat = |index: usize| {
            [(line[index].x - line[from].x) * narrowing, line[index].y - line[from].y]
        };
        let [dx, dy] = flat(to);
        let candidate = |index: usize| {
            let [x, y] = flat(index);
            let share =
                ((x * dx + y * dy) / (dx * dx + dy * dy).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
            Furthest {
                offset: (x - share * dx).hypot(y - share * dy).to_bits(),
                index,
                between: [from, to],
            }
        };
        (from + 1..to).map(candidate).max()
    };
    let mut kept = vec![0, line.len() - 1];
    let mut waiting = BinaryHeap::from_iter(furthest(0, line.len() - 1));
    while kept.len() < most
        && let Some(Furthest { index, between: [from, to], offset: 1.. }) = waiting.pop()
    {
        kept.push(index);
        waiting.extend(furthest(from, index).into_iter().chain(furthest(index, to)));
    }
    kept.sort_unstable();
    kept.into_iter().map(|index| line[index]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_corners_and_the_end_of_a_dead_end_stay() {
        let line = [(0, 0), (1, 0), (2, 0), (5, 0), (3, 0), (3, 1), (3, 4), (0, 0)]
            .map(|(x, y)| Point::new(x.into(), y.into()));
        assert_eq!(thinned(&line, 5), [0, 3, 4, 6, 7].map(|index| line[index]));
    }
}
