//! Bounds for new tours, sought on one thread whenever nothing else is running.

use std::sync::Arc;

use super::finding::{Finding, News, RequestId};
use super::problems::Problems;
use crate::app::state::task::{Task, Worker, Workers};
use crate::app::state::view::TourRef;
use crate::model::{Batch, Measure, Project, Series, StepId};
use crate::planner;
use crate::routing::Problem;

#[derive(Default)]
pub struct Proving {
    waiting: Vec<Wanted>,
    pub running: Option<Proof>,
}

#[derive(Clone, Copy)]
pub struct Wanted {
    tour: TourRef,
    /// The step of undo that the bound belongs to.
    pub step: StepId,
}

pub struct Proof {
    pub request: RequestId,
    pub wanted: Wanted,
    pub measure: Measure,
    /// The project as it was when the proof began.
    pub basis: Project,
    task: Task<Option<String>, Batch>,
}

impl Proving {
    pub fn add(&mut self, series: &Series, step: StepId) {
        self.waiting.retain(|wanted| wanted.tour.series != series.id);
        for batch in &series.batches {
            self.waiting.push(Wanted { tour: TourRef::new(series, batch), step });
        }
    }

    pub fn add_first(&mut self, tour: TourRef, step: StepId) {
        self.running = None;
        self.waiting.insert(0, Wanted { tour, step });
    }

    /// Gives way to a search, and starts again afterwards.
    pub fn pause(&mut self) {
        if let Some(proof) = self.running.take() {
            self.waiting.push(proof.wanted);
        }
    }

    /// The tour on show goes first.
    pub fn start_next(
        &mut self,
        workers: &Workers,
        problems: &Problems,
        project: &Project,
        on_show: Option<TourRef>,
    ) {
        self.waiting.retain(|wanted| match wanted.tour.find(project) {
            Some((series, batch)) => !series.outdated && !batch.is_optimal(),
            None => false,
        });
        let shown = self.waiting.iter().find(|wanted| Some(wanted.tour) == on_show);
        let Some(&wanted) = shown.or(self.waiting.first()) else { return };
        let Some((series, _)) = wanted.tour.find(project) else { return };
        let (measure, budget) = (series.measure, wanted.tour.budget);
        // One proof serves every series at its budget, and starts from the best that they know.
        self.waiting.retain(|other| other.tour.budget != budget);
        let Some(batch) = best_batch(project, measure, budget) else { return };
        let problems = problems.clone();
        let copy = project.clone();
        let task = workers.spawn(move |worker| {
            let problem = problems.get(&copy, measure, &worker.signal)?;
            prove(&problem, &batch, worker)
        });
        let basis = project.clone();
        self.running = Some(Proof { request: RequestId::fresh(), wanted, measure, basis, task });
    }
}

impl Proof {
    pub(super) fn poll(&self) -> Vec<Finding> {
        let mut progress = self.task.poll();
        let mut news = Vec::new();
        if let Some(latest) = progress.news.pop() {
            news.push(News::Proven(latest));
        }
        if let Some(result) = progress.result {
            if let Ok(Some(remark)) | Err(remark) = result {
                news.push(News::Remark(remark));
            }
            news.push(News::Ended(None));
        }
        news.into_iter().map(|news| Finding { request: self.request, news }).collect()
    }
}

fn best_batch(project: &Project, measure: Measure, budget: f64) -> Option<Arc<Batch>> {
    let peers =
        project.series.iter().filter(|series| !series.outdated && series.measure == measure);
    let best = peers.filter_map(|series| series.batch(budget)).max_by(|a, b| {
        a.plan.profit().total_cmp(&b.plan.profit()).then(a.is_optimal().cmp(&b.is_optimal()))
    });
    best.cloned()
}

fn prove(
    problem: &Problem,
    batch: &Batch,
    worker: &Worker<Batch>,
) -> Result<Option<String>, String> {
    // A pool of its own leaves the other cores to the window, and to the next search.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
    let pool = pool.map_err(|error| error.to_string())?;
    let tell = |batch: &Batch| worker.tell(batch.clone());
    let proof = pool.install(|| planner::prove(problem, batch, &worker.signal, &tell));
    let proof = proof.map_err(|error| error.to_string())?;
    worker.tell(proof.batch);
    Ok(proof.note)
}
