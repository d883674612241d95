//! Shortens a tour by reversing parts of it, which removing and inserting rarely comes upon.

use super::clock::NOISE;
use super::walker::Walker;

const NEIGHBOURS: usize = 10;

impl Walker<'_> {
    /// Where the clock binds, a reversal is seldom in time, and none is tried.
    pub fn untangle(&mut self, shift: usize) {
        let instance = self.draft.instance;
        if instance.kind(shift).clock.binds {
            return;
        }
        while let Some(part) = self.shortening_reversal(shift) {
            let before = self.draft.routes[shift].sums;
            self.draft.routes[shift].nodes[part.clone()].reverse();
            self.draft.refresh(shift);
            // Where ways differ by direction, the part itself may have grown.
            let after = self.draft.routes[shift].sums;
            if after.is_broken || after.misplaced > before.misplaced || after.load >= before.load {
                self.draft.routes[shift].nodes[part].reverse();
                return self.draft.refresh(shift);
            }
        }
    }

    fn shortening_reversal(&mut self, shift: usize) -> Option<std::ops::Range<usize>> {
        let instance = self.draft.instance;
        let loads = instance.loads();
        let route = &self.draft.routes[shift];
        let nodes = &route.nodes;
        let legs = &route.legs;
        for (index, &site) in (1..).zip(route.visits()) {
            self.indices[site] = index;
        }
        // The legs with these indices give way to two that join their starts and their ends.
        let gain = |a: usize, b: usize| {
            legs[a] + legs[b]
                - loads.get(nodes[a], nodes[b])
                - loads.get(nodes[a + 1], nodes[b + 1])
        };
        for (index, &site) in (1..).zip(route.visits()) {
            let longer_leg = legs[index - 1].max(legs[index]);
            for &near in instance.neighbours[site].iter().skip(1).take(NEIGHBOURS) {
                if loads.get(site, near) >= longer_leg {
                    break;
                }
                if self.draft.shift_of[near] != Some(shift as u16) {
                    continue;
                }
                let low = index.min(self.indices[near]);
                let high = index.max(self.indices[near]);
                if high > low + 1 && gain(low, high) > NOISE {
                    return Some(low + 1..high + 1);
                } else if high > low + 1 && gain(low - 1, high - 1) > NOISE {
                    return Some(low..high);
                }
            }
        }
        None
    }
}
