//! OpenStreetMap extracts: their roads for one way of travelling, and their towns or sights.

mod pbf;
mod places;
mod profile;
mod restrictions;
mod roads;
mod speed;
mod xml;

use std::collections::HashMap;

pub use self::places::PlaceKind;
pub use self::profile::Profile;
use self::profile::{Obstacle, Passage};
use self::restrictions::Restriction;
pub use self::roads::{add_roads, connect};
use super::Result;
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
    ways: Vec<Way>,
    obstacles: Vec<(i64, Obstacle)>,
    restrictions: Vec<Restriction>,
    sites: Vec<Site>,
    /// Two nodes of every way, by its id, for the sights that are mapped as relations of ways.
    outlines: HashMap<i64, [i64; 2]>,
}

/// One that may be used. It has at least two nodes.
struct Way {
    id: Option<i64>,
    passage: Passage,
    nodes: Vec<i64>,
}

/// A way or a node in a relation.
struct Member {
    id: i64,
    is_way: bool,
    role: String,
}

/// A town or a sight.
pub struct Site {
    /// Only a node's, as ways are numbered apart.
    pub id: Option<u64>,
    pub name: String,
    pub profit: f64,
    nodes: Vec<i64>,
    ways: Vec<i64>,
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
        harvest.sort_nodes();

        Ok(harvest)
    }
}

impl Harvest {
    fn new(profile: Profile, kind: PlaceKind) -> Self {
        Self {
            profile,
            kind,
            nodes: Vec::new(),
            ways: Vec::new(),
            obstacles: Vec::new(),
            restrictions: Vec::new(),
            sites: Vec::new(),
            outlines: HashMap::new(),
        }
    }

    pub fn has_roads(&self) -> bool {
        !self.ways.is_empty()
    }

    /// False where the same ids mostly lie elsewhere, as in files that were each numbered from 1.
    pub fn is_numbered_like(&self, other: &Self) -> bool {
        /// About 20 m.
        const NEAR: u32 = 2000;
        let mut agreement = 0_i64;
        for &(id, lat, lon) in &other.nodes {
            if let Ok(index) = self.nodes.binary_search_by_key(&id, |node| node.0) {
                let (_, own_lat, own_lon) = self.nodes[index];
                agreement +=
                    if lat.abs_diff(own_lat).max(lon.abs_diff(own_lon)) < NEAR { 1 } else { -1 };
            }
        }
        agreement >= 0
    }

    /// Neighbours both hold the ways on their border, of which the longer copy is kept.
    pub fn merge(&mut self, other: Self) {
        self.append(other);
        self.sort_nodes();
        self.ways.sort_by_key(|way| (way.id, std::cmp::Reverse(way.nodes.len())));
        self.ways.dedup_by(|copy, kept| {
            copy.id.is_some()
                && copy.id == kept.id
                && copy.nodes.iter().all(|node| kept.nodes.contains(node))
        });
    }

    fn append(&mut self, mut other: Self) {
        self.nodes.append(&mut other.nodes);
        self.ways.append(&mut other.ways);
        self.obstacles.append(&mut other.obstacles);
        self.restrictions.append(&mut other.restrictions);
        self.sites.append(&mut other.sites);
        self.outlines.extend(other.outlines);
    }

    fn sort_nodes(&mut self) {
        self.nodes.sort_unstable();
        self.nodes.dedup_by_key(|node| node.0);
    }

    /// The most profitable first. A sight that is mapped as both a point and an outline counts once.
    pub fn sites(&self) -> Vec<(&Site, Point)> {
        let mut sites: Vec<_> =
            self.sites.iter().filter_map(|site| Some((site, self.centre(site)?))).collect();
        sites.sort_by(|a, b| {
            b.0.profit.total_cmp(&a.0.profit).then_with(|| a.0.name.cmp(&b.0.name))
        });
        let mut seen = HashMap::<&str, Vec<Point>>::new();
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
        self.obstacles.extend(self.profile.obstacle(tags).map(|obstacle| (id, obstacle)));
        if let Some((name, profit)) = self.kind.rate(tags) {
            self.sites.push(Site {
                id: id.try_into().ok().filter(|&id| id <= units::MAX_ID),
                name,
                profit,
                nodes: vec![id],
                ways: Vec::new(),
            });
        }
        Ok(())
    }

    fn add_way(&mut self, id: Option<i64>, mut nodes: Vec<i64>, tags: Tags) {
        nodes.dedup();
        // A town's outline would count it a second time.
        if self.kind == PlaceKind::Sights && !nodes.is_empty() {
            self.outlines.extend(id.map(|id| (id, [nodes[0], nodes[nodes.len() / 2]])));
            if let Some((name, profit)) = self.kind.rate(tags) {
                self.sites.push(Site {
                    id: None,
                    name,
                    profit,
                    nodes: nodes.clone(),
                    ways: Vec::new(),
                });
            }
        }
        if let Some(passage) = self.profile.passage(tags)
            && nodes.len() > 1
        {
            self.ways.push(Way { id, passage, nodes });
        }
    }

    fn add_relation(&mut self, members: &[Member], tags: Tags) {
        self.restrictions.extend(Restriction::new(self.profile, members, tags));
        if self.kind == PlaceKind::Sights
            && let Some((name, profit)) = self.kind.rate(tags)
        {
            let ids = |is_way: bool| {
                members.iter().filter(|it| it.is_way == is_way).map(|member| member.id).collect()
            };
            self.sites.push(Site { id: None, name, profit, nodes: ids(false), ways: ids(true) });
        }
    }

    fn position(&self, node: i64) -> Option<Point> {
        let (_, lat, lon) =
            self.nodes[self.nodes.binary_search_by_key(&node, |node| node.0).ok()?];
        Some(Point::from_lat_lon(f64::from(lat) / 1e7, f64::from(lon) / 1e7))
    }

    fn centre(&self, site: &Site) -> Option<Point> {
        let of_ways = site.ways.iter().filter_map(|way| self.outlines.get(way)).flatten();
        let points: Vec<Point> =
            site.nodes.iter().chain(of_ways).filter_map(|&node| self.position(node)).collect();
        let mean = |axis: fn(&Point) -> f64| {
            units::round(points.iter().map(axis).sum::<f64>() / points.len() as f64, 7)
        };
        (!points.is_empty()).then(|| Point::new(mean(|point| point.x), mean(|point| point.y)))
    }
}
