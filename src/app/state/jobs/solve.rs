//! One running sweep, and what it has found so far.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Instant;

use super::finding::{Finding, News, RequestId, Setback};
use super::problems::Problems;
use crate::app::state::task::{Task, Workers};
use crate::model::{Batch, Convergence, Plan, Project, Series, StepId};
use crate::planner::{self, Event, Request, Unsolved};

pub struct Solve {
    pub request: RequestId,
    task: Task<Option<Setback>, Event>,
    /// The project as it was when the search began.
    pub basis: Project,
    /// With the batches that have been taken in.
    pub series: Series,
    /// The step of undo that its results belong to, once there is one.
    pub step: Option<StepId>,
    pub progress: f64,
    pub preview: Option<Arc<Batch>>,
    pub traces: Traces,
    unsolved: Vec<Unsolved>,
    started: Instant,
}

/// The budget being solved, and its runs by number.
#[derive(Default)]
pub struct Traces {
    pub budget: f64,
    pub runs: BTreeMap<usize, Convergence>,
}

impl Solve {
    pub fn start(
        workers: &Workers,
        problems: &Problems,
        basis: Project,
        series: Series,
        seeds: Vec<Plan>,
    ) -> Self {
        let request = Request {
            budgets: series.budgets.clone(),
            search: series.search,
            seeds,
            watched: true,
            is_timed: true,
            ..Request::default()
        };
        let problems = problems.clone();
        let project = basis.clone();
        let measure = series.measure;
        let task = workers.spawn(move |worker| {
            let problem = problems.get(&project, measure, &worker.signal)?;
            match planner::sweep(&problem, &request, &worker.signal, &|event| worker.tell(event)) {
                Ok(_) => Ok(None),
                Err(planner::Error::Refused(rules)) => Ok(Some(Setback::Refused(rules))),
                Err(error) => Err(error.to_string()),
            }
        });
        Self {
            request: RequestId::fresh(),
            task,
            basis,
            series: Series { batches: Vec::new(), outdated: false, ..series },
            step: None,
            progress: 0.0,
            preview: None,
            traces: Traces::default(),
            unsolved: Vec::new(),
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

    /// Its series as it belongs in that project, whatever the user has done to it meanwhile.
    pub fn series_for(&self, project: &Project) -> Series {
        let mut series = self.series.clone();
        series.outdated = self.basis.plans_differently(project);
        series.hidden = false;
        if let Some(entered) = project.series(series.id)
            && self.step.is_some()
            && !series.latest
        {
            series.name.clone_from(&entered.name);
            series.hidden = entered.hidden;
        }
        series
    }

    pub(super) fn poll(&mut self) -> Vec<Finding> {
        let progress = self.task.poll();
        let mut batches = Vec::new();
        for event in progress.news {
            match event {
                Event::Progress(share) => self.progress = share,
                Event::Improved { budget, plan } => {
                    let batch = Batch { budget, upper_bound: None, plan, runs: Vec::new() };
                    self.preview = Some(Arc::new(batch));
                }
                Event::Generation { budget, run, convergence } => {
                    if self.traces.budget != budget {
                        self.traces = Traces { budget, runs: BTreeMap::new() };
                    }
                    self.traces.runs.insert(run, convergence);
                }
                Event::Solved(batch) => batches.push(batch),
                Event::Unsolved(unsolved) => self.unsolved.push(unsolved),
            }
        }
        let mut news = Vec::new();
        if !batches.is_empty() {
            news.push(News::Batches(batches));
        }
        if let Some(result) = progress.result {
            news.push(News::Ended(self.setback(result)));
        }
        news.into_iter().map(|news| Finding { request: self.request, news }).collect()
    }

    fn setback(&self, result: Result<Option<Setback>, String>) -> Option<Setback> {
        match result {
            Ok(Some(setback)) => Some(setback),
            Err(cause) if !self.is_stopped() => Some(Setback::Failed(cause)),
            _ if self.unsolved.is_empty() => None,
            _ => Some(Setback::Unsolved(self.series.measure, self.unsolved.clone())),
        }
    }
}
