//! Calls to microlp, each of which may fail or run out of time without harm.

use std::panic::{AssertUnwindSafe, catch_unwind};

use microlp::{ComparisonOp, OptimizationDirection, Solution, SolveOutcome, Variable};

use crate::signal::Signal;

pub struct Lp {
    problem: microlp::Problem,
    variables: Vec<Variable>,
    solution: Option<Solution>,
    entries: usize,
    /// The entries of all that was solved.
    pub effort: usize,
}

/// Solving from scratch costs about as much as adding this many rows one by one.
const ROWS_IN_A_FRESH_START: usize = 40;

/// Terms by variable, whether it is an equation, and the limit.
pub type Constraint = (Vec<(usize, f64)>, bool, f64);

impl Lp {
    /// Maximises. Each variable is its coefficient and its bounds.
    pub fn new(variables: impl Iterator<Item = (f64, (f64, f64))>) -> Self {
        let mut problem = microlp::Problem::new(OptimizationDirection::Maximize);
        let variables =
            variables.map(|(coefficient, bounds)| problem.add_var(coefficient, bounds)).collect();
        Self { problem, variables, solution: None, entries: 0, effort: 0 }
    }

    /// Adds the rows, and gives the optimal values.
    pub fn solve_with(&mut self, rows: Vec<Constraint>, signal: &Signal) -> Option<Vec<f64>> {
        let mut solution = self.solution.take();
        for (terms, is_equation, limit) in rows {
            let terms: Vec<_> = terms
                .into_iter()
                .map(|(variable, coefficient)| (self.variables[variable], coefficient))
                .collect();
            let relation = if is_equation { ComparisonOp::Eq } else { ComparisonOp::Le };
            self.entries += terms.len() + 1;
            self.problem.add_constraint(&terms[..], relation, limit);
            self.effort += if solution.is_some() { self.entries } else { 0 };
            solution = solution.and_then(|solution| {
                optimum(signal, || solution.add_constraint(&terms[..], relation, limit))
            });
        }
        self.solution = solution.or_else(|| {
            self.effort += ROWS_IN_A_FRESH_START * self.entries;
            signal.time_left().into_iter().for_each(|left| self.problem.set_time_limit(left));
            optimum(signal, || self.problem.solve())
        });
        self.solution.as_ref().map(|solution| {
            self.variables.iter().map(|&variable| solution.var_value(variable)).collect()
        })
    }
}

fn optimum(
    signal: &Signal,
    solve: impl FnOnce() -> Result<SolveOutcome, microlp::Error>,
) -> Option<Solution> {
    let outcome =
        (!signal.is_raised()).then(|| catch_unwind(AssertUnwindSafe(solve)))?.ok()?.ok()?;
    outcome.is_optimal().then(|| outcome.into_solution().ok())?
}
