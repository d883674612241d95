//! The native window: it draws the floors below, and routes their messages.

pub mod app;
mod input;
mod picture;
mod system_dialog;
mod window;

pub use self::window::run;
