//! The budgets that Sweep solves.

use egui::{Align, Ui};

use crate::app::kit::field::Field;
use crate::app::state::State;
use crate::app::state::message::Outbox;
use crate::formats::quantity;
use crate::model::{BudgetRange, Edit, Settings, units};

pub fn summary(state: &State) -> String {
    let measure = state.project().settings.measure;
    let range = state.sweep_range();
    let [from, to] = [range.from, range.to].map(|end| units::short(end / measure.per_shown_unit()));
    format!("Sweep range: {from} to {to} {}", measure.shown_unit(state.project().network.space))
}

pub fn show(ui: &mut Ui, state: &State, out: &mut Outbox) {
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
            let text = settings.measure.typed(amount);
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
