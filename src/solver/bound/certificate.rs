//! A bound that holds whatever the LP solver did.
//!
//! For any multipliers of the right signs, no tour earns more than the rows' limits times their
//! multipliers, plus what each variable can add at its reduced profit. microlp does not give its
//! multipliers, so the dual LP is solved for them.

use std::sync::Arc;

use super::lp::{Column, Constraint, Lp, Term};
use super::model::{Columns, Edge, Model, Row};
use super::variables::{Domain, Domains, PerVariable, Variable};
use crate::signal::Signal;

/// Keeps the dual bounded where a branch is infeasible. The bound is then far below any tour.
const MAX_MULTIPLIER: f64 = 1e3;
/// Far above what rounding can add up to, as a share of the sizes of all that is summed.
const ROUNDING: f64 = 1e-11;
const PRICING_ROUNDS: usize = 6;
/// The best few missing edges at each node say as much as all of them.
const PRICED_AT_A_NODE: usize = 3;

pub struct Certificate {
    /// In the LP's units.
    pub value: f64,
    /// What each variable earns, less what it uses of the rows at their multipliers.
    pub reduced: PerVariable<f64>,
    /// The most that rounding can have changed one of those by.
    pub error: f64,
}

pub struct Pricing {
    /// `None` where the LP solver gave no multipliers.
    pub certificate: Option<Certificate>,
    /// Those outside the LP that had to be taken into account.
    pub edges: Vec<Edge>,
    pub effort: usize,
}

impl Pricing {
    /// Whether the new edges could raise an LP's objective, or give it a solution at all.
    pub fn could_raise(&self, objective: Option<f64>) -> bool {
        let Some(certificate) = &self.certificate else { return false };
        !self.edges.is_empty() && certificate.value > objective.unwrap_or(f64::MIN) + 1e-3
    }
}

/// Solves the dual over `columns`, and again with each few other edges that would pay.
pub fn certify(
    model: &Model,
    rows: &[Arc<Row>],
    columns: &Columns,
    domains: &Domains,
    signal: &Signal,
) -> Pricing {
    let (mut dual, mut constraints) = dual(model, rows, columns, domains);
    let mut best: Option<Certificate> = None;
    let mut priced = Vec::new();
    let mut is_known = vec![false; domains.edges.len()];
    for &edge in &columns.edges {
        is_known[Model::index(edge)] = true;
    }
    for _ in 0..PRICING_ROUNDS {
        let Some(multipliers) = dual.solve_with(constraints, signal) else { break };
        let certificate = evaluate(model, rows, &multipliers, domains);
        let missing = missing_edges(model, &certificate, domains, &is_known);
        if best.as_ref().is_none_or(|best| certificate.value.total_cmp(&best.value).is_le()) {
            best = Some(certificate);
        }
        if missing.is_empty() {
            break;
        }
        for &edge in &missing {
            is_known[Model::index(edge)] = true;
            priced.push(edge);
        }
        let by_variable = transposed(model, rows, &Columns::new(model.len(), missing));
        let by_edge = by_variable.into_iter().skip(model.len());
        constraints = by_edge.map(|terms| at_most(terms, 0.0)).collect();
    }
    Pricing { certificate: best, edges: priced, effort: dual.effort }
}

/// The dual LP, and the constraints that it is yet to be given. Its columns are a multiplier for
/// each row, and then a surplus for each free variable.
fn dual(
    model: &Model,
    rows: &[Arc<Row>],
    columns: &Columns,
    domains: &Domains,
) -> (Lp, Vec<Constraint>) {
    let multiplier = |row: &Arc<Row>| {
        let least = if row.is_equation { -MAX_MULTIPLIER } else { 0.0 };
        Column { objective: -row.limit, range: least..=MAX_MULTIPLIER }
    };
    let mut dual_columns: Vec<Column> = rows.iter().map(multiplier).collect();
    let mut constraints = Vec::new();
    for (variable, mut terms) in columns.variables().zip(transposed(model, rows, columns)) {
        match domains[variable] {
            Domain::Zero => (),
            Domain::One => {
                for (row, coefficient) in terms {
                    dual_columns[row].objective -= coefficient;
                }
            }
            Domain::Free => {
                terms.push((dual_columns.len(), -1.0));
                dual_columns.push(Column { objective: -1.0, range: 0.0..=f64::INFINITY });
                constraints.push(at_most(terms, -model.objective(variable)));
            }
        }
    }
    (Lp::new(dual_columns), constraints)
}

fn at_most(terms: Vec<Term>, limit: f64) -> Constraint {
    Constraint { terms, is_equation: false, limit }
}

/// The most profitable of the free edges that the dual does not know.
fn missing_edges(
    model: &Model,
    certificate: &Certificate,
    domains: &Domains,
    is_known: &[bool],
) -> Vec<Edge> {
    let reduced = |edge: Edge| certificate.reduced[Variable::Edge(edge)];
    let is_missing = |&edge: &Edge| {
        reduced(edge) > 1e-7
            && !is_known[Model::index(edge)]
            && domains[Variable::Edge(edge)] == Domain::Free
    };
    let mut missing: Vec<Edge> = model.edges().filter(is_missing).collect();
    missing.sort_by(|&a, &b| reduced(b).total_cmp(&reduced(a)));
    let mut seen_at = vec![0; model.len()];
    missing.retain(|&(a, b)| {
        seen_at[a] += 1;
        seen_at[b] += 1;
        seen_at[a].min(seen_at[b]) <= PRICED_AT_A_NODE
    });
    missing
}

/// For each variable, its negated coefficients by row.
fn transposed(model: &Model, rows: &[Arc<Row>], columns: &Columns) -> Vec<Vec<Term>> {
    let mut by_variable = vec![Vec::new(); model.len() + columns.edges.len()];
    for (index, row) in rows.iter().enumerate() {
        for (variable, coefficient) in row.terms(model, columns) {
            by_variable[variable].push((index, -coefficient));
        }
    }
    by_variable
}

/// Over all of the model's edges, whether or not any LP has seen them.
fn evaluate(
    model: &Model,
    rows: &[Arc<Row>],
    multipliers: &[f64],
    domains: &Domains,
) -> Certificate {
    let nodes = model.len();
    let mut reduced = PerVariable {
        visits: (0..nodes).map(|node| model.profit(node)).collect(),
        edges: vec![0.0; domains.edges.len()],
    };
    let mut value = 0.0;
    // Of all that is summed, for the margin of rounding.
    let mut size = 1.0;
    // What an edge gains for each of its ends, and loses for each unit of its cost.
    let mut per_end = vec![0.0; nodes];
    let mut per_cost = 0.0;
    for (row, &multiplier) in rows.iter().zip(multipliers) {
        let is_usable = multiplier.is_finite() && (multiplier > 0.0 || row.is_equation);
        if !is_usable {
            continue;
        }
        value += multiplier * row.limit;
        size += multiplier.abs() * (4.0 + row.limit.abs() + row.inside.len() as f64);
        for &(node, coefficient) in &row.visits {
            reduced.visits[node] -= multiplier * coefficient;
        }
        for set in &row.inside {
            charge_edges_inside(set, multiplier, &mut reduced);
        }
        // The edges that leave a set are all those at its nodes, less twice those inside it.
        for &node in &row.border {
            per_end[node] += multiplier;
        }
        charge_edges_inside(&row.border, 2.0 * multiplier, &mut reduced);
        if row.is_budget {
            per_cost += multiplier;
        }
    }
    for (reduced, (a, b)) in reduced.edges.iter_mut().zip(model.edges()) {
        *reduced += per_end[a] + per_end[b] - per_cost * model.cost((a, b));
    }
    for (&reduced, domain) in reduced.iter().zip(domains.iter()) {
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

fn charge_edges_inside(set: &[usize], charge: f64, reduced: &mut PerVariable<f64>) {
    for (position, &b) in set.iter().enumerate() {
        for &a in &set[..position] {
            reduced[Variable::Edge((a, b))] -= charge;
        }
    }
}
