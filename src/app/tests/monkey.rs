//! Clicks and types at random, without waiting for anything.

use std::collections::BTreeSet;

use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};

use super::*;
use crate::app::dialogs::Dialogs;
use crate::app::kit::commands::entries;
use crate::app::state::command::{Command, Handgrip};
use crate::app::state::files::recovery::Orphan;
use crate::app::state::message::Prompt;
use crate::model::Item;
use crate::planner::by_hand::Hold;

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

/// The steps of undo that gestures make. The monkey goes on until it has made each.
const GESTURES: [&str; 17] = [
    "add place",
    "add road",
    "move",
    "bend road",
    "change road",
    "forbid turn",
    "delete",
    "import",
    "put on the map",
    "accept position",
    "change shifts",
    "move a visit",
    "take a place in",
    "take a visit out",
    "reverse a tour",
    "lock a visit",
    "mark as done",
];

/// The middle of any control whose name starts so.
fn any_named(window: &Window, start: &str, rng: &mut Rng) -> Option<Pos2> {
    let named = window.harness.query_all_by_label_contains(start);
    let starting = named
        .filter(|node| node.accesskit_node().label().is_some_and(|label| label.starts_with(start)));
    starting.map(|node| node.rect().center()).collect::<Vec<_>>().choose(rng).copied()
}

/// What clicks at random would hardly ever hit upon.
fn aim(window: &mut Window, place: Pos2, rng: &mut Rng) -> Option<()> {
    let (button, bare) = (PointerButton::Primary, Modifiers::NONE);
    match rng.random_range(0..10) {
        0..2 => {
            let from = any_named(window, ["Stop ", "Visit to"].choose(rng)?, rng)?;
            let to =
                any_named(window, ["Stop ", "Visit to", "Row of", "Tour of"].choose(rng)?, rng)?;
            window.stroke(button, bare, &[from, from.lerp(to, 0.5), to, to]);
        }
        2 => {
            let visits =
                &window.app().state.tours.current.as_ref()?.plan().tours.choose(rng)?.visits;
            window.send(Message::Select(vec![Item::Node(visits.choose(rng)?.place)]));

            let grips =
                [Handgrip::TakeOut, Handgrip::Reverse, Handgrip::Lock(Hold::Day), Handgrip::Done];
            window.send(Command::ByHand(*grips.choose(rng)?));
        }
        3 => {
            let line = &window.app().state.tours.current.as_ref()?.itineraries.choose(rng)?.line;
            let ends = line.windows(2).collect::<Vec<_>>().choose(rng)?.to_vec();
            let grip = window.app().map.on_screen(ends[0].toward(ends[1], 0.5));
            window.stroke(button, bare, &[grip, grip.lerp(place, 0.5), place, place]);
        }
        4 | 5 => {
            let network = &window.project().network;
            let road = *network.roads.values().collect::<Vec<_>>().choose(rng)?;
            let (line, item) =
                (network.line(road), *[Item::Road(road.id), Item::Node(road.to)].choose(rng)?);
            let grip = window.app().map.on_screen(line[0].toward(line[1], 0.5));
            window.send(Message::Select(vec![item]));
            window.stroke(button, bare, &[grip, grip.lerp(place, 0.5), place]);
        }
        6 => {
            let unplaced = window.project().network.unplaced.keys().next().copied()?;
            window.send(Message::Select(vec![Item::Node(unplaced)]));
            window.send(Command::PutOnMap);
            window.stroke(button, bare, &[place + vec2(30.0, 20.0)]);
        }
        7 => {
            let names = ["Forbid ", "Use these shifts", "Closed"];
            let control = names.iter().find_map(|name| any_named(window, name, rng))?;
            window.tap(control);
        }
        8 => {
            let doubtful =
                window.project().network.places.values().find(|place| place.is_doubtful())?.id;
            if !window.app().state.review.is_open {
                window.send(Command::ReviewAddresses);
            }
            window.send(Message::Select(vec![Item::Node(doubtful)]));
            window.harness.run_steps(2);
            window.tap(window.named("Accept")?.rect().center());
        }
        _ if window.app().dialogs.is_empty() => {
            let orphan = Orphan { copy: window.path("lost.ron"), written: std::time::UNIX_EPOCH };
            let prompts = vec![
                Prompt::Tiles,
                Prompt::Changed(None),
                Prompt::Recover(vec![orphan]),
                Prompt::Palette,
                Prompt::Help,
                Prompt::About,
            ];
            window.send(Message::Ask(prompts.into_iter().choose(rng)?));
        }
        _ => window.harness.key_press(Key::Escape),
    }
    // A gesture on the plan takes a moment, and the next edit would come in between.
    window.wait_until(|window| window.app().state.jobs.hand.made.is_empty());
    Some(())
}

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
    match rng.random_range(0..125) {
        100.. => drop(aim(window, place, rng)),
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
    let mut gestures = BTreeSet::from(GESTURES);
    let mut dialogs = BTreeSet::from_iter(0..Dialogs::KINDS);
    // What it reaches also depends on when the jobs end, so the number of seeds is not fixed.
    for seed in 0.. {
        if seed >= 6 && gestures.is_empty() && dialogs.is_empty() {
            break;
        }
        assert!(seed < 60, "never reached: {gestures:?}, and the dialogs {dialogs:?}");

        let rng = &mut rng(seed);
        let mut window = match seed % 4 {
            0 => Window::example(),
            1 => Window::with_two_roads(),
            2 => on_a_street_map_offline(),
            _ => Window::week(),
        };
        for step in 0..500 {
            act(&mut window, rng);
            gestures.remove(window.undo_label().unwrap_or_default());
            if let Some(kind) = window.app().dialogs.kind_on_top() {
                dialogs.remove(&kind);
            }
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
