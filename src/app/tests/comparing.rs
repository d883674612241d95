use egui_plot::{PlotPoint, PlotTransform};

use super::*;

impl Window {
    fn point_on_plot(&self, budget: f64, profit: f64) -> Pos2 {
        let transform: PlotTransform =
            self.harness.ctx.data(|data| data.get_temp(egui::Id::unique("profit plot"))).unwrap();
        transform.position_from_point(&PlotPoint::new(budget, profit))
    }

    /// Starts a sweep that would take hours, and waits for its first tour.
    pub(super) fn start_long_sweep(&mut self) {
        self.click("Solver: Anneal");
        self.click("IGA");
        self.click("Sweep range: 500 to 1500 km");
        self.enter("Step", "2");
        self.enter("Runs", "40");
        let button = self.find("Sweep").rect().center();
        self.tap(button);
        self.wait_until(|window| window.project().series.len() == 3);
    }
}

#[test]
fn a_tour_is_previewed_chosen_pinned_and_exported_from_the_plot() {
    let mut window = Window::example();
    window.click("Pin tour to compare");
    window.harness.hover_at(window.point_on_plot(1200.0, 146.0));
    window.settle();
    assert_eq!(
        (window.app().state.tours.on_map().unwrap().plan().profit(), window.plan().profit()),
        (146.0, 110.0)
    );
    window.click_at(window.point_on_plot(1200.0, 146.0));
    assert!(
        window.plan().profit() == 146.0 && window.shows("+36 profit") && window.shows("Gained ")
    );
    window.click("Export tour…");
    window.click("CSV");
    window.click("600 km, profit 72");
    window.click("Choose file…");
    window.choose_file(&window.path("tours"));
    let text = std::fs::read_to_string(window.path("tours.csv")).unwrap();
    assert_eq!(
        text.lines().filter(|line| line.ends_with(",1200 km")).count(),
        window.plan().stops().len() + 1
    );
    assert_eq!(text.matches("return").count(), 2);
}

#[test]
fn the_papers_experiment_is_tabled_and_reopens_intact() {
    let mut window = Window::example();
    window.command("compare deletion");
    let runs = |series: &crate::model::Series| {
        series.batches.iter().map(|batch| batch.runs.len()).sum::<usize>()
    };
    assert_eq!(window.project().series[2..].iter().map(runs).collect::<Vec<_>>(), [110; 3]);
    ["Spread", "Convergence", "Single runs", "Table", "Export table of results…", "Choose file…"]
        .into_iter()
        .for_each(|name| window.click(name));
    window.choose_file(&window.path("table.csv"));
    let table = std::fs::read_to_string(window.path("table.csv")).unwrap();
    assert!(
        table.lines().count() == 12
            && table.contains("IGA, no deletion, no reuse: mean")
            && table.contains("\n500,57,57,57,")
    );

    window.wait_until(|window| window.app().state.jobs.proving.running.is_none());
    window.press(CTRL, Key::S);
    window.choose_file(&window.path("plan"));
    let reopened =
        Window::start(window.folder.clone(), window.app().state.preferences.clone(), true);
    assert_eq!(reopened.project(), window.project());
}

#[test]
fn stop_keeps_what_was_found_and_an_edit_meanwhile_marks_it_out_of_date() {
    let mut window = Window::example();
    window.start_long_sweep();
    let field = window.find("Profit of Radom").rect().center();
    window.tap(field);
    window.harness.run_steps(3);
    window.write("9");
    window.harness.key_press(Key::Enter);
    window.click("Stop");
    let series = &window.project().series[2];
    assert!(
        series.outdated
            && (1..500).contains(&series.batches.len())
            && window.place("Radom").profit == 9.0
    );
}

#[test]
fn a_series_is_named_hidden_run_again_and_deleted() {
    let mut window = Window::example();
    let before = window.project().series[1].clone();
    window.enter("Name of the series", "Paper");
    window.click("Hide Paper");
    assert!(window.project().series[1].hidden);
    window.click("More for Paper");
    window.click("Run again");
    let runs = |series: &crate::model::Series| {
        series.batches.iter().map(|batch| batch.profits()).collect::<Vec<_>>()
    };
    assert_eq!(
        (window.undo_label(), runs(&window.project().series[1])),
        (Some("sweep"), runs(&before))
    );
    window.click("More for Paper");
    window.click("Delete series");
    assert_eq!(window.project().series.len(), 1);
}

#[test]
fn reuse_is_compared_and_goes_into_a_figure_and_tables() {
    let mut window = Window::with_two_roads();
    window.command("solver");
    window.click("IGA");
    window.click("Compare");
    window.click("Compare");
    assert_eq!(window.project().series.len(), 2);
    let profits = window.project().series[0].batches.iter().map(|batch| batch.plan.profit());
    assert!(profits.clone().any(|profit| profit < 7.5) && profits.clone().next_back() == Some(7.5));
    window.click("Save plot as SVG…");
    window.choose_file(&window.path("figure"));
    window.click("Save plot as PNG…");
    window.choose_file(&window.path("figure"));
    for name in ["Single runs", "Export single runs…", "Choose file…"] {
        window.click(name);
    }
    window.choose_file(&window.path("runs"));

    let svg = std::fs::read_to_string(window.path("figure.svg")).unwrap();
    assert!(svg.contains(">IGA with reuse<") && svg.contains(">IGA without reuse<"));
    let png = image::open(window.path("figure.png")).unwrap().into_rgb8();
    assert!(png.width() == 2560 && png.pixels().any(|pixel| pixel.0 == [0xe0, 0x8a, 0x00]));
    let runs = std::fs::read_to_string(window.path("runs.csv")).unwrap();
    assert_eq!(runs.lines().count(), 1 + 2 * 11 * 10);
    assert!(
        runs.lines().skip(1).all(|line| line.rsplit(',').next().unwrap().parse::<f64>().is_ok())
    );
}
