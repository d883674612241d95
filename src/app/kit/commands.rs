//! The one table of commands, which feeds the menus, the shortcuts, the palette and the help sheet.

use egui::{Key, KeyboardShortcut, Modifiers};
use lucide_icons::Icon;

use crate::app::state::State;
use crate::app::state::command::Command::{self, *};
use crate::app::state::command::{Handgrip, Subject};
use crate::app::state::preferences::{Background, Theme};
use crate::app::state::view::Tool;
use crate::formats::export::Part;
use crate::model::{Item, Measure, VisitRule};
use crate::planner::by_hand::Hold;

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
const ALT: Modifiers = Modifiers::ALT;
const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// Each menu with its groups of entries.
#[rustfmt::skip]
pub const MENUS: [(&str, &[&[Entry]]); 6] = [
    ("File", &[
        &[
            keyed(New, "New", Icon::FilePlus, CTRL, Key::N),
            keyed(Open, "Open…", Icon::FolderOpen, CTRL, Key::O),
            keyed(Import, "Import places or roads…", Icon::Import, CTRL, Key::I),
            plain(GetStreets, "Get streets…", Icon::MapPinned),
        ], &[
            plain(Example("poland-160"), "Example: towns of Poland", Icon::Map),
            plain(Example("helsinki"), "Example: a walk in Helsinki", Icon::Footprints),
            plain(Example("week"), "Example: a week of customers", Icon::CalendarRange),
        ], &[
            keyed(Save, "Save", Icon::Save, CTRL, Key::S),
            keyed(SaveAs, "Save as…", Icon::SaveAll, CTRL_SHIFT, Key::S),
        ], &[
            keyed(ExportTour, "Export tour…", Icon::Download, CTRL, Key::E),
            keyed(Print, "Print day sheets…", Icon::Printer, CTRL, Key::P),
            plain(SendToPhone, "Send to a phone…", Icon::QrCode),
            plain(ExportNetwork(Part::Places), "Export places…", Icon::MapPin),
            plain(ExportNetwork(Part::Roads), "Export roads…", Icon::Spline),
            plain(ExportMatrix(Measure::Time), "Export matrix of times…", Icon::Grid3x3),
            plain(ExportMatrix(Measure::Distance), "Export matrix of distances…", Icon::Grid3x3),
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
            plain(PutOnMap, "Put unplaced rows on the map", Icon::MapPinPen),
            plain(ReviewAddresses, "Review addresses", Icon::MapPinCheck),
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
            keyed(ToggleCompare, "Timeline and plots", Icon::PanelBottom, BARE, Key::C),
        ], &[
            plain(SetTheme(Theme::Light), "Light theme", Icon::Sun),
            plain(SetTheme(Theme::Dark), "Dark theme", Icon::Moon),
            plain(SetTheme(Theme::System), "System's theme", Icon::Monitor),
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
            plain(PlanAWeek, "Plan a working week", Icon::CalendarRange),
            plain(EditShifts, "Shifts that differ…", Icon::CalendarCog),
        ],
        &[
            plain(Pin, "Pin tour to compare", Icon::Pin),
            plain(Prove, "Prove this tour", Icon::BadgeCheck),
        ], &[
            plain(CompareDeletions, "Compare deletion mutations", Icon::FlaskConical),
            plain(CompareReuse, "Compare with and without reuse", Icon::Recycle),
        ],
    ]),
    ("By hand", &[
        &[
            keyed(ByHand(Handgrip::Earlier), "Visit earlier", Icon::ArrowUp, ALT, Key::ArrowUp),
            keyed(ByHand(Handgrip::Later), "Visit later", Icon::ArrowDown, ALT, Key::ArrowDown),
            keyed(ByHand(Handgrip::DayBefore), "Move to the day before", Icon::ArrowLeft, ALT, Key::ArrowLeft),
            keyed(ByHand(Handgrip::DayAfter), "Move to the day after", Icon::ArrowRight, ALT, Key::ArrowRight),
            keyed(ByHand(Handgrip::TakeIn), "Take into the plan", Icon::ListPlus, BARE, Key::I),
            keyed(ByHand(Handgrip::TakeOut), "Take out of the plan", Icon::ListMinus, BARE, Key::X),
            keyed(ByHand(Handgrip::Reverse), "Reverse the tour", Icon::Repeat, BARE, Key::B),
        ],
        &[
            keyed(ByHand(Handgrip::Lock(Hold::Day)), "Lock to its day", Icon::Lock, BARE, Key::K),
            plain(ByHand(Handgrip::Lock(Hold::Position)), "Lock to its position", Icon::ListOrdered),
            plain(ByHand(Handgrip::Lock(Hold::Time)), "Lock to its time", Icon::AlarmClock),
            keyed(ByHand(Handgrip::Unlock), "Unlock", Icon::LockOpen, BARE, Key::U),
            plain(ByHand(Handgrip::LockDay), "Lock the whole day", Icon::Lock),
            plain(ReleaseLocks, "Release all locks", Icon::LockOpen),
        ],
        &[
            keyed(ByHand(Handgrip::Done), "Mark as done", Icon::Check, BARE, Key::D),
            plain(ByHand(Handgrip::DoneUpToHere), "Done up to here: plan the rest", Icon::ListChecks),
            plain(ByHand(Handgrip::DayDone), "Mark the day as done", Icon::CalendarCheck),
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

/// What a right-click on a visit of the itinerary or the timeline offers.
pub const FOR_A_VISIT: [Handgrip; 10] = [
    Handgrip::Earlier,
    Handgrip::Later,
    Handgrip::DayBefore,
    Handgrip::DayAfter,
    Handgrip::TakeOut,
    Handgrip::Lock(Hold::Day),
    Handgrip::Lock(Hold::Position),
    Handgrip::Lock(Hold::Time),
    Handgrip::Done,
    Handgrip::DoneUpToHere,
];
pub const FOR_A_SHIFT: [Command; 4] =
    [ByHand(Handgrip::Reverse), ByHand(Handgrip::LockDay), ByHand(Handgrip::DayDone), SendToPhone];

/// What a right-click on it offers.
pub fn for_item(item: Item, state: &State) -> &'static [Command] {
    let plan = state.tours.current.as_ref().map(|shown| shown.plan());
    match item {
        Item::Node(node) if plan.is_some_and(|plan| plan.find(node).is_some()) => &[
            ByHand(Handgrip::TakeOut),
            ByHand(Handgrip::Done),
            MakeDepot,
            SolveFromHere,
            EndHere,
            Mark(VisitRule::Must),
            Mark(VisitRule::Avoid),
            Delete,
        ],
        Item::Node(node) if state.project().network.places.contains_key(&node) => &[
            ByHand(Handgrip::TakeIn),
            MakeDepot,
            SolveFromHere,
            EndHere,
            Mark(VisitRule::Must),
            Mark(VisitRule::Avoid),
            Delete,
        ],
        Item::Node(node) if state.project().network.unplaced.contains_key(&node) => {
            &[PutOnMap, Delete]
        }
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
}

pub struct Binding {
    pub command: Command,
    pub shortcut: KeyboardShortcut,
}

/// egui lets Ctrl+Z match Ctrl+Shift+Z, so those with Shift come first.
pub fn bindings() -> Vec<Binding> {
    let mut bindings = Vec::new();
    for entry in entries() {
        if let Some(shortcut) = entry.shortcut {
            bindings.push(Binding { command: entry.command, shortcut });
        }
    }
    for (command, modifiers, key) in SECOND_KEYS {
        bindings.push(Binding { command, shortcut: KeyboardShortcut::new(modifiers, key) });
    }
    bindings.sort_by_key(|binding| !binding.shortcut.modifiers.shift);
    bindings
}
