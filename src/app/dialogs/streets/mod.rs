//! "Get streets": the maps that are kept, and the regions that can be fetched.

mod catalogue;
mod kept;

use egui::{Key, Modifiers, Ui};
use lucide_icons::Icon;

use self::catalogue::Catalogue;
use self::kept::{Choice, Kept};
use super::answers::{Status, answers};
use crate::app::kit::widgets::{note, row, stage_of_work, tabs, with_icon};
use crate::app::state::State;
use crate::app::state::files::FileWork;
use crate::app::state::files::requests::{Download, Purpose, Reading, StreetsWish};
use crate::app::state::message::{Message, Outbox};
use crate::formats::osm::Profile;
use crate::model::{Point, units};

pub struct Streets {
    reading: Reading,
    profile: Profile,
    kept: Kept,
    catalogue: Catalogue,
    /// The kept map that is being updated is not the open project's.
    only_keeps: bool,
    was_downloading: bool,
}

impl Streets {
    /// `view` is the corners of what the map shows.
    pub fn new(
        state: &State,
        StreetsWish { around, reading }: StreetsWish,
        view: Vec<Point>,
    ) -> Self {
        let own = state.project().network.street_map.as_ref();
        let lost = own.filter(|map| map.open.is_none()).and_then(|map| map.region.clone());
        Self {
            profile: own
                .and_then(|map| Profile::of_key(&map.profile))
                .unwrap_or(reading.options.profile),
            reading,
            kept: Kept::default(),
            catalogue: Catalogue::new(state, around, view, lost),
            only_keeps: false,
            was_downloading: false,
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) -> Status {
        ui.heading("Get streets");
        if state.files.is_busy(FileWork::Downloading) {
            self.was_downloading = true;
            return wait(ui, state, out);
        }
        if std::mem::take(&mut self.was_downloading) {
            self.kept.read_again();
        }
        match self.kept.show(ui, state, out) {
            Some(Choice::Use(path)) => {
                out.send(Message::Read(self.reading.clone().on_map(path)));
                return Status::Closed;
            }
            Some(Choice::Update { region, profile, is_in_use }) => {
                self.catalogue.look_for(region);
                self.profile = profile;
                self.only_keeps = !is_in_use;
            }
            None => (),
        }
        let was_typing = ui.memory(|memory| memory.focused().is_some());
        if self.catalogue.show(ui, state) {
            self.only_keeps = false;
        }
        if was_typing {
            // Enter ends the name of a region, and is no yes to its size.
            ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));
        }
        if !state.surroundings.offline {
            row(ui, "Streets for", |ui| tabs(ui, &mut self.profile, &Profile::NAMED));
            note(ui, "From Geofabrik, © OpenStreetMap contributors. Nothing of your own is sent.");
        }
        if ui.button(with_icon(Icon::FolderOpen, "Use an extract or a map that I have…")).clicked()
        {
            out.send(Message::Pick(Purpose::Import(self.reading.clone().into())));
            return Status::Closed;
        }
        self.ask(ui, state, out)
    }

    fn ask(&self, ui: &mut Ui, state: &State, out: &mut Outbox) -> Status {
        let offer = self.catalogue.offer(state);
        let main = match offer.ok().and_then(|(_, offer)| offer.bytes) {
            Some(bytes) => format!("Download {}", units::bytes(bytes)),
            None => "Download".into(),
        };
        match (answers(ui, &[&main, "Close"], offer.err()), offer) {
            (Some(0), Ok((region, offer))) => {
                let then = (!self.only_keeps).then(|| self.reading.clone());
                let download = Download {
                    region: region.clone(),
                    offer: offer.clone(),
                    profile: self.profile,
                    then,
                };
                out.send(Message::Download(Box::new(download)));
                Status::Open
            }
            (answer, _) => Status::after(answer),
        }
    }
}

fn wait(ui: &mut Ui, state: &State, out: &mut Outbox) -> Status {
    stage_of_work(ui, state.files.stage(FileWork::Downloading), "Asking the server");
    note(ui, "A download that is stopped goes on from there the next time.");
    let answer = answers(ui, &["Go on in the background", "Stop"], None);
    if answer == Some(1) {
        out.send(Message::StopFiling(FileWork::Downloading));
        return Status::Open;
    }
    Status::after(answer)
}
