//! A bar for long work, and Ctrl-C to stop it.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::Failure;
use crate::signal::Signal;

/// A second Ctrl-C ends the program at once.
pub fn stopped_by_ctrl_c() -> Result<Signal, Failure> {
    let signal = Signal::default();
    let interrupt = signal.clone();
    ctrlc::set_handler(move || {
        if interrupt.is_cancelled() { std::process::exit(130) } else { interrupt.cancel() }
    })
    .map_err(Failure::input)?;
    Ok(signal)
}

/// Shows the stages that the work reports. The bar hides itself where standard error is no terminal.
pub fn shown<T>(signal: &Signal, work: impl FnOnce() -> T) -> T {
    const STEPS: f64 = 1000.0;
    let (running, ended) = channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let style = ProgressStyle::with_template("{bar:40} {percent}% {msg}");
            let bar = ProgressBar::new(STEPS as u64)
                .with_style(style.unwrap_or(ProgressStyle::default_bar()));
            while ended.recv_timeout(Duration::from_millis(200)) == Err(RecvTimeoutError::Timeout) {
                if let Some(stage) = signal.stage() {
                    bar.set_message(stage.words);
                    bar.set_position((stage.done * STEPS) as u64);
                }
            }
            bar.finish_and_clear();
        });
        let _running = running;
        work()
    })
}
