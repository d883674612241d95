//! "Connect neighbours": shows the proposed roads on the map, and adds them on request.

use egui::Ui;

use super::answers::{Status, answers};
use crate::app::kit::field::Field;
use crate::app::kit::widgets::{note, row};
use crate::app::state::State;
use crate::app::state::message::{Message, Outbox};
use crate::app::state::task::Derived;
use crate::model::{Edit, NodeId, propose_roads, units};

pub struct Connect {
    detour: f64,
    roads: Derived<(), Vec<(NodeId, NodeId)>>,
}

impl Default for Connect {
    /// Roads between towns run about this much longer than the straight line.
    fn default() -> Self {
        Self { detour: 1.3, roads: Derived::default() }
    }
}

impl Connect {
    pub(super) fn show(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) -> Status {
        let (network, selected) = (
            &state.project().network,
            Some(state.selected_places()).filter(|places| places.len() > 1),
        );
        let among = selected
            .as_ref()
            .map_or("all places".into(), |places| format!("the {} selected places", places.len()));
        self.roads.update(&state.workers, (), || {
            let (network, places) = (
                network.clone(),
                selected.unwrap_or_else(|| network.places.keys().copied().collect()),
            );
            move |_| Ok(propose_roads(&network, &places))
        });
        let roads = self.roads.latest().map_or(&[][..], Vec::as_slice);
        out.send_if(roads.len() != state.view.proposed.len(), Message::Propose(roads.to_vec()));
        ui.heading("Connect neighbours");
        ui.label(format!("{} between {among}.", units::count(roads.len(), "new road")));
        let accept = |factor: f64| {
            Some(factor)
                .filter(|factor| (1.0..=10.0).contains(factor))
                .ok_or("give a factor from 1 to 10".into())
        };
        self.detour = row(ui, "Detour", |ui| {
            Field::new("Detour factor", ()).suffix("×").number(ui, self.detour, accept)
        })
        .unwrap_or(self.detour);
        note(ui, "Each length is an estimate: the straight line times this factor.");
        let answer = answers(
            ui,
            &["Add roads", "Cancel"],
            roads.is_empty().then_some("These neighbours are connected already"),
        );
        out.send_if(answer == Some(0), Edit::Connect(roads.to_vec(), self.detour));
        Status::after(answer)
    }
}
