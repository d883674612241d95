//! What another day would bring: the profit with fewer days, and with more.

use egui::{Align2, RichText, Ui};
use egui_plot::{Bar, BarChart, GridMark, PlotPoint, Text};

use super::plotting;
use crate::app::kit::theme::colours;
use crate::app::kit::widgets::note;
use crate::app::state::State;
use crate::app::state::document::Version;
use crate::app::state::task::Derived;
use crate::model::units;
use crate::planner::days::{DaysProfit, profit_by_days};

#[derive(Default)]
pub struct ByDays(Derived<Question, Vec<DaysProfit>>);

#[derive(Clone, PartialEq)]
struct Question {
    network: Version,
    budget: f64,
    profit: f64,
}

impl ByDays {
    pub fn show(&mut self, ui: &mut Ui, state: &State) {
        let is_settled = !state.jobs.is_searching();
        let Some(shown) =
            state.tours.current.as_ref().filter(|shown| shown.fault.is_none() && is_settled)
        else {
            return note(
                ui,
                "Once the plan is solved, this shows what more days or fewer would bring.",
            );
        };
        let question = Question {
            network: state.document.network_version(),
            budget: shown.batch.budget,
            profit: shown.plan().profit(),
        };
        self.0.update(&state.workers, question.clone(), || {
            let (problems, project) = (state.jobs.problems.clone(), state.project().clone());
            let (measure, batch) = (shown.measure, shown.batch.clone());
            move |signal| match problems.get(&project, measure, signal) {
                Ok(problem) => profit_by_days(&problem, &batch.plan, batch.budget, signal),
                Err(_) => signal.go_on().map(|()| Vec::new()),
            }
        });
        match self.0.for_key(&question) {
            Some(points) => plot(ui, points, state.project().day_count()),
            None => drop(ui.spinner()),
        }
    }
}

fn plot(ui: &mut Ui, points: &[DaysProfit], own: usize) {
    let profit = |days: usize| points.iter().find(|point| point.days == days)?.profit;
    if let (Some(now), Some(then)) = (profit(own), profit(own + 1)) {
        note(
            ui,
            format!(
                "Another day would bring about {} more. The pale bars are quick estimates.",
                units::short(then - now)
            ),
        );
    }
    let colours = colours(ui);
    let days: Vec<f64> = points.iter().map(|point| point.days as f64).collect();
    let highest = points.iter().filter_map(|point| point.profit).fold(0.0, f64::max);
    let plot = plotting::plot(ui, "days", "Days".into()).include_y(highest * 1.12).x_grid_spacer(
        move |_| days.iter().map(|&value| GridMark { value, step_size: 1.0 }).collect(),
    );
    plot.show(ui, |plot| {
        let mut bars = Vec::new();
        for point in points {
            let (x, height) = (point.days as f64, point.profit.unwrap_or(0.0));
            let fill = if point.days == own {
                colours.accent
            } else {
                colours.accent.gamma_multiply(0.35)
            };
            bars.push(Bar::new(x, height).width(0.6).fill(fill).stroke(egui::Stroke::NONE));
            let words = match (point.profit, profit(point.days - 1)) {
                (None, _) => "too few".into(),
                (Some(own), Some(before)) => {
                    format!("{} ({:+})", units::short(own), units::round(own - before, 1))
                }
                (Some(own), None) => units::short(own),
            };
            let label = Text::new("", PlotPoint::new(x, height), RichText::new(words).size(11.0));
            plot.text(label.color(colours.text).anchor(Align2::CENTER_BOTTOM));
        }
        plot.bar_chart(BarChart::new("Profit", bars).allow_hover(false));
    });
}
