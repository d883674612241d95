//! A row for each shift, with its driving, visits, waiting and break.

use egui::{
    Align2, FontId, Rangef, Rect, ScrollArea, Sense, Shape, Stroke, StrokeKind, Ui, pos2, vec2,
};
use lucide_icons::Icon;

use crate::app::kit::theme::{bold, colours};
use crate::app::kit::widgets::{fitted, with_icon};
use crate::app::panels::handling;
use crate::app::state::State;
use crate::app::state::message::Outbox;
use crate::app::state::tours::Shown;
use crate::planner::by_hand::Gap;

use crate::model::{Item, Itinerary, Period, Stop, units};

const NAMES_WIDTH: f32 = 118.0;
const AXIS_HEIGHT: f32 = 16.0;

/// Puts minutes after midnight on the screen.
#[derive(Clone, Copy)]
struct Scale {
    shown: Period,
    screen: Rangef,
}

struct Lane<'a> {
    state: &'a State,
    shown: &'a Shown,
    tour: usize,
    itinerary: &'a Itinerary,
    scale: Scale,
    rect: Rect,
}

pub fn show(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let Some(shown) = &state.tours.current else { return };
    ui.spacing_mut().item_spacing.y = 0.0;
    let (_, axis) = ui.allocate_space(vec2(ui.available_width(), AXIS_HEIGHT));
    let scale = Scale {
        shown: extent(shown),
        screen: Rangef::new(axis.left() + NAMES_WIDTH, axis.right() - 24.0),
    };
    for minutes in scale.marks() {
        let at = pos2(scale.x(minutes), axis.center().y);
        ui.painter().text(
            at,
            Align2::CENTER_CENTER,
            units::clock(minutes),
            FontId::proportional(11.0),
            colours(ui).weak,
        );
    }
    let height =
        (ui.available_height() / shown.itineraries.len().max(1) as f32).clamp(22.0, 44.0).floor();
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for (tour, itinerary) in shown.itineraries.iter().enumerate() {
            let (_, rect) = ui.allocate_space(vec2(ui.available_width(), height));
            if ui.is_rect_visible(rect) {
                Lane { state, shown, tour, itinerary, scale, rect }.show(ui, out);
            }
        }
    });
}

/// From the first departure to the last finish, or to the end of the longest shift.
fn extent(shown: &Shown) -> Period {
    let mut extent = Period { from: f64::MAX, to: 0.0 };
    for (tour, Itinerary { shift, .. }) in shown.plan().tours.iter().zip(&shown.itineraries) {
        extent.from = extent.from.min(shift.origin());
        extent.to = extent.to.max(shift.origin() + tour.minutes).max(shift.until.unwrap_or(0.0));
    }
    let from = extent.from.min(extent.to);
    Period { from, to: extent.to.max(from + 30.0) }
}

impl Scale {
    fn x(self, minutes: f64) -> f32 {
        let share = (minutes - self.shown.from) / (self.shown.to - self.shown.from);
        egui::lerp(self.screen, share.clamp(0.0, 1.0) as f32)
    }

    fn marks(self) -> impl Iterator<Item = f64> {
        let least =
            (self.shown.to - self.shown.from) * f64::from(48.0 / self.screen.span().max(48.0));
        let step = [15.0, 30.0, 60.0, 120.0, 240.0].into_iter().find(|&step| step >= least);
        let step = step.unwrap_or((least / 720.0).ceil() * 720.0);
        ((self.shown.from / step).ceil() as u64..=(self.shown.to / step) as u64)
            .map(move |mark| mark as f64 * step)
    }
}

impl Lane<'_> {
    /// Between two times since the departure.
    fn span(&self, from: f64, to: f64) -> Rect {
        let origin = self.itinerary.shift.origin();
        let across = Rangef::new(self.scale.x(origin + from), self.scale.x(origin + to));
        Rect::from_x_y_ranges(across, self.rect.y_range().shrink(self.rect.height() * 0.17))
    }

    fn show(&self, ui: &mut Ui, out: &mut Outbox) {
        let colours = colours(ui);
        for minutes in self.scale.marks() {
            ui.painter().vline(self.scale.x(minutes), self.rect.y_range(), (1.0, colours.line));
        }
        self.open_periods(ui);
        self.name(ui, out);
        if self.itinerary.shift.progress.is_some_and(|progress| progress.is_over) {
            let room = self.rect.with_min_x(self.scale.screen.min + 6.0);
            return fitted(
                ui,
                room,
                &with_icon(Icon::Check, "done"),
                FontId::proportional(12.0),
                colours.weak,
            );
        }
        let mut colour =
            if self.shown.fault.is_some() { colours.weak } else { colours.of_tour(self.tour) };
        if !self.state.view.shows_tour(self.tour) {
            colour = colour.gamma_multiply(0.3);
        }
        for (index, pair) in self.itinerary.stops.windows(2).enumerate() {
            let (drive, wait) = (
                self.span(pair[0].start + pair[0].stop_minutes, pair[1].arrival),
                self.span(pair[1].arrival, pair[1].start),
            );
            ui.painter().hline(
                drive.x_range(),
                drive.center().y,
                (3.0, colour.gamma_multiply(0.55)),
            );
            ui.painter().extend(Shape::dotted_line(
                &[wait.left_center(), wait.right_center()],
                colour,
                4.0,
                0.9,
            ));
            if index < self.shown.plan().tours[self.tour].visits.len() {
                self.visit(ui, index + 2, &pair[1], colour, out);
            }
        }
        if let Some(rest) = self.shown.plan().tours[self.tour].rest(&self.itinerary.shift) {
            let block = self.span(rest.from, rest.to);
            ui.painter().rect(block, 3.0, colours.button, (1.0, colours.weak), StrokeKind::Inside);
            ui.painter_at(block).text(
                block.center(),
                Align2::CENTER_CENTER,
                Icon::Coffee.unicode(),
                FontId::proportional(12.0),
                colours.weak,
            );
        }
        if let Some(span) = self.itinerary.shift.span() {
            let limit = self.span(span, span);
            ui.painter().vline(limit.left(), limit.y_range(), (2.0, colours.weak));
            let over = self.span(span, self.shown.plan().tours[self.tour].minutes.max(span));
            ui.painter().rect_filled(
                over.with_min_y(self.rect.top()).with_max_y(self.rect.bottom()),
                0.0,
                colours.bad.gamma_multiply(0.2),
            );
        }
        self.take_a_drop(ui, out);
    }

    fn take_a_drop(&self, ui: &Ui, out: &mut Outbox) {
        let Some(pointer) =
            handling::carried_over(ui, self.rect.with_min_x(self.scale.screen.min - 8.0))
        else {
            return;
        };
        let visits = &self.shown.plan().tours[self.tour].visits;
        let gap = visits
            .partition_point(|visit| self.span(visit.start, visit.leave).center().x < pointer.x);
        if handling::offer(ui, self.shown, self.tour, Gap::Before(gap), out) {
            let left = gap.checked_sub(1).map_or(0.0, |before| visits[before].leave);
            let x = self.span(left, visits.get(gap).map_or(left, |after| after.start)).center().x;
            ui.painter().vline(x, self.rect.y_range(), (3.0, colours(ui).text));
        }
    }

    fn name(&self, ui: &Ui, out: &mut Outbox) {
        let colours = colours(ui);
        let room = self.rect.with_max_x(self.scale.screen.min - 8.0);
        let name = self.itinerary.shift.title();
        let response = ui
            .interact(room, ui.make_persistent_id(("lane", self.tour)), Sense::click())
            .accessible_name(format!("Row of {name}"));
        if self.state.view.alone == Some(self.tour) || response.hovered() {
            ui.painter().rect_filled(room.shrink2(vec2(0.0, 2.0)), 4.0, colours.button);
        }
        ui.painter().circle_filled(
            room.left_center() + vec2(9.0, 0.0),
            4.5,
            colours.of_tour(self.tour),
        );
        fitted(ui, room.with_min_x(room.left() + 20.0), &name, bold(12.0), colours.text);
        handling::handle_shift(&response.on_hover_text(name), self.state, self.tour, out);
        if handling::carried_over(ui, room).is_some()
            && handling::offer(ui, self.shown, self.tour, Gap::Cheapest, out)
        {
            ui.painter().rect_stroke(room, 4.0, (2.0, colours.accent), StrokeKind::Inside);
        }
    }

    /// Those of the selected place, on this shift's day.
    fn open_periods(&self, ui: &Ui) {
        let project = self.state.project();
        let Some(place) = self.state.view.only_place(&project.network) else { return };
        let periods = self.itinerary.shift.open_periods_unlocked(place, project.rules.stay(place));
        if place.calendar_texts().iter().all(String::is_empty) {
            return;
        }
        for period in periods {
            let across = Rangef::new(self.scale.x(period.from), self.scale.x(period.to));
            ui.painter().rect_filled(
                Rect::from_x_y_ranges(across, self.rect.y_range().shrink(1.0)),
                2.0,
                colours(ui).good.gamma_multiply(0.2),
            );
        }
    }

    fn visit(&self, ui: &Ui, number: usize, stop: &Stop, colour: egui::Color32, out: &mut Outbox) {
        let (colours, item, view) = (colours(ui), Item::Node(stop.place), &self.state.view);
        let block = self.span(stop.start, stop.start + stop.stop_minutes);
        let block = Rect::from_center_size(
            block.center(),
            vec2((block.width() - 1.0).max(3.0), block.height()),
        );
        let id = ui.make_persistent_id(("visit", stop.place));
        let response = ui
            .interact(block, id, Sense::click_and_drag())
            .accessible_name(format!("Visit to {}", stop.name));
        let overrun = self.shown.overrun(self.tour, Some(stop.place));
        ui.painter().rect_filled(block, 3.0, if overrun.is_some() { colours.bad } else { colour });
        let is_locked = self
            .state
            .project()
            .network
            .places
            .get(&stop.place)
            .is_some_and(|place| place.lock.is_some());
        if is_locked {
            ui.painter().hline(block.x_range(), block.bottom() + 2.0, (2.0, colours.text));
        }
        let number = if overrun.is_some() { format!("{number}!") } else { number.to_string() };
        if view.selection.contains(&item) || view.hover.item == Some(item) {
            ui.painter().rect_stroke(
                block,
                3.0,
                Stroke::new(2.0, colours.text),
                StrokeKind::Outside,
            );
        }
        if block.width() > 64.0 {
            fitted(
                ui,
                block.shrink2(vec2(4.0, 0.0)),
                &format!("{number} {}", stop.name),
                bold(10.5),
                colours.on_accent,
            );
        } else if block.width() > 13.0 {
            ui.painter().text(
                block.center(),
                Align2::CENTER_CENTER,
                number,
                bold(10.5),
                colours.on_accent,
            );
        }
        handling::handle_visit(&response, self.state, stop.place, out);
        let [start, leave] =
            [stop.start, stop.start + stop.stop_minutes].map(|time| self.itinerary.clock(time));
        response.on_hover_text(
            format!("{}\n{start} to {leave}\n{}", stop.name, overrun.unwrap_or_default())
                .trim_end(),
        );
    }
}
