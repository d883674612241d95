//! The settings that are one click away. They take one row until they are opened, and then stay open.

use egui::{Button, Ui};
use lucide_icons::Icon;

use super::{clock, rules, search_settings, sweep_range};
use crate::app::kit::field;
use crate::app::state::State;
use crate::app::state::command::Setting;
use crate::app::state::message::Outbox;
use crate::model::Solver;

#[derive(Default)]
pub struct Sections {
    open: Vec<Section>,
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Days,
    Rules,
    Range,
    Solver,
}

impl Sections {
    pub fn show(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        if let Some(section) = field::asked_for(ui.ctx()).and_then(Section::holding)
            && !self.open.contains(&section)
        {
            self.open.push(section);
        }
        let mut shown = Vec::new();
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.spacing_mut().button_padding.x = 5.0;
            for section in [Section::Days, Section::Rules, Section::Range, Section::Solver] {
                if let Some(summary) = section.summary(state)
                    && self.switch(ui, section, &section.name(state), summary)
                {
                    shown.push(section);
                }
            }
        });
        for section in shown {
            ui.separator();
            ui.scope(|ui| {
                ui.spacing_mut().item_spacing.y = 4.0;
                section.show(ui, state, out);
            });
        }
    }

    /// Says whether the section is open.
    fn switch(&mut self, ui: &mut Ui, section: Section, name: &str, summary: String) -> bool {
        let was_open = self.open.contains(&section);
        let icon = if was_open { Icon::ChevronDown } else { Icon::ChevronRight };
        let button = Button::selectable(was_open, format!("{}{name}", icon.unicode()));
        if ui.add(button).accessible_name(&summary).on_hover_text(summary).clicked() {
            self.open.retain(|&other| other != section);
            if !was_open {
                self.open.push(section);
            }
        }
        self.open.contains(&section)
    }
}

impl Section {
    fn holding(setting: Setting) -> Option<Self> {
        match setting {
            Setting::FirstDay | Setting::Vehicles => Some(Self::Days),
            Setting::Speed => Some(Self::Rules),
            Setting::Runs => Some(Self::Solver),
            _ => None,
        }
    }

    /// What is unusual shows even while the section is closed.
    fn name(self, state: &State) -> String {
        match self {
            Self::Days => "Dates".into(),
            Self::Rules => match rules::count(state) {
                0 => "Rules".into(),
                count => format!("Rules {count}"),
            },
            Self::Range => "Range".into(),
            Self::Solver if state.project().settings.search.solver == Solver::Iga => "IGA".into(),
            Self::Solver => "Solver".into(),
        }
    }

    /// `None` for a project that has no use for the section.
    fn summary(self, state: &State) -> Option<String> {
        match self {
            Self::Days => clock::summary(state),
            Self::Rules => Some(rules::summary(state)),
            Self::Range => Some(sweep_range::summary(state)),
            Self::Solver => Some(search_settings::summary(state)),
        }
    }

    fn show(self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        match self {
            Self::Days => clock::days(ui, state, out),
            Self::Rules => rules::show(ui, state, out),
            Self::Range => sweep_range::show(ui, state, out),
            Self::Solver => search_settings::show(ui, state, out),
        }
    }
}
