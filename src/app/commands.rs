//! The one table of commands, which feeds the menus, the shortcuts, the palette and the help sheet.

use egui::{Context, Key, KeyboardShortcut, Modifiers, ThemePreference};
use lucide_icons::Icon;

use self::Command::*;
use super::message::Outbox;
use super::picture::Subject;
use super::preferences::Background;
use super::state::{State, Tool};
use crate::formats::export::Part;
use crate::model::{Item, Metric, Space, VisitRule};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Command {
    New,
    Open,
    Example(&'static str),
    Import,
    Save,
    SaveAs,
    ExportTour,
    ExportNetwork(Part),
    ExportTable,
    SavePicture(Subject),
    Quit,
    Undo,
    Redo,
    Use(Tool),
    Escape,
    SelectAll,
    Delete,
    Find,
    Connect,
    MakeDepot,
    EndHere,
    Mark(VisitRule),
    SolveFromHere,
    ZoomIn,
    ZoomOut,
    ShowNetwork,
    ShowSelection,
    ShowTour,
    DrawOn(Background),
    ReloadTiles,
    ToggleCompare,
    Theme(ThemePreference),
    Solve,
    Sweep,
    Stop,
    ToggleLive,
    Pin,
    Prove,
    CompareDeletions,
    CompareReuse,
    Palette,
    Help,
    About,
}

pub struct Entry {
    pub command: Command,
    pub name: &'static str,
    pub icon: Icon,
    pub shortcut: Option<KeyboardShortcut>,
}

const fn plain(command: Command, name: &'static str, icon: Icon) -> Entry {
    Entry { command, name, icon, shortcut: None }
}

const fn keyed(
    command: Command,
    name: &'static str,
    icon: Icon,
    modifiers: Modifiers,
    key: Key,
) -> Entry {
    Entry { command, name, icon, shortcut: Some(KeyboardShortcut::new(modifiers, key)) }
}

const BARE: Modifiers = Modifiers::NONE;
const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// Each menu with its groups of entries.
#[rustfmt::skip]
pub const MENUS: [(&str, &[&[Entry]]); 5] = [
    ("File", &[
        &[
            keyed(New, "New", Icon::FilePlus, CTRL, Key::N),
            keyed(Open, "Open…", Icon::FolderOpen, CTRL, Key::O),
            keyed(Import, "Import places or roads…", Icon::Import, CTRL, Key::I),
        ], &[
            plain(Example("poland-160"), "Example: towns of Poland", Icon::Map),
            plain(Example("helsinki"), "Example: a walk in Helsinki", Icon::Footprints),
        ], &[
            keyed(Save, "Save", Icon::Save, CTRL, Key::S),
            keyed(SaveAs, "Save as…", Icon::SaveAll, CTRL_SHIFT, Key::S),
        ], &[
            keyed(ExportTour, "Export tour…", Icon::Download, CTRL, Key::E),
            plain(ExportNetwork(Part::Places), "Export places…", Icon::MapPin),
            plain(ExportNetwork(Part::Roads), "Export roads…", Icon::Spline),
            plain(ExportTable, "Export table of results…", Icon::Table),
            plain(SavePicture(Subject::Map), "Save map as PNG…", Icon::Camera),
            plain(SavePicture(Subject::Plot), "Save plot as PNG…", Icon::ImageDown),
        ], &[
            keyed(Quit, "Quit", Icon::Power, CTRL, Key::Q),
        ],
    ]),
    ("Edit", &[
        &[
            keyed(Undo, "Undo", Icon::Undo2, CTRL, Key::Z),
            keyed(Redo, "Redo", Icon::Redo2, CTRL_SHIFT, Key::Z),
        ], &[
            keyed(Use(Tool::Select), "Select and move", Icon::MousePointer2, BARE, Key::V),
            keyed(Use(Tool::Place), "Add place", Icon::MapPinPlus, BARE, Key::P),
            keyed(Use(Tool::Road), "Add road", Icon::Spline, BARE, Key::R),
            keyed(Escape, "Leave the tool, or deselect", Icon::X, BARE, Key::Escape),
            plain(Connect, "Connect neighbours…", Icon::Waypoints),
        ], &[
            keyed(Find, "Find a place or town", Icon::Search, CTRL, Key::F),
            keyed(SelectAll, "Select all places", Icon::SquareDashed, CTRL, Key::A),
            keyed(Delete, "Delete", Icon::Trash, BARE, Key::Delete),
        ], &[
            plain(MakeDepot, "Make depot", Icon::House),
            plain(EndHere, "End here", Icon::Flag),
            plain(Mark(VisitRule::Must), "Must visit", Icon::Star),
            plain(Mark(VisitRule::Avoid), "Avoid or close", Icon::Ban),
        ],
    ]),
    ("View", &[
        &[
            keyed(ZoomIn, "Zoom in", Icon::Plus, BARE, Key::Plus),
            keyed(ZoomOut, "Zoom out", Icon::Minus, BARE, Key::Minus),
            keyed(ShowNetwork, "Zoom to network", Icon::Maximize, BARE, Key::F),
            keyed(ShowSelection, "Zoom to selection", Icon::Focus, BARE, Key::Z),
            keyed(ShowTour, "Zoom to tour", Icon::Route, BARE, Key::T),
        ], &[
            plain(DrawOn(Background::OpenStreetMap), "OpenStreetMap", Icon::Globe),
            plain(DrawOn(Background::OwnTiles), "Your own tiles…", Icon::Layers),
            plain(DrawOn(Background::BuiltIn), "Built-in map", Icon::Map),
            plain(ReloadTiles, "Reload tiles", Icon::RefreshCw),
        ], &[
            keyed(ToggleCompare, "Compare drawer", Icon::PanelBottom, BARE, Key::C),
        ], &[
            plain(Theme(ThemePreference::Light), "Light theme", Icon::Sun),
            plain(Theme(ThemePreference::Dark), "Dark theme", Icon::Moon),
            plain(Theme(ThemePreference::System), "System's theme", Icon::Monitor),
        ],
    ]),
    ("Plan", &[
        &[
            keyed(Solve, "Solve", Icon::Play, CTRL, Key::Enter),
            keyed(Sweep, "Sweep", Icon::ChartLine, CTRL_SHIFT, Key::Enter),
            plain(SolveFromHere, "Solve from here", Icon::Navigation),
            keyed(Stop, "Stop", Icon::Square, CTRL, Key::Period),
            keyed(ToggleLive, "Live planning", Icon::Zap, BARE, Key::L),
        ], &[
            plain(Pin, "Pin tour to compare", Icon::Pin),
            plain(Prove, "Prove this tour", Icon::BadgeCheck),
        ], &[
            plain(CompareDeletions, "Compare deletion mutations", Icon::FlaskConical),
            plain(CompareReuse, "Compare with and without reuse", Icon::Recycle),
        ],
    ]),
    ("Help", &[
        &[
            keyed(Palette, "Find a command…", Icon::Command, CTRL, Key::K),
            keyed(Help, "Keys and gestures", Icon::Keyboard, BARE, Key::F1),
            plain(About, "About Tourwright", Icon::Info),
        ],
    ]),
];

/// Keys that people also try.
const SECOND_KEYS: [(Command, Modifiers, Key); 3] =
    [(Redo, CTRL, Key::Y), (Delete, BARE, Key::Backspace), (ZoomIn, BARE, Key::Equals)];

pub fn entries() -> impl Iterator<Item = &'static Entry> {
    MENUS.iter().flat_map(|(_, groups)| groups.iter().copied().flatten())
}

/// What a right-click on it offers.
pub fn for_item(item: Item, state: &State) -> &'static [Command] {
    match item {
        Item::Node(node) if state.project().network.places.contains_key(&node) => &[
            MakeDepot,
            SolveFromHere,
            EndHere,
            Mark(VisitRule::Must),
            Mark(VisitRule::Avoid),
            Delete,
        ],
        Item::Node(_) => &[Delete],
        Item::Road(_) => &[Mark(VisitRule::Avoid), Delete],
    }
}

impl Command {
    pub fn entry(self) -> &'static Entry {
        const UNLISTED: &Entry = &plain(Help, "", Icon::Dot);
        entries().find(|entry| entry.command == self).unwrap_or(UNLISTED)
    }

    pub fn name(self, state: &State) -> String {
        let history = state.document.history();
        let step = match self {
            Undo => history.undo_label(),
            Redo => history.redo_label(),
            _ => None,
        };
        [self.entry().name].into_iter().chain(step).collect::<Vec<_>>().join(" ")
    }

    /// Whether a command that is a switch is on.
    pub fn is_on(self, state: &State) -> bool {
        let (preferences, network) = (&state.preferences, &state.project().network);
        match self {
            Use(tool) => state.view.tool == tool,
            Mark(visit) => {
                let places = state.view.nodes().filter_map(|node| network.places.get(&node));
                let roads = state
                    .view
                    .roads()
                    .filter_map(|road| network.roads.get(&road))
                    .filter(|_| visit == VisitRule::Avoid);
                let mut marks = places
                    .map(|place| place.visit == visit)
                    .chain(roads.map(|road| road.closed))
                    .peekable();
                marks.peek().is_some() && marks.all(|is_marked| is_marked)
            }
            DrawOn(background) if state.surroundings.offline => background == Background::BuiltIn,
            DrawOn(background) => preferences.background == background,
            ToggleCompare => {
                let has_sweeps = state.project().series.iter().any(|series| !series.latest);
                !preferences.hides_compare && (has_sweeps || state.view.asked_to_compare)
            }
            Theme(theme) => preferences.theme == theme,
            ToggleLive => state.jobs.live.is_on(state.project()),
            Pin => state.tours.pinned.is_some(),
            _ => false,
        }
    }

    /// Why it cannot be run now.
    pub fn obstacle(self, state: &State) -> Option<&'static str> {
        let (project, history, tour) =
            (state.project(), state.document.history(), state.tours.current.as_ref());
        let network = &project.network;
        let selected_places =
            || state.view.nodes().filter(|node| network.places.contains_key(node)).take(2).count();
        let is_outdated = || {
            state
                .tours
                .chosen
                .and_then(|chosen| chosen.find(project))
                .is_none_or(|(series, _)| series.outdated)
        };
        let plans = matches!(self, Solve | Sweep | CompareDeletions | CompareReuse);
        Some(match self {
            _ if plans && network.places.is_empty() => "Add some places first",
            _ if plans && project.rules.depot.is_none() => "Make one of the places the depot first",
            Undo if history.undo_label().is_none() => "There is nothing to undo",
            Redo if history.redo_label().is_none() => "There is nothing to redo",
            Use(Tool::Place) if matches!(network.direct, Some(Metric::Matrix(_))) => {
                "A new place would not be in this network's table of distances"
            }
            Use(Tool::Road) | Connect if network.direct.is_some() => {
                "This network is travelled directly, without roads"
            }
            Connect if network.places.len() < 2 => "Add two places first",
            Delete | ShowSelection | Mark(VisitRule::Avoid) if state.view.selection.is_empty() => {
                "Select something first"
            }
            Mark(VisitRule::Must) if selected_places() == 0 => "Select a place first",
            MakeDepot | EndHere | SolveFromHere if selected_places() != 1 => {
                "Select one place first"
            }
            SelectAll | ExportNetwork(Part::Places) if network.places.is_empty() => {
                "There are no places"
            }
            ExportNetwork(Part::Roads) if network.roads.is_empty() => "There are no roads",
            Pin if state.tours.pinned.is_some() => return None,
            ExportTour | ShowTour | Pin | Prove if tour.is_none() => "Solve first",
            ExportTour if tour.is_some_and(|tour| tour.fault.is_some()) => {
                "This tour is out of date. Solve again"
            }
            Prove if is_outdated() => "This tour is out of date. Solve again",
            Prove if tour.is_some_and(|tour| tour.batch.is_optimal()) => {
                "This tour is proven optimal"
            }
            ExportTable | SavePicture(Subject::Plot)
                if project.series.iter().all(|series| series.hidden) =>
            {
                "Sweep first"
            }
            Stop if !state.jobs.is_searching() && state.jobs.proving.current().is_none() => {
                "Nothing is running"
            }
            DrawOn(Background::OpenStreetMap | Background::OwnTiles) | ReloadTiles
                if state.surroundings.offline =>
            {
                "Tourwright was started offline"
            }
            DrawOn(_) | ReloadTiles if network.space != Space::Geographic => {
                "This network is not on the globe"
            }
            _ => return None,
        })
    }
}

/// While text is being typed, its own keys are left to it. Any other shortcut first ends the typing,
/// and waits a frame for the text to be entered.
pub fn take_shortcuts(ctx: &Context, now: &mut Outbox, next_frame: &mut Outbox) {
    // egui takes the focus away on Esc before we see the key, so that key goes by the last frame.
    let (is_typing, key) = (ctx.text_edit_focused(), egui::Id::unique("was typing"));
    let was_typing =
        ctx.data_mut(|data| std::mem::replace(data.get_temp_mut_or(key, false), is_typing));
    let listed = entries().filter_map(|entry| Some((entry.command, entry.shortcut?)));
    let mut shortcuts: Vec<_> = listed
        .chain(
            SECOND_KEYS
                .map(|(command, modifiers, key)| (command, KeyboardShortcut::new(modifiers, key))),
        )
        .collect();
    // egui lets Ctrl+Z match Ctrl+Shift+Z, so the longer goes first.
    shortcuts.sort_by_key(|(_, shortcut)| !shortcut.modifiers.shift);
    for (command, shortcut) in shortcuts {
        let is_bare = shortcut.modifiers.is_none() && command != Help;
        let is_for_text = is_typing && (is_bare || matches!(command, Undo | Redo | SelectAll))
            || was_typing && command == Escape;
        if !(is_for_text || is_bare && egui::Popup::is_any_open(ctx))
            && ctx.input_mut(|input| input.consume_shortcut(&shortcut))
        {
            ctx.memory_mut(|memory| memory.stop_text_input());
            if is_typing { &mut *next_frame } else { &mut *now }.send(command);
        }
    }
}
