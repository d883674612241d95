//! One part of the search for a better tour: some variables fixed, and a bound on the rest.

use std::sync::Arc;

use super::certificate::{Certificate, certify};
use super::cuts::{Solution, TOLERANCE, not_again};
use super::lp::{Column, Lp};
use super::model::{Columns, Edge, Model, Row, edge_between};
use super::variables::{Domain, Domains, Variable};
use crate::routing::Profit;
use crate::signal::Signal;

/// The first LP has this many of the cheapest edges at each node. Others join as they prove useful.
const FIRST_EDGES: usize = 5;
const ROUNDS_A_STEP: usize = 8;
/// A cut with more room than this is dropped after a step. It is found again if it is needed.
const MAX_ROOM: f64 = 0.05;
/// No branch takes more steps than this without being split.
const MAX_STEPS: usize = 200;
/// Below the root, splitting soon gains more than cutting on.
const STEPS_BELOW_ROOT: usize = 3;

#[derive(Clone)]
pub struct Branch {
    /// No tour in it earns more, unless it earns no more than the best known.
    pub bound: Profit,
    /// The bound before rounding, in the LP's units. It orders branches of equal bound.
    value: f64,
    domains: Domains,
    /// Those that the LP has a column for.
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

/// What a few rounds of cuts came to.
struct Relaxation {
    /// `None` where the LP is infeasible, or its solver failed.
    solution: Option<Solution>,
    /// More rounds look worthwhile.
    is_improving: bool,
    routes: Vec<Vec<usize>>,
    effort: usize,
}

impl Branch {
    /// `route` is the best one known, whose edges the first LP gets.
    pub fn root(model: &Model, route: &[usize], bound: Profit) -> Self {
        Self {
            bound,
            value: f64::INFINITY,
            domains: first_domains(model),
            edges: first_edges(model, route),
            rows: model.first_rows().into_iter().map(Arc::new).collect(),
            steps: 0,
            is_root: true,
        }
    }

    /// One step of branch and cut: cut, price, bound, and then prune, go on or split.
    pub fn step(mut self, model: &Model, to_beat: Profit, signal: &Signal) -> Step {
        self.steps += 1;
        self.edges.retain(|&edge| self.domains[Variable::Edge(edge)] != Domain::Zero);
        let columns = Columns::new(model.len(), self.edges.clone());

        // Cut. Half the time is kept for the certificate, without which cuts count for nothing.
        let Relaxation { solution, is_improving, routes, effort } =
            self.cut(model, &columns, to_beat, &signal.share(0.5));

        // Price the edges that the LP does not have.
        let pricing = certify(model, &self.rows, &columns, &self.domains, signal);
        let lacks_edges = pricing.could_raise(solution.as_ref().map(|lp| lp.objective(model)));
        let mut step = Step { routes, effort: effort + pricing.effort, ..Step::default() };

        // Bound, and prune.
        if let Some(certificate) = &pricing.certificate {
            self.tighten(model, certificate, to_beat);
            self.edges.extend(&pricing.edges);
            if solution.is_some() {
                self.drop_poor_edges(model, certificate);
            }
            self.add_fixed_edges(model);
            self.forbid_edges_of_skipped(model);
        }
        if self.bound <= to_beat {
            return step;
        }

        // Go on while cuts or new edges help, and otherwise branch.
        let patience = if self.is_root { MAX_STEPS } else { STEPS_BELOW_ROOT };
        let is_gaining = (is_improving || lacks_edges) && self.steps < patience;
        let has_changed = lacks_edges || !step.routes.is_empty();
        if is_gaining || signal.is_raised() {
            step.branches.push(self);
        } else if let Some(variable) = solution.and_then(|lp| self.most_in_doubt(model, &lp)) {
            step.branches.extend(self.split(model, variable));
        } else if has_changed && self.steps < MAX_STEPS {
            step.branches.push(self);
        } else if pricing.certificate.is_some()
            && let Some(variable) = self.first_free(model)
        {
            // With no solution to go by, any split makes the LPs smaller.
            step.branches.extend(self.split(model, variable));
        } else {
            step.abandoned = self.bound;
        }
        step
    }

    /// Solves the LP and adds the rows that its solution breaks, a few times over.
    fn cut(
        &mut self,
        model: &Model,
        columns: &Columns,
        to_beat: Profit,
        signal: &Signal,
    ) -> Relaxation {
        let mut lp = self.lp_without_rows(model, columns);
        let mut rows_entered = 0;
        let mut objectives = Vec::new();
        let mut routes = Vec::new();
        let mut last = None;
        let mut is_improving = true;
        for _ in 0..ROUNDS_A_STEP {
            let new_rows = self.rows[rows_entered..].iter();
            let constraints = new_rows.map(|row| row.constraint(model, columns)).collect();
            rows_entered = self.rows.len();
            let Some(values) = lp.solve_with(constraints, signal) else {
                // Running out of time says nothing against the solution before.
                is_improving = signal.is_raised();
                if !is_improving {
                    last = None;
                }
                break;
            };
            let solution = last.insert(Solution::new(model, columns, &values));
            let objective = solution.objective(model);
            objectives.push(objective);
            if model.rounded(objective + 1e-4) <= to_beat {
                is_improving = false;
                break;
            }
            let mut cuts = solution.cuts(model);
            if let Some(ring) = solution.ring(model) {
                routes.push(model.route(&ring));
                cuts.push(not_again(solution));
            }
            is_improving =
                !cuts.is_empty() && (solution.is_whole() || !self.has_stalled(&objectives));
            if !is_improving {
                break;
            }
            self.rows.extend(cuts.into_iter().map(Arc::new));
        }
        if let Some(solution) = &last {
            self.rows.retain(|row| {
                row.is_budget || row.is_equation || solution.excess(model, row) > -MAX_ROOM
            });
        }
        Relaxation { solution: last, is_improving, routes, effort: lp.effort }
    }

    fn lp_without_rows(&self, model: &Model, columns: &Columns) -> Lp {
        Lp::new(columns.variables().map(|variable| {
            let range = match self.domains[variable] {
                Domain::Free => 0.0..=1.0,
                Domain::Zero => 0.0..=0.0,
                Domain::One => 1.0..=1.0,
            };
            Column { objective: model.objective(variable), range }
        }))
    }

    /// Whether the last three rounds together gained next to nothing.
    fn has_stalled(&self, objectives: &[f64]) -> bool {
        let least_gain = if self.is_root { 0.002 } else { 0.03 };
        let [.., earlier, _, _, now] = objectives else { return false };
        earlier - now < least_gain
    }

    /// Lowers the bound, and fixes each variable whose other value could not beat the best tour.
    fn tighten(&mut self, model: &Model, certificate: &Certificate, to_beat: Profit) {
        let Certificate { value, reduced, error } = certificate;
        self.bound = self.bound.min(model.rounded(*value));
        self.value = self.value.min(*value);
        for (domain, &reduced) in self.domains.iter_mut().zip(reduced.iter()) {
            if *domain == Domain::Free && model.rounded(value - reduced.abs() + error) <= to_beat {
                *domain = if reduced < 0.0 { Domain::Zero } else { Domain::One };
            }
        }
    }

    /// Keeps a large LP to the edges that are in use or nearly worth using.
    fn drop_poor_edges(&mut self, model: &Model, certificate: &Certificate) {
        if self.edges.len() <= 6 * model.len() {
            return;
        }
        let reduced = |edge: Edge| certificate.reduced[Variable::Edge(edge)];
        self.edges.sort_by(|&a, &b| reduced(b).total_cmp(&reduced(a)));
        let useful = self.edges.partition_point(|&edge| reduced(edge) > -1e-4);
        self.edges.truncate(useful.max(5 * model.len()));
    }

    /// An edge that has to be used has to be in the LP.
    fn add_fixed_edges(&mut self, model: &Model) {
        let is_fixed = |&edge: &Edge| self.domains[Variable::Edge(edge)] == Domain::One;
        self.edges.extend(model.edges().filter(is_fixed));
        self.edges.sort_unstable();
        self.edges.dedup();
    }

    fn forbid_edges_of_skipped(&mut self, model: &Model) {
        let Domains { visits, edges } = &mut self.domains;
        for (domain, (a, b)) in edges.iter_mut().zip(model.edges()) {
            if *domain == Domain::Free && (visits[a] == Domain::Zero || visits[b] == Domain::Zero) {
                *domain = Domain::Zero;
            }
        }
    }

    /// A visit if any is in doubt, the more valuable the better; otherwise a costly edge.
    fn most_in_doubt(&self, model: &Model, solution: &Solution) -> Option<Variable> {
        let mut best = None;
        let mut best_score = 0.0;
        for (variable, value) in solution.values() {
            let doubt = value.min(1.0 - value);
            if self.domains[variable] != Domain::Free || doubt <= TOLERANCE {
                continue;
            }
            let score = importance(model, variable) * doubt;
            if score >= best_score {
                best = Some(variable);
                best_score = score;
            }
        }
        best
    }

    fn first_free(&self, model: &Model) -> Option<Variable> {
        let visits = (0..model.len()).map(Variable::Visit);
        let edges = model.edges().map(Variable::Edge);
        visits.chain(edges).find(|&variable| self.domains[variable] == Domain::Free)
    }

    fn split(&self, model: &Model, variable: Variable) -> [Self; 2] {
        [Domain::One, Domain::Zero].map(|domain| self.child(model, variable, domain))
    }

    fn child(&self, model: &Model, variable: Variable, domain: Domain) -> Self {
        let mut child = Self { steps: 0, is_root: false, ..self.clone() };
        child.domains[variable] = domain;
        match variable {
            Variable::Visit(node) if domain == Domain::One => child.skip_rivals(model, node),
            Variable::Edge(edge) if !child.edges.contains(&edge) => child.edges.push(edge),
            _ => (),
        }
        child.forbid_edges_of_skipped(model);
        child
    }

    /// Rules out the places that no tour can visit as well as `visited`.
    fn skip_rivals(&mut self, model: &Model, visited: usize) {
        // Two places that are far apart may still be near by way of a third.
        if !model.problem.travel().is_metric() {
            return;
        }
        for node in model.stops() {
            let domain = &mut self.domains.visits[node];
            if *domain == Domain::Free && !model.is_within_reach(edge_between(node, visited)) {
                *domain = Domain::Zero;
            }
        }
    }
}

fn first_domains(model: &Model) -> Domains {
    let of_visit = |node: usize| {
        let is_must = model.problem.musts.contains(&model.places[node]);
        if node < model.terminals || is_must { Domain::One } else { Domain::Free }
    };
    let of_edge = |edge: Edge| match edge {
        (0, 1) if model.terminals == 2 => Domain::One,
        _ if model.is_within_reach(edge) => Domain::Free,
        _ => Domain::Zero,
    };
    Domains {
        visits: (0..model.len()).map(of_visit).collect(),
        edges: model.edges().map(of_edge).collect(),
    }
}

/// The route's own edges, which make the LP feasible, and the cheapest few at each node.
fn first_edges(model: &Model, route: &[usize]) -> Vec<Edge> {
    let node_of = |place: &usize| model.places.iter().position(|other| other == place);
    let mut ring = vec![0];
    ring.extend(route.iter().filter_map(node_of));
    ring.extend((0..model.terminals).rev());
    ring.dedup();
    let mut edges: Vec<Edge> = ring.windows(2).map(|pair| edge_between(pair[0], pair[1])).collect();
    for node in 0..model.len() {
        let others = (0..model.len()).filter(|&other| other != node);
        let mut own: Vec<Edge> = others.map(|other| edge_between(node, other)).collect();
        own.sort_by(|&a, &b| model.cost(a).total_cmp(&model.cost(b)));
        edges.extend(own.into_iter().take(FIRST_EDGES));
    }
    edges.sort_unstable();
    edges.dedup();
    edges
}

/// How much a split on the variable decides.
fn importance(model: &Model, variable: Variable) -> f64 {
    match variable {
        Variable::Visit(node) => {
            // Deciding on a far place decides on much of the tour.
            let remoteness = if node == 0 { 0.0 } else { model.cost((0, node)) };
            1e3 * (model.profit(node) + 0.1) * (1.0 + remoteness)
        }
        Variable::Edge(edge) => 0.1 + model.cost(edge),
    }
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
