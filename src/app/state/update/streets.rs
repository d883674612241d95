//! Getting street maps, and removing them.

use std::path::PathBuf;

use crate::app::state::files::FileWork;
use crate::app::state::files::requests::{Download, Reading, StreetsWish};
use crate::app::state::message::{Message, Prompt};
use crate::app::state::root::State;
use crate::formats::Error;
use crate::formats::addresses::Whereabouts;
use crate::formats::regions::{self, Client};
use crate::model::Space;

pub fn ask(state: &mut State) {
    let network = &state.project().network;
    let mut around = Whereabouts::default();
    if network.space == Space::Geographic && !state.document.is_an_example() {
        around.points.extend(network.places.values().map(|place| place.at));
    }
    state.ask(Prompt::Streets(StreetsWish { around, reading: Reading::adding(Vec::new()) }));
}

pub fn download(state: &mut State, Download { region, offer, profile, then }: Download) {
    if state.files.is_busy(FileWork::Downloading) {
        return state.notify("Other streets are still on their way");
    }
    let surroundings = state.surroundings.clone();
    state.files.start(&state.workers, FileWork::Downloading, move |signal| {
        let library = surroundings.library.ok_or("this system has no folder to keep maps in")?;
        let path = library.path_for(&region.id, profile)?;
        regions::get(&Client::new(surroundings.offline)?, &region, offer, profile, &path, signal)?;
        Ok(match then {
            Some(reading) => Message::Read(reading.on_map(path)),
            None => Message::Notice(format!("The streets of {} are up to date", region.name)),
        })
    });
}

pub fn remove(state: &mut State, path: PathBuf) {
    state.files.start(&state.workers, FileWork::Removing, move |_| {
        std::fs::remove_file(&path).map_err(|error| Error::new(error).in_file(path.display()))?;
        Ok(Message::Notice(format!("Removed {}", path.display())))
    });
}
