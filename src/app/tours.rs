//! The tours on show, checked against the project as it is now.

use std::collections::HashMap;
use std::sync::Arc;

use super::document::{Document, Version};
use super::state::View;
use crate::check;
use crate::model::{Batch, Itinerary, Measure, NodeId, Plan, Project, Series, SeriesId};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TourRef {
    pub series: SeriesId,
    pub budget: f64,
}

/// A tour with all that showing it takes.
pub struct Shown {
    pub measure: Measure,
    pub batch: Arc<Batch>,
    /// One for each tour that can still be followed.
    pub itineraries: Vec<Itinerary>,
    /// The number of each stop, from 1.
    pub orders: HashMap<NodeId, usize>,
    /// Why it can no longer be driven as it stands.
    pub fault: Option<String>,
    version: Version,
}

#[derive(Default)]
pub struct Tours {
    /// The one that the user chose, or else the one that they would expect.
    pub chosen: Option<TourRef>,
    /// The chosen tour, or the best so far of a running search.
    pub current: Option<Shown>,
    pub hovered: Option<Shown>,
    pub pinned: Option<Shown>,
}

impl TourRef {
    pub fn new(series: &Series, batch: &Batch) -> Self {
        Self { series: series.id, budget: batch.budget }
    }

    pub fn find(self, project: &Project) -> Option<(&Series, &Arc<Batch>)> {
        let series = project.series(self.series)?;
        Some((series, series.batch(self.budget)?))
    }
}

impl Shown {
    fn new(document: &Document, measure: Measure, batch: Arc<Batch>) -> Self {
        let (project, plan) = (document.project(), &batch.plan);
        Self {
            itineraries: plan
                .tours
                .iter()
                .filter_map(|tour| Itinerary::new(project, tour))
                .collect(),
            orders: plan.stops().into_iter().zip(1..).collect(),
            fault: check::plan_violations(project, plan, measure.of(batch.budget))
                .first()
                .map(ToString::to_string),
            version: document.version(),
            measure,
            batch,
        }
    }

    pub fn plan(&self) -> &Plan {
        &self.batch.plan
    }
}

impl Tours {
    pub fn refresh(
        &mut self,
        document: &Document,
        view: &View,
        preview: Option<(Measure, Arc<Batch>)>,
    ) {
        let project = document.project();
        let look_up = |tour: Option<TourRef>| {
            tour?.find(project).map(|(series, batch)| (series.measure, batch.clone()))
        };
        self.chosen = view
            .chosen
            .filter(|chosen| chosen.find(project).is_some())
            .or_else(|| expected(project));
        let pinned = self.pinned.as_ref().map(|pinned| (pinned.measure, pinned.batch.clone()));
        let slots = [
            (&mut self.current, preview.or_else(|| look_up(self.chosen))),
            (&mut self.hovered, look_up(view.hovered_tour)),
            (&mut self.pinned, pinned),
        ];
        for (slot, wanted) in slots {
            *slot = wanted.map(|(measure, batch)| {
                let known = slot.take().filter(|shown| {
                    shown.version == document.version() && Arc::ptr_eq(&shown.batch, &batch)
                });
                known.unwrap_or_else(|| Shown::new(document, measure, batch))
            });
        }
    }

    pub fn toggle_pin(&mut self, document: &Document) {
        let current = self.current.as_ref().filter(|_| self.pinned.is_none());
        self.pinned = current.map(|shown| Shown::new(document, shown.measure, shown.batch.clone()));
    }

    pub fn on_map(&self) -> Option<&Shown> {
        self.hovered.as_ref().or(self.current.as_ref())
    }
}

/// An up-to-date tour at the project's budget, if there is one; of several, the latest solve or the best.
fn expected(project: &Project) -> Option<TourRef> {
    let settings = project.settings;
    let rating = |(series, batch): (&Series, &Arc<Batch>)| {
        let is_at_budget =
            series.measure == settings.measure && Some(batch.budget) == settings.budget;
        (!series.outdated, is_at_budget, series.latest, batch.plan.profit())
    };
    let all = project
        .series
        .iter()
        .flat_map(|series| series.batches.iter().map(move |batch| (series, batch)));
    all.reduce(|best, other| if rating(other) > rating(best) { other } else { best })
        .map(|(series, batch)| TourRef::new(series, batch))
}
