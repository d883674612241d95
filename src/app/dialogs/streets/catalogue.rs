//! The regions that can be fetched: those that cover what is wanted, or those with a name.

use egui::{Button, RichText, ScrollArea, TextEdit, Ui};
use lucide_icons::Icon;

use crate::app::kit::theme::colours;
use crate::app::kit::widgets::{banner, note, sentence, stage_of_work, tabs, title};
use crate::app::state::State;
use crate::app::state::task::{Derived, Task};
use crate::formats::Result;
use crate::formats::addresses::Whereabouts;
use crate::formats::regions::{Client, Offer, Region, Regions};
use crate::model::{Point, units};

const ROW_HEIGHT: f32 = 24.0;
/// A few of many places show as well as all which region they are in.
const MAX_POINTS: usize = 300;

pub struct Catalogue {
    fetching: Option<Task<Index>>,
    index: Option<Result<Index, String>>,
    around_places: bool,
    query: String,
    typed_at: f64,
    /// The id of a region that the user has clicked.
    clicked: Option<String>,
    chosen: Option<Region>,
    offer: Derived<String, Result<Offer>>,
}

struct Index {
    regions: Regions,
    /// `None` where there are no places.
    around_places: Option<Vec<Region>>,
    around_view: Vec<Region>,
}

impl Catalogue {
    pub fn new(
        state: &State,
        Whereabouts { points: places, names }: Whereabouts,
        view: Vec<Point>,
        region: Option<String>,
    ) -> Self {
        let surroundings = state.surroundings.clone();
        let around_places = !places.is_empty() || !names.is_empty();
        let fetching = state.workers.spawn(move |worker| {
            let fetch = || {
                Regions::fetch(
                    &Client::new(surroundings.offline)?,
                    &surroundings.index_url,
                    &worker.signal,
                )
            };
            let regions = fetch().map_err(|error| error.to_string())?;
            let sample: Vec<Point> = places
                .iter()
                .copied()
                .step_by(places.len() / MAX_POINTS + 1)
                .chain(outermost(&places))
                .collect();
            let covering =
                |points: &[Point]| regions.covering(points).into_iter().cloned().collect();
            let mut proposed: Vec<Region> = covering(&sample);
            for name in &names {
                let is_it = |region: &&Region| units::folded(&region.name) == units::folded(name);
                if let Some(region) = regions.matching(name).into_iter().find(is_it)
                    && !proposed.iter().any(|other| other.id == region.id)
                {
                    proposed.insert(0, region.clone());
                }
            }
            Ok(Index {
                around_places: around_places.then_some(proposed),
                around_view: covering(&view),
                regions,
            })
        });
        Self {
            fetching: Some(fetching),
            index: None,
            around_places,
            query: region.clone().unwrap_or_default(),
            typed_at: f64::NEG_INFINITY,
            clicked: region,
            chosen: None,
            offer: Derived::default(),
        }
    }

    pub fn look_for(&mut self, region: String) {
        self.query.clone_from(&region);
        self.clicked = Some(region);
    }

    /// Or why there is none.
    pub fn offer(&self, state: &State) -> Result<(&Region, &Offer), &'static str> {
        if state.surroundings.offline {
            return Err("Tourwright was started offline");
        }
        let region = self.chosen.as_ref().ok_or("Choose a region")?;
        match self.offer.for_key(&region.url) {
            Some(Ok(offer)) => Ok((region, offer)),
            _ => Err("The server has not said how large it is"),
        }
    }

    /// Says whether the user has turned to another region.
    pub fn show(&mut self, ui: &mut Ui, state: &State) -> bool {
        if let Some(index) = Task::finish(&mut self.fetching) {
            self.index = Some(index);
        }
        let index = match &self.index {
            Some(Ok(index)) => index,
            Some(Err(cause)) => {
                banner(ui, colours(ui).second, |ui| ui.label(sentence(cause)));
                return false;
            }
            None => {
                stage_of_work(ui, None, "Fetching the list of regions");
                return false;
            }
        };
        let mut has_turned = false;
        ui.horizontal(|ui| {
            title(ui, "Download");
            if index.around_places.is_some() && self.query.is_empty() {
                has_turned |= tabs(
                    ui,
                    &mut self.around_places,
                    &[(true, "around the places"), (false, "around the view")],
                );
            }
        });
        let search = TextEdit::singleline(&mut self.query)
            .hint_text("Or find a country or a region by its name")
            .prefix(Icon::Search.unicode().to_string());
        let search = ui.add(search.desired_width(f32::INFINITY)).accessible_name("Region");
        if search.changed() {
            self.typed_at = ui.time();
            has_turned = true;
        }
        let regions: Vec<&Region> = match &index.around_places {
            _ if !self.query.trim().is_empty() => index.regions.matching(&self.query),
            Some(regions) if self.around_places => regions.iter().collect(),
            _ => index.around_view.iter().collect(),
        };
        if regions.is_empty() && self.query.is_empty() {
            search.request_focus();
        }
        let clicked = regions.iter().find(|region| Some(&region.id) == self.clicked.as_ref());
        self.chosen = clicked.or(regions.first()).map(|&region| region.clone());
        if let Some(region) = list(ui, &regions, self.chosen.as_ref()) {
            self.clicked = Some(region.id.clone());
            has_turned = true;
        }
        self.ask_for_the_size(ui, state);
        has_turned
    }

    fn ask_for_the_size(&mut self, ui: &mut Ui, state: &State) {
        let Some(url) = self.chosen.as_ref().map(|region| region.url.clone()) else { return };
        // Each letter may bring another region to the top, and the server is not to hear of them all.
        if ui.time() - self.typed_at < 0.4 {
            return ui.request_repaint_after_secs(0.1);
        }
        let offline = state.surroundings.offline;
        self.offer.update(&state.workers, url.clone(), || {
            let url = url.clone();
            move |signal| {
                let offer =
                    Client::new(offline).and_then(|client| Offer::of(&client, &url, signal));
                signal.go_on().map(|()| offer)
            }
        });
        if let Some(Err(error)) = self.offer.for_key(&url) {
            banner(ui, colours(ui).bad, |ui| ui.label(sentence(&error.to_string())));
        }
    }
}

fn outermost(points: &[Point]) -> Vec<Point> {
    let directions: [fn(&Point) -> f64; 4] = [|at| at.x, |at| -at.x, |at| at.y, |at| -at.y];
    let farthest =
        |way: &fn(&Point) -> f64| points.iter().max_by(|a, b| way(a).total_cmp(&way(b))).copied();
    directions.iter().filter_map(farthest).collect()
}

/// Gives the one that was clicked.
fn list<'a>(ui: &mut Ui, regions: &[&'a Region], chosen: Option<&Region>) -> Option<&'a Region> {
    let mut clicked = None;
    ui.scope(|ui| {
        ui.set_height(5.0 * ROW_HEIGHT);
        ui.spacing_mut().item_spacing.y = 0.0;
        if regions.is_empty() {
            return note(ui, "No region fits. Type the name of your region or country.");
        }
        let area = ScrollArea::vertical().id_salt("regions").auto_shrink(false);
        area.show_rows(ui, ROW_HEIGHT, regions.len(), |ui, rows| {
            for &region in &regions[rows] {
                let is_chosen = chosen.is_some_and(|chosen| chosen.id == region.id);
                let within = RichText::new(region.within.as_deref().unwrap_or_default()).weak();
                let button = Button::selectable(is_chosen, region.name.as_str()).right_text(within);
                if ui
                    .add(button.min_size([ui.available_width(), ROW_HEIGHT].into()))
                    .accessible_name(&region.name)
                    .clicked()
                {
                    clicked = Some(region);
                }
            }
        });
    });
    clicked
}
