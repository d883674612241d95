//! Editing among the streets of an extract.

use super::*;

use crate::model::{Item, Point};

/// A street from A to the east, and one from its middle to B in the north.
const MAP: &str = r#"<osm>
<node id="1" lat="0" lon="0"><tag k="place" v="town"/><tag k="name" v="A"/></node>
<node id="2" lat="0" lon="0.01"/><node id="3" lat="0" lon="0.02"/>
<node id="4" lat="0.01" lon="0.01"><tag k="place" v="village"/><tag k="name" v="B"/></node>
<way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><tag k="highway" v="residential"/></way>
<way id="2"><nd ref="2"/><nd ref="4"/><tag k="highway" v="residential"/></way>
</osm>"#;

impl Window {
    fn on_streets() -> Self {
        let mut window = Self::empty();
        // A tour would lie over the junctions.
        window.key(Key::L);
        let path = window.path("map.osm");
        std::fs::write(&path, MAP).unwrap();
        window.command("import");
        window.choose_file(&path);
        window.click("Import");
        window.wait_until(|window| window.project().network.has_streets());
        window.settle();
        window
    }

    pub(super) fn at(&self, x: f64, y: f64) -> Pos2 {
        self.app().map.on_screen(Point::new(x, y))
    }

    /// Where the link of the place meets its street.
    fn landing(&self, name: &str) -> Point {
        let (network, place) = (&self.project().network, self.place(name).id);
        let mut roads = network.roads.values().filter(|road| road.touches(place));
        let link = roads.next().unwrap();
        assert!(link.link && roads.next().is_none());
        let at = network.position(link.from).unwrap();
        Point::new((at.x * 1e3).round() / 1e3, (at.y * 1e3).round() / 1e3)
    }
}

#[test]
fn a_new_place_joins_the_nearest_street_and_a_dragged_one_joins_again() {
    let mut window = Window::on_streets();
    window.key(Key::P);
    window.click_at(window.at(0.004, 0.001));
    window.key(Key::Escape);
    window.key(Key::V);
    assert_eq!(window.landing("Place 3"), Point::new(0.004, 0.0));
    window.click_at(window.spot("Place 3"));
    window.drag(window.spot("Place 3"), window.at(0.009, 0.006));
    assert_eq!(window.landing("Place 3"), Point::new(0.01, 0.006));
    window.press(CTRL, Key::Z);
    assert_eq!(window.landing("Place 3"), Point::new(0.004, 0.0));
}

#[test]
fn a_drag_from_what_is_not_selected_pans() {
    let mut window = Window::on_streets();
    let (before, junction) = (window.project().clone(), window.at(0.01, 0.0));
    window.drag(junction, junction + egui::vec2(40.0, -30.0));
    assert_eq!(window.project(), &before);
    assert!(window.at(0.01, 0.0).distance(junction) > 30.0);
}

#[test]
fn a_turn_is_forbidden_and_allowed_at_its_junction() {
    let mut window = Window::on_streets();
    window.click_at(window.at(0.01, 0.0));
    assert!(window.app().state.view.selection.contains(&Item::Node(crate::model::NodeId(2))));
    window.click("Forbid left from the west");
    window.enter("Budget", "20");
    window.click("Solve");
    // To turn round at the eastern end, 2 blocks are added to the 4.
    assert_eq!(window.plan().length(), 6.672);
    window.click("Allow left from the west");
    assert!(window.project().network.bans.is_empty());
    window.press(CTRL, Key::Z);
    assert_eq!(window.project().network.bans.len(), 1);
}

#[test]
fn a_depot_that_is_cut_off_is_named_once() {
    let mut window = Window::on_streets();
    window.key(Key::P);
    window.click_at(window.at(0.015, 0.001));
    window.key(Key::Escape);
    let depot = window.place("A").id;
    let link = window.project().network.roads.values().find(|road| road.to == depot).unwrap().id;
    window.send(crate::model::Edit::Delete(vec![Item::Road(link)]));
    window.click("Problems (1)");
    assert!(window.shows("The depot is cut off"));
}

#[test]
fn the_matrix_is_exported_with_the_slack() {
    let mut window = Window::on_streets();
    window.click("Rules");
    window.enter("Slack", "100");
    window.command("matrix of times");
    window.click("Choose file…");
    window.choose_file(&window.path("out"));
    // Twice 2.224 km at 25 km/h and the 4.2 s of a turn.
    let text = std::fs::read_to_string(window.path("out.csv")).unwrap();
    assert!(text.contains("minutes,A,B\r\nA,0,10.815\r\n"), "{text}");
}
