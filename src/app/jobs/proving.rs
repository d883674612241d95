//! Bounds for new tours, sought on one thread whenever nothing else is running.

use std::sync::Arc;

use super::Task;
use crate::app::message::{Message, Outbox};
use crate::app::state::State;
use crate::app::tours::TourRef;
use crate::model::{Batch, Edit, Measure, Project, Series, Solver};
use crate::planner;

#[derive(Default)]
pub struct Proving {
    waiting: Vec<TourRef>,
    running: Option<Running>,
}

struct Running {
    tour: TourRef,
    measure: Measure,
    project: Project,
    task: Task<Option<String>, Batch>,
}

impl Proving {
    pub fn add(&mut self, series: &Series) {
        self.waiting.retain(|tour| tour.series != series.id);
        self.waiting.extend(series.batches.iter().map(|batch| TourRef::new(series, batch)));
    }

    pub fn current(&self) -> Option<TourRef> {
        self.running.as_ref().map(|running| running.tour)
    }
}

impl State {
    pub fn prove_chosen(&mut self) {
        self.jobs.proving.running = None;
        self.jobs.proving.waiting.splice(..0, self.tours.chosen);
    }

    pub(super) fn poll_proving(&mut self, out: &mut Outbox) {
        let running = self.jobs.proving.running.take();
        if let Some(running) =
            running.filter(|running| !running.project.plans_differently(self.project()))
        {
            let (mut news, result) = running.task.poll();
            news.pop().into_iter().for_each(|proven| self.enter_bound(&running, &proven));
            match result {
                Some(Ok(note)) => out.send_some(note.map(Message::Notice)),
                Some(Err(cause)) => out.send(Message::Notice(cause)),
                None if self.jobs.is_searching() => self.jobs.proving.waiting.push(running.tour),
                None => self.jobs.proving.running = Some(running),
            }
        }
        if self.jobs.proving.running.is_none() && !self.jobs.is_searching() {
            self.start_proof();
        }
    }

    /// The tour on show goes first.
    fn start_proof(&mut self) {
        let (project, waiting) = (self.document.project(), &mut self.jobs.proving.waiting);
        waiting.retain(|tour| {
            tour.find(project)
                .is_some_and(|(series, batch)| !series.outdated && !batch.is_optimal())
        });
        let Some(&tour) =
            waiting.iter().find(|&&tour| Some(tour) == self.view.chosen).or(waiting.first())
        else {
            return;
        };
        let Some((series, _)) = tour.find(project) else { return };
        // One proof serves every series at its budget, and starts from the best that they know.
        waiting.retain(|other| other.budget != tour.budget);
        let (problems, copy, measure) =
            (self.jobs.problems.clone(), project.clone(), series.measure);
        let peers =
            project.series.iter().filter(|series| !series.outdated && series.measure == measure);
        let best = peers.filter_map(|series| series.batch(tour.budget)).max_by(|a, b| {
            a.plan.profit().total_cmp(&b.plan.profit()).then(a.is_optimal().cmp(&b.is_optimal()))
        });
        let Some(batch) = best.cloned() else { return };
        let task = Task::spawn(&self.ctx, move |worker| {
            let problem = problems.get(&copy, measure, &worker.signal)?;
            // A pool of its own leaves the other cores to the window, and to the next search.
            let pool = rayon::ThreadPoolBuilder::new()
                .num_threads(1)
                .build()
                .map_err(|error| error.to_string())?;
            let proof = pool.install(|| {
                planner::prove(&problem, &batch, &worker.signal, &|batch| {
                    worker.tell(batch.clone())
                })
            });
            let proof = proof.map_err(|error| error.to_string())?;
            worker.tell(proof.batch);
            Ok(proof.note)
        });
        self.jobs.proving.running = Some(Running { tour, measure, project: project.clone(), task });
    }

    /// A better tour replaces the old one, but not in a series of the IGA, which is there to show
    /// what the IGA finds.
    fn enter_bound(&mut self, running: &Running, proven: &Batch) {
        let is_peer = |series: &Series| !series.outdated && series.measure == running.measure;
        for mut series in self.project().series.clone().into_iter().filter(is_peer) {
            let Some(mut batch) = series.batch(proven.budget).map(|batch| Batch::clone(batch))
            else {
                continue;
            };
            if proven.plan.profit() > batch.plan.profit() && series.search.solver != Solver::Iga {
                batch.plan = proven.plan.clone();
            }
            batch.upper_bound =
                batch.upper_bound.into_iter().chain(proven.upper_bound).reduce(f64::min);
            series.put_batch(Arc::new(batch));
            self.document.extend_quietly(Edit::Solve(series));
        }
    }
}
