//! Flows through the whole window, by pointer and keyboard.

mod addresses;
mod beginning;
mod comparing;
mod editing;
mod filing;
mod hands;
mod keeping;
mod lists;
mod monkey;
mod planning;
mod street_maps;
mod streets;
mod tiles;
mod weeks;

use std::path::PathBuf;
use std::time::Duration;

use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::kittest::{NodeT, Queryable};
use egui_kittest::{Harness, Node};

use crate::app::shell::app::App;
use crate::app::state::message::Message;
use crate::app::state::preferences::Preferences;
use crate::app::state::preferences::Surroundings;
use crate::formats::regions::Library;
use crate::model::{NodeId, Place, Plan, Project};

const CTRL: Modifiers = Modifiers::COMMAND;

struct Window {
    harness: Harness<'static, Option<App>>,
    folder: std::rc::Rc<tempfile::TempDir>,
}

impl Window {
    /// As at the first launch.
    fn example() -> Self {
        Self::start(tempfile::tempdir().unwrap().into(), Preferences::default(), true)
    }

    fn empty() -> Self {
        let mut window = Self::example();
        window.press(CTRL, Key::N);
        window
    }

    fn start(
        folder: std::rc::Rc<tempfile::TempDir>,
        preferences: Preferences,
        offline: bool,
    ) -> Self {
        let [recovery_folder, tile_folder] =
            ["recovery", "tiles"].map(|name| Some(folder.path().join(name)));
        let library = Some(Library(folder.path().join("streets")));
        let surroundings = Surroundings {
            offline,
            recovery_folder,
            tile_folder,
            library,
            ..Surroundings::default()
        };
        let frame = move |ui: &mut egui::Ui, app: &mut Option<App>| match app {
            // Fonts are ready only from the frame after they are set.
            None => {
                *app =
                    Some(App::new(ui.ctx(), surroundings.clone(), preferences.clone(), Vec::new()))
            }
            Some(app) => {
                app.logic();
                app.ui(ui);
                assert_eq!(app.state.workers.breakdowns(), 0, "a background task panicked");
            }
        };
        let builder = Harness::builder()
            .with_size([1360.0, 1000.0])
            .with_step_dt(0.05)
            .with_max_steps(u64::MAX >> 1);
        let mut window = Self { harness: builder.build_ui_state(frame, None), folder };
        window.settle();
        window
    }

    fn app(&self) -> &App {
        self.harness.state().as_ref().unwrap()
    }

    fn project(&self) -> &Project {
        self.app().state.project()
    }

    fn plan(&self) -> Plan {
        self.app().state.tours.current.as_ref().unwrap().plan().clone()
    }

    fn place(&self, name: &str) -> Place {
        self.project().network.places[&self.project().network.find_place(name).unwrap()].clone()
    }

    fn spot(&self, name: &str) -> Pos2 {
        self.app().map.on_screen(self.place(name).at)
    }

    fn ground(&self, x: f32, y: f32) -> Pos2 {
        self.app().map.rect().center() + vec2(x, y)
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn undo_label(&self) -> Option<&'static str> {
        self.app().state.document.history().undo_label()
    }

    fn names(&self, places: &[NodeId]) -> Vec<String> {
        places.iter().map(|&place| self.project().network.name(place)).collect()
    }

    /// The limit only keeps a broken test from hanging.
    #[track_caller]
    fn wait_until(&mut self, is_done: impl Fn(&Self) -> bool) {
        for _ in 0..12_000 {
            self.harness.step();
            if is_done(self) {
                return self.harness.run_steps(2);
            }
            std::thread::sleep(Duration::from_millis(3));
        }
        let labels = self
            .harness
            .query_all_by_label_contains("")
            .filter_map(|node| node.accesskit_node().label());
        panic!("it never happened; the window shows {:?}", labels.collect::<Vec<_>>());
    }

    #[track_caller]
    fn settle(&mut self) {
        self.harness.run_steps(3);
        self.wait_until(|window| !window.app().state.jobs.is_searching() && !window.is_filing());
    }

    fn shows(&self, text: &str) -> bool {
        self.harness.query_all_by_label_contains(text).next().is_some()
    }

    /// Of several with the name, the one drawn last, which is on top.
    #[track_caller]
    fn find(&mut self, name: &'static str) -> Node<'_> {
        self.wait_until(|window| window.named(name).is_some());
        self.named(name).unwrap()
    }

    /// An icon may stand before the name.
    fn named(&self, name: &'static str) -> Option<Node<'_>> {
        let is_it = |label: String| {
            label.trim_start_matches(|c: char| ('\u{e000}'..='\u{f8ff}').contains(&c)).trim()
                == name
        };
        self.harness
            .query_all_by_label_contains(name)
            .rfind(|node| node.accesskit_node().label().is_some_and(is_it))
    }

    #[track_caller]
    fn click(&mut self, name: &'static str) {
        let middle = self.find(name).rect().center();
        self.tap(middle);
        self.settle();
    }

    /// On the last control with this in its name, without waiting for what it starts.
    #[track_caller]
    fn tap_on(&mut self, part: &str) {
        self.wait_until(|window| window.shows(part));
        let control = self.harness.query_all_by_label_contains(part).next_back().unwrap();
        self.tap(control.rect().center());
    }

    /// All in one frame, which egui holds against the layout of the last. Over several frames,
    /// news from the background could move a button away between press and release.
    fn tap(&mut self, pos: Pos2) {
        let events = &mut self.harness.input_mut().events;
        events.push(Event::PointerMoved(pos));
        for pressed in [true, false] {
            let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
            events.push(Event::PointerButton { pos, button, pressed, modifiers });
        }
        self.harness.step();
    }

    fn press(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.settle();
    }

    fn key(&mut self, key: Key) {
        self.press(Modifiers::NONE, key);
    }

    fn write(&mut self, text: &str) {
        self.harness.event(Event::Text(text.into()));
        self.harness.run_steps(2);
    }

    #[track_caller]
    fn enter(&mut self, field: &'static str, text: &str) {
        self.click(field);
        self.write(text);
        self.key(Key::Enter);
    }

    fn command(&mut self, words: &str) {
        self.press(CTRL, Key::K);
        self.write(words);
        self.key(Key::Enter);
    }

    /// Answers the window's own file dialog.
    fn choose_file(&mut self, path: &std::path::Path) {
        self.write(path.to_str().unwrap());
        self.key(Key::Enter);
    }

    /// Presses at the first point, and lets go at the last.
    fn stroke(&mut self, button: PointerButton, modifiers: Modifiers, points: &[Pos2]) {
        let click = |pos, pressed| Event::PointerButton { pos, button, pressed, modifiers };
        let moves = points.iter().map(|&at| Event::PointerMoved(at));
        let events = [Event::PointerMoved(points[0]), click(points[0], true)]
            .into_iter()
            .chain(moves.skip(1));
        self.harness.event(Event::ModifiersChanged(modifiers));
        events
            .chain([click(points[points.len() - 1], false)])
            .for_each(|event| self.harness.event(event));
        self.harness.event(Event::ModifiersChanged(Modifiers::NONE));
        self.harness.run_steps(2);
    }

    fn click_at(&mut self, at: Pos2) {
        self.stroke(PointerButton::Primary, Modifiers::NONE, &[at]);
        self.settle();
    }

    /// As a touchpad's tap, or any click on a slow machine.
    fn click_within_a_frame(&mut self, pos: Pos2) {
        self.harness.hover_at(pos);
        self.harness.run_steps(2);
        self.tap(pos);
        self.settle();
    }

    /// Between two frames.
    fn send(&mut self, message: impl Into<Message>) {
        self.harness.state_mut().as_mut().unwrap().dispatch(message.into());
    }

    fn is_filing(&self) -> bool {
        self.app().state.files.current().is_some()
    }

    fn drag(&mut self, from: Pos2, to: Pos2) {
        self.stroke(
            PointerButton::Primary,
            Modifiers::NONE,
            &[from, from.lerp(to, 0.4), from.lerp(to, 0.7), to],
        );
        self.settle();
    }

    fn context_menu(&mut self, place: &str, entry: &'static str) {
        self.stroke(PointerButton::Secondary, Modifiers::NONE, &[self.spot(place)]);
        self.click(entry);
    }

    /// A, B and C, worth 1, 2.5 and 4, in a triangle around the middle of the map.
    fn with_three_places() -> Self {
        let mut window = Self::empty();
        window.key(Key::P);
        for (name, profit, x, y) in
            [("A", "1", -150.0, 80.0), ("B", "2,5", 150.0, 80.0), ("C", "4", 0.0, -100.0)]
        {
            window.click_at(window.ground(x, y));
            window.write(name);
            window.key(Key::Tab);
            window.write(profit);
            window.key(Key::Enter);
        }
        window.key(Key::Escape);
        window
    }

    /// A to B to C.
    fn with_two_roads() -> Self {
        let mut window = Self::with_three_places();
        window.key(Key::R);
        ["A", "B", "C"].into_iter().for_each(|name| window.click_at(window.spot(name)));
        window.key(Key::V);
        window
    }
}
