//! Carries out messages and commands.

use egui::ThemePreference;

use super::App;
use super::commands::Command;
use super::dialogs::{Connect, Dialog, Export, Palette};
use super::filing::{Purpose, Reading};
use super::map::Target;
use super::message::{Message, Next};
use super::preferences::Background;
use super::state::Tool;
use crate::model::{Anchor, Edit, End, Item, PlaceChange, RoadChange, Rules, VisitRule};

impl App {
    pub(super) fn dispatch(&mut self, message: Message) {
        let view = &mut self.state.view;
        match message {
            Message::Run(command) => self.run(command),
            Message::Edit(edit) => self.edit(edit),
            Message::Drag(edit) => self.state.document.drag(edit),
            Message::Extend(edit) => self.state.document.extend(edit),
            Message::AddPlace(anchor, name) => self.add_place(anchor, name),
            Message::Chain(anchor) => self.chain(anchor),
            Message::EndNaming => view.naming = None,
            Message::Select(items) => view.selection = items.into_iter().collect(),
            Message::Toggle(item) => view.toggle(item),
            Message::Hover(item) => view.hover = Some(item),
            Message::HoverTour(tour) => view.hovered_tour = Some(tour),
            Message::Choose(tour) => view.chosen = Some(tour),
            Message::Show(target) => self.map.aim(target),
            Message::Propose(roads) => view.proposed = roads,
            Message::Prefer(preferences) => self.state.preferences = preferences,
            Message::Rerun(series) => self.state.rerun(series),
            Message::WhatIf(place) => self.state.ask_what_if(place),
            Message::AcceptWhatIf => self.state.accept_what_if(),
            Message::Open(dialog) => self.dialogs.push(dialog),
            Message::Notice(text) => self.state.notify(text),
            Message::Leave(next) => self.leave(next),
            Message::Proceed(next) => self.proceed(next),
            Message::Save { then, overwrite } => self.save(then, overwrite),
            Message::Saved(saved) => self.note_saved(saved),
            Message::Pick(purpose) => self.pick(purpose),
            Message::PickUnaided(purpose) => self.pick_unaided(purpose),
            Message::Picked(purpose, paths) => self.use_picked(purpose, paths),
            Message::Read(reading) => self.read(reading),
            Message::StopReading => self.filing.stop_reading(),
            Message::WasRead(reading, sources) => self.use_sources(reading, sources),
            Message::Recover(copy) => self.recover(copy),
        }
    }

    fn run(&mut self, command: Command) {
        if let Some(obstacle) = command.obstacle(&self.state) {
            return self.state.notify(obstacle.into());
        }
        let state = &mut self.state;
        state.view.naming.take_if(|_| command != Command::Escape);
        match command {
            Command::New => self.open_empty(),
            Command::Open => self.pick(Purpose::Open),
            Command::Example(name) => self.open_example(name),
            Command::Import => self.pick(Purpose::Import(Reading::files(Vec::new(), true))),
            Command::Save => self.save(None, false),
            Command::SaveAs => self.pick(Purpose::Save(None)),
            Command::ExportTour => self.dialogs.push(Dialog::Export(Export::tours(state))),
            Command::ExportNetwork(part) => {
                self.dialogs.push(Dialog::Export(Export::network(part)))
            }
            Command::ExportTable => self.dialogs.push(Dialog::Export(Export::table())),
            Command::SavePicture(subject) => self.pick(Purpose::Picture(subject)),
            Command::Quit => self.leave(Next::Quit),
            Command::Undo | Command::Redo => self.travel_in_time(command),
            Command::Use(tool) => state.view.take_up(tool),
            Command::Escape => state.view.escape(),
            Command::SelectAll => {
                state.view.selection =
                    state.project().network.places.keys().copied().map(Item::Node).collect()
            }
            Command::Delete => {
                state.document.apply(Edit::Delete(state.view.selection.iter().copied().collect()))
            }
            Command::Find => self.panels.focus_search(),
            Command::Connect => self.dialogs.push(Dialog::Connect(Connect::default())),
            Command::MakeDepot | Command::EndHere | Command::SolveFromHere => {
                self.set_terminal(command)
            }
            Command::Mark(visit) => self.mark(visit),
            Command::ZoomIn => self.map.aim(Target::Zoom(2.0)),
            Command::ZoomOut => self.map.aim(Target::Zoom(0.5)),
            Command::ShowNetwork => self.map.aim(Target::Network),
            Command::ShowSelection => self.map.aim(Target::Selection),
            Command::ShowTour => self.map.aim(Target::Tour),
            Command::DrawOn(Background::OwnTiles) => {
                self.dialogs.push(Dialog::Tiles(state.preferences.clone()))
            }
            Command::DrawOn(background) => state.preferences.background = background,
            Command::ReloadTiles => self.map.reload_tiles(),
            Command::ToggleCompare => state.show_compare(!command.is_on(state)),
            Command::Theme(theme) => self.set_theme(theme),
            Command::Solve => state.solve(),
            Command::Sweep => state.sweep(),
            Command::Stop => state.jobs.stop(),
            Command::ToggleLive => state.jobs.live.switch = Some(!command.is_on(state)),
            Command::Pin => state.tours.toggle_pin(&state.document),
            Command::Prove => state.prove_chosen(),
            Command::CompareDeletions => state.compare_deletions(),
            Command::CompareReuse => state.compare_reuse(),
            Command::Palette => self.dialogs.push(Dialog::Palette(Palette::default())),
            Command::Help => self.dialogs.push(Dialog::Help),
            Command::About => self.dialogs.push(Dialog::About),
        }
    }

    fn edit(&mut self, edit: Edit) {
        self.state.view.naming = None;
        self.state.document.apply(edit);
    }

    fn travel_in_time(&mut self, command: Command) {
        let document = &mut self.state.document;
        if command == Command::Undo {
            document.undo()
        } else {
            document.redo()
        }
        self.state.view.naming = None;
        self.state.trust_restored_tour();
    }

    fn add_place(&mut self, anchor: Anchor, name: String) {
        if let Some(obstacle) = Command::Use(Tool::Place).obstacle(&self.state) {
            return self.state.notify(obstacle.into());
        }
        let id = if let Anchor::Node(junction) = anchor {
            junction
        } else {
            self.state.project().network.next_node_id()
        };
        self.edit(Edit::AddPlace { anchor, name, profit: 1.0 });
        (self.state.view.selection, self.state.view.naming) = ([Item::Node(id)].into(), Some(id));
    }

    /// Clicking the chain's end again ends it, and a road that exists is followed, not doubled.
    fn chain(&mut self, to: Anchor) {
        let Some(from) = self.state.view.chain.replace(to) else { return };
        let joins = |a, b| (Anchor::Node(a), Anchor::Node(b)) == (from, to);
        let exists =
            self.state.project().network.roads.values().any(|road| {
                joins(road.from, road.to) || !road.one_way && joins(road.to, road.from)
            });
        if from == to {
            self.state.view.chain = None;
        } else if !exists {
            self.edit(Edit::AddRoad(from, to));
            self.state.view.chain =
                self.state.project().network.roads.get_max().map(|(_, road)| Anchor::Node(road.to));
        }
    }

    fn set_terminal(&mut self, command: Command) {
        let (rules, Some(&place)) =
            (self.state.project().rules, self.state.selected_places().first())
        else {
            return;
        };
        self.edit(Edit::Rules(match command {
            Command::EndHere if rules.end == End::Place(place) || rules.depot == Some(place) => {
                Rules { end: End::Depot, ..rules }
            }
            Command::EndHere => Rules { end: End::Place(place), ..rules },
            _ => Rules { depot: Some(place), ..rules },
        }));
        if command == Command::SolveFromHere {
            self.state.solve();
        }
    }

    /// Marks the selection, or takes the mark off if all of it has it. A road is avoided by closing it.
    fn mark(&mut self, visit: VisitRule) {
        let (is_on, before) =
            (Command::Mark(visit).is_on(&self.state), self.state.document.version());
        let change = PlaceChange::Visit(if is_on { VisitRule::Optional } else { visit });
        self.edit(Edit::Places(self.state.selected_places(), change));
        if visit == VisitRule::Avoid {
            let (closing, document) = (
                Edit::Roads(self.state.view.roads().collect(), RoadChange::Closed(!is_on)),
                &mut self.state.document,
            );
            if document.version() == before {
                document.apply(closing)
            } else {
                document.extend(closing)
            }
        }
    }

    fn set_theme(&mut self, theme: ThemePreference) {
        self.state.preferences.theme = theme;
        self.ctx.set_theme(theme);
    }
}
