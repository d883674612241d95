//! Keeps the last problem, so that the next can take over its distances.

use std::sync::{Arc, Mutex, PoisonError};

use crate::model::{Measure, Project};
use crate::routing::Problem;
use crate::signal::Signal;

#[derive(Default, Clone)]
pub struct Problems(Arc<Mutex<Option<Arc<Problem>>>>);

impl Problems {
    pub fn get(
        &self,
        project: &Project,
        measure: Measure,
        signal: &Signal,
    ) -> Result<Arc<Problem>, String> {
        let last = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let earlier = last().clone();
        if let Some(earlier) = &earlier
            && earlier.measure == measure
            && !earlier.project.plans_differently(project)
        {
            return Ok(earlier.clone());
        }
        let problem = Problem::new(project, measure, earlier.as_deref(), signal);
        let problem = Arc::new(problem.map_err(|error| error.to_string())?);
        *last() = Some(problem.clone());
        Ok(problem)
    }
}
