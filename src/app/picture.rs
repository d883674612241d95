//! Saves the map or a plot as PNG, by photographing the window.

use std::io::Cursor;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};

use egui::{Align2, Area, ColorImage, Frame, Id, Order, Rect, vec2};

use super::App;
use super::filing::saved_notice;
use super::message::{Message, Outbox};
use crate::formats::{self, Error};

/// Time for a dialog to fade, and for a plot to find its size.
const SECONDS_TO_SETTLE: f64 = 0.35;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Map,
    Plot,
}

pub struct Picture {
    subject: Subject,
    path: PathBuf,
    posed_since: Option<f64>,
    photo: Option<Receiver<Arc<ColorImage>>>,
}

impl Picture {
    pub fn new(subject: Subject, path: PathBuf) -> Self {
        Self { subject, path, posed_since: None, photo: None }
    }

    pub fn is_of_the_map(&self) -> bool {
        self.subject == Subject::Map
    }
}

impl App {
    pub(super) fn pose_for_picture(&mut self, out: &mut Outbox) {
        let Some(mut picture) = self.picture.take() else { return };
        let frame = if picture.is_of_the_map() { self.map.rect() } else { self.show_large_plot() };
        let posed = self.ctx.time() - *picture.posed_since.get_or_insert(self.ctx.time());
        self.ctx.request_repaint();
        if picture.photo.is_none() && posed > SECONDS_TO_SETTLE {
            let (sender, receiver) = channel();
            self.ctx.request_screenshot(move |image| drop(sender.send(image)));
            picture.photo = Some(receiver);
        }
        match picture.photo.as_ref().and_then(|photo| photo.try_recv().ok()) {
            Some(image) => {
                let area = frame * self.ctx.pixels_per_point();
                self.start_errand(
                    "Saving the picture…",
                    "The picture was not saved",
                    move |_| {
                        formats::write_safely(&picture.path, &png(&image, area)?)?;
                        Ok(Message::Notice(saved_notice(&picture.path)))
                    },
                );
            }
            None if posed > 5.0 => out.send(Message::failure(
                "The picture was not saved",
                "the graphics driver gave no image",
            )),
            None => self.picture = Some(picture),
        }
    }

    /// The drawer is too low for a figure in a report.
    fn show_large_plot(&mut self) -> Rect {
        let area = Area::new(Id::unique("large plot"))
            .order(Order::Foreground)
            .anchor(Align2::CENTER_CENTER, [0.0; 2])
            .fade_in(false);
        let shown = area.show(&self.ctx, |ui| {
            Frame::new().fill(ui.visuals().extreme_bg_color).inner_margin(20).show(ui, |ui| {
                ui.set_min_size(vec2(920.0, 540.0));
                ui.set_max_size(vec2(920.0, 540.0));
                self.panels.show_figure(ui, &self.state);
            })
        });
        shown.response.rect
    }
}

fn png(photo: &ColorImage, area: Rect) -> formats::Result<Vec<u8>> {
    let whole = image::RgbaImage::from_raw(
        photo.width() as u32,
        photo.height() as u32,
        photo.as_raw().to_vec(),
    );
    let whole = image::DynamicImage::from(
        whole.ok_or_else(|| Error::new("the graphics driver gave a damaged image"))?,
    );
    let part = whole.crop_imm(
        area.left().ceil() as u32,
        area.top().ceil() as u32,
        (area.width() - 1.0) as u32,
        (area.height() - 1.0) as u32,
    );
    let mut bytes = Cursor::new(Vec::new());
    part.into_rgb8().write_to(&mut bytes, image::ImageFormat::Png).map_err(Error::new)?;
    Ok(bytes.into_inner())
}
