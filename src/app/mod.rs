//! The window, in floors. Each uses only those below it:
//!
//! - `shell`: the native window, and the routing of messages.
//! - `map`, `panels`, `dialogs`: read the state, draw, and send messages. None knows another.
//! - `kit`: theme, widgets and fields.
//! - `state`: the document, the selection, jobs and messages, without egui.

mod dialogs;
mod kit;
mod map;
mod panels;
mod shell;
mod state;
#[cfg(test)]
mod tests;

pub use self::shell::run;
