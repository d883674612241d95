//! What the menus, the keys and the palette can ask for.

use super::preferences::{Background, Theme};
use super::view::Tool;
use crate::formats::export::Part;
use crate::model::{Measure, VisitRule};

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
    ExportNetwork(Part),
    ExportMatrix(Measure),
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
    Plot,
}
