//! The Compare drawer: plots and a table over the project's series.

mod convergence;
mod days;
mod gains;
mod plotting;
mod profit;
mod runs;
mod series_list;
mod spread;
mod table;
mod timeline;

use egui::{CentralPanel, Frame, Margin, Panel, Ui};

use self::days::ByDays;

use crate::app::kit::widgets::{from_the_right, note, tabs};
use crate::app::state::State;
use crate::app::state::command::{Command, Subject};

use crate::app::state::message::{Message, Outbox};
use crate::formats::export::figure::Plot;
use crate::formats::export::results::Rows;

#[derive(Clone, Copy, PartialEq, Default)]
enum Tab {
    Timeline,
    Days,
    #[default]
    Profit,
    Spread,
    Convergence,
    Table,
    Runs,
}

/// The first two are only for plans by the clock.
const TABS: [(Tab, &str); 7] = [
    (Tab::Timeline, "Timeline"),
    (Tab::Days, "Another day?"),
    (Tab::Profit, "Profit by budget"),
    (Tab::Spread, "Spread"),
    (Tab::Convergence, "Convergence"),
    (Tab::Table, "Table"),
    (Tab::Runs, "Single runs"),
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

    /// Above the drawer. A timeline is used beside the list and what is selected, and a plot by itself.
    pub fn room_to_leave(&self) -> f32 {
        if self.tab == Tab::Timeline { 470.0 } else { 340.0 }
    }

    pub fn show(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        self.follow(state);
        // The drawer would shrink to a tab that has little to show.
        ui.take_available_space();
        // The last four tell how runs differ, which is nothing to a planner who has swept nothing.
        let has_sweeps = state
            .project()
            .series
            .iter()
            .any(|series| series.batches.len() > 1 || series.search.run_count() > 1);
        let shown = match (self.had_a_clock, has_sweeps) {
            (true, true) => &TABS[..],
            (true, false) => &TABS[..3],
            (false, _) => &TABS[2..],
        };
        if !shown.iter().any(|(tab, _)| *tab == self.tab) {
            self.tab = shown[0].0;
        }
        ui.horizontal(|ui| {
            tabs(ui, &mut self.tab, shown);
            from_the_right(ui, |ui| self.actions(ui, state, out));
        });
        match self.tab {
            Tab::Timeline => timeline::show(ui, state, out),
            Tab::Days => self.by_days.show(ui, state),
            _ => self.series(ui, state, out),
        }
    }

    /// From right to left.
    fn actions(&self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        let plot = match self.tab {
            Tab::Timeline | Tab::Days => return,
            Tab::Table => return table::actions(ui, state, Rows::Budgets, out),
            Tab::Runs => return table::actions(ui, state, Rows::Runs, out),
            Tab::Profit => Plot::Profit,
            Tab::Spread => Plot::Spread,
            Tab::Convergence => Plot::Convergence,
        };
        out.send_if(plot != state.view.plot, Message::ShowPlot(plot));
        Command::SavePicture(Subject::PlotAsPng).button(ui, "PNG…", state, out);
        Command::SavePicture(Subject::PlotAsSvg).button(ui, "SVG…", state, out);
    }

    fn series(&self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        let comparison = state.comparison();
        // The other tabs name their own lines and columns.
        if !state.project().series.is_empty()
            && (matches!(self.tab, Tab::Profit | Tab::Spread) || comparison.series.is_empty())
        {
            let list = Panel::right("series")
                .frame(Frame::new().inner_margin(Margin { left: 10, ..Margin::ZERO }))
                .show_separator_line(false);
            list.default_size(230.0)
                .size_range(160.0..=340.0)
                .show(ui, |ui| series_list::show(ui, &comparison, self.tab == Tab::Profit, out));
        }
        CentralPanel::no_frame().show(ui, |ui| match self.tab {
            Tab::Convergence => convergence::show(ui, state),
            _ if comparison.series.is_empty() => note(
                ui,
                "Press Sweep to solve a range of budgets, and see here what more budget would buy.",
            ),
            Tab::Profit => profit::show(ui, &comparison, state.tours.chosen, out),
            Tab::Spread => spread::show(ui, &comparison),
            Tab::Runs => runs::show(ui, &comparison.of_sweeps()),
            _ => table::show(ui, &comparison.of_sweeps(), state.tours.chosen, out),
        });
    }
}
