use std::fs;

use super::*;

pub fn fixture(name: &str) -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

#[test]
fn unsaved_work_is_asked_about_before_it_would_be_lost() {
    let mut window = Window::with_three_places();
    window.press(CTRL, Key::N);
    window.click("Cancel");
    assert!(window.shows("Untitled •"));
    window.press(CTRL, Key::N);
    window.click("Save changes");
    window.choose_file(&window.path("plan"));
    assert!(window.project().network.places.is_empty());
    window.press(CTRL, Key::O);
    window.choose_file(&window.path("plan.ron"));
    assert_eq!(window.place("B").profit, 2.5);
}

#[test]
fn a_file_that_something_else_changed_is_not_overwritten_unasked() {
    let mut window = Window::with_three_places();
    window.press(CTRL, Key::S);
    window.choose_file(&window.path("plan.ron"));
    fs::write(window.path("plan.ron"), "theirs").unwrap();
    window.press(CTRL, Key::S);
    assert_eq!(fs::read_to_string(window.path("plan.ron")).unwrap(), "theirs");
    window.click("Overwrite");
    assert!(fs::read_to_string(window.path("plan.ron")).unwrap().contains("profit: 2.5"));
}

#[test]
fn a_failed_save_and_a_damaged_file_say_so_and_leave_the_project_as_it_was() {
    let mut window = Window::with_three_places();
    let before = window.project().clone();
    window.press(CTRL, Key::S);
    window.choose_file(&window.path("nowhere/plan.ron"));
    assert!(window.shows("the folder does not exist") && window.app().state.document.is_unsaved());
    window.click("OK");
    fs::write(window.path("bad.ron"), "(format: 1,\n places: [(id: 1,").unwrap();
    window.press(CTRL, Key::O);
    window.choose_file(&window.path("bad.ron"));
    assert!(window.shows("bad.ron, line 2"));
    assert_eq!(window.project(), &before);
}

#[test]
fn work_is_offered_after_a_crash_but_not_while_its_window_lives() {
    let mut window = Window::with_two_roads();
    let (project, folder) = (window.project().clone(), window.folder.clone());
    let is_kept = |entry: fs::DirEntry| {
        crate::app::state::files::recovery::read(&entry.path(), &Default::default())
            .is_ok_and(|copy| *copy.project() == project)
            && entry.path().extension().is_some()
    };
    window
        .wait_until(|window| fs::read_dir(window.path("recovery")).unwrap().flatten().any(is_kept));
    assert!(!Window::start(folder.clone(), Preferences::default(), true).shows("Recover"));
    drop(window);
    let mut window = Window::start(folder, Preferences::default(), true);
    window.click("Recover");
    assert_eq!((window.project(), window.app().state.document.is_unsaved()), (&project, true));
}

#[test]
fn pasted_rows_and_an_extract_are_imported_as_one_step_with_corrected_columns() {
    let mut window = Window::empty();
    window
        .harness
        .event(Event::Paste("Name\tlat\tlon\tWorth\nShop\t0.001\t0.01\t7\nAfar\t5\t5\t1".into()));
    window.click("Role of Worth");
    window.click("Profit");
    window.tap_on("Add another file");
    window.settle();
    window.choose_file(&fixture("streets.osm.pbf"));
    window.click("Import");
    window.wait_until(|window| window.shows("from the connected roads: Afar"));
    window.click("OK");
    assert_eq!(
        (window.place("Shop").profit, window.project().network.roads.len(), window.undo_label()),
        (7.0, 5, Some("import"))
    );
    window.press(CTRL, Key::Z);
    assert_eq!(window.project(), &Project::default());
}

#[test]
fn a_name_that_several_towns_have_is_put_to_the_user() {
    let mut window = Window::empty();
    window.harness.event(Event::Paste("Radom\nCórdoba".into()));
    window.click("Which Córdoba?");
    window.tap_on("Córdoba, ES");
    window.click("Import");
    window.click("OK");
    assert_eq!(window.place("Córdoba").at.y.round(), 38.0);
}

#[test]
fn a_columns_drop_down_opens_in_front_of_the_dialog_every_time() {
    let mut window = Window::empty();
    window.harness.event(Event::Paste("Name\tlat\tlon\tWorth\nShop\t1\t1\t7".into()));
    for _ in 0..2 {
        let chooser = window.find("Role of Worth").rect();
        window.click_within_a_frame(chooser.center());
        let top = window.harness.ctx.layer_id_at(chooser.center_bottom() + vec2(0.0, 20.0));
        assert_ne!(top, window.harness.ctx.memory(|memory| memory.top_modal_layer()));
        window.key(Key::Escape);
        window.click_at(chooser.center_top() - vec2(0.0, 20.0));
    }
}
