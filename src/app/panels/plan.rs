//! The right panel: the budget, Solve, and what came of it.

use egui::{Align, Button, CollapsingHeader, Frame, Margin, Panel, ScrollArea, Ui, vec2};
use lucide_icons::Icon;

use super::locks::Locks;
use super::{clock, result, rules, search_settings, setback};
use crate::app::kit::field::Field;

use crate::app::kit::widgets::{from_the_right, primary, tabs, title, wide_slider, with_icon};
use crate::app::state::State;
use crate::app::state::command::Command;

use crate::app::state::message::{Message, Outbox};
use crate::formats::quantity;
use crate::model::{Budget, BudgetRange, Edit, Measure, Settings, units};

pub fn show(ui: &mut Ui, state: &State, locks: &mut Locks, out: &mut Outbox) {
    Panel::bottom("tour actions")
        .frame(Frame::new().inner_margin(Margin { top: 8, ..Margin::ZERO }))
        .show(ui, |ui| {
            ui.horizontal(|ui| {
                Command::ExportTour.button(ui, "Export…", state, out);
                Command::Print.icon_button(ui, state, out);
                Command::SendToPhone.icon_button(ui, state, out);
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
        clock::basics(ui, state, out);
        buttons(ui, state, out);
        ui.spacing_mut().item_spacing.y = 2.0;
        if let Some(summary) = clock::summary(state) {
            section(ui, "days", summary, |ui| clock::days(ui, state, out));
        }
        section(ui, "rules", rules::summary(state), |ui| rules::show(ui, state, out));
        section(ui, "range", sweep_summary(state), |ui| sweep_range(ui, state, out));
        section(ui, "solver", search_settings::summary(state), |ui| {
            search_settings::show(ui, state, out)
        });
        ui.spacing_mut().item_spacing.y = 6.0;
        ui.separator();
        setback::show(ui, state, out);
        locks.show(ui, state, out);
        result::show(ui, state, out);
    });
}

fn section(ui: &mut Ui, id: &str, heading: String, body: impl FnOnce(&mut Ui)) {
    CollapsingHeader::new(heading).id_salt(id).show_unindented(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 4.0;
        body(ui);
        ui.add_space(4.0);
    });
}

/// As a field shows it: a time is in hours.
fn shown(amount: f64, measure: Measure) -> String {
    units::round(amount / measure.per_shown_unit(), 3).to_string()
}

fn budget(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let settings = state.project().settings;
    let with_budget = |Budget { measure, amount }| {
        let sweep = if measure == settings.measure { settings.sweep } else { None };
        Edit::Settings(Settings { measure, budget: Some(amount), sweep, ..settings })
    };
    ui.horizontal(|ui| {
        title(ui, "Budget (c_max)");
        from_the_right(ui, |ui| {
            let length_unit = state.project().network.space.length_unit();
            let mut measure = settings.measure;
            if tabs(ui, &mut measure, &[(Measure::Time, "hours"), (Measure::Distance, length_unit)])
            {
                out.send(with_budget(measure.of(state.whole_tour.fair_budget(measure))));
            }
            let text = state.whole_day().is_none().then(|| shown(state.budget(), settings.measure));
            let field = Field::new("Budget", ()).width(58.0).hint("all day");
            let has_a_finish = || state.project().whole_day().is_some();
            let typed =
                field.parsed(ui, &text.unwrap_or_default(), Align::Max, |text| match text.trim() {
                    "" if has_a_finish() => Ok(None),
                    text => quantity::typed_budget(text, settings.measure).map(Some),
                });
            match typed {
                Some(Some(budget)) => out.send(with_budget(budget)),
                Some(None) => out.send(clock::whole_day(settings)),
                None => (),
            }
        });
    });

    let ample = state.whole_tour.ample_budget(settings.measure);
    let step = match settings.measure {
        Measure::Time => units::nice(ample / 720.0) * 15.0,
        Measure::Distance => units::nice(ample / 300.0),
    };
    let mut budget = state.budget();
    if wide_slider(ui, "Budget slider", &mut budget, ample, step) {
        out.send(Message::Drag(with_budget(settings.measure.of(units::tidy(budget)))));
    }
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

/// Says what would be swept even while the section is closed.
fn sweep_summary(state: &State) -> String {
    let measure = state.project().settings.measure;
    let range = state.sweep_range();
    let [from, to] = [range.from, range.to].map(|end| units::short(end / measure.per_shown_unit()));
    format!("Sweep range: {from} to {to} {}", measure.shown_unit(state.project().network.space))
}

fn sweep_range(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let settings = state.project().settings;
    let range = state.sweep_range();
    ui.horizontal(|ui| {
        let mut field = |label: &str,
                         name: &str,
                         amount: f64,
                         change: &dyn Fn(f64) -> BudgetRange| {
            let parse = |text: &str| {
                let budget = quantity::typed_budget(text, settings.measure)?;
                if budget.measure != settings.measure {
                    return Err("a sweep is in the unit of the budget; change that first".into());
                }
                let changed = change(budget.amount);
                changed.budgets().map(|_| changed)
            };
            ui.weak(label);
            let text = shown(amount, settings.measure);
            if let Some(range) =
                Field::new(name, ()).width(48.0).parsed(ui, &text, Align::Max, parse)
            {
                out.send(Edit::Settings(Settings { sweep: Some(range), ..settings }));
            }
        };
        field("From", "First budget", range.from, &|from| {
            spanning(from, range.to.max(from), range.step)
        });
        field("to", "Last budget", range.to, &|to| spanning(range.from.min(to), to, range.step));
        field("by", "Step", range.step, &|step| BudgetRange { step, ..range });
    });
}

/// Takes a larger step if this one would make too many budgets.
fn spanning(from: f64, to: f64, step: f64) -> BudgetRange {
    let range = BudgetRange { from, to, step };
    match range.budgets() {
        Ok(_) => range,
        Err(_) => BudgetRange { step: units::nice((to - from) / 10.0).max(0.001), ..range },
    }
}
