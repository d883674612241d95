//! The variables of the model, and what a branch allows each of them.

use std::ops::{Index, IndexMut};

use super::model::{Edge, Model};

/// Is 1 where the tour visits the node or uses the edge, and otherwise 0.
#[derive(Debug, Clone, Copy)]
pub enum Variable {
    Visit(usize),
    Edge(Edge),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Domain {
    Free,
    Zero,
    One,
}

/// A value for each variable.
#[derive(Clone)]
pub struct PerVariable<T> {
    pub visits: Vec<T>,
    /// In the order of [`Model::edges`].
    pub edges: Vec<T>,
}

pub type Domains = PerVariable<Domain>;

impl<T> PerVariable<T> {
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        self.visits.iter().chain(&self.edges)
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.visits.iter_mut().chain(&mut self.edges)
    }
}

impl<T> Index<Variable> for PerVariable<T> {
    type Output = T;

    fn index(&self, variable: Variable) -> &T {
        match variable {
            Variable::Visit(node) => &self.visits[node],
            Variable::Edge(edge) => &self.edges[Model::index(edge)],
        }
    }
}

impl<T> IndexMut<Variable> for PerVariable<T> {
    fn index_mut(&mut self, variable: Variable) -> &mut T {
        match variable {
            Variable::Visit(node) => &mut self.visits[node],
            Variable::Edge(edge) => &mut self.edges[Model::index(edge)],
        }
    }
}
