//! What an extract holds of what was asked for. Relations are read first, as they say which ways
//! are needed, and those say which nodes are.

use std::collections::HashMap;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::extract::{Element, Kind, Pass, Scanner};
use super::features::{self, Label};
use super::nodes::{Cursor, Index, Nodes};
use super::profile::{Obstacle, Passage};
use super::restrictions::Restriction;
use super::texts::{Text, Texts};
use super::{Extract, Member, PlaceKind, Profile, Tags};
use crate::formats::Result;
use crate::model::units::MAX_ID;
use crate::signal::Meter;
use crate::streets::{Class, Ruler, Site, Spot};

#[derive(Clone, Copy)]
pub struct Wishes<'a> {
    pub profile: Profile,
    pub places: &'a [PlaceKind],
    /// What is drawn, and addresses.
    pub scenery: bool,
}

#[derive(Default)]
pub struct Harvest {
    pub(super) nodes: Nodes,
    pub(super) ways: Vec<Way>,
    /// The nodes of all those ways.
    pub(super) refs: Vec<i64>,
    pub(super) texts: Texts,
    pub(super) obstacles: Vec<(i64, Obstacle)>,
    pub(super) restrictions: Vec<Restriction>,
    pub(super) labels: Vec<Label>,
    /// The ways of each water that is mapped as a relation.
    pub(super) lakes: Vec<Vec<i64>>,
    /// The nodes of the ways that those and other relations are made of.
    pub(super) outlines: FxHashMap<i64, Vec<i64>>,
    sites: Vec<Feature>,
    /// Until their nodes are known.
    unlocated: Vec<Unlocated>,
    labelled_relations: Vec<(Label, i64)>,
    /// The street of each house that a relation gives one, by whether it is a way and its id.
    streets_of_houses: FxHashMap<(bool, i64), String>,
}

/// It has at least two nodes.
pub(super) struct Way {
    pub id: Option<i64>,
    /// `None` for one that is only drawn.
    pub passage: Option<Passage>,
    pub class: Option<Class>,
    pub is_water: bool,
    pub name: Text,
    pub refs: Range<u32>,
}

/// A town or a sight.
struct Feature {
    kind: PlaceKind,
    /// Only a node's, as ways are numbered apart.
    id: Option<u64>,
    name: String,
    profit: f64,
    hours: Option<String>,
    at: Option<Spot>,
    nodes: Vec<i64>,
    ways: Vec<i64>,
}

/// It lies between two opposite nodes of its outline.
struct Unlocated {
    label: Label,
    corners: [i64; 2],
}

#[derive(Default)]
struct NodesPart {
    cursor: Cursor,
    spots: Vec<(Index, Spot)>,
    tagged: Harvest,
}

impl Way {
    pub fn span(&self) -> Range<usize> {
        self.refs.start as usize..self.refs.end as usize
    }
}

impl Harvest {
    pub fn new(extract: &Extract, wishes: Wishes, meter: &Meter) -> Result<Self> {
        let mut scanner = Scanner::new(extract);
        let mut harvest = Self::default();
        scanner.scan(Pass {
            kind: Kind::Relation,
            take: &|part: &mut Self, element| {
                if let Element::Relation { members, tags } = element {
                    part.add_relation(wishes, members, tags);
                }
            },
            hand_in: &mut |part| harvest.append(part),
            meter: meter.part(0.0..0.3),
        })?;
        let members = harvest.member_ways();
        let streets = std::mem::take(&mut harvest.streets_of_houses);
        let street_of = |is_way: bool, id: i64| streets.get(&(is_way, id)).map(String::as_str);
        scanner.scan(Pass {
            kind: Kind::Way,
            take: &|part: &mut Self, element| {
                let Element::Way { id, nodes, tags } = element else { return };
                if let Some(id) = id.filter(|id| members.contains(id) && !nodes.is_empty()) {
                    part.outlines.insert(id, nodes.to_vec());
                }
                part.add_way(wishes, id, nodes, tags);
                part.add_outline(wishes, nodes, tags, id.and_then(|id| street_of(true, id)));
            },
            hand_in: &mut |part| harvest.append(part),
            meter: meter.part(0.3..0.65),
        })?;
        let mut nodes = Nodes::wanting(harvest.wanted_nodes());
        scanner.scan(Pass {
            kind: Kind::Node,
            take: &|part: &mut NodesPart, element| {
                let Element::Node { id, at, tags } = element else { return };
                part.spots.extend(part.cursor.find(&nodes.ids, id).map(|index| (index, at)));
                if !tags.0.is_empty() {
                    part.tagged.add_node(wishes, id, at, tags, street_of(false, id));
                }
            },
            hand_in: &mut |part| {
                for (index, at) in part.spots {
                    nodes.spots[index as usize] = at;
                }
                harvest.append(part.tagged);
            },
            meter: meter.part(0.7..1.0),
        })?;
        nodes.forget_the_missing();
        harvest.nodes = nodes;
        harvest.locate();
        Ok(harvest)
    }

    pub fn has_roads(&self) -> bool {
        self.ways.iter().any(|way| way.passage.is_some())
    }

    pub fn is_numbered_like(&self, other: &Self) -> bool {
        self.nodes.is_numbered_like(&other.nodes)
    }

    /// Neighbours both hold the ways on their border, of which the longer copy is kept.
    pub fn merge(&mut self, mut other: Self) {
        self.nodes.merge(std::mem::take(&mut other.nodes));
        self.append(other);
        self.ways.sort_by_key(|way| (way.id, std::cmp::Reverse(way.refs.len())));
        let refs = &self.refs;
        self.ways.dedup_by(|copy, kept| {
            copy.id.is_some()
                && copy.id == kept.id
                && refs[copy.span()].iter().all(|node| refs[kept.span()].contains(node))
        });
        self.labels.sort_unstable();
        self.labels.dedup();
    }

    /// The most profitable first. A sight that is mapped as both a point and an outline counts
    /// once.
    pub fn sites(&self, kind: PlaceKind) -> Vec<Site> {
        let mut sites = Vec::new();
        for feature in &self.sites {
            if feature.kind == kind
                && let Some(at) = feature.at
            {
                sites.push(Site {
                    id: feature.id,
                    name: feature.name.clone(),
                    profit: feature.profit,
                    at,
                    hours: feature.hours.clone(),
                });
            }
        }
        sites.sort_by(|a, b| b.profit.total_cmp(&a.profit).then_with(|| a.name.cmp(&b.name)));
        let mut seen = HashMap::<String, Vec<Spot>>::new();
        sites.retain(|site| {
            let namesakes = seen.entry(site.name.clone()).or_default();
            let ruler = Ruler::new(site.at);
            let is_new = namesakes.iter().all(|&other| ruler.km(other) > 0.15);
            namesakes.push(site.at);
            is_new
        });
        sites
    }

    fn append(&mut self, mut other: Self) {
        let text = self.texts.take_over(&other.texts);
        let shift = self.refs.len() as u32;
        for way in other.ways {
            let refs = way.refs.start + shift..way.refs.end + shift;
            self.ways.push(Way { name: text(way.name), refs, ..way });
        }
        self.labels.extend(other.labels.iter().map(|label| label.renumbered(&text)));
        for Unlocated { label, corners } in other.unlocated {
            self.unlocated.push(Unlocated { label: label.renumbered(&text), corners });
        }
        for (label, way) in other.labelled_relations {
            self.labelled_relations.push((label.renumbered(&text), way));
        }
        self.refs.append(&mut other.refs);
        self.obstacles.append(&mut other.obstacles);
        self.restrictions.append(&mut other.restrictions);
        self.lakes.append(&mut other.lakes);
        self.sites.append(&mut other.sites);
        self.outlines.extend(other.outlines);
        self.streets_of_houses.extend(other.streets_of_houses);
    }

    fn add_relation(&mut self, wishes: Wishes, members: &[Member], tags: Tags) {
        self.restrictions.extend(Restriction::new(wishes.profile, members, tags));
        let ids = |is_way: bool| -> Vec<i64> {
            members.iter().filter(|it| it.is_way == is_way).map(|member| member.id).collect()
        };
        if let Some(sight) = Feature::sight(wishes, tags) {
            self.sites.push(Feature { nodes: ids(false), ways: ids(true), ..sight });
        }
        if !wishes.scenery {
            return;
        }
        match (tags.get("type"), tags.get("name")) {
            (Some("associatedStreet"), Some(street)) => {
                for house in members.iter().filter(|member| member.role == "house") {
                    self.streets_of_houses.insert((house.is_way, house.id), street.into());
                }
            }
            (Some("multipolygon"), _) if features::is_water(tags) => self.lakes.push(ids(true)),
            (Some("multipolygon"), _) => {
                let outer = members.iter().find(|member| member.is_way && member.role != "inner");
                let label = Label::new(tags, None, false, &mut self.texts);
                if let (Some(label), Some(outer)) = (label, outer) {
                    self.labelled_relations.push((label, outer.id));
                }
            }
            _ => (),
        }
    }

    fn add_way(&mut self, wishes: Wishes, id: Option<i64>, nodes: &[i64], tags: Tags) {
        let passage = wishes.profile.passage(tags);
        let class = if wishes.scenery { features::class(tags, passage.is_some()) } else { None };
        let is_water = wishes.scenery && features::is_water(tags) && nodes.first() == nodes.last();
        if passage.is_none() && class.is_none() && !is_water
            || nodes.iter().all(|&node| node == nodes[0])
        {
            return;
        }
        let start = self.refs.len() as u32;
        self.refs.extend(nodes.chunk_by(|a, b| a == b).map(|repeats| repeats[0]));
        let name = self.texts.number(tags.get("name").or(tags.get("ref")).unwrap_or_default());
        self.ways.push(Way {
            id,
            passage,
            class,
            is_water,
            name,
            refs: start..self.refs.len() as u32,
        });
    }

    /// A town's outline would count it a second time.
    fn add_outline(&mut self, wishes: Wishes, nodes: &[i64], tags: Tags, street: Option<&str>) {
        if nodes.is_empty() {
            return;
        }
        if let Some(sight) = Feature::sight(wishes, tags) {
            self.sites.push(Feature { nodes: nodes.to_vec(), ..sight });
        }
        // A street may have a postcode of its own.
        let has_a_postcode = || tags.get("postal_code").or(tags.get("addr:postcode")).is_some();
        let is_a_street = tags.get("highway").is_some();
        let street = if is_a_street { tags.get("name") } else { street };
        if wishes.scenery
            && (!is_a_street || has_a_postcode())
            && let Some(label) = Label::new(tags, street, false, &mut self.texts)
        {
            self.unlocated.push(Unlocated { label, corners: corners(nodes) });
        }
    }

    fn add_node(&mut self, wishes: Wishes, id: i64, at: Spot, tags: Tags, street: Option<&str>) {
        self.obstacles.extend(wishes.profile.obstacle(tags).map(|obstacle| (id, obstacle)));
        for &kind in wishes.places {
            if let Some(site) = Feature::new(kind, tags) {
                let id = id.try_into().ok().filter(|&id| id <= MAX_ID);
                self.sites.push(Feature { id, at: Some(at), ..site });
            }
        }
        if wishes.scenery
            && let Some(label) = Label::new(tags, street, true, &mut self.texts)
        {
            self.labels.push(Label { at, ..label });
        }
    }

    fn member_ways(&self) -> FxHashSet<i64> {
        let of_sites = self.sites.iter().flat_map(|site| &site.ways);
        let labelled = self.labelled_relations.iter().map(|(_, way)| way);
        self.lakes.iter().flatten().chain(of_sites).chain(labelled).copied().collect()
    }

    fn wanted_nodes(&self) -> Vec<i64> {
        let mut ids = self.refs.clone();
        ids.extend(self.outlines.values().flatten());
        ids.extend(self.sites.iter().flat_map(|site| &site.nodes));
        ids.extend(self.unlocated.iter().flat_map(|it| it.corners));
        ids
    }

    /// Gives what is mapped as an outline its position.
    fn locate(&mut self) {
        let Self { nodes, outlines, .. } = self;
        let mut cursor = Cursor::default();
        let mut spot = |id: i64| Some(nodes.spots[cursor.find(&nodes.ids, id)? as usize]);
        for site in self.sites.iter_mut().filter(|site| site.at.is_none()) {
            let of_ways =
                site.ways.iter().filter_map(|way| outlines.get(way)).flat_map(|way| corners(way));
            site.at = Spot::mean(site.nodes.iter().copied().chain(of_ways).filter_map(&mut spot));
        }
        for (label, way) in std::mem::take(&mut self.labelled_relations) {
            if let Some(outline) = outlines.get(&way) {
                self.unlocated.push(Unlocated { label, corners: corners(outline) });
            }
        }
        for Unlocated { label, corners } in std::mem::take(&mut self.unlocated) {
            if let Some(at) = Spot::mean(corners.into_iter().filter_map(&mut spot)) {
                self.labels.push(Label { at, ..label });
            }
        }
    }
}

fn corners(outline: &[i64]) -> [i64; 2] {
    [outline[0], outline[outline.len() / 2]]
}

impl Feature {
    fn new(kind: PlaceKind, tags: Tags) -> Option<Self> {
        let (name, profit) = kind.rate(tags)?;
        let hours = if kind == PlaceKind::Sights { tags.get("opening_hours") } else { None };
        Some(Self {
            kind,
            id: None,
            name,
            profit,
            hours: hours.map(String::from),
            at: None,
            nodes: Vec::new(),
            ways: Vec::new(),
        })
    }

    fn sight(wishes: Wishes, tags: Tags) -> Option<Self> {
        if wishes.places.contains(&PlaceKind::Sights) {
            Self::new(PlaceKind::Sights, tags)
        } else {
            None
        }
    }
}
