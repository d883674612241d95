//! Whether one more visit would fit into a tour as it is.

use super::Setup;
use super::route::Route;

pub enum Room {
    Enough,
    OverTheBudget,
    /// There is no gap in which all hours and other limits are kept.
    NotInTime,
}

impl Setup<'_> {
    pub fn room_for(&self, shift: usize, visits: &[usize], place: usize) -> Room {
        let Ok(site) = self.places.binary_search(&place) else { return Room::NotInTime };
        let instance = &self.instance;
        let kind = self.instance.kind(shift);
        let route = Route::new(instance, kind, &self.sites_among(visits));
        match route.best_gap(instance, kind, site, f64::INFINITY, || false) {
            Some(gap) if kind.excess(route.sums.load + gap.load) > 0.0 => Room::OverTheBudget,
            Some(_) => Room::Enough,
            None => Room::NotInTime,
        }
    }
}
