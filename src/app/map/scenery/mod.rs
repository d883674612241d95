//! A street map as a map to read: one picture of the view, made in the background, and its names.

mod captions;
mod painting;
mod sea;

use egui::{Color32, Rect, TextureHandle, TextureOptions, pos2};

use self::captions::Caption;
pub use self::captions::TOWNS_FROM_ZOOM;
use super::camera::Camera;
use super::canvas::Canvas;
use super::labels::Labels;
use crate::app::state::task::Derived;
use crate::streets::Detail;

/// Drawn beyond the view, so that panning shows no bare edge at once.
const MARGIN: f32 = 160.0;
const MAX_SIDE: f32 = 4096.0;
pub const STREETS_FROM_ZOOM: f64 = 12.5;

#[derive(Default)]
pub struct Scenery(Derived<Request, Picture>);

#[derive(Clone, PartialEq)]
struct Request {
    /// As [`StreetMap::look`](crate::streets::StreetMap::look) has it.
    map: u64,
    camera: Camera,
    land: Color32,
    density: f32,
}

struct Picture {
    map: u64,
    camera: Camera,
    texture: TextureHandle,
    captions: Vec<Caption>,
}

impl Scenery {
    /// Says whether there is any. Until a new picture is ready, the last is shown where it belongs.
    pub fn draw(&mut self, canvas: &Canvas) -> bool {
        let Some(map) = canvas.state.project().network.scenery() else {
            *self = Self::default();
            return false;
        };
        let (ctx, colours) = (canvas.painter.ctx(), canvas.colours);
        let camera = Camera { rect: canvas.camera.rect.expand(MARGIN), ..canvas.camera };
        let density = ctx.pixels_per_point().min(MAX_SIDE / camera.rect.size().max_elem());
        let request = Request { map: map.look(), camera, land: colours.land, density };
        self.0.update(&canvas.state.workers, request, || {
            let (ctx, map) = (ctx.clone(), map.clone());
            // It is never called off, or a long pan would see no new picture at all.
            move |_| {
                let tiles =
                    map.tiles(detail(&camera), camera.bounds(camera.rect)).unwrap_or_default();
                let image = painting::paint(&tiles, &camera, colours, density);
                let texture = ctx.load_texture("scenery", image, TextureOptions::LINEAR);
                Ok(Picture {
                    map: map.look(),
                    camera,
                    texture,
                    captions: captions::choose(&tiles, &camera),
                })
            }
        });
        let Some(picture) = self.0.latest().filter(|picture| picture.map == map.look()) else {
            return false;
        };
        let size = picture.texture.size_vec2() / density;
        let [min, max] = [picture.camera.rect.min, picture.camera.rect.min + size]
            .map(|corner| canvas.camera.screen(picture.camera.world(corner)));
        let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
        canvas.painter.image(
            picture.texture.id(),
            Rect::from_min_max(min, max),
            whole,
            Color32::WHITE,
        );
        true
    }

    pub fn label(&self, canvas: &Canvas, labels: &mut Labels) {
        if let Some(picture) = self.0.latest() {
            captions::draw(canvas, &picture.captions, labels);
        }
    }

    #[cfg(test)]
    pub fn captions(&self) -> Vec<&str> {
        let captions = self.0.latest().into_iter().flat_map(|picture| &picture.captions);
        captions.map(|caption| caption.text.as_str()).collect()
    }
}

fn detail(camera: &Camera) -> Detail {
    match camera.zoom_level() {
        ..TOWNS_FROM_ZOOM => Detail::Country,
        ..10.5 => Detail::Region,
        ..STREETS_FROM_ZOOM => Detail::District,
        _ => Detail::Street,
    }
}
