//! The tour on show: its figures, how it differs from the pinned one, and its itinerary.

use egui::{RichText, Ui};
use lucide_icons::Icon;

use super::itinerary;
use crate::app::kit::theme::{bold, colours};
use crate::app::kit::widgets::{banner, from_the_right, note, title, with_icon};
use crate::app::state::State;
use crate::app::state::command::Command;
use crate::app::state::message::Outbox;
use crate::app::state::tours::Shown;
use crate::model::units;
use crate::planner::flaws::DEPOT_CUT_OFF;

pub fn show(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let Some(shown) = &state.tours.current else {
        let next_step = if state.jobs.is_searching() {
            "Solving"
        } else {
            let advice = if Command::ToggleLive.is_on(state) {
                "Press Solve. From then on, the tour follows every edit"
            } else {
                "Set a budget, and press Solve"
            };
            Command::Solve.obstacle(state).unwrap_or(advice)
        };
        return note(ui, format!("{next_step}."));
    };
    let series = match state.tours.chosen {
        Some(chosen) if state.jobs.preview().is_none() => state.project().series(chosen.series),
        _ => None,
    };

    if !state.jobs.is_searching()
        && (shown.fault.is_some() || series.is_some_and(|series| series.outdated))
    {
        let cause = shown
            .fault
            .as_deref()
            .unwrap_or("the network or the rules have changed, so there may be a better tour");
        banner(ui, colours(ui).second, |ui| ui.label(format!("Out of date: {cause}.")));
    }
    figures(ui, state, shown, series.map_or("Best so far", |series| &series.name));
    if let Some(pinned) = &state.tours.pinned {
        difference(ui, state, shown, pinned);
    }
    itinerary::show(ui, state, shown, out);
}

fn figures(ui: &mut Ui, state: &State, shown: &Shown, source: &str) {
    let plan = shown.plan();
    let space = state.project().network.space;
    let colours = colours(ui);
    ui.spacing_mut().item_spacing.y = 2.0;
    ui.horizontal(|ui| {
        ui.label(RichText::new(units::round(plan.profit(), 3).to_string()).font(bold(24.0)));
        ui.weak("profit");
        from_the_right(ui, |ui| match shown.batch.verdict(state.project()) {
            Some(verdict) if shown.batch.is_optimal() => {
                ui.label(RichText::new(with_icon(Icon::BadgeCheck, &verdict)).color(colours.good))
                    .on_hover_text("Proven: no tour within this budget earns more.");
            }
            Some(_) if shown.is_by_the_clock => (),
            Some(verdict) => drop(
                ui.label(RichText::new(verdict).size(12.0).weak())
                    .on_hover_text("Proven: no tour within this budget gains more than this."),
            ),
            None => (),
        });
    });
    let (length, time) = (units::short(plan.length()), units::duration(plan.minutes()));
    ui.label(format!(
        "{length} {} · {time} · {}",
        space.length_unit(),
        units::count(plan.visit_count(), "visit")
    ));
    note(ui, format!("{source}, within {}", shown.measure.show(shown.batch.budget, space)));
    let network = &state.project().network;
    if state.survey().is_depot_cut_off {
        ui.colored_label(colours.bad, DEPOT_CUT_OFF);
    } else if shown.orders.len() == 1 && network.places.len() > 1 {
        note(ui, "No other place was worth a trip within this budget. Select one to see why");
    }
    if network.direct.is_none() && network.metric().is_some() {
        note(ui, "In straight lines, as there are no roads");
    }
    ui.add_space(4.0);
}

fn difference(ui: &mut Ui, state: &State, shown: &Shown, pinned: &Shown) {
    let (network, ours, theirs) = (&state.project().network, shown.plan(), pinned.plan());
    banner(ui, colours(ui).second, |ui| {
        title(
            ui,
            &format!(
                "Against the pinned tour of {}",
                pinned.measure.show(pinned.batch.budget, network.space)
            ),
        );
        if ours == theirs {
            return note(ui, "Choose another tour on the plot, or change the budget.");
        }
        let signed = |change: f64| {
            format!("{}{}", if change < 0.0 { "−" } else { "+" }, units::short(change.abs()))
        };
        ui.label(format!(
            "{} profit, {} {}",
            signed(ours.profit() - theirs.profit()),
            signed(ours.length() - theirs.length()),
            network.space.length_unit()
        ));
        for (word, places) in
            [("Gained", ours.stops_not_in(theirs)), ("Lost", theirs.stops_not_in(ours))]
                .into_iter()
                .filter(|(_, places)| !places.is_empty())
        {
            let names: Vec<String> =
                places.iter().take(60).map(|&place| network.name(place)).collect();
            note(
                ui,
                format!(
                    "{word} {}: {}{}",
                    places.len(),
                    names.join(", "),
                    if places.len() > names.len() { "…" } else { "" }
                ),
            );
        }
    });
    ui.add_space(4.0);
}
