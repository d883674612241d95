//! Shows what was read and guessed, lets the user correct it, and imports in the background.

use std::sync::Arc;

use crate::formats::{Charset, EXAMPLES};
use egui::{ComboBox, ScrollArea, Ui};
use lucide_icons::Icon;

use super::answers::{Status, answers};
use super::import_preview::Preview;
use crate::app::kit::field::Field;
use crate::app::kit::theme::colours;
use crate::app::kit::widgets::{banner, note, row, sentence, tabs, title, with_icon};
use crate::app::state::State;
use crate::app::state::document::Document;
use crate::app::state::files::requests::{Next, Purpose, Reading};
use crate::app::state::message::{Message, Outbox};
use crate::app::state::task::Task;
use crate::app::state::view::Target;
use crate::formats::import::{self, Content, Imported, Source};
use crate::formats::osm::{PlaceKind, Profile};
use crate::model::{Edit, Project, units};

const ENCODINGS: [&str; 10] = [
    "UTF-8",
    "windows-1250",
    "windows-1251",
    "windows-1252",
    "windows-1254",
    "windows-1257",
    "ISO-8859-2",
    "macintosh",
    "cp850",
    "cp852",
];

#[derive(Clone, Copy, PartialEq)]
enum Destination {
    NewProject,
    Addition,
    Profits,
}

pub struct Import {
    reading: Reading,
    sources: Arc<Vec<Source>>,
    /// One for each source that is a table.
    previews: Vec<Option<Preview>>,
    destination: Destination,
    running: Option<(Task<Imported>, f64)>,
    fault: Option<String>,
}

impl Import {
    /// `earlier` is the dialog from before a file was added or read again. Its corrections are kept.
    pub fn new(
        state: &State,
        reading: Reading,
        mut sources: Vec<Source>,
        earlier: Option<&Self>,
    ) -> Self {
        for corrected in
            earlier.iter().flat_map(|earlier| earlier.sources.iter().filter_map(Source::table))
        {
            for source in &mut sources {
                if let Content::Table(table) = &mut source.content
                    && (&table.name, &table.header) == (&corrected.name, &corrected.header)
                {
                    (table.roles, table.decimal_mark) =
                        (corrected.roles.clone(), corrected.decimal_mark);
                }
            }
        }
        // An example that was only looked at is not what a planner means to add to.
        let is_own = state.document.home.is_some()
            || EXAMPLES.iter().all(|(name, _)| *name != state.project().name);
        let adds = reading.is_addition
            && is_own
            && sources.iter().all(|source| source.project().is_none());
        let usual = if adds { Destination::Addition } else { Destination::NewProject };
        let destination = earlier.map_or(usual, |earlier| earlier.destination);
        let previews = sources.iter().map(|source| source.table().map(Preview::new)).collect();
        Self {
            reading,
            sources: Arc::new(sources),
            previews,
            destination,
            running: None,
            fault: None,
        }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) -> Status {
        ui.heading("Import");
        if let Some((task, since)) = &self.running {
            let (result, seconds) = (task.poll().result, ui.time() - since);
            ui.horizontal(|ui| {
                (
                    ui.spinner(),
                    ui.label(format!(
                        "Building the network and snapping places to roads: {seconds:.0} s"
                    )),
                )
            });
            match result {
                Some(Ok(imported)) => return self.finish(state, imported, out),
                Some(Err(cause)) => (self.running, self.fault) = (None, Some(cause)),
                None if ui.button("Cancel").clicked() => self.running = None,
                None => (),
            }
            return Status::Open;
        }
        let height =
            ui.content_rect().height() - 260.0 - if self.fault.is_some() { 60.0 } else { 0.0 };
        ScrollArea::vertical()
            .max_height(height)
            .min_scrolled_height(height)
            .show(ui, |ui| (0..self.sources.len()).for_each(|index| self.source(ui, index)));
        ui.separator();
        self.options(ui, state, out);
        self.fault
            .iter()
            .for_each(|fault| drop(banner(ui, colours(ui).bad, |ui| ui.label(sentence(fault)))));
        match answers(ui, &["Import", "Cancel"], None) {
            Some(0) => self.start(ui, state),
            Some(_) => return Status::Closed,
            None => (),
        }
        Status::Open
    }

    fn source(&mut self, ui: &mut Ui, index: usize) {
        let source = &self.sources[index];
        let kind = match &source.content {
            Content::Table(table) => format!(
                "{} of {}",
                units::count(table.rows.len(), "row"),
                if table.holds_roads() { "roads" } else { "places" }
            ),
            Content::Extract(_) => "OpenStreetMap extract".into(),
            Content::Saved(_) | Content::Network(_) => "a whole network".into(),
        };
        let name = source.table().map_or(&source.name, |table| &table.name);
        ui.horizontal(|ui| {
            (title(ui, name.rsplit(['/', '\\']).next().unwrap_or_default()), ui.weak(kind))
        });
        for warning in source.warnings.texts() {
            note(ui, sentence(&warning));
        }
        let options = &mut self.reading.options;
        if let (Some(table), Some(preview)) = (source.table(), &mut self.previews[index]) {
            let change =
                ui.push_id(index, |ui| preview.show(ui, table, &mut options.choices)).inner;
            if let Some(change) = change
                && let Content::Table(table) = &mut Arc::make_mut(&mut self.sources)[index].content
            {
                change.apply(table);
                (*preview, self.fault) = (Preview::new(table), None);
            }
        } else if let Content::Extract(_) = source.content {
            row(ui, "Roads for", |ui| {
                tabs(
                    ui,
                    &mut options.profile,
                    &[(Profile::Car, "Car"), (Profile::Bike, "Bike"), (Profile::Foot, "Foot")],
                )
            });
            let kinds = [
                (None, "Towns, unless I bring places"),
                (Some(PlaceKind::Towns), "Towns"),
                (Some(PlaceKind::Sights), "Sights"),
                (Some(PlaceKind::None), "None"),
            ];
            row(ui, "Places", |ui| tabs(ui, &mut options.places, &kinds));
        }
        ui.add_space(6.0);
    }

    fn options(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        if !state.project().network.places.is_empty() || !state.project().network.roads.is_empty() {
            let choices = [
                (Destination::NewProject, "A new project"),
                (Destination::Addition, "The open project"),
                (Destination::Profits, "Only the open project's profits"),
            ];
            row(ui, "Import into", |ui| tabs(ui, &mut self.destination, &choices));
        }
        ui.horizontal(|ui| {
            out.send_if(
                ui.button(with_icon(Icon::FilePlus, "Add another file…")).clicked(),
                Message::Pick(Purpose::Import(self.reading.clone())),
            );
            let (before, options) = (self.reading.options.encoding, &mut self.reading.options);
            ui.weak("   Encoding");
            let chooser = ComboBox::from_id_salt("encoding")
                .selected_text(before.map_or("Detected", Charset::name));
            ui.name_inputs("Encoding", |ui| {
                chooser.show_ui(ui, |ui| {
                    for label in ["Detected"].into_iter().chain(ENCODINGS) {
                        ui.selectable_value(&mut options.encoding, Charset::named(label), label);
                    }
                })
            });
            ui.weak("   Snap places to roads within");
            options.snap_km = Field::new("Snapping distance", ())
                .suffix("km")
                .amount(ui, options.snap_km)
                .unwrap_or(options.snap_km);
            ui.checkbox(&mut options.skip_bad_rows, "Leave out bad rows");
            out.send_if(options.encoding != before, Message::Read(self.reading.clone()));
        });
    }

    /// An empty project takes the import itself, so that it can be undone there.
    fn base<'a>(&self, state: &'a State) -> Option<&'a Project> {
        let network = &state.project().network;
        let is_empty = network.places.is_empty()
            && network.roads.is_empty()
            && self.sources.iter().all(|source| source.project().is_none());
        (self.destination != Destination::NewProject || is_empty).then(|| state.project())
    }

    fn start(&mut self, ui: &Ui, state: &State) {
        let (sources, base) = (self.sources.clone(), self.base(state).cloned());
        let options = import::Options {
            update_profits: self.destination == Destination::Profits,
            ..self.reading.options.clone()
        };
        let task = state.workers.spawn(move |worker| {
            import::assemble(base.as_ref(), &sources, &options, &worker.signal)
                .map_err(|error| error.to_string())
        });
        (self.running, self.fault) = (Some((task, ui.time())), None);
    }

    fn finish(
        &self,
        state: &State,
        Imported { project, warnings, .. }: Imported,
        out: &mut Outbox,
    ) -> Status {
        let network = &project.network;
        let summary = format!(
            "The project now has {} and {}",
            units::count(network.places.len(), "place"),
            units::count(network.roads.len(), "road")
        );
        // The dialog has shown those of reading, while something could still be done about them.
        let shown: Vec<_> = self.sources.iter().flat_map(Source::warnings).collect();
        let unseen = warnings.iter().filter(|warning| !shown.contains(warning));
        let mut warnings: Vec<String> = unseen.map(ToString::to_string).collect();
        if !warnings.is_empty() {
            warnings.insert(0, summary.clone());
        }

        if self.base(state).is_some() {
            out.send(Edit::Import(Box::new(project)));
            out.send(Message::Notice(summary));
            out.send(Message::Show(Target::Network));
            out.send_if(!warnings.is_empty(), Message::report("Worth knowing", warnings));
        } else {
            let document = Box::new(Document::imported(project));
            out.send(Message::Leave(Next::Replace { document, warnings }));
        }
        Status::Closed
    }
}
