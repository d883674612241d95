//! The one table of commands, which feeds the menus, the shortcuts, the palette and the help sheet.

use egui::{Key, KeyboardShortcut, Modifiers};
use lucide_icons::Icon;

use crate::app::state::State;
use crate::app::state::command::Command::{self, *};
use crate::app::state::command::{Handgrip, Setting, Subject};
use crate::app::state::preferences::{Background, Theme};
use crate::app::state::view::Tool;
use crate::formats::export::results::Rows;
use crate::formats::export::{Format, Part};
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

pub struct Group {
    /// The name and the icon of the submenu that holds it, if one does.
    pub submenu: Option<(&'static str, Icon)>,
    pub entries: &'static [Entry],
}

const fn open(entries: &'static [Entry]) -> Group {
    Group { submenu: None, entries }
}

const fn folded(name: &'static str, icon: Icon, entries: &'static [Entry]) -> Group {
    Group { submenu: Some((name, icon)), entries }
}

/// Each menu with its groups of entries.
#[rustfmt::skip]
pub const MENUS: [(&str, &[Group]); 6] = [
    ("File", &[
        open(&[
            keyed(New, "New", Icon::FilePlus, CTRL, Key::N),
            keyed(Open, "Open…", Icon::FolderOpen, CTRL, Key::O),
            keyed(Import, "Import places or roads…", Icon::Import, CTRL, Key::I),
            plain(GetStreets, "Get streets…", Icon::MapPinned),
        ]),
        folded("Examples", Icon::BookOpen, &[
            plain(Example("poland-160"), "Example: towns of Poland", Icon::Map),
            plain(Example("helsinki"), "Example: a walk in Helsinki", Icon::Footprints),
            plain(Example("week"), "Example: a week of customers", Icon::CalendarRange),
        ]),
        open(&[
            keyed(Save, "Save", Icon::Save, CTRL, Key::S),
            keyed(SaveAs, "Save as…", Icon::SaveAll, CTRL_SHIFT, Key::S),
        ]),
        open(&[
            keyed(ExportTour, "Export tour…", Icon::Download, CTRL, Key::E),
            keyed(Print, "Print day sheets…", Icon::Printer, CTRL, Key::P),
            plain(SendToPhone, "Send to a phone…", Icon::QrCode),
        ]),
        folded("Export more", Icon::FileOutput, &[
            plain(ExportNetwork(Part::Places), "Export places…", Icon::MapPin),
            plain(ExportNetwork(Part::Roads), "Export roads…", Icon::Spline),
            plain(ExportMatrix(Measure::Time), "Export matrix of times…", Icon::Grid3x3),
            plain(ExportMatrix(Measure::Distance), "Export matrix of distances…", Icon::Grid3x3),
            plain(ExportTable(Rows::Budgets), "Export table of results…", Icon::Table),
            plain(ExportTable(Rows::Runs), "Export single runs…", Icon::Table),
            plain(SavePicture(Subject::Map), "Save map as PNG…", Icon::Camera),
            plain(SavePicture(Subject::PlotAsSvg), "Save plot as SVG…", Icon::ImageDown),
            plain(SavePicture(Subject::PlotAsPng), "Save plot as PNG…", Icon::ImageDown),
        ]),
        open(&[
            keyed(Quit, "Quit", Icon::Power, CTRL, Key::Q),
        ]),
    ]),
    ("Edit", &[
        open(&[
            keyed(Undo, "Undo", Icon::Undo2, CTRL, Key::Z),
            keyed(Redo, "Redo", Icon::Redo2, CTRL_SHIFT, Key::Z),
        ]),
        open(&[
            keyed(Use(Tool::Select), "Select and move", Icon::MousePointer2, BARE, Key::V),
            keyed(Use(Tool::Place), "Add place", Icon::MapPinPlus, BARE, Key::P),
            keyed(Use(Tool::Road), "Add road", Icon::Spline, BARE, Key::R),
            keyed(Escape, "Leave the tool, or deselect", Icon::X, BARE, Key::Escape),
            plain(Connect, "Connect neighbours…", Icon::Waypoints),
            plain(PutOnMap, "Put unplaced rows on the map", Icon::MapPinPen),
            plain(ReviewAddresses, "Review addresses", Icon::MapPinCheck),
        ]),
        open(&[
            keyed(Find, "Find a place or town", Icon::Search, CTRL, Key::F),
            keyed(SelectAll, "Select all places", Icon::SquareDashed, CTRL, Key::A),
            keyed(Delete, "Delete", Icon::Trash, BARE, Key::Delete),
        ]),
        open(&[
            plain(MakeDepot, "Make depot", Icon::House),
            plain(EndHere, "End here", Icon::Flag),
            plain(Mark(VisitRule::Must), "Must visit", Icon::Star),
            plain(Mark(VisitRule::Avoid), "Avoid or close", Icon::Ban),
            plain(OneWay, "One-way", Icon::MoveRight),
        ]),
    ]),
    ("View", &[
        open(&[
            keyed(ZoomIn, "Zoom in", Icon::Plus, BARE, Key::Plus),
            keyed(ZoomOut, "Zoom out", Icon::Minus, BARE, Key::Minus),
            keyed(ShowNetwork, "Zoom to network", Icon::Maximize, BARE, Key::F),
            keyed(ShowSelection, "Zoom to selection", Icon::Focus, BARE, Key::Z),
            keyed(ShowTour, "Zoom to tour", Icon::Route, BARE, Key::T),
        ]),
        open(&[
            plain(DrawOn(Background::OpenStreetMap), "OpenStreetMap", Icon::Globe),
            plain(DrawOn(Background::OwnTiles), "Your own tiles…", Icon::Layers),
            plain(DrawOn(Background::BuiltIn), "Built-in map", Icon::Map),
            plain(ReloadTiles, "Reload tiles", Icon::RefreshCw),
        ]),
        open(&[
            keyed(ToggleCompare, "Timeline and plots", Icon::PanelBottom, BARE, Key::C),
        ]),
        open(&[
            plain(SetTheme(Theme::Light), "Light theme", Icon::Sun),
            plain(SetTheme(Theme::Dark), "Dark theme", Icon::Moon),
            plain(SetTheme(Theme::System), "System's theme", Icon::Monitor),
        ]),
    ]),
    ("Plan", &[
        open(&[
            keyed(Solve, "Solve", Icon::Play, CTRL, Key::Enter),
            keyed(Sweep, "Sweep", Icon::ChartLine, CTRL_SHIFT, Key::Enter),
            plain(SolveFromHere, "Solve from here", Icon::Navigation),
            keyed(Stop, "Stop", Icon::Square, CTRL, Key::Period),
            keyed(ToggleLive, "Live planning", Icon::Zap, BARE, Key::L),
        ]),
        open(&[
            plain(PlanAWeek, "Plan a working week", Icon::CalendarRange),
            plain(MoveOn, "Go on to the next week or day", Icon::CalendarArrowDown),
            plain(EditShifts, "Shifts that differ…", Icon::CalendarCog),
        ]),
        open(&[
            plain(Pin, "Pin tour to compare", Icon::Pin),
            plain(Prove, "Prove this tour", Icon::BadgeCheck),
        ]),
        open(&[
            plain(CompareDeletions, "Compare deletion mutations", Icon::FlaskConical),
            plain(CompareReuse, "Compare with and without reuse", Icon::Recycle),
        ]),
    ]),
    ("By hand", &[
        open(&[
            keyed(ByHand(Handgrip::Earlier), "Visit earlier", Icon::ArrowUp, ALT, Key::ArrowUp),
            keyed(ByHand(Handgrip::Later), "Visit later", Icon::ArrowDown, ALT, Key::ArrowDown),
            keyed(ByHand(Handgrip::DayBefore), "Move to the day before", Icon::ArrowLeft, ALT, Key::ArrowLeft),
            keyed(ByHand(Handgrip::DayAfter), "Move to the day after", Icon::ArrowRight, ALT, Key::ArrowRight),
            keyed(ByHand(Handgrip::TakeIn), "Take into the plan", Icon::ListPlus, BARE, Key::I),
            keyed(ByHand(Handgrip::TakeOut), "Take out of the plan", Icon::ListMinus, BARE, Key::X),
            keyed(ByHand(Handgrip::Reverse), "Reverse the tour", Icon::Repeat, BARE, Key::B),
        ]),
        open(&[
            keyed(ByHand(Handgrip::Lock(Hold::Day)), "Lock to its day", Icon::Lock, BARE, Key::K),
            plain(ByHand(Handgrip::Lock(Hold::Position)), "Lock to its position", Icon::ListOrdered),
            plain(ByHand(Handgrip::Lock(Hold::Time)), "Lock to its time", Icon::AlarmClock),
            keyed(ByHand(Handgrip::Unlock), "Unlock", Icon::LockOpen, BARE, Key::U),
            plain(ByHand(Handgrip::LockDay), "Lock the whole day", Icon::Lock),
            plain(ReleaseLocks, "Release all locks", Icon::LockOpen),
        ]),
        open(&[
            keyed(ByHand(Handgrip::Done), "Mark as done", Icon::Check, BARE, Key::D),
            plain(ByHand(Handgrip::DoneUpToHere), "Done up to here: plan the rest", Icon::ListChecks),
            plain(ByHand(Handgrip::DayDone), "Mark the day as done", Icon::CalendarCheck),
        ]),
    ]),
    ("Help", &[
        open(&[
            plain(Guide, "Guide", Icon::BookOpen),
            keyed(Palette, "Find a command…", Icon::Command, CTRL, Key::K),
            keyed(Help, "Keys and gestures", Icon::Keyboard, BARE, Key::F1),
            plain(About, "About Tourwright", Icon::Info),
        ]),
    ]),
];

/// For the palette alone, as the panels and dialogs offer these already.
#[rustfmt::skip]
const IN_NO_MENU: &[Entry] = &[
    plain(ExportTourAs(Format::Gpx), "Export as GPX…", Icon::Download),
    plain(ExportTourAs(Format::Excel), "Export as Excel workbook…", Icon::Download),
    plain(ExportTourAs(Format::Calendar), "Export as calendar…", Icon::Download),
    plain(ExportTourAs(Format::DaySheet), "Export as day sheet…", Icon::Download),
    plain(ExportTourAs(Format::Csv), "Export as CSV…", Icon::Download),
    plain(ExportTourAs(Format::GeoJson), "Export as GeoJSON…", Icon::Download),
    plain(AcceptAddresses, "Accept all addresses as they are placed", Icon::CheckCheck),
    plain(FillIn(Setting::Budget), "Set the budget", Icon::Gauge),
    plain(FillIn(Setting::Departure), "Set the departure", Icon::Clock),
    plain(FillIn(Setting::Finish), "Set the latest finish", Icon::Clock),
    plain(FillIn(Setting::StopTime), "Set the time at each stop", Icon::Timer),
    plain(FillIn(Setting::Days), "Set the number of days", Icon::CalendarRange),
    plain(FillIn(Setting::FirstDay), "Set the first day", Icon::Calendar),
    plain(FillIn(Setting::Vehicles), "Set the vehicles and the break", Icon::Truck),
    plain(FillIn(Setting::Speed), "Set the speed and the slack", Icon::Gauge),
    plain(FillIn(Setting::Runs), "Set the solver and its runs", Icon::Dna),
    plain(FillIn(Setting::Hours), "Set the place's opening hours", Icon::DoorOpen),
    plain(FillIn(Setting::Appointment), "Set the place's appointment", Icon::CalendarClock),
];

/// Keys that people also try.
const SECOND_KEYS: [(Command, Modifiers, Key); 3] =
    [(Redo, CTRL, Key::Y), (Delete, BARE, Key::Backspace), (ZoomIn, BARE, Key::Equals)];

pub fn entries() -> impl Iterator<Item = &'static Entry> {
    MENUS.iter().flat_map(|(_, groups)| *groups).flat_map(|group| group.entries).chain(IN_NO_MENU)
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
        Item::Road(_) => &[OneWay, Mark(VisitRule::Avoid), Delete],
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
