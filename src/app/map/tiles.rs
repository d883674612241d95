//! Map tiles from a server, within OpenStreetMap's usage policy: cached, under our own name, with
//! credit, and only those in sight.

use egui::{Ui, UiBuilder};
use walkers::sources::{Attribution, TileSource};
use walkers::{HeaderValue, HttpOptions, HttpTiles, MapMemory, TileId, TilePiece};

use super::canvas::Canvas;
use crate::app::state::State;
use crate::app::state::preferences::{Background, url_fault};
use crate::app::state::task::Derived;
use crate::formats::trust;
use crate::model::Space;

const OSM_URL: &str = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";
const OSM_CREDIT: &str = "© OpenStreetMap contributors";
const USER_AGENT: &str =
    concat!("Tourwright/", env!("CARGO_PKG_VERSION"), " (desktop tour planner)");

/// walkers sets no time-out, so a server that says nothing is given up on here.
const PATIENCE_SECONDS: f64 = 30.0;

#[derive(Default)]
pub struct Tiles {
    source: Option<Counted>,
    /// Reading the system's certificates takes too long for a frame.
    trust: Derived<(), Option<rustls::ClientConfig>>,
}

/// walkers only logs a tile that fails, so we count those that it could and could not give.
struct Counted {
    url: String,
    tiles: HttpTiles,
    given: usize,
    missing: usize,
    wait: Option<Wait>,
}

/// Since when so many tiles have been missing, and so many on their way.
#[derive(Clone, Copy)]
struct Wait {
    missing: usize,
    coming: usize,
    since: f64,
}

/// What the map's footer has to say of the tiles.
pub struct TileNews {
    pub credit: String,
    pub has_failed: bool,
}

fn wanted(state: &State) -> Option<(&str, &str)> {
    let preferences = &state.preferences;
    match preferences.background {
        _ if state.surroundings.offline || state.project().network.space != Space::Geographic => {
            None
        }
        Background::OpenStreetMap => Some((OSM_URL, OSM_CREDIT)),
        Background::OwnTiles => url_fault(&preferences.tile_url)
            .is_none()
            .then_some((&preferences.tile_url, &preferences.tile_credit)),
        Background::BuiltIn => None,
    }
}

impl Tiles {
    pub fn covers_the_map(&self) -> bool {
        self.source.as_ref().is_some_and(|counted| counted.given > 0)
    }

    #[cfg(test)]
    pub fn is_complete(&self) -> bool {
        let is_idle = |counted: &Counted| walkers::Tiles::stats(&counted.tiles).in_progress == 0;
        self.source
            .as_ref()
            .is_some_and(|counted| counted.given > 0 && counted.missing == 0 && is_idle(counted))
    }

    pub(super) fn draw(&mut self, ui: &mut Ui, canvas: &Canvas) -> Option<TileNews> {
        let camera = &canvas.camera;
        let Some((url, credit)) = wanted(canvas.state) else {
            self.source = None;
            return None;
        };
        self.trust.update(&canvas.state.workers, (), || |_| Ok(trust::for_tiles().ok()));
        let tls = self.trust.latest()?.as_ref()?;
        self.source.take_if(|counted| counted.url != url);
        let counted = self.source.get_or_insert_with(|| {
            let options = HttpOptions {
                cache: canvas.state.surroundings.tile_folder.clone(),
                user_agent: Some(HeaderValue::from_static(USER_AGENT)),
                tls: Some(tls.clone()),
                ..HttpOptions::default()
            };
            let tiles = HttpTiles::with_options(Template(url.into()), options, ui.ctx().clone());
            Counted { url: url.into(), tiles, given: 0, missing: 0, wait: None }
        });
        counted.given = 0;
        counted.missing = 0;
        // Our camera steers; walkers only fetches and draws.
        let mut memory = MapMemory::default();
        memory.set_zoom(camera.zoom_level()).ok()?;
        let centre = camera.position(camera.rect.center());
        let map = walkers::Map::new(None, &mut memory, walkers::lat_lon(centre.y, centre.x));
        let map =
            map.zoom_gesture(false).panning(false).drag_pan_buttons(egui::DragPanButtons::empty());
        // Letting the built-in map shine through calms the tiles, and darkens them in the dark theme.
        let opacity = if ui.visuals().dark_mode { 0.3 } else { 0.75 };
        ui.new_child(UiBuilder::new().max_rect(camera.rect)).add(map.with_layer(counted, opacity));
        Some(TileNews { credit: credit.into(), has_failed: counted.has_failed(ui) })
    }
}

impl Counted {
    /// Tiles are missing, and for a second none has been on its way, or for long none has come.
    fn has_failed(&mut self, ui: &Ui) -> bool {
        if self.missing == 0 {
            self.wait = None;
            return false;
        }
        let coming = walkers::Tiles::stats(&self.tiles).in_progress;
        self.wait.take_if(|wait| wait.missing != self.missing || wait.coming != coming);
        let wait =
            self.wait.get_or_insert(Wait { missing: self.missing, coming, since: ui.time() });
        let patience = if coming == 0 { 1.0 } else { PATIENCE_SECONDS };
        let has_failed = ui.time() - wait.since > patience;
        if !has_failed {
            ui.request_repaint_after_secs(0.5);
        }
        has_failed
    }
}

impl walkers::Tiles for Counted {
    fn at(&mut self, id: TileId) -> Option<TilePiece> {
        let piece = self.tiles.at(id);
        if piece.is_some() {
            self.given += 1;
        } else {
            self.missing += 1;
        }
        piece
    }

    fn attribution(&self) -> Attribution {
        self.tiles.attribution()
    }

    fn tile_size(&self) -> u32 {
        self.tiles.tile_size()
    }
}

struct Template(String);

impl TileSource for Template {
    fn tile_url(&self, id: TileId) -> String {
        let parts = [("{z}", u32::from(id.zoom)), ("{x}", id.x), ("{y}", id.y)];
        parts.iter().fold(self.0.replace("{s}", "a"), |url, (part, value)| {
            url.replace(part, &value.to_string())
        })
    }

    /// The footer draws the credit, which here could only be a constant.
    fn attribution(&self) -> Attribution {
        Attribution { text: "", url: "", logo_light: None, logo_dark: None }
    }
}
