//! All that the panels read.

use std::time::Instant;

use super::budgets::WholeTour;
use super::document::{Document, Version};
use super::files::{FileJobs, Recovery};
use super::handgrips::Situation;
use super::jobs::Jobs;
use super::message::{Effect, Prompt};
use super::preferences::{Preferences, Surroundings};
use super::review::Review;
use super::survey::Survey;
use super::task::{Derived, Workers};
use super::tours::Tours;
use super::view::{Notice, Target, View};
use crate::formats::export::Comparison;
use crate::model::{BudgetRange, Measure, NodeId, Project};

pub struct State {
    pub workers: Workers,
    pub surroundings: Surroundings,
    pub preferences: Preferences,
    pub document: Document,
    pub view: View,
    pub tours: Tours,
    pub review: Review,
    pub jobs: Jobs,
    pub files: FileJobs,
    pub recovery: Recovery,
    pub whole_tour: WholeTour,
    /// What the shell still has to do.
    pub effects: Vec<Effect>,
    /// The user has agreed to let any unsaved work go.
    pub is_quitting: bool,
    pub(super) breakdowns_told: usize,
    survey: Derived<Version, Survey>,
    refreshed: Option<Version>,
}

impl State {
    pub fn new(workers: Workers, surroundings: Surroundings, preferences: Preferences) -> Self {
        Self {
            workers,
            recovery: Recovery::new(surroundings.recovery_folder.clone()),
            surroundings,
            preferences,
            document: Document::new(Project::default(), None),
            view: View::default(),
            tours: Tours::default(),
            review: Review::default(),
            jobs: Jobs::default(),
            files: FileJobs::default(),
            whole_tour: WholeTour::default(),
            effects: Vec::new(),
            is_quitting: false,
            breakdowns_told: 0,
            survey: Derived::default(),
            refreshed: None,
        }
    }

    pub fn project(&self) -> &Project {
        self.document.project()
    }

    pub(super) fn replace_document(&mut self, document: Document) {
        self.workers.dispose_of(std::mem::replace(&mut self.document, document));
        self.view = View::default();
        self.tours = Tours::default();
        self.review = Review::default();
        self.jobs = Jobs::default();
        self.survey = Derived::default();
        // One that an import has just made is still to be planned for.
        if self.document.history().undo_label().is_none() {
            self.jobs.live.settle_on(self.document.project());
        }
    }

    /// Brings all that is derived from the project up to date.
    pub fn refresh(&mut self) {
        let project = self.document.project();
        let version = self.document.network_version();
        if self.refreshed != Some(version) {
            self.refreshed = Some(version);
            self.view.keep_to(&project.network);
            self.whole_tour = WholeTour::of(project);
        }
        self.survey.update(&self.workers, version, || {
            let project = project.clone();
            move |signal| Survey::of(&project, signal)
        });
        if self.review.follow(
            &self.workers,
            &project.network,
            self.view.only_place(&project.network),
        ) {
            self.effects.push(Effect::Aim(Target::Choices));
        }
        self.tours.refresh(&self.document, &self.view, self.jobs.preview());
        let tours = self.tours.current.as_ref().map_or(0, |shown| shown.plan().tours.len());
        self.view.alone.take_if(|tour| *tour >= tours || tours == 1);
    }

    /// It may be of the network as it was a moment ago.
    pub fn survey(&self) -> &Survey {
        self.survey.latest().unwrap_or(Survey::EMPTY)
    }

    pub fn situation(&self) -> Situation<'_> {
        Situation { document: &self.document, view: &self.view, tours: &self.tours }
    }

    /// Of the series that are in the unit of the tour on show.
    pub fn comparison(&self) -> Comparison<'_> {
        let on_show = self.tours.current.as_ref().map(|shown| shown.measure);
        Comparison::new(self.project(), on_show.unwrap_or(self.project().settings.measure))
    }

    pub fn selected_places(&self) -> Vec<NodeId> {
        self.view.nodes().filter(|node| self.project().network.places.contains_key(node)).collect()
    }

    /// The working day, where that stands in for a budget.
    pub fn whole_day(&self) -> Option<f64> {
        let project = self.project();
        let is_wanted =
            project.settings.budget.is_none() && project.settings.measure == Measure::Time;
        is_wanted.then(|| Some(project.whole_day()?.amount))?
    }

    /// The project's; or its working day; or the one last solved for; or a fair one to start from.
    pub fn budget(&self) -> f64 {
        let settings = self.project().settings;
        let solved = match self.project().latest_series() {
            Some(latest) if latest.measure == settings.measure => latest.budgets.first().copied(),
            _ => None,
        };
        settings
            .budget
            .or(self.whole_day())
            .or(solved)
            .unwrap_or(self.whole_tour.fair_budget(settings.measure))
    }

    pub fn sweep_range(&self) -> BudgetRange {
        let settings = self.project().settings;
        settings
            .sweep
            .unwrap_or_else(|| self.whole_tour.sweep_range(self.budget(), settings.measure))
    }

    pub(super) fn show_compare(&mut self, is_wanted: bool) {
        self.preferences.hides_compare = !is_wanted;
        self.view.asked_to_compare = is_wanted;
    }

    pub(super) fn notify(&mut self, text: impl Into<String>) {
        self.view.notice = Some(Notice { text: text.into(), given: Instant::now() });
    }

    pub(super) fn ask(&mut self, prompt: Prompt) {
        self.effects.push(Effect::Ask(prompt));
    }
}
