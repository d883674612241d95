//! The parts that the map, the panels and the dialogs are built from.

mod command_buttons;
pub mod commands;
pub mod field;
pub mod theme;
pub mod widgets;
