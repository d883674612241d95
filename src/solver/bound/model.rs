//! The tour as a ring in an undirected graph, and the linear rows that hold for such rings.
//!
//! Node 0 is the depot. Unless the tour returns to it, node 1 is the end, and a free edge closes
//! the ring. An edge costs its cheaper direction, so along one-way roads the model is a relaxation.

use std::ops::Range;

use rayon::prelude::*;

use super::lp::{Constraint, Term};
use super::variables::Variable;
use crate::routing::{Cost, Problem, Profit, UNREACHABLE};

/// Its ends, the smaller first.
pub type Edge = (usize, usize);

pub fn edge_between(a: usize, b: usize) -> Edge {
    (a.min(b), a.max(b))
}

pub struct Model<'a> {
    pub problem: &'a Problem,
    /// The place of each node.
    pub places: Vec<usize>,
    /// 1 or 2: the nodes that are not stops.
    pub terminals: usize,
    pub budget: Cost,
    pub slack: Cost,
    /// Every tour's profit is the base and a multiple of this.
    step: Profit,
    /// The LP counts in units that keep its numbers near 1.
    profit_unit: f64,
    cost_unit: f64,
    costs: Vec<Vec<Cost>>,
}

/// A row of the LP: the sum of its terms is at most `limit`, or exactly that for a degree.
#[derive(Debug, Default, PartialEq)]
pub struct Row {
    /// Each edge counts once for each of these sets that holds both its ends. Sets are sorted.
    pub inside: Vec<Vec<usize>>,
    /// Each edge with just one end in this set counts −1.
    pub border: Vec<usize>,
    /// Each edge counts its cost.
    pub is_budget: bool,
    pub is_equation: bool,
    /// Nodes, each with the coefficient of its visit.
    pub visits: Vec<Term>,
    pub limit: f64,
}

impl<'a> Model<'a> {
    pub fn new(problem: &'a Problem, stops: &[usize], budget: Cost, slack: Cost) -> Self {
        let mut places = vec![problem.depot];
        if problem.end != Some(problem.depot) {
            places.push(problem.end.unwrap_or(problem.depot));
        }
        let terminals = places.len();
        places.extend(stops);
        let cost = |a: usize, b: usize| match (a, b) {
            (0, 1) if terminals == 2 => 0,
            (0, _) if terminals == 2 => problem.cost(places[0], places[b]),
            (1, _) if terminals == 2 => problem.cost_to_end(places[b]),
            _ if problem.travel().graph().is_some_and(|graph| graph.symmetric) => {
                problem.cost(places[a], places[b])
            }
            _ => problem.cost(places[a], places[b]).min(problem.cost(places[b], places[a])),
        };
        let costs = (0..places.len())
            .into_par_iter()
            .map(|b| (0..b).map(|a| cost(a, b)).collect())
            .collect();
        let profits = stops.iter().map(|&place| problem.profits[place]);
        let step = profits.clone().fold(0, gcd).max(1);
        let profit_unit = profits.max().unwrap_or(0).max(1) as f64;
        let cost_unit = (budget + slack) as f64 / (places.len() as f64 / 2.0);
        Self { problem, places, terminals, budget, slack, step, profit_unit, cost_unit, costs }
    }

    pub fn len(&self) -> usize {
        self.places.len()
    }

    /// The nodes that are not terminals.
    pub fn stops(&self) -> Range<usize> {
        self.terminals..self.len()
    }

    /// The places that a ring stops at.
    pub fn route(&self, ring: &[usize]) -> Vec<usize> {
        ring.iter().filter(|&&node| node >= self.terminals).map(|&node| self.places[node]).collect()
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> + use<> {
        (0..self.len()).flat_map(|b| (0..b).map(move |a| (a, b)))
    }

    /// Its position among `edges`.
    pub fn index((a, b): Edge) -> usize {
        b * (b - 1) / 2 + a
    }

    pub fn cost(&self, (a, b): Edge) -> f64 {
        self.costs[b][a] as f64 / self.cost_unit
    }

    pub fn profit(&self, node: usize) -> f64 {
        if node < self.terminals {
            0.0
        } else {
            self.problem.profits[self.places[node]] as f64 / self.profit_unit
        }
    }

    /// The variable's coefficient in the LP's objective.
    pub fn objective(&self, variable: Variable) -> f64 {
        match variable {
            Variable::Visit(node) => self.profit(node),
            Variable::Edge(_) => 0.0,
        }
    }

    /// The most that a tour can earn if the LP's objective is at most `value`.
    pub fn rounded(&self, value: f64) -> Profit {
        let steps = (value * self.profit_unit / self.step as f64)
            .floor()
            .clamp(-1.0, 1e17 / self.step as f64);
        self.problem.base_profit() + steps as Profit * self.step
    }

    /// Whether some tour within the budget could stop at both ends of the edge, by it or otherwise.
    pub fn is_within_reach(&self, (a, b): Edge) -> bool {
        let problem = self.problem;
        let leg = self.costs[b][a];
        let by_way_of =
            |first: usize, second: usize| problem.from_depot[first] + leg + problem.to_end[second];
        let (first, second) = (self.places[a], self.places[b]);
        let least = by_way_of(first, second).min(by_way_of(second, first))
            + problem.services[first]
            + problem.services[second];
        leg < UNREACHABLE && (a < self.terminals || least <= self.budget + self.slack)
    }

    /// Two edges at each node that is visited, and the budget.
    pub fn first_rows(&self) -> Vec<Row> {
        let degree = |node| Row {
            border: vec![node],
            visits: vec![(node, 2.0)],
            is_equation: true,
            ..Row::default()
        };
        let mut rows: Vec<Row> = (0..self.len()).map(degree).collect();
        let limit = (self.budget + self.slack) as f64 / self.cost_unit;
        let mut budget = Row { is_budget: true, limit, ..Row::default() };
        for node in self.stops() {
            let service = self.problem.services[self.places[node]];
            if service > 0 {
                budget.visits.push((node, service as f64 / self.cost_unit));
            }
        }
        rows.push(budget);
        rows
    }
}

/// Some of the model's edges, with those at each node listed.
pub struct Columns {
    pub edges: Vec<Edge>,
    /// The other end, and the position in `edges`.
    pub at: Vec<Vec<(usize, usize)>>,
}

impl Columns {
    pub fn new(nodes: usize, edges: Vec<Edge>) -> Self {
        let mut at = vec![Vec::new(); nodes];
        for (column, &(a, b)) in edges.iter().enumerate() {
            at[a].push((b, column));
            at[b].push((a, column));
        }
        Self { edges, at }
    }

    /// The variables of an LP over these edges, in its order: each visit, and then each edge.
    pub fn variables(&self) -> impl Iterator<Item = Variable> {
        let visits = (0..self.at.len()).map(Variable::Visit);
        visits.chain(self.edges.iter().copied().map(Variable::Edge))
    }
}

impl Row {
    pub fn constraint(&self, model: &Model, columns: &Columns) -> Constraint {
        let terms = self.terms(model, columns);
        Constraint { terms, is_equation: self.is_equation, limit: self.limit }
    }

    /// Its coefficients, by position among [`Columns::variables`].
    pub fn terms(&self, model: &Model, columns: &Columns) -> Vec<Term> {
        let first_edge = model.len();
        let mut terms = self.visits.clone();
        for set in &self.inside {
            for &a in set {
                for &(b, column) in &columns.at[a] {
                    if a < b && set.binary_search(&b).is_ok() {
                        terms.push((first_edge + column, 1.0));
                    }
                }
            }
        }
        for &a in &self.border {
            for &(b, column) in &columns.at[a] {
                if self.border.binary_search(&b).is_err() {
                    terms.push((first_edge + column, -1.0));
                }
            }
        }
        if self.is_budget {
            terms.extend((first_edge..).zip(columns.edges.iter().map(|&edge| model.cost(edge))));
        }
        merged(terms)
    }
}

/// One term for each variable, and none of 0.
fn merged(mut terms: Vec<Term>) -> Vec<Term> {
    terms.sort_unstable_by_key(|&(variable, _)| variable);
    let mut sums = Vec::new();
    for same in terms.chunk_by(|(a, _), (b, _)| a == b) {
        let (variable, _) = same[0];
        let sum: f64 = same.iter().map(|(_, coefficient)| coefficient).sum();
        if sum != 0.0 {
            sums.push((variable, sum));
        }
    }
    sums
}

fn gcd(a: Profit, b: Profit) -> Profit {
    if b == 0 { a } else { gcd(b, a % b) }
}
