//! Moves that shorten a tour and keep its stops: 2-opt and sequential 3-opt.
//!
//! The names follow Lin and Kernighan: legs t1–t2, t3–t4 and t5–t6 go, and t2–t3, t4–t5 and t6–t1
//! come. The search takes each leg at its cheaper direction; a move is made on its true cost.

use super::instance::Near;
use super::path::{NEXT, PREV};
use super::{END, Node, START, Walker};

/// Along one-way roads, reversing is priced leg by leg, so only short spans are tried.
const MAX_ONE_WAY_REVERSAL: usize = 50;
const THIRD_LEG_CHOICES: usize = 3;
const NEVER: i64 = i64::MAX / 8;

/// The leg on one side of a node.
struct SideLeg {
    far_end: Node,
    /// The end that the tour leaves by it, which is how a cut is named.
    tail: Node,
    cost: i64,
}

impl Walker<'_> {
    pub fn reorder(&mut self, node: Node) -> bool {
        node != START && self.reorder_from::<NEXT, PREV>(node)
            || node != END && self.reorder_from::<PREV, NEXT>(node)
    }

    /// `ON` is the direction that leads from t1 to t2.
    #[inline(always)]
    fn reorder_from<const ON: usize, const BACK: usize>(&mut self, t2: Node) -> bool {
        let instance = self.instance;
        let link = *self.path.link(t2);
        let t1 = link.side[BACK];
        let first_cut = if ON == NEXT { t1 } else { t2 };
        for &Near { node: t3, cost } in &instance.site(t2).near {
            let opened = i64::from(link.cost[BACK]) - i64::from(cost);
            if opened <= 0 {
                break;
            }
            if !self.path.has(t3) || t3 == t1 || t3 == link.side[ON] {
                continue;
            }
            for side in [BACK, ON] {
                let Some(leg) = self.leg_at(t3, side) else { continue };
                let t4 = leg.far_end;
                let cuts = [first_cut, leg.tail];
                let gain = opened + leg.cost;
                let closes = side == BACK && gain > instance.legs.get(t4, t1);
                if closes && self.two_opt(cuts) {
                    return true;
                }
                if self.deepen::<ON, BACK>([t1, t2, t3, t4], side, gain, cuts) {
                    return true;
                }
            }
        }
        false
    }

    #[inline(always)]
    fn deepen<const ON: usize, const BACK: usize>(
        &mut self,
        [t1, t2, t3, t4]: [Node; 4],
        side_of_t4: usize,
        gain: i64,
        cuts: [Node; 2],
    ) -> bool {
        let instance = self.instance;
        // Ranks counted from t2 in the direction of search, round the ring.
        let origin = self.path.link(t2).rank;
        let ahead = |rank: u64| {
            if ON == NEXT { rank.wrapping_sub(origin) } else { origin.wrapping_sub(rank) }
        };
        let up_to_t3 = ahead(self.path.link(t3).rank);
        for &Near { node: t5, cost } in &instance.site(t4).near[..THIRD_LEG_CHOICES] {
            let opened = gain - i64::from(cost);
            if opened <= 0 {
                break;
            }
            let rank = self.path.link(t5).rank;
            if rank == 0 || t5 == t3 || t5 == t1 {
                continue;
            }
            let sides: &[usize] = match (side_of_t4 == BACK, ahead(rank) < up_to_t3) {
                (true, true) => &[ON],
                (true, false) => &[BACK],
                (false, true) => &[ON, BACK],
                (false, false) => continue,
            };
            for &side in sides {
                let Some(leg) = self.leg_at(t5, side) else { continue };
                let t6 = leg.far_end;
                let closing =
                    if ON == NEXT { instance.legs.get(t1, t6) } else { instance.legs.get(t6, t1) };
                if opened + leg.cost > closing && self.three_opt([cuts[0], cuts[1], leg.tail]) {
                    return true;
                }
            }
        }
        false
    }

    /// `None` for the leg from the end to the start, which no move may use.
    #[inline(always)]
    fn leg_at(&self, node: Node, side: usize) -> Option<SideLeg> {
        let link = self.path.link(node);
        let tail = if side == NEXT { node } else { link.side[side] };
        (tail != END).then_some(SideLeg {
            far_end: link.side[side],
            tail,
            cost: link.cost[side].into(),
        })
    }

    /// Reverses what lies between two legs, given by their tails, if that is shorter.
    pub fn two_opt(&mut self, mut cuts: [Node; 2]) -> bool {
        cuts.sort_unstable_by_key(|&tail| self.path.link(tail).rank);
        let legs = &self.instance.legs;
        let [a, last] = cuts;
        let [first, b] = cuts.map(|tail| self.path.next(tail));
        let added = legs.get(a, last) + legs.get(first, b) + self.reversal(first, last);
        let change = added - self.path.leg(a) - self.path.leg(last);
        if change >= 0 {
            return false;
        }
        let expected = self.path.totals.length + change;
        self.path.reverse(first, last);
        debug_assert_eq!(self.path.totals.length, expected);
        for node in [a, first, last, b] {
            self.wake(node);
        }
        true
    }

    /// Three legs cut the path into A, B, C and D. Joins them the best other way, if that is
    /// shorter.
    pub fn three_opt(&mut self, mut cuts: [Node; 3]) -> bool {
        cuts.sort_unstable_by_key(|&tail| self.path.link(tail).rank);
        let [a, b2, c2] = cuts;
        if a == b2 || b2 == c2 {
            return false;
        }
        let legs = &self.instance.legs;
        let [b1, c1, d] = cuts.map(|tail| self.path.next(tail));
        let turn_b = self.reversal(b1, b2);
        let turn_c = self.reversal(c1, c2);
        let joinings = [
            (legs.get(a, c1) + legs.get(c2, b1) + legs.get(b2, d), Joining::Swap),
            (legs.get(a, c1) + legs.get(c2, b2) + legs.get(b1, d) + turn_b, Joining::SwapTurningB),
            (legs.get(a, c2) + legs.get(c1, b1) + legs.get(b2, d) + turn_c, Joining::SwapTurningC),
            (
                legs.get(a, b2) + legs.get(b1, c2) + legs.get(c1, d) + turn_b + turn_c,
                Joining::TurnBoth,
            ),
        ];
        let (added, joining) = joinings.into_iter().fold(joinings[0], Ord::min);
        let change = added - cuts.map(|tail| self.path.leg(tail)).iter().sum::<i64>();
        if change >= 0 {
            return false;
        }
        let expected = self.path.totals.length + change;
        match joining {
            Joining::Swap => self.swap_spans(cuts),
            Joining::SwapTurningB => {
                self.path.reverse(b1, b2);
                self.path.shift(b2, b1, c2);
            }
            Joining::SwapTurningC => {
                self.path.reverse(c1, c2);
                self.path.shift(c2, c1, a);
            }
            Joining::TurnBoth => {
                self.path.reverse(b1, b2);
                self.path.reverse(c1, c2);
            }
        }
        debug_assert_eq!(self.path.totals.length, expected);
        for node in [a, b1, b2, c1, c2, d] {
            self.wake(node);
        }
        true
    }

    /// Turns A B C D into A C B D by moving the shorter of B and C. The cuts are in order.
    pub fn swap_spans(&mut self, [a, b2, c2]: [Node; 3]) {
        let (b1, c1) = (self.path.next(a), self.path.next(b2));
        let in_step = self.path.span(b1, b2).zip(self.path.span(c1, c2));
        if in_step.last().is_some_and(|(b, _)| b == b2) {
            self.path.shift(b1, b2, c2);
        } else {
            self.path.shift(c1, c2, a);
        }
    }

    /// How much more a span costs when driven backwards.
    fn reversal(&self, first: Node, last: Node) -> i64 {
        if self.instance.symmetric {
            return 0;
        }
        let mut extra = 0;
        for (count, node) in self.path.span(first, last).enumerate().skip(1) {
            if count > MAX_ONE_WAY_REVERSAL {
                return NEVER;
            }
            let prev = self.path.prev(node);
            extra += self.instance.legs.get(node, prev) - self.path.leg(prev);
        }
        extra
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Joining {
    Swap,
    SwapTurningB,
    SwapTurningC,
    TurnBoth,
}
