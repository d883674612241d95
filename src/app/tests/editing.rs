use super::*;
use crate::model::{Length, RoadId};

fn ends(window: &Window) -> Vec<String> {
    window
        .project()
        .network
        .roads
        .values()
        .map(|road| window.project().network.road_name(road))
        .collect()
}

#[test]
fn a_place_is_added_named_and_priced_in_one_step() {
    let mut window = Window::with_three_places();
    assert_eq!(["A", "B", "C"].map(|name| window.place(name).profit), [1.0, 2.5, 4.0]);
    assert_eq!(
        (window.project().rules.depot, window.undo_label()),
        (Some(window.place("A").id), Some("add place"))
    );
    window.press(CTRL, Key::Z);
    assert_eq!(window.project().network.places.len(), 2);
    window.press(CTRL | Modifiers::SHIFT, Key::Z);
    assert_eq!(window.place("C").profit, 4.0);
}

#[test]
fn the_road_tool_chains_makes_junctions_and_splits_roads() {
    let mut window = Window::with_two_roads();
    window.key(Key::R);
    for at in [window.spot("C"), window.ground(-60.0, 0.0), window.ground(0.0, 82.0)] {
        window.click_at(at);
    }
    assert_eq!(
        ends(&window),
        ["A – junction 5", "B – C", "C – junction 4", "junction 5 – B", "junction 4 – junction 5"]
    );
    window.key(Key::Escape);
    window.click_at(window.spot("A"));
    assert_eq!(ends(&window).len(), 5);
}

#[test]
fn dragging_a_place_moves_it_without_panning_and_a_slip_is_a_click() {
    let mut window = Window::with_two_roads();
    let (before, a, c) = (window.project().clone(), window.spot("A"), window.spot("C"));
    window.drag(c, c + vec2(3.0, 0.0));
    assert_eq!(
        (window.project(), window.app().state.selected_places()),
        (&before, vec![window.place("C").id])
    );
    window.drag(c, c + vec2(0.0, -60.0));
    assert!(window.spot("C").distance(c + vec2(0.0, -60.0)) < 0.5 && window.spot("A") == a);
    window.press(CTRL, Key::Z);
    assert_eq!(window.project(), &before);
    window.drag(window.ground(-200.0, -100.0), window.ground(-150.0, -100.0));
    assert!(window.spot("A").distance(a + vec2(50.0, 0.0)) < 0.5);
}

#[test]
fn a_box_and_shift_clicks_select_what_is_then_scaled_and_deleted() {
    let mut window = Window::with_two_roads();
    window.key(Key::Escape);
    let corners =
        [window.ground(-200.0, 40.0), window.ground(0.0, 100.0), window.ground(200.0, 120.0)];
    window.stroke(PointerButton::Primary, Modifiers::SHIFT, &corners);
    window.enter("Scale profit", "1,5");
    assert_eq!(["A", "B", "C"].map(|name| window.place(name).profit), [1.5, 3.75, 4.0]);
    window.stroke(PointerButton::Primary, Modifiers::SHIFT, &[window.spot("B")]);
    window.key(Key::Delete);
    assert_eq!((ends(&window), window.project().rules.depot), (vec!["B – C".into()], None));
    window.click("Problems (1)");
    assert!(window.shows("There is no depot"));
    window.context_menu("C", "Make depot");
    assert_eq!(window.project().rules.depot, Some(window.place("C").id));
}

#[test]
fn a_road_is_bent_and_its_length_typed_and_reset() {
    let mut window = Window::with_two_roads();
    let road = |window: &Window| window.project().network.roads[&RoadId(1)].clone();
    let length = |window: &Window| window.project().network.length(&road(window));
    let straight = length(&window);
    window.click_at(window.ground(0.0, 80.0));
    window.drag(window.ground(0.0, 80.0), window.ground(0.0, 160.0));
    assert!(road(&window).shape.len() == 1 && length(&window) > 1.1 * straight);
    window.enter("Length", "12,5");
    assert!(road(&window).length == Length::Fixed(12.5) && window.shows("Typed or imported"));
    window.click("Take the length from the shape");
    window.click("Straighten");
    assert_eq!(length(&window), straight);
}

#[test]
fn escape_closes_a_menu_before_it_leaves_a_tool() {
    let mut window = Window::empty();
    window.key(Key::P);
    window.click("File");
    window.key(Key::Escape);
    assert!(!window.shows("Save as") && window.shows("Click the map to add a place"));
}

#[test]
fn a_town_is_found_without_its_accents_and_added() {
    let mut window = Window::empty();
    window.press(CTRL, Key::F);
    window.write("LODZ");
    window.click("Add Łódź, PL as a place");
    assert!(window.app().map.rect().center().distance(window.spot("Łódź")) < 1.0);
}

#[test]
fn neighbours_are_connected_with_estimates() {
    let mut window = Window::with_three_places();
    window.click("Connect neighbours…");
    window.enter("Detour factor", "1.5");
    assert_eq!(
        window.project().network.roads.values().map(|road| road.length).collect::<Vec<_>>(),
        [Length::Estimated(1.5); 3]
    );
}

#[test]
fn a_cell_takes_a_good_value_and_drops_a_bad_one() {
    let mut window = Window::with_three_places();
    window.enter("Profit of B", "7,25");
    window.enter("Profit of A", "-1");
    assert_eq!([window.place("A").profit, window.place("B").profit], [1.0, 7.25]);
    window.click("Sort by Profit");
    window.wait_until(|window| {
        window.harness.get_by_label("Profit of B").rect().top()
            > window.harness.get_by_label("Profit of C").rect().top()
    });
}
