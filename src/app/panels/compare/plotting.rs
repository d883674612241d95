//! What the plots share: axes, marks and colours.

use egui::{Color32, Ui};
use egui_plot::{AxisHints, GridInput, GridMark, MarkerShape, Plot, Points};

use crate::app::kit::theme::colours;
use crate::formats::export::Comparison;
use crate::model::{Series, units};

/// Plots always fit their data: there is nothing to get lost in.
pub fn plot<'a>(ui: &Ui, name: &str, x_label: String) -> Plot<'a> {
    let x_axis = AxisHints::new_x().label(x_label).formatter(|mark, _| mark_label(mark));
    Plot::new(name)
        .custom_x_axes(vec![x_axis.label_spacing(30.0..=36.0)])
        .y_axis_label("Profit")
        .y_axis_min_width(30.0)
        .allow_zoom(false)
        .allow_drag(false)
        .allow_scroll(false)
        .allow_boxed_zoom(false)
        .allow_axis_zoom_drag(false)
        .x_grid_spacer(|grid| round_marks(grid, 8.0))
        .y_grid_spacer(|grid| round_marks(grid, 4.5))
        .y_axis_formatter(|mark, _| mark_label(mark))
        .show_crosshair(false)
        .grid_color(colours(ui).line)
        .grid_spacing(8.0..=20.0)
        .set_margin_fraction([0.04, 0.08].into())
}

pub fn budget_axis(comparison: &Comparison) -> String {
    format!("Budget c_max ({})", comparison.unit())
}

/// Hollow without reuse, as in figures.
pub fn markers<'a>(comparison: &Comparison, series: &Series, points: Vec<[f64; 2]>) -> Points<'a> {
    const SHAPES: [MarkerShape; 5] = [
        MarkerShape::Circle,
        MarkerShape::Square,
        MarkerShape::Diamond,
        MarkerShape::Up,
        MarkerShape::Down,
    ];
    let shape = SHAPES[comparison.rank(series) % SHAPES.len()];
    Points::new("", points).shape(shape).radius(4.0).filled(series.search.reuse)
}

pub fn colour(ui: &Ui, comparison: &Comparison, series: &Series) -> Color32 {
    let palette = colours(ui).series;
    let colour = palette[comparison.rank(series) % palette.len()];
    if series.outdated { colour.gamma_multiply(0.4) } else { colour }
}

/// Marks at a round step that is about this many times the finest that the plot would draw.
fn round_marks(grid: GridInput, coarseness: f64) -> Vec<GridMark> {
    let step_size = units::nice(grid.base_step_size * coarseness * 1.3);
    let steps =
        (grid.bounds.0 / step_size).ceil() as i64..=(grid.bounds.1 / step_size).floor() as i64;
    steps.take(200).map(|step| GridMark { value: step as f64 * step_size, step_size }).collect()
}

/// egui_plot's own labels suit only steps that are powers of ten, and round 1.5 to 2.
pub fn mark_label(mark: GridMark) -> String {
    units::tidy(mark.value).to_string()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_between_whole_numbers_keep_their_decimals() {
        let labels = |bounds, base_step_size| {
            let marks = round_marks(GridInput { bounds, base_step_size }, 1.0);
            marks.into_iter().map(mark_label).collect::<Vec<_>>().join(" ")
        };
        assert_eq!(labels((0.9, 3.1), 0.4), "1 1.5 2 2.5 3");
        assert_eq!(labels((100.01, 100.17), 0.04), "100.05 100.1 100.15");
    }
}
