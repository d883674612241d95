//! The tours on show, checked against the project as it is now.

use std::collections::HashMap;
use std::sync::Arc;

use super::document::{Document, Version};
use super::view::{TourRef, View};
use crate::check;
use crate::model::{Batch, Itinerary, Measure, NodeId, Overrun, Plan, Project};

/// A batch, with what its budget is a budget of.
#[derive(Clone)]
pub struct Measured {
    pub measure: Measure,
    pub batch: Arc<Batch>,
}

/// A tour with all that showing it takes.
pub struct Shown {
    pub measure: Measure,
    pub batch: Arc<Batch>,
    /// One for each tour, unless one of them can no longer be followed.
    pub itineraries: Vec<Itinerary>,
    pub orders: HashMap<NodeId, Order>,
    /// It has several shifts, or hours to keep.
    pub is_by_the_clock: bool,
    pub overruns: Vec<Overrun>,
    /// Why it can no longer be driven as it stands.
    pub fault: Option<String>,
    version: Version,
}

/// Where a stop is in a plan.
#[derive(Clone, Copy)]
pub struct Order {
    pub tour: usize,
    /// The start is 1.
    pub number: usize,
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

impl Shown {
    fn new(document: &Document, Measured { measure, batch }: Measured) -> Self {
        let project = document.project();
        let mut orders = HashMap::new();
        for (tour, own) in batch.plan.tours.iter().enumerate() {
            for (number, stop) in (1..).zip(own.stops()) {
                orders.entry(stop).or_insert(Order { tour, number });
            }
        }
        let violations = check::plan_violations(project, &batch.plan, measure.of(batch.budget));
        Self {
            itineraries: Itinerary::of_plan(project, &batch.plan).unwrap_or_default(),
            orders,
            is_by_the_clock: project.has_a_clock(),
            overruns: if violations.is_empty() {
                batch.plan.overruns(project, measure.of(batch.budget))
            } else {
                Vec::new()
            },
            fault: violations.first().map(ToString::to_string),
            version: document.network_version(),
            measure,
            batch,
        }
    }

    /// `None` asks about the tour as a whole.
    pub fn overrun(&self, tour: usize, place: Option<NodeId>) -> Option<String> {
        let own =
            self.overruns.iter().filter(|overrun| overrun.tour == tour && overrun.place == place);
        own.map(|overrun| overrun.words.clone()).reduce(|all, words| format!("{all}, {words}"))
    }

    pub fn plan(&self) -> &Plan {
        &self.batch.plan
    }

    fn measured(&self) -> Measured {
        Measured { measure: self.measure, batch: self.batch.clone() }
    }
}

impl Tours {
    pub fn refresh(&mut self, document: &Document, view: &View, preview: Option<Measured>) {
        let project = document.project();
        let look_up = |tour: Option<TourRef>| {
            let (series, batch) = tour?.find(project)?;
            Some(Measured { measure: series.measure, batch: batch.clone() })
        };
        self.chosen = match view.chosen {
            Some(chosen) if chosen.find(project).is_some() => Some(chosen),
            _ => expected(project),
        };
        let pinned = self.pinned.as_ref().map(Shown::measured);
        keep_up(&mut self.current, preview.or_else(|| look_up(self.chosen)), document);
        keep_up(&mut self.hovered, look_up(view.hover.tour), document);
        keep_up(&mut self.pinned, pinned, document);
    }

    pub fn toggle_pin(&mut self, document: &Document) {
        self.pinned = match (&self.pinned, &self.current) {
            (None, Some(current)) => Some(Shown::new(document, current.measured())),
            _ => None,
        };
    }

    pub fn on_map(&self) -> Option<&Shown> {
        self.hovered.as_ref().or(self.current.as_ref())
    }
}

/// Checks a plan again only if it, or the network, is another.
fn keep_up(slot: &mut Option<Shown>, wanted: Option<Measured>, document: &Document) {
    if let (Some(shown), Some(wanted)) = (&slot, &wanted)
        && shown.version == document.network_version()
        && Arc::ptr_eq(&shown.batch, &wanted.batch)
    {
        return;
    }
    *slot = wanted.map(|wanted| Shown::new(document, wanted));
}

/// How much a user expects to see a tour. Earlier fields count first.
#[derive(PartialEq, PartialOrd)]
struct Expectation {
    is_up_to_date: bool,
    is_at_the_budget: bool,
    is_latest: bool,
    profit: f64,
}

fn expected(project: &Project) -> Option<TourRef> {
    let settings = project.settings;
    let mut best: Option<(Expectation, TourRef)> = None;
    for series in &project.series {
        for batch in &series.batches {
            let expectation = Expectation {
                is_up_to_date: !series.outdated,
                is_at_the_budget: series.measure == settings.measure
                    && Some(batch.budget) == settings.budget,
                is_latest: series.latest,
                profit: batch.plan.profit(),
            };
            if best.as_ref().is_none_or(|(highest, _)| expectation > *highest) {
                best = Some((expectation, TourRef::new(series, batch)));
            }
        }
    }
    best.map(|(_, tour)| tour)
}
