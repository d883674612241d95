//! The first half of a step: takes a part of the plan apart.

use rand::RngExt;

use super::instance::Instance;
use super::walker::Walker;
use super::{Node, below};

/// The shares of the steps that also exchange two tours' tails, and that ruin a second region.
const TAILS_SHARE: f64 = 0.03;
const SECOND_REGION_SHARE: f64 = 0.1;
/// Of the strings, these may be long, and these keep their middle.
const LONG_SHARE: f64 = 0.15;
const SPLIT_SHARE: f64 = 0.3;
const MAX_TOURS: usize = 3;

/// The most that one step takes apart. Hours leave fewer ways to put it together again.
struct Extent {
    tours: usize,
    string: usize,
    long_string: usize,
}

impl Extent {
    fn of(instance: &Instance) -> Self {
        if instance.kinds[0].clock.binds {
            Self { tours: 2, string: 5, long_string: 14 }
        } else {
            Self { tours: MAX_TOURS, string: 8, long_string: 20 }
        }
    }
}

impl Walker<'_> {
    /// Gives the site around which it worked.
    pub fn ruin(&mut self) -> Node {
        let seed = self.seed();
        if self.rng.random_bool(TAILS_SHARE) {
            self.exchange_tails(seed);
        }
        self.remove_strings(seed);
        if self.rng.random_bool(SECOND_REGION_SHARE) {
            let other = self.seed();
            self.remove_strings(other);
        }
        seed
    }

    /// Visited ones are drawn more often.
    fn seed(&mut self) -> Node {
        let count = self.draft.shift_of.len();
        let seed = below(&mut self.rng, count);
        if self.draft.shift_of[seed].is_some() { seed } else { below(&mut self.rng, count) }
    }

    /// A string of visits from each of a few tours that pass near the seed.
    fn remove_strings(&mut self, seed: Node) {
        let instance = self.draft.instance;
        let shifts = self.draft.routes.len();
        let wanted = 1 + below(&mut self.rng, shifts.min(Extent::of(instance).tours));
        let mut ruined = [usize::MAX; MAX_TOURS];
        let mut count = 0;
        for &site in &instance.neighbours[seed] {
            let Some(shift) = self.draft.shift_of[site].map(usize::from) else { continue };
            if !ruined.contains(&shift) {
                self.remove_string(shift, self.draft.index_of(shift, site));
                ruined[count] = shift;
                count += 1;
                if count == wanted {
                    return;
                }
            }
        }
        // A tour that goes elsewhere, or nowhere, gets its chance to come here.
        let shift = below(&mut self.rng, shifts);
        self.draft.touch(shift);
        let visits = self.draft.routes[shift].visits().len();
        if visits > 0 && !ruined.contains(&shift) {
            let index = 1 + below(&mut self.rng, visits);
            self.remove_string(shift, index);
        }
    }

    /// One that holds the node at `index`. Sometimes its middle stays.
    fn remove_string(&mut self, shift: usize, index: usize) {
        let visits = self.draft.routes[shift].visits().len();
        let extent = Extent::of(self.draft.instance);
        let longest =
            if self.rng.random_bool(LONG_SHARE) { extent.long_string } else { extent.string };
        let taken = 1 + below(&mut self.rng, visits.min(longest));
        let mut spared = 0;
        if taken > 1 && taken < visits && self.rng.random_bool(SPLIT_SHARE) {
            spared = 1 + below(&mut self.rng, visits - taken);
        }
        let span = taken + spared;
        let lowest = (index + 1).saturating_sub(span).max(1);
        let first = lowest + below(&mut self.rng, index.min(visits + 1 - span) + 1 - lowest);
        let first_spared = first + 1 + below(&mut self.rng, taken.max(2) - 1);
        self.draft.remove(shift, |index, site| {
            let goes = (first..first + span).contains(&index)
                && !(first_spared..first_spared + spared).contains(&index);
            if goes {
                self.loose.push(site);
            }
            goes
        });
    }

    /// Two tours that pass near the seed each go on as the other did.
    fn exchange_tails(&mut self, seed: Node) {
        let draft = &self.draft;
        let mut near = draft.instance.neighbours[seed]
            .iter()
            .filter_map(|&site| Some((site, usize::from(draft.shift_of[site]?))));
        let Some((site, shift)) = near.next() else { return };
        let Some((other_site, other)) = near.find(|&(_, other)| other != shift) else { return };
        let mut ours = draft.routes[shift].visits().to_vec();
        let mut theirs = draft.routes[other].visits().to_vec();
        let mut their_cut = draft.index_of(other, other_site) - 1;
        let kind = draft.instance.kind(other);
        if !kind.clock.binds && kind.start == kind.end && self.rng.random() {
            theirs.reverse();
            their_cut = theirs.len() - 1 - their_cut;
        }
        let our_tail = ours.split_off(draft.index_of(shift, site));
        ours.extend(theirs.drain(their_cut..));
        theirs.extend(our_tail);
        self.draft.remove(other, |_, _| true);
        self.draft.assign(shift, &ours);
        self.draft.assign(other, &theirs);
        for &site in ours.iter().chain(&theirs) {
            if self.draft.shift_of[site].is_none() {
                self.loose.push(site);
            }
        }
    }
}
