//! One part of the search for a better tour: some variables fixed, and a bound on the rest.

use std::sync::Arc;

use super::certificate::{Certificate, certify};
use super::cuts::{Point, TOLERANCE, not_again};
use super::lp::Lp;
use super::model::{Columns, Edge, Model, Row};
use crate::routing::Profit;
use crate::signal::Signal;

/// The first LP has this many of the cheapest edges at each node. Others join as they prove useful.
const FIRST_EDGES: usize = 5;
const ROUNDS_A_STEP: usize = 8;
/// A cut with more room than this is dropped after a step. It is found again if it is needed.
const MAX_ROOM: f64 = 0.05;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Domain {
    Free,
    Zero,
    One,
}

/// Of each visit, and then of each of the model's edges.
pub type Domains = Vec<Domain>;

#[derive(Clone)]
pub struct Branch {
    /// No tour in it earns more, unless it earns no more than the best known.
    pub bound: Profit,
    value: f64,
    domains: Domains,
    edges: Vec<Edge>,
    rows: Vec<Arc<Row>>,
    /// Steps taken without being split.
    steps: usize,
    is_root: bool,
}

#[derive(Default)]
pub struct Step {
    /// What is still open of the branch.
    pub branches: Vec<Branch>,
    /// Whole tours that the LP came upon, as routes. They are no longer part of any branch.
    pub routes: Vec<Vec<usize>>,
    /// The branch's bound, if the LP solver could do nothing with it.
    pub abandoned: Profit,
    pub effort: usize,
}

impl Branch {
    pub fn root(model: &Model, route: &[usize], bound: Profit) -> Self {
        let is_fixed = |node: usize| {
            node < model.terminals || model.problem.musts.contains(&model.places[node])
        };
        let visits =
            (0..model.len()).map(|node| if is_fixed(node) { Domain::One } else { Domain::Free });
        let edge_domain = |edge| match edge {
            (0, 1) if model.terminals == 2 => Domain::One,
            _ if model.is_within_reach(edge) => Domain::Free,
            _ => Domain::Zero,
        };
        let ordered = |a: usize, b: usize| (a.min(b), a.max(b));
        let stops =
            route.iter().filter_map(|place| model.places.iter().position(|other| other == place));
        let ring: Vec<usize> =
            [0].into_iter().chain(stops).chain((0..model.terminals).rev()).collect();
        let mut edges: Vec<Edge> = ring
            .windows(2)
            .filter(|pair| pair[0] != pair[1])
            .map(|pair| ordered(pair[0], pair[1]))
            .collect();
        for node in 0..model.len() {
            let mut own: Vec<Edge> = (0..model.len())
                .filter(|&other| other != node)
                .map(|other| ordered(node, other))
                .collect();
            own.sort_by(|&a, &b| model.cost(a).total_cmp(&model.cost(b)));
            edges.extend(own.into_iter().take(FIRST_EDGES));
        }
        edges.sort_unstable();
        edges.dedup();
        let (domains, rows) = (
            visits.chain(model.edges().map(edge_domain)).collect(),
            model.first_rows().into_iter().map(Arc::new).collect(),
        );
        Self { bound, value: f64::INFINITY, domains, edges, rows, steps: 0, is_root: true }
    }

    /// A few rounds of cuts, a certificate, and then a split if cuts have stopped helping.
    pub fn step(mut self, model: &Model, to_beat: Profit, signal: &Signal) -> Step {
        let mut step = Step::default();
        self.edges.retain(|&edge| self.domains[model.len() + Model::index(edge)] != Domain::Zero);
        let columns = Columns::new(model.len(), self.edges.clone());
        // Half the time is kept for the certificate, without which the cuts would count for nothing.
        let (point, is_improving) =
            self.cut(model, &columns, to_beat, &signal.share(0.5), &mut step);
        let rows: Vec<&Row> = self.rows.iter().map(|row| &**row).collect();
        let (certificate, priced, effort) = certify(model, &rows, &columns, &self.domains, signal);
        step.effort += effort;
        let lp_value = point.as_ref().map_or(f64::MIN, |point| objective(model, point));
        let lacks_edges = !priced.is_empty()
            && certificate.as_ref().is_some_and(|certificate| certificate.value > lp_value + 1e-3);
        if let Some(certificate) = &certificate {
            self.take_in(model, certificate, priced, point.as_ref(), to_beat);
        }
        self.steps += 1;
        let patience = if self.is_root { 200 } else { 3 };
        let goes_on = (is_improving || lacks_edges) && self.steps < patience || signal.is_raised();
        match point.and_then(|point| self.variable_to_split(model, &point)) {
            _ if self.bound <= to_beat => (),
            Some(variable) if !goes_on => step.branches.extend(
                [Domain::One, Domain::Zero].map(|domain| self.with(model, variable, domain)),
            ),
            _ if goes_on || self.steps < 200 && (lacks_edges || !step.routes.is_empty()) => {
                step.branches.push(self)
            }
            // With no solution to go by, any split makes the LPs smaller.
            _ => match self.domains.iter().position(|&domain| domain == Domain::Free) {
                Some(variable) if certificate.is_some() => step.branches.extend(
                    [Domain::One, Domain::Zero].map(|domain| self.with(model, variable, domain)),
                ),
                _ => step.abandoned = self.bound,
            },
        }
        step
    }

    /// Gives the last solution, and whether more rounds look worthwhile.
    fn cut(
        &mut self,
        model: &Model,
        columns: &Columns,
        to_beat: Profit,
        signal: &Signal,
        step: &mut Step,
    ) -> (Option<Point>, bool) {
        let bounds = |variable: usize| match self.domains[variable] {
            Domain::Free => (0.0, 1.0),
            Domain::Zero => (0.0, 0.0),
            Domain::One => (1.0, 1.0),
        };
        let visits = (0..model.len()).map(|node| (model.profit(node), bounds(node)));
        let mut lp = Lp::new(visits.chain(
            columns.edges.iter().map(|&edge| (0.0, bounds(model.len() + Model::index(edge)))),
        ));
        let (mut entered, mut last, mut values, mut is_improving) = (0, None, Vec::new(), true);
        for round in 1..=ROUNDS_A_STEP {
            let constraints = self.rows[entered..]
                .iter()
                .map(|row| (row.terms(model, columns), row.is_equation, row.limit));
            let Some(solution) = lp.solve_with(constraints.collect(), signal) else {
                (last, is_improving) = (last.filter(|_| signal.is_raised()), signal.is_raised());
                break;
            };
            let point = last.insert(Point::new(model, columns, &solution));
            values.push(objective(model, point));
            entered = self.rows.len();
            let is_cut_off = model.rounded(values[round - 1] + 1e-4) <= to_beat;
            let mut cuts = if is_cut_off { Vec::new() } else { point.cuts(model) };
            if let Some(ring) = point.ring(model).filter(|_| !is_cut_off) {
                step.routes.push(
                    ring.iter()
                        .filter(|&&node| node >= model.terminals)
                        .map(|&node| model.places[node])
                        .collect(),
                );
                cuts.push(not_again(point));
            }
            let has_stalled = matches!(values[..], [.., earlier, _, _, now] if earlier - now < if self.is_root { 0.002 } else { 0.03 });
            let is_whole = point.uses.iter().all(|&used| used >= 1.0 - TOLERANCE);
            is_improving = !cuts.is_empty() && (is_whole || !has_stalled);
            if !is_improving {
                break;
            }
            self.rows.extend(cuts.into_iter().map(Arc::new));
        }
        step.effort += lp.effort;
        if let Some(point) = &last {
            self.rows.retain(|row| {
                row.is_budget || row.is_equation || point.excess(model, row) > -MAX_ROOM
            });
        }
        (last, is_improving)
    }

    /// Tightens the bound, fixes each variable whose other value could not beat the best tour, and
    /// keeps in the LP only the edges that are in use or nearly worth using.
    fn take_in(
        &mut self,
        model: &Model,
        certificate: &Certificate,
        priced: Vec<Edge>,
        point: Option<&Point>,
        to_beat: Profit,
    ) {
        let Certificate { value, reduced, error } = certificate;
        (self.bound, self.value) = (self.bound.min(model.rounded(*value)), self.value.min(*value));
        for (domain, &reduced) in
            self.domains.iter_mut().zip(reduced).filter(|(domain, _)| **domain == Domain::Free)
        {
            if model.rounded(value - reduced.abs() + error) <= to_beat {
                *domain = if reduced < 0.0 { Domain::Zero } else { Domain::One };
            }
        }
        self.edges.extend(priced);
        let variable = |edge: Edge| model.len() + Model::index(edge);
        if point.is_some() && self.edges.len() > 6 * model.len() {
            self.edges.sort_by(|&a, &b| reduced[variable(b)].total_cmp(&reduced[variable(a)]));
            let useful = self.edges.partition_point(|&edge| reduced[variable(edge)] > -1e-4);
            self.edges.truncate(useful.max(5 * model.len()));
        }
        self.edges
            .extend(model.edges().filter(|&edge| self.domains[variable(edge)] == Domain::One));
        self.edges.sort_unstable();
        self.edges.dedup();
        self.drop_edges_of_skipped(model);
    }

    /// A visit if any is in doubt, the more valuable the better; otherwise a costly edge.
    fn variable_to_split(&self, model: &Model, point: &Point) -> Option<usize> {
        let visits = point.visits.iter().enumerate().map(|(node, &value)| {
            (node, value, 1e3 * (model.profit(node) + 0.1) * (1.0 + remoteness(model, node)))
        });
        let edges = point.support.edges.iter().zip(&point.uses).map(|(&edge, &value)| {
            (model.len() + Model::index(edge), value, 0.1 + model.cost(edge))
        });
        let in_doubt = visits.chain(edges).filter(|&(variable, value, _)| {
            self.domains[variable] == Domain::Free && value.min(1.0 - value) > TOLERANCE
        });
        in_doubt
            .map(|(variable, value, weight)| (variable, weight * value.min(1.0 - value)))
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(variable, _)| variable)
    }

    fn with(&self, model: &Model, variable: usize, domain: Domain) -> Self {
        let mut child = Self { steps: 0, is_root: false, ..self.clone() };
        child.domains[variable] = domain;
        if domain == Domain::One && variable < model.len() && model.problem.travel().is_metric() {
            let is_rival = |&node: &usize| {
                node != variable && !model.is_within_reach((node.min(variable), node.max(variable)))
            };
            for rival in (model.terminals..model.len())
                .filter(is_rival)
                .filter(|&node| self.domains[node] == Domain::Free)
            {
                child.domains[rival] = Domain::Zero;
            }
        }
        child.edges.extend(
            model
                .edges()
                .nth(variable.wrapping_sub(model.len()).min(self.domains.len()))
                .filter(|edge| !self.edges.contains(edge)),
        );
        child.drop_edges_of_skipped(model);
        child
    }

    fn drop_edges_of_skipped(&mut self, model: &Model) {
        let (visits, edges) = self.domains.split_at_mut(model.len());
        for (domain, (a, b)) in
            edges.iter_mut().zip(model.edges()).filter(|(domain, _)| **domain == Domain::Free)
        {
            if visits[a] == Domain::Zero || visits[b] == Domain::Zero {
                *domain = Domain::Zero;
            }
        }
    }
}

fn objective(model: &Model, point: &Point) -> f64 {
    point.visits.iter().enumerate().map(|(node, visited)| model.profit(node) * visited).sum()
}

/// Deciding on a far place decides on much of the tour.
fn remoteness(model: &Model, node: usize) -> f64 {
    if node == 0 { 0.0 } else { model.cost((0, node)) }
}

// The heap takes the branch with the highest bound first.
impl Ord for Branch {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.bound.cmp(&other.bound).then(self.value.total_cmp(&other.value))
    }
}

impl PartialOrd for Branch {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Branch {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Branch {}
