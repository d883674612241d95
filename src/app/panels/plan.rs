//! The right panel: the budget, Solve, and what came of it.

use egui::{
    Button, CollapsingHeader, Frame, Margin, Panel, ScrollArea, Slider, SliderClamping, Ui, vec2,
};
use lucide_icons::Icon;

use super::{result, rules, search_settings};
use crate::app::commands::Command;
use crate::app::field::Field;
use crate::app::jobs::Setback;
use crate::app::message::{Message, Outbox};
use crate::app::state::State;
use crate::app::theme::colours;
use crate::app::widgets::{banner, from_the_right, primary, sentence, tabs, title, with_icon};
use crate::model::{BudgetRange, Edit, Measure, Search, Settings, Solver, units};

pub fn show(ui: &mut Ui, state: &State, out: &mut Outbox) {
    Panel::bottom("tour actions")
        .frame(Frame::new().inner_margin(Margin { top: 8, ..Margin::ZERO }))
        .show(ui, |ui| {
            ui.horizontal(|ui| {
                Command::ExportTour.button(ui, "Export…", state, out);
                Command::Pin.button(
                    ui,
                    if state.tours.pinned.is_some() { "Unpin" } else { "Pin" },
                    state,
                    out,
                );
            });
        });
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        budget(ui, state, out);
        buttons(ui, state, out);
        search_settings::basics(ui, state, out);
        ui.spacing_mut().item_spacing.y = 2.0;
        let section = |ui: &mut Ui, id: &str, heading: String, body: &mut dyn FnMut(&mut Ui)| {
            CollapsingHeader::new(heading).id_salt(id).show_unindented(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 4.0;
                body(ui);
                ui.add_space(4.0);
            });
        };
        let ([from, to], unit) = (
            [state.sweep_range().from, state.sweep_range().to]
                .map(|amount| units::short(amount / scale(state))),
            unit(state),
        );
        section(ui, "range", format!("Sweep range: {from} to {to} {unit}"), &mut |ui| {
            sweep_range(ui, state, out)
        });
        section(ui, "rules", rules::summary(state), &mut |ui| rules::show(ui, state, out));
        section(ui, "advanced", "Advanced".into(), &mut |ui| {
            search_settings::advanced(ui, state, out)
        });
        ui.spacing_mut().item_spacing.y = 6.0;
        ui.separator();
        setback(ui, state, out);
        result::show(ui, state, out);
    });
}

/// Times are kept in minutes, and shown in hours.
fn scale(state: &State) -> f64 {
    if state.project().settings.measure == Measure::Time { 60.0 } else { 1.0 }
}

fn unit(state: &State) -> &'static str {
    if state.project().settings.measure == Measure::Time {
        "h"
    } else {
        state.project().network.space.length_unit()
    }
}

fn amount_field(ui: &mut Ui, state: &State, name: &str, width: f32, amount: f64) -> Option<f64> {
    let accept = |shown: f64| units::amount("budget", units::tidy(shown * scale(state)));
    Field::new(name, ()).width(width).number(ui, units::round(amount / scale(state), 3), accept)
}

fn budget(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let settings = state.project().settings;
    let with_budget = |budget: f64| Edit::Settings(Settings { budget: Some(budget), ..settings });
    ui.horizontal(|ui| {
        title(ui, "Budget (c_max)");
        from_the_right(ui, |ui| {
            let mut measure = settings.measure;
            if tabs(
                ui,
                &mut measure,
                &[
                    (Measure::Time, "hours"),
                    (Measure::Distance, state.project().network.space.length_unit()),
                ],
            ) {
                out.send(Edit::Settings(Settings {
                    measure,
                    budget: Some(state.fair_budget(measure)),
                    sweep: None,
                    ..settings
                }));
            }
            out.send_some(amount_field(ui, state, "Budget", 58.0, state.budget()).map(with_budget));
        });
    });
    let (mut budget, ample) = (state.budget(), state.ample_budget());
    let step = if settings.measure == Measure::Time {
        units::nice(ample / 720.0) * 15.0
    } else {
        units::nice(ample / 300.0)
    };
    ui.spacing_mut().slider_width = ui.available_width() - 2.0;
    ui.visuals_mut().selection.bg_fill = colours(ui).accent;
    let slider = Slider::new(&mut budget, 0.0..=ample)
        .show_value(false)
        .step_by(step)
        .smart_aim(false)
        .clamping(SliderClamping::Edits);
    let response = ui.name_inputs("Budget slider", |ui| ui.add(slider));
    ui.visuals_mut().selection.bg_fill = colours(ui).accent_wash;
    out.send_if(response.changed(), Message::Drag(with_budget(units::tidy(budget))));
}

fn buttons(ui: &mut Ui, state: &State, out: &mut Outbox) {
    ui.horizontal(|ui| {
        let size = vec2((ui.available_width() - 80.0) / 2.0, 28.0);
        Command::Solve.show(
            ui,
            primary(ui, &with_icon(Icon::Play, "Solve")).min_size(size),
            state,
            out,
        );
        Command::Sweep.show(
            ui,
            Button::new(with_icon(Icon::ChartLine, "Sweep")).min_size(size),
            state,
            out,
        );
        let live =
            Button::new(with_icon(Icon::Zap, "Live")).selected(Command::ToggleLive.is_on(state));
        Command::ToggleLive.show(ui, live.min_size(vec2(0.0, 28.0)), state, out);
    });
}

/// Each field bends the others as far as it has to, so that the range is always valid.
fn sweep_range(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let range = state.sweep_range();
    ui.horizontal(|ui| {
        let mut field = |label: &str, name: &str, amount: f64| {
            ui.weak(label);
            amount_field(ui, state, name, 48.0, amount)
        };
        let from = field("From", "First budget", range.from).map(|from| BudgetRange {
            from,
            to: range.to.max(from),
            ..range
        });
        let to = field("to", "Last budget", range.to).map(|to| BudgetRange {
            to,
            from: range.from.min(to),
            ..range
        });
        let step = field("by", "Step", range.step).map(|step| BudgetRange { step, ..range });
        if let Some(mut range) = from.or(to).or(step) {
            if range.budgets().is_err() {
                range.step = units::nice((range.to - range.from) / 10.0).max(0.001);
            }
            out.send(Edit::Settings(Settings { sweep: Some(range), ..state.project().settings }));
        }
    });
}

fn setback(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let (Some(setback), project) = (&state.jobs.setback, state.project()) else { return };
    let settings = project.settings;
    let remedy = banner(ui, colours(ui).bad, |ui| match setback {
        Setback::Failed(cause) => {
            ui.label(sentence(cause));
            None
        }
        Setback::Refused(rules) => {
            ui.label(format!("The IGA cannot honour {rules}."));
            ui.button("Solve with Anneal").clicked().then_some(Settings {
                search: Search { solver: Solver::Anneal, runs: None, ..settings.search },
                ..settings
            })
        }
        Setback::Unsolved(measure, unsolved) => {
            let (last, show) =
                (unsolved.last()?, |amount| measure.show(amount, project.network.space));
            if unsolved.len() > 1 {
                ui.label(format!(
                    "No tour at {}.",
                    units::list(unsolved.iter().map(|one| show(one.budget)))
                ));
            }
            ui.label(sentence(&last.explain(project, *measure)));
            let needed = last
                .needed
                .filter(|&needed| needed <= units::MAX_AMOUNT && *measure == settings.measure)?;
            ui.button(format!("Set the budget to {}", show(needed)))
                .clicked()
                .then_some(Settings { budget: Some(needed), ..settings })
        }
    });
    if let Some(settings) = remedy {
        out.send(Edit::Settings(settings));
        out.send(Command::Solve);
    }
}
