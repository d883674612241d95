use super::*;
use crate::model::{Lock, Visited};

impl Window {
    pub(super) fn week() -> Self {
        let mut window = Self::example();
        window.command("a week of customers");
        window
    }

    fn visits(&self, tour: usize) -> Vec<NodeId> {
        self.plan().tours[tour].visits.iter().map(|visit| visit.place).collect()
    }

    /// A place's row in the itinerary, or its block in the timeline.
    fn rect_of(&self, prefix: &str, place: NodeId) -> egui::Rect {
        let name = self.project().network.name(place);
        let mut nodes = self.harness.query_all_by_label_contains(&name);
        nodes
            .find(|node| {
                node.accesskit_node().label().is_some_and(|label| label.starts_with(prefix))
            })
            .unwrap()
            .rect()
    }

    fn lock(&self, place: NodeId) -> Option<Lock> {
        self.project().network.places[&place].lock
    }

    fn pick(&mut self, at: Pos2, entry: &'static str) {
        self.stroke(PointerButton::Secondary, Modifiers::NONE, &[at]);
        self.click(entry);
    }
}

#[test]
fn a_visit_is_dragged_up_the_itinerary_with_its_cost_on_show_and_stays_there() {
    let mut window = Window::week();
    let (before, monday) = (window.project().clone(), window.visits(0));
    let [from, to] = [
        window.rect_of("Stop", monday[7]).center(),
        window.rect_of("Stop", monday[0]).center_top() + vec2(0.0, 3.0),
    ];
    let button = |pos, pressed| Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: Modifiers::NONE,
    };
    for event in [
        Event::PointerMoved(from),
        button(from, true),
        Event::PointerMoved(from.lerp(to, 0.5)),
        Event::PointerMoved(to),
    ] {
        window.harness.event(event);
    }
    window.wait_until(|window| window.shows(" min · +") && window.shows("late"));
    assert_eq!(window.project(), &before);
    window.harness.event(button(to, false));
    window.settle();
    assert_eq!(window.visits(0)[..2], [monday[7], monday[0]]);
    assert!(window.shows("finishes") && window.shows("1 lock. Late or too long"));

    window.press(CTRL, Key::Z);
    assert_eq!((window.project(), window.undo_label()), (&before, None));
    window.press(CTRL | Modifiers::SHIFT, Key::Z);
    window.click("Improve the rest");
    assert!(window.visits(0)[0] == monday[7] && !window.shows("finishes"));
    window.wait_until(|window| window.shows("It gives up"));
}

#[test]
fn a_visit_is_dragged_to_another_day_in_the_timeline_and_live_planning_leaves_it_there() {
    let mut window = Window::week();
    let kiosk = |window: &Window, id: &NodeId| window.project().network.places[id].hours.is_none();
    let moved = window.visits(0).into_iter().find(|id| kiosk(&window, id)).unwrap();
    let first = window.rect_of("Visit to", window.visits(2)[0]);
    window.drag(window.rect_of("Visit to", moved).center(), first.left_center() + vec2(1.0, 0.0));
    assert_eq!(
        (window.visits(2)[0], window.lock(moved)),
        (moved, Some(Lock::Position { shift: 2, index: 0 }))
    );
    window.enter("Stop time", "20");
    assert!(window.visits(2)[0] == moved && !window.plan().is_by_hand());
}

#[test]
fn the_line_is_dragged_onto_a_place_and_keys_reverse_and_take_out() {
    let mut window = Window::example();
    window.click("Zoom to network");
    let (before, target) = (window.visits(0), window.place("Suwałki").id);
    let stops = window.app().state.tours.current.as_ref().unwrap().itineraries[0].stops.clone();
    let on_screen = |index: usize| window.app().map.on_screen(stops[index].at);
    let leg =
        (0..before.len()).max_by(|&a, &b| stops[a + 1].leg.total_cmp(&stops[b + 1].leg)).unwrap();
    window.drag(on_screen(leg).lerp(on_screen(leg + 1), 0.5), window.spot("Suwałki"));
    assert_eq!(window.visits(0), [&before[..leg], &[target], &before[leg..]].concat());
    assert!(window.plan().length() > 900.0 && window.shows("Late or too long"));

    window.click_at(window.spot("Suwałki"));
    window.key(Key::X);
    assert_eq!((window.visits(0), window.lock(target)), (before.clone(), Some(Lock::Out)));
    window.key(Key::B);
    assert!(window.visits(0).iter().eq(before.iter().rev()));
    window.click_at(window.rect_of("Stop", window.visits(0)[1]).center());
    window.press(Modifiers::ALT, Key::ArrowUp);
    assert_eq!(window.visits(0)[..2], [before[before.len() - 2], before[before.len() - 1]]);
}

#[test]
fn monday_is_marked_done_and_tuesday_goes_on_from_its_second_visit() {
    let mut window = Window::week();
    let (monday, tuesday) = (window.visits(0), window.visits(1));
    window.pick(window.rect_of("Visit to", tuesday[1]).center(), "Done up to here: plan the rest");
    assert_eq!(window.plan().tours[1].start, tuesday[1]);
    window.press(CTRL, Key::Z);

    let heading = window.find("Row of Mon 11 Jan").rect().center();
    let others = [1, 2, 3, 4].map(|day| window.visits(day));
    window.pick(heading, "Mark the day as done");
    assert_eq!([1, 2, 3, 4].map(|day| window.visits(day)), others);
    assert!(window.plan().is_by_hand(), "no search has run");
    let date = window.project().rules.date.unwrap();
    assert!(
        monday
            .iter()
            .all(|id| window.project().network.places[id].visited == Some(Visited::On(date)))
    );
    assert!(
        window.visits(0).is_empty()
            && !window.plan().stops().iter().any(|stop| monday.contains(stop))
    );
    window.press(CTRL, Key::Z);
    assert_eq!((window.visits(0), window.undo_label()), (monday, None));
}

#[test]
fn a_day_goes_to_the_printer_and_to_a_phone() {
    let mut window = Window::week();
    window.press(CTRL, Key::P);
    let sheet = std::fs::read_to_string(window.path("day sheet.html")).unwrap();
    assert_eq!(sheet.matches("<section").count(), 5);
    window.command("phone");
    window.click("Tue");
    let fourth = window.project().network.places[&window.visits(1)[3]].at;
    assert!(window.shows(&format!("destination={}%2C{}", fourth.y, fourth.x)));
}
