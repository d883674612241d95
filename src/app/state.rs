//! All that the panels read.

use std::collections::BTreeSet;

use egui::Context;

use super::Surroundings;
use super::document::{Document, Version};
use super::jobs::{Derived, Jobs};
use super::preferences::Preferences;
use super::tours::{TourRef, Tours};
use crate::model::{
    Anchor, BudgetRange, Item, Measure, NodeId, Point, Project, RoadId, VisitRule, units,
};
use crate::planner::flaws::{Flaw, flaws};

pub struct State {
    pub ctx: Context,
    pub surroundings: Surroundings,
    pub preferences: Preferences,
    pub document: Document,
    pub view: View,
    pub tours: Tours,
    pub jobs: Jobs,
    pub flaws: Derived<Version, Vec<Flaw>>,
    /// The must-visits, the avoided places and the closed roads.
    pub marked: [Vec<Item>; 3],
    /// About what it would take to visit every place: in distance, and in minutes.
    whole_tour: [f64; 2],
    refreshed: Option<Version>,
}

/// How the user is looking at the project. Map, tables and plots all share it.
#[derive(Default)]
pub struct View {
    pub tool: Tool,
    pub selection: BTreeSet<Item>,
    pub hover: Option<Item>,
    pub hovered_tour: Option<TourRef>,
    pub chosen: Option<TourRef>,
    /// Where the road being drawn goes on from.
    pub chain: Option<Anchor>,
    /// The new place whose name and profit are being typed.
    pub naming: Option<NodeId>,
    /// Opens the Compare drawer although there is no sweep to show yet.
    pub asked_to_compare: bool,
    pub proposed: Vec<(NodeId, NodeId)>,
    /// With the time at which it was given.
    pub notice: Option<(String, f64)>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Tool {
    #[default]
    Select,
    Place,
    Road,
}

impl View {
    /// Hovering lasts one frame, and is then sent again.
    pub fn take_hover(&mut self) -> (Option<Item>, Option<TourRef>) {
        (self.hover.take(), self.hovered_tour.take())
    }

    pub fn toggle(&mut self, item: Item) {
        if !self.selection.remove(&item) {
            self.selection.insert(item);
        }
    }

    pub fn take_up(&mut self, tool: Tool) {
        (self.tool, self.chain, self.naming) = (tool, None, None);
    }

    /// Each press gives up one thing more.
    pub fn escape(&mut self) {
        if self.naming.take().is_none()
            && self.chain.take().is_none()
            && std::mem::take(&mut self.tool) == Tool::Select
        {
            self.selection.clear();
        }
    }

    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.selection
            .iter()
            .filter_map(|item| if let Item::Node(node) = item { Some(*node) } else { None })
    }

    pub fn roads(&self) -> impl Iterator<Item = RoadId> {
        self.selection
            .iter()
            .filter_map(|item| if let Item::Road(road) = item { Some(*road) } else { None })
    }
}

impl State {
    pub fn new(ctx: &Context, surroundings: Surroundings, preferences: Preferences) -> Self {
        Self {
            ctx: ctx.clone(),
            surroundings,
            preferences,
            document: Document::new(Project::default(), None),
            view: View::default(),
            tours: Tours::default(),
            jobs: Jobs::default(),
            flaws: Derived::default(),
            marked: Default::default(),
            whole_tour: [0.0; 2],
            refreshed: None,
        }
    }

    pub fn project(&self) -> &Project {
        self.document.project()
    }

    pub fn replace_document(&mut self, document: Document) {
        *self = Self {
            document,
            ..Self::new(&self.ctx, self.surroundings.clone(), self.preferences.clone())
        };
        self.jobs.live.settle_on(self.document.project());
    }

    /// Brings all that is derived from the project up to date.
    pub fn refresh(&mut self) {
        let (project, version) = (self.document.project(), self.document.version());
        if self.refreshed.replace(version) != Some(version) {
            let network = &project.network;
            self.view.selection.retain(|item| match item {
                Item::Node(node) => network.position(*node).is_some(),
                Item::Road(road) => network.roads.contains_key(road),
            });
            self.view.chain = self.view.chain.filter(|anchor| anchor.position(network).is_some());
            self.whole_tour = whole_tour(project);
            let places = |visit| {
                network
                    .places
                    .values()
                    .filter(|place| place.visit == visit)
                    .map(|place| Item::Node(place.id))
                    .collect()
            };
            let closed =
                network.roads.values().filter(|road| road.closed).map(|road| Item::Road(road.id));
            self.marked = [places(VisitRule::Must), places(VisitRule::Avoid), closed.collect()];
        }
        self.flaws.update(&self.ctx, version, || {
            let project = project.clone();
            move || flaws(&project)
        });
        self.tours.refresh(&self.document, &self.view, self.jobs.preview());
    }

    pub fn selected_places(&self) -> Vec<NodeId> {
        self.view.nodes().filter(|node| self.project().network.places.contains_key(node)).collect()
    }

    /// The project's, or a fair one to start from.
    pub fn budget(&self) -> f64 {
        let settings = self.project().settings;
        settings.budget.unwrap_or_else(|| self.fair_budget(settings.measure))
    }

    pub fn fair_budget(&self, measure: Measure) -> f64 {
        match measure {
            Measure::Distance => units::nice(self.whole_tour[0] * 0.5).max(1.0),
            Measure::Time => {
                (units::nice(self.whole_tour[1] * 0.5 / 60.0) * 60.0).clamp(60.0, 480.0)
            }
        }
    }

    /// Where the budget's slider ends.
    pub fn ample_budget(&self) -> f64 {
        match self.project().settings.measure {
            Measure::Distance => units::nice(self.whole_tour[0] * 1.3).max(1.0),
            Measure::Time => units::nice(self.whole_tour[1] / 60.0).max(12.0) * 60.0,
        }
    }

    /// The project's, or eleven budgets around its budget.
    pub fn sweep_range(&self) -> BudgetRange {
        let settings = self.project().settings;
        let unit = if settings.measure == Measure::Time { 60.0 } else { 1.0 };
        let step = (units::nice(self.budget() / unit / 10.0).max(0.01) * unit)
            .min(units::MAX_AMOUNT / 20.0);
        let first = ((self.budget() / step).round() - 5.0).clamp(1.0, 10.0);
        settings.sweep.unwrap_or(BudgetRange {
            from: units::tidy(first * step),
            to: units::tidy((first + 10.0) * step),
            step,
        })
    }

    pub fn show_compare(&mut self, is_wanted: bool) {
        (self.preferences.hides_compare, self.view.asked_to_compare) = (!is_wanted, is_wanted);
    }

    pub fn notify(&mut self, text: String) {
        self.view.notice = Some((text, self.ctx.time()));
    }
}

/// A tour through n points spread over an area A is about √(nA) long.
fn whole_tour(project: &Project) -> [f64; 2] {
    let network = &project.network;
    let Some([low, high]) = Point::bounds(network.places.values().map(|place| place.at)) else {
        return [250.0; 2];
    };
    let middle = low.toward(high, 0.5);
    let width = network.space.distance(Point::new(low.x, middle.y), Point::new(high.x, middle.y));
    let height = network.space.distance(low, Point::new(low.x, high.y));
    let count = network.places.len() as f64;
    // A first budget for a handful of places should reach most of them.
    let generosity = if count < 15.0 { 2.5 } else { 1.0 };
    let length = generosity * (0.7 * (count * width * height).sqrt() + 2.0 * width.max(height));
    [length, project.rules.driving_time(length) + count * project.rules.stop_minutes]
        .map(|amount| amount.min(units::MAX_AMOUNT / 100.0))
}
