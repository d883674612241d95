//! The table of shifts that differ.

use egui::{Grid, Key, Modifiers, ScrollArea, Ui};
use lucide_icons::Icon;

use super::answers::{Status, answers};
use crate::app::kit::field::Field;
use crate::app::kit::widgets::{icon_button, note, with_icon};
use crate::app::state::State;
use crate::app::state::message::Outbox;
use crate::formats::number;
use crate::model::calendar::{finish_text, parse_date, parse_finish};
use crate::model::{Break, Edit, End, Project, ShiftRow, units};

const HEADINGS: [&str; 8] =
    ["Shift", "Date", "Leave at", "Back by", "Most km", "Start", "End", "Break"];

pub fn show(ui: &mut Ui, state: &State, rows: &mut Vec<ShiftRow>, out: &mut Outbox) -> Status {
    let project = state.project();
    ui.heading("Shifts that differ");
    note(
        ui,
        "An empty cell is as the project has it. For a night away, type the hotel as one shift's end and the next one's start.",
    );
    let was_typing = ui.memory(|memory| memory.focused().is_some());
    let mut removed = None;
    ScrollArea::vertical().max_height(340.0).show(ui, |ui| {
        Grid::new("shifts").spacing([6.0, 4.0]).show(ui, |ui| {
            for heading in HEADINGS {
                ui.weak(heading);
            }
            for (index, row) in rows.iter_mut().enumerate() {
                ui.end_row();
                cells(ui, project, index, row);
                if icon_button(ui, Icon::Trash, &format!("Remove shift {}", index + 1)).clicked() {
                    removed = Some(index);
                }
            }
        });
    });
    if let Some(index) = removed.filter(|_| rows.len() > 1) {
        rows.remove(index);
    }
    if ui.button(with_icon(Icon::Plus, "Add a shift")).clicked()
        && let Some(longer) =
            (Project { own_shifts: rows.clone(), ..project.clone() }).with_days(rows.len() + 1)
    {
        *rows = longer.own_shifts;
    }
    if was_typing {
        // Enter ends one field of many here, not the dialog.
        ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Enter));
    }
    let answer = answers(ui, &["Use these shifts", "Make all alike", "Cancel"], None);
    match answer {
        Some(0) => out.send(Edit::Shifts(rows.clone())),
        Some(1) => out.send(Edit::Shifts(Vec::new())),
        _ => (),
    }
    Status::after(answer)
}

fn cells(ui: &mut Ui, project: &Project, index: usize, row: &mut ShiftRow) {
    let (rules, network) = (project.rules, &project.network);
    let mut cell = Cells { ui, index, column: 0 };
    let mut name = Some(row.name.clone());
    cell.edit(110.0, &mut name, None, String::from, |text| Ok(text.into()));
    row.name = name.unwrap_or((index + 1).to_string());
    cell.edit(92.0, &mut row.date, rules.date, |date| date.to_string(), parse_date);
    cell.edit(
        58.0,
        &mut row.departure,
        rules.departure,
        |time| units::clock(time.into()),
        units::parse_clock,
    );
    cell.edit(58.0, &mut row.until, rules.until, finish_text, parse_finish);
    cell.edit(58.0, &mut row.max_km, rules.max_km, units::short, |text| {
        units::amount("distance", number::parse_typed(text)?)
    });
    cell.edit(
        140.0,
        &mut row.start,
        rules.depot,
        |place| network.name(place),
        |text| network.find_place(text),
    );
    let show_end = |end| match end {
        End::Depot => rules.depot.map(|depot| network.name(depot)).unwrap_or_default(),
        End::Place(place) => network.name(place),
        End::Anywhere => "anywhere".into(),
    };
    let read_end = |text: &str| {
        if text.eq_ignore_ascii_case("anywhere") {
            Ok(End::Anywhere)
        } else {
            network.find_place(text).map(End::Place)
        }
    };
    cell.edit(140.0, &mut row.end, Some(rules.end), show_end, read_end);
    cell.edit(128.0, &mut row.rest, rules.rest, |rest| rest.to_string(), Break::parse);
}

/// Goes along one row.
struct Cells<'a> {
    ui: &'a mut Ui,
    index: usize,
    column: usize,
}

impl Cells<'_> {
    fn edit<T: Clone>(
        &mut self,
        width: f32,
        value: &mut Option<T>,
        usual: Option<T>,
        show: impl Fn(T) -> String,
        read: impl Fn(&str) -> Result<T, String>,
    ) {
        let name = format!("{} {}", HEADINGS[self.column], self.index + 1);
        self.column += 1;
        let field = Field::new(&name, ()).width(width).hint(usual.map(&show).unwrap_or_default());
        let typed = self.ui.allocate_ui(egui::vec2(width, 24.0), |ui| {
            field.optional(ui, value.clone().map(&show), read)
        });
        if let Some(typed) = typed.inner {
            *value = typed;
        }
    }
}
