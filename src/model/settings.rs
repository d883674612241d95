//! What to solve for, and how.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::{BudgetRange, Measure, is_default};

#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub measure: Measure,
    #[serde(skip_serializing_if = "is_default")]
    pub budget: Option<f64>,
    #[serde(skip_serializing_if = "is_default")]
    pub sweep: Option<BudgetRange>,
    pub search: Search,
}

/// Everything that decides which tours a sweep finds, given a network and budgets.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Search {
    pub solver: Solver,
    /// `None` takes the solver's usual number.
    #[serde(skip_serializing_if = "is_default")]
    pub runs: Option<u32>,
    pub seed: u64,
    /// Seed each budget with the best tours of the smaller ones.
    pub reuse: bool,
    pub effort: Effort,
    pub iga: IgaSettings,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub enum Solver {
    #[default]
    Anneal,
    Iga,
}

/// How long `anneal` searches.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, Serialize, Deserialize)]
pub enum Effort {
    Quick,
    #[default]
    Normal,
    Thorough,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct IgaSettings {
    pub population: u32,
    pub generations: u32,
    pub tournament: u32,
    pub deletion: Deletion,
    pub elitism: u32,
    pub niching: bool,
    pub penalty: bool,
}

/// Which of the IGA's deletion mutations run.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Deletion {
    None,
    /// Mutation I.
    Repeats,
    /// Mutations I and II.
    Both,
}

impl Default for Search {
    fn default() -> Self {
        Self {
            solver: Solver::default(),
            runs: None,
            seed: 1,
            reuse: true,
            effort: Effort::default(),
            iga: IgaSettings::default(),
        }
    }
}

impl Default for IgaSettings {
    /// The paper's values.
    fn default() -> Self {
        Self {
            population: 300,
            generations: 100,
            tournament: 3,
            deletion: Deletion::Both,
            elitism: 0,
            niching: false,
            penalty: false,
        }
    }
}

impl Search {
    pub const RUNS: RangeInclusive<u32> = 1..=10_000;
    pub const POPULATION: RangeInclusive<u32> = 1..=100_000;
    pub const GENERATIONS: RangeInclusive<u32> = 0..=10_000_000;
    pub const TOURNAMENT: RangeInclusive<u32> = 1..=1000;

    pub fn run_count(&self) -> usize {
        let usual = match self.solver {
            // One run of `anneal` is a whole population, spread over all cores.
            Solver::Anneal => 1,
            Solver::Iga => 10,
        };
        self.runs.unwrap_or(usual) as usize
    }

    /// Names the first setting that is out of range.
    pub fn validate(&self) -> Result<(), String> {
        let limits = [
            ("runs", self.runs.unwrap_or(1), Self::RUNS),
            ("population", self.iga.population, Self::POPULATION),
            ("generations", self.iga.generations, Self::GENERATIONS),
            ("tournament", self.iga.tournament, Self::TOURNAMENT),
            ("elitism", self.iga.elitism, 0..=self.iga.population),
        ];
        match limits.into_iter().find(|(_, value, range)| !range.contains(value)) {
            Some((name, value, range)) => {
                Err(format!("{name} is {value}; give {} to {}", range.start(), range.end()))
            }
            None => Ok(()),
        }
    }

    /// The solver and what differs from its defaults: a first name for a series.
    pub fn describe(&self) -> String {
        let iga = self.iga;
        let usual = IgaSettings::default();
        let mut parts = vec![self.solver.name().to_owned()];
        let mut note = |differs: bool, text: String| {
            if differs {
                parts.push(text);
            }
        };
        // First, as a long name is cut at its end.
        note(!self.reuse, "no reuse".into());
        if self.solver == Solver::Anneal {
            note(self.effort != Effort::Normal, format!("{:?}", self.effort).to_lowercase());
        } else {
            note(iga.deletion != usual.deletion, iga.deletion.name().to_owned());
            note(iga.population != usual.population, format!("population {}", iga.population));
            note(iga.generations != usual.generations, format!("{} generations", iga.generations));
            note(iga.tournament != usual.tournament, format!("tournament {}", iga.tournament));
            note(iga.elitism > 0, format!("elitism {}", iga.elitism));
            note(iga.niching, "niching".into());
            note(iga.penalty, "penalty".into());
        }
        note(self.seed != 1, format!("seed {}", self.seed));
        parts.join(", ")
    }
}

impl Solver {
    pub fn name(self) -> &'static str {
        match self {
            Self::Anneal => "Anneal",
            Self::Iga => "IGA",
        }
    }
}

impl Deletion {
    pub const ALL: [Self; 3] = [Self::None, Self::Repeats, Self::Both];

    pub fn name(self) -> &'static str {
        match self {
            Self::None => "no deletion",
            Self::Repeats => "deletion I",
            Self::Both => "deletion I and II",
        }
    }
}
