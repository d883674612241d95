//! The map inside the binary: countries, lakes, rivers and the names of towns.

use std::sync::LazyLock;

use egui::{Color32, Mesh, Shape, Stroke};
use geojson::{FeatureCollection, GeometryValue, Position};
use rstar::{AABB, Envelope};

use super::camera::{World, project};
use super::canvas::Canvas;
use super::labels::Labels;
use crate::app::state::task::Derived;
use crate::formats::gazetteer::{TOWNS, Town};
use crate::model::{Point, Space};

/// The zoom up to which each level of detail serves.
const LEVELS: [f64; 3] = [3.0, 5.0, f64::INFINITY];

/// Between these zooms the map fades to plain land: its coasts are a kilometre or more out.
const FADE: [f64; 2] = [9.5, 11.5];

const MAX_TOWN_LABELS: usize = 40;

#[derive(Default)]
pub struct Basemap(Derived<(), &'static Atlas>);

struct Atlas {
    levels: [Vec<Feature>; 3],
    towns: Vec<(World, &'static Town)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Layer {
    Country,
    Lake,
    River,
}

struct Feature {
    layer: Layer,
    envelope: AABB<World>,
    rings: Vec<Vec<World>>,
    /// Over the points of all rings in turn.
    triangles: Vec<u32>,
}

static ATLAS: LazyLock<Atlas> = LazyLock::new(|| {
    let outlines = outlines();
    let level = |zoom: f64| {
        outlines
            .iter()
            .filter_map(|(layer, rings)| Feature::new(*layer, rings, 1.5 / (256.0 * zoom.exp2())))
            .collect()
    };
    Atlas {
        levels: LEVELS.map(level),
        towns: TOWNS.iter().map(|town| (project(Space::Geographic, town.at), town)).collect(),
    }
});

impl Basemap {
    pub fn draw(&mut self, canvas: &Canvas) {
        self.0.update(&canvas.state.workers, (), || |_| Ok(&*ATLAS));
        let (camera, colours, zoom) = (&canvas.camera, canvas.colours, canvas.camera.zoom_level());
        let Some(atlas) = self.0.latest().filter(|_| zoom < FADE[1]) else { return };
        let faded = |colour: Color32| {
            colour.lerp_to_gamma(
                colours.land,
                ((zoom - FADE[0]) / (FADE[1] - FADE[0])).max(0.0) as f32,
            )
        };
        canvas.painter.rect_filled(camera.rect, 0.0, faded(colours.water));
        let (view, level) =
            (camera.envelope(camera.rect), LEVELS.iter().filter(|&&limit| zoom > limit).count());
        let (mut mesh, mut lines) = (Mesh::default(), Vec::new());
        for feature in
            atlas.levels[level].iter().filter(|feature| feature.envelope.intersects(&view))
        {
            let (fill, stroke) = match feature.layer {
                Layer::Country => (colours.land, Stroke::new(1.0, faded(colours.border))),
                Layer::Lake => (faded(colours.water), Stroke::new(1.0, faded(colours.water))),
                Layer::River if level == 0 => continue,
                Layer::River => (Color32::TRANSPARENT, Stroke::new(1.5, faded(colours.water))),
            };
            let first = mesh.vertices.len() as u32;
            feature
                .rings
                .iter()
                .flatten()
                .for_each(|&at| mesh.colored_vertex(camera.screen(at), fill));
            mesh.indices.extend(feature.triangles.iter().map(|index| first + index));
            lines.extend(
                feature
                    .rings
                    .iter()
                    .flat_map(|ring| camera.stretches(ring.iter().copied()))
                    .map(|line| Shape::line(line, stroke)),
            );
        }
        canvas.painter.add(mesh);
        canvas.painter.extend(lines);
    }

    /// The largest towns in sight, where the network's own labels leave room.
    pub fn label_towns(&self, canvas: &Canvas, labels: &mut Labels) {
        let view = canvas.camera.envelope(canvas.camera.rect);
        let in_sight = self
            .0
            .latest()
            .into_iter()
            .flat_map(|atlas| &atlas.towns)
            .filter(|(at, _)| view.contains_point(at));
        for (at, town) in in_sight.take(MAX_TOWN_LABELS) {
            labels.add_town(canvas, canvas.camera.screen(*at), &town.name);
        }
    }
}

/// Each polygon's rings, and each river as one line, in the order of drawing.
fn outlines() -> Vec<(Layer, Vec<Vec<World>>)> {
    let collection =
        serde_json::from_str::<FeatureCollection>(include_str!("../../../assets/basemap.geojson"));
    let mut outlines = Vec::new();
    for feature in collection.into_iter().flatten() {
        let layer = match feature.property("layer").and_then(|layer| layer.as_str()) {
            Some("countries") => Layer::Country,
            Some("lakes") => Layer::Lake,
            _ => Layer::River,
        };
        let parts = match feature.geometry.map(|geometry| geometry.value) {
            Some(GeometryValue::Polygon { coordinates }) => vec![coordinates],
            Some(GeometryValue::MultiPolygon { coordinates }) => coordinates,
            Some(GeometryValue::LineString { coordinates }) => vec![vec![coordinates]],
            Some(GeometryValue::MultiLineString { coordinates }) => vec![coordinates],
            _ => Vec::new(),
        };
        outlines.extend(
            parts.iter().map(|rings| (layer, rings.iter().map(|ring| unwrapped(ring)).collect())),
        );
    }
    outlines.sort_by_key(|(layer, _)| *layer);
    outlines
}

/// A ring that crosses the date line goes on beyond it, and does not jump across the world.
fn unwrapped(ring: &[Position]) -> Vec<World> {
    let mut line: Vec<World> =
        ring.iter().map(|at| project(Space::Geographic, Point::new(at[0], at[1]))).collect();
    for index in 1..line.len() {
        line[index][0] -= (line[index][0] - line[index - 1][0]).round();
    }
    let shift = AABB::from_points(&line).center()[0].floor();
    line.into_iter().map(|[x, y]| [x - shift, y]).collect()
}

impl Feature {
    /// Without points closer together than `grain`, and `None` if nothing is left.
    fn new(layer: Layer, rings: &[Vec<World>], grain: f64) -> Option<Self> {
        let thin = |ring: &Vec<World>| {
            let mut thinned = ring.clone();
            thinned.dedup_by(|a, b| (a[0] - b[0]).abs().max((a[1] - b[1]).abs()) < grain);
            thinned.extend(ring.last());
            thinned
        };
        let rings: Vec<Vec<World>> = rings.iter().map(thin).filter(|ring| ring.len() > 3).collect();
        let envelope = AABB::from_points(rings.first().map(|_| rings.iter().flatten())?);
        // Antarctica circles the pole, which the projection cannot show.
        if envelope.upper()[0] - envelope.lower()[0] > 0.9 {
            return None;
        }
        let coordinates: Vec<f64> = rings.iter().flatten().flatten().copied().collect();
        let holes: Vec<usize> =
            (1..rings.len()).map(|hole| rings[..hole].iter().map(Vec::len).sum()).collect();
        let triangles = if layer == Layer::River {
            Vec::new()
        } else {
            earcutr::earcut(&coordinates, &holes, 2).ok()?
        };
        Some(Self {
            layer,
            envelope,
            rings,
            triangles: triangles.into_iter().map(|index| index as u32).collect(),
        })
    }
}
