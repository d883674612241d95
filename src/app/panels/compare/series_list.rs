//! The series by colour: to show, hide, name, run again and delete.

use egui::containers::menu::MenuButton;
use egui::{Align, Button, Color32, Layout, ScrollArea, Sense, Ui, vec2};
use lucide_icons::Icon;

use super::plotting::colour;
use crate::app::kit::field::Field;
use crate::app::kit::widgets::{from_the_right, note, with_icon};
use crate::app::state::message::{Message, Outbox};
use crate::formats::export::Comparison;
use crate::model::{Edit, Series, SeriesChange, units};

pub fn show(ui: &mut Ui, comparison: &Comparison, explains_lines: bool, out: &mut Outbox) {
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing = vec2(0.0, 0.0);
        for series in &comparison.project.series {
            ui.horizontal(|ui| row(ui, comparison, series, out));
        }
        ui.add_space(6.0);
        if explains_lines && let Some(key) = comparison.key_to_runs() {
            note(ui, key);
        }
    });
}

fn row(ui: &mut Ui, comparison: &Comparison, series: &Series, out: &mut Outbox) {
    swatch(ui, series, colour(ui, comparison, series), out);
    from_the_right(ui, |ui| {
        ui.spacing_mut().button_padding.x = 4.0;
        let button = Button::new(Icon::Ellipsis.unicode().to_string()).frame_when_inactive(false);
        let (button, _) = MenuButton::from_button(button).ui(ui, |ui| menu(ui, series, out));
        button
            .accessible_name(format!("More for {}", series.name))
            .on_hover_text("Run again, hide or delete");
        if series.outdated {
            ui.weak(Icon::ClockAlert.unicode().to_string())
                .on_hover_text("Out of date: the network or the rules have changed");
        } else if series.measure != comparison.measure {
            ui.weak(Icon::EyeOff.unicode().to_string())
                .on_hover_text("Not on this plot: its budgets are in another unit");
        }
        if !series.name.contains("reuse") && comparison.label(series).contains("reuse") {
            ui.small(if series.search.reuse { "with reuse" } else { "no reuse" });
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| name(ui, series, out));
    });
}

/// A click on it hides or shows the series.
fn swatch(ui: &mut Ui, series: &Series, tint: Color32, out: &mut Outbox) {
    let (rect, response) = ui.allocate_exact_size(vec2(18.0, 24.0), Sense::click());
    let fill = if series.hidden { Color32::TRANSPARENT } else { tint };
    ui.painter().circle(rect.center(), 5.0, fill, (1.5, tint));
    let action = format!("{} {}", show_or_hide(series), series.name);
    if response.accessible_name(&action).on_hover_text(action).clicked() {
        out.send(Edit::Series(series.id, SeriesChange::Hidden(!series.hidden)));
    }
}

fn show_or_hide(series: &Series) -> &'static str {
    if series.hidden { "Show" } else { "Hide" }
}

fn menu(ui: &mut Ui, series: &Series, out: &mut Outbox) {
    let runs = units::count(series.search.run_count(), "run");
    note(ui, format!("{}, {runs}", series.search.describe()));
    if ui.button(with_icon(Icon::RefreshCw, "Run again")).clicked() {
        out.send(Message::Rerun(series.id));
    }
    if ui.button(with_icon(Icon::Eye, show_or_hide(series))).clicked() {
        out.send(Edit::Series(series.id, SeriesChange::Hidden(!series.hidden)));
    }
    if ui.button(with_icon(Icon::Trash, "Delete series")).clicked() {
        out.send(Edit::Series(series.id, SeriesChange::Delete));
    }
}

fn name(ui: &mut Ui, series: &Series, out: &mut Outbox) {
    let parse = |text: &str| match text.trim() {
        "" => Err("a series needs a name".into()),
        name => Ok(name.to_owned()),
    };
    let field = Field::new("Name of the series", series.id).cell();
    if let Some(name) = field.parsed(ui, &series.name, Align::Min, parse) {
        out.send(Edit::Series(series.id, SeriesChange::Name(name)));
    }
}
