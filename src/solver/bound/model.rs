//! The tour as a ring in an undirected graph, and the linear rows that hold for such rings.
//!
//! Node 0 is the depot. Unless the tour returns to it, node 1 is the end, and a free edge closes the
//! ring. An edge costs its cheaper direction, so along one-way roads the model is a relaxation.

use rayon::prelude::*;

use crate::routing::{Cost, Problem, Profit, UNREACHABLE};

/// Its ends, the smaller first.
pub type Edge = (usize, usize);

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
    pub visits: Vec<(usize, f64)>,
    pub limit: f64,
}

impl<'a> Model<'a> {
    pub fn new(problem: &'a Problem, stops: &[usize], budget: Cost, slack: Cost) -> Self {
        let terminals = if problem.end == Some(problem.depot) { 1 } else { 2 };
        let places =
            [&[problem.depot, problem.end.unwrap_or(problem.depot)][..terminals], stops].concat();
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
        let (step, profit_unit) =
            (profits.clone().fold(0, gcd).max(1), profits.max().unwrap_or(0).max(1) as f64);
        let cost_unit = (budget + slack) as f64 / (places.len() as f64 / 2.0);
        Self { problem, places, terminals, budget, slack, step, profit_unit, cost_unit, costs }
    }

    pub fn len(&self) -> usize {
        self.places.len()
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

    /// The most that a tour can earn if the LP's objective is at most `value`.
    pub fn rounded(&self, value: f64) -> Profit {
        let steps = (value * self.profit_unit / self.step as f64)
            .floor()
            .clamp(-1.0, 1e17 / self.step as f64);
        self.problem.base_profit() + steps as Profit * self.step
    }

    /// Whether some tour within the budget could stop at both ends of the edge, by it or otherwise.
    pub fn is_within_reach(&self, (a, b): Edge) -> bool {
        let (problem, leg) = (self.problem, self.costs[b][a]);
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
        let services = (self.terminals..self.len())
            .map(|node| (node, self.problem.services[self.places[node]] as f64 / self.cost_unit));
        let (visits, limit) = (
            services.filter(|&(_, cost)| cost > 0.0).collect(),
            (self.budget + self.slack) as f64 / self.cost_unit,
        );
        (0..self.len())
            .map(degree)
            .chain([Row { is_budget: true, visits, limit, ..Row::default() }])
            .collect()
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
}

impl Row {
    /// Its coefficients: visits by their node, and then edges by their position plus the number of nodes.
    pub fn terms(&self, model: &Model, columns: &Columns) -> Vec<(usize, f64)> {
        let (mut terms, first) = (self.visits.clone(), model.len());
        for set in &self.inside {
            let within = set.iter().flat_map(|&a| {
                columns.at[a].iter().filter(move |(b, _)| a < *b && set.binary_search(b).is_ok())
            });
            terms.extend(within.map(|&(_, column)| (first + column, 1.0)));
        }
        let leaving = self
            .border
            .iter()
            .flat_map(|&a| &columns.at[a])
            .filter(|(b, _)| self.border.binary_search(b).is_err());
        terms.extend(leaving.map(|&(_, column)| (first + column, -1.0)));
        if self.is_budget {
            terms.extend((first..).zip(columns.edges.iter().map(|&edge| model.cost(edge))));
        }
        terms.sort_unstable_by_key(|term| term.0);
        terms
            .chunk_by(|a, b| a.0 == b.0)
            .map(|same| (same[0].0, same.iter().map(|term| term.1).sum()))
            .filter(|term| term.1 != 0.0)
            .collect()
    }
}

fn gcd(a: Profit, b: Profit) -> Profit {
    if b == 0 { a } else { gcd(b, a % b) }
}
