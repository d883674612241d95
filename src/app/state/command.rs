//! What the menus, the keys and the palette can ask for.

use super::preferences::{Background, Theme};
use super::view::Tool;
use crate::formats::export::results::Rows;
use crate::formats::export::{Format, Part};
use crate::model::{Measure, VisitRule};
use crate::planner::by_hand::Hold;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Command {
    New,
    Open,
    Example(&'static str),
    Import,
    GetStreets,
    Save,
    SaveAs,
    ExportTour,
    ExportTourAs(Format),
    Print,
    SendToPhone,
    ExportNetwork(Part),
    ExportMatrix(Measure),
    ExportTable(Rows),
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
    PutOnMap,
    ReviewAddresses,
    AcceptAddresses,
    MakeDepot,
    EndHere,
    Mark(VisitRule),
    OneWay,
    FillIn(Setting),
    SolveFromHere,
    ZoomIn,
    ZoomOut,
    ShowNetwork,
    ShowSelection,
    ShowTour,
    DrawOn(Background),
    ReloadTiles,
    ToggleCompare,
    SetTheme(Theme),
    Solve,
    Sweep,
    PlanAWeek,
    MoveOn,
    EditShifts,
    ByHand(Handgrip),
    ReleaseLocks,
    Stop,
    ToggleLive,
    Pin,
    Prove,
    CompareDeletions,
    CompareReuse,
    Guide,
    Palette,
    Help,
    About,
}

/// A field of the panels that the palette leads to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    Budget,
    Departure,
    Finish,
    StopTime,
    Days,
    FirstDay,
    Vehicles,
    Speed,
    Runs,
    Hours,
    Appointment,
}

impl Setting {
    pub fn is_of_the_clock(self) -> bool {
        matches!(self, Self::FirstDay | Self::Vehicles | Self::Hours | Self::Appointment)
    }
}

/// What a picture is of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Subject {
    Map,
    PlotAsSvg,
    PlotAsPng,
}

/// What can be done by hand to the selected visit, or to its tour.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Handgrip {
    Earlier,
    Later,
    DayBefore,
    DayAfter,
    TakeIn,
    TakeOut,
    Reverse,
    Lock(Hold),
    Unlock,
    LockDay,
    Done,
    DoneUpToHere,
    DayDone,
}
