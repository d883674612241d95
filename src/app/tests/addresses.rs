//! From a list of addresses to a tour, by way of getting streets and the review.

use super::street_maps::MAP;
use super::*;
use crate::app::state::files::requests::Reading;
use crate::formats::regions::test_server::Server;
use crate::model::{Located, Point};

#[test]
fn a_list_of_addresses_leads_to_streets_and_its_doubtful_rows_are_put_right() {
    let server = Server::new(MAP.into());
    let mut window = Window::with_server(&server);
    let list = window.path("list.csv");
    std::fs::write(
        &list,
        "name,address,profit\nSure,\"Long Lane 7, A, Null Island\",1\nRough,\"Short Street 3, A, Null Island\",2\nLost,Nowhere 1,4",
    )
    .unwrap();
    window.command("import");
    window.choose_file(&list);
    window.wait_until(|window| window.shows("Import without"));
    window.click("Get streets…");
    assert!(!window.shows("No region fits"));
    window.download();
    window.import();
    window.wait_until(|window| window.shows("2 of 3 to check"));

    window.click("Address");
    window.press(CTRL, Key::A);
    window.write("grand hotel");
    window.wait_until(|window| {
        window.app().state.review.choices().is_some_and(|(_, all)| all.len() == 1)
    });
    window.click_at(window.at(0.005, 0.0031));
    assert_eq!(window.place("Lost").at, Point::new(0.005, 0.0031));
    window.click("Accept");
    assert_eq!(
        (window.place("Rough").located, window.app().state.review.is_open),
        (Located::Street, false)
    );
    window.press(CTRL, Key::Z);
    assert!(window.place("Rough").is_doubtful() && !window.place("Lost").is_doubtful());

    window.enter("Budget", "20");
    window.click("Solve");
    assert_eq!(window.plan().profit(), 7.0);
}

#[test]
fn a_hotel_is_found_and_made_the_start_in_one_step_and_a_click_is_named_by_its_house() {
    let (mut window, _server) = Window::on_a_street_map();
    window.key(Key::P);
    window.click_at(window.at(0.0051, 0.0031));
    window.key(Key::Escape);
    assert_eq!(window.place("Long Lane 7").profit, 1.0);

    window.click("Search");
    window.write("grand h");
    window.click("Start at Grand Hotel, A");
    assert_eq!(window.project().rules.depot, Some(window.place("Grand Hotel").id));
    window.press(CTRL, Key::Z);
    assert_eq!(
        (window.project().rules.depot, window.project().network.places.len()),
        (Some(window.place("A").id), 3)
    );
}

#[test]
fn all_rough_positions_are_accepted_at_once() {
    let (mut window, _server) = Window::on_a_street_map();
    let pasted = Some("name,address\nC,Short Street 3\nD,Short Street 5".into());
    window.send(Message::Read(Reading { pasted, ..Reading::adding(Vec::new()) }));
    window.import();
    window.click("Accept all addresses as they are placed");
    assert!(
        !window.place("C").is_doubtful()
            && !window.place("D").is_doubtful()
            && !window.app().state.review.is_open
    );
}
