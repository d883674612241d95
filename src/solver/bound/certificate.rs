//! A bound that holds whatever the LP solver did.
//!
//! For any multipliers of the right signs, no tour earns more than the rows' limits times their
//! multipliers, plus what each variable can add at its reduced profit. microlp does not give its
//! multipliers, so the dual LP is solved for them.

use super::branch::{Domain, Domains};
use super::lp::{Constraint, Lp};
use super::model::{Columns, Edge, Model, Row};
use crate::signal::Signal;

/// Keeps the dual bounded where a branch is infeasible. The bound is then far below any tour.
const MAX_MULTIPLIER: f64 = 1e3;
/// Far above what rounding can add up to, as a share of the sizes of all that is summed.
const ROUNDING: f64 = 1e-11;
const PRICING_ROUNDS: usize = 6;

pub struct Certificate {
    /// In the LP's units.
    pub value: f64,
    /// Of each visit, and then of each of the model's edges.
    pub reduced: Vec<f64>,
    /// The most that rounding can have changed one of those by.
    pub error: f64,
}

/// Also gives the edges outside `columns` that it had to take into account, and the effort.
pub fn certify(
    model: &Model,
    rows: &[&Row],
    columns: &Columns,
    domains: &Domains,
    signal: &Signal,
) -> (Option<Certificate>, Vec<Edge>, usize) {
    let variables =
        (0..model.len()).chain(columns.edges.iter().map(|&edge| model.len() + Model::index(edge)));
    let profit =
        |variable: usize| if variable < model.len() { model.profit(variable) } else { 0.0 };
    let mut costs: Vec<f64> = rows.iter().map(|row| -row.limit).collect();
    let mut constraints = Vec::<Constraint>::new();
    for (variable, mut terms) in variables.zip(transposed(model, rows, columns)) {
        match domains[variable] {
            Domain::Zero => (),
            Domain::One => terms.iter().for_each(|&(row, coefficient)| costs[row] -= coefficient),
            Domain::Free => {
                terms.push((rows.len() + constraints.len(), -1.0));
                constraints.push((terms, false, -profit(variable)));
            }
        }
    }
    let range = |row: &&Row| (if row.is_equation { -MAX_MULTIPLIER } else { 0.0 }, MAX_MULTIPLIER);
    let surpluses = std::iter::repeat_n((-1.0, (0.0, f64::INFINITY)), constraints.len());
    let mut dual = Lp::new(costs.into_iter().zip(rows.iter().map(range)).chain(surpluses));
    let (mut best, mut priced) = (None::<Certificate>, Vec::new());
    let mut is_known = vec![false; domains.len()];
    columns.edges.iter().for_each(|&edge| is_known[Model::index(edge)] = true);
    for _ in 0..PRICING_ROUNDS {
        let Some(multipliers) = dual.solve_with(constraints, signal) else { break };
        let certificate = evaluate(model, rows, &multipliers, domains);
        let reduced = |edge: Edge| certificate.reduced[model.len() + Model::index(edge)];
        let is_missing = |&edge: &Edge| {
            reduced(edge) > 1e-7
                && !is_known[Model::index(edge)]
                && domains[model.len() + Model::index(edge)] == Domain::Free
        };
        let mut missing: Vec<Edge> = model.edges().filter(is_missing).collect();
        missing.sort_by(|&a, &b| reduced(b).total_cmp(&reduced(a)));
        // The best few at each node say as much as all of them.
        let mut taken = vec![0; model.len()];
        missing.retain(|&(a, b)| {
            (taken[a], taken[b]) = (taken[a] + 1, taken[b] + 1);
            taken[a].min(taken[b]) <= 3
        });
        best = Some(certificate).into_iter().chain(best).min_by(|a, b| a.value.total_cmp(&b.value));
        if missing.is_empty() {
            break;
        }
        missing.iter().for_each(|&edge| is_known[Model::index(edge)] = true);
        priced.extend(&missing);
        constraints = transposed(model, rows, &Columns::new(model.len(), missing))
            .into_iter()
            .skip(model.len())
            .map(|terms| (terms, false, 0.0))
            .collect();
    }
    (best, priced, dual.effort)
}

/// For each variable, its negated coefficients by row.
fn transposed(model: &Model, rows: &[&Row], columns: &Columns) -> Vec<Vec<(usize, f64)>> {
    let mut by_variable = vec![Vec::new(); model.len() + columns.edges.len()];
    for (index, row) in rows.iter().enumerate() {
        row.terms(model, columns)
            .into_iter()
            .for_each(|(variable, coefficient)| by_variable[variable].push((index, -coefficient)));
    }
    by_variable
}

/// Over all of the model's edges, whether or not any LP has seen them.
fn evaluate(model: &Model, rows: &[&Row], multipliers: &[f64], domains: &Domains) -> Certificate {
    let nodes = model.len();
    let mut reduced: Vec<f64> =
        (0..nodes).map(|node| model.profit(node)).chain(model.edges().map(|_| 0.0)).collect();
    let (mut value, mut size, mut per_end, mut per_cost) = (0.0, 1.0, vec![0.0; nodes], 0.0);
    for (row, &multiplier) in rows.iter().zip(multipliers).filter(|(row, multiplier)| {
        multiplier.is_finite() && (**multiplier > 0.0 || row.is_equation)
    }) {
        value += multiplier * row.limit;
        size += multiplier.abs() * (4.0 + row.limit.abs() + row.inside.len() as f64);
        row.visits
            .iter()
            .for_each(|&(node, coefficient)| reduced[node] -= multiplier * coefficient);
        // The edges that leave a set are all those at its nodes, less twice those inside it.
        row.border.iter().for_each(|&node| per_end[node] += multiplier);
        for (set, weight) in
            row.inside.iter().map(|set| (set, multiplier)).chain([(&row.border, 2.0 * multiplier)])
        {
            for (position, &b) in set.iter().enumerate() {
                set[..position]
                    .iter()
                    .for_each(|&a| reduced[nodes + Model::index((a, b))] -= weight);
            }
        }
        per_cost += if row.is_budget { multiplier } else { 0.0 };
    }
    for (reduced, (a, b)) in reduced[nodes..].iter_mut().zip(model.edges()) {
        *reduced += per_end[a] + per_end[b] - per_cost * model.cost((a, b));
    }
    for (&reduced, domain) in reduced.iter().zip(domains) {
        value += match domain {
            Domain::Zero => 0.0,
            Domain::One => reduced,
            Domain::Free => reduced.max(0.0),
        };
    }
    // A tour sets at most two variables for each node, so only that many errors can add up.
    let error = ROUNDING * size;
    Certificate {
        value: value + ROUNDING * value.abs() + 2.0 * nodes as f64 * error,
        reduced,
        error,
    }
}
