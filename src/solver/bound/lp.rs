//! Calls to microlp, each of which may fail or run out of time without harm.

use std::ops::RangeInclusive;
use std::panic::{AssertUnwindSafe, catch_unwind};

use microlp::{ComparisonOp, OptimizationDirection, SolveOutcome};

use crate::signal::Signal;

pub struct Lp {
    problem: microlp::Problem,
    variables: Vec<microlp::Variable>,
    solution: Option<microlp::Solution>,
    entries: usize,
    /// The entries of all that was solved.
    pub effort: usize,
}

/// Solving from scratch costs about as much as adding this many rows one by one.
const ROWS_IN_A_FRESH_START: usize = 40;

/// A column's number, and its coefficient.
pub type Term = (usize, f64);

pub struct Column {
    pub objective: f64,
    pub range: RangeInclusive<f64>,
}

/// The sum of the terms is at most `limit`, or exactly that.
pub struct Constraint {
    pub terms: Vec<Term>,
    pub is_equation: bool,
    pub limit: f64,
}

impl Lp {
    /// Maximises.
    pub fn new(columns: impl IntoIterator<Item = Column>) -> Self {
        let mut problem = microlp::Problem::new(OptimizationDirection::Maximize);
        let mut variables = Vec::new();
        for Column { objective, range } in columns {
            variables.push(problem.add_var(objective, range.into_inner()));
        }
        Self { problem, variables, solution: None, entries: 0, effort: 0 }
    }

    /// Adds the constraints, and gives the optimal values.
    pub fn solve_with(
        &mut self,
        constraints: Vec<Constraint>,
        signal: &Signal,
    ) -> Option<Vec<f64>> {
        for constraint in constraints {
            self.add(constraint, signal);
        }
        if self.solution.is_none() {
            self.effort += ROWS_IN_A_FRESH_START * self.entries;
            if let Some(left) = signal.time_left() {
                self.problem.set_time_limit(left);
            }
            self.solution = optimum(signal, || self.problem.solve());
        }
        let solution = self.solution.as_ref()?;
        Some(self.variables.iter().map(|&variable| solution.var_value(variable)).collect())
    }

    /// Brings the solution up to date, if there is one.
    fn add(&mut self, Constraint { terms, is_equation, limit }: Constraint, signal: &Signal) {
        let named = |(column, coefficient): Term| (self.variables[column], coefficient);
        let terms: Vec<_> = terms.into_iter().map(named).collect();
        let relation = if is_equation { ComparisonOp::Eq } else { ComparisonOp::Le };
        self.entries += terms.len() + 1;
        self.problem.add_constraint(&terms[..], relation, limit);
        if let Some(solution) = self.solution.take() {
            self.effort += self.entries;
            self.solution =
                optimum(signal, || solution.add_constraint(&terms[..], relation, limit));
        }
    }
}

fn optimum(
    signal: &Signal,
    solve: impl FnOnce() -> Result<SolveOutcome, microlp::Error>,
) -> Option<microlp::Solution> {
    if signal.is_raised() {
        return None;
    }
    match catch_unwind(AssertUnwindSafe(solve)) {
        Ok(Ok(outcome)) if outcome.is_optimal() => outcome.into_solution().ok(),
        _ => None,
    }
}
