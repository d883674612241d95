//! The Compare drawer: plots and a table over the project's series.

mod convergence;
mod days;
mod gains;
mod plotting;
mod profit;
mod series_list;
mod spread;
mod table;
mod timeline;

use egui::{CentralPanel, Frame, Margin, Panel, RichText, Ui};

use self::days::ByDays;
use self::plotting::Setting;
use crate::app::kit::widgets::{from_the_right, note, tabs};
use crate::app::state::State;
use crate::app::state::command::{Command, Subject};
use crate::app::state::comparison::Comparison;
use crate::app::state::message::Outbox;

#[derive(Clone, Copy, PartialEq, Default)]
enum Tab {
    Timeline,
    Days,
    #[default]
    Profit,
    Spread,
    Convergence,
    Table,
}

/// The first two are only for plans by the clock.
const TABS: [(Tab, &str); 6] = [
    (Tab::Timeline, "Timeline"),
    (Tab::Days, "Another day?"),
    (Tab::Profit, "Profit by budget"),
    (Tab::Spread, "Spread of runs"),
    (Tab::Convergence, "Convergence"),
    (Tab::Table, "Table"),
];

#[derive(Default)]
pub struct Compare {
    tab: Tab,
    had_a_clock: bool,
    was_sweeping: bool,
    by_days: ByDays,
}

impl Compare {
    /// Turns to the timeline when a plan gets a clock, and to the plot when a sweep starts.
    fn follow(&mut self, state: &State) {
        let has_a_clock = state.tours.current.as_ref().is_some_and(|shown| shown.is_by_the_clock);
        let is_sweeping = state.jobs.ordered.as_ref().is_some_and(|solve| !solve.series.latest);
        if has_a_clock && !self.had_a_clock && !is_sweeping {
            self.tab = Tab::Timeline;
        } else if matches!(self.tab, Tab::Timeline | Tab::Days)
            && (!has_a_clock || is_sweeping && !self.was_sweeping)
        {
            self.tab = Tab::Profit;
        }
        self.had_a_clock = has_a_clock;
        self.was_sweeping = is_sweeping;
    }

    pub fn show(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        self.follow(state);
        // The drawer would shrink to a tab that has little to show.
        ui.take_available_space();
        ui.horizontal(|ui| {
            tabs(ui, &mut self.tab, &TABS[if self.had_a_clock { 0 } else { 2 }..]);
            from_the_right(ui, |ui| match self.tab {
                Tab::Table => table::actions(ui, state, out),
                Tab::Timeline | Tab::Days => (),
                _ => Command::SavePicture(Subject::Plot).button(ui, "Save…", state, out),
            });
        });
        match self.tab {
            Tab::Timeline => timeline::show(ui, state, out),
            Tab::Days => self.by_days.show(ui, state),
            _ => self.series(ui, state, out),
        }
    }

    fn series(&self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        let comparison = Comparison::new(state);
        // The other tabs name their own lines and columns.
        if !state.project().series.is_empty()
            && (matches!(self.tab, Tab::Profit | Tab::Spread) || comparison.series.is_empty())
        {
            let list = Panel::right("series")
                .frame(Frame::new().inner_margin(Margin { left: 10, ..Margin::ZERO }))
                .show_separator_line(false);
            list.default_size(210.0)
                .size_range(160.0..=340.0)
                .show(ui, |ui| series_list::show(ui, &comparison, self.tab == Tab::Profit, out));
        }
        CentralPanel::no_frame().show(ui, |ui| match self.tab {
            Tab::Convergence => convergence::show(ui, state, Setting::Drawer),
            _ if comparison.series.is_empty() => note(
                ui,
                "Press Sweep to solve a range of budgets, and see here what more budget would buy.",
            ),
            Tab::Profit => profit::show(ui, &comparison, Setting::Drawer, out),
            Tab::Spread => spread::show(ui, &comparison, Setting::Drawer),
            _ => table::show(ui, &comparison, out),
        });
    }

    /// The current plot with a title and the data's credits, for a report.
    pub fn show_figure(&self, ui: &mut Ui, state: &State) {
        let comparison = Comparison::new(state);
        let tab =
            if matches!(self.tab, Tab::Spread | Tab::Convergence) { self.tab } else { Tab::Profit };
        let name = TABS.iter().find(|(own, _)| *own == tab).map_or("", |(_, name)| name);
        ui.heading(format!("{name}: {}", state.document.name()));
        ui.allocate_ui(ui.available_size() - egui::vec2(0.0, 24.0), |ui| match tab {
            Tab::Spread => spread::show(ui, &comparison, Setting::Figure),
            Tab::Convergence => convergence::show(ui, state, Setting::Figure),
            _ => profit::show(ui, &comparison, Setting::Figure, &mut Outbox::default()),
        });
        let mut footer = Vec::new();
        if tab == Tab::Profit {
            footer.extend(plotting::key_to_runs(&comparison));
        }
        footer.push("Made with Tourwright");
        footer.extend(state.project().credits.iter().map(String::as_str));
        ui.label(RichText::new(footer.join(" · ")).small().weak());
    }
}
