//! OpenStreetMap extracts: their roads for one way of travelling, and their towns or sights.

mod pbf;
mod places;
mod profile;
mod roads;
mod xml;

pub use self::places::PlaceKind;
use self::profile::Passage;
pub use self::profile::Profile;
pub use self::roads::add_roads;
use super::{Error, Result, Setting};
use crate::model::{Point, units};
use crate::signal::Signal;

pub const CREDIT: &str = "© OpenStreetMap contributors, ODbL";

/// An extract as it came. What is read from it depends on options that the user may yet change.
#[derive(Debug, Clone)]
pub enum Extract {
    Pbf(Vec<u8>),
    Xml(String),
}

/// What an extract holds of what was asked for.
pub struct Harvest {
    profile: Profile,
    kind: PlaceKind,
    /// Latitude and longitude in units of 10⁻⁷ degrees, by rising id once reading is done.
    nodes: Vec<(i64, i32, i32)>,
    ways: Vec<(Passage, Vec<i64>)>,
    sites: Vec<Site>,
}

/// A town or a sight.
pub struct Site {
    /// Only a node's, as ways are numbered apart.
    pub id: Option<u64>,
    pub name: String,
    pub profit: f64,
    nodes: Vec<i64>,
}

#[derive(Clone, Copy)]
struct Tags<'a>(&'a [(&'a str, &'a str)]);

impl<'a> Tags<'a> {
    fn get(self, key: &str) -> Option<&'a str> {
        self.0.iter().find(|(other, _)| *other == key).map(|(_, value)| *value)
    }
}

impl Extract {
    pub fn harvest(&self, profile: Profile, kind: PlaceKind, signal: &Signal) -> Result<Harvest> {
        let mut harvest = Harvest::new(profile, kind);
        match self {
            Self::Pbf(bytes) => pbf::read(bytes, &mut harvest, signal)?,
            Self::Xml(text) => xml::read(text, &mut harvest, signal)?,
        }
        // A binary extract that ends between two blocks looks whole, but has lost its ways, which come last.
        if harvest.ways.is_empty() {
            return Err(Error::new(
                "it has no roads for this way of travelling; download it again, or choose another",
            )
            .settled_by(Setting::Profile));
        }
        harvest.nodes.sort_unstable();
        Ok(harvest)
    }
}

impl Harvest {
    fn new(profile: Profile, kind: PlaceKind) -> Self {
        Self { profile, kind, nodes: Vec::new(), ways: Vec::new(), sites: Vec::new() }
    }

    /// The most profitable first. A sight that is mapped as both a point and an outline counts once.
    pub fn sites(&self) -> Vec<(&Site, Point)> {
        let mut sites: Vec<_> =
            self.sites.iter().filter_map(|site| Some((site, self.centre(&site.nodes)?))).collect();
        sites.sort_by(|a, b| {
            b.0.profit.total_cmp(&a.0.profit).then_with(|| a.0.name.cmp(&b.0.name))
        });
        let mut seen = std::collections::HashMap::<&str, Vec<Point>>::new();
        sites.retain(|&(site, at)| {
            let namesakes = seen.entry(&site.name).or_default();
            let is_new = namesakes
                .iter()
                .all(|&other| crate::model::Space::Geographic.distance(at, other) > 0.15);
            namesakes.push(at);
            is_new
        });
        sites
    }

    fn add_node(&mut self, id: i64, lat: f64, lon: f64, tags: Tags) -> Result<(), String> {
        crate::model::Space::Geographic
            .position(Point::from_lat_lon(lat, lon))
            .map_err(|problem| format!("node {id}: {problem}"))?;
        self.nodes.push((id, (lat * 1e7).round() as i32, (lon * 1e7).round() as i32));
        if let Some((name, profit)) = self.kind.rate(tags) {
            self.sites.push(Site {
                id: id.try_into().ok().filter(|&id| id <= units::MAX_ID),
                name,
                profit,
                nodes: vec![id],
            });
        }
        Ok(())
    }

    fn add_way(&mut self, nodes: Vec<i64>, tags: Tags) {
        // A town's outline would count it a second time.
        if self.kind == PlaceKind::Sights
            && let Some((name, profit)) = self.kind.rate(tags)
        {
            self.sites.push(Site { id: None, name, profit, nodes: nodes.clone() });
        }
        self.ways.extend(self.profile.passage(tags).map(|passage| (passage, nodes)));
    }

    fn position(&self, node: i64) -> Option<Point> {
        let (_, lat, lon) =
            self.nodes[self.nodes.binary_search_by_key(&node, |node| node.0).ok()?];
        Some(Point::from_lat_lon(f64::from(lat) / 1e7, f64::from(lon) / 1e7))
    }

    fn centre(&self, nodes: &[i64]) -> Option<Point> {
        let points: Vec<Point> = nodes.iter().filter_map(|&node| self.position(node)).collect();
        let mean = |axis: fn(&Point) -> f64| {
            units::round(points.iter().map(axis).sum::<f64>() / points.len() as f64, 7)
        };
        (!points.is_empty()).then(|| Point::new(mean(|point| point.x), mean(|point| point.y)))
    }
}
