//! Roads as one picture, for views with too many of them to draw in a frame.

use egui::{Color32, ColorImage, Context, Rect, TextureHandle, TextureOptions, pos2};

use super::camera::{Camera, clip, project};
use super::canvas::Canvas;
use crate::app::state::document::Version;
use crate::app::state::task::Derived;
use crate::model::Network;

/// Drawn beyond the view, so that panning shows no bare edge at once.
const MARGIN: f32 = 200.0;
const MAX_SIDE: f32 = 2048.0;

#[derive(Default)]
pub struct Backdrop(Derived<(Version, Camera), (Camera, TextureHandle)>);

impl Backdrop {
    /// Until a new picture is ready, the last is shown where it belongs.
    pub fn draw(&mut self, canvas: &Canvas) {
        let (ctx, document) = (canvas.painter.ctx(), &canvas.state.document);
        self.0.update(&canvas.state.workers, (document.network_version(), canvas.camera), || {
            let (ctx, network) = (ctx.clone(), document.project().network.clone());
            let camera = Camera { rect: canvas.camera.rect.expand(MARGIN), ..canvas.camera };
            // It is never called off, or a long pan would see no new picture at all.
            move |_| Ok((camera, paint(&ctx, &network, &camera)))
        });
        if let Some((camera, texture)) =
            self.0.latest().filter(|(camera, _)| camera.space == canvas.camera.space)
        {
            let [min, max] = [camera.rect.min, camera.rect.max]
                .map(|corner| canvas.camera.screen(camera.world(corner)));
            let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
            canvas.painter.image(
                texture.id(),
                Rect::from_min_max(min, max),
                whole,
                canvas.colours.road,
            );
        }
    }
}

/// In white, to be tinted by the theme.
fn paint(ctx: &Context, network: &Network, camera: &Camera) -> TextureHandle {
    let density = ctx.pixels_per_point().min(MAX_SIDE / camera.rect.size().max_elem());
    let [width, height] =
        [camera.rect.width(), camera.rect.height()].map(|side| (side * density) as usize + 1);
    let (mut ink, view) = (vec![0u8; width * height], camera.envelope(camera.rect));
    for road in network.roads.values() {
        let line: Vec<_> =
            network.line(road).into_iter().map(|at| project(network.space, at)).collect();
        for ends in line.windows(2).filter_map(|ends| clip(ends[0], ends[1], &view)) {
            let [from, to] = ends.map(|end| (camera.screen(end) - camera.rect.min) * density);
            let steps = (to - from).abs().max_elem().ceil().max(1.0);
            for at in (0..steps as usize).map(|step| from + (to - from) * (step as f32 / steps)) {
                let pixel = &mut ink
                    [(at.y as usize).min(height - 1) * width + (at.x as usize).min(width - 1)];
                *pixel = pixel.saturating_add(170);
            }
        }
    }
    let pixels = ink
        .into_iter()
        .map(|alpha| Color32::from_rgba_premultiplied(alpha, alpha, alpha, alpha))
        .collect();
    ctx.load_texture("roads", ColorImage::new([width, height], pixels), TextureOptions::LINEAR)
}
