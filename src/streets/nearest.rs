//! Finds a street map's roads by where they are.

use std::sync::Arc;

use super::{Block, Bounds, Damaged, Inside, MapRoad, Ruler, Spot, StreetMap};

struct Search<'a, Handicap> {
    map: &'a StreetMap,
    ruler: Ruler,
    limit_km: f64,
    handicap_km: Handicap,
    least_km: f64,
    nearest: Option<u32>,
}

impl StreetMap {
    /// Its number. `handicap_km` says how much farther away a road counts than it is, and gives
    /// `None` for one that will not do.
    pub fn nearest_road(
        &self,
        to: Spot,
        limit_km: f64,
        handicap_km: impl Fn(&MapRoad) -> Option<f64>,
    ) -> Result<Option<u32>, Damaged> {
        let ruler = Ruler::new(to);
        let mut search = Search {
            map: self,
            ruler,
            limit_km,
            handicap_km,
            least_km: f64::INFINITY,
            nearest: None,
        };
        if !self.cells()?.is_empty() {
            search.look_into(0)?;
        }
        Ok(search.nearest)
    }

    /// Those whose own roads may reach into the bounds, or `None` if there are more than `most`.
    pub fn blocks_in(
        &self,
        bounds: Bounds,
        most: usize,
    ) -> Result<Option<Vec<Arc<Block>>>, Damaged> {
        let cells = self.cells()?;
        let mut leaves = Vec::new();
        let mut ahead = vec![0];
        while let Some(cell) = ahead.pop() {
            match cells.get(cell).filter(|cell| cell.bounds.meets(bounds)).map(|cell| cell.inside) {
                Some(Inside::Halves { second }) => ahead.extend([second as usize, cell + 1]),
                Some(Inside::Block(_)) if leaves.len() == most => return Ok(None),
                Some(Inside::Block(_)) => leaves.push(cell),
                None => (),
            }
        }
        leaves.into_iter().map(|leaf| self.block(leaf).map(Some)).collect()
    }
}

impl<Handicap: Fn(&MapRoad) -> Option<f64>> Search<'_, Handicap> {
    fn look_into(&mut self, cell: usize) -> Result<(), Damaged> {
        let cells = self.map.cells()?;
        let ruler = self.ruler;
        let km_to = |cell: usize| ruler.km_to_bounds(cells[cell].bounds);
        if km_to(cell) > self.least_km.min(self.limit_km) {
            return Ok(());
        }
        if let Inside::Halves { second } = cells[cell].inside {
            let mut halves = [cell + 1, second as usize];
            if km_to(halves[1]) < km_to(halves[0]) {
                halves.reverse();
            }
            return halves.into_iter().try_for_each(|half| self.look_into(half));
        }
        for road in self.map.block(cell)?.own_roads() {
            if ruler.km_to_bounds(Bounds::of(road.line.0.iter().copied())) < self.least_km
                && let Some(foot) = ruler.foot(&road.line.0)
                && foot.km <= self.limit_km
                && let Some(handicap) = (self.handicap_km)(road)
                && foot.km + handicap < self.least_km
            {
                self.least_km = foot.km + handicap;
                self.nearest = Some(road.number);
            }
        }
        Ok(())
    }
}
