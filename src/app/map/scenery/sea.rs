//! Which pixels are sea. OpenStreetMap has only coasts, with the land on their left, and an extract
//! cuts those off anywhere, so they cannot simply be filled.

use std::collections::VecDeque;

use egui::Pos2;
use rustc_hash::FxHashSet;

use crate::app::map::camera::Camera;
use crate::streets::{Class, Foot, Ruler, Spot, Tile};

/// How far beside the coast its sides are looked at, in pixels.
const BESIDE: f32 = 1.5;
/// An area with this many times more of one side's shore than of the other's is all of that side.
const MAJORITY: usize = 5;

#[derive(Clone, Copy, PartialEq)]
enum Pixel {
    Unknown,
    Coast,
    Land,
    Sea,
}

struct Grid {
    pixels: Vec<Pixel>,
    width: usize,
}

/// Row by row, and empty without a coast. An area that coasts enclose goes by most of its shore;
/// where a coast ends in the open, each pixel goes by the nearest shore.
pub fn mask(coast: &[Vec<Pos2>], [width, height]: [usize; 2]) -> Vec<bool> {
    let mut grid = Grid { pixels: vec![Pixel::Unknown; width * height], width };
    let mut shores = Vec::new();
    for ends in coast.iter().flat_map(|line| line.windows(2)) {
        let way = ends[1] - ends[0];
        let left = way.normalized().rot90() * BESIDE;
        let steps = way.length().ceil().max(1.0);
        for step in 0..=steps as usize {
            let at = ends[0] + way * (step as f32 / steps);
            if let Some(index) = grid.index(at) {
                grid.pixels[index] = Pixel::Coast;
            }
            shores.extend(grid.index(at + left).map(|index| (index, Pixel::Land)));
            shores.extend(grid.index(at - left).map(|index| (index, Pixel::Sea)));
        }
    }
    shores.retain(|&(index, _)| grid.pixels[index] != Pixel::Coast);
    if shores.is_empty() {
        return Vec::new();
    }
    let areas = grid.areas();
    let mut votes = vec![[0, 0]; areas.iter().max().map_or(0, |&last| last as usize + 1)];
    for &(index, side) in &shores {
        votes[areas[index] as usize][usize::from(side == Pixel::Sea)] += 1;
    }
    for (index, side) in &mut shores {
        match votes[areas[*index] as usize] {
            [land, sea] if land > MAJORITY * sea => *side = Pixel::Land,
            [land, sea] if sea > MAJORITY * land => *side = Pixel::Sea,
            _ => (),
        }
    }
    grid.spread(grid.undisputed(shores));
    grid.pixels.into_iter().map(|pixel| pixel == Pixel::Sea).collect()
}

/// Whether the nearest coast, which may be out of sight, has the middle of the view on its right.
pub fn is_open_sea(tiles: &[Tile], camera: &Camera) -> bool {
    let ruler = Ruler::new(camera.position(camera.rect.center()).into());
    let mut nearest: Option<(Foot, &[Spot])> = None;
    for stroke in tiles.iter().flat_map(|tile| &tile.strokes) {
        let Some(foot) = ruler.foot(&stroke.line.0) else { continue };
        if stroke.class > Class::Rail && camera.rect.contains(camera.show(foot.at.into())) {
            return false;
        }
        if stroke.class == Class::Coast && nearest.is_none_or(|(other, _)| foot.km < other.km) {
            nearest = Some((foot, &stroke.line.0));
        }
    }
    nearest.is_some_and(|(foot, line)| {
        let [from, to] =
            [line[foot.segment], line[foot.segment + 1]].map(|spot| ruler.offset(spot));
        from[0] * to[1] < from[1] * to[0]
    })
}

impl Grid {
    fn index(&self, at: Pos2) -> Option<usize> {
        let index = (at.y as usize).saturating_mul(self.width).saturating_add(at.x as usize);
        let is_inside = at.x >= 0.0 && at.y >= 0.0 && (at.x as usize) < self.width;
        (is_inside && index < self.pixels.len()).then_some(index)
    }

    fn neighbours(&self, index: usize) -> impl Iterator<Item = usize> + use<> {
        let column = index % self.width;
        let sides = [
            (column > 0).then(|| index - 1),
            (column + 1 < self.width).then_some(index + 1),
            index.checked_sub(self.width),
            Some(index + self.width).filter(|&below| below < self.pixels.len()),
        ];
        sides.into_iter().flatten()
    }

    /// For each pixel, the number of the area between coasts that it is in, from 1.
    fn areas(&self) -> Vec<u32> {
        let mut areas = vec![0; self.pixels.len()];
        let (mut count, mut ahead) = (0, Vec::new());
        for start in 0..areas.len() {
            if areas[start] > 0 || self.pixels[start] == Pixel::Coast {
                continue;
            }
            count += 1;
            areas[start] = count;
            ahead.push(start);
            while let Some(index) = ahead.pop() {
                for next in self.neighbours(index) {
                    if areas[next] == 0 && self.pixels[next] != Pixel::Coast {
                        areas[next] = count;
                        ahead.push(next);
                    }
                }
            }
        }
        areas
    }

    /// Beside a pier or a creek that is narrower than a pixel, both sides are claimed. From there,
    /// a ray of land would spread across the sea.
    fn undisputed(&self, mut shores: Vec<(usize, Pixel)>) -> Vec<(usize, Pixel)> {
        const STEPS: usize = 3;
        let claims: FxHashSet<(usize, bool)> =
            shores.iter().map(|&(index, side)| (index, side == Pixel::Sea)).collect();
        shores.retain(|&(index, side)| {
            let mut near = vec![index];
            let mut done = 0;
            for _ in 0..STEPS {
                for known in std::mem::replace(&mut done, near.len())..near.len() {
                    for next in self.neighbours(near[known]) {
                        if self.pixels[next] != Pixel::Coast && !near.contains(&next) {
                            near.push(next);
                        }
                    }
                }
            }
            !near.iter().any(|&other| claims.contains(&(other, side != Pixel::Sea)))
        });
        shores
    }

    fn spread(&mut self, shores: Vec<(usize, Pixel)>) {
        let mut ahead = VecDeque::new();
        for (index, side) in shores {
            self.pixels[index] = side;
            ahead.push_back(index);
        }
        while let Some(index) = ahead.pop_front() {
            for next in self.neighbours(index) {
                if self.pixels[next] == Pixel::Unknown {
                    self.pixels[next] = self.pixels[index];
                    ahead.push_back(next);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use egui::pos2;

    use super::*;

    fn is_sea(coast: &[[f32; 2]], probes: [[usize; 2]; 2]) -> [bool; 2] {
        let mask = mask(&[coast.iter().map(|&[x, y]| pos2(x, y)).collect()], [100, 100]);
        probes.map(|[x, y]| mask[y * 100 + x])
    }

    #[test]
    fn the_sea_is_on_the_right_of_a_coast_even_if_that_ends_in_the_open() {
        let (north, south) = ([50, 5], [50, 95]);
        assert_eq!(is_sea(&[[0.0, 50.0], [99.9, 50.0]], [north, south]), [false, true]);
        assert_eq!(is_sea(&[[70.0, 50.0], [30.0, 50.0]], [north, south]), [true, false]);
        let pier = [[30.0, 50.0], [50.0, 50.0], [50.0, 70.0], [50.1, 50.0], [70.0, 50.0]];
        assert_eq!(is_sea(&pier, [[42, 68], [58, 68]]), [true, true]);
        let island = [[20.0, 20.0], [20.0, 80.0], [80.0, 80.0], [80.0, 20.0], [20.0, 20.0]];
        assert_eq!(is_sea(&island, [[50, 50], [2, 2]]), [false, true]);
    }
}
