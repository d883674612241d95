//! Ways in which work could be lost or overwritten.

use std::fs;

use super::*;
use crate::model::{Edit, PlaceChange, Search, Settings, Solver};

impl Window {
    fn rename(&mut self, place: &str, to: &str) {
        self.send(Edit::Places(vec![self.place(place).id], PlaceChange::Name(to.into())));
    }
}

#[test]
fn an_edit_made_while_saving_is_asked_about_before_the_project_is_left() {
    let mut window = Window::with_three_places();
    window.press(CTRL, Key::S);
    window.choose_file(&window.path("plan.ron"));
    window.rename("A", "Ash");
    window.press(CTRL, Key::N);
    window.harness.key_down(Key::Enter);
    window.harness.step();
    assert!(window.is_filing());
    window.rename("B", "Beech");
    window.settle();
    assert!(window.shows("Save your changes?"));
    assert_eq!(window.place("Beech").profit, 2.5);
}

/// Saves, edits, is killed, and recovers after `meanwhile` has had its way with the file.
fn recovered(meanwhile: impl FnOnce(&std::path::Path)) -> Window {
    let mut window = Window::with_three_places();
    window.press(CTRL, Key::S);
    window.choose_file(&window.path("plan.ron"));
    window.rename("A", "Ash");
    window.wait_until(|window| {
        let mut copies = fs::read_dir(window.path("recovery")).unwrap().flatten();
        copies.any(|copy| {
            copy.path().extension().is_some_and(|end| end == "ron")
                && fs::read_to_string(copy.path()).is_ok_and(|text| text.contains("Ash"))
        })
    });
    let folder = window.folder.clone();
    drop(window);
    meanwhile(&folder.path().join("plan.ron"));
    let mut window = Window::start(folder, Preferences::default(), true);
    window.click("Recover");
    window
}

#[test]
fn recovered_work_overwrites_its_file_unasked_only_if_that_has_not_changed_since() {
    let mut window = recovered(|file| fs::write(file, "theirs").unwrap());
    window.press(CTRL, Key::S);
    assert_eq!(fs::read_to_string(window.path("plan.ron")).unwrap(), "theirs");
    assert!(window.shows("The file has changed"));

    let mut window = recovered(|_| ());
    window.press(CTRL, Key::S);
    assert!(fs::read_to_string(window.path("plan.ron")).unwrap().contains("Ash"));
}

#[test]
fn a_slow_solve_never_replaces_a_newer_live_one() {
    let mut window = Window::example();
    let usual = window.project().settings;
    let slow = Search { solver: Solver::Iga, runs: Some(300), ..usual.search };
    window.send(Edit::Settings(Settings { search: slow, ..usual }));
    window.harness.key_press_modifiers(CTRL, Key::Enter);
    window.harness.run_steps(3);
    window.send(Edit::Settings(Settings { budget: Some(60.0), ..usual }));
    window.settle();
    let latest = window.project().series.iter().find(|series| series.latest).unwrap();
    assert_eq!(latest.budgets, [60.0]);
}

#[test]
fn undoing_an_edit_made_during_a_sweep_keeps_the_sweeps_later_batches() {
    let mut window = Window::example();
    window.start_long_sweep();
    window.rename("Radom", "Renamed");
    let batches = |window: &Window| window.project().series[2].batches.len();
    let at_the_edit = batches(&window);
    window.wait_until(|window| batches(window) > at_the_edit);
    window.click("Stop");
    let found = batches(&window);
    window.press(CTRL, Key::Z);
    assert_eq!((batches(&window), window.undo_label()), (found, Some("sweep")));
    window.press(CTRL, Key::Z);
    assert_eq!(window.project().series.len(), 2);
}
