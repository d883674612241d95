//! The right panel: the budget, Solve, and what came of it.

use egui::{Align, Button, Frame, Margin, Panel, ScrollArea, Ui, vec2};
use lucide_icons::Icon;

use super::locks::Locks;
use super::sections::Sections;
use super::{clock, result, setback};
use crate::app::kit::field::Field;

use crate::app::kit::widgets::{from_the_right, primary, tabs, title, wide_slider, with_icon};
use crate::app::state::State;
use crate::app::state::command::{Command, Setting};

use crate::app::state::message::{Message, Outbox};
use crate::formats::quantity;
use crate::model::{Budget, Edit, Measure, Settings, units};

pub fn show(
    ui: &mut Ui,
    state: &State,
    sections: &mut Sections,
    locks: &mut Locks,
    out: &mut Outbox,
) {
    Panel::bottom("tour actions")
        .frame(Frame::new().inner_margin(Margin { top: 8, ..Margin::ZERO }))
        .show(ui, |ui| {
            ui.horizontal(|ui| {
                ui.spacing_mut().button_padding.x = 6.0;
                Command::ExportTour.button(ui, "Export…", state, out);
                Command::Print.button(ui, "Print", state, out);
                Command::SendToPhone.button(ui, "Phone", state, out);
                Command::Pin.icon_button(ui, state, out);
            });
        });
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        budget(ui, state, out);
        clock::basics(ui, state, out);
        buttons(ui, state, out);
        sections.show(ui, state, out);
        ui.separator();
        setback::show(ui, state, out);
        locks.show(ui, state, out);
        result::show(ui, state, out);
    });
}

fn budget(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let settings = state.project().settings;
    let with_budget = |Budget { measure, amount }| {
        let sweep = if measure == settings.measure { settings.sweep } else { None };
        Edit::Settings(Settings { measure, budget: Some(amount), sweep, ..settings })
    };
    ui.horizontal(|ui| {
        title(
            ui,
            if state.project().rules.departure.is_some() { "Budget" } else { "Budget (c_max)" },
        );
        from_the_right(ui, |ui| {
            let length_unit = state.project().network.space.length_unit();
            let mut measure = settings.measure;
            if tabs(ui, &mut measure, &[(Measure::Time, "hours"), (Measure::Distance, length_unit)])
            {
                out.send(with_budget(measure.of(state.whole_tour.fair_budget(measure))));
            }
            let text = state.whole_day().is_none().then(|| settings.measure.typed(state.budget()));
            let field = Field::new("Budget", ()).of(Setting::Budget).width(58.0).hint("all day");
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
