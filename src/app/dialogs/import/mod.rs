//! Shows what was read and guessed, lets the user correct it, and imports in the background.

mod analysis;
mod columns;
mod profit;
mod review;
mod table_form;

use std::sync::Arc;

use egui::{ComboBox, Key, Modifiers, ScrollArea, Ui};
use lucide_icons::Icon;

use self::review::Review;
use self::table_form::TableForm;
use super::answers::{Status, answers};
use crate::app::kit::field::Field;
use crate::app::kit::theme::colours;
use crate::app::kit::widgets::{
    banner, note, row, sentence, stage_of_work, tabs, title, with_icon,
};
use crate::app::state::State;
use crate::app::state::document::Document;
use crate::app::state::files::requests::{Next, Purpose, Reading, StreetsWish};
use crate::app::state::message::{Message, Outbox, Prompt};
use crate::app::state::task::Task;
use crate::app::state::view::Target;
use crate::formats::Charset;
use crate::formats::import::{self, Content, Imported, Options, Source};
use crate::formats::osm::{PlaceKind, Profile};
use crate::formats::table::Table;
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
    /// As they were read.
    sources: Arc<Vec<Source>>,
    /// One for each source that is a table.
    tables: Vec<Option<Corrected>>,
    destination: Destination,
    stage: Stage,
    fault: Option<String>,
}

struct Corrected {
    table: Table,
    form: TableForm,
}

enum Stage {
    Correcting,
    Running(Task<Review>),
    Reviewing(Box<Review>),
}

impl Import {
    /// `earlier` is the dialog from before a file was added or read again. Its corrections are kept.
    pub fn new(
        state: &State,
        reading: Reading,
        sources: Vec<Source>,
        earlier: Option<&Self>,
    ) -> Self {
        let adds = reading.is_addition
            && !state.document.is_an_example()
            && sources.iter().all(|source| source.project().is_none());
        let usual = if adds { Destination::Addition } else { Destination::NewProject };
        let corrected = |source: &Source| {
            let mut table = source.table()?.clone();
            let is_recalled = import::recall(&mut table, state.project());
            let mut before = earlier.iter().flat_map(|earlier| earlier.tables.iter().flatten());
            if let Some(old) =
                before.find(|old| old.table.name == table.name && old.table.header == table.header)
            {
                let rows = table.rows;
                table = old.table.clone();
                table.rows = rows;
            }
            Some(Corrected { form: TableForm::new(&mut table, is_recalled), table })
        };
        Self {
            reading,
            tables: sources.iter().map(corrected).collect(),
            sources: Arc::new(sources),
            destination: earlier.map_or(usual, |earlier| earlier.destination),
            stage: Stage::Correcting,
            fault: None,
        }
    }

    pub(super) fn width(&self) -> f32 {
        if matches!(self.stage, Stage::Correcting) { 860.0 } else { 620.0 }
    }

    pub(super) fn show(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) -> Status {
        match std::mem::replace(&mut self.stage, Stage::Correcting) {
            Stage::Correcting => self.correct(ui, state, out),
            Stage::Running(task) => self.wait(ui, state, task, out),
            Stage::Reviewing(review) => self.review(ui, state, review, out),
        }
    }

    fn correct(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) -> Status {
        ui.heading("Import");
        let was_typing = ui.memory(|memory| memory.focused().is_some());
        let height = ui.content_rect().height() - if self.fault.is_some() { 320.0 } else { 260.0 };
        ScrollArea::vertical().max_height(height).min_scrolled_height(height).show(ui, |ui| {
            for index in 0..self.sources.len() {
                ui.push_id(index, |ui| self.source(ui, state, index));
            }
        });
        ui.separator();
        self.options(ui, state, out);
        if let Some(fault) = &self.fault {
            banner(ui, colours(ui).bad, |ui| ui.label(sentence(fault)));
        }
        if was_typing {
            // Enter ends one field of many here, not the dialog.
            ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));
        }
        let mut tables = self.tables.iter().flatten();
        let obstacle = tables.find_map(|Corrected { table, form }| form.obstacle(table));
        let wish = self.wish_for_streets(state);
        let names: &[&str] = if wish.is_some() {
            &["Get streets…", "Import without streets", "Cancel"]
        } else {
            &["Import", "Cancel"]
        };
        match (answers(ui, names, obstacle), wish) {
            (Some(0), Some(wish)) => out.send(Message::Ask(Prompt::Streets(wish))),
            (Some(0), None) | (Some(1), Some(_)) => self.start(state),
            (Some(_), _) => return Status::Closed,
            (None, _) => (),
        }
        Status::Open
    }

    /// For addresses that there is nothing to look up in.
    fn wish_for_streets(&self, state: &State) -> Option<StreetsWish> {
        let has_streets = |project: &Project| project.network.scenery().is_some();
        let brings_streets = |source: &Source| {
            matches!(source.content, Content::Extract(_) | Content::StreetMap(_))
                || source.project().is_some_and(has_streets)
        };
        if self.destination == Destination::Profits
            || self.base(state).is_some_and(has_streets)
            || self.sources.iter().any(brings_streets)
        {
            return None;
        }
        let around = self.tables.iter().flatten().find_map(|table| table.form.wants_streets())?;
        Some(StreetsWish { around: around.clone(), reading: self.reading.clone() })
    }

    fn wait(&mut self, ui: &mut Ui, state: &State, task: Task<Review>, out: &mut Outbox) -> Status {
        ui.heading("Import");
        stage_of_work(ui, task.signal.stage(), "Putting the project together");
        match task.poll().result {
            Some(Ok(review)) if review.imported.changes.is_update() => {
                self.stage = Stage::Reviewing(Box::new(review));
            }
            Some(Ok(review)) => return self.finish(state, &review.imported, out),
            Some(Err(cause)) => self.fault = Some(cause),
            None if ui.button("Stop").clicked() => (),
            None => self.stage = Stage::Running(task),
        }
        Status::Open
    }

    fn review(
        &mut self,
        ui: &mut Ui,
        state: &State,
        mut review: Box<Review>,
        out: &mut Outbox,
    ) -> Status {
        ui.heading("Update the project?");
        review.show(ui, &self.unseen_warnings(&review.imported));
        match answers(ui, &["Update", "Back", "Cancel"], None) {
            Some(0) => {
                out.send(Edit::Import(Box::new(review.project().clone())));
                out.send(Message::Notice(format!("Updated: {}", review.summary())));
                out.send_if(review.has_new_doubts(state.project()), Message::OfferReview);
                return Status::Closed;
            }
            Some(1) => (),
            Some(_) => return Status::Closed,
            None => self.stage = Stage::Reviewing(review),
        }
        Status::Open
    }

    fn source(&mut self, ui: &mut Ui, state: &State, index: usize) {
        let project = self.base(state).cloned().unwrap_or_default();
        let source = &self.sources[index];
        let kind = match (&self.tables[index], &source.content) {
            (Some(Corrected { table, form }), _) => form.summary(table),
            (None, Content::Extract(_)) => "OpenStreetMap extract".into(),
            (None, Content::StreetMap(map)) => {
                format!("the streets of {}, by {}", map.name, map.profile)
            }
            (None, _) => "a whole network".into(),
        };
        let name = source.table().map_or(&source.name, |table| &table.name);
        ui.horizontal(|ui| {
            title(ui, name.rsplit(['/', '\\']).next().unwrap_or_default());
            ui.weak(kind);
        });
        for warning in source.warnings.texts() {
            note(ui, sentence(&warning));
        }
        let options = &mut self.reading.options;
        if let Some(Corrected { table, form }) = &mut self.tables[index] {
            if form.show(ui, state, &project, table, &mut options.choices) {
                self.fault = None;
            }
        } else if let Content::Extract(_) = source.content {
            row(ui, "Roads for", |ui| tabs(ui, &mut options.profile, &Profile::NAMED));
            kinds_of_places(ui, options);
        } else if let Content::StreetMap(_) = source.content {
            kinds_of_places(ui, options);
        }
        ui.add_space(6.0);
    }

    fn options(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        if !is_empty(state.project()) {
            let choices = [
                (Destination::NewProject, "A new project"),
                (Destination::Addition, "The open project"),
                (Destination::Profits, "Only the open project's profits"),
            ];
            row(ui, "Import into", |ui| tabs(ui, &mut self.destination, &choices));
        }
        let has_places = self
            .tables
            .iter()
            .flatten()
            .any(|it| !it.table.holds_roads() && !it.table.holds_shifts());
        if has_places && self.base(state).is_none_or(|base| base.rules.depot.is_none()) {
            note(
                ui,
                "Tours start at the first row. To start elsewhere, search for that address afterwards.",
            );
        }
        ui.horizontal(|ui| {
            if ui.button(with_icon(Icon::FilePlus, "Add another file…")).clicked() {
                out.send(Message::Pick(Purpose::Import(self.reading.clone().into())));
            }
            let options = &mut self.reading.options;
            let encoding = options.encoding;
            ui.weak("   Encoding");
            let chooser = ComboBox::from_id_salt("encoding")
                .selected_text(encoding.map_or("Detected", Charset::name));
            ui.name_inputs("Encoding", |ui| {
                chooser.show_ui(ui, |ui| {
                    for label in ["Detected"].into_iter().chain(ENCODINGS) {
                        ui.selectable_value(&mut options.encoding, Charset::named(label), label);
                    }
                })
            });
            ui.weak("   Snap places to roads within");
            if let Some(km) =
                Field::new("Snapping distance", ()).suffix("km").amount(ui, options.snap_km)
            {
                options.snap_km = km;
            }
            ui.checkbox(&mut options.skip_bad_rows, "Leave out bad rows");
            if options.encoding != encoding {
                out.send(Message::Read(self.reading.clone()));
            }
        });
    }

    /// An empty project takes the import itself, so that it can be undone there.
    fn base<'a>(&self, state: &'a State) -> Option<&'a Project> {
        let is_whole = self.sources.iter().any(|source| source.project().is_some());
        let fills_it = is_empty(state.project()) && !is_whole;
        (self.destination != Destination::NewProject || fills_it).then(|| state.project())
    }

    fn start(&mut self, state: &State) {
        let sources = self.sources.clone();
        let tables: Vec<Option<Table>> =
            self.tables.iter().map(|corrected| Some(corrected.as_ref()?.table.clone())).collect();
        let base = self.base(state).cloned();
        let options = Options {
            update_profits: self.destination == Destination::Profits,
            is_reviewed: true,
            keeps_scenery: true,
            ..self.reading.options.clone()
        };
        let library = state.surroundings.library.clone();
        let task = state.workers.spawn(move |worker| {
            let mut sources = sources.to_vec();
            for (source, table) in sources.iter_mut().zip(tables) {
                if let Some(table) = table {
                    source.content = Content::Table(table);
                }
            }
            if let Some(library) = &library {
                import::prefer_a_map(
                    &mut sources,
                    base.as_ref(),
                    library,
                    options.profile,
                    &worker.signal,
                )
                .map_err(|error| error.to_string())?;
            }
            let imported = import::assemble(base.as_ref(), &sources, &options, &worker.signal);
            imported.map(Review::new).map_err(|error| error.to_string())
        });
        self.stage = Stage::Running(task);
        self.fault = None;
    }

    /// The dialog has shown those of reading, while something could still be done about them.
    fn unseen_warnings(&self, imported: &Imported) -> Vec<String> {
        let shown: Vec<_> = self.sources.iter().flat_map(Source::warnings).collect();
        let unseen = imported.warnings.iter().filter(|warning| !shown.contains(warning));
        unseen.map(|warning| warning.clone().without_folder().to_string()).collect()
    }

    fn finish(&self, state: &State, imported: &Imported, out: &mut Outbox) -> Status {
        let project = imported.project.clone();
        let summary = format!(
            "The project now has {} and {}",
            units::count(project.network.places.len(), "place"),
            units::count(project.network.counts().roads, "road")
        );
        let mut warnings = self.unseen_warnings(imported);
        if !warnings.is_empty() {
            warnings.insert(0, summary.clone());
        }
        if self.base(state).is_none() {
            let document = Box::new(Document::imported(project));
            out.send(Message::Leave(Next::Replace { document, warnings }));
            return Status::Closed;
        }
        out.send(Edit::Import(Box::new(project)));
        out.send(Message::Notice(summary));
        out.send(Message::Show(Target::Network));
        out.send(Message::OfferReview);
        if !warnings.is_empty() {
            out.send(Message::report("Worth knowing", warnings));
        }
        Status::Closed
    }
}

fn is_empty(project: &Project) -> bool {
    project.network.all_places().next().is_none() && project.network.is_roadless()
}

fn kinds_of_places(ui: &mut Ui, options: &mut Options) {
    let kinds = [
        (None, "Towns, unless I bring places"),
        (Some(PlaceKind::Towns), "Towns"),
        (Some(PlaceKind::Sights), "Sights"),
        (Some(PlaceKind::None), "None"),
    ];
    row(ui, "Places", |ui| tabs(ui, &mut options.places, &kinds));
}
