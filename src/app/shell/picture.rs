//! Saves the map as PNG, by photographing the window.

use std::io::Cursor;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};

use egui::{ColorImage, Context, Rect};

use crate::app::state::State;

use crate::app::state::files::FileWork;
use crate::app::state::message::{Message, Outbox};
use crate::formats::{self, Error};

/// Time for a dialog to fade.
const SECONDS_TO_SETTLE: f64 = 0.35;

const SECONDS_TO_GIVE_UP: f64 = 5.0;

pub struct Picture {
    path: PathBuf,
    posed_since: Option<f64>,
    photo: Option<Receiver<Arc<ColorImage>>>,
}

impl Picture {
    pub fn new(path: PathBuf) -> Self {
        Self { path, posed_since: None, photo: None }
    }

    /// Gives itself back for as long as it has to wait.
    pub fn pose(
        mut self,
        ctx: &Context,
        frame: Rect,
        state: &mut State,
        out: &mut Outbox,
    ) -> Option<Self> {
        let posed = ctx.time() - *self.posed_since.get_or_insert(ctx.time());
        ctx.request_repaint();
        if self.photo.is_none() && posed > SECONDS_TO_SETTLE {
            let (sender, receiver) = channel();
            ctx.request_screenshot(move |image| drop(sender.send(image)));
            self.photo = Some(receiver);
        }
        if let Some(image) = self.photo.as_ref().and_then(|photo| photo.try_recv().ok()) {
            let area = frame * ctx.pixels_per_point();
            state.files.start(&state.workers, FileWork::Exporting, move |_| {
                formats::write_safely(&self.path, &png(&image, area)?)?;
                Ok(Message::saved_notice(&self.path))
            });
            return None;
        }
        if posed > SECONDS_TO_GIVE_UP {
            let cause = "the graphics driver gave no image".into();
            out.send(Message::report("The picture was not saved", vec![cause]));
            return None;
        }
        Some(self)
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
