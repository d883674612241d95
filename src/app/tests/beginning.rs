//! What a new user meets first, and how they find the rest.

use super::*;
use crate::model::Item;

#[test]
fn an_example_offers_to_import_and_the_list_is_then_planned_for_unasked() {
    let mut window = Window::example();
    let list = window.path("list.csv");
    std::fs::write(&list, "name,lat,lon,profit\nA,50,20,1\nB,50.1,20,2\nC,50,20.1,4").unwrap();
    window.click("Import places or roads…");
    window.choose_file(&list);
    window.import();
    assert_eq!((window.plan().profit(), window.undo_label()), (7.0, Some("import")));
    assert!(!window.shows("Hide this bar") && window.app().state.budget() < 100.0);
}

#[test]
fn the_palette_leads_into_fields_that_are_folded_away() {
    let mut window = Window::example();
    window.command("speed");
    window.write("50");
    window.key(Key::Enter);
    assert_eq!(window.project().rules.speed_kmh, 50.0);

    window.send(Message::Select(vec![Item::Node(window.place("Radom").id)]));
    window.command("hours");
    window.write("9-17");
    window.key(Key::Enter);
    assert_eq!(window.place("Radom").hours.unwrap().text(), "9-17");
}

#[test]
fn a_search_does_not_hide_a_place_that_is_added_after_it() {
    let mut window = Window::with_three_places();
    window.enter("Search", "lisbon");
    window.wait_until(|window| !window.shows("Profit of A"));
    window.key(Key::P);
    window.click_at(window.ground(40.0, 40.0));
    window.wait_until(|window| window.shows("Profit of A"));
}

#[test]
fn a_long_name_is_shown_shortened_and_never_saved_so() {
    let mut window = Window::with_three_places();
    let name = "A name that is far too long for any of the fields that show it";
    window.click_at(window.spot("B"));
    window.enter("Name", name);
    assert!(window.find("Name").accesskit_node().value().unwrap().ends_with('…'));
    window.click("Name");
    window.key(Key::Enter);
    assert_eq!(window.place(name).profit, 2.5);
}

#[test]
fn the_least_window_has_room_for_the_list_the_place_and_the_itinerary() {
    let mut window = Window::week();
    window.click("Hide this bar");
    window.harness.set_size(vec2(1024.0, 640.0));
    window.send(Message::Select(vec![Item::Node(window.plan().tours[0].visits[0].place)]));
    window.settle();
    let count = |start: &str| window.harness.query_all_by_label_contains(start).count();
    assert!(
        count("Profit of ") >= 5 && count("Stop ") >= 10,
        "{} {}",
        count("Profit of "),
        count("Stop ")
    );
}
