use super::*;
use crate::model::{End, Measure, Solver, VisitRule};

#[test]
fn the_first_launch_shows_the_example_solved_and_proven() {
    let window = Window::example();
    assert_eq!(
        (window.plan().profit(), window.shows("Optimal"), window.app().state.document.is_unsaved()),
        (110.0, true, false)
    );
}

#[test]
fn a_drawn_network_is_solved_and_then_proven_unasked() {
    let mut window = Window::with_two_roads();
    window.click("Live planning");
    window.enter("Budget", "9000");
    window.click("Solve");
    assert_eq!(
        (window.names(&window.plan().tours[0].walk), window.undo_label()),
        (["A", "B", "C", "B", "A"].map(String::from).into(), Some("solve"))
    );
    window.wait_until(|window| window.shows("Optimal"));
    window.enter("Profit of C", "5");
    assert!(window.shows("Out of date") && !window.shows("Optimal"));
}

#[test]
fn eight_hours_from_warszawa_by_radom_to_lublin_by_clicks_alone() {
    let mut window = Window::example();
    window.click("Zoom to network");
    window.click("hours");
    window.enter("Stop time", "20");
    window.context_menu("Radom", "Must visit");
    window.context_menu("Lublin", "End here");
    window.click("Solve");
    let (project, tour, stops) =
        (window.project(), window.plan(), window.names(&window.plan().stops()));
    assert_eq!(
        (project.settings.measure, project.settings.budget, project.rules.end),
        (Measure::Time, Some(480.0), End::Place(window.place("Lublin").id))
    );
    assert_eq!(
        (stops[0].as_str(), stops.contains(&"Radom".into()), stops[stops.len() - 1].as_str()),
        ("Warszawa", true, "Lublin")
    );
    assert!(
        tour.minutes() <= 480.0
            && tour.minutes() == tour.length() + 20.0 * (stops.len() - 2) as f64
    );
}

#[test]
fn live_planning_follows_the_slider_with_one_step_and_one_series() {
    let mut window = Window::example();
    let (before, slider) = (window.project().clone(), window.find("Budget slider").rect());
    window.drag(slider.center(), slider.lerp_inside([0.3, 0.5]));
    let budget = window.project().settings.budget.unwrap();
    assert!(budget != 900.0 && (budget - 50.0..=budget).contains(&window.plan().length()));
    assert_eq!(window.project().series.len(), before.series.len() + 1);
    window.press(CTRL, Key::Z);
    assert_eq!((window.project(), window.undo_label()), (&before, None));
}

#[test]
fn too_small_a_budget_offers_one_that_would_do_and_the_iga_offers_the_other_solver() {
    let mut window = Window::example();
    window.click("Zoom to network");
    window.enter("Budget", "100");
    window.context_menu("Radom", "Must visit");
    assert!(window.shows("A tour within 100 km is impossible: it has to take in Radom"));
    window.click("Solver: Anneal");
    window.click("IGA");
    window.click("Solve");
    assert!(window.shows("The IGA cannot honour must-visit places."));
    window.click("Solve with Anneal");
    window.tap_on("Set the budget to");
    window.settle();
    assert!(
        window.plan().stops().contains(&window.place("Radom").id)
            && window.project().settings.search.solver == Solver::Anneal
    );
}

#[test]
fn a_skipped_place_says_why_and_can_be_included() {
    let mut window = Window::example();
    window.click("Zoom to network");
    window.click_at(window.spot("Suwałki"));
    window.wait_until(|window| window.shows("Adding it to this tour costs"));
    window.click("What if I include it?");
    assert!(
        window.shows("the profit falls by") && window.place("Suwałki").visit == VisitRule::Optional
    );
    window.click("Include it");
    assert!(
        window.plan().stops().contains(&window.place("Suwałki").id)
            && window.plan().profit() < 110.0
    );
}

#[test]
fn a_suggested_budget_stays_once_it_is_solved_for() {
    for action in ["Solve", "Sweep"] {
        let mut window = Window::with_two_roads();
        window.click(action);
        let budget = window.app().state.budget();
        let far = crate::model::Point::from_lat_lon(-30.0, 140.0);
        window.send(crate::model::Edit::Move(vec![(window.place("C").id, far)]));
        window.settle();
        assert_eq!(window.app().state.budget(), budget, "{action}");
    }
}

#[test]
fn a_budget_is_taken_as_people_type_it_or_refused_with_the_reason() {
    let mut window = Window::example();
    window.enter("Budget", "3:30");
    let settings = window.project().settings;
    assert_eq!((settings.measure, settings.budget), (Measure::Time, Some(210.0)));
    window.enter("Budget", "soon");
    assert!(window.shows("\"soon\" is not a budget"));
    assert_eq!(window.project().settings, settings);
}

#[test]
fn a_click_within_one_frame_moves_the_slider() {
    let mut window = Window::example();
    let rail = window.find("Budget slider").rect().lerp_inside([0.1, 0.5]);
    window.click_within_a_frame(rail);
    let quick = window.project().settings.budget;
    window.press(CTRL, Key::Z);
    window.click_at(rail);
    assert!(quick == window.project().settings.budget && quick != Some(900.0), "{quick:?}");
}
