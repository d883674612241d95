//! The index of regions. They move about in it, so it is fetched and not built in.

use serde::Deserialize;

use super::Client;
use crate::formats::{Error, Result};
use crate::model::{Point, units};
use crate::signal::Signal;

pub const INDEX_URL: &str = "https://download.geofabrik.de/index-v1.json";
/// The variable of the environment that names another index.
pub const INDEX_VARIABLE: &str = "TOURWRIGHT_INDEX";
const MAX_BYTES: usize = 100 << 20;

pub struct Regions(Vec<Region>);

#[derive(Debug, Clone, PartialEq)]
pub struct Region {
    pub id: String,
    pub name: String,
    /// The name of the region that it is listed under.
    pub within: Option<String>,
    pub url: String,
    rings: Vec<Vec<Point>>,
    /// In square degrees of the equator.
    area: f64,
}

#[derive(Deserialize)]
struct Index {
    features: Vec<Feature>,
}

#[derive(Deserialize)]
struct Feature {
    properties: Properties,
    geometry: Option<Geometry>,
}

#[derive(Deserialize)]
struct Properties {
    id: String,
    parent: Option<String>,
    name: String,
    urls: Urls,
}

#[derive(Deserialize)]
struct Urls {
    pbf: Option<String>,
}

#[derive(Deserialize)]
#[serde(tag = "type", content = "coordinates")]
enum Geometry {
    Polygon(Vec<Vec<Point>>),
    MultiPolygon(Vec<Vec<Vec<Point>>>),
}

impl Regions {
    pub fn fetch(client: &Client, url: &str, signal: &Signal) -> Result<Self> {
        Self::read(&client.get_whole(url, MAX_BYTES, signal)?).map_err(|error| error.in_file(url))
    }

    pub fn read(bytes: &[u8]) -> Result<Self> {
        let Index { features } = serde_json::from_slice(bytes)
            .map_err(|error| Error::new(format!("it is not an index of regions ({error})")))?;
        let name_of = |id: &String| {
            Some(plain(&features.iter().find(|it| it.properties.id == *id)?.properties.name))
        };
        let mut regions = Vec::new();
        for Feature { properties, geometry } in &features {
            let Some(url) = properties.urls.pbf.clone() else { continue };
            let rings = match geometry {
                Some(Geometry::Polygon(rings)) => rings.clone(),
                Some(Geometry::MultiPolygon(polygons)) => polygons.concat(),
                None => Vec::new(),
            };
            regions.push(Region {
                id: properties.id.clone(),
                name: plain(&properties.name),
                within: properties.parent.as_ref().and_then(name_of),
                url,
                area: rings.iter().map(|ring| area(ring)).sum(),
                rings,
            });
        }
        regions.sort_by_cached_key(|region| units::folded(&region.name));
        Ok(Self(regions))
    }

    /// Those whose id or name holds the text; whole matches first.
    pub fn matching(&self, text: &str) -> Vec<&Region> {
        let text = units::folded(text);
        let holds = |region: &&Region| {
            [&region.id, &region.name].iter().any(|own| units::folded(own).contains(&text))
        };
        let mut found: Vec<&Region> = self.0.iter().filter(holds).collect();
        found.sort_by_key(|region| !region.is_called(&text));
        found
    }

    /// By its id, or by a name or a part of one that no other has.
    pub fn named(&self, text: &str) -> Result<&Region> {
        let mut found = self.matching(text);
        if found.first().is_some_and(|first| first.is_called(&units::folded(text))) {
            found.retain(|region| region.is_called(&units::folded(text)));
        }
        match (self.0.iter().find(|region| region.id == text), &found[..]) {
            (Some(region), _) | (None, &[region]) => Ok(region),
            (None, []) => {
                Err(Error::new(format!("no region is called \"{text}\"; take one from the list")))
            }
            (None, _) => {
                let ids = units::list(found.iter().map(|region| &region.id));
                Err(Error::new(format!("\"{text}\" could be {ids}; give one of these")))
            }
        }
    }

    /// The smallest first.
    pub fn covering(&self, points: &[Point]) -> Vec<&Region> {
        let covers =
            |region: &&Region| !points.is_empty() && points.iter().all(|&at| region.holds(at));
        let mut found: Vec<&Region> = self.0.iter().filter(covers).collect();
        found.sort_by(|a, b| a.area.total_cmp(&b.area));
        found
    }
}

impl Region {
    fn is_called(&self, folded: &str) -> bool {
        [&self.id, &self.name].iter().any(|own| units::folded(own) == folded)
    }

    fn holds(&self, at: Point) -> bool {
        let crosses = |ends: &&[Point]| {
            let (a, b) = (ends[0], ends[1]);
            (a.y > at.y) != (b.y > at.y) && at.x < a.x + (b.x - a.x) * (at.y - a.y) / (b.y - a.y)
        };
        self.rings.iter().flat_map(|ring| ring.windows(2)).filter(crosses).count() % 2 == 1
    }
}

/// Names hold a line break of HTML.
fn plain(name: &str) -> String {
    name.replace("<br />", " ").split_whitespace().collect::<Vec<_>>().join(" ")
}

fn area(ring: &[Point]) -> f64 {
    let height = |at: Point| at.y.to_radians().sin().to_degrees();
    ring.windows(2)
        .map(|ends| (ends[1].x - ends[0].x) * height(ends[0]).midpoint(height(ends[1])))
        .sum::<f64>()
        .abs()
}
