//! A planner's own list: in, corrected by hand, and in again.

use super::*;

const WEEK_1: &str = "Kunden-Nr.;Firma;Breite;Länge;Telefon;Mitarbeiter;Klasse\n\
    K01;Lager;50,77;6,08;0241 1;0;C\n\
    K02;Bäckerei Moss;50,79;6,12;0241 2;12;A\n\
    K03;Café Lenz;50,75;6,14;0241 3;4;B\n\
    K04;Kiosk am Eck;;;0241 4;1;C";

impl Window {
    fn paste(&mut self, text: &str) {
        self.harness.event(Event::Paste(text.into()));
        self.settle();
    }

    /// With the grades as the profit, and A worth 10.
    fn with_a_list() -> Self {
        let mut window = Self::empty();
        window.paste(WEEK_1);
        window.click("Profit is Klasse");
        window.enter("Worth of A", "10");
        window.click("Import");
        window.click("OK");
        window
    }
}

#[test]
fn the_profit_is_asked_for_before_importing_and_grades_get_values() {
    let mut window = Window::empty();
    window.paste(WEEK_1);
    assert!(window.find("Import").accesskit_node().is_disabled());
    assert!(
        window.named("Profit is Mitarbeiter").is_some()
            && window.named("Profit is Firma").is_none()
    );
    window.click("Role of Telefon");
    assert!(window.named("Stop time").is_some() && window.named("Travel time").is_none());
    let window = Window::with_a_list();
    assert_eq!(["K01", "K02", "K03"].map(|id| window.place(id).profit), [1.0, 10.0, 2.0]);
}

#[test]
fn an_unplaced_row_is_put_on_the_map_by_a_click_and_undone() {
    let mut window = Window::with_a_list();
    window.click("Put unplaced rows on the map");
    assert!(window.shows("Click where Kiosk am Eck is"));
    let spot = window.ground(40.0, 60.0);
    window.click_at(spot);
    assert!(window.spot("K04").distance(spot) < 1.0 && !window.shows("Click where"));
    window.press(CTRL, Key::Z);
    assert_eq!(window.project().network.unplaced.len(), 1);
}

#[test]
fn the_next_list_shows_its_changes_first_and_keeps_what_was_set_by_hand() {
    let mut window = Window::with_a_list();
    window.click_at(window.spot("K02"));
    window.enter("Telefon", "0171 9");
    let before = window.project().clone();
    window.paste(
        &WEEK_1.replace("12;A", "15;B").replace("K03;Café Lenz;50,75", "K05;Hotel Post;50,7"),
    );
    window.click("Import");
    window.find("Update");
    for line in [
        "Hotel Post",
        "Café Lenz",
        "profit 10 → 2; Mitarbeiter 12 → 15",
        "Telefon 0171 9, listed as 0241 2",
    ] {
        assert!(window.shows(line), "{line}");
    }
    assert_eq!(window.project(), &before);
    window.click("Update");
    let baker = window.place("K02");
    assert_eq!(
        (baker.profit, baker.cells.get(0), window.project().network.places.len()),
        (2.0, "0171 9", 3)
    );
    assert!(window.project().network.find_place("K03").is_err());
    window.press(CTRL, Key::Z);
    assert_eq!(window.project(), &before);
}

#[test]
fn the_table_shows_sorts_and_searches_the_users_columns() {
    let mut window = Window::with_a_list();
    window.click("Choose a column");
    window.click("Show Telefon");
    window.click("Sort by Telefon");
    window.click("Sort by Telefon");
    let height = |window: &Window, text| window.harness.get_by_label(text).rect().top();
    window.wait_until(|window| height(window, "0241 3") < height(window, "0241 1"));
    window.click("Search");
    window.write("241 2");
    window.wait_until(|window| !window.shows("0241 3"));
    window.key(Key::Enter);
    assert_eq!(window.app().state.selected_places(), [window.place("K02").id]);
}

#[test]
fn an_export_follows_the_dialect_of_the_list() {
    let mut window = Window::with_a_list();
    window.command("export places");
    window.click("Choose file…");
    window.choose_file(&window.path("out"));
    let text = std::fs::read_to_string(window.path("out.csv")).unwrap();
    assert!(text.contains(";50,79;6,12;K02;0241 2;12;A\r\n"), "{text}");
}

#[test]
fn two_tables_in_one_import_each_have_fields_of_their_own() {
    let mut window = Window::empty();
    let other = window.path("other.csv");
    std::fs::write(&other, "name,lat,lon,profit\nYard,50,9,0").unwrap();
    window.paste("name\tx\ty\tprofit\nMast\t500000\t5600000\t3");
    window.click("Add another file…");
    window.choose_file(&other);
    window.enter("EPSG code", "25832");
    window.click("Import");
    window.wait_until(|window| window.project().network.places.len() == 2);
    assert!((window.place("Mast").at.x - 9.0).abs() < 1e-6 && window.place("Yard").at.y == 50.0);
}
