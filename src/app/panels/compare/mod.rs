//! The Compare drawer: plots and a table over the project's series.

mod convergence;
mod profit;
mod series_list;
mod spread;
mod table;

use egui::{CentralPanel, Color32, Frame, Margin, Panel, RichText, Ui};
use egui_plot::{Corner, GridInput, GridMark, Legend, Plot};

pub use self::table::results_table;
use crate::app::commands::Command;
use crate::app::message::Outbox;
use crate::app::picture::Subject;
use crate::app::state::State;
use crate::app::theme::{LIGHT, colours};
use crate::app::widgets::{from_the_right, note, tabs};
use crate::model::{Measure, Series, units};

#[derive(Clone, Copy, PartialEq, Default)]
enum Tab {
    #[default]
    Profit,
    Spread,
    Convergence,
    Table,
}

const TABS: [(Tab, &str); 4] = [
    (Tab::Profit, "Profit by budget"),
    (Tab::Spread, "Spread of runs"),
    (Tab::Convergence, "Convergence"),
    (Tab::Table, "Table"),
];

#[derive(Default)]
pub struct Compare {
    tab: Tab,
}

/// The series that can share a pair of axes, and how those axes read.
struct Chart<'a> {
    state: &'a State,
    measure: Measure,
    /// Each with its place among all the project's series, which gives it its colour.
    series: Vec<(usize, &'a Series)>,
    /// In the drawer, the list of series serves as the legend.
    is_figure: bool,
}

impl Compare {
    pub fn show(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        ui.horizontal(|ui| {
            tabs(ui, &mut self.tab, &TABS);
            from_the_right(ui, |ui| {
                if self.tab == Tab::Table {
                    table::actions(ui, state, out);
                } else {
                    Command::SavePicture(Subject::Plot).button(ui, "Save as PNG…", state, out);
                }
            });
        });
        let chart = Chart::new(state, false);
        // The other tabs name their own lines and columns.
        if !state.project().series.is_empty()
            && (matches!(self.tab, Tab::Profit | Tab::Spread) || chart.series.is_empty())
        {
            let list = Panel::right("series")
                .frame(Frame::new().inner_margin(Margin { left: 10, ..Margin::ZERO }))
                .show_separator_line(false);
            list.default_size(210.0)
                .size_range(160.0..=340.0)
                .show(ui, |ui| series_list::show(ui, &chart, self.tab == Tab::Profit, out));
        }
        CentralPanel::no_frame().show(ui, |ui| match self.tab {
            Tab::Convergence => convergence::show(ui, &chart),
            _ if chart.series.is_empty() => note(
                ui,
                "Press Sweep to solve a range of budgets, and see here what more budget would buy.",
            ),
            Tab::Profit => profit::show(ui, &chart, out),
            Tab::Spread => spread::show(ui, &chart),
            Tab::Table => table::show(ui, &chart, out),
        });
    }

    /// The current plot with a title and the data's credits, for a report.
    pub fn show_figure(&self, ui: &mut Ui, state: &State) {
        let (chart, tab) =
            (Chart::new(state, true), if self.tab == Tab::Table { Tab::Profit } else { self.tab });
        let name = TABS.iter().find(|(own, _)| *own == tab).map_or("", |(_, name)| name);
        ui.heading(format!("{name}: {}", state.document.name()));
        let credits: Vec<&str> = ["Made with Tourwright"]
            .into_iter()
            .chain(state.project().credits.iter().map(String::as_str))
            .collect();
        ui.allocate_ui(ui.available_size() - egui::vec2(0.0, 24.0), |ui| match tab {
            Tab::Spread => spread::show(ui, &chart),
            Tab::Convergence => convergence::show(ui, &chart),
            _ => profit::show(ui, &chart, &mut Outbox::default()),
        });
        let key = chart.key_to_runs().filter(|_| tab == Tab::Profit);
        let credits: Vec<&str> = key.into_iter().chain(credits).collect();
        ui.label(RichText::new(credits.join(" · ")).small().weak());
    }
}

impl<'a> Chart<'a> {
    fn new(state: &'a State, is_figure: bool) -> Self {
        let project = state.project();
        let measure =
            state.tours.current.as_ref().map_or(project.settings.measure, |shown| shown.measure);
        let series = project
            .series
            .iter()
            .enumerate()
            .filter(|(_, series)| !series.hidden && series.measure == measure);
        Self { state, measure, series: series.collect(), is_figure }
    }

    fn x(&self, budget: f64) -> f64 {
        if self.measure == Measure::Time { budget / 60.0 } else { budget }
    }

    fn unit(&self) -> &'static str {
        if self.measure == Measure::Time {
            "h"
        } else {
            self.state.project().network.space.length_unit()
        }
    }

    fn show_budget(&self, budget: f64) -> String {
        self.measure.show(budget, self.state.project().network.space)
    }

    fn key_to_runs(&self) -> Option<&'static str> {
        let has_runs = self.series.iter().any(|(_, series)| series.search.run_count() > 1);
        has_runs.then_some("Solid: best tour. Dashed: mean of the runs. Band: worst to best run.")
    }

    fn budget_axis(&self) -> String {
        format!("Budget c_max ({})", self.unit())
    }

    /// Every budget that any of the series has a tour for, rising.
    fn budgets(&self) -> Vec<f64> {
        let mut budgets: Vec<f64> = self
            .series
            .iter()
            .flat_map(|(_, series)| series.batches.iter().map(|batch| batch.budget))
            .collect();
        budgets.sort_by(f64::total_cmp);
        budgets.dedup();
        budgets
    }

    /// Plots always fit their data: there is nothing to get lost in.
    fn plot(&self, ui: &Ui, name: &str, x_label: String, corner: Corner) -> Plot<'a> {
        let plot = Plot::new((name, self.is_figure))
            .x_axis_label(x_label)
            .y_axis_label("Profit")
            .y_axis_min_width(30.0);
        let plot = plot
            .allow_zoom(false)
            .allow_drag(false)
            .allow_scroll(false)
            .allow_boxed_zoom(false)
            .allow_axis_zoom_drag(false);
        let plot = plot
            .x_grid_spacer(|grid| round_marks(grid, 8.0))
            .y_grid_spacer(|grid| round_marks(grid, 4.5));
        let plot = plot
            .show_crosshair(false)
            .grid_color(colours(ui).line)
            .grid_spacing(8.0..=20.0)
            .set_margin_fraction([0.04, 0.08].into());
        if self.is_figure || name == "convergence" {
            plot.legend(Legend::default().position(corner).follow_insertion_order(true))
        } else {
            plot
        }
    }
}

/// Marks at a round step that is about this many times the finest that the plot would draw.
fn round_marks(grid: GridInput, coarseness: f64) -> Vec<GridMark> {
    let step_size = units::nice(grid.base_step_size * coarseness * 1.3);
    let steps =
        (grid.bounds.0 / step_size).ceil() as i64..=(grid.bounds.1 / step_size).floor() as i64;
    steps.take(200).map(|step| GridMark { value: step as f64 * step_size, step_size }).collect()
}

fn colour(ui: &Ui, (index, series): (usize, &Series)) -> Color32 {
    colours(ui).series[index % LIGHT.series.len()].gamma_multiply(if series.outdated {
        0.4
    } else {
        1.0
    })
}

fn legend_name(series: &Series) -> String {
    format!("{}{}", series.name, if series.outdated { " (out of date)" } else { "" })
}
