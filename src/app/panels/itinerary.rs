//! The plan's stops in order, with a section for each shift.

use egui::{Align2, Color32, FontId, Rect, Sense, StrokeKind, Ui, pos2, vec2};
use lucide_icons::Icon;

use super::handling;
use crate::app::kit::theme::{bold, colours};
use crate::app::kit::widgets::{fitted, with_icon};
use crate::app::state::State;
use crate::app::state::message::Outbox;
use crate::app::state::tours::Shown;
use crate::planner::by_hand::Gap;

use crate::model::{Item, Itinerary, Measure, NodeId, Period, Stop, VisitRule, units};

const ROW_HEIGHT: f32 = 21.0;
const HEADING_HEIGHT: f32 = 28.0;

/// One tour's part of the list.
struct Section<'a> {
    state: &'a State,
    shown: &'a Shown,
    tour: usize,
    itinerary: &'a Itinerary,
}

pub fn show(ui: &mut Ui, state: &State, shown: &Shown, out: &mut Outbox) {
    ui.spacing_mut().item_spacing.y = 0.0;
    if let Some(pointer) = handling::carried_over(ui, ui.clip_rect()) {
        // Near an edge, the list scrolls to the days that are out of sight.
        let inner = ui.clip_rect().shrink(36.0);
        ui.scroll_with_delta_animation(
            vec2(0.0, (inner.y_range().clamp(pointer.y) - pointer.y) * 0.4),
            egui::style::ScrollAnimation::none(),
        );
        ui.request_repaint();
    }
    for (tour, itinerary) in shown.itineraries.iter().enumerate() {
        let section = Section { state, shown, tour, itinerary };
        if shown.is_by_the_clock {
            section.heading(ui, out);
        }
        if state.view.shows_tour(tour)
            && !itinerary.shift.progress.is_some_and(|progress| progress.is_over)
        {
            section.rows(ui, out);
        }
    }
}

/// `None` where it is scrolled out of sight.
fn next_row(ui: &mut Ui, height: f32) -> Option<Rect> {
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), height));
    ui.is_rect_visible(rect).then_some(rect)
}

/// Gives where it begins.
fn small(ui: &Ui, row: Rect, end: f32, text: &str, colour: Color32) -> f32 {
    let at = pos2(end, row.center().y);
    ui.painter().text(at, Align2::RIGHT_CENTER, text, FontId::proportional(12.0), colour).left()
}

impl Section<'_> {
    fn heading(&self, ui: &mut Ui, out: &mut Outbox) {
        ui.add_space(4.0);
        let Some(rect) = next_row(ui, HEADING_HEIGHT) else { return };
        let (colours, tour) = (colours(ui), &self.shown.plan().tours[self.tour]);
        let name = self.itinerary.shift.title();
        let id = ui.make_persistent_id(("shift", self.tour));
        let response =
            ui.interact(rect, id, Sense::click()).accessible_name(format!("Tour of {name}"));
        let is_alone = self.state.view.alone == Some(self.tour);
        let fill = if is_alone {
            colours.accent_wash
        } else if response.hovered() {
            colours.hovered
        } else {
            colours.button
        };
        ui.painter().rect_filled(rect, 5.0, fill);
        ui.painter().circle_filled(
            rect.left_center() + vec2(16.0, 0.0),
            5.0,
            colours.of_tour(self.tour),
        );
        let unit = self.state.project().network.space.length_unit();
        let mut figures = format!("{} · {:.0} {unit}", units::short(tour.profit), tour.length);
        match self.itinerary.shift.progress {
            Some(progress) if progress.is_over => figures = with_icon(Icon::Check, "done"),
            _ if self.itinerary.shift.is_locked => figures = with_icon(Icon::Lock, &figures),
            _ => (),
        }
        let end = small(ui, rect, rect.right() - 8.0, &figures, colours.weak);
        fitted(
            ui,
            rect.with_min_x(rect.left() + 32.0).with_max_x(end - 6.0),
            &name,
            bold(13.0),
            colours.text,
        );
        handling::handle_shift(&response, self.state, self.tour, out);
        if handling::carried_over(ui, rect).is_some()
            && handling::offer(ui, self.shown, self.tour, Gap::Cheapest, out)
        {
            ui.painter().rect_stroke(rect, 5.0, (2.0, colours.accent), StrokeKind::Inside);
        }
        if self.shown.itineraries.len() > 1 {
            response.on_hover_text(if is_alone {
                "Click to show all tours"
            } else {
                "Click to show this tour alone. Right-click for more"
            });
        }
    }

    fn warn(&self, ui: &mut Ui, place: Option<NodeId>) {
        let Some(words) = self.shown.overrun(self.tour, place) else { return };
        let Some(rect) = next_row(ui, 16.0) else { return };
        ui.interact(rect, ui.make_persistent_id(("overrun", self.tour, place)), Sense::hover())
            .accessible_name(words.clone());
        fitted(
            ui,
            rect.with_min_x(rect.left() + 32.0),
            &with_icon(Icon::TriangleAlert, &words),
            FontId::proportional(11.5),
            colours(ui).bad,
        );
    }

    /// The upper half of a row stands for the gap before it, and the lower for the one after.
    fn take_a_drop(&self, ui: &Ui, rect: Rect, index: usize, out: &mut Outbox) {
        let Some(pointer) = handling::carried_over(ui, rect) else { return };
        let visits = self.shown.plan().tours[self.tour].visits.len();
        let is_after = index == 0 || pointer.y > rect.center().y && index <= visits;
        let gap = if is_after { index } else { index - 1 };
        if handling::offer(ui, self.shown, self.tour, Gap::Before(gap), out) {
            ui.painter().hline(
                rect.x_range(),
                if is_after { rect.bottom() } else { rect.top() },
                (2.0, colours(ui).accent),
            );
        }
    }

    fn rows(&self, ui: &mut Ui, out: &mut Outbox) {
        let mut rest = self.shown.plan().tours[self.tour].rest(&self.itinerary.shift);
        for (index, stop) in self.itinerary.stops.iter().enumerate() {
            if let Some(rest) = rest.take_if(|rest| rest.from < stop.start) {
                self.rest(ui, rest);
            }
            if let Some(rect) = next_row(ui, ROW_HEIGHT) {
                self.stop(ui, rect, index, stop, out);
                self.take_a_drop(ui, rect, index, out);
            }
            if !stop.is_return {
                self.warn(ui, Some(stop.place));
            }
        }
        self.warn(ui, None);
        if let Some(rest) = rest {
            self.rest(ui, rest);
        }
    }

    fn rest(&self, ui: &mut Ui, rest: Period) {
        let Some(rect) = next_row(ui, ROW_HEIGHT) else { return };
        let weak = colours(ui).weak;
        small(ui, rect, rect.left() + 24.0, &Icon::Coffee.unicode().to_string(), weak);
        let end = small(ui, rect, rect.right() - 70.0, &self.itinerary.clock(rest.from), weak);
        let words = format!("Break, {}", units::duration(rest.to - rest.from));
        fitted(
            ui,
            rect.with_min_x(rect.left() + 32.0).with_max_x(end),
            &words,
            FontId::proportional(12.0),
            weak,
        );
    }

    fn stop(&self, ui: &Ui, rect: Rect, index: usize, stop: &Stop, out: &mut Outbox) {
        let (view, colours, item) = (&self.state.view, colours(ui), Item::Node(stop.place));
        let id = ui.make_persistent_id(("stop", self.tour, index));
        let is_a_visit = (1..=self.shown.plan().tours[self.tour].visits.len()).contains(&index);
        let sense = if is_a_visit { Sense::click_and_drag() } else { Sense::click() };
        let response = ui.interact(rect, id, sense).accessible_name(format!(
            "Stop {}, {}",
            index + 1,
            stop.name
        ));
        if is_a_visit {
            handling::handle_visit(&response, self.state, stop.place, out);
        } else {
            handling::select(&response, stop.place, out);
        }
        if view.hover.item == Some(item) {
            ui.painter().rect_filled(rect, 4.0, colours.button);
        } else if view.selection.contains(&item) {
            ui.painter().rect_filled(rect, 4.0, colours.accent_wash);
        }

        let number = if stop.is_return || index == 0 {
            Icon::House.unicode().into()
        } else {
            (index + 1).to_string()
        };
        small(ui, rect, rect.left() + 24.0, &number, colours.weak);
        let unit = self.state.project().network.space.length_unit();
        let length = format!("{} {unit}", units::round(stop.total_length, 1));
        let mut end = small(ui, rect, rect.right() - 8.0, &length, colours.weak);
        if let Some(time) = self.time(stop) {
            end = small(ui, rect, end.min(rect.right() - 62.0) - 8.0, &time, colours.weak);
        }
        let room = rect.with_min_x(rect.left() + 32.0).with_max_x(end - 6.0);
        fitted(ui, room, &self.name(stop), FontId::proportional(13.0), colours.text);
        if stop.start >= stop.arrival + 1.0 {
            let (arrival, wait) =
                (self.itinerary.clock(stop.arrival), units::duration(stop.start - stop.arrival));
            response.on_hover_text(format!("Arrives at {arrival}, {wait} before the visit"));
        }
    }

    fn time(&self, stop: &Stop) -> Option<String> {
        let elapsed = || format!("+{}", self.itinerary.clock(stop.start));
        self.itinerary
            .time_of_day(stop.start)
            .or_else(|| (self.shown.measure == Measure::Time).then(elapsed))
    }

    fn name(&self, stop: &Stop) -> String {
        match self.state.project().network.places.get(&stop.place) {
            _ if stop.is_return => stop.name.clone(),
            Some(place) if place.lock.is_some() && !self.itinerary.shift.is_locked => {
                with_icon(Icon::Lock, &stop.name)
            }
            Some(place) if place.next_appointment().is_some() => {
                with_icon(Icon::CalendarClock, &stop.name)
            }
            Some(place) if place.visit == VisitRule::Must => with_icon(Icon::Star, &stop.name),
            _ => stop.name.clone(),
        }
    }
}
