//! What a click can point at.

use crate::model::{Network, NodeId, Point, Road, RoadId};

/// Something that can be selected.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    Node(NodeId),
    Road(RoadId),
}

/// Where something new is put.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Anchor {
    Node(NodeId),
    /// Splits the road there.
    OnRoad(RoadId, Point),
    Ground(Point),
}

impl Network {
    /// Those of them that are a street map's.
    pub fn adopt(&mut self, items: impl IntoIterator<Item = Item>) {
        for item in items {
            match item {
                Item::Node(node) => self.adopt_junction(node),
                Item::Road(road) => self.adopt_road(road),
            }
        }
    }

    /// A copy that holds these itself, to look at them in.
    pub fn holding(&self, items: impl IntoIterator<Item = Item>) -> Self {
        let mut network = self.clone();
        network.adopt(items);
        network
    }
}

impl Anchor {
    pub fn item(self) -> Option<Item> {
        match self {
            Self::Node(node) => Some(Item::Node(node)),
            Self::OnRoad(road, _) => Some(Item::Road(road)),
            Self::Ground(_) => None,
        }
    }

    /// A place lies beside a street and is linked to it, so that it can be moved or deleted alone.
    pub fn off_the_streets(self, network: &Network) -> Self {
        let network = &network.holding(self.item());
        let is_imported = |road: &Road| road.street.is_some() || road.link && network.has_streets();
        let is_on_a_street = match self {
            Self::OnRoad(road, _) => network.roads.get(&road).is_some_and(is_imported),
            Self::Node(node) => {
                network.roads.values().any(|road| road.touches(node) && is_imported(road))
            }
            Self::Ground(_) => false,
        };
        self.position(network).filter(|_| is_on_a_street).map_or(self, Self::Ground)
    }
    pub fn position(self, network: &Network) -> Option<Point> {
        match self {
            Self::Node(node) => network.position(node),
            Self::OnRoad(road, at) => {
                network.holding(self.item()).roads.contains_key(&road).then_some(at)
            }
            Self::Ground(at) => Some(at),
        }
    }
}
