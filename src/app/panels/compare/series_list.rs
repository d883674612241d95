//! The series by colour: to show, hide, name, run again and delete.

use egui::{Layout, ScrollArea, Sense, Ui, vec2};
use lucide_icons::Icon;

use super::{Chart, colour};
use crate::app::field::Field;
use crate::app::message::{Message, Outbox};
use crate::app::widgets::{from_the_right, note, with_icon};
use crate::model::{Edit, SeriesChange};

pub fn show(ui: &mut Ui, chart: &Chart, explains_lines: bool, out: &mut Outbox) {
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing = vec2(0.0, 0.0);
        for (index, series) in chart.state.project().series.iter().enumerate() {
            let mut change = None;
            ui.horizontal(|ui| {
                let (rect, swatch) = ui.allocate_exact_size(vec2(18.0, 24.0), Sense::click());
                let (tint, action) = (
                    colour(ui, (index, series)),
                    format!("{} {}", if series.hidden { "Show" } else { "Hide" }, series.name),
                );
                ui.painter().circle(
                    rect.center(),
                    5.0,
                    if series.hidden { egui::Color32::TRANSPARENT } else { tint },
                    (1.5, tint),
                );
                if swatch.accessible_name(&action).on_hover_text(action).clicked() {
                    change = Some(SeriesChange::Hidden(!series.hidden));
                }
                from_the_right(ui, |ui| {
                    ui.spacing_mut().button_padding.x = 4.0;
                    let button = egui::Button::new(Icon::Ellipsis.unicode().to_string())
                        .frame_when_inactive(false);
                    let (menu, _) =
                        egui::containers::menu::MenuButton::from_button(button).ui(ui, |ui| {
                            note(
                                ui,
                                format!(
                                    "{}, {}",
                                    series.search.describe(),
                                    crate::model::units::count(series.search.run_count(), "run")
                                ),
                            );
                            out.send_if(
                                ui.button(with_icon(Icon::RefreshCw, "Run again")).clicked(),
                                Message::Rerun(series.id),
                            );
                            let actions = [
                                (
                                    Icon::Eye,
                                    if series.hidden { "Show" } else { "Hide" },
                                    SeriesChange::Hidden(!series.hidden),
                                ),
                                (Icon::Trash, "Delete series", SeriesChange::Delete),
                            ];
                            for (icon, name, action) in actions {
                                change = ui
                                    .button(with_icon(icon, name))
                                    .clicked()
                                    .then_some(action)
                                    .or(change.take());
                            }
                        });
                    menu.accessible_name(format!("More for {}", series.name))
                        .on_hover_text("Run again, hide or delete");
                    if series.outdated {
                        ui.weak(Icon::ClockAlert.unicode().to_string())
                            .on_hover_text("Out of date: the network or the rules have changed");
                    } else if series.measure != chart.measure {
                        ui.weak(Icon::EyeOff.unicode().to_string())
                            .on_hover_text("Not on this plot: its budgets are in another unit");
                    }
                    let name = ui.with_layout(Layout::left_to_right(egui::Align::Center), |ui| {
                        Field::new("Name of the series", series.id).cell().text(ui, &series.name)
                    });
                    change = name
                        .inner
                        .filter(|name| !name.is_empty())
                        .map(SeriesChange::Name)
                        .or(change.take());
                });
            });
            out.send_some(change.map(|change| Edit::Series(series.id, change)));
        }
        ui.add_space(6.0);
        chart.key_to_runs().filter(|_| explains_lines).into_iter().for_each(|key| note(ui, key));
    });
}
