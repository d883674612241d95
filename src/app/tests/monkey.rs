//! Clicks and types at random, without waiting for anything.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::*;
use crate::app::kit::commands::entries;

use crate::app::state::files::requests::Reading;

use crate::formats::project;
use crate::solver::Rng;
use crate::testing::rng;

const TEXTS: [&str; 13] = [
    "2027-01-12",
    "Mo-Fr 9-17",
    "Tue 10:30",
    "0",
    "3",
    "250",
    "1,5",
    "-1",
    "1e9",
    "1e-7",
    "Łódź",
    "8:30",
    "\"<&",
];
const KEYS: [Key; 8] =
    [Key::Enter, Key::Enter, Key::Escape, Key::Tab, Key::Delete, Key::P, Key::R, Key::V];
const FILES: [&str; 12] = [
    "tables/matrix.csv",
    "tables/addresses.csv",
    "tables/shop-named-like-town.csv",
    "tables/cache.gpx",
    "places.csv",
    "roads.csv",
    "streets.osm",
    "lines.geojson",
    "square.oplib",
    "places.xlsx",
    "format-1/roads.ron",
    "format-1/schematic.ron",
];

fn act(window: &mut Window, rng: &mut Rng) {
    let screen = window.harness.ctx.content_rect();
    let mut anywhere = || screen.lerp_inside([rng.random(), rng.random()]);
    let (here, there) = (anywhere(), anywhere());
    let widgets = window.harness.ctx.interactive_rects_last_pass();
    // A dialog's own controls come last.
    let widget = widgets
        [widgets.len().saturating_sub(if window.app().dialogs.is_empty() { 999 } else { 12 })..]
        .choose(rng)
        .map_or(here, egui::Rect::center);
    let place = window
        .project()
        .network
        .places
        .values()
        .collect::<Vec<_>>()
        .choose(rng)
        .map_or(here, |place| window.app().map.on_screen(place.at));
    let modifiers = if rng.random_bool(0.15) { Modifiers::SHIFT } else { Modifiers::NONE };
    let app = window.harness.state_mut().as_mut().unwrap();
    // It must not write outside its folder.
    app.dialogs.close_pickers();
    app.state.is_quitting = false;
    match rng.random_range(0..100) {
        0..30 => window.stroke(PointerButton::Primary, modifiers, &[widget]),
        30..42 => window.stroke(PointerButton::Primary, modifiers, &[here]),
        42..52 => window.stroke(PointerButton::Primary, modifiers, &[place]),
        52..56 => window.stroke(PointerButton::Secondary, modifiers, &[place]),
        56..64 => window.stroke(
            PointerButton::Primary,
            modifiers,
            &[*[place, widget, here].choose(rng).unwrap(), here, there],
        ),
        64..74 => window.write(TEXTS.choose(rng).unwrap()),
        74..86 => window.harness.key_press(*KEYS.choose(rng).unwrap()),
        86..88 => window.harness.event(Event::Zoom(rng.random_range(-5.0..5.0f32).exp())),
        88..90 => app.deferred.send(Message::Read(Reading::adding(vec![filing::fixture(
            FILES.choose(rng).unwrap(),
        )]))),
        _ if app.dialogs.is_empty() => {
            app.deferred.send(entries().collect::<Vec<_>>().choose(rng).unwrap().command)
        }
        _ => window.harness.key_press(Key::Enter),
    }
    window.harness.step();
}

fn on_a_street_map_offline() -> Window {
    let (mut window, _server) = Window::on_a_street_map();
    window.harness.state_mut().as_mut().unwrap().state.surroundings.offline = true;
    let pasted = Some("name,address\nC,Long Lane 7\nD,Short Street 3\nE,Nowhere".into());
    window.send(Message::Read(Reading { pasted, ..Reading::adding(Vec::new()) }));
    window.import();
    window
}

#[test]
fn thousands_of_random_steps_leave_a_project_that_saves_and_reopens() {
    for seed in 0..6 {
        let rng = &mut rng(seed);
        let mut window = match seed {
            0 | 2 => Window::example(),
            1 | 3 => Window::with_two_roads(),
            4 => on_a_street_map_offline(),
            _ => Window::week(),
        };
        for step in 0..700 {
            act(&mut window, rng);
            // A fixture that was opened must not be saved over.
            window.harness.state_mut().as_mut().unwrap().state.document.home = None;
            if step % 20 == 0 {
                let mut reopened = project::read(
                    &project::write(window.project()).unwrap(),
                    &mut Default::default(),
                );
                // The map itself is found again only for a file.
                if let Ok(project) = &mut reopened
                    && let Some(map) = &mut project.network.street_map
                {
                    std::sync::Arc::make_mut(map).open =
                        window.project().network.open_map().cloned();
                }
                assert!(
                    reopened.as_ref() == Ok(window.project()),
                    "seed {seed}, step {step}: {:?}",
                    reopened.err()
                );
            }
        }
        // Work that is still running when the window goes could panic too.
        let workers = window.app().state.workers.clone();
        drop(window);
        while !workers.is_last_copy() {
            std::thread::sleep(Duration::from_millis(3));
        }
        assert_eq!(workers.breakdowns(), 0, "seed {seed}");
    }
}
