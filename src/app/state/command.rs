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
    SetTheme(Theme),
    Solve,
    Sweep,
    PlanAWeek,
    EditShifts,
    ByHand(Handgrip),
    ReleaseLocks,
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
