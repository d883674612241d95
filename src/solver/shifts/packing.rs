//! Chooses a tour for each shift so that no two share a site, by a depth-first search.

/// It gives up after comparing so many pairs of tours.
const MAX_WORK: isize = 700_000;

#[derive(Clone, Copy)]
pub struct Ranked {
    pub tour: usize,
    /// Its worth, less the tolls of its sites.
    pub net: f64,
}

pub struct Packing<'a> {
    /// The kind of each shift.
    shifts: &'a [usize],
    /// For each kind, whether it has no tour with visits, as a day that is done has none.
    is_idle: Vec<bool>,
    tolls: f64,
    /// For each kind, by falling net worth.
    options: Vec<Vec<Choice>>,
    /// How many of `sets` belong to one option.
    words: usize,
    /// The sites of each option, a bit for each.
    sets: Vec<u64>,
    chosen: Vec<Option<usize>>,
    best: Option<Vec<Option<usize>>>,
    to_beat: f64,
    work_left: isize,
}

#[derive(Clone, Copy)]
struct Choice {
    tour: usize,
    net: f64,
    worth: f64,
    /// Where its sites begin in `sets`.
    set: usize,
}

impl<'a> Packing<'a> {
    pub fn new(
        shifts: &'a [usize],
        tours: &[&[u16]],
        worths: &[f64],
        tolls: f64,
        ranked: &[Vec<Ranked>],
        to_beat: f64,
    ) -> Self {
        let words = worths.len().div_ceil(64);
        let mut sets = Vec::new();
        let mut choice = |&Ranked { tour, net }: &Ranked| {
            let set = sets.len();
            sets.resize(set + words, 0);
            let mut worth = 0.0;
            for site in tours[tour].iter().map(|&site| usize::from(site)) {
                sets[set + site / 64] |= 1 << (site % 64);
                worth += worths[site];
            }
            Choice { tour, net, worth, set }
        };
        let options = ranked.iter().map(|tours| tours.iter().map(&mut choice).collect()).collect();

        Self {
            shifts,
            is_idle: ranked.iter().map(Vec::is_empty).collect(),
            tolls,
            options,
            words,
            sets,
            chosen: Vec::new(),
            best: None,
            to_beat,
            work_left: MAX_WORK,
        }
    }

    pub fn solve(mut self) -> Option<Vec<Option<usize>>> {
        let options = std::mem::take(&mut self.options);
        self.extend(&options, self.tolls, 0.0);
        self.best
    }

    /// `options` share no site with what is chosen. `bound` counts all tolls and the chosen net
    /// worths.
    fn extend(&mut self, options: &[Vec<Choice>], bound: f64, worth: f64) {
        let shifts = self.shifts;
        let Some(&kind) = shifts.get(self.chosen.len()) else {
            if worth > self.to_beat {
                self.to_beat = worth;
                self.best = Some(self.chosen.clone());
            }
            return;
        };
        if self.is_idle[kind] {
            self.chosen.push(None);
            self.extend(options, bound, worth);
            self.chosen.pop();
            return;
        }
        let later = &shifts[self.chosen.len() + 1..];
        let alike = later.iter().filter(|&&other| other == kind).count() as f64;
        let best_net = |kind: usize| options[kind].first().map_or(0.0, |top| top.net.max(0.0));
        let others: f64 =
            later.iter().filter(|&&other| other != kind).map(|&other| best_net(other)).sum();
        for (index, choice) in options[kind].iter().enumerate() {
            // Shifts of one kind take their tours in the order of the list.
            let slack =
                bound + choice.net + alike * choice.net.max(0.0) + others - self.to_beat - 0.99;
            if slack < 0.0 || self.work_left < 0 {
                break;
            }
            let mut left = vec![Vec::new(); options.len()];
            for (other, tours) in options.iter().enumerate() {
                if !later.contains(&other) {
                    continue;
                }
                let is_alike = other == kind;
                let tours = if is_alike { &tours[index + 1..] } else { &tours[..] };
                let top = if is_alike { choice.net.max(0.0) } else { best_net(other) };
                for tour in tours.iter().take_while(|tour| tour.net >= top - slack) {
                    self.work_left -= 1;
                    if self.are_apart(choice, tour) {
                        left[other].push(*tour);
                    }
                }
            }
            self.work_left -= 10;
            self.chosen.push(Some(choice.tour));
            self.extend(&left, bound + choice.net, worth + choice.worth);
            self.chosen.pop();
        }
    }

    fn are_apart(&self, one: &Choice, other: &Choice) -> bool {
        let set = |choice: &Choice| &self.sets[choice.set..][..self.words];
        set(one).iter().zip(set(other)).all(|(one, other)| one & other == 0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_shift_without_tours_stays_empty_and_the_others_are_packed() {
        let tours: [&[u16]; 3] = [&[0, 1], &[1, 2], &[2]];
        let ranked = [(0, 7.0), (1, 6.0), (2, 3.0)].map(|(tour, net)| Ranked { tour, net });
        let ranked = [Vec::new(), ranked.into()];
        let packing = Packing::new(&[0, 1, 1], &tours, &[4.0, 3.0, 3.0], 0.0, &ranked, 8.0);
        assert_eq!(packing.solve(), Some(vec![None, Some(0), Some(2)]));
    }
}
