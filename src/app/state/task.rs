//! Work on a thread of its own, which wakes the window when it has news.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};

use crate::signal::{Cancelled, Signal};

pub const BREAKDOWN: &str = "some work broke off; this is a fault in Tourwright, please report it";

/// Starts tasks, and keeps count of those that panic, whether or not anyone still waits for them.
#[derive(Clone)]
pub struct Workers(Arc<Shared>);

struct Shared {
    wake: Box<dyn Fn() + Send + Sync>,
    breakdowns: AtomicUsize,
}

/// Dropping it cancels the work.
pub struct Task<T, News = ()> {
    pub signal: Signal,
    news: Receiver<News>,
    result: Receiver<Result<T, String>>,
}

/// The worker's end of a task.
pub struct Worker<News> {
    pub signal: Signal,
    news: Sender<News>,
    workers: Workers,
}

/// The news of a task so far, and its result once all news has been given.
pub struct Progress<T, News> {
    pub news: Vec<News>,
    pub result: Option<Result<T, String>>,
}

impl Workers {
    pub fn new(wake: impl Fn() + Send + Sync + 'static) -> Self {
        Self(Arc::new(Shared { wake: Box::new(wake), breakdowns: AtomicUsize::new(0) }))
    }

    pub fn breakdowns(&self) -> usize {
        self.0.breakdowns.load(Ordering::Relaxed)
    }

    /// Each task holds a copy until it has ended.
    #[cfg(test)]
    pub fn is_last_copy(&self) -> bool {
        Arc::strong_count(&self.0) == 1
    }

    pub fn spawn<T: Send + 'static, News: Send + 'static>(
        &self,
        work: impl FnOnce(&Worker<News>) -> Result<T, String> + Send + 'static,
    ) -> Task<T, News> {
        let (news_sender, news) = channel();
        let (result_sender, result) = channel();
        let signal = Signal::default();
        let worker = Worker { signal: signal.clone(), news: news_sender, workers: self.clone() };
        let failure_sender = result_sender.clone();
        let started = std::thread::Builder::new().spawn(move || {
            let shared = &worker.workers.0;
            let outcome = catch_unwind(AssertUnwindSafe(|| work(&worker))).unwrap_or_else(|_| {
                shared.breakdowns.fetch_add(1, Ordering::Relaxed);
                Err(BREAKDOWN.into())
            });
            result_sender.send(outcome).ok();
            (shared.wake)();
        });
        if let Err(error) = started {
            failure_sender.send(Err(format!("the work could not be started: {error}"))).ok();
        }
        Task { signal, news, result }
    }

    /// Freeing a continent takes too long for a frame.
    pub fn dispose_of(&self, value: impl Send + 'static) {
        self.spawn::<(), ()>(move |_| {
            drop(value);
            Ok(())
        });
    }
}

impl<News> Worker<News> {
    /// No one may be listening any more, and that is fine.
    pub fn tell(&self, news: News) {
        self.news.send(news).ok();
        (self.workers.0.wake)();
    }
}

impl<T, News> Task<T, News> {
    pub fn poll(&self) -> Progress<T, News> {
        let result = self.result.try_recv().ok();
        Progress { news: self.news.try_iter().collect(), result }
    }

    /// Empties the slot when its task is done.
    pub fn finish(slot: &mut Option<Self>) -> Option<Result<T, String>> {
        let result = slot.as_ref()?.poll().result?;
        *slot = None;
        Some(result)
    }

    pub fn wait(self) {
        self.result.recv().ok();
    }
}

impl<T, News> Drop for Task<T, News> {
    fn drop(&mut self) {
        self.signal.cancel();
    }
}

/// A value that follows a key in the background. The last value stands until the next is ready.
pub struct Derived<Key, T> {
    done: Option<(Key, T)>,
    started: Option<Key>,
    task: Option<Task<Result<T, Cancelled>>>,
}

impl<Key, T> Default for Derived<Key, T> {
    fn default() -> Self {
        Self { done: None, started: None, task: None }
    }
}

impl<Key: PartialEq + Clone, T: Send + 'static> Derived<Key, T> {
    /// `prepare` copies what the work needs, and is called only if there is work to do. Work for an
    /// earlier key is told to stop, and the next waits for that, so that work never piles up.
    pub fn update<Work>(&mut self, workers: &Workers, key: Key, prepare: impl FnOnce() -> Work)
    where
        Work: FnOnce(&Signal) -> Result<T, Cancelled> + Send + 'static,
    {
        match Task::finish(&mut self.task) {
            Some(Ok(Ok(value))) => self.done = self.started.clone().map(|key| (key, value)),
            Some(Ok(Err(Cancelled))) => self.started = None,
            Some(Err(_)) | None => (),
        }
        if self.started.as_ref() == Some(&key) {
            return;
        }
        if let Some(task) = &self.task {
            return task.signal.cancel();
        }
        let work = prepare();
        self.started = Some(key);
        self.task = Some(workers.spawn(|worker| Ok(work(&worker.signal))));
    }

    pub fn latest(&self) -> Option<&T> {
        self.done.as_ref().map(|(_, value)| value)
    }

    pub fn for_key(&self, key: &Key) -> Option<&T> {
        match &self.done {
            Some((own, value)) if own == key => Some(value),
            _ => None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_counted_even_where_no_one_waits_for_the_task() {
        let workers = Workers::new(|| ());
        drop(workers.spawn::<(), ()>(|_| panic!("on purpose")));
        while !workers.is_last_copy() {
            std::thread::yield_now();
        }
        assert_eq!(workers.breakdowns(), 1);
    }

    #[test]
    fn work_for_a_key_that_is_no_longer_wanted_is_called_off() {
        let workers = Workers::new(|| ());
        let mut derived = Derived::default();
        derived.update(&workers, 1, || {
            |signal: &Signal| {
                // The limit only keeps a broken test from hanging.
                let limited = signal.within(std::time::Duration::from_secs(30));
                while !limited.is_raised() {
                    std::thread::yield_now();
                }
                signal.go_on().map(|()| "stale")
            }
        });
        while derived.latest().is_none() {
            derived.update(&workers, 2, || |_: &Signal| Ok("fresh"));
        }
        assert_eq!(derived.latest(), Some(&"fresh"));
    }
}
