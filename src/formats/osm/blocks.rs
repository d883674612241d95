//! Sorts a layout's junctions and roads into the cells of a street map.

use super::incidence::{is_first, line_of};
use super::layout::{Layout, Stretch};
use super::partition::{self, Graph, Tree, Vertex};
use super::texts::Texts;
use crate::model::Connection;
use crate::signal::{Cancelled, Meter};
use crate::streets::{
    Block, Bounds, Cell, Inside, Line, MapBan, MapJunction, MapRoad, Record, Ruler, Traits,
};

pub struct Blocks<'a> {
    layout: &'a Layout,
    texts: &'a Texts,
    /// Their records are still empty.
    pub cells: Vec<Cell>,
    /// The corner of each junction's number.
    corners: Vec<u32>,
    /// The number of each corner, and of each stretch.
    junction_numbers: Vec<u32>,
    road_numbers: Vec<u32>,
    roads_numbered: u32,
}

/// Junctions that have to stay in one cell, as rings: each names the next of its group.
struct Groups {
    next: Vec<u32>,
    leaders: Vec<u32>,
}

impl<'a> Blocks<'a> {
    pub fn new(
        layout: &'a Layout,
        texts: &'a Texts,
        junctions_a_leaf: u32,
        meter: &Meter,
    ) -> Result<Self, Cancelled> {
        let mut groups = Groups::of(layout);
        let tree = partition::divide(groups.graph(layout), junctions_a_leaf, meter)?;
        let mut blocks = Self {
            layout,
            texts,
            cells: Vec::new(),
            corners: Vec::with_capacity(layout.corners.len()),
            junction_numbers: vec![0; layout.corners.len()],
            road_numbers: vec![0; layout.stretches.len()],
            roads_numbered: 0,
        };
        blocks.add(tree, &groups);
        Ok(blocks)
    }

    fn add(&mut self, tree: Tree, groups: &Groups) -> Bounds {
        let cell = self.cells.len();
        self.cells.push(Cell {
            bounds: Bounds::EMPTY,
            first_junction: self.corners.len() as u32,
            first_road: self.roads_numbered,
            inside: Inside::Block(Record::default()),
            quickest: Record::default(),
            shortest: Record::default(),
        });
        let mut bounds = Bounds::EMPTY;
        match tree {
            Tree::Halves(halves) => {
                let [first, second] = *halves;
                bounds = self.add(first, groups);
                self.cells[cell].inside = Inside::Halves { second: self.cells.len() as u32 };
                bounds = bounds.join(self.add(second, groups));
            }
            Tree::Leaf(leaders) => {
                for corner in leaders.into_iter().flat_map(|leader| groups.members(leader)) {
                    self.number(corner, &mut bounds);
                }
            }
        }
        self.cells[cell].bounds = bounds;
        bounds
    }

    /// Numbers the corner and the roads that start at it, and widens the bounds by those roads.
    fn number(&mut self, corner: u32, bounds: &mut Bounds) {
        let layout = self.layout;
        self.junction_numbers[corner as usize] = self.corners.len() as u32;
        self.corners.push(corner);
        for &end in layout.meeting.at(corner) {
            if is_first(end) {
                self.road_numbers[line_of(end)] = self.roads_numbered;
                self.roads_numbered += 1;
                *bounds = bounds.join(Bounds::of(layout.line(layout.stretch(end))));
            }
        }
    }

    pub fn block(&self, leaf: usize) -> Block {
        let layout = self.layout;
        let end =
            self.cells.get(leaf + 1).map_or(self.corners.len() as u32, |next| next.first_junction);
        let mut block = Block { own: self.cells[leaf].first_junction..end, ..Block::default() };
        let own = &self.corners[block.own.start as usize..end as usize];
        let mut stretches: Vec<usize> = own
            .iter()
            .flat_map(|&corner| layout.meeting.at(corner))
            .map(|&end| line_of(end))
            .collect();
        stretches.sort_unstable_by_key(|&stretch| self.road_numbers[stretch]);
        stretches.dedup();
        let mut corners = Vec::new();
        for index in stretches {
            let stretch = &layout.stretches[index];
            corners.extend(stretch.ends);
            let name = self.name(stretch, &mut block.names);
            let [from, to] = stretch.ends.map(|end| self.junction_numbers[end as usize]);
            block.roads.push(MapRoad {
                number: self.road_numbers[index],
                from,
                to,
                line: Line(layout.line(stretch).collect()),
                time: stretch.minutes.map(|minutes| (minutes * 1e4).round() as u64),
                name,
                traits: traits(stretch),
            });
        }
        corners.sort_unstable_by_key(|&corner| self.junction_numbers[corner as usize]);
        corners.dedup();
        block.junctions = corners.into_iter().map(|corner| self.junction(corner)).collect();
        for &corner in own {
            let from_here = &layout.bans[layout.bans.partition_point(|ban| ban.at < corner)..];
            for ban in from_here.iter().take_while(|ban| ban.at == corner) {
                block.bans.push(self.renumbered(ban));
            }
        }
        block
    }

    fn renumbered(&self, ban: &MapBan) -> MapBan {
        MapBan {
            at: self.junction_numbers[ban.at as usize],
            from: self.road_numbers[ban.from as usize],
            onto: ban.onto.iter().map(|&road| self.road_numbers[road as usize]).collect(),
        }
    }

    fn junction(&self, corner: u32) -> MapJunction {
        let delay = self.layout.delay(corner);
        let [wait, turn] =
            [delay.wait_seconds, delay.turn_seconds].map(|seconds| (seconds * 10.0).round() as u16);
        MapJunction {
            number: self.junction_numbers[corner as usize],
            at: self.layout.corners[corner as usize].at,
            wait,
            turn,
        }
    }

    fn name(&self, stretch: &Stretch, names: &mut Vec<String>) -> Option<u32> {
        let name = self.texts.get(stretch.name);
        if name.is_empty() {
            return None;
        }
        if let Some(index) = names.iter().rposition(|known| known == name) {
            return Some(index as u32);
        }
        names.push(name.into());
        Some(names.len() as u32 - 1)
    }
}

fn traits(stretch: &Stretch) -> Traits {
    Traits::default()
        .with(Traits::ONE_WAY, stretch.one_way)
        .with(Traits::FERRY, stretch.ferry)
        .with(Traits::ACCESS_ONLY, stretch.street.access_only)
        .with(Traits::NO_STOPPING, stretch.street.no_stopping)
        .with(Traits::ENCLOSED, stretch.street.connection == Connection::Enclosed)
        .with(Traits::APART, stretch.street.connection == Connection::Apart)
}

impl Groups {
    /// No street for access and no road within a ban leads from cell to cell. So whoever enters a
    /// cell brings nothing along but the road that they came by.
    fn of(layout: &Layout) -> Self {
        let all = 0..layout.corners.len() as u32;
        let mut groups = Self { next: all.clone().collect(), leaders: all.collect() };
        for stretch in layout.stretches.iter().filter(|stretch| stretch.street.is_local()) {
            groups.join(stretch.ends);
        }
        for ban in &layout.bans {
            for &road in &ban.onto[..ban.onto.len() - 1] {
                groups.join(layout.stretches[road as usize].ends);
            }
        }
        groups
    }

    fn leader(&mut self, mut corner: u32) -> u32 {
        while self.leaders[corner as usize] != corner {
            let above = self.leaders[self.leaders[corner as usize] as usize];
            self.leaders[corner as usize] = above;
            corner = above;
        }
        corner
    }

    fn join(&mut self, corners: [u32; 2]) {
        let [a, b] = corners.map(|corner| self.leader(corner));
        if a != b {
            self.leaders[a.max(b) as usize] = a.min(b);
            self.next.swap(a as usize, b as usize);
        }
    }

    fn members(&self, leader: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(leader), move |&corner| {
            Some(self.next[corner as usize]).filter(|&next| next != leader)
        })
    }

    /// With a vertex for each group.
    fn graph(&mut self, layout: &Layout) -> Graph {
        let mut graph = Graph { vertices: Vec::new(), edges: Vec::new() };
        let mut vertex_of: Vec<u32> = Vec::with_capacity(layout.corners.len());
        let ruler = Ruler::new(layout.corners.first().map(|corner| corner.at).unwrap_or_default());
        for (number, corner) in (0..).zip(&layout.corners) {
            // A leader is the first of its group.
            let leader = self.leader(number);
            if leader == number {
                vertex_of.push(graph.vertices.len() as u32);
                graph.vertices.push(Vertex {
                    id: number,
                    weight: 0,
                    at: ruler.offset(corner.at).map(|km| km as f32),
                });
            } else {
                vertex_of.push(vertex_of[leader as usize]);
            }
            graph.vertices[vertex_of[number as usize] as usize].weight += 1;
        }
        let edges =
            layout.stretches.iter().map(|stretch| stretch.ends.map(|end| vertex_of[end as usize]));
        graph.edges = edges.filter(|[from, to]| from != to).collect();
        graph
    }
}
