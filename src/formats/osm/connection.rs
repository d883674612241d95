//! Finds how each street hangs together with the others, for one who may stop and turn round on
//! any.

use rustc_hash::{FxHashMap, FxHashSet};

use super::incidence::{End, opposite};
use super::layout::Layout;
use crate::model::Connection;

/// An island with this many lanes is a network of its own, and no stranded fragment.
const LANES_OF_AN_ISLAND: u32 = 5000;
const NONE: u32 = u32::MAX;

struct Lanes<'a> {
    layout: &'a Layout,
    /// Junction, road before and road after. A stop ends a ban of more roads than those.
    forbidden: &'a FxHashSet<[u32; 3]>,
    with_access: bool,
}

/// Sets of lanes that all lead to each other.
struct Components {
    of_lane: Vec<u32>,
    sizes: Vec<u32>,
}

pub fn connections(layout: &Layout) -> Vec<Connection> {
    let turns = layout.bans.iter().filter(|ban| ban.onto.len() == 1);
    let forbidden = &turns.map(|ban| [ban.at, ban.from, ban.onto[0]]).collect();
    let components = |with_access| Lanes { layout, forbidden, with_access }.components();
    let (reached, through) = rayon::join(|| components(true), || components(false));
    let largest = (0..reached.sizes.len() as u32).max_by_key(|&it| reached.size(it));
    let is_network = |component: u32| {
        reached.size(component) >= LANES_OF_AN_ISLAND
            || Some(component) == largest && reached.size(component) > 1
    };
    // Within each network, the largest part that needs no street for access.
    let mut open_parts = FxHashMap::<u32, u32>::default();
    for (&network, &part) in reached.of_lane.iter().zip(&through.of_lane) {
        if is_network(network) && through.size(part) > 1 {
            let known = open_parts.entry(network).or_insert(part);
            if through.size(part) > through.size(*known) {
                *known = part;
            }
        }
    }
    let mut connections = Vec::with_capacity(layout.stretches.len());
    for (road, stretch) in layout.stretches.iter().enumerate() {
        let lanes = [2 * road, 2 * road + 1];
        let is_open =
            |lane: usize| open_parts.get(&reached.of_lane[lane]) == Some(&through.of_lane[lane]);
        connections.push(if !lanes.iter().any(|&lane| is_network(reached.of_lane[lane])) {
            Connection::Apart
        } else if stretch.street.access_only || lanes.into_iter().any(is_open) {
            Connection::Open
        } else {
            Connection::Enclosed
        });
    }
    connections
}

impl Components {
    fn size(&self, component: u32) -> u32 {
        self.sizes.get(component as usize).copied().unwrap_or(0)
    }
}

impl Lanes<'_> {
    fn may_use(&self, lane: End) -> bool {
        self.layout.is_open(lane)
            && (self.with_access || !self.layout.stretch(lane).street.access_only)
    }

    fn may_turn(&self, from: End, onto: End) -> bool {
        self.may_use(from)
            && self.may_use(onto)
            && !self.forbidden.contains(&[self.layout.corner_at(onto), from / 2, onto / 2])
    }

    /// By Kosaraju's two passes.
    fn components(&self) -> Components {
        let layout = self.layout;
        let count = 2 * layout.stretches.len();
        let mut is_seen = vec![false; count];
        let mut finished = Vec::with_capacity(count);
        let onward = |lane: End| layout.meeting.at(layout.corner_at(opposite(lane))).iter();
        for root in (0..count as End).filter(|&lane| self.may_use(lane)) {
            if std::mem::replace(&mut is_seen[root as usize], true) {
                continue;
            }
            let mut stack = vec![(root, onward(root))];
            while let Some((lane, rest)) = stack.last_mut() {
                let lane = *lane;
                match rest.find(|&&next| !is_seen[next as usize] && self.may_turn(lane, next)) {
                    Some(&next) => {
                        is_seen[next as usize] = true;
                        stack.push((next, onward(next)));
                    }
                    None => {
                        finished.push(lane);
                        stack.pop();
                    }
                }
            }
        }
        let mut components = Components { of_lane: vec![NONE; count], sizes: Vec::new() };
        for root in finished.into_iter().rev() {
            if components.of_lane[root as usize] == NONE {
                self.gather(root, &mut components);
            }
        }
        components
    }

    /// Makes a component of the lane, and all that lead to it and have none yet.
    fn gather(&self, root: End, components: &mut Components) {
        let component = components.sizes.len() as u32;
        let mut size = 0;
        components.of_lane[root as usize] = component;
        let mut ahead = vec![root];
        while let Some(lane) = ahead.pop() {
            size += 1;
            for &end in self.layout.meeting.at(self.layout.corner_at(lane)) {
                let before = opposite(end);
                if components.of_lane[before as usize] == NONE && self.may_turn(before, lane) {
                    components.of_lane[before as usize] = component;
                    ahead.push(before);
                }
            }
        }
        components.sizes.push(size);
    }
}
