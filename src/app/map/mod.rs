//! The map: what is drawn on it, and what the pointer does there.

mod backdrop;
mod basemap;
mod camera;
mod canvas;
mod choices;
mod gestures;
mod hit;
mod labels;
mod overlay;
mod places;
mod pulling;
mod roads;
mod scene;
mod scenery;
mod tiles;
mod tour;

use egui::{Rect, Sense, Ui};

use self::backdrop::Backdrop;
use self::basemap::Basemap;
use self::camera::Camera;
use self::canvas::Canvas;
use self::gestures::Gestures;
use self::labels::Labels;
use self::scene::Stage;
use self::scenery::Scenery;
use self::tiles::Tiles;
use crate::app::kit::theme::colours;
use crate::app::state::State;
use crate::app::state::message::Outbox;
use crate::app::state::view::Target;
use crate::model::{Item, Point, Space};

#[derive(Default)]
pub struct Map {
    camera: Camera,
    target: Option<Target>,
    stage: Stage,
    backdrop: Backdrop,
    basemap: Basemap,
    scenery: Scenery,
    tiles: Tiles,
    gestures: Gestures,
}

impl Map {
    pub fn aim(&mut self, target: Target) {
        self.target = Some(target);
    }

    pub fn reload_tiles(&mut self) {
        self.tiles = Tiles::default();
    }

    pub fn rect(&self) -> Rect {
        self.camera.rect
    }

    /// Of the middle of the view, as its edges often reach into the sea or abroad.
    pub fn corners(&self) -> Vec<Point> {
        if self.camera.space != Space::Geographic {
            return Vec::new();
        }
        let rect = self.camera.rect.scale_from_center(0.5);
        [rect.left_top(), rect.right_top(), rect.left_bottom(), rect.right_bottom()]
            .map(|corner| self.camera.position(corner))
            .into()
    }

    #[cfg(test)]
    pub fn captions(&self) -> Vec<&str> {
        self.scenery.captions()
    }

    #[cfg(test)]
    pub fn on_screen(&self, at: crate::model::Point) -> egui::Pos2 {
        self.camera.show(at)
    }

    #[cfg(test)]
    pub fn has_all_tiles(&self) -> bool {
        self.tiles.is_complete()
    }

    pub fn show(&mut self, ui: &mut Ui, state: &State, is_posing: bool, out: &mut Outbox) {
        let (network, rect) = (&state.project().network, ui.max_rect());
        self.stage.sync(state);
        if self.camera.resize(rect, network.space) {
            self.target.get_or_insert(Target::Network);
        }
        if let Some(target) = self.target.take() {
            self.turn_to(target, state);
        }
        let mut canvas = Canvas {
            painter: ui.painter_at(rect),
            camera: self.camera,
            colours: colours(ui),
            state,
        };
        let is_globe = network.space == Space::Geographic;
        canvas.painter.rect_filled(rect, 0.0, canvas.colours.land);
        if is_globe {
            self.basemap.draw(&canvas);
        }
        let tile_news = self.tiles.draw(ui, &canvas);
        let response = ui
            .interact(rect, egui::Id::unique("map"), Sense::click_and_drag())
            .accessible_name("Map");

        let scene = self.stage.scene();
        let roads = scene.roads_in(&self.camera);
        let has_scenery = !self.tiles.covers_the_map() && self.scenery.draw(&canvas);
        let mut arrows = roads::arrows_of_the_map(&canvas);
        match &roads {
            Some(roads) => arrows.extend(roads::draw(&canvas, roads, has_scenery)),
            None if has_scenery || network.street_map.is_some() => (),
            None => self.backdrop.draw(&canvas),
        }
        roads::draw_emphasis(&canvas);
        tour::draw(&canvas);
        canvas.painter.extend(arrows);
        let mut labels = Labels::new(rect);
        for area in overlay::covered(rect) {
            labels.take(area);
        }
        let marks = places::draw(&canvas, scene, &mut labels);
        if has_scenery {
            self.scenery.label(&canvas, &mut labels);
        }
        if is_globe
            && !self.tiles.covers_the_map()
            && (!has_scenery || self.camera.zoom_level() < scenery::TOWNS_FROM_ZOOM)
        {
            self.basemap.label_towns(&canvas, &mut labels);
        }
        let sight = hit::Sight { marks: &marks, roads: roads.as_deref().unwrap_or_default() };
        if !is_posing {
            self.gestures.follow(ui, &response, &mut canvas, &sight, out);
            choices::show(ui, &canvas, out);
            overlay::controls(ui, &canvas, tile_news.as_ref(), out);
        }
        overlay::footer(ui, &canvas, tile_news.as_ref());
        if std::mem::replace(&mut self.camera, canvas.camera) != self.camera {
            ui.request_repaint();
        }
    }

    fn turn_to(&mut self, target: Target, state: &State) {
        let network = &state.project().network;
        let points_of = |item: &Item| match item {
            Item::Node(node) => Vec::from_iter(network.position(*node)),
            Item::Road(road) => {
                let network = network.holding([*item]);
                network.roads.get(road).map(|road| network.line(road)).unwrap_or_default()
            }
        };
        match target {
            Target::Network if network.places.len() > 1 => {
                self.camera.frame(network.places.values().map(|place| place.at))
            }
            Target::Network => {
                if network.space == Space::Geographic {
                    self.camera = Camera { rect: self.camera.rect, ..Camera::default() };
                }
                let junctions = network.junctions.values().map(|junction| junction.at);
                let bounds = network.open_map().map(|map| map.about().bounds);
                let corners =
                    bounds.into_iter().flat_map(|bounds| [bounds.low.into(), bounds.high.into()]);
                self.camera.frame(
                    network.places.values().map(|place| place.at).chain(junctions).chain(corners),
                );
            }
            Target::Selection if network.has_streets() => {
                self.camera.frame_street(state.view.selection.iter().flat_map(points_of))
            }
            Target::Selection => self.camera.frame(state.view.selection.iter().flat_map(points_of)),
            Target::Tour => {
                self.turn_to(Target::Network, state);
                let itinerary = state.tours.current.iter().flat_map(|shown| &shown.itineraries);
                let on_show =
                    itinerary.enumerate().filter(|(tour, _)| state.view.shows_tour(*tour));
                let lines =
                    on_show.map(|(_, itinerary)| &itinerary.line).filter(|line| line.len() > 1);
                self.camera.frame(lines.flatten().copied());
            }
            Target::Reveal(item) => self.camera.reveal(&points_of(&item)),
            Target::Town(at) => self.camera.frame([at]),
            Target::Address(at) => self.camera.frame_street([at]),
            Target::Choices => {
                let choices = state
                    .review
                    .choices()
                    .into_iter()
                    .flat_map(|(_, choices)| choices)
                    .map(|found| found.at.into());
                self.camera
                    .frame_street(state.view.selection.iter().flat_map(points_of).chain(choices));
            }
            Target::Zoom(factor) => self.camera.zoom(factor, self.camera.rect.center()),
        }
    }
}
