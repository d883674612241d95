//! What the itinerary and the timeline share: dragging a visit, its menu, and what a drag would cost.

use egui::{Area, CursorIcon, DragAndDrop, Frame, Id, Order, Pos2, Rect, Response, Ui, vec2};

use crate::app::kit::commands::{FOR_A_SHIFT, FOR_A_VISIT};
use crate::app::kit::theme::colours;
use crate::app::kit::widgets::{sentence, title};
use crate::app::state::State;
use crate::app::state::command::Command;
use crate::app::state::message::{Message, Outbox};
use crate::app::state::tours::Shown;
use crate::app::state::view::Target;
use crate::model::{Item, NodeId, units};
use crate::planner::by_hand::{Gap, Gesture, Handmade};

const OVERRUNS_SHOWN: usize = 4;

/// The visit that is being dragged.
struct Carried(NodeId);

/// For a start or an end, which can only be selected.
pub fn select(response: &Response, place: NodeId, out: &mut Outbox) {
    let item = Item::Node(place);
    out.send_if(response.hovered(), Message::Hover(item));
    out.send_if(
        response.clicked() || response.secondary_clicked() || response.drag_started(),
        Message::Select(vec![item]),
    );
    out.send_if(response.clicked(), Message::Show(Target::Reveal(item)));
}

pub fn handle_visit(response: &Response, state: &State, place: NodeId, out: &mut Outbox) {
    select(response, place, out);
    response.dnd_set_drag_payload(Carried(place));
    if response.hovered() && !response.dragged() {
        response.ctx.set_cursor_icon(CursorIcon::Grab);
    }
    response.context_menu(|ui| {
        for grip in FOR_A_VISIT {
            Command::ByHand(grip).menu_item(ui, state, out);
        }
    });
}

pub fn handle_shift(response: &Response, state: &State, tour: usize, out: &mut Outbox) {
    out.send_if(response.clicked(), Message::ShowAlone(tour));
    response.context_menu(|ui| {
        out.send(Message::HoverShift(tour));
        for command in FOR_A_SHIFT {
            command.menu_item(ui, state, out);
        }
    });
}

/// Where the pointer is, while it carries a visit over this.
pub fn carried_over(ui: &Ui, area: Rect) -> Option<Pos2> {
    let pointer = ui.input(|input| input.pointer.interact_pos())?;
    (DragAndDrop::has_payload_of_type::<Carried>(ui.ctx())
        && area.intersect(ui.clip_rect()).contains(pointer))
    .then_some(pointer)
}

/// Says whether putting the carried visit there would change anything.
pub fn offer(ui: &Ui, shown: &Shown, tour: usize, gap: Gap, out: &mut Outbox) -> bool {
    let Some(place) = DragAndDrop::payload::<Carried>(ui.ctx()).map(|carried| carried.0) else {
        return false;
    };
    if let Some((own_tour, index)) = shown.plan().find(place)
        && own_tour == tour
        && [Gap::Cheapest, Gap::Before(index), Gap::Before(index + 1)].contains(&gap)
    {
        return false;
    }
    let gesture = Gesture::Put { place, tour: Some(tour), gap };
    out.send(if ui.input(|input| input.pointer.any_released()) {
        Message::Make(gesture)
    } else {
        Message::Consider(gesture)
    });
    true
}

/// Beside the pointer, wherever the drag is.
pub fn show_cost(ui: &Ui, state: &State) {
    let (Some(Gesture::Put { place, .. }), Some(shown)) =
        (&state.view.hover.gesture, &state.tours.current)
    else {
        return;
    };
    let Some(pointer) = ui.input(|input| input.pointer.latest_pos()) else { return };
    let area = Area::new(Id::unique("cost of a drag")).order(Order::Tooltip).interactable(false);
    area.pivot(egui::Align2::RIGHT_BOTTOM).fixed_pos(pointer - vec2(14.0, 14.0)).show(
        ui.ctx(),
        |ui| {
            Frame::popup(ui.style()).show(ui, |ui| {
                ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
                ui.spacing_mut().item_spacing.y = 2.0;
                title(ui, &state.project().network.name(*place));
                match state.jobs.hand.outcome() {
                    Some(Ok(made)) => cost(ui, state, shown, made),
                    Some(Err(cause)) => drop(ui.colored_label(colours(ui).bad, sentence(cause))),
                    None => drop(ui.weak("…")),
                }
            });
        },
    );
}

fn cost(ui: &mut Ui, state: &State, shown: &Shown, made: &Handmade) {
    let (before, after) = (shown.plan(), &made.plan);
    let project = made.project(state.project());
    let mut changes = vec![
        format!("{:+} min", units::round(after.minutes() - before.minutes(), 0)),
        format!(
            "{:+} {}",
            units::round(after.length() - before.length(), 1),
            project.network.space.length_unit()
        ),
    ];
    if after.profit() != before.profit() {
        changes.push(format!("{:+} profit", units::round(after.profit() - before.profit(), 3)));
    }
    ui.label(changes.join(" · "));
    let (overruns, shifts) =
        (after.overruns(&project, shown.measure.of(shown.batch.budget)), project.shifts());
    for overrun in
        overruns.iter().filter(|overrun| !shown.overruns.contains(overrun)).take(OVERRUNS_SHOWN)
    {
        ui.colored_label(colours(ui).bad, overrun.sentence(&project, &shifts[overrun.tour]));
    }
    if overruns.is_empty() {
        ui.colored_label(colours(ui).good, "All in time");
    }
}
