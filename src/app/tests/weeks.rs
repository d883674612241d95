use super::*;
use crate::model::{Break, End, Measure};

#[test]
fn a_week_is_one_command_and_one_step_of_undo_beside_its_solve() {
    let mut window = Window::example();
    assert!(!window.shows("Another day?") && !window.shows("Date, break"));
    window.command("working week");
    let (rules, plan) = (window.project().rules, window.plan());
    assert_eq!(
        (plan.tours.len(), rules.rest, window.project().settings.budget),
        (5, Some(Break::LUNCH), None)
    );
    assert!(
        plan.tours.iter().all(|tour| (470.0..=540.0).contains(&tour.minutes)),
        "{}",
        plan.minutes()
    );
    assert_eq!(rules.stop_minutes, 30.0);
    assert!(window.shows("Row of Fri") && window.shows("Tour of Mon"));

    window.tap_on("Row of Tue");
    window.settle();
    assert_eq!(window.app().state.view.alone, Some(1));
    window.click("Another day?");
    window.wait_until(|window| window.shows("Another day would bring about"));
}

#[test]
fn hours_that_are_typed_are_kept_by_live_planning_or_refused() {
    let mut window = Window::example();
    window.click("Zoom to network");
    window.enter("Departure", "8:00");
    window.enter("Latest finish", "18:00");
    assert_eq!(
        (window.project().settings.measure, window.app().state.budget()),
        (Measure::Time, 600.0)
    );

    window.click_at(window.spot("Radom"));
    window.enter("Opening hours", "whenever");
    assert!(window.shows("cannot be read as hours") && window.place("Radom").hours.is_none());
    window.enter("Opening hours", "Mo-Fr 9-10");
    window.wait_until(|window| window.shows("do not apply without a date"));
    window.enter("Appointment", "13:30");
    let visits = window.plan().tours[0].visits.clone();
    assert!(
        visits.iter().any(|visit| visit.place == window.place("Radom").id && visit.start == 330.0)
    );

    window.enter("Appointment", "17:30");
    assert!(window.shows("no room for Radom"));
    window.tap_on(" later");
    window.settle();
    assert!(
        window.project().rules.until > Some(1080.0)
            && window.plan().stops().contains(&window.place("Radom").id)
    );
}

#[test]
fn a_night_in_a_hotel_is_typed_into_the_table_of_shifts() {
    let mut window = Window::example();
    window.enter("Days", "2");
    window.command("shifts that differ");
    window.enter("End 1", "Lublin");
    window.enter("Start 2", "Lublin");
    window.click("Use these shifts");
    let (hotel, plan) = (window.place("Lublin").id, window.plan());
    assert_eq!(window.project().own_shifts[0].end, Some(End::Place(hotel)));
    assert_eq!((plan.tours[0].walk.last(), plan.tours[1].start), (Some(&hotel), hotel));
    window.press(CTRL, Key::Z);
    assert_eq!((window.project().own_shifts.len(), window.plan().tours[1].start), (0, NodeId(1)));
}

#[test]
fn next_week_leaves_locks_and_past_appointments_behind_in_one_step() {
    let mut window = Window::week();
    window.send(Message::Select(vec![crate::model::Item::Node(
        window.plan().tours[0].visits[0].place,
    )]));
    window.key(Key::K);
    let before = window.project().clone();
    let booked = |project: &Project| {
        project.network.places.values().filter(|place| place.appointment.is_some()).count()
    };
    assert!(booked(&before) > 0 && before.lock_count() == 1);
    window.command("next week");
    let project = window.project();
    assert_eq!(
        (project.rules.date, booked(project), project.lock_count()),
        ("2027-01-18".parse().ok(), 0, 0)
    );
    assert!(window.plan().visit_count() > 30 && !window.shows("no room"));
    window.press(CTRL, Key::Z);
    assert_eq!(window.project().network.places, before.network.places);
}
