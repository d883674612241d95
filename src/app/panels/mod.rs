//! Everything around the map.

mod bars;
mod browser;
mod calendar;
mod clock;
mod compare;
mod finds;
mod handling;
mod inspector;
mod itinerary;
mod locks;
mod plan;
mod result;
mod review;
mod rules;
mod search_settings;
mod sections;
mod setback;
mod sweep_range;
mod tables;
mod turns;
mod welcome;
mod why_not;

use egui::{CentralPanel, Frame, Margin, Panel, ScrollArea, Ui};

use self::browser::Browser;
use self::compare::Compare;

use self::locks::Locks;
use self::sections::Sections;
use self::why_not::WhyNotPanel;
use crate::app::kit::theme::colours;
use crate::app::state::State;
use crate::app::state::command::Command;
use crate::app::state::message::Outbox;

/// Its tabs, its search box, and five rows.
const LIST_HEIGHT: f32 = 220.0;

#[derive(Default)]
pub struct Panels {
    browser: Browser,
    compare: Compare,
    why_not: WhyNotPanel,
    locks: Locks,
    sections: Sections,
}

impl Panels {
    pub fn focus_search(&mut self) {
        self.browser.focus_search();
    }

    pub fn show(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        let fill = colours(ui).panel;
        let padded = |x, y| Frame::new().fill(fill).inner_margin(Margin::symmetric(x, y));
        let egui::Vec2 { x: width, y: height } = ui.available_size();
        Panel::top("menus").frame(padded(8, 4)).show(ui, |ui| bars::menus(ui, state, out));
        if welcome::is_wanted(state) {
            let frame = padded(12, 5).fill(colours(ui).accent_wash);
            Panel::top("welcome").frame(frame).show(ui, |ui| welcome::show(ui, state, out));
        }
        Panel::bottom("status").frame(padded(12, 2)).show(ui, |ui| bars::status(ui, state, out));
        let plan = Panel::right("plan")
            .frame(padded(12, 10))
            .default_size(298.0)
            .size_range(290.0..=440.0);
        plan.show(ui, |ui| plan::show(ui, state, &mut self.sections, &mut self.locks, out));
        handling::show_cost(ui, state);
        if Command::ToggleCompare.is_on(state) {
            let drawer = Panel::bottom("compare")
                .frame(padded(12, 6))
                .resizable(true)
                .default_size(height * 0.3);
            drawer
                .size_range(170.0..=(height - self.compare.room_to_leave()).max(171.0))
                .show(ui, |ui| self.compare.show(ui, state, out));
        }
        let left = Panel::left("network").frame(padded(0, 0)).default_size(262.0);
        left.size_range(250.0..=(width * 0.45).max(251.0))
            .show(ui, |ui| self.network(ui, state, out));
    }

    /// The list, and below it what is selected. In a low window they share the room.
    fn network(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        let frame = Frame::new().fill(colours(ui).panel).inner_margin(8);
        if state.review.is_open {
            CentralPanel::no_frame().frame(frame).show(ui, |ui| review::show(ui, state, out));
            return;
        }
        if !state.view.selection.is_empty() {
            let room = ui.available_height();
            let height = (room - LIST_HEIGHT).max(room / 2.0).min(inspector::wanted_height(state));
            let panel =
                Panel::bottom("selected").frame(frame.inner_margin(Margin::symmetric(12, 8)));
            panel.exact_size(height).show(ui, |ui| {
                ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                    inspector::show(ui, state, out);
                    inspector::own_data(ui, state, out);
                    self.why_not.show(ui, state, out);
                });
            });
        }
        CentralPanel::no_frame().frame(frame).show(ui, |ui| self.browser.show(ui, state, out));
    }
}
