//! Where the place under review could be. A click on a marker puts it there.

use egui::{Align2, CursorIcon, Id, Rect, Sense, Ui, Vec2};

use super::canvas::Canvas;
use crate::app::kit::theme::bold;
use crate::app::state::message::{Message, Outbox};
use crate::app::state::review::letter;

pub fn show(ui: &Ui, canvas: &Canvas, out: &mut Outbox) {
    let Some((place, choices)) = canvas.state.review.choices() else { return };
    let (colours, own) = (canvas.colours, canvas.state.project().network.position(place));
    for (index, found) in choices.iter().enumerate() {
        let rect = Rect::from_center_size(canvas.camera.show(found.at.into()), Vec2::splat(22.0));
        if own == Some(found.at.into()) || !canvas.camera.rect.contains(rect.center()) {
            continue;
        }
        canvas.painter.rect(
            rect,
            5.0,
            colours.second,
            (1.5, colours.field),
            egui::StrokeKind::Outside,
        );
        canvas.painter.text(
            rect.center(),
            Align2::CENTER_CENTER,
            letter(index),
            bold(12.5),
            colours.on_accent,
        );
        let response = ui.interact(rect, Id::unique(("choice", index)), Sense::click());
        let response =
            response.on_hover_cursor(CursorIcon::PointingHand).on_hover_text(&found.text);
        out.send_if(response.clicked(), Message::Settle(place, Some(found.clone())));
    }
}
