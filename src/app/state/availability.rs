//! Whether a command is on, and why it cannot be run.

use super::command::Command::{self, *};
use super::command::{Setting, Subject};
use super::preferences::Background;
use super::root::State;
use super::view::Tool;
use crate::formats::export::Part;
use crate::model::{Item, Metric, Space, VisitRule};

impl Command {
    /// Whether a command that is a switch is on.
    pub fn is_on(self, state: &State) -> bool {
        let preferences = &state.preferences;
        match self {
            Use(tool) => state.view.tool == tool,
            Mark(rule) => is_marked(state, rule),
            OneWay => is_one_way(state),

            DrawOn(background) if state.surroundings.offline => background == Background::BuiltIn,
            DrawOn(background) => preferences.background == background,
            ToggleCompare => {
                let kept = state.project().series.iter().filter(|series| !series.latest);
                let has_sweeps = kept
                    .flat_map(|series| &series.batches)
                    .flat_map(|batch| &batch.runs)
                    .nth(1)
                    .is_some();
                let has_a_timeline =
                    state.tours.current.as_ref().is_some_and(|shown| shown.is_by_the_clock);
                !preferences.hides_compare
                    && (has_sweeps || has_a_timeline || state.view.asked_to_compare)
            }
            SetTheme(theme) => preferences.theme == theme,
            ToggleLive => state.jobs.live.is_on(state.project()),
            ByHand(grip) => state.situation().is_on(grip),
            Pin => state.tours.pinned.is_some(),
            ReviewAddresses => state.review.is_open,
            PutOnMap => state.view.putting.is_some(),
            _ => false,
        }
    }

    /// Why it cannot be run now.
    pub fn obstacle(self, state: &State) -> Option<&'static str> {
        let project = state.project();
        let history = state.document.history();
        let tour = state.tours.current.as_ref();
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
        let plans = matches!(self, Solve | Sweep | PlanAWeek | CompareDeletions | CompareReuse);
        let needs_roads = plans
            || matches!(
                self,
                Prove
                    | ByHand(_)
                    | SolveFromHere
                    | ExportMatrix(_)
                    | Use(Tool::Place | Tool::Road)
                    | PutOnMap
            );
        Some(match self {
            _ if plans && network.places.is_empty() => "Add some places first",
            _ if plans && project.rules.depot.is_none() => "Make one of the places the depot first",
            _ if needs_roads && network.lacks_its_map() => "Find the project's street map first",
            EditShifts if project.rules.depot.is_none() => "Make one of the places the depot first",
            ByHand(grip) => return state.situation().gesture(grip).err(),
            MoveOn if project.rules.date.is_none() => "Set the first day first",
            AcceptAddresses if state.survey().doubtful == 0 => "No address is in doubt",
            ReleaseLocks if state.survey().locks == 0 => "Nothing is locked",
            SendToPhone if network.space != Space::Geographic => "This network is not on the globe",
            Prove if tour.is_some_and(|tour| tour.plan().is_by_hand()) => "Improve the rest first",
            Undo if history.undo_label().is_none() => "There is nothing to undo",
            Redo if history.redo_label().is_none() => "There is nothing to redo",
            Use(Tool::Place) if matches!(network.direct, Some(Metric::Matrix(_))) => {
                "A new place would not be in this network's table of distances"
            }
            Use(Tool::Road) | Connect if network.direct.is_some() => {
                "This network is travelled directly, without roads"
            }
            ReviewAddresses if !state.review.is_open && state.survey().addresses.is_empty() => {
                "No place was listed by its address"
            }
            PutOnMap if network.unplaced.is_empty() => "Every row has a position",
            Connect if network.places.len() < 2 => "Add two places first",
            Delete | ShowSelection | Mark(VisitRule::Avoid) if state.view.selection.is_empty() => {
                "Select something first"
            }
            OneWay if state.view.roads().next().is_none() => "Select a road first",
            FillIn(Setting::Hours | Setting::Appointment)
                if state.view.only_place(network).is_none() =>
            {
                "Select one place first"
            }
            FillIn(Setting::Days | Setting::Vehicles) if !project.own_shifts.is_empty() => {
                "These shifts differ. Change them under Plan › Shifts that differ"
            }
            Mark(VisitRule::Must) if selected_places() == 0 => "Select a place first",
            MakeDepot | EndHere | SolveFromHere if selected_places() != 1 => {
                "Select one place first"
            }
            SelectAll | ExportNetwork(Part::Places) if network.all_places().next().is_none() => {
                "There are no places"
            }
            ExportMatrix(_) if network.places.len() < 2 => "There are no two places",
            ExportNetwork(Part::Roads) if network.roads.is_empty() => "There are no roads",
            Pin if state.tours.pinned.is_some() => return None,
            ExportTour | ExportTourAs(_) | Print | SendToPhone | ShowTour | Pin | Prove
                if tour.is_none() =>
            {
                "Solve first"
            }
            ExportTour | ExportTourAs(_) | Print | SendToPhone
                if tour.is_some_and(|tour| tour.fault.is_some()) =>
            {
                "This tour is out of date. Solve again"
            }
            Prove if is_outdated() => "This tour is out of date. Solve again",
            Prove if tour.is_some_and(|tour| tour.batch.is_optimal()) => {
                "This tour is proven optimal"
            }
            ExportTable(_) | SavePicture(Subject::PlotAsSvg | Subject::PlotAsPng)
                if state.comparison().series.is_empty() =>
            {
                "Sweep first"
            }
            Stop if !state.jobs.is_searching() && state.jobs.proving.running.is_none() => {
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

/// Whether something is selected that can have the rule, and all of that has it.
fn is_marked(state: &State, rule: VisitRule) -> bool {
    let network = &state.project().network;
    let mut has_any = false;
    for place in state.view.nodes().filter_map(|node| network.places.get(&node)) {
        if place.visit != rule {
            return false;
        }
        has_any = true;
    }
    if rule == VisitRule::Avoid {
        for road in state.view.roads() {
            if !network.is_closed(road) {
                return false;
            }
            has_any = true;
        }
    }
    has_any
}

/// Of the first road that is selected.
fn is_one_way(state: &State) -> bool {
    let Some(id) = state.view.roads().next() else { return false };
    state
        .project()
        .network
        .holding([Item::Road(id)])
        .roads
        .get(&id)
        .is_some_and(|road| road.one_way)
}
