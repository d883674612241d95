//! A code that opens the next stops in a phone's navigation app.

use egui::{Color32, Rect, Sense, Ui, Vec2, vec2};

use super::answers::{Status, answers};
use crate::app::kit::widgets::note;
use crate::app::state::State;
use crate::app::state::command::Command;
use crate::app::state::message::Outbox;
use crate::formats::export::Format;
use crate::formats::export::navigation::{self, Code, Stretch};

const SIDE: f32 = 260.0;
/// More tours or stretches than these are chosen in the plan, or printed.
const CHOICES_SHOWN: usize = 14;

pub struct Codes {
    tour: usize,
    stretch: usize,
    /// With the link that it holds.
    drawn: Option<(String, Code)>,
}

impl Codes {
    pub fn new(tour: usize) -> Self {
        Self { tour, stretch: 0, drawn: None }
    }

    pub fn show(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) -> Status {
        ui.heading("Send to a phone");
        let itineraries = state.tours.current.as_ref().map_or(&[][..], |shown| &shown.itineraries);
        if choose(ui, &mut self.tour, itineraries.iter().map(|it| it.shift.name.as_str()).collect())
        {
            self.stretch = 0;
        }
        let stretches = itineraries
            .get(self.tour)
            .map(|it| navigation::stretches(state.project(), it))
            .unwrap_or_default();
        choose(
            ui,
            &mut self.stretch,
            stretches.iter().map(|stretch| stretch.title.as_str()).collect(),
        );
        match stretches.get(self.stretch) {
            Some(stretch) => self.draw(ui, stretch),
            None => note(ui, "This tour goes nowhere."),
        }
        note(
            ui,
            "The phone's camera opens these stops in Google Maps, which finds its own roads. A day sheet has the whole day with names and times, and GPX the exact line.",
        );
        let answer = answers(ui, &["Close", "GPX…", "Day sheet…"], None);
        out.send_if(answer == Some(1), Command::ExportTourAs(Format::Gpx));
        out.send_if(answer == Some(2), Command::ExportTourAs(Format::DaySheet));
        Status::after(answer)
    }

    fn draw(&mut self, ui: &mut Ui, stretch: &Stretch) {
        if self.drawn.as_ref().is_none_or(|(url, _)| *url != stretch.url) {
            self.drawn = stretch.code().map(|code| (stretch.url.clone(), code));
        }
        let Some((url, code)) = &self.drawn else { return };
        let (room, response) =
            ui.allocate_exact_size(vec2(ui.available_width(), SIDE), Sense::hover());
        response.accessible_name(format!("Code for {url}"));
        // Whole pixels, as blurred modules do not scan.
        let module =
            (SIDE * ui.pixels_per_point() / code.side as f32).floor() / ui.pixels_per_point();
        let whole = Rect::from_center_size(room.center(), Vec2::splat(module * code.side as f32));
        let mut mesh = egui::Mesh::default();
        mesh.add_colored_rect(whole, Color32::WHITE);
        for &[x, y] in &code.dark {
            mesh.add_colored_rect(
                Rect::from_min_size(
                    whole.min + vec2(x as f32, y as f32) * module,
                    Vec2::splat(module),
                ),
                Color32::BLACK,
            );
        }
        ui.painter().add(mesh);
    }
}

/// Says whether the choice changed.
fn choose(ui: &mut Ui, chosen: &mut usize, names: Vec<&str>) -> bool {
    let before = *chosen;
    if names.len() > 1 {
        ui.horizontal_wrapped(|ui| {
            for (index, name) in names
                .into_iter()
                .enumerate()
                .skip(before.saturating_sub(CHOICES_SHOWN - 2))
                .take(CHOICES_SHOWN)
            {
                ui.selectable_value(chosen, index, name);
            }
        });
    }
    before != *chosen
}
