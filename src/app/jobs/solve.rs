//! One running sweep, and what it has found so far.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Instant;

use super::{Setback, Task};
use crate::app::state::State;
use crate::model::{Batch, Convergence, Plan, Project, Series};
use crate::planner::{self, Event, Request, Unsolved};

pub struct Solve {
    task: Task<Option<Setback>, Event>,
    /// As it was when the search began.
    project: Project,
    pub series: Series,
    pub progress: f64,
    pub preview: Option<Arc<Batch>>,
    /// The budget being solved, and its runs by number.
    pub traces: (f64, BTreeMap<usize, Convergence>),
    /// Whether its series is in the document yet.
    pub is_entered: bool,
    unsolved: Vec<Unsolved>,
    started: Instant,
}

/// What has happened since the last look.
pub struct Update {
    pub has_new_batch: bool,
    pub is_done: bool,
    pub setback: Option<Setback>,
}

impl Solve {
    pub fn start(state: &State, project: Project, series: Series, seeds: Vec<Plan>) -> Self {
        let request = Request {
            budgets: series.budgets.clone(),
            search: series.search,
            seeds,
            watched: true,
            ..Request::default()
        };
        let (problems, copy, measure) =
            (state.jobs.problems.clone(), project.clone(), series.measure);
        let task = Task::spawn(&state.ctx, move |worker| {
            let problem = problems.get(&copy, measure, &worker.signal)?;
            match planner::sweep(&problem, &request, &worker.signal, &|event| worker.tell(event)) {
                Ok(_) => Ok(None),
                Err(planner::Error::Refused(rules)) => Ok(Some(Setback::Refused(rules))),
                Err(error) => Err(error.to_string()),
            }
        });
        let series = Series { batches: Vec::new(), outdated: false, ..series };
        let (traces, unsolved) = Default::default();
        Self {
            task,
            project,
            series,
            progress: 0.0,
            preview: None,
            traces,
            is_entered: false,
            unsolved,
            started: Instant::now(),
        }
    }

    pub fn stop(&self) {
        self.task.signal.cancel();
    }

    pub fn is_stopped(&self) -> bool {
        self.task.signal.is_cancelled()
    }

    /// `None` until there is enough to go by.
    pub fn seconds_left(&self) -> Option<f64> {
        let spent = self.started.elapsed().as_secs_f64();
        (self.progress > 0.01 && spent > 0.3).then(|| spent * (1.0 - self.progress) / self.progress)
    }

    pub fn poll(&mut self) -> Update {
        let ((events, result), solved) = (self.task.poll(), self.series.batches.len());
        events.into_iter().for_each(|event| self.take_in(event));
        let is_done = result.is_some();
        let setback = match result {
            Some(Ok(Some(setback))) => Some(setback),
            Some(Err(cause)) if !self.is_stopped() => Some(Setback::Failed(cause)),
            Some(_) if !self.unsolved.is_empty() => {
                Some(Setback::Unsolved(self.series.measure, self.unsolved.clone()))
            }
            _ => None,
        };
        Update { has_new_batch: self.series.batches.len() > solved, is_done, setback }
    }

    /// Its series as it belongs in the project now, after whatever the user has done meanwhile.
    pub fn series_for(&self, project: &Project) -> Series {
        let entered = project.series(self.series.id).filter(|_| self.is_entered);
        let (name, hidden) =
            entered.map_or((&self.series.name, false), |series| (&series.name, series.hidden));
        Series {
            name: name.clone(),
            hidden,
            outdated: self.project.plans_differently(project),
            ..self.series.clone()
        }
    }

    fn take_in(&mut self, event: Event) {
        match event {
            Event::Progress(share) => self.progress = share,
            Event::Improved { budget, plan } => {
                self.preview =
                    Some(Arc::new(Batch { budget, upper_bound: None, plan, runs: Vec::new() }))
            }
            Event::Generation { budget, run, convergence } => {
                if std::mem::replace(&mut self.traces.0, budget) != budget {
                    self.traces.1.clear();
                }
                self.traces.1.insert(run, convergence);
            }
            Event::Solved(batch) => self.series.batches.push(batch),
            Event::Unsolved(unsolved) => self.unsolved.push(unsolved),
        }
    }
}
