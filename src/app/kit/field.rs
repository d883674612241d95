//! A text box whose value is entered on Enter or on leaving it, so that typing is one step of undo.

use std::ops::RangeInclusive;

use egui::text::{CCursor, CCursorRange, LayoutJob, TextWrapping};
use egui::{
    Align, Align2, Area, Context, Frame, Id, Key, Margin, Order, Rect, RichText, TextEdit, Ui,
};

use super::theme::colours;
use super::widgets::sentence;
use crate::app::state::command::Setting;
use crate::formats::{number, quantity};
use crate::model::units;

const REFUSAL_SECONDS: f64 = 6.0;

/// Esc takes the typing back. So does leaving a value that is wrong, and the field then says why.
pub struct Field<'a> {
    name: &'a str,
    id: Id,
    width: f32,
    hint: String,
    suffix: &'a str,
    is_cell: bool,
    setting: Option<Setting>,
}

impl<'a> Field<'a> {
    /// `subject` is what the value belongs to, so that a draft never lands on something else.
    pub fn new(name: &'a str, subject: impl std::hash::Hash + std::fmt::Debug) -> Self {
        Self {
            name,
            id: Id::unique((name, subject)),
            width: 76.0,
            hint: String::new(),
            suffix: "",
            is_cell: false,
            setting: None,
        }
    }

    pub fn width(self, width: f32) -> Self {
        Self { width, ..self }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: hint.into(), ..self }
    }

    pub fn suffix(self, suffix: &'a str) -> Self {
        Self { suffix, ..self }
    }

    /// Lets the palette put the cursor into it.
    pub fn of(self, setting: Setting) -> Self {
        Self { setting: Some(setting), ..self }
    }

    /// Without a frame, for a table.
    pub fn cell(self) -> Self {
        Self { is_cell: true, width: f32::INFINITY, ..self }
    }

    pub fn text(self, ui: &mut Ui, value: &str) -> Option<String> {
        self.parsed(ui, value, Align::Min, |text| Ok(text.trim().to_owned()))
    }

    pub fn amount(self, ui: &mut Ui, value: f64) -> Option<f64> {
        let what = self.name.to_lowercase();
        self.number(ui, value, |value| units::amount(&what, value))
    }

    /// For an amount that has not been given yet.
    pub fn amount_or_blank(self, ui: &mut Ui, value: Option<f64>) -> Option<f64> {
        let shown = value.map(|value| value.to_string()).unwrap_or_default();
        self.parsed(ui, &shown, Align::Max, |text| {
            units::amount("number", number::parse_typed(text)?)
        })
    }

    /// Minutes, however they are written. An empty box is `None`.
    pub fn optional_minutes(self, ui: &mut Ui, value: Option<f64>) -> Option<Option<f64>> {
        let shown = value.map(|value| value.to_string()).unwrap_or_default();
        self.parsed(ui, &shown, Align::Max, |text| {
            if text.trim().is_empty() { Ok(None) } else { quantity::typed_minutes(text).map(Some) }
        })
    }

    /// An empty box is `None`.
    pub fn optional<T>(
        self,
        ui: &mut Ui,
        shown: Option<String>,
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Option<Option<T>> {
        self.parsed(ui, &shown.unwrap_or_default(), Align::Min, |text| {
            if text.trim().is_empty() { Ok(None) } else { parse(text.trim()).map(Some) }
        })
    }

    pub fn number(
        self,
        ui: &mut Ui,
        value: f64,
        accept: impl Fn(f64) -> Result<f64, String>,
    ) -> Option<f64> {
        self.parsed(ui, &units::round(value, 6).to_string(), Align::Max, |text| {
            accept(number::parse_typed(text)?)
        })
    }

    pub fn whole<T: std::str::FromStr + PartialOrd + std::fmt::Display>(
        self,
        ui: &mut Ui,
        value: T,
        range: RangeInclusive<T>,
    ) -> Option<T> {
        let wrong = || format!("give a whole number from {} to {}", range.start(), range.end());
        self.parsed(ui, &value.to_string(), Align::Max, |text| {
            text.trim().parse().ok().filter(|value| range.contains(value)).ok_or_else(wrong)
        })
    }

    pub fn parsed<T>(
        self,
        ui: &mut Ui,
        value: &str,
        align: Align,
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Option<T> {
        let draft = ui.data_mut(|data| data.remove_temp::<String>(self.id));
        let had_focus = ui.memory(|memory| memory.has_focus(self.id));
        let is_at_rest = draft.is_none() && !had_focus;
        let mut text = match &draft {
            Some(draft) => draft.clone(),
            None if is_at_rest && self.width.is_infinite() => shortened(ui, value),
            None => value.to_owned(),
        };
        if had_focus && draft.is_none() {
            select_all(ui, self.id, &text);
        }
        let fault = match &draft {
            Some(draft) if draft != value => parse(draft).err(),
            _ => None,
        };

        let mut edit = TextEdit::singleline(&mut text)
            .id(self.id)
            .desired_width(self.width)
            .align(Align2([align, Align::Center]));
        edit = edit
            .hint_text(self.hint)
            .margin(Margin::symmetric(5, 3))
            .text_color_opt(fault.as_ref().map(|_| colours(ui).bad));
        if !self.suffix.is_empty() {
            edit = edit.suffix(RichText::new(self.suffix).weak());
        }
        if self.is_cell && !had_focus {
            edit = edit.frame(Frame::new().inner_margin(Margin::symmetric(5, 3)));
        }
        let response = ui.add(edit).accessible_name(self.name);
        if self.setting.is_some() && self.setting == asked_for(ui.ctx()) {
            ui.data_mut(|data| data.remove::<Setting>(Id::unique("asked for")));
            response.request_focus();
            response.scroll_to_me(None);
        }
        if ui.memory(|memory| memory.has_focus(self.id)) {
            if let Some(fault) = &fault {
                response.show_tooltip_text(sentence(fault));
            }
            if had_focus {
                ui.data_mut(|data| data.insert_temp(self.id, text));
            } else {
                ui.request_repaint();
            }
            return None;
        }
        if is_at_rest || text == value || ui.input(|input| input.key_pressed(Key::Escape)) {
            return None;
        }
        match parse(&text) {
            Ok(entered) => {
                ui.data_mut(|data| data.remove::<Refusal>(Refusal::id()));
                Some(entered)
            }
            Err(reason) => {
                refuse(ui.ctx(), response.rect, &reason);
                None
            }
        }
    }
}

/// A text box would cut it in the middle of a letter.
fn shortened(ui: &Ui, text: &str) -> String {
    let font = egui::TextStyle::Body.resolve(ui.style());
    let mut job = LayoutJob::simple_singleline(text.replace('\n', " "), font, colours(ui).text);
    job.wrap = TextWrapping::truncate_at_width((ui.available_width() - 12.0).max(0.0));
    let galley = ui.painter().layout_job(job);
    match galley.rows.first() {
        Some(row) if galley.elided => row.text(),
        _ => text.into(),
    }
}

/// Its field takes the cursor when it is next drawn.
pub fn ask_for(ctx: &Context, setting: Setting) {
    ctx.data_mut(|data| data.insert_temp(Id::unique("asked for"), setting));
}

pub fn asked_for(ctx: &Context) -> Option<Setting> {
    ctx.data(|data| data.get_temp(Id::unique("asked for")))
}

#[derive(Clone)]
struct Refusal {
    reason: String,
    field: Rect,
    since: f64,
}

impl Refusal {
    fn id() -> Id {
        Id::unique("refusal")
    }
}

/// Says under a field why its input was not taken, for long enough to be read.
pub fn refuse(ctx: &Context, field: Rect, reason: &str) {
    let refusal = Refusal { reason: sentence(reason), field, since: ctx.time() };
    ctx.data_mut(|data| data.insert_temp(Refusal::id(), refusal));
}

/// Once a frame, as the click that left a field may also have hidden it.
pub fn show_refusal(ctx: &Context) {
    let Some(refusal) = ctx.data(|data| data.get_temp::<Refusal>(Refusal::id())) else { return };
    let age = ctx.time() - refusal.since;
    let has_gone_on = ctx.input(|input| {
        input.pointer.any_pressed()
            || input.events.iter().any(|event| matches!(event, egui::Event::Text(_)))
    });

    if age > REFUSAL_SECONDS || age > 0.0 && has_gone_on {
        return ctx.data_mut(|data| data.remove::<Refusal>(Refusal::id()));
    }
    ctx.request_repaint_after_secs((REFUSAL_SECONDS - age) as f32);
    let area = Area::new(Refusal::id())
        .order(Order::Tooltip)
        .interactable(false)
        .fixed_pos(refusal.field.left_bottom() + egui::vec2(0.0, 4.0));
    area.show(ctx, |ui| {
        Frame::popup(ui.style()).stroke((1.0, colours(ui).bad)).show(ui, |ui| {
            ui.set_max_width(260.0);
            ui.label(format!("Not taken. {}", refusal.reason));
        });
    });
}

pub fn select_all(ui: &Ui, id: Id, text: &str) {
    let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
    state.cursor.set_char_range(Some(CCursorRange::two(
        CCursor::new(0),
        CCursor::new(text.chars().count()),
    )));
    state.store(ui.ctx(), id);
}
