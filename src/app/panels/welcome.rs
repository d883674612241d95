//! The ways to begin, above an example.

use egui::Ui;
use lucide_icons::Icon;

use crate::app::kit::widgets::{from_the_right, icon_button, primary, title, with_icon};
use crate::app::state::State;
use crate::app::state::command::Command;
use crate::app::state::message::{Message, Outbox};
use crate::app::state::preferences::Preferences;
use crate::app::state::view::Tool;

pub fn is_wanted(state: &State) -> bool {
    state.document.is_an_example() && !state.preferences.hides_welcome
}

pub fn show(ui: &mut Ui, state: &State, out: &mut Outbox) {
    ui.horizontal(|ui| {
        title(ui, "This is an example. Begin your own:");
        let import = primary(ui, &with_icon(Icon::Import, "Import a list…"));
        Command::Import.show(ui, import, state, out);
        if ui.button(with_icon(Icon::MapPinPlus, "Draw a network")).clicked() {
            out.send(Command::New);
            out.send(Command::Use(Tool::Place));
        }
        ui.weak("   or see");
        let examples =
            [("week", "A week"), ("helsinki", "A walk"), ("poland-160", "The paper's towns")];
        for (example, name) in examples {
            if example != state.project().name {
                Command::Example(example).button(ui, name, state, out);
            }
        }
        from_the_right(ui, |ui| {
            if icon_button(ui, Icon::X, "Hide this bar").clicked() {
                out.send(Message::Prefer(Preferences {
                    hides_welcome: true,
                    ..state.preferences.clone()
                }));
            }
            Command::Guide.button(ui, "Guide", state, out);
        });
    });
}
