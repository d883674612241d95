//! All that the window knows and does, as plain data. Only `update` changes it.

mod availability;
mod budgets;
pub mod command;

pub mod document;
pub mod files;
pub mod handgrips;
pub mod jobs;
pub mod message;
pub mod preferences;
pub mod review;
mod root;
mod survey;
pub mod task;
#[cfg(test)]
mod tests;
pub mod tours;
pub mod update;
pub mod view;

pub use self::root::State;
