//! Getting a street map, planning and editing on it, and losing it.

use super::*;
use crate::app::state::preferences::Background;
use crate::formats::regions::test_server::Server;
use crate::model::{Item, Point};

/// A and B, joined by a short street and by a way round to the north.
pub(super) const MAP: &str = r#"<osm>
  <node id="1" lat="0" lon="0"><tag k="place" v="town"/><tag k="name" v="A"/></node>
  <node id="2" lat="0" lon="0.002"/><node id="3" lat="0" lon="0.008"/>
  <node id="4" lat="0" lon="0.01"><tag k="place" v="village"/><tag k="name" v="B"/></node>
  <node id="5" lat="0.003" lon="0.002"/><node id="6" lat="0.003" lon="0.008"/>
  <node id="7" lat="0.0031" lon="0.005"><tag k="tourism" v="hotel"/><tag k="name" v="Grand Hotel"/>
    <tag k="addr:street" v="Long Lane"/><tag k="addr:housenumber" v="7"/></node>
  <way id="1"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="4"/><tag k="highway" v="residential"/><tag k="name" v="Short Street"/></way>
  <way id="2"><nd ref="2"/><nd ref="5"/><nd ref="6"/><nd ref="3"/><tag k="highway" v="residential"/><tag k="name" v="Long Lane"/></way>
</osm>"#;

impl Window {
    /// It knows of no server but this one.
    pub(super) fn with_server(server: &Server) -> Self {
        let preferences = Preferences { background: Background::BuiltIn, ..Preferences::default() };
        let mut window = Self::start(tempfile::tempdir().unwrap().into(), preferences, false);
        window.harness.state_mut().as_mut().unwrap().state.surroundings.index_url =
            server.index_url();
        window.press(CTRL, Key::N);
        window
    }

    pub(super) fn download(&mut self) {
        self.wait_until(|window| window.shows("Download ") && window.shows("B"));
        self.tap_on("Download ");
        self.settle();
    }

    pub(super) fn on_a_street_map() -> (Self, Server) {
        let server = Server::new(MAP.into());
        let mut window = Self::with_server(&server);
        assert!(server.state().log.is_empty());
        window.command("get streets");
        window.enter("Region", "null island");
        window.download();
        window.import();
        window.enter("Budget", "20");
        window.click("Solve");
        (window, server)
    }

    pub(super) fn import(&mut self) {
        self.click("Import");
        self.wait_until(|window| window.app().dialogs.is_empty() || window.shows("Worth knowing"));
        if self.shows("Worth knowing") {
            self.click("OK");
        }
        self.settle();
    }

    fn reopen_without_its_map(&mut self) {
        self.press(CTRL, Key::S);
        self.choose_file(&self.path("plan.ron"));
        self.command("get streets");
        self.click("Remove Null Island, by car");
        self.click("Remove");
        self.click("Close");
        self.press(CTRL, Key::O);
        self.choose_file(&self.path("plan.ron"));
        self.click("OK");
    }
}

#[test]
fn a_street_of_a_downloaded_map_is_named_closed_by_a_click_and_opened_by_undo() {
    let (mut window, _server) = Window::on_a_street_map();
    // 0.01 degrees of the equator are 1.112 km, and the way round is 0.006 degrees longer.
    assert!((window.plan().length() - 2.224).abs() < 0.005);
    window.wait_until(|window| window.app().map.captions().contains(&"Long Lane"));
    window.click_at(window.at(0.005, 0.0));
    assert!(matches!(window.app().state.view.selection.first(), Some(Item::Road(_))));
    assert!(window.shows("Short Street"));
    window.click("Closed");
    assert!((window.plan().length() - 3.558).abs() < 0.005);
    window.press(CTRL, Key::Z);
    assert!((window.plan().length() - 2.224).abs() < 0.005);
}

#[test]
fn a_road_is_drawn_on_from_a_street_of_the_map() {
    let (mut window, _server) = Window::on_a_street_map();
    window.key(Key::R);
    for at in [window.at(0.005, 0.0), window.at(0.005, 0.001), window.at(0.002, 0.001)] {
        window.click_at(at);
    }
    let network = &window.project().network;
    let own: Vec<_> =
        network.roads.values().filter(|road| road.street.is_none() && !road.link).collect();
    assert_eq!((own.len(), own[0].to), (2, own[1].from));
    assert!(
        network.space.distance(network.position(own[1].to).unwrap(), Point::new(0.002, 0.001))
            < 0.005
    );
}

#[test]
fn without_its_map_a_project_shows_its_tour_and_gets_the_map_again() {
    let (mut window, _server) = Window::on_a_street_map();
    let plan = window.plan();
    window.reopen_without_its_map();
    assert!(window.shows("is missing") && window.project().network.lacks_its_map());
    assert_eq!(window.app().state.tours.current.as_ref().unwrap().itineraries[0].stops.len(), 3);
    window.click("Get streets…");
    window.download();
    window.import();
    assert!(!window.project().network.lacks_its_map() && !window.project().series[0].outdated);
    assert_eq!(window.plan(), plan);
}

#[test]
fn an_update_of_the_projects_map_outdates_its_tours() {
    let (mut window, server) = Window::on_a_street_map();
    window.key(Key::L);
    server.state().days.push(
        MAP.replace(
            r#"<nd ref="2"/><nd ref="3"/>"#,
            r#"<nd ref="2"/></way><way id="3"><nd ref="3"/>"#,
        )
        .replace(r#"<nd ref="1"/>"#, r#"<tag k="highway" v="residential"/><nd ref="1"/>"#)
        .into(),
    );
    window.command("get streets");
    window.click("Update");
    window.download();
    window.import();
    assert!(window.project().series[0].outdated);
    window.click("Solve");
    assert!((window.plan().length() - 3.558).abs() < 0.005);
}

#[test]
fn offline_nothing_is_asked_of_the_server() {
    let server = Server::new(MAP.into());
    let mut window = Window::with_server(&server);
    window.harness.state_mut().as_mut().unwrap().state.surroundings.offline = true;
    window.command("get streets");
    window.wait_until(|window| window.shows("started offline"));
    assert!(server.state().log.is_empty());
}
