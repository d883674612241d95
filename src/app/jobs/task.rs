//! Work on a thread of its own, which wakes the window when it has news.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, Sender, channel};

use egui::Context;

use crate::signal::Signal;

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
    ctx: Context,
}

impl<News> Worker<News> {
    /// No one may be listening any more, and that is fine.
    pub fn tell(&self, news: News) {
        self.news.send(news).ok();
        self.ctx.request_repaint();
    }
}

impl<T: Send + 'static, News: Send + 'static> Task<T, News> {
    pub fn spawn(
        ctx: &Context,
        work: impl FnOnce(&Worker<News>) -> Result<T, String> + Send + 'static,
    ) -> Self {
        let ((news_sender, news), (result_sender, result)) = (channel(), channel());
        let worker = Worker { signal: Signal::default(), news: news_sender, ctx: ctx.clone() };
        let (signal, failure_sender) = (worker.signal.clone(), result_sender.clone());
        let started = std::thread::Builder::new().spawn(move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| work(&worker)));
            let fault = || {
                Err("the work broke off; this is a fault in Tourwright, please report it".into())
            };
            result_sender.send(outcome.unwrap_or_else(|_| fault())).ok();
            worker.ctx.request_repaint();
        });
        if let Err(error) = started {
            failure_sender.send(Err(format!("the work could not be started: {error}"))).ok();
        }
        Self { signal, news, result }
    }

    /// The news so far, and the result once all news has been given.
    pub fn poll(&self) -> (Vec<News>, Option<Result<T, String>>) {
        let result = self.result.try_recv().ok();
        (self.news.try_iter().collect(), result)
    }

    /// Empties the slot when its task is done.
    pub fn finish(slot: &mut Option<Self>) -> Option<Result<T, String>> {
        slot.as_ref()?.poll().1.inspect(|_| *slot = None)
    }

    pub fn wait(self) -> Option<Result<T, String>> {
        self.result.recv().ok()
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
    task: Option<Task<T>>,
}

impl<Key, T> Default for Derived<Key, T> {
    fn default() -> Self {
        Self { done: None, started: None, task: None }
    }
}

impl<Key: PartialEq + Clone, T: Send + 'static> Derived<Key, T> {
    /// `prepare` copies what the work needs, and is called only if there is work to do.
    pub fn update<Work: FnOnce() -> T + Send + 'static>(
        &mut self,
        ctx: &Context,
        key: Key,
        prepare: impl FnOnce() -> Work,
    ) {
        if let Some(Ok(value)) = Task::finish(&mut self.task) {
            self.done = self.started.clone().map(|key| (key, value));
        }
        if self.task.is_none() && self.started.as_ref() != Some(&key) {
            let work = prepare();
            (self.started, self.task) = (Some(key), Some(Task::spawn(ctx, |_| Ok(work()))));
        }
    }

    pub fn latest(&self) -> Option<&T> {
        self.done.as_ref().map(|(_, value)| value)
    }

    pub fn for_key(&self, key: &Key) -> Option<&T> {
        self.done.as_ref().filter(|(own, _)| own == key).map(|(_, value)| value)
    }
}
