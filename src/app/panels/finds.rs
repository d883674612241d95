//! What the search box finds beyond the project: addresses, streets and spots, and the world's towns.

use egui::{Button, Ui};
use lucide_icons::Icon;

use crate::app::kit::widgets::{from_the_right, icon_button};
use crate::app::state::State;
use crate::app::state::message::{Message, Outbox};
use crate::app::state::task::Derived;
use crate::app::state::view::Target;
use crate::formats::addresses;
use crate::formats::gazetteer::{self, Town};
use crate::model::{Anchor, Point};
use crate::streets::{Found, Grade};

const MAX_TOWNS: usize = 4;
const MAX_ADDRESSES: usize = 6;

#[derive(Default)]
pub struct Finds(Derived<(String, Option<u64>), Results>);

struct Results {
    addresses: Vec<Found>,
    towns: Vec<&'static Town>,
}

impl Finds {
    /// With an empty query too, as that has the map's names ready for the first letter.
    pub fn look_for(&mut self, state: &State, query: &str) {
        let (project, map) = (state.project(), state.project().network.scenery());
        self.0.update(&state.workers, (query.into(), map.map(|map| map.look())), || {
            let (query, map) = (query.to_owned(), map.cloned());
            let depot = project.rules.depot.and_then(|depot| project.network.position(depot));
            move |_| {
                let mut addresses = Vec::new();
                if let Some(map) = &map
                    && let Ok(finder) = addresses::finder(map)
                {
                    let bounds = map.about().bounds;
                    let near = depot.map_or(bounds.low.toward(bounds.high, 0.5), Point::into);
                    addresses = finder.suggest(&query, near, MAX_ADDRESSES).unwrap_or_default();
                }
                let towns = gazetteer::search(&query, MAX_TOWNS.saturating_sub(addresses.len()));
                Ok(Results { addresses, towns })
            }
        });
    }

    /// `enter` goes to the first. Says whether one was added.
    pub fn show(&self, ui: &mut Ui, state: &State, enter: bool, out: &mut Outbox) -> bool {
        let Some(Results { addresses, towns }) = self.0.latest() else { return false };
        let mut has_added = false;
        for (index, found) in addresses.iter().enumerate() {
            let target = if found.grade == Grade::Town {
                Target::Town(found.at.into())
            } else {
                Target::Address(found.at.into())
            };
            row(ui, |ui| {
                let start = format!("Start at {}", found.text);
                let is_start =
                    ui.small_button("Start").accessible_name(&start).on_hover_text(start).clicked();
                let adds =
                    icon_button(ui, Icon::MapPinPlus, &format!("Add {} as a place", found.text))
                        .clicked();
                if is_start || adds {
                    out.send(Message::AddFound { found: found.clone(), is_start });
                    has_added = true;
                }
                out.send_if(
                    name(ui, &found.text, &found.text) || enter && index == 0,
                    Message::Show(target),
                );
            });
        }
        let is_place = |town: &Town| {
            let mut places = state.project().network.places.values();
            places.any(|place| {
                (place.at.y - town.at.y).abs() < 0.03 && (place.at.x - town.at.x).abs() < 0.03
            })
        };
        let towns: Vec<_> = towns.iter().filter(|town| !is_place(town)).collect();
        for (index, town) in towns.iter().enumerate() {
            row(ui, |ui| {
                let text = format!("{}, {}", town.name, town.country);
                let adds =
                    icon_button(ui, Icon::MapPinPlus, &format!("Add {text} as a place")).clicked();
                out.send_if(adds, Message::AddPlace(Anchor::Ground(town.at), town.name.clone()));
                has_added |= adds;
                let goes =
                    name(ui, &text, &format!("Go to this town of {} people", town.population));
                out.send_if(
                    adds || goes || enter && index + addresses.len() == 0,
                    Message::Show(Target::Town(town.at)),
                );
            });
        }
        if towns.len() + addresses.len() > 0 {
            ui.separator();
        }
        has_added
    }
}

/// From right to left.
fn row(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        from_the_right(ui, contents);
    });
}

/// Says whether it was clicked.
fn name(ui: &mut Ui, text: &str, tip: &str) -> bool {
    let button = Button::new(()).left_text(text).frame_when_inactive(false).truncate();
    ui.add(button.min_size([ui.available_width(), 0.0].into())).on_hover_text(tip).clicked()
}
