//! The walk-throughs of `docs/guide.md`, in the window.

use egui::text::LayoutJob;
use egui::{FontId, RichText, ScrollArea, TextFormat, Ui};

use super::answers::{Status, answers};
use crate::app::kit::theme::{bold, colours};
use crate::app::kit::widgets::{note, tabs};

const GUIDE: &str = include_str!("../../../docs/guide.md");

pub struct Guide {
    walks: Vec<Walk>,
    chosen: usize,
}

/// A section with numbered steps.
struct Walk {
    title: &'static str,
    steps: Vec<String>,
}

impl Guide {
    pub fn new() -> Self {
        Self { walks: walks(GUIDE), chosen: 0 }
    }

    pub fn show(&mut self, ui: &mut Ui) -> Status {
        ui.heading("Guide");
        let titles: Vec<(usize, &str)> =
            self.walks.iter().map(|walk| walk.title).enumerate().collect();
        ui.horizontal(|ui| tabs(ui, &mut self.chosen, &titles));
        let area = ScrollArea::vertical().id_salt(self.chosen).auto_shrink(false);
        area.max_height(340.0).min_scrolled_height(340.0).show(ui, |ui| {
            for (number, step) in (1..).zip(&self.walks[self.chosen].steps) {
                ui.horizontal_top(|ui| {
                    ui.label(
                        RichText::new(format!("{number}"))
                            .font(bold(13.0))
                            .color(colours(ui).accent),
                    );
                    ui.add(egui::Label::new(styled(ui, step)).wrap());
                });
            }
        });
        note(ui, "Ctrl+K finds any command or setting, and F1 lists the keys.");
        Status::after(answers(ui, &["Close"], None))
    }
}

fn walks(markdown: &'static str) -> Vec<Walk> {
    let mut walks = Vec::new();
    for section in markdown.split("\n## ").skip(1) {
        let mut lines = section.lines();
        let title = lines.next().unwrap_or_default();
        let mut steps: Vec<String> = Vec::new();
        for line in lines {
            if let Some((number, step)) = line.split_once(". ")
                && number.parse::<u8>().is_ok()
            {
                steps.push(step.into());
            } else if let (Some(rest), Some(step)) = (line.strip_prefix("  "), steps.last_mut()) {
                *step += rest;
            }
        }
        if !steps.is_empty() {
            walks.push(Walk { title, steps });
        }
    }
    walks
}

/// Steps have bold words and code, and no links.
fn styled(ui: &Ui, step: &str) -> LayoutJob {
    let mut job = LayoutJob::default();
    for (index, piece) in step.replace('`', "").split("**").enumerate() {
        let font = if index % 2 == 1 { bold(13.0) } else { FontId::proportional(13.0) };
        job.append(piece, 0.0, TextFormat::simple(font, colours(ui).text));
    }
    job
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_guide_has_three_walks_that_the_window_can_show() {
        let walks = walks(GUIDE);
        assert_eq!(walks.len(), 3);
        for step in walks.iter().flat_map(|walk| &walk.steps) {
            assert!(step.ends_with('.') || step.ends_with(".**"), "cut short: {step}");
            assert!(!step.contains("](") && step.matches("**").count() % 2 == 0, "{step}");
        }
    }
}
