//! What every layer of the map draws with.

use egui::Painter;

use super::camera::Camera;
use crate::app::kit::theme::Colours;
use crate::app::state::State;

pub struct Canvas<'a> {
    pub painter: Painter,
    pub camera: Camera,
    pub colours: &'static Colours,
    pub state: &'a State,
}
